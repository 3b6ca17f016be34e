"""--aligned: the results of reads, on the reference."""

import gzip
import json
import os
import re
import shutil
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
    rows,
    run,
    save,
    table,
    tool,
)
from test_loci import LEFT, RIGHT
from test_measure import ADAPTER, UNIQUE

LENGTHS = {"z": 300_000, "unused": 500, "a:1": 50_000}
HEADER = "@HD\tVN:1.6\tSO:coordinate\n" + "".join(
    f"@SQ\tSN:{name}\tLN:{length}\n" for name, length in LENGTHS.items()
)
REVERSE, SECONDARY, SUPPLEMENTARY = 16, 256, 2048


def line(name, position, cigar, word, flag=0, sequence="z", tags=""):
    return f"{name}\t{flag}\t{sequence}\t{position + 1}\t60\t{cigar}\t*\t0\t0\t{word}\t*{tags}\n"


def placed(*lines, options="loci -m CAG"):
    """Start, end, copies, and the five columns of the read."""
    found = rows(options, "--aligned", stdin=(HEADER + "".join(lines)).encode())
    return [" ".join([*row[1:3], row[15], *row[-5:]]) for row in found]


def converted(text, kind, *options):
    path = Path(f"in.{kind}")
    settings = ["--output-fmt-option=no_ref=1", "--output-fmt-option=seqs_per_slice=40"]
    words = ["--no-PG", "-O", kind, *settings * (kind == "cram"), *options, "-o", path]
    tool("samtools", "view", *words, input=text.encode())
    return path


READ = LEFT + "CAG" * 40 + RIGHT  # 32, 120 and 32 letters


@pytest.mark.parametrize(
    ("cigar", "place"),
    [
        ("184M", "1032 1152"),
        ("32=1X151=", "1032 1152"),
        ("32M90I62M", "1032 1062"),
        ("40M30I10M60I44M", "1032 1062"),
        ("32M120I32M", "1032 1033"),
        ("22M140I22M", "1022 1023"),
        ("32M10D120M10D32M", "1042 1162"),
        ("10M500N52M30D122M", "1532 1682"),
        ("60M2P3I2P121M", "1032 1149"),
        ("500H10S174M70H", "1022 1142"),
        ("184S", None),
    ],
)
def test_each_cigar_places_the_repeat(cigar, place):
    assert placed(line("r", 1000, cigar, READ)) == [f"{place} 40 r + 120 . whole"] * bool(place)


def test_letters_that_are_all_inserted_place_no_flank():
    assert placed(line("r", 1000, "184I", READ)) == ["1000 1001 40 r + 120 . partial"]


@pytest.mark.parametrize(
    ("cigar", "position", "place"),
    [
        ("62M122S", 1000, "1032 1062"),
        ("122S62M", 1032, "1032 1062"),
        ("32M152S", 1000, "1031 1032"),
        ("152S32M", 1062, "1062 1063"),
        ("31M153S", 1000, "1030 1031"),
        ("153S31M", 1063, "1063 1064"),
    ],
)
def test_a_short_flank_in_a_clip_counts_only_if_it_matches_the_reference(
    rng, cigar, position, place
):
    read = line("r", position, cigar, READ, sequence="a:1")
    assert placed(read) == [f"{place} 40 r + 120 . partial"]
    for span, middle in (("whole", LEFT + "CAG" * 10 + RIGHT), ("partial", LEFT[::-1] * 3)):
        save(f"{span}.fa", fasta({"a:1": (random_word(rng, 1000) + middle).ljust(50_000, "N")}))
        found = placed(read, options=f"loci -m CAG --reference {span}.fa")
        assert found == [f"{place} 40 r + 120 . {span}"]


def test_what_lies_in_a_clip():
    def clipped(rest, options="loci"):
        found = placed(line("r", 1000, f"32M{len(rest)}S", LEFT + rest), options=options)
        return [" ".join(each.split()[2::5]) for each in found]

    assert clipped("CAG" * 100 + ADAPTER) == ["100 partial"]
    assert clipped("CAG" * 100 + "T" + UNIQUE[:199]) == ["100 whole"]
    assert clipped("CAG" * 100 + "T" + UNIQUE[:198]) == ["100 partial"]
    assert clipped("CAG" * 100 + "N" * 300) == ["100 partial"]
    assert clipped("CAG" * 100 + "T" * 300, "loci -m CAG") == ["100 partial"]
    assert clipped(UNIQUE[:99] + "T" + "CAG" * 40) == ["40 partial"]
    assert clipped(UNIQUE[:100] + "T" + "CAG" * 40) == []
    assert clipped(UNIQUE[:60] + "AT" * 30 + UNIQUE[60:120] + "CAG" * 40, "loci -m CAG") == []
    both = "CAAAA" * 50 + "CGAAA" * 200 + RIGHT
    assert clipped(both) == ["50 partial", "200 partial"]
    assert clipped(both, "loci -m CGAAA") == ["200 partial"]


