"""What takes a new process to see: the compile cache, imports and other CPUs. The density compiles fastest."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nctdist

ROOT = Path(__file__).parents[2]
DENSITY = """
import nctdist
from kernels.entries import ENTRIES
print(nctdist.pdf(1, float("inf"), 1), sum(ENTRIES["density"].dispatcher.stats.cache_hits.values()))
"""
PEAK = "0.3989422804014327"


def start(code, **variables):
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    arguments = [str(code)] if isinstance(code, Path) else ["-c", code]
    return subprocess.Popen(
        [sys.executable, "-W", "error", *arguments], env=environment, stdout=subprocess.PIPE, text=True
    )


def finish(process):
    output = process.communicate(timeout=300)[0]
    assert process.returncode == 0
    return output.split()


def run(code, **variables):
    return finish(start(code, **variables))


@pytest.fixture
def copy(tmp_path):
    """The package in another place, with no compiled files."""
    shutil.copytree(Path(nctdist.__file__).parent, tmp_path / "nctdist", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "kernels", tmp_path / "kernels", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path / "nctdist"


def test_import_loads_nothing_heavy():
    assert run("import sys, nctdist; print(*{'numba', 'scipy', 'mpmath', 'pandas'} & set(sys.modules))") == []


def test_eight_processes_on_an_empty_cache_and_then_a_damaged_one(tmp_path):
    racers = [start(DENSITY, NUMBA_CACHE_DIR=tmp_path) for _ in range(8)]
    assert [finish(racer)[0] for racer in racers] == [PEAK] * 8
    assert run(DENSITY, NUMBA_CACHE_DIR=tmp_path) == [PEAK, "1"]
    for file in tmp_path.rglob("*.nb?"):
        file.write_bytes(file.read_bytes()[:100])
    assert run(DENSITY, NUMBA_CACHE_DIR=tmp_path) == [PEAK, "0"]
    assert run(DENSITY, NUMBA_CACHE_DIR=tmp_path) == [PEAK, "1"]


def test_an_edit_reaches_our_cache_and_a_cached_fastmath_caller(copy):
    caller = copy.parent / "caller.py"
    caller.write_text(
        "import numba, nctdist\n"
        "@numba.njit(cache=True, fastmath=True)\n"
        "def peak(df): return nctdist.jit.pdf(1, df, 1)\n"
        "print(peak(float('inf')), sum(peak.stats.cache_hits.values()), nctdist.pdf(3, 1e4, 38))\n"
    )
    variables = {"NUMBA_CACHE_DIR": copy.parent / "cache", "PYTHONDONTWRITEBYTECODE": 1}
    assert run(caller, **variables) == [PEAK, "0", str(nctdist.pdf(3, 1e4, 38))]
    constants = copy.parent / "kernels/elementary/constants.py"
    constants.write_text(constants.read_text("utf-8").replace(PEAK, "0.25"), "utf-8")
    assert run(caller, **variables)[:2] == ["0.25", "1"]


def test_ctrl_c_inside_llvm_is_not_lost(tmp_path):
    code = """
import signal, nctdist
from numba.core.codegen import CPUCodeLibrary as Library
hook = Library._object_compiled_hook
def interrupted(module, code):
    if module.name.startswith("_density"):
        signal.raise_signal(signal.SIGINT)
    hook(module, code)
Library._object_compiled_hook = staticmethod(interrupted)
try:
    nctdist.pdf(1, 2, 3)
except KeyboardInterrupt:
    print("stopped", nctdist.pdf(1, float("inf"), 1))
"""
    assert run(code, NUMBA_CACHE_DIR=tmp_path) == ["stopped", PEAK]


def test_nowhere_to_write(copy):
    blocker = copy.parent / "kernels/__pycache__"
    blocker.touch()  # a file where each directory would go stops even root
    places = dict.fromkeys(("NUMBA_CACHE_DIR", "HOME", "XDG_CACHE_HOME"), blocker)
    code = DENSITY + "print(ENTRIES['density'].stored_in())"
    assert run(code, PYTHONPATH=copy.parent, NUMBA_DISABLE_JIT=1, **places) == [PEAK, "0", "None"]


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_a_terminal_is_told_of_the_wait(tmp_path):
    ours, theirs = os.openpty()
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    for _ in range(2):
        subprocess.run(
            [sys.executable, "-c", DENSITY], env=environment, stderr=theirs, stdout=subprocess.DEVNULL, check=True
        )
    assert os.read(ours, 1000).count(b"compiling the density") == 1
    os.close(ours)
    os.close(theirs)


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names an x86 CPU")
def test_accuracy_without_fma_or_wide_vectors(tmp_path):
    code = """
import nctdist
from make_reference import COLUMNS, read, relative_error
errors = [relative_error(getattr(nctdist, f)(c["x"], c["df"], c["nc"]), c[f]) for c in read().values() for f in COLUMNS]
print(max(map(max, errors)))
"""
    variables = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "", "PYTHONPATH": ROOT / "tools"}
    assert float(run(code, NUMBA_CACHE_DIR=tmp_path, **variables)[0]) <= 5e-15
