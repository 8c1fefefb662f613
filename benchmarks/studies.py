"""Powers, sizes and tolerance factors: the time for a grid, and what a million values take."""

import time
import timeit
from collections.abc import Iterator

import numpy as np
from overheads import footprint
from pages import table

from nctdist import intervals, ncf, power, tolerance


def grids() -> Iterator[list[str]]:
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
        "power.ttest, with an estimated SD": lambda: power.ttest(d, n, sd_df=20),
        "power.hotelling": lambda: power.hotelling(d, n, 3),
        "power.verification": lambda: power.verification(2 + d, 1, n, lower=0),
        "intervals.log_bayes_factor": lambda: intervals.log_bayes_factor(3 * d, n),
        "tolerance.factor": lambda: tolerance.factor(n, level, 0.95),
        "tolerance.factor, two-sided": lambda: tolerance.factor(n, level, 0.95, sides=2),
    }
    times = {name: min(timeit.repeat(call, timer=time.process_time, number=1)) for name, call in calls.items()}
    for name, seconds in times.items():
        yield [_label(name), f"{1000 * seconds:.1f}", f"{seconds / times['ncf.sf']:.1f}"]


def millions() -> Iterator[list[str]]:
    n = np.random.default_rng(0).integers(4, 200, 1_000_000).astype(float)
    calls = {
        "power.tost": lambda: power.tost(0.05, 0.3, n, bounds=(-0.2, 0.25)),
        "tolerance.factor, two-sided": lambda: tolerance.factor(n, 0.9, 0.95, sides=2),
    }
    for name, call in calls.items():
        yield [_label(name), footprint(call)]


def _label(name: str) -> str:
    function, comma, rest = name.partition(",")
    return f"`{function}`{comma}{rest}"


def sections() -> dict[str, str]:
    return {
        "grids": table(["10,000 values", "Milliseconds", "Times `ncf.sf`"], grids()),
        "millions": table(["A million values", "Memory and Ctrl-C"], millions()),
    }
