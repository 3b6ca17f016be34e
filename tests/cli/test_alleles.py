"""measure -O alleles and -O vcf: each sample's alleles."""

import itertools
import math
import re
from pathlib import Path

import pytest
from helpers import assert_fails, fasta, output, rows, run, save, table
from repeats import mutated

L, R = "GATTACAGGCTTGACTGCATCGGATCCTAT", "TTGACCGTAAGCTTACGGATATCGTGAACT"
HEADER = "@SQ\tSN:c\tLN:400\n@SQ\tSN:d\tLN:400\n"
START = "measure -q -R loci.bed --reference ref.fa"
NUMBERS = itertools.count()


@pytest.fixture(autouse=True)
def files(folder):
    word = "N" * 100 + L + "CAG" * 10 + R + "N" * 210
    save("ref.fa", fasta({"c": word, "d": word}))
    save("loci.bed", b"c\t130\t160\tCAG,CTG\n")


def line(cigar, word, tags="", flag=0, sequence="c", position=101, is_amplicon=False):
    """The reads of an amplicon start at one base, and others a few letters before it."""
    number = next(NUMBERS)
    name, before = f"r{number}", 0 if is_amplicon or "H" in cigar else number % 11
    cigar, word = f"{before}S{cigar}" if before else cigar, "N" * before + word
    return f"{name}\t{flag}\t{sequence}\t{position}\t60\t{cigar}\t*\t0\t0\t{word}\t*{tags}\n"


def whole(allele, count=1, **more):
    """Reads with both flanks. A number stands for so many CAG."""
    word = "CAG" * allele if isinstance(allele, int) else allele
    gained = len(word) - 30
    cigar = (
        f"30M{gained}I60M" if gained > 0 else f"30M{-gained}D{60 + gained}M" if gained else "90M"
    )
    return [line(cigar, L + word + R, **more) for _ in range(count)]


def cut(*lengths):
    """Reads that end in the repeat, after so many copies."""
    return [line(f"30M{3 * copies}S", L + "CAG" * copies) for copies in lengths]


def tagged(haplotype, phase_set=7):
    return {"tags": f"\tHP:i:{haplotype}\tPS:i:{phase_set}"}


def called(reads, options="", columns="reads span length", header=HEADER):
    text = (header + "".join(reads)).encode()
    heading, *found = rows(START, "-O alleles", options, stdin=text)
    return [" ".join(row[heading.index(name)] for name in columns.split()) for row in found]


def test_the_columns():
    reads = whole("CAG" * 12 + "CTG" * 3, 3) + whole(9, 4) + whole("CAG" * 8 + "CAAG")
    text = (HEADER + "".join(reads)).encode()
    assert output(START, "-O alleles --add pure,sequence", stdin=text).decode() == (
        "chrom\tstart\tend\tid\tsample\tallele\treads\tspan\tlength\tchange\tmotifs\tpure\t"
        "structure\tlow\thigh\tsequence\n"
        "c\t130\t160\tc:131-160\tstandard input\t1\t5\twhole\t27\t-3\tCAG:9,CTG:0\t9\t"
        f"(CAG)9\t27\t28\t{'CAG' * 9}\n"
        "c\t130\t160\tc:131-160\tstandard input\t2\t3\twhole\t45\t15\tCAG:12,CTG:3\t12\t"
        f"(CAG)12(CTG)3\t45\t45\t{'CAG' * 12}{'CTG' * 3}\n"
    )


