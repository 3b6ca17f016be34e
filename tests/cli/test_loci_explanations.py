"""`loci` gives a repeat its true period, kind and ends, on made-up inputs whose truth is known."""

import functools

import lines
import pytest
import repeats
import sweeps
from helpers import PROGRAM, fasta, random_word, rows


def search(word, options=""):
    return lines.loci(PROGRAM, fasta({"s": word}), *options.split())


def summary(word, options=""):
    """The first rotation of each motif, and its copies."""
    return [
        (min((2 * x.motif)[i : i + x.period] for i in range(x.period)), x.copies)
        for x in search(word, options)
    ]


def flanked(word):
    """The flanks end in letters outside the alphabet, so that chance cannot add a copy."""
    return "GTCTAGATCCGTTAGCGTATGACTTCGCCT" + "N" * 10 + word + "N" * 10 + "TTCTCGTACGGATCTAGTGCC"


@pytest.mark.parametrize(
    "parts",
    [
        [("AAAAT", 60), ("GAAAT", 75), ("AAAAT", 60)],
        [("ATTCT", 25), ("ATTCC", 50), ("ATTCT", 25)],
        [("A", 16), ("GAA", 19)],
        [("CAG", 7), ("CGG", 5)],
    ],
)
def test_each_motif_in_a_row_has_its_own_line(parts):
    word = flanked("".join(unit * copies for unit, copies in parts))
    found = search(word)
    assert [x.copies for x in found] == [copies for _, copies in parts]
    assert all(lines.is_rotation(x.motif, unit) for x, (unit, _) in zip(found, parts))
    other = search(repeats.reverse_complement(word))[::-1]
    assert [(len(word) - x.end, len(word) - x.start, x.score) for x in other] == [
        (x.start, x.end, x.score) for x in found
    ]


def test_a_line_shares_under_a_third_of_its_neighbour():
    """Here the A of the tail could all be the start of one more copy."""
    array, tail = search(("CGG" + "A" * 11) * 6 + "A" * 17)
    assert (array.period, tail.period) == (14, 1)
    assert 0 < 3 * (array.end - tail.start) < tail.length


@pytest.mark.parametrize("gap", ["N", "NNN", "N" * 9])
def test_no_line_ends_in_an_outside_position(gap):
    word = gap + "CAG" * 12 + gap + "TTTA" * 12 + gap
    assert [word[x.start : x.end].strip("N") for x in search(word)] == ["CAG" * 12, "TTTA" * 12]
    assert [x.length for x in search(word)] == [36, 48]


def test_a_short_repeat_among_its_own_letters_is_no_tract():
    """A tract of C and T would save more, but for its fee."""
    assert summary("CCTTTCTCCTTTCTTC" + "CTCTCTCTCTCTC" + "CCTTTCCT") == [("CT", 6)]


def test_an_array_is_one_line_over_a_variant_of_its_unit_from_any_start(rng):
    unit = random_word(rng, 178)
    variant = "".join("CGTA"["ACGT".index(x)] if i % 25 == 9 else x for i, x in enumerate(unit))
    word = repeats.mutated(rng, unit * 7000 + variant * 150 + unit * 900 + variant * 200, 0.04)
    for start in (0, *rng.sample(range(1_200_000), 3)):
        (line,) = search(word[start:])
        assert line.period == 178 and line.length > len(word) - start - 50


def test_windows_do_not_change_a_satellites_score(rng):
    """The largest period sets the length of a window."""
    word = flanked(repeats.mutated(rng, "CATTC" * 230_000, 0.25))
    (in_windows,), (whole,) = search(word), search(word, "-p 1-200000")
    assert abs(in_windows.score - whole.score) < 20


def test_a_shuffled_array_keeps_its_head_across_windows(rng):
    blocks = "".join("".join(rng.sample("AACCGGTT", 8)) for _ in range(140_000))
    (row,) = rows("loci", stdin=fasta({"s": flanked("GC" + blocks + "T")}))
    assert row[12:16] == ["2", "1", "8", "140000"]


