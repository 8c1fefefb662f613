"""The inverses over the whole range of doubles."""

import numpy as np
import pytest
from numpy import inf, nan
from numpy.testing import assert_array_equal

import nctdist
from nctdist import precise

TOP = np.finfo(float).max


def assert_brackets(rising_log_tail, root, wanted):
    """The wanted value lies within a few roundings of the root, or beyond the last double if that is infinite."""
    finite = np.clip(root, -TOP, TOP)
    with np.errstate(over="ignore"):
        below, above = (np.clip(finite + side * (4e-15 * abs(finite) + 5e-324), -TOP, TOP) for side in (-1, 1))
    slack = 5e-15 * np.maximum(1, -wanted)
    assert np.all((rising_log_tail(below) <= wanted + slack) | (root == -inf))
    assert np.all((rising_log_tail(above) >= wanted - slack) | (root == inf))


def small_probabilities(wild, x, df, nc):
    """Half are tails that some x reaches; half are arbitrary."""
    reached = np.minimum(nctdist.cdf(x, df, nc), nctdist.sf(x, df, nc))
    return np.where(
        (reached > 0) & (wild.rng.random(wild.count) < 0.7), reached, 10 ** -wild.rng.uniform(0.31, 323, wild.count)
    )


def test_quantiles_round_trip(wild):
    x, df, nc = wild.points()
    df[::50] = inf
    p, logp = small_probabilities(wild, x, df, nc), -0.7 - wild.positive()
    assert_brackets(lambda x: nctdist.logcdf(x, df, nc), nctdist.ppf(p, df, nc), np.log(p))
    assert_brackets(lambda x: nctdist.logcdf(x, df, nc), nctdist.ilogcdf(logp, df, nc), logp)
    assert_array_equal(nctdist.isf(p, df, nc), -nctdist.ppf(p, df, -nc))
    assert_array_equal(nctdist.ilogsf(logp, df, nc), -nctdist.ilogcdf(logp, df, -nc))


def test_noncentralities_round_trip(wild):
    x, df, nc = wild.points()
    df[::50] = inf
    q = small_probabilities(wild, x, df, nc)
    root = nctdist.nc_from_sf(q, x, df)
    assert_brackets(lambda nc: nctdist.logsf(x, df, nc), root, np.log(q))
    assert_array_equal(nctdist.nc_from_cdf(q, -x, df), -root)


def test_a_large_probability_goes_through_its_complement():
    assert nctdist.ppf(1 - 2.0**-40, 7, 2) == nctdist.isf(2.0**-40, 7, 2)
    assert nctdist.ilogcdf(-1e-200, 7, 2) == nctdist.isf(1e-200, 7, 2)


def test_the_median_of_students_t_is_zero(landmarks):
    assert not nctdist.ppf(0.5, landmarks, 0).any()
    assert not nctdist.nc_from_cdf(0.5, 0, landmarks).any()


def test_monotone(wild):
    p = np.array([0, 1e-300, 1e-30, 1e-3, 0.2, 0.5, 0.51, 0.99, 1 - 1e-15, 1])[:, None]
    known, df = wild.signed()[::10], wild.positive()[::10]
    for roots in (nctdist.ppf(p, df, known), nctdist.nc_from_sf(p, known, df)):
        assert np.all(roots[:-1] <= np.nextafter(np.nextafter(roots[1:], inf), inf))


def test_never_nan_at_landmarks(landmarks):
    p = np.array([0, 5e-324, 1e-300, 1e-17, 0.1, 0.5, 0.9, 1 - 1e-16, 1])[:, None, None]
    df, known = landmarks[:, None], np.r_[-landmarks, 0, landmarks]
    for roots in nctdist.ppf(p, df, known), nctdist.nc_from_cdf(p, known, df), nctdist.ilogcdf(-df[:, None], df, known):
        assert not np.isnan(roots).any()


