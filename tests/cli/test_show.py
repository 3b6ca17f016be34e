import os
import pty
import re
from collections import Counter

import pytest
from helpers import EXAMPLE, fasta, output, random_word, read_fasta, rows, run, save


def test_the_papers_example():
    path = save("w.fa", b">w\nabaababaabbb\n")
    assert output("show --letters AB -v A2B2", path, "w").decode().splitlines() == [
        "w:1-12  A2B2  period 4  2 copies  1.4 bits  2 distinct blocks",
        "    head   1  aba",
        "       1   4  abab",
        "       2   8  aabb",
        "    tail  12  b",
    ]


def test_it_shows_the_runs_of_scan_with_their_letters():
    word = read_fasta(EXAMPLE.read_bytes())["chrA"]
    shown = output("show --full", EXAMPLE, "chrA:1-2000 chrA:7010", batch_size=100).decode()
    found = rows("scan -r chrA", EXAMPLE)
    assert len(found) == len(shown.split("\n\n")) == 4
    for row, text in zip(found, shown.split("\n\n")):
        heading, *lines = text.splitlines()
        assert heading.startswith(f"chrA:{int(row[1]) + 1}-{row[2]}  {row[3]}  ")
        parts = [line.split() for line in lines]
        assert "".join(part[2] for part in parts) == word[int(row[1]) : int(row[2])]
        assert all(word.startswith(letters, int(at) - 1) for _, at, letters in parts)
        blocks = {letters for label, _, letters in parts if label.isdigit()}
        assert f" {len(blocks)} distinct block" in heading
        assert ("exact tandem repeat" in heading) == (len(blocks) == 1)


def test_long_runs_are_shortened():
    path = save("in.fa", fasta({"many": "CAGcag" * 500, "wide": "A" * 2000}))
    many = output("show -m CAG", path, "many").decode()
    assert "exact tandem repeat" in many
    assert "989 more blocks (--full" in many
    assert many.splitlines()[-1].split() == ["1000", "2998", "cag"]
    assert b"700 more letters (--full" in output("show -v A1000", path, "wide")
    assert output("show -v A1000 --full", path, "wide").count(b"A" * 100) == 20


def test_no_runs_is_said_and_is_no_failure():
    result = run("show", EXAMPLE, "chrA:1-100")
    assert (result.returncode, result.stdout) == (0, b"")
    assert b"no runs there" in result.stderr


@pytest.mark.parametrize(
    ("option", "objection", "is_coloured"),
    [("", "", True), ("", "1", False), ("--color never", "", False), ("--color always", "1", True)],
)
def test_colour_at_a_terminal(option, objection, is_coloured):
    ours, theirs = pty.openpty()
    arguments = ("show", EXAMPLE, "chrA:1010-1011")
    run(*arguments, option, stdout=theirs, env={"NO_COLOR": objection, "TERM": "xterm"})
    os.write(theirs, b"END")
    screen = b""
    while not screen.endswith(b"END"):
        screen += os.read(ours, 65536)
    assert (b"\x1b[32mA" in screen) == is_coloured
    assert re.sub(rb"\x1b\[\d+m|\r", b"", screen[:-3]) == output(*arguments)


def shown_locus(word, options=""):
    return output("show --loci - s", options, stdin=f">s\n{word}\n".encode()).decode().splitlines()


def test_a_tandem_locus_is_shown_under_its_motif():
    unit = "ACGGTCAT"
    word = (
        "TT"
        + "at"
        + unit * 9
        + "ACGCTCAT"
        + unit
        + "ACGTCAT"
        + unit
        + "ACGGTTTCAT"
        + unit * 3
        + "ACG"
    )
    assert shown_locus(word, "-m " + unit) == [
        "s:3-144  (ACGGTCAT)n  period 8  17 copies  231.2 bits  tandem  97.1% identity",
        "   motif       ACGGTCAT",
        "    head    3        AT",
        "       1    5  ACGGTCAT",
        "     ...  8 more exact blocks (--full shows them)",
        "      10   77  ACGcTCAT",
        "      11   85  ACGGTCAT",
        "      12   93  AC-GTCAT",
        "      13  100  ACGGTCAT",
        "      14  108  ACGGTCAT  +tt before 5",
        "      15  118  ACGGTCAT",
        "      16  126  ACGGTCAT",
        "      17  134  ACGGTCAT",
        "    tail  142  ACG",
    ]


@pytest.mark.parametrize("period", [1, 3, 17, 150, 400])
def test_a_full_view_has_every_letter_and_a_short_one_few_rows(rng, period):
    array = list(random_word(rng, period) * (3000 // period + 30))
    for _ in range(len(array) // 50):
        array[rng.randrange(len(array))] = rng.choice(["", "A", "C", "GT", "N"])
    word = "".join(array)
    heading, *lines = shown_locus(word, "--full")
    start, end = map(int, re.match(r"s:(\d+)-(\d+)", heading).groups())
    cells = "".join(line[10:] for line in lines if line[:8].strip() not in ("motif", "columns"))
    assert Counter(re.findall("[A-Z]", cells.replace("before", "").upper())) == Counter(
        word[start - 1 : end]
    )
    assert len(shown_locus(word)) < 150


def test_a_shuffled_locus_names_what_spoilt_a_block(rng):
    blocks = ["".join(rng.sample("AACCGGTT", 8)) for _ in range(60)]
    blocks[10] = "CGTACTTG"
    heading, *lines = shown_locus("".join(blocks))
    assert heading.startswith("s:1-480  A2C2G2T2  period 8  60 copies")
    assert lines[10].split() == ["11", "81", "CGTACTTG", "-1", "A", "+1", "T"]
    assert lines[20].split()[:4] == ["...", "37", "more", "blocks"]
    assert [line.split()[2] for line in shown_locus("".join(blocks), "--full")[1:]] == blocks
