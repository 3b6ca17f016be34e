"""The documented uses of the last release work now, and the files of every release still open."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import (
    BUILD,
    EXAMPLE,
    FORMATS,
    PROGRAM,
    aligned_to_itself,
    fasta,
    fastq,
    indexed_fasta,
    output,
    planted_word,
    random_word,
    read_fasta,
    released_files,
    rows,
    save,
    table,
    tool,
)

LAST_RELEASE = "a019c74"
COMMANDS = [
    *(f"scan -s 15 in.fa reads.fq -O {name} --header" for name in FORMATS[:6]),
    *(f"scan -s 12 -p 1-30 in.fa -r a:5000-9000 -r c -O {name}" for name in FORMATS[:6]),
    "scan example.fa --stats side",
    "scan in.fa -t 3 -o side.gz --index",
    "scan -p 2-6,171 --all --anchored -k 3 -l 20 -s 9.5 in.fa --stats side",
    "scan -p all reads.fq",
    "scan --alphabet protein --skip-masked in.fa",
    "find -m CAG -v A2C2 --both-strands in.fa reads.fq --stats side",
    "find -m AC --letters AC --engine paper -O tsv reads.fq",
    "show in.fa a:1-9000 c",
    "show -m CA --full --color always in.fa a:1-4000",
    "mask in.fa",
    "mask --hard -m T -k 5 reads.fq",
    "scan missing.fa",
    "scan cut.fq",
    "scan -r nowhere in.fa",
    "scan -p 0 in.fa",
    "find in.fa",
    "scan -s 15 in.fa reads.fq -O records",
    "scan -s 15 reads.bam",
    "scan -s 8 --shuffle 100 in.fa -r a:1-50000",
    "loci -p all in.fa",
    "loci -m CAG --kind shuffled in.fa",
    "loci -m CAG -p 5 in.fa",
    "loci cut.fq -o side",
]
# Ends, kinds and scores of loci may be corrected. In exact repeats between gaps, only scores can.
LOCI_COMMANDS = [
    *(f"loci exact.fa -O {name} --header" for name in FORMATS),
    "loci exact.fa -m CTG -m TTAGGG --both-strands -k 5 -l 20 --min-identity 99 --kind tandem",
    "loci exact.fa -p 2-6 --all -t 2 --stats side",
    "show --loci exact.fa s",
    "mask --loci exact.fa",
    "loci exact.fa --exact -k 1:10,2-:5",
    "loci exact.fa --add sequence,pure,higher_order,family --families side --header",
    "loci exact.fa -O copies",
    "loci exact.fa -O trf",
    "loci --aligned exact.sam -O tsv",
    "loci --aligned exact.sam -O bed --header",
    "reversals hairpin.fa --header",
    "reversals hairpin.fa -O tsv --kind inverted --spacer 30",
    "show --reversals hairpin.fa s",
]

# Each file was written by the release in its name, which brought its format, with this command in
# the folder `data` of the last release.
STORED = Path(__file__).parent / "stored"
MEASURE = "measure -R planted.bed -r chrA:1000-1048 --reference example.fa reads.sam"
STORED_COMMANDS = {
    "0.1.0-runs.bed": "scan example.fa",
    "0.1.0-runs.tsv": "scan example.fa -O tsv",
    "0.1.0-regions.bed": "scan example.fa -O regions --header",
    "0.1.0-runs.bedgraph": "scan example.fa -O bedgraph",
    "0.1.0-stats.json": "scan example.fa -o /dev/null --stats -",
    "0.2.0-loci.bed": "loci example.fa --header",
    "0.2.0-loci.tsv": "loci example.fa -O tsv",
    "0.2.0-records.tsv": "loci example.fa -O records",
    "0.2.0-stats.json": "loci example.fa -o /dev/null --stats -",
    "0.3.0-added.bed": "loci example.fa --add pure,substitutions,family",
    "0.3.0-added.tsv": "loci example.fa -O tsv --add pure,higher_order,family,family_strand",
    "0.3.0-aligned.bed": "loci --aligned reads.sam",
    "0.3.0-aligned.tsv": "loci --aligned reads.sam -O tsv",
    "0.3.0-families.fa": "loci assembly.fa -o /dev/null --families -",
    "0.5.0-reversals.bed": "reversals --all -s 15 example.fa assembly.fa",
    "0.5.0-reversals.tsv": "reversals --all -s 15 example.fa assembly.fa -O tsv",
    "0.5.0-arrays.bed": "loci assembly.fa -O arrays --header",
    "0.5.0-ends.tsv": "loci assembly.fa -O ends -q",
    "0.5.0-reads.tsv": f"{MEASURE} --add structure",
    "0.5.0-summary.tsv": f"{MEASURE} -O summary",
}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """Of the last release."""
    folder = tmp_path_factory.mktemp("release")
    tool("tar", "-x", "-C", folder, input=released_files(LAST_RELEASE))
    return folder


@pytest.fixture(scope="module")
def release(source):
    """The same, built."""
    plain = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    tool("make", "-C", source, "BUILD=build", "CFLAGS=-O0", "CCACHE_DISABLE=1", env=plain)
    return source


@pytest.fixture
def with_module(environment):
    """The variables that give Python today's module."""
    (packages,) = environment.glob("venv/lib/*/site-packages")
    return {**os.environ, "PYTHONPATH": str(packages), "ABELRUN": PROGRAM}