def test_inner_repeats_come_once_across_windows(rng):
    unit = random_word(rng, 40) + "TT" + "CAG" * 30 + "TT"
    inner = [x for x in search(flanked(unit * 9000), "--all") if x.period == 3]
    assert len(inner) == 9000


def test_the_length_of_a_long_gap_changes_no_line(rng):
    """A gap of thousands of letters is stepped over."""
    left, right = (
        random_word(rng, 300) + repeats.mutated(rng, "CAG" * 50, 0.03) + "TTTA" * 12
        for _ in range(2)
    )

    def found(gap):
        return [
            (x.start - gap * (x.start >= len(left)), x.length, x.motif, x.score)
            for x in search(left + "N" * gap + right[::-1])
        ]

    assert len(found(600)) >= 4
    assert found(600) == found(rng.randint(10_000, 20_000))


def test_neighbours_share_just_the_letters_that_fit_both():
    first, second = search("A" * 16 + "GAA" * 19)
    assert [(first.start, first.end), (second.start, second.end)] == [(0, 16), (14, 73)]


# The least shares lie some standard errors under those of measure_loci.py, so any seed passes.
@pytest.mark.parametrize(
    ("draw", "options", "least"),
    [
        (sweeps.planted_tandem, "", 0.97),
        (sweeps.planted_shuffled, "", 0.92),
        (sweeps.shuffled_between_copies, "", 0.9),
        (sweeps.sandwich, "", 0.98),
        (sweeps.neighbours, "", 0.93),
        (sweeps.mixture, "", 0.95),
        (sweeps.telomere, "", 0.98),
        (sweeps.telomere, "-mTTAGGG --both-strands", 0.99),
        (sweeps.alanines, "-mGCN", 0.98),
        (sweeps.long_unit, "-p1-10000", 0.95),
        *(
            (functools.partial(sweeps.diverged, rate=rate), "", least)
            for rate, least in [(0.05, 0.98), (0.1, 0.97), (0.15, 0.92), (0.2, 0.8), (0.25, 0.5)]
        ),
    ],
)
def test_sweeps(rng, draw, options, least):
    assert sweeps.share_right(PROGRAM, rng, 300, draw, *options.split()) >= least


def test_a_short_tract_of_a_and_t_mostly_gets_no_line(rng):
    draw = functools.partial(sweeps.weak_tract, length=60)
    assert sweeps.share_right(PROGRAM, rng, 3000, draw) >= 0.92


@pytest.mark.parametrize("reverse", [False, True])
def test_a_noisy_telomere_is_one_line_on_each_strand(rng, reverse):
    word = flanked(repeats.mutated(rng, "CCCTAA" * 800, 0.1, 0.6))
    (line,) = search(repeats.reverse_complement(word) if reverse else word)
    assert lines.is_rotation(line.motif, "TTAGGG" if reverse else "CCCTAA")
    assert line.length > 4600


def test_a_mixture_of_two_motifs_is_tandem(rng):
    word = "".join(rng.choices(["AAGGG", "AAGG"], k=600))
    found = search(word)
    assert {(x.kind, x.period) for x in found} <= {("tandem", p) for p in (4, 5, 9, 13, 14)}
    assert lines.covered(found, lines.Line("s", 0, len(word), 0)) > 0.99 * len(word)


def test_a_long_unit_has_its_exact_period(rng):
    unit = random_word(rng, 900)
    (line,) = search(flanked(repeats.mutated(rng, unit * 34, 0.03, 0.6)), "-p 1-2000")
    assert lines.is_rotation(line.motif, unit)


def test_an_insertion_and_the_arrays_around_it_are_no_long_unit(rng):
    """A unit that holds the insertion fits the arrays too, but only by jumping back many times."""
    for _ in range(12):
        unit = repeats.random_unit(rng, 171)
        order = "".join(repeats.mutated(rng, unit, 0.15, 0) for _ in range(12))
        arrays = [repeats.mutated(rng, order * copies, 0.015) for copies in (12, 20)]
        found = search(random_word(rng, 6000).join(arrays), "-p 1-20000 -l 1k")
        assert [x.period for x in found] == pytest.approx([171, 171], abs=2)
        assert [x.length for x in found] == pytest.approx(list(map(len, arrays)), abs=100)


