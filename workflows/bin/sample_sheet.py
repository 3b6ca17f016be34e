"""Reads a sample sheet as people and spreadsheets save it."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from pathlib import Path

COLUMNS = ("sample", "file")
DELIMITERS = ",;\t"
NAME = r"\w[\w.-]*"


def find_heading(path: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    """Gives its index, delimiter and columns. Whatever lies above it is a title."""
    for index, line in enumerate(lines):
        for delimiter in DELIMITERS:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            columns = [cell.strip().lower() for cell in cells]
            if all(columns.count(column) == 1 for column in COLUMNS):
                return index, delimiter, columns
    raise ValueError(
        f"{path}, line 1: expected a heading that names the columns sample and file, once each, "
        "in a sheet saved as CSV (UTF-8)"
    )


def read_rows(path: Path) -> Iterator[tuple[str, dict[str, str]]]:
    """Gives the place and the cells of each row that is not empty."""
    # A column of notes may be in any encoding.
    with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
        lines = file.readlines()
    place = f"{path}, line 1"
    try:
        heading, delimiter, columns = find_heading(path, lines)
        # Unless the reader is strict, an open quote swallows the samples below it.
        rows = csv.reader(lines[heading:], delimiter=delimiter, skipinitialspace=True, strict=True)
        place = f"{path}, line {heading + 1}"
        for number, row in enumerate(rows):
            cells = [cell.strip() for cell in row]
            if any(cells[len(columns) :]):
                raise ValueError(
                    f"{place}: there are more cells than columns; "
                    f"put a name that holds {delimiter!r} in double quotes"
                )
            if number and any(cells):
                yield place, dict(zip(columns, cells))
            place = f"{path}, line {heading + rows.line_num + 1}"
    except csv.Error as error:
        raise ValueError(f"{place}: this is not CSV ({error}); check its quotes") from None


def read_sheet(path: Path) -> dict[str, str]:
    """Gives each sample's file."""
    samples = {}
    for place, row in read_rows(path):
        name, file = (row.get(column, "") for column in COLUMNS)
        if not re.fullmatch(NAME, name) or name in samples:
            raise ValueError(
                f"{place}: expected each sample named once, in letters, digits, '_', '.' and '-', "
                f"not {name!r}"
            )
        if not file:
            raise ValueError(f"{place}: the sample {name} has no file")
        sequences = path.parent / file
        if not sequences.exists() or sequences.is_dir():
            raise ValueError(f"{place}: {sequences}: no such file")
        samples[name] = str(sequences)
    if not samples:
        raise ValueError(f"{path}: there are no samples")
    return samples
