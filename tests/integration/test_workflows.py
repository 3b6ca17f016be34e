"""Snakemake and Nextflow, run for real, and the scripts that they share."""

import gzip
import importlib
import json
import os
import re
import runpy
import shlex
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
ARGS = "-q -s 15 --all --header --control 1k"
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


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(WORKFLOWS / "bin")
    return importlib.import_module


@pytest.fixture
def check(script):
    def check(manager="snakemake", **given):
        return script("check_settings").check_settings({"input": "in/good.csv", **given}, manager)

    return check


def read_table(path):
    """This part of the module is plain Python, so it needs no build."""
    need_module("pandas")
    return runpy.run_path(ROOT / "src/python/abelrun/_tables.py")["read_table"](path)


def totals(path):
    return {**json.loads(Path(path).read_text()), "files": None}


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
        single = totals("single.json")
        assert totals(f"results/{sample}.stats.json") == single
        assert line[:6] == [sample, *(str(single[key]) for key in heading[1:6])]
        assert f"<dd>{single['runs']:,}</dd>" in Path(f"results/{sample}.html").read_text()

    tool("multiqc", "--no-version-check", "--no-ai", "--strict", "results")
    shown = table(Path("multiqc_data/multiqc_abelrun_totals_plot.txt").read_bytes())
    found = [(row[0], int(row[shown[0].index("found")])) for row in shown[1:]]
    assert found == [(line[0], int(line[4])) for line in summary]
    assert "control" in shown[0]
    periods = table(Path("multiqc_data/multiqc_abelrun_periods_plot.txt").read_bytes())
    assert [row[0] for row in periods[1:]] == list(FILES)
    assert " by period" in Path("multiqc_report.html").read_text()


def test_each_samples_telomeres_are_counted():
    save("in/assembly.fa", (ROOT / "data/assembly.fa").read_bytes() + b">empty\n")
    sheet = save("in/ends.csv", b"sample,file\na,assembly.fa\n")
    result = snakemake(input=sheet, command="loci", args="--reach 1k", scatter=2)
    assert result.returncode == 0, result.stdout + result.stderr
    expected = {"two_telomeres": 1, "one_telomere": 1, "no_telomere": 1, "reversed_ends": 0}
    tool("multiqc", "--no-version-check", "--no-ai", "--strict", "results")
    for path in ("results/summary.tsv", "multiqc_data/multiqc_abelrun_totals_plot.txt"):
        row = dict(zip(*table(Path(path).read_bytes())))
        assert {column: float(row[column]) for column in expected} == expected


@pytest.mark.parametrize("manager", [snakemake, nextflow])
def test_they_run_find_and_keep_text_as_text(manager, rng):
    name, file = "chr1$HOME;`x`'*", "in/it's (a&b).fa"
    save(file, fasta({name: planted_word(rng, 3000), "chr2": planted_word(rng, 3000)}))
    sheet = save("in/odd.csv", f"Sample; File\n;\n007; {file[3:]}\n".encode())
    options = ["-r", f"{name}:1-900", "-r", "{chr2}:1-900", "-m", "AC"]
    result = manager(input=sheet, command="find", args=shlex.join(options), outdir=2024)
    assert result.returncode == 0, result.stdout + result.stderr
    lines = tool("gzip", "-dc", "2024/007.bed.gz")
    assert lines == tool("abelrun", "find", *options, file)
    assert {row[0] for row in table(lines)} == {name, "chr2"}
    (row,) = read_table("2024/summary.tsv").itertuples()
    assert (row.sample, row.runs) == ("007", len(table(lines)))
    assert row.covered_share == pytest.approx(row.covered_bases / 1800, rel=1e-5)


