"""The lines of a repeat finder, and how they lie to each other."""

from __future__ import annotations

import re
import subprocess
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple


class Line(NamedTuple):
    record: str
    start: int
    end: int
    period: int
    motif: str = ""
    kind: str = ""
    score: float = 0
    copies: int = 0
    added: str = ""  # the last column

    @property
    def length(self) -> int:
        return self.end - self.start


def search(program: str, command: str, source: Path | bytes, *options: str) -> list[Line]:
    """Of a file, or of the text of one."""
    path, text = (source, None) if isinstance(source, Path) else ("-", source)
    output = subprocess.check_output([program, command, "-q", *options, path], input=text)
    rows = (line.split("\t") for line in output.decode().splitlines())
    return [
        Line(r[0], int(r[1]), int(r[2]), int(r[14]), r[18], r[17], float(r[16]), int(r[15]), r[-1])
        for r in rows
    ]


def loci(program: str, source: Path | bytes, *options: str) -> list[Line]:
    return search(program, "loci", source, *options)


def overlap(one: Line, other: Line) -> int:
    return max(0, min(one.end, other.end) - max(one.start, other.start))


def covered(lines: Iterable[Line], part: Line) -> int:
    """How many bases of `part` lie in any of the lines."""
    total = 0
    for line in sorted(lines):
        total += overlap(line, part)
        part = part._replace(start=max(part.start, line.end))
    return total


def is_rotation(motif: str, listed: str) -> bool:
    """N in the listed one stands for any letter."""
    return len(motif) == len(listed) and bool(re.search(listed.replace("N", "."), 2 * motif))


class Track:
    """Lines, to be looked up by place."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self.by_kilobase: dict[tuple[str, int], list[Line]] = defaultdict(list)
        for line in lines:
            for key in self.kilobases(line):
                self.by_kilobase[key].append(line)

    @staticmethod
    def kilobases(line: Line) -> list[tuple[str, int]]:
        return [(line.record, k) for k in range(line.start // 1000, line.end // 1000 + 1)]

    def touching(self, part: Line) -> list[Line]:
        near = (line for key in self.kilobases(part) for line in self.by_kilobase.get(key, []))
        return sorted({line for line in near if overlap(line, part)})
