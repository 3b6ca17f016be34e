"""What is found, and how each format writes it."""

import gzip
import json
import math
from collections import Counter

import pytest
from helpers import (
    EXAMPLE,
    FORMATS,
    ROOT,
    aligned_to_itself,
    bgzf,
    fasta,
    fastq,
    indexed_fasta,
    output,
    planted_word,
    random_word,
    rows,
    run,
    save,
    table,
    tool,
)


def shapes(*arguments, **options):
    """Start, end, head, tail and copies."""
    return [tuple(int(row[i]) for i in (1, 2, 12, 13, 15)) for row in rows(*arguments, **options)]


@pytest.mark.parametrize("engine", ["auto", "paper", "portable"])
@pytest.mark.parametrize(
    ("word", "options", "expected"),
    [
        ("abaababaabbb", "-v A2B2", [(0, 12, 3, 1, 2)]),
        ("abaababaabbb", "-v A2B2 --anchored", [(0, 12, 3, 1, 2)]),
        ("ababaaa", "-v A1B1", [(0, 6, 1, 1, 2)]),
        ("ababaaa", "-v A1B1 --anchored", [(0, 5, 0, 1, 2), (0, 6, 1, 1, 2)]),
        ("aaaaa", "-v A2", [(0, 5, 1, 0, 2)]),
        ("aaaaa", "-v A2 --anchored", [(0, 5, 0, 1, 2), (0, 5, 1, 0, 2)]),
        ("aaNaaa-aaaa", "-v A1 -k 3", [(3, 6, 0, 0, 3), (7, 11, 0, 0, 4)]),
        ("aaNaaa*aaaa", "-v A1 -l 4", [(7, 11, 0, 0, 4)]),
        ("aaNaaa.aaaa", "-v A1 -s 2.1", [(7, 11, 0, 0, 4)]),
        ("AAaaAAA", "-v A1 --skip-masked", [(0, 2, 0, 0, 2), (4, 7, 0, 0, 3)]),
    ],
)
def test_known_runs(word, options, expected, engine):
    text = fasta({"w": word})
    assert shapes("find --letters AB --engine", engine, options, stdin=text) == expected


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (
            "-O bed",
            "s 2 12 A1C1G1 6 . 3 12 0,158,115 1 10 0 1 0 3 3 5.8|"
            "s 15 19 T1 3 . 15 19 230,159,0 1 4 0 0 0 1 4 3.2",
        ),
        (
            "-O bed12 --header",
            "#chrom start end vector score strand thickStart thickEnd itemRgb blockCount "
            "blockSizes blockStarts|s 2 12 A1C1G1 6 . 3 12 0,158,115 1 10 0|"
            "s 15 19 T1 3 . 15 19 230,159,0 1 4 0",
        ),
        (
            "-O tsv",
            "chrom start end vector head tail period copies bits length canonical|"
            "s 2 12 A1C1G1 1 0 3 3 5.8 10 A1C1G1|s 15 19 T1 0 0 1 4 3.2 4 A1",
        ),
        ("-O regions", "s 2 12 A1C1G1 6 .|s 15 19 T1 3 ."),
        ("-O bedgraph --window 8", "s 0 8 0.75|s 8 16 0.625|s 16 21 0.6"),
    ],
)
def test_each_format_exactly(options, expected):
    text = b">s\nNNGCAGGCAGACNNNTTTTNN\n"
    assert rows("find -m CAG -m U", options, stdin=text) == [
        line.split() for line in expected.split("|")
    ]


def test_gff3_counts_from_one_and_escapes_names():
    result = run("find -m T -O gff3", stdin=b">a;b=c%\xe9\nNTTTT\n")
    assert b"percent-encoded (';' as %3B), so tabix" in result.stderr
    assert result.stdout.decode().splitlines() == [
        "##gff-version 3",
        "a%3Bb%3Dc%25%E9\tabelrun\trepeat_region\t2\t5\t3.2\t.\t.\tID=a%3Bb%3Dc%25%E9:2-5.1.1;"
        "Name=T1;vector=T1;head=0;tail=0;period=1;copies=4;bits=3.2;length=4;canonical=A1",
    ]


