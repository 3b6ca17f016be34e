"""Results with the fields that `add` asks for."""

from __future__ import annotations

import collections
import functools
import itertools
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeVar, cast

from abelrun._tables import Results

Result = TypeVar("Result", bound=tuple[Any, ...])

# The C module gives these after each result.
DETAILS = (
    *("blocks", "distinct", "pure", "substitutions", "insertions", "deletions", "higher_order"),
    *("structure", "alignment", "given_motif", "kind"),
)
OF_ALL = ("sequence", "blocks", "distinct")
OF_RUNS = (*OF_ALL, "kind")
OF_REVERSALS = (*OF_ALL, "substitutions", "insertions", "deletions", "alignment")
OF_LOCI = ("sequence", *DETAILS[:-1])


class Step(NamedTuple):
    """Letters or columns that one operation takes, and the error level that they are scored at."""

    length: int
    operation: str
    level: int


class Alignment(NamedTuple):
    """A locus against its motif. `letters` has those of every step that is no match, in order."""

    first_column: int
    steps: tuple[Step, ...]
    letters: str

    @property
    def cigar(self) -> str:
        """The steps as text, such as "27=1X14=2I9="."""
        rows = itertools.groupby(self.steps, lambda step: step.operation)
        return "".join(f"{sum(step.length for step in row)}{name}" for name, row in rows)


def with_inherited_fields(declared: type[Result]) -> type[Result]:
    """Makes a named tuple of its base's fields and then its own, which a subclass would not be."""
    (base,) = declared.__bases__
    names = (*cast(Any, base)._fields, *declared.__annotations__)
    made = collections.namedtuple(declared.__name__, names, module=declared.__module__)  # type: ignore[misc]
    made.__doc__ = declared.__doc__
    return cast("type[Result]", made)


@functools.cache
def _widened(base: Any, names: tuple[str, ...]) -> Any:
    def reduce(self: tuple[Any, ...]) -> tuple[Any, ...]:
        return _make, (base, names, tuple(self))

    wider = collections.namedtuple(base.__name__, base._fields + names)  # type: ignore[misc]
    return type(base.__name__, (wider, base), {"__slots__": (), "__reduce__": reduce})


def _make(base: Any, names: tuple[str, ...], values: Iterable[Any]) -> Any:
    return _widened(base, names)._make(values)


def results(
    base: type[Result], found: list[tuple[Any, ...]], names: tuple[str, ...], text: str | bytes
) -> Results[Result]:
    made: Results[Result] = Results(columns=cast(Any, base)._fields + names)
    if not names:
        made.extend(base(*each) for each in found)
        return made
    for own, *details in found:
        letters = text[own[0] : own[1]].upper()
        known = dict(zip(DETAILS, details))
        known["sequence"] = letters if isinstance(letters, str) else letters.decode()
        known["higher_order"] = known["higher_order"] or None
        known["pure"] = None if "shuffled" in own else known["pure"]
        if "alignment" in names:
            column, steps, others = known["alignment"]
            known["alignment"] = Alignment(column, tuple(map(Step._make, steps)), others)
        made.append(_make(base, names, (*own, *(known[name] for name in names))))
    return made
