"""Moments against the textbook formulas in enough digits to outlast their cancellation; the mode; draws."""

import mpmath as mp
import numpy as np
import pytest
from numpy import inf, nan
from numpy.testing import assert_array_equal
from scipy import stats

import nctdist
from nctdist import precise


def raw_moment(k, df, nc):
    n, delta = mp.mpf(df), mp.mpf(nc)
    normal = sum(mp.binomial(k, j) * mp.fac2(j - 1) * delta ** (k - j) for j in range(0, k + 1, 2))
    return normal * (n / 2) ** (mp.mpf(k) / 2) * mp.gammaprod([(n - k) / 2], [n / 2])


def textbook(df, nc):
    with mp.workdps(120 + 4 * int(max(0, np.log10(df)))):
        m1, m2, m3, m4 = (raw_moment(k, df, nc) if df > k else mp.nan for k in (1, 2, 3, 4))
        var = m2 - m1**2
        skew = (m3 - 3 * m1 * m2 + 2 * m1**3) / var**1.5
        return [float(v) for v in (m1, var, skew, (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / var**2 - 3)]


@pytest.mark.parametrize("nc", [1e-30, -0.3, 3, 1e5, -1e12, 1e140])
@pytest.mark.parametrize(
    "df", [0.5, 1, 1 + 1e-12, 1.7, 2 + 1e-9, 2.5, 3.001, 4, 4 + 1e-13, 5, 11.3, 80, 1e4, 1e9, 1e18, 1e100]
)
def test_first_four(df, nc):
    found = [f(df, nc) for f in (nctdist.mean, nctdist.var, nctdist.skew, nctdist.kurtosis)]
    assert found == pytest.approx(textbook(df, nc), rel=4e-15, abs=0, nan_ok=True)


@pytest.mark.parametrize(
    ("k", "df", "nc"),
    [
        (0, 0.5, 2),
        (1, 1.5, -2),
        (2, 1e12, 0),
        (3, 3.5, 1e-300),
        (7, 20, -3),
        (12, 12.01, 50),
        (101, 1e3, 1),
        (401, 1e9, 1e-320),
    ],
)
def test_raw_moments(k, df, nc):
    with mp.workdps(60):
        assert nctdist.moment(k, df, nc) == pytest.approx(float(raw_moment(k, df, nc)), rel=1e-14, abs=0)


def test_moment_edges():
    assert_array_equal(nctdist.moment([3, 2.5, -1, nan, inf], [3, 9, 9, 9, inf], 1), [nan] * 5)
    assert_array_equal(nctdist.moment([4, 1e9, 1e9 + 1, 1e9 + 1, 3], inf, [0, 0, 0, -1, -inf]), [3, inf, 0, -inf, -inf])
    assert [f(inf, 2) for f in (nctdist.mean, nctdist.var, nctdist.skew, nctdist.kurtosis)] == [2, 1, 0, 0]
    assert nctdist.skew(10, inf) == pytest.approx(textbook(10, 1e30)[2], rel=4e-15)


def test_moments_exist_everywhere_they_should(wild):
    df, nc = wild.positive(), wild.signed()
    for order, function in enumerate((nctdist.mean, nctdist.var, nctdist.skew, nctdist.kurtosis), start=1):
        assert_array_equal(np.isnan(function(df, nc)), df <= order)
        assert_array_equal(np.isnan(nctdist.moment(order, df, nc)), df <= order)


@pytest.mark.parametrize(("df", "nc"), [(1e-6, 0.1), (0.3, 2), (1, -1), (10, 3), (4, 1e5), (1e6, 40), (1e-60, 3)])
def test_mode(df, nc):
    mode = nctdist.mode(df, nc)
    left, centre, right = (precise.pdf(mode * scale, df, nc, dps=45) for scale in (1 - 4e-15, 1, 1 + 4e-15))
    assert left < centre > right


def test_mode_and_median_everywhere(wild):
    df, nc = wild.positive()[::5], wild.signed()[::5]
    mode = nctdist.mode(df, nc)
    assert np.all((abs(mode) <= abs(nc)) & (np.sign(mode) * np.sign(nc) >= 0))
    assert_array_equal(nctdist.mode([inf, 3, 0, 3], [2, 0, 1, -inf]), [2, 0, nan, -inf])
    assert float(precise.cdf(nctdist.median(3.5, 2), 3.5, 2, dps=20)) == pytest.approx(0.5, rel=1e-15)


@pytest.mark.parametrize(("df", "nc"), [(0.05, 1), (1, 0), (1.9, -3), (7, 40), (1e15, 2), (inf, -1)])
def test_draws_follow_the_cdf(df, nc):
    assert stats.kstest(nctdist.rvs(df, nc, 40_000, rng=5), nctdist.cdf, (df, nc)).pvalue > 1e-3


def test_draws_where_the_chi_square_underflows():
    edges = np.array([-inf, -1.79e308, -1e200, -1, 0, 1e100, 1e200, 1e300, 1.79e308, inf])
    draws = nctdist.rvs(0.002, 0.5, 200_000, rng=6)
    counts = np.diff([0, *(np.count_nonzero(draws <= edge) for edge in edges[1:])])
    assert stats.chisquare(counts, np.diff(nctdist.cdf(edges, 0.002, 0.5)) * draws.size).pvalue > 1e-3


def test_draws_are_reproducible_and_shaped():
    assert_array_equal(nctdist.rvs(3, 1, 70_000, rng=1), nctdist.rvs(3, 1, 70_000, rng=np.random.default_rng(1)))
    assert type(nctdist.rvs(3, 1)) is np.float64
    assert nctdist.rvs([3, 4], 1, (5, 2)).shape == (5, 2)
    assert np.isnan(nctdist.rvs([0, nan, 3], [1, 1, nan])).all()
    with pytest.raises(ValueError, match="size 3"):
        nctdist.rvs([3, 4], 1, 3)