@pytest.mark.parametrize(
    ("reads", "expected"),
    [
        ([], ["0 . ."]),
        (whole(9, 2), ["2 . ."]),
        (whole(9, 3), ["2 whole 27", "1 whole 27"]),
        (whole(9, 3) + whole(10, 3), ["3 whole 27", "3 whole 30"]),
        (whole(0, 5) + whole(10, 5), ["5 whole 0", "5 whole 30"]),
        # A polymerase slips.
        (whole(19, 5) + whole(20, 25), ["15 whole 60", "15 whole 60"]),
        (whole(19, 10) + whole(20, 20), ["10 whole 57", "20 whole 60"]),
        (whole(22, 20) + whole(23, 7), ["20 whole 66", "7 whole 69"]),
        # Runs of one letter gain and lose some.
        (whole("TTTTG" * 6, 9) + whole("T" + "TTTTG" * 6, 3), ["6 whole 30", "6 whole 30"]),
        (whole("TTTTG" * 6, 12) + whole("T" + "TTTTG" * 6, 12), ["12 whole 30", "12 whole 31"]),
        (whole("A" * 21, 17) + whole("A" * 22, 11), ["14 whole 21", "14 whole 21"]),
        (whole("A" * 11, 17) + whole("A" * 12, 11), ["17 whole 11", "11 whole 12"]),
        (whole("AAAAG" * 40, 6) + whole("AAAAG" * 41, 6), ["6 whole 200", "6 whole 205"]),
        # Among few reads, one may be the other allele.
        (whole(20, 2) + whole(190), ["2 whole 60", "1 . ."]),
        (whole(20) + whole(190, 2), ["1 . .", "2 whole 570"]),
        (whole(20) + cut(5, 9), ["1 whole 60", "0 . ."]),
        (whole(20, 2) + cut(5), ["2 whole 60", "0 . ."]),
        # Bounds that are a little too long count against neither.
        (whole(11, 4) + whole(12, 4) + cut(16, 18), ["4 whole 33", "6 whole 36"]),
        (whole(20) + whole(30) + cut(5), ["1 whole 60", "1 whole 90"]),
        # A stray neither is an allele nor hides one.
        (whole(9, 20) + whole(1000), ["10 whole 27", "10 whole 27"]),
        (whole(9, 20) + cut(1000), ["10 whole 27", "10 whole 27"]),
        (whole(9, 12) + whole(10, 12) + whole(500), ["12 whole 27", "12 whole 30"]),
        (whole(9, 300) + whole(500) + whole(900), ["150 whole 27", "150 whole 27"]),
        ([whole(copies)[0] for copies in (*range(76, 83), 900)], ["4 whole 237", "3 whole 237"]),
        # Few reads span an expansion, and no two cells have the same one.
        (whole(9, 20) + whole(1000, 5), ["20 whole 27", "5 whole 3000"]),
        (
            [whole(copies)[0] for copies in (9, 9, 9, 76, 77, 78, 79, 81, 82, 82)],
            ["3 whole 27", "7 whole 237"],
        ),
        (whole(9, 25) + whole(400) + whole(900), ["25 whole 27", "2 whole 2700"]),
        (whole(9, 9) + whole(900) + cut(300, 500, 950), ["9 whole 27", "4 whole 2700"]),
        (whole(9, 20) + cut(5, 8, 100, 300, 200), ["20 whole 27", "3 partial 900"]),
        (whole(9, 9) + whole(90) + cut(300, 500, 950), ["9 whole 27", "3 partial 2850"]),
        (whole(9, 10) + cut(3, 9, 9, 10, 10), ["5 whole 27", "5 whole 27"]),
        (cut(40, 50, 60), ["0 . .", "3 partial 180"]),
    ],
)
def test_lengths(reads, expected):
    assert called(reads) == expected


@pytest.mark.parametrize(
    ("alleles", "shares"),
    [((20, 20), (1, 1)), ((20, 21), (5, 4)), ((20, 22), (3, 2)), ((12, 25), (5, 1))],
)
@pytest.mark.parametrize("stutter", [0.15, 0.3, 0.55])
@pytest.mark.parametrize("by_products", [0, 40])
def test_the_stutter_of_pcr_is_no_allele_and_hides_none(alleles, shares, stutter, by_products):
    """Each of 30 cycles can lose a copy, or far more rarely gain one."""
    reads = [whole(2 + i % 7)[0] for i in range(by_products)]
    chance = stutter / 30
    for copies, share in zip(alleles, shares):
        count = 600 * share / sum(shares)
        reads += whole(copies + 1, round(count * stutter / 20))
        for lost in range(6):
            part = math.comb(30, lost) * chance**lost * (1 - chance) ** (30 - lost)
            reads += whole(copies - lost, round(count * part))
    assert called(reads, columns="span length") == [f"whole {3 * copies}" for copies in alleles]


