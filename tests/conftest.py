import os
import random
import sys

import pytest

pytest.register_assert_rewrite("helpers")

from helpers import PROGRAM, ROOT, SEED  # noqa: E402

# The tests make their repeats as the measurements do.
sys.path.append(str(ROOT / "scripts"))


def pytest_report_header():
    return f"program {PROGRAM}, seed {SEED} (set ABELRUN_TEST_SEED to change it)"


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """With ABELRUN_TEST_PART=1/2, this process takes the first test of every two."""
    part, parts = map(int, os.environ.get("ABELRUN_TEST_PART", "1/1").split("/"))
    items[:] = items[part - 1 :: parts]


@pytest.fixture
def rng():
    return random.Random(SEED)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Every test runs in an empty folder of its own."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