def test_a_neighbouring_repeat_is_no_flank():
    for rest, span in (("T" * 60, "partial"), ("T" * 60 + RIGHT[2:], "whole")):
        word = LEFT + "CAG" * 40 + rest
        assert placed(line("r", 1000, f"{len(word)}M", word))[0].endswith(span)


def test_reads_may_be_left_out_by_quality_and_flags():
    reads = [
        line("r", 1000, "184M", READ).replace("\t60\t", "\t0\t"),
        line("s", 1000, "184M", READ, 1024),
    ]
    for options, names in (("", "rs"), ("--min-mapq 1", "s"), ("--exclude-flags QCFAIL,DUP", "r")):
        assert [each.split()[3] for each in placed(*reads, options=f"loci {options}")] == list(
            names
        )


def test_the_columns_describe_the_read():
    word = LEFT + "AG" + "CAG" * 10 + "CAT" + "CAG" * 9 + "C" + RIGHT
    text = (HEADER + line("=r;1", 1000, "50M30I47M", word, REVERSE + 65, tags="\tHP:i:2")).encode()
    search = "loci -q -m CAG --aligned --add pure,sequence"
    heading, row = rows(search, "--header", stdin=text)
    assert heading[20:27] == [
        "read",
        "read_strand",
        "read_length",
        "haplotype",
        "span",
        "pure",
        "sequence",
    ]
    assert row[:3] + row[6:8] + row[10:16] == [
        "z",
        "1032",
        "1065",
        "1034",
        "1064",
        "33",
        "0",
        "2",
        "1",
        "3",
        "20",
    ]
    assert row[20:] == ["=r;1/1", "-", "63", "2", "whole", "10", word[32:-32]]
    assert rows(search, "-O tsv", stdin=text)[1][-7:] == ["'=r;1/1", *row[21:]]
    assert ";read=%3Dr%3B1/1;read_strand=-;read_length=63;haplotype=2;span=whole;pure=10;" in (
        output(search, "-O gff3", stdin=text).decode()
    )
    assert rows("loci -m CAG --aligned -O bed12", stdin=text) == [row[:12]]


@pytest.mark.parametrize(("left", "right"), [(20, 20), (19, 32), (32, 19), (0, 32), (32, 0)])
def test_a_repeat_is_whole_with_twenty_letters_on_each_side(left, right):
    word = READ[32 - left : 152 + right]
    (found,) = placed(line("r", 0, f"99H{len(word)}M99H", word, tags="\tHP:Z:mat"))
    assert found.endswith(" 120 mat " + ("whole" if left == right else "partial"))


def test_a_read_that_is_split_at_its_repeat_has_one_line():
    primary = line("r", 1000, "62M122S", READ)
    for cigar, word in (("122H62M", READ[122:]), ("122S62M", READ)):
        for position in (1032, 1100):
            second = line("r", position, cigar, word, SUPPLEMENTARY)
            assert placed(primary, second) == ["1032 1062 40 r + 120 . whole"]
    first = line("r", 1000, "62M122H", READ[:62], SUPPLEMENTARY)
    assert placed(first, line("r", 1032, "122S62M", READ)) == ["1032 1062 40 r + 120 . whole"]
    assert placed(first) == ["1032 1062 10 r + 30 . partial"]

    flank = line("r", 1062, "152H32M", READ[152:], SUPPLEMENTARY)
    for options in ("loci -m CAG", "loci -m CAG -r z:1040-1041"):
        assert placed(primary, flank, options=options) == ["1032 1062 40 r + 120 . whole"]
    for other in (
        ("r", 3000, SUPPLEMENTARY),
        ("r", 1062, SUPPLEMENTARY + REVERSE),
        ("s", 1062, SUPPLEMENTARY),
        ("r", 1062, 0),
    ):
        second = line(*other[:2], "152H32M", READ[152:], other[2])
        assert placed(primary, second) == ["1032 1062 40 r + 120 . partial"]

    # Another read's long repeat keeps the line waiting until the distant piece has come.
    waiting = [primary, line("s", 1000, "2400M", "AC" * 1200), line("t", 1000, "184M", READ)]
    distant = line("r", 2100, "152H32M", READ[152:], SUPPLEMENTARY)
    assert "1032 1062 40 r + 120 . partial" in placed(*waiting, distant, options="loci")

    far = line("r", 9000, "122H62M", READ[122:], SUPPLEMENTARY)
    other_letters = line("r", 1000, "900H184M", READ, SUPPLEMENTARY)
    other_read = line("s", 1000, "184M", READ, SUPPLEMENTARY)
    other_strand = line("r", 1000, "184M", READ, SUPPLEMENTARY + REVERSE)
    for second in (far, other_letters, other_read, other_strand):
        assert len(placed(primary, second)) == 2


