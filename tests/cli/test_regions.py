"""-r and -R give the lines of the whole-file result, with an index or without."""

import gzip
import itertools
import json
import os

import pytest
from helpers import (
    FORMATS,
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
        "scan -p 1-20 -s 16 -O regions --gap 700",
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
            regions.append((name, start, start + rng.choice([1, 2, 30, 700, 20000])))
        expected = [
            row
            for row in whole
            if any(row[0] == n and int(row[1]) < e and s < int(row[2]) for n, s, e in regions)
        ]
        options = [f"-r {name}:{start + 1}-{end}" for name, start, end in regions]
        bed = save("r.bed", "".join(f"{n}\t{s}\t{e}\n" for n, s, e in regions).encode())
        options.append("-q")  # some lie past the end
        assert rows(search, plain, *options) == expected
        assert rows(search, indexed, *options) == expected
        assert rows(search, indexed, "-q -t 3 -R", bed, batch_size=500) == expected
        total += len(expected)
    assert total > 0


@pytest.mark.parametrize(
    "search",
    [
        "show --full -p 1-20",
        "show --full --loci -p 1-30",
        "scan -p 1-20 -O bedgraph --window 50",
        *(f"loci -p 1-30 -O {name}" for name in FORMATS),
    ],
)
def test_an_index_changes_no_output_when_results_span_batches(rng, search):
    """A result must follow its letters, and nothing may be settled past one that is to come."""
    pieces = [
        planted_word(rng, 3000) + random_word(rng, rng.randint(2, 12)) * rng.randint(20, 300)
        for _ in range(12)
    ]
    path = indexed_fasta("in.fa", {"a": "".join(pieces)})
    ends = list(itertools.accumulate(map(len, pieces)))
    regions = [f"-r a:{end - 20}-{end - rng.randint(0, 19)}" for end in rng.sample(ends, 6)]
    expected = output(search, *regions, "-", stdin=path.read_bytes())
    assert expected
    for threads in ("-t 1", "-t 3"):
        assert output(search, *regions, threads, path, batch_size=rng.randint(20, 200)) == expected


@pytest.mark.parametrize(
    "search", ["find -m A -m C -m AC", "find -m A -m C -m T -O regions", "scan -p 1-9 -s 0"]
)
def test_many_regions_with_more_results_than_a_plan_keeps(rng, search):
    path = indexed_fasta("in.fa", {name: random_word(rng, 300_000) for name in "ab"})
    lines = [
        f"{name}\t{start}\t{start + rng.choice([1, 300, 1500, 6000])}\n"
        for name in "ab"
        for start in rng.sample(range(290_000), 150)
    ]
    save("r.bed", "".join(lines).encode())
    expected = output(search, "-R r.bed", stdin=path.read_bytes())
    assert expected.count(b"\n") > 2**14
    assert output(search, "-R r.bed", path) == expected
    assert output(search, "-R r.bed -t 3", path, batch_size=700) == expected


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
        ("chr1:1.001k-1.005k", "chr1", [1003]),
        ("chr1:1e3-2e3", "chr1", [1003, 1007]),
        ("chr1:-5", "chr1", [0]),
        ("chr1:", "chr1", [0, 1003, 1007]),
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


@pytest.mark.parametrize(
    "region", ["chr1:1-x", "chr1:1..5", "chr1:10,6-2000", "chr1:1-5-9", "chr1:1 5"]
)
def test_a_typo_in_a_range_is_called_that(odd_names, region):
    assert_fails(run(odd_names, "-r", region.encode()), 1, f"bad range in the region '{region}'")


@pytest.mark.parametrize(
    ("region", "lines", "phrase"),
    [
        ("chr1:5000-6000", 0, "starts at 5,000, past the end of 'chr1', which has length 1,009"),
        ("chr1:1010", 0, "past the end"),
        ("chr1:1.5-2.5", 1, "fraction"),
    ],
)
def test_a_doubtful_region_gets_one_warning(odd_names, region, lines, phrase):
    result = run(odd_names, "-r", region)
    assert (result.returncode, result.stdout.count(b"\n"), result.stderr.count(b"\n")) == (
        0,
        lines,
        1,
    )
    assert phrase in result.stderr.decode()


TABLES = {
    "BED": b"\xef\xbb\xbftrack name=x\r\n#c\r\n\r\nchr1 0 1 gene\r\nMT\t1000\t1005",
    "gzip": gzip.compress(b"chr1\t0\t1\nMT\t1000\t1005\n"),
    "spaces, then tabs": b"chr1 0 1\t7\t9\nMT  1000 1005\n",
    "R's write.table": b'"V1" "V2" "V3"\n"1" "chr1" 0 1\n"2" "MT" 1e+03 1005\n',
    "R's write.csv": b'"","chrom","start","end"\n"1","chr1",0,1\n"2","MT",1e+03,1005\n',
    "R's write.csv2": b'"";"chr";"start";"end"\n"1";"chr1";0;1\n"2";"MT";1e+03;1005\n',
    "pandas": b",chrom,start,end\n0,chr1,0.0,1.0\n1,MT,1000.0,1005.0\n",
    "pandas with no names": b"\t0\t1\t2\n0\tchr1\t0\t1\n1\tMT\t1000\t1005\n",
    "another order": b"Name\tEnd\tStart\tChromosome\nx y\t1\t0\tchr1\nz\t1005\t1000\tMT\n",
    "a spreadsheet": b'sep=,\r\n,,\r\nchr1,0,1,\r\nMT,"1,000","1,005",\r\n',
    "thousands with spaces": "chr1\t0\t1\nMT\t1 000\t1\u00a0005\n".encode("utf-16"),
}


@pytest.mark.parametrize("form", TABLES)
def test_regions_files_as_people_save_them(odd_names, form):
    found = rows(odd_names, "-R", save("regions", TABLES[form]))
    assert [row[:2] for row in found] == [["chr1", "0"], ["MT", "1003"]]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"chr1\t5", "found 2 columns"),
        (b"chr1\t\t1100\t2500", "the start is empty"),
        (b"\t1\t5", "the name is empty"),
        (b"chr1\t-1\t5", "'-1', is negative"),
        (b"chr1\t9\t5", "ends before it starts"),
        (b"chr1\t1\t1.5", "the end, '1.5', is not a whole"),
        (b"chr1\t1.000\t2.000", "could be thousands"),
        (b"chr1\t1 10\t500", "'1 10', is not a whole"),
        (b"chr1\tNA\tNA", "'NA', is not a number"),
        (b"chr1\t1\t5\0", "NUL"),
    ],
)
def test_a_bad_row_is_named_with_its_cause(odd_names, line, cause):
    assert_fails(run(odd_names, "-R", save("bad", b"#\n" + line)), 1, "bad, line 2", cause)


def test_a_row_of_no_length_overlaps_nothing(odd_names):
    path = save("rows.bed", b"chr1\t1\t1\nchr1\t1007\t1008\n")
    assert [row[1] for row in rows(odd_names, "-R", path)] == ["1007"]


def test_rows_for_absent_sequences(odd_names):
    assert output(odd_names, "-R", save("empty", b"")) == b""
    result = run(odd_names, "-R", save("some", b"chrY\t0\t9\nchr1\t0\t1\nchr2\t0\t9\n"))
    assert (result.returncode, result.stdout.count(b"\n")) == (0, 1)
    assert result.stderr.endswith(
        b"skipped 2 of 3 regions, since no sequence has their name, such as 'chrY'\n"
    )
    assert_fails(run(odd_names, "-R", save("all", b"1\t0\t9\n")), 1, "did you mean 'chr1'?")


def test_stats_count_what_lies_in_the_regions(odd_names, folder):
    output(odd_names, "-r chr1:2-10 -r chr1:1005-2000 --stats s")
    stats = json.loads((folder / "s").read_text())
    assert [stats[key] for key in ("records", "bases", "scanned_bases", "runs")] == [1, 14, 6, 3]
