#!/usr/bin/env python3
"""Joins the results of a scattered scan into those of a single one."""

from __future__ import annotations

import argparse
import gzip
import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

HEADER = b"#chrom\tstart\t"


def gather_stats(whole: dict[str, Any], parts: list[dict[str, Any]]) -> dict[str, Any]:
    if sum(part["bases"] for part in parts) != whole["bases"]:
        sys.exit(f"{whole['files'][0]}: the parts do not add up to the file; do not scatter it")
    stats = {**parts[0], "records": whole["records"]}  # empty records are in no part
    stats["settings"]["regions_files"] = []
    for key in ("bases", "scanned_bases", "runs", "covered_bases"):
        stats[key] = sum(part[key] for part in parts)
    for kind in {"tandem", "shuffled", "mirror", "inverted"} & set(stats):
        stats[kind] = {key: sum(part[kind][key] for part in parts) for key in stats[kind]}
    if "telomeres" in stats:
        ends = {key: sum(part["telomeres"][key] for part in parts) for key in stats["telomeres"]}
        stats["telomeres"] = {**ends, "none": whole["records"] - ends["two"] - ends["one"]}
    periods: dict[int, dict[str, int]] = {}
    for entry in (entry for part in parts for entry in part["by_period"]):
        total = periods.setdefault(entry["period"], {**entry, "runs": 0, "covered_bases": 0})
        total["runs"] += entry["runs"]
        total["covered_bases"] += entry["covered_bases"]
    stats["by_period"] = [periods[period] for period in sorted(periods)]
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
