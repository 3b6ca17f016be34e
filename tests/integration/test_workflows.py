"""Snakemake and Nextflow, run for real."""

import gzip
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from helpers import (
    ROOT,
    fasta,
    fastq,
    need,
    need_module,
    output,
    planted_word,
    released_files,
    save,
    table,
    tool,
)

WORKFLOWS = ROOT / "workflows"
ARGS = "-s 15 --all --header"
FILES = {"genome": "my genome.fa.gz", "genome.sorted": "run[2]/-reads.fq", "reads.bam": "reads.bam"}


def snakemake(*options, **settings):
    config = [f"{key}={value}" for key, value in settings.items()]
    start = [need("snakemake"), "-s", WORKFLOWS / "Snakefile", "--cores", "2", "--keep-going"]
    return subprocess.run([*start, *options, "--config", *config], capture_output=True, text=True)


def nextflow(*options, pipeline=WORKFLOWS / "main.nf", **settings):
    config = [f"--{key}={value}" for key, value in settings.items()]
    start = [need("nextflow"), "run", pipeline]
    environment = {**os.environ, "NXF_HOME": os.path.abspath("home")}
    return subprocess.run(
        [*start, *options, *config], capture_output=True, text=True, env=environment
    )


@pytest.fixture(autouse=True)
def samples(rng):
    os.mkdir("in")
    lengths = {"z": 60000, "empty": 0, "a:1": 3000, "m": 50000, "b": 10}
    genome = gzip.compress(fasta({name: planted_word(rng, n) for name, n in lengths.items()}))
    save("in/my genome.fa.gz", genome)
    save("in/cut.fa.gz", genome[:-500])
    save("in/reads.fq", fastq({f"r{i}": planted_word(rng, 150) for i in range(50)}))
    os.mkdir("in/run[2]")
    shutil.copy("in/reads.fq", "in/run[2]/-reads.fq")
    tool("samtools", "import", "-0", "in/reads.fq", "-o", "in/reads.bam")
    lines = "".join(f"{sample},{name}\r\n" for sample, name in FILES.items())
    save("in/good.csv", f"\ufeffsample,file\r\n{lines}".encode())
    save("in/cut.csv", b"sample,file\ncut,cut.fa.gz\nreads,reads.fq\n")
    save("in/twice.csv", b"sample,file\na,reads.fq\na,reads.fq\n")


def results():
    return sorted(path.name for path in Path("results").glob("*") if path.is_file())


def results_of(samples):
    kinds = ("bed.gz", "bed.gz.tbi", "html", "stats.json")
    summaries = ["abelrun_periods_mqc.json", "abelrun_totals_mqc.json", "summary.tsv"]
    return sorted([f"{sample}.{kind}" for sample in samples for kind in kinds] + summaries)


@pytest.mark.parametrize(
    ("manager", "command", "scatter"),
    [(snakemake, "scan", 0), (snakemake, "loci", 3), (nextflow, "loci", 0), (nextflow, "scan", 3)],
)
def test_the_results_are_those_of_one_plain_search(manager, command, scatter):
    result = manager(input="in/good.csv", command=command, args=ARGS, scatter=scatter)
    assert result.returncode == 0, result.stdout + result.stderr
    assert results() == results_of(FILES) + ["versions.yml"] * (manager is nextflow)
    heading, *summary = table(Path("results/summary.tsv").read_bytes())
    for (sample, name), line in zip(FILES.items(), summary, strict=True):
        output(command, ARGS, Path("in", name), "-o single.gz --stats single.json")
        assert Path(f"results/{sample}.bed.gz").read_bytes() == Path("single.gz").read_bytes()
        assert tool("tabix", "-l", f"results/{sample}.bed.gz")
        stats, single = (
            {**json.loads(Path(path).read_text()), "files": None}
            for path in (f"results/{sample}.stats.json", "single.json")
        )
        assert stats == single
        assert line[:6] == [sample, *(str(single[key]) for key in heading[1:6])]
        assert f"<dd>{single['runs']:,}</dd>" in Path(f"results/{sample}.html").read_text()

    tool("multiqc", "--no-version-check", "--no-ai", "--strict", "results")
    totals = table(Path("multiqc_data/multiqc_abelrun_totals_plot.txt").read_bytes())
    found = [(row[0], int(row[totals[0].index("found")])) for row in totals[1:]]
    assert found == [(line[0], int(line[4])) for line in summary]
    periods = table(Path("multiqc_data/multiqc_abelrun_periods_plot.txt").read_bytes())
    assert [row[0] for row in periods[1:]] == list(FILES)
    assert " by period" in Path("multiqc_report.html").read_text()


