#!/usr/bin/env python3
"""Measures families, libraries and ends: the figures of docs/satellites.md."""

from __future__ import annotations

import argparse
import random
import re
import subprocess
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import genomes
import repeats
from lines import Line, Track, covered, loci, overlap

PAIRS = 1000  # of made-up motifs
READS = 20_000  # of 150 bases
TELOMERES = 500
TELOMERIC = [
    *("TTAGGG", "TTTAGGG", "TTCAGGG", "TTTTAGGG", "TTAGG", "TCAGG", "TTAGGC"),
    *("TTGGGG", "TTTGGG", "TTTTGGGG", "TGTGGG", "GGTTACA"),
]
VARIANTS = ["TCAGGG", "TGAGGG", "TTGGGG", "TTCGGG", "TAAGGG"]
REP20 = "TAAGACCTATATTAGTGAAGT"  # the 21-base repeat of P. falciparum
WIDE = "-p1-20000"


def as_fasta(records: list[str]) -> bytes:
    return "".join(f">{number}\n{word}\n" for number, word in enumerate(records)).encode()


def table(program: str, source: Path | bytes, *options: str | Path) -> list[list[str]]:
    path, text = (source, None) if isinstance(source, Path) else ("-", source)
    output = subprocess.check_output([program, "loci", "-q", *options, path], input=text)
    return [line.split("\t") for line in output.decode().splitlines()]


def with_two_changes(generator: random.Random, unit: str, has_indel: bool) -> str:
    letters = list(unit)
    for place in generator.sample(range(len(unit)), 2):
        letters[place] = generator.choice(repeats.LETTERS.replace(unit[place], ""))
    if has_indel:
        letters[place] = generator.choice(["", letters[place] + unit[place]])
    word, turn = "".join(letters), generator.randrange(len(unit))
    word = word[turn:] + word[:turn]
    return generator.choice([word, repeats.reverse_complement(word)])


def joined_and_apart(
    program: str, generator: random.Random, pairs: int, weak: float, has_indel: bool = False
) -> list[float]:
    """All pairs are in one job. One stays apart if no other pair has a family of its."""
    units = [repeats.random_unit(generator, generator.randint(16, 40), weak) for _ in range(pairs)]
    others = [with_two_changes(generator, unit, has_indel) for unit in units]
    arrays = [8 * each for pair in zip(units, others) for each in pair]
    family = {
        int(line.record): line.added
        for line in loci(program, as_fasta(arrays), "-p15-41", "--add=family")
    }
    kept = [pair for pair in range(pairs) if 2 * pair in family and 2 * pair + 1 in family]
    owners = Counter(name for pair in kept for name in {family[2 * pair], family[2 * pair + 1]})
    return [
        sum(family[2 * pair] == family[2 * pair + 1] for pair in kept) / len(kept),
        sum(owners[family[2 * pair]] == 1 for pair in kept) / len(kept),
    ]


def print_made_up_families(arguments: argparse.Namespace) -> None:
    for weak, has_indel in ((0.5, False), (0.8, False), (0.5, True)):
        generator = random.Random(arguments.seed)
        joined, apart = joined_and_apart(arguments.program, generator, PAIRS, weak, has_indel)
        print(
            f"With {weak:.0%} AT{' and an indel' * has_indel}, {joined:.1%} of close motifs join; "
            f"{apart:.1%} stay apart."
        )


def print_plasmodium(arguments: argparse.Namespace) -> None:
    path = genomes.plasmodium()
    bases: Counter[str] = Counter()
    for line in loci(arguments.program, path, "--add=family"):
        if line.period == len(REP20) and line.length >= 500:
            bases[line.added] += line.length
    ((name, most),) = bases.most_common(1)
    print(f"Of the arrays of period 21, {most / sum(bases.values()):.1%} of bases are in {name}.")
    rows = table(arguments.program, path, "-Oends")[1:]
    states = [state for row in rows for state in (row[7], row[9])]
    print(f"Of {len(states)} chromosome ends, {states.count('telomere')} have a telomere.")


def annotation_of(path: Path) -> list[Line]:
    text = path.with_name(path.name.split(".")[0] + ".bed").read_text()
    rows = (row.split("\t") for row in text.splitlines())
    return [Line(r[0], int(r[1]), int(r[2]), 0, added=r[3]) for r in rows]


def named_lines(program: str, source: Path | bytes, library: Path, *options: str) -> list[Line]:
    rows = table(program, source, "--library", library, *options)
    return [Line(r[0], int(r[1]), int(r[2]), int(r[14]), added=r[3]) for r in rows]


