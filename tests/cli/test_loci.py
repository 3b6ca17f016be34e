"""`loci`: one true line for each repeat."""

import functools
import json
from collections import Counter, namedtuple
from pathlib import Path

import pytest
import repeats
import sweeps
from helpers import PROGRAM, fasta, fastq, output, planted_word, random_word, rows, run, table

Locus = namedtuple("Locus", "start end name strand head tail period copies kind motif identity")


def loci(word, options="", **settings):
    found = rows("loci", options, stdin=fasta({"s": word}), **settings)
    return [
        Locus(int(r[1]), int(r[2]), r[3], r[5], *map(int, r[12:16]), r[17], r[18], float(r[19]))
        for r in found
    ]


LEFT, RIGHT = "GTCTAGATCCGTTAGCGTATGACTTCGCCTTT", "TTCTCGTACGGATCTAGTGCCTGATTCGTCAT"


def flanked(array):
    return LEFT + array + RIGHT


def is_rotation(motif, unit):
    return len(motif) == len(unit) and motif in 2 * unit


def test_the_columns_of_an_exact_repeat():
    text = fasta({"s": flanked("AG" + "CAG" * 20 + "C")})
    heading, row = rows("loci --header", stdin=text)
    assert (
        " ".join(row)
        == "s 32 95 (AGC)n 116 . 32 95 0,158,115 1 63 0 0 0 3 21 116.3 tandem AGC 100.0"
    )
    assert heading[3:4] + heading[17:] == ["name", "kind", "motif", "identity"]
    assert rows("loci -O bed12", stdin=text) == [row[:12]]
    assert rows("loci -O regions", stdin=text) == [row[:6]]
    fields = dict(zip(*rows("loci -O tsv", stdin=text)))
    assert list(fields)[-4:] == ["kind", "motif", "identity", "canonical_motif"]
    assert [fields[key] for key in ("vector", "motif", "length")] == ["A1C1G1", "AGC", "63"]
    attributes = rows("loci -O gff3", stdin=text)[1][8].split(";")
    assert attributes[2:] == [f"{key}={value}" for key, value in list(fields.items())[3:]]


@pytest.mark.parametrize(
    ("unit", "copies", "rate", "indels"), [("AAAAG", 400, 0.02, 0), (48, 100, 0.05, 0.6)]
)
def test_a_mutated_array_is_one_line(rng, unit, copies, rate, indels):
    unit = repeats.random_unit(rng, unit) if unit == 48 else unit
    array = repeats.mutated(rng, unit * copies, rate, indels)
    (locus,) = loci(flanked(array))
    assert (locus.kind, locus.period) == ("tandem", len(unit))
    assert is_rotation(locus.motif, unit)
    assert abs(locus.start - len(LEFT)) < 10
    assert abs(locus.end - len(LEFT + array)) < 10
    assert copies - 2 <= locus.copies <= copies
    assert abs(100 - locus.identity - 100 * rate) < 1.5


def test_anagram_motifs_are_told_apart():
    text = fasta({unit: flanked(unit * 30) for unit in ("AAGGG", "AGAGG", "CCCTT")})
    found = rows("loci -O tsv", stdin=text)[1:]
    assert [(row[3], row[-1]) for row in found] == [
        ("A2G3", "AAGGG"),
        ("A2G3", "AGAGG"),
        ("C3T2", "AAGGG"),
    ]


def test_a_motif_is_not_found_in_reads_that_lack_it(rng):
    reads = {f"r{i}": random_word(rng, 150) for i in range(3000)}
    reads["end"] = random_word(rng, 60) + "CCCTAA" * 15
    assert len(rows("find -m TTAGGG", stdin=fastq(reads))) > 50
    (row,) = rows("loci -m TTAGGG --both-strands", stdin=fastq(reads))
    assert (row[0], row[5], row[15], row[18]) == ("end", "-", "15", "CCCTAA")


