"""Families of tandem loci, and their library."""

import re
from pathlib import Path

import measure_satellites
import repeats
from helpers import PROGRAM, assert_fails, fasta, output, random_word, read_fasta, rows, run, save
from test_loci import is_rotation


def families(arrays, options=""):
    found = rows("loci --add family,family_strand --families lib.fa", options, stdin=fasta(arrays))
    return {row[0]: tuple(row[-2:]) for row in found}


def rotated(rng, unit):
    place = rng.randrange(len(unit))
    return unit[place:] + unit[:place]


def test_a_short_motif_is_a_family_with_its_rotations_and_complement():
    arrays = {"a": "CA" * 30, "b": "TG" * 20, "c": "GGAAT" * 40, "d": "AAAAG" * 30, "e": "TA" * 15}
    assert families(arrays) == {
        "a": ("(AC)n", "+"),
        "b": ("(AC)n", "-"),
        "c": ("(AATGG)n", "+"),
        "d": ("(AAAAG)n", "+"),
        "e": ("(AT)n", "+"),
    }
    assert Path("lib.fa").read_text().split("\n") == [
        *(">(AATGG)n loci=1 bases=200", "AATGG", ">(AAAAG)n loci=1 bases=150", "AAAAG"),
        *(">(AC)n loci=2 bases=100", "AC", ">(AT)n loci=1 bases=30", "AT", ""),
    ]


def test_relatives_join_on_either_strand_and_strangers_do_not(rng):
    one, other = (repeats.random_unit(rng, 178) for _ in range(2))
    relative = rotated(rng, repeats.mutated(rng, one, 0.12, 0))
    arrays = {
        "first": one * 5,
        "stranger": other * 9,
        "mirror": repeats.reverse_complement(one * 5),
        "relative": repeats.mutated(rng, relative * 8, 0.02),
        "longest": repeats.reverse_complement(relative * 40),
    }
    assert families(arrays) == {
        "first": ("178-mer.1", "+"),
        "stranger": ("178-mer.2", "+"),
        "mirror": ("178-mer.1", "-"),
        "relative": ("178-mer.1", "+"),
        "longest": ("178-mer.1", "-"),
    }
    library = read_fasta(Path("lib.fa").read_bytes())
    assert list(library) == ["178-mer.1", "178-mer.2"]
    assert is_rotation(library["178-mer.1"], relative) and library["178-mer.2"] == other


def test_an_indel_counts_once_wherever_it_lies_in_a_short_motif():
    unit = "ACGTTGCATCCGATAGC"
    for place in range(len(unit)):
        other = list(unit)
        other[place - 3] = repeats.reverse_complement(unit[place - 3])
        del other[place]
        assert families({"a": unit * 8, "b": "".join(other) * 8})["b"] == ("17-mer.1", "+")


def test_short_motifs_that_differ_in_two_letters_join(rng):
    joined, apart = measure_satellites.joined_and_apart(PROGRAM, rng, 300, 0.5)
    assert joined >= 0.9 and apart >= 0.98
    arrays = {"a": "CTTAACTAACTTAGGTCTTAA" * 9, "b": "CTTCACTAACTTAGGTCTTAA" * 9}
    assert set(families(arrays).values()) == {("21-mer.1", "+")}


def test_the_name_agrees_with_the_consensus(rng):
    unit = repeats.random_unit(rng, 90)
    arrays = {
        str(i): repeats.mutated(rng, unit * (1 + i % 2), 0.05, 0.5) * (3 + i) for i in range(20)
    }
    assert len({name for name, _ in families(arrays, "-p 80-200").values()}) == 1
    ((name, consensus),) = read_fasta(Path("lib.fa").read_bytes()).items()
    assert name == f"{len(consensus)}-mer.1"


def test_many_satellites_are_kept_apart_and_each_is_whole(rng):
    units = [
        repeats.random_unit(rng, rng.randint(60, 200), rng.choice([0.5, 0.8])) for _ in range(300)
    ]
    arrays = {}
    for number in range(1500):
        unit = rotated(rng, repeats.mutated(rng, units[number % 300], 0.02))
        array = unit * rng.randint(4, 12)
        arrays[f"{number % 300}_{number}"] = rng.choice([array, repeats.reverse_complement(array)])
    pairs = {(name.split("_")[0], family) for name, (family, _) in families(arrays).items()}
    assert len(pairs) == len({family for _, family in pairs}) <= 305


def test_a_bias_of_letters_makes_no_family(rng):
    arrays = {str(i): random_word(rng, 150, "AATT" * 4 + "CG") * 6 for i in range(100)}
    found = families(arrays, "-p 100-500")
    assert len(set(found.values())) == len(found) > 90


def test_proteins_have_families_but_one_strand(rng):
    unit = random_word(rng, 30, "ACDEFGHIKLMNPQRSTVWY")
    arrays = {"a": unit * 5, "b": ("W" + rotated(rng, unit)[1:]) * 4, "c": "PQ" * 20}
    assert families(arrays, "--alphabet protein") == {
        "a": ("30-mer.1", "+"),
        "b": ("30-mer.1", "+"),
        "c": ("(PQ)n", "+"),
    }


def test_the_report_and_any_thread_count_name_the_same_families(rng):
    arrays = {str(i): repeats.random_unit(rng, 40) * (5 + i) for i in range(10)}
    found = families(arrays, "--report r.html")
    names = re.findall(r"<tr><td><code>(40-mer\.\d+)<", Path("r.html").read_text())
    assert names == list(read_fasta(Path("lib.fa").read_bytes()))
    assert names == [family for family, _ in reversed(found.values())]
    assert families(arrays, "-t 3") == found


def test_the_library_is_written_whole_or_not_at_all():
    path = save("in.fq", b"@a\nCACACACACACACACACACA\n+\nIIIIIIIIIIIIIIIIIIII\n@b\nAC")
    save("lib.fa", b"old")
    assert_fails(run("loci --families lib.fa", path), 1, "record 2")
    assert_fails(run("loci --families in.fq", path), 2, "also an input")
    assert Path("lib.fa").read_bytes() == b"old"
    output("loci --families lib.fa")
    assert Path("lib.fa").read_bytes() == b""
