"""Tests of what a study assumes about its data, each as a p-value. The first four are those of CMH-17.

They are meant for notes, and so allow for rounding, which alone would fail many a normal sample.
"""

import math
from collections.abc import Sequence

import numpy as np

from nctdist import ncf, ncx2
from nctdist._distribution.forward import logcdf, sf
from nctdist._models.processes.subgroups import Spread
from nctdist._models.summary import Summary
from nctdist._numerics.arguments import Array, Real, quiet

_LEAST_FOR_SHAPE = _LEAST_FOR_ORDER = 8
_LEAST_FOR_STRANGERS = 3  # degrees of freedom
_MODEST_CORRELATION = 0.3  # that two measurements of one subject seldom fall short of
# The k-sample statistic tends to Σ χ²(k − 1)/(j(j + 1)). A chi-square with k − 1 times these df has the same skewness.
_BATCH_DF = (math.pi**2 / 3 - 3) ** 3 / (10 - math.pi**2) ** 2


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


@quiet
def normal(values: Array) -> float:
    """The Anderson–Darling test, with the handbook's formula for its observed significance level."""
    n = values.size
    if n < _LEAST_FOR_SHAPE or values.min() == values.max():
        return 1.0
    scores = np.sort(_standard(values))
    tails = logcdf(scores, np.inf, 0) + logcdf(-scores[::-1], np.inf, 0)
    adjusted = (1 + 4 / n - 25 / n**2) * (-n - np.arange(1, 2 * n, 2) @ tails / n)
    return float(1 / (1 + np.exp(-0.48 + 0.78 * np.log(adjusted) + 4.58 * adjusted)))


def _standard(values: Array) -> Array:
    scaled = (values - values[0]) / np.ptp(values)
    return np.asarray((scaled - scaled.mean()) / scaled.std(ddof=1))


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
    """The k-sample Anderson–Darling test of Scholz and Stephens (1987), for values without ties."""
    k, sizes = len(batches), np.array([batch.size for batch in batches])
    if k < 2 or (n := int(sizes.sum())) < max(k + 2, 4) or not np.ptp(values := np.concatenate(batches)):
        return 1.0
    # The sum over j of (nM − j·size)²/(j(n − j)), where M counts a batch among the j lowest, by the steps of M.
    ranks = values.argsort().argsort()
    owners = np.arange(k).repeat(sizes)
    j = np.arange(1.0, n)
    ranks = ranks[np.lexsort((ranks, owners))]
    squares, products = (np.append(np.cumsum((x / (j * (n - j)))[::-1])[::-1], 0)[ranks] for x in (1, j))
    steps = 2 * (np.arange(n) - (sizes.cumsum() - sizes)[owners]) + 1
    statistic = n * np.sum(steps * squares / sizes[owners]) - 2 * products.sum() + np.sum(j / (n - j))
    harmonic = np.cumsum(1 / j)
    h = harmonic[-1]
    g = np.sum((harmonic[-1] - harmonic[:-1]) / (n - j[:-1]))
    small = np.sum(1 / sizes)
    coefficients = [
        (4 * g - 6) * (k - 1) + (10 - 6 * g) * small,
        (2 * g - 4) * k**2 + 8 * h * k + (2 * g - 14 * h - 4) * small - 8 * h + 4 * g - 6,
        (6 * h + 2 * g - 2) * k**2 + (4 * h - 4 * g + 6) * k + (2 * h - 6) * small + 4 * h,
        (2 * h + 6) * k**2 - 4 * h * k,
    ]
    variance, df = np.polyval(coefficients, n) / ((n - 1) * (n - 2) * (n - 3)), _BATCH_DF * (k - 1)
    return float(ncx2.sf(df + (statistic - (k - 1)) * math.sqrt(2 * df / variance), df, 0))


def equal_spreads(batches: Sequence[Array]) -> float:
    """Levene's test about the medians, on the batches that are large enough for it."""
    return equal_means([abs(batch - np.median(batch)) for batch in batches if batch.size > 2])


