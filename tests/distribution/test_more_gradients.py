"""The derivatives of Marcum's Q, and of the mean and the variance, against their definitions in mpmath."""

from fractions import Fraction

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import nctdist
from nctdist import ncbeta, ncf, ncx2, precise, value_and_grad
from nctdist._distribution import chi


def of_t(n, nc):
    mean = nc * mp.sqrt(n / 2) * mp.gamma((n - 1) / 2) / mp.gamma(n / 2)
    return mean, n * (1 + nc**2) / (n - 2)


def of_f(m, n, nc):
    return n * (m + nc) / (m * (n - 2)), (n / m) ** 2 * ((m + nc) ** 2 + 2 * m + 4 * nc) / ((n - 2) * (n - 4))


def of_beta(a, b, nc):
    """From the first two moments of 1 − B, which are b E[1/s] and b(b + 1) E[1/s − 1/(s + 1)] for s = a + b + j."""
    first, second = (mp.hyp1f1(1, s + 1, -nc / 2) / s for s in (a + b, a + b + 1))
    return 1 - b * first, 1 - 2 * b * first + b * (b + 1) * (first - second)


def of_chi(k, nc):
    return mp.sqrt(2) * mp.gamma((k + 1) / 2) / mp.gamma(k / 2) * mp.hyp1f1(-0.5, k / 2, -(nc**2) / 2), k + nc**2


RAW_MOMENTS = {nctdist: of_t, ncf: of_f, ncx2: lambda k, nc: (k + nc, (k + nc) ** 2 + 2 * k + 4 * nc)}
RAW_MOMENTS |= {ncbeta: of_beta, chi: of_chi}
POINTS = {
    nctdist: [(2.001, 1), (3, -2), (7.5, 0), (40, 1e-9), (1e4, 300), (1e15, 2), (6, 1e100)],
    ncf: [(1, 4.001, 3), (3, 20, 0), (1e-9, 7, 2), (1e12, 1e15, 5), (2, 9, 1e40)],
    ncx2: [(3, 4), (1e-9, 1e20)],
    ncbeta: [(2, 3, 4), (2, 3, 0), (1e-12, 1, 30), (1e-6, 1e-7, 1e-3), (4, 2, 2047.99999), (3, 50, 1e7), (1e9, 3e9, 1)],
    chi: [(2, 0), (2, 3), (1, 0.5), (1e-9, 1e-3), (0.3, 0.8), (0.01, 7), (1e12, 2), (2, 1e6), (2, 1e9), (3, 2e9)],
}


def true_gradient(function, point, step=2.0**-200):
    """The value and the derivatives, by forward differences at a precision that leaves them 50 digits."""
    value = function(*point)
    moved = ([*point[:k], point[k] + step, *point[k + 1 :]] for k in range(len(point)))
    return float(value), [float((function(*there) - value) / step) for there in moved]


@pytest.mark.parametrize("name", ["mean", "var"])
@pytest.mark.parametrize(("module", "point"), [(module, point) for module in POINTS for point in POINTS[module]])
def test_moments(module, point, name):
    """A derivative can pass through 0, so a small error is allowed beside the value over the size of all arguments."""

    def moment(*shapes):
        first, second = RAW_MOMENTS[module](*shapes)
        return first if name == "mean" else second - first**2

    with mp.workprec(900):
        value, gradient = true_gradient(moment, [mp.mpf(argument) for argument in point])
    found_value, found = value_and_grad(getattr(module, name), *point)
    assert found_value == getattr(module, name)(*point) == pytest.approx(value, rel=5e-15, abs=0)
    assert_allclose(found, gradient, rtol=1e-14, atol=2e-15 * abs(value) / (1 + max(point)))


@pytest.mark.parametrize("module", POINTS)
@pytest.mark.parametrize("name", ["mean", "var"])
def test_a_moment_has_derivatives_wherever_it_exists(module, name, wild):
    function = getattr(module, name)
    point = np.array([wild.positive()[:2000] for _ in POINTS[module][0]])
    point = np.where(wild.rng.random(point.shape) < 0.05, wild.rng.choice([0, -1, np.inf], point.shape), point)
    value, gradient = value_and_grad(function, *point)
    assert_array_equal(value, function(*point))
    for k, argument in enumerate(gradient._fields):
        assert_array_equal(np.isnan(gradient[k]), np.isnan(value))
        assert_array_equal(value_and_grad(function, *point[:, ::-1], wrt=argument)[1][k], gradient[k][::-1])


@pytest.mark.parametrize("point", [(1, 2, 3), (0.2, 0.5, 1e-3), (7.5, 30, 2), (2, 1, 25), (3, 1000.5, 1001.25)])
def test_marcum_q(point):
    def logarithm(m, a, b):
        """Of the smaller tail."""
        tail = precise.ncx2.sf if point[2] > point[1] else precise.ncx2.cdf
        return mp.log(tail(b * b, 2 * m, a * a, dps=45))

    with mp.workdps(50):
        value, gradient = true_gradient(logarithm, [Fraction(argument) for argument in point], Fraction(1, 2**70))
    found_value, found = value_and_grad(ncx2.marcum_q, *point)
    expected = np.exp(value) * np.array(gradient) * (1 if point[2] > point[1] else -1)
    assert found_value == ncx2.marcum_q(*point)
    assert_allclose(found[1:], expected[1:], rtol=1e-13)  # `value` is a rounded logarithm
    assert_allclose(found.m, expected[0], rtol=1e-13, atol=1e-13 * np.exp(value) / point[0])


@pytest.mark.parametrize(
    ("point", "expected"), [((2e-5, 3e262, 1e-303), 1), ((12, 4e-227, 1e289), 0), ((5e-324, 1e-182, 4e233), 0)]
)
def test_marcum_q_where_the_squares_are_far_beyond_the_doubles(point, expected):
    assert value_and_grad(ncx2.marcum_q, *point) == (ncx2.marcum_q(*point), (0, 0, 0))
    assert ncx2.marcum_q(*point) == expected


def test_each_derivative_of_marcum_q_alone(wild):
    point = np.array([wild.positive()[:2000] for _ in range(3)])
    value, gradient = value_and_grad(ncx2.marcum_q, *point)
    assert_array_equal(value, ncx2.marcum_q(*point))
    assert not np.isnan(gradient).any()
    for k, argument in enumerate(("m", "a", "b")):
        assert_array_equal(value_and_grad(ncx2.marcum_q, *point, wrt=argument)[1][k], gradient[k])
    labelled = value_and_grad(ncx2.marcum_q, pd.Series(point[0]), *point[1:])[1]
    pd.testing.assert_series_equal(labelled.a, pd.Series(gradient.a))