def test_gff3_has_the_sequence_ontologys_type_for_each_kind(rng):
    arm = random_word(rng, 40)
    turned = arm[::-1].translate(str.maketrans("ACGT", "TGCA"))
    text = EXAMPLE.read_bytes() + fasta({"m": arm + arm[::-1], "i": arm + turned})
    types = {
        (row[8].partition(";kind=")[2].split(";")[0], row[2])
        for search in ("scan", "loci", "reversals")
        for row in rows(search, "-O gff3", stdin=text)[1:]
    }
    assert types == {
        ("tandem", "tandem_repeat"),
        ("inverted", "inverted_repeat"),
        *((kind, "repeat_region") for kind in ("", "shuffled", "mirror")),
    }
    assert {row[2] for row in rows("scan --add kind -O gff3", EXAMPLE)[1:]} == {"repeat_region"}


@pytest.mark.parametrize(
    "search",
    [
        "find -m AC -m AACC in.fa in.fa mates.fq",
        "find -m AC -m AACC --anchored in.fa mates.fq",
        "loci --aligned in.sam",
    ],
)
def test_gff3_ids_are_unique_and_depend_on_no_region_or_thread(rng, search):
    records = {name: planted_word(rng, 500) + "N" + "AC" * 30 for name in "abc"}
    indexed_fasta("in.fa", records)
    save("mates.fq", 2 * fastq({"c": "AC" * 30}))
    sam = aligned_to_itself(records)
    save("in.sam", sam + sam.splitlines(keepends=True)[-1].replace(b"read", b"other"))
    whole = rows(search, "-q -O gff3")[1:]
    assert len({(row[0], row[3], row[4]) for row in whole}) < len(whole)
    assert len({row[8].split(";")[0] for row in whole}) == len(whole)
    assert rows(search, "-q -O gff3 -t 3", batch_size=100)[1:] == whole
    part = [row for row in whole if row[0] == "c" and int(row[4]) >= 520]
    assert rows(search, "-q -O gff3 -r c:520")[1:] == part != []


def clamp(part, whole, least):
    return min(max(part / whole if whole else 0.5, least), 1 - least)


def test_scores_follow_the_formula(rng):
    word = planted_word(rng, 20000, 40)
    found = rows("scan --all -s 10", stdin=fasta({"s": word}))
    assert len(found) > 500
    for row in found:
        period, copies = int(row[14]), int(row[15])
        counts = Counter(word[int(row[6]) :][:period].upper())
        a, c, g, t = (counts[letter] for letter in "ACGT")
        strong, x, y = clamp(c + g, period, 0.2), clamp(a, a + t, 0.4), clamp(c, c + g, 0.4)
        shares = [(1 - strong) * x, strong * y, strong * (1 - y), (1 - strong) * (1 - x)]
        chance = math.factorial(period) * math.prod(
            share**count / math.factorial(count) for share, count in zip(shares, (a, c, g, t))
        )
        assert abs(float(row[16]) + (copies - 1) * math.log2(chance)) <= 0.0500001
        assert int(row[4]) == min(1000, int(float(row[16]) + 0.5))
        assert row[3] == "".join(f"{n}{counts[n]}" for n in "ACGT" if counts[n])


def test_both_strands_adds_each_complement_once():
    expected = output("find -m CAG -m CTG -m AT", EXAMPLE)
    assert output("find -m CAG -m AT --both-strands", EXAMPLE) == expected
    assert {row[3] for row in table(expected)} == {"A1C1G1", "C1G1T1", "A1T1"}


def test_runs_never_cross_records_or_files():
    save("a.fa", b">a\nCA\n>b\nCA")
    save("b.fq", b"@c\nCACA\n+\nIIII\n")
    assert [row[:3] for row in rows("find -m CA a.fa b.fq a.fa -q")] == [["c", "0", "4"]]


