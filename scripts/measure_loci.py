#!/usr/bin/env python3
"""Measures how well `abelrun loci` finds and explains repeats: the tables of the manual."""

from __future__ import annotations

import argparse
import functools
import itertools
import random
import re
import subprocess
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import consistency
import genomes
import repeats
import sweeps
from genomes import cached
from lines import Line, Track, covered, is_rotation, loci, overlap
from measure_satellites import annotation_of

CASES = 1000  # of each sweep
SAMPLE = 4000  # loci that are searched for again by their own motif
RATES = [0.05, 0.10, 0.15, 0.20, 0.25]


def rows_of(name: str, command: list[str]) -> list[list[str]]:
    text = cached(name, lambda: subprocess.check_output(command)).read_text()
    return [line.split() for line in text.splitlines()]


def tantan(path: Path) -> list[Line]:
    rows = rows_of(f"{path.stem}.tantan", ["tantan", "-f4", str(path)])
    return [Line(r[0], int(r[1]), int(r[2]), int(r[3])) for r in rows]


def pytrf(path: Path) -> list[Line]:
    rows = rows_of(f"{path.stem}.pytrf", [genomes.pytrf(), "findatr", str(path)])
    return [Line(r[0], int(r[1]) - 1, int(r[2]), int(r[4])) for r in rows]


def trf(path: Path) -> list[Line]:
    lines, record = [], ""
    for row in rows_of(f"{path.stem}.trf", genomes.trf_command(path)):
        if row[0].startswith("@"):
            record = row[0][1:]
        else:
            lines.append(Line(record, int(row[0]) - 1, int(row[1]), int(row[2]), score=int(row[7])))
    return sorted(lines)


def merged(lines: list[Line]) -> list[Line]:
    """Overlapping lines become one, with the period of the one that scores best."""
    result: list[Line] = []
    for line in lines:
        if result and line.record == result[-1].record and line.start < result[-1].end:
            last = result.pop()
            best = max(last, line, key=lambda each: (each.score, -each.period))
            line = best._replace(start=last.start, end=max(last.end, line.end))
        result.append(line)
    return result


def agreement(lines: list[Line], theirs: list[Line]) -> list[str]:
    """TRF's loci touched, their bases covered, and those with a period of TRF's, or with its best.

    Periods are those of the line that covers most of a locus, where that has five copies.
    """
    track, their_track, truths = Track(lines), Track(theirs), merged(theirs)
    touched = bases = 0
    any_period, best_period = [], []
    for truth in truths:
        near = track.touching(truth)
        touched += bool(near)
        bases += covered(near, truth)
        if truth.length >= 5 * truth.period:
            most = max(near, key=lambda line: overlap(line, truth), default=Line("", 0, 0, 0))
            any_period.append(most.period in {x.period for x in their_track.touching(truth)})
            best_period.append(most.period == truth.period)
    shares = (
        touched / len(truths),
        bases / sum(truth.length for truth in truths),
        sum(any_period) / len(any_period),
        sum(best_period) / len(best_period),
    )
    return [f"{share:.1%}" for share in shares]


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |")


