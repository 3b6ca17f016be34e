"""measure: known repeats in each aligned read."""

import gzip
import re
import statistics
from pathlib import Path

import pytest
from helpers import (
    assert_fails,
    bgzf,
    fasta,
    listing,
    output,
    planted_word,
    random_word,
    read_fasta,
    rows,
    run,
    save,
    table,
    tool,
    wrap,
)
from repeats import mutated, random_unit

L, R = "GATTACAGGCTTGACTGCATCGGATCCTAT", "TTGACCGTAAGCTTACGGATATCGTGAACT"
ADAPTER = "AATGTACTTCGTTCAGTTACGTATTGCTAAGGTTA"
UNIQUE = (
    "GGTTGTACTGTACAGGAACTTATAGAATAATTCTGGATGTTCCAAACGAGCCTCCCGATAGTATCGAAATATTTCCGTAG"
    "TTATACGTCTGCCAAAGTAATGCAGTCCATACTAGTGTACATCCTTTCCGCCCACTTGCCACTTCTTGGTCGCCTGCTGG"
    "AGCGCTGTCGGTCTTGTTGGATTCGGGATGGCGTGGAACGAGGACAAACAAACCGGATAC"
)
REVERSE, SECONDARY, DUPLICATE, SUPPLEMENTARY = 16, 256, 1024, 2048
START = 130  # of the locus, which has ten CAG
HEADER = "@SQ\tSN:c\tLN:400\n@SQ\tSN:d\tLN:400\n"


def line(cigar, word, position=START - 30, name="r", flag=0, mapq=60, tags="", sequence="c"):
    return (
        f"{name}\t{flag}\t{sequence}\t{position + 1}\t{mapq}\t{cigar}\t*\t0\t0\t{word}\t*{tags}\n"
    )


@pytest.fixture(autouse=True)
def files(folder):
    word = "N" * 100 + L + "CAG" * 10 + R + "N" * 210
    save("ref.fa", fasta({"c": word, "d": word}))
    save("loci.bed", b"c\t130\t160\tCAG\n")


def sam(*lines, header=HEADER):
    return (header + "".join(lines)).encode()


def measured(*lines, options="", motifs="CAG", end=160):
    """The span, length, change and motifs of each row, and any added fields."""
    save("loci.bed", f"c\t{START}\t{end}\t{motifs}\n".encode())
    return [
        " ".join(row[8:]) for row in rows("measure -q -R loci.bed", options, stdin=sam(*lines))[1:]
    ]


def test_the_columns():
    read = line(
        "60M6I30M", L + "CAG" * 12 + R, name="=a", flag=REVERSE + 65, tags="\tHP:i:2\tRG:Z:g"
    )
    text = sam(read, header=HEADER + "@RG\tID:g\tSM:NA12878\n")
    assert output("measure -q -R loci.bed --add pure,structure,sequence", stdin=text).decode() == (
        "chrom\tstart\tend\tid\tsample\tread\tstrand\thaplotype\tspan\tlength\tchange\tmotifs\t"
        "pure\tstructure\tsequence\n"
        "c\t130\t160\tc:131-160\tNA12878\t'=a/1\t-\t2\twhole\t36\t6\tCAG:12\t"
        f"12\t(CAG)12\t{'CAG' * 12}\n"
    )


@pytest.mark.parametrize(
    ("copies", "cigar"),
    [
        (0, "30M30D30M"),
        (0, "28M30D32M"),
        (1, "30M27D33M"),
        (2, "36M24D30M"),
        (2, "37M24D29M"),
        (10, "90M"),
        (11, "30M3I60M"),
        (11, "60M3I30M"),
        (40, "26M90I64M"),
        (40, "65M90I25M"),
        (40, "30M30I10M60I50M"),
    ],
)
def test_an_allele_is_whole_wherever_the_aligner_put_its_indel(copies, cigar):
    assert measured(line(cigar, L + "CAG" * copies + R)) == [
        f"whole {3 * copies} {3 * copies - 30} CAG:{copies}"
    ]


@pytest.mark.parametrize(
    ("cigar", "right"),
    [
        ("65M3I25M", R[:5] + "CAG" + R[5:]),
        ("64M30I26M", R[:4] + L + R[4:]),
        ("60M2D28M", R[2:]),
        ("64M6D20M", R[:4] + R[10:]),
        ("61M60I29M", R[:1] + UNIQUE[:60] + R[1:]),
        ("70M40I20M", R[:10] + "CT" * 20 + R[10:]),
        ("64M60I26M", R[:4] + "CT" * 30 + R[4:]),
    ],
)
def test_other_indels_just_outside_do_not_count(cigar, right):
    assert measured(line(cigar, L + "CAG" * 10 + right)) == ["whole 30 0 CAG:10"]


@pytest.mark.parametrize(
    ("motifs", "inserted", "slid"),
    [("CAG,AT,GGT", "CAG" * 12 + "AT" * 18 + "GGT" * 12, 1), ("CAG", "CAG" * 30, 5)],
)
def test_copies_that_are_inserted_past_the_end_count(motifs, inserted, slid):
    """Errors made the first inserted letters look like the flank."""
    inserted = R[:slid] + inserted[slid:]
    read = line(f"{60 + slid}M{len(inserted)}I{30 - slid}M", L + "CAG" * 10 + inserted + R)
    for options in ("", "--reference ref.fa"):
        (found,) = measured(read, motifs=motifs, options=options)
        assert found.startswith(f"whole {30 + len(inserted)} ")


