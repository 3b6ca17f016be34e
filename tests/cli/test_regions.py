"""-r and -R give the lines of the whole-file result, with an index or without."""

import gzip
import json
import os

import pytest
from helpers import (
    assert_fails,
    fasta,
    indexed_fasta,
    listing,
    output,
    planted_word,
    random_word,
    rows,
    run,
    save,
)


@pytest.mark.parametrize(
    "search",
    [
        "find -m CA -m T",
        "find -m AC --anchored",
        "scan -p 1-20 -s 12",
        "scan -p 1-9,171 -s 12 --all",
        "scan -p 1-20 -s 6 -O regions",
        "loci",
        "loci -p 1-30 -s 10 -O regions",
        "scan -p 1-20 -s 12 -O bedgraph --window 300",
    ],
)
def test_regions_select_lines_of_the_whole(rng, search):
    far_reaching = "CA" * 3000 + "ACGT" * 2000 + "T" * 900 + random_word(rng, 171) * 12
    records = {
        "a": planted_word(rng, 3000) + far_reaching + planted_word(rng, 140000),
        "b": planted_word(rng, 50),
        "c": planted_word(rng, 4000),
    }
    plain, indexed = save("plain.fa", fasta(records)), indexed_fasta("indexed.fa", records)
    whole, total = rows(search, plain), 0
    for _ in range(12):
        regions = []
        for name in rng.choices("aaabc", k=rng.randint(1, 4)):
            start = rng.randrange(min(len(records[name]) + 20, rng.choice([21000, 10**6])))
            regions.append((name, start, start + rng.choice([1, 2, 30, 700])))
        expected = [
            row
            for row in whole
            if any(row[0] == n and int(row[1]) < e and s < int(row[2]) for n, s, e in regions)
        ]
        options = [f"-r {name}:{start + 1}-{end}" for name, start, end in regions]
        bed = save("r.bed", "".join(f"{n}\t{s}\t{e}\n" for n, s, e in regions).encode())
        assert rows(search, plain, *options) == expected
        assert rows(search, indexed, *options) == expected
        assert rows(search, indexed, "-t 3 -R", bed, batch_size=500) == expected
        total += len(expected)
    assert total > 0


WORD = "AAC" + "N" * 1000 + "AACNAA"
ODD_NAMES = {"chr1": WORD, "HLA-A*01:01": WORD, "x": WORD, "x:1-2": WORD, "MT": WORD}


@pytest.fixture(params=["streamed", "indexed"])
def odd_names(request):
    indexed_fasta("in.fa", ODD_NAMES)
    if request.param == "streamed":
        os.remove("in.fa.fai")
    return "find -m A in.fa"


@pytest.mark.parametrize(
    ("region", "name", "starts"),
    [
        ("chr1", "chr1", [0, 1003, 1007]),
        ("chr1:2-2", "chr1", [0]),
        ("chr1:3-1003", "chr1", []),
        ("chr1:3-1,004", "chr1", [1003]),
        ("chr1:1k", "chr1", [1003, 1007]),
        ("chr1:1006-", "chr1", [1007]),
        ("chr1:5000-6000", "chr1", []),
        ("HLA-A*01:01", "HLA-A*01:01", [0, 1003, 1007]),
        ("HLA-A*01:01:1-5", "HLA-A*01:01", [0]),
        ("{x:1-2}", "x:1-2", [0, 1003, 1007]),
        ("{x}:1-2", "x", [0]),
    ],
)
def test_ways_to_write_a_region(odd_names, region, name, starts):
    assert [row[:2] for row in rows(odd_names, "-r", region)] == [[name, str(s)] for s in starts]


@pytest.mark.parametrize(
    ("region", "phrase"),
    [
        ("1:1-5", "did you mean 'chr1'?"),
        ("Chr1", "did you mean 'chr1'?"),
        ("chrM", "did you mean 'MT'?"),
        ("scaffold_99", "the first is 'chr1'"),
        ("x:1-2", "{braces}"),
    ],
)
def test_an_unknown_name_is_an_error(odd_names, region, phrase):
    assert_fails(run(odd_names, "-o out -r", region), 1, "in.fa", phrase)
    assert "out" not in listing()


def test_bed_files_as_people_save_them(odd_names):
    text = b"\xef\xbb\xbftrack name=x\r\n#c\r\n\r\nchr1 0 1 gene\r\nMT\t1004\t1005"
    expected = output(odd_names, "-r chr1:1-1 -r MT:1005-1005")
    assert expected.count(b"\n") == 2
    assert output(odd_names, "-R", save("r.gz", gzip.compress(text))) == expected
    assert output(odd_names, "-R", save("empty", b"")) == b""
    for line in (b"chr1\t5", b"chr1\t-1\t5", b"chr1\t9\t5", b"chr1\t1e3\t2e3"):
        assert_fails(run(odd_names, "-R", save("bad", b"#\n" + line)), 1, "bad, line 2")


def test_stats_count_what_lies_in_the_regions(odd_names, folder):
    output(odd_names, "-r chr1:2-10 -r chr1:1005-2000 --stats s")
    stats = json.loads((folder / "s").read_text())
    assert [stats[key] for key in ("records", "bases", "scanned_bases", "runs")] == [1, 14, 6, 3]


def test_the_index_spares_reading_the_rest():
    path = indexed_fasta("in.fa", {"a": WORD, "broken": "ACG7", "z": WORD})
    assert rows("find -m A -r z", path)
    assert listing() == ["in.fa", "in.fa.fai"]
    assert_fails(run("find -m A -r broken", path), 1, "record 2 (broken)")


def test_a_stale_index_is_not_believed():
    path = indexed_fasta("in.fa", {"a": "CCCCCCCC" + WORD})
    path.write_bytes(fasta({"a": WORD}))
    for age, phrase in [(100, b"older than the file"), (-100, b"does not match")]:
        os.utime("in.fa.fai", (path.stat().st_mtime - age,) * 2)
        result = run("find -m A -r a:1-5", path)
        assert result.stdout.startswith(b"a\t0\t2\t")
        assert phrase in result.stderr
