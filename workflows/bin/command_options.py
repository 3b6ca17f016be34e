"""Asks abelrun about a command's options, so that the workflows need no copy of its rules."""

from __future__ import annotations

import getopt
import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

# Each option has its long name, and a value unless it takes none.
Options = list[tuple[str, "str | None"]]

HELP_LINE = re.compile(r"^  (?:-(\w), |    )--([\w-]+)(?: ([A-Z]+))?", re.MULTILINE)
# The help calls the value of an option that names a file by one of these words.
FILE_VALUES = {"FILE", "FASTA", "BED"}


def abelrun(*words: str) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            ["abelrun", *words], input="", capture_output=True, text=True, errors="replace"
        )
    except FileNotFoundError:
        raise ValueError("abelrun is not on the PATH, and is needed to check settings") from None


def parse_options(command: str, args: str) -> Options:
    """Paths become absolute, since a job may run in a folder of its own."""
    usage = abelrun(command, "--help")
    if usage.returncode != 0:
        raise ValueError(usage.stderr.strip())
    known = HELP_LINE.findall(usage.stdout)
    long_names = {f"-{letter}": f"--{name}" for letter, name, _ in known if letter}
    values = {f"--{name}": value for _, name, value in known}
    try:
        words = shlex.split(args)
    except ValueError as error:
        hint = "Snakemake drops a quote at the very end, so put a space after it"
        raise ValueError(f"args: {error} in {args!r}. {hint}") from None
    try:
        given, others = getopt.getopt(
            words,
            "".join(letter + ":" * bool(value) for letter, _, value in known if letter),
            [name + "=" * bool(value) for _, name, value in known],
        )
    except getopt.GetoptError as error:
        raise ValueError(f"args: {error}; 'abelrun {command} --help' lists the options") from None
    if others:
        raise ValueError(f"args: {others[0]!r} is not an option; files to search go in the sheet")
    options: Options = []
    for spelling, value in given:
        name = long_names.get(spelling, spelling)
        # Python takes abbreviations, which abelrun does not.
        if spelling == name and name not in (word.partition("=")[0] for word in words):
            raise ValueError(f"args: {name} cannot be abbreviated")
        if values[name] in FILE_VALUES:
            value = str(Path(os.path.expanduser(value)).absolute())
        options.append((name, value if values[name] else None))
    return options


def spell(options: Options) -> list[str]:
    """Gives one word for each option, so that a job can leave one out by its start."""
    return [name if value is None else f"{name}={value}" for name, value in options]


def try_options(command: str, options: Options, outputs: list[str]) -> None:
    """Runs the command on no sequences, with a scratch file for each option of `outputs`."""
    with tempfile.TemporaryDirectory() as folder:
        empty = Path(folder, "empty")
        empty.touch()
        scratch: Options = [(name, f"{folder}/{name}.gz") for name in outputs]
        result = abelrun(command, "--quiet", *spell(options + scratch), str(empty))
    # That the empty file lacks a region or alignments says nothing about the samples.
    if result.returncode != 0 and str(empty) not in result.stderr:
        cause = result.stderr.strip().removeprefix("abelrun: error: ")
        raise ValueError(f"abelrun {command} refuses these settings: {cause}")
