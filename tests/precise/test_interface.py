"""What every function of `nctdist.precise` has in common: its arguments, its errors, and its precision."""

import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from precise.definitions import error, mp

from nctdist import precise
from nctdist.precise import coefficients, contours, expansions, integrals, series


@pytest.mark.parametrize(
    "x", ["2.5", " 25e-1 ", Decimal("2.5"), Fraction(5, 2), mpmath.mpf(2.5), np.float32(2.5), np.float64(2.5)]
)
def test_kinds_of_number(x):
    assert series.cdf(x, np.int64(3), 1) == series.cdf(2.5, 3, 1)


def test_arguments_are_exact():
    def at(nc):
        return precise.cdf(0, math.inf, nc)

    assert error(at("0.1"), mp.ncdf(-mp.mpf("0.1"))) < 1e-51
    assert error(at(0.1), mp.ncdf(-0.1)) < 1e-51
    assert error(at(-mp.pi / 7), mp.ncdf(mp.pi / 7)) < 1e-51


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (precise.cdf, (1, 0, 1), "df must be positive"),
        (precise.sf, (1, -math.inf, 1), "df must be positive"),
        (precise.pdf, (math.nan, 1, 1), "x must be a number, not NaN"),
        (precise.pdf, (1, 1, "nan"), "nc must be a number, not NaN"),
        (precise.pdf, (1, mpmath.nan, 1), "df must be a number, not NaN"),
        (precise.cdf, ("1,5", 1, 1), "x must be a decimal number"),
        (precise.cdf, (math.inf, 1, mpmath.inf), "no limit"),
        (precise.cdf, ("1e999999999", 1, 1), "x must be zero or between"),
        (precise.cdf, (1, 1, mpmath.mpf("1e-99999")), "nc must be zero or between"),
        (precise.cdf, (1, 10**2000, 1), "df must be zero or between"),
        (series.cdf, (1, math.inf, 1), "df must be finite"),
        (series.cdf, (-1, 3, 1, 5), "x >= 0"),
        (series.r, (-1, 3, 1), "x >= 0"),
        (series.start_index, (3, 1), "eps must lie strictly between 0 and 1"),
        (series.noncentral_beta, (1, 2, -1, 0.5), "must not be negative"),
        (series.beta_recursion, (1, 2, 1, 5), "y must lie strictly between 0 and 1"),
        (integrals.kummer_p, (0, 3, 1), "x > 0"),
        (integrals.laplace_r, (2, 5, -1), "nc >= 0"),
        (integrals.trapezoidal_cdf, (1, 3, 1, 0, -1, 1), "step must be positive"),
        (integrals.trapezoidal_cdf, (1, 3, 1, 0.1, 1, -1), "start must not be above stop"),
        (integrals.trapezoidal_cdf, (1, 3, 1, 1e-12, -1, 1), "nodes"),
        (integrals.trapezoidal_cdf, (1, 3, 1, 1e8, 0, 1e9), "at most 1000"),
        (contours.loop_p, (-1, 3, 1), "x > 0"),
        (contours.hankel_h, (2, 5, -1), "nc >= 0"),
        (contours.hankel_cdf, (2, 5, -1), "nc >= 0"),
        (expansions.elementary, (2, 5, -20, 3), "nc > 0"),
        (expansions.uniform, (2, 5, 0, 3), "nc > 0"),
        (expansions.remainder, (0, 5, 1, 3), "x > 0"),
        (expansions.large_df, (2, 5, 1, 0), "terms must be at least 1"),
        (expansions.incomplete_gamma_complement, (2, 10.3, 20, 6), "diverges"),
        (expansions.beta_incomplete_gamma, (1, 2, 3, 50, 4), "x must lie strictly between 0 and 1"),
        (expansions.beta_incomplete_gamma, (0.5, 2, 3, 0, 4), "nc must be positive"),
        (expansions.beta_incomplete_gamma_complement, (0.5, 2, 3.3, 50, 4), "diverges"),
        (coefficients.transition, (2, 5, 2, -1, 3), "k must be at least 0"),
    ],
)
def test_value_errors_name_the_cause(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)


def test_bad_options():
    with pytest.raises(ValueError, match="dps must be at least 1"):
        precise.cdf(1, 1, 1, dps=0)
    with pytest.raises(TypeError, match="dps must be an integer"):
        precise.cdf(1, 1, 1, dps=20.5)
    with pytest.raises(TypeError, match="terms must be an integer"):
        expansions.uniform(1, 1, 1, 2.0)
    with pytest.raises(ValueError, match="side must be"):
        contours.line_p(1, 1, 1, side="up")


@pytest.mark.parametrize("x", [1j, None, [1.0], np.ones(2), mpmath.mpc(1, 1)])
def test_other_types_are_refused(x):
    with pytest.raises(TypeError, match="x must be one real number"):
        precise.cdf(x, 1, 1)


@pytest.mark.parametrize("function", [series.cdf, series.sf, integrals.parabolic_cylinder_pdf])
def test_a_series_too_long_to_sum_raises(function):
    with pytest.raises(ArithmeticError, match="too slowly"):
        function(1e6, 3, 1e6)


def test_hopeless_cancellation_raises():
    """F is about 1e-869000 here, and the formula takes it from ½."""
    with pytest.raises(ArithmeticError, match="cancels too heavily"):
        integrals.erf_cdf(0, 1000, 2000, dps=5)


@pytest.mark.parametrize("function", [series.sf, integrals.parabolic_cylinder_pdf])
def test_foreseeable_cancellation_raises(function):
    with pytest.raises(ArithmeticError, match="cancels too heavily"):
        function(10, 3, -1000)


def test_global_precision_is_neither_used_nor_changed():
    calls = [
        lambda: precise.cdf("1.1", "3.3", "0.7", dps=20),
        lambda: series.sf("1.1", "3.3", "-0.7"),
        lambda: expansions.uniform("10.1", "33.3", "10.7", 3),
        lambda: coefficients.stirling(4),
    ]
    expected = [call() for call in calls]
    with mpmath.workprec(7):
        assert [call() for call in calls] == expected
        with pytest.raises(ArithmeticError):
            series.cdf(1, 1, 1e6)
        assert mpmath.mp.prec == 7


def test_threads_at_different_precisions():
    def work(dps):
        return precise.pdf(1, 3.5, 2, dps=dps), mpmath.mp.prec

    precisions = [5, 30, 10, 25] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, precisions)) == [work(dps) for dps in precisions]


def test_independent_of_the_kernels():
    code = "import sys, nctdist.precise as p; p.cdf(1, 2, 3, dps=5); print('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "False\n"
