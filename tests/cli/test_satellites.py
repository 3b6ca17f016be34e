"""--library, --partial, and the format arrays."""

import gzip
import json
import re
import subprocess
from pathlib import Path

import measure_satellites
import pytest
from helpers import (
    PROGRAM,
    assert_fails,
    command,
    fasta,
    indexed_fasta,
    output,
    random_word,
    read_fasta,
    rows,
    run,
    save,
    table,
)
from repeats import mutated, random_unit, reverse_complement
from test_loci import LEFT, RIGHT

UNIT = "ACGGTCATTGCAAGTCCTGATTAGCCGATACGGATTCA"


def between_gaps(*parts):
    """A number stands for so many N, which make the ends of arrays certain."""
    return "".join("N" * part if isinstance(part, int) else part for part in parts)


def test_a_library_names_and_colours_its_loci_on_both_strands():
    save(
        "lib.fa.gz", gzip.compress(f">=sat;1 about it\r\n{UNIT.lower()}\r\n>tel\nTTAGGG\n".encode())
    )
    text = fasta(
        {
            "s": between_gaps(
                UNIT * 4, 20, "CCCTAA" * 9, 20, "CA" * 30, 20, reverse_complement(UNIT) * 3
            )
        }
    )
    start = "loci -q --library lib.fa.gz"
    found = rows(start, "--stats s", stdin=text)
    assert [row[3] + row[5] for row in found] == ["=sat;1+", "tel-", "=sat;1-"]
    assert found[0][8] == found[2][8] != found[1][8]
    assert json.loads(Path("s").read_text())["settings"]["library"] == "lib.fa.gz"
    assert [row[-3:] for row in rows(start, "-O tsv --add pure", stdin=text)[:2]] == [
        ["name", "strand", "pure"],
        ["'=sat;1", "+", "4"],
    ]
    assert b";Name=%3Dsat%3B1;" in output(start, "-O gff3", stdin=text)
    arrays = rows(start, "-O arrays", stdin=text)
    assert [[*row[3:4], row[5], *row[8:]] for row in arrays] == [
        ["=sat;1", ".", found[0][8], "2", "152,114", "0,326", "38", "266", "2"],
        ["tel", "-", found[1][8], "1", "54", "0", "6", "54", "1"],
    ]
    assert b"  tel  period 6 " in output("show -q --library lib.fa.gz -", "s", stdin=text)
    assert output("mask -q --hard --library lib.fa.gz", stdin=text).count(b"CA") > 25


def test_the_motif_that_fits_best_takes_a_stretch_among_a_thousand(rng):
    units = [random_unit(rng, rng.randint(40, 200)) for _ in range(500)]
    units += [mutated(rng, unit, 0.15) for unit in units]
    library = save("lib.fa", fasta({f"m{number}": unit for number, unit in enumerate(units)}))
    chosen = rng.sample(range(len(units)), 60)
    text = fasta({f"m{n}": between_gaps(mutated(rng, units[n] * 12, 0.02), 20) for n in chosen})
    found = rows("loci --library", library, stdin=text)
    assert len(found) == len(chosen) <= 2 + sum(row[0] == row[3] for row in found)


def test_a_relative_has_the_name_and_phase_of_the_nearest_motif(rng):
    """`far` has more changes, but also the longest exact matches, so it is tried first."""
    unit = random_unit(rng, 80)

    def changed(*places):
        return "".join(reverse_complement(x) if i in places else x for i, x in enumerate(unit))

    near, far = changed(0, 27, 54), changed(*range(35, 47))
    save("lib.fa", fasta({"far": far[9:] + far[:9], "near": near}))
    arrays = {f"s{i}": mutated(rng, unit * 100, 0.05) for i in range(5)}
    arrays |= {f"r{name}": reverse_complement(word) for name, word in arrays.items()}
    assert [
        (row[0], row[3], row[5], row[18])
        for row in rows("loci --library lib.fa", stdin=fasta(arrays))
    ] == [
        (name, "near", *(("+", unit) if name[0] == "s" else ("-", reverse_complement(unit))))
        for name in arrays
    ]


