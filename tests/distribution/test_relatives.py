"""The F, chi-square and beta: laws that need no reference, and the rules at their edges."""

import math

import numpy as np
import pytest
from numpy import inf, nan
from numpy.testing import assert_allclose, assert_array_equal
from reference import COLUMNS, SHAPES

import nctdist
from kernels.elementary.convergence import MOST_TERMS
from nctdist import ncbeta, ncf, ncx2
from nctdist._arrays.function import named

TINY, TOP = np.finfo(float).tiny, np.finfo(float).max


class Law:
    def __init__(self, name):
        self.name, self.module, self.top = name, getattr(nctdist, name), 1 if name == "ncbeta" else inf

    def __getattr__(self, name):
        return getattr(self.module, name)

    def points(self, wild):
        """x, the shapes and nc. Some x lie in the body of the distribution, however narrow that is."""
        rest = [*(wild.positive() for _ in SHAPES[self.name]), wild.positive() * (wild.rng.random(wild.count) > 0.1)]
        x, body = wild.positive(), self.ppf(wild.rng.random(wild.count), *rest)
        x = np.minimum(x / (1 + x), 1 - 2.0**-53) if self.top == 1 else x
        return np.where((wild.rng.random(wild.count) < 0.4) & (body > 0) & (body < self.top), body, x), *rest


@pytest.fixture(params=["ncf", "ncx2", "ncbeta"])
def law(request):
    return Law(request.param)


def check_ranges(law, *point):
    lower, upper, density, log_lower, log_upper, log_density, slope = (getattr(law, f)(*point) for f in COLUMNS)
    assert np.all((lower >= 0) & (upper >= 0) & (abs(lower + upper - 1) <= 2.3e-16))
    assert np.all((density >= 0) & (slope <= 0) & (slope >= -0.5 - 1e-15) & (log_lower <= 0) & (log_upper <= 0))
    for value, logarithm in ((lower, log_lower), (upper, log_upper), (density, log_density)):
        value, logarithm = np.minimum(value, math.exp(709)), np.minimum(logarithm, 709)
        assert np.all(abs(np.exp(logarithm) - value) <= 4e-16 * (2 + np.minimum(abs(logarithm), 800)) * value + 1e-323)


def test_ranges(law, wild):
    check_ranges(law, *law.points(wild))


def test_ranges_and_order_at_landmarks(law, landmarks):
    finite = landmarks[:-1]
    x = np.r_[0, finite[finite < 1], 1 - 1e-9, 1 - 2.0**-53, 1] if law.top == 1 else np.r_[0, finite]
    grid = np.meshgrid(x, *[finite] * len(SHAPES[law.name]), np.r_[0, landmarks], indexing="ij", sparse=True)
    check_ranges(law, *(axis[tuple(slice(None, None, 1 + i % 2) for i in range(axis.ndim))] for axis in grid))
    logs = law.logcdf(*grid)
    assert np.all(logs[:-1] <= logs[1:] * (1 - 1e-14) + TINY)
    assert np.all(logs[..., 1:] <= logs[..., :-1] * (1 - 1e-14) + TINY)


def test_monotone(law, wild):
    x, *shapes, nc = law.points(wild)
    bound = law.cdf(x, *shapes, nc) * (1 + 1e-14) + TINY
    assert np.all(law.cdf(x - 1e-9 * x, *shapes, nc) <= bound)
    assert np.all(law.cdf(x, *shapes, nc + 1e-9 * nc) <= bound)


def test_no_sum_comes_near_its_cap(law, wild):
    assert named(f"_{law.name}_terms")(*law.points(wild)).max() < 0.8 * MOST_TERMS


