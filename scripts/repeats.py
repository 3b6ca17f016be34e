"""Made repeats, for the measurements and the benchmark."""

from __future__ import annotations

import random

LETTERS = "ACGT"


def random_dna(generator: random.Random, length: int, weak_share: float = 0.5) -> str:
    weak, strong = weak_share / 2, (1 - weak_share) / 2
    return "".join(generator.choices(LETTERS, [weak, strong, strong, weak], k=length))


def is_primitive(unit: str) -> bool:
    return (unit + unit).find(unit, 1) == len(unit)


def reverse_complement(word: str) -> str:
    return word.translate(str.maketrans("ACGTacgt", "TGCAtgca"))[::-1]


def random_unit(generator: random.Random, period: int, weak_share: float = 0.5) -> str:
    """One that is not itself a repeat."""
    while True:
        unit = random_dna(generator, period, weak_share)
        if is_primitive(unit):
            return unit


def close_unit(generator: random.Random, unit: str) -> str:
    """Another, that is one substitution, insertion or deletion away."""
    while True:
        place, letter = generator.randrange(len(unit)), generator.choice(LETTERS)
        changed = generator.choice([letter, letter, letter + unit[place], ""])
        other = unit[:place] + changed + unit[place + 1 :]
        if other != unit and is_primitive(other):
            return other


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
