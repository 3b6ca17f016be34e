"""Every form of input, with its bytes on every side of a buffer boundary."""

import gzip
import lzma
import os
import threading

import pytest
from helpers import BGZF_END, assert_fails, bgzf, listing, output, run, save, table

SEARCH = "find -m CA -m T"
READ_SIZES = [0, 1, 2, 3, 5, 7]

FASTA = b">one first\nGGCACACA\nCAGGTT\n>two\nNNACCAGTTT\n"
FASTQ = b"@one first\nGGCACACACAGGTT\n+\nIIIIIIIIIIIIII\n@two\nNNACCAGTTT\n+\nIIIIIIIIII\n"
RUNS = [["one", "2", "10"], ["one", "12", "14"], ["two", "2", "6"], ["two", "7", "10"]]


def encoded(encoding, text=FASTA):
    return ("\ufeff" + text.decode().replace("first", "\U0001f9ec")).encode(encoding)


def with_subfield(packed):
    """In the first block, before BGZF's own."""
    size = int.from_bytes(packed[16:18], "little") + 7
    return packed[:10] + b"\x0d\0XY\3\0abcBC\2\0" + size.to_bytes(2, "little") + packed[18:]


SAME = {
    "clean": FASTA,
    "CRLF": FASTA.replace(b"\n", b"\r\n"),
    "CR": FASTA.replace(b"\n", b"\r"),
    "no final newline": FASTA[:-1],
    "UTF-8 mark": encoded("utf-8"),
    "joined files with marks": encoded("utf-8").replace(b">two", b"\xef\xbb\xbf>two"),
    "UTF-16LE": encoded("utf-16-le"),
    "UTF-16BE": encoded("utf-16-be"),
    "UTF-32LE": encoded("utf-32-le"),
    "UTF-16 in gzip": gzip.compress(encoded("utf-16-le")),
    "blank lines": b"\n \n" + FASTA.replace(b"\n", b"\n\r\n\n"),
    "blanks in lines": FASTA.replace(b"CACA", b"C A\tCA ").replace(b"NN", b"  NN"),
    "lower case": FASTA.replace(b"CAC", b"cac"),
    "RNA": FASTA.replace(b"TT", b"Uu"),
    "gap marks": FASTA.replace(b"NN", b"-*").replace(b"AGG", b"A.?"),
    "comments": b"; 1 > 2\n#x\n" + FASTA.replace(b"\nCAG", b"\n!CACA 9\n;\nCAG") + b"# end",
    "spaces after >": FASTA.replace(b">", b"> \t"),
    "Latin-1 description": FASTA.replace(b" first", b"\t\xe9\xff\x01 > 7"),
    "empty records": b">a\n" + FASTA.replace(b">two", b">b\n\n>two") + b">c",
    "gzip": gzip.compress(FASTA),
    "gzip members": b"".join(gzip.compress(p) for p in (FASTA[:15], b"", FASTA[15:], b"")),
    "gzip with padding": gzip.compress(FASTA) + bytes(700),
    "BGZF": bgzf(FASTA, 9),
    "BGZF joined": bgzf(FASTA[:15]) + bgzf(FASTA[15:]),
    "BGZF with padding": bgzf(FASTA) + bytes(40),
    "BGZF with another subfield": with_subfield(bgzf(FASTA)),
    "BGZF then gzip": bgzf(FASTA[:15]) + gzip.compress(FASTA[15:]),
    "gzip amid BGZF": bgzf(FASTA[:9]) + gzip.compress(FASTA[9:15]) + bgzf(FASTA[15:]),
    "gzip then BGZF": gzip.compress(FASTA[:15]) + bgzf(FASTA[15:]),
    "FASTQ": FASTQ,
    "FASTQ CRLF": FASTQ.replace(b"\n", b"\r\n"),
    "FASTQ CR": FASTQ.replace(b"\n", b"\r"),
    "FASTQ UTF-16": encoded("utf-16-le", FASTQ),
    "FASTQ no final newline": FASTQ[:-1],
    "FASTQ trailing blanks": FASTQ.replace(b"\n", b" \t\n")[:-1],
    "FASTQ blank lines": b"\n" + FASTQ.replace(b"@two", b"\n\n@two") + b"\n\n",
    "FASTQ repeated names": FASTQ.replace(b"+\n", b"+one first\n", 1),
    "FASTQ quality of @ and +": FASTQ.replace(b"\nI", b"\n@", 1).replace(b"\nI", b"\n+"),
    "FASTQ wrapped": FASTQ.replace(b"GGCAC", b"GGCAC\n").replace(b"I" * 14, b"@IIII\n+IIII\n@III"),
    "FASTQ wrapped quality alone": FASTQ.replace(b"I" * 14, b"III\n@II\nIII\n+II\nII"),
    "FASTQ empty read": b"@none\n\n+\n\n" + FASTQ,
}


