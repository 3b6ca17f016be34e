"""SAM, BAM and CRAM give the reads that `samtools fasta` writes."""

import gzip
import hashlib
import http.server
import os
import re
import threading
from pathlib import Path

import pytest
from helpers import assert_fails, fasta, listing, output, planted_word, random_word, run, save, tool

SEARCH = "scan -s 12 -p 1-20"
UNALIGNED = 4


def sam_line(name, flag, place, word):
    where = f"ref\t{place + 1}\t60\t{len(word)}M" if not flag & UNALIGNED else "*\t0\t0\t*"
    return f"{name}\t{flag}\t{where}\t*\t0\t0\t{word or '*'}\t*\n"


def make_sam(rng, is_aligned, count):
    reference = planted_word(rng, 20000).upper()
    save("ref.fa", fasta({"ref": reference}))
    text = "@HD\tVN:1.6\n" + "@SQ\tSN:ref\tLN:20000\n" * is_aligned
    for number, place in enumerate(sorted(rng.randrange(19000) for _ in range(count))):
        word = reference[place : place + rng.randint(50, 301)]
        word = word[:20] + random_word(rng, 3, "ACGTRYKMSWBDHVN") + word[23:]
        flags = [0, 16, 256, 2048 + 16, 1024, 512, 1 + 64, 1 + 128 + 16, 1 + 64 + 128]
        flag = flags[number % len(flags)] | (0 if is_aligned else UNALIGNED)
        text += sam_line(f"r{number}", flag, place, word)
    return save("in.sam", (text + sam_line("none", UNALIGNED, 0, "")).encode())


def converted(sam, kind, *options):
    path = Path(f"in.{kind}")
    reference = ["-T", "ref.fa"] * (kind == "cram" and b"@SQ" in sam.read_bytes())
    if kind != "sam":
        tool("samtools", "view", "--no-PG", "-O", kind, "-o", path, *reference, *options, sam)
    return path


@pytest.mark.parametrize("kind", ["sam", "bam", "cram"])
@pytest.mark.parametrize("is_aligned", [False, True])
def test_the_reads_are_those_of_samtools_fasta(rng, kind, is_aligned):
    path = converted(make_sam(rng, is_aligned, 3000), kind)
    reads = tool("samtools", "fasta", path)
    assert b"/1\n" in reads
    for search in (SEARCH, "loci -O records", "show -r r7/2 -r r16/2 -r r25/2 -r r34/2 -m A"):
        expected = output(search, stdin=reads)
        assert expected
        for options in ("", "-t 2", "-t 4"):
            assert output(search, options, "--reference ref.fa", path) == expected
        assert (
            output(search, "--reference ref.fa", stdin=path.read_bytes(), read_size=999) == expected
        )


def test_sam_may_be_compressed_or_lack_a_header(rng):
    text = make_sam(rng, False, 50).read_bytes()
    expected = output(SEARCH, stdin=tool("samtools", "fasta", "in.sam"))
    for content in (gzip.compress(text), text.partition(b"\n")[2], text.replace(b"\n", b"\r\n")):
        assert output(SEARCH, stdin=content) == expected
    assert_fails(
        run(SEARCH, stdin=text.replace(b"r3\t", b"r3")), 1, "line 5, record 4", "SAM record"
    )


@pytest.mark.parametrize(("kind", "threads"), [("bam", 1), ("bam", 3), ("cram", 1), ("cram", 3)])
@pytest.mark.parametrize("is_aligned", [False, True])
def test_a_cut_file_is_refused(rng, kind, threads, is_aligned):
    small_slices = ["--output-fmt-option", "seqs_per_slice=3"] * (kind == "cram")
    whole = converted(make_sam(rng, is_aligned, 9), kind, *small_slices).read_bytes()
    search = f"{SEARCH} --reference ref.fa -t {threads} -o out"
    for length in [*range(5, len(whole), 7), *range(len(whole) - 45, len(whole))]:
        assert_fails(run(search, save("cut", whole[:length])), 1, "cut")
    assert_fails(
        run(search, stdin=whole[: -28 if kind == "bam" else -38]), 1, "lacks its end block"
    )
    assert_fails(run(search, stdin=whole + b"some more text, long enough to be a container"), 1)
    assert "out" not in listing()


def repeated_locations(header, url):
    """The header with its checksum and its location, local or remote, given many times."""
    checksum, location = re.search(r"(\tM5:\w+)(\tUR:.*)", header).groups()
    for place in (location, f"\tUR:{url}/ref.fa"):
        for tags in (checksum + place * 2, checksum * 2, (place + checksum) * 5 + "\tAN:other"):
            yield header.replace(checksum + location, tags)


