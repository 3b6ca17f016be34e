"""measure reads a catalogue as its makers publish it."""

import json

import pytest
from helpers import assert_fails, need, rows, run, save, tool
from test_measure import L, R, allele, line, sam

HEADING = "#chrom\tstart\tstop\t"
PLACE = "c:131-160"


def read_with(text, *options):
    """The start, end, id and motifs of each row."""
    found = rows("measure -R", save("saved", text.encode()), *options, stdin=sam(allele(12)))
    return [" ".join([*row[1:4], row[-1]]) for row in found[1:]]


@pytest.mark.parametrize(
    ("text", "name", "motifs"),
    [
        pytest.param(
            "c\t130\t160\tCAG\tHD_HTT\tHD_HTT_CAG\n", "HD_HTT_CAG", "CAG:12", id="straglr"
        ),
        pytest.param(
            HEADING + "motif\tmotif_len\tid\nc\t130\t160\tCAG\t3\tHD\n", "HD", "CAG:12", id="ATaRVa"
        ),
        pytest.param("c\t130\t160\tCAG\t3\tHD\t0.5\t+\n", "HD", "CAG:12", id="without its heading"),
        pytest.param(
            HEADING + "id\tgene\treference_motif\tpathogenic_motif\tmotif_length\tdisease\n"
            "c\t130\t160\tHD\tHTT\tCAG\tCCG,CAG\t3\tHuntington's disease, adult\n",
            "HD",
            "CAG:12,CCG:0",
            id="STRchive",
        ),
        pytest.param(
            '"#chrom","start","end","gene","motif"\nc,130,160,HTT,CAG\n',
            PLACE,
            "CAG:12",
            id="quoted",
        ),
        pytest.param("# chrom start end\nc 130 160 CAG\n", PLACE, "CAG:12", id="a short heading"),
        pytest.param(
            "# the name goes from start to end\nc 130 160 CAG\n", PLACE, "CAG:12", id="a remark"
        ),
        pytest.param(
            "c    131  160  3   10   Human_STR_1   CAG/CCG\n",
            "Human_STR_1",
            "CAG:12,CCG:0",
            id="HipSTR",
        ),
        pytest.param(
            "c\t131\t160\t3\t10.0\tSTR_1\n", "STR_1", "CAG:12", id="HipSTR without motifs"
        ),
        pytest.param(f"c\t131\t160\t3\tcag\t{'CAG' * 10}\n", PLACE, "CAG:12", id="GangSTR"),
        pytest.param("c\t130\t160\tID=HD;MOTIF=CAG\n", "HD", "CAG:12", id="STRkit"),
        pytest.param(
            "c\t130\t160\tCAG\t3\tID=HD;MOTIFS=CAG,CCG\n",
            "HD",
            "CAG:12,CCG:0",
            id="keys in a later column",
        ),
        pytest.param("c\t130\t160\n", PLACE, "CAG:12", id="three columns"),
        pytest.param("c\t130\t160\tHTT\n", "HTT", "CAG:12", id="a gene in IUPAC's codes"),
        pytest.param("c\t130\t160\tFmr1\t0\t+\n", "Fmr1", "CAG:12", id="BED6"),
        pytest.param("c\t130\t160\t1\t0\t+\n", "1", "CAG:12", id="a number for a name"),
    ],
)
def test_each_layout_gives_its_ids_and_motifs(text, name, motifs):
    assert read_with(text) == [f"130 160 {name} {motifs}"]


def test_a_catalogue_may_count_from_one():
    assert read_with("c\t131\t160\tCAG\tHD\n", "--one-based") == ["130 160 HD CAG:12"]
    assert read_with("c\t131\t160\t3\tCAG\n", "--one-based") == [f"130 160 {PLACE} CAG:12"]
    result = run("measure --one-based -R", save("x", b"c 0 30 CAG\n"), stdin=sam(allele(12)))
    assert_fails(result, 1, "line 1", "counts from 1")


def test_the_rows_decide_whether_column_four_has_names():
    text = "d 1 9 FMR1\nc 130 160 GAA\nd 20 29 AR\nd 40 49 DMD\n"
    assert read_with(text) == ["130 160 GAA CAG:12"]
    result = run("measure -R", save("x", b"c 1 9 FMR1\nc 130 160 CAG\nc 20 29 AC\n"), stdin=sam())
    assert_fails(result, 1, "line 1", "'FMR1' is not a list of motifs")


@pytest.mark.parametrize(
    "repeat", ["A" * 11, "TG" * 6, "GCA" * 9 + "GCC" + "GCA" * 9, (L + R[:10]) * 3]
)
def test_a_motif_that_is_found_in_the_reads_is_spelt_as_the_locus_starts(repeat):
    motif = repeat[: 40 if len(repeat) > 100 else 3 if len(repeat) > 20 else len(set(repeat))]
    size, flanks = len(repeat), (R[::-1] + "CC", "CC" + R)
    reads = [line(f"{64 + size}M", repeat.join(flanks), 98, name) for name in "ab"]
    reads.append(line(f"{32 + len(motif)}M{size - len(motif)}D32M", motif.join(flanks), 98, "c"))
    save("loci.bed", f"c 130 {130 + size}\n".encode())
    found = [row[-1] for row in rows("measure -R loci.bed", stdin=sam(*reads))[1:]]
    assert found == [f"{motif}:{size // len(motif)}"] * 2 + [f"{motif}:1"]


def test_a_locus_with_no_repeat_has_no_motifs():
    save("loci.bed", b"c 122 130\n")
    assert rows("measure -R loci.bed", stdin=sam(allele(10)))[1][-1] == "."


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("c 131 160 3 10 STR_1 CAG\nc 1 9 CAG\n", "not a period"),
        ("c 131 160 3 10 STR_1 CAG\nc 1 9 3 3 STR_2 C-G\n", "'C-G' is not a list"),
        (HEADING + "motif\nc\t1\t9\tFMR1\n", "'FMR1' is not a list"),
        (HEADING + "motif\tid\nc\t1\t9\t.\tx\n", "no motif"),
    ],
)
def test_a_bad_row_names_its_line(text, phrase):
    assert_fails(run("measure -R", save("x", text.encode()), stdin=sam()), 1, "x, line 2", phrase)


@pytest.mark.parametrize("indent", [None, 2])
def test_json_is_refused_with_a_command_that_converts_it(indent):
    need("jq")
    loci = [
        {
            "LocusId": "HD",
            "LocusStructure": "(CAG)*CAACAG(CCG)+",
            "ReferenceRegion": ["c:145-160", "c:130-139"],
        },
        {"LocusId": "SNV", "LocusStructure": "(A|T)", "ReferenceRegion": "c:200-201"},
        {"LocusId": "B", "LocusStructure": "(GCN)*", "ReferenceRegion": "d:130-160"},
    ]
    result = run("measure -R", save("FILE", json.dumps(loci, indent=indent).encode()), stdin=sam())
    assert_fails(result, 1, "FILE, line 1", "JSON")
    command = result.stderr.decode().partition("with: ")[2]
    save("loci.bed", tool("sh", "-c", command))
    reads = [
        line("90M", L + "CAG" * 3 + "CAACAG" + "CCG" * 5 + R),
        line("90M", L + "GCA" * 10 + R, sequence="d"),
    ]
    found = rows("measure -R loci.bed", stdin=sam(*reads))[1:]
    assert [" ".join([*row[:4], row[-1]]) for row in found] == [
        "c 130 160 HD CAG:3,CCG:5",
        "d 130 160 B GCN:10",
    ]
