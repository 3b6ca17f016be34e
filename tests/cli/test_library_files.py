"""The built libraries keep the header's promises."""

import re

import pytest
from helpers import BUILD, ROOT, lacking, tool

pytestmark = pytest.mark.resources


def symbols(*arguments):
    if not (BUILD / "libabelrun.so").exists():
        lacking("an ELF build of the library")
    return [
        line.split()[-2:] for line in tool("nm", *arguments).decode().splitlines() if " " in line
    ]


def test_exactly_the_headers_functions_are_exported():
    declared = re.findall(
        r"^ABELRUN_API\s[^(]*?(\w+)\(", (ROOT / "src/abelrun.h").read_text(), re.M
    )
    exported = symbols("-D", "--defined-only", BUILD / "libabelrun.so")
    assert {name for _, name in exported if not name.startswith("_")} == set(declared)


def test_the_static_library_claims_only_its_own_names():
    defined = symbols("-g", "--defined-only", BUILD / "libabelrun.a")
    assert {name[:8] for _, name in defined} == {"abelrun_"}


def test_it_never_prints_exits_or_keeps_state():
    used = {name for kind, name in symbols(BUILD / "libabelrun.a") if kind == "U"}
    assert "calloc" in used
    assert not [name for name in used if re.search("print|put|write|exit|abort|assert", name)]
    writable = re.findall(
        r"^\.t?(?:data|bss) +(\d+)", tool("size", "-A", BUILD / "libabelrun.a").decode(), re.M
    )
    assert set(writable) == {"0"}


def test_it_needs_only_libc_and_libm():
    symbols(BUILD / "libabelrun.so")
    text = tool("readelf", "-d", BUILD / "libabelrun.so").decode()
    assert set(re.findall(r"NEEDED.*\[(lib\w+)", text)) == {"libc", "libm"}
    assert "[libabelrun.so.0]" in text
