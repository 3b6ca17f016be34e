"""What worked with a release works now: the same bytes from commands, and the same library."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from helpers import (
    BUILD,
    EXAMPLE,
    FORMATS,
    PROGRAM,
    ROOT,
    fastq,
    indexed_fasta,
    lacking,
    planted_word,
    random_word,
    save,
    tool,
)

RELEASES = ["2cca024"]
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


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    archive = subprocess.run(["git", "-C", ROOT, "archive", request.param], capture_output=True)
    if archive.returncode:
        lacking(f"the git history, with release {request.param},")
    tool("tar", "-x", "-C", folder, input=archive.stdout)
    plain = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    tool("make", "-C", folder, "BUILD=build", "CFLAGS=-O1", env=plain)
    return folder


def outcome(program, command):
    result = subprocess.run([program, *command.split()], capture_output=True)
    made = {path.name: path.read_bytes() for path in Path().glob("side*")}
    for name in made:
        os.remove(name)
    if "side" in made:
        made["side"] = re.sub(rb'"version": ".*"', b"", made["side"])
    return result.returncode, result.stdout, made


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
    for command in COMMANDS:
        expected = outcome(release / "abelrun", command)
        assert expected[0] or expected[1] or expected[2], command
        assert outcome(PROGRAM, command) == expected, command


def test_a_program_built_for_the_release_runs_on_this_library(release):
    """The release's own tests of its interface, compiled against its header."""
    tests = release / "tests/library"
    sources = [tests / name for name in ("test_interface.c", "support.c", "oracle.c")]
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