@pytest.mark.parametrize(("manager", "scatter"), [(snakemake, 2), (nextflow, 0)])
def test_they_count_each_samples_telomeres(manager, scatter):
    save("in/assembly.fa", (ROOT / "data/assembly.fa").read_bytes() + b">empty\n")
    sheet = save("in/ends.csv", b"sample,file\na,assembly.fa\n")
    result = manager(input=sheet, command="loci", args="--reach 1k", scatter=scatter)
    assert result.returncode == 0, result.stdout + result.stderr
    expected = {"two_telomeres": 1, "one_telomere": 1, "no_telomere": 1, "reversed_ends": 0}
    tool("multiqc", "--no-version-check", "--no-ai", "--strict", "results")
    for path in ("results/summary.tsv", "multiqc_data/multiqc_abelrun_totals_plot.txt"):
        row = dict(zip(*table(Path(path).read_bytes())))
        assert {column: float(row[column]) for column in expected} == expected


@pytest.mark.parametrize("manager", [snakemake, nextflow])
def test_they_run_reversals(manager):
    result = manager(input="in/good.csv", command="reversals", args="--all")
    assert result.returncode == 0, result.stdout + result.stderr
    for sample, name in FILES.items():
        lines = tool("gzip", "-dc", f"results/{sample}.bed.gz")
        assert lines == output("reversals --all", Path("in", name)) != b""


@pytest.mark.parametrize(
    ("manager", "args", "scatter"),
    [(snakemake, "-r chrA:1001-1048", 0), (snakemake, "-m CAG", 2), (nextflow, "-m CAG", 2)],
)
def test_aligned_reads_pass_through(manager, args, scatter):
    tool("samtools", "sort", "--write-index", "-o", "in/a.bam", ROOT / "data/reads.sam")
    sheet = save("in/aligned.csv", b"sample,file\na,a.bam\n")
    result = manager(input=sheet, command="loci", args=f"--aligned {args}", scatter=scatter)
    assert result.returncode == 0, result.stdout + result.stderr
    assert (
        tool("tabix", "results/a.bed.gz", "chrA") == output("loci --aligned in/a.bam", args) != b""
    )
    # The share is of the reference's positions, as in the report, and not of the reads' letters.
    share = float(table(Path("results/summary.tsv").read_bytes())[1][-1])
    assert share == (1 if "-r" in args else 48 / 20_000)
    assert f"<dd>{'100' if share == 1 else '0.240'}%</dd>" in Path("results/a.html").read_text()


@pytest.mark.parametrize("manager", [snakemake, nextflow])
def test_they_measure_a_sheet_of_alignments(manager):
    tool("samtools", "faidx", shutil.copy(ROOT / "data/example.fa", "my reference.fa"))
    for name in ("a.bam", "b.cram"):
        options = ["--reference", "my reference.fa", "--write-index", "-o", f"in/{name}"]
        tool("samtools", "sort", *options, ROOT / "data/reads.sam")
    sheet = save("in/aligned.csv", b"sample,file\nb,b.cram\na,a.bam\n")
    catalogue = save("known.bed", b"chrA\t1000\t1048\tCAG\n")
    settings = {"catalogue": catalogue, "reference": "my reference.fa", "args": "--add pure"}
    result = manager(input=sheet, command="measure", **settings)
    assert result.returncode == 0, result.stdout + result.stderr
    made = ["a.html", "a.tsv.gz", "b.html", "b.tsv.gz", "summary.tsv"]
    assert results() == made + ["versions.yml"] * (manager is nextflow)
    start = ["measure -R known.bed --reference", Path("my reference.fa")]
    assert tool("gzip", "-dc", "results/b.tsv.gz") == output(*start, "--add pure in/b.cram")
    heading, *lines = table(output(*start, "-O summary in/a.bam in/b.cram"))
    assert table(Path("results/summary.tsv").read_bytes()) == [
        [*heading, "input"],
        *([*line, line[4][0]] for line in lines),
    ]


