"""`precise.cdf`, `sf`, `pdf` and `dcdf_dnc`."""

import math
import random

import pytest
from precise.definitions import defining_series, error, mp

from nctdist import precise
from nctdist.precise import integrals, ncf
from nctdist.precise._t import cost as costs

FUNCTIONS = ["cdf", "sf", "pdf", "dcdf_dnc"]

# x, df and nc, all positive: from everyday points, through large and tiny parameters, to the ends of the doubles.
POINTS = [
    (0.34, 5, 1.3),
    (3.47, 58, 5.66),
    (166.6, 17461, 169.3),
    (99325.3, 35.6, 52821.1),
    (72.4, 7.1e10, 70.8),
    (6149.2, 3.68, 4.03),
    (34.7, 1359.9, 0.81),
    (52966.6, 0.795, 0.022),
    (8.64, 2.5e-4, 0.115),
    (4294.4, 582.3, 323.4),
    (924.5693, 1.5e271, 924.5694),
    (1.48, 4e-20, 1e-127),
    (2.2e-4, 4.3e-5, 36.4),
    (1e-298, 1.7e-245, 2.7e28),
    (0.091, 0.34, 3.3e44),
    (2.2e-15, 1.4e-10, 5.2e71),
    (40, 1e-300, 40),
    (1e150, 1e40, 1e150),
]


def both_sides(function, x, df, nc):
    return (mp.convert(function(t, df, nc, dps=20)) for t in (x, -x))


@pytest.mark.parametrize(("x", "df", "nc"), POINTS)
def test_t_squared_is_f(x, df, nc, monkeypatch):
    """With the t by quadrature, the two sides have no method in common."""
    monkeypatch.setattr(costs, "quadrature", lambda dps: 0)
    with mp.workdps(700):
        square = mp.mpf(x) ** 2, 1, df, mp.mpf(nc) ** 2
    inside, outside, density, slope = (mp.convert(getattr(ncf, name)(*square, dps=22)) for name in FUNCTIONS)
    right, left = both_sides(precise.cdf, x, df, nc)
    assert abs((left + inside) / right - 1) < 1e-21
    assert abs((left + precise.sf(x, df, nc, dps=20)) / outside - 1) < 1e-21
    assert abs(sum(both_sides(precise.pdf, x, df, nc)) / (2 * density * x) - 1) < 1e-21
    right, left = both_sides(precise.dcdf_dnc, x, df, nc)
    assert abs((left + 2 * slope * nc) / right - 1) < 1e-21


@pytest.mark.parametrize(("x", "df", "nc"), POINTS)
def test_the_opposite_tail_is_the_laplace_integral(x, df, nc):
    """It can be too small to count in the square."""
    assert error(precise.sf(x, df, -nc, dps=20), mp.convert(integrals.laplace_r(x, df, nc, dps=22))) < 1e-21


@pytest.mark.parametrize(("x", "df", "nc"), [POINTS[k] for k in (2, 3, 9, 12, 14)])
def test_derivatives_in_the_opposite_tail(x, df, nc):
    """The slope is a difference of (3.11). The density is E[S] times the slope at df + 1 and x √(1 + 1/df)."""
    with mp.workdps(200):
        n, step = mp.mpf(df), mp.mpf(1e-9) / (x + nc)
        wider = x * mp.sqrt(1 + 1 / n), n + 1
        below, above = (mp.convert(integrals.laplace_r(*wider, nc + h, dps=27)) for h in (-step, step))
        slope, mean = (above - below) / (2 * step), mp.sqrt(2 / n) * mp.gammaprod([(n + 1) / 2], [n / 2])
        assert error(precise.dcdf_dnc(*wider, -nc, dps=17), slope) < 1e-17
        assert error(precise.pdf(x, df, -nc, dps=17), -mean * slope) < 1e-17


@pytest.mark.parametrize("point", [("2", "5.3", "1.5"), ("0.7", "0.01", "-2"), ("30", "2.5", "6")])
def test_fifty_digits_by_default(point):
    expected = defining_series(*point)
    assert error(precise.cdf(*point), expected.cdf) < 1e-51
    assert error(precise.sf(*point), expected.sf) < 1e-51


