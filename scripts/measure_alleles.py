#!/usr/bin/env python3
"""Measures how well `abelrun measure` works: the tables of docs/reads.md.

It needs minimap2 and samtools."""

from __future__ import annotations

import argparse
import csv
import random
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import repeats

FLANK, REFERENCE_COPIES = 4000, 20
ERROR_RATE, INDEL_SHARE = 0.03, 0.5
COPIES = [0, 3, 20, 40, 250, 1000]
PERIODS = [2, 3, 4, 5, 6, 30]
ADAPTER_LENGTHS = [0, 0, 20, 35, 60, 120]

Row = dict[str, str]


class Read(NamedTuple):
    motif: str
    copies: int
    other: str = ""  # a motif that the catalogue lacks, and its copies
    other_copies: int = 0
    is_cut: bool = False  # it ends in the repeat, or in an adapter after that


def rows_of(program: str, *arguments: str | Path) -> list[Row]:
    text = subprocess.check_output([program, "measure", *arguments], text=True)
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


def copies_in(row: Row) -> dict[str, int]:
    return {motif: int(count) for motif, count in re.findall(r"(\w+):(\d+)", row["motifs"])}


def letters_of(generator: random.Random, read: Read, left: str, right: str) -> str:
    repeat = read.motif * read.copies + read.other * read.other_copies
    word = left[-generator.randint(500, FLANK) :] + repeat + right[: generator.randint(500, FLANK)]
    if read.is_cut:
        kept = generator.randint(min(30, len(repeat) // 2), len(repeat) - 1)
        adapter = repeats.random_dna(generator, generator.choice(ADAPTER_LENGTHS))
        word = generator.choice([left + repeat[:kept] + adapter, adapter + repeat[-kept:] + right])
    word = repeats.mutated(generator, word, ERROR_RATE, INDEL_SHARE)
    return generator.choice([word, repeats.reverse_complement(word)])


def align(generator: random.Random, groups: list[list[Read]], folder: Path, *options: str) -> None:
    """Each group has its own locus. Writes ref.fa, loci.bed and reads.bam."""
    reference, catalogue, reads = "", "", ""
    for number, group in enumerate(groups):
        left, right = (repeats.random_dna(generator, FLANK) for _ in range(2))
        motif = group[0].motif
        reference += f">s{number}\n{left}{motif * REFERENCE_COPIES}{right}\n"
        catalogue += f"s{number}\t{FLANK}\t{FLANK + REFERENCE_COPIES * len(motif)}\t{motif}\n"
        for index, read in enumerate(group):
            reads += f">{number}.{index}\n{letters_of(generator, read, left, right)}\n"
    (folder / "ref.fa").write_text(reference)
    (folder / "loci.bed").write_text(catalogue)
    script = 'minimap2 -v 1 -ax map-ont "$@" ref.fa - | samtools sort --write-index -o reads.bam'
    subprocess.run(
        ["sh", "-c", script, "-", *options], input=reads, text=True, cwd=folder, check=True
    )


def measured(
    program: str, generator: random.Random, groups: list[list[Read]], *options: str
) -> list[tuple[Read, list[Row]]]:
    """Each read with its rows at its own locus. The options are minimap2's."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        align(generator, groups, folder, *options)
        files = ["-R", folder / "loci.bed", "--reference", folder / "ref.fa", folder / "reads.bam"]
        rows: dict[tuple[str, str], list[Row]] = {}
        for row in rows_of(program, *map(str, files)):
            rows.setdefault((row["chrom"], row["read"]), []).append(row)
    return [
        (read, rows.get((f"s{number}", f"{number}.{index}"), []))
        for number, group in enumerate(groups)
        for index, read in enumerate(group)
    ]


def is_right(read: Read, rows: list[Row]) -> bool:
    """One whole row, whose copies and length are both within 2% or one copy."""
    if [row["span"] for row in rows] != ["whole"]:
        return False
    found = [copies_in(rows[0])[read.motif], int(rows[0]["length"]) / len(read.motif)]
    return all(abs(each - read.copies) <= max(1, 0.02 * read.copies) for each in found)


def names_other(read: Read, rows: list[Row]) -> bool:
    """In any rotation, with its copies within 10%."""
    return len(rows) == 1 and any(
        len(motif) == len(read.other)
        and motif in 2 * read.other
        and abs(copies - read.other_copies) <= 0.1 * read.other_copies
        for motif, copies in copies_in(rows[0]).items()
    )


def plain_reads(generator: random.Random, period: int, count: int) -> list[Read]:
    motif = repeats.random_unit(generator, period)
    return [Read(motif, copies) for copies in COPIES for _ in range(count)]


def reads_with_other(generator: random.Random, period: int, count: int) -> list[Read]:
    motif = other = repeats.random_unit(generator, period)
    while other in 2 * motif:
        other = repeats.close_unit(generator, motif)
    return [
        Read(motif, generator.choice([0, 10, 50]), other, generator.choice([50, 200, 600]))
        for _ in range(count)
    ]


def cut_reads(generator: random.Random, period: int, count: int) -> list[Read]:
    motif = repeats.random_unit(generator, period)
    return [Read(motif, generator.choice(COPIES[2:]), is_cut=True) for _ in range(count)]


def share(truths: list[bool]) -> str:
    return f"{sum(truths) / len(truths):.1%}"


def print_simulated(program: str, loci: int, seed: int, *options: str) -> None:
    generator = random.Random(seed)
    print(f"| motif | {' | '.join(map(str, COPIES))} |\n|---|" + "--:|" * len(COPIES))
    for period in PERIODS:
        groups = [plain_reads(generator, period, 10) for _ in range(loci)]
        results = measured(program, generator, groups, *options)
        cells = [share([is_right(*r) for r in results if r[0].copies == n]) for n in COPIES]
        print(f"| {period} letters | {' | '.join(cells)} |", flush=True)
    groups = [reads_with_other(generator, p, 10) for p in PERIODS[1:-1] for _ in range(loci)]
    results = measured(program, generator, groups, *options)
    print(f"\nAnother motif is named in {share([names_other(*r) for r in results])}.")
    groups = [cut_reads(generator, period, 20) for period in PERIODS for _ in range(loci)]
    spans = [
        [row["span"] for row in rows] for _, rows in measured(program, generator, groups, *options)
    ]
    print(
        f"Of {len(spans)} reads that end in the repeat or an adapter, {spans.count(['whole'])} are "
        f"whole, and {share([len(each) == 1 for each in spans])} have one row."
    )


def indels_of(position: int, cigar: str) -> Iterator[tuple[int, int, int]]:
    """Each one's start and end on the reference, and the letters that it adds."""
    for text, operation in re.findall(r"(\d+)(\D)", cigar):
        length = int(text)
        if operation in "ID":
            deleted = length * (operation == "D")
            yield position, position + deleted, length - 2 * deleted
        position += length * (operation in "MD=XN")


def print_real(program: str, path: Path, catalogue: Path) -> None:
    """The CIGAR leaves no doubt if it has no indel in the 30 bases on each side of the locus."""
    rows = {(r["start"], r["read"]): r for r in rows_of(program, "-R", catalogue, path)}
    loci = [line.split() for line in catalogue.read_text().splitlines()]
    are_whole, are_close = [], []
    view: list[str | Path] = ["samtools", "view", "-q", "1", "-F", "0x704", path]
    for line in subprocess.check_output(view, text=True).splitlines():
        name, _, sequence, position, _, cigar = line.split("\t")[:6]
        first = int(position) - 1
        last = first + sum(map(int, re.findall(r"(\d+)[MD=XN]", cigar)))
        indels = list(indels_of(first, cigar))
        for locus in loci:
            start, end = int(locus[1]), int(locus[2])
            if locus[0] != sequence or first > start - 100 or last < end + 100:
                continue
            row = rows.get((locus[1], name), {})
            are_whole.append(row.get("span") == "whole")
            near = [each for each in indels if each[1] > start - 30 and each[0] < end + 30]
            if are_whole[-1] and all(start <= each[0] and each[1] <= end for each in near):
                error = int(row["change"]) - sum(each[2] for each in near)
                are_close.append(abs(error) <= len(locus[3].split(",")[0]))
    print(
        f"\nOf {len(are_whole):,} spanning reads, {share(are_whole)} are whole. Of "
        f"{len(are_close):,} with a clear CIGAR, {share(are_close)} are within one copy of it."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--loci", type=int, default=20, help="for each period")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--minimap2", default="", help="more options for it")
    parser.add_argument("--real", type=Path, nargs=2, metavar=("BAM", "CATALOGUE"))
    arguments = parser.parse_args()
    print_simulated(arguments.program, arguments.loci, arguments.seed, *arguments.minimap2.split())
    if arguments.real:
        print_real(arguments.program, *arguments.real)


if __name__ == "__main__":
    main()
