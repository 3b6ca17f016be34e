"""What the benchmark searches. Each file is made once, from a public one or from a seed."""

from __future__ import annotations

import gzip
import random
import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import genomes
import repeats
from genomes import FOLDER, as_fasta, cached

CHR20 = 63_025_520
PIECE = 4_000_000  # of chr20, for the slow peers
ARRAY = 1_000_000
RATES = [0, 0.001, 0.01, 0.05, 0.15]
PART = 20_000_000  # of chr20, for regions
READ_COPIES = 30
PACKERS = ["gzip", "zstd", "xz", "bzip2"]
STALL_DRAWS = 6
LONG_UNIT = 700_000


@dataclass
class Input:
    name: str
    paths: list[Path]
    bases: int


def random_dna(length: int) -> bytes:
    return repeats.random_dna(random.Random(length), length).encode()


def made(name: str, bases: int, letters: Callable[[], bytes]) -> Input:
    path = cached(re.sub(r"\W+", "-", name) + ".fa", lambda: as_fasta(letters()[:bases]))
    return Input(name, [path], bases)


def made_array(unit: str, rate: float) -> Input:
    def letters() -> bytes:
        return repeats.mutated(random.Random(1), unit * (2 * ARRAY // len(unit)), rate).encode()

    return made(f"{unit[:14]} ({len(unit)}) at {rate:.1%}", ARRAY, letters)


def make_arrays(seed: int) -> list[list[Input]]:
    """By unit. The first are the worst known; the others are balanced or lopsided by chance."""
    generator = random.Random(seed)
    units = ["A", "CA", "CAG", "AAGAG", "TTAGGG", "AAAAAAAAAAAAAG"]
    for period in [*range(3, 15), 42, 171, 480]:
        units.append(repeats.random_unit(generator, period, generator.choice([0.5, 0.9])))
    return [[made_array(unit, rate) for rate in RATES] for unit in units]


def three_noisy_copies(draw: int) -> Input:
    def letters() -> bytes:
        generator = random.Random(draw)
        return repeats.mutated(
            generator, 3 * repeats.random_dna(generator, LONG_UNIT), 0.02
        ).encode()

    return made(f"3 copies of 700 kb, draw {draw}", 3 * LONG_UNIT - 1000, letters)


def aligned_reads(length: int, count: int) -> Input:
    """Sorted reads of 4 Mb of chr20, with an indel in about every 100 letters."""

    def bam() -> bytes:
        generator = random.Random(length)
        letters = genomes.letters_of(genomes.chr20())[10_000_000:][:PIECE].decode()
        lines = [f"@SQ\tSN:made\tLN:{PIECE}\n"]
        starts = sorted(generator.randrange(PIECE - 2 * length) for _ in range(count))
        for number, start in enumerate(starts):
            word, cigar, at = "", "", start
            while (size := generator.randint(1, 200)) + 1 < length - len(word):
                kind = generator.choice("ID")
                word, cigar = (
                    word + letters[at : at + size] + "A" * (kind == "I"),
                    cigar + f"{size}M1{kind}",
                )
                at += size + (kind == "D")
            cigar += f"{length - len(word)}M"
            word += letters[at : at + length - len(word)]
            lines.append(f"r{number}\t0\tmade\t{start + 1}\t60\t{cigar}\t*\t0\t0\t{word}\t*\n")
        return subprocess.check_output(["samtools", "view", "-b"], input="".join(lines).encode())

    path = cached(f"aligned-{length}.bam", bam)
    subprocess.run(["samtools", "index", path], check=True)
    return Input(f"{length:,}-base alignments", [path], length * count)


def satellite_reads(count: int) -> Input:
    """Each has four copies of one of 1,000 units, with 3% errors."""

    def text() -> bytes:
        generator = random.Random(1)
        units = [repeats.random_unit(generator, 100) for _ in range(1000)]
        reads = (
            repeats.mutated(generator, 4 * generator.choice(units), 0.03) for _ in range(count)
        )
        return "".join(f">r{number}\n{read}\n" for number, read in enumerate(reads)).encode()

    return Input(f"{count:,} satellite reads", [cached(f"satellite-{count}.fa", text)], 400 * count)


def output_of(*command: str | Path) -> Callable[[], bytes]:
    return lambda: subprocess.check_output(command)


def make_inputs(satellites: Path | None) -> dict[str, Input]:
    plain = genomes.chr20()
    packed = cached("chr20.fa.gz", lambda: gzip.compress(plain.read_bytes(), 6))
    reads = cached("reads.fq", lambda: READ_COPIES * genomes.illumina_reads())
    part = made("20 Mb of chr20", PART, lambda: genomes.letters_of(plain)[1_000_000:])
    subprocess.run(["samtools", "faidx", *part.paths], check=True)
    bam = cached("reads.bam", output_of("samtools", "import", "-0", reads, "-O", "bam"))
    inputs = [
        Input("chr20", [plain], CHR20),
        Input("chr20, gzip", [packed], CHR20),
        Input("3.15 Gb of chr20", 50 * [plain], 50 * CHR20),
        Input("150-base reads", [reads], READ_COPIES * 1_500_000),
        Input("150-base reads, BAM", [bam], READ_COPIES * 1_500_000),
        *(
            Input(
                f"20 Mb, {tool}", [cached(f"part.{tool}", output_of(tool, "-c", *part.paths))], PART
            )
            for tool in PACKERS
        ),
        part,
        made("4 Mb of chr20", PIECE, lambda: genomes.letters_of(plain)[10_000_000:]),
        *map(three_noisy_copies, range(STALL_DRAWS)),
        made_array("A", 0.4),
        aligned_reads(15_000, 3000),
        aligned_reads(150, 300_000),
        *map(satellite_reads, (25_000, 100_000)),
        made("30 kb random", 30_000, lambda: random_dna(30_000)),
        made("60 kb random", 60_000, lambda: random_dna(60_000)),
    ]
    if satellites:
        letters = genomes.letters_of(satellites)
        (FOLDER / "satellites.fa").write_bytes(as_fasta(letters))
        inputs.append(Input("satellites", [FOLDER / "satellites.fa"], len(letters)))
    return {each.name: each for each in inputs}