def test_secondary_unaligned_and_empty_reads_are_left_out():
    others = [
        line("secondary", 1000, "184M", READ, SECONDARY),
        line("mate", 1000, "*", READ, 4),
        line("empty", 1000, "184M", "*"),
        line("unplaced", -1, "*", READ, 4, "*"),
    ]
    assert placed(line("r", 0, "184M", READ), *others) == ["32 152 40 r + 120 . whole"]


def random_alignment(rng):
    """The CIGAR, and for each letter its base after the read's position, or None. Its clips are so
    short that all in them is placed."""
    operations = [(rng.randint(1, 100), "S")] * rng.randint(0, 1)
    for _ in range(rng.randint(1, 12)):
        operations += [(rng.randint(1, 150), rng.choice("M=X")), (rng.randint(1, 60), "IDN"[_ % 3])]
    operations += [(rng.randint(1, 50), "M")] + [(rng.randint(1, 100), "S")] * rng.randint(0, 1)
    bases, at = [], 0
    for count, kind in operations:
        if kind in "M=XIS":
            bases += range(at, at + count) if kind in "M=X" else [None] * count
        at += count * (kind in "M=XDN")
    return "".join(f"{count}{kind}" for count, kind in operations), bases


def random_reads(rng, count):
    reads = []
    for sequence in ("z", "a:1"):
        for position in sorted(rng.randrange(LENGTHS[sequence] - 3000) for _ in range(count)):
            cigar, bases = random_alignment(rng)
            word = planted_word(rng, len(bases)).upper()
            reads.append((f"r{rng.randrange(10**9)}", position, cigar, word, sequence, bases))
    lines = [
        line(*read[:4], rng.choice([0, REVERSE, SUPPLEMENTARY]), read[4], f"\tHP:i:{read[1] % 3}")
        for read in reads
    ]
    return reads, HEADER + "".join(lines) + line("last", -1, "*", READ, 4, "*")


@pytest.mark.parametrize("search", ["loci", "scan -s 15", "find -m CA -k 3"])
def test_the_lines_are_those_of_the_reads_placed_base_by_base(rng, search):
    reads, text = random_reads(rng, 150)
    by_name = {read[0]: read for read in reads}
    expected = []
    for row in rows(search, stdin=fasta({read[0]: read[3] for read in reads})):
        _, position, _, _, sequence, bases = by_name[row[0]]
        start, end = int(row[1]), int(row[2])
        aligned = [i for i, base in enumerate(bases) if base is not None]
        own = [bases[i] for i in aligned if start <= i < end]
        own = own or [bases[next((i for i in aligned if i >= end), aligned[-1])]]
        place = [sequence, str(position + own[0]), str(position + own[-1] + 1)]
        expected.append([*place, *row[3:6], *row[12:], row[0], str(end - start)])
    found = rows(search, "--aligned", stdin=text.encode())
    assert sorted(r[:6] + r[12:-4] + [r[-3]] for r in found) == sorted(expected) != []
    order = [(r[0] != "z", int(r[1]), int(r[2]), int(r[14])) for r in found]
    assert order == sorted(order)
    assert all(int(r[1]) <= int(r[6]) <= int(r[7]) <= int(r[2]) for r in found)


