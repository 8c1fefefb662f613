"""Sizes are the smallest, inverses invert, and limiting cases join up."""

import mpmath
import numpy as np
import pytest

from nctdist import intervals, power, sampling, tolerance
from nctdist._models.power import equivalence
from nctdist._models.processes import two_sided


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


@pytest.mark.parametrize("sd_ratio", [None, 0.3, 3])
def test_second_size_is_the_least(sd_ratio):
    n2 = np.arange(2, 900)[:, None]
    n, target = np.rint(spread(17, 3, 40, 30)), 1 - spread(18, 0.05, 0.5, 30)
    d = power.ttest_effect(n, target, spread(19, 2, 800, 30), sd_ratio=sd_ratio) * 1.0001
    reached = power.ttest(d, n, n2, sd_ratio=sd_ratio) >= target
    size = power.ttest_size(d, target, n=n, sd_ratio=sd_ratio)
    assert np.array_equal([size.n, size.n2, size.total], [n, 2 + reached.argmax(axis=0), n + size.n2])


def test_second_size_for_equivalence():
    size = power.tost_size(0.1, 1, 0.8, bounds=(-0.6, 0.6), n=50)
    fewer, enough = power.tost(0.1, 1, 50, [size.n2 - 1, size.n2], bounds=(-0.6, 0.6))
    assert fewer < 0.8 <= enough == size.power


@pytest.mark.parametrize(
    ("name", "options", "groups", "least"),
    [
        ("anova", {"groups": 6, "df": 2, "covariates": 7}, 6, 3),
        ("repeated", {"groups": 3, "measurements": 4, "effect": "interaction", "sphericity": 0.4}, 3, 2),
        ("repeated", {"groups": 2, "measurements": 3, "effect": "between"}, 2, 2),
        ("regression", {"tested": 2, "predictors": 9}, 1, 11),
        ("chisquare", {"df": 5}, 1, 1),
        ("rmsea", {"df": 12, "null": 0.01}, 1, 2),
    ],
)
def test_other_inverses(name, options, groups, least):
    effect, target = spread(20, 1e-4, 30), 1 - spread(21, 1e-6, 0.7)
    test, forward = {"alpha": spread(22, 1e-12, 0.2), **options}, getattr(power, name)
    size = getattr(power, f"{name}_size")(effect, target, **test)
    assert np.array_equal([size.power, size.total], [forward(effect, size.n, **test), groups * size.n])
    assert (size.power >= target).all()
    for smaller in size.n - 1, size.n // 2, least:
        assert ((size.n == least) | (forward(effect, np.maximum(smaller, least), **test) < target)).all()
    if name != "rmsea":
        detectable = getattr(power, f"{name}_effect")(size.n, target, **test)
        np.testing.assert_allclose(forward(detectable, size.n, **test), target, rtol=1e-13)


def test_two_groups_are_a_t_test():
    d, n = spread(23, 0.01, 3), spread(24, 2, 1e4)
    np.testing.assert_allclose(power.anova(d / 2, n, 2), power.ttest(d, n), rtol=1e-14)


def test_totals_and_other_names():
    def size(design):
        return power.tost_size(0.05, 0.3, 0.8, bounds=(-0.22, 0.22), design=design)

    assert (size("parallel"), size("2x2")) == (size("two-sample"), size("crossover"))
    assert [size(design).total / size(design).n for design in ("paired", "2x2x4", "2x3x3")] == [1, 2, 3]


def test_one_panel_agrees_with_the_adaptive_integral(monkeypatch):
    n, alpha = spread(25, 2, 600, 4000), spread(26, 1e-6, 0.2, 4000)
    n[::2] = np.rint(n[::2])
    bound = spread(27, 0.1, 12, 4000)
    diff = np.random.default_rng(28).uniform(0, bound + 3.5)
    test = {"bounds": (-bound, bound), "alpha": alpha, "design": "paired"}
    quick = power.tost(diff, np.sqrt(n), n, **test)
    monkeypatch.setattr(equivalence, "_MOST_NODES", 0)
    adaptive = power.tost(diff, np.sqrt(n), n, **test)
    assert (quick != adaptive).mean() > 0.5
    allowed = 2e-14 * np.maximum(1, -np.log(adaptive + 1e-300) / 5)  # each has the allowance of test_accuracy.py
    assert (abs(quick - adaptive) <= allowed * adaptive + 1e-300).all()


def test_trapezoids_agree_with_the_adaptive_integral(monkeypatch):
    n = 1 + spread(29, 1, 1e4)
    problem, df = (n, 1 - spread(30, 1e-9, 0.99), 1 - spread(31, 1e-9, 0.99)), n * spread(32, 0.3, 100)
    quick = tolerance.factor(*problem, sides=2, df=df)
    monkeypatch.setattr(two_sided, "_MOST_NODES", 0)
    np.testing.assert_allclose(quick, tolerance.factor(*problem, sides=2, df=df), rtol=3e-15)


def test_factor_whose_square_overflows():
    """So far out P(S < s) is a multiple of s^df, and so a power of k is inverse to the risk."""
    near, far = tolerance.factor(3, 0.9, [0.5, 0.9375], sides=2, df=2.0**-8 * 1.25)
    assert far / near == pytest.approx(8 ** (256 / 1.25), rel=1e-12)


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


def test_factor_whose_integrand_is_a_spike_at_zero():
    """S is all but normal, and the interval succeeds only for |x| < √(2(kS/r(0) − 1))."""
    n, spread_of_s = 0.01, 1e-9
    k = tolerance.factor(n, 0.9, 1e-10, sides=2, df=0.5 / spread_of_s**2)
    with mpmath.workdps(30):
        score = (1 - mpmath.sqrt(2) * mpmath.erfinv(0.9) / k) / spread_of_s
        root = mpmath.quad(lambda y: mpmath.sqrt(2 * n * spread_of_s * y) * mpmath.npdf(y - score), [0, 1, 10])
        assert float(2 * mpmath.npdf(0) * root) == pytest.approx(1e-10, rel=1e-5, abs=0)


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