@pytest.mark.parametrize("manager", [snakemake, nextflow])
def test_they_mask(manager):
    sheet = save("in/genome.csv", b"sample,file\nNA,my genome.fa.gz\n")
    result = manager(input=sheet, command="mask", args="--loci --hard")
    assert result.returncode == 0, result.stdout + result.stderr
    made = [name.replace(".bed", ".masked.fa") for name in results_of(["NA"]) if ".tbi" not in name]
    assert results() == sorted(made) + ["versions.yml"] * (manager is nextflow)
    masked = output("mask -q --loci --hard --stats single.json", Path("in/my genome.fa.gz"))
    assert tool("gzip", "-dc", "results/NA.masked.fa.gz") == masked
    assert totals("results/NA.stats.json") == totals("single.json")
    (row,) = read_table("results/summary.tsv").itertuples()
    assert row.sample == "NA"
    assert row.covered_bases == totals("single.json")["covered_bases"] > 0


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
    sheet = save("in/aligned.csv", b"sample,file\nb,b.cram\n007,a.bam\n")
    catalogue = save("known.bed", b"chrA\t1000\t1048\tCAG\n")
    args = "--add sequence --header --haploid chrB"
    settings = {"catalogue": catalogue, "reference": "my reference.fa", "args": args}
    result = manager(input=sheet, command="measure", **settings)
    assert result.returncode == 0, result.stdout + result.stderr
    kinds = ("alleles.tsv", "html", "tsv.gz", "vcf.gz", "vcf.gz.tbi")
    made = [f"{sample}.{kind}" for sample in ("007", "b") for kind in kinds] + ["summary.tsv"]
    assert results() == made + ["versions.yml"] * (manager is nextflow)
    start = ["measure -R known.bed --reference", Path("my reference.fa")]
    assert tool("gzip", "-dc", "results/b.tsv.gz") == output(*start, args, "in/b.cram")
    alleles = output(*start, args, "-O alleles in/b.cram")
    assert Path("results/b.alleles.tsv").read_bytes() == alleles
    assert list(read_table("results/b.alleles.tsv")["allele"]) == [1, 2]
    vcf = output(*start, "-O vcf in/b.cram").splitlines()
    records = [line for line in vcf if not line.startswith(b"#")]
    assert tool("tabix", "results/b.vcf.gz", "chrA").splitlines() == records != []
    heading, *lines = table(output(*start, "-O summary in/a.bam in/b.cram"))
    assert table(Path("results/summary.tsv").read_bytes()) == [
        [*heading, "input"],
        *([*line, {"a.bam": "007", "b.cram": "b"}[line[4]]] for line in lines),
    ]
    assert set(read_table("results/summary.tsv")["input"]) == {"007", "b"}


def test_read_table_reads_a_sample_without_alleles():
    text = """\
chrom start end id sample allele reads span length change motifs pure structure low high
1 10 19 x NA 1 7 whole 6 -3 CAG:2 2 (CAG)2 6 9
1 10 19 x 007 1 2 . . . . . . . .
"""
    frame = read_table(save("alleles.tsv", text.replace(" ", "\t").encode()))
    assert list(frame["sample"]) == ["NA", "007"]
    assert list(frame.loc[0, "length":]) == [6, -3, "CAG:2", 2, "(CAG)2", 6, 9]
    assert frame.loc[1, "span":].isna().all()


@pytest.mark.parametrize("name", ["search", "mask", "measure"])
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
    assert list(meta["output"]) == re.findall(r"emit: (\w+)", (module / "main.nf").read_text())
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
def test_bad_settings_stop_them_before_any_job(manager):
    result = manager(input="in/good.csv", args="-O gff3")
    assert result.returncode != 0
    assert "args cannot hold --format=gff3" in result.stdout + result.stderr
    assert not [*Path().glob("results"), *Path().glob("work/*/*")]


@pytest.mark.parametrize("scatter", [0, 2])
def test_the_nextflow_stub_makes_every_file_without_reading(scatter):
    result = nextflow("-stub", input="in/cut.csv", command="reversals", scatter=scatter)
    assert result.returncode == 0, result.stdout
    assert results() == [*results_of(["cut", "reads"]), "versions.yml"]
    assert output("--version").split()[1] in Path("results/versions.yml").read_bytes()


def test_snakemake_makes_csi_skips_reports_and_takes_names_that_look_like_options():
    settings = {"command": "reversals", "args": "--all", "index": "csi", "report": "false"}
    shutil.copy("in/my genome.fa.gz", "-q")
    result = snakemake(input=save("sheet.csv", b"sample,file\na,-q\n"), outdir="-out", **settings)
    assert result.returncode == 0, result.stderr
    os.rename("-out", "results")
    assert table(Path("results/summary.tsv").read_bytes())[1][:2] == ["a", "5"]
    lines = tool("gzip", "-dc", "results/a.bed.gz")
    assert lines == output("reversals --all", Path("in/my genome.fa.gz")) != b""
    expected = [name.replace(".tbi", ".csi") for name in results_of(["a"]) if ".html" not in name]
    assert results() == expected