def print_heading(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


def microsatellites(path: Path) -> list[Line]:
    """The perfect ones, of periods 1 to 6, with at least 24 bases and five copies."""

    def text() -> bytes:
        rows = []
        for (name, word), period in itertools.product(
            genomes.records_of(path).items(), range(1, 7)
        ):
            pattern = rf"([ACGT]{{{period}}})\1{{{max(5, 24 // period) - 1},}}"
            for match in re.finditer(pattern, word.upper()):
                if repeats.is_primitive(match[1]):
                    rows.append(f"{name} {match.start()} {match.end()} {match[1]}\n")
        return "".join(rows).encode()

    rows = map(str.split, cached(f"{path.stem}.microsatellites", text).read_text().splitlines())
    return [Line(r[0], int(r[1]), int(r[2]), len(r[3]), r[3]) for r in rows]


def share_with_their_motif(lines: list[Line], truths: list[Line]) -> str:
    track = Track(lines)
    found = sum(any(is_rotation(x.motif, t.motif) for x in track.touching(t)) for t in truths)
    return f"{found / len(truths):.1%}"


def figures_of(program: str, path: Path) -> dict[str, str]:
    lines, theirs, perfect = loci(program, path), trf(path), microsatellites(path)
    records = genomes.records_of(path)
    shuffled, track = [line for line in lines if line.kind == "shuffled"], Track(theirs)
    doubtful = sum(
        any(overlap(line, other) >= 0.8 * line.length for other in track.touching(line))
        for line in shuffled
    )
    touched, bases, any_period, best_period = agreement(lines, theirs)
    return {
        "bases": f"{sum(map(len, records.values())) / 1e6:.0f} Mb",
        "lines": f"{len(lines):,}",
        "shuffled loci": f"{len(shuffled)}",
        "those that one line of TRF covers by 80%": f"{doubtful}",
        "TRF's loci": f"{len(merged(theirs)):,}",
        "those touched": touched,
        "their bases covered": bases,
        "those with the period of a line of TRF's": any_period,
        "those with the period of its best line": best_period,
        "perfect microsatellites": f"{len(perfect):,}",
        "those with a line of their motif": share_with_their_motif(lines, perfect),
        **{
            f"the same with `{options}`": share_with_their_motif(
                loci(program, path, *options.split()), perfect
            )
            for options in ("--all", "-p 1-6", "-p 1-20000", "-p 1-20000 --all")
        },
    }


def print_genomes(arguments: argparse.Namespace) -> None:
    human, parasite = (
        figures_of(arguments.program, path) for path in (genomes.chr20(), genomes.plasmodium())
    )
    print_heading("", "chr20", "*P. falciparum*")
    for name, figure in human.items():
        print_row(name, figure, parasite[name])


def consistency_of(program: str, path: Path, generator: random.Random) -> dict[str, str]:
    records, lines = genomes.records_of(path), loci(program, path)
    mirrored = {
        consistency.shape(line._replace(record=name))
        for name, word in records.items()
        for line in consistency.lines_of_other_strand(program, word)
    }
    short = [line for line in lines if line.length < 2000]
    sample = generator.sample([line for line in lines if line.kind == "tandem"], SAMPLE)
    with_all = set(loci(program, path, "--all"))
    strict = set(loci(program, path, "-s40"))
    shares = {
        "the same ends, period and kind on the other strand": (
            [line for line in lines if consistency.shape(line) not in mirrored],
            lines,
        ),
        "the same when cut out with 1 kb on each side, of those under 2 kb": (
            consistency.changed_when_cut_out(program, records, short),
            short,
        ),
        "covered by 80% by `-m` with their own motif, in a random rotation": (
            consistency.lost_with_own_motif(program, records, sample, generator),
            sample,
        ),
        "the same with `--all`, and with `-s 40` if they score that": (
            [x for x in lines if x not in with_all or (x.score >= 40) != (x in strict)],
            lines,
        ),
    }
    return {name: f"{1 - len(lost) / len(tried):.2%}" for name, (lost, tried) in shares.items()}


def print_consistency(arguments: argparse.Namespace) -> None:
    human, parasite = (
        consistency_of(arguments.program, path, random.Random(arguments.seed))
        for path in (genomes.chr20(), genomes.plasmodium())
    )
    print_heading("lines that are", "chr20", "*P. falciparum*")
    for name, figure in human.items():
        print_row(name, figure, parasite[name])


def print_missed(arguments: argparse.Namespace) -> None:
    """TRF's bases that no line covers, by the best of TRF's lines there."""

    def cause(truth: Line) -> str:
        if truth.length < 2.5 * truth.period:
            return "two copies of " + ("over 100" if truth.period > 100 else "up to 100")
        return "more copies"

    counts = []
    for path in (genomes.chr20(), genomes.plasmodium()):
        track, truths = Track(loci(arguments.program, path)), merged(trf(path))
        total, missed = sum(truth.length for truth in truths), defaultdict[str, float](float)
        for truth in truths:
            missed[cause(truth)] += (truth.length - covered(track.touching(truth), truth)) / total
        counts.append(missed)
    print_heading("TRF's bases that are missed", "chr20", "*P. falciparum*")
    for name in sorted(counts[0]):
        print_row(name, *(f"{missed[name]:.1%}" for missed in counts))


def print_starts(arguments: argparse.Namespace) -> None:
    """Lines that start within 50 kb of a cut are left out, as it may have cut their array."""
    if not arguments.satellites:
        return
    (word,) = genomes.records_of(arguments.satellites).values()
    whole = consistency.lines_from(arguments.program, word, 0)
    print_heading("the satellites", "lines", "that differ from those of the whole record")
    for start in range(5000, len(word), 500_000):
        lines = consistency.lines_from(arguments.program, word, start)
        later, own = ({x for x in each if x.start > start + 50_000} for each in (whole, lines))
        print_row(f"from {start + 1:,}", len(own), len(own - later))
    shapes = set(map(consistency.shape, consistency.lines_of_other_strand(arguments.program, word)))
    print_row("on the other strand", len(shapes), len(shapes - set(map(consistency.shape, whole))))


def print_chance(arguments: argparse.Namespace) -> None:
    print_heading("lines", "real", "`--shuffle 1000`", "with `--keep-pairs`")
    for name, path in (("chr20", genomes.chr20()), ("*P. falciparum*", genomes.plasmodium())):
        controls = ["", "--shuffle 1000", "--shuffle 1000 --keep-pairs"]
        found = [loci(arguments.program, path, *control.split()) for control in controls]
        for kind in ("tandem", "shuffled"):
            real, *others = (sum(line.kind == kind for line in lines) for lines in found)
            cells = (f"{n:,} ({n / real:.1%})" if real else f"{n:,}" for n in others)
            print_row(f"{name}, {kind}", f"{real:,}", *cells)


def print_exact(arguments: argparse.Namespace) -> None:
    """pytrf gives whole copies only, and each base to one repeat only."""
    path = genomes.chr20()
    rows = rows_of("chr20.pytrf-exact", genomes.pytrf_exact_command(path))
    theirs = [Line(r[0], int(r[1]) - 1, int(r[2]), int(r[4]), copies=int(r[5])) for r in rows]
    ours = loci(arguments.program, path, "--exact", "-p1-6")
    track, their_track = Track(ours), Track(theirs)
    keys = {(line.start, line.period, line.copies) for line in theirs}
    differing = [line for line in ours if (line.start, line.period, line.copies) not in keys]
    overlapping = sum(
        any(x.period != line.period or x.start < line.start for x in their_track.touching(line))
        for line in differing
    )
    inside = sum(
        any(
            x.period == line.period and overlap(x, line) == line.length
            for x in track.touching(line)
        )
        for line in theirs
    )
    print_heading("on chr20", "repeats")
    print_row("of `pytrf findstr`", f"{len(theirs):,}")
    print_row("those inside a line of `--exact -p 1-6`, with its period", f"{inside:,}")
    print_row("of `--exact -p 1-6`", f"{len(ours):,}")
    print_row("those with pytrf's start, period and copies", f"{len(ours) - len(differing):,}")
    print_row("the others that overlap another of pytrf's repeats", f"{overlapping:,}")


def print_reads(arguments: argparse.Namespace) -> None:
    generator, alleles = random.Random(arguments.seed), (20, 40, 250, 1000)
    print_heading("copies", *map(str, alleles))
    for motif in ("CA", "CAG", "AAGGG", "GGGGCC"):
        cases = (functools.partial(sweeps.read_of, motif=motif, copies=n) for n in alleles)
        shares = (
            sweeps.share_right(arguments.program, generator, CASES, case, f"-m{motif}")
            for case in cases
        )
        print_row(f"`{motif}`", *(f"{share:.1%}" for share in shares))


def print_peers(arguments: argparse.Namespace) -> None:
    chr20, shuffled = genomes.chr20(), genomes.chr20_shuffled(1000)
    finders: dict[str, Callable[[Path], list[Line]]] = {
        "`loci -s 15`": lambda path: loci(arguments.program, path, "-s15"),
        "`tantan -f4`": tantan,
        "`pytrf findatr`": pytrf,
    }
    print_heading(
        "on chr20", "lines", "chance", "TRF's loci", "their bases", "a period", "its best"
    )
    for name, finder in finders.items():
        lines = finder(chr20)
        chance = f"{len(finder(shuffled)) / len(lines):.1%}"
        print_row(name, f"{len(lines):,}", chance, *agreement(lines, trf(chr20)))


def print_sweeps(arguments: argparse.Namespace) -> None:
    def share(draw: Callable[[random.Random], sweeps.Case], *options: str) -> str:
        generator = random.Random(arguments.seed)
        return f"{sweeps.share_right(arguments.program, generator, CASES, draw, *options):.1%}"

    monomer = repeats.random_unit(random.Random(-1 - arguments.seed), 171)
    print_heading("made-up", "right")
    print_row("tandem arrays", share(sweeps.planted_tandem))
    print_row("shuffled arrays", share(sweeps.planted_shuffled))
    for label, spacing in (("long anagrams", 0), ("with an error in every fourth", 4)):
        print_row(label, share(functools.partial(sweeps.long_anagrams, spacing=spacing), "--all"))
    print_row("shuffled between tandem arrays", share(sweeps.shuffled_between_copies))
    print_row("A-B-A", share(sweeps.sandwich))
    print_row("neighbours", share(sweeps.neighbours))
    print_row("mixtures", share(sweeps.mixture))
    print_row("telomeres", share(sweeps.telomere, "-mTTAGGG", "--both-strands"))
    print_row("alanine codons", share(sweeps.alanines, "-mGCN"))
    print_row("relatives", share(lambda each: sweeps.relative_of(each, monomer), f"-m{monomer}"))
    print_row("long units", share(sweeps.long_unit, "-p1-10000"))
    for length in (60, 150, 400):
        print_row(
            f"AT tracts of {length}", share(functools.partial(sweeps.weak_tract, length=length))
        )
    print_heading("letters wrong", *(f"{rate:.0%}" for rate in RATES))
    print_row("right", *(share(functools.partial(sweeps.diverged, rate=rate)) for rate in RATES))


def print_satellite(name: str, parts: list[Line], lines: list[Line], periods: range) -> None:
    track = Track(line for line in lines if line.period in periods)
    shares = sorted(
        (overlap(x, part) for part in parts for x in track.touching(part)), reverse=True
    )
    bases = sum(covered(track.touching(part), part) for part in parts)
    most = next(
        (n for n, sum_ in enumerate(itertools.accumulate(shares), 1) if sum_ >= 0.9 * bases), 0
    )
    span = f"{periods[0]}-{periods[-1]}" if len(periods) > 1 else periods[0]
    print_row(name, span, f"{bases / sum(part.length for part in parts):.1%}", len(shares), most)


def print_satellites(arguments: argparse.Namespace) -> None:
    program, path = arguments.program, arguments.satellites
    print_heading("satellite", "period", "bases with it", "lines", "lines that hold 90% of those")
    alpha = [Line("20", 26_260_000, 26_319_000, 0)]
    print_satellite("alpha", alpha, loci(program, genomes.chr20()), range(170, 173))
    if not path:
        return
    annotation = annotation_of(path)

    def parts_of(name: str) -> list[Line]:
        return [part for part in annotation if name in part.added]

    largest = max(parts_of("Beta"), key=lambda part: part.length)
    print_satellite("Beta, its largest array", [largest], loci(program, path), range(68, 70))
    for name, options, periods in [
        ("Beta", "", range(68, 70)),
        ("HSat3", "", range(5, 6)),
        ("HSat3", "-m GGAAT --both-strands", range(5, 6)),
        ("HSat3", "-p 1-20000", range(5, 6)),
        ("HSat1A", "", range(42, 43)),
        ("ACRO1", "-p 1-20000", range(1, 20001)),
    ]:
        title = f"{name}, with `{options}`" if options else name
        print_satellite(title, parts_of(name), loci(program, path, *options.split()), periods)


def print_disease_loci(arguments: argparse.Namespace) -> None:
    if not arguments.disease_loci:
        return
    track = Track(loci(arguments.program, arguments.disease_loci))
    table = arguments.disease_loci.with_suffix(".bed").read_text()
    rows = [row.split("\t") for row in table.splitlines()]
    touched = listed = 0
    for name, start, end, motifs in rows:
        near = track.touching(Line(name, int(start), int(end), 0))
        touched += bool(near)
        listed += any(is_rotation(line.motif, m) for line in near for m in motifs.split(","))
    print(f"\nOf {len(rows)} disease loci, {touched} are touched, {listed} with a listed motif.")


TABLES = {
    "genomes": print_genomes,
    "consistency": print_consistency,
    "starts": print_starts,
    "missed": print_missed,
    "chance": print_chance,
    "peers": print_peers,
    "sweeps": print_sweeps,
    "satellites": print_satellites,
    "disease": print_disease_loci,
    "exact": print_exact,
    "reads": print_reads,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--only", action="append", choices=TABLES, help="this table; repeatable")
    parser.add_argument("--seed", type=int, default=1, help="of the made-up repeats")
    parser.add_argument(
        "--satellites", type=Path, help="a FASTA file, beside a .bed that names its satellites"
    )
    parser.add_argument(
        "--disease-loci",
        type=Path,
        help="a FASTA file, beside a .bed with each repeat and its motifs, joined by commas",
    )
    arguments = parser.parse_args()
    for name in arguments.only or TABLES:
        TABLES[name](arguments)


if __name__ == "__main__":
    main()
