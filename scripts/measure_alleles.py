#!/usr/bin/env python3
"""Measures how well `abelrun measure` works: the tables of docs/reads.md.

It needs minimap2 and samtools."""

from __future__ import annotations

import argparse
import csv
import random
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import genomes
import repeats

FLANK, REFERENCE_COPIES = 4000, 20
ERROR_RATE, INDEL_SHARE = 0.03, 0.5
COPIES = [0, 3, 20, 40, 250, 1000]
PERIODS = [2, 3, 4, 5, 6, 30]
ADAPTER_LENGTHS = [0, 0, 20, 35, 60, 120]
EXPANSION, SHORT_FLANKS = 3000, (150, 500)
STRAY = 20  # letters that errors do not add to a locus

Row = dict[str, str]


class Site(NamedTuple):
    """A locus of the reference, with its flanks."""

    motif: str
    left: str
    repeat: str
    right: str


class Read(NamedTuple):
    site: Site
    copies: int
    other: str = ""  # a motif that the catalogue lacks, and its copies
    other_copies: int = 0
    is_cut: bool = False  # it ends in the repeat, or in an adapter after that


def rows_of(program: str, *arguments: str | Path) -> list[Row]:
    text = subprocess.check_output([program, "measure", "-q", *arguments], text=True)
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


def copies_in(row: Row) -> dict[str, int]:
    return {motif: int(count) for motif, count in re.findall(r"(\w+):(\d+)", row["motifs"])}


def made_up_site(generator: random.Random, period: int) -> Site:
    left, right = (repeats.random_dna(generator, FLANK) for _ in range(2))
    motif = repeats.random_unit(generator, period)
    return Site(motif, left, motif * REFERENCE_COPIES, right)


def real_sites(program: str, genome: Path) -> dict[int, list[Site]]:
    """By period, the clean loci, cut to whole copies. Periods of 25 to 35 count as 30."""
    records = {name: word.upper() for name, word in genomes.records_of(genome).items()}
    sites: dict[int, list[Site]] = {period: [] for period in PERIODS}
    for line in subprocess.check_output([program, "loci", "-q", genome], text=True).splitlines():
        cells = line.split("\t")
        start, head, period, copies = (int(cells[i]) for i in (1, 12, 14, 15))
        is_long, identity = 25 <= period <= 35, float(cells[19])
        is_clean = (identity > 95 and copies >= 3) if is_long else identity == 100
        if not (is_clean and (is_long or 2 <= period <= 6)):
            continue
        word, end = records[cells[0]], start + (int(cells[2]) - start) // period * period
        motif = cells[18][period - head :] + cells[18][: period - head]
        site = Site(motif, word[start - FLANK : start], word[start:end], word[end : end + FLANK])
        if len((site.left + site.right).replace("N", "")) == 2 * FLANK:
            sites[30 if is_long else period].append(site)
    return sites


