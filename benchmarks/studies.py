"""Powers, sizes and tolerance factors on one thread: the time for a grid, and what a million values take.

Run `python benchmarks/studies.py` on Linux or macOS. Memory is the peak beyond the result.
"""

import signal
import time
import timeit
import tracemalloc
from collections.abc import Callable

import numpy as np

from nctdist import ncf, power, set_num_threads, tolerance


def grids() -> None:
    n, d = np.arange(5, 105)[:, None], np.linspace(0.1, 2, 100)
    level = np.linspace(0.5, 0.999, 100)
    calls = {
        "ncf.sf": lambda: ncf.sf(3, 3, 4 * n, n * d * d / 4),
        "power.ttest": lambda: power.ttest(d, n),
        "power.anova": lambda: power.anova(d / 4, n, 4),
        "power.repeated": lambda: power.repeated(d / 4, n, 2, 4, sphericity=0.8),
        "power.regression": lambda: power.regression(d / 8, n + 5, 4),
        "power.chisquare": lambda: power.chisquare(d / 4, n, 4),
        "power.rmsea": lambda: power.rmsea(d / 20, 5 * n, 20),
        "power.tost": lambda: power.tost(0, 1, n, bounds=(-d, d)),
        "power.tost, narrow bounds": lambda: power.tost(0, 1, n, bounds=(-d / 4, d / 4)),
        "power.ttest_size": lambda: power.ttest_size(d, level[:, None]),
        "power.anova_size": lambda: power.anova_size(d / 4, level[:, None], 4),
        "tolerance.factor": lambda: tolerance.factor(n, level, 0.95),
        "tolerance.factor, two-sided": lambda: tolerance.factor(n, level, 0.95, sides=2),
    }
    times = {name: min(timeit.repeat(call, timer=time.process_time, number=1)) for name, call in calls.items()}
    for name, seconds in times.items():
        print(f"{name:30} 10,000 values {1000 * seconds:7.1f} ms {seconds / times['ncf.sf']:7.1f} times ncf.sf")


def millions() -> None:
    n = np.random.default_rng(0).integers(4, 200, 1_000_000).astype(float)
    calls = {
        "power.tost": lambda: power.tost(0.05, 0.3, n, bounds=(-0.2, 0.25)),
        "tolerance.factor, two-sided": lambda: tolerance.factor(n, 0.9, 0.95, sides=2),
    }
    for name, call in calls.items():
        tracemalloc.start()
        result = call().nbytes
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        delay = max(interrupted(call, after) for after in (0.02, 0.1, 0.3, 0.6))
        print(f"{name:30} 1,000,000 values {(peak - result) / 1e6:4.0f} MB, Ctrl-C answered in {1000 * delay:.0f} ms")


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


if __name__ == "__main__":
    set_num_threads(1)
    grids()
    millions()