@pytest.mark.parametrize(
    ("first", "second"),
    [("CAG", "CCG"), ("CTG", "CGG"), ("AAGGG", "AGAGG"), ("TTTTA", "TTTCA"), ("CCTG", "TCTG")],
)
@pytest.mark.parametrize(("copies", "rate"), [(20, 0), (200, 0), (200, 0.02)])
def test_a_new_motif_starts_a_new_locus(rng, first, second, copies, rate):
    arrays = [
        repeats.mutated(rng, u * n, rate) for u, n in [(first, copies), (second, copies * 3 // 4)]
    ]
    one, other = loci(flanked("".join(arrays)))
    assert is_rotation(one.motif, first)
    assert is_rotation(other.motif, second)
    for position in (one.end, other.start):
        assert abs(position - len(LEFT + arrays[0])) <= (200 if rate else 8)


def test_the_huntingtin_repeat_is_one_line_in_the_motifs_phase():
    exon = "GAGTCCCTCAAGTCCTTC" + "CAG" * 19 + "CAACAGCCGCCA" + "CCG" * 7 + "CCTCCTCAGCTTCCTCAG"
    (locus,) = loci(exon, "-m CAG --both-strands")
    assert (locus.start + locus.head, locus.motif, locus.strand) == (18, "CAG", "+")
    assert 19 <= locus.copies <= 25


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", [("(AGC)n", ".", 0, 0, 21)]),
        ("-m CAG", [("(CAG)n", ".", 2, 1, 20)]),
        ("-m CAG -p 3", [("(CAG)n", ".", 2, 1, 20)]),
        ("-m cagcag", [("(CAG)n", ".", 2, 1, 20)]),
        ("-m GCN", [("(GCA)n", ".", 1, 0, 21)]),
        ("-m CTG", []),
        ("-m CGA --both-strands", []),
        ("-m CUG -m A --both-strands", [("(CAG)n", "-", 2, 1, 20)]),
        ("--kind shuffled", []),
        ("-p 4-9", []),
        ("-k 22", []),
        ("-l 64", []),
        ("-s 500", []),
        ("-p 3 -k 21 -l 63 --min-identity 100 --kind tandem", [("(AGC)n", ".", 0, 0, 21)]),
    ],
)
def test_selection(options, expected):
    found = loci(flanked("AG" + "CAG" * 20 + "C"), options)
    assert [(x.name, x.strand, x.head, x.tail, x.copies) for x in found] == expected


