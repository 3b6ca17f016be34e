"""Whether a line of `abelrun loci` is a fact about its letters: the same however it is asked."""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping

import repeats
from lines import Line, Track, covered, loci

FLANK = 1000


def cut_out(records: Mapping[str, str], line: Line, name: str) -> tuple[str, Line]:
    """A record with the line and its flanks, and where the line lies in that."""
    start = max(0, line.start - FLANK)
    text = f">{name}\n{records[line.record][start : line.end + FLANK]}\n"
    return text, line._replace(record=name, start=line.start - start, end=line.end - start)


def shape(line: Line) -> tuple[str, int, int, int, str]:
    return line.record, line.start, line.end, line.period, line.kind


def changed_when_cut_out(program: str, records: Mapping[str, str], lines: list[Line]) -> list[Line]:
    """Those that get other ends, another period or another kind."""
    cuts = [cut_out(records, line, str(number)) for number, line in enumerate(lines)]
    found = set(map(shape, loci(program, "".join(text for text, _ in cuts).encode())))
    return [line for line, (_, place) in zip(lines, cuts) if shape(place) not in found]


def lost_with_own_motif(
    program: str, records: Mapping[str, str], lines: Iterable[Line], generator: random.Random
) -> list[Line]:
    """Those of which `-m` with their motif, in a random rotation, covers under 80%."""
    lost = []
    for line in lines:
        text, place = cut_out(records, line, "s")
        shift = generator.randrange(line.period)
        found = loci(program, text.encode(), f"-m{line.motif[shift:]}{line.motif[:shift]}")
        if covered(Track(found).touching(place), place) < 0.8 * place.length:
            lost.append(line)
    return lost


def lines_from(program: str, word: str, start: int, *options: str) -> list[Line]:
    """Of a record that begins at this position of the word, in the word's coordinates."""
    found = loci(program, f">s\n{word[start:]}\n".encode(), *options)
    return [line._replace(start=line.start + start, end=line.end + start) for line in found]


def lines_of_other_strand(program: str, word: str, *options: str) -> list[Line]:
    """In the word's coordinates, and in its order."""
    found = loci(program, f">s\n{repeats.reverse_complement(word)}\n".encode(), *options)
    return sorted(x._replace(start=len(word) - x.end, end=len(word) - x.start) for x in found)
