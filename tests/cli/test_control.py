"""--seed, --control and --background: telling results from chance."""

import json
import re
from pathlib import Path

import pytest
from helpers import (
    aligned_to_itself,
    fasta,
    indexed_fasta,
    output,
    planted_word,
    random_word,
    rows,
    run,
    save,
)
from measure_reversals import reversing_word

SEARCHES = ["find -m CA -k 4", "scan -s 12", "loci -s 14 --add pure", "loci --exact -k 3"]
TOTALS = ["runs", "covered_bases", "by_period"]


@pytest.fixture
def records(rng):
    lengths = {"a": 30_000, "empty": 0, "short": 70, "b": 9_999}
    return {
        name: (planted_word(rng, length // 2) + random_word(rng, length, "AAATTTC"))[:length]
        for name, length in lengths.items()
    }


def with_stats(*arguments, **options):
    lines = output(*arguments, "-q --stats stats.json", **options)
    return lines, json.loads(Path("stats.json").read_text())


def assert_control_is_the_separate_run(search, *arguments, **options):
    lines, stats = with_stats(search, "--control 500 --seed 7", *arguments, **options)
    plain_lines, plain = with_stats(search, *arguments, **options)
    _, apart = with_stats(search, "--shuffle 500 --keep-pairs --seed 7", *arguments, **options)
    assert lines == plain_lines and all(stats[key] == plain[key] for key in TOTALS)
    kinds = {"tandem", "shuffled", "mirror", "inverted"} & set(apart)
    assert stats["control"] == {key: apart[key] for key in (*TOTALS, *kinds)}
    assert apart["runs"] > 0 and apart["by_period"] != plain["by_period"]


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(("threads", "size"), [(1, 0), (1, 333), (3, 4000)])
def test_the_control_of_a_pipe_is_the_separate_run(records, search, threads, size):
    assert_control_is_the_separate_run(
        search, f"-t {threads}", stdin=fasta(records), batch_size=size
    )


def test_so_is_that_of_regions_and_of_several_files(records):
    del records["empty"]
    path = indexed_fasta("in.fa", records)
    assert_control_is_the_separate_run("scan -s 10 -r a:14000-25000 -r b", path)
    assert_control_is_the_separate_run("scan -s 10", path, path)


def test_so_is_that_of_reversals(rng):
    text = fasta({"s": reversing_word(rng, 20_000) + random_word(rng, 1_500_000)})
    assert_control_is_the_separate_run("reversals -s 15", stdin=text)


@pytest.mark.parametrize("threads", [1, 2])
def test_so_is_that_of_aligned_reads(records, threads):
    path = save("in.sam", aligned_to_itself({name: records[name] for name in "ab"}))
    assert_control_is_the_separate_run(f"scan -s 10 --aligned -t {threads}", path, batch_size=900)


def test_a_seed_picks_the_shuffle(records):
    found = [
        output("scan -s 10 --shuffle 100", seed, stdin=fasta(records))
        for seed in ("", "--seed 0", "--seed 1", "--seed 2", "--seed 2")
    ]
    assert found[0] == found[1] and found[3] == found[4] and len(set(found)) == 3


def test_one_line_and_the_report_give_the_share_of_chance(records):
    result = run("scan -s 12 --control 1k --stats stats.json --report r.html", stdin=fasta(records))
    stats = json.loads(Path("stats.json").read_text())
    real, control = stats["runs"], stats["control"]["runs"]
    pattern = (
        rf"abelrun: {real:,} runs, and {control:,} in the control: chance explains about (.*)%\n"
    )
    share = re.fullmatch(pattern, result.stderr.decode())[1]
    assert float(share) == pytest.approx(100 * control / real, abs=0.06)
    page = Path("r.html").read_text()
    cells = re.findall(
        r"<tr><th>([^<]*)</th><td>([\d,]+)</td><td>([\d,]+)</td><td>[^<]*</td><td c", page
    )
    counts = {label: [int(x.replace(",", "")) for x in pair] for label, *pair in cells}
    assert counts.pop("all") == [real, control] == [*map(sum, zip(*counts.values(), strict=True))]


def test_with_no_results_there_is_no_share():
    result = run("loci --control 10 --report r.html", stdin=b">a\nACGT\n")
    assert result.stderr == b"abelrun: 0 loci, and 0 in the control\n"


def test_composition_earns_nothing_against_a_runs_own_letters(rng):
    text = fasta({"weak": random_word(rng, 100_000, "AT"), "one": "A" * 500})
    assert len(rows("scan", stdin=text)) > 50
    assert rows("scan -s 28 --background own", stdin=text) == []


def test_the_own_score_is_the_chance_of_equal_blocks():
    """ACACAC's letters have 20 orders, and 8 of them are three blocks of one A and one C."""
    (row,) = rows("find -m AC --background own", stdin=b">a\nACACAC\n")
    assert row[16] == "1.3"
