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
Names = Union[str, Iterable[str]]

ENGINES = list(itertools.takewhile(bool, map(_native.engine_name, itertools.count())))
KINDS = [None, *itertools.takewhile(bool, map(_native.kind_name, itertools.count(1)))]
RUN_KINDS = ("exact", "tandem", "composition", "shuffled")
FILE_NAME = re.compile(r".{,1000}\.(f[an]?a|fas|fasta|fq|fastq|sam|bam|cram|txt|b?gz|zst|xz|bz2)")


def choice(name: str, value: str, choices: Sequence[str | None]) -> int:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(str, choices))}, not {value!r}")
    return choices.index(value)


def some_of(name: str, given: Names, choices: Sequence[str]) -> tuple[str, ...]:
    """A list, or names joined by commas. One that comes twice counts once."""
    names = tuple(dict.fromkeys(given.split(",") if isinstance(given, str) else given))
    for each in names:
        if each not in choices:
            raise ValueError(f"{name} must be some of {', '.join(choices)}, not {each!r}")
    return names


def kind(given: str, choices: Sequence[str]) -> int:
    return choice("kind", given, ["both", *choices]) and KINDS.index(given)


def run_kinds(given: Names | None, added: tuple[str, ...]) -> int:
    """With a bit for each. With none, the search does not tell kinds apart."""
    if given is None and "kind" not in added:
        return 0
    names = RUN_KINDS if given is None else some_of("kind", given, RUN_KINDS)
    if not names:
        raise ValueError(f"kind must be some of {', '.join(RUN_KINDS)}, not none")
    return sum(1 << KINDS.index(name) for name in names)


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


def periods(given: Periods) -> str:
    """As -p spells them."""
    if isinstance(given, str):
        return _without_spaces(given)
    if isinstance(given, range) and given.step == 1:
        return f"{given.start}-{given.stop - 1}"
    each = given if isinstance(given, Iterable) else [given]
    return ",".join(str(operator.index(period)) for period in each)


def _without_spaces(text: str) -> str:
    return ",".join(part.strip() for part in text.split(","))


def reading(
    alphabet: str, letters: str | None, engine: str, skip_masked: bool
) -> tuple[str | None, int, bool]:
    if letters is not None and (alphabet != "dna" or not re.fullmatch("[A-Za-z]+", letters)):
        raise ValueError("letters must be from A to Z, and come without an alphabet")
    if choice("alphabet", alphabet, ["dna", "protein"]):
        letters = _native.ABELRUN_PROTEIN
    return letters, choice("engine", engine, ENGINES), skip_masked


def filters(
    min_score: float, min_copies: Copies, min_length: int
) -> tuple[float, int, str | None, int]:
    rules = None
    if isinstance(min_copies, Mapping):
        min_copies = ",".join(f"{period}:{copies}" for period, copies in min_copies.items()) or 2
    if isinstance(min_copies, str):
        rules, min_copies = _without_spaces(min_copies), 2
    least = {
        "min_score": (min_score, 0),
        "min_copies": (min_copies, 2),
        "min_length": (min_length, 0),
    }
    for name, (value, bound) in least.items():
        if not bound <= value < 2**63:
            raise ValueError(f"{name} must be from {bound} up, not {value!r}")
    return min_score, operator.index(min_copies), rules, operator.index(min_length)
