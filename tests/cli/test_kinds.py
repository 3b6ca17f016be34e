"""What explains each run: --add kind and --kind."""

import json
import math
import re
from collections import Counter

import pytest
from helpers import (
    EXAMPLE,
    assert_fails,
    fasta,
    indexed_fasta,
    output,
    planted_word,
    random_word,
    read_fasta,
    rows,
    run,
    save,
)

KINDS = ["exact", "tandem", "composition", "shuffled"]


def orders(word):
    return math.factorial(len(word)) // math.prod(map(math.factorial, Counter(word).values()))


def with_swaps(rng, unit, copies):
    """Copies of a unit, some with two neighbouring letters swapped, which keeps their counts."""
    places = [rng.randrange(len(unit) - 1) if rng.random() < 0.4 else None for _ in range(copies)]
    return "".join(
        unit if i is None else unit[:i] + unit[i + 1] + unit[i] + unit[i + 2 :] for i in places
    )


def word_of_every_kind(rng, pieces, letters="ACGT"):
    def anagrams(block, copies):
        return "".join("".join(rng.sample(block, len(block))) for _ in range(copies))

    return "".join(
        planted_word(rng, 300)
        + with_swaps(rng, random_word(rng, rng.randint(4, 12), letters), rng.randint(3, 30))
        + random_word(rng, rng.randint(0, 900), letters)
        + anagrams(letters[:4] * 2, rng.randint(4, 14))
        + random_word(rng, 60, letters[:2])
        for _ in range(pieces)
    )


def kinds_by_definition(lines, text, reading=""):
    words = {name: word.upper().replace("U", "T") for name, word in read_fasta(text).items()}
    in_loci = {}
    for longest in {max(500, int(line[14])) for line in lines}:
        in_loci[longest] = {name: bytearray(len(word)) for name, word in words.items()}
        for name, start, end, *_ in rows(f"loci --kind tandem -p 1-{longest}", reading, stdin=text):
            in_loci[longest][name][int(start) : int(end)] = b"\1" * (int(end) - int(start))
    for line in lines:
        start, end, first, last, period = (int(line[i]) for i in (1, 2, 6, 7, 14))
        letters = words[line[0]][first:last]
        copies = len(letters) // period
        bits = math.log2(orders(letters)) - copies * math.log2(orders(letters[:period]))
        if letters == letters[:period] * copies:
            yield "exact"
        elif 2 * sum(in_loci[max(500, period)][line[0]][start:end]) >= end - start:
            yield "tandem"
        else:
            yield "composition" if bits < 19.95 else "shuffled"


@pytest.mark.parametrize(
    ("search", "reading"),
    [
        ("scan -s 12", ""),
        ("scan -p 1-20 -s 8 --all --anchored", "--skip-masked"),
        ("scan -s 15 --background own", ""),
        ("scan -p all -s 15", ""),
        ("scan -p 1-12 -s 15", "--alphabet protein"),
        ("find -v A2C2G2T2 -m AC -m ACGT -m AACGT -m ACCGGT", ""),
        ("find -v A2C2G2T2 -m AC -m ACGT -m AACGT -m ACCGGT --engine paper", ""),
    ],
)
def test_kinds_follow_from_their_definition(rng, search, reading):
    sizes = [3, 2] if "all" in search.split() else [30, 1, 0, 1, 1, 8]
    records = {f"r{i}": word_of_every_kind(rng, pieces) for i, pieces in enumerate(sizes)}
    # Two records that would be one locus if they were not apart.
    records |= {"before": "CATTG" * 3 + "CATGT", "after": "CATTG" * 30 + "CATGTCAuug"}
    text = fasta(records)
    lines = rows(search, reading, "--add kind", stdin=text)
    assert [line[:-1] for line in lines] == rows(search, reading, stdin=text)
    kinds = [line[-1] for line in lines]
    assert kinds == list(kinds_by_definition(lines, text, reading))
    assert len(set(kinds)) >= 3
    chosen = rng.sample(KINDS, rng.randint(1, 3))
    assert rows(search, reading, "--kind", ",".join(chosen), stdin=text) == [
        line[:-1] for line in lines if line[-1] in chosen
    ]


def test_a_long_period_has_its_own_loci_and_hides_no_other(rng):
    unit = random_word(rng, 300) + "ATTC" * 9 + "ATCT" + "ATTC" * 9 + random_word(rng, 400)
    swapped = unit[:100] + "AC" + unit[100:], unit[:100] + "CA" + unit[100:]
    text = fasta({"a": random_word(rng, 500) + "".join(swapped * 2) + random_word(rng, 500)})
    lines = rows("scan -p 4,778 -s 25 --all --add kind", stdin=text)
    assert {line[14] for line in lines if line[-1] == "tandem"} == {"4", "778"}
    assert [line[-1] for line in lines] == list(kinds_by_definition(lines, text))


