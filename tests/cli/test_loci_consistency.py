"""A line of `loci` is a fact about its letters, however it is asked for."""

import re

import consistency
import lines
import pytest
import repeats
from helpers import PROGRAM, fasta, output, planted_word, random_word, rows
from test_fields import EDITS, added, mutated_genome
from test_loci_explanations import flanked, search, summary


def places(word, options=""):
    return [(x.start, x.end, x.period, x.copies) for x in search(word, options)]


@pytest.mark.parametrize(
    ("word", "motif", "expected"),
    [
        ("AAAGCTTGCACTGTGTGCCTGAC" * 2, "CTGTGTGCCTGACAAAGCTTGCA", (0, 46, 23, 2)),
        ("TATTAGATTACCCGCCCCGCGCCCCGCCCCGCGCCCCGCCCCGCATATTGATTA", "CCCCGCCCCGCG", (10, 44, 12, 2)),
    ],
)
def test_two_copies_are_found_by_their_motif_in_any_rotation(word, motif, expected):
    assert places(word) == [expected]
    for shift in range(len(motif)):
        assert places(word, f"-m {motif[shift:]}{motif[:shift]}") == [expected]


def test_ten_g_between_a_and_t_are_found_by_their_motif():
    word = "ATTATAATTTAATTATAAATATTTATA" + "G" * 10 + "TATTAATATATTTAAATTATAATAAT"
    assert places(word, "-m G") == [(27, 37, 1, 10)]


def test_the_frataxin_repeat_is_not_lost_in_its_flanks():
    word = (
        "GGCCAACATGGTGAAACCCAGTATCTACTAAAAAATACAAAAAAAAAAAAAAAAGAAGAAGAAGAAGAAGAAAATAAAGAAAAG"
        "TTAGCCGGGCGTGGTGTCGCGCGCCTGTAATCCCAGC"
    )
    assert places(word) == [(29, 54, 1, 25), (52, 72, 3, 6)]
    assert places(word, "-m GAA") == [(52, 72, 3, 6)]


def test_loci_are_found_again_by_their_motif_and_when_cut_out(rng):
    records = {"s": mutated_genome(rng, 400)}
    found = lines.loci(PROGRAM, fasta(records))
    assert len(found) > 350
    assert len(consistency.changed_when_cut_out(PROGRAM, records, found)) <= 2
    assert len(consistency.lost_with_own_motif(PROGRAM, records, found[:150], rng)) <= 2


def satellite(rng, period, length):
    """Variants of its unit take turns, with few errors or many, and some have a higher order."""
    unit, parts = repeats.random_unit(rng, period), []
    while sum(map(len, parts)) < length:
        block = repeats.mutated(rng, unit * rng.randint(1, 4), 0.08, 0)
        copies = rng.randint(200, 2000) // len(block) + 2
        parts.append(repeats.mutated(rng, block * copies, rng.choice([0.02, 0.1])))
    return "".join(parts)


@pytest.mark.parametrize("period", [5, 42, 171])
def test_a_satellite_has_the_same_lines_from_any_start(rng, period):
    word = random_word(rng, 12_000) + satellite(rng, period, 150_000) + random_word(rng, 3000)

    def in_the_array(start):
        return [x for x in consistency.lines_from(PROGRAM, word, start) if x.end > 12_000]

    whole = in_the_array(0)
    assert sum(x.length for x in whole) > 140_000
    for start in (1, 5000, rng.randrange(10_000)):
        assert in_the_array(start) == whole


def test_nearly_every_satellite_has_the_same_lines_on_the_other_strand(rng):
    """About one in a hundred of these differs in some line."""
    same = 0
    for period in [2, 5, 12, 42, 171] * 4:
        word = random_word(rng, 2000) + satellite(rng, period, 60_000) + random_word(rng, 2000)
        own, other = search(word), consistency.lines_of_other_strand(PROGRAM, word)
        same += list(map(consistency.shape, own)) == list(map(consistency.shape, other))
    assert same >= 17


