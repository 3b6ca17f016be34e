"""What the tests of the program share."""

import importlib
import os
import platform
import re
import shutil
import struct
import subprocess
import tempfile
import time
import zlib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("ABELRUN", str(ROOT / "abelrun"))
BUILD = Path(os.environ.get("ABELRUN_BUILD", ROOT / "build"))
SEED = int(os.environ.get("ABELRUN_TEST_SEED", "1"))
EXAMPLE = ROOT / "data" / "example.fa"
FORMATS = ["bed", "bed12", "tsv", "gff3", "regions", "bedgraph", "records"]
BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")


def command(*arguments):
    """A string is split at spaces; anything else is one argument."""
    words = [PROGRAM]
    for argument in arguments:
        if isinstance(argument, str):
            words += argument.split()
        else:
            words.append(argument if isinstance(argument, bytes) else str(argument))
    return words


def run(*arguments, stdin=b"", read_size=0, batch_size=0, env=None, **options):
    own = {"ABELRUN_TEST_READ_SIZE": str(read_size), "ABELRUN_TEST_BATCH_SIZE": str(batch_size)}
    if "-t" in command(*arguments):
        own["LSAN_OPTIONS"] = f"suppressions={ROOT}/tests/leaks.supp:print_suppressions=0"
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120, **options}
    options["input" if isinstance(stdin, bytes) else "stdin"] = stdin
    return subprocess.run(command(*arguments), env={**os.environ, **own, **(env or {})}, **options)


def output(*arguments, **options):
    """Of a run that must succeed without a word, but for the closing line of mask."""
    result = run(*arguments, **options)
    said = re.sub(rb"^abelrun: masked .*\n\Z", b"", result.stderr)
    assert (result.returncode, said) == (0, b""), result.stderr.decode("latin-1")[:3000]
    return result.stdout


def table(text):
    return [line.split("\t") for line in text.decode("latin-1").splitlines()]


def rows(*arguments, **options):
    return table(output(*arguments, **options))


def assert_fails(result, status, *phrases):
    message = result.stderr.decode()
    assert result.returncode == status, message
    assert message.startswith("abelrun: error: ")
    assert message.count("\n") == 1
    for phrase in phrases:
        assert phrase in message


def options_in_help(name):
    text = output(name, "--help").decode()
    return {word for line in re.findall(r"^ +(?:(-\w), )?(--\S+)", text, re.M) for word in line} - {
        ""
    }


def lacking(what):
    if os.environ.get("CI"):
        pytest.fail(f"{what} is not installed")
    pytest.skip(f"{what} is not installed")


def need(tool):
    return shutil.which(tool) or lacking(tool)


def need_module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        return lacking(f"the Python module {name}")


def tool(name, *arguments, **options):
    """The output of another program, which must succeed."""
    words = [need(name), *map(str, arguments)]
    result = subprocess.run(words, capture_output=True, timeout=600, **options)
    assert result.returncode == 0, (result.stdout + result.stderr).decode(errors="replace")[-4000:]
    return result.stdout


def blocks(page, language):
    """The code that a page of the manual gives."""
    return re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / page).read_text(), re.S | re.M)


def shell(script):
    return tool("bash", "-euo", "pipefail", "-c", script).decode()


def make_clone(folder):
    """By way of a repository of the files as they are now, committed or not."""
    products = shutil.ignore_patterns(".git", "build", "config.mk", "*.tar.gz")
    shutil.copytree(ROOT, folder / "origin", ignore=products)
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for step in (["init"], ["add", "."], [*author, "commit", "-m", "Test"]):
        tool("git", "-C", folder / "origin", *step)
    tool("git", "clone", (folder / "origin").as_uri(), folder / "clone")
    return folder / "clone"


def released_files(commit, *paths):
    """As a tar archive."""
    archive = subprocess.run(["git", "-C", ROOT, "archive", commit, *paths], capture_output=True)
    return lacking(f"the git history, with {commit},") if archive.returncode else archive.stdout


def preloaded(source):
    """The environment that puts the functions of a file in tests/cli before libc's."""
    if platform.libc_ver()[0] != "glibc":
        lacking("Linux with glibc")
    library = Path(tempfile.mkdtemp(dir="..")).resolve() / "shim.so"
    tool("cc", "-shared", "-fPIC", "-o", library, ROOT / "tests/cli" / source)
    return {"LD_PRELOAD": str(library)}


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def save(name, content):
    Path(name).write_bytes(content)
    return Path(name)


def listing():
    return sorted(os.listdir())


def random_word(rng, length, letters="ACGT"):
    return "".join(rng.choices(letters, k=length))


def planted_word(rng, length, longest_period=12, most_copies=12):
    """Random DNA with shuffled and exact repeats, gaps and lower case."""
    word = ""
    while len(word) < length:
        block = random_word(rng, rng.randint(1, longest_period))
        copies = rng.randint(2, most_copies)
        word += rng.choice(
            [
                random_word(rng, rng.randint(0, 150)),
                random_word(rng, rng.randint(0, 20), "acgt"),
                "".join("".join(rng.sample(block, len(block))) for _ in range(copies)),
                block * copies,
                "N" * rng.choice([0, 1, 3, 70]),
            ]
        )
    return word[:length]


def wrap(text, width):
    return "".join(text[i : i + width] + "\n" for i in range(0, len(text), width))


def fasta(records, width=60):
    text = "".join(f">{name}\n{wrap(word, width)}" for name, word in records.items())
    return text.encode("latin-1")


def fastq(records):
    return "".join(f"@{n}\n{word}\n+\n{'I' * len(word)}\n" for n, word in records.items()).encode()


def aligned_to_itself(records):
    """SAM with a read for each record that has letters."""
    header = "".join(f"@SQ\tSN:{name}\tLN:{len(word) or 1}\n" for name, word in records.items())
    reads = "".join(
        f"read{number}\t0\t{name}\t1\t60\t{len(word)}M\t*\t0\t0\t{word}\t*\n"
        for number, (name, word) in enumerate(records.items())
        if word
    )
    return (header + reads).encode()


def read_fasta(text):
    entries = [entry.split("\n") for entry in text.decode().split(">")[1:]]
    return {lines[0].split()[0]: "".join(lines[1:]) for lines in entries}


def bgzf(content, block_size=60000):
    blocks = b""
    for start in range(0, len(content), block_size):
        piece = content[start : start + block_size]
        packer = zlib.compressobj(wbits=-15)
        data = packer.compress(piece) + packer.flush()
        blocks += BGZF_END[:16] + struct.pack("<H", len(data) + 25) + data
        blocks += struct.pack("<II", zlib.crc32(piece), len(piece))
    return blocks + BGZF_END


def gzi(packed):
    """The index that bgzip -i would write."""
    entries, in_file, in_text = [], 0, 0
    while in_file < len(packed) - len(BGZF_END):
        entries.append(struct.pack("<QQ", in_file, in_text))
        in_file += struct.unpack_from("<H", packed, in_file + 16)[0] + 1
        in_text += struct.unpack_from("<I", packed, in_file - 4)[0]
    return struct.pack("<Q", len(entries[1:])) + b"".join(entries[1:])


def indexed_fasta(name, records, width=60):
    """A FASTA file and the index that samtools faidx would write."""
    index, offset = "", 0
    for key, word in records.items():
        offset += len(key) + 2
        line = min(width, len(word))
        index += f"{key}\t{len(word)}\t{offset}\t{line}\t{line + 1}\n"
        offset += len(wrap(word, width))
    path = save(name, fasta(records, width))
    save(f"{name}.fai", index.encode())
    return path