@pytest.mark.parametrize("manager", [snakemake, nextflow])
@pytest.mark.parametrize("name", ["typo_*.fa", "read?.fq"])
def test_a_file_name_is_not_a_pattern(manager, name):
    result = manager(input=save("in/typo.csv", f"sample,file\na,{name}\n".encode()))
    assert result.returncode != 0
    assert name in result.stdout + result.stderr


def test_snakemake_takes_names_that_look_like_options():
    shutil.copy("in/reads.fq", "-q")
    result = snakemake(input=save("sheet.csv", b"sample,file\na,-q\n"), outdir="-out")
    assert result.returncode == 0, result.stderr
    assert table(Path("-out/summary.tsv").read_bytes())[1][:2] == ["a", "50"]


@pytest.mark.parametrize("name", ["search", "measure"])
def test_the_modules_have_nf_cores_layout(name):
    module = WORKFLOWS / "modules/abelrun" / name
    assert set(re.findall(r"ext\.(\w+)", (module / "main.nf").read_text())) == {
        "args",
        "prefix",
        "when",
    }
    meta = need_module("yaml").safe_load((module / "meta.yml").read_text())
    declared = re.findall(
        r"""path[( ]['"](.*?)['"]\)?, emit: (\w+)""", (module / "main.nf").read_text()
    )
    assert list(meta["output"]) == [*(name for _, name in declared), "versions_abelrun"]
    for pattern, name in declared:
        (channel,) = meta["output"][name]
        assert (channel[-1] if isinstance(channel, list) else channel)[pattern]["type"] == "file"
    assert {"homepage", "documentation", "tool_dev_url", "doi"} & set(meta["tools"][0]["abelrun"])


def test_the_pipeline_of_the_last_release_runs_on_todays_modules():
    tool("tar", "-x", input=released_files("a019c74", "workflows"))
    shutil.rmtree("workflows/modules/abelrun")
    shutil.copytree(WORKFLOWS / "modules/abelrun", "workflows/modules/abelrun")
    result = nextflow(pipeline="workflows/main.nf", input="in/good.csv", command="loci")
    assert result.returncode == 0, result.stdout + result.stderr
    assert tool("gzip", "-dc", "results/reads.bam.bed.gz") == output("loci in/reads.bam") != b""


@pytest.mark.parametrize("scatter", [0, 2])
@pytest.mark.parametrize("manager", [snakemake, nextflow])
def test_a_cut_file_fails_its_job_and_leaves_nothing(manager, scatter):
    result = manager(input="in/cut.csv", scatter=scatter)
    assert result.returncode != 0
    assert "cut short" in result.stdout + result.stderr
    assert not [name for name in results() if "cut" in name or "summary" in name]


@pytest.mark.parametrize("manager", [snakemake, nextflow])
def test_a_sample_named_twice_is_refused(manager):
    result = manager(input="in/twice.csv")
    assert result.returncode != 0
    assert "each sample named once" in result.stdout + result.stderr


@pytest.mark.parametrize("scatter", [0, 2])
def test_the_nextflow_stub_makes_every_file_without_reading(scatter):
    result = nextflow("-stub", input="in/cut.csv", scatter=scatter)
    assert result.returncode == 0, result.stdout
    assert results() == [*results_of(["cut", "reads"]), "versions.yml"]
    assert output("--version").split()[1] in Path("results/versions.yml").read_bytes()


def test_snakemake_can_make_csi_and_skip_reports():
    assert snakemake(input="in/good.csv", index="csi", report="false").returncode == 0
    expected = [name.replace(".tbi", ".csi") for name in results_of(FILES) if ".html" not in name]
    assert results() == expected


def test_the_slurm_profiles_load():
    result = snakemake("--profile", WORKFLOWS / "profiles/slurm", "--dry-run", input="in/good.csv")
    assert result.returncode == 0, result.stderr
    assert "mem_mb=500" in result.stdout
    settings = tool("nextflow", "config", "-flat", "-profile", "slurm", WORKFLOWS)
    assert b"process.executor = 'slurm'" in settings
