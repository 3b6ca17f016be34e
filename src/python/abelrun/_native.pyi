from typing import Any

ABELRUN_VERSION: str
ABELRUN_PROTEIN: str
ABELRUN_MAX_PERIOD: int
ABELRUN_MAX_ALL_PERIODS_LENGTH: int
SCAN_MIN_SCORE: int
SCAN_LONGEST_PERIOD: int
LOCI_MIN_SCORE: int
LOCI_LONGEST_PERIOD: int

def engine_name(number: int, /) -> str | None: ...
def search(
    sequence: str | bytes,
    is_for_loci: bool,
    vectors: tuple[str, ...],
    motifs: tuple[str, ...],
    periods: tuple[tuple[int, int], ...],
    letters_engine_skip_masked: tuple[str | None, int, bool],
    score_copies_length: tuple[float, int, int],
    all_anchored_both_strands: tuple[bool, bool, bool],
    kind_identity: tuple[int, float],
    /,
) -> list[tuple[Any, ...]]: ...
