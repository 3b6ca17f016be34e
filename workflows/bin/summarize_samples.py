#!/usr/bin/env python3
"""Prints one line for each SAMPLE.stats.json named, in order of sample."""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import Any

TOTALS = ["records", "bases", "scanned_bases", "runs", "covered_bases"]
NOUNS = {"loci": "loci", "reversals": "reversals", "mask": "repeats"}
PERIOD_CLASSES = {"1": 1, "2": 2, "3": 3, "4-6": 6, "7-24": 24, "25-100": 100, "over 100": 10**9}
TELOMERES = {
    "two_telomeres": ("two", "Two telomeres"),
    "one_telomere": ("one", "One telomere"),
    "no_telomere": ("none", "No telomere"),
    "reversed_ends": ("reversed_ends", "Reversed ends"),
}
Stats = dict[str, Any]


def share(bases: int, stats: Stats) -> float:
    """Of all positions, as in the report. With --aligned those are the reference's."""
    return float(bases / max(stats["bases"], 1))


def telomere_counts(stats: Stats) -> dict[str, int]:
    """There are none unless the search was given --reach."""
    counts = stats.get("telomeres")
    return {column: counts[key] for column, (key, _) in TELOMERES.items() if counts}


def subtotals(stats: Stats) -> dict[str, int]:
    """Gives the results of each kind that the search counted, and those of its control."""
    return {key: sub["runs"] for key, sub in stats.items() if type(sub) is dict and "runs" in sub}


def totals_section(samples: dict[str, Stats], noun: str) -> Stats:
    def row(stats: Stats) -> dict[str, float]:
        covered = 100 * share(stats["covered_bases"], stats)
        counts = {**subtotals(stats), **telomere_counts(stats)}
        return {"bases": stats["bases"], "found": stats["runs"], **counts, "covered": covered}

    titles = {"bases": "Bases", "found": noun.title()}
    titles |= {key: key.title() for stats in samples.values() for key in subtotals(stats)}
    titles |= {column: title for column, (_, title) in TELOMERES.items()}
    headers: Stats = {key: {"title": title, "format": "{:,.0f}"} for key, title in titles.items()}
    headers["covered"] = {"title": "All bases covered", "suffix": "%", "format": "{:.2f}", "min": 0}
    data = {sample: row(stats) for sample, stats in samples.items()}
    return {"section_name": "Totals", "plot_type": "table", "headers": headers, "data": data}


def periods_section(samples: dict[str, Stats], noun: str) -> Stats:
    def row(stats: Stats) -> dict[str, float]:
        counts = dict.fromkeys(PERIOD_CLASSES, 0.0)
        for entry in stats["by_period"]:
            name = next(
                name for name, longest in PERIOD_CLASSES.items() if entry["period"] <= longest
            )
            counts[name] += 1e6 * share(entry["runs"], stats)
        return {f"period {name}": count for name, count in counts.items()}

    return {
        "section_name": f"{noun.title()} by period",
        "plot_type": "bargraph",
        "pconfig": {"ylab": f"{noun.title()} per Mb", "cpswitch_counts_label": "Per Mb"},
        "data": {sample: row(stats) for sample, stats in samples.items()},
    }


def write_for_multiqc(samples: dict[str, Stats], folder: Path) -> None:
    noun = next((NOUNS.get(stats["command"], "runs") for stats in samples.values()), "runs")
    for name, make in (("totals", totals_section), ("periods", periods_section)):
        section = {
            "id": f"abelrun_{name}",
            "parent_id": "abelrun",
            "parent_name": "abelrun",
            **make(samples, noun),
        }
        # MultiQC cleans the names in a bare dataset, which merges s1 and s1.sorted. In a list of
        # datasets it leaves them.
        section["data"] = [section["data"]]
        section["pconfig"] = {
            **section.get("pconfig", {}),
            "id": f"abelrun_{name}_plot",
            "title": f"abelrun: {section['section_name']}",
        }
        (folder / f"abelrun_{name}_mqc.json").write_text(json.dumps(section, indent=2) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stats", nargs="*", type=Path)
    parser.add_argument("--multiqc", type=Path, metavar="FOLDER", help="write its files there too")
    arguments = parser.parse_args()
    paths = {path.name.removesuffix(".stats.json"): path for path in arguments.stats}
    samples = {sample: json.loads(paths[sample].read_bytes()) for sample in sorted(paths)}
    added = telomere_counts(next(iter(samples.values()), {}))
    print("sample", *TOTALS, "covered_share", *added, sep="\t")
    for sample, stats in samples.items():
        covered = share(stats["covered_bases"], stats)
        totals = [stats[key] for key in TOTALS]
        print(sample, *totals, f"{covered:.6g}", *telomere_counts(stats).values(), sep="\t")
    if arguments.multiqc:
        write_for_multiqc(samples, arguments.multiqc)


if __name__ == "__main__":
    main()
