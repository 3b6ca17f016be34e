import os
from pathlib import Path

import pytest
from helpers import PROGRAM


@pytest.fixture(autouse=True)
def abelrun_on_the_path(monkeypatch):
    monkeypatch.setenv("PATH", str(Path(PROGRAM).parent), prepend=os.pathsep)
