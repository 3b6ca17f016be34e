"""What the report says. tests/integration shows it in a browser."""

import re
from collections import Counter
from html import unescape
from pathlib import Path

import pytest
from helpers import EXAMPLE, fasta, fastq, output, planted_word, random_word, rows, save


def section(name):
    found = re.search(
        f'<section id="{name}">(.*?)</section>', Path("r.html").read_text("utf-8"), re.S
    )
    return found and found[1]


def cells(name):
    """Without the one that has letters."""
    lines = re.findall(r"<tr><td.*", re.sub('<code class="letters">.*?</code>', "", section(name)))
    return [re.sub("<[^>]*>", " ", line).replace(",", "").split() for line in lines]


def letters(name):
    return re.findall('<code class="letters">(.*?)</code>', section(name))


def test_the_tables_agree_with_the_runs(rng):
    text = fasta({"a": planted_word(rng, 90000), "b": planted_word(rng, 60000)})
    found = rows("scan -O tsv --report r.html", stdin=text)[1:]
    assert f"<dt>runs</dt><dd>{len(found):,}</dd>" in Path("r.html").read_text()

    best = sorted(found, key=lambda row: (-float(row[8]), int(row[6])))[:20]
    assert cells("best") == [
        [f"{r[0]}:{int(r[1]) + 1}-{r[2]}", r[3], r[6], r[7], r[9], r[8]] for r in best
    ]
    counts = Counter(row[10] for row in found)
    listed = [(row[0], int(row[-2])) for row in cells("vectors")]
    assert [count for _, count in listed] == sorted(counts.values(), reverse=True)[:15]
    assert all(counts[vector] == count for vector, count in listed)
    for name, count in Counter(row[0] for row in found).items():
        assert re.search(f">{name}</tspan><tspan[^>]*>{count:,} runs", section("positions"))


def boxes(path, name="positions"):
    """The left and right of each box in such paths, as shares of the width of the x axis."""
    text = section(name)
    left, width = map(float, re.search(r'"axis" d="M([\d.]+) [\d.]+h([\d.]+)', text).groups())
    outlines = "".join(re.findall(f'<path {path}[^>]* d="(.*?)"', text))
    sides = re.findall(r"M([\d.]+) [\d.]+v-?[\d.]+H([\d.]+)", outlines)
    return sorted([round((float(x) - left) / width, 2) for x in pair] for pair in sides)


def steps():
    bars = boxes("fill")
    return [bars[0][0], bars[-1][1]]


def gaps(name="positions"):
    return boxes('class="gap" opacity="1"', name)


