"""An index only saves time: with any index, the result is that of streaming."""

import gzip
import os
import re
import struct
import zlib
from pathlib import Path

import pytest
from helpers import (
    BGZF_END,
    bgzf,
    gzi,
    indexed_fasta,
    listing,
    output,
    planted_word,
    random_word,
    rows,
    run,
    save,
    tool,
)
from test_aligned import HEADER, READ, converted, line

SEARCH = "find -m CAG -m A -k 3"


def assert_as_streamed(path, *options):
    """Returns whether the index was given up."""
    result = run(SEARCH, path, "-o out", *options)
    streamed = run(SEARCH, *options, stdin=path.read_bytes())
    assert result.returncode == streamed.returncode, result.stderr
    assert result.returncode or Path("out").read_bytes() == streamed.stdout
    assert not [name for name in listing() if name.startswith(".")]
    assert result.stderr.count(b"its index") <= 1
    return b"its index" in result.stderr


def pack(path, block_size):
    packed = save(f"{path}.gz", bgzf(path.read_bytes(), block_size))
    save(f"{packed}.gzi", gzi(packed.read_bytes()))
    save(f"{packed}.fai", Path(f"{path}.fai").read_bytes())
    return packed


def test_a_longer_header_does_not_shift_the_runs():
    path = indexed_fasta("z.fa", {"a": "TTCAGCAGCAGTTTTTT"})
    path.write_bytes(path.read_bytes().replace(b">a", b">a new"))
    Path("z.fa.fai").touch()
    result = run("find -m CAG -r a z.fa")
    assert result.stdout.startswith(b"a\t2\t11\t")
    assert b"does not match" in result.stderr


@pytest.mark.parametrize(
    ("text", "index", "is_usable"),
    [
        (b">e\n>a\nAAAA\n>z", "e 0 3 0 0|a 4 6 4 5|z 0 13 0 0", True),
        (b">a x\r\nCAAA\r\nAA\r\n\r\n>b\r\nAAA", "a 6 6 4 6|b 3 22 3 4", True),
        (b">a\nCAAA\rAAAAA\r\nA\n", "a 9 3 4 6", False),
        (b">a\nCAAAA\nAAAA\r\nA\n", "a 9 3 4 6", False),
        (b">a\nC AAA\nAAAAC\nGAAA\n", "a 13 3 4 6", False),
        (b">a\nCAAA\nA AA\nAGAA\nA\n", "a 12 3 4 5", False),
        (b">a\nAAAC\n>a\nCAAA\n", "a 4 3 4 5", False),
        (b">a\nAAAC\n;AAA\nAAA\n", "a 11 3 4 5", False),
        (b">a\nAAAC\n@AAA\nAAA\n", "a 11 3 4 5", False),
        (b"@a\nAAAA\n+\nIIII\n", "a 4 3 4 5 10", False),
        (b">a\nAAAA\n", "a 4 3 0 0", False),
        (b">a\nAAAA\n", "a 4 3 4 5|a 4 3 4 5", False),
        (b">a\nAAAA\n", "a 18446744073709551615 3 4 5", False),
        (b">a\nAAAA\n", "", False),
        (gzip.compress(b">a\nAAAA\n"), "a 4 3 4 5", False),
    ],
)
def test_odd_files_and_indexes(text, index, is_usable):
    save("in.fa.fai", index.replace(" ", "\t").replace("|", "\n").encode())
    assert assert_as_streamed(save("in.fa", text), "-r a") != is_usable


def edited(rng, text):
    at, other = rng.randrange(len(text)), rng.randrange(len(text))
    piece = rng.choice(
        [b"A", b"\n", b" ", b"\r", b">", b";", b"\n>a\n", b"\n>c\n", b"CAGCAG", b"7"]
    )
    return rng.choice(
        [
            text[:at] + piece + text[at:],
            text[:at] + piece + text[at + len(piece) :],
            text[:at] + text[at + rng.choice([1, 11, 61]) :],
            text[:at] + text[at + 1 : other] + text[at : at + 1] + text[max(other, at + 1) :],
            text[:at],
            text + piece,
            text.replace(b"\n", b"\r\n"),
            text.replace(b">a", b">x").replace(b">b", b">a").replace(b">x", b">b"),
            text.lower(),
        ]
    )


def test_whatever_was_done_to_a_file_since_it_was_indexed(rng):
    given_up = 0
    for number in range(250):
        records = {name: planted_word(rng, rng.choice([0, 10, 200, 200])) for name in "abc"}
        path = indexed_fasta("in.fa", records, rng.choice([1, 10, 60]))
        text = edited(rng, path.read_bytes())
        if number % 3:
            path.write_bytes(text)
        else:
            path = pack(path, 50)
            path.write_bytes(bgzf(text, rng.choice([50, 50, 70])))
        Path(f"{path}.fai").touch()
        given_up += assert_as_streamed(path, f"-r {rng.choice('abc')}:{rng.randint(1, 150)}")
    assert 100 < given_up < 240


