"""The command `reversals`, and `--reversals`."""

import json
import re
from pathlib import Path

import measure_reversals as measure
import pytest
from helpers import (
    PROGRAM,
    SEED,
    aligned_to_itself,
    fasta,
    indexed_fasta,
    output,
    read_fasta,
    rows,
)
from measure_reversals import reversing_word
from repeats import mutated, random_dna, reverse_complement

ARM = "GATTACAGGCTTGACTGCATCGGATCCTAT"
# Neither the flanks' inner letters nor the spacer's ends pair, in either way.
LEFT, SPACER, RIGHT = "GTCTAGTCCGTTAGCGTAAAAA", "AAAAGTCCCC", "CCCCCTCGTACGGTCTAGTGC"
HAIRPIN = fasta({"s": LEFT + ARM + SPACER + reverse_complement(ARM) + RIGHT})


def test_a_hairpin_is_one_line_with_its_arms_as_blocks():
    heading, row = rows("reversals --header", stdin=HAIRPIN)
    assert heading[17:] == ["kind", "motif", "identity", "spacer", "orientations"]
    assert row[:4] + row[5:8] + row[9:16] + row[17:] == [
        *("s", "22", "92", "30-mer", ".", "22", "92", "2", "30,30", "0,40", "0", "0", "30", "2"),
        *("inverted", ARM, "100.0", "10", "+-"),
    ]


def test_an_arm_may_be_in_a_line_of_each_kind():
    text = fasta({"s": LEFT + ARM[::-1] + SPACER + ARM + SPACER + reverse_complement(ARM) + RIGHT})
    assert [row[17] for row in rows("reversals --spacer 20", stdin=text)] == ["mirror", "inverted"]


def test_short_arms_of_two_letters_are_owed_to_their_composition():
    arm = "AGAAGAAAAGAAGAAG"
    text = fasta({"s": "GTCTAGTCCGTTAGCGTCC" + arm + "CTC" + reverse_complement(arm) + RIGHT})
    assert rows("reversals --kind inverted", stdin=text) == []
    assert [row[18] for row in rows("reversals --kind inverted --all", stdin=text)] == [arm]


def test_a_hairpin_in_the_spacer_of_a_better_one_is_kept():
    inner = "TGCGTACCTTGGAGTCATCGCAAGT"
    spacer = "AAAAAAAACC" + inner + SPACER + reverse_complement(inner) + "CCCAAACCCC"
    text = fasta({"s": LEFT + ARM + spacer + reverse_complement(ARM) + RIGHT})
    assert [row[18] for row in rows("reversals --spacer 100", stdin=text)] == [ARM, inner]


def test_the_other_formats_have_it():
    (line,) = rows("reversals -O tsv --add distinct,substitutions", stdin=HAIRPIN)[1:]
    assert line[-4:] == ["10", "+-", "1", "0"]
    assert rows("reversals -O gff3", stdin=HAIRPIN)[1][8].endswith(";spacer=10;orientations=+-")
    assert [(r[1], r[2], r[3], r[5]) for r in rows("reversals -O copies", stdin=HAIRPIN)] == [
        ("22", "52", "30-mer_1", "+"),
        ("62", "92", "30-mer_2", "-"),
    ]
    assert rows("reversals -O regions", stdin=HAIRPIN)[0][:4] == ["s", "22", "92", "30-mer"]
    assert rows("reversals -O records", stdin=HAIRPIN)[1] == ["s", "113", "1", "70"]
    masked = read_fasta(output("mask --reversals", stdin=HAIRPIN))["s"]
    assert re.fullmatch("[A-Z]{22}[a-z]{70}[A-Z]{21}", masked)


def test_so_have_the_totals_and_the_report():
    output("reversals --stats stats.json --report r.html", stdin=HAIRPIN)
    stats, page = json.loads(Path("stats.json").read_text()), Path("r.html").read_text()
    assert (stats["inverted"], stats["mirror"]["runs"]) == ({"runs": 1, "covered_bases": 70}, 0)
    assert "tandem" not in stats and stats["settings"]["spacer"] == 100
    assert "Longest reversals" in page and "s:23-92" in page and "{{" not in page


def test_show_puts_the_copies_one_way_and_the_arms_side_by_side():
    right = reverse_complement(ARM[:12] + "A" + ARM[13:])
    text = fasta({"s": LEFT + ARM + SPACER + right + RIGHT})
    heading, motif, *copies, left, bars, other, spacer = (
        output("show --reversals - s", stdin=text).decode().splitlines()
    )
    assert heading.startswith("s:23-92  30-mer") and heading.endswith("spacer 10")
    assert [row.upper().split() for row in copies] == [
        ["1", "->", "23", ARM],
        ["2", "<-", "92", ARM[:12] + "A" + ARM[13:]],
    ]
    assert (left.split()[2], other.split()[2], spacer.split()[2]) == (ARM, right[::-1], SPACER)
    assert bars[left.index(ARM) :] == "|" * 12 + " " + "|" * 17 and len(motif) == len(left)


