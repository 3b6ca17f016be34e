#!/usr/bin/env python3
"""Measures how well `abelrun reversals` works: the tables of docs/reversals.md."""

from __future__ import annotations

import argparse
import itertools
import random
import re
import subprocess
from collections import Counter, defaultdict
from collections.abc import Callable
from typing import NamedTuple

import genomes
import repeats
from genomes import cached
from lines import Line, Track, covered, loci, overlap, search

CASES = 2000  # of each sweep
LONGEST_BY_CHANCE = 40  # letters of an arm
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


class Arms(NamedTuple):
    left: str
    spacer: str
    right: str


def with_indels(generator: random.Random, word: str) -> str:
    """One to three, of 8-200 letters."""
    for _ in range(generator.randint(1, 3)):
        size = generator.randint(8, min(200, len(word) // 2))
        if generator.random() < 0.5:
            at = generator.randrange(len(word))
            word = word[:at] + repeats.random_dna(generator, size) + word[at:]
        else:
            at = generator.randrange(len(word) - size)
            word = word[:at] + word[at + size :]
    return word


def broken_arms(generator: random.Random, kind: str, length: int, spacer: int) -> Arms:
    """Each has up to 5% errors, and one has long indels."""
    arm, rate = repeats.random_dna(generator, length), generator.uniform(0, 0.05)
    both = [arm, with_indels(generator, arm)]
    generator.shuffle(both)
    left, right = (repeats.mutated(generator, each, rate) for each in both)
    return Arms(
        left, repeats.random_dna(generator, generator.randint(0, spacer)), turned(right, kind)
    )


def spread(generator: random.Random, least: int, most: int) -> int:
    """Each tenfold range is as likely."""
    return int(least * (most / least) ** generator.random())


def share_in_one_line(program: str, kind: str, cases: list[Arms], *options: str) -> float:
    """Those whose copies have one line, beside chance ones, that covers 90% of both arms."""
    generator = random.Random(0)
    flank = repeats.random_dna(generator, 300), repeats.random_dna(generator, 300)
    text = "".join(f">{i}\n{flank[0]}{''.join(case)}{flank[1]}\n" for i, case in enumerate(cases))
    command = [program, "reversals", "-q", "-Ocopies", "--kind", kind, *options]
    copies = defaultdict(list)
    for row in subprocess.check_output(command, input=text, text=True).splitlines():
        record, start, end = map(int, row.split("\t")[:3])
        if end - start > LONGEST_BY_CHANCE:
            copies[record].append(Line("", start - 300, end - 300, 0))

    def is_right(case: Arms, found: list[Line]) -> bool:
        end = sum(map(len, case))
        arms = Line("", 0, len(case.left), 0), Line("", end - len(case.right), end, 0)
        return len(found) == 2 and all(
            overlap(copy, arm) >= 0.9 * arm.length for copy, arm in zip(found, arms)
        )

    return sum(is_right(case, copies[i]) for i, case in enumerate(cases)) / len(cases)


def share_with_indels(program: str, kind: str, generator: random.Random, count: int) -> float:
    cases = [broken_arms(generator, kind, generator.randint(300, 5000), 90) for _ in range(count)]
    return share_in_one_line(program, kind, cases)


def share_of_fold_backs(program: str, kind: str, generator: random.Random, count: int) -> float:
    """By the recipe: half of the read is covered."""
    reads = [
        broken_arms(generator, kind, spread(generator, 1000, 300_000), 90) for _ in range(count)
    ]
    text = "".join(f">r\n{''.join(read)}\n" for read in reads)
    command = [program, "reversals", "-q", "--kind", kind, "-p200-1m", "--spacer=500", "-Orecords"]
    rows = [
        row.split() for row in subprocess.check_output(command, input=text, text=True).splitlines()
    ]
    return sum(2 * int(row[3]) >= int(row[1]) for row in rows[1:]) / count


def far_arms(generator: random.Random, kind: str, length: int, spacer: int) -> Arms:
    arm = repeats.random_dna(generator, length)
    left, right = (repeats.mutated(generator, each, 0.01) for each in (arm, turned(arm, kind)))
    return Arms(left, repeats.random_dna(generator, spacer), right)


def share_far_apart(program: str, kind: str, generator: random.Random, count: int) -> float:
    cases = [
        far_arms(generator, kind, spread(generator, 1000, 500_000), generator.randint(0, 999_000))
        for _ in range(count)
    ]
    return share_in_one_line(program, kind, cases, "--spacer=1m")


def print_long_arms(program: str, seed: int) -> None:
    for label, measure, count in (
        ("pairs with long indels", share_with_indels, CASES),
        ("fold-back reads", share_of_fold_backs, 200),
        ("pairs far apart", share_far_apart, 50),
    ):
        print_row(
            label, [f"{measure(program, kind, random.Random(seed), count):.1%}" for kind in KINDS]
        )


def print_shortest_arms(program: str, seed: int) -> None:
    print(
        "\n| `--spacer`, and the spacer | shortest perfect arms where 90% get a line |\n|---|--:|"
    )
    generator = random.Random(seed)
    for spacer in (100, 1000, 10_000, 100_000, 1_000_000):
        middle = repeats.random_dna(generator, spacer - 10)
        for length in itertools.count(12, 2):
            arms = [repeats.random_dna(generator, length) for _ in range(30)]
            words = [arm + middle + turned(arm, "inverted") for arm in arms]
            found = lines_of(program, words, "--kind=inverted", f"--spacer={spacer}")
            if sum(any(x.start <= 305 and x.length > spacer for x in own) for own in found) >= 27:
                break
        print_row(f"{spacer:,}", [str(length)])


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


def print_perfect_stems(program: str) -> None:
    path = genomes.e_coli()
    text = cached(
        "e_coli.palindrome", lambda: subprocess.check_output(genomes.palindrome_command(path))
    )
    arms = [
        tuple(map(int, each))
        for each in re.findall(r"(?m)^(\d+) +[a-z]+ +(\d+)$", text.read_text())
    ]
    theirs = {
        (left[0] - 1, right[0], left[1] - left[0] + 1) for left, right in zip(arms[::2], arms[1::2])
    }
    ours = {
        (x.start, x.end, x.period)
        for x in search(program, "reversals", path, "--exact", "--kind=inverted")
    }
    print(
        f"In E. coli, {len(ours & theirs):,} perfect stems are in both; "
        f"{len(ours - theirs):,} only in --exact, and {len(theirs - ours):,} only in palindrome."
    )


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
    print_long_arms(arguments.program, arguments.seed)
    print_shortest_arms(arguments.program, arguments.seed)
    print_genomes(arguments.program)
    print_stems(arguments.program)
    print_perfect_stems(arguments.program)


if __name__ == "__main__":
    main()
