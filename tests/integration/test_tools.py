"""The output in the tools that users will give it to."""

import re
import subprocess
from pathlib import Path

import pytest
from helpers import (
    FORMATS,
    ROOT,
    aligned_to_itself,
    command,
    fasta,
    need_module,
    output,
    planted_word,
    random_word,
    read_fasta,
    rows,
    save,
    table,
    tool,
)
from measure_reversals import reversing_word

FIELDS = (
    "sequence,distinct,pure,substitutions,insertions,deletions,higher_order,family,family_strand"
    ",structure"
)


@pytest.fixture
def genome(rng):
    records = {name: planted_word(rng, 90000) for name in ("chr2", "chr10", "chr1")}
    save("in.fa", fasta(records))
    output("scan in.fa -o runs.bed")
    return records


@pytest.mark.usefixtures("genome")
@pytest.mark.parametrize("name", [name for name in FORMATS if name != "records"])
@pytest.mark.parametrize("header", ["", "--header"])
def test_tabix_finds_the_lines_that_a_region_selects(name, header):
    output("scan in.fa -s 10 --all -t 3 -o out.gz --index -O", name, header)
    for region in ("chr2:1-700", "chr10:40000-70000", "chr1"):
        lines = rows("scan in.fa -s 10 --all -O", name, "-r", region)
        expected = [row for row in lines if row[0] == region.split(":")[0]]
        assert table(tool("tabix", "out.gz", region)) == expected != []


@pytest.mark.parametrize("mebibases", [513, 4097, 8193])
def test_tabix_reaches_the_end_of_a_huge_record(mebibases):
    process = subprocess.Popen(command("find -m CAG -o out.gz --index"), stdin=subprocess.PIPE)
    process.stdin.writelines([b">big\nCAGCAG", *[b"T" * 2**20] * mebibases, b"CAGCAG"])
    process.stdin.close()
    assert process.wait() == 0
    far = 6 + mebibases * 2**20
    assert Path("out.gz.csi").exists()
    assert [row[1] for row in table(tool("tabix", "out.gz", f"big:{far}-{far + 3}"))] == [str(far)]
    assert [row[1] for row in table(tool("tabix", "out.gz", "big:1-9"))] == ["0"]


@pytest.mark.usefixtures("genome")
def test_indexes_from_samtools_give_the_same_lines():
    search = "scan -r chr10:30000-31000 -r chr1:89000-"
    expected = output(search, "in.fa")
    save("in.fa.gz", tool("bgzip", "-c", "in.fa"))
    for path in ("in.fa", "in.fa.gz"):
        tool("samtools", "faidx", path)
        assert output(search, path) == expected != b""


@pytest.mark.usefixtures("genome")
def test_bedtools_merge_and_intersect_agree():
    merged = table(tool("bedtools", "merge", "-i", "runs.bed"))
    assert merged == [row[:3] for row in rows("scan in.fa -O regions")]
    regions = save("regions.bed", b"chr1\t500\t9000\nchr2\t100\t4000\nchr2\t3000\t8000\n")
    found = tool("bedtools", "intersect", "-u", "-a", "runs.bed", "-b", regions)
    assert found == output("scan in.fa -R", regions) != b""


def test_bedtools_splits_an_array_into_its_loci():
    text = fasta({"s": "N" * 500 + "ACGGT" * 40 + "N" * 380 + "ACGGT" * 40})
    save("wide.bed", output("loci -O arrays", stdin=text))
    # bedtools 2.30 reads blocks only from a file of just twelve columns, but none may be wrong.
    pieces = table(tool("bedtools", "bed12tobed6", "-i", "wide.bed"))
    assert (pieces[0][1], pieces[-1][2]) == ("500", "1280")
    save("arrays.bed", tool("cut", "-f1-12", "wide.bed"))
    blocks = [row[1:3] for row in table(tool("bedtools", "bed12tobed6", "-i", "arrays.bed"))]
    assert blocks == [["500", "700"], ["1080", "1280"]]
    save("sites.bed", b"s\t600\t601\ns\t800\t801\n")
    hits = tool("bedtools", "intersect", "-split", "-u", "-a", "sites.bed", "-b", "arrays.bed")
    assert hits == b"s\t600\t601\n"


