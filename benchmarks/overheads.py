"""Everything but throughput: single calls, threads, start-up, memory, Ctrl-C and other CPUs."""

import os
import platform
import signal
import subprocess
import sys
import tempfile
import threading
import time
import timeit
import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np
from make_reference import read
from scipy import special, stats
from throughput import arguments, best_time

import nctdist

CPUS = {"AVX2": ("haswell", "+avx,+avx2,+fma,+sse4.2,+bmi2"), "generic (SSE2, no FMA)": ("generic", "")}
_ON_THIS_CPU = """
import nctdist, numpy as np
from make_reference import COLUMNS, read, relative_error
from throughput import arguments, best_time
nctdist.set_num_threads(1)
table = read()
print(max(relative_error(getattr(nctdist, f)(*arguments(f, c)), c[f]).max() for f in COLUMNS for c in table.values()))
for name in ("cdf", "pdf", "ppf"):
    points = np.tile(arguments(name, table["everyday"]), 64)
    print(best_time(lambda: getattr(nctdist, name)(*points), repeats=30) / points.shape[1])
"""


def _python(code: str, **variables: str) -> str:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)} | variables
    return subprocess.run(
        [sys.executable, "-c", code], env=environment, check=True, capture_output=True, text=True
    ).stdout


def single_calls() -> Iterator[tuple[str, str]]:
    points = arguments("cdf", read()["everyday"]).T.tolist()
    calls = nctdist.cdf, lambda x, df, nc: special.nctdtr(df, nc, x), stats.nct.cdf
    ours, ufunc, method = (
        min(timeit.repeat(lambda call=call: [call(*point) for point in points], number=1, repeat=20)) / len(points)
        for call in calls
    )
    yield (
        "One scalar `cdf`",
        (
            f"{ours * 1e6:.1f} µs: {ours / ufunc:.1f} times `scipy.special.nctdtr`, "
            f"1/{method / ours:.0f} of `scipy.stats.nct.cdf`"
        ),
    )


def large_arrays() -> Iterator[tuple[str, str]]:
    everyday = arguments("cdf", read()["everyday"])
    points, times = np.tile(everyday, 10**7 // everyday.shape[1]), []
    for count in (1, 2):
        nctdist.set_num_threads(count)
        times.append(best_time(partial(nctdist.cdf, *points), budget=8))
    yield "Two threads, 1e7 points", f"{times[0] / times[1]:.2f} times as fast as one"

    nctdist.set_num_threads(1)
    x = np.linspace(-2, 8, 10**6)
    shared, own = (best_time(partial(nctdist.cdf, x, df, 2.5)) for df in (10, 10 + 1e-9 * (np.arange(x.size) % 1009)))
    yield (
        "1e6 values of x, one `df` and `nc`",
        f"{shared * 1e3:.0f} ns a point, against {own * 1e3:.0f} with `df` varying",
    )

    nctdist.set_num_threads(None)
    grid = np.linspace(-2, 8, 10**4)[:, None], np.linspace(1, 100, 10**4), 2.5
    tracemalloc.start()
    size = nctdist.cdf(*grid).nbytes
    yield "Memory beyond the result, 1e8 points", f"{(tracemalloc.get_traced_memory()[1] - size) / 1e6:.1f} MB"
    tracemalloc.stop()

    start = time.perf_counter()
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        nctdist.ppf(0.3, grid[0] + 3, grid[1])
    except KeyboardInterrupt:
        yield "Ctrl-C during `ppf` of 1e8 points", f"answered in {(time.perf_counter() - start - 0.5) * 1e3:.0f} ms"


def start_up() -> Iterator[tuple[str, str]]:
    def cold(code: str) -> None:
        with tempfile.TemporaryDirectory() as empty:
            _python(code, NUMBA_CACHE_DIR=empty)

    first = "import nctdist; nctdist.cdf(1, 10, 5)"
    theirs = best_time(partial(_python, "from scipy import stats; stats.nct.cdf(1, 10, 5)"), budget=10)
    for label, call in {
        "New process to its first `cdf`, cache warm": partial(_python, first),
        "The same, cache empty": partial(cold, first),
        "`warmup()`, cache empty": partial(cold, "import nctdist; nctdist.warmup()"),
    }.items():
        ours = best_time(call, budget=10)
        yield label, f"{ours:.2f} s: {ours / theirs:.1f} times a new process with `scipy.stats`"


def other_cpus() -> Iterator[list[str]]:
    """The worst error in the reference table and ns a point on `everyday`, with the compiler held to lesser CPUs."""
    lesser = CPUS if platform.machine() == "x86_64" else {}
    settings = {
        name: {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": features} for name, (cpu, features) in lesser.items()
    }
    for name, variables in ({"this CPU": {}} | settings).items():
        error, *seconds = map(float, _python(_ON_THIS_CPU, **variables).split())
        yield [name, f"{error:.1e}", *(f"{value * 1e9:,.0f}" for value in seconds)]
