#!/usr/bin/env python3
"""Measures what the score separates, and prints the figures of docs/score.md and docs/runs.md."""

from __future__ import annotations

import argparse
import subprocess
from collections import Counter
from pathlib import Path

import genomes
from genomes import cached

THRESHOLDS = [15, 20, 25, 30, 40]
Interval = tuple[int, int]


def search(program: str, *arguments: str | Path) -> list[list[str]]:
    text = subprocess.check_output([program, *arguments], text=True)
    return [line.split("\t") for line in text.splitlines()]


def print_thresholds(program: str) -> None:
    files = [genomes.chr20(), genomes.chr20_shuffled(10**9), genomes.chr20_shuffled(1000)]
    print("| `-s` | chr20 | shuffled whole | shuffled within 1 kb |\n|--:|--:|--:|--:|")
    for bits in THRESHOLDS:
        counts = (len(search(program, "scan", "-s", str(bits), path)) for path in files)
        print(f"| {bits} | " + " | ".join(f"{count:,}" for count in counts) + " |")


def print_backgrounds(program: str) -> None:
    print("\n| lines of `scan` | `fitted` | its control | `own` | its control |")
    print("|---|--:|--:|--:|--:|")
    for name, path in (("chr20", genomes.chr20()), ("*P. falciparum*", genomes.plasmodium())):
        counts = (
            len(search(program, "scan", "--background", background, *control, path))
            for background in ("fitted", "own")
            for control in ([], ["--shuffle=1k", "--keep-pairs"])
        )
        print(f"| {name} | " + " | ".join(f"{count:,}" for count in counts) + " |")


def print_kinds(program: str) -> None:
    kinds = ["exact", "tandem", "composition", "shuffled"]
    print(f"\n| runs of `scan`, and of its control | {' | '.join(kinds)} |\n|---|--:|--:|--:|--:|")
    for name, path, alphabet in (
        ("human chr20", genomes.chr20(), "dna"),
        ("*P. falciparum*", genomes.plasmodium(), "dna"),
        ("*E. coli*", genomes.e_coli(), "dna"),
        ("20,000 proteins", genomes.proteins(), "protein"),
    ):
        scan = ["scan", "--add=kind", "--alphabet", alphabet, str(path)]
        real, chance = (
            Counter(row[17] for row in search(program, *scan, *control))
            for control in ([], ["--shuffle=1k", "--keep-pairs"])
        )
        print(f"| {name} | " + " | ".join(f"{real[k]:,} ({chance[k]:,})" for k in kinds) + " |")


def print_one_vector(program: str) -> None:
    print("\n| `find -v A2C2G2T2` in *E. coli*, `-s` | runs | control |\n|--:|--:|--:|")
    for bits in (0, 9, 14, 23):
        find = ["find", "-v", "A2C2G2T2", "-s", str(bits), str(genomes.e_coli())]
        real, chance = (
            len(search(program, *find, *control))
            for control in ([], ["--shuffle=1k", "--keep-pairs"])
        )
        print(f"| {bits} | {real:,} | {chance:,} |")


def cover(intervals: list[Interval], length: int) -> bytearray:
    covered = bytearray(length)
    for start, end in intervals:
        covered[start:end] = b"\1" * (end - start)
    return covered


def overlap_cells(intervals: list[Interval], own: bytearray, other: bytearray) -> str:
    touched = sum(1 in other[start:end] for start, end in intervals)
    shared = bin(int.from_bytes(own, "big") & int.from_bytes(other, "big")).count("1")
    return (
        f"{len(intervals):,} | {touched / len(intervals):.0%} | "
        f"{own.count(1):,} | {shared / own.count(1):.0%}"
    )


def print_overlap(program: str) -> None:
    chr20 = genomes.chr20()
    table = cached("chr20.trf", lambda: subprocess.check_output(genomes.trf_command(chr20)))
    fields = (line.split() for line in table.read_text().splitlines()[1:])
    theirs = [(int(row[0]) - 1, int(row[1])) for row in fields]
    runs = search(program, "scan", chr20)
    ours = [(int(row[1]), int(row[2])) for row in runs]
    in_ours, in_theirs = (cover(each, chr20.stat().st_size) for each in (ours, theirs))
    print("\n| | lines | that touch the other's | bases | that the other covers |")
    print("|---|--:|--:|--:|--:|")
    print(f"| `scan` | {overlap_cells(ours, in_ours, in_theirs)} |")
    print(f"| TRF | {overlap_cells(theirs, in_theirs, in_ours)} |")

    alone = [row for row, (start, end) in zip(runs, ours) if 1 not in in_theirs[start:end]]
    alone.sort(key=lambda row: -float(row[16]))
    print("\nThe best runs that TRF does not touch:")
    for row in alone[:8]:
        print(f"{row[0]}:{int(row[1]) + 1}-{row[2]} {row[3]} {row[15]} copies {row[16]} bits")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    arguments = parser.parse_args()
    print_thresholds(arguments.program)
    print_backgrounds(arguments.program)
    print_kinds(arguments.program)
    print_one_vector(arguments.program)
    print_overlap(arguments.program)


if __name__ == "__main__":
    main()
