"""Measure, and write docs/performance.md and the README's figures:  python benchmarks/run.py [PART ...]

It takes some fifteen minutes on a Linux machine that is otherwise idle, and needs the `test` extra and Chromium. The
part `frameworks` also needs the `jax` and `pymc` extras and nutpie, and without them leaves its tables as they are.
"""

import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

sys.path.insert(1, str(Path(__file__).parents[1] / "tools"))

import commands
import digits
import frameworks
import gradients
import nearest
import overheads
import page
import plans
import race
import studies
import tabulated
from pages import fill

import nctdist
from nctdist._native.library import LIBRARY

MODULES = race, nearest, tabulated, overheads, gradients, frameworks, studies, plans, page, commands, digits
PARTS = {module.__name__: module.sections for module in MODULES}


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    cpu = f"{model[1] if model else platform.machine()}, {nctdist.get_num_threads()} cores"
    software = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "pandas", "mpmath"))
    variant = LIBRARY.nctdist_variant().decode()
    return f"Measured on {cpu}, with the `{variant}` variant; Python {platform.python_version()}, {software}."


if __name__ == "__main__":
    fill("performance.md", {"machine": machine()})
    for part in sys.argv[1:] or PARTS:
        nctdist.set_num_threads(1)
        sections = PARTS[part]()
        fill("performance.md", sections)
        print(*sections.values(), sep="\n\n", flush=True)