@pytest.mark.parametrize("period", [498, 1200])
def test_a_relative_that_is_longer_than_every_motif_keeps_its_line(rng, period):
    unit = random_unit(rng, period)
    relative = mutated(rng, unit[:200] + "GATTC" + unit[200:], 0.05, 0)
    save("lib.fa", fasta({"sat": unit}))
    save("in.fa", fasta({"s": relative * 40}))
    (row,) = rows("loci --library lib.fa in.fa")
    assert (row[3], int(row[14]), int(row[2]) - int(row[1])) == (
        "sat",
        period + 5,
        40 * len(relative),
    )
    assert not rows(f"loci --library lib.fa -p 1-{period} in.fa")


@pytest.mark.parametrize("unit", ["TTTAGGG", "GGAAT", UNIT])
def test_a_record_that_is_nearly_a_repeat_names_the_arrays_of_its_unit(rng, unit):
    record = unit * 15 + unit[1:]
    save("lib.fa", fasta({"other": random_unit(rng, 60), "sat": record}))
    arrays = {"unit": unit * 300, "reversed": reverse_complement(unit) * 300, "own": record * 9}
    save("in.fa", fasta(arrays))
    assert [
        (row[0], int(row[2]) - int(row[1]), row[3], row[5], int(row[14]))
        for row in rows("loci --library lib.fa in.fa")
    ] == [
        ("unit", 300 * len(unit), "sat", "+", len(unit)),
        ("reversed", 300 * len(unit), "sat", "-", len(unit)),
        ("own", 9 * len(record), "sat", "+", len(record)),
    ]
    both = fasta({"s": between_gaps(arrays["unit"], 20, arrays["own"])})
    assert len(rows("loci --library lib.fa -O arrays", stdin=both)) == 1


def test_a_unit_that_has_its_own_record_keeps_that_name():
    save("lib.fa", fasta({"long": "TTTAGGG" * 15 + "TTAGGG", "short": "CCTAAAC"}))
    (row,) = rows("loci --library lib.fa", stdin=fasta({"s": "TTTAGGG" * 300}))
    assert (row[3], row[5]) == ("short", "-")


def test_a_large_library_names_loci_that_are_too_short_for_its_words(rng):
    """Its words have over 12 letters, and those of a shorter record hide those of a longer."""
    units = {f"m{number}": random_unit(rng, 100) for number in range(1000)}
    units |= {"half": UNIT[:19] * 2 + "A", "whole": UNIT, "poly": "C"}
    save("lib.fa", fasta(units))
    text = fasta({"s": between_gaps("C" * 13, 50, UNIT * 2, 50, "AGT" * 20)})
    assert [row[3] for row in rows("loci --library lib.fa", stdin=text)] == ["poly", "whole"]


@pytest.mark.parametrize("period", [30, 300])
def test_a_large_library_names_a_relative_that_shares_no_long_word(rng, period):
    units = {f"m{number}": random_unit(rng, period) for number in range(100_000 // period)}
    relative = "".join(
        reverse_complement(x) if i % 10 == 0 else x for i, x in enumerate(units["m0"])
    )
    found = rows("loci --library", save("lib.fa", fasta(units)), stdin=fasta({"s": relative * 30}))
    assert [row[1:4] for row in found] == [["0", str(30 * period), "m0"]]


def test_a_named_array_is_one_line_though_its_motif_and_a_relative_take_turns(rng):
    unit = random_unit(rng, 100)
    relative = unit[:50] + reverse_complement(unit[50]) + unit[51:]
    array = unit * 300 + relative * 500 + unit * 100
    assert (
        len(rows("loci --library", save("lib.fa", fasta({"m": unit})), stdin=fasta({"s": array})))
        == 1
    )


def test_families_make_a_library_whose_monomers_are_in_one_phase(rng):
    unit = random_unit(rng, 178)
    records = {}
    for number in range(12):
        array = (mutated(rng, unit, 0.03, 0) * 9)[rng.randrange(178) :]
        word = random_word(rng, 300) + mutated(rng, array, 0.02) + random_word(rng, 300)
        records[f"s{number}"] = reverse_complement(word) if number % 2 else word
    path = save("in.fa", fasta(records))
    output("loci -p 100-200 --families lib.fa", path)
    (consensus,) = read_fasta(Path("lib.fa").read_bytes()).values()
    assert consensus in 2 * unit
    copies = rows("loci --library lib.fa -O copies", path)
    monomers = [records[row[0]][int(row[1]) : int(row[2])] for row in copies]
    monomers = [reverse_complement(m) if r[5] == "-" else m for m, r in zip(monomers, copies)]
    agree = [sum(a == b for a, b in zip(monomer[:20], consensus)) >= 15 for monomer in monomers]
    # Any phase leaves an array of eight to nine copies at least seven whole ones.
    assert len(agree) >= 7 * 12 and sum(agree) >= 0.8 * len(agree)
    assert {(row[0], row[5]) for row in copies} == {(f"s{n}", "+-"[n % 2]) for n in range(12)}


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        (b"", ["no motif"]),
        (b">a\nCAG\n>b\n>c\nAC\n", ["(b)", "is empty"]),
        (b">a\nCAG\n>a\nAC\n", ["record 2 (a)", "has this name"]),
        (b">a\nCAG\n>b\nAC\nAE\n", ["(b)", "letter 4 of the motif, 'E'"]),
        (b">a\nCA-G\n", ["(a)", "letter 3"]),
        (b">" + b"x" * 256 + b"\nAC\n", ["limit of 255"]),
        (b">a\n" + b"A" * 1_000_001, ["limit of 1,000,000"]),
        (gzip.compress(b">a\nCAG\n")[:-4], ["cut short"]),
    ],
    ids=range(8),
)
def test_a_bad_library_is_named(text, phrases):
    assert_fails(run("loci --library", save("lib.fa", text)), 1, "lib.fa", *phrases)