def test_show_spells_every_copy(rng):
    word = reversing_word(rng, 20_000).upper()
    text = fasta({"s": word})
    shown = output("show --reversals --full -p 6-100 - s", stdin=text).decode().split("\n\ns:")
    found = rows("reversals -p 6-100", stdin=text)
    assert len(shown) == len(found) > 10
    for row, part in zip(found, shown, strict=True):
        arrows = re.findall(r"^ +\d+ (->|<-)", part, re.M)
        assert "".join("+" if each == "->" else "-" for each in arrows) == row[21]
        lefts = re.findall(r"^ +left +\d+  (\S+)", part, re.M)
        assert word[int(row[1]) :].startswith("".join(lefts).replace("-", ""))
        assert bool(lefts) == (row[15] == "2")


def test_a_spacer_is_limited():
    assert rows("reversals --spacer 10", stdin=HAIRPIN)[0][20] == "10"
    assert all(int(row[20]) <= 3 for row in rows("reversals --spacer 3", stdin=HAIRPIN))


def test_long_arms_and_spacers_are_found_if_they_are_asked_for(rng):
    arm = random_dna(rng, 20_000)
    word = arm + random_dna(rng, 6000) + mutated(rng, reverse_complement(arm), 0.05)
    assert rows("reversals -s 40", stdin=fasta({"s": word})) == []
    (row,) = rows("reversals -s 40 -p 6-30k --spacer 10k", stdin=fasta({"s": word}))
    assert (int(row[14]), int(row[20])) == pytest.approx((20_000, 6000), rel=0.02)


def test_copies_of_an_array_may_have_spacers(rng):
    unit = random_dna(rng, 80)
    parts = [
        unit,
        random_dna(rng, 30),
        unit[::-1],
        random_dna(rng, 45),
        unit,
        random_dna(rng, 20),
        unit,
    ]
    (row,) = rows("reversals", stdin=fasta({"s": LEFT + "".join(parts) + RIGHT}))
    assert (row[9], row[17], row[21]) == ("4", "mirror", "+-++")


def test_a_protein_has_mirrors():
    word = "GSHW" + "MKTAYIAKQRQ" + "PP" + "QRQKAIYATKM" + "DENF"
    (row,) = rows("reversals --alphabet protein", stdin=fasta({"p": word}))
    assert (row[1], row[2], row[17]) == ("4", "28", "mirror")


@pytest.mark.parametrize("kind", measure.KINDS)
def test_planted_reversals_are_found(monkeypatch, kind):
    monkeypatch.setattr(measure, "CASES", 300)
    pairs = measure.sweep(PROGRAM, kind, measure.planted_pair, SEED)
    arrays = measure.sweep(PROGRAM, kind, measure.planted_array, SEED)
    assert sum(measure.is_right_pair(*each) for each in pairs) >= 0.92 * 300
    assert sum(measure.is_right_array(*each) for each in arrays) >= 0.9 * 300
    clean = [[x.added for x in found] == [c.orientations] for c, found in arrays if c.is_clean]
    assert sum(clean) >= 0.92 * len(clean)


