"""`precise.ncf`, `ncx2` and `ncbeta`."""

import math
import random
from fractions import Fraction

import pytest
from precise.definitions import error, mp

from nctdist.precise import ncbeta, ncf, ncx2
from nctdist.precise._family import noncentral

FUNCTIONS = ["cdf", "sf", "pdf", "dcdf_dnc"]
INF = math.inf


def values(module, *point, dps=25):
    return [getattr(module, name)(*point, dps=dps) for name in FUNCTIONS]


def assert_close(found, expected, dps=25):
    for name, value, true in zip(FUNCTIONS, found, expected, strict=True):
        assert error(value, mp.convert(true)) < mp.mpf(10) ** -(dps + 1), name


def mixture(nc, lower, upper, density):
    """The definition, from the central functions of the index j."""
    weights = [mp.exp(-mp.mpf(nc) / 2) * (mp.mpf(nc) / 2) ** j / mp.factorial(j) for j in range(90)]
    terms = (lower, upper, density, lambda j: (upper(j) - upper(j + 1)) / 2)
    return [mp.fdot(weights, map(term, range(90))) for term in terms]


@pytest.mark.parametrize("point", [(0.3, 2.5, 7.25, 4), (0.99, 1e-3, 1e-2, 9), (1e-3, 0.5, 3, 0), (0.6, 300, 200.5, 2)])
def test_beta_and_f_by_their_definition(point):
    y, a, b, nc = map(mp.mpf, point)
    expected = mixture(
        nc,
        lambda j: mp.betainc(a + j, b, 0, y, regularized=True),
        lambda j: mp.betainc(b, a + j, 0, 1 - y, regularized=True),
        lambda j: y ** (a + j - 1) * (1 - y) ** (b - 1) / mp.beta(a + j, b),
    )
    assert_close([getattr(ncbeta, name)(*point) for name in FUNCTIONS], expected, dps=50)
    expected[2] *= a / b * (1 - y) ** 2
    assert_close(values(ncf, b * y / (a * (1 - y)), 2 * a, 2 * b, nc), expected)


@pytest.mark.parametrize("point", [(3, 4.5, 2), (1e-9, 0.03, 8), (150, 3, 0), (2100, 2000, 5)])
def test_chi_square_by_its_definition_and_as_a_limit_of_f(point):
    w, a, nc = mp.mpf(point[0]) / 2, mp.mpf(point[1]) / 2, point[2]
    expected = mixture(
        nc,
        lambda j: mp.gammainc(a + j, 0, w, regularized=True),
        lambda j: mp.gammainc(a + j, w, regularized=True),
        lambda j: w ** (a + j - 1) * mp.exp(-w) / mp.gamma(a + j) / 2,
    )
    assert_close(values(ncx2, *point, dps=50), expected, dps=50)
    expected[2] *= 2 * a
    for dfd in INF, 1e300:
        assert_close(values(ncf, w / a, 2 * a, dfd, nc), expected)


@pytest.mark.parametrize("dps", [1, 25, 120])
@pytest.mark.parametrize(("x", "nc"), [(2, 3), (1e6, 1.001e6), (1e6, 1e6), (5e-324, 1e30), (1e40, 1e-9), (1e90, 1e90)])
def test_chi_square_of_one_degree_is_a_squared_normal(x, nc, dps):
    with mp.workdps(500):
        t, delta = mp.sqrt(x), mp.sqrt(nc)
        near, far = mp.npdf(t - delta), mp.npdf(t + delta)
        tails = mp.ncdf(t - delta) - mp.ncdf(-t - delta), mp.ncdf(delta - t) + mp.ncdf(-t - delta)
        expected = [*tails, (near + far) / (2 * t), (far - near) / (2 * delta)]
        assert_close(values(ncx2, x, 1, nc, dps=dps), expected, dps)


@pytest.mark.parametrize("nc", [0, 5e-324, 3, 1e5, 1.7e308])
@pytest.mark.parametrize(("x", "a"), [(0.3, 5e-324), (5e-324, 2.5), (1 - 2**-53, 1e4), (0.999, 1.7e308)])
def test_beta_in_closed_form_where_b_is_one(x, a, nc):
    with mp.workdps(700):
        y, mu = mp.mpf(x), mp.mpf(nc) / 2
        exponent = a * mp.ln(y) - mu * (1 - y)
        cdf = mp.exp(exponent)
        assert_close(values(ncbeta, x, a, 1, nc), [cdf, -mp.expm1(exponent), cdf * (a / y + mu), cdf * (y - 1) / 2])


def test_series_and_integral_agree(monkeypatch):
    """The orders are just large enough for the integral, where its path has the least room."""
    rng = random.Random(1)
    for b in (1e-30, 1e-3, 0.4, 0.6, 3, 30, 400, 1e5, 1e30, INF):
        for score in (rng.uniform(-4, -1), rng.uniform(-1, 1), rng.uniform(1, 9)):
            a = rng.choice((0.01, 150, 350))
            x = 350 / a * math.exp(score * math.sqrt(1 / 200 + 1 / max(b, 0.3))) * min(b, 1)
            point = (x, 2 * a, 2 * b, 2 * (350 - a))
            with monkeypatch.context() as patch:
                patch.setattr(noncentral, "least_order", lambda depth: INF)
                by_series = values(ncf, *point, dps=15)
            assert_close(values(ncf, *point, dps=15), by_series, dps=15)