def letters_of(generator: random.Random, read: Read) -> str:
    motif, left, _, right = read.site
    repeat = motif * read.copies + read.other * read.other_copies
    word = left[-generator.randint(500, FLANK) :] + repeat + right[: generator.randint(500, FLANK)]
    if read.is_cut:
        kept = generator.randint(min(30, len(repeat) // 2), len(repeat) - 1)
        adapter = repeats.random_dna(generator, generator.choice(ADAPTER_LENGTHS))
        word = generator.choice([left + repeat[:kept] + adapter, adapter + repeat[-kept:] + right])
    word = repeats.mutated(generator, word, ERROR_RATE, INDEL_SHARE)
    return generator.choice([word, repeats.reverse_complement(word)])


def aligned_rows(
    program: str, reference: str, loci: list[tuple[int, int, str]], reads: list[str], *options: str
) -> list[Row]:
    """Reads and loci are named by their numbers. The options are minimap2's."""
    text = "".join(f">{number}\n{word}\n" for number, word in enumerate(reads))
    script = 'minimap2 -v 1 -ax map-ont "$@" ref.fa - | samtools sort --write-index -o reads.bam'
    with tempfile.TemporaryDirectory() as name:
        catalogue, fasta = Path(name, "loci.bed"), Path(name, "ref.fa")
        fasta.write_text(f">s\n{reference}\n")
        lines = (f"s {start} {end} {motif} n{i}\n" for i, (start, end, motif) in enumerate(loci))
        catalogue.write_text("".join(lines))
        subprocess.run(
            ["sh", "-c", script, "-", *options], input=text.encode(), cwd=name, check=True
        )
        return rows_of(program, "-R", catalogue, "--reference", fasta, Path(name, "reads.bam"))


def measured(
    program: str, generator: random.Random, reads: list[Read], *options: str
) -> list[tuple[Read, list[Row]]]:
    """Each read of one site with its rows."""
    motif, left, repeat, right = reads[0].site
    words = [letters_of(generator, read) for read in reads]
    locus = (FLANK, FLANK + len(repeat), motif)
    rows = aligned_rows(program, left + repeat + right, [locus], words, *options)
    return [(read, [row for row in rows if row["read"] == str(i)]) for i, read in enumerate(reads)]


def is_right(read: Read, rows: list[Row]) -> bool:
    """One whole row, whose copies and length are both within 2% or one copy."""
    if [row["span"] for row in rows] != ["whole"]:
        return False
    found = [copies_in(rows[0])[read.site.motif], int(rows[0]["length"]) / len(read.site.motif)]
    return all(abs(each - read.copies) <= max(1, 0.02 * read.copies) for each in found)


def names_other(read: Read, rows: list[Row]) -> bool:
    """In any rotation, with its copies within 10%."""
    return len(rows) == 1 and any(
        len(motif) == len(read.other)
        and motif in 2 * read.other
        and abs(copies - read.other_copies) <= 0.1 * read.other_copies
        for motif, copies in copies_in(rows[0]).items()
    )


def plain_reads(site: Site, count: int) -> list[Read]:
    return [Read(site, copies) for copies in COPIES for _ in range(count)]


def reads_with_other(generator: random.Random, site: Site, count: int) -> list[Read]:
    other = site.motif
    while other in 2 * site.motif:
        other = repeats.close_unit(generator, site.motif)
    return [
        Read(site, generator.choice([0, 10, 50]), other, generator.choice([50, 200, 600]))
        for _ in range(count)
    ]


def cut_reads(generator: random.Random, site: Site, count: int) -> list[Read]:
    return [Read(site, generator.choice(COPIES[2:]), is_cut=True) for _ in range(count)]


def share(truths: list[bool]) -> str:
    return f"{sum(truths) / len(truths):.1%}"


def print_simulated(
    arguments: argparse.Namespace, title: str, sites: dict[int, list[Site]]
) -> None:
    generator = random.Random(arguments.seed)
    print(f"\n| {title} | {' | '.join(map(str, COPIES))} |\n|---|" + "--:|" * len(COPIES))
    are_named, spans = [], []
    for period in PERIODS:
        results = []
        for site in generator.sample(sites[period], min(arguments.loci, len(sites[period]))):
            reads = plain_reads(site, 5) + cut_reads(generator, site, 10)
            reads += reads_with_other(generator, site, 5 * (2 < period < 30))
            for read, rows in measured(
                arguments.program, generator, reads, *arguments.minimap2.split()
            ):
                if read.is_cut:
                    spans.append([row["span"] for row in rows])
                elif read.other:
                    are_named.append(names_other(read, rows))
                else:
                    results.append((read.copies, is_right(read, rows)))
        cells = [share([verdict for copies, verdict in results if copies == n]) for n in COPIES]
        print(f"| {period} letters | {' | '.join(cells)} |", flush=True)
    print(
        f"\nAnother motif is named in {share(are_named)}. Of {len(spans):,} reads that end in the "
        f"repeat or an adapter, {spans.count(['whole'])} are whole, and "
        f"{share([len(each) == 1 for each in spans])} have one row."
    )


class Neighbourhood(NamedTuple):
    """A piece of a genome with all its repeats, one of which is to expand."""

    letters: str
    loci: list[tuple[int, int, str]]
    own: int


def neighbourhoods(program: str, genome: Path) -> list[Neighbourhood]:
    """Around each repeat with a motif of 2 to 6 letters and 95% identity or more."""
    found = []
    for name, word in genomes.records_of(genome).items():
        command = [program, "loci", "-q", "--kind", "tandem"]
        lines = subprocess.check_output(command, input=f">{name}\n{word}\n", text=True).splitlines()
        cells = [line.split("\t") for line in lines]
        for number, own in enumerate(cells):
            first, end = int(own[1]) - FLANK, int(own[2]) + FLANK
            letters = word[max(first, 0) : end].upper()
            if 2 <= int(own[14]) <= 6 and float(own[19]) >= 95 and first > 0 and "N" not in letters:
                near = cells[max(number - 50, 0) : number + 50]
                near = [each for each in near if first <= int(each[1]) and int(each[2]) <= end]
                loci = [(int(each[1]) - first, int(each[2]) - first, each[18]) for each in near]
                found.append(Neighbourhood(letters, loci, near.index(own)))
    return found


def expanded(generator: random.Random, place: Neighbourhood) -> tuple[str, int]:
    """A read with short flanks, and the length of its repeat before any errors."""
    start, end, motif = place.loci[place.own]
    middle = max(place.letters.find(motif, start, end), start)
    added = motif * (EXPANSION // len(motif))
    first, last = start - generator.randint(*SHORT_FLANKS), end + generator.randint(*SHORT_FLANKS)
    word = place.letters[first:middle] + added + place.letters[middle:last]
    word = repeats.mutated(generator, word, ERROR_RATE, INDEL_SHARE)
    return generator.choice([word, repeats.reverse_complement(word)]), end - start + len(added)


def among_neighbours(
    program: str, generator: random.Random, place: Neighbourhood, count: int
) -> list[tuple[bool, bool]]:
    """For each read: is it whole and within 5%, and does it add to a neighbour?"""
    reads = [expanded(generator, place) for _ in range(count)]
    rows = aligned_rows(program, place.letters, place.loci, [word for word, _ in reads])
    verdicts = []
    for number, (_, length) in enumerate(reads):
        own = {int(row["id"][1:]): row for row in rows if row["read"] == str(number)}
        row = own.pop(place.own, {})
        is_close = row.get("span") == "whole" and abs(int(row["length"]) - length) <= 0.05 * length
        verdicts.append((is_close, any(int(other["change"]) > STRAY for other in own.values())))
    return verdicts


def print_neighbours(arguments: argparse.Namespace, title: str, genome: Path) -> None:
    generator = random.Random(arguments.seed)
    places = generator.sample(neighbourhoods(arguments.program, genome), 5 * arguments.loci)
    verdicts = [
        verdict
        for place in places
        for verdict in among_neighbours(arguments.program, generator, place, 5)
    ]
    print(
        f"\nOf {len(verdicts):,} expansions among all the repeats of {title}, "
        f"{share([is_close for is_close, _ in verdicts])} are whole and within 5%, and "
        f"{share([strays for _, strays in verdicts])} add over {STRAY} letters to a neighbour."
    )


def indels_of(position: int, cigar: str) -> Iterator[tuple[int, int, int]]:
    """Each one's start and end on the reference, and the letters that it adds."""
    for text, operation in re.findall(r"(\d+)(\D)", cigar):
        length = int(text)
        if operation in "ID":
            deleted = length * (operation == "D")
            yield position, position + deleted, length - 2 * deleted
        position += length * (operation in "MD=XN")


def print_real(program: str, path: Path, catalogue: Path) -> None:
    """The CIGAR leaves no doubt if it has no indel in the 30 bases on each side of the locus."""
    rows = {(r["start"], r["read"]): r for r in rows_of(program, "-R", catalogue, path)}
    loci = [line.split() for line in catalogue.read_text().splitlines()]
    are_whole, are_close = [], []
    view: list[str | Path] = ["samtools", "view", "-q", "1", "-F", "0x704", path]
    for line in subprocess.check_output(view, text=True).splitlines():
        name, _, sequence, position, _, cigar = line.split("\t")[:6]
        first = int(position) - 1
        last = first + sum(map(int, re.findall(r"(\d+)[MD=XN]", cigar)))
        indels = list(indels_of(first, cigar))
        for locus in loci:
            start, end = int(locus[1]), int(locus[2])
            if locus[0] != sequence or first > start - 100 or last < end + 100:
                continue
            row = rows.get((locus[1], name), {})
            are_whole.append(row.get("span") == "whole")
            near = [each for each in indels if each[1] > start - 30 and each[0] < end + 30]
            if are_whole[-1] and all(start <= each[0] and each[1] <= end for each in near):
                error = int(row["change"]) - sum(each[2] for each in near)
                are_close.append(abs(error) <= len(locus[3].split(",")[0]))
    print(
        f"\nOf {len(are_whole):,} spanning reads, {share(are_whole)} are whole. Of "
        f"{len(are_close):,} with a clear CIGAR, {share(are_close)} are within one copy of it."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--loci", type=int, default=40, help="for each period")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--minimap2", default="", help="more options for it")
    parser.add_argument("--real", type=Path, nargs=2, metavar=("BAM", "CATALOGUE"))
    arguments = parser.parse_args()
    generator = random.Random(-arguments.seed - 1)
    made_up = {p: [made_up_site(generator, p) for _ in range(arguments.loci)] for p in PERIODS}
    print_simulated(arguments, "random flanks", made_up)
    for title, genome in (("chr20", genomes.chr20()), ("P. falciparum", genomes.plasmodium())):
        print_simulated(arguments, title, real_sites(arguments.program, genome))
        print_neighbours(arguments, title, genome)
    if arguments.real:
        print_real(arguments.program, *arguments.real)


if __name__ == "__main__":
    main()