def share_of_reads(program: str, words: list[str], library: Path) -> float:
    rows = table(program, as_fasta(words), "--library", library, "--partial", "-Orecords")
    return sum(int(row[3]) for row in rows[1:]) / sum(map(len, words))


def share_of_diverged(program: str, generator: random.Random, rate: float, count: int) -> float:
    """The reads are all satellite, of one of a library's 30 monomers."""
    units = [repeats.random_unit(generator, 171, 0.6) for _ in range(30)]
    arrays = (repeats.mutated(generator, 2 * generator.choice(units), rate) for _ in range(count))
    reads = [array[generator.randrange(171) :][:150] for array in arrays]
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "library.fa")
        library.write_bytes(as_fasta(units))
        return share_of_reads(program, reads, library)


def print_diverged_reads(arguments: argparse.Namespace) -> None:
    for rate in (0.1, 0.2, 0.25):
        share = share_of_diverged(arguments.program, random.Random(arguments.seed), rate, READS)
        print(f"Of reads that differ from their monomer by {rate:.0%}, {share:.1%} is covered.")


def print_share_of_reads(arguments: argparse.Namespace, library: Path, named: list[Line]) -> None:
    generator = random.Random(arguments.seed)
    letters = genomes.letters_of(arguments.satellites).decode()
    whole = Line(named[0].record, 0, len(letters), 0)
    truth = covered(named, whole) / (len(letters) - letters.count("N"))
    starts = (generator.randrange(len(letters) - 150) for _ in range(READS))
    pieces = [piece for start in starts if "N" not in (piece := letters[start : start + 150])]
    reads = [repeats.mutated(generator, piece, 0.005) for piece in pieces]
    chance = [repeats.random_dna(generator, 150, 0.6) for _ in range(READS)]
    shares = [share_of_reads(arguments.program, words, library) for words in (reads, chance)]
    print(
        f"\nThe library names {truth:.1%} of the sequence, {shares[0]:.1%} of its reads, and "
        f"{shares[1]:.3%} of random ones."
    )


def print_satellites(arguments: argparse.Namespace) -> None:
    if not arguments.satellites:
        return
    program, path = arguments.program, arguments.satellites
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "library.fa")
        track = Track(loci(program, path, WIDE, "--add=family", f"--families={library}"))
        named = named_lines(program, path, library)
        by_name, bases = Track(named), defaultdict[str, Counter[str]](Counter)
        found: Counter[str] = Counter()
        kept: Counter[str] = Counter()
        for part in annotation_of(path):
            found[part.added] += covered(track.touching(part), part)
            for line in track.touching(part):
                bases[part.added][line.added] += overlap(line, part)
                inside = part._replace(
                    start=max(part.start, line.start), end=min(part.end, line.end)
                )
                kept[part.added] += covered(by_name.touching(inside), inside)
        print(
            "\n| satellite | largest family | its share | its bases elsewhere | named |",
            "|---|---|--:|--:|--:|",
            sep="\n",
        )
        for name, families in sorted(bases.items()):
            ((family, count),) = families.most_common(1)
            elsewhere = sum(other[family] for other in bases.values()) - count
            total = sum(families.values())
            print(
                f"| {name} | `{family}` | {count / total:.1%} | {elsewhere:,} "
                f"| {kept[name] / total:.1%} |"
            )
        print_share_of_reads(arguments, library, named)


def telomere_read(generator: random.Random) -> tuple[str, int, bool]:
    """The read, the letters from its end to the telomere's far side, and if that end is left."""
    blocks = [
        generator.choice([*VARIANTS, "TTAGGG"]) * generator.randint(1, 30)
        for _ in range(generator.randint(0, 20))
    ]
    repeat = "".join(blocks) + "TTAGGG" * generator.randint(100, 1500)
    adapter = repeats.random_dna(generator, generator.randint(0, 100))
    rate = generator.choice([0.01, 0.03, 0.06])
    end = repeats.mutated(generator, repeat + adapter, rate, 0.5)
    word = repeats.random_dna(generator, generator.randint(2000, 6000)) + end
    is_left = generator.random() < 0.5
    return repeats.reverse_complement(word) if is_left else word, len(end), is_left


def end_by_words(word: str) -> int:
    """A count that needs no alignment: the stretch from the end in which telomeric words of six
    letters, on either strand, cover most beyond half of the letters. It crosses no more than 1,000
    other letters."""
    is_covered = [False] * len(word)
    for match in re.finditer(r"(?=(T[ACGT]{2}GGG|CCC[ACGT]{2}A))", word):
        is_covered[match.start() : match.start() + 6] = [True] * 6
    score = best = length = 0
    for count, each in enumerate(is_covered, 1):
        score += 1 if each else -1
        best, length = max((best, length), (score, count))
        if score < best - 1000:
            break
    return length if best >= 60 else 0


