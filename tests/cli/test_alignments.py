"""SAM, BAM and CRAM give the reads that `samtools fasta` writes."""

import gzip
import http.server
import os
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
        word = word[:20] + random_word(rng, 3, "ACGTRYKMN") + word[23:]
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
    for search in (SEARCH, "loci -O records", "show -r r7/2 -m A"):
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
        for name in (path, "remote.cram"):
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
    assert_fails(run(SEARCH, path, "-r ref:1-500"), 1, "samtools view -u FILE REGION | abelrun ...")
    assert_fails(run("mask", path), 1, "this is BAM", "samtools fasta")
