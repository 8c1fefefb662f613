"""The sums and integrals for real experiments, against other formulas in mpmath and against plain enumeration."""

import math
from fractions import Fraction
from itertools import product

import mpmath as mp
import numpy as np
import pytest

from nctdist import intervals, power, precise
from nctdist._models.effects.limits import variance_of_g
from nctdist._models.pearson import Cells
from nctdist._models.power.allocation import InRatio
from nctdist._models.power.counts import NormalRates


@pytest.fixture(autouse=True)
def digits():
    with mp.workdps(25):
        yield


def close(expected):
    return pytest.approx(float(expected), rel=2e-13, abs=0)


def beta_above(x, a, b):
    return mp.betainc(b, a, 0, 1 - x, regularized=True)


def root(function, low, high):
    return mp.findroot(function, (low, high), solver="anderson")


def beta_critical(alpha, a, b):
    low, high = mp.mpf(0), mp.mpf(1)
    for _ in range(12):
        low, high = ((low + high) / 2, high) if beta_above((low + high) / 2, a, b) > alpha else (low, (low + high) / 2)
    return root(lambda x: beta_above(x, a, b) - alpha, low, high)


def r_above(r, n, rho):
    """By Hotelling's form of the density."""
    rho, half = mp.mpf(rho), mp.mpf(1) / 2
    scale = (n - 2) * mp.gamma(n - 1) * (1 - rho**2) ** ((n - 1) * half) / mp.sqrt(2 * mp.pi) / mp.gamma(n - half)

    def density(angle):
        x = mp.sin(angle)
        return (
            mp.cos(angle) ** (n - 3)
            * (1 - rho * x) ** (1 + half - n)
            * mp.hyp2f1(half, half, n - half, (1 + rho * x) / 2)
        )

    return scale * mp.quad(density, mp.linspace(mp.asin(r), mp.pi / 2, 5), method="gauss-legendre")


def r2_above(r2, dfn, dfd, f2):
    """By Fisher's series, whose weights are negative binomial."""
    rho2, a, b = mp.mpf(f2) / (1 + mp.mpf(f2)), mp.mpf(dfn) / 2, mp.mpf(dfd) / 2
    terms = (mp.binomial(a + b + j - 1, j) * rho2**j * beta_above(mp.mpf(r2), a + j, b) for j in range(130))
    return (1 - rho2) ** (a + b) * mp.fsum(terms)


@pytest.mark.parametrize(("r", "n"), [(0.3, 84), (-0.8, 3), (0.6, 7)])
def test_power_of_a_correlation(r, n):
    edge = mp.sqrt(beta_critical(mp.mpf(0.05), 0.5, (n - 2) / 2))
    assert power.correlation(r, n) == close(r_above(edge, n, r) + r_above(edge, n, -r))


@pytest.mark.parametrize(("r", "n"), [(0.4, 30), (-0.5, 4)])
def test_limits_for_a_correlation(r, n):
    low, high = intervals.correlation(r, n, confidence=0.875)
    assert float(r_above(r, n, low)) == close(0.0625)
    assert float(r_above(-r, n, -high)) == close(0.0625)


def test_random_predictors():
    edge = beta_critical(mp.mpf(0.05), 1, 7.5)
    assert power.regression(0.4, 20, 2, 4, random=True) == close(r2_above(edge, 2, 15, 0.4))
    low = intervals.r_squared(0.5, 25, 3, confidence=0.875).low
    assert float(r2_above(0.5, 3, 21, low / (1 - mp.mpf(low)))) == close(0.0625)
    assert intervals.r_squared([0, 0.1], 25, 3).low.tolist() == [0, 0]


def test_random_covariates():
    """The Poisson weights, averaged over the beta, are confluent hypergeometric functions."""
    half, a, b, edge = mp.mpf(21) / 2, mp.mpf(5), mp.mpf(10), beta_critical(mp.mpf(0.05), 1, 4)
    weights = [
        half**j / mp.factorial(j) * mp.rf(a, j) / mp.rf(b, j) * mp.hyp1f1(a + j, b + j, -half) for j in range(70)
    ]
    expected = mp.fsum(weight * beta_above(edge, 1 + j, 4) for j, weight in enumerate(weights))
    assert power.anova(1, 7, 3, covariates=[10, 0], random=True).tolist() == [close(expected), power.anova(1, 7, 3)]


def test_welchs_test():
    """Over the share B of the first variance, with 4 and 6 df, whose density is 12B(1 − B)²."""
    first, second = mp.mpf(1) / 5, mp.mpf(1.5) ** 2 / 7

    def given(share):
        u, v = first * share / 4, second * (1 - share) / 6
        df = (u + v) ** 2 / (u * u / 4 + v * v / 6)
        t = mp.findroot(lambda t: beta_above(t * t / (df + t * t), 0.5, df / 2) / 2 - mp.mpf(0.05), 1.9)
        edge = t * mp.sqrt(10 * (u + v) / (first + second))
        return 12 * share * (1 - share) ** 2 * precise.sf(edge, 10, 2 / mp.sqrt(first + second), dps=20)

    expected = mp.quad(given, [0, 0.5, 1], method="gauss-legendre", maxdegree=4)
    assert power.ttest(2, 5, 7, sd_ratio=1.5, alternative="greater", exact=True) == close(expected)


def pearson(counts, expected):
    return sum((count - mean) ** 2 / mean for count, mean in zip(counts, expected, strict=True))