@pytest.mark.parametrize("unit", measure.UNITS)
def test_a_microsatellite_is_no_reversal(rng, unit):
    noisy = [mutated(rng, unit * (300 // len(unit)), rng.choice([0.03, 0.1])) for _ in range(100)]
    assert sum(map(bool, measure.lines_of(PROGRAM, noisy))) <= 2
    assert measure.lines_of(PROGRAM, [unit * 60], "-s30") == [[]]
    assert measure.lines_of(PROGRAM, [unit * 60], "--all") != [[]]


def test_threads_batches_and_an_index_change_nothing(rng):
    records = {"a": reversing_word(rng, 400_000), "b": reversing_word(rng, 3000)}
    path = indexed_fasta("in.fa", records)
    search = "reversals -p 6-300 --add distinct,insertions"
    whole = rows(search, path)
    for threads, size in ((1, 999), (2, 30_000), (3, 5000)):
        assert rows(search, f"-t {threads}", path, batch_size=size) == whole
    inside = [r for r in whole if r[0] == "a" and int(r[1]) < 320_000 and int(r[2]) > 299_999]
    assert rows(search, "-r a:300000-320000", path) == inside != []


def test_aligned_reads_have_their_reversals_on_the_reference():
    (row,) = rows("reversals --aligned", stdin=aligned_to_itself(read_fasta(HAIRPIN)))
    assert row[1:3] + row[9:12] + row[20:22] == ["22", "92", "1", "70", "0", "10", "+-"]
    assert len(row) == 27


def test_a_deletion_is_one_event_in_a_pair(rng):
    arm = "C" + random_dna(rng, 598) + "C"
    other = reverse_complement(arm)
    text = fasta({"s": arm + other[:200] + other[212:]})
    (row,) = rows("reversals --kind inverted --add insertions,deletions", stdin=text)
    assert row[1:3] == ["0", "1188"]
    # Either arm may be the motif.
    assert [row[19], *row[-2:]] in (["99.0", "0", "12"], ["98.9", "12", "0"])
    assert output("show --reversals --kind inverted --full - s", stdin=text).count(b"-") >= 12


def test_letters_that_fit_by_chance_add_no_edit_beside_an_indel(rng):
    arms = ["C" + random_dna(rng, 598) + "C" for _ in range(100)]
    words = {i: arm + reverse_complement(arm[:388] + arm[400:]) for i, arm in enumerate(arms)}
    options = "reversals --kind inverted --add substitutions,insertions,deletions"
    edits = [sum(map(int, row[-3:])) for row in rows(options, stdin=fasta(words))]
    assert edits.count(12) >= 98


@pytest.mark.parametrize("kind", measure.KINDS)
def test_long_indels_fold_backs_and_far_arms(rng, kind):
    assert measure.share_with_indels(PROGRAM, kind, rng, 300) >= 0.9
    assert measure.share_of_fold_backs(PROGRAM, kind, rng, 10) >= 0.9
    assert measure.share_far_apart(PROGRAM, kind, rng, 3) == 1


def test_long_arms_are_whole_with_any_threads_and_in_a_region(rng):
    arm, before = random_dna(rng, 120_000), reversing_word(rng, 1_500_000)
    word = before + "NNNNNNNNNN" + arm + reverse_complement(arm) + "NNNNNNNNNN" + before[:1_000_000]
    path = indexed_fasta("in.fa", {"s": word})
    whole = output("reversals", path)
    (line,) = (each for each in whole.splitlines(True) if b"\t120000-mer\t" in each)
    assert output("reversals -t 3", path, batch_size=1_550_000) == whole
    assert output("reversals -t 2", path, batch_size=2_600_000) == whole
    assert line in output("reversals -r s:1740000-1740001", path)
    assert [row[14] for row in rows("reversals -p 1000-5000", path)] == ["5000"]


def test_an_organelles_repeat_is_found_to_the_base(rng):
    arm = random_dna(rng, 26_264)
    single = ["AAAA" + random_dna(rng, size - 8) + "AAAA" for size in (84_170, 17_780)]
    text = fasta({"s": single[0] + arm + single[1] + reverse_complement(arm)})
    found = rows("reversals --kind inverted --spacer 30k -p 100-1m", stdin=text)
    assert [(row[1], row[2], row[10], row[20]) for row in found] == [
        ("84170", "154478", "26264,26264", "17780")
    ]


def test_exact_lists_a_short_stem_for_every_command():
    text = fasta({"s": "CCGATCAGTTTTCTGATCGG"})
    (row,) = rows("reversals --exact -p 4-10", stdin=text)
    assert (row[1:3], row[17:]) == (["0", "20"], ["inverted", "CCGATCAG", "100.0", "4", "+-"])
    assert rows("reversals --exact", stdin=text) == []
    assert b"CCGATCAG" in output("show --reversals --exact -p 4-10 - s", stdin=text)
    assert output("mask --reversals --exact -p 4-10", stdin=text).startswith(b">s\nccgatcag")


def test_a_gap_in_a_wide_spacer_hides_nothing_and_one_in_an_arm_parts_it(rng):
    inner, outer = ("A" + random_dna(rng, 2998) + "A" for _ in range(2))
    spacer = "AAAA" + random_dna(rng, 3000) + "N" * 50 + random_dna(rng, 500) + "AAAA"
    word = outer + "N" * 200 + inner + spacer + reverse_complement(outer + "C" * 200 + inner)
    for each in (word, reverse_complement(word)):
        found = rows("reversals --spacer 20k -p 100-1m", stdin=fasta({"s": each}))
        assert [row[10] for row in found] == ["3000,3000"] * 2


def test_a_noisy_fold_back_is_followed_to_its_end(rng):
    arms = (random_dna(rng, 10_000) for _ in range(30))
    reads = [mutated(rng, arm + reverse_complement(arm), 0.13) for arm in arms]
    found = rows(
        "reversals --kind inverted -p 9500-1m --spacer 500", stdin=fasta(dict(enumerate(reads)))
    )
    assert len(found) >= 26
