#!/usr/bin/env python3
"""Measures how well `abelrun measure -O alleles` works: the figures of docs/alleles.md.

It needs minimap2 and samtools."""

from __future__ import annotations

import argparse
import itertools
import random
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import genomes
import repeats
from measure_alleles import FLANK, INDEL_SHARE, PERIODS, Row, Site, real_sites, rows_of, share

READS, READ_FLANKS = 30, (500, 1200)
ACCURATE, NOISY = 0.005, 0.05
PAIRS = ["equal", "one copy apart", "far apart", "other motif"]
INTERRUPTED = "CAG" * 22 + "CAAGAGACTAGCCCCAGG" + "CAG" * 6


class Sample(NamedTuple):
    name: str
    alleles: list[str]  # the shorter first
    reads: list[str]  # before any errors


def read_of(generator: random.Random, site: Site, allele: str) -> str:
    left, right = (generator.randint(*READ_FLANKS) for _ in range(2))
    return site.left[-left:] + allele + site.right[:right]


def sample_of(generator: random.Random, site: Site, name: str, alleles: list[str]) -> Sample:
    """Each read is of either allele, by chance."""
    reads = [read_of(generator, site, generator.choice(alleles)) for _ in range(READS)]
    return Sample(name, alleles, reads)


def called(
    program: str, generator: random.Random, site: Site, samples: list[Sample], rate: float
) -> list[list[Row]]:
    """Each sample's alleles, from reads that minimap2 has aligned. They have no HP tags. The
    catalogue lists every motif of the samples."""
    units = (allele[: len(site.motif)] for sample in samples for allele in sample.alleles)
    motifs = ",".join(dict.fromkeys([site.motif, *units]))
    text = ""
    for number, sample in enumerate(samples):
        for read in sample.reads:
            word = repeats.mutated(generator, read, rate, INDEL_SHARE)
            word = generator.choice([word, repeats.reverse_complement(word)])
            text += f">r{len(text)} RG:Z:{number}\n{word}\n"
    groups = "".join(f"@RG\tID:{i}\tSM:{i}\n" for i in range(len(samples)))
    script = "(cat groups; minimap2 -v 1 -t 1 -y -Y -ax map-ont ref.fa -) | samtools sort -o r.bam"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "groups").write_text(groups)
        (folder / "ref.fa").write_text(f">s\n{site.left}{site.repeat}{site.right}\n")
        (folder / "loci.bed").write_text(f"s {FLANK} {FLANK + len(site.repeat)} {motifs}\n")
        subprocess.run(["sh", "-c", script], input=text.encode(), cwd=name, check=True)
        files = ["-R", f"{name}/loci.bed", "--reference", f"{name}/ref.fa", f"{name}/r.bam"]
        rows = rows_of(program, "-O", "alleles", "--add", "sequence", *files)
    return [[row for row in rows if row["sample"] == str(i)] for i in range(len(samples))]


def pairs_at(generator: random.Random, site: Site) -> list[Sample]:
    motif = other = site.motif
    while len(other) != len(motif) or other in 2 * motif:
        other = repeats.close_unit(generator, motif)
    samples = []
    for name in 2 * PAIRS:
        copies = generator.randint(*((4, 20) if len(motif) > 6 else (8, 40)))
        second = {
            "equal": motif * copies,
            "one copy apart": motif * (copies + 1),
            "far apart": motif * (copies + generator.randint(10, 60)),
            "other motif": other * copies,
        }[name]
        samples.append(sample_of(generator, site, name, [motif * copies, second]))
    return samples


