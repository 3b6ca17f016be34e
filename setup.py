"""Builds the Python module from the library's own source. pyproject.toml has the rest."""

import re
from pathlib import Path

from setuptools import Extension, setup

FOLDERS = [Path("src/python"), Path("src/library")]
SOURCES = sorted(str(path) for folder in FOLDERS for path in folder.rglob("*.c"))
HEADERS = [
    "src/abelrun.h",
    *sorted(str(path) for folder in FOLDERS for path in folder.rglob("*.h")),
]

setup(
    version=re.findall(r'ABELRUN_VERSION "(.*)"', Path("src/abelrun.h").read_text())[0],
    ext_modules=[
        Extension(
            "abelrun._native",
            SOURCES,
            depends=HEADERS,
            include_dirs=["src"],
            libraries=["m"],
            # Fused multiply-add would round scores differently on different CPUs.
            extra_compile_args=[
                "-std=c11",
                "-O2",
                "-g0",
                "-ffp-contract=off",
                "-fvisibility=hidden",
                "-fno-tree-slp-vectorize",
            ],
        )
    ],
    options={"build": {"build_base": "build/python"}},
)