def test_an_exact_array_of_two_distant_monomers_is_covered(rng):
    """Most tries of the monomer stop at its worst stretch. That may not use up the work that is
    allowed there, nor leave one end of the array out."""
    units = [repeats.random_unit(rng, 178) for _ in range(100)]
    arrays = [(unit + repeats.mutated(rng, unit, 0.38, 0.1)) * 60 for unit in units]
    found = rows("loci -O records", stdin=fasta(dict(enumerate(arrays))))[1:]
    assert [int(row[3]) for row in found] == pytest.approx(list(map(len, arrays)), rel=0.03)


def test_a_higher_order_array_has_the_period_of_its_monomer(rng):
    monomer = random_word(rng, 171)
    unit = "".join(repeats.mutated(rng, monomer, 0.1, 0) for _ in range(6))
    (line,) = search(flanked(repeats.mutated(rng, unit * 30, 0.01)), "-p 1-2000")
    assert (line.period, line.length > 30000) == (171, True)


@pytest.mark.parametrize("options", ["", "-p 1-20000", "-m GGAAT --both-strands"])
def test_a_diverged_satellite_with_a_higher_order_has_its_short_unit(rng, options):
    unit = repeats.mutated(rng, "GGAAT" * 360, 0.16, 0.1)
    word = repeats.mutated(rng, unit * 40, 0.02)
    found = search(flanked(word), options)
    assert len(found) <= 3
    assert sum(x.length for x in found if x.period == 5) > 0.98 * len(word)


@pytest.mark.parametrize("size", [12, 40, 120])
@pytest.mark.parametrize("is_insertion", [False, True])
def test_a_long_indel_does_not_end_an_array(rng, size, is_insertion):
    unit = random_word(rng, 300)
    changed = unit[:100] + (
        random_word(rng, size) + unit[100:] if is_insertion else unit[100 + size :]
    )
    word = unit * 5 + changed + unit * 5
    (line,) = search(word)
    assert (line.start, line.end, line.period, line.copies) == (0, len(word), 300, 11)