def judge_ends(program: str, words: list[str], truths: list[tuple[int, int]]) -> list[float]:
    """The shares of telomeres whose far side is within 10%, and of other ends that have none."""
    rows = table(program, as_fasta(words), "-Oends")[1:]
    pairs = [
        (
            (int(row[2 + 2 * side]) + int(row[6 + 2 * side])) * (row[7 + 2 * side] != "other"),
            truth[side],
        )
        for row, truth in zip(rows, truths)
        for side in (0, 1)
    ]
    are_close = [abs(found - truth) <= 0.1 * truth for found, truth in pairs if truth]
    are_empty = [found == 0 for found, truth in pairs if not truth]
    return [sum(each) / len(each) for each in (are_close, are_empty)]


def made_up_copy(generator: random.Random, motif: str, variant_share: float) -> str:
    if motif == "TGTGGG":
        return "TG" * generator.randint(1, 6) + "T" + "G" * generator.randint(2, 3)
    if motif == "GGTTACA":
        return "TTAC" + generator.choice(["", "A", "A", "C"]) + "G" * generator.randint(2, 5)
    letters = list(motif)
    if generator.random() < variant_share:
        for place in generator.sample(range(len(motif)), generator.randint(1, len(motif) // 3)):
            letters[place] = generator.choice("ACGT".replace(motif[place], ""))
    return "".join(letters)


def share_of_built_in(program: str, generator: random.Random, motif: str, count: int) -> float:
    """Of ends with up to half variants, 5% errors, and N and other letters outside them."""
    words, truths = [], []
    for number in range(count):
        share = generator.uniform(0, 0.5)
        copies = (made_up_copy(generator, motif, share) for _ in range(generator.randint(30, 600)))
        array = repeats.mutated(generator, "".join(copies), 0.05)
        outside = repeats.random_dna(generator, generator.randint(0, 990)) + "N" * generator.choice(
            [0, 300, 10_000]
        )
        word = repeats.random_dna(generator, 3000) + array + outside
        words.append(word if number % 2 else repeats.reverse_complement(word))
        truths.append(len(array))
    rows = table(program, as_fasta(words), "-Oends")[1:]
    return (
        sum(
            row[7 + 2 * (number % 2)] == "telomere"
            and abs(int(row[2 + 2 * (number % 2)]) - truth) <= 0.1 * truth
            for number, (row, truth) in enumerate(zip(rows, truths))
        )
        / count
    )


def made_up_ends(program: str, generator: random.Random, count: int) -> list[float]:
    reads = [telomere_read(generator) for _ in range(count)]
    truths = [(length, 0) if is_left else (0, length) for _, length, is_left in reads]
    return judge_ends(program, [word for word, _, _ in reads], truths)


def print_telomeres(arguments: argparse.Namespace) -> None:
    results = {"made-up": made_up_ends(arguments.program, random.Random(arguments.seed), TELOMERES)}
    if arguments.telomere_reads:
        words = list(genomes.records_of(arguments.telomere_reads).values())
        truths = [
            (end_by_words(word), end_by_words(repeats.reverse_complement(word))) for word in words
        ]
        results["real"] = judge_ends(arguments.program, words, truths)
        forward, turned = (
            table(arguments.program, as_fasta(each), "-Oends")[1:]
            for each in (words, list(map(repeats.reverse_complement, words)))
        )
        same = sum(
            [a[i] for i in (2, 4, 6, 7, 8, 9)] == [b[i] for i in (4, 2, 8, 9, 6, 7)]
            for a, b in zip(forward, turned)
        )
        print(f"Of {len(words)} real reads, {same} give the mirrored row on the other strand.")
    for motif in TELOMERIC:
        share = share_of_built_in(
            arguments.program, random.Random(arguments.seed), motif, TELOMERES
        )
        print(f"Of made-up ends of {motif}, {share:.1%} are within 10%.")
    for name, (close, empty) in results.items():
        print(
            f"In {name} reads, {close:.1%} of telomeres are within 10%; "
            f"{empty:.1%} of other ends have none."
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--satellites", type=Path, help="a FASTA file, beside a .bed that names its satellites"
    )
    parser.add_argument("--telomere-reads", type=Path, help="a FASTA file of human reads")
    arguments = parser.parse_args()
    print_made_up_families(arguments)
    print_plasmodium(arguments)
    print_satellites(arguments)
    print_diverged_reads(arguments)
    print_telomeres(arguments)


if __name__ == "__main__":
    main()
