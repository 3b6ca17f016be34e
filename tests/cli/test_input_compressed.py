"""Each kind of compression: whole, in several members, cut, flipped or followed by other data."""

import bz2
import gzip
import lzma

import pytest
from helpers import EXAMPLE, assert_fails, bgzf, fasta, output, random_word, run, save, tool

SEARCH = "find -m CA -m T"
FASTA = b">one first\nGGCACACA\nCAGGTT\n>two\nNNACCAGTTT\n"
PACKERS = {
    "gzip": lambda text: gzip.compress(text, mtime=0),
    "BGZF": lambda text: bgzf(text, 27),
    "zstd": lambda text: tool("zstd", input=text),
    "xz": lambda text: lzma.compress(text, preset=0),
    "bzip2": bz2.compress,
}


def is_built_in(kind):
    return f"no {kind};".encode() not in output("--version")


def packer(kind):
    if not is_built_in(kind):
        pytest.skip(f"this build has no {kind}")
    return PACKERS[kind]


@pytest.fixture(params=[*PACKERS, "BGZF with threads"])
def packed(request):
    """The members, and the search."""
    kind, *threads = request.param.split()
    parts = [FASTA] if kind == "BGZF" else [FASTA[:27], FASTA[27:]]
    return list(map(packer(kind), parts)), SEARCH + " -t 3" * bool(threads)


@pytest.mark.parametrize("kind", ["zstd", "xz", "bzip2"])
def test_a_build_reads_a_format_or_says_how_to_convert_it(kind):
    result = run("scan", stdin=PACKERS[kind](EXAMPLE.read_bytes()))
    if is_built_in(kind):
        assert result.stdout == output("scan", EXAMPLE)
    else:
        assert_fails(result, 1, f"{kind} -dc FILE")


@pytest.mark.parametrize("kind", PACKERS)
def test_members_padding_and_regions_files(kind):
    pack = packer(kind)
    path = save("in", b"".join(map(pack, [FASTA[:15], b"", FASTA[15:], b""])) + bytes(701))
    for size in (0, 1, 7):
        assert output(SEARCH, path, read_size=size) == output(SEARCH, stdin=FASTA)
    assert output(SEARCH, path, "-R", save("r", pack(b"two\t0\t9\n"))) == output(
        SEARCH, path, "-r two"
    )


@pytest.mark.parametrize("kind", ["zstd", "xz", "bzip2"])
def test_more_than_a_buffer_of_each(rng, kind):
    text = fasta({"a": random_word(rng, 600_000) + "N" * 3_000_000 + "CA" * 30})
    assert output("scan -s 15", stdin=packer(kind)(text)) == output("scan -s 15", stdin=text)


def test_what_only_one_format_has():
    skippable = b"\x5e\x2a\x4d\x18\3\0\0\0abc"
    zstd, xz = packer("zstd"), packer("xz")
    for content in (skippable + zstd(FASTA) + skippable, xz(FASTA[:9]) + bytes(8) + xz(FASTA[9:])):
        assert output(SEARCH, stdin=content) == output(SEARCH, stdin=FASTA)
    assert_fails(run(SEARCH, stdin=xz(FASTA[:9]) + bytes(7) + xz(FASTA[9:])), 1, "other data")


def test_memory_has_a_limit():
    packer("zstd"), packer("xz")
    for bits in (27, 28):
        wide = [{"id": lzma.FILTER_LZMA2, "dict_size": 1 << bits, "mf": lzma.MF_HC3}]
        for content in (
            tool("zstd", f"--long={bits}", input=FASTA),
            lzma.compress(FASTA, filters=wide),
        ):
            result = run(SEARCH, stdin=content)
            if bits == 27:
                assert result.stdout == output(SEARCH, stdin=FASTA)
            else:
                assert_fails(result, 1, "limit of 128 MiB", "-dc")


@pytest.mark.parametrize("after", [FASTA, bytes(99) + b"x"])
def test_other_data_after_it_is_refused(packed, after):
    members, search = packed
    assert_fails(run(search, save("in", b"".join(members) + after)), 1, "other data follows")


def test_a_cut_at_any_byte_is_refused(packed):
    members, search = packed
    whole = b"".join(members)
    first = 3 if whole.startswith(b"BZh") else 1  # "BZ" is a sequence
    for length in set(range(first, len(whole))) - {len(members[0])}:
        assert_fails(run(search, save("in.z", whole[:length])), 1, "in.z")


def test_a_flipped_byte_is_refused_or_harmless(packed):
    members, search = packed
    whole, expected, refused = b"".join(members), output(SEARCH, stdin=FASTA), 0
    for place in range(len(whole)):
        for flip in (0xFF, 1 << place % 8):
            damaged = whole[:place] + bytes([whole[place] ^ flip]) + whole[place + 1 :]
            result = run(search, "-q", save("in.z", damaged))
            if result.returncode == 0:
                assert result.stdout == expected, place
            else:
                assert_fails(result, 1, "in.z")
                refused += 1
    assert refused > len(whole)
