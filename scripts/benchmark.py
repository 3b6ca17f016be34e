#!/usr/bin/env python3
"""Times abelrun beside its peers, and prints the tables of docs/performance.md."""

from __future__ import annotations

import argparse
import gzip
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import genomes
from genomes import FOLDER, as_fasta, cached

CHR20 = 63_025_520
PIECE = 4_000_000  # of chr20, for the slow peers
ARRAY = 20_000_000
READ_COPIES = 30
FIND = "find -v A4C4G4T4"


@dataclass
class Input:
    name: str
    paths: list[Path]
    bases: int


@dataclass
class Case:
    name: str
    command: list[str]
    source: Input
    every: int = 1  # it runs in one round of so many
    times: list[float] = field(default_factory=list)
    mebibytes: float = 0

    @property
    def cost(self) -> float:
        """Seconds per base."""
        return statistics.median(self.times) / self.source.bases

    def cost_over(self, other: Case) -> float:
        """Round by round, since a shared machine's speed drifts."""
        pairs = zip(self.times[:: other.every], other.times[:: self.every])
        ratio = statistics.median(mine / theirs for mine, theirs in pairs)
        return ratio * other.source.bases / self.source.bases

    def run(self, *wrapper: str) -> None:
        subprocess.run([*wrapper, *self.command], stdout=subprocess.DEVNULL, check=True)

    def measure_memory(self) -> None:
        """This also warms the page cache."""
        self.run("time", "-f", "%M", "-o", str(FOLDER / "memory"))
        self.mebibytes = int((FOLDER / "memory").read_text()) / 1024

    def measure_time(self) -> None:
        started = time.perf_counter()
        self.run()
        self.times.append(time.perf_counter() - started)


def random_dna(length: int) -> bytes:
    return bytes(random.Random(length).choices(b"ACGT", k=length))


def mutated(letters: bytes, mean_distance: int) -> bytes:
    generator = random.Random(1)
    return bytes(x if generator.randrange(mean_distance) else ord("C") for x in letters)


