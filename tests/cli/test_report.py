"""What the report says. tests/integration shows it in a browser."""

import re
from collections import Counter
from pathlib import Path

import pytest
from helpers import EXAMPLE, fasta, fastq, output, planted_word, random_word, rows, save


def section(name):
    found = re.search(f'<section id="{name}">(.*?)</section>', Path("r.html").read_text(), re.S)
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


def steps():
    """The left and right of each bar of the first position plot, as shares of the plot's width."""
    text = section("positions")
    left, width = map(float, re.search(r'"axis" d="M([\d.]+) [\d.]+h([\d.]+)', text).groups())
    bars = re.findall(r"M([\d.]+) [\d.]+v-[\d.]+H([\d.]+)", text)
    return [(float(x) - left) / width for x in (bars[0][0], bars[-1][1])]


def test_runs_are_drawn_where_they_lie():
    def word(length):
        return "N" * (length // 2) + "A" * (length // 4) + "N" * (length // 4)

    for text in (fasta({"a": word(400000)}), fastq({f"r{i}": word(100) for i in range(9)})):
        output("scan --report r.html", stdin=text)
        assert [round(share, 2) for share in steps()] == [0.5, 0.75]
    output("scan --report r.html -r a:200001-", stdin=fasta({"a": word(400000)}))
    assert [round(share, 2) for share in steps()] == [0, 0.5]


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
