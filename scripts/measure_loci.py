#!/usr/bin/env python3
"""Measures how well `abelrun loci` finds repeats, and prints the tables of docs/loci.md."""

from __future__ import annotations

import argparse
import random
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import genomes
import repeats
from genomes import FOLDER, cached

PLANTED = 1000  # of each kind


class Line(NamedTuple):
    record: str
    start: int
    end: int
    period: int
    motif: str = ""
    kind: str = ""
    score: float = 0


def loci(program: str, path: Path, *options: str) -> list[Line]:
    text = subprocess.check_output([program, "loci", "-q", *options, path], text=True)
    rows = (line.split("\t") for line in text.splitlines())
    return [Line(r[0], int(r[1]), int(r[2]), int(r[14]), r[18], r[17], float(r[16])) for r in rows]


def rows_of(name: str, command: list[str]) -> list[list[str]]:
    text = cached(name, lambda: subprocess.check_output(command)).read_text()
    return [line.split() for line in text.splitlines()]


def tantan(path: Path) -> list[Line]:
    rows = rows_of(f"{path.stem}.tantan", ["tantan", "-f4", str(path)])
    return [Line(r[0], int(r[1]), int(r[2]), int(r[3])) for r in rows]


def pytrf(path: Path) -> list[Line]:
    rows = rows_of(f"{path.stem}.pytrf", [genomes.pytrf(), "findatr", str(path)])
    return [Line(r[0], int(r[1]) - 1, int(r[2]), int(r[4])) for r in rows]


def trf_loci(path: Path) -> list[Line]:
    """Overlapping lines are merged, and take the period of the one that scores best."""
    rows = rows_of(f"{path.stem}.trf", genomes.trf_command(path))[1:]
    merged: list[Line] = []
    for line in sorted(
        Line("", int(r[0]) - 1, int(r[1]), int(r[2]), score=int(r[7])) for r in rows
    ):
        if merged and line.start < merged[-1].end:
            last = merged.pop()
            best = max(last, line, key=lambda each: (each.score, -each.period))
            line = best._replace(start=last.start, end=max(last.end, line.end))
        merged.append(line)
    return merged


def overlap(one: Line, other: Line) -> int:
    return max(0, min(one.end, other.end) - max(one.start, other.start))


