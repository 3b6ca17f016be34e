"""Includes point one way, as docs/architecture.md says."""

import graphlib
import re

from helpers import ROOT

SOURCE = ROOT / "src"
LIBRARY = {"library/kernels", "library/common"}
EXPLAINING = LIBRARY | {"library/loci/model", "library/loci/explain"}
# What each folder may include, beside itself and abelrun.h.
ALLOWED = {
    "library/kernels": set(),
    "library/common": {"library/kernels"},
    "library/find": LIBRARY | {"library/scan", "library/run_kinds"},
    "library/scan": LIBRARY | {"library/run_kinds"},
    "library/run_kinds": LIBRARY | {"library/loci"},
    "library/loci/model": LIBRARY,
    "library/loci/explain": LIBRARY | {"library/loci/model"},
    "library/loci/propose": EXPLAINING,
    "library/loci/describe": EXPLAINING,
    "library/exact": EXPLAINING | {"library/loci/describe"},
    "library/decoder": EXPLAINING | {"library/loci/propose", "library/loci/describe"},
    "library/loci": EXPLAINING | {"library/loci/propose", "library/loci/describe"},
    "library/alleles": EXPLAINING | {"library/loci/describe"},
    "library/reversals": EXPLAINING | {"library/loci/propose", "library/loci/describe"},
    "library/families": EXPLAINING,
    "python": LIBRARY,
    "program/support": LIBRARY | {"library/alleles"},
    "program/input/bytes": LIBRARY | {"program/support"},
    "program/input": LIBRARY | {"program/support", "program/input/bytes"},
    "program/ends": LIBRARY | {"program/support"},
    "program/output": LIBRARY | {"library/loci/describe", "program/support", "program/ends"},
    "program/show": LIBRARY | {"library/loci/describe", "program/support", "program/output"},
    "program/report": LIBRARY | {"program/support", "program/output"},
    "program/pipeline": LIBRARY
    | {"program/support", "program/input", "program/output", "program/reads"},
    "program/reads": LIBRARY | {"program/support", "program/input"},
    "program/measure": LIBRARY
    | {"library/alleles", "program/support", "program/input", "program/output", "program/reads"}
    | {"program/genotype"},
    "program/genotype": LIBRARY | {"library/alleles", "program/support"},
}
ALLOWED["program/cli"] = LIBRARY | {folder for folder in ALLOWED if folder.startswith("program")}
INCLUDES = {
    str(path.relative_to(SOURCE)): re.findall(r'^#include "(.*/.*)"', path.read_text(), re.M)
    for path in SOURCE.glob("*/**/*.[ch]")
}


def folder_of(name):
    return name.rpartition("/")[0]


def test_folders_include_only_those_below_them():
    assert {folder_of(name) for name in INCLUDES} == set(ALLOWED)
    assert [
        (name, header)
        for name, headers in INCLUDES.items()
        for header in headers
        if folder_of(header) not in ALLOWED[folder_of(name)] | {folder_of(name)}
    ] == []


def test_no_files_include_each_other_in_a_circle():
    """A source file and its header count as one."""
    uses = {}
    for name, headers in INCLUDES.items():
        uses.setdefault(name[:-2], set()).update({header[:-2] for header in headers} - {name[:-2]})
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) == len(uses)


def test_the_program_leaves_sorting_and_redundancy_to_the_library():
    used = {h for name, headers in INCLUDES.items() if name.startswith("program") for h in headers}
    assert not used & {"library/common/redundancy.h", "library/common/sorter.h"}


def test_the_page_lists_every_folder():
    page = (ROOT / "docs/architecture.md").read_text()
    assert set(re.findall(r"^\| `((?:library|program)/\S+|python)` ", page, re.M)) == set(ALLOWED)
