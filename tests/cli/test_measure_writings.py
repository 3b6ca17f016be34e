"""measure: a row is a fact about the read's letters, however an aligner wrote them."""

import itertools
from collections import Counter, defaultdict
from typing import NamedTuple

import pytest
from helpers import fasta, random_word, rows, save
from repeats import mutated, random_unit

FLANK = 1100
SUPPLEMENTARY = 2048


class Piece(NamedTuple):
    """A stretch of the reference, with what the read has for it. A locus has a motif."""

    bases: str
    letters: str
    motif: str = ""


def blocks_of(pieces, inserted_at=0):
    """The letter, base and length of each aligned block. A piece has its indel so far into it."""
    blocks, letter, base = [], 0, 0
    for bases, letters, _ in pieces:
        shared = min(len(bases), len(letters))
        at = min(inserted_at, shared)
        blocks.append((letter, base, at))
        letter, base = letter + len(letters), base + len(bases)
        blocks.append((letter - shared + at, base - shared + at, shared - at))
    return blocks


def record(name, sequence, letters, blocks, first=0, end=10**9, clip="S", flag=0):
    """A position, and the line of SAM that aligns the letters from `first` to `end`."""
    cut = [(max(at, first), base - at, min(at + length, end)) for at, base, length in blocks]
    cut = [(start, diagonal, stop) for start, diagonal, stop in cut if start < stop]
    first, end, position = cut[0][0], cut[-1][2], cut[0][0] + cut[0][1]
    steps = [(first, clip), (cut[0][2] - first, "M")]
    for (_, before, done), (start, diagonal, stop) in itertools.pairwise(cut):
        steps += [(start - done, "I"), (start + diagonal - done - before, "D"), (stop - start, "M")]
    steps.append((len(letters) - end, clip))
    cigar = "".join(f"{count}{kind}" for count, kind in steps if count)
    stored = letters[first:end] if clip == "H" else letters
    fields = [name, flag, sequence, position + 1, 60, cigar, "*", 0, 0, stored, "*"]
    return position, "\t".join(map(str, fields)) + "\n"


def measured(cases, options="--reference ref.fa"):
    """Each case is a sequence's pieces and records. Gives each read's rows by the piece's index."""
    header, catalogue, body = "", "", ""
    for number, (pieces, records) in enumerate(cases):
        ends = list(itertools.accumulate(len(piece.bases) for piece in pieces))
        header += f"@SQ\tSN:{number}\tLN:{ends[-1]}\n"
        body += "".join(line for _, line in sorted(records))
        for index, (piece, end) in enumerate(zip(pieces, ends)):
            if piece.motif:
                catalogue += f"{number} {end - len(piece.bases)} {end} {piece.motif} p{index}\n"
    references = {str(n): "".join(p.bases for p in pieces) for n, (pieces, _) in enumerate(cases)}
    save("ref.fa", fasta(references))
    save("loci.bed", catalogue.encode())
    found = defaultdict(dict)
    for row in rows("measure -q -R loci.bed", options, stdin=(header + body).encode())[1:]:
        found[int(row[0]), int(row[3][1:])][row[5]] = (row[8], int(row[9]), *row[11:])
    return found


def unique(rng, length):
    word = random_word(rng, length)
    return Piece(word, word)


def unlike_motifs(rng, count):
    """A few letters fit two such motifs at most, so the letters tell where each locus ends."""
    while True:
        motifs = [random_unit(rng, rng.choice([2, 3, 3, 4, 5, 6, 30])) for _ in range(count)]
        words = [{(motif * 5)[i : i + 5] for i in range(len(motif))} for motif in motifs]
        if all(not one & other for one, other in itertools.combinations(words, 2)):
            return motifs


