"""Checks the keywords, and puts them in the form that the C module takes."""

from __future__ import annotations

import itertools
import operator
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol, SupportsBytes, Union, cast

from abelrun import _native


class Record(Protocol):
    """Such as Biopython's SeqRecord."""

    @property
    def seq(self) -> object: ...


Letters = Union[str, bytes, SupportsBytes, Record]
Periods = Union[int, str, Iterable[int]]
Words = Union[Letters, Iterable[Letters], None]
Vector = Union[str, Mapping[str, int]]
Vectors = Union[Vector, Iterable[Vector], None]
Copies = Union[int, str, Mapping[int, int]]
Rules = tuple[tuple[int, int, int], ...]

ENGINES = list(itertools.takewhile(bool, map(_native.engine_name, itertools.count())))
FILE_NAME = re.compile(r".{,1000}\.(f[an]?a|fas|fasta|fq|fastq|sam|bam|cram|txt|b?gz|zst|xz|bz2)")


def choice(name: str, value: str, choices: Sequence[str | None]) -> int:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(str, choices))}, not {value!r}")
    return choices.index(value)


def background(name: str) -> int:
    return choice("background", name, ["fitted", "own"])


def percentage(min_identity: float) -> float:
    if not 0 <= min_identity <= 100:
        raise ValueError(f"min_identity must be a percentage, not {min_identity!r}")
    return min_identity


def _plain(given: object) -> object:
    """A Seq, or the one in a record, as bytes. Anything else stays as it is."""
    given = getattr(given, "seq", given)
    return bytes(given) if isinstance(given, SupportsBytes) else given


def letters_of(sequence: Letters) -> str | bytes:
    if isinstance(sequence, os.PathLike) or (
        isinstance(sequence, str) and FILE_NAME.fullmatch(sequence)
    ):
        raise ValueError(
            f"{sequence!r} is a file's name; give the letters, such as a record of Bio.SeqIO.parse"
        )
    return cast("str | bytes", _plain(sequence))


def words(given: Words) -> tuple[str, ...]:
    plain = _plain(given)
    is_one = isinstance(plain, (str, bytes)) or not isinstance(plain, Iterable)
    each = (
        () if given is None else [plain] if is_one else map(_plain, cast(Iterable[object], plain))
    )
    return tuple(
        word.decode("latin-1") if isinstance(word, bytes) else cast(str, word) for word in each
    )


def vectors(given: Vectors) -> tuple[str, ...]:
    each = [given] if isinstance(given, (str, Mapping)) else () if given is None else given
    return tuple(
        v if isinstance(v, str) else "".join(f"{k}{n}" for k, n in v.items()) for v in each
    )


def period_ranges(given: Periods) -> tuple[tuple[int, int], ...]:
    if isinstance(given, str):
        matches = [
            re.fullmatch(r"([1-9]\d*)(?:-(\d+))?", part.strip()) for part in given.split(",")
        ]
        ranges = [
            (int(match[1]), int(match[2] or match[1])) if match else (0, 0) for match in matches
        ]
    elif isinstance(given, range) and given.step == 1:
        ranges = [(given.start, given.stop - 1)]
    else:
        ranges = [
            (operator.index(p),) * 2 for p in (given if isinstance(given, Iterable) else [given])
        ]
    if not ranges or not all(
        1 <= first <= last <= _native.ABELRUN_MAX_PERIOD for first, last in ranges
    ):
        raise ValueError(
            f"periods must be from 1 to {_native.ABELRUN_MAX_PERIOD:,}, such as 6, '2-6,171' or "
            f"range(1, 101), not {given!r}"
        )
    return tuple(ranges)


def reading(
    alphabet: str, letters: str | None, engine: str, skip_masked: bool
) -> tuple[str | None, int, bool]:
    if letters is not None and (alphabet != "dna" or not re.fullmatch("[A-Za-z]+", letters)):
        raise ValueError("letters must be from A to Z, and come without an alphabet")
    if choice("alphabet", alphabet, ["dna", "protein"]):
        letters = _native.ABELRUN_PROTEIN
    return letters, choice("engine", engine, ENGINES), skip_masked


def _copies_rules(given: str | Mapping[int, int]) -> Rules:
    parts = given.split(",") if isinstance(given, str) else (f"{p}:{n}" for p, n in given.items())
    rules = []
    for part in parts:
        match = re.fullmatch(r"([1-9]\d*)(-(\d*))?:(\d{1,18})", part.strip())
        if not match or int(match[4]) < 2:
            raise ValueError(
                "min_copies must be a number, or periods each with 2 or more copies, such as "
                f"'1:10,2:6,3-:5' or {{1: 10, 2: 6}}, not {given!r}"
            )
        last = (match[3] or _native.ABELRUN_MAX_PERIOD) if match[2] else match[1]
        rules.append((*period_ranges(f"{match[1]}-{last}")[0], int(match[4])))
    return tuple(rules)


def filters(min_score: float, min_copies: Copies, min_length: int) -> tuple[float, int, Rules, int]:
    rules: Rules = ()
    if isinstance(min_copies, (str, Mapping)):
        rules, min_copies = _copies_rules(min_copies), 2
    least = {
        "min_score": (min_score, 0),
        "min_copies": (min_copies, 2),
        "min_length": (min_length, 0),
    }
    for name, (value, bound) in least.items():
        if not bound <= value < 2**63:
            raise ValueError(f"{name} must be from {bound} up, not {value!r}")
    return min_score, operator.index(min_copies), rules, operator.index(min_length)