def test_a_deletion_counts_against_the_columns():
    (locus,) = loci(flanked("CAG" * 5 + "CA" + "CAG" * 5))
    assert (locus.end - locus.start, locus.identity) == (32, 1000 * 32 // 33 / 10)


def test_one_substitution_lowers_the_identity():
    word = flanked("CAG" * 10 + "CAT" + "CAG" * 9)
    assert [locus.identity for locus in loci(word)] == [98.3]
    assert loci(word, "--min-identity 98.3")
    assert not loci(word, "--min-identity 98.4")


def test_counts_without_order_are_shuffled():
    blocks = (
        "AACCGGTT GTCAATGC TGACCATG CTGAAGCT ATGCGTAC GCTTAACG TACGCAGT CAGTTGCA AGTCTCGA TTGACGAC "
        "CGATAGTC ACTGGTAC GATCCTAG TCAGACTG CCTAGAGT"
    )
    (locus,) = loci("GT" + blocks.replace(" ", "") + "CAT")
    assert locus == (0, 125, "A2C2G2T2", ".", 2, 3, 8, 15, "shuffled", ".", 100.0)


def test_equal_counts_that_letter_pairs_explain_are_no_locus():
    tract = "TC" + "CTTCCTTCCTCCCTCCTTCCTTCTCTCTCTTCCTCCTTCTCTCCCTCCCTTCCT" + "TCCTTTC"
    word = LEFT + "A" + tract + "G" + RIGHT
    assert rows("find -v C5T4 -k 6", stdin=fasta({"s": word}))
    assert not loci(word, "--kind shuffled -s 0")


def test_two_copies_of_a_very_long_unit(rng):
    unit = "A" + random_word(rng, 17998) + "G"
    (locus,) = loci(flanked(2 * unit), "-p 1-20000 -s 30")
    assert locus == (32, 36032, "18000-mer", ".", 0, 0, 18000, 2, "tandem", unit, 100.0)


def test_an_array_of_megabases_is_one_line_across_batches_and_threads(rng):
    unit = repeats.random_unit(rng, 42)
    array = repeats.mutated(rng, unit * 75_000, 0.03)
    (locus,) = loci(flanked(array))
    assert is_rotation(locus.motif, unit)
    assert abs(locus.end - locus.start - len(array)) < 20
    assert loci(flanked(array), "-t 3") == [locus]


@pytest.mark.parametrize(("gap", "lines"), [(9, 1), (10, 2)])
def test_ten_unknown_bases_end_a_locus(gap, lines):
    assert len(loci(flanked("A" + "CAG" * 30 + "N" * gap + "CAG" * 30))) == lines


@pytest.mark.parametrize("weak_share", [0.5, 0.8, 0.9])
def test_composition_earns_nothing(rng, weak_share):
    tracts = (random_word(rng, 700) + repeats.random_dna(rng, 1300, weak_share) for _ in range(250))
    assert len(loci("".join(tracts))) <= 25


# Of 1,000 tracts. One of A and T, or of C and G, lowers the price of its letters, so gains less.
@pytest.mark.parametrize(("letters", "most"), [("CT", 50), ("AC", 50), ("AT", 350), ("CG", 350)])
def test_random_tracts_of_two_letters_mostly_get_no_line(rng, letters, most):
    tracts = (random_word(rng, 700) + random_word(rng, 300, letters) for _ in range(1000))
    found = loci("".join(tracts))
    assert len(found) <= most
    # Chance puts fifteen true anagrams in a row in about one of 20,000 such tracts.
    assert sum(locus.kind == "shuffled" for locus in found) <= 1


@pytest.mark.parametrize("options", ["", "--all -s 0", "-p 1-20 -O tsv"])
def test_threads_batches_and_engines_change_nothing(rng, options):
    def word(length):
        return "".join(planted_word(rng, 2000, 60) + random_word(rng, 3000) for _ in range(length))

    text = fasta({"a": word(40), "b": "", "c": word(1)[:150], "d": word(9)})
    expected = output("loci", options, stdin=text)
    assert expected.count(b"\n") > 50
    for threads, size in [(1, 777), (2, 50), (3, 9000), (4, 40000)]:
        assert output("loci -t", threads, options, stdin=text, batch_size=size) == expected
    assert output("loci --engine portable", options, stdin=text) == expected


def test_protein():
    word = "MSTNPKWYEHRDCFIV" + "GPPGAQ" * 9 + "KLMWNDERTSHYCVFI"
    _, row = rows("loci --alphabet protein -O tsv", stdin=fasta({"p": word}))
    assert row[1:3] + row[-3:] == ["16", "70", "GPPGAQ", "100.0", "AQGPPG"]


def test_stats_total_each_kind(rng):
    word = flanked("CAG" * 20) + flanked(repeats.shuffles(rng, "AACCGGTT", 40))
    tandem, shuffled = loci(word, "--stats s")
    stats = json.loads(Path("s").read_text())
    for locus in (tandem, shuffled):
        assert stats[locus.kind] == {"runs": 1, "covered_bases": locus.end - locus.start}
    assert (stats["settings"]["periods"], stats["settings"]["min_score"]) == ("1-500", 20)


@pytest.mark.parametrize("search", ["find -m CAG", "scan", "loci"])
def test_records_lists_every_record(search):
    text = fasta({"one": "CAG" * 20 + "N" * 10 + "CAG" * 30, "empty": "", "none": "ACGT"})
    assert rows(search, "-O records", stdin=text) == [
        ["record", "length", "count", "covered_bases"],
        ["one", "160", "2", "150"],
        ["empty", "0", "0", "0"],
        ["none", "4", "0", "0"],
    ]


@pytest.mark.parametrize("name", ["tsv", "records"])
def test_names_stay_text_in_tables(name):
    text = fasta(dict.fromkeys(["=1+1", '"q', "@x", "a=b"], "CAG" * 20))
    result = run("loci -O", name, stdin=text)
    assert [row[0] for row in table(result.stdout)[1:]] == ["'=1+1", '"""q"', "'@x", "a=b"]
    assert result.stderr.count(b"\n") == result.stderr.count(b"formula") == 1


def test_equal_windows_are_shuffled_differently(rng):
    text = fasta({"s": random_word(rng, 100) * 50})
    assert rows("loci -p 100", stdin=text)
    assert not rows("loci -p 100 --shuffle 100", stdin=text)


def test_shuffle_keeps_each_windows_letters_and_gaps(rng):
    word = planted_word(rng, 5050).upper()

    def shuffled(options="", **settings):
        return output("find -m A --shuffle 100", options, stdin=fasta({"s": word}), **settings)

    assert shuffled() == shuffled("-t 2", batch_size=70, read_size=33)
    assert shuffled() != output("find -m A", stdin=fasta({"s": word}))
    text = fasta({"s": "A" * 50 + "N" + "C" * 49 + "G" * 100 + "T" * 30})
    found = rows("find -m A -m C -m G -m T --shuffle 100", stdin=text)
    assert [row[1:4] for row in found[-2:]] == [["100", "200", "G1"], ["200", "230", "T1"]]
    assert not any(int(row[1]) <= 50 < int(row[2]) for row in found)
    assert Counter(row[3] for row in found)["A1"] > 5


def test_a_burst_of_errors_does_not_split_an_array():
    (locus,) = loci(flanked("GGGGCC" * 30 + "GGGGTCGTACCGGCC" + "GGGGCC" * 30))
    assert locus.period == 6


@pytest.mark.parametrize("spacing", [0, 4])
def test_all_adds_shuffled_loci_of_long_periods(rng, spacing):
    draw = functools.partial(sweeps.long_anagrams, spacing=spacing)
    assert sweeps.share_right(PROGRAM, rng, 100, draw, "--all") >= 0.94
    assert sweeps.share_right(PROGRAM, rng, 20, draw) == 0
