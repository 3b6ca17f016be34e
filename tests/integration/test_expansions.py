"""Repeat expansions in long reads, as minimap2 aligns them."""

import sys
from pathlib import Path

import pytest
from helpers import ROOT, fasta, output, random_word, rows, save, tool

sys.path.append(str(ROOT / "scripts"))
import repeats

FLANK, REFERENCE_COPIES, READS = 12_000, 20, 300
ERROR_RATE, INDEL_SHARE = 0.03, 0.5


def make_alignments(rng, motif, alleles, *options):
    """Returns each read's copies, or None if it ends in the repeat."""
    left, right = (random_word(rng, FLANK) for _ in range(2))
    # Letters that cannot lengthen the repeat make its true ends plain.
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


@pytest.mark.parametrize(
    ("motif", "alleles", "options"),
    [
        ("CAG", (22, 250), []),
        ("GGGGCC", (18, 900), []),
        ("GAA", (21, 1500), ["-r", "100,100"]),
        ("AAGGG", (19, 800), ["-r", "100,100", "-Y"]),
    ],
)
def test_each_read_has_one_line_with_its_copies(rng, motif, alleles, options):
    truths = make_alignments(rng, motif, alleles, *options)
    assert not options or int(tool("samtools", "view", "-cf", "SUPPLEMENTARY", "in.bam")) > 50
    end = FLANK + REFERENCE_COPIES * len(motif)
    search = f"loci --aligned -m {motif} -r chr:{FLANK + 1}-{end}"
    found = rows(search, "in.bam")
    assert sorted(row[20] for row in found) == sorted(truths)
    assert all(int(row[1]) > FLANK - 50 and int(row[2]) < end + 50 for row in found)
    assert {row[21] for row in found} == {"+", "-"}
    assert [row[20] for row in found if not truths[row[20]] and row[24] != "partial"] == []
    spanning = [(row, truths[row[20]]) for row in found if truths[row[20]]]
    right = [
        row[24] == "whole" and abs(int(row[15]) - copies) <= max(1, 0.02 * copies)
        for row, copies in spanning
    ]
    assert sum(right) >= 0.95 * len(spanning)

    tool("samtools", "view", "-CT", "ref.fa", "--write-index", "-o", "in.cram", "in.bam")
    assert rows(search, "--reference ref.fa -t 2 in.cram") == found
    assert rows(search, stdin=tool("samtools", "view", "-h", "in.bam")) == found
    output("loci --aligned in.bam -o out.bed.gz --index")
    assert tool("tabix", "out.bed.gz", f"chr:{FLANK + 1}-{end}") == output(
        f"loci --aligned -r chr:{FLANK + 1}-{end}", stdin=Path("in.bam").read_bytes()
    )