def test_a_short_insertion_past_the_end_counts_with_an_error_but_not_as_a_neighbours():
    repeat = "CAG" * 12 + "CG" + "CAG" * 3
    assert measured(line("63M17I27M", L + repeat + R)) == ["whole 47 17 CAG:16"]
    neighbour = L + "CAG" * 10 + "CCGCCA" + "CCG" * 10 + R
    assert measured(line("66M9I51M", neighbour)) == ["whole 30 0 CAG:10"]


def test_errors_seldom_cost_a_dinucleotide_two_copies(rng):
    repeats = [mutated(rng, "AC" * 40, 0.03, 0.5) for _ in range(4000)]
    reads = [line(f"60M{len(each) - 30}I30M", L + each + R) for each in repeats]
    copies = [int(row.split(":")[1].split(",")[0]) for row in measured(*reads, motifs="AC")]
    assert len(copies) == 4000 and sum(abs(each - 40) > 1 for each in copies) < 90


@pytest.mark.parametrize("motif", ["CAG", UNIQUE[:30]])
@pytest.mark.parametrize(("laid", "clip"), [(240, 0), (1500, 30), (3000, 600)])
def test_copies_that_the_aligner_laid_on_a_flank_are_no_flank(motif, laid, clip):
    length = 30 + laid + clip
    repeat = motif * (length // len(motif))
    save("loci.bed", f"c 5000 5030 {motif}\n".encode())
    for span, read in (
        ("left", line(f"{60 + laid}M{clip}S", L + repeat, 4970)),
        ("right", line(f"{clip}S{60 + laid}M", repeat + R, 5000 - laid)),
    ):
        text = sam(read, header="@SQ\tSN:c\tLN:10000\n")
        (row,) = rows("measure -R loci.bed", stdin=text)[1:]
        # The reference's repeat may go on as far as the copies were laid.
        assert row[8:10] == [span, str(30 + clip)]


def test_the_relatives_of_a_long_motif_count_as_its_copies():
    motif = UNIQUE[:30]
    relative = motif[:5] + "C" + motif[6:14] + "T" + motif[15:22] + "C" + motif[23:]
    read = line("60M660I30M", L + motif * 3 + relative * 20 + R)
    assert measured(read, motifs=motif) == [f"whole 690 660 {motif}:23"]


@pytest.mark.parametrize("motif, variant", [("CGG", "AGG"), ("AAG", "AGG"), ("AC", "AT")])
def test_regular_interruptions_make_no_longer_motif(motif, variant):
    repeat = (motif * 9 + variant) * 25 + motif * 9
    read = line(f"60M{len(repeat) - 30}I30M", L + repeat + R)
    assert measured(read, motifs=motif) == [f"whole {len(repeat)} {len(repeat) - 30} {motif}:259"]


def test_less_than_one_more_copy_is_no_flank():
    motif = UNIQUE[:30]
    read = line("145M", L + (motif * 4)[:115])
    assert measured(read, motifs=motif, end=220)[0].startswith("left ")


def test_a_copy_is_not_taken_for_a_flank_that_starts_like_it():
    motif, adapter = UNIQUE[:33], UNIQUE[100:160]
    save("ref.fa", fasta({"c": "N" * 100 + L + motif * 3 + motif[:24] + R + "N" * 117}))
    read = line("63M60S", L + motif + adapter)
    found = measured(read, motifs=motif, end=229, options="--reference ref.fa")
    assert found == [f"left 33 -66 {motif}:1"]


def test_a_repeat_before_a_clipped_flank_has_the_references_length():
    save("ref.fa", fasta({"c": "N" * 100 + L + "CAG" * 10 + "AT" * 20 + R + "N" * 170}))
    read = line("60M340S", L + "CAG" * 100 + "AT" * 20 + R)
    assert measured(read, options="--reference ref.fa") == ["whole 300 270 CAG:100"]


def test_alleles_of_one_length_keep_their_own_motifs():
    reads = [line("90M", L + "CAG" * n + "CCG" * (10 - n) + R, name=f"r{n}") for n in (4, 7)]
    assert measured(*reads, motifs="CAG,CCG") == [
        "whole 30 0 CAG:4,CCG:6",
        "whole 30 0 CAG:7,CCG:3",
    ]


def test_a_flank_is_not_looked_for_inside_a_long_locus():
    repeat = UNIQUE[:30] * 200
    save("ref.fa", fasta({"c": L + repeat + UNIQUE[:30] + R}))
    save("loci.bed", f"c 30 6030 {UNIQUE[:30]}\n".encode())
    text = sam(line("5424M6S", L + repeat[:5400], 0), header="@SQ\tSN:c\tLN:6090\n")
    # The last copy may be the one that the locus leaves out.
    assert rows("measure -R loci.bed --reference ref.fa", stdin=text)[1][8:10] == ["left", "5370"]


def test_a_read_that_starts_in_the_locus_is_searched_from_its_first_letter():
    read = line("200H12M300S", "CAG" * 104, START + 9, flag=SUPPLEMENTARY)
    start = line("29M483H", L[:29], flag=SUPPLEMENTARY)
    assert measured(start, read) == ["left 480 450 ."]


def test_a_deletion_far_into_the_flank_leaves_what_is_left_of_the_repeat():
    assert measured(line("45M115D30M", L + "CAG" * 5 + R)) == ["whole 15 -15 CAG:5"]


@pytest.mark.parametrize(
    ("cigar", "word", "position", "alone", "with_reference"),
    [
        ("29M331S", L + "CAG" * 100 + R, 100, "left 300", "whole 300"),
        ("331S29M", L + "CAG" * 100 + R, 161, "right 300", "whole 300"),
        ("60M300S", L + "CAG" * 100 + R, 100, "left 300", "whole 300"),
        ("45S30M285S", L + "CAG" * 100 + R, 130, "none 300", "whole 300"),
        ("60M305S", L + "CAG" * 100 + ADAPTER, 100, "left 300", "left 300"),
        ("60M270S", L + "CAG" * 100, 100, "left 300", "left 300"),
        ("60M285S", L + "CAG" * 100 + R[:15], 100, "left 300", "left 300"),
        ("30M30S", L + R, 100, None, "whole 0"),
        ("29M36S", L + ADAPTER, 100, None, None),
        ("29M221S", L + UNIQUE, 100, None, None),
        ("60M490S", L + "CAG" * 100 + UNIQUE, 100, "left 300", "left 300"),
        ("45M", L + "CAG" * 5, 100, "left 15", "left 15"),
        ("79M", L + "CAG" * 10 + R[:19], 100, "left 30", "left 30"),
        ("80M", L + "CAG" * 10 + R[:20], 100, "whole 30", "whole 30"),
        ("90M", L + "CAG" * 10 + R[:12] + "NN" + R[14:], 100, "left 30", "left 30"),
        ("12M", "CAG" * 4, 133, "none 12", "none 12"),
        ("30M", L, 100, None, None),
        ("25M40N25M", L[:25] + R[5:], 100, None, None),
    ],
)
def test_flanks_in_clips(cigar, word, position, alone, with_reference):
    for options, expected in (("", alone), ("--reference ref.fa", with_reference)):
        found = [
            row.rsplit(" ", 2)[0] for row in measured(line(cigar, word, position), options=options)
        ]
        assert found == [expected] * bool(expected)


@pytest.mark.parametrize("motif", ["CAG", "AGC", "GCA"])
def test_a_locus_without_a_motif_gets_one_in_the_phase_of_its_start(motif):
    read = line("93M", L + "TTT" + motif * 10 + R)
    assert measured(read, motifs="", end=163) == [f"whole 33 0 {motif}:10"]
    read = line("91M", L + "T" + motif * 10 + R)
    assert measured(read, motifs="", end=161) == [f"whole 31 0 {motif[2] + motif[:2]}:10"]


def test_a_clip_is_found_behind_a_read_of_the_next_locus():
    save("loci.bed", b"c 130 160 CAG\nc 230 235 A\n")
    past = line("75M", R[5:] + "A" * 50, 165, "past")
    clipped = line("70S20M", L + "CAG" * 10 + R, 170, "clipped")
    found = rows("measure -q -R loci.bed --reference ref.fa", stdin=sam(past, clipped))
    assert found[1][5:] == ["clipped", "+", ".", "whole", "30", "0", "CAG:10"]


@pytest.mark.parametrize("copies", [5, 40])
def test_a_locus_keeps_the_bases_that_an_earlier_one_overlaps(copies):
    save("loci.bed", b"c 130 140 CCG\nc 136 160 CAG\n")
    found = rows("measure -q -R loci.bed --reference ref.fa", stdin=sam(allele(copies)))
    assert found[2][8:] == ["whole", str(3 * copies - 6), str(3 * copies - 30), f"CAG:{copies - 2}"]


def test_loci_of_one_repeat_that_overlap_both_get_its_expansion():
    save("loci.bed", b"c 130 154 CAG\nc 139 160 CAG\n")
    reads = sam(line("60M300S", L + "CAG" * 110), allele(40, name="spanning"))
    found = rows("measure -q -R loci.bed --reference ref.fa", stdin=reads)[1:]
    assert [row[10] for row in found] == 2 * ["300", "90"]


def test_a_motif_that_is_tried_in_vain_leaves_the_others_their_copies():
    repeat = "CAG" * 10 + "AAAAG" * 6 + "AAAG" * 5 + "AAGG" * 15 + "CCG" * 13
    (found,) = measured(line("60M149I30M", L + repeat + R), options="--add pure")
    assert found.endswith(",AAGG:15,CCG:13 15")


def test_a_motif_that_the_catalogue_lacks_is_named_in_the_phase_of_the_known_one():
    read = line("80M1230S", L + "TAAAA" * 50 + "TGAAA" * 200 + R)
    found = measured(read, options="--add structure,pure", motifs="TAAAA", end=180)
    assert found == ["left 1250 1200 TAAAA:50,TGAAA:200 (TAAAA)50(TGAAA)200 200"]
    save("ref.fa", fasta({"c": "N" * 100 + L + "TAAAA" * 10 + R + "N" * 190}))
    assert measured(read, options="--reference ref.fa", motifs="TAAAA", end=180) == [
        "whole 1250 1200 TAAAA:50,TGAAA:200"
    ]


@pytest.mark.parametrize(
    ("motifs", "repeat", "expected"),
    [
        ("CAG,CCG", "CAG" * 19 + "CAACAG" + "CCG" * 9, "CAG:21,CCG:9 (CAG)19CAACAG(CCG)9 19"),
        ("CAG,CCG", "CAG" * 12, "CAG:12,CCG:0 (CAG)12 12"),
        ("CAG,CCG", "CAG" * 9 + "CCG" * 2, "CAG:9,CCG:2 (CAG)9(CCG)2 9"),
        ("CAG,CCG", "CAG" * 6 + "CCG" + "CAG" * 6, "CAG:13,CCG:0 (CAG)6CCG(CAG)6 6"),
        ("CAG", "CAG" * 8 + "AT" * 15 + "CAG" * 8, "CAG:16,AT:15 (CAG)8(AT)15(CAG)8 15"),
        ("CAG", "CAG" * 8 + UNIQUE[:60] + "CAG" * 8, f"CAG:16 (CAG)8{UNIQUE[:60]}(CAG)8 8"),
        ("CAG", "CTG" + "CAG" * 9 + "CAT", "CAG:11 CTG(CAG)9CAT 9"),
        ("CAG,AT", "CAG" * 8 + "AATT" + "AT" * 12, "CAG:8,AT:14 (CAG)8AATT(AT)12 12"),
        ("ACAG,ACG", "ACAG" * 7 + "ACGCGACGACG", "ACAG:7,ACG:4 (ACAG)7ACGCG(ACG)2 7"),
        ("GCN", "GCA" * 7 + "GCC" * 5, "GCN:12 (GCA)7GCCGCCGCCGCCGCC 12"),
        ("CAGCAG", "CAG" * 12, "CAGCAG:6 (CAG)12 6"),
    ],
)
def test_what_an_allele_is_made_of(motifs, repeat, expected):
    read = line(f"60M{len(repeat) - 30}I30M", L + repeat + R)
    (found,) = measured(read, options="--add structure,pure", motifs=motifs)
    assert found == f"whole {len(repeat)} {len(repeat) - 30} {expected}"


def unfolded(structure):
    return re.sub(r"\((\w+)\)(\d+)", lambda row: row[1] * int(row[2]), structure)


def test_any_letters_unfold_and_noisy_copies_are_counted(rng):
    reads, catalogue, truths = [], "", []
    for number in range(200):
        motifs = [random_unit(rng, rng.choice([2, 3, 5, 6, 17, 60])) for _ in range(2)]
        copies = rng.randint(8, 60)
        plain = number % 2
        repeat = motifs[0] * copies
        if not plain:
            pieces = [repeat, motifs[1] * 9, random_word(rng, 40), "N" * 12, "CT" * 30]
            # Other letters at its very edge could as well be an insertion in the flank.
            edge = motifs[0] * (1 + 30 // len(motifs[0]))
            repeat = edge + "".join(rng.choices(pieces, k=4)) + edge
        repeat = mutated(rng, repeat, 0.02, 0.5)
        left, right = random_word(rng, 200), random_word(rng, 200)
        reads.append(line(f"201M{len(repeat) - 2}I201M", left + repeat + right, 500 * number))
        catalogue += (
            f"c {500 * number + 200} {500 * number + 202} {','.join(motifs[: 2 - plain])}\n"
        )
        truths.append((repeat, copies * plain))
    text = sam(*reads, header="@SQ\tSN:c\tLN:200000\n")
    found = rows(
        "measure -q --add sequence,structure -R", save("c.bed", catalogue.encode()), stdin=text
    )
    assert [row[12] for row in found[1:]] == [repeat for repeat, _ in truths]
    assert all(unfolded(row[13]) == row[12] for row in found[1:])
    errors = [
        abs(int(r[11].split(":")[1].split(",")[0]) - n) for r, (_, n) in zip(found[1:], truths) if n
    ]
    assert sum(error <= 1 for error in errors) >= 0.9 * len(errors)


def test_a_split_read_has_one_row():
    word = L + "CAG" * 100 + R
    primary = line("60M300S", word, tags="\tHP:i:1")
    for second in (
        line("300H60M", word[300:], START, flag=SUPPLEMENTARY),
        line("300S60M", word, START, flag=SUPPLEMENTARY),
        line("333H27M", word[333:], START + 33, flag=SUPPLEMENTARY),
    ):
        assert measured(primary, second) == ["whole 300 270 CAG:100"]
    turned = line("300H60M", word[300:], START, flag=SUPPLEMENTARY + REVERSE)
    assert measured(primary, turned) == ["left 300 270 CAG:100"]
    assert measured(primary, turned.replace("CAG", "CTG"), options="--add pure") == [
        "left 300 270 CAG:100 100"
    ]
    before = line("60M900H", word[300:], START, flag=SUPPLEMENTARY)
    assert measured(line("600H60M300S", word), before) == ["left 300 270 CAG:100"]
    assert len(measured(primary, primary)) == 2

    ends = [
        line("60M300H", word[:60], flag=SUPPLEMENTARY),
        line("300H60M", word[300:], START, flag=SUPPLEMENTARY),
    ]
    assert measured(*ends, options="--add sequence,structure,pure") == ["whole 300 270 . . . ."]


def test_which_reads_are_left_out():
    word = L + "CAG" * 10 + R
    flags = {"plain": 0, "secondary": SECONDARY, "duplicate": DUPLICATE, "failed": 512}
    text = sam(
        *(line("90M", word, name=n, flag=f) for n, f in flags.items()),
        line("90M", word, name="zero", mapq=0),
    )

    def names(options):
        return [row[5] for row in rows("measure -q -R loci.bed", options, stdin=text)[1:]]

    assert names("") == ["plain"]
    assert names("--min-mapq 0") == ["plain", "zero"]
    assert names("--min-mapq 61") == []
    assert names("--exclude-flags 0") == ["duplicate", "failed", "plain"]
    assert names("--exclude-flags dup") == names("--exclude-flags 0x400") == ["failed", "plain"]


def test_loci_at_the_ends_of_a_sequence_and_overlapping_ones():
    save("loci.bed", b"c 40 70 CAG\nc 0 30 TTAGGG\nc 40 100 CAG,AT\nc 130 160 TTAGGG\nc 35 35 A\n")
    word = "TTAGGG" * 5 + L[-10:] + "CAG" * 10 + "AT" * 15 + R + "TTAGGG" * 5
    read = line("60S160M30S", "TTAGGG" * 10 + word + "TTAGGG" * 5, 0)
    save("ref.fa", fasta({"c": word}))
    found = rows(
        "measure -R loci.bed --reference ref.fa", stdin=sam(read, header="@SQ\tSN:c\tLN:160\n")
    )
    assert [" ".join([row[3], *row[8:]]) for row in found[1:]] == [
        "c:1-30 right 90 60 TTAGGG:15",
        "c:36-35 right 0 0 A:0",
        "c:41-70 right 30 0 CAG:10",
        "c:41-100 right 60 0 CAG:10,AT:15",
        "c:131-160 left 60 30 TTAGGG:10",
    ]


def test_a_locus_of_no_length_is_found_through_an_index():
    text = sam(line("30M36I30M", L + "CAG" * 12 + R))
    tool("samtools", "view", "--write-index", "-o", "in.bam", input=text)
    save("loci.bed", b"c 130 130 CAG\n")
    assert rows("measure -R loci.bed in.bam")[1][8:] == ["whole", "36", "36", "CAG:12"]


def allele(copies, **fields):
    change = 3 * copies - 30
    cigar = (
        f"60M{change}I30M"
        if change > 0
        else f"30M{-change}D{30 + 3 * copies}M"
        if change
        else "90M"
    )
    return line(cigar, L + "CAG" * copies + R, **fields)


def test_the_summary_of_several_files():
    lengths = [10, 11, 13, 20]
    first = [allele(n, name=f"a{n}", tags="\tHP:i:2\tRG:Z:x") for n in lengths]
    first += [
        line("60M90S", L + "CAG" * 40, name="cut", tags="\tHP:i:2\tRG:Z:x"),
        allele(9, tags="\tRG:Z:x"),
    ]
    save("one.sam", sam(*first, header=HEADER + "@RG\tID:x\tSM:mother\n@RG\tID:y\tSM:child\n"))
    save("two.sam", sam(allele(7, name="a0"), header="@SQ\tSN:e\tLN:9\n" + HEADER))
    save("loci.bed", b"d\t130\t160\tID=empty;MOTIFS=CAG\nc\t130\t160\tID=full;MOTIFS=CAG\n")
    q1, median, q3 = statistics.quantiles([3 * n for n in lengths], method="inclusive")
    assert [
        " ".join(row[3:]) for row in rows("measure -R loci.bed -O summary two.sam one.sam")
    ] == [
        "id sample haplotype reads whole min q1 median q3 max lower_bound",
        "full child . 0 0 . . . . . .",
        f"full mother 2 5 4 30 {q1:g} {median:g} {q3:g} 60 120",
        "full mother . 1 1 27 27 27 27 27 .",
        "full two.sam . 1 1 21 21 21 21 21 .",
        *(f"empty {name} . 0 0 . . . . . ." for name in ("child", "mother", "two.sam")),
    ]
    found = rows("measure -R loci.bed two.sam one.sam")
    assert [row[5] for row in found[1:]] == ["a0", "a10", "a11", "a13", "a20", "cut", "r"]


def test_files_of_one_name_are_different_samples_and_need_one_order():
    for name in ("a", "b"):
        Path(name).mkdir()
        save(f"{name}/in.sam", sam(allele(10)))
    assert [row[4] for row in rows("measure -R loci.bed a/in.sam b/in.sam")[1:]] == [
        "a/in.sam",
        "b/in.sam",
    ]
    save("loci.bed", b"c 130 160 CAG\nd 130 160 CAG\n")
    save("b/in.sam", sam(header="@SQ\tSN:d\tLN:400\n@SQ\tSN:c\tLN:400\n"))
    assert_fails(
        run("measure -R loci.bed a/in.sam b/in.sam"), 1, "b/in.sam", "another place in the order"
    )
    save("b/in.sam", sam(allele(9, sequence="d"), header="@SQ\tSN:d\tLN:400\n"))
    assert [row[0] for row in rows("measure -q -R loci.bed b/in.sam a/in.sam")[1:]] == ["c", "d"]


LOCI_LINE = "c\t130\t160\t(CAG)n\t50\t.\t130\t160\t0,0,0\t1\t30\t0\t0\t0\t3\t10\t50.0\t{}\t100.0\n"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (b"c\t130\t160\tcag\t0\t+\r\n", ""),
        (b"\xef\xbb\xbftrack name=x\n#chrom\tstart\tend\tmotif\n\nc 130 160 CAG", ""),
        (gzip.compress(b"c\t130\t160\tCAG\n"), ""),
        (b"c\t130\t160\tID=HTT;MOTIFS=CAG;STRUC=(CAG)n\n", "HTT"),
        (b"c,130,160,ID=HTT;MOTIFS=CAG;STRUC=(CAG)n\n", "HTT"),
        (b'c;130;160;"MOTIFS=CAG;ID=HTT"\n', "HTT"),
        (b'"","id","chrom","start","end","motifs"\n"1","HTT","c",130,1.6e2,"CAG"\n', "HTT"),
        (b"V1 V2 V3 V4\n1 c 130 160 CAG\n", ""),
        (b",0,1,2,3\n0,c,130,160,CAG\n", ""),
        ("c\t130\t160\tCAG\n".encode("utf-16"), ""),
        (LOCI_LINE.format("tandem\tCAG").replace("(CAG)n", "3-mer").encode(), ""),
        (b"c\t130\t160\t(CAG)n\n", ""),
    ],
)
def test_catalogues_as_people_save_them(text, name):
    (_, row) = rows("measure -R", save("saved", text), stdin=sam(allele(12)))
    assert row[:4] + row[-1:] == ["c", "130", "160", name or "c:131-160", "CAG:12"]