@pytest.fixture
def large(rng):
    """Too large to be checked whole."""
    word = random_word(rng, 50_000) * 50
    return indexed_fasta("in.fa", {"a": word, "b": word, "c": "AAAA"})


@pytest.mark.parametrize("is_packed", [False, True])
def test_a_large_file_is_read_only_near_the_regions(large, is_packed):
    expected = output(SEARCH, "-r b:2M-2.1M", stdin=large.read_bytes())
    text = large.read_bytes()
    large.write_bytes(text[:1_000_000] + b"7" + text[1_000_001:])
    path = pack(large, 60000) if is_packed else large
    Path(f"{path}.fai").touch()
    assert output(SEARCH, "-r b:2M-2.1M", path) == expected
    assert assert_as_streamed(path, "-r c -r a:1-2M")
    os.utime(f"{path}.fai", (0, 0))
    assert assert_as_streamed(path, "-r c")


@pytest.mark.parametrize(
    "edit", [(b">b", b">b x"), (b"\n>c", b"A\n>c"), (b"GATTAC", b"GA TTAC"), (b">a", b">z")]
)
def test_a_large_file_with_another_length_or_name_is_streamed(large, edit):
    large.write_bytes(large.read_bytes().replace(*edit, 1))
    Path("in.fa.fai").touch()
    assert assert_as_streamed(large, "-r b:1M-1.001M")


def test_an_older_index_that_fits_is_used():
    path = indexed_fasta("in.fa", {"a": "CAAAA"})
    os.utime("in.fa.fai", (0, 0))
    assert rows(SEARCH, "-r a", path)


def test_a_gzi_of_another_file(rng):
    path = pack(indexed_fasta("in.fa", {"a": planted_word(rng, 200_000)}), 30000)
    sound, text = Path("in.fa.gz.gzi").read_bytes(), Path("in.fa").read_bytes()
    assert not assert_as_streamed(path, "-r a:190k")
    others = [gzi(bgzf(text[:70000], 30000)), gzi(bgzf(text, 20000)), gzi(bgzf(2 * text, 30000))]
    for index in [*others, sound[:-5], b"", re.sub(b"\x30\x75", b"\x31\x75", sound)]:
        save("in.fa.gz.gzi", index)
        assert assert_as_streamed(path, "-r a:190k")


def stored(text):
    """A BGZF block whose size is a multiple of an empty one's."""
    text += b"\n" * ((-31 - len(text)) % len(BGZF_END))
    data = b"\1" + struct.pack("<HH", len(text), ~len(text) & 0xFFFF) + text
    block = BGZF_END[:16] + struct.pack("<H", len(data) + 25) + data
    return block + struct.pack("<II", zlib.crc32(text), len(text))


@pytest.mark.parametrize("is_called_empty", [True, False])
def test_a_gzi_cannot_hide_a_block(is_called_empty):
    first, last = (bgzf(text)[: -len(BGZF_END)] for text in (b">a\nCCC\n", b"CCC\n"))
    hidden = stored(b"CAGCAGCAG\n")
    entries = [(len(first), 7)] * is_called_empty + [(len(first + hidden), 7)]
    save("in.gz.gzi", struct.pack(f"<{1 + 2 * len(entries)}Q", len(entries), *sum(entries, ())))
    save("in.gz.fai", b"a\t6\t3\t3\t4\n")
    assert assert_as_streamed(save("in.gz", first + hidden + last + BGZF_END), "-r a")


def test_a_gzi_may_list_empty_blocks():
    packed = bgzf(b">a\nCAGCAG\n") + bgzf(b"CAGCAG\n")
    save("in.gz.gzi", gzi(packed))
    save("in.gz.fai", b"a\t12\t3\t6\t7\n")
    assert not assert_as_streamed(save("in.gz", packed), "-r a")


@pytest.mark.parametrize(
    ("kind", "before", "after"),
    [
        ("bam", [("z", 1000), ("a:1", 1000)], [("z", 1000), ("a:1", 40_000)]),
        ("cram", [("z", 40_000)], [("a:1", 40_000)]),
        ("cram", [("z", 1000)], [("z", 1000), ("a:1", 40_000)]),
    ],
)
def test_an_older_index_of_alignments_loses_no_read(kind, before, after):
    def write(places):
        reads = (line("r", at, "184M", READ, sequence=name) for name, at in places)
        options = ["-u"] if kind == "bam" else ["--output-fmt-option=multi_seq_per_slice=0"]
        return converted(HEADER + "".join(reads), kind, *options)

    tool("samtools", "index", write(before))
    result = run("loci --aligned -r a:1:40000-40100", write(after))
    assert result.stdout.startswith(b"a:1\t40032\t")
    assert b"its index does not match" in result.stderr
