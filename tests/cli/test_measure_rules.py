"""measure: whose letters a read's are, and which of them are copies."""

import re
from pathlib import Path

import pytest
from helpers import fasta, output, random_word, rows, run, save, table
from repeats import mutated
from test_measure import HEADER, L, R, allele, line, sam
from test_measure_writings import SUPPLEMENTARY, Piece, blocks_of, measured, record

BOTH_WAYS = ["--reference ref.fa", ""]


def flank(rng, length=1000):
    """It starts and ends with letters that go on with none of the motifs here."""
    word = L[:10] + random_word(rng, length - 20) + R[:10]
    return Piece(word, word)


def rows_by_writing(pieces, options, **writings):
    """For each way to write the read: the rows of the loci. A way is the parts of its records."""
    letters = "".join(piece.letters for piece in pieces)
    records = [
        record(name, 0, letters, blocks_of(pieces, part.pop("inserted_at", 0)), **part)
        for name, parts in writings.items()
        for part in map(dict, parts)
    ]
    found = measured([(pieces, records)], options)
    loci = [index for index, piece in enumerate(pieces) if piece.motif]
    return {name: [found[0, index].get(name) for index in loci] for name in writings}


def row_of(repeat, motifs, bases, options=""):
    """Of a read whose aligner wrote one indel at the locus's start."""
    pieces = [Piece(L, L), Piece(bases, repeat, motifs), Piece(R, R)]
    return rows_by_writing(pieces, options, read=[{}])["read"][0]


@pytest.mark.parametrize("options", BOTH_WAYS)
def test_an_expansion_is_not_charged_to_a_neighbour(rng, options):
    own, neighbour = Piece("CAG" * 20, "CAG" * 1020, "CAG"), Piece("TTTA" * 10, "TTTA" * 10, "TTTA")
    pieces = [flank(rng), own, flank(rng, 90), neighbour, flank(rng)]
    left, right = {"end": 1060, "inserted_at": 60}, {"first": 4000}
    split = [left, {**right, "clip": "H", "flag": SUPPLEMENTARY}]
    found = rows_by_writing(pieces, options, left=[left], right=[right], split=split)
    whole = [("whole", 3060, "CAG:1020"), ("whole", 40, "TTTA:10")]
    assert found["split"] == whole
    if options:
        assert found["left"] == found["right"] == whole
    else:
        assert found["left"] == [("left", 3060, "CAG:1020"), ("left", 40, "TTTA:10")]
        assert found["right"] == [("right", 3060, "CAG:1020"), whole[1]]


def test_a_repeat_in_the_flank_does_not_draw_in_an_expansion_of_its_motif(rng):
    before = Piece("CCTT" * 5 + "GAGACTG", "CCTT" * 5 + "GAGACTG")
    pieces = [flank(rng), before, Piece("CTTT" * 4, "CTTT" * 50 + "CTTC" * 200, "CTTT"), flank(rng)]
    (row,) = rows_by_writing(pieces, "--reference ref.fa", read=[{"inserted_at": 16}])["read"]
    assert row == ("whole", 1000, "CTTT:50,CCTT:200")


@pytest.mark.parametrize("joint", ["ATAG", "ACAATG", "TAGC"])
def test_errors_where_another_motif_starts_leave_it_at_the_locus(joint):
    repeat = "AAG" * 10 + joint + "AAT" * 600
    row = row_of(repeat, "AAG", "AAG" * 5, "--reference ref.fa")
    assert row[:2] == ("whole", len(repeat))


@pytest.mark.parametrize("spacer, first", [(41, 2300), (22, 1430)])
def test_a_bound_leaves_an_expansion_to_the_locus_that_it_passes(rng, spacer, first):
    far, near = Piece("TGTA" * 8, "TGTA" * 8, "TGTA"), Piece("TTGACG" * 7, "TTGACG" * 7, "TTGACG")
    own = Piece("TGG" * 9, "TGG" * 107, "TGG")
    pieces = [flank(rng), far, flank(rng, 50), own, flank(rng, spacer), near, flank(rng, 1500)]
    found = rows_by_writing(pieces, "", read=[{"first": first}])["read"]
    assert found[0] in (None, ("right", 32, "TGTA:8"))
    assert found[1] == ("right", 321, "TGG:107")


