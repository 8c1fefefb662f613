"""The tests that CMH-17 applies to data before a normal tolerance limit, each as a p-value.

They are meant for notes, and so allow for rounding, which alone would fail many a normal sample.
"""

import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from scipy import stats

from nctdist._applications.arguments import Array
from nctdist._applications.summary import Summary
from nctdist._distribution.forward import sf

SMALLEST_BATCH_P = 0.001  # SciPy's table of the k-sample test ends here

_LEAST_FOR_SHAPE = 8


@contextmanager
def _quietly() -> Iterator[None]:
    """SciPy warns of p-values beyond its tables, and of options that come and go with its versions."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


def resolution(values: Array) -> float:
    """The step to which the values seem to be rounded, or 0. Among so few as three, a gap may be an outlier's."""
    distinct = np.unique(values)
    step = next((10.0**-digits for digits in range(16) if (distinct.round(digits) == distinct).all()), 0.0)
    return float(np.diff(distinct).min()) if 3 < distinct.size < values.size else step


def unrounded(values: Array, step: float) -> Array:
    """Equal values spread evenly over the step, in an order that is unrelated to that of the rows."""
    order = np.lexsort((np.random.default_rng(0).random(values.size), values))
    _, firsts, counts = np.unique(values[order], return_index=True, return_counts=True)
    spread = np.empty(values.size)
    spread[order] = (np.arange(values.size) - firsts.repeat(counts) + 0.5) / counts.repeat(counts) - 0.5
    return values + step * spread


def normal(values: Array) -> float:
    """The Anderson–Darling test, with the handbook's formula for its observed significance level."""
    n = values.size
    if n < _LEAST_FOR_SHAPE or values.min() == values.max():
        return 1.0
    with _quietly():
        adjusted = (1 + 4 / n - 25 / n**2) * stats.anderson((values - values[0]) / np.ptp(values)).statistic
        return float(1 / (1 + np.exp(-0.48 + 0.78 * np.log(adjusted) + 4.58 * adjusted)))


def no_outlier(sample: Summary, extreme: float, step: float) -> float:
    """The maximum normed residual, or Grubbs's test, as the t of an extreme value against the others."""
    n = sample.n
    if n < 3 or not sample.norm:
        return 1.0
    inflation = math.sqrt(n / (n - 1))
    gap = abs(extreme - sample.origin - sample.offset) * inflation
    others = sample.norm * math.sqrt(max(1 - (gap / sample.norm) ** 2, 0) / (n - 2))
    spread = math.hypot(others, step / math.sqrt(12))
    return min(2 * n * float(sf((gap - step / 2) / spread, n - 2, 0)), 1.0) if spread else 0.0


def same_population(batches: Sequence[Array]) -> float:
    """The k-sample Anderson–Darling test, for batches of two values or more on average."""
    if not 1 < len(batches) <= sum(map(len, batches)) / 2 or not np.ptp(np.concatenate(batches)):
        return 1.0
    with _quietly():
        return float(stats.anderson_ksamp(batches).pvalue)


def equal_spreads(batches: Sequence[Array]) -> float:
    """Levene's test about the medians, on the batches that are large enough for it."""
    batches = [batch for batch in batches if batch.size > 2]
    with _quietly():
        return float(np.nan_to_num(stats.levene(*batches).pvalue, nan=1.0)) if len(batches) > 1 else 1.0