def assert_brackets(rising_log_tail, root, wanted, top):
    """The wanted value lies within a few roundings of the root, unless that is an end of its range."""
    finite = np.minimum(root, TOP)
    with np.errstate(over="ignore"):
        below, above = (np.clip(finite + side * (4e-15 * finite + 5e-324), 0, min(top, TOP)) for side in (-1, 1))
    slack = 5e-15 * np.maximum(1, abs(wanted))
    assert np.all((rising_log_tail(below) <= wanted + slack) | (root == 0))
    assert np.all((rising_log_tail(above) >= wanted - slack) | (root == top))


def small_probabilities(law, wild, *point):
    reached = np.minimum(law.cdf(*point), law.sf(*point))
    arbitrary = 10 ** -wild.rng.uniform(0.31, 323, wild.count)
    return np.where((reached > 0) & (wild.rng.random(wild.count) < 0.7), reached, arbitrary)


def test_quantiles_round_trip(law, wild):
    x, *rest = law.points(wild)
    p, logp = small_probabilities(law, wild, x, *rest), -0.7 - wild.positive()[::10]
    assert_brackets(lambda x: law.logcdf(x, *rest), law.ppf(p, *rest), np.log(p), law.top)
    assert_brackets(lambda x: -law.logsf(x, *rest), law.isf(p, *rest), -np.log(p), law.top)
    rest = [column[::10] for column in rest]
    assert_brackets(lambda x: law.logcdf(x, *rest), law.ilogcdf(logp, *rest), logp, law.top)
    assert_brackets(lambda x: -law.logsf(x, *rest), law.ilogsf(logp, *rest), -logp, law.top)


@pytest.mark.parametrize(("tail", "sign"), [("cdf", -1), ("sf", 1)])
def test_noncentralities_round_trip(law, tail, sign, wild):
    *known, nc = law.points(wild)
    p, log_tail = small_probabilities(law, wild, *known, nc), getattr(law, f"log{tail}")
    root, wanted = getattr(law, f"nc_from_{tail}")(p, *known), sign * np.log(p)
    none = np.isnan(root)
    assert np.all((sign * log_tail(*known, 0) >= wanted)[none])
    assert_brackets(
        lambda nc: sign * log_tail(*known, nc), np.where(none, 0, root), np.where(none, -1e300, wanted), inf
    )


def test_the_central_value_gives_nc_zero(law, wild):
    shapes = [10 ** wild.rng.uniform(-1, 4, 5000) for _ in SHAPES[law.name]]
    x = law.ppf(wild.rng.random(5000) ** wild.rng.choice([1e-12, 1e-3, 1, 9], 5000), *shapes, 0)
    inside = (x > 0) & (x < law.top)
    x, *shapes = (column[inside] for column in (x, *shapes))
    assert not law.nc_from_cdf(law.cdf(x, *shapes, 0), x, *shapes).any()
    assert not law.nc_from_sf(law.sf(x, *shapes, 0), x, *shapes).any()


def test_no_root_in_nc():
    central = ncx2.cdf(3, 4, 0)
    assert_array_equal(ncx2.nc_from_cdf([central * (1 + 1e-13), 1, 0, 2], 3, 4), [nan, nan, inf, nan])
    assert 0 < ncx2.nc_from_cdf(central * (1 - 1e-13), 3, 4) < 1e-12
    assert_array_equal(ncx2.nc_from_cdf([1, 1, 0.5], [200, 60, -1], 4), [0, nan, nan])  # the first cdf rounds to 1


@pytest.mark.parametrize(("a", "b"), [(2.3e-31, 2.3e-25), (1e-20, 3e-20), (7e-19, 1e-22), (3e-43, 5.5e-17)])
def test_a_level_beta_comes_back_to_its_upper_end(a, b):
    x = 1 - 2.0**-53
    p, q = ncbeta.cdf(x, a, b, 0), ncbeta.sf(x, a, b, 0)
    assert (ncbeta.ppf(p, a, b, 0) if p < q else ncbeta.isf(q, a, b, 0)) == pytest.approx(x, rel=1e-15)
    logp, logq = ncbeta.logcdf(x, a, b, 0), ncbeta.logsf(x, a, b, 0)
    assert (ncbeta.ilogcdf(logp, a, b, 0) if p < q else ncbeta.ilogsf(logq, a, b, 0)) == pytest.approx(x, rel=1e-15)