@pytest.mark.parametrize(
    ("x", "nc", "dps"),
    [
        *[(1.5, 0.5, dps) for dps in (1, 5, 100, 400)],
        (-3, 4, 150),
        (-3, 40, 101),
        (60, 70, 150),
        (1e-300, 1, 30),
        (-1e300, 2, 30),
        (1e8, 1e8, 30),
        (1, 1e100, 30),
        (-1, 1e170, 30),
    ],
)
def test_two_degrees_of_freedom_in_closed_form(x, nc, dps):
    """F = Φ(−δ) + r exp(−δ²(1 − r²)/2) Φ(δr), with r = x/√(2 + x²)."""
    with mp.workdps(1300):
        t, delta = mp.mpf(x), mp.mpf(nc)
        r = t / mp.sqrt(2 + t**2)

        def ncdf(u):
            return mp.ncdf(u) if u > -1e50 else mp.npdf(u) / -u * mp.hyp2f0(1, 0.5, -2 / u**2)

        expected = ncdf(-delta) + r * mp.exp(-(delta**2) * (1 - r**2) / 2) * ncdf(delta * r)
        assert error(precise.cdf(x, 2, nc, dps=dps), expected) < mp.mpf(10) ** -(dps + 1)


@pytest.mark.parametrize("dps", [30, 120])
@pytest.mark.parametrize(("x", "df"), [(-2, 3.5), (1e5, 1e-9), (0, 7), (-30, 1e12)])
def test_students_density(x, df, dps):
    with mp.workdps(160):
        n = mp.mpf(df)
        kernel = (1 + mp.mpf(x) ** 2 / n) ** (-n / 2)
        density = kernel / (mp.sqrt(n + mp.mpf(x) ** 2) * mp.beta(0.5, n / 2))
        assert error(precise.pdf(x, df, 0, dps=dps), density) < mp.mpf(10) ** -dps
        assert error(precise.dcdf_dnc(x, df, 0, dps=dps), -kernel * mp.npdf(0)) < mp.mpf(10) ** -dps


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("point", [(3, 4.5, 2), (-3, 4.5, 20), (0, 2.5, -1), (7e5, 8e8, 0.3), (1, 1e-150, 30)])
def test_series_and_quadrature_agree(name, point, monkeypatch):
    found = []
    for cost in 0, math.inf:
        monkeypatch.setattr(costs, "quadrature", lambda dps, cost=cost: cost)
        found.append(getattr(precise, name)(*point, dps=40))
    assert error(found[0], mp.convert(found[1])) < 1e-41


def test_tails_add_up_and_obey_the_recurrence_in_df():
    """x f_n(x) = n (F_(n+2)(x √(1 + 2/n)) − F_n(x))."""
    rng = random.Random(4)
    for _ in range(12):
        n, nc = 10 ** rng.uniform(-6, 6), rng.choice((-1, 1)) * 10 ** rng.uniform(-2, 5)
        x = nc * (1 + rng.uniform(-1, 1) / math.sqrt(1 + n))
        lower, upper, density = (mp.convert(f(x, n, nc, dps=20)) for f in (precise.cdf, precise.sf, precise.pdf))
        wider = mp.convert(precise.cdf(x * mp.sqrt(1 + 2 / mp.mpf(n)), mp.mpf(n) + 2, nc, dps=20))
        assert abs(lower + upper - 1) < 1e-21
        assert abs(lower + density * x / n - wider) < 1e-21 * max(lower, wider)


def test_vanishing_df():
    """As n → 0, S is almost surely near 0, and P(S > t) is (n/2) E₁(nt²/2)."""
    assert error(precise.sf(-2e-5, 1e-279, -9.7, dps=30), mp.ncdf(-9.7)) < 1e-31
    assert error(precise.dcdf_dnc(-2e-5, 1e-279, -9.7, dps=30), -mp.npdf(9.7)) < 1e-31
    n = mp.mpf(2e-270)
    assert error(precise.cdf(0.05, n, 4e40, dps=30), n / 2 * mp.e1(n * (mp.mpf(4e40) / 0.05) ** 2 / 2)) < 1e-31


def test_infinite_df_is_the_normal_distribution():
    assert error(precise.cdf(-40, math.inf, 2), mp.ncdf(-42)) < 1e-51
    assert error(precise.sf("0.1", "inf", "0.3"), mp.ncdf(mp.mpf("0.2"))) < 1e-51
    assert error(precise.dcdf_dnc(1, math.inf, 3), -mp.npdf(2)) < 1e-51
    with mp.workdps(700):
        assert error(precise.pdf("0.1", math.inf, "1e300"), mp.npdf(mp.mpf("1e300") - mp.mpf("0.1"))) < 1e-51


@pytest.mark.parametrize("df", [3, math.inf])
@pytest.mark.parametrize(
    ("x", "nc", "cdf"),
    [(math.inf, 1, 1), (-math.inf, 1, 0), (1, math.inf, 0), ("1e900", "inf", 0), (math.inf, -math.inf, 1)],
)
def test_infinite_arguments_give_the_limit(x, df, nc, cdf):
    assert [getattr(precise, name)(x, df, nc) for name in FUNCTIONS] == [cdf, 1 - cdf, 0, 0]


def test_a_probability_never_exceeds_one():
    assert precise.cdf(1e6, 30, 0, dps=15) == 1