@pytest.mark.parametrize(
    ("motif", "counts", "of_amplicon", "of_others"),
    [
        ("AC", {18: 2, 19: 10, 20: 18}, [20, 20], [19, 20]),
        ("AC", {18: 13, 19: 50, 20: 37}, [19, 20], [19, 20]),
        # A longer motif stutters less.
        ("GATA", {11: 10, 12: 20}, [11, 12], [11, 12]),
        ("GATA", {9: 3, 10: 7, 11: 46, 12: 44}, [11, 12], [11, 12]),
    ],
)
def test_few_reads_show_stutter_if_they_are_of_an_amplicon(motif, counts, of_amplicon, of_others):
    save("loci.bed", f"c 130 160 {motif}\n".encode())
    for is_amplicon, expected in ((True, of_amplicon), (False, of_others)):
        reads = [whole(motif * n, count, is_amplicon=is_amplicon) for n, count in counts.items()]
        found = called(itertools.chain(*reads), columns="length")
        assert found == [str(len(motif) * copies) for copies in expected]


def test_strays_are_a_share_of_all_reads_and_not_of_the_whole_ones():
    reads = whole(9, 100) + cut(*[40] * 8)
    assert called(reads, columns="span") == ["whole", "partial"]
    assert called(reads + cut(*[6] * 2000), columns="span") == ["whole", "whole"]


@pytest.mark.parametrize(("count", "alleles"), [(100, 1), (220, 2)])
def test_a_letter_that_far_fewer_than_half_of_many_reads_have_is_an_error(count, alleles):
    reads = whole(10, 500 - count) + whole("CAG" * 5 + "CGG" + "CAG" * 4, count)
    assert len(set(called(reads, columns="structure"))) == alleles


def test_reads_that_pass_an_allele_by_less_than_a_copy_show_no_longer_one():
    unit = "GATTCAGGCTAACGTTAGCA"
    save("loci.bed", f"c 130 160 {unit}\n".encode())

    def with_bounds(more):
        bounds = [line(f"30M{80 + more}S", L + (unit * 9)[: 80 + more]) for _ in range(5)]
        return called(whole(unit * 4, 10) + bounds, columns="reads span")

    assert with_bounds(19) == ["5 whole", "5 whole"]
    assert with_bounds(60) == ["10 whole", "5 partial"]


def test_two_mates_are_one_witness():
    reads = whole(9, 2, flag=65)
    mates = [read.replace("\t65\t", "\t129\t") for read in reads]
    assert called(reads + mates) == ["2 . ."]


def test_an_expansion_that_varies_has_no_error_of_any_read(rng):
    reads = [mutated(rng, "CAG" * copies, 0.004, 0.5) for copies in range(400, 1100, 100)]
    found = called(whole(9, 9) + [whole(word)[0] for word in reads], columns="reads pure low")
    count, pure, low = map(int, found[1].split())
    assert (count, low) == (7, len(reads[0])) and abs(pure - 700) < 4


@pytest.mark.parametrize(("count", "rate"), [(5, 0.005), (15, 0.05)])
def test_the_errors_of_long_reads_do_not_part_an_allele(rng, count, rate):
    samples = [
        called([whole(mutated(rng, "CAG" * 700, rate, 0.5))[0] for _ in range(count)], "", "pure")
        for _ in range(10)
    ]
    assert sum(first == second and int(first) > 690 for first, second in samples) >= 6


def test_letters_part_alleles_of_one_length():
    interrupted = "CAG" * 8 + "CAA" + "CAG" * 11
    assert called(whole(20, 9) + whole(interrupted, 8), columns="reads structure") == [
        "8 (CAG)8CAA(CAG)11",
        "9 (CAG)20",
    ]
    assert called(whole(20, 26) + whole(interrupted, 3), columns="pure") == ["20", "20"]
    # An error that only one strand has is no allele.
    assert called(whole(20, 9) + whole(interrupted, 8, flag=16), columns="pure") == ["20", "20"]


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ((110, 20, 100, 60), ["(CAG)10CAA(CAG)19", "(CAG)30"]),
        ((110, 5, 50, 100), ["(CAG)10CAA(CAG)19", "(CAG)31"]),
        ((110, 5, 10, 100), ["(CAG)10CAA(CAG)19", "(CAG)31"]),
    ],
)
def test_a_common_slip_does_not_hide_an_interrupted_allele(counts, expected):
    words = ["CAG" * 10 + middle + "CAG" * more for middle in ("CAA", "CAG") for more in (19, 20)]
    reads = itertools.chain(*map(whole, words, counts))
    assert called(reads, columns="structure") == expected


def test_strays_do_not_hide_alleles_of_one_length():
    reads = whole(20, 4) + whole("CAG" * 3 + "CAA" + "CAG" * 16, 3)
    for strays in ([], whole(12), whole(12) + whole(900)):
        assert called(reads + strays, columns="reads pure") == ["3 16", "4 20"]


