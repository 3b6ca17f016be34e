"""A named output appears whole or not at all, and no failed write passes."""

import gzip
import os
import pty
import resource
import select
import signal
import stat
import subprocess
import time
from pathlib import Path

import pytest
from helpers import (
    BGZF_END,
    EXAMPLE,
    assert_fails,
    command,
    fasta,
    lacking,
    listing,
    output,
    preloaded,
    random_word,
    run,
    save,
    tool,
    wait_until,
)

EVERY_OUTPUT = "-o out.gz --index --stats stats --report report"


@pytest.fixture
def dense(rng):
    """`find -m A` writes megabytes for it."""
    return save("dense.fa", fasta({"s": random_word(rng, 1_000_000)}))


def start(*arguments, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command(*arguments), **{**pipes, **options})


@pytest.mark.parametrize("option", ["-o", "--stats", "--report"])
@pytest.mark.parametrize("name", ["full", "full.gz"])
@pytest.mark.parametrize("threads", [1, 3])
def test_a_full_disk_is_an_error(dense, option, name, threads):
    if not os.path.exists("/dev/full"):
        lacking("/dev/full")
    os.symlink("/dev/full", name)
    for path in (EXAMPLE, dense):
        result = run("find -m A", path, "-o out", option, name, "-t", threads)
        assert_fails(result, 1, name, "No space left")
        assert listing() == ["dense.fa", name]


@pytest.mark.resources
@pytest.mark.parametrize("options", ["", "-o out", "-o out.gz"])
def test_a_failed_close_is_an_error(options):
    assert_fails(
        run("scan", EXAMPLE, options, env={**preloaded("failing_files.c"), "FAILING": "close"}),
        1,
        "quota",
    )
    assert listing() == []


@pytest.mark.parametrize("arguments", ["--help", "--version", "scan", "mask"])
def test_an_unwritable_standard_output_is_an_error(arguments):
    with open(os.devnull, "rb") as read_only:
        result = run(arguments, stdin=EXAMPLE.read_bytes(), stdout=read_only)
    assert_fails(result, 1, "standard output")


@pytest.mark.parametrize("name", ["out", "out.gz"])
def test_a_file_size_limit_is_an_error(dense, name):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    assert_fails(run("find -m A -t 2", dense, "-o", name, preexec_fn=limit), 1, name, "too large")
    assert listing() == ["dense.fa"]


@pytest.mark.parametrize("path", ["none/out", "file/out", ".", "/proc/out"])
def test_an_impossible_output_is_refused_at_once(path):
    save("file", b"")
    process = start("scan -o", path)  # its input stays open
    assert process.wait(30) == 1
    assert path.encode() + b": cannot write" in process.communicate()[1]


def test_a_closed_pipe_ends_quietly(dense):
    process = start("find -m A --stats stats", dense)
    process.stdout.close()
    assert process.wait(30) == -signal.SIGPIPE
    assert process.stderr.read() == b""
    assert listing() == ["dense.fa"]


def test_a_closed_standard_error_does_not_leak_into_the_output(folder):
    run("find -m A -o out", stdin=b"AAAA\n", preexec_fn=lambda: os.close(2))
    assert (folder / "out").read_bytes() == output("find -m A -q", stdin=b"AAAA\n")


@pytest.mark.parametrize(
    "number",
    [
        signal.SIGINT,
        signal.SIGTERM,
        signal.SIGHUP,
        signal.SIGALRM,
        signal.SIGVTALRM,
        signal.SIGUSR2,
    ],
)
def test_a_signal_leaves_no_file_and_keeps_the_old_one(number):
    old = save("out.gz", b"old")
    process = start(
        "scan -t 2", EVERY_OUTPUT, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
    )
    wait_until(lambda: len(listing()) == 4)
    process.send_signal(number)
    assert process.wait(30) == -number
    assert (listing(), old.read_bytes()) == (["out.gz"], b"old")


def test_a_failed_run_keeps_the_old_files():
    names = ["out.gz", "out.gz.tbi", "report", "stats"]
    old = [save(name, b"old") for name in names]
    assert run("scan", EVERY_OUTPUT, stdin=EXAMPLE.read_bytes() + b"7").returncode == 1
    assert listing() == names
    assert {path.read_bytes() for path in old} == {b"old"}


