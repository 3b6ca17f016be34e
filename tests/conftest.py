import random

import pytest

pytest.register_assert_rewrite("helpers")

from helpers import PROGRAM, SEED  # noqa: E402


def pytest_report_header():
    return f"program {PROGRAM}, seed {SEED} (set ABELRUN_TEST_SEED to change it)"


@pytest.fixture
def rng():
    return random.Random(SEED)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Every test runs in an empty folder of its own."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