def test_a_reference_comes_only_from_the_option(rng, monkeypatch):
    requests = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            requests.append(self.path)

    path = converted(make_sam(rng, True, 50), "cram")
    header = tool("samtools", "view", "-H", "--no-PG", path).decode()
    assert f"UR:{os.path.abspath('ref.fa')}" in header
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        save("header", header.replace(os.getcwd(), url).encode())
        save("remote.cram", tool("samtools", "reheader", "header", path))
        monkeypatch.setenv("REF_PATH", f"{url}/%s")
        save("other.fa", b">other\nACGT\n")
        names = [path, "remote.cram"]
        for number, tags in enumerate(repeated_locations(header, url)):
            save("header", tags.encode())
            names.append(save(f"{number}.cram", tool("samtools", "reheader", "header", path)))
        for name in names:
            for options in ("", "-t 3", "--reference other.fa"):
                assert_fails(run(SEARCH, name, options), 1, "--reference")
        assert_fails(run(SEARCH, path, f"--reference {url}/ref.fa"), 1, "No such file")
        server.shutdown()
    assert requests == []
    save("wrong.fa", fasta({"ref": random_word(rng, 20000)}))
    assert_fails(run(SEARCH, path, "--reference wrong.fa"), 1, "not the one")
    assert_fails(run(SEARCH, path, "--reference ref.fa -o ref.fa"), 2, "also an input")


def test_an_embedded_reference_needs_no_option(rng):
    path = converted(make_sam(rng, True, 50), "cram", "--output-fmt-option", "embed_ref=1")
    os.remove("ref.fa")
    assert output(SEARCH, path) == output(SEARCH, "in.sam")


def test_regions_name_reads_and_mask_refuses(rng):
    path = converted(make_sam(rng, True, 5), "bam")
    assert_fails(run(SEARCH, path, "-r ref:1-500"), 1, "add --aligned")
    assert_fails(run("mask", path), 1, "this is BAM", "samtools fasta")


@pytest.mark.parametrize("version", ["2.1", "3.0", "3.1"])
def test_read_groups_and_lower_case_in_a_cram(rng, version):
    text = make_sam(rng, True, 50).read_bytes().replace(b"\t*\n", b"\t*\tRG:Z:b\n")
    text = text.replace(b"RG:Z:b", b"RG:Z:a", 20)
    sam = save("in.sam", text.replace(b"\n", b"\n@RG\tID:a\n@RG\tID:b\n", 1))
    path = converted(sam, "cram", "--output-fmt-option", f"version={version}")
    save("lower.fa", Path("ref.fa").read_bytes().lower())
    assert output(SEARCH, path, "--reference lower.fa") == output(SEARCH, sam)


def test_a_checksum_covers_a_long_sequence_to_its_end(rng):
    word = random_word(rng, 2_000_001)
    checksum = hashlib.md5(word.encode()).hexdigest().upper()
    text = f"@SQ\tSN:ref\tLN:{len(word)}\tM5:{checksum}\n" + sam_line("r", 0, 0, "=" * 9)
    save("ref.fa", fasta({"ref": word}))
    assert output(SEARCH, "-O records --reference ref.fa", stdin=text.encode())
    save("wrong.fa", fasta({"ref": word[:-1] + "N"}))
    assert_fails(run(SEARCH, "--reference wrong.fa", stdin=text.encode()), 1, "checksum")


@pytest.mark.parametrize("kind", ["sam", "bam"])
def test_every_code_is_complemented(kind):
    sam = save("in.sam", sam_line("r", UNALIGNED + 16, 0, "ACGTRYKMSWBDHVN" * 2).encode())
    shown = output("show --letters ACGTRYKMSWBDHVN -p 15 -s 0 -r r", converted(sam, kind))
    assert shown.count(b"NBDHVWSKMRYACGT") == 2


@pytest.mark.parametrize("shares_slices", [0, 1])
def test_each_reference_sequence_in_use_is_checked(rng, shares_slices):
    contigs = {f"c{i}": random_word(rng, 50) + "CAG" * 20 + random_word(rng, 50) for i in range(4)}
    header = "".join(f"@SQ\tSN:{name}\tLN:160\n" for name in contigs)
    reads = [
        sam_line(c, 0, 0, contigs[c]).replace("\tref\t", f"\t{c}\t") for c in ("c0", "c1", "c2")
    ]
    save("ref.fa", fasta(contigs))
    sam = save("in.sam", (header + "".join(reads)).encode())
    path = converted(sam, "cram", "--output-fmt-option", f"multi_seq_per_slice={shares_slices}")
    word = contigs["c2"]
    wrong = [word.replace("CAG" * 20, "AAT" * 20), word + "A", word[:-1], word[:80]]
    for number, other in enumerate(wrong):
        reference = save(f"{number}.fa", fasta({**contigs, "c2": other}))
        assert_fails(run("loci -o out", path, "--reference", reference), 1, "is not the one")
    save("lacking.fa", fasta({"c0": contigs["c0"]}))
    assert_fails(run("loci -o out", path, "--reference lacking.fa"), 1, "is not the one")
    assert "out" not in listing()
    save("unused.fa", fasta({**contigs, "c3": "ACGT"}))
    assert output("loci", path, "--reference unused.fa") == output("loci", sam)