def test_lines_of_one_place_go_by_read():
    found = placed(*(line(name, 1000, "184M", READ) for name in ("b", "c", "a")))
    assert [each.split()[3] for each in found] == ["a", "b", "c"]


@pytest.mark.parametrize(("kind", "index"), [("bam", "-b"), ("bam", "-c"), ("cram", "-b")])
def test_formats_indexes_and_threads_change_nothing(rng, kind, index):
    _, text = random_reads(rng, 600)
    path = converted(text, kind)
    tool("samtools", "index", index, path)
    starts = [rng.randrange(300_000) for _ in range(60)]
    wanted = [("z", start, start + rng.choice([1, 300])) for start in starts[: rng.choice([8, 60])]]
    wanted += [("unused", 0, 10), ("a:1", 100, 9000), ("a:1", 40_000, 90_000)]
    save("r.bed", "".join("{}\t{}\t{}\n".format(*each) for each in wanted).encode())
    search = "loci --aligned --add pure"
    whole = rows(search, stdin=text.encode())
    part = [
        r for r in whole if any(r[0] == n and int(r[1]) < e and int(r[2]) > s for n, s, e in wanted)
    ]
    for regions, expected in (("", whole), ("-R r.bed", part)):
        for threads, size in ((1, 0), (1, 300), (3, 5000)):
            assert rows(search, regions, f"-t {threads}", path, batch_size=size) == expected != []
        assert rows(search, regions, stdin=path.read_bytes()) == expected

    output(search, "-R r.bed --stats piped", stdin=text.encode())
    output(search, "-R r.bed --stats indexed", path)
    piped, indexed = ({**json.loads(Path(n).read_text()), "files": 0} for n in ("piped", "indexed"))
    assert piped == indexed


def test_the_totals_are_of_the_reference():
    text = (HEADER + line("a", 1000, "184M", READ) + line("b", 1010, "184M", READ)).encode()
    found = rows("loci --aligned -O records --stats s", stdin=text)
    assert found[1:] == [
        ["z", "300000", "2", "130"],
        *([n, str(LENGTHS[n]), "0", "0"] for n in ("unused", "a:1")),
    ]
    stats = json.loads(Path("s").read_text())
    totals = [stats[key] for key in ("records", "bases", "scanned_bases", "runs", "covered_bases")]
    assert totals == [3, 350_500, 368, 2, 130]


def test_a_cigar_too_long_for_bam():
    word = "T" * 70_000 + "G" * 100 + READ
    text = HEADER + line("r", 0, "1M1I" * 35_000 + "100M62M90I32M", word)
    path = converted(text, "bam")
    tool("samtools", "index", path)
    (row,) = rows("loci --aligned -m CAG -r z:35140-35150", path)
    assert row[1:3] + row[-3:] == ["35132", "35162", "120", ".", "whole"]