def locus(rng, motif, gained=0):
    copies = rng.randint(3, 6) if len(motif) > 6 else rng.randint(24, 90) // len(motif)
    return Piece(motif * copies, motif * max(copies + gained // len(motif), 0), motif)


def with_neighbours(rng, distance):
    """The third piece is expanded, and has a neighbour at this distance on one side."""
    before, own, after = unlike_motifs(rng, 3)
    near, far = unique(rng, distance), unique(rng, rng.randint(0, 500))
    near, far = rng.sample([near, far], 2)
    middle = [
        locus(rng, before),
        near,
        locus(rng, own, rng.randint(100, 700)),
        far,
        locus(rng, after),
    ]
    return [unique(rng, FLANK), *middle, unique(rng, FLANK)]


def writings(rng, sequence, pieces, letters, distances):
    """The records of one read under many names. Its letters are the pieces', with errors."""
    start = sum(len(piece.letters) for piece in pieces[:3])
    end, length = start + len(pieces[3].letters), len(pieces[3].bases)
    from_start, from_end = blocks_of(pieces, length), blocks_of(pieces, 0)
    records = [
        record(f"inserted{at}", sequence, letters, blocks_of(pieces, at))
        for at in rng.sample(range(length + 1), 4)
    ]
    for distance in distances:
        left = {"blocks": from_start, "end": start - distance}
        right = {"blocks": from_end, "first": end + distance}
        near = rng.randint(-length // 2, 30)
        near_left, near_right = {**left, "end": start - near}, {**right, "first": end + near}
        first, second = rng.sample("SH", 2)
        ways = {
            "left": [left],
            "right": [right],
            f"first{first}": [left, {**near_right, "clip": first, "flag": SUPPLEMENTARY}],
            f"second{second}": [right, {**near_left, "clip": second, "flag": SUPPLEMENTARY}],
        }
        for name, parts in ways.items():
            records += [record(f"{name}{distance}", sequence, letters, **part) for part in parts]
    return records


def one_read_in_many_ways(rng, error_rate, step=1):
    """The cases have a clip at every distance to 1,000, and a neighbour at every one to 500."""
    cases, clips = [], rng.sample(range(-1, 1001), 1002)
    for distance in range(0, 501, step):
        pieces = with_neighbours(rng, distance)
        letters = mutated(rng, "".join(piece.letters for piece in pieces), error_rate, 0)
        own = [*clips[2 * distance : 2 * distance + 2], rng.randint(-20, -2)]
        cases.append((pieces, writings(rng, len(cases), pieces, letters, own)))
    return cases


def continuation(pieces, index):
    """The bases beside a locus that go on with its motif. Only a reference shows them."""
    before, after = (
        "".join(p.bases for p in part) for part in (pieces[:index], pieces[index + 1 :])
    )
    copies = pieces[index].motif * 20
    sides = ((after, copies), (before[::-1], copies[::-1]))
    return sum(len(list(itertools.takewhile(bool, map(str.__eq__, *side)))) for side in sides)


def names_in(records):
    return {line.split("\t", 1)[0] for _, line in records}


def test_one_read_has_the_same_rows_however_it_is_written(rng):
    every = one_read_in_many_ways(rng, 0)
    for options, cases in (("--reference ref.fa", every), ("", every[:120])):
        found, are_right, too_long = measured(cases, options), [], 0
        for number, (pieces, records) in enumerate(cases):
            for index in (1, 3, 5):
                _, letters, motif = pieces[index]
                right = ("whole", len(letters), f"{motif}:{len(letters) // len(motif)}")
                most = len(letters) + (0 if options else continuation(pieces, index))
                for name, row in found[number, index].items():
                    context = (options, number, index, name, right)
                    assert row == right if row[0] == "whole" else row[1] <= most + 30, context
                    too_long += row[1] > most
                are_right += [found[number, index].get(name) == right for name in names_in(records)]
        print(f"{sum(are_right) / len(are_right):.2%} of the rows are whole with '{options}'")
        assert sum(are_right) >= (0.99 if options else 0.3) * len(are_right)
        # Only a reference can tell a flank that looks like copies with an error.
        assert too_long <= (0 if options else 0.02) * len(are_right)


def test_errors_change_that_little(rng):
    cases = one_read_in_many_ways(rng, 0.03, step=3)
    found, same, count = measured(cases), 0, 0
    for number, (pieces, records) in enumerate(cases):
        for index in (1, 3, 5):
            own, piece = found[number, index], pieces[index]
            same += Counter(own.values()).most_common(1)[0][1]
            count += len(names_in(records))
            errors = [abs(row[1] - len(piece.letters)) for row in own.values() if row[0] == "whole"]
            assert max(errors) <= max(len(piece.motif), 12), (number, index)
    print(f"{same / count:.2%} of the rows are the same")
    assert same >= 0.99 * count


@pytest.mark.parametrize("options", ["--reference ref.fa", ""])
def test_no_letter_is_counted_at_two_loci(rng, options):
    """Loci of like motifs lie close together, and several have changed."""
    cases, reads = [], []
    for number in range(400):
        motifs = rng.choice(
            [["CAG"], ["CAG", "CCG"], ["TTTTA", "TTTCA", "T"], ["AC", "AG", "ACAG"]]
        )
        pieces = [unique(rng, 200)]
        for _ in range(rng.randint(2, 5)):
            gained = rng.choice([0, 0, rng.randint(-30, 30), rng.randint(30, 600)])
            pieces += [
                locus(rng, rng.choice(motifs), gained),
                unique(rng, rng.choice([0, 0, 3, 12, 25])),
            ]
        pieces.append(unique(rng, 200))
        letters = mutated(rng, "".join(piece.letters for piece in pieces), rng.choice([0, 0.02]), 0)
        blocks, cut = blocks_of(pieces, rng.randint(0, 90)), rng.randint(200, len(letters) - 200)
        records = [
            record("whole", number, letters, blocks),
            record("left", number, letters, blocks, end=cut),
            record("right", number, letters, blocks, first=cut),
            record("split", number, letters, blocks, end=cut),
            record("split", number, letters, blocks, first=cut, clip="H", flag=SUPPLEMENTARY),
        ]
        cases.append((pieces, records))
        reads.append(letters)
    found, excesses = measured(cases, f"{options} --add sequence"), []
    for number, (pieces, _) in enumerate(cases):
        loci = [index for index, piece in enumerate(pieces) if piece.motif]
        for name in ("whole", "left", "right", "split"):
            own = [found[number, index][name] for index in loci if name in found[number, index]]
            # The rows' letters lie in the read one after another. Hard clips hide some.
            end = 0
            for _, length, _, letters in own:
                end = reads[number].find(letters.strip("."), end) + length
                assert length <= end <= len(reads[number]), (number, name, own)
            assert name != "whole" or [row[0] for row in own] == ["whole"] * len(loci)
            excesses.append(sum(row[1] for row in own) - sum(len(pieces[i].letters) for i in loci))
    # An error at an edge may move a few letters of a spacer, but seldom all of them.
    assert sum(excess > 12 for excess in excesses) <= 0.005 * len(excesses)