def test_a_bound_leaves_out_a_few_copies_that_lie_in_the_flank(rng):
    after = "CATTCTGTTAACGGAAC" + "GAG" * 5 + R
    pieces = [flank(rng), Piece("GAG" * 13, "GAG" * 196, "GAG"), Piece(after, after), flank(rng)]
    (row,) = rows_by_writing(pieces, "", read=[{"end": 1020, "inserted_at": 39}])["read"]
    assert row == ("left", 588, "GAG:196")


def test_a_bound_leaves_out_another_repeat_that_the_reference_has_next(rng):
    unit = "TTAGGCATCGATTACCGTAATCGTACTTGA"
    beside = Piece(unit * 30, unit * 20)
    pieces = [flank(rng), Piece("CAG" * 20, "CAG" * 500, "CAG"), beside]
    pieces.append(flank(rng)._replace(letters=""))
    read = [{"end": 1060, "inserted_at": 60}]
    (row,) = rows_by_writing(pieces, "--reference ref.fa", read=read)["read"]
    assert row == ("left", 1500, "CAG:500")


@pytest.mark.parametrize("options", BOTH_WAYS)
@pytest.mark.parametrize("at", [0, 7, 24])
def test_of_two_loci_that_touch_one_gets_the_insertion(rng, options, at):
    own, other = Piece("GGCCTG" * 4, "GGCCTG" * 104, "GGCCTG"), "CGCCTG" * 3
    pieces = [flank(rng), own, Piece(other, other, "CGCCTG"), flank(rng)]
    assert rows_by_writing(pieces, options, read=[{"inserted_at": at}])["read"] == [
        ("whole", 624, "GGCCTG:104"),
        ("whole", 18, "CGCCTG:3"),
    ]


@pytest.mark.parametrize("options", BOTH_WAYS)
def test_touching_loci_of_one_motif_keep_the_change_that_each_holds(rng, options):
    for changed in (0, 1):
        loci = [Piece("CAG" * 30, "CAG" * (30 + 100 * (i == changed)), "CAG") for i in (0, 1)]
        found = rows_by_writing(
            [flank(rng), *loci, flank(rng)], options, read=[{"inserted_at": 45}]
        )
        assert [row[1] for row in found["read"]] == [len(each.letters) for each in loci]


@pytest.mark.parametrize(("after", "span"), [(0, "whole"), (100, "whole"), (3000, "left")])
def test_a_clip_that_matches_for_a_transposon_and_no_further_shows_no_flank(rng, after, span):
    rest = Piece(random_word(rng, 4000), random_word(rng, after))
    pieces = [flank(rng), Piece("CAG" * 20, "CAG" * 200, "CAG"), flank(rng, 300), rest]
    read = [{"end": 1060, "inserted_at": 60}]
    (row,) = rows_by_writing(pieces, "--reference ref.fa", read=read)["read"]
    assert row == (span, 600, "CAG:200")


@pytest.mark.parametrize("options", BOTH_WAYS)
def test_a_clip_is_searched_up_to_its_reach(rng, options):
    pieces = [flank(rng, 6000), Piece("GGCCCC" * 10, "GGCCCC" * 700, "GGCCCC"), flank(rng, 300)]
    distances = [0, 1, 20, 21, 64, 65, 100, 101, 167, 1000, 1001, 3000, 5000]
    writings = {f"r{distance}": [{"end": 6000 - distance}] for distance in [*distances, 5001]}
    found = rows_by_writing(pieces, options, **writings)
    assert found.pop("r5001") == [None]
    right = ("whole" if options else "left", 4200, "GGCCCC:700")
    assert found == {f"r{distance}": [right] for distance in distances}


def test_a_miscalled_expansion_in_a_clip_gives_a_bound(rng):
    """As a Nanopore read of C9orf72 has it: another motif, with an error in every fifth letter."""
    repeat = mutated(rng, "GGTCTCT" * 620, 0.2, 0.5)
    pieces = [flank(rng), Piece("GGCCCC" * 10, repeat, "GGCCCC"), flank(rng, 90)]
    ((span, length, _),) = rows_by_writing(pieces, "", read=[{"end": 833}])["read"]
    assert span == "left" and 4000 < length <= len(repeat)


def test_a_catalogue_may_give_only_the_core_of_an_expansion_in_a_clip(rng):
    repeat, edge = "GGCCCC" * 300, "GGCCCC" * 9
    pieces = [flank(rng), Piece(edge, edge), Piece("GGCCCC" * 3, repeat, "GGCCCC"), flank(rng, 90)]
    ((span, length, _),) = rows_by_writing(pieces, "", read=[{"end": 850}])["read"]
    assert span == "left" and 1700 < length <= len(repeat)