def test_the_library_is_never_overwritten():
    path = save("lib.fa", b">a\nCAG\n")
    assert_fails(run("loci --library lib.fa --families lib.fa"), 2, "also an input")
    assert path.read_bytes() == b">a\nCAG\n"


def test_partial_lists_only_the_matches_that_an_end_cuts_short(rng):
    unit = random_unit(rng, 178)
    reads = {
        "inside": unit[10:160],
        "across": reverse_complement(unit[100:] + unit[:72]),
        "edge": between_gaps(random_word(rng, 90), 1, unit[:59]),
        "alone": LEFT * 2 + unit[:100] + RIGHT * 2,
        "longer": unit[170:] + unit + unit[:9],
        "random": random_word(rng, 150),
    }
    start, text = f"loci -m {unit} --both-strands", fasta(reads)
    found = rows(start, "--partial --add structure,deletions", stdin=text)
    assert [(row[0], int(row[2]), row[5], row[15]) for row in found] == [
        ("inside", 150, "+", "0"),
        ("across", 150, "-", "0"),
        ("edge", 150, "+", "0"),
        ("longer", 195, "+", "1"),
    ]
    assert all(int(r[1]) <= int(r[6]) <= int(r[7]) <= int(r[2]) for r in found)
    assert rows(start, "--partial -O copies", stdin=text)[0][:3] == ["longer", "8", "186"]
    assert rows(start, "--partial -k 3", stdin=text) == []
    assert output(f"show --loci -m {unit} --partial - inside", stdin=text).count(b"\n") > 2
    result = run(start, stdin=text)
    assert (result.returncode, result.stdout, result.stderr.count(b"\n")) == (0, b"", 1)
    assert b"6 of 6 records are too short" in result.stderr and b"--partial" in result.stderr
    assert output(start, stdin=fasta({"short": unit, "long": unit * 2})) != b""


def test_partial_covers_noisy_reads_to_their_ends(rng):
    unit = random_unit(rng, 178)
    array = mutated(rng, unit * 100, 0.1)
    reads = {str(i): array[start : start + 150] for i, start in enumerate(range(0, 17_000, 40))}
    found = rows(f"loci -m {unit} --partial -O records", stdin=fasta(reads))[1:]
    assert sum(int(row[3]) for row in found) >= 0.99 * 150 * len(reads)
    plain = fasta({"s": LEFT + "CAG" * 20 + RIGHT[:12]})
    assert output("loci -m CAG --partial", stdin=plain) == output("loci -m CAG", stdin=plain)


CENTROMERE = between_gaps(
    UNIT * 10, 500, "CA" * 20, 460, UNIT * 5, 1001, reverse_complement(UNIT) * 4, 20, "TG" * 15
)


def test_partial_finds_reads_that_differ_from_their_monomer_by_a_fifth(rng):
    assert measure_satellites.share_of_diverged(PROGRAM, rng, 0.2, 2000) > 0.93


