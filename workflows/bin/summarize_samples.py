#!/usr/bin/env python3
"""Prints one line for each SAMPLE.stats.json named, in order of sample."""

import json
import sys
from pathlib import Path

TOTALS = ["records", "bases", "scanned_bases", "runs", "covered_bases"]


def main() -> None:
    print("sample", *TOTALS, "covered_share", sep="\t")
    paths = {Path(name).name[: -len(".stats.json")]: Path(name) for name in sys.argv[1:]}
    for sample in sorted(paths):
        stats = json.loads(paths[sample].read_bytes())
        share = stats["covered_bases"] / max(stats["scanned_bases"], 1)
        print(sample, *(stats[key] for key in TOTALS), f"{share:.6g}", sep="\t")


if __name__ == "__main__":
    main()
