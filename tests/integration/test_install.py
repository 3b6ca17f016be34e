"""Building and installing from a clone, and the commands that the docs give."""

import itertools
import os
import re
from pathlib import Path

import pytest
from helpers import ROOT, blocks, make_clone, options_in_help, output, read_fasta, shell, tool

TEST_COMMAND = "scripts/setup test && make -j4 check"


@pytest.fixture(autouse=True)
def outside_make(monkeypatch):
    for name in ("MAKEFLAGS", "MAKELEVEL", "ABELRUN", "ABELRUN_BUILD"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def clone(folder):
    os.chdir(make_clone(folder))


@pytest.mark.usefixtures("clone")
def test_the_readme_and_a_staged_install(monkeypatch, folder):
    script = "".join(blocks("README.md", "sh"))
    assert TEST_COMMAND in script
    assert TEST_COMMAND in (ROOT / ".ci/run").read_text()  # which is where that one runs
    monkeypatch.setenv("HOME", str(folder))
    printed = shell(script.replace(TEST_COMMAND, ":"))
    assert output("scan -O tsv --add kind data/example.fa").decode() in printed
    assert blocks("README.md", "text")[0] in printed
    assert blocks("README.md", "text")[-1] == output("show data/example.fa chrA:1200-1210").decode()
    assert tool(str(folder / ".local/bin/abelrun"), "--version") == output("--version")
    tool(str(ROOT / "packaging/try-commands"), folder / ".local/bin/abelrun", ROOT / "data")

    places = [f"DESTDIR={folder}/a stage", "prefix=/usr"]
    tool("make", "install", *places)
    stage = folder / "a stage/usr"
    assert sorted(str(p.relative_to(stage)) for p in stage.rglob("*") if not p.is_dir()) == [
        "bin/abelrun",
        "include/abelrun.h",
        "lib/libabelrun.a",
        "lib/libabelrun.so",
        "lib/libabelrun.so.0",
        "lib/libabelrun.so." + output("--version").split()[1].decode(),
        "lib/pkgconfig/abelrun.pc",
        "share/abelrun/abelrun.as",
        "share/abelrun/abelrun_aligned.as",
        "share/abelrun/abelrun_arrays.as",
        "share/abelrun/abelrun_fields.as",
        "share/abelrun/abelrun_loci.as",
        "share/abelrun/abelrun_reversals.as",
        "share/bash-completion/completions/abelrun",
        "share/man/man1/abelrun.1",
        "share/zsh/site-functions/_abelrun",
    ]
    assert "libdir=/usr/lib\n" in (stage / "lib/pkgconfig/abelrun.pc").read_text()
    tool("make", "uninstall", *places)
    assert all(path.is_dir() for path in stage.rglob("*"))
    assert tool("git", "status", "--porcelain") == b""


@pytest.mark.usefixtures("clone")
def test_distcheck_and_configure_without_isal(monkeypatch):
    monkeypatch.setenv("CFLAGS", os.environ.get("CFLAGS", "-O0"))
    assert b"is ready" in tool("make", "-j4", "distcheck")
    refusal = shell("mkdir apart && cd apart && ! ../configure 2>&1")
    assert "in the source folder" in refusal
    shell("./configure --without-isal --without-xz --datadir=/elsewhere && make -j4 abelrun")
    assert '"/elsewhere/abelrun/abelrun.as"' in shell("make --dry-run uninstall")
    assert b"gzip by zlib; zstd by libzstd; no xz; bzip2 by libbz2" in tool(
        "./abelrun", "--version"
    )


def test_the_recipes_run(environment):
    for name in ("data", "workflows"):
        os.symlink(ROOT / name, name)
    recipes = blocks("docs/recipes.md", "sh")
    assert len(recipes) > 5
    for recipe in recipes:
        shell(recipe)

    def lines(name):
        return [line.split() for line in Path(name).read_text().splitlines()]

    assert lines("survey.txt")[0] == ["3", "(AACCCT)n"]
    assert lines("compound.bed")[0][3:5] == ["3", "(GCA)n,(GCC)n,(AT)n"]
    assert [row[8] for row in lines("reads.tsv")].count("whole") == 15
    assert Path("repeat.html").read_text().count('<g class="read') == 18
    assert [line.split("\t")[10] for line in Path("alleles.tsv").read_text().splitlines()] == [
        *("motifs", "CAG:17", "CAG:81")
    ]
    catalogue = lines("catalogue.bed")
    assert all(a[0] != b[0] or int(a[2]) < int(b[1]) for a, b in itertools.pairwise(catalogue))
    assert {"CAG", "GCA,GCC"} < {row[3] for row in catalogue}
    assert lines("catalogue.trgt.bed")[0][3] == "ID=chrA_1000;MOTIFS=CAG;STRUC=<TR>"
    assert [row[5:7] for row in lines("summary.tsv")[1:3]] == [["1", "9"], ["2", "9"]]
    assert lines("expansions.bed") == [["chrA", "1000", "1048", "CAG", "7"]]
    assert [(row[0], row[3], row[14]) for row in lines("arrays.bed")] == [
        ("chr1", "171-mer.1", "2"),
        ("chr2", "171-mer.1", "1"),
    ]
    monomers = list(read_fasta(Path("monomers.aligned.fa").read_bytes()).values())
    assert len(monomers) >= 42 and {len(each) for each in monomers} <= set(range(171, 176))
    assert [row[2:] for row in lines("ends.tsv")[1:]] == [
        ["900", "AACCCT", "718", "AGGGTT", "0", "telomere", "0", "telomere"],
        ["481", "AACCCT", "0", ".", "0", "telomere", "0", "none"],
    ]
    assert lines("unfinished.tsv") == [["chr2", "telomere", "none"]]
    assert Path("hairpins.bed").read_text().split()[10] == "23,23"
    assert Path("folded.txt").read_text() == "folded\n"
    (notebook,) = blocks("docs/recipes.md", "python")
    packages = str(next(environment.glob("venv/lib/*/site-packages")))
    assert b"AGC" in tool("python3", "-c", notebook, env={**os.environ, "PYTHONPATH": packages})
    assert [path for path in Path().glob("[!.]*") if not path.stat().st_size] == []


def test_the_links_of_the_manual_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for name, part in re.findall(r"\]\(([^#)]*)#?(.*?)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), (page, name)
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M) if part else [""]
            assert part in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
    assert "](" not in (ROOT / "docs/python.md").read_text(), (
        "a package index shows this page alone"
    )


def test_the_man_page_is_clean():
    assert tool("mandoc", "-T", "lint", "-W", "warning", ROOT / "packaging/abelrun.1") == b""


@pytest.mark.parametrize("name", ["loci", "measure", "reversals", "scan", "find", "show", "mask"])
def test_zsh_completes_the_options_of_the_help(name):
    script = '_arguments() { print -l -- "$@[2,-1]" }; words=(abelrun $1 -); CURRENT=3; source $0'
    offered = tool("zsh", "-c", script, ROOT / "packaging/abelrun.zsh", name).decode()
    assert set(re.findall(r"^\*?(-[\w-]+)", offered, re.M)) == options_in_help(name)


@pytest.mark.usefixtures("clone")
def test_gnu_libiconv_is_linked_where_its_header_comes_first(folder):
    (folder / "prefix").mkdir()
    plan = ["make", "--dry-run", "V=1", f"DEPENDENCY_CFLAGS=-I{folder}/prefix", "abelrun"]
    assert b"-liconv" not in tool(*plan)
    (folder / "prefix/iconv.h").write_text("#define _LIBICONV_VERSION 0x0112\n")
    assert b"-liconv" in tool(*plan)


@pytest.mark.usefixtures("clone")
@pytest.mark.parametrize("rest", [" dir", " ", ":dir"])
def test_a_folder_that_make_would_split_is_refused(folder, rest):
    (folder / "my").touch()
    for goal in ("install", "uninstall"):
        assert "without spaces" in shell(f"! make {goal} bindir='{folder}/my{rest}' 2>&1")
    assert (folder / "my").exists()


@pytest.mark.usefixtures("clone")
def test_clean_ignores_a_build_variable_in_the_environment(monkeypatch, folder):
    (folder / "precious").mkdir()
    monkeypatch.setenv("BUILD", str(folder / "precious"))
    tool("make", "clean")
    assert (folder / "precious").exists()
