"""--exact, -k by period, --keep-pairs, --add, and the formats that rest on them."""

import json
import re
from collections import Counter
from pathlib import Path

import pytest
import repeats
from helpers import fasta, indexed_fasta, output, planted_word, random_word, rows, table
from test_loci import flanked

EDITS = "substitutions,insertions,deletions"
EVERY_FIELD = f"sequence,distinct,pure,{EDITS},higher_order"


def added(word, fields, options="loci"):
    """The fields of each line, by name."""
    heading, *found = rows(options, "-O tsv --add", fields, stdin=fasta({"s": word}))
    return [dict(zip(heading, row)) for row in found]


def mutated_genome(rng, arrays=60):
    parts = []
    for _ in range(arrays):
        unit = repeats.random_unit(rng, rng.choice([1, 2, 3, 5, 8, 20, 45]))
        array = unit * rng.randint(3 + 20 // len(unit), 30)
        parts += [random_word(rng, rng.randint(0, 300)), repeats.mutated(rng, array, 0.04)]
    return "".join(parts)


def test_exact_has_misas_thresholds():
    least = {"T": 10, "CA": 6, "CAT": 5, "ACGGTCA": 5}
    records = {
        f"{unit}{copies}": "GN" + unit * copies + "NG"
        for unit, most in least.items()
        for copies in (most - 1, most)
    }
    found = rows("loci --exact", stdin=fasta(records))
    assert [(row[0], row[1], row[18], row[19]) for row in found] == [
        (f"{unit}{copies}", "2", unit, "100.0") for unit, copies in least.items()
    ]
    assert rows("loci --exact", stdin=b">a\nGTTTTTTTTTTG\n")[0][:4] == ["a", "1", "11", "(T)n"]
    assert len(rows("loci --exact -k 4", stdin=fasta(records))) == 8
    assert len(rows("loci --exact -k 3-:5", stdin=fasta(records))) > 6


def perfect_repeats(word, least):
    found = []
    for period, copies in least.items():
        same = "".join("01"[a == b != "N"] for a, b in zip(word, word[period:]))
        for match in re.finditer(f"1{{{(copies - 1) * period},}}", same):
            motif = word[match.start() : match.start() + period]
            if repeats.is_primitive(motif):
                found.append((match.start(), match.end() + period, period, motif))
    return sorted(found)


def test_exact_repeats_are_the_same_for_any_threads_and_regions(rng):
    word = planted_word(rng, 150_000) + "GGAAT" * 30_000 + planted_word(rng, 100_000)
    path = indexed_fasta("in.fa", {"s": word})
    search = "loci --exact -p 1-4,5,9 -k 1:7,2-4:3,5-8:4"
    whole = rows(search, path)
    assert [(int(r[1]), int(r[2]), int(r[14]), r[18]) for r in whole] == perfect_repeats(
        word.upper(), {1: 7, 2: 3, 3: 3, 4: 3, 5: 4, 9: 2}
    )
    for threads, size in ((1, 777), (2, 30_000), (3, 70_000), (4, 5000)):
        assert rows(search, f"-t {threads}", path, batch_size=size) == whole
    for start in (0, 100_000, 290_000, 350_000):
        assert rows(search, f"-r s:{start + 1}-{start + 20_000}", path) == [
            row for row in whole if int(row[1]) < start + 20_000 and int(row[2]) > start
        ]


def test_a_motif_selects_exact_repeats_and_gives_their_phase():
    word = flanked("AG" + "CAG" * 6 + "C") + flanked("CTG" * 7 + "A") + flanked("CAT" * 9)
    found = rows("loci --exact -m CAG --both-strands", stdin=fasta({"s": word}))
    assert [[row[5], *row[12:16], row[18]] for row in found] == [
        ["+", "2", "1", "3", "6", "CAG"],
        ["-", "0", "0", "3", "7", "CTG"],
    ]


def test_an_exact_repeat_has_the_line_of_its_locus():
    text = fasta({"s": flanked("AG" + "CAG" * 20 + "C")})
    assert output("loci --exact", stdin=text) == output("loci", stdin=text) != b""
    assert output("mask --exact", stdin=text) == output("mask --loci", stdin=text) != text


@pytest.mark.parametrize("search", ["find -m A -m CA -m CAG", "scan --all -s 5", "loci -s 10"])
def test_copies_by_period_filter_any_search(rng, search):
    text, least = fasta({"s": planted_word(rng, 60_000)}), {1: 9, 3: 4, 4: 4}
    every = rows(search, stdin=text)
    expected = [r for r in every if int(r[15]) >= least.get(int(r[14]), 2 + 3 * (int(r[14]) > 6))]
    assert rows(search, "-k 7-:5,1:9,3-4:4 --stats s", stdin=text) == expected != every
    assert json.loads(Path("s").read_text())["settings"]["min_copies_by_period"] == "7-:5,1:9,3-4:4"


def test_each_window_can_keep_its_pairs(rng):
    def pairs(word):
        return [
            Counter(zip(word[i : i + 100], word[i + 1 : i + 100])) for i in range(0, len(word), 100)
        ]

    def searched(options):
        """Two blocks of all the letters make one run, which shows them."""
        vector = "".join(f"{letter}{count}" for letter, count in Counter(window).items())
        return added(window * 3, "sequence", f"find -v {vector} {options}")[0]["sequence"]

    window = random_word(rng, 100)
    kept = searched("--shuffle 100 --keep-pairs")
    assert pairs(kept) == pairs(window * 3) != pairs(searched("--shuffle 100"))
    assert len({window, kept[:100], kept[100:200], kept[200:]}) == 4


@pytest.mark.parametrize("search", ["loci", "loci -m CAG"])
def test_the_pure_copies_of_an_htt_allele(search):
    (line,) = added(flanked("CAG" * 19 + "CAACAG"), "pure", search)
    assert line["pure"] == "19"
    (line,) = added(flanked("CAG" * 19 + "CAA" + "CAG" * 6), f"pure,distinct,{EDITS}", search)
    assert list(line.values())[-5:] == ["19", "2", "1", "0", "0"]


def test_edits_count_letters():
    unit = "ACGTTGCATCCAGATTACAGGCTAGTCAATGCCTGAAGTCTTGACCGATAGCTTAGGCAT"
    copies = [
        unit[:9] + "A" + unit[10:],
        unit[:20] + unit[23:],
        unit[:30] + "GG" + unit[30:],
        unit[:10] + unit[30:],
        unit[:40] + unit[20:],
        unit[:45] + "N" + unit[46:],
    ]
    word = unit * 3 + (unit * 3).join(copies) + unit * 4
    (line,) = added(word.lower(), EVERY_FIELD)
    assert list(line.values())[-7:] == [word, "7", "4", "2", "22", "23", "."]


def test_the_fields_of_a_shuffled_locus_and_of_runs(rng):
    blocks = [repeats.shuffles(rng, "AACCGGTT", 1) for _ in range(60)]
    (exact,) = added("".join(blocks), f"{EVERY_FIELD},family,family_strand")
    assert list(exact.values())[-8:] == [str(len(set(blocks))), ".", "0", "0", "0", ".", ".", "."]
    blocks[20] = blocks[20].replace("A", "C", 1)
    blocks[40] = blocks[40].replace("G", "", 1)
    (spoilt,) = added("".join(blocks), EDITS)
    assert list(spoilt.values())[-3:] == ["1", "0", "1"]
    blocks[10] = "GACCCAGTT"
    (longer,) = added("".join(blocks), EDITS)
    assert list(longer.values())[-3:] == ["1", "1", "1"]

    word = planted_word(rng, 30_000)
    for line in added(word, "sequence,distinct", "scan -s 15"):
        start, end, head, period = (int(line[k]) for k in ("start", "end", "head", "period"))
        letters = word[start:end].upper()
        own = {letters[head + i * period :][:period] for i in range(int(line["copies"]))}
        assert (line["sequence"], line["distinct"]) == (letters, str(len(own)))


def test_the_fields_agree_with_show(rng):
    word = mutated_genome(rng)
    shown = output("show --loci --kind tandem --full - s", stdin=fasta({"s": word})).decode()
    lines = added(word, EDITS, "loci --kind tandem")
    assert len(lines) > 40
    for line, text in zip(lines, shown.split("\n\n"), strict=True):
        cells = "".join(re.findall(r"^ +\w+ +\d+  +([A-Za-z-]+)", text, re.M))
        assert [line[name] for name in EDITS.split(",")] == [
            str(len(re.findall("[a-z]", cells))),
            str(len("".join(re.findall(r"\+(\w+) before", text)))),
            str(cells.count("-")),
        ]


@pytest.mark.parametrize("options", [f"--add {EVERY_FIELD}", "-O copies", "-O trf", "-O trf-dat"])
def test_they_do_not_depend_on_batches_threads_or_an_index(rng, options):
    path = indexed_fasta("in.fa", {"a": mutated_genome(rng, 200), "b": "CA" * 30})
    expected = output("loci", options, path)
    for threads, size in ((1, 100), (3, 9000)):
        assert output("loci", options, f"-t {threads}", path, batch_size=size) == expected
    regions = "-r a:20000-21000 -r a:40000-44000 -r b"
    streamed = output("loci", options, regions, stdin=path.read_bytes())
    assert output("loci", options, regions, path, batch_size=7) == streamed


def test_fields_follow_in_the_order_given_in_each_format():
    text = fasta({"s": flanked("CAG" * 12)})
    fields = "--add pure,family --add sequence,pure"
    values = ["12", "(AGC)n", "CAG" * 12]
    for options in ("--header", "-O tsv"):
        plain, more = rows("loci", options, stdin=text), rows("loci", options, fields, stdin=text)
        assert more == [plain[0] + ["pure", "family", "sequence"], plain[1] + values]
    plain = output("loci -O gff3 --header", stdin=text).decode().rstrip()
    assert output("loci -O gff3 --header", fields, stdin=text).decode() == (
        "{};pure={};family={};sequence={}\n".format(plain, *values)
    )


def higher_order_array(rng, period, order, copies, indel_share):
    monomer = repeats.random_unit(rng, period)
    unit = "".join(repeats.mutated(rng, monomer, 0.11, indel_share) for _ in range(order))
    return unit, flanked(repeats.mutated(rng, unit * copies, 0.01))


@pytest.mark.parametrize(
    ("period", "order", "copies", "indel_share"),
    [(171, 6, 20, 0), (171, 6, 4, 0), (68, 3, 30, 0), (171, 11, 8, 0.05)],
)
def test_a_higher_order_is_named_if_the_periods_reach_it(rng, period, order, copies, indel_share):
    """The consensus of a few monomers can be a letter off their length."""
    arrays = [higher_order_array(rng, period, order, copies, indel_share) for _ in range(100)]
    text = fasta({str(number): word for number, (_, word) in enumerate(arrays)})
    found = rows("loci -p 1-5000 -l 300 --add higher_order", stdin=text)
    assert all(abs(int(row[14]) - period) <= 3 and row[20] != "." for row in found)
    right = {r[0] for r in found if (int(r[14]), int(r[20])) == (period, len(arrays[int(r[0])][0]))}
    assert len(right) >= 90
    too_short = f"loci -p 1-{period * order - 20} -l 300 --add higher_order"
    assert {row[20] for row in rows(too_short, stdin=text)} == {"."}


def test_a_plain_array_has_no_higher_order(rng):
    arrays = {
        f"{period}_{copies}_{rate}": repeats.mutated(
            rng, repeats.random_unit(rng, period) * copies, rate
        )
        for period in (2, 5, 21, 171)
        for copies in (6, 30, 600)
        for rate in (0, 0.01, 0.1, 0.2)
    }
    found = rows("loci -p 1-5000 --add higher_order", stdin=fasta(arrays))
    assert len(found) > 35
    assert {row[-1] for row in found} == {"."}


@pytest.mark.parametrize("search", ["loci", "loci --exact", "scan"])
def test_copies_tile_each_result_between_its_head_and_its_tail(rng, search):
    text = fasta({"s": mutated_genome(rng) + planted_word(rng, 9000)})
    blocks = iter(rows(search, "-O copies", stdin=text))
    for row in rows(search, stdin=text):
        own = [next(blocks) for _ in range(int(row[15]))]
        assert [block[3:] for block in own] == [
            [f"{row[3]}_{number + 1}", *row[4:6]] for number in range(len(own))
        ]
        assert [row[6]] + [block[2] for block in own] == [block[1] for block in own] + [row[7]]
    assert next(blocks, None) is None


def test_trfs_fields_of_a_repeat_with_edits():
    array = "ACGGTCATTG" * 4 + "ACGGACATTG" + "ACGGTCATTG" * 2 + "ACGTCATTG" + "ACGGTCATTG" * 3
    text = fasta({"none": "ACGT", "s x": "N" * 10 + array + "ACG" + "N" * 70})
    fields = f"11 122 10 11.3 10 96 1 208 21 20 29 28 1.98 ACGGTCATTG {array}ACG"
    assert output("loci -O trf", stdin=text).decode() == f"@s\n{fields} {'N' * 10} {'N' * 50}\n"
    assert table(output("loci -O trf-dat", stdin=text))[-1] == [fields]


def test_trfs_composition_copies_and_coordinates():
    def fields(word):
        return output("loci -O trf", stdin=fasta({"s": word})).decode().split()[1:]

    assert fields("A" * 30 + "NNNN" + "A" * 30)[8:13] == ["93", "0", "0", "0", "0.09"]
    assert fields("CUG" * 20)[8:13] == ["0", "33", "33", "33", "1.58"]
    unit = "ACGGTCATTGCAAGTCCTGATTAGCCGATACGGATTCAGGCTAACGTTAGCATCCGAATG"
    assert fields((unit * 5)[:243])[3] == "4.1"
    assert fields("G--*T" + "CAG" * 10 + "." + "CAG" * 10) == fields("GT" + "CAG" * 20)


def test_each_line_of_the_dat_header_starts_as_one_of_trfs():
    header = output("loci -O trf-dat").decode()
    assert {line.split()[0] for line in header.splitlines() if line} == {
        "Tandem",
        "Program",
        "Version",
    }
    assert "abelrun" in header
