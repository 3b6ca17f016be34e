"""The Python module, installed in a new environment, against the program."""

import importlib
import io
import pickle
import re
import signal
import sys
import threading
from pathlib import Path

import pytest
from helpers import (
    ROOT,
    fasta,
    need_module,
    output,
    planted_word,
    random_word,
    read_fasta,
    rows,
    run,
    tool,
)
from measure_reversals import reversing_word
from repeats import mutated, reverse_complement

FIELDS = "sequence,distinct,pure,substitutions,insertions,deletions,higher_order,structure"


@pytest.fixture(scope="module")
def abelrun(environment):
    sys.path.insert(0, str(next(environment.glob("venv/lib/*/site-packages"))))
    module = importlib.import_module("abelrun")
    sys.path.pop(0)
    return module


def test_its_wheel_installs_without_htslib_and_runs_the_example(environment, abelrun):
    python, clone = str(environment / "venv/bin/python"), environment / "clone"
    tool(python, "-m", "pip", "wheel", "-q", "--wheel-dir", Path.cwd(), ".", cwd=clone)
    tool(python, "-m", "pip", "install", "-q", "--target", "here", *Path().glob("abelrun-*.whl"))
    assert tool("git", "status", "--porcelain", cwd=clone) == b""
    assert b"libhts" not in tool("ldd", next(Path("here/abelrun").glob("_native*.so")))
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    tool(python, "-c", example, cwd="here")
    assert abelrun.__version__.encode() == output("--version").split()[1]


@pytest.mark.parametrize(
    ("command", "keywords"),
    [
        ("find -m CAG -m TT --both-strands", {"motif": ["CAG", "TT"], "both_strands": True}),
        (
            "find -v A2C1 -k 3 --anchored",
            {"vector": {"A": 2, "C": 1}, "min_copies": 3, "anchored": True},
        ),
        (
            "find -v A=1,C=1 -l 9 --engine paper",
            {"vector": "A=1,C=1", "min_length": 9, "engine": "paper"},
        ),
        ("scan", {}),
        ("scan -s 12 --add kind,distinct", {"min_score": 12, "add": "kind,distinct"}),
        ("find -m ACG --kind tandem,exact", {"motif": "ACG", "kind": ["tandem", "exact"]}),
        ("scan -p 2-6,9 -s 12.5 --all", {"periods": "2-6,9", "min_score": 12.5, "all": True}),
        (
            "scan -p 3,8 --skip-masked -s 5",
            {"periods": [3, 8], "skip_masked": True, "min_score": 5},
        ),
        ("scan -p all --letters ACG", {"periods": "all", "letters": "ACG"}),
        ("scan -p 4 --alphabet protein", {"periods": 4, "alphabet": "protein"}),
        ("scan --background own -s 9", {"background": "own", "min_score": 9}),
        ("find -m AC -k 3 --background own", {"motif": "AC", "min_copies": 3, "background": "own"}),
        ("reversals --add distinct,deletions", {"add": "distinct,deletions"}),
        (
            "reversals --kind mirror --spacer 20 -p 9-99 --all",
            {"kind": "mirror", "spacer": 20, "periods": "9-99", "all": True},
        ),
        ("loci", {}),
        ("loci --exact", {"exact": True}),
        (
            "loci --exact -k 2-:3,1:8 -s 9",
            {"exact": True, "min_copies": "2-:3,1:8", "min_score": 9},
        ),
        ("scan -k 2:12,3:7 --add distinct", {"min_copies": {2: 12, 3: 7}, "add": "distinct"}),
        (f"loci --add {FIELDS}", {"add": FIELDS.split(",")}),
        (
            "loci -p 1-9 --kind shuffled -s 10",
            {"periods": range(1, 10), "kind": "shuffled", "min_score": 10},
        ),
        (
            "loci -m NNG --both-strands --min-identity 90",
            {"motif": "NNG", "both_strands": True, "min_identity": 90},
        ),
    ],
)
def test_the_results_are_the_programs(abelrun, rng, command, keywords):
    word = planted_word(rng, 40000) + reversing_word(rng, 20000)
    heading, *expected = (row[1:] for row in rows(command, "-O tsv", stdin=fasta({"s": word})))
    for sequence in (word, word.encode()):
        found = getattr(abelrun, command.split()[0])(sequence, **keywords)
        assert [["." if x is None else str(x) for x in each] for each in found] == expected
    assert list(need_module("pandas").DataFrame(found).columns) == heading


