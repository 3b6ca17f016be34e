#!/usr/bin/env python3
"""Joins the results of a scattered scan into those of a single one."""

from __future__ import annotations

import argparse
import gzip
import json
import shutil
import subprocess
import sys
from collections import defaultdict
from itertools import chain
from pathlib import Path
from typing import Any

HEADER = b"#chrom\tstart\t"


def add_up(values: list[Any], key: str) -> Any:
    """Joins what the parts have under one key: every whole number is a count, at any depth."""
    first = values[0]
    if isinstance(first, dict):
        keys = dict.fromkeys(key for value in values for key in value)
        return {key: add_up([value[key] for value in values if key in value], key) for key in keys}
    if key == "by_period":
        periods = defaultdict(list)
        for entry in chain.from_iterable(values):
            periods[entry["period"]].append(entry)
        return [{**add_up(periods[period], key=""), "period": period} for period in sorted(periods)]
    if type(first) is int:
        return sum(values)
    if any(value != first for value in values):
        sys.exit(f"the parts differ in {key}, which is not a count; do not scatter this search")
    return first


def gather_stats(whole: dict[str, Any], parts: list[dict[str, Any]]) -> dict[str, Any]:
    stats: dict[str, Any] = add_up([{**part, "settings": None} for part in parts], key="")
    if stats["bases"] != whole["bases"]:
        sys.exit(f"{whole['files'][0]}: the parts do not add up to the file; do not scatter it")
    stats["settings"] = {**parts[0]["settings"], "regions_files": []}
    stats["records"] = whole["records"]  # Empty records are in no part.
    if ends := stats.get("telomeres"):
        ends["none"] = whole["records"] - ends["two"] - ends["one"]
    return stats


def gather_runs(parts: list[Path], target: Path) -> None:
    # Newer versions end their blocks at lines unless told not to, which gives other bytes.
    usage = subprocess.run(["bgzip", "--help"], capture_output=True)
    command = ["bgzip", "--binary"] if b"--binary" in usage.stdout + usage.stderr else ["bgzip"]
    with target.open("wb") as packed:
        packer = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=packed)
        assert packer.stdin
        for number, path in enumerate(parts):
            with gzip.open(path) as part:
                first = part.readline()
                if number == 0 or not first.startswith(HEADER):
                    packer.stdin.write(first)
                shutil.copyfileobj(part, packer.stdin)
        packer.stdin.close()
        if packer.wait() != 0:
            sys.exit(f"{target}: bgzip failed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--whole", required=True, type=Path, help="from plan_parts.py")
    parser.add_argument("--part-runs", required=True, type=Path, nargs="+", help="in order")
    parser.add_argument("--part-stats", required=True, type=Path, nargs="+")
    parser.add_argument("--runs", required=True, type=Path, help="compressed BED to write")
    parser.add_argument("--stats", required=True, type=Path, help="JSON to write")
    arguments = parser.parse_args()

    whole, *parts = (json.loads(p.read_bytes()) for p in [arguments.whole, *arguments.part_stats])
    arguments.stats.write_text(json.dumps(gather_stats(whole, parts), indent=2) + "\n")
    gather_runs(arguments.part_runs, arguments.runs)


if __name__ == "__main__":
    main()
