"""Made repeats, for the measurements and the benchmark."""

from __future__ import annotations

import random
from dataclasses import dataclass

LETTERS = "ACGT"


def random_dna(generator: random.Random, length: int, weak_share: float = 0.5) -> str:
    weak, strong = weak_share / 2, (1 - weak_share) / 2
    return "".join(generator.choices(LETTERS, [weak, strong, strong, weak], k=length))


def random_unit(generator: random.Random, period: int, weak_share: float = 0.5) -> str:
    """One that is not itself a repeat."""
    while True:
        unit = random_dna(generator, period, weak_share)
        if (unit + unit).find(unit, 1) == period:
            return unit


def mutated(generator: random.Random, word: str, rate: float, indel_share: float = 0.2) -> str:
    pieces, done = [], 0
    while rate and (place := done + int(generator.expovariate(rate / (1 - rate / 2)))) < len(word):
        letter = word[place]
        if generator.random() >= indel_share:
            changed = generator.choice(LETTERS.replace(letter, ""))
        else:
            changed = generator.choice(["", letter + generator.choice(LETTERS)])
        pieces += [word[done:place], changed]
        done = place + 1
    return "".join(pieces) + word[done:]


def shuffles(generator: random.Random, unit: str, copies: int) -> str:
    return "".join("".join(generator.sample(unit, len(unit))) for _ in range(copies))


@dataclass
class Planted:
    kind: str
    unit: str
    copies: int
    rate: float
    start: int
    end: int
    word: str


def planted(generator: random.Random, kind: str, period: int, copies: int, rate: float) -> Planted:
    """An array between random flanks."""
    unit = random_unit(generator, period)
    array = unit * copies if kind == "tandem" else shuffles(generator, unit, copies)
    array = mutated(generator, array, rate)
    left, right = (random_dna(generator, generator.randint(300, 600)) for _ in range(2))
    return Planted(
        kind, unit, copies, rate, len(left), len(left) + len(array), left + array + right
    )