def are_right(site: Site, sample: Sample, rows: list[Row], rate: float) -> bool:
    """From accurate reads, exact in length and pure. From others, within a copy or 2%."""
    period = len(site.motif)
    return [row["span"] for row in rows] == ["whole", "whole"] and all(
        (int(row["length"]), int(row["pure"])) == (len(allele), len(allele) // period)
        if rate == ACCURATE
        else abs(int(row["length"]) - len(allele)) <= max(period, 0.02 * len(allele))
        for row, allele in zip(rows, sample.alleles)
    )


def is_split(rows: list[Row]) -> bool:
    return len({row["sequence"] for row in rows}) > 1


def print_pairs(arguments: argparse.Namespace, sites: dict[int, list[Site]], rate: float) -> None:
    generator = random.Random(arguments.seed)
    print(f"\n| {rate:.1%} errors | {' | '.join(PAIRS)} | all |\n|---|" + "--:|" * (len(PAIRS) + 1))
    everything: list[tuple[str, bool, bool]] = []
    for period in PERIODS:
        results = []
        for site in generator.sample(sites[period], min(arguments.loci, len(sites[period]))):
            samples = pairs_at(generator, site)
            for sample, rows in zip(
                samples, called(arguments.program, generator, site, samples, rate)
            ):
                results.append((sample.name, are_right(site, sample, rows, rate), is_split(rows)))
        print_row(f"{period} letters", results)
        everything += results
    print_row(f"all {len(everything):,} samples", everything)
    for name in (PAIRS[0], PAIRS[-1]):
        splits = [has_two for own, _, has_two in everything if own == name]
        print(f"Of the samples under '{name}', {share(splits)} have two alleles that differ.")


def print_row(title: str, results: list[tuple[str, bool, bool]]) -> None:
    cells = [[is_right for own, is_right, _ in results if own == name] for name in PAIRS]
    print(
        f"| {title} | {' | '.join(map(share, [*cells, [each[1] for each in results]]))} |",
        flush=True,
    )


def print_cases(arguments: argparse.Namespace, sites: list[Site], rate: float) -> None:
    """Expansions, strays and an interruption, in real flanks."""
    generator = random.Random(arguments.seed)
    verdicts: dict[str, list[bool]] = {}
    for place in generator.sample(sites, arguments.loci):
        site = Site("CAG", place.left, "CAG" * 20, place.right)
        short = [read_of(generator, site, site.repeat) for _ in range(20)]
        long = [read_of(generator, site, "CAG" * 1000) for _ in range(5)]
        cut = [site.left[-1000:] + "CAG" * generator.randint(100, 1000) for _ in range(5)]
        samples = [Sample("", [], short + more) for more in (long, cut, long[:1])]
        samples.append(sample_of(generator, site, "", [INTERRUPTED]))
        whole, partial, stray, broken = called(arguments.program, generator, site, samples, rate)
        for claim, holds in {
            "1,000 copies in 5 of 25 reads are an allele, within 2%": whole[1]["span"] == "whole"
            and abs(int(whole[1]["length"]) - 3000) <= 60,
            "five reads with one flank give a partial allele": partial[1]["span"] == "partial",
            "one stray read is no allele": int(stray[1]["length"]) < 100,
            "an interrupted repeat has its pure and structure": all(
                (row["pure"], row["structure"]) == ("22", "(CAG)22CAAGAGACTAGCCCCAGG(CAG)6")
                for row in broken
            ),
        }.items():
            verdicts.setdefault(claim, []).append(holds)
    print()
    for claim, truths in verdicts.items():
        print(f"With {rate:.1%} errors, {claim} in {sum(truths)} of {len(truths)} samples.")


def print_real(program: str, path: Path, catalogue: Path) -> None:
    options = ["-O", "alleles", "--add", "sequence", "-R", str(catalogue)]
    with tempfile.NamedTemporaryFile() as bare:
        subprocess.run(["samtools", "view", "-b", "-x", "HP", "-o", bare.name, path], check=True)
        both = zip(rows_of(program, *options, path), rows_of(program, *options, bare.name))
    loci = [list(rows) for _, rows in itertools.groupby(both, lambda pair: pair[0]["id"])]
    loci = [rows for rows in loci if all(row["length"] != "." for pair in rows for row in pair)]
    agree = [
        all(abs(int(a["length"]) - int(b["length"])) <= a["motifs"].index(":") for a, b in rows)
        for rows in loci
    ]
    split = sum(is_split([tagged for tagged, _ in rows]) for rows in loci)
    print(
        f"\nWith tags and without, real alleles agree within a copy at {sum(agree)} of "
        f"{len(agree)} loci, of which {split} have two that differ."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--loci", type=int, default=25, help="for each period")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--real", type=Path, nargs=2, metavar=("BAM", "CATALOGUE"))
    arguments = parser.parse_args()
    sites = real_sites(arguments.program, genomes.chr20())
    for rate in (ACCURATE, NOISY):
        print_pairs(arguments, sites, rate)
        print_cases(arguments, sites[3], rate)
    if arguments.real:
        print_real(arguments.program, *arguments.real)


if __name__ == "__main__":
    main()