def make_inputs(satellites: Path | None) -> dict[str, Input]:
    def made(name: str, bases: int, letters: Callable[[], bytes]) -> Input:
        path = cached(re.sub(r"\W+", "-", name) + ".fa", lambda: as_fasta(letters()[:bases]))
        return Input(name, [path], bases)

    plain = genomes.chr20()
    packed = cached("chr20.fa.gz", lambda: gzip.compress(plain.read_bytes(), 6))
    tenfold = made("chr20 ten times over", 10 * CHR20, lambda: 10 * genomes.letters_of(plain))
    reads = cached("reads.fq", lambda: READ_COPIES * genomes.illumina_reads())
    inputs = [
        Input("chr20", [plain], CHR20),
        Input("chr20, gzip", [packed], CHR20),
        Input("chr20, BGZF", [genomes.chr20_bgzf()], CHR20),
        tenfold,
        Input("3.15 Gb of chr20", 5 * tenfold.paths, 5 * tenfold.bases),
        Input("150-base reads", [reads], READ_COPIES * 1_500_000),
        made("4 Mb of chr20", PIECE, lambda: genomes.letters_of(plain)[10_000_000:]),
        made("poly-A", ARRAY, lambda: b"A" * ARRAY),
        made("(CA)n", ARRAY, lambda: b"CA" * ARRAY),
        made("171-mer array", ARRAY, lambda: random_dna(171) * (ARRAY // 170)),
        made("telomere with errors", 200_000, lambda: mutated(b"TTAGGG" * 40_000, 500)),
        made("gap of N", ARRAY, lambda: b"N" * ARRAY),
        made("30 kb random", 30_000, lambda: random_dna(30_000)),
        made("60 kb random", 60_000, lambda: random_dna(60_000)),
        made("3 kb poly-A", 3_000, lambda: b"A" * 3_000),
        made("6 kb poly-A", 6_000, lambda: b"A" * 6_000),
    ]
    if satellites:
        letters = genomes.letters_of(satellites)
        (FOLDER / "satellites.fa").write_bytes(as_fasta(letters))
        inputs.append(Input("satellites", [FOLDER / "satellites.fa"], len(letters)))
    return {each.name: each for each in inputs}


def make_cases(program: str, inputs: dict[str, Input]) -> list[Case]:
    def case(name: str, source: str = "chr20", every: int = 1) -> Case:
        first, *rest = name.split()
        paths = [str(path) for path in inputs[source].paths]
        if first in ("scan", "find", "mask"):
            command = [program, first, "-q", *rest, *paths]
        elif first == "trf":
            command = genomes.trf_command(inputs[source].paths[0])
        else:
            command = [genomes.pytrf() if first == "pytrf" else first, *rest, *paths]
        return Case(name, command, inputs[source], every)

    def has_engine(engine: str) -> bool:
        trial = [program, "scan", "--engine", engine, os.devnull]
        return subprocess.run(trial, capture_output=True).returncode == 0

    engines = [name for name in ("avx512", "avx2", "neon", "portable") if has_engine(name)]
    twice = Input("chr20 each", [], 2 * CHR20)
    hard = ["150-base reads", "poly-A", "(CA)n", "171-mer array", "satellites", "gap of N"]
    return [
        *(case(f"scan --engine {engine}") for engine in engines),
        case("scan --report /dev/null"),
        case("scan"),
        case("scan -t 2"),
        Case("scan & scan", ["sh", "-c", '"$@" & "$@"; wait', "-", *case("scan").command], twice),
        case("tantan -f3", "4 Mb of chr20"),
        *(case("scan", source) for source in ("chr20, gzip", "chr20, BGZF")),
        *(case("scan", source) for source in hard if source in inputs),
        *(case("scan -t 2", source) for source in ("chr20, gzip", "150-base reads")),
        case("scan", "telomere with errors", every=3),
        case("scan", "chr20 ten times over"),
        case("scan -t 2", "3.15 Gb of chr20", every=100),
        *(case("scan -p all", source) for source in inputs if " kb " in source),
        case("mask"),
        case("wc -l"),
        case(FIND),
        case("find -v A2500C2500G2500T2500"),
        *(case(f"{FIND} --engine {engine}") for engine in engines),
        case(f"{FIND} --engine paper", every=3),
        case("find -m CAG"),
        case("seqtk comp"),
        case(FIND, "chr20, gzip"),
        case("gzip -dc", "chr20, gzip"),
        case("trf", "4 Mb of chr20", every=5),
        case("pytrf findstr", "4 Mb of chr20", every=5),
        case("pytrf findatr", "4 Mb of chr20", every=5),
    ]


# Each is the cost per base of one case over that of another: its name, bound, and the two cases.
TARGETS = [
    ("`scan`, times as fast as `tantan -f3`", ">= 45", "tantan -f3|4 Mb of chr20", "scan"),
    ("the same with AVX2", ">= 25", "tantan -f3|4 Mb of chr20", "scan --engine avx2"),
    ("`scan -t 2`, times as fast as one thread", ">= 1.7", "scan", "scan -t 2"),
    ("two separate scans at once, the same", "", "scan", "scan & scan|chr20 each"),
    ("`scan --report`, time over `scan`", "<= 1.1", "scan --report /dev/null", "scan"),
    (
        "ten times the input, cost per base over chr20",
        "<= 1.1",
        "scan|chr20 ten times over",
        "scan",
    ),
    ("reads, the same", "<= 3", "scan|150-base reads", "scan"),
    ("poly-A, the same", "<= 10", "scan|poly-A", "scan"),
    ("(CA)n, the same", "<= 10", "scan|(CA)n", "scan"),
    ("171-mer array, the same", "<= 10", "scan|171-mer array", "scan"),
    ("satellites, the same", "<= 10", "scan|satellites", "scan"),
    ("gap of N, the same", "<= 1", "scan|gap of N", "scan"),
    (
        "`-p all`, random, cost per base at twice the length",
        "<= 2.5",
        "scan -p all|60 kb random",
        "scan -p all|30 kb random",
    ),
    ("the same on poly-A", "<= 2.5", "scan -p all|6 kb poly-A", "scan -p all|3 kb poly-A"),
    (f"`{FIND}`, time over `wc -l`", "<= 2.5", FIND, "wc -l"),
    ("the same, times as fast as `seqtk comp`", ">= 6", "seqtk comp", FIND),
    ("the same, times as fast as `--engine paper`", ">= 8", f"{FIND} --engine paper", FIND),
    ("on gzip, times as fast as `gzip -dc`", ">= 2", "gzip -dc|chr20, gzip", f"{FIND}|chr20, gzip"),
    ("period 10,000, time over period 16", "<= 2", "find -v A2500C2500G2500T2500", FIND),
    ("`find -m CAG`, times as fast as `seqtk comp`", ">= 3", "seqtk comp", "find -m CAG"),
]


def print_tables(cases: list[Case]) -> None:
    print("| command | input | seconds | fastest | Mb/s | peak MiB |\n|---|---|--:|--:|--:|--:|")
    for case in cases:
        rate = 1e-6 / case.cost
        print(
            f"| `{case.name}` | {case.source.name} | {statistics.median(case.times):.3f} "
            f"| {min(case.times):.3f} | {rate:{',.0f' if rate >= 10 else '.2g'}} "
            f"| {case.mebibytes:.1f} |"
        )
    print("\n| ratio | measured | target | met |\n|---|--:|--:|---|")
    named = {f"{c.name}|{c.source.name}".removesuffix("|chr20"): c for c in cases}
    for name, target, over, under in TARGETS:
        if over in named and under in named:
            ratio, verdict = named[over].cost_over(named[under]), ""
            if target:
                bound = float(target[2:])
                verdict = (
                    "yes" if (ratio >= bound if target[0] == ">" else ratio <= bound) else "no"
                )
            print(f"| {name} | {ratio:.3g} | {target} | {verdict} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--rounds", type=int, default=21)
    parser.add_argument("--satellites", type=Path, help="a FASTA file of one satellite-rich record")
    arguments = parser.parse_args()
    for peer in ("seqtk", "tantan", "trf", "time"):
        if not shutil.which(peer):
            sys.exit(f"{peer} is missing; run scripts/setup bench")

    cases = make_cases(arguments.program, make_inputs(arguments.satellites))
    for case in cases:
        case.measure_memory()
    # Taking turns spreads a busy machine's slow spells over all the cases.
    for number in range(arguments.rounds):
        print(f"round {number + 1} of {arguments.rounds}", file=sys.stderr)
        for case in cases:
            if number % case.every == 0:
                case.measure_time()
    print_tables(cases)


if __name__ == "__main__":
    main()