@pytest.mark.usefixtures("genome")
def test_bedtools_getfasta_gives_anagrams():
    words = table(
        tool("bedtools", "getfasta", "-tab", "-split", "-fi", "in.fa", "-bed", "runs.bed")
    )
    runs = table(Path("runs.bed").read_bytes())
    assert len(words) == len(runs) > 100
    for (_, word), row in zip(words, runs):
        head, tail, period, copies = map(int, row[12:16])
        block = sorted("".join(c * int(n) for c, n in re.findall(r"(\D)(\d+)", row[3])))
        starts = range(head, len(word) - tail, period)
        assert [sorted(word[i : i + period].upper()) for i in starts] == [block] * copies


def test_bedtools_getfasta_turns_copies_into_monomers(rng):
    unit = random_word(rng, 171)
    monomers = [unit] * 3 + [unit[:50] + unit[54:], unit, unit[:90] + "GG" + unit[90:]] + [unit] * 3
    save("in.fa", fasta({"s": "N" * 20 + "".join(monomers) + unit[:40]}))
    blocks = output("loci -O copies in.fa")
    found = table(tool("bedtools", "getfasta", "-tab", "-fi", "in.fa", "-bed", "-", input=blocks))
    assert [word for _, word in found] == monomers


@pytest.mark.parametrize(("ours", "theirs"), [("", ["-soft"]), ("--hard", [])])
def test_mask_equals_bedtools_maskfasta(genome, ours, theirs):
    tool("bedtools", "maskfasta", *theirs, "-fi", "in.fa", "-bed", "runs.bed", "-fo", "masked.fa")
    expected = read_fasta(Path("masked.fa").read_bytes())
    assert read_fasta(output("mask -t 2 in.fa", ours)) == expected != genome


def test_genometools_accepts_the_gff3(rng):
    text = fasta({name: planted_word(rng, 5000) for name in ("chr1", "a;b=c,%&", ">\xe9", "#1")})
    text += b">hairpin\nGATTCCGTAAGCTGACCTAGTTTTCTAGGTCAGCTTACGGAATC\n"
    reads = aligned_to_itself({"chr1": planted_word(rng, 5000)}).replace(b"read", b"a;b=c,%&")
    output("loci --aligned -O gff3 -o reads.gff3", stdin=reads)
    assert b"valid GFF3" in tool("gt", "gff3validator", "-typecheck", "so", "reads.gff3")
    for search in ("scan", "loci", f"loci --add {FIELDS}", "reversals --all"):
        output(search, "-q --header -O gff3 -o runs.gff3", stdin=text)
        assert b"valid GFF3" in tool("gt", "gff3validator", "-typecheck", "so", "runs.gff3")


@pytest.mark.parametrize(
    ("search", "schema_name"),
    [
        ("scan", "abelrun.as"),
        ("loci", "abelrun_loci.as"),
        (f"loci --add {FIELDS}", "abelrun_fields.as"),
        ("loci --aligned", "abelrun_aligned.as"),
        ("reversals", "abelrun_reversals.as"),
        ("loci -O arrays", "abelrun_arrays.as"),
    ],
)
def test_bigbed_keeps_every_column(rng, genome, search, schema_name):
    genome = {"chr1": reversing_word(rng, 20_000)} if search == "reversals" else genome
    pybigtools = need_module("pybigtools")
    text = aligned_to_itself(genome) if "--aligned" in search else fasta(genome)
    runs = sorted(rows(search, stdin=text), key=lambda row: row[0])
    schema = (ROOT / "data" / schema_name).read_text()
    pybigtools.open("runs.bb", "w").write(
        {name: len(word) for name, word in genome.items()},
        [(row[0], int(row[1]), int(row[2]), "\t".join(row[3:])) for row in runs],
        autosql=schema,
    )
    stored = pybigtools.open("runs.bb")
    assert [[n, *map(str, r)] for n in sorted(genome) for r in stored.records(n)] == runs
    fields = [field[0] for field in stored.sql(parse=True)["fields"]]
    assert len(fields) == len(runs[0])
    assert fields[12:] == rows(search, "--header", stdin=text)[0][12:]