def test_the_example_is_as_its_script_makes_it_and_scan_finds_what_was_planted(folder):
    tool("python3", ROOT / "scripts/make_example.py", folder)
    for name in ("example.fa", "planted.bed"):
        assert (folder / name).read_bytes() == (ROOT / "data" / name).read_bytes()
    planted, found = table((folder / "planted.bed").read_bytes()), rows("scan", EXAMPLE)
    assert len(found) == len(planted)
    for row, (name, start, end, block) in zip(found, planted):
        assert (row[0], int(row[14])) == (name, len(block))
        assert int(row[1]) <= int(start) < int(end) <= int(row[2])


def test_the_redundancy_rule_holds_across_batches(rng):
    text = fasta({"s": planted_word(rng, 6000)})
    every = rows("scan -s 12 --all", stdin=text)
    ranked = [(-float(r[16]), int(r[14]), i, int(r[1]), int(r[2])) for i, r in enumerate(every)]
    expected = [
        row
        for row, (*rank, start, end) in zip(every, ranked)
        if not any(
            better < rank and 2 * (min(end, to) - max(start, at)) >= end - start
            for *better, at, to in ranked
        )
    ]
    assert 10 < len(expected) < len(every)
    assert rows("scan -s 12 -t 3", stdin=text, batch_size=50) == expected


def covered(found, name):
    return {p for row in found if row[0] == name for p in range(int(row[1]), int(row[2]))}


def test_summaries_agree_with_the_runs(rng, folder):
    records = {"a": planted_word(rng, 5003), "empty": "", "b": planted_word(rng, 700)}
    text = fasta(records)
    found = rows("scan -s 12 --all --stats s.json", stdin=text)
    places = {name: covered(found, name) for name in records}

    merged = rows("scan -s 12 --all -O regions", stdin=text)
    assert {name: covered(merged, name) for name in records} == places
    for name, start, end, _, score, _ in merged:
        assert not {int(start) - 1, int(end)} & places[name]
        inside = [r for r in found if r[0] == name and int(start) <= int(r[1]) < int(end)]
        assert int(score) == max(int(row[4]) for row in inside)

    assert rows("scan -s 12 --all -O records", stdin=text)[1:] == [
        [name, *map(str, (len(word), sum(row[0] == name for row in found), len(places[name])))]
        for name, word in records.items()
    ]

    windows = rows("scan -s 12 --all -O bedgraph --window 100", stdin=text)
    assert len(windows) == 51 + 7
    for name, start, end, share in windows:
        window = set(range(int(start), int(end)))
        assert float(share) == pytest.approx(len(window & places[name]) / len(window), abs=1e-5)

    stats = json.loads((folder / "s.json").read_text())
    letters = "".join(records.values())
    assert [stats[key] for key in ("records", "bases", "scanned_bases", "runs")] == [
        3,
        5703,
        5703 - letters.count("N"),
        len(found),
    ]
    assert stats["covered_bases"] == sum(map(len, places.values()))
    by_period = {entry["period"]: entry["runs"] for entry in stats["by_period"]}
    assert by_period == Counter(int(row[14]) for row in found)
    for entry in stats["by_period"]:
        own = [row for row in found if int(row[14]) == entry["period"]]
        assert entry["covered_bases"] == sum(len(covered(own, name)) for name in records)
    assert (stats["settings"]["periods"], stats["settings"]["min_score"]) == ("1-100", 12)


def test_stats_stay_json_whatever_the_names(folder):
    name = b'q"\\\n\xff\xc3\xa9.fa'
    with open(name, "wb") as file:
        file.write(b">a\nAA\n")
    output("find -m A --stats s.json", name)
    assert json.loads((folder / "s.json").read_bytes())["files"] == ['q"\\\n\xff\xe9.fa']


