"""TRF's layouts, against the real program and a parser of its files."""

import re
import subprocess
from pathlib import Path

import pytest
import repeats
from helpers import fasta, need, output, random_word, save, table, tool

PARAMETERS = ["2", "7", "7", "80", "10", "50", "500"]


@pytest.fixture
def arrays(rng):
    """Clean, each between letters that end it for both programs."""
    records = {"none": "GATTACA"}
    for number, period in enumerate([1, 2, 3, 4, 5, 6, 7, 11, 24, 68, 171] * 2):
        unit = repeats.random_unit(rng, period)
        array = (unit * 200)[: rng.randint(40 + 3 * period, 80 + 9 * period)]
        left, right = (random_word(rng, rng.choice([0, 5, 14])) + "N" * 60 for _ in range(2))
        records[f"s{number}"] = left[: rng.choice([0, 30, 80])] + array + right[::-1] * (number % 3)
    save("in.fa", fasta(records))
    return records


def trf(*options):
    """Its exit status is the number of records."""
    words = [need("trf"), "in.fa", *PARAMETERS, *options]
    return subprocess.run(words, capture_output=True).stdout.decode()


def best_lines(text):
    """TRF also lists multiples of a period, after the line of the period itself."""
    kept = []
    for line in text.splitlines():
        if not (re.match(r"\d", line) and re.match(r"\d", kept[-1])):
            kept.append(line)
    return kept


@pytest.mark.usefixtures("arrays")
def test_clean_arrays_have_trfs_own_lines():
    ours = output("loci -O trf in.fa").decode().splitlines()
    assert ours == best_lines(trf("-ngs", "-h"))
    assert len(ours) == 44

    trf("-d", "-h")
    theirs = best_lines(Path(f"in.fa.{'.'.join(PARAMETERS)}.dat").read_text())
    ours = output("loci -O trf-dat in.fa").decode().splitlines()
    parameters = "Parameters: 2 7 7 80 10 "
    assert [x.replace(parameters + "0", parameters + "50") for x in ours[5:]] == theirs[5:]


def test_so_have_those_with_ties_unknown_letters_and_gap_characters(rng):
    records = {
        "unknown": "A" * 30 + "NNNN" + "A" * 30,
        "gaps": "--N*" + "CAG" * 9 + "-" + "CAG" * 9,
    }
    for period in (20, 60):
        unit = repeats.random_unit(rng, period)
        lengths = range(4 * period + period // 20, 6 * period, period // 10)
        records |= {f"{period}.{length}": (unit * 7)[:length] for length in lengths}
    save("in.fa", fasta(records))
    assert output("loci -O trf in.fa").decode().splitlines() == best_lines(trf("-ngs", "-h"))


READ_WITH_BIOPERL = """
use Bio::Tools::TandemRepeatsFinder;
my $file = Bio::Tools::TandemRepeatsFinder->new(-file => "out.dat");
while (my $repeat = $file->next_result) {
    print join("\t", $repeat->seq_id, $repeat->start - 1, $repeat->end,
        map { $repeat->get_tag_values($_) } qw(period_size consensus_sequence repeat_sequence));
    print "\n";
}
"""


def test_bioperl_reads_the_dat_file(arrays):
    output("loci -O trf-dat in.fa -o out.dat")
    lines = table(output("loci --add sequence in.fa"))
    assert table(tool("perl", "-e", READ_WITH_BIOPERL)) == [
        [*row[:3], row[14], row[18], row[20]] for row in lines
    ]
    assert len(lines) == len(arrays) - 1