def independence(a, b, c, d):
    margins = (a + b) * (c + d) * (a + c) * (b + d)
    return Fraction((a + b + c + d) * (a * d - b * c) ** 2, margins or 1)


def multinomial(counts, shares):
    terms = (Fraction(share) ** count / math.factorial(count) for count, share in zip(counts, shares, strict=True))
    return math.factorial(sum(counts)) * math.prod(terms)


def chi2_critical(alpha, df):
    return float(mp.findroot(lambda x: mp.gammainc(df / 2, x / 2, regularized=True) - alpha, df + 3))


def tables(n, cells):
    return [(*counts, n - sum(counts)) for counts in product(range(n + 1), repeat=cells - 1) if sum(counts) <= n]


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize(("p", "p2", "n", "n2"), [(0.25, 0.625, 9, 23), (0.5, 0.125, 30, 4), (0, 0.5, 6, 6)])
def test_two_rates(p, p2, n, n2, alternative):
    critical = chi2_critical(0.05 if alternative == "two-sided" else 0.1, 1)
    expected = sum(
        multinomial([x, n - x], [p, 1 - p]) * multinomial([y, n2 - y], [p2, 1 - p2])
        for x, y in product(range(n + 1), range(n2 + 1))
        if independence(x, n - x, y, n2 - y) > critical
        and {"less": x * n2 < y * n, "greater": x * n2 > y * n}.get(alternative, True)
    )
    assert power.proportions(p, p2, n, n2, alternative=alternative) == close(expected)


@pytest.mark.parametrize(("true", "null"), [([1, 7], [2, 6]), ([4, 3, 1], [2, 2, 4]), ([0, 3, 1, 4], [1, 2, 3, 2])])
def test_goodness_of_fit(true, null):
    true, null, critical = np.divide(true, 8), np.divide(null, 8), chi2_critical(0.05, len(true) - 1)
    expected = sum(multinomial(t, true) for t in tables(17, true.size) if pearson(t, 17 * null) > critical)
    assert Cells(true, null, 0.05).power(17).value == close(expected)


def test_a_two_by_two_table():
    true, critical = np.array([[3, 1], [1, 3]]) / 8, chi2_critical(0.05, 1)
    expected = sum(multinomial(t, true.ravel()) for t in tables(18, 4) if independence(*t) > critical)
    assert Cells(true, np.full((2, 2), 0.25), 0.05).power(18).value == close(expected)


@pytest.mark.parametrize(("p", "p2", "ratio"), [(0.5, 0.8, 1), (0.02, 0.1, 3), (0.4, 0.5, 1), (0.9, 0.6, 0.5)])
def test_a_size_does_not_fall_back(p, p2, ratio):
    n = power.proportions_size(p, p2, 0.8, ratio=ratio).n
    sizes = np.arange(n - 1, 3 * n)
    before, *after = power.proportions(p, p2, sizes, np.ceil(ratio * sizes))
    assert before < 0.8 <= min(after)


def test_sizes_and_effects_invert_the_power():
    r, target = np.array([0.1, -0.5, 0.95]), np.array([[0.5], [0.99]])
    n = power.correlation_size(r, target, null=-0.2).n
    assert (power.correlation(r, n, null=-0.2) >= target).all()
    assert ((n == 3) | (power.correlation(r, np.maximum(n - 1, 3), null=-0.2) < target)).all()
    for find, function, *args, how in [
        (power.correlation_effect, power.correlation, {"null": 0.4, "alternative": "less"}),
        (power.anova_effect, power.anova, 3, {"covariates": 4, "random": True}),
        (power.regression_effect, power.regression, 2, {"random": True}),
        (power.ttest_effect, power.ttest, 30, {"sd_ratio": 0.3, "exact": True}),
    ]:
        assert function(find(6, [0.2, 0.9], *args, **how), 6, *args, **how) == pytest.approx([0.2, 0.9], rel=1e-12)


def test_the_variance_of_g():
    for df in 3, 30, 10**9:
        shrink = mp.gamma(mp.mpf(df) / 2) / mp.sqrt(mp.mpf(df) / 2) / mp.gamma(mp.mpf(df - 1) / 2)
        expected = mp.mpf(4) / df + (1 - (df - 2) / (df * shrink**2)) * 4
        assert variance_of_g(np.array(2.0), np.array(2 / math.sqrt(df)), np.array(df)) == close(expected)


@pytest.mark.parametrize(
    ("found", "published"),
    [
        (lambda: power.correlation(0.65, 1928, null=0.6), "0.950028"),  # G*Power's manual
        (lambda: power.correlation(0.3, 8, null=0.8), "0.482927"),
        (
            lambda: power.anova_size(power.f_from_contrast([5, 0, 0, 0], [1, -1, -1, 1], 27.5**0.5), 0.9, 4, df=1).n,
            "47",
        ),  # statpsych
        (lambda: intervals.cohens_d_size(0.75, 0.5), "132"),
        (lambda: intervals.cohens_d_size(0.4, 0.2), "784"),  # DMAR
        (lambda: power.ttest(power.d_of_clusters(0.6, 20, 0.1), 5), "0.5901684"),  # WebPower
        (lambda: NormalRates(0.05, 0.03, "two-sided").size_guess(0.02, 0.8, InRatio(1)), "3825.15"),  # statsmodels
    ],
)
def test_published_values(found, published):
    assert f"{found():.{len(published.partition('.')[2])}f}" == published
