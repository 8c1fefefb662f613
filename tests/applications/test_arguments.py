"""Broadcasting, the types of results, and errors that name their cause."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from astropy import units

from nctdist import intervals, power, sampling, tolerance

# Each takes a number between 0.6 and 0.95, and a sample size.
CALLS = {
    "ttest": lambda p, n: power.ttest(p, n, sd_ratio=2),
    "ttest_size": lambda p, n: power.ttest_size(1, p, ratio=n, sd_ratio=2),
    "ttest_effect": lambda p, n: power.ttest_effect(n, p),
    "tost": lambda p, n: power.tost(0, 1, n, bounds=(-1, p)),
    "tost_size": lambda p, n: power.tost_size(0, 1, p, bounds=(-1, n)),
    "second size": lambda p, n: power.ttest_size(3, p, n=n),
    "anova": lambda p, n: power.anova(p, 3, n),
    "anova_size": lambda p, n: power.anova_size(0.3, p, 3, covariates=n),
    "repeated": lambda p, n: power.repeated(0.3, n, 2, 3, effect="between", sphericity=p),
    "repeated_effect": lambda p, n: power.repeated_effect(5, 0.8, 2, n, correlation=p),
    "regression_size": lambda p, n: power.regression_size(0.1, p, 2, n),
    "chisquare_effect": lambda p, n: power.chisquare_effect(30, p, n),
    "rmsea": lambda p, n: power.rmsea(0.7, 20, n, null=p),
    "f_from_eta_squared": lambda p, n: power.f_from_eta_squared(p, measurements=n),
    "eta_squared": lambda p, n: intervals.eta_squared(5, 2, n, confidence=p, alternative="greater"),
    "rmsea interval": lambda p, n: intervals.rmsea(30, 8, n, confidence=p),
    "from stats": lambda p, n: intervals.effect_size_from_stats(1, 2, n, 0, 1, correlation=p, standardizer="average"),
    "nc": intervals.nc,
    "cohens_d": lambda p, n: intervals.cohens_d(p, 7, n, alternative="less"),
    "cv": intervals.cv,
    "capability": intervals.capability,
    "exceedance": intervals.exceedance,
    "effect_size": lambda p, n: intervals.effect_size([1, 2, 4], mu=n, confidence=p),
    "one-sided factor": lambda p, n: tolerance.factor(n, p, 0.9),
    "two-sided factor": lambda p, n: tolerance.factor(n, 0.9, p, sides=2),
    "plan": lambda p, n: sampling.plan(np.divide(0.1, n), p),
    "acceptance": lambda p, n: sampling.acceptance(p, n, 0.1),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_broadcasting(call):
    p, n = [0.6, 0.8, 0.95], [4, 9]
    grid = np.array(call(np.array(p)[:, None], n))
    for i, j in np.ndindex(3, 2):
        single = call(p[i], n[j])
        assert {type(part) for part in (single if isinstance(single, tuple) else [single])} <= {np.float64, int}
        assert np.array_equal(grid[..., i, j], single)
    assert np.size(call([], 4)) == 0
    assert np.array_equal(call(pd.Series(p, index=[7, 8, 9]), xr.DataArray([4, 4, 4])), grid[..., 0])


def test_limits_broadcast_over_levels():
    result = tolerance.limits(pd.Series([3, 5, 7]), [0.9, 0.99], 0.95, side="both")
    k = tolerance.factor(3, [0.9, 0.99], 0.95, sides=2)
    np.testing.assert_allclose([result.low, result.high, result.k], [5 - 2 * k, 5 + 2 * k, k], rtol=1e-15)
    assert result.n == 3


def test_one_group_has_no_second_size():
    assert power.ttest_size(0.5, 0.8, design="paired").n2 is None
    assert power.tost_size(0, 1, 0.8, bounds=(-1, 1), design="one-sample").n2 is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: intervals.nc(1, 5, confidence=95), r"confidence .* did you mean 0\.95\?"),
        (lambda: tolerance.factor(9, 99.9, 0.9), r"coverage .* did you mean 0\.999\?"),
        (lambda: tolerance.factor(9, 1, 0.9), "coverage must lie strictly between"),
        (lambda: tolerance.factor([5, 1], 0.9, 0.9), r"n must be at least 2, not 1 \(at index 1\)"),
        (lambda: tolerance.factor(5, 0.9, 0.9, sides=3), "sides must be one of 1, 2"),
        (lambda: tolerance.factor(5, 0.9, 0.9, df=0), "df must be positive"),
        (lambda: tolerance.limits([1, np.nan, 3], 0.9, 0.9), "data has a missing value.*index 1"),
        (lambda: tolerance.limits(np.ma.masked_equal([1, 2, 9], 9), 0.9, 0.9), "data has a missing value"),
        (lambda: tolerance.limits([1, 0, 3], 0.9, 0.9, log=True), "data must be positive"),
        (lambda: tolerance.limits([0.1] * 7, 0.9, 0.9), "no variation in data"),
        (lambda: tolerance.limits([], 0.9, 0.9), "too few values in data"),
        (lambda: tolerance.limits([[1, 2], [3, 4]], 0.9, 0.9), "data must be a one-dimensional"),
        (lambda: tolerance.limits([1, 2], 0.9, 0.9, side="two"), "side must be one of"),
        (lambda: power.ttest("0.5", 10), "d must be a real number"),
        (lambda: power.ttest(None, 10), "d must be a real number"),
        (lambda: power.ttest(0.5, 10j), "n must be a real number"),
        (lambda: power.ttest([1, 2], [3, 4, 5]), r"d \(2,\), n \(3,\)"),
        (lambda: power.ttest(0.5, 1, 1), r"n \+ n2 must be at least 3"),
        (lambda: power.ttest(0.5, 9, 1, sd_ratio=2), "n2 must be at least 2"),
        (lambda: power.ttest(0.5, 9, 9, design="paired"), "n2 describes a second group"),
        (lambda: power.ttest(0.5, 9, design="2x2x4"), "design must be one of"),
        (lambda: power.ttest(0.5, 9, alternative="two.sided"), "alternative must be one of"),
        (lambda: power.ttest_size(0, 0.8), "d is zero"),
        (lambda: power.ttest_size(1e-9, 0.8), "more than 9e15"),
        (lambda: power.ttest_size(0.5, 0.8, alternative="less"), "d = 0.5 points away"),
        (lambda: power.ttest_size(0.5, 0.8, design="paired", ratio=2), "ratio describes a second group"),
        (lambda: power.ttest_effect(10, 0.01), "power = 0.01 must exceed alpha"),
        (lambda: power.tost(0, 1, 9, bounds=1), "bounds must be a pair"),
        (lambda: power.tost(0, 1, 9, bounds=(1, -1)), "low < high"),
        (lambda: power.tost(0, 1, 9, bounds=(-np.inf, np.inf)), "both infinite"),
        (lambda: power.tost(0, 1, 9, bounds=(-1, 1), alpha=0.9), "alpha .* below 0.5"),
        (lambda: power.tost_size(1, 1, 0.8, bounds=(-1, 1)), "diff = 1 is not inside"),
        (lambda: power.tost(0, 1, 9, 9, bounds=(-1, 1), design="2x3x3"), "3 sequences of n each"),
        (lambda: power.tost_size(0, 1, 0.8, bounds=(-0.6, 0.6), n=10), "no second group is large enough for n = 10"),
        (lambda: power.ttest_size(0.2, 0.8, n=100), r"the power tends to 0\.516"),
        (lambda: power.ttest_size(0.5, 0.8, n=50, ratio=2), "ratio or n, not both"),
        (lambda: power.ttest_size(0.5, 0.8, n=50, design="paired"), "paired design does not take"),
        (lambda: power.anova(-0.2, 10, 3), "f must not be negative"),
        (lambda: power.anova(0.2, 10, 1), "groups must be at least 2"),
        (lambda: power.anova(0.2, 10, 2.5), "groups must be a whole number"),
        (lambda: power.anova(0.2, 2, 4, covariates=4), r"n must be at least 2\.25 to leave a degree of freedom"),
        (lambda: power.anova(0.2, 10, 4, df=4), "df = 4 is too many for groups = 4"),
        (lambda: power.anova_size(0, 0.8, 3), "f = 0 is the null hypothesis"),
        (lambda: power.anova_size(1e-9, 0.8, 3), "more than 9e15"),
        (lambda: power.repeated(0.2, 10, 1, 3, effect="interaction"), "compares groups"),
        (lambda: power.repeated(0.2, 10, 1, 3, effect="time"), "effect must be one of"),
        (lambda: power.repeated(0.2, 10, 1, 3, correlation=-0.6), r"correlation must lie between -0\.5 and 1"),
        (lambda: power.repeated(0.2, 10, 1, 3, sphericity=0.4), r"sphericity must lie between 0\.5 and 1"),
        (lambda: power.regression(0.1, 50, 4, 3), "tested = 4 exceeds predictors = 3"),
        (lambda: power.regression_effect(4, 0.8, 3), "n must be at least 5"),
        (lambda: power.rmsea_size(0.05, 0.8, 10), r"rmsea = 0\.05 is the null hypothesis"),
        (lambda: power.f_from_means([1], 1), "means must have at least 2"),
        (lambda: power.f_from_means([1, 2], 1, interaction=True), "means must have a table"),
        (lambda: power.f_from_eta_squared(6), r"did you mean 0\.06"),
        (lambda: power.f2_from_r_squared(0.3, 0.2), "exceeds full"),
        (lambda: power.w_from_proportions([1, 2], [1, 2, 3]), "null must have the shape"),
        (lambda: power.w_from_proportions([[1, 0], [2, 0]]), "nothing but zeros"),
        (lambda: intervals.ncf(-1, 2, 9), "f must not be negative"),
        (lambda: intervals.eta_squared(3, 4, 90, n=20), "n = 20 is too few"),
        (lambda: intervals.anova([1, 2, 3]), "at least 2 groups"),
        (lambda: intervals.anova([1, 2], [3, np.nan]), "group 2 has a missing value"),
        (lambda: intervals.anova_from_stats([1, 2], 0, 5), "no variation within"),
        (lambda: intervals.effect_size([1, 2, 3], standardizer="average"), "needs pairs, or two samples"),
        (lambda: intervals.effect_size([1, 2], [3, 3], standardizer="control"), "no variation in the control"),
        (lambda: intervals.effect_size([1, 2], [3, 5], standardizer="glass"), "standardizer must be one of"),
        (lambda: intervals.effect_size_from_stats(1, 1, 9, 0, 1, 9, correlation=0.5), "have no n2"),
        (lambda: intervals.effect_size_from_stats(1, 1, 9, 0, 1, correlation=1), "no variation in the differences"),
        (lambda: intervals.equivalence(0.1, 20, bounds=(0.5, -0.5)), "low < high"),
        (lambda: intervals.process_capability([1, 2, 3]), "give a lower specification limit"),
        (lambda: intervals.process_capability([1, 2, 3], 5, 0), "lower = 5 must be below upper = 0"),
        (lambda: intervals.cv(-0.1, 9), "cv must be positive"),
        (lambda: intervals.cv(0.1, 9, alternative="both"), "alternative must be one of"),
        (lambda: intervals.effect_size([1, 2], paired=True), "needs y"),
        (lambda: intervals.effect_size([1, 2], [1, 2, 3], paired=True), "same length"),
        (lambda: intervals.effect_size([1, 2, 3], []), "too few values in x and y"),
        (lambda: sampling.plan(0.05, 0.01), "aql = 0.05 must be a smaller"),
        (lambda: sampling.plan(0.01, 0.01 + 1e-13), "too close"),
        (lambda: sampling.acceptance(-0.1, 9, 1), "defective must lie between"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_no_unit_is_dropped_silently():
    assert power.ttest(50 * units.cm / units.m, 20, alpha=5 * units.percent) == power.ttest(0.5, 20)
    with pytest.warns(UserWarning, match="units of MPa. The unit is ignored"):
        assert tolerance.limits([1, 2, 4] * units.MPa, 0.9, 0.95) == tolerance.limits([1, 2, 4], 0.9, 0.95)
