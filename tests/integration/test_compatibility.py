"""What worked with a release works now: the same bytes from commands, and the same library."""

import functools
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
    fasta,
    fastq,
    indexed_fasta,
    planted_word,
    random_word,
    released_files,
    save,
    tool,
)

FIRST, SECOND, *_ = RELEASES = ["2cca024", "90c7e90", "6551eaa", "d57cc36"]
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
]
SINCE_SECOND = [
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
]
LOCI_SINCE_THIRD = [
    "loci exact.fa --exact -k 1:10,2-:5",
    "loci exact.fa --add sequence,pure,higher_order,family --families side --header",
    "loci exact.fa -O copies",
    "loci exact.fa -O trf",
    "loci --aligned exact.sam -O tsv",
    "loci --aligned exact.sam -O bed --header",
]


@pytest.fixture(scope="module")
def release(request, tmp_path_factory):
    return built(request.param, tmp_path_factory.getbasetemp())


@functools.cache
def built(commit, parent):
    folder = parent / commit
    folder.mkdir()
    tool("tar", "-x", "-C", folder, input=released_files(commit))
    plain = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    tool("make", "-C", folder, "BUILD=build", "CFLAGS=-O0", "CCACHE_DISABLE=1", env=plain)
    return folder


def outcome(program, command):
    result = subprocess.run([program, *command.split()], capture_output=True)
    made = {path.name: path.read_bytes() for path in Path().glob("side*")}
    for name in made:
        os.remove(name)
    if "side" in made:
        made["side"] = re.sub(rb'"version": ".*"', b"", made["side"])
    return result.returncode, result.stdout, made


@pytest.mark.parametrize("release", RELEASES, indirect=True)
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
    for command in COMMANDS + (SINCE_SECOND if release.name != FIRST else []):
        expected = outcome(release / "abelrun", command)
        assert expected[0] or expected[1] or expected[2], command
        assert outcome(PROGRAM, command) == expected, command


@pytest.mark.parametrize(
    ("release", "name"),
    [*((each, "interface") for each in RELEASES), ("a019c74", "alignments")],
    indirect=["release"],
)
def test_a_program_built_for_the_release_runs_on_this_library(release, name):
    """The release's own tests of its interface, compiled against its header."""
    tests = release / "tests/library"
    sources = [tests / f"test_{name}.c", tests / "support.c", *tests.glob("*oracle*.c")]
    libraries = [f"-L{release}/build", "-labelrun", "-lcmocka", "-lm"]
    tool("cc", "-O1", f"-I{release}/src", "-o", "old", *sources, *libraries)
    current = {**os.environ, "LD_LIBRARY_PATH": str(BUILD)}
    assert f"{BUILD}/libabelrun.so".encode() in tool("ldd", "./old", env=current)
    assert b"[       OK ]" in tool("./old", env=current)


@pytest.mark.parametrize("release", RELEASES, indirect=True)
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


@pytest.mark.parametrize("release", RELEASES[1:], indirect=True)
def test_loci_keep_their_options_and_columns(release):
    arrays = ["AG" + "CAG" * 20 + "C", "CCCTAA" * 30, "A" * 40, "ACGGTCATTGCAAGTCCTGA" * 6]
    save("exact.fa", fasta({"s": ("N" * 20).join(arrays), "empty": ""}))
    read = "GTCTAGATCCGTTAGCGTATTGACTT" + "CAG" * 20 + "TTCTCGTACGGATCTAGTGCATTCGA"
    line = f"r\t16\ts\t101\t60\t56M30I26M\t*\t0\t0\t{read}\t*\tHP:i:2\n"
    save("exact.sam", f"@SQ\tSN:s\tLN:500\n{line}".encode())
    for command in LOCI_COMMANDS + (LOCI_SINCE_THIRD if release.name != SECOND else []):
        expected = without_scores(outcome(release / "abelrun", command))
        assert expected[0] == 0 and expected[1], command
        assert without_scores(outcome(PROGRAM, command)) == expected, command


@pytest.mark.parametrize("release", RELEASES[1:], indirect=True)
def test_scripts_written_for_the_release_run_on_this_module(release, environment):
    """The release's own tests of its Python interface, and the example of its manual."""
    (packages,) = environment.glob("venv/lib/*/site-packages")
    current = {**os.environ, "PYTHONPATH": str(packages), "ABELRUN": PROGRAM}
    (example,) = re.findall(r"```python\n(.*?)```", (release / "docs/python.md").read_text(), re.S)
    tool(sys.executable, "-c", example, env=current)
    (release / "tests/integration/conftest.py").write_text(
        f"import pathlib, pytest\n@pytest.fixture(scope='session')\n"
        f"def environment(): return pathlib.Path({str(environment)!r})\n"
    )
    chosen = ["tests/integration/test_python.py", "-k", "results or bad_input"]
    assert b" passed" in tool(sys.executable, "-m", "pytest", *chosen, cwd=release, env=current)