def test_the_slurm_profiles_load():
    result = snakemake("--profile", WORKFLOWS / "profiles/slurm", "--dry-run", input="in/good.csv")
    assert result.returncode == 0, result.stderr
    assert "mem_mb=500" in result.stdout
    settings = tool("nextflow", "config", "-flat", "-profile", "slurm", WORKFLOWS)
    assert b"process.executor = 'slurm'" in settings


def test_each_bad_setting_is_refused_by_name(check):
    save("in/one.csv", b"sample,file\na,my genome.fa.gz\n")
    measure = {"command": "measure", "catalogue": save("known.bed", b"chrA\t1\t9\tCAG\n")}
    scattered = {"input": "in/one.csv", "command": "loci", "scatter": 2}
    refusals = [
        ({"comand": "loci"}, "comand is not a setting"),
        ({"command": "show"}, "command must be"),
        ({"threads": 0}, "threads must be"),
        ({"threads": 5000}, "bad --threads"),
        ({"scatter": -1}, "scatter must be"),
        ({"scatter": 1.5}, "scatter must be"),
        ({"report": "never"}, "report must be"),
        ({"index": "bai"}, "index must be"),
        ({"outdir": "known.bed"}, "outdir: known.bed is a file"),
        ({"outdir": "{a}"}, "{a}: snakemake misreads '{'"),
        ({"manager": "nextflow", "reference": save("$a.fa", b"")}, "nextflow misreads '$'"),
        ({"manager": "nextflow", "index": "csi"}, "index is not a setting"),
        ({"input": "in"}, "input: in: no such file"),
        ({"reference": "lost.fa"}, "reference: lost.fa: no such file"),
        ({"args": True}, "args needs one value"),
        ({"args": "-o x.gz"}, "--output"),
        ({"args": "-qOgff3"}, "--format=gff3"),
        ({"args": "--form=gff3"}, "--format cannot be abbreviated"),
        ({"args": "--stats=x"}, "--stats"),
        ({"args": "--report x"}, "--report"),
        ({"args": "-qt4"}, "--threads"),
        ({"args": "-h"}, "--help"),
        ({"args": "--hard"}, "--hard"),
        ({"args": "-s 20 ; touch x"}, "';' is not an option"),
        ({"args": "-r 'chr1"}, "No closing quotation"),
        ({"args": "-s many"}, "bad --min-score"),
        ({"args": "--seed 1"}, "--seed needs"),
        ({"args": "-R lost.bed"}, "lost.bed: cannot open"),
        ({"args": "--reference a.fa", "reference": "known.bed"}, "reference is set too"),
        ({"command": "find"}, "find needs a vector"),
        ({"command": "loci", "args": "--families x"}, "every sample would write"),
        ({"command": "mask"}, "-reads.fq: the workflow masks only FASTA"),
        ({"command": "measure"}, "needs a catalogue"),
        ({**measure, "command": "loci"}, "needs a catalogue"),
        ({**measure, "scatter": 2}, "measure takes no scatter"),
        ({**measure, "args": "--index"}, "--index"),
        ({**measure, "args": "-O summary"}, "--format"),
        ({**measure, "args": "-R known.bed"}, "set catalogue"),
        ({**measure, "catalogue": save("bad.bed", b"chrA\t1\n")}, "bad.bed, line 1"),
        ({**scattered, "command": "mask"}, "mask takes no scatter"),
        ({**scattered, "args": "-r z"}, "--region=z"),
        ({**scattered, "args": "--add pure,family"}, "its own families"),
        ({**scattered, "args": "-O arrays"}, "its own families"),
    ]
    for settings, cause in refusals:
        with pytest.raises(ValueError, match=re.escape(cause)):
            check(**settings)
    assert not Path("x").exists()


