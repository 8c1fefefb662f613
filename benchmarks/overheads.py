"""Everything but throughput: small calls, threads, start-up, memory, Ctrl-C and the variants."""

import signal
import subprocess
import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import scipy.stats
from pages import table
from race import TITLES
from reference import COLUMNS, SHAPES, errors_of, module_of, read
from scipy import special
from throughput import arguments, best_time
from variants import using

import nctdist
from nctdist._native.library import VARIANTS

_UFUNCS = {"nct": (special.nctdtr, 1), "ncf": (special.ncfdtr, 1), "ncx2": (special.chndtr, 0)}  # 1 if x comes last


def _python(code: str) -> None:
    subprocess.run([sys.executable, "-c", code], check=True)


def _call_each(function: Callable[..., object], calls: list) -> None:
    for call in calls:
        function(*call)


def _compared(ours: Callable[[], object], theirs: Callable[[], object], calls: int = 1) -> str:
    runs = [[timeit.timeit(call, number=1) for call in (ours, theirs)] for _ in range(30)]
    mine, peer = np.min(runs, axis=0)
    return f"{mine / calls * 1e6:,.1f} µs, {peer / mine:.1f}"


def small_calls(law: str) -> dict[str, str]:
    """Our time, and SciPy's over it."""
    everyday, (ufunc, turn), found = arguments("cdf", read(law)["everyday"]), _UFUNCS[law], {}
    for size, label in {1: "plain floats", 2: "two points", 10: "ten points"}.items():
        ours = (
            everyday.T.tolist()
            if size == 1
            else [tuple(part) for part in np.split(everyday, len(everyday.T) // size, 1)]
        )
        theirs = [(*call[turn:], *call[:turn]) for call in ours]
        calls = partial(_call_each, module_of(law).cdf, ours), partial(_call_each, ufunc, theirs)
        found[f"`cdf` of {label}, beside the ufunc"] = _compared(*calls, len(ours))
    shapes = (*[10.0] * len(SHAPES[law]), 2.0)
    for name, given in {
        "cdf": (1.0, *shapes),
        "mean": shapes,
        "stats": (*shapes, 0, 1, "mvsk"),
        "entropy": shapes,
    }.items():
        calls = (partial(getattr(getattr(stats, law), name), *given) for stats in (nctdist.stats, scipy.stats))
        found[f"`stats`: one `{name}`"] = _compared(*calls)
    return found


def interrupted(call: Callable[[], object], after: float) -> float:
    """The seconds from a signal that acts as Ctrl-C to the end of the call."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    start = time.perf_counter()
    signal.setitimer(signal.ITIMER_REAL, after)
    try:
        while True:
            call()
    except KeyboardInterrupt:
        return time.perf_counter() - start - after


def footprint(call: Callable[[], np.ndarray]) -> str:
    """The peak memory beyond the result, and the longest wait for Ctrl-C."""
    tracemalloc.start()
    result = call().nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    delay = max(interrupted(call, after) for after in (0.02, 0.1, 0.3, 0.6))
    return f"{(peak - result) / 1e6:.1f} MB beyond the result; Ctrl-C answered in {1000 * delay:.0f} ms"


def large_arrays() -> Iterator[tuple[str, str]]:
    everyday = read()["everyday"]
    p, x, nc = (np.tile(everyday[name], 4) for name in ("cdf", "x", "nc"))
    calls = partial(nctdist.df_from_cdf, p, x, nc), partial(special.nctdtridf, p, nc, x)
    yield "`df_from_cdf` on `everyday`, a point", f"{_compared(*calls, p.size)} times as fast as `nctdtridf`"

    points, times = np.tile(arguments("cdf", everyday), 10**7 // everyday["x"].size), []
    for count in (1, 2):
        nctdist.set_num_threads(count)
        times.append(best_time(partial(nctdist.cdf, *points), budget=8))
    yield "Two threads, 1e7 points", f"{times[0] / times[1]:.2f} times as fast as one"

    x, df = np.linspace(0.1, 8, 10**4)[:, None], np.linspace(1, 100, 10**4)
    yield "`cdf` of 1e8 points", footprint(partial(nctdist.cdf, x, df, 2.5))
    yield "`ncf.ppf` of 1e7 points", footprint(partial(nctdist.ncf.ppf, x[::10] / 9, 3, df, 2.5))


def start_up() -> Iterator[tuple[str, str]]:
    codes = "import nctdist; nctdist.cdf(1, 10, 5); nctdist.ppf(0.1, 10, 5)", "from scipy import special"
    ours, theirs = (best_time(partial(_python, code), budget=10) for code in codes)
    yield (
        "New process to its first `cdf` and `ppf`",
        f"{ours:.2f} s: {theirs / ours:.1f} times as fast as one that imports `scipy.special`",
    )


def variants() -> Iterator[list[str]]:
    """The worst error in the reference tables, and ns a point on `everyday`."""
    tables = {law: read(law) for law in SHAPES}
    nctdist.set_num_threads(1)
    for variant in VARIANTS:
        with using(variant) as available:
            if not available:
                continue
            errors = (errors_of(law, f, c).max() for law in SHAPES for f in COLUMNS for c in tables[law].values())
            row = [f"`{variant}`", f"{max(errors):.1e}"]
            for law in SHAPES:
                points = np.tile(arguments("cdf", tables[law]["everyday"]), 32)
                seconds = best_time(partial(module_of(law).cdf, *points), repeats=30)
                row.append(f"{seconds / points.shape[1] * 1e9:,.0f}")
            yield row


def sections() -> dict[str, str]:
    small = {law: small_calls(law) for law in _UFUNCS}
    rows = [[label, *(found[label] for found in small.values())] for label in small["nct"]]
    return {
        "small": table(["Call", *(TITLES[law] for law in small)], rows),
        "overheads": table(["What", "Result"], [*large_arrays(), *start_up()]),
        "variants": table(["Variant", "Worst error", *TITLES.values()], variants()),
    }
