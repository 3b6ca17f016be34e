"""Options, help and the documents that repeat them."""

import json
import os
import pty
import re

import pytest
from helpers import EXAMPLE, ROOT, assert_fails, options_in_help, output, run, save, tool

COMMANDS = ["scan", "find", "loci", "reversals", "measure", "show", "mask"]

MISTAKES = [
    ("fnd", "unknown command 'fnd'"),
    ("help fnd", "unknown command 'fnd'"),
    ("find", "find needs a vector"),
    ("find -v", "--vector needs a value"),
    ("find -v CAG", "for a word, use -m"),
    ("find -v A0", "A2C1G1"),
    ("find -v A1A2", "each letter once"),
    ("find -v A-1", "A2C1G1"),
    ("find -v A2,", "A2C1G1"),
    ("find -v A1000001", "limit of 1,000,000"),
    ("find -v A600000C600000", "limit of 1,000,000"),
    ("find -v A99999999999999999999999", "limit of 1,000,000"),
    ("find -m A2", "for counts, use -v"),
    ("find -m CAN", "outside the alphabet, ACGT"),
    ("find -m AB --letters AB --both-strands", "dna alphabet"),
    ("find -m A -p 3", "an option of 'abelrun loci'"),
    ("scan -v A2", "an option of 'abelrun find'"),
    ("scan --hard", "an option of 'abelrun mask'"),
    ("mask -O tsv", "an option of 'abelrun loci'"),
    ("mask -m A -p 3", "not both"),
    ("scan --min-scor 3", "did you mean --min-score?"),
    ("scan --thread=3", "did you mean --threads?"),
    ("scan --zzzzzz", "'abelrun scan --help'"),
    ("scan -Z", "unknown option '-Z'"),
    ("scan -qZ", "unknown option '-qZ'"),
    ("scan --all=yes", "takes no value"),
    ("scan -o --header", "--output needs a value"),
    ("scan --output=", "a file name"),
    ("scan -p 0", "such as 6, 1-100"),
    ("scan -p 5-2", "such as 6, 1-100"),
    ("scan -p 1-", "such as 6, 1-100"),
    ("scan -p 2,,3", "such as 6, 1-100"),
    ("scan -p 1-10,050", "such as 6, 1-100"),
    ("scan -p 3x", "such as 6, 1-100"),
    ("scan -p 1-1000001", "limit of 1,000,000"),
    ("scan -p 99999999999999999999999", "limit of 1,000,000"),
    ("scan -s -1", "number of bits"),
    ("scan -s nan", "number of bits"),
    ("scan -s 1e999", "number of bits"),
    ("scan -s 2,5", "number of bits"),
    ("scan -k 1", "from 2 up"),
    ("scan -l 1.5", "whole number"),
    ("scan -k 10,6,5,5,5,5", "one whole number"),
    ("scan -l 1,00", "one whole number"),
    ("scan -l 1000,000", "one whole number"),
    ("scan -l 0,100", "one whole number"),
    ("scan -l 1.000", "one whole number"),
    ("scan -l 1e-1", "one whole number"),
    ("scan -l 1e19", "one whole number"),
    ("scan -l 5b", "one whole number"),
    ("scan -t 1,2", "one whole number"),
    ("scan -p 1-2M", "limit of 1,000,000"),
    ("scan -t 0", "from 1 to 1,024"),
    (
        "scan -O csv",
        "bed, bed12, tsv, gff3, regions, bedgraph, records, copies, arrays, ends, trf",
    ),
    ("scan --alphabet rna", "dna or protein"),
    ("scan --letters A1", "letters from A to Z"),
    ("scan --letters AB --alphabet dna", "not both"),
    ("scan --engine fast", "avx512 or neon"),
    ("scan --engine paper", "given vectors only"),
    ("scan --window 10", "-O bedgraph"),
    ("scan -O bedgraph --window 0", "from 1 up"),
    ("scan --index", "-o runs.bed.gz"),
    ("scan --index -o runs.bed", "-o runs.bed.gz"),
    ("scan -r chr1:9-5", "ends before it starts"),
    ("scan -R -", "both come from standard input"),
    ("scan --stats -", "two outputs"),
    ("show genome.fa", "a file and a region"),
    ("loci -p all", "such as -p 1-20000"),
    ("loci -v A2", "an option of 'abelrun find'"),
    ("loci --anchored", "an option of"),
    ("loci --engine paper", "given vectors only"),
    ("loci --kind perfect", "both, tandem, shuffled, mirror, inverted, exact or composition"),
    ("loci --min-identity 101", "100"),
    ("loci -m CAG --kind shuffled", "would leave none"),
    ("loci -m CAE", "outside the alphabet"),
    ("measure", "needs a catalogue"),
    ("measure -R x -O bed", "-O tsv, summary, alleles or vcf"),
    ("measure -R x --add family", "measure has sequence, pure or structure"),
    ("measure -R x -O summary --add pure", "no room"),
    ("measure -R x --exclude-flags 12x", "as samtools spells them"),
    ("measure -R x --exclude-flags DUPS", "as samtools spells them"),
    ("measure -R x --min-mapq 256", "from 0 to 255"),
    ("measure -R x -s 3", "an option of 'abelrun loci'"),
    ("loci -O summary", "a format of 'abelrun measure'"),
    ("loci --min-mapq 3", "need --aligned"),
    ("loci --partial", "needs the loci of -m or --library"),
    ("loci --partial --exact -m A", "not both"),
    ("loci --library x -m A", "not both"),
    ("loci --library x --kind shuffled", "would leave none"),
    ("loci --library -", "standard input"),
    ("loci --gap 5", "needs -O regions, -O arrays"),
    ("loci -O ends --aligned", "cannot take --aligned"),
    ("scan -O arrays", "tandem loci"),
    ("mask --unmask --skip-masked", "not both"),
    ("loci -m CUGctg -p 6", "period 3, which -p leaves out"),
    ("loci -m CAGcag -p 6", "period 3, which -p leaves out"),
    ("loci -m CAG -p 4-9", "period 3, which -p leaves out"),
    ("loci --both-strands", "needs -m"),
    ("mask --min-identity 90", "needs --loci"),
    ("mask --loci -v A2", "not both"),
    ("mask --shuffle 100", "an option of"),
    ("scan --shuffle 0", "whole number"),
    ("scan -O records -o a.gz --index", "no coordinates"),
    ("loci -k 1-4:5,3:6", "overlap, at period 3"),
    ("scan -k 7-:3,100:4", "overlap, at period 100"),
    *(
        (f"loci -k {bad}", "such as 1:10")
        for bad in ("1:1", "0:5", "1:5,", "1:5,6", "5-2:3", ":3", "2:")
    ),
    ("loci -k " + ",".join(f"{period}:3" for period in range(1, 66)), "at most 64"),
    ("loci --exact --kind shuffled", "would leave none"),
    ("loci --exact --candidates", "not both"),
    ("scan --exact", "an option of 'abelrun loci'"),
    ("loci --keep-pairs", "needs --shuffle"),
    ("reversals --spacer 1000001", "1,000,000"),
    ("reversals -p 6-1000001", "1,000,000"),
    ("reversals -p all", "longest period"),
    ("reversals --kind tandem", "mirror or inverted"),
    ("loci --kind mirror", "tandem or shuffled"),
    ("reversals --kind inverted --alphabet protein", "dna alphabet"),
    ("reversals --add pure", "a field of 'abelrun loci'"),
    ("reversals -O trf", "tandem loci"),
    ("reversals -m CAG", "an option of"),
    ("mask --reversals --loci", "not both"),
    ("mask --spacer 5", "needs --reversals"),
    ("loci --seed 1", "needs --shuffle WINDOW or --control"),
    ("loci --shuffle 9 --control 9", "not both"),
    ("loci --control 1", "--control"),
    ("mask --control 9", "an option of"),
    ("loci --background own", "an option of"),
    ("mask --loci --background own", "not both"),
    ("scan --background even", "fitted or own"),
    ("loci --add pure,purity", "'purity': expected sequence, distinct, pure"),
    ("loci --add pure,", "expected sequence"),
    ("scan --add pure", "runs have sequence, distinct or kind"),
    ("loci --add pure -O bed12", "use bed, tsv or gff3"),
    ("scan --families f", "an option of 'abelrun loci'"),
    ("loci --families -", "two outputs"),
    ("scan -O trf", "tandem loci"),
    ("loci -O trf-dat --kind shuffled", "tandem loci"),
    ("loci -O trf --alphabet protein", "in DNA"),
    ("loci -O trf --header", "no place for --header"),
    ("loci -O trf -o a.gz --index", "no coordinates"),
    ("loci -O copies -o a.gz --index", "not sorted"),
    ("loci --aligned a.bam b.bam", "samtools merge"),
    ("loci --aligned -O copies", "cannot take --aligned"),
    ("mask --aligned", "an option of"),
]


