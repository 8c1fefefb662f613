"""Effect sizes and capability: their values in cases that can be done by hand, and the coverage of their intervals."""

import pickle

import numpy as np
import pytest
from applications.rates import assert_rate, mean_and_sd
from scipy import stats

from nctdist import intervals, power

RUNS = 20_000
X, Y = np.array([1.0, 2, 4, 9]), np.array([0.0, 1, 1, 2])  # means 4 and 1, variances 38/3 and 2/3, covariance 8/3


@pytest.mark.parametrize(
    ("standardizer", "paired", "variance", "df"),
    [
        (None, False, 20 / 3, 6),
        ("average", False, 20 / 3, 3 * 40**2 / (38**2 + 2**2)),
        ("control", False, 2 / 3, 3),
        (None, True, 8, 3),
        ("average", True, 20 / 3, 3),
        ("control", True, 2 / 3, 3),
    ],
)
def test_kinds_of_d(standardizer, paired, variance, df):
    options = {"mu": 1, "standardizer": standardizer}
    result = intervals.effect_size(X, Y, paired=paired, **options)
    t = np.sqrt(2 if paired else 6 / 5)
    assert (result.d, result.t, result.df) == pytest.approx((2 / np.sqrt(variance), t, df), rel=1e-14)
    correlation = 8 / np.sqrt(76) if paired else None
    summarised = intervals.effect_size_from_stats(
        *mean_and_sd(X), 4, *mean_and_sd(Y), correlation=correlation, **options
    )
    assert summarised == pytest.approx(result, rel=1e-13)


@pytest.mark.parametrize("standardizer", ["average", "control"])
@pytest.mark.parametrize(("n", "n2", "correlation"), [(10, 40, None), (40, 10, None), (12, 12, 0.7)])
def test_approximate_intervals_cover_as_the_manual_says(rng, standardizer, n, n2, correlation):
    x, y = rng.normal(size=(RUNS, n)), rng.normal(size=(RUNS, n2))
    if correlation:
        x = correlation * y + np.sqrt(1 - correlation**2) * x
    x = 2 + 3 * x
    second = {"correlation": stats.pearsonr(x, y, axis=1).statistic} if correlation else {"n2": n2}
    found = intervals.effect_size_from_stats(*mean_and_sd(x), n, *mean_and_sd(y), **second, standardizer=standardizer)
    truth = 2 if standardizer == "control" else 2 / np.sqrt(5)
    assert 0.94 < np.mean((found.low < truth) & (truth < found.high)) < 0.98
    assert found.g.mean() == pytest.approx(truth, rel=0.015)


@pytest.mark.parametrize("truth", [-1.5, 2])
def test_equivalence_has_its_level_at_either_bound(rng, truth):
    t = stats.ttest_ind(rng.normal(truth, 1, (RUNS, 8)), rng.normal(0, 1, (RUNS, 12)), axis=1).statistic
    found = intervals.equivalence(t * np.sqrt(1 / 8 + 1 / 12), 8, 12, bounds=(-1.5, 2))
    assert_rate(found.equivalent, 0.05)
    assert np.array_equal(found.equivalent, (found.low > -1.5) & (found.high < 2))


@pytest.mark.parametrize(("shift", "scale"), [(0, 1), (2.0**50, 1), (0, 2.0**-1000), (0, 2.0**1000)])
def test_anova_at_any_origin_and_scale(shift, scale):
    groups = [shift + scale * np.array(group) for group in ([1, 2, 3], [2, 6], [7])]  # the squares within add up to 10
    found = intervals.anova(*groups)
    between = 3 * 1.5**2 + 2 * 0.5**2 + 3.5**2
    expected = between / (between + 10), (between - 20 / 3) / (between + 40 / 3), 0.15 * between, 2, 3
    assert (*found[:2], *found[4:7]) == pytest.approx(expected, rel=1e-14)
    means, sds = shift + scale * np.array([2, 4, 7]), scale * np.sqrt([1, 8, 0])
    assert intervals.anova_from_stats(means, sds, [3, 2, 1]) == pytest.approx(found, rel=1e-13)
    assert power.f_from_means(means, scale, sizes=[3, 2, 1]) == pytest.approx(np.sqrt(between / 6), rel=1e-14)


def test_limits_without_a_root_are_zero():
    assert intervals.ncf(0.01, 3, 20) == intervals.ncx2(0, 3) == intervals.rmsea(1, 20, 50) == (0, 0)
    assert intervals.eta_squared(1, 3, 20, alternative="greater") == (0, 1)


def test_conversions():
    assert power.f_from_eta_squared(0.2) == pytest.approx(0.5, rel=1e-15)
    assert power.f2_from_r_squared([0.2, 0.1], [0.2, 0.6]) == pytest.approx([0.25, 0.25], rel=1e-15)
    assert power.w_from_proportions([30, 70]) == pytest.approx(0.4, rel=1e-15)
    assert power.w_from_proportions([0.5, 0.5], [1, 4]) == pytest.approx(0.75, rel=1e-15)
    assert power.w_from_proportions([[3, 1], [1, 3]]) == pytest.approx(0.5, rel=1e-15)


def test_capability_by_hand():
    found = intervals.process_capability(2.0**45 + np.array([8, 10, 12]), 2.0**45 + 4, 2.0**45 + 22)
    assert [index.value for index in found[:4]] == pytest.approx([1.5, 1, 1, 2], rel=1e-15)
    assert found.cp[1:] == pytest.approx(1.5 * np.sqrt(-np.log([0.975, 0.025])), rel=1e-14)  # S² is exponential
    assert found.outside.value == pytest.approx(0.001349898031630095 + 9.86587645037698e-10, rel=1e-14)
    alone = intervals.process_capability([8, 10, 12], upper=22, alternative="greater")
    assert (alone.cp, alone.cpl, alone.below, alone.cpk, alone.outside) == (None, None, None, alone.cpu, alone.above)
    assert (alone.cpk.high, alone.outside.low) == (np.inf, 0)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("centre", [0, 0.5])
def test_capability_covers(rng, alternative, centre):
    """One standardised sample stands for every run, since only the distances to the limits in SDs matter."""
    mean, sd = mean_and_sd(rng.normal(centre, 1, (RUNS, 10)))
    sample = stats.zscore(np.arange(10), ddof=1)
    found = intervals.process_capability(sample, (-3 - mean) / sd, (3 - mean) / sd, alternative=alternative)
    below, above = stats.norm.cdf(-3, centre), stats.norm.sf(3, centre)
    truths = 1, 1 - centre / 3, 1 + centre / 3, 1 - centre / 3, below, above, below + above
    for name, (_, low, high), truth in zip(found._fields, found[:7], truths, strict=False):
        covers = (low < truth) & (truth < high)
        if name in ("cpk", "outside"):
            assert covers.mean() > 0.935
        else:
            assert_rate(covers, 0.95)


def test_pickles_name_public_modules_only():
    replicate = power.tost_size(0, 1, 0.8, bounds=(-1, 1), design="2x3x3")
    stored = [replicate, power.anova_size(0.3, 0.8, 3), intervals.process_capability(X, 0), intervals.nc, power.tost]
    data = pickle.dumps(stored)
    assert pickle.loads(data) == stored
    assert b"power._" not in data
    assert b"intervals._" not in data
