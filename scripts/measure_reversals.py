#!/usr/bin/env python3
"""Measures how well `abelrun reversals` works: the tables of docs/reversals.md."""

from __future__ import annotations

import argparse
import random
import re
import subprocess
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import genomes
import repeats
from genomes import cached
from lines import Line, Track, covered, loci, search

CASES = 2000  # of each sweep
KINDS = ["inverted", "mirror"]
UNITS = ["AT", "CA", "AATT", "CG", "A"]


class Planted(NamedTuple):
    word: str
    period: int
    orientations: str
    is_clean: bool


def turned(word: str, kind: str) -> str:
    return repeats.reverse_complement(word) if kind == "inverted" else word[::-1]


def planted_pair(generator: random.Random, kind: str) -> Planted:
    """Each arm has its own errors."""
    arm = repeats.random_dna(generator, generator.randint(30, 400))
    rate = generator.choice([0, 0.02, 0.05, 0.1])
    left, right = (repeats.mutated(generator, each, rate) for each in (arm, turned(arm, kind)))
    spacer = repeats.random_dna(generator, generator.randint(0, 90))
    return Planted(left + spacer + right, len(arm), "+-", not rate)


def planted_array(generator: random.Random, kind: str) -> Planted:
    unit = repeats.random_unit(generator, generator.choice([12, 20, 30, 50, 100, 171]))
    orientations, rate = "+", generator.choice([0, 0.02, 0.05, 0.08])
    while "-" not in orientations:
        orientations = "+" + "".join(generator.choices("+-", k=7))
    word = "".join(unit if each == "+" else turned(unit, kind) for each in orientations)
    return Planted(repeats.mutated(generator, word, rate), len(unit), orientations, not rate)


def reversing_word(generator: random.Random, length: int) -> str:
    """With mutated pairs and arrays of both kinds, far enough apart for threads to take over."""
    word = ""
    while len(word) < length:
        draw = generator.choice([planted_pair, planted_array])
        word += draw(generator, generator.choice(KINDS)).word + repeats.random_dna(generator, 700)
    return word[:length]


def is_right_pair(case: Planted, found: list[Line]) -> bool:
    """Errors near an end cut its last letters off, and flanks can match by chance."""
    return (
        len(found) == 1
        and found[0].copies == 2
        and abs(found[0].period - case.period) <= max(10, case.period / 10)
    )


def is_right_array(case: Planted, found: list[Line]) -> bool:
    return [(line.period, line.copies) for line in found] == [(case.period, 8)]


def lines_of(program: str, words: list[str], *options: str) -> list[list[Line]]:
    """Those that touch each word, between random flanks."""
    generator = random.Random(0)
    flanks = [repeats.random_dna(generator, 300) for _ in range(2 * len(words))]
    text = "".join(
        f">{i}\n{flanks[2 * i]}{word}{flanks[2 * i + 1]}\n" for i, word in enumerate(words)
    )
    track = Track(search(program, "reversals", text.encode(), *options))
    return [track.touching(Line(str(i), 300, 300 + len(word), 0)) for i, word in enumerate(words)]


def sweep(
    program: str, kind: str, draw: Callable[[random.Random, str], Planted], seed: int
) -> list[tuple[Planted, list[Line]]]:
    generator = random.Random(seed)
    cases = [draw(generator, kind) for _ in range(CASES)]
    return list(zip(cases, lines_of(program, [case.word for case in cases])))


def share(truths: list[bool]) -> str:
    return f"{sum(truths) / len(truths):.1%}"


def print_row(label: str, cells: list[str]) -> None:
    print(f"| {label} | {' | '.join(cells)} |")


def print_sweeps(program: str, seed: int) -> None:
    print("| made-up | inverted | mirror |\n|---|--:|--:|")
    pairs, arrays = (
        [sweep(program, kind, draw, seed) for kind in KINDS]
        for draw in (planted_pair, planted_array)
    )
    print_row("pairs", [share([is_right_pair(*each) for each in own]) for own in pairs])
    print_row("arrays", [share([is_right_array(*each) for each in own]) for own in arrays])
    print_row(
        "orientations of clean arrays",
        [
            share([[x.added for x in found] == [c.orientations] for c, found in own if c.is_clean])
            for own in arrays
        ],
    )
    generator = random.Random(seed)
    noisy = [
        repeats.mutated(generator, unit * (generator.randint(40, 600) // len(unit)), rate)
        for unit in UNITS
        for rate in (0.02, 0.05, 0.1, 0.15)
        for _ in range(CASES // 20)
    ]
    found = [lines_of(program, noisy, "--kind", kind) for kind in KINDS]
    print_row("noisy microsatellites with no line", [share([not x for x in own]) for own in found])


def stems_of_einverted() -> list[Line]:
    """Those of chr20 that score 70, and have 85% identity and a spacer under 90."""
    command = genomes.einverted_command(genomes.chr20())
    text = cached("chr20.einverted", lambda: subprocess.check_output(command)).read_text()
    arm = r" *(\d+) \S+ (\d+) *\n"
    stems = []
    for found in re.finditer(rf"(\S+): Score (\d+): \S+ \( *(\d+)%\).*\n{arm}.*\n{arm}", text):
        score, identity, start, inner_end, end, inner_start = map(int, found.groups()[1:])
        if score >= 70 and identity >= 85 and inner_start - inner_end - 1 < 90:
            stems.append(Line(found[1], start - 1, end, inner_end - start + 1))
    return stems


def print_stems(program: str) -> None:
    tandem = Track(loci(program, genomes.chr20()))
    stems = [
        stem
        for stem in stems_of_einverted()
        if 2 * covered(tandem.touching(stem), stem) < stem.length
    ]
    ours = Track(search(program, "reversals", genomes.chr20(), "--kind", "inverted"))
    found = [2 * covered(ours.touching(stem), stem) >= stem.length for stem in stems]
    print(f"\nOf {len(stems):,} stems of einverted outside tandem loci, {share(found)} are found.")


def print_genomes(program: str) -> None:
    print("\n| lines | real | control | the same on the other strand |\n|---|--:|--:|--:|")
    for name, path in (("chr20", genomes.chr20()), ("*P. falciparum*", genomes.plasmodium())):
        records = genomes.records_of(path)
        other = "".join(f">{k}\n{repeats.reverse_complement(w)}\n" for k, w in records.items())
        mirrored = {
            (x.record, len(records[x.record]) - x.end, x.length, x.period, x.kind, x.score)
            for x in search(program, "reversals", other.encode())
        }
        real = search(program, "reversals", path)
        control = Counter(
            x.kind for x in search(program, "reversals", path, "--shuffle=1k", "--keep-pairs")
        )
        for kind in KINDS:
            same = [
                (x.record, x.start, x.length, x.period, x.kind, x.score) in mirrored
                for x in real
                if x.kind == kind
            ]
            chance = f"{control[kind]:,} ({control[kind] / len(same):.1%})"
            print_row(f"{name}, {kind}", [f"{len(same):,}", chance, share(same)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--seed", type=int, default=1, help="of the made-up cases")
    arguments = parser.parse_args()
    print_sweeps(arguments.program, arguments.seed)
    print_genomes(arguments.program)
    print_stems(arguments.program)


if __name__ == "__main__":
    main()
