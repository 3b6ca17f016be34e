"""-O ends: the telomere, or other array, at each end of a record."""

import json
import random
import re
from pathlib import Path

import measure_satellites
import pytest
from helpers import (
    PROGRAM,
    assert_fails,
    fasta,
    fastq,
    indexed_fasta,
    output,
    random_word,
    rows,
    run,
    save,
)
from repeats import mutated, reverse_complement

# Fixed letters with no repeat, whose ends go on with no telomere. FAR keeps a record's ends apart.
F = "GAGA" + random_word(random.Random(1), 592) + "CGCT"
FAR = F + random_word(random.Random(2), 2000) + F
NONE = (0, ".", 0, "none")


def ends_of(words, options=""):
    """For each record, the bases, motif, offset and state of its left end and of its right."""
    heading, *found = rows("loci -q -O ends", options, stdin=fasta(dict(enumerate(words))))
    assert heading[6:] == ["left_offset", "left_state", "right_offset", "right_state"]
    assert [int(row[1]) for row in found] == list(map(len, words))
    return [
        [(int(row[2 + i]), row[3 + i], int(row[6 + i]), row[7 + i]) for i in (0, 2)]
        for row in found
    ]


def left_end(word, options=""):
    """The other strand must give the same at its right end."""
    (left, _), (_, right) = ends_of([word, reverse_complement(word)], options)
    assert (right[0], *right[2:]) == (left[0], *left[2:])
    assert right[1] == left[1] == "." or reverse_complement(right[1]) in 2 * left[1]
    return left


