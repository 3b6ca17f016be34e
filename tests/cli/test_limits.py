"""Huge input in little memory, and no memory at all."""

import functools
import gzip
import itertools
import os
import platform
import resource
import subprocess
from pathlib import Path

import pytest
from helpers import (
    EXAMPLE,
    assert_fails,
    bgzf,
    command,
    indexed_fasta,
    lacking,
    listing,
    output,
    preloaded,
    random_word,
    read_fasta,
    run,
    save,
    table,
)

pytestmark = pytest.mark.resources
MIB = 1 << 20


@pytest.fixture(autouse=True)
def linux():
    if platform.libc_ver()[0] != "glibc":
        lacking("Linux with glibc")


def limited_to(mebibytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MIB, mebibytes * MIB))


@functools.cache
def mebibytes_to_start():
    """Mostly the shared libraries, which differ from system to system."""
    return next(n for n in range(4, 999) if run("--version", preexec_fn=limited_to(n)).stdout)


def within(mebibytes):
    """As `ulimit -v`, for this much address space beyond what starting takes."""
    return limited_to(mebibytes_to_start() + mebibytes)


def stream(arguments, *parts):
    """Pipes in bytes, and (bytes, times) pairs, with 24 MiB to spare."""
    with open("stdout", "wb") as out:
        process = subprocess.Popen(
            command(arguments), stdin=subprocess.PIPE, stdout=out, preexec_fn=within(24)
        )
        for part in parts:
            text, times = part if isinstance(part, tuple) else (part, 1)
            process.stdin.writelines(itertools.repeat(text, times))
        process.stdin.close()
        assert process.wait() == 0
    return table(Path("stdout").read_bytes())


def test_coordinates_and_the_index_go_past_32_bits():
    save("out.gz.tbi", b"stale")
    stream("find -m CAG -o out.gz --index", b">big\n", (b"T" * MIB, 4097), b"GCAGGCAT\n")
    start = 4097 * MIB
    (row,) = table(gzip.decompress(Path("out.gz").read_bytes()))
    assert row[:3] + row[6:8] == ["big", *(str(start + offset) for offset in (0, 7, 1, 7))]
    assert listing() == ["out.gz", "out.gz.csi", "stdout"]


@pytest.mark.parametrize(
    "parts",
    [
        [b">a ", (b"x" * MIB, 1024), b"\n", b"C" * 99],
        [b">a\n", (b"N" * MIB, 200), b"C" * 99],
        [b"@a\n", (b"N" * MIB, 200), b"C" * 99, b"\n+\n", (b"I" * MIB, 200), b"I" * 99],
        [(b"@e\n\n+\n\n" * 10000, 300), b"@a\n", b"C" * 99, b"\n+\n", b"I" * 99],
    ],
    ids=["description", "unwrapped", "read", "many records"],
)
def test_nothing_is_held_whole(parts):
    assert [(row[0], row[15]) for row in stream("scan", *parts)] == [("a", "99")]


@pytest.mark.parametrize(
    ("search", "name"), [("scan", "A1C1"), ("loci", "(CA)n"), ("scan --kind exact", "A1C1")]
)
def test_a_long_repeat_array_needs_no_memory(search, name):
    (row,) = stream(f"{search} --report r.html", b">a\n", (b"CA" * MIB, 20))
    assert row[1:4] == ["0", str(40 * MIB), name]


def test_runs_do_not_wait_for_the_end_of_a_satellite_to_get_their_kind():
    unit = b"ACCATTGGTTCCAGTGGTTT"
    (_, row) = stream("find -m AC --kind tandem -O records", b">a\n", (unit * 1000, 400))
    assert row[2] == "400000"


@pytest.mark.parametrize(
    ("search", "length"), [("scan", 300_000), ("scan -s 0 --all", 300_000), ("scan -p all", 10_000)]
)
def test_dense_runs_do_not_pile_up(rng, search, length):
    shorter, fibonacci = "A", "AC"
    while len(fibonacci) < length:
        shorter, fibonacci = fibonacci, fibonacci + shorter
    word = fibonacci[:length] if "-p" in search else random_word(rng, length, "AC")
    stream(f"{search} -O regions", b">a\n", word.encode())
    assert Path("stdout").stat().st_size