def test_in_satellites_filters_only_select_and_all_only_adds(rng):
    with_inner = repeats.mutated(rng, (random_word(rng, 70) + "TTTA" * 8) * 100, 0.03)
    parts = [satellite(rng, period, 20_000) for period in (5, 23, 68, 171)]
    text = fasta({"s": mutated_genome(rng, 20).join([*parts, with_inner])})
    plain = rows("loci", stdin=text)
    for options, keeps in [
        ("-s 60", lambda row: float(row[16]) >= 60),
        ("-k 12", lambda row: int(row[15]) >= 12),
        ("-l 100", lambda row: int(row[2]) - int(row[1]) >= 100),
        ("--min-identity 92", lambda row: float(row[19]) >= 92),
        ("-p 6-500", lambda row: int(row[14]) >= 6),
    ]:
        assert rows("loci", options, stdin=text) == list(filter(keeps, plain)) != plain
    assert [row for row in rows("loci -s 0", stdin=text) if float(row[16]) >= 20] == plain
    assert [row for row in rows("loci --all", stdin=text) if row in plain] == plain
    assert len(rows("loci --all", stdin=text)) > len(plain) + 50


def test_identity_edits_and_trfs_score_come_from_one_alignment(rng):
    unit = random_word(rng, 330)
    with_long_insertion = unit + unit[:200] + random_word(rng, 60) + unit[200:] + unit * 2
    decayed = repeats.mutated(rng, "GGAAT" * 400, 0.27)
    word = mutated_genome(rng) + flanked(with_long_insertion) + flanked(decayed)
    found = added(word, EDITS, "loci --kind tandem")
    for line in found:
        length, (changed, more, fewer) = (
            int(line["length"]),
            map(int, map(line.get, EDITS.split(","))),
        )
        longer = max(length, length - more + fewer)
        assert (
            round(10 * float(line["identity"]))
            == 1000 * (longer - changed - more - fewer) // longer
        )
    assert max(int(line["insertions"]) for line in found) >= 30
    scores = [int(row[0].split()[7]) for row in rows("loci -O trf", stdin=fasta({"s": word}))[1:]]
    assert len(scores) == len(found) and min(scores) > 0


def test_letters_that_a_code_allows_are_matches(rng):
    codons = "".join("GC" + rng.choice("ACGT") for _ in range(30))
    (line,) = added(flanked(codons), f"pure,{EDITS}", "loci -m GCN")
    assert [line[name] for name in ("copies", "identity", "pure", "substitutions")] == [
        *("30", "100.0", "30", "0")
    ]


def test_three_copies_of_a_long_noisy_unit(rng):
    words = (repeats.mutated(rng, random_word(rng, 7240) * 3, 0.08) for _ in range(10))
    found = [summary(flanked(word), "-p 1-10000 -l 1000") for word in words]
    assert sum(copies == 3 and abs(len(motif) - 7240) <= 21 for (motif, copies), *_ in found) >= 8


@pytest.mark.parametrize(
    ("word", "options", "structure"),
    [
        ("CAG" * 19 + "CAACAGCAA" + "CAG" * 5, "-m CAG", "(CAG)19CAACAGCAA(CAG)5"),
        ("ag" + "cag" * 8 + "c" + "CAG" * 9 + "CA", "-m CAG", "AG(CAG)8C(CAG)9CA"),
        ("A" * 20 + "G" + "A" * 20, "", "(A)20G(A)20"),
        ("TTAGGG" * 6, "--exact", "(TTAGGG)6"),
    ],
)
def test_the_structure_folds_each_row_of_exact_copies(word, options, structure):
    assert [x["structure"] for x in added(flanked(word), "structure", f"loci {options}")] == [
        structure
    ]


def test_a_structure_unfolds_to_its_sequence(rng):
    blocks = "".join("".join(rng.sample("AACCGGTT", 8)) for _ in range(40))
    found = added(mutated_genome(rng, 200) + flanked(blocks), "structure,sequence")
    assert found[-1]["kind"] == "shuffled" and found[-1]["structure"] == "."
    for line in found[:-1]:
        unfolded = re.sub(r"\((\w+)\)(\d+)", lambda row: row[1] * int(row[2]), line["structure"])
        assert unfolded == line["sequence"]


def test_candidates_have_one_order_for_any_threads(rng):
    text = fasta(
        {"s": "".join(repeats.mutated(rng, planted_word(rng, 400), 0.05) for _ in range(300))}
    )
    expected = output("loci --candidates -s 0", stdin=text)
    for size in (5000, 20_000):
        assert output("loci --candidates -s 0 -t 3", stdin=text, batch_size=size) == expected