def spelt(locus):
    """Its letters, from its motif and its alignment."""
    column, steps, others = locus.alignment
    letters, others = [], iter(others)
    for length, operation, _ in steps:
        for offset in range(length * (operation not in "DB")):
            is_match = operation == "="
            letters.append(
                locus.motif[(column + offset) % locus.period] if is_match else next(others)
            )
        column += {"I": 0, "B": -length}.get(operation, length)
    return "".join(letters)


def test_an_alignment_spells_its_locus(abelrun, rng):
    word = planted_word(rng, 40000)
    found = abelrun.loci(word, kind="tandem", add="alignment,sequence")
    found += abelrun.decode(word[:5000], ["A", "CA", "GCN"], add="alignment,sequence")
    assert len(found) > 20 and pickle.loads(pickle.dumps(found)) == found
    assert [spelt(x) for x in found] == [re.sub("[^ACGT]", "N", x.sequence) for x in found]


def test_a_long_motif_finds_a_longer_relative(abelrun, rng):
    unit = random_word(rng, 600)
    relative = unit[:200] + "GATTC" + unit[200:]
    assert [x.period for x in abelrun.loci(relative * 60, motif=unit)] == [605]


def test_decoding_names_each_motif(abelrun):
    word = "TTATT" + "CAG" * 9 + "CTG" + "CAG" * 4 + "TATTA" + "CGG" * 7 + "TTATT"
    found = abelrun.decode(word, ["CAG", "CCG"], both_strands=True, add="given_motif,alignment")
    assert [(x.start, x.end, x.motif, x.given_motif, x.alignment.cigar) for x in found] == [
        (5, 47, "CAG", "CAG", "28=1X13="),
        (52, 73, "CGG", "CCG", "21="),
    ]
    assert abelrun.decode("", "CAG") == []


def test_blocks_and_shuffles_are_the_programs(abelrun, rng):
    word = planted_word(rng, 20000)
    text, found = fasta({"s": word}), abelrun.loci(word, add="blocks")
    assert [block for locus in found for block in locus.blocks] == [
        (int(row[1]), int(row[2])) for row in rows("loci -O copies", stdin=text)
    ]
    assert pickle.loads(pickle.dumps(found)) == found and isinstance(found[0], abelrun.Locus)
    turning = reversing_word(rng, 9000)
    assert [
        block for each in abelrun.reversals(turning, add="blocks") for block in each.blocks
    ] == [
        (int(row[1]), int(row[2]))
        for row in rows("reversals -O copies", stdin=fasta({"s": turning}))
    ]
    assert [(x.start, x.end, x.kind) for x in abelrun.reversals(turning, exact=True)] == [
        (int(row[1]), int(row[2]), row[17])
        for row in rows("reversals --exact", stdin=fasta({"s": turning}))
    ]
    assert abelrun.reversals("CCGATCAGTTTTCTGATCGG", "4-10", exact=True)[0].period == 8
    for options, keywords in (("", {}), ("--keep-pairs --seed 5", {"keep_pairs": True, "seed": 5})):
        shuffled = fasta({"s": abelrun.shuffle(word, 300, **keywords)})
        expected = output("scan -s 5 --shuffle 300", options, stdin=text)
        assert output("scan -s 5", stdin=shuffled) == expected != b""


