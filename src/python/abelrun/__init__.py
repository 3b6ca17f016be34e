"""Abelian runs, repeat loci and reversals in a sequence: the searches of the abelrun program.

Each function takes letters, as str, bytes, or Biopython's Seq or SeqRecord. It returns named tuples
with the fields of the program's TSV, in a list whose to_pandas() makes a table. Positions are
0-based and half-open, as in sequence[run.start : run.end]. The keywords are the program's options.
What the program refuses raises ValueError, and what it warns of gives a UserWarning.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from abelrun import _added, _native, _options
from abelrun._added import Alignment, Step
from abelrun._tables import Results, read_table

__all__ = [
    "Alignment",
    "Family",
    "Locus",
    "Results",
    "Reversal",
    "Run",
    "Step",
    "decode",
    "families",
    "find",
    "loci",
    "read_table",
    "reversals",
    "scan",
    "shuffle",
]
__version__ = _native.ABELRUN_VERSION

Alphabet = Literal["dna", "protein"]
Background = Literal["fitted", "own"]


class Run(NamedTuple):
    """A head, blocks that are anagrams of each other, and a tail."""

    start: int
    end: int
    vector: str
    head: int
    tail: int
    period: int
    copies: int
    bits: float
    length: int
    canonical: str


@_added.with_inherited_fields
class Locus(Run):
    """A whole repeat with its mutations: tandem, or shuffled, and then its motifs are "."."""

    kind: str
    motif: str
    identity: float
    canonical_motif: str


@_added.with_inherited_fields
class Reversal(Locus):
    """Copies of a unit, of which those with a "-" in `orientations` are mirrored or inverted."""

    spacer: int
    orientations: str


class Family(NamedTuple):
    """Tandem loci of like motifs. `strands` has a "+" or "-" for each, against the consensus."""

    name: str
    consensus: str
    bases: int
    loci: list[Locus]
    strands: str


def find(
    sequence: _options.Letters,
    motif: _options.Words = None,
    *,
    vector: _options.Vectors = None,
    both_strands: bool = False,
    min_score: float = 0,
    min_copies: _options.Copies = 2,
    min_length: int = 0,
    anchored: bool = False,
    kind: _options.Names | None = None,
    background: Background = "fitted",
    alphabet: Alphabet = "dna",
    letters: str | None = None,
    skip_masked: bool = False,
    engine: str = "auto",
    add: _options.Names = (),
) -> Results[Run]:
    """Every exact run of the given letter counts.

    A motif stands for its counts, so "CAG" finds CGA too. A vector is "A2C1" or {"A": 2, "C": 1}.
    Either may be a list. Kinds are as for scan.
    """
    text = _options.letters_of(sequence)
    motifs, vectors = _options.words(motif), _options.vectors(vector)
    if not motifs and not vectors:
        raise ValueError("find needs a motif, such as 'CAG', or a vector, such as 'A2C1G1'")
    reading = _options.reading(alphabet, letters, engine, skip_masked)
    filters = _options.filters(min_score, min_copies, min_length)
    names = _options.some_of("add", add, _added.OF_RUNS)
    found = _native.search(
        text,
        _native.FOR_RUNS,
        reading,
        filters,
        vectors=vectors,
        motifs=motifs,
        anchored=anchored,
        both_strands=both_strands,
        background=_options.background(background),
        run_kinds=_options.run_kinds(kind, names),
        details=bool(names),
    )
    return _added.results(Run, found, names, text)


def scan(
    sequence: _options.Letters,
    periods: _options.Periods = range(1, _native.SCAN_LONGEST_PERIOD + 1),
    *,
    min_score: float = _native.SCAN_MIN_SCORE,
    min_copies: _options.Copies = 2,
    min_length: int = 0,
    all: bool = False,
    anchored: bool = False,
    kind: _options.Names | None = None,
    background: Background = "fitted",
    alphabet: Alphabet = "dna",
    letters: str | None = None,
    skip_masked: bool = False,
    engine: str = "auto",
    add: _options.Names = (),
) -> Results[Run]:
    """The exact runs of any letter counts that are unlikely to be chance.

    Periods are one number, a range or list of them, a text such as "2-6,171", or "all". add="kind"
    says what explains each run: "exact", "tandem", "composition" or "shuffled". `kind` selects by
    that, and may be a list.
    """
    text = _options.letters_of(sequence)
    if isinstance(periods, str) and periods == "all":
        if len(text) > _native.ABELRUN_MAX_ALL_PERIODS_LENGTH:
            raise ValueError("the sequence is too long for periods='all'; give a range")
        periods = range(1, len(text) // 2 + 2)
    ranges = _options.periods(periods)
    reading = _options.reading(alphabet, letters, engine, skip_masked)
    filters = _options.filters(min_score, min_copies, min_length)
    names = _options.some_of("add", add, _added.OF_RUNS)
    found = _native.search(
        text,
        _native.FOR_RUNS,
        reading,
        filters,
        periods=ranges,
        all=all,
        anchored=anchored,
        background=_options.background(background),
        run_kinds=_options.run_kinds(kind, names),
        details=bool(names),
    )
    return _added.results(Run, found, names, text)


def loci(
    sequence: _options.Letters,
    periods: _options.Periods | None = None,
    *,
    motif: _options.Words = None,
    both_strands: bool = False,
    partial: bool = False,
    kind: Literal["both", "tandem", "shuffled"] = "both",
    min_identity: float = 0,
    exact: bool = False,
    min_score: float | None = None,
    min_copies: _options.Copies | None = None,
    min_length: int = 0,
    all: bool = False,
    alphabet: Alphabet = "dna",
    letters: str | None = None,
    skip_masked: bool = False,
    engine: str = "auto",
    add: _options.Names = (),
) -> Results[Locus]:
    """Each repeat once, tandem or shuffled, mutations and all.

    Periods are as for scan, and by default go up to 500, or further for a long motif. A motif is
    searched for in any rotation, and may have IUPAC codes; a long one finds its diverged relatives
    too. With partial, a match that the sequence's end cuts short needs no two copies.

    With exact, these are all the maximal perfect tandem repeats. The default filters are 20 bits
    and 2 copies, or with exact 0 bits and MISA's copies.
    """
    text = _options.letters_of(sequence)
    motifs = _options.words(motif)
    if partial and (exact or not motifs):
        raise ValueError("partial needs a motif, and cannot go with exact")
    longest = max(
        _native.LOCI_LONGEST_PERIOD, _native.longest_relative(max(map(len, motifs), default=0))
    )
    ranges = _options.periods(range(1, longest + 1) if periods is None else periods)
    reading = _options.reading(alphabet, letters, engine, skip_masked)
    if min_score is None:
        min_score = 0 if exact else _native.LOCI_MIN_SCORE
    if min_copies is None:
        min_copies = _native.EXACT_COPIES if exact else 2
    filters = _options.filters(min_score, min_copies, min_length)
    names = _options.some_of("add", add, _added.OF_LOCI)
    search = _native.FOR_EXACT_REPEATS if exact else _native.FOR_LOCI
    found = _native.search(
        text,
        search,
        reading,
        filters,
        motifs=motifs,
        periods=ranges,
        all=all,
        both_strands=both_strands,
        partial=partial,
        kind=_options.kind(kind, ["tandem", "shuffled"]),
        min_identity=_options.percentage(min_identity),
        details=bool(names),
    )
    return _added.results(Locus, found, names, text)


def families(
    loci: Iterable[Locus], *, alphabet: Alphabet = "dna", letters: str | None = None
) -> list[Family]:
    """The families of the tandem ones among these loci, largest first, as --families gives them.

    The loci may be those of several sequences.
    """
    tandem = [locus for locus in loci if locus.kind == "tandem"]
    members, found = _native.families(
        tuple((locus.motif, locus.length, locus.copies) for locus in tandem),
        _options.reading(alphabet, letters, "auto", False)[0],
    )
    joined: dict[int, list[tuple[Locus, str]]] = {number: [] for number, *_ in found}
    for locus, (number, strand) in zip(tandem, members):
        joined[number].append((locus, strand))
    return [
        Family(
            name,
            consensus,
            bases,
            [locus for locus, _ in joined[number]],
            "".join(s for _, s in joined[number]),
        )
        for number, name, consensus, bases in found
    ]


def reversals(
    sequence: _options.Letters,
    periods: _options.Periods | None = None,
    *,
    exact: bool = False,
    kind: Literal["both", "mirror", "inverted"] = "both",
    spacer: int = _native.REVERSALS_SPACER,
    min_identity: float = 0,
    min_score: float | None = None,
    min_copies: _options.Copies = 2,
    min_length: int = 0,
    all: bool = False,
    alphabet: Alphabet = "dna",
    letters: str | None = None,
    skip_masked: bool = False,
    engine: str = "auto",
    add: _options.Names = (),
) -> Results[Reversal]:
    """Hairpins, palindromes, and other copies of a unit of which some run the other way.

    Those are reversed in a mirror, and also complemented in an inverted one. Periods are the unit's
    lengths, and `spacer` is the most letters between two copies.

    With exact, these are all the pairs of perfect arms. The defaults are 23 bits and periods from
    6, or with exact 0 bits and periods from 10.
    """
    text = _options.letters_of(sequence)
    if periods is None:
        shortest = _native.EXACT_SHORTEST_ARM if exact else _native.REVERSALS_SHORTEST_UNIT
        periods = range(shortest, _native.REVERSALS_LONGEST_UNIT + 1)
    if min_score is None:
        min_score = 0 if exact else _native.REVERSALS_MIN_SCORE
    ranges = _options.periods(periods)
    reading = _options.reading(alphabet, letters, engine, skip_masked)
    if kind == "inverted" and reading[0] is not None:
        raise ValueError("kind='inverted' needs the dna alphabet, which has complements")
    if not 0 <= spacer <= _native.ABELRUN_MAX_SPACER:
        raise ValueError(f"spacer must be from 0 to {_native.ABELRUN_MAX_SPACER}, not {spacer!r}")
    names = _options.some_of("add", add, _added.OF_REVERSALS)
    found = _native.search(
        text,
        _native.FOR_EXACT_REVERSALS if exact else _native.FOR_REVERSALS,
        reading,
        _options.filters(min_score, min_copies, min_length),
        periods=ranges,
        all=all,
        kind=_options.kind(kind, ["mirror", "inverted"]),
        min_identity=_options.percentage(min_identity),
        spacer=spacer,
        details=bool(names),
    )
    return _added.results(Reversal, found, names, text)


def decode(
    sequence: _options.Letters,
    motif: _options.Words,
    *,
    both_strands: bool = False,
    alphabet: Alphabet = "dna",
    letters: str | None = None,
    skip_masked: bool = False,
    add: _options.Names = (),
) -> Results[Locus]:
    """The best explanation of the letters by the given motifs. It needs no seed, so it misses none.

    A locus may have fewer than two copies. The time goes with the letters times the columns of all
    motifs, at some six million a second, so this is for a read or a region.
    """
    text = _options.letters_of(sequence)
    motifs = _options.words(motif)
    if not motifs:
        raise ValueError("decode needs a motif, such as 'CAG'")
    if len(text) > _native.ABELRUN_MAX_DECODED_LENGTH:
        raise ValueError("over 5,000,000 letters are too long to decode; use loci with a motif")
    reading = _options.reading(alphabet, letters, "auto", skip_masked)
    filters = _options.filters(0, 2, 0)
    names = _options.some_of("add", add, _added.OF_LOCI)
    found = _native.search(
        text,
        _native.FOR_DECODING,
        reading,
        filters,
        motifs=motifs,
        both_strands=both_strands,
        details=bool(names),
    )
    return _added.results(Locus, found, names, text)


def shuffle(
    sequence: _options.Letters,
    window: int,
    *,
    keep_pairs: bool = False,
    seed: int = 0,
    alphabet: Alphabet = "dna",
    letters: str | None = None,
    skip_masked: bool = False,
) -> str:
    """A control: the letters in another order inside each window, as --shuffle searches them."""
    if not 2 <= window < 2**63:
        raise ValueError(f"window must be from 2 up, not {window!r}")
    if not 0 <= seed < 2**63:
        raise ValueError(f"seed must be from 0 up, not {seed!r}")
    reading = _options.reading(alphabet, letters, "auto", skip_masked)
    text = _options.letters_of(sequence)
    return _native.shuffle(text, window, keep_pairs, seed, reading).decode()