@pytest.mark.parametrize("form", SAME)
def test_forms_that_read_as_the_clean_file(form):
    path = save("in.txt", SAME[form])
    results = [output(SEARCH, path, read_size=size) for size in READ_SIZES]
    results += [output(SEARCH, "-t 3", path), output(SEARCH, stdin=SAME[form])]
    for result in results:
        assert [row[:3] for row in table(result)] == RUNS


@pytest.mark.parametrize("content", [b"", b"\n", gzip.compress(b""), BGZF_END, b"\xef\xbb\xbf"])
def test_an_empty_file_has_no_runs(content):
    assert output(SEARCH, save("in.fa", content)) == b""


def test_names_keep_their_bytes():
    name = b"\xe9|a:1-2,%>\xff" + b"x" * 65525
    assert output("find -m T", stdin=b">" + name + b" y\nTT\n").split(b"\t")[0] == name


@pytest.mark.parametrize(
    ("content", "names", "phrase"),
    [
        (b"My genes, 2024\n\n>a\nTT\n", ["a"], "taken for a title"),
        (b"My reads\n@a\nTT\n+\nII\n", ["a"], "taken for a title"),
        (b"GTT\nGG\n", ["unnamed_1"], "no header"),
        (b">a\nTT\n>\nTT\n> \nTT\n", ["a", "unnamed_2", "unnamed_3"], "no name"),
        (b">a\nTT\n>a x\nTT\n>a\nTT\n", ["a", "a", "a"], "duplicate name"),
        (b">#1\nTT\n", ["#1"], "for headers"),
        (b">track1\nTT\n>browser\nTT\n", ["track1", "browser"], "for headers"),
        (b">p\nMKLLQEWRTTFPSNNNN\n", ["p"], "--alphabet protein"),
    ],
)
def test_forms_that_get_one_warning(content, names, phrase):
    for size in READ_SIZES:
        result = run("find -m T", save("in.fa", content), read_size=size)
        assert result.returncode == 0
        assert [row[0] for row in table(result.stdout)] == names
        (warning,) = result.stderr.decode().splitlines()
        assert warning.startswith("abelrun: warning: in.fa")
        assert phrase in warning
    assert output("find -m T -q in.fa") == result.stdout


def test_each_files_letters_are_judged_alone():
    protein, dna = save("protein.fa", b">a\n" + b"EQL" * 9), save("dna.fa", b">b\nACGT\n")
    (warning,) = run("scan", protein, dna).stderr.splitlines()
    assert b"protein.fa" in warning


def test_gaps_and_repeated_read_names_get_no_warning():
    assert output("find -m T", stdin=b">a\n" + b"N" * 99 + b"TT\n")
    assert output("find -m T", stdin=b"@a\nTT\n+\nII\n" * 2)


READ = b"@a\nACGT\n+\nIIII\n"
BAD_CHECKSUM = gzip.compress(FASTA)[:-8] + bytes(4) + gzip.compress(FASTA)[-4:]