def test_a_short_repeat_far_into_a_clip_gives_no_row(rng):
    """The clip is from elsewhere, and has some A's at the locus's distance by chance."""
    elsewhere = Piece(random_word(rng, 2000), random_word(rng, 2000))
    pieces = [flank(rng), elsewhere, Piece("A" * 14, "A" * 30, "A"), flank(rng)._replace(letters=R)]
    assert rows_by_writing(pieces, "", read=[{"end": 1000}])["read"] == [None]


@pytest.mark.parametrize("options", BOTH_WAYS)
@pytest.mark.parametrize("rest", ["CAG" * 34, "CAG" * 10 + "CAA" + "CAG" * 10 + "CCG" + "CAG" * 12])
@pytest.mark.parametrize("change", [300, 3, -30])
def test_a_locus_gets_the_change_of_the_repeat_that_it_covers_in_part(rng, options, rest, change):
    letters = "CAG" * (change // 3) + rest if change > 0 else rest[-change:]
    pieces = [flank(rng), Piece(rest, letters), Piece("CAG" * 66, "CAG" * 66, "CAG"), flank(rng)]
    (row,) = rows_by_writing(pieces, options, read=[{}])["read"]
    assert row == ("whole", 198 + change, f"CAG:{66 + change // 3}")


@pytest.mark.parametrize("options", BOTH_WAYS)
@pytest.mark.parametrize("motif", ["A", "AC", "CAG"])
@pytest.mark.parametrize("copies", [2, 3, 4, 7])
def test_even_one_lost_copy_a_few_bases_before_the_locus(options, motif, copies):
    rest, own = Piece(motif * copies, motif * (copies - 1)), Piece(motif * 12, motif * 12, motif)
    (row,) = rows_by_writing([Piece(L, L), rest, own, Piece(R, R)], options, read=[{}])["read"]
    assert row == ("whole", 11 * len(motif), f"{motif}:11")


@pytest.mark.parametrize("options", BOTH_WAYS)
@pytest.mark.parametrize("is_mirrored", [False, True])
@pytest.mark.parametrize("gained", [0, 2])
def test_but_not_a_smaller_indel_in_the_rest_of_it(options, is_mirrored, gained):
    motif = "GAGACTTGCTGGGTTTATCCCCGTATCCAAT"
    for changed in (motif[:9] + motif[10:], motif[:9] + "A" + motif[9:], motif[:7] + motif[10:]):
        rest = [Piece(motif * 2, motif * 2), Piece(motif, changed), Piece(motif, motif)]
        pieces = [Piece(L, L), *rest, Piece(motif * 4, motif * (4 + gained), motif), Piece(R, R)]
        if is_mirrored:
            pieces = [Piece(*(text[::-1] for text in piece)) for piece in reversed(pieces)]
        own = next(piece for piece in pieces if piece.motif)
        (row,) = rows_by_writing(pieces, f"{options} --add sequence", read=[{"inserted_at": 9}])[
            "read"
        ]
        assert (row[0], row[-1]) == ("whole", own.letters)


@pytest.mark.parametrize("options", BOTH_WAYS)
def test_copies_before_a_break_in_phase_are_handed_over_whole(options):
    """The letters at the catalogue's distance are then out of phase, though no indel is small."""
    rest = [Piece("AAAG" * 9, "AAAG" * 15), Piece("A" + "AAAG" * 3, "A" + "AAAG" * 3)]
    pieces = [Piece(L, L), *rest, Piece("AAAG" * 8, "AAAG" * 8, "AAAG"), Piece(R, R)]
    assert rows_by_writing(pieces, options, read=[{}])["read"][0][:2] == ("whole", 56)


@pytest.mark.parametrize("options", BOTH_WAYS)
def test_a_neighbour_that_the_catalogue_lacks_keeps_its_expansion(rng, options):
    neighbour, own = Piece("TTTTA" * 12, "TTTTA" * 600), Piece("TTTCA" * 4, "TTTCA" * 4, "TTTCA")
    writings = {f"r{at}": [{"inserted_at": at}] for at in (0, 30, 60)}
    found = rows_by_writing([flank(rng), neighbour, own, flank(rng)], options, **writings)
    assert list(found.values()) == [[("whole", 20, "TTTCA:4")]] * 3


@pytest.mark.parametrize("options", BOTH_WAYS)
@pytest.mark.parametrize("is_mirrored", [False, True])
@pytest.mark.parametrize("copies", [3, 6, 9, 200])
def test_the_poly_a_before_fxn_keeps_its_change(rng, options, is_mirrored, copies):
    for extra in (-3, -1, 0, 1, 2, 3, 7):
        pieces = [Piece("A" * 16, "A" * (16 + extra)), Piece("GAA" * 6, "GAA" * copies, "GAA")]
        pieces = [Piece(L, L), *pieces, Piece(R, R)]
        if is_mirrored:
            pieces = [Piece(*(text[::-1] for text in piece)) for piece in reversed(pieces)]
        (row,) = rows_by_writing(pieces, options, read=[{}])["read"]
        assert row[:2] == ("whole", 3 * copies), extra


def test_a_short_flank_with_errors_is_found_in_a_clip(rng):
    after = flank(rng, 37).bases
    changed = "".join(
        "ACGT"["CGTA".index(base)] if i in (6, 20, 30) else base for i, base in enumerate(after)
    )
    pieces = [flank(rng, 60), Piece("CAG", "CAG" * 10, "CAG"), Piece(after, changed)]
    found = rows_by_writing(pieces, "--reference ref.fa", read=[{"end": 63, "inserted_at": 3}])
    assert found["read"] == [("whole", 30, "CAG:10")]


@pytest.mark.parametrize("options", BOTH_WAYS)
def test_an_expansion_that_is_laid_on_other_loci_counts_once(rng, options):
    """The aligner lays the first copies over AT-rich DNA, up to the middle of the next locus."""
    between = random_word(rng, 600, "AAAATTTTCG")
    pieces = [flank(rng), Piece("AT" * 15, "AT" * 15, "AT"), Piece(between, "AT" * 300)]
    pieces += [Piece("AT" * 15, "AT" * 1200, "AT"), flank(rng)._replace(letters="")]
    own, other = rows_by_writing(pieces, options, read=[{"end": 1650, "inserted_at": 30}])["read"]
    assert (own[0], other) == ("left", None) and own[1] <= 3030
    assert not options or own[1] > 3000


@pytest.mark.parametrize("length", [40, 300, 6000, 100_000])
def test_unrelated_letters_are_no_copies(rng, length):
    counts = []
    for _ in range(9):
        repeat = "CAG" * 10 + random_word(rng, length) + "CAG" * 10
        span, found, motifs = row_of(repeat, "CAG", "CAG" * 20)
        assert (span, found) == ("whole", len(repeat))
        counts.append(int(re.match(r"CAG:(\d+)", motifs)[1]))
    assert min(counts) == 20 and sorted(counts)[-2] <= 23


def test_nor_are_the_microsatellites_of_a_transposon(rng):
    inner = ["AC" * 20, "A" * 25, "AC" * 12, "TTTA" * 9]
    transposon = "".join(random_word(rng, 900) + each for each in inner) + random_word(rng, 900)
    for copies in (10, 1500):
        # Its ends are fixed, since random ones at times go on with the copies.
        repeat = "AC" * 10 + "GG" + L + transposon + L[::-1] + "GG" + "AC" * copies
        assert row_of(repeat, "AC", "AC" * 20)[2] == f"AC:{10 + copies}"


@pytest.mark.parametrize(
    ("repeat", "counts"),
    [
        ("CAG" * 34 + "CAACAG" + "CCG" * 9, "CAG:34,CCG:9"),
        ("CAG" * 34 + "CAACTG" + "CCG" * 9, "CAG:34,CCG:9"),
        ("CAG" * 36 + "CCG" * 9, "CAG:36,CCG:9"),
        ("CAG" * 9 + "CAA" + "CAG" * 24 + "CAACAG" + "CCG" * 9, "CAG:34,CCG:9"),
        ("CAG" * 34 + "CAACAG", "CAG:34,CCG:0"),
        ("CAG" * 3, "CAG:3,CCG:0"),
    ],
)
@pytest.mark.parametrize("structure", ["(CAG)nCAACAG(CCG)n", "(cag)*caacag(ccg)+"])
def test_a_spacer_that_the_catalogue_spells_out_is_no_copy(repeat, counts, structure):
    motifs = f"ID=p1;MOTIFS=CAG,CCG;STRUC={structure}"
    assert row_of(repeat, motifs, "CAG" * 17 + "CAACAG" + "CCG" * 9)[2] == counts


def test_one_copy_of_a_long_motif_counts_beside_its_relative():
    first, second = "CCTCAGGGCGGTGGTGGCTGGGGGCAG", "CCTCATGGTGGTGGCTGGGGGCAG"
    for repeat in (first + second * 4, second * 2 + first + second * 2, second * 4 + first):
        assert row_of(repeat, f"{first},{second}", repeat)[2] == f"{first}:1,{second}:4"


@pytest.mark.parametrize(
    ("motifs", "repeat", "counts"),
    [
        ("GGCCCC", "GGCCCC" * 5 + "GGCC", "GGCCCC:6"),
        ("GGCCCC", "GGCCCC" * 5 + "GGC", "GGCCCC:5"),
        ("GGCCCC", "CCCC" + "GGCCCC" * 5 + "GG", "GGCCCC:6"),
        ("GGCCCC", "CCC" + "GGCCCC" * 5 + "GGC", "GGCCCC:6"),
        ("AC", "CA" * 10, "AC:10"),
        ("A,GAA", "A" * 27 + "GAA" * 9, "A:27,GAA:9"),
        ("TTC,T", "TTC" * 9 + "T" * 27, "TTC:9,T:27"),
        ("GAA,AAG", "GAA" * 9 + "GA" + "GAA" * 9, "GAA:19,AAG:0"),
    ],
)
def test_a_copy_that_the_edge_cuts_counts_if_most_is_inside(motifs, repeat, counts):
    assert row_of(repeat, motifs, repeat)[2] == counts


def test_hard_clips_hide_the_copies_and_not_the_length(rng):
    pieces = [flank(rng), Piece("GGCCCC" * 12, "GGCCCC" * 700, "GGCCCC"), flank(rng)]
    hard = {"clip": "H", "flag": SUPPLEMENTARY}
    letters = "".join(piece.letters for piece in pieces)
    records = [
        record("r", 0, letters, blocks_of(pieces, 72), end=1072, **hard),
        record("r", 0, letters, blocks_of(pieces), first=5128, **hard),
    ]
    assert measured([(pieces, records)])[0, 1] == {"r": ("whole", 4200, ".")}
    text = sam(*(text for _, text in records), header="@SQ\tSN:0\tLN:2072\n")
    warning = run("measure -R loci.bed --report page", stdin=text).stderr.decode()
    assert warning.count("\n") == 1 and "minimap2 -Y" in warning
    for options in BOTH_WAYS:
        (found,) = rows("loci --aligned -m GGCCCC", options, stdin=text)
        assert (found[15], found[-1]) == ("12", "partial")


def test_with_the_reference_aligned_places_a_repeat_deep_in_a_clip(rng):
    pieces = [flank(rng, 4000), Piece("CAG" * 10, "CAG" * 100, "CAG"), flank(rng, 60)]
    letters = "".join(piece.letters for piece in pieces)
    save("ref.fa", fasta({"0": "".join(piece.bases for piece in pieces)}))
    for end in (3950, 3899, 500):
        text = sam(
            record("r", 0, letters, blocks_of(pieces), end=end)[1], header="@SQ\tSN:0\tLN:4090\n"
        )
        (found,) = rows("loci --aligned -m CAG -k 50 --reference ref.fa", stdin=text)
        assert [*found[1:3], found[15], found[-1]] == ["3999", "4000", "100", "whole"]
        assert len(rows("loci --aligned -m CAG -k 50", stdin=text)) == (end == 3950)


@pytest.mark.parametrize("options", BOTH_WAYS)
def test_the_bound_of_a_short_read_has_no_letter_of_the_flank(rng, options):
    """The allele is shorter than the reference, and the flank starts with part of a copy."""
    after = "AAG" + R
    pieces = [flank(rng, 100), Piece("AAGGG" * 12, "AAGGG" * 6, "AAGGG"), Piece(after, after)]
    records = []
    for shown in range(20):
        letters = pieces[0].letters + pieces[1].letters + after[:shown]
        records.append(record(f"r{shown}", 0, letters, [(0, 0, 130 + min(shown, 4))]))
    assert set(measured([(pieces, records)], options)[0, 1].values()) == {("left", 30, "AAGGG:6")}


@pytest.fixture
def catalogue():
    save("loci.bed", b"c\t130\t160\tCAG\n")


def summary(*files, **options):
    return [
        " ".join(row[4:]) for row in rows("measure -R loci.bed -O summary", *files, **options)[1:]
    ]


def test_a_read_with_no_flank_bounds_nothing(catalogue):
    reads = [allele(10), line("60M60S", L + "CAG" * 30, name="cut")]
    satellite = line("900S30M900S", "CAG" * 610, 130, name="satellite")
    assert summary(stdin=sam(*reads, satellite)) == ["standard input . 3 1 30 30 30 30 30 90"]
    assert summary(stdin=sam(satellite)) == ["standard input . 1 0 . . . . . ."]
    save("loci.bed", b"c 130 160 CAG satellites\nd 130 160 CAG longer\n")
    longer = [allele(11, sequence="d", name=name) for name in "ab"]
    text = sam(satellite, satellite.replace("satellite", "other"), *longer)
    output("measure --report page -R loci.bed", stdin=text)
    assert re.findall(r"<h2>(longer|satellites)", Path("page").read_text()) == [
        "longer",
        "satellites",
    ]


def test_files_with_a_placeholder_for_a_sample_stay_apart(catalogue):
    header = HEADER + "@RG\tID:g\tSM:UnnamedSample\n"
    for name, copies in (("a.sam", 9), ("b.sam", 12)):
        save(name, sam(allele(copies, tags="\tRG:Z:g"), header=header))
    assert summary("a.sam b.sam") == [
        "a.sam . 1 1 27 27 27 27 27 .",
        "b.sam . 1 1 36 36 36 36 36 .",
    ]


def test_a_read_without_a_group_is_of_the_only_sample(catalogue):
    for second, samples in (("one", ["one"]), ("two", ["one", "standard input", "two"])):
        header = HEADER + f"@RG\tID:a\tSM:one\n@RG\tID:b\tSM:{second}\n"
        found = rows("measure -R loci.bed -O summary", stdin=sam(allele(10), header=header))[1:]
        assert [row[4] for row in found] == samples
        assert [row[4] for row in found if row[6] == "1"] == [samples[second == "two"]]


@pytest.mark.parametrize(
    ("name", "groups", "spans"),
    [("r", "aa", ["whole"]), ("r", "ab", ["left", "right"]), ("*", "aa", ["left", "right"])],
)
def test_records_are_one_read_only_with_one_name_and_group(catalogue, name, groups, spans):
    word = L + "CAG" * 100 + R
    first, second = (f"\tRG:Z:{group}" for group in groups)
    reads = [
        line("60M300S", word, name=name, tags=first),
        line("300S60M", word, 130, name, SUPPLEMENTARY, tags=second),
    ]
    text = sam(*reads, header=HEADER + "@RG\tID:a\n@RG\tID:b\n")
    assert [row[8] for row in rows("measure -R loci.bed", stdin=text)[1:]] == spans


def test_two_mates_have_two_rows_and_count_as_one_read(catalogue):
    first, second = 65, 129
    cut = line("45M", L + "CAG" * 5, name="a", flag=first)
    reads = [cut, allele(11, name="a", flag=second), allele(9, name="ab", flag=first)]
    reads += [allele(10, name="b", flag=flag) for flag in (first, second)]
    assert len(rows("measure -R loci.bed", stdin=sam(*reads))) == 1 + 5
    assert summary(stdin=sam(*reads)) == ["standard input . 3 3 27 28.5 30 31.5 33 ."]


def test_a_region_leaves_the_rows_of_its_loci_as_they_are():
    save("loci.bed", b"c 130 145 CAG\nc 145 160 CCG\n")
    text = sam(line("45M90I45M", L + "CAG" * 35 + "CCG" * 5 + R))
    whole = rows("measure -R loci.bed", stdin=text)
    assert rows("measure -R loci.bed -r c:150-151", stdin=text)[1:] == whole[2:]
    assert whole[2][-3:] == ["15", "0", "CCG:5"]


def test_loci_on_the_wrong_build_get_one_warning(rng):
    word = random_word(rng, 130) + "CAG" * 10 + random_word(rng, 240)
    save("loci.bed", b"c 40 100 CAG HTT\nc 130 160 CAG\nc 250 310 GGCCCC\n")
    result = run("measure -R loci.bed", stdin=sam(line("400M", word, 0)))
    assert result.stderr.decode().count("\n") == 1
    assert b"motifs at 2 of 3 loci, first at HTT, c:41-100" in result.stderr
    assert int(table(result.stdout)[1][-1].split(":")[1]) <= 3
    result = run("measure -R loci.bed", stdin=sam(line("400M", word, 0, sequence="d")))
    assert (result.returncode, b"no read reaches any locus" in result.stderr) == (0, True)