@pytest.mark.parametrize("rate", [0, 0.01])
def test_threads_hold_little_of_an_array(rng, rate):
    word = "".join(rng.choice("ACGT") if rng.random() < rate else x for x in "TTAGGG" * 200_000)
    path = save("in.fa", f">a\n{word}\n".encode())
    assert output("scan -t 2", path, env={"MALLOC_ARENA_MAX": "1"}, preexec_fn=within(48))


def test_aligned_reads_are_let_go(rng):
    word = random_word(rng, 500) + "CAG" * 100 + random_word(rng, 200)
    reads = (f"r{i}\t0\tref\t{1 + 50 * i}\t0\t1000M\t*\t0\t0\t{word}\t*\n" for i in range(60_000))
    search = "loci --aligned -m CAG -r ref --add pure --report r.html -O tsv"
    assert len(stream(search, b"@SQ\tSN:ref\tLN:9000000\n", *map(str.encode, reads))) == 60_001


def test_measured_reads_are_let_go(rng):
    word = random_word(rng, 500) + "CAG" * 10 + random_word(rng, 39_470)
    reads = (f"r\t0\tref\t{1 + 4000 * i}\t9\t40000M\t*\t0\t0\t{word}\t*\n" for i in range(1500))
    loci = "".join(f"ref {at} {at + 30} CAG\n" for at in range(500, 6_000_000, 36_000))
    save("loci.bed", loci.encode())
    assert (
        len(stream("measure -R loci.bed", b"@SQ\tSN:ref\tLN:9000000\n", *map(str.encode, reads)))
        > 1500
    )


def test_reversals_do_not_hold_their_record(rng):
    arm = random_word(rng, 40)
    assert (
        len(stream("reversals", b">a\n", *[(arm + arm[::-1] + "N" * 99_920).encode()] * 600)) == 600
    )


def test_a_pile_of_reads_holds_only_its_lines():
    word = "GATTACA" + "CAG" * 20 + "TTGACC" + "N" * 927
    reads = (f"r{i}\t0\tref\t1\t0\t1000M\t*\t0\t0\t{word}\t*\n" for i in range(40_000))
    assert (
        len(stream("loci --aligned", b"@SQ\tSN:ref\tLN:2000\n", *map(str.encode, reads))) == 40_000
    )


def test_families_do_not_grow_with_their_loci(rng):
    unit = random_word(rng, 68)
    reads = (f">r{i}\n{(unit[: i % 68] + 'T' + unit[i % 68 + 1 :]) * 3}\n" for i in range(100_000))
    stream("loci --families lib.fa -o /dev/null", "".join(reads).encode())
    assert Path("lib.fa").read_text().startswith(">68-mer.1 loci=100000 ")


def test_an_exact_repeat_may_be_of_any_length():
    (row,) = stream("loci --exact -p 1-6", b">a\n", (b"CAG" * MIB, 20))
    assert row[1:4] == ["0", str(60 * MIB), "(CAG)n"]


def test_mask_streams_a_chromosome():
    stream("mask -o /dev/null", b">a\n", (EXAMPLE.read_bytes()[6:12000], 5000))


@pytest.mark.parametrize("search", ["mask", "mask --loci", "show - a"])
def test_text_without_runs_is_let_go(rng, search):
    word = random_word(rng, 5000).encode()
    assert output("loci", stdin=b">a\n" + 2 * word) == b""
    stream(f"{search} -o /dev/null", b">a\n", (word, 8000))


def test_mask_does_not_hoard_descriptions_until_a_batch_of_letters_is_full():
    stream("mask -q -o /dev/null", (b">a " + b"x" * MIB + b"\nACGT\n", 100))


@pytest.mark.parametrize(
    "search", ["find -v A1000000", "find -v A1000000 --engine paper", "scan -p 1-1000000 -s 0"]
)
def test_a_huge_period_on_a_tiny_file_allocates_little(search):
    found = table(output(search, stdin=b">a\nAAAA\n", preexec_fn=within(8)))
    assert len(found) == search.startswith("scan")


def test_all_periods_refuses_a_long_record_at_once():
    result = run("scan -p all", stdin=b">big\n" + b"A" * 1_000_001, preexec_fn=within(24))
    assert_fails(result, 1, "record 1 (big)", "limit of 1,000,000 letters for -p all")


def test_too_little_memory_is_an_error():
    text = b">a\n" + b"ACGT" * MIB
    assert_fails(run("scan -p 1000000", stdin=text, preexec_fn=within(12)), 1, "out of memory")
    assert_fails(run("scan -t 64", stdin=text, preexec_fn=within(12)), 1, "out of memory")