def test_the_check_spells_options_out_and_writes_nothing(check):
    save("in/one.csv", b"sample,file\na,reads.fq\n")
    library, families = save("a b.fa", b">x\nCAG\n"), save("kept.fa", b"kept")
    args = "-qs30 --library 'a b.fa' --families=kept.fa -r -o --reference kept.fa --"
    settings = check(input="in/one.csv", command="loci", args=args)
    assert shlex.split(settings["args"]) == [
        *("--quiet", "--min-score=30", f"--library={library.absolute()}"),
        *(f"--families={families.absolute()}", "--region=-o"),
    ]
    assert settings["reference"] == str(families.absolute())
    assert families.read_bytes() == b"kept"


def test_sheets_are_read_as_people_save_them(script):
    save("in/a, b;c.fa", b"")
    sheets = [
        b'sample, file\n NA , reads.fq \n007, "a, b;c.fa"',
        b'\xef\xbb\xbf"Sample";"FILE"\r\n"NA";"reads.fq"\r\n;\r\n"007";"a, b;c.fa"\r\n',
        b"\rfile\tsample\t\rreads.fq\tNA\t\r\ra, b;c.fa\t007\r",
        b'My samples\nnote,sample,file\n"caf\xe9,\nold",NA,reads.fq\n,,\n,007,"a, b;c.fa",\n',
    ]
    for sheet in sheets:
        samples = script("sample_sheet").read_sheet(save("in/sheet.csv", sheet))
        assert samples == {"NA": "in/reads.fq", "007": "in/a, b;c.fa"}, sheet


def test_a_bad_sheet_is_refused_with_its_line(script):
    start = b'sample,file,note\n\na,reads.fq,"two\nlines"\n'
    refusals = {
        start + b"a,reads.fq\n": "line 5: expected each sample named once",
        start + b"b c,reads.fq\n": "line 5: expected each sample named once",
        start + b"b\n": "line 5: the sample b has no file",
        start + b"b,read?.fq\n": "line 5: in/read?.fq: no such file",
        start + b"b,reads.fq,x,y\n": "line 5: there are more cells than columns",
        start + b'b,reads.fq,"open\nc,reads.fq\n': "line 5: this is not CSV",
        b"a,reads.fq\n": "line 1: expected a heading",
        b"sample,file,File\na,reads.fq,cut.fa.gz\n": "line 1: expected a heading",
        b"sample,file\n,\n": "there are no samples",
    }
    for sheet, cause in refusals.items():
        with pytest.raises(ValueError, match=f"in/sheet.csv.*{re.escape(cause)}"):
            script("sample_sheet").read_sheet(save("in/sheet.csv", sheet))


@pytest.mark.parametrize(
    "search",
    [
        "scan -s 15 --add kind --control 100",
        "reversals --all --control 100",
        "find -m AC -O regions",
    ],
)
def test_the_parts_add_up_to_one_search(script, search):
    genome, parts = Path("in/my genome.fa.gz"), [f"{number}.bed" for number in range(6)]
    tool("python3", WORKFLOWS / "bin/plan_parts.py", genome, "whole.json", *parts)
    for part in parts:
        output(search, f"-q --header -R {part} -o {part}.gz --stats {part}.json", genome)
    output(search, "-q --header -o single.gz --stats single.json", genome)
    gather = script("gather_parts")
    stats = gather.gather_stats(totals("whole.json"), [totals(f"{part}.json") for part in parts])
    assert stats == totals("single.json")
    gather.gather_runs([Path(f"{part}.gz") for part in parts], Path("joined.gz"))
    assert Path("joined.gz").read_bytes() == Path("single.gz").read_bytes()


def test_counts_of_any_name_are_summed_and_nothing_else_is(script):
    add_up = script("gather_parts").add_up
    one = {"is": True, "new": {"a": {"runs": 1}}, "by_period": [{"period": 3, "b": {"runs": 2}}]}
    other = {**one, "new": {"a": {"runs": 4}, "c": {"runs": 5}}}
    assert add_up([one, other], "") == {
        "is": True,
        "new": {"a": {"runs": 5}, "c": {"runs": 5}},
        "by_period": [{"period": 3, "b": {"runs": 4}}],
    }
    with pytest.raises(SystemExit, match="differ in share"):
        add_up([{"share": 0.5}, {"share": 0.25}], "")