def outcome(program, command):
    """Without the version in --stats, and without what GFF3 has gained: IDs and finer types."""
    result = subprocess.run([program, *command.split()], capture_output=True)
    made = {path.name: path.read_bytes() for path in Path().glob("side*")}
    for name in made:
        os.remove(name)
    if "side" in made:
        made["side"] = re.sub(rb'"version": ".*"', b"", made["side"])
    text = re.sub(rb"\tID=[^;]*;", b"\t", result.stdout)
    return result.returncode, text.replace(b"\ttandem_repeat\t", b"\trepeat_region\t"), made


def test_commands_give_the_same_bytes(release, rng):
    arrays = (
        "CA" * 2000
        + random_word(rng, 171) * 9
        + "".join("TTAGGG" * rng.randint(1, 60) + rng.choice("ACGT") for _ in range(30))
    )
    first = planted_word(rng, 6000) + arrays + planted_word(rng, 700_000, 40)
    indexed_fasta("in.fa", {"a": first, "b": "A", "c": planted_word(rng, 3000)})
    reads = fastq({f"r{i}": planted_word(rng, 150) for i in range(500)})
    save("reads.fq", reads)
    save("cut.fq", reads[:-20])
    save("example.fa", EXAMPLE.read_bytes())
    tool("samtools", "import", "-0", "reads.fq", "-o", "reads.bam")
    for command in COMMANDS:
        expected = outcome(release / "abelrun", command)
        assert expected[0] or expected[1] or expected[2], command
        assert outcome(PROGRAM, command) == expected, command


@pytest.mark.parametrize("name", ["interface", "alignments"])
def test_a_program_built_for_the_release_runs_on_this_library(release, name):
    """The release's own tests of its interface, compiled against its header."""
    tests = release / "tests/library"
    sources = [tests / f"test_{name}.c", tests / "support.c", *tests.glob("*oracle*.c")]
    libraries = [f"-L{release}/build", "-labelrun", "-lcmocka", "-lm"]
    tool("cc", "-O1", f"-I{release}/src", "-o", "old", *sources, *libraries)
    current = {**os.environ, "LD_LIBRARY_PATH": str(BUILD)}
    assert f"{BUILD}/libabelrun.so".encode() in tool("ldd", "./old", env=current)
    assert b"[       OK ]" in tool("./old", env=current)


def test_every_released_function_is_still_exported(release):
    def exported(folder):
        return set(tool("nm", "-Dj", "--defined-only", folder / "libabelrun.so").split())

    assert b"abelrun_search_feed" in exported(release / "build")
    assert exported(release / "build") <= exported(BUILD)


def without_scores(outcome):
    """Bits are the only numbers with one decimal but for 100.0. BED also gives them rounded."""
    status, text, made = outcome
    text = re.sub(rb"\b(?!100\.0)\d+\.\d\b", b"BITS", text)
    return status, re.sub(rb"\t\d+(\t[-+.][\t\n])", rb"\tBITS\1", text), made


def test_loci_and_reversals_keep_their_options_and_columns(release):
    arrays = ["AG" + "CAG" * 20 + "C", "CCCTAA" * 30, "A" * 40, "ACGGTCATTGCAAGTCCTGA" * 6]
    save("exact.fa", fasta({"s": ("N" * 20).join(arrays), "empty": ""}))
    read = "GTCTAGATCCGTTAGCGTATTGACTT" + "CAG" * 20 + "TTCTCGTACGGATCTAGTGCATTCGA"
    line = f"r\t16\ts\t101\t60\t56M30I26M\t*\t0\t0\t{read}\t*\tHP:i:2\n"
    save("exact.sam", f"@SQ\tSN:s\tLN:500\n{line}".encode())
    save("hairpin.fa", b">s\nGATTCCGTAAGCTGACCTAGTTTTCTAGGTCAGCTTACGGAATC\n")
    for command in LOCI_COMMANDS:
        expected = without_scores(outcome(release / "abelrun", command))
        assert expected[0] == 0 and expected[1], command
        assert without_scores(outcome(PROGRAM, command)) == expected, command


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.S | re.M)


