"""Everything but throughput: small calls, threads, start-up, memory, Ctrl-C and the variants."""

import os
import signal
import subprocess
import sys
import threading
import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from reference import COLUMNS, read, relative_error
from scipy import special
from throughput import arguments, best_time

import nctdist
from nctdist._native.library import LIBRARY, VARIANTS


def _python(code: str) -> None:
    subprocess.run([sys.executable, "-c", code], check=True)


def _call_each(function: Callable[..., object], calls: list) -> None:
    for call in calls:
        function(*call)


def small_calls() -> Iterator[tuple[str, str]]:
    everyday = arguments("cdf", read()["everyday"])
    for size, label in {1: "three floats", 2: "two points", 10: "ten points"}.items():
        groups = [tuple(part) for part in np.array_split(everyday, everyday.shape[1] // size, axis=1)]
        ours = everyday.T.tolist() if size == 1 else groups
        mine, peer = (
            min(timeit.repeat(partial(_call_each, function, calls), number=1, repeat=30)) / len(calls)
            for function, calls in ((nctdist.cdf, ours), (special.nctdtr, [(df, nc, x) for x, df, nc in ours]))
        )
        yield f"`cdf` of {label}", f"{mine * 1e6:.1f} µs: {peer / mine:.1f} times as fast as `scipy.special.nctdtr`"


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
    codes = "import nctdist; nctdist.cdf(1, 10, 5); nctdist.ppf(0.1, 10, 5)", "from scipy import special"
    ours, theirs = (best_time(partial(_python, code), budget=10) for code in codes)
    yield (
        "New process to its first `cdf` and `ppf`",
        f"{ours:.2f} s: {theirs / ours:.1f} times as fast as one that imports `scipy.special`",
    )


def variants() -> Iterator[list[str]]:
    """The worst error in the reference table, and ns a point on `everyday`. The best variant is left in use."""
    table = read()
    nctdist.set_num_threads(1)
    for variant in VARIANTS:
        if LIBRARY.nctdist_use_variant(variant.encode()):
            errors = (
                relative_error(getattr(nctdist, f)(*arguments(f, c)), c[f]) for f in COLUMNS for c in table.values()
            )
            row = [f"`{variant}`", f"{max(map(np.max, errors)):.1e}"]
            for name in ("cdf", "pdf", "ppf"):
                points = np.tile(arguments(name, table["everyday"]), 64)
                seconds = best_time(partial(getattr(nctdist, name), *points), repeats=30)
                row.append(f"{seconds / points.shape[1] * 1e9:,.0f}")
            yield row