def test_an_index_that_cannot_be_built_fails_the_run():
    result = run("find -m A -q", EVERY_OUTPUT, stdin=b">a\nAA\n>b\nAA\n>a\nAA\n")
    assert_fails(result, 1, "out.gz.tbi", "same name")
    assert listing() == []


def test_modes_and_links_survive(folder):
    expected = output("scan", EXAMPLE)
    save("private", b"old").chmod(0o600)
    os.mkdir("elsewhere")
    os.symlink("../private", "elsewhere/link")
    os.symlink("new", "dangling")
    for name in ("elsewhere/link", "dangling"):
        output("scan", EXAMPLE, "-o", name, preexec_fn=lambda: os.umask(0o027))
        assert os.path.islink(name)
        assert (folder / name).read_bytes() == expected
    assert [stat.S_IMODE(os.stat(name).st_mode) for name in ("private", "new")] == [0o600, 0o640]


@pytest.mark.parametrize(
    "script",
    [
        'mkfifo f; cat f & "$@" -o f; wait',
        '"$@" -o >(cat)',
        '"$@" -o /dev/stdout',
        '"$@" -o - --stats /dev/null --report /dev/null',
        'echo x > f; "$@" -o /dev/stdout >> f; tail -n +2 f',
    ],
)
def test_streams_work_as_outputs(script):
    assert tool("bash", "-c", script, "-", *command("scan", EXAMPLE)) == output("scan", EXAMPLE)


def test_a_compressed_stream_gets_its_end_block_only_on_success():
    os.symlink("/dev/stdout", "pipe.gz")
    whole = output("scan -o pipe.gz", EXAMPLE)
    assert whole.endswith(BGZF_END)
    assert gzip.decompress(whole) == output("scan", EXAMPLE)
    result = run("scan -o pipe.gz", stdin=EXAMPLE.read_bytes() + b">bad\n7")
    assert (result.returncode, result.stdout + BGZF_END) == (1, whole)


@pytest.mark.parametrize(
    "arguments",
    [
        "in.fa -o in.fa",
        "in.fa -o ./soft",
        "in.fa --stats hard",
        "soft --report in.fa",
        "-o in.fa",
        "/dev/null -R in.fa -o in.fa",
    ],
)
def test_an_input_cannot_be_an_output(arguments):
    path = save("in.fa", b">a\nAA\n")
    os.symlink("in.fa", "soft")
    os.link("in.fa", "hard")
    with path.open() as file:
        assert_fails(run("scan", arguments, stdin=file), 2, "also an input")
    with path.open("a") as file:
        assert_fails(run("mask in.fa", stdout=file), 2, "standard output", "also an input")
    assert path.read_bytes() == b">a\nAA\n"


@pytest.mark.parametrize(
    ("arguments", "index"),
    [
        ("scan in.fa -o", "in.fa.fai"),
        ("mask in.fa.gz -o", "in.fa.gz.gzi"),
        ("loci -R in.bed.gz --report", "in.bed.gz.tbi"),
        ("loci in.cram --stats", "in.cram.crai"),
        ("measure -R in.bed in.bam -o", "in.bam.bai"),
        ("measure -R in.bed in.bam -o", "in.csi"),
        ("measure -R in.bed --reference ref.fa -o", "ref.fa.fai"),
    ],
)
def test_an_inputs_index_cannot_be_an_output(arguments, index):
    path = save(index, b"index")
    os.symlink(index, "soft")
    for name in (index, "soft"):
        assert_fails(run(arguments, name), 2, name, "an input's index")
    assert path.read_bytes() == b"index"


@pytest.mark.parametrize("arguments", ["-o a --stats ./a", "-o a.gz --index --report a.gz.tbi"])
def test_two_outputs_cannot_be_one_file(arguments):
    assert_fails(run("scan", arguments), 2, "two outputs")


