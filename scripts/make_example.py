#!/usr/bin/env python3
"""Writes the examples into a folder.

example.fa is random DNA with planted runs, planted.bed has their blocks, and reads.sam has reads of
two alleles of the first. assembly.fa has two small chromosomes, with telomeres and a satellite.
"""

from __future__ import annotations

import random
import sys
from pathlib import Path

SEED = 2015
LINE_WIDTH = 60
READS = 18
EXTRA_COPIES = (1, 60)  # of each haplotype, over the reference

# For each record: its length, and for each run its start, block, copies and whether it is shuffled.
RECORDS = {
    "chrA": (
        12_000,
        [
            (1_000, "CAG", 16, False),
            (1_200, "AACGTTGC", 9, True),
            (1_500, "AAAAGGGGGT", 6, True),
            (7_000, "A", 40, False),
        ],
    ),
    "chrB": (8_000, [(2_000, "TTAGGG", 12, True), (5_000, "ACGTACGTACGTACGTAAAACCCC", 7, True)]),
}


def pick(generator: random.Random, count: int) -> int:
    """Only random() itself is promised to give the same values in every Python."""
    return int(generator.random() * count)


def shuffled(generator: random.Random, block: str) -> str:
    letters = list(block)
    return "".join(letters.pop(pick(generator, len(letters))) for _ in block)


def reads_of(generator: random.Random, letters: str) -> str:
    """Each has a copy or two more or less than its allele, and some end in the repeat."""
    start, block, copies, _ = RECORDS["chrA"][1][0]
    end, reads = start + copies * len(block), []
    for number in range(READS):
        haplotype = number % 2
        extra = block * (EXTRA_COPIES[haplotype] + pick(generator, 2 + 5 * haplotype))
        first, last = start - 60 - pick(generator, 90), end + 60 + pick(generator, 60)
        word = letters[first:end] + extra + letters[end:last]
        cigar = f"{end - first}M{len(extra)}I{last - end}M"
        if number % 6 == 5:
            kept = 10 + pick(generator, len(extra) - 10)
            word, cigar = word[: end - first + kept], f"{end - first}M{kept}S"
        fields = [f"read{number}", 16 * pick(generator, 2), "chrA", first + 1, 60, cigar]
        line = "\t".join(map(str, [*fields, "*", 0, 0, word, "*", f"HP:i:{haplotype + 1}"]))
        reads.append((first, line + "\n"))
    header = "".join(f"@SQ\tSN:{name}\tLN:{length}\n" for name, (length, _) in RECORDS.items())
    return "@HD\tVN:1.6\tSO:coordinate\n" + header + "".join(line for _, line in sorted(reads))


def as_fasta(name: str, word: str) -> str:
    lines = (word[start : start + LINE_WIDTH] for start in range(0, len(word), LINE_WIDTH))
    return "\n".join([f">{name}", *lines, ""])


def assembly(generator: random.Random) -> str:
    """The first centromere has an insertion. The second chromosome lacks its right telomere."""

    def unique(length: int) -> str:
        return "".join("ACGT"[pick(generator, 4)] for _ in range(length))

    def copies(unit: str, count: int) -> str:
        return "".join(unique(1) if pick(generator, 30) == 0 else each for each in unit * count)

    monomer = unique(171)
    turned = monomer.translate(str.maketrans("ACGT", "TGCA"))[::-1]
    compound = "CAG" * 15 + "CCG" * 10 + unique(40) + "AT" * 12
    first = [
        "CCCTAA" * 150,
        unique(2000),
        compound,
        unique(1500),
        copies(monomer, 20),
        unique(1500),
    ]
    first += [copies(monomer, 10), unique(2000), "TCAGGG" * 20 + "TTAGGG" * 100]
    second = ["CCCTAA" * 80, unique(2000), copies(turned, 15), unique(2000)]
    return as_fasta("chr1", "".join(first)) + as_fasta("chr2", "".join(second))


def main(folder: Path) -> None:
    generator = random.Random(SEED)
    fasta, bed, words = [], [], {}
    for name, (length, runs) in RECORDS.items():
        letters = ["ACGT"[pick(generator, 4)] for _ in range(length)]
        for start, block, copies, shuffles in runs:
            blocks = [shuffled(generator, block) if shuffles else block for _ in range(copies)]
            end = start + copies * len(block)
            letters[start:end] = "".join(blocks)
            bed.append(f"{name}\t{start}\t{end}\t{block}\n")
        words[name] = "".join(letters)
        fasta.append(as_fasta(name, words[name]))
    (folder / "example.fa").write_text("".join(fasta))
    (folder / "planted.bed").write_text("".join(bed))
    (folder / "reads.sam").write_text(reads_of(generator, words["chrA"]))
    (folder / "assembly.fa").write_text(assembly(generator))


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "data"))
