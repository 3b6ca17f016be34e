"""Repeat expansions in long reads, as minimap2 aligns them."""

from pathlib import Path

import measure_alleles
import pytest
import repeats
from helpers import PROGRAM, fasta, need, output, random_word, rows, save, tool

FLANK, REFERENCE_COPIES, READS = 12_000, 20, 300
ERROR_RATE, INDEL_SHARE = 0.03, 0.5


def make_alignments(rng, motif, alleles, *options):
    """Returns each read's copies, or None if it ends in the repeat."""
    left, right = (random_word(rng, FLANK) for _ in range(2))
    # A flank that went on with the motif by chance would make the true count another.
    wall = next(letter for letter in "TACG" if letter not in motif) * 4
    left, right = left[:-4] + wall, wall + right[4:]
    save("ref.fa", fasta({"chr": left + motif * REFERENCE_COPIES + right}))
    reads, truths = {}, {}
    for number in range(READS):
        copies = alleles[number % 2]
        word, length = left + motif * copies + right, copies * len(motif)
        start, end = rng.randrange(FLANK - 1000), FLANK + length + rng.randint(1000, FLANK)
        cut = FLANK + rng.randint(45, length - 15)
        start, end = {0: (start, cut), 1: (FLANK + length - (cut - FLANK), end)}.get(
            number % 7, (start, end)
        )
        read = repeats.mutated(rng, word[start:end], ERROR_RATE, INDEL_SHARE)
        reads[f"r{number}"] = rng.choice([read, repeats.reverse_complement(read)])
        truths[f"r{number}"] = copies if number % 7 > 1 else None
    aligned = tool("minimap2", "-ax", "map-ont", *options, "ref.fa", save("in.fa", fasta(reads)))
    tool("samtools", "sort", "--write-index", "-o", "in.bam", input=aligned)
    return truths


def search_for(motif):
    return f"loci --aligned -m {motif} -r chr:{FLANK + 1}-{FLANK + REFERENCE_COPIES * len(motif)}"


# A narrow band makes minimap2 split a read at a long insertion.
CASES = [
    ("CAG", (22, 250), []),
    ("GGGGCC", (18, 900), []),
    ("GAA", (21, 1500), ["-r", "100,100"]),
    ("AAGGG", (19, 800), ["-r", "100,100", "-Y"]),
]


def test_each_read_has_one_line_with_its_copies(rng):
    are_right, are_partial = [], []
    for motif, alleles, options in CASES:
        truths = make_alignments(rng, motif, alleles, *options)
        assert not options or int(tool("samtools", "view", "-cf", "SUPPLEMENTARY", "in.bam")) > 50
        found = rows(search_for(motif), "in.bam")
        assert sorted(row[20] for row in found) == sorted(truths)
        assert all(FLANK - 50 < int(row[1]) < int(row[2]) < FLANK + 170 for row in found)
        assert {row[21] for row in found} == {"+", "-"}
        for row in found:
            if copies := truths[row[20]]:
                error = abs(int(row[15]) - copies)
                are_right.append(row[24] == "whole" and error <= max(1, 0.02 * copies))
            else:
                are_partial.append(row[24] == "partial")
    print(f"{sum(are_right)} of {len(are_right)} spanning reads are right")
    assert sum(are_right) >= 0.95 * len(are_right)
    # In one read of some thousands, errors leave the last 20 letters no part of the repeat.
    assert are_partial.count(False) <= 1 < len(are_partial)


def test_any_format_gives_the_same_lines_and_tabix_finds_them(rng):
    make_alignments(rng, *CASES[2][:2], *CASES[2][2])
    search = search_for("GAA")
    expected = output(search, "in.bam")
    tool("samtools", "view", "-CT", "ref.fa", "--write-index", "-o", "in.cram", "in.bam")
    assert output(search, "--reference ref.fa -t 2 in.cram") == expected
    assert output(search, stdin=tool("samtools", "view", "-h", "in.bam")) == expected
    assert output(search, stdin=Path("in.bam").read_bytes()) == expected
    output("loci --aligned -m GAA in.bam -o out.bed.gz --index")
    assert tool("tabix", "out.bed.gz", search.split()[-1]) == expected != b""


@pytest.mark.parametrize("options", [[], ["-r", "100,100"]])
def test_measure_gives_each_read_one_row_with_its_copies(rng, options):
    need("minimap2")
    results = []
    for period in measure_alleles.PERIODS:
        site = measure_alleles.made_up_site(rng, period)
        reads = measure_alleles.plain_reads(site, 4) + measure_alleles.cut_reads(rng, site, 20)
        reads += measure_alleles.reads_with_other(rng, site, 10 * (2 < period < 30))
        results += measure_alleles.measured(PROGRAM, rng, reads, *options)
    for is_chosen, is_right in (
        (lambda read: not read.other and not read.is_cut, measure_alleles.is_right),
        (lambda read: read.other, measure_alleles.names_other),
    ):
        verdicts = [is_right(*result) for result in results if is_chosen(result[0])]
        assert sum(verdicts) >= 0.9 * len(verdicts) > 0
    spans = [[row["span"] for row in found] for read, found in results if read.is_cut]
    assert {tuple(each) for each in spans} - {()} == {("left",), ("right",)}