@pytest.mark.parametrize("search", ["find -m CAG -k 9", "scan -t 3"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_settled_runs_come_out_when_the_input_pauses(search, pack):
    process = start(search)
    process.stdin.write(pack(EXAMPLE.read_bytes()[:3000]))
    process.stdin.flush()
    assert select.select([process.stdout], [], [], 30)[0]
    assert process.stdout.readline() == output(search, EXAMPLE).splitlines(keepends=True)[0]
    process.communicate()
    assert process.returncode == 0


@pytest.mark.parametrize("search", ["scan -p all", "scan -p all -t 3", "mask -q -t 3"])
def test_pauses_change_nothing(search):
    text = EXAMPLE.read_bytes()[:1700] + b"\n>b\n" + b"CA" * 200
    process = start(search)
    for at in range(0, len(text), 350):
        process.stdin.write(text[at : at + 350])
        process.stdin.flush()
        time.sleep(0.1)
    assert process.communicate() == (output(search, stdin=text), b"")


def test_progress_on_request(dense):
    lines = run("scan --progress", dense).stderr.decode().splitlines()
    assert all(part in lines[0] for part in ("%  s  ", "Mb/s", "left"))
    assert "1,000,000 bases" in lines[-1]
    output("scan --progress -q", dense)


def test_progress_appears_at_a_terminal_and_is_wiped(dense):
    ours, theirs = pty.openpty()
    process = start("scan -o out", stderr=theirs, env={**os.environ, "TERM": "xterm"})

    def feed():
        process.stdin.write(dense.read_bytes()[3:])
        return select.select([ours], [], [], 0.2)[0]

    process.stdin.write(b">chr7\n")
    wait_until(feed)
    process.communicate()
    # A terminal passes text on in its own time, so a mark shows where that has ended.
    os.write(theirs, b"$")
    screen = b""
    while not screen.endswith(b"$"):
        screen += os.read(ours, 65536)
    assert b"chr7" in screen
    assert b"Mb/s" in screen
    assert screen.endswith(b"\r\x1b[K$")


@pytest.mark.resources
@pytest.mark.parametrize("failing", ["fsync", "out.gz", "stats", "report", "out.gz.tbi"])
@pytest.mark.parametrize("old", [[], ["out.gz", "out.gz.csi", "out.gz.tbi", "report", "stats"]])
def test_outputs_are_replaced_all_together_or_not_at_all(failing, old):
    for name in old:
        save(name, b"old")
    result = run(
        "scan", EXAMPLE, EVERY_OUTPUT, env={**preloaded("failing_files.c"), "FAILING": failing}
    )
    assert_fails(result, 1, "quota")
    assert {name: Path(name).read_bytes() for name in listing()} == dict.fromkeys(old, b"old")


def test_an_old_index_goes_with_the_old_file():
    output("scan -o x.bed.gz --index", EXAMPLE)
    save("x.bed.gz.csi", b"old")
    output("find -m CAG -o x.bed.gz", EXAMPLE)
    assert listing() == ["x.bed.gz"]


@pytest.mark.parametrize(
    ("name", "advice"),
    [("x.gff3", "-O gff3"), ("x.TSV.gz", "-O tsv"), ("x.bedGraph", "-O bedgraph")],
)
def test_a_name_of_another_format_gets_a_warning(name, advice):
    assert advice in run("scan -o", name, EXAMPLE).stderr.decode()
    written = Path(name).read_bytes()
    output("scan -O bed -o", name, EXAMPLE)
    assert Path(name).read_bytes() == written


@pytest.mark.parametrize(
    ("target", "name"), [("/dev/stdout", "link"), ("/dev/fd/1", "link"), ("/dev/fd", "link/1")]
)
def test_a_link_to_standard_output_appends(target, name):
    os.symlink(target, "link")
    with save("f", b"old\n").open("ab") as file:
        assert run("scan -o", name, EXAMPLE, stdout=file).returncode == 0
    assert Path("f").read_bytes() == b"old\n" + output("scan", EXAMPLE)


def test_a_replaced_file_keeps_its_group():
    groups = [12345] if os.geteuid() == 0 else sorted(set(os.getgroups()) - {os.getegid()})
    if not groups:
        pytest.skip("this user has only one group")
    os.chown(save("out", b"old"), -1, groups[0])
    output("scan -o out", EXAMPLE)
    assert os.stat("out").st_gid == groups[0]


@pytest.mark.parametrize("search", ["find -m CAG", "scan -t 3", "loci"])
def test_a_slow_steady_stream_is_online(search):
    """The reads never pause, and are too few to fill a batch."""
    process = start(search)
    for _ in range(250):
        process.stdin.write(b"@r\n" + b"CAG" * 12 + b"\n+\n" + b"I" * 36 + b"\n")
        process.stdin.flush()
        if select.select([process.stdout], [], [], 0.02)[0]:
            break
    else:
        pytest.fail("nothing came out")
    assert process.communicate()[0].startswith(b"r\t0\t36\t")