def test_arrays_join_a_family_across_gaps_and_stay_sorted():
    def arrays(options=""):
        found = rows("loci -O arrays", options, stdin=fasta({"s": CENTROMERE, "t": UNIT * 3}))
        assert all(row[1:3] == row[6:8] for row in found)
        return [" ".join([*row[:4], row[5], *row[12:]]) for row in found]

    assert arrays() == [
        "s 0 1570 38-mer.1 + 38 570 2",
        "s 880 920 (AC)n + 2 40 1",
        "s 2571 2723 38-mer.1 - 38 152 1",
        "s 2743 2773 (AC)n - 2 30 1",
        "t 0 114 38-mer.1 + 38 114 1",
    ]
    assert arrays("--gap 999")[0] == "s 0 380 38-mer.1 + 38 380 1"
    assert arrays("--gap 200k")[:2] == ["s 0 2723 38-mer.1 . 38 722 3", "s 880 920 (AC)n + 2 40 1"]
    assert arrays("-r s:500-510") == arrays()[:1]


def joined_by_definition(loci, gap):
    """Any two arrays that reach each other become one, with all between, until no two do."""
    arrays = [[locus] for locus in loci]

    def reach(array):
        return min(gap, 10 * sum(end - start for start, end in array))

    while pair := next(
        (
            (i, j)
            for j in range(len(arrays))
            for i in range(j)
            if arrays[j][0][0] - arrays[i][-1][1] <= min(reach(arrays[i]), reach(arrays[j]))
        ),
        None,
    ):
        first, last = pair
        arrays[first : last + 1] = [[line for each in arrays[first : last + 1] for line in each]]
    return arrays


def blocks_of(row):
    sizes, starts = (map(int, column.split(",")) for column in row[10:12])
    return [(int(row[1]) + start, int(row[1]) + start + size) for start, size in zip(starts, sizes)]


@pytest.mark.parametrize("gap", [300, 5000, 10**9])
def test_arrays_and_their_blocks_follow_the_definition(rng, gap):
    parts = [
        part
        for _ in range(300)
        for part in (
            rng.choice(["ACG", "AC"]) * int(15 * 60 ** rng.random() ** 4),
            int(10 * 1000 ** rng.random()),
        )
    ]
    text = fasta({"s": between_gaps(*parts)})
    found, loci = (
        rows(f"loci -O arrays --gap {gap}", stdin=text, batch_size=3000),
        rows("loci", stdin=text),
    )
    expected = [
        array
        for period in "23"
        for array in joined_by_definition(
            [(int(r[1]), int(r[2])) for r in loci if r[14] == period], gap
        )
    ]
    assert list(map(blocks_of, found)) == sorted(expected)
    assert [[int(row[i]) for i in (2, 9, 13, 14)] for row in found] == [
        [each[-1][1], len(each), sum(end - start for start, end in each), len(each)]
        for each in sorted(expected)
    ]


def test_scraps_neither_lengthen_an_array_nor_bridge_nor_part_two():
    scrap, array = UNIT * 10, UNIT * 1000
    word = between_gaps(
        scrap, 150_000, array, 90_000, scrap, 90_000, array, 150_000, scrap, 150_000, array
    )
    found = rows("loci -O arrays --gap 200k", stdin=fasta({"s": word}))
    assert [(int(row[2]) - int(row[1]), row[14]) for row in found] == [
        (380, "1"),
        (256_380, "3"),
        (380, "1"),
        (38_000, "1"),
    ]


def test_past_a_thousand_blocks_the_shortest_gaps_are_closed():
    word = between_gaps(*[part for i in range(1500) for part in ("AC" * 20, 20 + 10 * (i % 3))])
    (row,) = rows("loci -O arrays", stdin=fasta({"s": word}))
    assert (row[9], row[13:]) == ("1000", ["60000", "1500"])
    assert {end - start for start, end in blocks_of(row)} == {100, 40}


def test_a_longer_repeat_of_the_same_period_does_not_break_an_array():
    text = fasta({"s": between_gaps("CA" * 20, 50, "GA" * 40, 50, "CA" * 20)})
    assert [row[1:4] for row in rows("loci -O arrays", stdin=text)] == [
        ["0", "260", "(AC)n"],
        ["90", "170", "(AG)n"],
    ]


def test_an_array_counts_once_the_bases_that_its_loci_share():
    text = fasta({"s": "AAAG" * 10 + "AAG" + "AAAG" * 10})
    assert [row[1:3] for row in rows("loci --exact", stdin=text)] == [["0", "42"], ["40", "83"]]
    assert rows("loci --exact -O arrays", stdin=text)[0][9:] == ["1", "83", "0", "4", "83", "2"]


