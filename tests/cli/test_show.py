import os
import pty
import re

import pytest
from helpers import EXAMPLE, fasta, output, read_fasta, rows, run, save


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
