#!/usr/bin/env python3
"""Writes example.fa, random DNA with planted runs, and planted.bed, their blocks, into a folder."""

from __future__ import annotations

import random
import sys
from pathlib import Path

SEED = 2015
LINE_WIDTH = 60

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


def main(folder: Path) -> None:
    generator = random.Random(SEED)
    fasta, bed = [], []
    for name, (length, runs) in RECORDS.items():
        letters = ["ACGT"[pick(generator, 4)] for _ in range(length)]
        for start, block, copies, shuffles in runs:
            blocks = [shuffled(generator, block) if shuffles else block for _ in range(copies)]
            end = start + copies * len(block)
            letters[start:end] = "".join(blocks)
            bed.append(f"{name}\t{start}\t{end}\t{block}\n")
        fasta.append(f">{name}\n")
        fasta += ["".join(letters[i : i + LINE_WIDTH]) + "\n" for i in range(0, length, LINE_WIDTH)]
    (folder / "example.fa").write_text("".join(fasta))
    (folder / "planted.bed").write_text("".join(bed))


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "data"))
