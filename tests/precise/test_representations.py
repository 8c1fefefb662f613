"""Every exact representation against the defining series (1.1), to 30 digits."""

from functools import partial

import pytest
from precise.definitions import defining_series, error, mp

from nctdist.precise import contours, integrals, series

EITHER_SIGN = [
    (series.cdf, "cdf"),
    (series.sf, "sf"),
    (series.p, "p"),
    (series.q, "q"),
    (series.r, "r"),
    (integrals.kummer_p, "p"),
    (integrals.kummer_p_reflected, "p"),
    (integrals.kummer_q, "q"),
    (integrals.kummer_q_reflected, "q"),
    (integrals.erfc_cdf, "cdf"),
    (integrals.erfc_sf, "sf"),
    (integrals.erf_cdf, "cdf"),
    (integrals.incomplete_gamma_cdf, "cdf"),
    (partial(integrals.trapezoidal_cdf, step="0.025", start=-16, stop=2), "cdf"),
    (contours.line_p, "p"),
    (partial(contours.line_p, side="left"), "p"),
    (contours.line_q, "q"),
    (contours.line_r, "r"),
    (partial(contours.line_r, side="left"), "r"),
    (contours.loop_p, "p"),
    (contours.loop_q, "q"),
    (contours.loop_r, "r"),
    (contours.loop_cdf, "cdf"),
    (contours.loop_sf, "sf"),
]
NOT_NEGATIVE = [(integrals.laplace_r, "r"), (contours.hankel_h, "h"), (contours.hankel_cdf, "cdf")]
POINTS = [("2", "5.3", "1.5"), ("1.2", "7.7", "-0.8")]


def name(function):
    return getattr(function, "func", function).__name__ if callable(function) else None


@pytest.mark.parametrize("point", POINTS, ids=["positive", "negative"])
@pytest.mark.parametrize(("function", "quantity"), EITHER_SIGN, ids=name)
def test_for_either_sign_of_nc(function, quantity, point):
    assert error(function(*point, dps=30), getattr(defining_series(*point), quantity)) < 1e-31


@pytest.mark.parametrize("point", [POINTS[0], ("0.7", "0.4", "0")], ids=["positive", "central"])
@pytest.mark.parametrize(("function", "quantity"), NOT_NEGATIVE, ids=name)
def test_for_nc_not_negative(function, quantity, point):
    assert error(function(*point, dps=30), getattr(defining_series(*point), quantity)) < 1e-31


@pytest.mark.parametrize(
    ("function", "quantity", "point"),
    [
        (series.r, "r", ("3", "10.3", "9")),
        (series.sf, "sf", ("1e6", "0.001", "-1")),
        (integrals.kummer_p_reflected, "p", ("0.5", "10.3", "9")),
        (integrals.kummer_q_reflected, "q", ("3", "0.001", "1")),
        (integrals.erf_cdf, "cdf", ("0.5", "10.3", "9")),
        (integrals.erf_cdf, "cdf", ("3", "10.3", "3")),
        (integrals.incomplete_gamma_cdf, "cdf", ("20", "1e-9", "9")),
        (partial(contours.line_p, side="left"), "p", ("0.5", "10.3", "9")),
        (contours.loop_p, "p", ("1e6", "0.4", "3")),
        (contours.hankel_h, "h", ("5", "1000.5", "9")),
    ],
    ids=name,
)
def test_where_a_formula_cancels_or_is_steep(function, quantity, point):
    assert error(function(*point, dps=30), getattr(defining_series(*point), quantity)) < 1e-31


@pytest.mark.parametrize("point", POINTS)
def test_reflection_to_negative_x(point):
    x, df, nc = point
    expected, reflected = defining_series(*point), (-mp.mpf(x), df, -mp.mpf(nc))
    assert error(series.cdf(*reflected), expected.sf) < 1e-51
    assert error(series.sf(*reflected), expected.cdf) < 1e-51