@pytest.mark.parametrize("function", [nctdist.ppf, nctdist.nc_from_cdf, nctdist.df_from_cdf])
def test_a_root_depends_on_its_own_point_alone(function, wild):
    points = np.array([wild.rng.random(wild.count), wild.positive(), wild.positive()])[:, :3000]
    assert_array_equal([function(*point) for point in points.T], function(*points))


def test_edges():
    assert_array_equal(nctdist.ppf([0, 1, -0.1, 1.1, nan], 3, 1), [-inf, inf, nan, nan, nan])
    assert_array_equal(nctdist.ilogsf([0, -inf, 1e-300, inf], 3, 1), [-inf, inf, nan, nan])
    assert_array_equal(nctdist.nc_from_cdf([0, 1, 0.3, 0.3], [1, 1, inf, 1], [3, 3, 3, 0]), [inf, -inf, inf, nan])
    assert_array_equal(nctdist.ppf(0.3, [3, 3, -1, 1e-8], [inf, -inf, 1, 0]), [inf, -inf, nan, -inf])


@pytest.mark.parametrize(("logp", "df", "nc"), [(-1e10, 1e9, 3), (-1e10, inf, 3), (-690, 2, -5), (-1.84102, 1e-8, 1)])
def test_far_quantiles(logp, df, nc):
    x = nctdist.ilogcdf(logp, df, nc)
    assert float(precise.cdf(x, df, nc, dps=20).context.log(precise.cdf(x, df, nc, dps=20))) == pytest.approx(
        logp, rel=2e-15
    )


def test_a_root_many_doubles_from_a_peak_narrower_than_one():
    nc = -8.374715354451244e19
    assert nctdist.ilogcdf(-1e14, 5e198, nc) == pytest.approx(nc - 2e14**0.5, rel=4e-16)


@pytest.mark.parametrize(("x", "df", "nc"), [(2, 7.5, 0.5), (-3, 0.02, 1), (40, 900, 35), (1, 1e-40, 30)])
def test_df_with_one_root(x, df, nc):
    p = float(precise.cdf(x, df, nc, dps=20))
    root = nctdist.df_from_cdf(p, x, nc)
    assert root >= df * (1 - 1e-11)
    assert float(precise.cdf(x, root, nc, dps=20)) == pytest.approx(p, rel=2e-14, abs=0)


def test_df_takes_the_largest_root():
    df = np.geomspace(0.01, 1e4, 200_001)
    p = nctdist.cdf(4, df, 6)  # rises from Φ(−6) to a peak, and falls to Φ(−2)
    peak = p.argmax()
    assert 0 < peak < df.size - 1
    for offset in (30, 3000, 30_000):  # the first pair of roots is far closer than the knots of the scan
        root = nctdist.df_from_cdf(p[peak - offset], 4, 6)
        assert root > df[peak]
        assert nctdist.cdf(4, root, 6) == pytest.approx(p[peak - offset], rel=1e-14)
    assert np.isnan(nctdist.df_from_cdf(p[peak] * (1 + 1e-9), 4, 6))


def test_df_round_trips(wild):
    x, df, nc = (column[::25] for column in wild.points())
    p = nctdist.cdf(x, df, nc)
    x, nc, p = (column[(p > 1e-300) & (p < 1)] for column in (x, nc, p))
    root = np.minimum(nctdist.df_from_cdf(p, x, nc), TOP)
    assert np.all(abs(nctdist.cdf(x, root, nc) - p) <= 1e-14 * p * np.maximum(1, -np.log(p)))


def test_df_edges():
    limit = nctdist.cdf(2, inf, 0.5)
    assert_array_equal(nctdist.df_from_cdf([limit, 0.999, 0, 1, 2, nan], 2, 0.5), [inf, nan, nan, nan, nan, nan])
    assert_array_equal(nctdist.df_from_cdf(0.3, [nan, inf, 0], 1), [nan, nan, nan])
