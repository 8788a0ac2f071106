import subprocess
import sys

import pytest


@pytest.fixture
def run(tmp_path):
    """Runs the command in a scratch folder."""

    def command(*arguments):
        words = [sys.executable, "-m", "symresp", *map(str, arguments)]
        return subprocess.run(words, cwd=tmp_path, capture_output=True, encoding="utf-8")

    return command
