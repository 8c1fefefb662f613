"""What takes a new process to see: imports, variants, small stacks, forks and users' Numba caches."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import nctdist
from nctdist._native.pyinstaller import hook_folders

ROOT = Path(__file__).parents[2]


def attempt(code, **variables):
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    arguments = [str(code)] if isinstance(code, Path) else ["-c", code]
    command = [sys.executable, "-W", "error", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)


def run(code, **variables):
    done = attempt(code, **variables)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_values_need_nothing_heavy():
    code = "import sys, nctdist; nctdist.ppf(0.1, 2, 3); nctdist.tabulate(2, 3).cdf(1); "
    code += "print(*{name.split('.')[0] for name in sys.modules})"
    assert not {"numba", "llvmlite", "kernels", "scipy", "mpmath", "pandas"} & set(run(code))


def test_jit_without_numba():
    code = "import sys; sys.modules['numba'] = None; from nctdist import jit; print(repr(jit.cdf(1, 2, nc=3)))"
    assert run(code) == [repr(float(nctdist.cdf(1, 2, 3)))]


def test_jit_with_numba_switched_off():
    code = "import numba, nctdist; print(numba.njit(lambda: nctdist.jit.cdf(1, 2, 3))())"
    assert run(code, NUMBA_DISABLE_JIT=1) == [str(nctdist.cdf(1, 2, 3))]


def test_a_misspelt_variant_is_refused():
    assert "NCTDIST_VARIANT must be one of baseline" in attempt("import nctdist", NCTDIST_VARIANT="sse9").stderr


def test_a_checkout_never_runs_stale_code(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(nctdist.__file__).parent, tmp_path / "src/nctdist", ignore=ignored)
    shutil.copytree(ROOT / "kernels", tmp_path / "kernels", ignore=ignored)
    run("import nctdist", PYTHONPATH=tmp_path / "src")
    with (tmp_path / "kernels/entries.py").open("a") as file:
        file.write("\n")
    complaint = attempt("import nctdist", PYTHONPATH=tmp_path / "src").stderr
    assert "older than kernels/entries.py. Build it with `python -m kernels`" in complaint


def test_every_function_runs_on_a_small_stack(variant):
    code = """
import threading, numpy as np, nctdist
from nctdist._arrays.function import FUNCTIONS, compiled
def work():
    for name, (arguments, _) in FUNCTIONS.items():
        for size in (1, 600):
            compiled(name)(np.linspace(0.01, 0.99, size), *[np.geomspace(0.1, 1e3, size)] * (len(arguments) - 1))
    nctdist.ncf.tabulate(3, 1e3, 1e3).ppf(np.geomspace(1e-300, 0.5, 2000))  # most are left to the plain kernel
    print("done")
threading.stack_size(128 * 1024)
threading.Thread(target=work).start()
"""
    assert run(code, NCTDIST_VARIANT=variant) == ["done"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_during_the_first_calls_of_another_thread():
    code = """
import os, signal, threading, warnings, numpy as np, nctdist
warnings.simplefilter("ignore", DeprecationWarning)
def calls():
    nctdist.cdf(1, 2, 3), nctdist.pdf([1, 2], 2, 3), nctdist.ppf(np.full(20_000, 0.3), 2, 3)
threading.Thread(target=calls).start()
for _ in range(5):
    if not (child := os.fork()):
        signal.alarm(60), calls(), os._exit(0)
    print(os.waitpid(child, 0)[1])
"""
    assert run(code) == ["0"] * 5


def test_cached_callers_of_every_kind(tmp_path):
    """`outer` is compiled in the second run, against a cached `inner`. The third compiles nothing."""
    caller = tmp_path / "caller.py"
    caller.write_text("""
