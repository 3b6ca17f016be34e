"""What the benchmark searches. Each file is made once, from a public one or from a seed."""

from __future__ import annotations

import functools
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
# Letters that are drawn at random. One that stands twice is twice as common.
FEW_LETTERS = ["CT", "AG", "GT", "ACT", "ACCCCTTTT", "CCCCCCCTTT", "AAAAT", "AAAAAAACGT"]
PILE = 100_000  # reads


@dataclass
class Input:
    name: str
    paths: list[Path]
    bases: int
    catalogue: Path | None = None  # if it has one of its own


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


def drawn(name: str, words: list[str]) -> Input:
    return made(name, ARRAY, lambda: "".join(random.Random(1).choices(words, k=ARRAY)).encode())


def fibonacci_word() -> bytes:
    shorter, word = b"A", b"AC"
    while len(word) < ARRAY:
        shorter, word = word, word + shorter
    return word


def rows_of(one: str, other: str, longest: int) -> Input:
    def letters() -> bytes:
        generator = random.Random(1)
        units = [one, other] * (ARRAY // 40)
        return "".join(unit * generator.randint(10, longest) for unit in units).encode()

    return made(f"rows of 10-{longest} {one} or {other}", ARRAY // 2, letters)


def low_complexity() -> list[Input]:
    """The kinds of input on which loci or reversals is slowest."""
    return [
        *(drawn(f"random {letters}", list(letters)) for letters in FEW_LETTERS),
        drawn("AAGGG and AAGG mixed", ["AAGGG", "AAGG"]),
        made("Fibonacci word", ARRAY, fibonacci_word),
        made_array("A", 0.4),
        rows_of("A", "T", 100),
        rows_of("A", "T", 300),
        rows_of("CA", "TG", 150),
    ]


@functools.cache
def given_motifs() -> dict[str, list[str]]:
    """By the words that stand for them in a case's name."""
    generator = random.Random(2)
    monomer = repeats.random_unit(generator, 171)
    return {
        "100-MONOMERS": [repeats.mutated(generator, monomer, 0.1) for _ in range(100)],
        "1000-UNRELATED": [repeats.random_unit(generator, 171) for _ in range(1000)],
        "20-KB-RANDOM": [repeats.random_dna(generator, 20_000)],
        "20-KB-OF-MONOMERS": [repeats.mutated(generator, monomer * 117, 0.15)[:20_000]],
        "20-KB-OF-GGAAT": [repeats.mutated(generator, "GGAAT" * 4000, 0.1)[:20_000]],
    }


def array_of(name: str) -> Input:
    """Of those given motifs, in turns of three copies, with 2% errors."""

    def letters() -> bytes:
        generator, motifs = random.Random(1), given_motifs()[name]
        turns = generator.choices(motifs, k=ARRAY // (2 * len(motifs[0])))
        return repeats.mutated(generator, "".join(3 * motif for motif in turns), 0.02).encode()

    return made(f"array of {name}", ARRAY, letters)


def unrelated_units(count: int) -> Input:
    def text() -> bytes:
        generator = random.Random(1)
        units = (repeats.random_dna(generator, 40) for _ in range(count))
        return "".join(f">r{number}\n{3 * unit}\n" for number, unit in enumerate(units)).encode()

    return Input(
        f"{count:,} unrelated 40-mers", [cached(f"unrelated-{count}.fa", text)], 120 * count
    )


def pile_of_reads() -> Input:
    """All have one repeat, at one place."""

    def text() -> bytes:
        word = (b"CAG" * 20).join([random_dna(469), random_dna(471)])
        read = b"r%d\t0\tmade\t1\t60\t1000M\t*\t0\t0\t" + word + b"\t*\n"
        return b"@SQ\tSN:made\tLN:2000\n" + b"".join(read % number for number in range(PILE))

    return Input("a pile of 100,000 reads", [cached("pile.sam", text)], 1000 * PILE)


def three_noisy_copies(draw: int) -> Input:
    def letters() -> bytes:
        generator = random.Random(draw)
        return repeats.mutated(
            generator, 3 * repeats.random_dna(generator, LONG_UNIT), 0.02
        ).encode()

    return made(f"3 copies of 700 kb, draw {draw}", 3 * LONG_UNIT - 1000, letters)


def piece_of_chr20() -> bytes:
    """The reference of the aligned reads."""
    return genomes.letters_of(genomes.chr20())[10_000_000:][:PIECE]


def bam_on_piece(lines: list[str]) -> bytes:
    text = f"@SQ\tSN:made\tLN:{PIECE}\n" + "".join(lines)
    return subprocess.check_output(["samtools", "view", "-b"], input=text.encode())


def aligned_reads(length: int, count: int, has_qualities: bool = False) -> Input:
    """Sorted reads of 4 Mb of chr20, with an indel in about every 100 letters."""

    def bam() -> bytes:
        generator = random.Random(length)
        letters = piece_of_chr20().decode()
        lines = []
        starts = sorted(generator.randrange(PIECE - 2 * length) for _ in range(count))
        # Seven values, mostly the best, as a sequencer bins them.
        pool = "".join(generator.choices("#+2<DIS", [1, 1, 2, 2, 4, 10, 60], k=PIECE))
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
            at = generator.randrange(PIECE - length)
            rest = f"{word}\t{pool[at : at + length] if has_qualities else '*'}"
            lines.append(f"r{number}\t0\tmade\t{start + 1}\t60\t{cigar}\t*\t0\t0\t{rest}\n")
        return bam_on_piece(lines)

    path = cached(f"aligned-{length}{'-qualities' * has_qualities}.bam", bam)
    subprocess.run(["samtools", "index", path], check=True)
    name = f"{length:,}-base alignments{' with qualities' * has_qualities}"
    return Input(name, [path], length * count)


def reference_of_reads() -> Path:
    path = cached("reference-of-reads.fa", lambda: as_fasta(piece_of_chr20()))
    subprocess.run(["samtools", "faidx", path], check=True)
    return path


def catalogue(program: str, copies: int = 1) -> Path:
    """The tandem loci of the aligned reads' reference: one in about 1.7 kb. Copies of it are on
    sequences that the reads lack."""

    def text() -> bytes:
        piece = as_fasta(piece_of_chr20())
        lines = subprocess.check_output([program, "loci", "--kind", "tandem"], input=piece)
        return b"".join(
            lines.replace(b"made", b"made" + b"%d" % i * (i > 0)) for i in range(copies)
        )

    return cached(f"catalogue-{copies}.bed", text)


def clipped_expansions(program: str) -> Input:
    """At each locus of the catalogue, a read ends in 10 kb of copies that are clipped."""
    generator = random.Random(1)
    loci = [line.split("\t") for line in catalogue(program).read_text().splitlines()]
    loci = sorted((each for each in loci if int(each[6]) > 1000), key=lambda each: int(each[6]))

    def bam() -> bytes:
        letters = piece_of_chr20().decode()
        lines = []
        for number, locus in enumerate(loci):
            start, motif = int(locus[6]), locus[18]
            repeat = repeats.mutated(generator, motif * (11_000 // len(motif)), 0.03)[:10_000]
            word = letters[start - 1000 : start] + repeat
            lines.append(
                f"r{number}\t0\tmade\t{start - 999}\t60\t1000M10000S\t*\t0\t0\t{word}\t*\n"
            )
        return bam_on_piece(lines)

    return Input("clipped expansions", [cached("expansions.bam", bam)], 11_000 * len(loci))


def one_locus(length: int, operation: str, motif_count: int, reads: int) -> Input:
    """Reads with copies of the motifs, each in an insertion or a clip of this length."""
    generator = random.Random(motif_count)
    motifs = [repeats.random_unit(generator, 12) for _ in range(motif_count)]
    stem = f"one-locus-{length}{operation}-{motif_count}"

    def bam() -> bytes:
        letters = piece_of_chr20().decode()
        lines = []
        for number in range(reads):
            copies = "".join(10 * each for each in generator.choices(motifs, k=length // 100))
            word = letters[:1000] + repeats.mutated(generator, copies, 0.03)[:length]
            cigar = f"1000M{length}I1000M" if operation == "I" else f"1000M{length + 1000}S"
            lines.append(
                f"r{number}\t0\tmade\t1\t60\t{cigar}\t*\t0\t0\t{word}{letters[1000:2000]}\t*\n"
            )
        return bam_on_piece(lines)

    loci = cached(f"{stem}.bed", f"made\t1000\t1012\t{','.join(motifs)}\n".encode)
    name = f"{length:,}{operation} of {motif_count} motifs"
    return Input(name, [cached(f"{stem}.bam", bam)], reads * length, loci)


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


def all_families(program: str) -> Path:
    """Thousands of short motifs of mostly A and T, of which hundreds fit any microsatellite."""
    path = FOLDER / "families.fa"
    command: list[str | Path] = [program, "loci", "-q", "--families", path, genomes.plasmodium()]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return path


def make_inputs(satellites: Path | None) -> dict[str, Input]:
    plain = genomes.chr20()
    packed = cached("chr20.fa.gz", lambda: gzip.compress(plain.read_bytes(), 6))
    reads = cached("reads.fq", lambda: READ_COPIES * genomes.illumina_reads())
    part = made("20 Mb of chr20", PART, lambda: genomes.letters_of(plain)[1_000_000:])
    subprocess.run(["samtools", "faidx", *part.paths], check=True)
    bam = cached("reads.bam", output_of("samtools", "import", "-0", reads, "-O", "bam"))
    plasmodium = "".join(genomes.records_of(genomes.plasmodium()).values())
    inputs = [
        Input("chr20", [plain], CHR20),
        Input("chr20, gzip", [packed], CHR20),
        Input("chr20, BGZF", [cached("chr20.bgz", output_of("bgzip", "-c", plain))], CHR20),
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
        made("4 Mb of chr20", PIECE, piece_of_chr20),
        *map(three_noisy_copies, range(STALL_DRAWS)),
        Input("P. falciparum", [genomes.plasmodium()], len(plasmodium)),
        made("500 kb of E. coli", ARRAY // 2, lambda: genomes.letters_of(genomes.e_coli())),
        *low_complexity(),
        *map(array_of, given_motifs()),
        *(made_array(unit, rate) for unit in ("A", "CA") for rate in (0, 0.001)),
        made("3 Mb of A", 3 * ARRAY, lambda: b"A" * 3 * ARRAY),
        *map(unrelated_units, (25_000, 200_000)),
        pile_of_reads(),
        aligned_reads(15_000, 3000),
        aligned_reads(150, 300_000),
        aligned_reads(15_000, 3000, has_qualities=True),
        aligned_reads(150, 300_000, has_qualities=True),
        *(
            one_locus(size, each, 1, 4 * ARRAY // size)
            for size in (100_000, ARRAY)
            for each in "IS"
        ),
        *(one_locus(10_000, "I", count, 10) for count in (30, 300)),
        *map(satellite_reads, (25_000, 100_000)),
        made("30 kb random", 30_000, lambda: random_dna(30_000)),
        made("60 kb random", 60_000, lambda: random_dna(60_000)),
    ]
    if satellites:
        letters = genomes.letters_of(satellites)
        (FOLDER / "satellites.fa").write_bytes(as_fasta(letters))
        inputs.append(Input("satellites", [FOLDER / "satellites.fa"], len(letters)))
    return {each.name: each for each in inputs}
