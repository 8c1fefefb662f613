import json
import shlex
import shutil
from pathlib import Path

import pytest

from nctdist._cli import main

SAMPLES = Path(__file__).parents[2] / "docs" / "samples"


class Shell:
    """Runs command lines in this process, in a folder that has the sample files."""

    def __init__(self, capsys):
        self._capsys = capsys
        self.notes = ""

    def attempt(self, line):
        status = main(shlex.split(line))
        output, self.notes = self._capsys.readouterr()
        return status, output

    def __call__(self, line):
        status, output = self.attempt(line)
        assert status == 0, self.notes
        return output

    def json(self, line):
        return json.loads(self(line + " --json"), parse_constant=pytest.fail)

    def error(self, line):
        status, _ = self.attempt(line)
        assert status in (1, 2)
        assert self.notes.startswith("nctdist: error: ")
        assert self.notes.count("\n") == 1
        assert "unexpected" not in self.notes
        return self.notes


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return Shell(capsys)
