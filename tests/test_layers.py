"""The layers of the package, which .importlinter declares."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]

EVERY_EXAMPLE = """
import shlex, sys
from nctdist._cli import main
from nctdist._studies import QUESTIONS, load

for name in QUESTIONS:
    for words in (*(case.example for case in load(name).cases), *load(name).examples):
        assert main([name, *shlex.split(words)]) == 0
assert "scipy" not in sys.modules
"""


def test_the_layers_hold():
    code = "import sys, importlinter.cli as cli; sys.exit(cli.lint_imports(no_cache=True))"
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", code], cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr


def test_no_study_loads_scipy(samples):
    done = subprocess.run([sys.executable, "-c", EVERY_EXAMPLE], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
