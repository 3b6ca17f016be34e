import os
import sys
from pathlib import Path

import pytest
from helpers import PROGRAM, make_clone, tool


@pytest.fixture(autouse=True)
def abelrun_on_the_path(monkeypatch):
    monkeypatch.setenv("PATH", str(Path(PROGRAM).parent), prepend=os.pathsep)


@pytest.fixture(scope="session")
def environment(tmp_path_factory):
    """A new Python environment with the module in it."""
    folder = tmp_path_factory.mktemp("python")
    tool(sys.executable, "-m", "venv", folder / "venv")
    url = make_clone(folder).as_uri()
    tool(str(folder / "venv/bin/pip"), "install", "-q", f"git+{url}")
    return folder