def test_series_at_x_or_nc_zero():
    assert error(series.cdf(0, 3, 20), mp.ncdf(-20)) < 1e-51
    assert error(series.cdf(0, 3, 20, terms=2), mp.ncdf(-20)) < 1e-51
    assert error(series.r(0, 3, 20), mp.ncdf(-20)) < 1e-51
    assert error(series.cdf(1, 1, 0), 0.75) < 1e-51
    assert error(series.sf(1, 1, 0), 0.25) < 1e-51
    assert series.p(0, 3, 1) == series.q(1, 3, 0) == 0


@pytest.mark.parametrize("point", POINTS)
def test_parabolic_cylinder_functions_are_the_derivatives(point):
    (x, n, delta), h = map(mp.mpf, point), mp.mpf("1e-20")
    by_x = (defining_series(x + h, n, delta).cdf - defining_series(x - h, n, delta).cdf) / (2 * h)
    by_delta = (defining_series(x, n, delta + h).cdf - defining_series(x, n, delta - h).cdf) / (2 * h)
    for sign in (1, -1):
        assert error(integrals.parabolic_cylinder_pdf(sign * x, n, sign * delta, dps=30), by_x) < 1e-31
        assert error(integrals.parabolic_cylinder_dcdf_dnc(sign * x, n, sign * delta, dps=30), by_delta) < 1e-31


@pytest.mark.parametrize("point", POINTS)
def test_p_is_half_a_noncentral_beta(point):
    x, n, delta = map(mp.mpf, point)
    beta = series.noncentral_beta(0.5, n / 2, delta**2, x**2 / (n + x**2))
    assert error(beta, 2 * defining_series(*point).p) < 1e-51


def test_noncentral_beta_in_closed_form():
    """For q = 1, I_y(p + j, 1) = y^(p+j), and the sum is an exponential."""
    assert error(series.noncentral_beta(3.25, 1, 400, 0.25), mp.mpf(0.25) ** 3.25 * mp.exp(-150)) < 1e-51


@pytest.mark.parametrize(("p", "q", "y"), [(0.5, 5.15, 0.7), (1, 0.001, 0.999), (2.5, 300, 0.001)])
def test_backward_recursion(p, q, y):
    values = series.beta_recursion(p, q, y, 40)
    assert len(values) == 41
    for j in (0, 1, 17, 40):
        assert error(values[j], mp.betainc(p + j, q, 0, y, regularized=True)) < 1e-51


@pytest.mark.parametrize(("nc", "eps"), [("7.5", "1e-16"), ("-17.5", "1e-16"), ("1e-9", "1e-300"), ("1e15", "0.5")])
def test_start_index_solves_its_equation(nc, eps):
    z, j = mp.mpf(nc) ** 2 / 2, mp.convert(series.start_index(nc, eps))
    newton_step = (j - z + j * mp.ln(z / j) - mp.ln(mp.mpf(eps))) / mp.ln(z / j)
    assert j > z
    assert abs(newton_step / j) < 1e-51


def test_last_index():
    assert [series.last_index(5, 10, 7.5), series.last_index(15, 510, 17.5), series.last_index(1, 1, 0)] == [71, 215, 1]


@pytest.mark.parametrize(("t", "nc"), [("1.35", 70), ("1e-30", -3), ("1e20", 2)])
def test_erfc_integrand(t, nc):
    with mp.workdps(120):
        at = mp.mpf(t)
        expected = 4 * mp.erfc((nc - 52 * at) / mp.sqrt(2)) * mp.exp(-2 * at**2) * at**3
        assert error(integrals.erfc_integrand(52, 4, nc, t), expected) < 1e-51


def test_trapezoidal_rule_reaches_its_last_node_with_floats():
    assert 3 * 0.1 > 0.3
    exact = integrals.trapezoidal_cdf(1, 10, 5, "0.1", 0, "0.3")
    assert error(integrals.trapezoidal_cdf(1, 10, 5, 0.1, 0, 0.3), mp.convert(exact)) < 1e-14
