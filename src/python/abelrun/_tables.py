"""The program's tables and the module's results in pandas, with the right types."""

from __future__ import annotations

import importlib
import io
import os
from collections.abc import Iterable
from typing import IO, Any, TypeVar

Result = TypeVar("Result")

# Whatever these hold is text, even "NA" or "1".
NAMES = {"chrom", "record", "id", "sample", "read", "name", "input"}
# These are text too, but "." stands for none.
WORDS = {
    *("vector", "canonical", "kind", "motif", "canonical_motif", "orientations", "verdict"),
    *("strand", "read_strand", "haplotype", "span", "motifs", "sequence", "structure"),
    *("family", "family_strand", "given_motif", "left_motif", "right_motif"),
    *("left_state", "right_state"),
}
FRACTIONS = {"bits", "identity", "q1", "median", "q3", "covered_share"}
# Whole numbers that a row may lack.
OPTIONAL = {"pure", "higher_order", "min", "max", "lower_bound"}
# A sample with too few reads lacks these, in the table of alleles only.
OF_ALLELES = {"allele", "length", "change", "low", "high"}
OBJECTS = {"blocks", "alignment"}


def _type_of(column: str) -> str:
    if column in NAMES or column in WORDS:
        return "string"
    if column in FRACTIONS:
        return "float64"
    return "Int64" if column in OPTIONAL else "object" if column in OBJECTS else "int64"


class Results(list[Result]):
    """A list that knows its columns, even if it is empty."""

    def __init__(self, results: Iterable[Result] = (), columns: Iterable[str] = ()) -> None:
        super().__init__(results)
        self.columns = tuple(columns)

    def to_pandas(self) -> Any:
        """A DataFrame with the columns and types that read_table gives."""
        frame = importlib.import_module("pandas").DataFrame(self, columns=list(self.columns))
        frame = frame.astype({column: _type_of(column) for column in self.columns})
        for column in WORDS.intersection(self.columns):
            frame[column] = frame[column].mask(frame[column] == ".")
        return frame


def read_table(source: str | os.PathLike[str] | IO[str] | IO[bytes]) -> Any:
    """A table of the program as a DataFrame: that of measure, or -O tsv, summary, records or ends.

    It also reads measure's -O alleles, and the workflows' summary.tsv.
    Names and motifs stay text, whatever they look like. A "." becomes a missing value.
    """
    pandas = importlib.import_module("pandas")
    if isinstance(source, (str, os.PathLike)):
        with open(source, "rb") as file:
            return read_table(file)
    text = source.read()
    content = text.encode() if isinstance(text, str) else text
    options = {
        "compression": "gzip" if content.startswith(b"\x1f\x8b") else None,
        "encoding_errors": "backslashreplace",
    }
    heading = pandas.read_table(io.BytesIO(content), nrows=0, **options).columns
    columns = [name.lstrip("#") for name in heading]
    if columns[0] not in NAMES or "score" in columns:
        raise ValueError("this is not a table with abelrun's heading; write it with -O tsv")
    types = {column: _type_of(column) for column in columns}
    if "allele" in columns:
        types |= dict.fromkeys(OF_ALLELES, "Int64")
    frame = pandas.read_table(
        io.BytesIO(content),
        header=0,
        names=columns,
        dtype=types,
        keep_default_na=False,
        na_values={column: ["."] for column in columns if column not in NAMES},
        **options,
    )
    # The program guards a name that a spreadsheet would take for a formula.
    for column in NAMES.intersection(columns):
        frame[column] = frame[column].str.replace(r"^'(?=[-=+@])", "", regex=True)
    return frame
