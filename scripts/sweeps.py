"""Made-up repeats whose right lines are known, for the measurements and the tests.

Each function draws one case. `share_right` searches many, between random flanks.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lines import Line, Track, covered, is_rotation, loci, overlap
from repeats import LETTERS, close_unit, mutated, random_dna, random_unit, shuffles


class Case(NamedTuple):
    word: str
    is_right: Callable[[list[Line], Line], bool]  # given the lines that touch it, and its place


def wrong_cases(
    program: str, generator: random.Random, cases: Sequence[Case], *options: str
) -> list[Case]:
    records, places = [], []
    for number, case in enumerate(cases):
        left, right = (random_dna(generator, generator.randint(300, 600)) for _ in range(2))
        records.append(f">{number}\n{left}{case.word}{right}\n")
        places.append(Line(str(number), len(left), len(left) + len(case.word), 0))
    track = Track(loci(program, "".join(records).encode(), *options))
    return [case for case, at in zip(cases, places) if not case.is_right(track.touching(at), at)]


def share_right(
    program: str,
    generator: random.Random,
    count: int,
    draw: Callable[[random.Random], Case],
    *options: str,
) -> float:
    cases = [draw(generator) for _ in range(count)]
    return 1 - len(wrong_cases(program, generator, cases, *options)) / count


def in_a_row(*parts: tuple[str, int]) -> Case:
    """Each part is a line of its motif, with its copies within 2."""

    def is_right(lines: list[Line], _: Line) -> bool:
        return len(lines) == len(parts) and all(
            is_rotation(line.motif, unit) and abs(line.copies - copies) <= 2
            for line, (unit, copies) in zip(lines, parts)
        )

    return Case("".join(unit * copies for unit, copies in parts), is_right)


def one_line(word: str, period: int) -> Case:
    """One line of the period covers 90% of it."""
    return Case(
        word,
        lambda lines, at: any(
            x.period == period and overlap(x, at) >= 0.9 * at.length for x in lines
        ),
    )


def sandwich(generator: random.Random) -> Case:
    """A-B-A, with motifs of 3 to 6 letters that are one edit apart."""
    outer = random_unit(generator, generator.randint(3, 6))
    units = outer, close_unit(generator, outer), outer
    return in_a_row(*((unit, generator.randint(12, 80)) for unit in units))


def neighbours(generator: random.Random) -> Case:
    """Two repeats of 1 to 6 letters, each of at least 5 copies and 16 bases."""
    while True:
        one, other = (random_unit(generator, generator.randint(1, 6)) for _ in range(2))
        if not is_rotation(one, other):
            least = {unit: max(5, -(-16 // len(unit))) for unit in (one, other)}
            return in_a_row(*((unit, generator.randint(n, 30)) for unit, n in least.items()))


def mixture(generator: random.Random) -> Case:
    """Two motifs that are one edit apart, in random order."""
    unit = random_unit(generator, generator.randint(3, 6))
    units = unit, close_unit(generator, unit)
    return Case(
        "".join(generator.choices(units, k=generator.randint(30, 200))),
        lambda lines, at: covered((x for x in lines if x.kind == "tandem"), at) >= 0.9 * at.length,
    )


def diverged(generator: random.Random, rate: float) -> Case:
    """Half of the periods are spread evenly, and half evenly on a log scale."""
    period = generator.choice([generator.randint(2, 400), round(2 * 200 ** generator.random())])
    copies = max(generator.randint(8, 40), -(-200 // period))
    return one_line(mutated(generator, random_unit(generator, period) * copies, rate), period)


def planted(word: str, kind: str, unit: str, tolerance: int) -> Case:
    """Flanks can match by chance, and the last letters can mutate, so an end may be a bit off."""

    def is_right(lines: list[Line], at: Line) -> bool:
        return [(x.kind, x.period) for x in lines] == [(kind, len(unit))] and (
            max(abs(lines[0].start - at.start), abs(lines[0].end - at.end)) <= tolerance
            and (kind == "shuffled" or len(unit) > 68 or is_rotation(lines[0].motif, unit))
        )

    return Case(word, is_right)


def planted_tandem(generator: random.Random) -> Case:
    unit = random_unit(generator, round(2 * 200 ** generator.random()))
    word = mutated(generator, unit * generator.randint(8, 40), generator.uniform(0, 0.05))
    return planted(word, "tandem", unit, 10)


def planted_shuffled(generator: random.Random) -> Case:
    unit = random_unit(generator, generator.randint(5, 16))
    word = shuffles(generator, unit, generator.randint(30, 80))
    word = mutated(generator, word, generator.uniform(0, 0.01))
    return planted(word, "shuffled", unit, 2 * len(unit))


def long_anagrams(generator: random.Random, spacing: int = 0) -> Case:
    """Twelve blocks of 25 to 100 letters, with an error in one of every `spacing`."""
    unit = random_unit(generator, generator.randint(25, 100))
    blocks = [shuffles(generator, unit, 1) for _ in range(12)]
    for i in range(generator.randrange(spacing), 12, spacing) if spacing else ():
        place = generator.randrange(len(unit))
        letter = generator.choice(LETTERS.replace(blocks[i][place], ""))
        changed = generator.choice([*8 * [letter], "", letter + blocks[i][place]])
        blocks[i] = blocks[i][:place] + changed + blocks[i][place + 1 :]

    def is_right(found: list[Line], _: Line) -> bool:
        return [line.period for line in found if line.kind == "shuffled"] == [len(unit)]

    return Case("".join(blocks), is_right)


def shuffled_between_copies(generator: random.Random) -> Case:
    """Anagrams of a unit, between two long tandem arrays of it."""
    unit = random_unit(generator, generator.randint(5, 16))
    left, right = (mutated(generator, unit * (3000 // len(unit)), 0.02) for _ in range(2))
    word = left + shuffles(generator, unit, generator.randint(100, 200)) + right
    return Case(word, lambda lines, _: any(x.kind == "shuffled" for x in lines))


def telomere(generator: random.Random) -> Case:
    """2 kb with 15% errors, on either strand."""
    return one_line(mutated(generator, generator.choice(["TTAGGG", "CCCTAA"]) * 334, 0.15), 6)


def read_of(generator: random.Random, motif: str, copies: int) -> Case:
    """With 3% errors, half of them indels. Its copies must be within 2%, or one."""

    def is_right(lines: list[Line], _: Line) -> bool:
        return len(lines) == 1 and abs(lines[0].copies - copies) <= max(1, 0.02 * copies)

    return Case(mutated(generator, motif * copies, 0.03, 0.5), is_right)


def alanines(generator: random.Random) -> Case:
    return one_line("".join("GC" + generator.choice(LETTERS) for _ in range(20)), 3)


def relative_of(generator: random.Random, motif: str) -> Case:
    """An array with 10% errors, of a unit in which 10% of the motif's letters are changed."""
    unit = mutated(generator, motif, 0.1, 0)
    return one_line(mutated(generator, unit * generator.randint(8, 40), 0.1), len(unit))


def weak_tract(generator: random.Random, length: int) -> Case:
    """Random letters, 90% of them A or T, which should get no line."""
    return Case(random_dna(generator, length, 0.9), lambda lines, _: not lines)


def long_unit(generator: random.Random) -> Case:
    """3 to 6 copies of 2 to 8 kb, with 8% errors. The period must be within 0.3%."""
    period, copies = generator.randint(2000, 8000), generator.randint(3, 6)
    return Case(
        mutated(generator, random_unit(generator, period) * copies, 0.08),
        lambda lines, _: any(
            x.copies == copies and abs(x.period - period) <= 0.003 * period for x in lines
        ),
    )