def test_a_quantile_rounds_to_the_least_double():
    """For df = 2 and nc = 0 the cdf is x/2 there."""
    logp = math.log(5e-324) + np.log([0.4, 0.6, 1, 1.4, 1.6]) - math.log(2)
    assert_array_equal(ncx2.ilogcdf(logp, 2, 0), [0, 5e-324, 5e-324, 5e-324, 1e-323])


def test_t_squared_is_f(wild):
    t, nc = (np.float32(10 ** wild.rng.uniform(-4, 4, wild.count)).astype(float) for _ in range(2))  # squares are exact
    nc, df = np.where(wild.rng.random(wild.count) < 0.5, nc, np.float32(t * 1.01)), wild.positive()
    both = nctdist.sf(t, df, nc) + nctdist.cdf(-t, df, nc)
    assert_allclose(ncf.sf(t * t, 1, df, nc * nc), both, rtol=8e-15, atol=TINY)


def test_the_three_are_one(wild):
    """Powers of two keep the changes of variable exact."""
    dfn, nc = 2.0 ** wild.rng.integers(-8, 12, wild.count), 10 ** wild.rng.uniform(-2, 4, wild.count)
    x = (1 + nc / dfn) * np.exp(wild.rng.normal(size=wild.count) * wild.rng.choice([0.05, 1], wild.count))
    for name in ("cdf", "sf", "dcdf_dnc"):
        limit = getattr(ncx2, name)(x * dfn, dfn, nc)
        assert_allclose(getattr(ncf, name)(x, dfn, inf, nc), limit, rtol=8e-15, atol=TINY)
    y, dfd = wild.rng.integers(1, 2**20, wild.count) / 2**20, 10 ** wild.rng.uniform(-2, 4, wild.count)
    assert_allclose(ncbeta.cdf(y, dfn, dfd, 0), ncbeta.sf(1 - y, dfd, dfn, 0), rtol=8e-15, atol=TINY)
    assert_allclose(ncbeta.cdf(0.5, dfn, dfd, nc), ncf.cdf(dfd / dfn, 2 * dfn, 2 * dfd, nc), rtol=8e-15, atol=TINY)


def test_neighbours_in_a_differ_by_the_slope(wild):
    """F(a) − F(a + 1) = −∂F/∂μ, which ties the series to the loop integral where a step in a crosses between them."""
    a, b = wild.rng.integers(1, 50 * 2**10, wild.count) / 2**10, 10 ** wild.rng.uniform(-3, 4, wild.count)
    y = b / (b + 50 * np.exp(wild.rng.normal(size=wild.count)))
    y, order = 1 - y, 49.5 + 0.5 * wild.rng.random(wild.count)
    nc = 2 * np.maximum(order - a, 0) / (y * (1 + b / order))
    slope = -2 * ncbeta.dcdf_dnc(y, a, b, nc)
    assert_allclose(ncbeta.cdf(y, a + 1, b, nc) + slope, ncbeta.cdf(y, a, b, nc), rtol=8e-15, atol=TINY)
    assert_allclose(ncbeta.sf(y, a, b, nc) + slope, ncbeta.sf(y, a + 1, b, nc), rtol=8e-15, atol=TINY)


def test_bad_shapes_give_nan(law):
    count = len(SHAPES[law.name]) + 1
    for place, bad in [(i, bad) for i in range(count) for bad in (-1, nan, -inf, 0)][:-1]:
        rest = [bad if i == place else 2 for i in range(count)]
        for name in (*COLUMNS, "ppf", "isf"):
            assert np.isnan(getattr(law, name)([-1, 0, 0.5, 1, inf], *rest)).all(), (name, rest)
        assert law.explain(0.5, *rest).method == "outside the domain"