@pytest.mark.parametrize(
    ("name", "sequence", "keywords", "cause"),
    [
        ("reversals", "ACGT", {"spacer": 1_000_001}, "spacer must be"),
        ("reversals", "ACGT", {"periods": "6-1000001"}, "from 1 to 1,000,000"),
        ("reversals", "ACGT", {"kind": "inverted", "letters": "AC"}, "dna alphabet"),
        ("scan", "ACGT", {"background": "even"}, "fitted, own"),
        ("find", "A", {}, "needs a motif"),
        ("find", "A", {"vector": "CAG"}, "CAG: "),
        ("find", "A", {"motif": "CAN"}, "CAN: .*alphabet"),
        ("find", "A", {"motif": "A", "letters": "AB", "both_strands": True}, "dna alphabet"),
        ("scan", "ACGT\nACGT", {}, "position 4"),
        ("scan", "AC\xe9", {}, "position 2"),
        ("scan", "A", {"periods": "1-1,000"}, "periods must be"),
        ("scan", "A", {"periods": 2**32 + 5}, "periods must be"),
        ("scan", "A", {"min_score": float("nan")}, "min_score"),
        ("scan", "A", {"min_copies": -1}, "min_copies"),
        ("scan", "A", {"engine": "paper"}, "engine"),
        ("scan", "A" * 1_000_001, {"periods": "all"}, "too long"),
        ("loci", "A", {"periods": "all"}, "periods must be"),
        ("loci", "A", {"kind": "exact"}, "both, tandem, shuffled"),
        ("loci", "A", {"motif": "CAE"}, "motif: .*alphabet"),
        ("loci", "A", {"motif": ""}, "motif"),
        ("loci", "A", {"exact": True, "kind": "shuffled"}, "would leave none"),
        ("loci", "A", {"min_copies": "1-4:5,3:6"}, "overlap, at period 3"),
        ("loci", "A", {"min_copies": {1: 1}}, "2 or more copies"),
        ("loci", "A", {"add": "purity"}, "add must be some of sequence"),
        ("scan", "A", {"kind": "exact,mirror"}, "exact, tandem, composition, shuffled"),
        ("scan", "A", {"add": "pure"}, "add must be some of"),
        ("decode", "A", {"motif": []}, "needs a motif"),
        ("decode", "A", {"motif": "CAE"}, "motif: .*alphabet"),
        ("decode", "AC GT", {"motif": "A"}, "position 2"),
        ("decode", "A" * 5_000_001, {"motif": "A"}, "too long"),
        ("shuffle", "A", {"window": 1}, "from 2 up"),
        ("loci", "A", {"motif": "CAGCAG", "periods": 6}, "period 3, which periods leaves out"),
        ("loci", "A", {"motif": "CAG", "kind": "shuffled"}, "would leave none"),
        ("loci", "A", {"both_strands": True}, "needs a motif"),
        ("loci", "genome.fa", {}, "file's name"),
        ("scan", "data/cat.fastq.gz", {}, "file's name"),
        ("find", Path("gattaca"), {"motif": "A"}, "file's name"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_names_its_cause(abelrun, name, sequence, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        getattr(abelrun, name)(sequence, **keywords)
    assert abelrun.scan("") == abelrun.loci(b"") == []


def test_biopythons_objects_are_letters(abelrun, rng):
    seq, record = need_module("Bio.Seq"), need_module("Bio.SeqRecord")
    word = planted_word(rng, 2000) + "CAG" * 20
    for make in (seq.Seq, seq.MutableSeq, lambda text: record.SeqRecord(seq.Seq(text)), str.encode):
        assert abelrun.scan(make(word), "all") == abelrun.scan(word, "all")
        for search in (abelrun.loci, abelrun.find):
            expected = search(word, motif="CAG")
            assert expected[-1].period == 3
            assert search(make(word), motif=make("CAG")) == expected
            assert search(word, motif=[make("CAG")]) == expected


@pytest.mark.parametrize("word", ["MKLVWQERPH" * 5, "ACGTNNNNNNNNNNRY", "acgtEFIL", "acgEFIL"])
@pytest.mark.parametrize("alphabet", ["dna", "protein"])
def test_it_warns_where_the_program_does(abelrun, recwarn, word, alphabet):
    abelrun.loci(word, alphabet=alphabet)
    said = run("loci --alphabet", alphabet, stdin=fasta({"s": word})).stderr
    assert [each.filename for each in recwarn] == [__file__] * said.count(b"outside the alphabet")
    assert bool(said) == (alphabet == "dna" and word in ("MKLVWQERPH" * 5, "acgEFIL"))


@pytest.mark.parametrize("decodes", [False, True])
def test_another_thread_runs_meanwhile_and_can_interrupt(abelrun, rng, decodes):
    """This search would take many minutes, and the timer's thread needs the GIL."""
    word = planted_word(rng, 50000).replace("N", "A") * 2000
    # A background job ignores SIGINT.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        abelrun.decode(word[:1000000], word[:9000]) if decodes else abelrun.scan(word, "1-100000")
    signal.signal(signal.SIGINT, inherited)


def test_a_type_checker_sees_the_types(environment):
    Path("use.py").write_text("import abelrun\nreveal_type(abelrun.loci('A')[0].identity)\n")
    python = environment / "venv/bin/python"
    assert b"float" in tool("mypy", "--strict", "--python-executable", python, "use.py")


def test_tables_keep_their_types_in_pandas(abelrun):
    need_module("pandas")
    text = (ROOT / "data/reads.sam").read_text().replace("read0", "NA").replace("read1\t", "=1\t")
    Path("known.bed").write_text("chrA\t1000\t1048\tID=007;MOTIFS=CAG\nchrB\t5\t9\tID=8;MOTIFS=A\n")
    start = "measure -q -R known.bed"
    output(start, "--add pure -o reads.tsv.gz", stdin=text.replace("\tHP:i:1", "").encode())
    reads = abelrun.read_table("reads.tsv.gz")
    assert {"NA", "=1"} < set(reads.read) and set(reads.id) == {"007"}
    assert (reads.haplotype.isna().sum(), set(reads.haplotype.dropna())) == (9, {"2"})
    assert [reads[name].dtype.kind for name in ("start", "length", "change", "pure")] == ["i"] * 4
    summary = abelrun.read_table(
        io.BytesIO(output(start, "-O summary --header", stdin=text.encode()))
    )
    assert list(summary.chrom) == ["chrA", "chrA", "chrB"]
    assert list(summary["median"].isna()) == [False, False, True]
    assert (summary["median"].dtype.kind, summary.lower_bound.dtype.kind) == ("f", "i")
    for options in ("", "--header"):
        with pytest.raises(ValueError, match="-O tsv"):
            abelrun.read_table(io.BytesIO(output("loci", options, ROOT / "data/example.fa")))


def test_read_table_reads_ends(abelrun):
    need_module("pandas")
    ends = abelrun.read_table(io.BytesIO(output("loci -q -O ends", ROOT / "data/assembly.fa")))
    assert list(ends.right_state) == ["telomere", "none"]
    assert list(ends.right_motif.isna()) == [False, True]
    assert [ends[name].dtype.kind for name in ("left_offset", "right_offset")] == ["i", "i"]


@pytest.mark.parametrize("word", ["MKL" + "NA" * 20 + "WHC", "MKL"])
def test_results_make_the_same_frame_as_the_programs_table(abelrun, word):
    need_module("pandas")
    frame = abelrun.loci(word, alphabet="protein", add="pure,higher_order").to_pandas()
    text = output(
        "loci --alphabet protein -O tsv --add pure,higher_order", stdin=fasta({"1": word})
    )
    assert frame.equals(abelrun.read_table(io.BytesIO(text)).drop(columns="chrom"))
    assert list(frame.motif) == ["NA"] * (len(word) > 3)


def test_families_are_those_of_the_program(abelrun, rng):
    unit = random_word(rng, 60)
    arrays = [mutated(rng, unit, 0.05) * 6 for _ in range(5)] + ["CA" * 20, "GT" * 30]
    records = {str(i): reverse_complement(word) if i % 2 else word for i, word in enumerate(arrays)}
    lines = rows("loci --add family,family_strand --families lib.fa", stdin=fasta(records))
    found = abelrun.families(locus for word in records.values() for locus in abelrun.loci(word))
    assert [(each.name, each.consensus) for each in found] == list(
        read_fasta(Path("lib.fa").read_bytes()).items()
    )
    for family in found:
        own = [row for row in lines if row[20] == family.name]
        assert [(x.motif, s) for x, s in zip(family.loci, family.strands)] == [
            (r[18], r[21]) for r in own
        ]
        assert family.bases == sum(locus.length for locus in family.loci)
    with pytest.raises(ValueError, match="alphabet"):
        abelrun.families(abelrun.loci("PQ" * 20, alphabet="protein"))
    assert [locus.copies for locus in abelrun.loci(unit[5:], motif=unit, partial=True)] == [0]