def test_a_read_with_the_length_of_one_allele_and_the_letters_of_the_other():
    reads = whole(20, 8) + whole("CTG" * 21, 8) + whole("CTG" * 20)
    assert called(reads, columns="reads low high") == ["8 60 60", "9 60 63"]


def test_the_consensus_of_noisy_reads_is_their_allele(rng):
    allele = "CAG" * 22 + "CAAGAGACTAGCCCCAGG" + "CAG" * 6
    samples = [
        called([whole(mutated(rng, allele, 0.05, 0.5))[0] for _ in range(30)], "", "pure structure")
        for _ in range(12)
    ]
    assert samples.count(2 * ["22 (CAG)22CAAGAGACTAGCCCCAGG(CAG)6"]) >= 9


def test_tags_count_within_a_phase_set_and_never_against_plain_letters():
    def lengths(*reads):
        return called(itertools.chain(*reads), columns="length")

    equal, apart = ["60", "60"], ["57", "60"]
    assert lengths(whole(19, 4), whole(20, 20)) == equal
    assert lengths(whole(19, 4, **tagged(1)), whole(20, 20, **tagged(2))) == apart
    # The second set is the other way round, which would be a toss-up if the two were one.
    first = whole(19, 2, **tagged(1)) + whole(20, 10, **tagged(2))
    assert lengths(first, whole(19, 2, **tagged(2, 8)), whole(20, 10, **tagged(1, 8))) == apart
    assert lengths(first, whole(19, 2, **tagged(2)), whole(20, 10, **tagged(1))) == equal
    mixed = [whole(copies, 6, **tagged(tag)) for copies in (19, 20) for tag in (1, 2)]
    assert called(itertools.chain(*mixed)) == ["12 whole 57", "12 whole 60"]
    wrong = whole(9, 9, **tagged(1)) + whole(40, 7, **tagged(2)) + whole(40, 2, **tagged(1))
    assert lengths(whole(20, 9, **tagged(1)), whole(30, **tagged(2))) == ["60", "."]
    assert called(wrong) == ["9 whole 27", "9 whole 120"]


def test_each_file_has_its_own_phase_sets():
    for name, short, long in (("a.sam", 1, 2), ("b.sam", 2, 1)):
        reads = whole(19, 2, **tagged(short)) + whole(20, 10, **tagged(long))
        save(name, (HEADER + groups("s") + "".join(of("s", reads))).encode())
    assert called([], "a.sam b.sam") == ["4 whole 57", "20 whole 60"]


def test_a_haploid_sequence_has_one_allele():
    save("loci.bed", b"c\t130\t160\tCAG\nd\t130\t160\tCAG\n")
    reads = whole(9, 5) + whole(30, 2) + whole(9, 4, sequence="d")
    assert called(reads, "--haploid c") == ["5 whole 27", "2 whole 27", "2 whole 27"]
    assert called(whole(9) + cut(50, 60, 70), "--haploid d,c") == ["3 partial 210", "0 . ."]
    result = run(START, "-O alleles --haploid c,X", stdin=HEADER.encode())
    assert_fails(result, 1, "--haploid names 'X'")


def hidden(length, count):
    """Split reads whose hard clips hide the middle of an allele."""
    firsts = [line(f"60M{length}H", L + "CAG" * 10) for _ in range(count)]
    second = line(f"{length}H60M", "CAG" * 10 + R, flag=2048, position=131).partition("\t")[2]
    return firsts + [first.split("\t")[0] + "\t" + second for first in firsts]


def test_hidden_letters_leave_the_length():
    reads = whole(9, 4) + hidden(330, 4)
    assert called(reads, columns="length motifs pure") == ["27 CAG:9,CTG:0 9", "330 . ."]


def of(sample, reads):
    return [read.replace("\n", f"\tRG:Z:{sample}\n") for read in reads]


def groups(*samples):
    return "".join(f"@RG\tID:{name}\tSM:{name}\n" for name in samples)