@pytest.mark.parametrize("options", ["", "--header", "-O tsv", "--add pure"])
def test_the_output_of_loci_is_a_catalogue(options):
    save("found", output("loci -r c", options, "ref.fa"))
    assert rows("measure -R found", stdin=sam(allele(12)))[1][-3:] == ["36", "6", "CAG:12"]


def test_shuffled_loci_are_skipped_with_a_warning():
    text = LOCI_LINE.format("shuffled\t.") + LOCI_LINE.format("tandem\tCAG")
    result = run("measure -R", save("found", text.encode()), stdin=sam(allele(12)))
    assert (len(table(result.stdout)), result.returncode) == (2, 0)
    assert b"skipped 1 of 2 loci, which are shuffled" in result.stderr


@pytest.mark.parametrize(
    ("row", "phrases"),
    [
        ("c 130 160", ["line 2", "no motif"]),
        ("c 130 160 FMR1", ["line 2", "'FMR1' is not a list of motifs"]),
        ("c\t130\t160\tCAG,,CCG", ["line 2", "not a list"]),
        ("c\t130\t160\tCAG CCG", ["line 2", "not a list"]),
        ("c 130 160 171-mer", ["line 2", "not a list"]),
        ("c 130 160 ID=x;STRUC=(CAG)n", ["line 2", "MOTIFS="]),
        ("c 160 130 CAG", ["line 2", "ends before"]),
        ("c 130 160 " + "A" * 70_000, ["line 2", "too long"]),
        (LOCI_LINE.format("mirror\tCAG"), ["line 2", "reversal"]),
        ("d 390 401 CAG", ["line 2", "length 400", "another reference"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_row_is_named(row, phrases):
    save("loci.bed", f"c 130 160 CAG\n{row}\n".encode())
    assert_fails(run("measure -R loci.bed -o out", stdin=sam(allele(10))), 1, "loci.bed", *phrases)
    assert "out" not in listing()


def test_a_catalogue_or_a_reference_for_another_assembly():
    text = sam(allele(10))
    assert_fails(run("measure -R", save("x", b"chrc 1 9 A\n"), stdin=text), 1, "did you mean 'c'")
    assert_fails(run("measure -R", save("x", b"# nothing\n"), stdin=text), 1, "no tandem repeat")
    result = run("measure -R loci.bed -R", save("x", b"e 1 9 A\ne 20 29 A\n"), stdin=text)
    assert (result.returncode, len(table(result.stdout))) == (0, 2)
    assert b"skipped 2 of 3 regions" in result.stderr
    for records, phrase in (
        ({"chrc": "A" * 400}, "none of the header's"),
        ({"c": "A"}, "another length"),
    ):
        path = save(f"{len(phrase)}.fa", fasta(records))
        assert_fails(run("measure -R loci.bed --reference", path, stdin=text), 1, phrase)


@pytest.mark.parametrize("is_packed", [False, True])
def test_a_reference_is_used_only_if_its_bases_lie_where_its_index_says(is_packed):
    bases = read_fasta(Path("ref.fa").read_bytes())["c"]
    lines = wrap(bases, 65).split()
    text, options = sam(allele(10)), "measure -R loci.bed -O vcf --reference"

    def written(name, lines, end="\n"):
        content = "".join(each + end for each in [">c", *lines, ">d", "ACGT"]).encode()
        return save(name, bgzf(content, 100) if is_packed else content)

    clean = output(options, written("clean", lines), stdin=text)
    for name, end in {"dos": "\r\n", "blank": " \n", "both": " \r\n"}.items():
        assert output(options, written(name, lines, end), stdin=text) == clean
    for path in (
        written("spaced", [bases[:100] + " " + bases[100:]]),
        written("grouped", [" ".join(wrap(line, 10).split()) for line in lines]),
        written("clean", wrap(bases, 50).split()),
        written("dos", lines),
    ):
        assert_fails(run(options, path, stdin=text), 1, str(path), "index")


def test_regions_pick_loci():
    save("loci.bed", b"c 130 160 CAG\nc 110 112 A\n")
    text = sam(allele(10))
    assert [row[1] for row in rows("measure -R loci.bed -r c:160-170", stdin=text)] == [
        "start",
        "130",
    ]
    result = run("measure -R loci.bed -r d", stdin=text)
    assert (len(table(result.stdout)), b"no locus in the regions" in result.stderr) == (1, True)
    assert_fails(run("measure -R loci.bed -r e", stdin=text), 1, "no sequence is named 'e'")


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        (sam(allele(10), line("5M", "ACGTA", 5)), "not sorted by coordinate, as measure needs"),
        (
            sam(
                allele(10),
                line("5M", "ACGTA", 9, sequence="d"),
                line("5M", "ACGTA", 5, sequence="d"),
            ),
            "not sorted",
        ),
        (b">r\nACGT\n", "measure needs SAM, BAM or CRAM"),
        (allele(10).encode(), "no header names a reference"),
    ],
)
def test_what_cannot_be_measured_is_refused(text, phrase):
    assert_fails(run("measure -R loci.bed -o out --report page", stdin=text), 1, phrase)
    assert listing() == ["loci.bed", "ref.fa"]


def bam_with_header(text):
    """samtools writes no header that it cannot parse."""
    clean = gzip.decompress(tool("samtools", "view", "-b", input=sam(allele(10))))
    rest = clean[8 + int.from_bytes(clean[4:8], "little") :]
    return tool("bgzip", input=clean[:4] + len(text).to_bytes(4, "little") + text.encode() + rest)


@pytest.mark.parametrize("other", ["@PG\tID:a\tCL:align -x\tb c\n", "@RG\tSM:nobody\n"])
@pytest.mark.parametrize("end", ["\n", "", "\n\0\0"])
def test_header_lines_that_are_not_needed_may_be_invalid(other, end):
    group = "@RG\tID:g\tSM:somebody"
    expected = rows("measure -R loci.bed", stdin=sam(allele(10), header=f"{HEADER}{group}\n"))
    assert expected[1][4] == "somebody"
    text = bam_with_header(other + HEADER + other + group + end)
    assert rows("measure -R loci.bed", stdin=text) == expected


def test_an_invalid_header_line_that_is_needed_is_refused():
    path = save("in.bam", bam_with_header(HEADER + "@RG\tID:g\tSM:a\tb\n"))
    assert_fails(run("measure -R loci.bed", path), 1, "in.bam", "@RG line that is not valid")


@pytest.mark.parametrize("kind", ["bam", "cram"])
def test_formats_indexes_and_threads_change_nothing(rng, kind):
    unit = random_word(rng, 2000) + L + "CAG" * 10 + R
    save("ref.fa", fasta({"c": unit * 40}))
    starts = [len(unit) * number + 2030 for number in range(40)]
    reads = []
    for start in starts:
        for number in range(12):
            copies, tags = rng.randint(11, 60), f"\tRG:Z:g{number % 2}"
            cigar = rng.choice([f"60M{3 * copies - 30}I30M", f"29M{3 * copies + 31}S"])
            reads.append(
                line(
                    cigar, L + "CAG" * copies + R, start - 30, f"r{number}", mapq=number, tags=tags
                )
            )
    groups = "@RG\tID:g1\tSM:one\n@RG\tID:g0\tSM:zero\n"
    text = sam(*reads, header=f"@SQ\tSN:c\tLN:{40 * len(unit)}\n{groups}")
    path = Path(f"in.{kind}")
    tool("samtools", "view", "-T", "ref.fa", "-O", kind, "--write-index", "-o", path, input=text)
    for step in (1, 13):
        save(
            "loci.bed",
            "".join(f"c {start} {start + 30} CAG\n" for start in starts[::step]).encode(),
        )
        start = "measure -R loci.bed --reference ref.fa --add structure"
        expected = rows(start, stdin=text)
        assert [row[8] for row in expected[1:]] == ["whole"] * 11 * len(starts[::step])
        for threads, size in ((1, 0), (1, 1), (3, 3000)):
            assert rows(start, f"-t {threads}", path, batch_size=size) == expected
    output(start, path, "-o out.gz --index")
    assert table(tool("tabix", "out.gz", "c:1-3000")) == expected[1:12]
    save(path, path.read_bytes()[:-40])
    assert_fails(run(start, path), 1, "cut short")


def test_unknown_letters_do_not_lengthen_a_bound():
    garbled = "CNNCANNNNNAGNNNCNGNNNNNNNAGNNN"
    (row,) = measured(line("60M30S", L + "CAG" * 10 + garbled))
    assert row == "left 30 0 CAG:10"


def test_an_aligned_flank_that_resembles_the_motif_is_no_part_of_a_bound(rng):
    copies = ["GATA", "GATA", "GATA", "GAT", "GACA", "GGTA", "GAAA", "GA"]
    flanks = ["GAAAAAAA" + "".join(rng.choices(copies, k=22)) for _ in range(30)]
    reads = [
        line(f"{70 + len(flank)}M40S", L + "GATA" * 10 + flank + UNIQUE[:40], name=f"r{number}")
        for number, flank in enumerate(flanks)
    ]
    lengths = [int(row.split()[1]) for row in measured(*reads, motifs="GATA", end=170)]
    assert max(lengths) == statistics.median(lengths) == 40


def test_the_report_shows_the_loci_that_differ_most():
    reads, catalogue = [], ""
    for number in range(15):
        catalogue += f"c {130 + 300 * number} {160 + 300 * number} ID=<{number}>;MOTIFS=CAG,CCG\n"
        copies = [11 + number, 11 + number, 90 if number == 0 else 11]
        reads += [
            allele(n, position=100 + 300 * number, name=f"r{i}", tags=f"\tHP:i:{i // 2}")
            for i, n in enumerate(copies)
        ]
    reads.append(line("60M60S", L + "CAG" * 20 + "CCG" * 10, 100 + 300 * 14, "cut"))
    text = sam(*reads, header="@SQ\tSN:c\tLN:9000\n")
    output("measure --report page -R", save("loci.bed", catalogue.encode()), stdin=text)
    page = Path("page").read_text()
    assert re.findall(r"<h2>&#60;(\d+)&#62;", page) == [str(n) for n in range(14, 2, -1)]
    first = page.split('<section class="locus">')[1]
    assert re.findall(r'class="name".*?>(.*?)<', first) == [
        "standard input, haplotype 0",
        "standard input, haplotype 1",
        "standard input",
    ]
    (cut,) = re.findall(r'<g class="read bound">(.*?)</g>', first)
    assert "cut: at least 90 bases, CAG &times; 20, CCG &times; 10" in cut
    assert (len(set(re.findall(r'fill="(.*?)"', cut))), cut.count('class="arrow"')) == (3, 1)
    assert re.findall(r"<title>(\d+) reads?<", first) == ["1", "2"]


def test_reads_that_end_early_do_not_make_a_locus_differ():
    cut = [line("36M", L + "CAG" * 2, name=name) for name in "ab"]
    longer = [allele(11, sequence="d", name=name) for name in "ab"]
    save("loci.bed", b"c 130 160 ID=cut;MOTIFS=CAG\nd 130 160 ID=longer;MOTIFS=CAG\n")
    output("measure --report page -R loci.bed", stdin=sam(*cut, *longer))
    assert re.findall(r"<h2>(cut|longer)", Path("page").read_text()) == ["longer", "cut"]


def test_the_bars_of_a_deep_locus_keep_its_longest_read():
    reads = [allele(10, name=f"r{i}") for i in range(1000)]
    output("measure --report page -R loci.bed", stdin=sam(*reads, allele(90, name="longest")))
    bars = re.findall(r'<g class="read"><title>(\w+)', Path("page").read_text())
    assert (len(bars), bars[-1]) == (400, "longest")


def test_motifs_beyond_the_reports_colours_are_called_others():
    motifs = "CAG,CCG,AT,AC,AG,AAT,AAC,AAG,ACT,AGG,ATC,ACC"
    save("loci.bed", f"c 130 160 {motifs}\n".encode())
    output("measure --report page -R loci.bed", stdin=sam(allele(10)))
    legend = re.search('<p class="legend">(.*?)</p>', Path("page").read_text(), re.S)[1]
    assert re.sub("<.*?>", " ", legend).split()[:8] == [*motifs.split(",")[:7], "others"]


def test_any_alignments_give_sound_rows(rng):
    """Wild CIGARs, split at random, over a reference of repeats."""
    reference = planted_word(rng, 3000, 40).upper()
    save("ref.fa", fasta({"c": reference}))
    starts = sorted(rng.randrange(2990) for _ in range(40))
    loci = [(start, min(3000, start + rng.choice([0, 5, 40, 400]))) for start in starts]
    motifs = ["A", "CAG,CCG", "N", reference[:30].replace("N", "A")]
    save(
        "loci.bed",
        "".join(
            f"c {s} {e} ID={i};MOTIFS={rng.choice(motifs)}\n" for i, (s, e) in enumerate(loci)
        ).encode(),
    )
    reads = []
    for position in sorted(rng.randrange(3000) for _ in range(300)):
        kinds = rng.choice(["", "H", "S", "HS"]) + "".join(
            rng.choices("MMMMIDDNP", k=rng.randint(1, 6))
        )
        cigar, word, at = "", "", position
        for kind in kinds + rng.choice(["", "H", "S", "SH"]):
            size = rng.choice([1, 3, 30, rng.randint(1, 400)])
            cigar += f"{size}{kind}"
            if kind in "MIS":
                word += rng.choice(
                    [reference[at:][:size].ljust(size, "A"), planted_word(rng, size)]
                )
            at += size * (kind in "MDN")
        flag = rng.choice([0, SUPPLEMENTARY, SUPPLEMENTARY + REVERSE])
        reads.append(line(cigar, word or "*", position, f"r{rng.randrange(60)}", flag))
    text = sam(*reads, header="@SQ\tSN:c\tLN:3000\n")
    start = "measure -q -R loci.bed --add sequence,structure"
    found = rows(start, "--reference ref.fa", stdin=text)[1:] + rows(start, stdin=text)[1:]
    assert {row[8] for row in found} == {"whole", "left", "right", "none"}
    for row in found:
        assert int(row[9]) == int(row[10]) + int(row[2]) - int(row[1])
        assert len(row[12].strip(".")) == (0 if row[11] == "." else int(row[9]))
        assert unfolded(row[13]) == row[12]
    options = "measure -q -R loci.bed --reference ref.fa -O"
    alleles = [
        row for row in rows(options, "alleles --add sequence", stdin=text) if row[8].isdigit()
    ]
    assert alleles and all(unfolded(row[12]) == row[15] for row in alleles)
    records = [row for row in rows(options, "vcf --report page", stdin=text) if len(row) == 10]
    assert len(records[1:]) == len(loci)
