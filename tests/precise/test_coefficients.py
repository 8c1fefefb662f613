"""The generated coefficients against the closed forms that the paper prints, and against their definitions."""

import pytest
from precise.definitions import error, mp, saddle

from nctdist.precise import coefficients

# x below, above and very near δ; z large and small
POINTS = [(50, 100, 75), (9, 7.5, 2), (30, 1000, 30.001), (30, 1000, 30.02), (1e5, 3, 2e5), (1e-3, 1e4, 3e-3)]


def assert_close(values, expected):
    for value, closed_form in zip(values, expected, strict=True):
        assert error(value, closed_form) < 1e-51


@pytest.fixture(autouse=True)
def _room_for_the_closed_forms_to_cancel():
    with mp.workdps(250):
        yield


@pytest.mark.parametrize(("x", "nc"), [(2.5, 10), (-1.3, 0.7), (7, -3)])
def test_6_4_and_6_14(x, nc):
    c, b = coefficients.large_df(x, 1000, nc, 3), coefficients.large_df_unscaled(x, 1000, nc, 3)
    x, d = mp.mpf(x), mp.mpf(nc)
    first = (x * d - x**2 - 1) / 8
    common = 3 * d**3 * x**3 - 9 * d**2 * x**4 + 9 * d * x**5 - 3 * x**6 - 2 * d**2 * x**2 - 5 * d * x**3 + 7 * x**4
    assert c[0] == b[0] == 0
    assert_close(c[1:], [first, (common - 3 * d * x + 5 * x**2 + 3) / 192])
    assert_close(b[1:], [first, (common + d * x + x**2 - 1) / 192])


def test_a_coefficient_that_vanishes_is_exactly_zero():
    assert coefficients.large_df("0.1", 1000, "10.1", 2) == [0, 0]
    assert coefficients.binomial(5, 5) == [1, 2, 1, 0, 0]


def test_6_15():
    fractions = [(1, 1), (1, 6), (1, 72), (-139, 6480), (-571, 155520)]
    assert_close(coefficients.stirling(5), [mp.fdiv(*pair) for pair in fractions])


def test_generating_functions_of_sections_4_and_5():
    n = mp.mpf("10.3")
    y = 25 / (n + 25)
    for values, function in [
        (coefficients.elementary(5, "10.3", 20, 6), lambda t: (1 + t) ** (n / 2 - 0.5) / (1 - y * (t + 1))),
        (coefficients.binomial("10.3", 6), lambda t: (1 + t) ** (n / 2 - 0.5)),
        (coefficients.large_nc(5, "10.3", 20, 6), lambda t: (1 + t) ** (-n / 2) / (1 + y * t)),
    ]:
        assert_close(values, mp.taylor(function, 0, 5))


@pytest.mark.parametrize("point", [*POINTS, (1e-8, 1, 3e-8)])
def test_6_21_and_6_30(point):
    s = saddle(*point)
    t0, t1 = s.t0, s.t1
    m = t0 * (t0 - 1) * (2 * t0 - 1)
    t2 = t1**2 * (3 * t0**2 - 3 * t0 + 1) / (3 * m)
    t3 = t1**3 * (18 * t0**4 - 36 * t0**3 + 24 * t0**2 - 6 * t0 + 1) / (36 * m**2)
    t4 = -(t1**4) * (9 * t0**2 - 9 * t0 + 1) / (270 * m**3)
    assert_close(coefficients.uniform_saddle(*point, 5), [t0, t1, t2, t3, t4])
    assert_close(coefficients.uniform_saddle(*point, 1), [t0])
    assert error(coefficients.eta(*point), s.eta) < 1e-51


@pytest.mark.parametrize("point", [*POINTS, (30, 1000, "30.00000000000000000001"), (1e30, 3, 1)])
def test_6_29_and_6_31(point):
    s = saddle(*point)
    t0, t1, rho = s.t0, s.t1, s.rho
    a = [
        -(rho**2),
        2 * rho * (7 + 3 * rho),
        -3 * rho**2 - 84 * rho + 11,
        186 * rho - 66,
        129 - 216 * rho,
        96 * rho - 72,
    ]
    big_g2 = sum(a[k] * t0**k for k in range(6)) / (24 * (t0 * (t0 - 1) * (2 * t0 - 1)) ** 2)
    g0 = mp.sqrt(rho / t0) * t1 / (rho - t0) - 1 / s.eta
    g2 = mp.sqrt(rho / t0) * big_g2 * (t1 / (rho - t0)) ** 3 - 1 / s.eta**3
    assert_close(coefficients.regular_part(*point, 3)[::2], [g0, g2])
    assert_close(coefficients.uniform(*point, 2), [g0, -g2])


@pytest.mark.parametrize("point", POINTS)
def test_6_40(point):
    s = saddle(*point)
    tp, y = s.tp, s.y
    r1 = mp.sqrt(2) * tp * (tp + 1) / mp.sqrt(2 * tp + 1)
    r2 = r1**2 * (3 * tp**2 + 3 * tp + 1) / (3 * tp * (tp + 1) * (2 * tp + 1))
    b = [-1, -14 * y - 6, 11 * y**2 - 84 * y - 3, 6 * y * (11 * y - 31), 3 * y * (43 * y - 72), 24 * y * (3 * y - 4)]
    below = 24 * tp**2.5 * (tp + 1) ** 2 * (2 * tp + 1) ** 2 * (tp * y + 1) ** 3
    d0, d1 = r1 / (mp.sqrt(tp) * (1 + y * tp)), r1**3 * sum(b[k] * tp**k for k in range(6)) / below
    assert_close(coefficients.remainder_saddle(*point, 3), [tp, r1, r2])
    assert_close(coefficients.remainder(*point, 2), [d0, d1])


@pytest.mark.parametrize(("x", "df"), [(3, 10), (1000, 7.5), (0.01, 1e4)])
def test_8_7(x, df):
    s = saddle(x, df, x)
    t0 = s.t0
    above = 540 * t0**4 - 1485 * t0**3 + 1269 * t0**2 - 369 * t0 + 41
    g2 = -(s.t1**3) * above / (2160 * (t0 * (t0 - 1) * (2 * t0 - 1)) ** 3)
    assert coefficients.eta(x, df, x) == 0
    assert_close([coefficients.regular_part(x, df, x, 3)[2], *coefficients.transition(x, df, x, 1, 1)], [g2, g2])


@pytest.mark.parametrize("k", [0, 3])
def test_8_3_sums_to_the_coefficient(k):
    point = (500, 100, 510)
    eta = saddle(*point).eta
    total = sum(eta**j * g for j, g in enumerate(coefficients.transition(*point, k, 40)))
    assert error(coefficients.regular_part(*point, 2 * k + 1)[-1], total) < 1e-50