@pytest.mark.parametrize(("arguments", "phrase"), MISTAKES)
def test_a_mistake_gets_one_line(arguments, phrase):
    result = run(arguments)
    assert_fails(result, 2, phrase)
    assert result.stdout == b""


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1k", 1000),
        ("1kb", 1000),
        ("2Mbp", 2_000_000),
        ("500bp", 500),
        ("1,234,567", 1234567),
        ("1.1k", 1100),
        ("1e3", 1000),
        ("1.5E+3", 1500),
        ("2500e-2", 25),
        ("7.0", 7),
        ("9007199254740993", 2**53 + 1),
    ],
)
def test_ways_to_write_a_number(text, value):
    stats = json.loads(output("scan -o /dev/null --stats - -p 5,1k-1.1kb -l", text))
    assert (stats["settings"]["min_length"], stats["settings"]["periods"]) == (value, "5,1000-1100")


def test_an_engine_of_another_cpu_is_refused():
    results = [run("scan --engine", engine) for engine in ("avx2", "neon")]
    assert_fails(max(results, key=lambda result: result.returncode), 2, "this CPU cannot run")


def test_no_arguments_give_the_overview_as_an_error():
    result = run()
    assert (result.returncode, result.stdout) == (2, b"")
    assert result.stderr == output("--help")


