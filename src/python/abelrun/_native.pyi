from typing import Any

ABELRUN_VERSION: str
ABELRUN_PROTEIN: str
EXACT_COPIES: str
FOR_RUNS: int
FOR_LOCI: int
FOR_EXACT_REPEATS: int
FOR_DECODING: int
ABELRUN_MAX_DECODED_LENGTH: int
ABELRUN_MAX_PERIOD: int
ABELRUN_MAX_ALL_PERIODS_LENGTH: int
SCAN_MIN_SCORE: int
SCAN_LONGEST_PERIOD: int
LOCI_MIN_SCORE: int
LOCI_LONGEST_PERIOD: int

def engine_name(number: int, /) -> str | None: ...
def search(
    sequence: str | bytes,
    search_kind: int,
    vectors: tuple[str, ...],
    motifs: tuple[str, ...],
    periods: tuple[tuple[int, int], ...],
    letters_engine_skip_masked: tuple[str | None, int, bool],
    score_copies_rules_length: tuple[float, int, tuple[tuple[int, int, int], ...], int],
    all_anchored_both_strands: tuple[bool, bool, bool],
    kind_identity: tuple[int, float],
    wants_details: bool,
    /,
) -> list[tuple[Any, ...]]: ...
def shuffle(
    sequence: str | bytes,
    window: int,
    keep_pairs: bool,
    letters_engine_skip_masked: tuple[str | None, int, bool],
    /,
) -> bytearray: ...
