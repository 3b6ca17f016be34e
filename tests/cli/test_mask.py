import gzip
import re

import pytest
from helpers import fasta, fastq, indexed_fasta, output, planted_word, rows, run, save


@pytest.mark.parametrize(
    ("options", "text", "expected"),
    [
        ("-m CA", b">a CACA\nGGCAC\nACgTT\n", b">a CACA\nGGcac\nacgTT\n"),
        ("-m CA --hard", b">a\nGGCAC\nAcgTT", b">a\nGGNNN\nNNgTT"),
        ("-m CA --hard", b">a\r\nGCA C\r\n;CA\r\nA\r\n\r\n", b">a\r\nGNN N\r\n;CA\r\nN\r\n\r\n"),
        ("-m CA", b"@a\nCACAG\n+a\nCACAC\n@b\n\n+\n\n", b"@a\ncacaG\n+a\nCACAC\n@b\n\n+\n\n"),
        ("-m QP --alphabet protein --hard", b">p\nMQPPQK\n", b">p\nMXXXXK\n"),
        ("-m A -r b:2-2", b">a\nAA\n>b\nAAGAA\n>c\nAA\n", b">a\nAA\n>b\naaGAA\n>c\nAA\n"),
        ("", b"", b""),
    ],
)
def test_only_the_runs_change(options, text, expected):
    for size in (0, 1, 3):
        assert output("mask", options, stdin=text, read_size=size, batch_size=size) == expected


@pytest.mark.parametrize("layout", [fasta, fastq])
@pytest.mark.parametrize("search", ["scan -s 15", "find -m AC -m T -k 3"])
def test_it_masks_what_the_search_lists(rng, folder, layout, search):
    records = {f"r{i}": planted_word(rng, rng.choice([0, 90, 9000])) for i in range(30)}
    masked = {name: list(word) for name, word in records.items()}
    for name, start, end, *_ in rows(search, stdin=layout(records)):
        masked[name][int(start) : int(end)] = records[name][int(start) : int(end)].lower()
    expected = layout({name: "".join(letters) for name, letters in masked.items()})
    assert expected != layout(records)
    output("mask -t 3 -o out.gz", search[4:], stdin=layout(records), batch_size=700)
    assert gzip.decompress((folder / "out.gz").read_bytes()) == expected


def test_input_in_lower_case_gets_one_warning_unless_it_is_unmasked():
    text = b">lower case\n" + b"ggcacacgtt\n" * 50 + b"N" * 900 + b"\n"
    result = run("mask -m CA", save("a", text), "a")
    assert (result.returncode, result.stdout) == (0, 2 * text)
    assert re.findall(rb"warning: most letters.*--unmask\n", result.stderr) != []
    assert result.stderr.count(b"\n") == 3, "also one of the name that comes twice, and the last"
    assert output("mask -m CA --hard a") == text.replace(b"cacac", b"NNNNN")
    assert output("mask -m CA --unmask a") == text.replace(b"ggcacacgtt", b"GGcacacGTT")
    assert output("mask -m CA --unmask", stdin=b"@r\ncacag\n+\nabcde\n") == b"@r\ncacaG\n+\nabcde\n"


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("", "60 bases in 1 run, as 'scan' lists them; --loci masks whole repeats"),
        ("-m G -k 5", "0 bases in 0 runs, as 'find' lists them"),
        ("--loci", "60 bases in 1 locus, as 'loci' lists them"),
        (
            "--exact --kind tandem",
            "60 bases in 1 locus, as 'loci --exact --kind tandem' lists them",
        ),
    ],
)
def test_the_last_line_says_what_was_masked(options, said):
    text = b">a\nTTGT" + b"A" * 60 + b"TGTT\n"
    assert run("mask", options, stdin=text).stderr.decode() == f"abelrun: masked {said}\n"
    assert run("mask -q", options, stdin=text).stderr == b""


def test_files_are_kept_apart():
    assert output("mask -m A", save("a", b">a\nAA"), save("b", b">b\nC")) == b">a\naa\n>b\nC"


def test_an_index_does_not_shorten_the_copy():
    path = indexed_fasta("in.fa", {"a": "AAC", "b": "AAC"})
    assert output("mask -m A -r b", path) == b">a\nAAC\n>b\naaC\n"


def test_loci_are_masked_with_their_mutations():
    left, array, right = (
        "GTCTAGATCCGTTAGCGTATT",
        "CAG" * 6 + "CTG" + "CAG" * 6,
        "TTCTCGTACGGATCTAGTGC",
    )
    text = f">s\n{left}{array}{right}\n".encode()
    assert output("mask", stdin=text) == text
    assert output("mask --loci", stdin=text) == text.replace(array.encode(), array.lower().encode())
    assert output("mask --loci -m CCG", stdin=text) == text
