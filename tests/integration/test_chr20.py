"""Places on human chromosome 20 whose lines must not depend on how they are asked for."""

import genomes
import lines
import pytest
from helpers import PROGRAM, fasta, rows


@pytest.fixture(scope="module")
def chr20():
    return genomes.letters_of(genomes.chr20()).decode()


def lines_at(chr20, start, end, position, *options):
    found = lines.loci(PROGRAM, fasta({"s": chr20[start:end]}), *options)
    spans = [(x.start + start, x.end + start, x.period) for x in found]
    return [span for span in spans if span[0] <= position < span[1]]


@pytest.mark.parametrize(
    ("motif", "expected"), [("AC", (53867775, 53868022, 2)), ("CCTT", (55319704, 55319727, 4))]
)
def test_a_motif_finds_its_locus(chr20, motif, expected):
    middle = (expected[0] + expected[1]) // 2
    for options in ([], [f"-m{motif}"]):
        assert lines_at(chr20, middle - 5000, middle + 5000, middle, *options) == [expected]


@pytest.mark.parametrize(("start", "end"), [(1928011, 1934011), (1930011, 1932011)])
def test_distant_letters_change_no_line(chr20, start, end):
    assert lines_at(chr20, start, end, 1931020) == [(1931011, 1931040, 6)]


def fewest_edits(letters, text):
    """To any part of the text."""
    row = [0] * (len(text) + 1)
    for letter in letters:
        above, row = row, [row[0] + 1]
        for column, other in enumerate(text):
            row.append(min(above[column] + (letter != other), above[column + 1] + 1, row[-1] + 1))
    return min(row)


def test_the_edits_of_a_long_unit_give_its_identity(chr20):
    text = fasta({"s": chr20[35490000:35500000]})
    found = rows("loci --add sequence,substitutions,insertions,deletions -p 300-500", stdin=text)
    (row,) = (row for row in found if int(row[1]) < 6000 < int(row[2]))
    motif, letters = row[18], row[20].upper()
    substitutions, insertions, deletions = map(int, row[21:])
    edits = substitutions + insertions + deletions
    longer = len(letters) + max(0, deletions - insertions)
    assert row[19] == f"{1000 * (longer - edits) // longer / 10:.1f}"
    # A jump is cheaper than its deletions, so the best path may have a few more than the fewest.
    assert 1 <= edits / fewest_edits(letters, motif * 4) < 1.1


def test_no_trf_score_is_zero(chr20):
    found = rows("loci -O trf", str(genomes.chr20()))[1:]
    assert len(found) > 40_000 and min(int(row[0].split()[7]) for row in found) > 0
