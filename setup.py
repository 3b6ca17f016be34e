"""Builds the Python module from the library's own source. pyproject.toml has the rest."""

import re
from pathlib import Path

from setuptools import Extension, setup

SOURCES = ["src/python/native.c", *sorted(map(str, Path("src/library").rglob("*.c")))]
HEADERS = ["src/abelrun.h", *sorted(map(str, Path("src/library").rglob("*.h")))]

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
                "-ffp-contract=off",
                "-fvisibility=hidden",
                "-fno-tree-slp-vectorize",
            ],
        )
    ],
    options={"build": {"build_base": "build/python"}},
)