def test_runs_are_drawn_where_they_lie():
    def word(length):
        return "N" * (length // 2) + "A" * (length // 4) + "N" * (length // 4)

    for text in (fasta({"a": word(400000)}), fastq({f"r{i}": word(100) for i in range(20)})):
        output("scan --report r.html", stdin=text)
        assert steps() == [0.5, 0.75]
    output("scan --report r.html -r a:200001-", stdin=fasta({"a": word(400000)}))
    assert steps() == [0, 0.5]


@pytest.mark.parametrize("tenth", [512, 8192])
def test_what_was_not_searched_is_drawn_whatever_the_threads(rng, tenth):
    parts = ["CA" * (tenth // 2), "N" * 2 * tenth, random_word(rng, 3 * tenth), "t" * 4 * tenth]
    text = fasta({"a": "".join(parts)})
    output("loci --report r.html", stdin=text)
    assert gaps() == gaps("satellites") == [[0.1, 0.3]]
    assert "20.0% not searched" in section("positions") and "gap, not" in section("positions")
    drawn = section("positions")
    output("loci -t 3 --report r.html", stdin=text, batch_size=777)
    assert section("positions") == drawn
    output("scan --skip-masked --report r.html", stdin=text)
    assert gaps() == [[0.1, 0.3], [0.6, 1]]
    output(
        f"scan --report r.html -r a:{2 * tenth + 1}-{4 * tenth} -r a:{8 * tenth + 1}-", stdin=text
    )
    assert gaps() == [[0, 0.12], [0.25, 0.75]]
    assert "25.0% of the regions not searched" in section("positions")
    output("scan --alphabet protein --report r.html", stdin=text)
    assert "gap" not in section("positions")


def test_one_peak_does_not_flatten_the_rest():
    word = ("A" * 32 + "N" * 480) * 300 + "A" * 512 + "N" * 50_000
    output("scan --report r.html", stdin=fasta({"a": word}))
    assert ">15%</text>" in section("positions") and "tallest is 100%" in section("positions")
    peaks = re.findall(r'class="peak".*?<title>(.*?)<', section("positions"))
    assert peaks == ["153,601-154,112: 100% covered"]


@pytest.mark.parametrize("letter", ["x", "<", "é"])
def test_long_names_keep_what_tells_them_apart(letter):
    def labels(names):
        text = "".join(f">{name}\n{'CA' * 600}\n" for name in names)
        output("loci -q --report r.html", stdin=text.encode())
        for name in ("positions", "satellites"):
            found = re.findall('class="record"><title>.*?</title>(.*?)<', section(name))
            assert len(set(found)) == len(names) and max(len(unescape(x)) for x in found) < 64
            yield found

    marks = [(place, digit) for place in (0, 40, 99) for digit in "12"]
    for found in labels([letter * at + digit + letter * (99 - at) for at, digit in marks]):
        assert all(digit in unescape(x) for x, (_, digit) in zip(found, marks, strict=True))
        assert not any(" #" in label for label in found)
    for found in labels([letter * 400 + "a", letter * 400 + "b"]):
        assert [label[-3:] for label in found] == [" #1", " #2"]


def test_a_colour_is_a_period_throughout(rng):
    units = ["A", "CA", "CAG", "GGAAT", *(random_word(rng, size) for size in (20, 42, 300))]
    text = fasta({"s": ("N" * 3000).join(unit * (1500 // len(unit)) for unit in units)})
    found = rows("loci --report r.html", stdin=text)
    colours = {int(row[1]) + 1: row[8] for row in found}
    arrays = re.findall(r'"array".*?rgb\((.*?)\)"><title>.*?: ([\d,]+)-', section("satellites"))
    assert {int(start.replace(",", "")): colour for colour, start in arrays} == colours
    bars = re.findall(r'rgb\((.*?)\)"><title>Period \d+: 1 locus', section("periods"))
    assert bars == list(colours.values())
    assert section("satellites").count("middle family") == len(units)
    for colour in set(re.findall(r"rgb\((.*?)\)", Path("r.html").read_text())) - set(bars):
        channels = [int(channel) for channel in colour.split(",")]
        assert max(channels) - min(channels) < 30


@pytest.mark.parametrize("search", ["scan", "loci"])
def test_no_runs_still_gives_totals_and_settings(search):
    for text in (b"", EXAMPLE.read_bytes()):
        output(search, "-s 999 --report r.html", stdin=text)
        assert section("none")
        assert not section("best")
        assert "999 bits" in section("settings")
        assert not re.search(r"\b(nan|inf)\b|{{", Path("r.html").read_text())


def test_names_stay_text():
    name = "<script>alert('{{best}}&\"\xff')</script>"
    output("scan --report r.html", save("<b>.fa", fasta({name: "A" * 60000})))
    page = Path("r.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert "<b>" not in page
    assert "abelrun scan --report r.html '&#60;b&#62;.fa'" in section("settings")
    assert "&#60;script&#62;alert(&#39;{{best}}&#38;&#34;\\xff" in section("best")


def test_it_stays_small_whatever_the_input(rng):
    word = random_word(rng, 51000)
    records = {f"{i}" + "<" * 60000: word for i in range(55)}
    output("find -m A -m C --report r.html -o /dev/null", stdin=fasta(records))
    assert "The 50 longest of 55" in section("positions")
    assert Path("r.html").stat().st_size < 2_000_000


def test_too_many_vectors_are_counted_within_a_stated_error(rng):
    text = fasta({"a": "".join(random_word(rng, 200, random_word(rng, 9)) for _ in range(500))})
    found = rows("scan -s 0 --all -O tsv --report r.html", stdin=text)[1:]
    counts = Counter(row[10] for row in found)
    error = int(re.search(r"low by up to (\d+) run", section("vectors"))[1])
    assert cells("vectors")[0][0] == counts.most_common(1)[0][0]
    for row in cells("vectors"):
        assert counts[row[0]] - error <= int(row[-2]) <= counts[row[0]]


def test_the_report_of_loci(rng):
    unit, gap = random_word(rng, 42), "N" * 50
    blocks = ["".join(rng.sample("AACCGGTT", 8)) for _ in range(40)]
    word = gap.join(
        ["GGAAT" * 400, "ATTCC" * 100, unit * 100, "".join(blocks).lower(), "CA" * 20, "N" * 60000]
    )
    output("loci --report r.html", stdin=fasta({"s": word}))
    page = Path("r.html").read_text()
    assert "<dt>tandem, in 6,740 bases</dt><dd>4</dd>" in page
    assert "<dt>shuffled, in 320 bases</dt><dd>1</dd>" in page
    share = f"{100 * 7060 / len(word):.3g}%"
    assert f"<dd>{share}</dd>" in page
    assert f"5 loci, {share} of its bases" in section("positions")
    assert "most by period 25-100</title>" in section("positions")
    assert cells("families") == [
        ["42-mer.1", "1", "4200"],
        ["(AATGG)n", "2", "2500"],
        ["(AC)n", "1", "40"],
    ]
    assert letters("families") == [unit, "AATGG", "AC"]
    assert cells("largest")[1] == ["s:1-2000", "(GGAAT)n", "5", "400", "2000", "100.0%"]
    assert letters("shuffled")[0].startswith(" ".join(blocks[:4]))
    assert section("identity").count("identity 100%: 1 locus") == 5
    assert re.findall('href="#(.*?)"', page) == re.findall('<section id="(.*?)"', page)


def test_letters_survive_a_locus_longer_than_the_report_holds(rng):
    blocks = ["".join(rng.sample("AACCGGTT", 8)) for _ in range(1000)]
    word = "ACGT" * 3 + "N" * 20 + "".join(blocks) * 600 + "N" * 20 + "".join(blocks[50:99])
    output("loci --report r.html", stdin=fasta({"s": word}))
    assert [row[:35] for row in letters("shuffled")] == [
        " ".join(blocks[i : i + 4]) for i in (0, 50)
    ]


def test_one_read_cannot_make_the_tallest_peak():
    reads = {f"r{i}": "A" * 30 + "N" * 20 * (i + 1) for i in range(40)}
    output("scan --report r.html", stdin=fastq({**reads, "last": "N" * 900 + "A" * 60}))
    shares = [float(share) for share in re.findall(r": ([\d.]+)% covered", section("positions"))]
    assert shares[-1] < 2.5 < 25 < shares[0]


def test_shares_stay_within_the_regions():
    output(
        "scan --report r.html -r a:101-200 -r a:9001-9100",
        stdin=fasta({"a": "A" * 5000 + "N" * 5000}),
    )
    assert "<dd>50.0%</dd>" in Path("r.html").read_text()
    assert "1 run, 50.0% of its bases" in section("positions")
