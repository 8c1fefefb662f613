"""Sizes are the smallest, inverses invert, and limiting cases join up."""

import mpmath
import numpy as np
import pytest

from nctdist import intervals, power, sampling, tolerance


def spread(seed, low, high, count=200):
    return np.exp(np.random.default_rng(seed).uniform(np.log(low), np.log(high), count))


@pytest.mark.parametrize("design", ["two-sample", "paired"])
@pytest.mark.parametrize(("alternative", "sign"), [("two-sided", -1), ("less", -1), ("greater", 1)])
def test_t_test_inverses(design, alternative, sign):
    d, target = sign * spread(1, 1e-4, 30), 1 - spread(2, 1e-6, 0.7)
    test = {"alpha": spread(3, 1e-12, 0.2), "design": design, "alternative": alternative}
    size = power.ttest_size(d, target, **test)
    assert np.array_equal(size.power, power.ttest(d, size.n, **test))
    assert (size.power >= target).all()
    assert ((size.n == 2) | (power.ttest(d, np.maximum(size.n - 1, 2), **test) < target)).all()
    effect = power.ttest_effect(size.n, target, **test)
    np.testing.assert_allclose(power.ttest(effect, size.n, **test), target, rtol=1e-13)


@pytest.mark.parametrize("percent", [2, 10, 35, 110, 300])
def test_welch_size_is_the_least_although_power_can_fall(percent):
    d, sd_ratio = spread(4, 1.5, 30, 40), spread(5, 0.1, 3, 40)
    n = np.arange(2, 900)[:, None]
    reached = power.ttest(d, n, np.maximum(-(-n * percent // 100), 2), sd_ratio=sd_ratio, alpha=0.01) >= 0.8
    size = power.ttest_size(d, 0.8, ratio=percent / 100, sd_ratio=sd_ratio, alpha=0.01)
    assert np.array_equal(np.minimum(size.n, 900), np.where(reached.any(axis=0), 2 + reached.argmax(axis=0), 900))


def test_a_product_that_is_whole_but_for_rounding():
    assert 1.1 * 50 > 55
    assert power.ttest_size(0.5, power.ttest(0.5, 50, 55), ratio=1.1)[:2] == (50, 55)


@pytest.mark.parametrize("design", ["crossover", "one-sample"])
def test_equivalence_size_is_the_least(design):
    sd, target = spread(6, 0.01, 1e3, 30), 1 - spread(7, 1e-4, 0.9, 30)
    test = {"bounds": (-1, spread(8, 0.3, 5, 30)), "alpha": spread(9, 5e-8, 0.09, 30), "design": design}
    size = power.tost_size(0.2, sd, target, **test)
    assert (size.power >= target).all()
    for smaller in size.n - 1, size.n // 2, 2:
        assert ((size.n == 2) | (power.tost(0.2, sd, np.maximum(smaller, 2), **test) < target)).all()


def test_an_infinite_bound_is_a_one_sided_test():
    one_sided = power.ttest(0.75, 12, alternative="greater")
    assert power.tost(0.5, 2, 12, bounds=(-1, np.inf)) == pytest.approx(one_sided, rel=1e-14)
    assert power.tost(-0.5, 2, 12, bounds=(-np.inf, 1)) == pytest.approx(one_sided, rel=1e-14)


def test_plan_is_the_least_that_meets_both_risks():
    aql, alpha, beta = spread(10, 1e-9, 0.2), spread(11, 1e-7, 0.3), spread(12, 1e-7, 0.3)
    rql = aql * (1 + spread(13, 1e-3, 3))
    plan = sampling.plan(aql, rql, alpha=alpha, beta=beta)
    assert (plan.alpha <= alpha).all()
    assert (plan.beta <= beta).all()
    fewer = np.maximum(plan.n - 1, 2)
    k = -tolerance.factor(fewer, aql, 1 - alpha)  # the largest that is fair to the producer
    assert ((plan.n == 2) | (sampling.acceptance(rql, fewer, k) > beta * (1 - 1e-8))).all()


def test_operating_characteristic_runs_from_one_to_zero():
    assert sampling.acceptance([0, 1], 10, 1.5).tolist() == [1, 0]


def test_two_sided_factor_lies_between_one_sided_ones():
    n, coverage, confidence = 1 + spread(14, 1, 1e9, 40), 1 - spread(15, 1e-9, 0.9, 40), 1 - spread(16, 1e-9, 0.9, 40)
    k = tolerance.factor(n, coverage, confidence, sides=2)
    assert (tolerance.factor(n, coverage, confidence) < k).all()
    assert (k < tolerance.factor(n, (1 + coverage) / 2, (1 + confidence) / 2)).all()


def test_known_standard_deviation():
    with mpmath.workdps(30):
        x = mpmath.sqrt(2) * mpmath.erfinv(0.9) / 2
        k = float(mpmath.findroot(lambda r: mpmath.ncdf(x + r) - mpmath.ncdf(x - r) - 0.95, 2))
    np.testing.assert_allclose(tolerance.factor(4, 0.95, 0.9, sides=2, df=[1e18, 1e29, np.inf]), k, rtol=1e-14)


def test_one_sided_factor_keeps_falling():
    assert (np.diff(tolerance.factor(np.arange(2, 3000), 0.9999, 0.995)) < 0).all()


def test_open_sides():
    assert intervals.nc(2, 5, alternative="greater").high == np.inf
    assert intervals.cohens_d(2, 5, alternative="less").low == -np.inf
    assert intervals.cv(2, 3).high == intervals.cv(0.1, 30, alternative="greater").high == np.inf
    assert intervals.cv(0.1, 30, alternative="less").low == intervals.exceedance(2, 9, alternative="less").low == 0
    assert intervals.exceedance(2, 9, alternative="greater").high == 1
    assert tolerance.limits([1, 2, 4], 0.9, 0.9).high == np.inf
    assert tolerance.limits([1, 2, 4], 0.9, 0.9, side="upper").low == -np.inf
    assert tolerance.limits([1, 2, 4], 0.9, 0.9, side="upper", log=True).low == 0


@pytest.mark.parametrize(("shift", "scale"), [(0, 1), (2.0**50, 1), (0, 2.0**-1000), (0, 2.0**1000)])
def test_effect_size_at_any_origin_and_scale(shift, scale):
    x, y = shift + scale * np.array([1, 2, 4]), shift + scale * np.array([0, 1, 1])
    hedges = float(mpmath.gamma(2) / mpmath.gamma(1.5) / mpmath.sqrt(2))
    result = intervals.effect_size(x, y)
    d = 5 / np.sqrt(12)
    assert (result.d, result.g, result.t, result.df) == pytest.approx((d, d * hedges, 2.5 / np.sqrt(2), 4), rel=1e-14)
    assert intervals.effect_size(x, mu=shift + scale).d == pytest.approx(4 / np.sqrt(21), rel=1e-14)
    assert intervals.effect_size(x, y, paired=True).d == pytest.approx(d, rel=1e-14)


def test_hedges_g_does_not_exist_for_two_values():
    assert np.isnan(intervals.effect_size([1, 2]).g)