def test_beyond_the_support(law):
    x, rest = [-inf, -1, 0, law.top, 2 * law.top, nan], [3] * len(SHAPES[law.name]) + [1]
    assert_array_equal(law.cdf(x, *rest), [0, 0, 0, 1, 1, nan])
    assert_array_equal(law.logsf(x, *rest), [0, 0, 0, -inf, -inf, nan])
    assert_array_equal(law.pdf(x, *rest), [0, 0, 0, 0, 0, nan])
    assert_array_equal(law.ppf([0, 1, -0.1, 1.1], *rest), [0, law.top, nan, nan])
    assert_array_equal(law.ilogsf([0, -inf, 1], *rest), [0, law.top, nan])
    assert (law.cdf(0.5, *rest[:-1], inf), law.pdf(0.5, *rest[:-1], inf)) == (0, 0)
    assert law.ppf(0.3, *rest[:-1], inf) == law.top


def test_densities_at_the_ends():
    fall = math.exp(-2)
    assert_allclose(ncx2.pdf(0, [1, 2, 3], 4), [inf, fall / 2, 0], rtol=4e-16)
    assert_allclose(ncf.pdf(0, [1, 2, 3], 7, 4), [inf, fall, 0], rtol=4e-16)
    assert_allclose(ncbeta.pdf(0, [0.5, 1, 2], 7, 4), [inf, 7 * fall, 0], rtol=4e-16)
    assert_allclose(ncbeta.pdf(1, 3, [0.5, 1, 2], 4), [inf, 5, 0], rtol=4e-16)
    assert ncx2.logpdf(0, 2, 4000) == pytest.approx(-2000 - math.log(2), rel=4e-16)


def test_infinite_shapes():
    assert ncf.cdf(0.25, inf, 8, 3) == pytest.approx(ncx2.sf(32, 8, 0), rel=4e-15)
    assert_array_equal(ncf.cdf([0.9, 1, 1.1], inf, inf, 3), [0, 0.5, 1])
    assert_array_equal(ncbeta.cdf(0.5, [inf, 2, inf], [2, inf, inf], 1), [0, 1, nan])
    assert_array_equal(ncx2.cdf([1e300, inf, inf], [inf, inf, 2], [1, 1, inf]), [0, nan, nan])
    assert_array_equal(ncx2.marcum_q(1, [-1, 1, 1, inf, 1], [1, -1, 0, 1, inf]), [nan, nan, 1, 1, 0])


@pytest.mark.parametrize(
    ("name", "place", "law"),
    [("ncf_dfn_from_cdf", 1, "ncf"), ("ncf_dfd_from_cdf", 2, "ncf"), ("ncx2_df_from_cdf", 1, "ncx2")],
)
def test_the_largest_shape_is_found(name, place, law, wild):
    law = Law(law)
    rest = [10 ** wild.rng.uniform(-2, 3, 1500) for _ in range(len(SHAPES[law.name]) + 1)]
    point = [np.clip(law.ppf(wild.rng.random(1500), *rest), 1e-200, 1e200), *rest]
    p = law.cdf(*point)
    root = named(name)(p, *point[:place], *point[place + 1 :])
    assert_allclose(law.cdf(*point[:place], root, *point[place + 1 :]), p, rtol=2e-14)
    above = root * np.geomspace(1.001, 1e12, 150)[:, None]
    misses = law.cdf(*point[:place], above, *point[place + 1 :]) / p - 1
    assert np.all((misses.min(axis=0) > -1e-14) | (misses.max(axis=0) < 1e-14))


def test_explain_names_the_method():
    assert ncx2.explain(3, 4, 1)[:2] == ("series", "(1.9)")
    assert ncf.explain(5000, 3, 1e5, 15_000).method == "loop integral"
    with pytest.raises(TypeError, match="x, a, b and nc must be scalars"):
        ncbeta.explain([0.5], 1, 2, 3)