@pytest.mark.parametrize("kind", ["bam", "cram"])
def test_with_an_index_other_reads_are_not_read(rng, kind):
    path = converted(random_reads(rng, 1500)[1], kind)
    tool("samtools", "index", path)
    search = "loci --aligned -r z:1-9000"
    expected, content = output(search, path), bytearray(path.read_bytes())
    content[len(content) // 3 : len(content) // 3 + 3000] = bytes(3000)
    assert output(search, save(path, content)) == expected != b""
    assert_fails(run(search, "-o out", stdin=bytes(content)), 1)


@pytest.mark.parametrize(("kind", "suffix"), [("bam", "bai"), ("cram", "crai")])
def test_an_index_that_does_not_fit_gives_no_wrong_answer(rng, kind, suffix):
    text = random_reads(rng, 300)[1]
    lines = text.splitlines(keepends=True)
    others = [random_reads(rng, 300)[1], "".join(lines[:200]), "".join(lines[:50] + lines[150:])]
    indexes = [b"", b"no index"]
    for other in [*others, HEADER, text]:
        tool("samtools", "index", converted(other, kind))
        indexes.append(Path(f"in.{kind}.{suffix}").read_bytes())
    sound, search = indexes.pop(), f"loci --aligned -r z:100000-200000 -r a:1:1-9000 in.{kind}"
    expected = output(search)
    for index in [*indexes, sound[: len(sound) // 2]]:
        save(f"in.{kind}.{suffix}", index)
        result = run(search)
        assert (result.returncode, result.stdout) == (0, expected)
        assert result.stderr.count(b"its index does not match") == 1


@pytest.mark.parametrize(("option", "suffix"), [("-b", "bai"), ("-c", "csi")])
def test_nor_does_one_that_is_cut_anywhere(option, suffix):
    path = converted(HEADER + line("r", 1000, "184M", READ), "bam")
    tool("samtools", "index", option, path)
    expected, index = output("loci --aligned -r z", path), Path(f"in.bam.{suffix}").read_bytes()
    lists = gzip.decompress(index) if suffix == "csi" else index
    for length in range(0, len(lists), 2):
        save(f"in.bam.{suffix}", bgzf(lists[:length]) if suffix == "csi" else lists[:length])
        assert output("loci -q --aligned -r z", path, env={"MALLOC_PERTURB_": "90"}) == expected


def test_nor_does_that_of_a_file_of_the_same_size():
    def write(position):
        return converted(HEADER + line("r", position, "184M", READ), "bam", "-u")

    tool("samtools", "index", write(1000))
    result = run("loci --aligned -r z:200000-200100", write(200_000))
    assert table(result.stdout)[0][1] == "200032"


GOOD = line("good", 1000, "184M", READ)


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        (HEADER + GOOD + line("b", 999, "184M", READ), "record 2 (b): the reads are not sorted"),
        (HEADER + line("b", 9, "184M", READ, sequence="a:1") + GOOD, "not sorted"),
        (HEADER + line("b", -1, "*", READ, 4, "*") + GOOD, "not sorted"),
        (HEADER + GOOD + line("b", 5, "184M", READ, SECONDARY), "not sorted"),
        (HEADER + line("b", -1, "*", READ, 4, "*"), "none of these is"),
        (line("b", -1, "*", READ, 4, "*"), "no header names a reference"),
        (GOOD, "samtools view -h"),
        (HEADER + GOOD + line("b", 5, "184M", READ, sequence="y"), "not in the header"),
        (HEADER + line("b", 600, "184M", READ, sequence="unused"), "past the end"),
        (HEADER + line("b", 600, "100M5B84M", READ), "CIGAR"),
        (HEADER + line("b", 600, "180M", READ), "SAM record"),
        (f">a\n{READ}\n", "needs SAM, BAM or CRAM"),
    ],
)
def test_what_cannot_be_placed_is_refused(text, phrase):
    save("out", b"old")
    for regions in ("", "-r z:1-10"):
        result = run("loci --aligned -o out --report r.html", regions, save("in", text.encode()))
        assert_fails(result, 1, "in", phrase)
    assert (Path("out").read_bytes(), listing()) == (b"old", ["in", "out"])


@pytest.mark.parametrize("kind", ["bam", "cram"])
def test_a_cut_file_is_refused_with_its_index_too(rng, kind):
    path = converted(random_reads(rng, 200)[1], kind)
    tool("samtools", "index", path)
    for lost in (1, 28 if kind == "bam" else 38, 5000):
        shutil.copy(path, "whole")
        os.truncate(path, path.stat().st_size - lost)
        assert_fails(run("loci --aligned -r z:1-100 -o out", path), 1, "cut short")
        shutil.copy("whole", path)


def test_regions_name_the_reference():
    text = (HEADER + GOOD).encode()
    result = run("loci --aligned -r chrZ:1-2000", stdin=text)
    assert_fails(result, 1, "no sequence is named 'chrZ'; did you mean 'z'?")
    assert result.stdout == b""
    assert b"past the end" in run("loci --aligned -r unused:900", stdin=text).stderr
    assert_fails(run("loci -r z:1-2000", stdin=text), 1, "add --aligned")
    assert output("loci --aligned", stdin=HEADER.encode()) == b""


def test_a_read_may_hang_over_the_end_of_its_sequence():
    assert placed(line("r", 400, "184M", READ, sequence="unused")) == ["432 500 40 r + 120 . whole"]


def test_the_report_plots_each_read_by_haplotype(rng):
    reads = [
        line("<b>", 1000, "184M", READ, tags="\tHP:i:2"),
        line("short", 1000, "62M60D62M", LEFT + "CAG" * 20 + RIGHT, tags="\tHP:i:1"),
        line("cut", 1000, "92M", READ[:92]),
        line("other", 5000, "184M", random_word(rng, 84) + "TA" * 50),
    ]
    text = (HEADER + "".join(reads)).encode()
    output("loci --aligned -r z:1050-1060 --report r.html", stdin=text)
    page = Path("r.html").read_text()
    assert '<code>(CAG)n</code> at <code class="place">z:1033-1152</code>: 3 lines' in page
    assert re.findall(r'class="end name".*?>(.*?)<', page)[:3] == ["HP 1", "HP 2", "no HP"]
    assert sorted(re.findall(r'class="(whole|partial)".*?<title>(.*?)<', page)) == [
        ("partial", "cut: at least 60 bases, 20 copies"),
        ("whole", "&#60;b&#62;: 120 bases, 40 copies"),
        ("whole", "short: 60 bases, 20 copies"),
    ]
    both = line("both", 1000, "244M", LEFT + "CAG" * 40 + "CCG" * 20 + RIGHT)
    output("loci --aligned -r z --report r.html", stdin=(HEADER + reads[0] + both).encode())
    titles = re.findall(r"<figcaption><code>(.*?)<.*: (\d) line", Path("r.html").read_text())
    assert titles == [("(CAG)n", "2"), ("(GCC)n", "1")]
    output("loci --aligned --report r.html", stdin=text)
    assert 'id="reads"' not in Path("r.html").read_text()


@pytest.mark.parametrize("kind", ["sam", "bam"])
def test_an_unmapped_read_may_name_a_sequence_and_no_place(kind):
    text = HEADER + line("u", -1, "*", READ, 4) + GOOD + line("v", -1, "*", READ, 4, "a:1")
    text += line("r", 5, "184M", READ, sequence="a:1")
    content = text.encode()
    if kind == "bam":
        # samtools would drop their sequences' names, so they get a place that is then changed.
        marked = text.replace("\t0\t60\t*", "\t7777\t60\t*").encode()
        plain = gzip.decompress(tool("samtools", "view", "-b", input=marked))
        content = bgzf(plain.replace((7776).to_bytes(4, "little"), b"\xff" * 4))
    assert [row[20] for row in rows("loci --aligned", stdin=content)] == ["good", "r"]


def test_regions_and_catalogues_may_use_any_name_of_a_sequence():
    text = (
        HEADER.replace("LN:300000", "LN:300000\tAN:chrZ,26") + GOOD + line("r", 5000, "184M", READ)
    )
    path = converted(text, "bam", "--write-index")
    for regions, count in (("-r 26:1-2000", 1), ("-r chrZ:1-2000 -r z:5000-6000", 2)):
        assert [row[0] for row in rows("loci --aligned", regions, path)] == ["z"] * count
    assert rows("measure -R", save("known", b"chrZ 1032 1152 CAG\n"), path)[1][-1] == "CAG:40"
    result = run("measure -R known -R", save("more", b"z 5 9 A\n"), path)
    assert_fails(result, 1, "more", "calls this sequence 'chrZ' too")


def test_a_read_may_run_on_past_the_end_of_a_circle():
    header = "@SQ\tSN:m\tLN:5000\tTP:circular\n"
    save("ref.fa", fasta({"m": READ[22:].ljust(4978, "T") + READ[:22]}))
    reads = [
        line(name, at, "184M", READ, sequence="m")
        for name, at in (("a", 500), ("b", 3000), ("c", 4900))
    ]
    text = header + "".join(reads) + line("d", 4978, "184M", "=" * 184, sequence="m")
    start = "loci --aligned --reference ref.fa"
    found = rows(start, stdin=text.encode())
    assert [" ".join([*row[1:3], *row[6:8], row[20], row[22]]) for row in found] == [
        "10 130 10 130 d 120",
        "532 652 532 652 a 120",
        "3032 3152 3032 3152 b 120",
        "4932 5000 4932 5000 c 120",
    ]
    assert rows(start, "-r m:100-110", converted(text, "bam", "--write-index")) == found[:1]


def test_mates_have_one_name_in_a_cram_that_kept_none():
    fields = [(99, 1001, 1101, 284), (147, 1101, 1001, -284)]
    pair = "".join(
        f"p\t{f}\tz\t{at}\t60\t184M\t=\t{to}\t{size}\t{READ}\t*\n" for f, at, to, size in fields
    )
    path = converted(HEADER + pair, "cram", "--output-fmt-option=lossy_names=1")
    assert [row[0] for row in rows("loci", path)] == ["input:1/1", "input:1/2"]