def test_no_file_at_a_terminal_is_bad_usage():
    ours, theirs = pty.openpty()
    assert_fails(run("scan", stdin=theirs), 2, "Usage: abelrun scan")
    os.close(ours)
    os.close(theirs)


def test_version_is_the_headers():
    version = re.search(r'ABELRUN_VERSION "(.*)"', (ROOT / "src/abelrun.h").read_text())[1]
    assert output("--version").splitlines()[0] == f"abelrun {version}".encode()
    major, minor, patch = map(int, version.split("."))
    number = f"ABELRUN_VERSION_NUMBER {major * 1000000 + minor * 1000 + patch}\n"
    assert number in (ROOT / "src/abelrun.h").read_text()
    assert output("scan --version") == output("--version")
    for name in ("abelrun.1", "conda/meta.yaml"):
        assert version in (ROOT / "packaging" / name).read_text()


def test_options_may_be_spelled_and_placed_freely():
    expected = output("find -v A1C1G1 -k 5", EXAMPLE)
    assert expected
    assert output("find", EXAMPLE, "--min-copies=5 --vector a=1,c=1,g=1,t=0") == expected
    assert output("find -qk5 -mgac -m CAG -", stdin=EXAMPLE.read_bytes()) == expected
    save("-k", EXAMPLE.read_bytes())
    assert output("find -m CAG -k 5 -- -k") == expected


@pytest.mark.parametrize("start", ["scan", "find -m CAG", "loci", "reversals", "mask"])
def test_the_defaults_in_the_help_are_real(start):
    text = re.sub(r"\n {9,}", " ", output(start, "--help").decode())
    defaults = re.findall(r"^ .*?(--[a-z-]+) [A-Z]+ .* \[(\S+?)(?:;.*)?\]$", text, re.M)
    assert len(defaults) >= 6
    needing_others = [
        "--window",
        "--seed",
        "--min-mapq",
        "--gap",
        "--reach",
        *(["--min-identity", "--spacer"] if start == "mask" else []),
    ]
    spelled = [f"{name}={value}" for name, value in defaults if name not in needing_others]
    assert output(start, EXAMPLE, "--stats a", *spelled) == output(start, EXAMPLE, "--stats b")
    assert tool("cat", "a") == tool("cat", "b")


def test_the_papers_engine_is_offered_only_for_vectors():
    assert [name for name in COMMANDS if b"paper" in output(name, "--help")] == [
        "find",
        "show",
        "mask",
    ]


def test_the_man_page_lists_the_options_of_the_help():
    page = (ROOT / "packaging/abelrun.1").read_text().replace("\\-", "-")
    headings = " ".join(re.findall(r"^\.TP\n(.*)", page, re.M))
    listed = set(re.findall(r"(?<![\w-])(--[a-z-]+|-\w)\b", headings))
    assert listed == set().union(*map(options_in_help, COMMANDS))


def bash_completions(*words):
    script = (
        'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _abelrun; echo "${COMPREPLY[@]}"'
    )
    found = tool("bash", "-c", script, ROOT / "packaging/abelrun.bash", "abelrun", *words)
    return set(found.decode().split())


@pytest.mark.parametrize("name", COMMANDS)
def test_bash_completes_the_options_of_the_help(name):
    assert name in bash_completions("")
    assert bash_completions(name, "-") == options_in_help(name)


@pytest.mark.parametrize(
    "option", ["--format", "--add", "--engine", "--alphabet", "--color", "--kind"]
)
def test_completions_offer_the_choices_of_the_help(option):
    helps = [output(name, "--help") for name in ("show", "loci")]
    text = re.sub(r"\n {9,}", " ", b"".join(helps[option == "--add" :]).decode())
    listed = re.search(option + r" [A-Z]+ +(?:.*: )?(.*?)( \[|\n)", text)[1]
    choices = re.split(", | or ", listed)
    assert bash_completions("loci", option, "") == set(choices)
    assert bash_completions("measure", "-O", "") == {"tsv", "summary", "alleles", "vcf"}
    assert " ".join(choices) in (ROOT / "packaging/abelrun.zsh").read_text()
