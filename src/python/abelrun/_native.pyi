from typing import Any

ABELRUN_VERSION: str
ABELRUN_PROTEIN: str
EXACT_COPIES: str
EXACT_SHORTEST_ARM: int
FOR_RUNS: int
FOR_LOCI: int
FOR_EXACT_REPEATS: int
FOR_EXACT_REVERSALS: int
FOR_DECODING: int
FOR_REVERSALS: int
ABELRUN_MAX_SPACER: int
REVERSALS_MIN_SCORE: int
REVERSALS_SHORTEST_UNIT: int
REVERSALS_LONGEST_UNIT: int
REVERSALS_SPACER: int
ABELRUN_MAX_DECODED_LENGTH: int
ABELRUN_MAX_ALL_PERIODS_LENGTH: int
SCAN_MIN_SCORE: int
SCAN_LONGEST_PERIOD: int
LOCI_MIN_SCORE: int
LOCI_LONGEST_PERIOD: int

def engine_name(number: int, /) -> str | None: ...
def kind_name(number: int, /) -> str | None: ...
def longest_relative(period: int, /) -> int: ...
def search(
    sequence: str | bytes,
    search: int,
    reading: tuple[str | None, int, bool],
    filters: tuple[float, int, str | None, int],
    *,
    vectors: tuple[str, ...] = ...,
    motifs: tuple[str, ...] = ...,
    periods: str = ...,
    all: bool = ...,
    anchored: bool = ...,
    both_strands: bool = ...,
    kind: int = ...,
    min_identity: float = ...,
    background: int = ...,
    spacer: int = ...,
    details: bool = ...,
    partial: bool = ...,
    run_kinds: int = ...,
) -> list[tuple[Any, ...]]: ...
def families(
    motifs_lengths_copies: tuple[tuple[str, int, int], ...], letters: str | None, /
) -> tuple[list[tuple[int, str]], list[tuple[int, str, str, int]]]: ...
def shuffle(
    sequence: str | bytes,
    window: int,
    keep_pairs: bool,
    seed: int,
    letters_engine_skip_masked: tuple[str | None, int, bool],
    /,
) -> bytearray: ...
