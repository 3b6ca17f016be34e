"""`loci`: letters in no order get no more lines than chance, and repeats keep theirs."""

import lines
import pytest
import repeats
from helpers import PROGRAM, fasta, random_word

DNA, PROTEIN = "ACGT", "ACDEFGHIKLMNPQRSTVWY"
LENGTH = 200_000


def search(word, alphabet):
    options = ["--alphabet", "protein"] * (alphabet == PROTEIN)
    return lines.loci(PROGRAM, fasta({"s": word}), *options)


def drawn(rng, shares, length):
    return "".join(rng.choices(list(shares), list(shares.values()), k=length))


def assert_chance(rng, alphabet, shares):
    found = search(drawn(rng, shares, LENGTH), alphabet)
    assert sum(line.length for line in found) <= 0.01 * LENGTH, shares
    assert max((line.score for line in found), default=0) <= 60, shares


@pytest.mark.parametrize(
    "alphabet, shares",
    [
        (DNA, {"C": 70, "T": 30}),
        (DNA, {"A": 80, "T": 20}),
        (DNA, {"A": 70, "T": 20, "G": 10}),
        (DNA, {"A": 70, "C": 10, "G": 10, "T": 10}),
        (DNA, {"A": 12, "C": 1, "G": 1, "T": 1}),
        (PROTEIN, {"N": 50, "K": 50}),
        (PROTEIN, dict.fromkeys(PROTEIN, 1) | {"W": 76}),
    ],
)
def test_a_lopsided_tract_earns_nothing(rng, alphabet, shares):
    assert_chance(rng, alphabet, shares)


@pytest.mark.parametrize("alphabet", [DNA, PROTEIN])
def test_no_composition_does(rng, alphabet):
    for _ in range(12):
        weights = [1]
        while max(weights) > 0.8 * sum(weights):
            skew = rng.choice([1, 2, 4, 8])
            weights = [rng.random() ** skew for _ in range(rng.randint(2, len(alphabet)))]
        assert_chance(rng, alphabet, dict(zip(rng.sample(alphabet, len(weights)), weights)))


def with_errors(rng, word, rate, alphabet):
    if alphabet == DNA:
        return repeats.mutated(rng, word, rate)
    return "".join(rng.choice(alphabet) if rng.random() < rate else letter for letter in word)


def is_kept(rng, alphabet, motif, length, rate, flanks):
    """Lines of the motif cover most of it."""
    repeat = with_errors(rng, motif * (length // len(motif)), rate, alphabet)
    place = lines.Line("s", len(flanks[0]), len(flanks[0]) + len(repeat), 0)
    found = search(repeat.join(flanks), alphabet)
    own = [line for line in found if lines.is_rotation(line.motif, motif)]
    return lines.covered(own, place) >= 0.8 * len(repeat)


REPEATS = [(DNA, "A"), (DNA, "C"), (DNA, "AC"), (DNA, "AAAAAG"), (PROTEIN, "Q")]


@pytest.mark.parametrize("rate", [0, 0.1])
@pytest.mark.parametrize("alphabet, motif", REPEATS)
def test_a_repeat_of_few_letters_keeps_its_line(rng, alphabet, motif, rate):
    kept = [
        is_kept(rng, alphabet, motif, length, rate, [random_word(rng, 500, alphabet) for _ in "lr"])
        for length in (60, 200, 1000, 5000, 50_000)
        for _ in range(4)
    ]
    assert sum(kept) >= (16 if rate else 20)


@pytest.mark.parametrize("rate", [0, 0.1])
@pytest.mark.parametrize("alphabet, motif", REPEATS)
def test_it_does_within_a_tract_too(rng, alphabet, motif, rate):
    tracts = (
        [{"C": 70, "T": 30}, {"A": 80, "T": 20}, {"A": 70, "C": 10, "G": 10, "T": 10}]
        if alphabet == DNA
        else [{"N": 50, "K": 50}, {"Q": 50, "P": 30, "H": 20}]
    )
    kept = [
        is_kept(rng, alphabet, motif, 2000, rate, [drawn(rng, shares, 2000) for _ in "lr"])
        for shares in tracts * (18 // len(tracts))
    ]
    assert sum(kept) >= (15 if rate else 18)


@pytest.mark.parametrize(
    "alphabet, motif, length, shares",
    [
        (DNA, "A", 55, {"A": 47, "C": 15, "G": 18, "T": 20}),
        (PROTEIN, "Q", 30, dict.fromkeys(PROTEIN, 4) | {"Q": 30}),
    ],
)
def test_a_short_repeat_does_not_pay_for_cutting_a_tract(rng, alphabet, motif, length, shares):
    for _ in range(10):
        assert is_kept(rng, alphabet, motif, length, 0, [drawn(rng, shares, 1000) for _ in "lr"])


def test_collagen_keeps_its_line_and_its_shuffled_letters_get_none(rng):
    """Only every third letter is fixed, so its composition alone is the shorter description."""
    shares = dict.fromkeys("DEIKNQRSTV", 5) | {"P": 34, "A": 16}
    word = "".join("G" + drawn(rng, shares, 2) for _ in range(600))
    in_step = [line.length for line in search(word, PROTEIN) if line.period % 3 == 0]
    assert sum(in_step) > 0.7 * len(word)
    assert not search("".join(rng.sample(word, len(word))), PROTEIN)