@pytest.mark.parametrize("unit", ["A", "CA", "CAG"])
def test_a_cluster_of_errors_does_not_cut_a_long_array(unit):
    side = unit * (3000 // len(unit))
    (line,) = search(side + "TTGTCTT" + side)
    assert (line.start, line.end) == (0, 6007)


def test_a_long_shuffled_array_is_one_line(rng):
    word = repeats.mutated(rng, repeats.shuffles(rng, "AACCGGTT", 12000), 0.002)
    (line,) = search(word, "-s 60")
    assert (line.kind, line.period) == ("shuffled", 8)
    assert line.length > len(word) - 40
    assert abs(line.copies - 12000) < 10


def three_copies(rng):
    """Of a long unit that holds a microsatellite, which its other letters cannot lengthen."""
    return ("TT" + random_word(rng, 146) + "TT" + "CAG" * 14) * 3


def test_repeats_inside_a_longer_unit_need_all(rng):
    word = three_copies(rng)
    assert [(x.period, x.copies) for x in search(word)] == [(192, 3)]
    assert [x.period for x in search(word, "--all -s 40")] == [192, 3, 3, 3]


def test_all_gives_the_repeats_inside_those_inside_a_unit():
    inner = "GTCTAGATCCGTTAGCGTATGACTTCGCTT" + "CAG" * 12 + "TTCTCGTACGGATCTAGTGC"
    unit = "ACGGTCATTGCAAGTCCTGATTAGCCGATACGGATTCATGCGTACCTTGGAGTCATCGCA" + inner * 3
    found = search(flanked(unit * 4), "--all -s 30")
    assert [x.period for x in found] == [len(unit), *4 * [len(inner), 3, 3, 3]]


def test_no_longer_period_hides_a_given_motif(rng):
    found = search(three_copies(rng), "-m CAG -s 40")
    assert [(x.motif, x.start // 192) for x in found] == [("CAG", 0), ("CAG", 1), ("CAG", 2)]
    assert all(14 <= x.copies <= 17 for x in found)


@pytest.mark.parametrize("reverse", [False, True])
def test_a_long_motif_finds_its_diverged_relative_in_its_own_phase(rng, reverse):
    unit = random_word(rng, 171)
    asked = unit[:12] + repeats.mutated(rng, unit[12:], 0.1, 0)
    word = flanked(repeats.mutated(rng, (unit * 60)[50:], 0.1))
    word = repeats.reverse_complement(word) if reverse else word
    (row,) = rows("loci --both-strands -m", asked, stdin=fasta({"s": word}))
    assert (row[5], row[18]) == (
        ("-", repeats.reverse_complement(unit)) if reverse else ("+", unit)
    )
    assert int(row[2]) - int(row[1]) > 10000
    assert not search(word, "--both-strands -m " + random_word(rng, 171))


def test_a_given_motif_is_not_found_in_a_plain_array_of_another(rng):
    assert not search(flanked("AAAGG" * 60), "-m AAGGG")
    assert not search(flanked(repeats.mutated(rng, "AAAGG" * 400, 0.01)), "-m AAGGG")
    assert summary("AAAGG" * 30 + "AAGGG" * 40, "-m AAGGG") == [("AAGGG", 40)]


def test_a_given_motif_scores_as_it_does_unasked():
    word = flanked("CAG" * 9 + "CTG" + "CAG" * 7)
    assert search(word, "-m CAG") == search(word)


def test_a_vague_motif_finds_the_repeats_that_fit_it():
    assert summary(flanked("CAG" * 20) + flanked("TTG" * 20), "-m CNN") == [("AGC", 20)]


PROTEIN = "MSTNPKWYEHRDCFIVGALSEKT{}LMWNDERTSHYCVFIGAPKS"


def test_a_protein_repeat_is_scored_by_how_common_its_letters_are():
    (rare,), (usual,), (common,) = (
        search(PROTEIN.format(letter * 10), "--alphabet protein") for letter in "WQA"
    )
    assert (usual.motif, usual.start, usual.end) == ("Q", 23, 33)
    assert (rare.score, usual.score, common.score) == (58.3, 41.8, 32.0)


def test_x_is_any_amino_acid(rng):
    collagen = "".join("G" + random_word(rng, 2, "ADEKLPQRST") for _ in range(30))
    (line,) = search(PROTEIN.format(collagen), "--alphabet protein -m GXX")
    assert line.motif[0] == "G"
    assert 30 <= line.copies <= 33


def verdicts(word, options=""):
    heading, *found = rows("loci --candidates", options, stdin=fasta({"s": word}))
    assert heading[-2:] == ["canonical_motif", "verdict"]
    return {(int(row[6]), row[-1]) for row in found}


def test_the_candidates_say_why_a_period_won(rng):
    assert verdicts("AAAAAAAG" * 20) == {(8, "chosen"), (1, "outscored")}
    assert verdicts("AAAGG" * 30 + "AAGGG" * 3 + "AAAGG" * 30, "-m AAGGG") == {
        (5, "unwanted"),
        (5, "outscored"),
    }
    assert "composition" in {verdict for _, verdict in verdicts(random_word(rng, 3000, "CT"))}
    monomer = random_word(rng, 60)
    unit = "".join(repeats.mutated(rng, monomer, 0.05, 0) for _ in range(4))
    assert (60, "chosen") in verdicts(unit * 10)
    assert (240, "chosen") not in verdicts(unit * 10)


def test_a_chosen_candidate_alone_is_the_locus():
    text = fasta({"s": flanked("CAG" * 9 + "CTG" + "CAG" * 7)})
    (_, locus), (_, candidate) = (rows("loci", o, stdin=text) for o in ("-O tsv", "--candidates"))
    assert candidate == [*locus, "chosen"]
