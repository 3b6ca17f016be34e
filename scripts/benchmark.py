#!/usr/bin/env python3
"""Times abelrun beside its peers and earlier releases. docs/performance.md has a summary.

It fetches chr20 (GRCh37), P. falciparum and Illumina reads, and makes the other inputs from them
or from a seed. The arrays have 1 Mb each, of 21 units from 1 to 480 letters, with 0-15% errors.
TRF, tantan and einverted search 4 Mb of chr20, and are compared for each base. palindrome searches
500 kb of E. coli.

The commands take turns, reading from the page cache and writing to /dev/null. The slowest run in
fewer rounds, and some only once. Times are medians, and ratios are medians of each round's ratio.
Memory is the peak resident size from GNU time."""

from __future__ import annotations

import argparse
import functools
import itertools
import math
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

import genomes
import repeats
from benchmark_inputs import (
    CHR20,
    PACKERS,
    PART,
    PIECE,
    RATES,
    Input,
    all_families,
    catalogue,
    clipped_expansions,
    given_motifs,
    low_complexity,
    made_array,
    make_arrays,
    make_inputs,
    reference_of_reads,
)
from genomes import FOLDER, cached

PIPES = {"samtools fasta": "150-base reads, BAM"} | {
    f"{tool} -dc": f"20 Mb, {tool}" for tool in PACKERS
}
FIND = "find -v A4C4G4T4"
FIELDS = "loci --add sequence,pure,higher_order"
FAMILIES = "loci --add family"
ONE_SITE = " --aligned -r made:2000000-2000050"
LONG_READS, SHORT_READS = "15,000-base alignments", "150-base alignments"
MEASURED = [
    f"{LONG_READS} with qualities",
    f"{SHORT_READS} with qualities",
    LONG_READS,
    "clipped expansions",
]
# Each is compared with the rows, from the same files.
GENOTYPES = {"measure -O alleles": "measure", "measure -O vcf REFERENCE": "measure REFERENCE"}
KINDS_INPUTS = ["chr20", "P. falciparum", "150-base reads"]
MILLION_LOCI = 420  # copies of the catalogue
MANY_THREADS = 32
LONGEST = "loci -p 1-1000000"
LONGEST_EXACT = "loci --exact -p 1-1000000"
SHORT_EXACT = "loci --exact -p 1-16 -k 2 -s 20"
SHUFFLED = "--shuffle 1k --keep-pairs"
HAIRPINS = "reversals --kind inverted"
STEMS = "reversals --kind inverted --exact"
PERFECT = ["A (1) at 0.0%", "CA (2) at 0.0%", "A (1) at 0.1%", "3 Mb of A"]
RELEASES = {"0.5.0": "a019c74"}
# A release, a command and an input. Each is timed right before the same with the new program.
COMPARED = [
    *(
        ("0.5.0", "loci", each)
        for each in ("chr20", "P. falciparum", "150-base reads", "satellites")
    ),
    *(("0.5.0", command, "chr20") for command in ("scan", "find -m CAG", "reversals")),
    *(("0.5.0", "measure", each) for each in MEASURED),
]
ENGINES = ["avx512", "avx2", "neon", "portable"]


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
        shared = math.gcd(self.every, other.every)
        pairs = zip(self.times[:: other.every // shared], other.times[:: self.every // shared])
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


def released_program(release: str) -> str:
    """Built from git, with the default flags."""
    folder = FOLDER / RELEASES[release]
    if not (folder / "abelrun").exists():
        folder.mkdir(parents=True, exist_ok=True)
        files = subprocess.check_output(
            ["git", "-C", Path(__file__).parent.parent, "archive", RELEASES[release]]
        )
        subprocess.run(["tar", "-x", "-C", folder], input=files, check=True)
        plain = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
        subprocess.run(["make", "-s", "-C", folder, "abelrun"], env=plain, check=True)
    return str(folder / "abelrun")


@functools.cache
def long_options() -> dict[str, list[str]]:
    """For the words that stand for them in a case's name."""
    generator = random.Random(1)
    starts = sorted(generator.sample(range(PART - 200), 500))
    bed = "".join(f"made\t{start}\t{start + 200}\n" for start in starts)
    units = [repeats.random_unit(generator, generator.randint(10, 60)) for _ in range(500)]
    sites = "".join(f"made\t{start}\t{start + 50}\n" for start in range(0, PIECE, PIECE // 4000))
    return {
        "REFERENCE": ["--reference", str(reference_of_reads())],
        "4000-REGIONS": ["-R", str(cached("sites.bed", sites.encode))],
        "500-REGIONS": ["-R", str(cached("regions.bed", bed.encode))],
        "500-MOTIFS": [f"-m{unit}" for unit in units],
        **{name: [f"-m{motif}" for motif in motifs] for name, motifs in given_motifs().items()},
    }


def make_case(program: str, name: str, source: Input, every: int = 1) -> Case:
    first, *words = name.split()
    rest = [part for word in words for part in long_options().get(word, [word])]
    paths = [str(path) for path in source.paths]
    if "ALL-FAMILIES" in rest:
        rest = ["--library", str(all_families(program))]
    if first in ("scan", "find", "loci", "reversals", "mask", "show"):
        command = [program, first, "-q", *rest, *paths]
    elif first == "measure":
        loci = source.catalogue or catalogue(
            program, MILLION_LOCI if "1,000,000-LOCI" in rest else 1
        )
        options = [word for word in rest if word != "1,000,000-LOCI"]
        command = [program, first, "-q", "-R", str(loci), *options, *paths]
    elif first == "trf":
        command = genomes.trf_command(source.paths[0])
    elif first == "einverted":
        command = genomes.einverted_command(source.paths[0])
    elif first == "palindrome":
        command = genomes.palindrome_command(source.paths[0])
    elif name == "pytrf findstr":
        command = genomes.pytrf_exact_command(source.paths[0])
    else:
        command = [genomes.pytrf() if first == "pytrf" else first, *rest, *paths]
    return Case(name, command, source, every)


def make_cases(program: str, inputs: dict[str, Input]) -> list[Case]:
    def case(name: str, source: str = "chr20", every: int = 1) -> Case:
        return make_case(program, name, inputs[source], every)

    def has_engine(engine: str) -> bool:
        trial = [program, "scan", "--engine", engine, os.devnull]
        return subprocess.run(trial, capture_output=True).returncode == 0

    def cases_of(search: str) -> list[Case]:
        twice = ["sh", "-c", '"$@" & "$@"; wait', "-", *case(search).command]
        others = ["chr20, gzip", "150-base reads", "satellites", "20 Mb of chr20"]
        return [
            case(search),
            case(f"{search} -t 2"),
            Case(f"{search} & {search}", twice, Input("chr20", [], 2 * CHR20)),
            *(case(f"{search} --engine {engine}") for engine in engines),
            *(case(search, source) for source in others if source in inputs),
            case(f"{search} 500-REGIONS", "20 Mb of chr20"),
            *(case(f"{search} -p 1-{period}", "150-base reads") for period in (75, 10000)),
            case(f"{search} -t 2", "3.15 Gb of chr20", every=100),
            make_case(
                program,
                f"show {'--loci ' * (search == 'loci')}-r made:500000-500010",
                made_array("TTAGGG", 0),
            ),
        ]

    def cases_of_format(tool: str, source: str) -> list[Case]:
        pipe = [
            "sh",
            "-c",
            f'{tool} "$1" 2>/dev/null | "$0" scan -q',
            program,
            str(inputs[source].paths[0]),
        ]
        return [
            case("scan", source, 3),
            case("scan -t 2", source, 3),
            Case(f"{tool} to scan", pipe, inputs[source], 3),
        ]

    engines = [name for name in ENGINES if has_engine(name)]
    subprocess.run(["samtools", "faidx", *made_array("TTAGGG", 0).paths], check=True)
    cases = [
        *cases_of("loci"),
        case("loci", "P. falciparum"),
        *(case("loci", each.name) for each in low_complexity()),
        *(case(LONGEST, each.name, 3) for each in low_complexity()),
        *(case(f"loci {name}", f"array of {name}") for name in given_motifs()),
        *(case("loci -p 1-20000", f"array of {name}") for name in given_motifs() if "KB" in name),
        case("loci ALL-FAMILIES", "P. falciparum"),
        *(case(LONGEST_EXACT, source) for source in PERFECT),
        case(SHORT_EXACT),
        *(case(FAMILIES, f"{count} unrelated 40-mers", 3) for count in ("25,000", "200,000")),
        case("loci --aligned", "a pile of 100,000 reads", 5),
        *(case(name, every=3) for name in ("loci --control 1k", f"loci {SHUFFLED}")),
        *(case(name) for name in ("loci --all", "reversals")),
        *(case(name, every=3) for name in ("reversals -t 2", HAIRPINS)),
        *(case(f"reversals --spacer {spacer}", every=9) for spacer in ("100k", "1m")),
        *(case(name, "500 kb of E. coli", 9) for name in (STEMS, "palindrome")),
        case("einverted", "4 Mb of chr20", every=9),
        *(case("reversals", each.name, 9) for each in low_complexity()),
        *(case("reversals", name) for name in ("P. falciparum", "satellites") if name in inputs),
        case("loci -p 1-20000"),
        *(case("loci -O ends", source) for source in ("chr20", LONG_READS, "150-base reads")),
        case("loci -m CAG --both-strands"),
        case("loci -m GCN --both-strands"),
        *(case("loci -p 1-1000000", source, 3) for source in inputs if "draw" in source),
        *(case("loci -p 1-1000000", source, 3) for source in ("20 Mb of chr20", "chr20")),
        case("loci --exact -p 1-6"),
        case("pytrf findstr", every=3),
        case("loci --exact"),
        case(FIELDS),
        case(f"{FIELDS} -t 2"),
        case(f"{FAMILIES} -t 2"),
        *(
            case(name, source)
            for source in ("chr20", *(name for name in inputs if "satellite reads" in name))
            for name in ("loci", FAMILIES)
            if (name, source) != ("loci", "chr20")
        ),
        *(
            case(f"loci{options}", source)
            for source in (LONG_READS, SHORT_READS)
            for options in ("", " --aligned", " --aligned 4000-REGIONS", ONE_SITE)
        ),
        *(case(name, source) for source in MEASURED for name in ("samtools view", "measure")),
        case("measure -t 2", MEASURED[0]),
        *(case(name, source) for source in MEASURED for name in (*GENOTYPES, "measure REFERENCE")),
        *(case("measure", name) for name, each in inputs.items() if each.catalogue),
        case("measure 1,000,000-LOCI", MEASURED[0], 5),
        case("tantan -f3", "4 Mb of chr20"),
        *([case("tantan -f3", "satellites")] if "satellites" in inputs else []),
        case("scan --background own"),
        *(case("scan --add kind", source) for source in KINDS_INPUTS),
        case("scan", "P. falciparum"),
        *cases_of("scan"),
        *(case("scan -p all", source) for source in inputs if "kb random" in source),
        *(each for tool, source in PIPES.items() for each in cases_of_format(tool, source)),
        case("loci 500-MOTIFS"),
        case("find 500-MOTIFS"),
        case("wc -l"),
        *(case(f"{FIND} --engine {engine}") for engine in engines),
        case(f"{FIND} --engine paper", every=5),
        case("find -m CAG"),
        case("seqtk comp"),
        case("trf", "4 Mb of chr20", every=5),
        case("pytrf findatr", "4 Mb of chr20", every=5),
    ]
    keys = [(each.name, each.source.name) for each in cases]
    for release, name, source in COMPARED:
        if source in inputs:
            older = make_case(released_program(release), name, inputs[source])
            place = keys.index((name, source))
            keys.insert(place, (release, source))
            cases.insert(place, replace(older, name=f"{name} of {release}"))
    return cases


TANTAN = "tantan -f3|4 Mb of chr20"
# Each is the cost per base of one case over that of another; SEARCH is `loci` or `scan`.
SEARCH_RATIOS = [
    *(
        (f"times as fast as `tantan -f3`, with `{engine}`", TANTAN, f"SEARCH --engine {engine}")
        for engine in ENGINES
    ),
    ("on satellites, times as fast as `tantan -f3`", "tantan -f3|satellites", "SEARCH|satellites"),
    ("times as fast as TRF", "trf|4 Mb of chr20", "SEARCH"),
    ("two threads, times as fast as one", "SEARCH", "SEARCH -t 2"),
    ("two separate processes, the same", "SEARCH", "SEARCH & SEARCH"),
    ("short reads, cost per base over chr20", "SEARCH|150-base reads", "SEARCH"),
    ("satellites, the same", "SEARCH|satellites", "SEARCH"),
    (
        "`-p 1-10000` on 150-base reads, time over `-p 1-75`",
        "SEARCH -p 1-10000|150-base reads",
        "SEARCH -p 1-75|150-base reads",
    ),
    (
        "500 regions of 200 bases, time over all 20 Mb",
        "SEARCH 500-REGIONS|20 Mb of chr20",
        "SEARCH|20 Mb of chr20",
    ),
]
OTHER_RATIOS = [
    *(
        (
            f"`{name}` on {source}, times as fast as {release}",
            f"{name} of {release}|{source}",
            f"{name}|{source}",
        )
        for release, name, source in COMPARED
    ),
    *(
        (f"`{name}`, two threads, times as fast as one", name, f"{name} -t 2")
        for name in (FIELDS, FAMILIES)
    ),
    *(
        (
            f"`loci {name}` on their array, time over `-p 1-20000`",
            f"loci {name}|array of {name}",
            f"loci -p 1-20000|array of {name}",
        )
        for name in given_motifs()
    ),
    (
        f"`{FAMILIES}` on 200,000 unrelated 40-mers, cost for each over that of 25,000",
        f"{FAMILIES}|200,000 unrelated 40-mers",
        f"{FAMILIES}|25,000 unrelated 40-mers",
    ),
    *(
        (f"`loci {options}`, time over `loci`", f"loci {options}", "loci")
        for options in (
            "-m CAG --both-strands",
            "-m GCN --both-strands",
            "-p 1-20000",
            "-p 1-1000000",
            "--exact",
            "--all",
            "--control 1k",
            SHUFFLED,
            SHORT_EXACT.removeprefix("loci "),
            FIELDS.removeprefix("loci "),
            FAMILIES.removeprefix("loci "),
        )
    ),
    (
        f"`{FAMILIES}` on 100,000 satellite reads, time over `loci`",
        f"{FAMILIES}|100,000 satellite reads",
        "loci|100,000 satellite reads",
    ),
    (
        "the same, cost per read over that of 25,000",
        f"{FAMILIES}|100,000 satellite reads",
        f"{FAMILIES}|25,000 satellite reads",
    ),
    (
        "`loci --exact -p 1-6`, times as fast as `pytrf findstr`",
        "pytrf findstr",
        "loci --exact -p 1-6",
    ),
    *(
        (
            f"`loci --aligned` {label} {source}, time over `loci`",
            f"loci{options}|{source}",
            f"loci|{source}",
        )
        for source in (LONG_READS, SHORT_READS)
        for label, options in (
            ("on", " --aligned"),
            ("on 4,000 regions of", " --aligned 4000-REGIONS"),
            ("on one region of", ONE_SITE),
        )
    ),
    (
        "`loci -p 1-1000000`, cost per base at three times the length",
        "loci -p 1-1000000",
        "loci -p 1-1000000|20 Mb of chr20",
    ),
    *(
        (f"`{FIND}` with `{engine}`, time over `wc -l`", f"{FIND} --engine {engine}", "wc -l")
        for engine in [*ENGINES, "paper"]
    ),
    *(
        (
            f"`measure` on {each}, time over `samtools view`",
            f"measure|{each}",
            f"samtools view|{each}",
        )
        for each in MEASURED
    ),
    *(
        (f"`{name}` on {each}, time over the rows", f"{name}|{each}", f"{rows}|{each}")
        for each in MEASURED
        for name, rows in GENOTYPES.items()
    ),
    (
        "`measure`, two threads, times as fast as one",
        f"measure|{MEASURED[0]}",
        f"measure -t 2|{MEASURED[0]}",
    ),
    *(
        (
            f"`measure` on {more}, cost per letter over {fewer}",
            f"measure|{more}",
            f"measure|{fewer}",
        )
        for more, fewer in (
            ("1,000,000I of 1 motifs", "100,000I of 1 motifs"),
            ("1,000,000S of 1 motifs", "100,000S of 1 motifs"),
            ("10,000I of 300 motifs", "10,000I of 30 motifs"),
        )
    ),
    (f"`{HAIRPINS}`, times as fast as `einverted`", "einverted|4 Mb of chr20", HAIRPINS),
    *(
        (f"`loci -O ends` on {each}, time over `loci`", f"loci -O ends|{each}", f"loci|{each}")
        for each in ("chr20", LONG_READS, "150-base reads")
    ),
    ("`reversals`, time over `loci`", "reversals", "loci"),
    ("`reversals --spacer 100k`, time over the default", "reversals --spacer 100k", "reversals"),
    (
        f"`{STEMS}`, times as fast as `palindrome`",
        "palindrome|500 kb of E. coli",
        f"{STEMS}|500 kb of E. coli",
    ),
    ("`reversals`, two threads, times as fast as one", "reversals", "reversals -t 2"),
    ("`scan --background own`, time over `scan`", "scan --background own", "scan"),
    ("`find -m CAG`, times as fast as `seqtk comp`", "seqtk comp", "find -m CAG"),
    ("`find` of 500 vectors, time over `scan`", "find 500-MOTIFS", "scan"),
    ("`loci` of 500 motifs, time over `loci`", "loci 500-MOTIFS", "loci"),
    (
        "`scan -p all`, cost per base at twice the length",
        "scan -p all|60 kb random",
        "scan -p all|30 kb random",
    ),
]
SEARCHES = ["loci", "scan"]


def print_ratios(cases: list[Case]) -> None:
    named = {f"{c.name}|{c.source.name}": c for c in cases}
    named |= {c.name: c for c in cases if c.source.name == "chr20"}

    def print_rows(ratios: list[tuple[str, str, str]], searches: list[str]) -> None:
        for name, *pair in ratios:
            pairs = [
                [named.get(key.replace("SEARCH", search)) for key in pair] for search in searches
            ]
            cells = [f"{over.cost_over(under):.3g}" for over, under in pairs if over and under]
            if cells:
                print(f"| {name} | {' | '.join(cells)} |")

    print("| on chr20, unless said | `loci` | `scan` |\n|---|--:|--:|")
    print_rows(SEARCH_RATIOS, SEARCHES)
    print("\n| other ratios | |\n|---|--:|")
    print_rows(OTHER_RATIOS, [""])
    for source in KINDS_INPUTS:
        both, *parts = (named.get(f"{name}|{source}") for name in ("scan --add kind", *SEARCHES))
        if both and all(parts):
            ratio = 1 / sum(part.cost_over(both) for part in parts if part)
            print(f"| `{both.name}` on {source}, time over `scan` and `loci` | {ratio:.3g} |")
    if draws := [case.cost for case in cases if "draw" in case.source.name]:
        print(
            f"| `loci -p 1-1000000` on 3 copies of 700 kb with 2% errors, slowest of {len(draws)} "
            f"draws over fastest | {max(draws) / min(draws):.3g} |"
        )
    print(
        "\n| `scan` on a file, times as fast as a pipe from | `-t 2` | one thread |\n|---|--:|--:|"
    )
    for tool, source in PIPES.items():
        print_rows(
            [(f"`{tool}`", f"{tool} to scan|{source}", f"SEARCH|{source}")], ["scan -t 2", "scan"]
        )


def print_hard_cases(cases: list[Case]) -> None:
    usual = next(case for case in cases if (case.name, case.source.name) == ("loci", "chr20"))
    hard = {"P. falciparum", "satellites", *PERFECT, *(each.name for each in low_complexity())}
    print(
        "\n| command | input | cost per base over `loci` on chr20 | peak MiB |\n|---|---|--:|--:|"
    )
    for case in cases:
        if case.source.name in hard or case.source.name.startswith("array of"):
            print(
                f"| `{case.name}` | {case.source.name} | {case.cost_over(usual):.3g} "
                f"| {case.mebibytes:.0f} |"
            )


def cpu_seconds(command: list[str]) -> tuple[float, float]:
    """Of the first thread, and of all. Linux keeps the first figure until the process is reaped."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        first = Path(f"/proc/{process.pid}/task/{process.pid}/schedstat").read_text().split()[0]
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return int(first) / 1e9, usage.ru_utime + usage.ru_stime


def print_serial_shares(program: str, inputs: dict[str, Input], rounds: int) -> None:
    """With many threads the first does only what no other can, however few the cores are."""
    print("\n| serial share of CPU time | `loci` | `loci --report`, with families |\n|---|--:|--:|")
    for name in ("chr20", "chr20, gzip", "chr20, BGZF"):
        cells = []
        for options in ("", f" --report {FOLDER / 'report.html'}"):
            command = make_case(program, f"loci -t {MANY_THREADS}", inputs[name]).command
            pairs = [cpu_seconds(command + options.split(maxsplit=1)) for _ in range(rounds)]
            cells.append(f"{statistics.median(first / total for first, total in pairs):.0%}")
        print(f"| {name} | {' | '.join(cells)} |")


def confirmed_ratios(pairs: list[tuple[Case, Case]], rounds: int) -> list[float]:
    """The worst of many short timings is mostly a slow spell. So the worst array at each rate is
    timed anew, in turns with chr20, until it is one that has been."""
    ratios = [case.cost_over(usual) for case, usual in pairs]
    confirmed: set[int] = set()
    for column in range(len(RATES)):
        places = range(column, len(pairs), len(RATES))
        while (worst := max(places, key=ratios.__getitem__)) not in confirmed:
            case, usual = (replace(each, times=[]) for each in pairs[worst])
            for _ in range(rounds):
                usual.measure_time()
                case.measure_time()
            ratios[worst] = case.cost_over(usual)
            confirmed.add(worst)
    return ratios


def print_arrays(program: str, groups: list[list[Case]], rounds: int) -> None:
    """Each group is chr20, then the arrays of one unit, which are timed right after it."""
    print(f"\n| cost per base over chr20 | {' | '.join(f'{rate:.1%}' for rate in RATES)} | all |")
    print("|---|" + "--:|" * (len(RATES) + 1))
    notes = []
    for search in SEARCHES:
        pairs = [(case, usual) for usual, *rest in groups for case in rest if case.name == search]
        own = [case for case, _ in pairs]
        ratios = confirmed_ratios(pairs, rounds)
        columns = [ratios[i :: len(RATES)] for i in range(len(RATES))] + [ratios]
        for name, summary in (("geometric mean", statistics.geometric_mean), ("worst", max)):
            print(f"| `{search}`, {name} | {' | '.join(f'{summary(c):.1f}' for c in columns)} |")
        threaded = [make_case(program, f"{search} -t 2", case.source) for case in own]
        for case in threaded:
            case.measure_memory()
        worst, memory = own[ratios.index(max(ratios))], max(case.mebibytes for case in threaded)
        notes.append(
            f"`{search}`: worst on {worst.source.name}; at most {memory:.0f} MiB with -t 2."
        )
    print("", *notes, sep="\n")


def print_times(cases: list[Case]) -> None:
    print("\n| command | input | seconds | Mb/s | peak MiB |\n|---|---|--:|--:|--:|")
    for case in cases:
        rate = 1e-6 / case.cost
        print(
            f"| `{case.name}` | {case.source.name} | {statistics.median(case.times):.3f} "
            f"| {rate:{',.0f' if rate >= 10 else '.2g'}} | {case.mebibytes:.1f} |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--rounds", type=int, default=15)
    parser.add_argument("--seed", type=int, default=1, help="of the arrays' units")
    parser.add_argument("--satellites", type=Path, help="a FASTA file of one satellite-rich record")
    parser.add_argument(
        "--only", help="a pattern for the cases' COMMAND|INPUT; it leaves out the arrays"
    )
    arguments = parser.parse_args()
    for peer in ("bgzip", "einverted", "samtools", "seqtk", "tantan", "trf", "time", *PACKERS):
        if not shutil.which(peer):
            sys.exit(f"{peer} is missing; run scripts/setup bench")

    inputs = make_inputs(arguments.satellites)
    inputs["clipped expansions"] = clipped_expansions(arguments.program)
    cases = [
        case
        for case in make_cases(arguments.program, inputs)
        if re.search(arguments.only or "", key := f"{case.name}|{case.source.name}")
        or key == "loci|chr20"
    ]
    groups = [
        [make_case(arguments.program, search, each, 3) for each in [inputs["chr20"], *arrays]]
        for arrays in ([] if arguments.only else make_arrays(arguments.seed))
        for search in SEARCHES
    ]
    for case in cases:
        case.measure_memory()
    # Taking turns spreads a busy machine's slow spells over all the cases.
    for number in range(arguments.rounds):
        print(f"round {number + 1} of {arguments.rounds}", file=sys.stderr)
        for case in itertools.chain(cases, *groups):
            if number % case.every == 0:
                case.measure_time()
    print_ratios(cases)
    print_hard_cases(cases)
    if re.search(arguments.only or "", "serial"):
        print_serial_shares(arguments.program, inputs, arguments.rounds)
    if groups:
        print_arrays(arguments.program, groups, arguments.rounds)
    print_times(cases)


if __name__ == "__main__":
    main()
