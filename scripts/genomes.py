"""Real data from Debian's example packages, kept in build/bench, and FASTA helpers."""

from __future__ import annotations

import gzip
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "build" / "bench"


def trf_command(path: Path) -> list[str]:
    """With its recommended settings. Debian's build exits with 253 after a complete run."""
    return ["sh", "-c", 'trf "$0" 2 7 7 80 10 50 500 -h -ngs || [ $? -eq 253 ]', str(path)]


def einverted_command(path: Path) -> list[str]:
    """With its default scores, for stems and spacers of up to 1,100 letters in all."""
    files = ["-sequence", str(path), "-outfile", "stdout", "-outseq", "/dev/null"]
    return ["einverted", "-auto", "-maxrepeat", "1100", *files]


def palindrome_command(path: Path) -> list[str]:
    """For perfect stems of 10 letters or more, with loops of up to 100."""
    limits = ["-minpallen", "10", "-maxpallen", "1000", "-gaplimit", "100", "-nummismatches", "0"]
    return [
        "palindrome",
        "-auto",
        *limits,
        "-overlap",
        "-sequence",
        str(path),
        "-outfile",
        "stdout",
    ]


def pytrf() -> str:
    """Installs it if need be."""
    tools = FOLDER / "tools"
    if not (tools / "bin/pytrf").exists():
        subprocess.run([sys.executable, "-m", "venv", tools], check=True)
        subprocess.run([tools / "bin/pip", "install", "-q", "pytrf"], check=True)
    return str(tools / "bin/pytrf")


def pytrf_exact_command(path: Path) -> list[str]:
    """With MISA's thresholds. A last option ends their list."""
    return [pytrf(), "findstr", "-r", "10", "6", "5", "5", "5", "5", "-f", "tsv", str(path)]


def cached(name: str, make: Callable[[], bytes]) -> Path:
    path = FOLDER / name
    if not path.exists():
        print(f"making {name}", file=sys.stderr)
        FOLDER.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_name(f"{name}.part")
        unfinished.write_bytes(make())
        unfinished.rename(path)
    return path


def from_package(package: str, name: str) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        script = 'apt-get -qq download "$0" 2>&1 && dpkg-deb -x ./*.deb .'
        result = subprocess.run(["sh", "-c", script, package], cwd=scratch, capture_output=True)
        if result.returncode != 0:
            sys.exit(f"cannot fetch Debian's {package}: {result.stdout.decode()}")
        return next(Path(scratch).rglob(name)).read_bytes()


def chr20_bgzf() -> Path:
    """Human chromosome 20, of GRCh37."""
    return cached("chr20.bgzf.gz", lambda: from_package("vt-examples", "20.fa.gz"))


def chr20() -> Path:
    return cached("chr20.fa", lambda: gzip.decompress(chr20_bgzf().read_bytes()))


def shuffled(letters: bytes, window: int) -> bytes:
    """Gaps stay where they are."""
    generator, result = random.Random(1), bytearray(letters.replace(b"N", b""))
    for start in range(0, len(result), window):
        part = result[start : start + window]
        generator.shuffle(part)
        result[start : start + window] = part
    for gap in re.finditer(b"N+", letters):
        result[gap.start() : gap.start()] = gap[0]
    return as_fasta(bytes(result))


def chr20_shuffled(window: int) -> Path:
    return cached(f"chr20-shuffled-{window}.fa", lambda: shuffled(letters_of(chr20()), window))


def plasmodium() -> Path:
    """The genome of P. falciparum."""
    return cached(
        "plasmodium.fa", lambda: gzip.decompress(from_package("smalt-examples", "genome_1.fa.gz"))
    )


def e_coli() -> Path:
    """The genome of E. coli 536."""
    return cached(
        "e_coli.fa", lambda: gzip.decompress(from_package("bowtie-examples", "NC_008253.fna.gz"))
    )


def proteins() -> Path:
    """20,000 proteins of UniProt."""
    return cached(
        "proteins.fa", lambda: gzip.decompress(from_package("mmseqs2-examples", "DB.fasta.gz"))
    )


def illumina_reads() -> bytes:
    """10,000 reads of 150 bases."""
    return gzip.decompress(from_package("seqkit-examples", "Illimina1.8.fq.gz"))


def records_of(path: Path) -> dict[str, str]:
    text = path.read_bytes()
    text = gzip.decompress(text) if path.suffix == ".gz" else text
    entries = (entry.partition("\n") for entry in text.decode().split(">")[1:])
    return {header.split()[0]: lines.replace("\n", "") for header, _, lines in entries}


def letters_of(path: Path) -> bytes:
    """Of a FASTA file with one record."""
    (letters,) = records_of(path).values()
    return letters.encode()


def as_fasta(letters: bytes) -> bytes:
    return b">made\n" + b"".join(letters[i : i + 60] + b"\n" for i in range(0, len(letters), 60))
