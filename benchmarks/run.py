"""Measure, and write docs/performance.md and the README's figures:  python benchmarks/run.py [PART ...]

It takes some fifteen minutes on a Linux machine that is otherwise idle, and needs the `test` extra and Chromium. The
part `frameworks` also needs the `jax` and `pymc` extras and nutpie, and `website` the `site` extra and Node.js.
Without them, each leaves its tables as they are.
"""

import platform
import re
import sys
import time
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
import website
from pages import fill
from variants import COMPARED

import nctdist

MODULES = race, nearest, tabulated, overheads, gradients, frameworks, studies, plans, page, website, commands, digits
PARTS = {module.__name__: module.sections for module in MODULES}


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    cpu = f"{model[1] if model else platform.machine()}, {nctdist.get_num_threads()} cores"
    software = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "pandas", "mpmath"))
    text = f"Measured on {cpu}; Python {platform.python_version()}, {software}.\n"
    text += f"The [variant](installing.md#variants) is `{COMPARED[0]}`."
    if len(COMPARED) > 1:
        text += f" Where a cell has two figures, as in 1 / 2, the second is for `{COMPARED[1]}` on the same CPU."
    return text


if __name__ == "__main__":
    parts = sys.argv[1:] or list(PARTS)
    if unknown := [part for part in parts if part not in PARTS]:
        sys.exit(f"the parts are {', '.join(PARTS)}, not {', '.join(unknown)}")
    fill("performance.md", {"machine": machine()})
    for part in parts:
        start = time.monotonic()
        nctdist.set_num_threads(1)
        sections = PARTS[part]()
        fill("performance.md", sections)
        print(*sections.values(), sep="\n\n", flush=True)
        print(f"{part} took {time.monotonic() - start:.0f} s", file=sys.stderr)