def test_the_vcf_has_the_alleles_of_each_sample():
    save("loci.bed", b"c\t130\t160\tID=a b,c=d%;MOTIFS=CAG,CTG\nd\t130\t160\tCAG\n")
    reads = of("a", whole(10, 3) + whole(0, 4)) + of("b", whole(0, 6) + cut(50, 60))
    reads += of("c", cut(50, 60, 70)) + of("a", whole(11, 3, sequence="d"))
    text = (HEADER + groups(*"abc") + "".join(reads)).encode()
    lines = output(START, "-O vcf --haploid d", stdin=text).decode().splitlines()
    assert lines[0] == "##fileformat=VCFv4.3" and "##contig=<ID=d,length=400>" in lines
    name, fields, reference = "a%20b%2Cc%3Dd%25", "GT:AL:ALLR:SD:MC:SPAN", "T" + "CAG" * 10
    assert [each.split("\t") for each in lines[-3:]] == [
        ["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT", *"abc"],
        [
            *("c", "130", name, reference, "T,<CNV:TR>", ".", "PASS"),
            *(f"TRID={name};END=160;MOTIFS=CAG,CTG", fields),
            "0/1:30,0:30-30,0-0:3,4:10_0,0_0:whole,whole",
            "1/2:0,180:0-0,150-180:6,2:0_0,60_0:whole,partial",
            "./2:.,210:.,150-210:.,3:.,70_0:.,partial",
        ],
        [
            *("d", "130", "d:131-160", reference, reference + "CAG", ".", "PASS"),
            *("TRID=d:131-160;MOTIFS=CAG", fields),
            *("1:33:33-33:3:11:whole", ".:.:.:.:.:.", ".:.:.:.:.:."),
        ],
    ]


def test_two_hidden_alleles_are_not_called_equal():
    reads = sorted(hidden(330, 4) + hidden(630, 4), key=lambda read: read.split("\t")[3])
    record = rows(START, "-O vcf", stdin=(HEADER + "".join(reads)).encode())[-1]
    assert (record[4], record[9].split(":")[:2]) == ("<CNV:TR>", ["./1", "330,630"])


def test_a_locus_at_the_start_of_a_sequence_is_padded_at_its_end():
    save("ref.fa", fasta({"c": "CAG" * 10 + R}))
    save("loci.bed", b"c 0 30 CAG\n")
    record = rows(START, "-O vcf", stdin=b"@SQ\tSN:c\tLN:60\n")[-1]
    assert (record[1], record[3]) == ("1", "CAG" * 10 + R[0])
    assert "END=" not in record[7]


def test_what_vcf_cannot_hold_is_refused():
    assert_fails(run("measure -R loci.bed -O vcf", stdin=HEADER.encode()), 2, "needs --reference")
    save("ref.fa", fasta({"d": "A" * 400}))
    assert_fails(run(START, "-O vcf", stdin=HEADER.encode()), 1, "ref.fa", "bases of 'c'")
    save("odd.fa", fasta({"c,1": "A" * 400}))
    save("loci.bed", b"c,1\t130\t160\tA\n")
    result = run("measure -R loci.bed -O vcf --reference odd.fa", stdin=b"@SQ\tSN:c,1\tLN:400\n")
    assert_fails(result, 1, "the sequence 'c,1'")


def test_reads_of_no_sample_are_left_out_of_the_vcf_with_a_warning():
    text = (HEADER + groups(*"ab") + "".join(whole(9, 3))).encode()
    result = run("measure -R loci.bed --reference ref.fa -O vcf", stdin=text)
    assert b"none of the header's read groups" in result.stderr
    assert table(result.stdout)[-1][9:] == 2 * ["./.:.,.:.,.:.,.:.,.:.,."]