def agreement(lines: list[Line], truths: list[Line]) -> str:
    """The period of a true locus is compared with that of the line that covers most of it."""
    by_kilobase = defaultdict(list)
    for line in lines:
        for kilobase in range(line.start // 1000, line.end // 1000 + 1):
            by_kilobase[kilobase].append(line)
    touched = covered = 0
    same_period = []
    for truth in truths:
        kilobases = range(truth.start // 1000, truth.end // 1000 + 1)
        near = sorted({line for k in kilobases for line in by_kilobase[k] if overlap(line, truth)})
        touched += bool(near)
        reached = truth.start
        for line in near:
            covered += overlap(line, truth._replace(start=reached))
            reached = max(reached, line.end)
        if truth.end - truth.start >= 5 * truth.period:
            most = max(near, key=lambda line: overlap(line, truth), default=None)
            same_period.append(most is not None and most.period == truth.period)
    bases = sum(truth.end - truth.start for truth in truths)
    shares = touched / len(truths), covered / bases, sum(same_period) / len(same_period)
    return " | ".join(f"{share:.1%}" for share in shares)


def print_sensitivity(program: str) -> None:
    chr20, shuffled = genomes.chr20(), genomes.chr20_shuffled(1000)
    truths = trf_loci(chr20)
    print(f"TRF has {len(truths):,} merged loci.\n")
    print("| | lines | chance | TRF's loci touched | TRF's bases covered | same period |")
    print("|---|--:|--:|--:|--:|--:|")
    found = {
        "`loci`": (loci(program, chr20), loci(program, shuffled)),
        "`loci -s 15`": (loci(program, chr20, "-s15"), loci(program, shuffled, "-s15")),
        "`tantan -f4`": (tantan(chr20), tantan(shuffled)),
        "`pytrf findatr`": (pytrf(chr20), pytrf(shuffled)),
    }
    for name, (lines, chance) in found.items():
        share = len(chance) / len(lines)
        print(f"| {name} | {len(lines):,} | {share:.1%} | {agreement(lines, truths)} |")


def print_chance(program: str) -> None:
    print("| genome | lines | shuffled loci among them | lines with `--shuffle 1000` |")
    print("|---|--:|--:|--:|")
    paths = {"chr20": genomes.chr20(), "*P. falciparum*, 81% AT": genomes.plasmodium()}
    for name, path in paths.items():
        lines, chance = loci(program, path), len(loci(program, path, "--shuffle", "1000"))
        shuffled = sum(line.kind == "shuffled" for line in lines)
        print(f"| {name} | {len(lines):,} | {shuffled:,} | {chance} ({chance / len(lines):.1%}) |")


def is_rotation(motif: str, listed: str) -> bool:
    """N in the listed one stands for any letter."""
    return len(motif) == len(listed) and bool(re.search(listed.replace("N", "."), 2 * motif))


def is_right(array: repeats.Planted, lines: list[Line]) -> bool:
    """Flanks can match by chance, and the last letters can mutate, so an end has some leeway."""
    period = len(array.unit)
    near = [line for line in lines if line.start < array.end and array.start < line.end]
    if len(near) != 1 or (near[0].kind, near[0].period) != (array.kind, period):
        return False
    leeway = 10 if array.kind == "tandem" else 2 * period
    has_motif = array.kind != "tandem" or period > 68 or is_rotation(near[0].motif, array.unit)
    return (
        has_motif and max(abs(near[0].start - array.start), abs(near[0].end - array.end)) <= leeway
    )


def print_planted(program: str, seed: int) -> None:
    generator = random.Random(seed)

    def tandem() -> repeats.Planted:
        period = round(2 * 200 ** generator.random())
        copies = generator.randint(8, 40)
        return repeats.planted(generator, "tandem", period, copies, generator.uniform(0, 0.05))

    def shuffled() -> repeats.Planted:
        period, copies = generator.randint(5, 16), generator.randint(30, 80)
        return repeats.planted(generator, "shuffled", period, copies, generator.uniform(0, 0.01))

    print("| planted | one right line |\n|---|--:|")
    for make in (tandem, shuffled):
        arrays = [make() for _ in range(PLANTED)]
        path = FOLDER / f"planted-{make.__name__}.fa"
        path.write_text("".join(f">{i}\n{array.word}\n" for i, array in enumerate(arrays)))
        lines = by_record(loci(program, path))
        right = sum(is_right(array, lines[str(i)]) for i, array in enumerate(arrays))
        print(f"| {make.__name__} | {right / PLANTED:.1%} |")


def by_record(lines: list[Line]) -> dict[str, list[Line]]:
    grouped = defaultdict(list)
    for line in lines:
        grouped[line.record].append(line)
    return grouped


def print_longest(title: str, lines: list[Line]) -> None:
    print(f"{title}, in {len(lines)} lines; the longest:")
    for line in sorted(sorted(lines, key=lambda each: each.start - each.end)[:5]):
        print(f"  {line.start:,}-{line.end:,}: period {line.period}, {line.motif[:20]}")


def print_disease_loci(program: str, fasta: Path) -> None:
    lines = by_record(loci(program, fasta))
    rows = [row.split("\t") for row in fasta.with_suffix(".bed").read_text().splitlines()]
    touched = listed = 0
    for name, start, end, motifs in rows:
        near = [line for line in lines[name] if overlap(line, Line(name, int(start), int(end), 0))]
        touched += bool(near)
        listed += any(is_rotation(line.motif, m) for line in near for m in motifs.split(","))
    print(f"Of {len(rows)} disease loci, {touched} are touched, {listed} with a listed motif.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--seed", type=int, default=1, help="of the planted arrays")
    parser.add_argument("--satellites", type=Path, help="a FASTA file with satellites")
    parser.add_argument(
        "--disease-loci",
        type=Path,
        help="a FASTA file, beside a .bed with each repeat and its motifs, joined by commas",
    )
    arguments = parser.parse_args()
    program = arguments.program
    print_sensitivity(program)
    print()
    print_chance(program)
    print()
    print_planted(program, arguments.seed)
    print()
    alpha = "20:26,260,001-26,319,000"
    print_longest(f"Alpha satellite, {alpha}", loci(program, genomes.chr20(), "-r", alpha))
    if arguments.satellites:
        lines = loci(program, arguments.satellites)
        print_longest("Satellites", lines)
        print_longest("Their first kilobase", [line for line in lines if line.start < 1000])
    if arguments.disease_loci:
        print_disease_loci(program, arguments.disease_loci)


if __name__ == "__main__":
    main()
