"""Laws that need no reference, from the smallest double to the largest."""

import math

import numpy as np
import pytest
from numpy import inf, nan
from numpy.testing import assert_array_equal

import nctdist
from nctdist._numerics.laws import normal_above

FORWARD = [getattr(nctdist, name) for name in ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "dcdf_dnc")]
TINY = np.finfo(float).tiny


def check_ranges(x, df, nc):
    lower, upper, density, log_lower, log_upper, log_density, slope = (f(x, df, nc) for f in FORWARD)
    assert np.all((lower >= 0) & (upper >= 0) & (abs(lower + upper - 1) <= 2.3e-16))
    assert np.all((density >= 0) & (density < 0.4) & (slope <= 0) & (slope > -0.4))
    for value, logarithm in ((lower, log_lower), (upper, log_upper), (density, log_density)):
        assert np.all(logarithm <= 0)
        assert np.all(abs(np.exp(logarithm) - value) <= 4e-16 * (2 + np.minimum(-logarithm, 800)) * value + 1e-323)


def test_ranges(wild):
    check_ranges(*wild.points())


def test_ranges_and_order_at_landmarks(landmarks):
    signed = np.r_[-landmarks[::-1], 0, landmarks]
    check_ranges(*np.meshgrid(signed, landmarks, signed[1:-1]))
    logs = nctdist.logcdf(signed[:, None, None], landmarks[:, None], signed[1:-1])
    assert np.all(logs[:-1] <= logs[1:] * (1 - 1e-14) + TINY)
    assert np.all(logs[..., 1:] <= logs[..., :-1] * (1 - 1e-14) + TINY)


def test_reflection_is_exact(wild):
    x, df, nc = wild.points()
    x[:100], nc[50:150] = 0, 0
    assert_array_equal(nctdist.sf(x, df, nc), nctdist.cdf(0 - x, df, 0 - nc))
    assert_array_equal(nctdist.logsf(x, df, nc), nctdist.logcdf(-x, df, -nc))


def test_monotone(wild):
    x, df, nc = wild.points()
    bound = nctdist.cdf(x, df, nc) * (1 + 1e-14) + TINY
    assert np.all(nctdist.cdf(x - 1e-9 * abs(x), df, nc) <= bound)
    assert np.all(nctdist.cdf(x, df, nc + 1e-9 * abs(nc)) <= bound)


@pytest.mark.parametrize("function", FORWARD)
def test_a_value_depends_on_its_own_point_alone(function, wild):
    points = np.array(wild.points())
    values, order = function(*points), wild.rng.permutation(wild.count)
    assert_array_equal(function(*points[:, order]), values[order])
    assert_array_equal([function(*point) for point in points.T[:2000]], values[:2000])


@pytest.mark.parametrize("function", FORWARD)
@pytest.mark.parametrize(
    "point",
    [(nan, 3, 1), (1, nan, 1), (1, 3, nan), (1, 0, 1), (0, -2, 1), (1, -inf, 1), (inf, 3, inf), (-inf, inf, -inf)],
)
def test_outside_the_domain(function, point):
    assert np.isnan(function(*point))


@pytest.mark.parametrize("df", [1e-300, 3, inf])
@pytest.mark.parametrize(("x", "nc"), [(inf, 1), (1, -inf), (inf, -inf), (-1e308, -inf)])
def test_infinite_arguments(x, df, nc):
    assert [function(x, df, nc) for function in FORWARD] == [1, 0, 0, 0, -inf, -inf, 0]


def test_closed_forms():
    assert nctdist.cdf(1, 1, 0) == pytest.approx(0.75, rel=5e-16)
    assert nctdist.sf(1e200, 1, 0) == pytest.approx(1e-200 / math.pi, rel=1e-15, abs=0)
    assert nctdist.cdf(3, inf, 3) == 0.5
    assert nctdist.logpdf(1e100, inf, 0) == pytest.approx(-0.5e200, rel=5e-16)
    assert nctdist.logcdf(-1e-100, 5e-324, 5e9) == pytest.approx(-1.25e19, rel=5e-16)


def test_underflow_is_gradual():
    true = nctdist.precise.cdf(1, 10, 40.5, dps=20)
    assert 0 < float(true) < TINY
    assert abs(nctdist.cdf(1, 10, 40.5) - float(true)) <= 5e-324


@pytest.mark.parametrize(
    ("point", "equation"),
    [
        ((1, 10, 5), "(1.1)"),
        ((3, 10, 1), "(1.5)"),
        ((-2, 10, 1), "(3.11)"),
        ((500, 100, 510), "(6.19)"),
        ((30, 4, 40), "(5.9)"),
    ],
)
def test_explain(point, equation):
    explanation = nctdist.explain(*point)
    assert explanation.equation == equation
    assert 1 < explanation.terms < 200


def test_explain_takes_one_point():
    assert nctdist.explain(1, -1, 0).terms == 0
    with pytest.raises(TypeError, match="one point"):
        nctdist.explain([1, 2], 3, 4)


def test_the_normal_tail_of_the_studies_has_the_bits_of_the_limit(variant, wild):
    z = np.concatenate([wild.signed(), wild.rng.uniform(-40, 40, wild.count), [0, -0.0, inf, -inf, nan, 1]])
    for given in z, z[-7:], z.reshape(2, -1).T, 1.5:
        assert_array_equal(normal_above(given), nctdist.sf(given, inf, 0), strict=True)
