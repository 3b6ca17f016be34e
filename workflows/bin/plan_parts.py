#!/usr/bin/env python3
"""Deals a file's sequences, in order, into parts of about equal length, one BED file each."""

from __future__ import annotations

import argparse
import subprocess
import sys
from pathlib import Path


def list_sequences(path: str, stats: str, options: list[str]) -> list[tuple[bytes, int]]:
    """A cheap search with one window per record gives the lengths, and checks the whole file."""
    command = ["abelrun", "find", "-q", "-m", "ACGTACGTACGT", "-O", "bedgraph", "--window", "1000G"]
    command += [*options, "--stats", stats, "--", path]
    result = subprocess.run(command, stdout=subprocess.PIPE)
    if result.returncode != 0:
        sys.exit(1)
    rows = (line.split(b"\t") for line in result.stdout.splitlines())
    return [(row[0], int(row[2])) for row in rows]


def reading_options(search: list[str]) -> list[str]:
    """Those of the search that decide what the file's sequences are."""
    parser = argparse.ArgumentParser(allow_abbrev=False, add_help=False)
    parser.add_argument("--aligned", action="store_true")
    parser.add_argument("--reference")
    known, _ = parser.parse_known_args(search)
    return ["--aligned"] * known.aligned + ["--reference", known.reference] * bool(known.reference)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sequences", help="a file that abelrun reads")
    parser.add_argument("whole", help="JSON to write, with the totals of the whole file")
    parser.add_argument("parts", nargs="+", type=Path, help="BED files to write")
    parser.add_argument("--search", nargs=argparse.REMAINDER, default=[], help="its options, last")
    arguments = parser.parse_args()

    sequences = list_sequences(
        arguments.sequences, arguments.whole, reading_options(arguments.search)
    )
    if len({name for name, _ in sequences}) < len(sequences):
        sys.exit(f"{arguments.sequences}: names repeat, so it cannot be scattered")
    total, done = sum(length for _, length in sequences), 0
    lines: list[list[bytes]] = [[] for _ in arguments.parts]
    for name, length in sequences:
        lines[(done + length // 2) * len(lines) // total].append(b"%s\t0\t%d\n" % (name, length))
        done += length
    for path, part in zip(arguments.parts, lines):
        path.write_bytes(b"".join(part))


if __name__ == "__main__":
    main()