@pytest.mark.parametrize(
    "search",
    [
        "find -m CA -m T -m ACGT",
        "find -m AC --anchored",
        "scan -s 15",
        "scan -p 2-5,171 -s 8 --all --anchored",
        "scan -s 15 -O regions",
        "scan -s 15 -O bedgraph --window 64",
        "mask -s 15",
    ],
)
def test_threads_and_batches_change_nothing(rng, search):
    records = {f"r{i}": planted_word(rng, rng.choice([0, 1, 40, 150])) for i in range(200)}
    long_runs = "A" * 3000 + planted_word(rng, 9000) + random_word(rng, 171) * 20 + "CA" * 2000
    text = fasta({"long": long_runs, **records, "last": "N" * 500 + "T" * 900})
    expected = output(search, stdin=text)
    assert len(expected) > 1000
    save("in.gz", bgzf(text, 997))
    for threads, size in [(1, 1), (1, 333), (2, 64), (3, 1000), (8, 17), (16, 5000), (4, 0)]:
        assert output(search, "-t", threads, stdin=text, batch_size=size) == expected
    assert output(search, "-t 5 in.gz", batch_size=200) == expected


@pytest.mark.parametrize(
    "search", ["find -m A -m AC", "find -m AC", "scan -p 1-4 -s 0", "scan -p 1-6 -s 3 --all"]
)
def test_no_run_is_lost_or_doubled_at_a_handover(rng, search):
    """Runs start nearly everywhere, so also exactly where one searcher takes over from another."""
    records = {f"r{i}": random_word(rng, rng.choice([30, 700, 9000]), "AC") for i in range(12)}
    expected = output(search, stdin=fasta(records))
    for size in (61, 150, 997):
        assert output(search, "-t 3", stdin=fasta(records), batch_size=size) == expected


def test_all_periods_reach_half_of_each_record(rng):
    block = random_word(rng, 700)
    text = fasta({"a": planted_word(rng, 300), "b": block + block[::-1], "c": "A" * 90})
    expected = output("scan -p 1-700 -s 0 --all --anchored", stdin=text)
    assert any(row[14] == "700" for row in table(expected))
    for threads, size in [(1, 0), (3, 10)]:
        options = "scan -p all -s 0 --all --anchored -t"
        assert output(options, threads, stdin=text, batch_size=size) == expected


@pytest.mark.parametrize("name", FORMATS)
def test_engines_and_containers_change_nothing(rng, name):
    records = {"a": planted_word(rng, 40000), "b": planted_word(rng, 100)}
    expected = output("scan -O", name, stdin=fasta(records))
    for text in (fasta(records, 7), fastq(records), gzip.compress(fasta(records, 10**6))):
        assert output("scan -O", name, stdin=text) == expected
    for engine in ("portable", "avx2", "avx512", "neon"):
        result = run("scan --engine", engine, "-O", name, stdin=fasta(records))
        assert result.stdout == expected or b"this CPU cannot run" in result.stderr
    output("scan -t 2 -o out.gz -O", name, stdin=fasta(records))
    assert tool("gzip", "-dc", "out.gz") == expected


@pytest.mark.parametrize(
    "search", ["scan -s 15", "find -m CAG", "loci", "reversals --exact -p 5-9"]
)
def test_regions_join_results_across_a_gap(rng, search):
    text = fasta({name: planted_word(rng, 6000) for name in "ab"})
    results = [(row[0], int(row[1]), int(row[2])) for row in rows(search, stdin=text)]
    gaps = [b[1] - a[2] for a, b in zip(results, results[1:]) if a[0] == b[0] and b[1] > a[2]]
    edge = rng.choice(gaps)
    for gap in (0, edge - 1, edge, 10**18):
        expected = []
        for name, start, end in results:
            if expected and expected[-1][0] == name and start - expected[-1][2] <= gap:
                expected[-1][2] = max(expected[-1][2], end)
            else:
                expected.append([name, start, end])
        found = rows(search, "-O regions --gap", gap, stdin=text, batch_size=99)
        assert [[row[0], int(row[1]), int(row[2])] for row in found] == expected