@pytest.mark.parametrize("search", ["scan -p 1-12", "find -m ACG -k 99"])
def test_one_swap_anywhere_in_a_very_long_run_is_seen(rng, search):
    copies = 300_000
    places = [0, copies - 1, *rng.sample(range(copies), 3)]
    records = {f"at{i}": "ACG" * i + "AGC" + "ACG" * (copies - 1 - i) for i in places}
    records["clean"] = "AACC" * 100_000 + "T" + "ACG" * copies
    records["last"] = "ACG" * copies
    lines = [line for line in rows(search, "--add kind", stdin=fasta(records)) if line[14] == "3"]
    assert [line[-1] for line in lines] == ["tandem"] * len(places) + ["exact"] * 2


def test_a_run_in_the_last_letters_of_a_long_array_is_tandem(rng):
    """They lie past the first window of the search for loci, and hold less than a copy."""
    blocks = "AAACCCGGGTTT" + "ACGTACGTACGT" + "TTGGCCAATGCA" + "CATGGTACTCAG"
    unit = random_word(rng, 100) + blocks[:20] + "CC" + blocks[22:] + random_word(rng, 108)
    word = unit * 1024 + unit[:100] + blocks + unit[148:220] + random_word(rng, 3000)
    lines = rows("find -v A3C3G3T3 -k 4 --add kind", stdin=fasta({"a": word}), batch_size=5000)
    assert {line[-1] for line in lines if int(line[1]) <= 2**18 + 120 < int(line[2])} == {"tandem"}


@pytest.mark.parametrize("search", ["scan -s 10 --add kind", "find -m AC -m ACGT --kind tandem"])
def test_threads_engines_and_regions_change_no_kind(rng, search):
    satellite = with_swaps(rng, random_word(rng, 20) + "ACCA", 6000)
    records = {"a": word_of_every_kind(rng, 40) + satellite + word_of_every_kind(rng, 40)}
    records |= {f"s{i}": word_of_every_kind(rng, 1) for i in range(9)}
    path = indexed_fasta("in.fa", records)
    whole = rows(search, path)
    assert rows(search, path, "--engine portable", batch_size=rng.randint(50, 999)) == whole
    for size in (rng.randint(500, 5000), rng.randint(5000, 50000)):
        assert rows(search, path, "-t 3", batch_size=size) == whole
    for start in rng.sample(range(len(records["a"]) - 300), 8):
        assert rows(search, path, f"-q -r a:{start + 1}-{start + 300}") == [
            line
            for line in whole
            if line[0] == "a" and int(line[1]) < start + 300 and start < int(line[2])
        ]


def test_totals_count_the_kinds_when_asked(rng):
    path = save("in.fa", fasta({"a": word_of_every_kind(rng, 30)}))
    lines = rows("scan -q -s 10 --add kind --control 1k --stats s.json --report r.html", path)
    control = rows("scan -s 10 --add kind --shuffle 1k --keep-pairs", path)
    with open("s.json") as stats, open("r.html") as report:
        totals, page = json.load(stats), report.read()
    for kind in KINDS:
        assert totals[kind]["runs"] == sum(line[-1] == kind for line in lines) > 0
        assert totals["control"][kind]["runs"] == sum(line[-1] == kind for line in control)
        assert re.search(f"<dt>{kind}, in [^<]*</dt><dd>{totals[kind]['runs']:,}<", page)
    assert not set(KINDS) & set(json.loads(output("scan -o /dev/null --stats -", path)))


def test_show_and_mask_go_by_kind():
    (line,) = rows("scan --kind shuffled -r chrA:1000-1300", EXAMPLE)
    shown = output("show --kind shuffled", EXAMPLE, "chrA:1000-1300").decode()
    assert re.findall(r"chrA:(\d+)-.* bits  (\w+) ", shown) == [(str(int(line[1]) + 1), "shuffled")]
    shown = output("show --add kind", EXAMPLE, "chrA:1000-1300").decode()
    assert re.findall(r" bits  (\w+) ", shown) == ["exact", "shuffled"]
    masked = run("mask --hard --kind shuffled -r chrA:1000-1300", EXAMPLE)
    length = int(line[2]) - int(line[1])
    assert masked.stdout.count(b"N") - EXAMPLE.read_bytes().count(b"N") == length
    assert masked.stderr.decode() == (
        f"abelrun: masked {length} bases in 1 run, as 'scan --kind shuffled' lists them\n"
    )


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        ("scan --kind exact,mirror", "runs are exact, tandem, composition or shuffled"),
        ("scan --kind exact,", "bad --kind ''"),
        ("loci --kind exact", "loci are tandem or shuffled"),
        ("loci --add kind", "have their kind already"),
        ("mask --add sequence", "only --add kind"),
        ("scan --gap 10", "--gap needs -O regions"),
    ],
)
def test_what_makes_no_sense_is_refused(arguments, phrase):
    assert_fails(run(arguments, EXAMPLE), 2, phrase)
