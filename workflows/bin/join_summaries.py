#!/usr/bin/env python3
"""Prints the rows of each SAMPLE.summary.tsv of `abelrun measure`, with SAMPLE as a last column."""

from __future__ import annotations

import sys
from pathlib import Path


def main() -> None:
    paths = {Path(name).name.removesuffix(".summary.tsv"): Path(name) for name in sys.argv[1:]}
    for number, sample in enumerate(sorted(paths)):
        with paths[sample].open("rb") as table:
            heading = next(table).lstrip(b"#")
            if number == 0:
                sys.stdout.buffer.write(heading.rstrip(b"\n") + b"\tinput\n")
            for row in table:
                sys.stdout.buffer.write(b"%s\t%s\n" % (row.rstrip(b"\n"), sample.encode()))


if __name__ == "__main__":
    main()