def test_scripts_written_for_the_release_run_on_this_module(source, environment, with_module):
    """The release's own tests of its Python interface, and the example of its manual."""
    (example,) = examples(source / "docs/python.md", "python")
    tool(sys.executable, "-c", example, env=with_module)
    (source / "tests/integration/conftest.py").write_text(
        f"import pathlib, pytest\n@pytest.fixture(scope='session')\n"
        f"def environment(): return pathlib.Path({str(environment)!r})\n"
    )
    # Two of them expect the limits of reversals, which have been raised.
    wanted = "(results or bad_input) and not (reversals-ACGT and (10001 or 100000))"
    chosen = ["tests/integration/test_python.py", "-k", wanted]
    assert b" passed" in tool(sys.executable, "-m", "pytest", *chosen, cwd=source, env=with_module)


def test_the_releases_recipes_run(source, with_module):
    """The last recipe starts the workflows, which have a test of their own."""
    os.symlink(source / "data", "data")
    *recipes, last = examples(source / "docs/recipes.md", "sh")
    assert "nextflow" in last
    tool("bash", "-euo", "pipefail", "-c", "".join(recipes))
    assert Path("folded.txt").read_text() == "folded\n"
    assert [path for path in Path().iterdir() if not path.stat().st_size] == []
    (notebook,) = examples(source / "docs/recipes.md", "python")
    assert b"AGC" in tool(sys.executable, "-c", notebook, env=with_module)


def shape(row):
    """Tells whole numbers, decimals and other text apart."""
    return [(cell.isdigit(), bool(re.fullmatch(r"\d+\.\d", cell))) for cell in row]


@pytest.mark.parametrize("name", STORED_COMMANDS)
def test_a_stored_format_is_still_written(source, name):
    """Runs are the same bytes. Tables and totals may gain columns and keys, at their ends."""
    old, new = (STORED / name).read_bytes(), output(STORED_COMMANDS[name], cwd=source / "data")
    if name.endswith(".json"):
        assert json.loads(old).keys() <= json.loads(new).keys()
    elif name.startswith("0.1.0"):
        assert new == old
    elif name.endswith(".fa"):
        assert read_fasta(new).keys() == read_fasta(old).keys()
    elif "arrays" in name:
        # This is the cut that docs/upgrading.md gives.
        assert table(tool("cut", "-f", "1-9,13-15", input=new))[0] == table(old)[0]
    elif name.endswith(".tsv") or old.startswith(b"#"):
        assert table(new)[0][: len(table(old)[0])] == table(old)[0]
    else:
        assert shape(table(new)[0]) == shape(table(old)[0])


@pytest.mark.parametrize(
    "name", [name for name in STORED_COMMANDS if not re.search("stats|records|families|ends", name)]
)
def test_a_stored_file_gives_all_its_regions(name):
    lines = [row for row in table((STORED / name).read_bytes()) if row[1] != "start"]
    covered = {(row[0], at) for row in lines for at in range(int(row[1]), int(row[2]))}
    save("in.fa", fasta({row[0]: "N" * 20_000 for row in lines}))
    totals = json.loads(output("scan in.fa -o out --stats - -R", STORED / name))
    assert totals["bases"] == len(covered) > 0


@pytest.mark.parametrize("name", ["0.2.0-loci.bed", "0.2.0-loci.tsv", "0.3.0-added.bed"])
def test_stored_loci_are_a_catalogue(name):
    reads = aligned_to_itself(read_fasta(EXAMPLE.read_bytes()))
    found = rows("measure -q -R", STORED / name, stdin=reads)[1:]
    tandem = [row for row in table((STORED / name).read_bytes()) if "tandem" in row]
    assert [row[:3] for row in found] == [row[:3] for row in tandem] != []


def test_stored_families_are_a_library():
    path = STORED / "0.3.0-families.fa"
    families = read_fasta(path.read_bytes())
    text = fasta({name: unit * (2 + 60 // len(unit)) for name, unit in families.items()})
    found = rows("loci -q --library", path, stdin=text)
    assert [(row[0], row[3]) for row in found] == [(name, name) for name in families] != []


def test_stored_tables_open_in_pandas(with_module):
    paths = [STORED / name for name in STORED_COMMANDS if name.endswith(".tsv")]
    script = (
        "import abelrun, sys\n"
        "for path in sys.argv[1:]:\n"
        "    abelrun.read_table(path).to_csv(sys.stdout, sep='\\t', na_rep='.', index=False)"
    )
    printed = tool(sys.executable, "-c", script, *paths, env=with_module)
    stored = b"".join(path.read_bytes() for path in paths)
    assert table(printed.replace(b".0\t", b"\t")) == table(stored.replace(b".0\t", b"\t"))