import os, numba, nctdist
@numba.njit(cache=True, fastmath=True)
def inner(x): return nctdist.jit.cdf(x, 10, 3)
@numba.njit(cache=True)
def outer(x): return inner(x)
@numba.cfunc("float64(float64)", cache=True)
def callback(x): return nctdist.jit.pdf(x, 10, 3)
called = outer if os.environ["RUN"] > "1" else inner
print(called(2.0), callback.ctypes(2.0), len(called.stats.cache_hits), callback.cache_hits)
""")
    found = [run(caller, RUN=number, NUMBA_CACHE_DIR=tmp_path) for number in (1, 2, 3)]
    values = [str(nctdist.cdf(2, 10, 3)), str(nctdist.pdf(2, 10, 3))]
    assert found == [[*values, "0", "0"], [*values, "0", "1"], [*values, "1", "1"]]


def test_ctrl_c_reaches_a_ufunc_that_a_container_called():
    """The work would take an hour. Single precision makes NumPy call the loop in short runs."""
    code = """
import signal, sys, threading, numpy as np
from nctdist._arrays.function import named
for kind in (np.float64, np.float32):
    p = np.broadcast_to(kind(0.9), 10**8)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    try:
        named("df_from_cdf").ufunc(p, 1e3, 1e-3)
    except KeyboardInterrupt:
        print("stopped")
"""
    assert run(code) == ["stopped"] * 2


def test_ctrl_c_and_other_threads_are_heard_between_single_points():
    """`where` leaves runs of one point. The timer's thread needs the GIL to raise the signal."""
    code = """
import signal, threading, numpy as np
from nctdist import special
out, alternate = np.zeros(2 * 10**6), np.tile([True, False], 10**6)
threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
try:
    special.nctdtridf(0.9, 1e-3, 1e3, out, where=alternate)
except KeyboardInterrupt:
    print(out[0] != 0, out[-2] != 0)
"""
    assert run(code) == ["True", "False"]


def test_in_a_subinterpreter():
    """As under mod_wsgi. NumPy keeps the GIL for up to 500 points, and Python takes long runs and single precision."""
    pytest.importorskip("_testcapi")
    inner = """
import warnings; warnings.simplefilter("ignore")
import numpy as np, nctdist
for size in (1, 64, 200, 600):
    x = np.arange(size)
    nctdist.cdf(x, 2, 3), nctdist.df_from_cdf(0.3, x, 3), nctdist.special.nctdtr(2, 3, x, dtype=np.float32)
print(nctdist.cdf(np.arange(64), 2, 3)[1], flush=True)
"""
    assert run(f"import _testcapi; _testcapi.run_in_subinterp({inner!r})") == [str(nctdist.cdf(1, 2, 3))]


def test_a_zip_archive_is_named_as_the_cause(tmp_path):
    archive = shutil.make_archive(tmp_path / "application", "zip", Path(nctdist.__file__).parents[1], "nctdist")
    assert "from inside a zip archive" in attempt("import nctdist", PYTHONPATH=archive).stderr


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "there is no such file. Reinstall nctdist."),
        (b"not machine code" * 100, "It may be damaged, blocked by a security policy, or not for a 64-bit Python"),
        (Path(np.random.mtrand.__file__).read_bytes(), "It may be damaged"),
    ],
    ids=["missing", "damaged", "another"],
)
def test_a_library_that_will_not_load_is_named_with_the_cause(content, cause, tmp_path):
    library = Path(nctdist.get_library())
    ignored = shutil.ignore_patterns("__pycache__", library.name)
    copy = (
        shutil.copytree(Path(nctdist.__file__).parent, tmp_path / "nctdist", ignore=ignored) / "_native" / library.name
    )
    if content:
        copy.write_bytes(content)
    complaint = attempt("import nctdist", PYTHONPATH=tmp_path).stderr.splitlines()[-1]
    assert complaint.startswith(f'ImportError: nctdist cannot load its library "{copy}": ')
    assert cause in complaint


def test_pyinstaller_is_told_of_the_library():
    (folder,) = hook_folders()
    assert runpy.run_path(f"{folder}/hook-nctdist.py")["binaries"] == [(nctdist.get_library(), "nctdist/_native")]


def test_a_ufunc_can_be_unpickled_before_nctdist_is_imported(tmp_path):
    make = "import pickle; from nctdist._arrays.function import named; print(pickle.dumps(named('sf').ufunc).hex())"
    use = f"import pickle; print(pickle.loads(bytes.fromhex('{run(make)[0]}'))(1, 2, 3))"
    assert np.float64(run(use)[0]) == nctdist.sf(1, 2, 3)