@pytest.mark.parametrize(
    ("options", "word", "expected"),
    [
        ("", "CCCTAA" * 50, (300, "AACCCT", 0, "telomere")),
        ("", "TAA" + "CCCTAA" * 50 + "CC", (305, "AACCCT", 0, "telomere")),
        ("-p 5-30", "CCCTAAA" * 20 + "GATTACAGCTTGCA" * 30, (140, "AAACCCT", 0, "telomere")),
        (
            "-m TTAGGG --both-strands",
            "CCCTAA" * 20 + "ACATAT" * 100,
            (120, "CCCTAA", 0, "telomere"),
        ),
        ("-m GGGTTA", "CCCTAA" * 20, (120, "TAACCC", 0, "telomere")),
        ("-m ccctaaCCCTAA", "CCCTAA" * 20, (120, "CCCTAA", 0, "telomere")),
        (
            "-m TTAGGG",
            "CCCTAA" * 30 + "CCCTGA" * 60 + "CCCCAA" * 50,
            (840, "CCCTAA", 0, "telomere"),
        ),
        ("-m TTTAGGG", "CCCTGAACCCTGAACCCTAAA" * 30, (630, "CCCTAAA", 0, "telomere")),
        # Gaps and other letters outside it.
        ("", "N" * 201 + "CCCTAA" * 50, (300, "AACCCT", 201, "telomere")),
        ("", F + "CCCTAA" * 50, (300, "AACCCT", 600, "telomere")),
        ("", "N" * 50_000 + F + "N" * 900 + "CCCTAA" * 50, (300, "AACCCT", 51_500, "telomere")),
        ("", "CA" * 100 + "GG" + "CCCTAA" * 50, (300, "AACCCT", 202, "telomere")),
        ("--reach 600", F + "CCCTAA" * 50, (300, "AACCCT", 600, "telomere")),
        ("--reach 599", F + "CCCTAA" * 50, NONE),
        ("--reach 4k", FAR + "CCCTAA" * 50, (300, "AACCCT", 3200, "telomere")),
        # Gaps and other letters inside it.
        ("", "CCCTAA" * 50 + "N" * 6 + "CCCTAA" * 50, (606, "AACCCT", 0, "telomere")),
        ("", "CCCTAA" * 50 + "N" * 12 + "CCCTAA" * 90, (300, "AACCCT", 0, "telomere")),
        ("", "CCCTAA" * 50 + F[:100] + "CCCTAA" * 50, (700, "AACCCT", 0, "telomere")),
        ("", "CCCTAA" * 200 + F + "CCCTAA" * 900, (1200, "AACCCT", 0, "telomere")),
        # The wrong way round.
        ("", "TTTAGGG" * 100 + "CCCTAAA" * 150, (700, "AGGGTTT", 0, "reversed")),
        ("-m CCCTAA", "TTAGGG" * 50, (300, "TTAGGG", 0, "reversed")),
        # No telomere.
        ("", "CCCTAA" * 5, (30, "AACCCT", 0, "telomere")),
        ("", F[-190:] + "CCCTAA" * 4, NONE),
        ("", "CCTAA" * 5, NONE),
        ("", F[-90:] + "CCTGGCCTGGCCTGGCC", NONE),
        ("", "AC" * 24, NONE),
        ("", F + "AC" * 25, (50, "AC", 600, "other")),
        ("", "CCCTGA" * 60, (360, "ACCCTG", 0, "other")),
        ("", "AT" * 30 + F[:300] + "CAT" * 900, (60, "AT", 0, "other")),
        (
            "",
            F[100:271] * 300,
            (51_300, min((2 * F[100:271])[i : i + 171] for i in range(171)), 0, "other"),
        ),
        ("-m TTAGGG", "CCCTGA" * 30 + "CA" * 40, NONE),
        ("-m TTAGGG", "CCCCAA" * 20 + "CCCTAA" + "CCCCAA" * 20, NONE),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else None,
)
def test_the_array_at_an_end(options, word, expected):
    assert left_end(word + FAR, options) == expected


def test_an_ambiguous_motif_is_shown_as_given():
    assert ends_of(["CCCTAAACCCTGAA" * 20 + FAR + "TTCAGGG" * 9], "-m TTYAGGG") == [
        [(280, "CCCTRAA", 0, "telomere"), (63, "TTYAGGG", 0, "telomere")]
    ]


def test_budding_yeast(rng):
    array = "".join("TGGG" + "TG" * rng.randint(1, 6) for _ in range(30))
    bases, _, offset, state = left_end(reverse_complement(array) + FAR)
    assert (offset, state) == (0, "telomere") and abs(bases - len(array)) < 4


def test_a_yeast_telomere_stops_where_its_letters_are_only_rich_in_g_and_t():
    array, inside = "TGTGGGTGTGGTGTGTGGG" * 10, "GGTAGGGTAAGTGGTAGTGGAGTTGGATATGG" * 8
    assert left_end(reverse_complement(inside + array) + FAR)[0] <= len(array) + 5


def test_a_telomere_seen_from_behind_is_no_misassembly():
    result = run("loci -O ends", stdin=fasta({"read": F + "TTAGGG" * 50}))
    assert result.stdout.endswith(b"\t600\treversed\t0\ttelomere\n")
    assert result.stderr.endswith(b"with one: 1, with none: 0; reversed ends: 0\n")


def test_random_mixtures_in_which_the_motif_is_half(rng):
    words = [FAR + "C" + "".join(rng.sample(["TTTAGGG", "TTCAGGG"] * 45, 90)) for _ in range(100)]
    assert {right for _, right in ends_of(words, "-m TTTAGGG")} == {(630, "TTTAGGG", 0, "telomere")}


def best_stretches(word, motif):
    """The best score of any stretch against the repeated motif, and the stretches that have it."""
    scores = {}
    for start in range(len(word)):
        for phase in range(len(motif)):
            columns = (motif * len(word))[phase : phase + len(word) - start + len(motif)]
            row = [-10 * j for j in range(len(columns) + 1)]
            for end, letter in enumerate(word[start:], start + 1):
                above, row = row, [row[0] - 10]
                for j, column in enumerate(columns):
                    row.append(
                        max(
                            above[j] + (4 if letter == column else -7),
                            above[j + 1] - 10,
                            row[j] - 10,
                        )
                    )
                scores[start, end] = max(scores.get((start, end), 0), *row)
    best = max(scores.values())
    return best, {stretch for stretch, score in scores.items() if score == best}


def test_a_telomere_is_the_stretch_that_scores_most_if_that_is_enough(rng):
    motifs, states = ["CCTAA", "CCCTAA", "CCCTAAA"], set()
    for number in range(24):
        motif = motifs[number % 3]
        noisy = [mutated(rng, motif * rng.randint(0, 3) * (number % 4 > 0), 0.15) for _ in range(2)]
        word = (
            random_word(rng, 4)
            + noisy[0]
            + motif * (4 if number % 4 < 2 else 6)
            + noisy[1]
            + random_word(rng, 4)
        )
        score, stretches = best_stretches(word, motif)
        bases, _, offset, state = left_end(word, f"-m {motif}")
        exact = re.compile(f"(?={motif[-1]}{motif}{motif[0]})")
        verdicts = {
            score >= 4 * max(30, 5 * len(motif)) and len(exact.findall(word[start:end])) >= 3
            for start, end in stretches
        }
        assert (state == "telomere") in verdicts
        assert state == "none" or (offset, offset + bases) in stretches
        states.add(state)
    assert states == {"telomere", "none"}


@pytest.mark.parametrize("motif", measure_satellites.TELOMERIC)
def test_made_up_ends_of_each_built_in_motif(rng, motif):
    assert measure_satellites.share_of_built_in(PROGRAM, rng, motif, 100) >= 0.9


def test_reads_with_variants_and_adapters(rng):
    close, empty = measure_satellites.made_up_ends(PROGRAM, rng, 100)
    assert close >= 0.96 and empty >= 0.99


def test_a_long_record_keeps_both_ends_and_their_gaps():
    middle = (FAR + "N" * 15) * 1500
    word = "N" * 70 + "CCCTAA" * 20_000 + middle + FAR + "TTAGGG" * 200_000 + "N" * 12 + F[:100]
    assert ends_of([word, "", F]) == [
        [(120_000, "AACCCT", 70, "telomere"), (1_000_900, "AGGGTT", 112, "telomere")],
        [NONE, NONE],
        [NONE, NONE],
    ]


ASSEMBLY = {
    "both": "CCCTAA" * 50 + FAR + "TTAGGG" * 50,
    "one": "CCCTAA" * 50 + FAR + "CCCTAA" * 50,
    "also": FAR + "TTAGGG" * 50,
    "<none>": FAR + "CA" * 50,
}
COUNT = "with two telomeres: 1, with one: 2, with none: 1; reversed ends: 1"


def test_the_count_is_told_and_is_in_the_totals_that_ask_for_it():
    path = indexed_fasta("in.fa", ASSEMBLY)
    assert run("loci -O ends", path).stderr.decode() == f"abelrun: records {COUNT}\n"

    def totals(options):
        output("loci -q --stats s", options, path)
        return json.loads(Path("s").read_text())

    expected = {"two": 1, "one": 2, "none": 1, "reversed_ends": 1}
    assert totals("-O ends") == totals("--reach 1k")
    assert totals("-O ends")["telomeres"] == expected
    assert totals("--reach 1k -r both:1-5")["telomeres"] == dict.fromkeys(expected, 0) | {"two": 1}
    assert "telomeres" not in totals("--report page")


@pytest.mark.parametrize("options", ["", "-m CA"])
def test_the_report_draws_and_counts_telomeres(options):
    output("loci --report page", options, stdin=fasta(ASSEMBLY))
    page = Path("page").read_text()
    assert f"Records {COUNT}." in page
    marks = re.findall(r'<(?:circle|path) class="(\w+)"[^>]*><title>\1: 300 bases, 0 from', page)
    assert marks == ["telomere"] * 3 + ["reversed", "telomere"]


def test_the_report_has_no_empty_picture_for_a_telomere_that_it_does_not_list():
    longer = {str(i): "N" * 900 + "CA" * 20 for i in range(100)}
    short = {"short": "GATTACAGGCTTGACTGCATCGGATCCTAT" + "TTAGGG" * 30}
    output("loci --report page", stdin=fasta(longer | short))
    page = Path("page").read_text()
    assert "with one: 1," in page
    assert "Telomeres and arrays" not in page


def test_reads_give_the_same_rows_in_any_format():
    expected = output("loci -q -O ends", stdin=fasta(ASSEMBLY))
    sam = "".join(f"{name}\t4\t*\t0\t0\t*\t*\t0\t0\t{word}\t*\n" for name, word in ASSEMBLY.items())
    for text in (fastq(ASSEMBLY), b"@HD\tVN:1.6\n" + sam.encode()):
        assert output("loci -q -O ends -t 3", save("reads", text), batch_size=700) == expected


def test_another_alphabet_has_only_other_arrays():
    assert ends_of(["MKW" + "PEVQL" * 12], "--alphabet protein") == [
        [(60, "EVQLP", 3, "other"), (60, "EVQLP", 0, "other")]
    ]


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ("--reach 5", "--reach needs"),
        ("-O ends --reach 11m", "10,000,000"),
        ("--stats s --reach 5 --aligned", "not both"),
        ("-O ends --aligned", "cannot take --aligned"),
        (f"-O ends -m {FAR[:1001]}", "limit of 1,000 for a telomere"),
    ],
    ids=lambda value: value[:24],
)
def test_what_it_cannot_do_is_refused(options, phrase):
    assert_fails(run("loci", options), 2, phrase)