@pytest.mark.parametrize("kind", ["sam", "bam", "cram"])
def test_bases_written_as_equal_are_filled_in(rng, kind):
    ref = planted_word(rng, 2000).upper().replace("N", "A")
    save("ref.fa", fasta({"ref": ref.lower()}))
    word = "CAG" * 9 + ref[10:300] + "TG" * 15 + ref[300:600] + ref[650:900] + ref[1200:1700]
    cigar = "5H27S290M30I300=50D250X300N2P500M"
    lines = [
        sam_line(f"r{flag}", flag, 10, word).replace(f"{len(word)}M", cigar) for flag in (0, 16)
    ]
    plain = save("plain.sam", ("@SQ\tSN:ref\tLN:2000\n" + "".join(lines)).encode())
    sam = save("in.sam", tool("samtools", "calmd", "-e", plain, "ref.fa"))
    assert b"=" * 290 in sam.read_bytes()
    path = converted(sam, kind)
    show = "show -p 1-4 -s 0 --full -r r0 -r r16"
    assert output(show, path, "--reference ref.fa") == output(show, plain)
    assert_fails(run(SEARCH, path), 1, "--reference FASTA")
    save("short.fa", fasta({"ref": ref[:-1]}))
    assert_fails(run(SEARCH, path, "--reference short.fa"), 1, "is not the one")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("r\t0\tref\t1\t0\t4M\t*\t0\t0\tA==T\t*\n", "samtools view -h"),
        ("@SQ\tSN:ref\tLN:4\nr\t0\tref\t1\t0\t1S3M\t*\t0\t0\t=ACG\t*\n", "not aligned to it"),
        ("@SQ\tSN:ref\tLN:4\nr\t0\tref\t3\t0\t4M\t*\t0\t0\t====\t*\n", "not aligned to it"),
        ("@SQ\tSN:x\tLN:4\nr\t0\tx\t1\t0\t4M\t*\t0\t0\t====\t*\n", "x is missing"),
        ("r\t4\t*\t0\t0\t*\t*\t0\t0\tAC1T\t*\n", "line 1, record 1: byte 3"),
        ("r\t4\t*\t0\t0\t*\t*\t0\t0\tAC\0T\t*\n", "NUL"),
        ("@HD\tVN:1.6\n@SQ\tSN:ref\n", "line 2: the SAM header"),
        ("@HD\tVN:1.6\n@read\nACGT\n", "line 2: the SAM header"),
    ],
)
def test_a_bad_sam_line_names_its_cause(text, cause):
    save("ref.fa", b">ref\nACGT\n")
    assert_fails(run(SEARCH, "--reference ref.fa", stdin=text.encode()), 1, cause)


@pytest.mark.parametrize(
    ("unit", "options"), [("CUG", ""), ("CUG", "--letters ACGU"), ("EQLP", "--alphabet protein")]
)
def test_sam_keeps_letters_that_bam_lacks(unit, options):
    expected = output("loci", options, stdin=fasta({"r": unit * 20}))
    assert expected
    for word in (unit * 20, unit.lower() * 20):
        assert output("loci", options, stdin=sam_line("r", UNALIGNED, 0, word).encode()) == expected


def test_a_reversed_read_of_rna():
    reversed_read = sam_line("r", UNALIGNED + 16, 0, "CUG" * 20).encode()
    assert output("loci", stdin=reversed_read) == output("loci", stdin=fasta({"r": "CAG" * 20}))


@pytest.mark.parametrize(
    "line",
    [
        "@PG\tPN:x\tID:x",
        "@HD\tGO:none\tVN:1.6",
        "@RG\tSM:s\tID:a",
        "@SQ\tAS:x\tSN:a\tLN:9",
        "@CO\tx",
    ],
)
def test_a_header_line_opens_sam_or_fastq_as_the_next_line_says(line):
    word, name = "CAG" * 20, line[1:3]
    expected = output("loci", stdin=fasta({name: word}))
    for text in (
        sam_line(name, UNALIGNED, 0, word),
        "@CO\tmore\n" + sam_line(name, UNALIGNED, 0, word),
        f"{word}\t\n+\n{'I' * 60}\n",
        f"\n+{line[1:]}\n\n{line}\n{word}\n+\n{'I' * 60}\n",
    ):
        assert output("loci", stdin=f"{line}\n{text}".encode()) == expected
    assert output("loci", stdin=line.encode()) == b""


def test_aligned_sam_needs_no_header(rng):
    sam = make_sam(rng, True, 50)
    assert output(SEARCH, stdin=tool("samtools", "view", sam)) == output(SEARCH, sam)
    word = "CAG" * 30000
    long_cigar = sam_line("r", 0, 0, word).replace("90000M", "1M1I" * 45000)
    assert output("loci", stdin=long_cigar.encode()) == output("loci", stdin=fasta({"r": word}))