def cohort(rng, loci, samples="ab", depth=6):
    """SAM with noisy reads of two alleles at each of many loci, and its reference and catalogue."""
    names = [f"c{number}" for number in range(loci)]
    save("ref.fa", fasta(dict.fromkeys(names, L + "CAG" * 10 + R)))
    save("loci.bed", "".join(f"{name} 30 60 CAG\n" for name in names).encode())
    reads = [
        of(sample, whole(mutated(rng, allele, 0.03, 0.5), sequence=name, position=1))[0]
        for name in names
        for sample in samples
        for allele in ("CAG" * rng.randint(5, 30), "CAG" * rng.randint(5, 30))
        for _ in range(depth // 2)
    ]
    header = "".join(f"@SQ\tSN:{name}\tLN:90\n" for name in names)
    return (header + groups(*samples) + "".join(reads)).encode()


@pytest.mark.parametrize("form", ["alleles", "vcf"])
def test_threads_and_a_report_change_no_allele(rng, form):
    text = cohort(rng, 60, depth=12)
    expected = output(START, "-O", form, stdin=text)
    assert output(START, "-t 3 -O", form, stdin=text, batch_size=3000) == expected
    assert output(START, "--report r.html -O", form, stdin=text) == expected


def cells_of(page):
    found = re.findall(r"<tr><td>(.*?)</td></tr>", page.split("</table>")[0])
    return [re.sub("</?code>", "", each).split("</td><td>") for each in found]


def test_the_report_opens_with_the_alleles():
    save("loci.bed", b"c 130 160 ID=<HTT>;MOTIFS=CAG,CTG\nd 130 160 ID=far;MOTIFS=CAG\n")
    reads = of("a", whole("CAG" * 8 + "CAA" + "CAG" * 9, 3) + whole("CAG" * 20 + "CTG" * 9, 4))
    reads += of("b", whole(0, 6) + cut(50, 60)) + of("c", whole(9))
    output(START, "--report page", stdin=(HEADER + groups(*"abc") + "".join(reads)).encode())
    page = Path("page").read_text()
    assert cells_of(page) == [
        ["&#60;HTT&#62; c:131-160", "a", "18 CAG", "20 CAG + 9 CTG", "3 + 4"],
        ["&#60;HTT&#62; c:131-160", "b", "0 bases", "at least 60 CAG", "6 + 2"],
        ["&#60;HTT&#62; c:131-160", "c", "too few reads", "", "1"],
    ]
    assert re.search(r"No read reaches 1 locus</h2>\s*<p[^>]*>far</p>", page)
    panels = page.split('<div class="beside">')[1:]
    assert [re.findall(r"<title>(\d+) reads?<", each) for each in panels] == [
        ["3", "4"],
        ["6"],
        ["1"],
    ]
    bars = re.findall(r'<g class="read">.*', panels[0])
    assert [bar.count('class="changed"') for bar in bars] == [1, 1, 1, 0, 0, 0, 0]


def test_a_report_of_thousands_of_loci_keeps_the_most_different_and_says_so(rng):
    text = cohort(rng, 450, "abcdefghij", depth=4)
    with open("loci.bed", "a") as catalogue:
        catalogue.writelines(f"d {at} {at + 9} CAG\n" for at in range(600))
    found = rows(START, "-O alleles --report page", stdin=b"@SQ\tSN:d\tLN:900\n" + text)[1:]
    page = Path("page").read_text()
    for phrase in ("Of 4,500 rows, these 2,000", "and 100 more that are left out", "the 8 samples"):
        assert phrase in page
    shown = {(cells[0].strip(), cells[1]) for cells in cells_of(page)}
    differences = {True: [], False: []}
    for key, pair in itertools.groupby(found, lambda row: (row[3], row[4])):
        differences[key in shown].append(max(abs(int(r[9].replace(".", "0"))) for r in pair))
    assert min(differences[True]) >= max(differences[False]) and len(shown) == 2000


def test_a_full_table_takes_a_late_row_that_differs_by_one_base_but_no_short_bound():
    save("loci.bed", b"c 130 160 CAG\nd 130 160 CAG\n")
    names = [f"s{number:04}" for number in range(2100)]
    reads = of(names[-2], [line("45M", L + "CAG" * 5) for _ in range(3)])
    reads += of(names[-1], whole("CAG" * 10 + "C", 3, sequence="d"))
    output(START, "--report page", stdin=(HEADER + groups(*names) + "".join(reads)).encode())
    shown = [cells[1] for cells in cells_of(Path("page").read_text())]
    assert shown == names[:1999] + names[-1:]


def test_copies_that_the_ends_of_a_repeat_cut_are_not_drawn_as_changed():
    reads = whole("AG" + "CAG" * 12 + "CA")
    output(START, "--report page", stdin=(HEADER + "".join(reads)).encode())
    (bar,) = re.findall(r'<g class="read">.*', Path("page").read_text())
    assert (bar.count("<rect"), bar.count('class="changed"')) == (2, 0)


def test_noisy_reads_keep_the_report_small(rng):
    words = [mutated(rng, "CAG" * 150, 0.1) for _ in range(400)]
    output(START, "--report page", stdin=(HEADER + "".join(whole(w)[0] for w in words)).encode())
    assert 12 * Path("page").stat().st_size < 4_000_000
