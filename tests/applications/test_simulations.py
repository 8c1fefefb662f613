"""Each procedure is run on simulated data, as its user would run it, and does what its formula promises."""

import numpy as np
import pytest
from applications.rates import assert_rate, mean_and_sd
from scipy import stats

from nctdist import intervals, power, sampling, tolerance

RUNS = 100_000


@pytest.mark.parametrize(("alternative", "d"), [("two-sided", 0.2), ("less", -0.9), ("greater", 0.7)])
def test_t_tests(rng, alternative, d):
    x, y = rng.normal(d, 1, (RUNS, 6)), rng.normal(0, 1, (RUNS, 11))
    test = {"alternative": alternative}
    assert_rate(stats.ttest_ind(x, y, axis=1, **test).pvalue < 0.05, power.ttest(d, 6, 11, **test))
    assert_rate(stats.ttest_1samp(x, 0, axis=1, **test).pvalue < 0.05, power.ttest(d, 6, design="one-sample", **test))
    paired = power.ttest(d / np.sqrt(2), 6, design="paired", **test)
    assert_rate(stats.ttest_rel(x, y[:, :6], axis=1, **test).pvalue < 0.05, paired)


def test_welch(rng):
    size = power.ttest_size(1.2, 0.8, ratio=2, sd_ratio=2)
    x, y = rng.normal(1.2, 1, (RUNS, size.n)), rng.normal(0, 2, (RUNS, size.n2))
    assert_rate(stats.ttest_ind(x, y, axis=1, equal_var=False).pvalue < 0.05, size.power)


def test_detectable_effect(rng):
    x = rng.normal(power.ttest_effect(5, 0.7, design="one-sample"), 1, (RUNS, 5))
    assert_rate(stats.ttest_1samp(x, 0, axis=1).pvalue < 0.05, 0.7)


def equivalent(x, y, low, high):
    above = stats.ttest_ind(x - low, y, axis=1, alternative="greater").pvalue < 0.05
    return above & (high == np.inf or stats.ttest_ind(x - high, y, axis=1, alternative="less").pvalue < 0.05)


@pytest.mark.parametrize("bounds", [(-1.5, 2), (-1, np.inf)])
def test_equivalence(rng, bounds):
    x, y = rng.normal(0.3, 2, (RUNS, 5)), rng.normal(0, 2, (RUNS, 8))
    assert_rate(equivalent(x, y, *bounds), power.tost(0.3, 2, 5, 8, bounds=bounds))


def test_crossover(rng):
    def half_period_differences(n, first, second):
        subjects = rng.normal(0, 5, (RUNS, n, 1))
        periods = subjects + np.array([first, second + 3]) + rng.normal(0, 0.3, (RUNS, n, 2))
        return (periods[..., 0] - periods[..., 1]) / 2

    x, y = half_period_differences(6, 0.05, 0), half_period_differences(9, 0, 0.05)
    assert_rate(equivalent(x, y, -0.25, 0.25), power.tost(0.05, 0.3, 6, 9, bounds=(-0.25, 0.25), design="crossover"))


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_confidence_intervals(rng, alternative):
    x, y = rng.normal(10, 4, (RUNS // 4, 5)), rng.normal(7, 4, (RUNS // 4, 8))
    mean, sd = mean_and_sd(x)
    t = stats.ttest_ind(x, y, axis=1).statistic
    error = np.sqrt(1 / 5 + 1 / 8)
    level = {"confidence": 0.9, "alternative": alternative}
    for (low, high), truth in [
        (intervals.nc(t, 11, **level), 0.75 / error),
        (intervals.cohens_d(t * error, 5, 8, **level), 0.75),
        (intervals.cohens_d(mean / sd, 5, **level), 2.5),
        (intervals.cv(sd / mean, 5, **level), 0.4),
        (intervals.capability((25 - mean) / (3 * sd), 5, **level), 1.25),
        (intervals.exceedance((16 - mean) / sd, 5, **level), stats.norm.sf(1.5)),
    ]:
        assert_rate((low < truth) & (truth < high), 0.9)


def test_effect_size_covers_and_is_unbiased(rng):
    results = [intervals.effect_size(rng.normal(2, 1, 3), rng.normal(0, 1, 4)) for _ in range(2000)]
    _, g, low, high, *_ = np.transpose(results)
    assert_rate((low < 2) & (high > 2), 0.95)
    assert abs(g.mean() - 2) < 4 * stats.sem(g)


@pytest.mark.parametrize(("n", "df"), [(2, 1), (12, 11), (3, 30)])
def test_tolerance_factors(rng, n, df):
    mean, sd = rng.normal(size=(RUNS, n)).mean(axis=1), mean_and_sd(rng.normal(size=(RUNS, df + 1)))[1]
    one, two = (tolerance.factor(n, 0.95, 0.8, sides=sides, df=df) for sides in (1, 2))
    assert_rate(stats.norm.sf(mean - one * sd) >= 0.95, 0.8)
    assert_rate(stats.norm.cdf(mean + two * sd) - stats.norm.cdf(mean - two * sd) >= 0.95, 0.8)


def test_lognormal_limits(rng):
    limits = [tolerance.limits(rng.lognormal(1, 0.7, 6), 0.9, 0.75, side="upper", log=True).high for _ in range(2000)]
    assert_rate(stats.lognorm.cdf(limits, 0.7, scale=np.e) >= 0.9, 0.75)


def test_sampling_plan(rng):
    plan = sampling.plan(0.02, 0.15)
    for defective, accepted in (0.02, 1 - plan.alpha), (0.15, plan.beta), (0.06, sampling.acceptance(0.06, *plan[:2])):
        mean, sd = mean_and_sd(rng.normal(size=(RUNS, plan.n)))
        assert_rate((stats.norm.isf(defective) - mean) / sd >= plan.k, accepted)