@pytest.mark.parametrize("dps", [1, 5, 22])
def test_the_central_chi_square_at_its_mean_on_both_sides_of_the_least_order(dps):
    """Here the pole pushes the path farthest, and the integrand falls least."""
    for a in range(60, 420, 15):
        expected = mp.gammainc(a, a + 0.5, regularized=True)
        assert error(ncx2.sf(2 * a + 1, 2 * a, 0, dps=dps), expected) < 10.0 ** -(dps + 1)


def test_recurrences_at_wild_points():
    """F(a) − F(a + 1) = −2 ∂F/∂nc, and y(1 − y) ∂F/∂y is a times that, plus μ times the same at a + 1."""
    rng = random.Random(2)
    for _ in range(16):
        a, b, nc, odds = (Fraction(10 ** (rng.uniform(-1, 1) * rng.choice((3, 10, 300)))) for _ in range(4))
        y = odds / (1 + odds)
        here, above = ([*map(mp.convert, values(ncbeta, y, first, b, nc, dps=20))] for first in (a, a + 1))
        assert abs(here[0] + here[1] - 1) < 1e-21
        assert abs((above[0] - 2 * here[3]) / here[0] - 1) < 1e-21
        assert abs((here[1] - 2 * here[3]) / above[1] - 1) < 1e-21
        assert abs((2 * a * here[3] + nc * above[3]) / (here[2] * (y * (1 - y))) + 1) < 1e-21


def test_infinite_dfn_leaves_the_denominator():
    for function in ncf.cdf, ncf.sf, ncf.pdf:
        assert error(function(0.7, INF, 5, 3), mp.convert(function(0.7, 1e60, 5, 3))) < 1e-51
    assert ncf.dcdf_dnc(0.7, INF, 5, 3) == 0


@pytest.mark.parametrize(
    ("module", "point", "cdf", "pdf"),
    [
        (ncx2, (-1, 3, 2), 0, 0),
        (ncx2, (-INF, 3, INF), 0, 0),
        (ncx2, (0, 1.5, 2), 0, INF),
        (ncx2, (0, 2, 2), 0, mp.exp(-1) / 2),
        (ncx2, (0, 2.5, 2), 0, 0),
        (ncx2, (INF, 3, 2), 1, 0),
        (ncx2, ("1e900", 3, INF), 0, 0),
        (ncx2, (1, INF, 2), 0, 0),
        (ncf, (0, 2, 7, 4), 0, mp.exp(-2)),
        (ncf, (0, 2, INF, 4), 0, mp.exp(-2)),
        (ncf, (0, 1, 7, 0), 0, INF),
        (ncf, (INF, 2, INF, 4), 1, 0),
        (ncf, (3, 2, 7, INF), 0, 0),
        (ncf, (0.5, INF, INF, 1), 0, 0),
        (ncf, (2, INF, INF, 1), 1, 0),
        (ncbeta, (0, 1, 5, 2), 0, 5 * mp.exp(-1)),
        (ncbeta, (0, 0.5, 5, 10), 0, INF),
        (ncbeta, (1, 3, 0.5, 2), 1, INF),
        (ncbeta, (1, 3, 1, 5), 1, 5.5),
        (ncbeta, (1, 3, 2, INF), 1, 0),
        (ncbeta, (1.5, 3, 0.5, 2), 1, 0),
        (ncbeta, (0.5, 3, 2, INF), 0, 0),
        (ncbeta, (0.5, INF, 2, 1), 0, 0),
        (ncbeta, (0.5, 3, INF, 1), 1, 0),
    ],
)
def test_limits_and_the_ends_of_the_support(module, point, cdf, pdf):
    lower, upper, density, slope = values(module, *point)
    assert (lower, upper, slope) == (cdf, 1 - cdf, 0)
    assert density == pdf or error(density, pdf) < 1e-26


@pytest.mark.parametrize(
    ("module", "point", "message"),
    [
        (ncx2, (1, 0, 1), "df must be positive"),
        (ncx2, (1, 1, -1e-300), "nc must not be negative"),
        (ncx2, (INF, 1, INF), "no limit"),
        (ncx2, (INF, INF, 1), "no limit"),
        (ncf, (-1, -2, 1, 1), "dfn must be positive"),
        (ncf, (1, 2, -INF, 1), "dfd must be positive"),
        (ncf, (math.nan, 2, 1, 1), "x must be a number, not NaN"),
        (ncf, (1, INF, INF, 1), "no limit"),
        (ncf, (1, INF, 3, INF), "no limit"),
        (ncbeta, (0.5, 1, 0, 1), "b must be positive"),
        (ncbeta, (0.5, 1, INF, INF), "no limit"),
    ],
)
def test_value_errors_name_the_cause(module, point, message):
    with pytest.raises(ValueError, match=message):
        module.cdf(*point)