REFUSED = {
    "digit": (b">a\nAC\n>b\nAC\nA1C\n", "line 5, record 2 (b)", "digit '1'"),
    "digit after CRLF": (b">a\r\nAC\r\n\r\n1\r\n", "line 4, record 1 (a)", "digit"),
    "> in a line": (b">a\nAC>b\nAC\n", "line 2, record 1 (a)", "'>' inside"),
    "NUL": (b">a\nAC\0\0GT\n", "line 2", "0x00"),
    "NUL in a header": (b">a b\0\0\0\nGT\n", "line 1", "NUL"),
    "escape code": (b">a\x1b[2J\nAC\x1b\n", "(a\\x1b[2J)", "0x1b"),
    "non-ASCII": (b">a\nAC\xc2\xa0GT\n", "line 2", "0xc2"),
    "FASTQ after FASTA": (b">a\nAC\n" + READ, "line 3", "FASTQ header"),
    "FASTA after FASTQ": (READ + b">b\nAC\n", "line 5", "starting with '@'"),
    "long name": (b">" + b"x" * 65537 + b"\nAC\n", "record 1", "64 KiB"),
    "cut header": (READ + b"@b", "record 2 (b)", "cut short"),
    "cut sequence": (READ + b"@b\nAC", "record 2 (b)", "cut short"),
    "cut at +": (READ + b"@b\nAC\n+\n", "record 2 (b)", "cut short"),
    "cut quality": (READ + b"@b\nAC\n+\nI", "record 2 (b)", "cut short"),
    "short quality": (b"@z\nACG\n+\nII\n" + READ, "line 4, record 1 (z)", "differs in length"),
    "short by a header": (b"@z\nACGT\n+\nII\n" + READ, "record 1 (z)", "differs in length"),
    "short by a record": (b"@z\n" + b"A" * 13 + b"\n+\nII\n" + READ, "line 4", "differs in length"),
    "long quality": (b"@z\nAC\n+\nIII\n" + READ, "line 4, record 1 (z)", "differs in length"),
    "space in quality": (b"@z\nACG\n+\nI I\n", "line 4", "33-126"),
    "space for the last quality": (b"@z\nACG\n+\nII \n" + READ, "line 4", "differs in length"),
    "space in a read": (b"@z\nA G\n+\nIII\n", "line 2", "a space or tab inside"),
    "DEL in quality": (b"@z\nACG\n+\nI\x7fI\n", "line 4", "33-126"),
    "+ names another": (b"@z\nAC\n+y\nII\n", "line 3, record 1 (z)", "another read"),
    "no + line": (b"@z\nAC\n" + READ, "line 3, record 1 (z)", "'+' line"),
    "cut gzip": (gzip.compress(FASTA)[:-3], "", "cut short"),
    "gzip magic alone": (b"\x1f\x8b", "", "cut short"),
    "bad checksum": (BAD_CHECKSUM, "", "checksum"),
    "text after gzip": (gzip.compress(FASTA) + FASTA, "", "other data follows"),
    "text after padding": (gzip.compress(FASTA) + bytes(99) + b"x", "", "other data follows"),
    "text after BGZF": (bgzf(FASTA) + FASTA, "", "other data follows"),
    "no BGZF end block": (bgzf(FASTA)[:-28], "", "end block"),
    "no end block after a subfield": (with_subfield(bgzf(FASTA))[:-28], "", "end block"),
    "cut UTF-16": (encoded("utf-16-le")[:-1], "", "cut short"),
    "UTF-16 with no mark": (encoded("utf-16-be")[2:], "line 1", "0x00"),
    "table": (b"chr1\t10\t20\n", "line 1", "not FASTA or FASTQ"),
    "web page": (b"<html>\n<h1>Not found</h1>\n", "line 1", "not FASTA or FASTQ"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\n>a\nAC\n", "", "not FASTA or FASTQ"),
    "xz inside gzip": (gzip.compress(lzma.compress(FASTA)), "", "xz -dc"),
    "zip": (b"PK\3\4\x14\0", "", "unzip -p"),
    "2bit": (b"\x43\x27\x41\x1a\0\0\0\0", "", "twoBitToFa"),
    "GenBank": (b"LOCUS       X 4 bp\nORIGIN\n  1 acgt\n//\n", "", "GenBank"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_forms_that_are_refused(form):
    content, place, cause = REFUSED[form]
    path = save("in.txt", content)
    for size in READ_SIZES:
        assert_fails(run(SEARCH, path, "-o out", read_size=size), 1, "in.txt", place, cause)
    assert_fails(run(SEARCH, path, "-t 3 -o out.gz --stats s"), 1, "in.txt", place, cause)
    assert_fails(run("mask", stdin=content), 1, "standard input", place, cause)
    assert listing() == ["in.txt"]


@pytest.mark.parametrize("threads", [1, 3])
def test_a_pipe_gets_the_records_before_a_fault(threads):
    result = run(SEARCH, "-t", threads, stdin=FASTA + b">bad\nTTTGGGGGGGGGG7\n")
    assert_fails(result, 1, "record 3 (bad)")
    assert result.stdout == output(SEARCH, stdin=FASTA)


def test_a_bad_path_is_refused_before_any_search():
    save("good.fa", FASTA)
    os.mkdir("folder")
    for path, cause in [("none.fa", "No such file"), ("folder", "is a directory")]:
        result = run(SEARCH, "good.fa", path)
        assert_fails(result, 1, path, cause)
        assert result.stdout == b""


def test_a_name_is_never_a_url():
    assert_fails(run(SEARCH, "data:,>a%0ATT"), 1, "No such file")
    assert_fails(run(SEARCH, "file:///dev/null"), 1, "URLs are not fetched")
    output(SEARCH, save("data:in", bgzf(FASTA)), "-o data:out.gz --index")
    assert listing() == ["data:in", "data:out.gz", "data:out.gz.tbi"]


def test_a_fifo_is_read():
    os.mkfifo("fifo")
    threading.Thread(target=save, args=("fifo", bgzf(FASTA)), daemon=True).start()
    assert output(SEARCH, "fifo") == output(SEARCH, stdin=FASTA)