@quiet
def equal_means(batches: Sequence[Array], df: tuple[int, int] | None = None) -> float:
    """The F test. `df` are those between and within the batches, if the values are residuals that have lost some."""
    sizes = np.array([batch.size for batch in batches], np.intp)
    between, within = df or (sizes.size - 1, sizes.sum() - sizes.size)
    if min(between, within) < 1 or not np.ptp(values := np.concatenate(batches)):
        return 1.0
    scores, owners = _standard(values), np.arange(sizes.size).repeat(sizes)
    means = (np.bincount(owners, scores) / sizes)[owners]
    return float(
        ncf.sf(np.square(means).sum() / between / np.square(scores - means).sum() * within, between, within, 0)
    )


@quiet
def equal_subgroups(sample: Summary, within: Spread) -> float:
    """The F test of subgroups' means, from a summary of all the values and their pooled SD."""
    if (between := sample.n - 1 - within.df) < 1:
        return 1.0
    return float(ncf.sf((np.square(sample.norm / within.sd) - within.df) / between, between, within.df, 0))


def steady(values: Array) -> float:
    """The test against a trend with the order of the values, or neighbours that are alike (von Neumann's ratio)."""
    if (n := values.size) < _LEAST_FOR_ORDER or not np.ptp(values):
        return 1.0
    scores = _standard(values)
    trend = scores @ _standard(np.arange(float(n))) / (n - 1)
    likeness = 1 - np.square(np.diff(scores)).sum() / (2 * (n - 1))  # whose variance is (n − 2)/(n² − 1)
    return min(4 * _exceeded(abs(trend), n - 2), 2 * _exceeded(likeness, (n * n - 1) / (n - 2) - 1), 1.0)


def are_strangers(groups: Sequence[Array], level: float, *, suspected: bool = False) -> bool:
    """Whether measurements that were taken for one subject's at each level of a factor are rather different subjects'.

    Each group is an array of subjects by those levels by other measurements. They are strangers if nothing shows them
    to be alike from one level to another, although that would have shown: they are alike within a level, or are
    too many for even a modest correlation to hide, or are `suspected` on other grounds.
    """
    errors = np.concatenate([group - group.mean(axis=0) for group in groups])
    df, (_, levels, others) = len(errors) - len(groups), errors.shape
    if df < _LEAST_FOR_STRANGERS or not errors.any():
        return False
    errors /= abs(errors).max()
    at_level = errors.mean(axis=2, keepdims=True)
    of_subject = at_level.mean(axis=1, keepdims=True)
    subjects = levels * others * np.sum(of_subject**2) / df  # mean squares
    crossed = others * np.sum((at_level - of_subject) ** 2) / (df * (levels - 1))
    if not crossed or ncf.sf(subjects / crossed, df, df * (levels - 1), 0) < 0.05:
        return False
    if others > 1:
        rest = errors - at_level
        rest -= rest.mean(axis=1, keepdims=True)
        degrees = df * (levels - 1) * (others - 1)
        return bool(rest.any() and ncf.sf(crossed * degrees / np.sum(rest**2), df * (levels - 1), degrees, 0) <= level)
    expected = 1 + levels * _MODEST_CORRELATION / (1 - _MODEST_CORRELATION)
    return bool(ncf.cdf(subjects / crossed / expected, df, df * (levels - 1), 0) <= (0.2 if suspected else level))


def uncorrelated(x: Array, y: Array) -> float:
    """The test of paired values against a positive correlation."""
    if x.size < 3 or not np.ptp(x) or not np.ptp(y):
        return 1.0
    return _exceeded(_standard(x) @ _standard(y) / (x.size - 1), x.size - 2)


@quiet
def _exceeded(r: Real, df: float) -> float:
    return float(sf(r * np.sqrt(df / np.maximum(1 - r * r, 0)), df, 0))