def test_the_report_takes_no_scattered_microsatellites_for_an_array():
    word = between_gaps(1000, *["CA" * 15, 500] * 50, 1000, UNIT * 10, 1000)
    output("loci --report page", stdin=fasta({"s": word}))
    section = re.search('<section id="satellites">(.*?)</section>', Path("page").read_text(), re.S)
    assert "38-mer.1" in section[1] and "(AC)n" not in section[1]


def test_a_library_of_proteins():
    text = fasta({"s": "MKW" + "PEVQL" * 9 + "HDC"})
    found = rows("loci --alphabet protein --library", save("lib.fa", b">own\nPEXQL\n"), stdin=text)
    assert [row[1:4] for row in found] == [["3", "48", "own"]]


def test_arrays_and_ends_do_not_depend_on_batches_threads_or_an_index(rng):
    word = "".join(
        rng.choice([UNIT * 4, "CA" * 20, "TTAGGG" * 9]) + random_word(rng, rng.randint(0, 900))
        for _ in range(200)
    )
    path = indexed_fasta("in.fa", {"a": "TTAGGG" * 9 + word + "CA" * 20, "b": word[:5000]})
    for options in ("-O arrays", "-O ends", "-O arrays -r a:50000-60000"):
        expected = output("loci -q", options, stdin=path.read_bytes())
        for threads, size in ((1, 100), (3, 9000)):
            assert output("loci -q", options, f"-t {threads}", path, batch_size=size) == expected
    found = table(output("loci -O arrays", path))
    assert [
        row for row in found if row[0] == "a" and int(row[1]) < 60000 and int(row[2]) >= 50000
    ] == table(expected)
    assert sum(int(row[14]) for row in found) == len(rows("loci", path))


def test_arrays_are_written_before_the_record_ends(rng):
    with subprocess.Popen(
        command("loci -O arrays"), stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as job:
        job.stdin.write(fasta({"s": UNIT * 10 + random_word(rng, 50_000)}))
        job.stdin.flush()
        assert b"38-mer.1" in job.stdout.readline()


def test_the_report_draws_arrays_and_lists_pairs_apart(rng):
    pair = random_word(rng, 300) * 2
    records = {
        "<one>": between_gaps(
            "CCCTAA" * 200, 3000, UNIT * 100, 300, UNIT * 50, *[20, pair] * 20, 500
        ),
        "two": between_gaps(3000, UNIT * 30, 3000, "CA" * 30),
        "three": between_gaps(3000, "CA" * 30, 3000),
    }
    output("loci --report page", stdin=fasta(records))
    page = Path("page").read_text()

    def families(name):
        return re.findall(
            r"<tr><td><code>(.*?)<", re.search(f'<table id="{name}">(.*?)</table>', page, re.S)[1]
        )

    assert (families("arrays"), families("pairs")) == (
        ["38-mer.1", "(AACCCT)n", "(AC)n"],
        ["300-mer.1"],
    )
    drawn = re.findall(r'class="array".*?fill="(.*?)"><title>(.*?)<', page)
    assert [title for _, title in drawn] == [
        "38-mer.1: 4,201-10,200",
        "(AACCCT)n: 1-1,200",
        "38-mer.1: 3,001-4,140",
    ]
    assert drawn[0][0] == drawn[2][0] != drawn[1][0]
    legend = re.search("bases or more:(.*?)</p>", page)[1]
    assert re.findall(r"rgb\(.*?\)", legend) == [drawn[1][0], drawn[0][0]]
    section = re.search('<section id="satellites">(.*?)</section>', page, re.S)[1]
    cells = [re.sub("<.*?>", " ", row).split() for row in re.findall("<tr><td>(.*?)</tr>", section)]
    assert cells == [
        [
            "&#60;one&#62;",
            "23,100",
            "38-mer.1",
            "4,201-10,200",
            "telomere",
            "AACCCT",
            "1,200",
            "none",
            "0",
        ],
        [
            "two",
            "7,200",
            "38-mer.1",
            "3,001-4,140",
            "other",
            "AACGGTCATTGCAA&hellip;",
            "1,140",
            "other",
            "AC",
            "60",
        ],
        ["three", "6,060", "(AC)n", "3,001-3,060", *["other", "AC", "60"] * 2],
    ]