def test_threads_never_hang_for_lack_of_memory():
    path, statuses = save("in.gz", bgzf(EXAMPLE.read_bytes())), set()
    for limit in range(1, 76, 3):
        result = run("scan -t 3 -o out.gz", path, preexec_fn=within(limit), timeout=20)
        if result.returncode:
            assert_fails(result, 1, "memory")
        statuses.add(result.returncode)
    assert statuses == {0, 1}


@pytest.mark.parametrize(
    "arguments",
    [
        "scan in.fa --stats stats --report report",
        "scan in.fa -p all -r chrB -O regions",
        "find -m CAG -m T -k 6 --both-strands --anchored in.fa.gz",
        "find -m CAG --engine paper in.bgz -R in.bed -o out.gz --index",
        "show in.fa chrA:1000-1300",
        "loci in.fa -O tsv --stats stats --report report",
        "loci in.fa -m CAG --both-strands -r chrA -t 2",
        "loci in.fa --add structure -r chrA -t 2",
        "loci in.fa --shuffle 5 -O records",
        "scan in.sam --aligned --control 50 --background own -q",
        "loci in.fa --add sequence,pure,deletions,higher_order,family --families lib",
        "loci in.fa --exact -m CAG -O trf --shuffle 5 --keep-pairs -k 2",
        "loci in.sam --aligned -r ref --add pure --report report",
        "show --loci in.fa chrA",
        "reversals turns.fa --all --add distinct --report report",
        "show --reversals turns.fa turns",
        "loci in.fa --all -r long",
        "mask --hard in.fa",
        "mask -t 3 in.bgz -o out.gz",
        "loci --library turns.fa --partial -O ends --report out.html turns.fa -q",
        "loci -O ends -q in.fa",
        "loci -O arrays --families out.fa in.fa",
        "measure -R known.bed --add structure --report out.html in.sam",
        "scan -p 1-9,600 -s 15 --add kind in.fa -o out",
        "measure -R known.bed -O alleles --report page deep.sam -o out",
        "measure -R known.bed -O vcf --reference ref.fa deep.sam -o out",
    ],
)
def test_any_allocation_may_fail(arguments):
    shim = preloaded("failing_malloc.c")
    records = {name: word[:2100] for name, word in read_fasta(EXAMPLE.read_bytes()).items()}
    records["long"] = (records["chrB"][:70] * 3 + "N" * 10) * 2
    unit = records["chrB"][:30]
    parts = [unit, unit[::-1], unit, unit, records["chrB"][100:400], records["chrB"][350:400][::-1]]
    indexed_fasta("turns.fa", {"turns": "".join(parts)})
    text = indexed_fasta("in.fa", records).read_bytes()
    read = f"ref\t1\t9\t2100M\t*\t0\t0\t{records['chrA']}\t*\n"
    save("in.sam", f"@SQ\tSN:ref\tLN:9000\na\t0\t{read}a\t2048\t{read}".encode())
    word = records["chrA"]
    indexed_fasta("ref.fa", {"ref": word})
    deep = [
        f"r{n}\t0\tref\t901\t9\t100M{i}I148M\t*\t0\t0\t"
        f"{word[900:1000]}{'T' * i}{word[1000:1148]}\t*\n"
        for n, i in enumerate((1, 1, 2, 30, 31, 32))
    ]
    save("deep.sam", ("@SQ\tSN:ref\tLN:2100\n" + "".join(deep)).encode())
    save("in.fa.gz", gzip.compress(text))
    save("in.bgz", bgzf(text, 2000))
    save("in.bed", b"chrA\t0\t2000\n")
    save("known.bed", b"ref\t1000\t1048\tID=a;MOTIFS=CT\nref\t2050\t2090\tAC\n")
    inputs = listing()

    def take_outputs():
        made = {name: Path(name).read_bytes() for name in listing() if name not in inputs}
        for name in made:
            os.remove(name)
        return made

    expected = (output(arguments, "-q"), take_outputs())
    for number in itertools.count(1):
        result = run(arguments, "-q", env={**shim, "FAIL_AT": str(number)}, timeout=20)
        made = take_outputs()
        if made.pop("failed", None) is None:
            break
        if result.returncode == 0:
            assert (result.stdout, made) == expected, number
        else:
            assert_fails(result, 1, "memory")
            assert made == {}, number
    assert number > 20
