#!/usr/bin/env python3
"""Checks a workflow's settings, given as JSON, and prints them complete, with the samples."""

from __future__ import annotations

import argparse
import json
import re
import shlex
import sys
from pathlib import Path
from typing import Any

from command_options import Options, parse_options, spell, try_options
from sample_sheet import read_sheet

Settings = dict[str, Any]

DEFAULTS = {
    "input": "samples.csv",
    "outdir": "results",
    "command": "scan",
    "args": "",
    "catalogue": "",
    "reference": "",
    "threads": "2",
    "scatter": "0",
    "report": "true",
    "index": "tbi",
}
# Each has a pattern for its values, and the same in words.
VALUES = {
    "input": (r".+", "a file's name"),
    "outdir": (r".+", "a folder's name"),
    "command": (
        r"scan|find|loci|reversals|mask|measure",
        "scan, find, loci, reversals, mask or measure",
    ),
    "threads": (r"[1-9][0-9]*", "a whole number from 1"),
    "scatter": (r"[0-9]+", "a whole number"),
    "report": (r"(?i)true|false", "true or false"),
    "index": (r"tbi|csi", "tbi or csi"),
}
NOT_FOR_ARGS = {
    "--output": "the workflow names its files; set outdir",
    "--stats": "the workflow writes each sample's totals",
    "--report": "set report to true or false",
    "--threads": "set threads",
    "--index": "the workflow makes the indexes",
    "--help": "it would search nothing",
    "--version": "it would search nothing",
}
BED_FORMATS = ("bed", "bed12", "regions", "arrays", "bedgraph")
# Snakemake takes these in a path for a wildcard, and Nextflow lets the shell expand these.
NOT_FOR_PATHS = {"snakemake": "{}", "nextflow": "{}$*?"}
READ_FILES = r"(?i)\.(fq|fastq|sam|bam|cram)(\.(gz|bgz|zst|xz|bz2))?$"


def read_values(given: Settings, manager: str) -> Settings:
    """Both workflow managers guess a value's type, so each is judged as text."""
    settings: Settings = dict(DEFAULTS)
    # In Nextflow, abelrun picks the kind of index.
    names = [name for name in DEFAULTS if (name, manager) != ("index", "nextflow")]
    for name, value in given.items():
        if name not in names:
            raise ValueError(f"{name} is not a setting; they are {', '.join(names)}")
        if isinstance(value, (list, dict)) or (isinstance(value, bool) and name != "report"):
            raise ValueError(f'{name} needs one value, joined to it as in {name}="..."')
        settings[name] = "" if value is None else str(value)
    for name, (pattern, expected) in VALUES.items():
        if not re.fullmatch(pattern, settings[name]):
            raise ValueError(f"{name} must be {expected}, not {settings[name]!r}")
    numbers = {name: int(settings[name]) for name in ("threads", "scatter")}
    return {**settings, **numbers, "report": settings["report"].lower() == "true"}


def check_files(settings: Settings) -> None:
    for name in ("input", "catalogue", "reference"):
        if settings[name] and not Path(settings[name]).is_file():
            raise ValueError(f"{name}: {settings[name]}: no such file")
    if Path(settings["outdir"]).is_file():
        raise ValueError(f"outdir: {settings['outdir']} is a file")


def check_paths(settings: Settings, manager: str) -> None:
    paths = [*settings["samples"].values(), settings["catalogue"], settings["reference"]]
    for path in paths + [settings["outdir"]] * (manager == "snakemake"):
        if marks := [mark for mark in NOT_FOR_PATHS[manager] if mark in path]:
            raise ValueError(f"{path}: {manager} misreads {marks[0]!r} in a path; rename it")


def check_command(settings: Settings) -> None:
    command = settings["command"]
    if (command == "measure") != bool(settings["catalogue"]):
        raise ValueError("measure, and only that, needs a catalogue")
    if command in ("mask", "measure") and settings["scatter"]:
        raise ValueError(f"{command} takes no scatter")
    for file in settings["samples"].values():
        if command == "mask" and re.search(READ_FILES, file):
            raise ValueError(f"{file}: the workflow masks only FASTA")


def objection(name: str, value: str, settings: Settings) -> str | None:
    """Says why this option, which abelrun may well take, does not suit the workflow."""
    is_measure = settings["command"] == "measure"
    if name == "--format" and is_measure:
        return "the workflow writes each of measure's formats"
    if name == "--format" and value not in BED_FORMATS:
        return f"the workflow writes indexed BED, as one of {', '.join(BED_FORMATS)}"
    if name == "--regions-file" and is_measure:
        return "set catalogue"
    if name == "--reference" and settings["reference"]:
        return "reference is set too"
    if name == "--families" and len(settings["samples"]) > 1:
        return "every sample would write to that file"
    if settings["scatter"]:
        if name in ("--region", "--regions-file"):
            return "scatter gives each job its own regions"
        has_family_field = name == "--add" and "family" in value.lower()
        if has_family_field or name == "--families" or (name, value) == ("--format", "arrays"):
            return "with scatter, each job would find its own families"
    return NOT_FOR_ARGS.get(name)


def try_a_job(settings: Settings, options: Options) -> None:
    """Some options need others, so the trial has those that a job adds."""
    command = settings["command"]
    added: Options = [("--threads", str(settings["threads"]))]
    for name, setting in (("--reference", "reference"), ("--regions-file", "catalogue")):
        if settings[setting]:
            added.append((name, settings[setting]))
    outputs = ["--output"] if command == "measure" else ["--output", "--stats"]
    if settings["report"] and not settings["scatter"]:
        outputs.append("--report")
    if "--families" in dict(options):
        outputs.append("--families")
    try_options(command, options + added, outputs)


def check_settings(given: Settings, manager: str) -> Settings:
    """In the result, `args` is quoted for a shell."""
    settings = read_values(given, manager)
    check_files(settings)
    settings["samples"] = read_sheet(Path(settings["input"]))
    check_paths(settings, manager)
    check_command(settings)
    options = parse_options(settings["command"], settings["args"])
    for (name, value), word in zip(options, spell(options)):
        if reason := objection(name, value or "", settings):
            raise ValueError(f"args cannot hold {word}: {reason}")
    settings["reference"] = dict(options).get("--reference", settings["reference"])
    options = [option for option in options if option[0] != "--reference"]
    try_a_job(settings, options)
    return {**settings, "args": shlex.join(spell(options))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("manager", choices=NOT_FOR_PATHS)
    parser.add_argument("settings", type=json.loads)
    arguments = parser.parse_args()
    try:
        print(json.dumps(check_settings(arguments.settings, arguments.manager)))
    except (ValueError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
