"""Random draws of the chi-square, F and the beta, from the two gamma variables of kernels/beta/.

A gamma variable of shape α < 1 underflows long before a ratio of two does. It equals one of shape α + 1 times
exp(−E/α), with E exponential, and that factor is applied last.
"""

from contextlib import suppress
from functools import reduce
from math import log
from operator import mul, truediv
from typing import Any

import numpy as np

from .._arrays.convert import Doubles
from .sampler import Generator, Sampler, Size, somewhere

_FAR = 1e3  # in nc; from here on the rounding of its root would be a bias


def _noncentral_part(generator: Generator, size: Size, nc: Any) -> tuple[Any, Any]:
    """The square of a normal variable, or 0; and where it is the first.

    The index counts the events of a Poisson process up to the time μ. If the first comes at t < μ, the variable has the
    shape α + 1 and the mean index μ − t, and so is a central one of shape α + ½ plus half the square of a normal one.
    """
    rest = nc - 2 * generator.standard_exponential(size)
    z = generator.standard_normal(size)
    root = np.sqrt(abs(rest))
    came = rest > 0
    square = z + root
    square *= square  # in place, since the pages of a new array cost more than the arithmetic
    square *= came
    if somewhere(nc > _FAR):
        square = np.where((rest > _FAR) & (rest < np.inf), rest + z * (z + 2 * root), square)
    return square, came


def _gamma(generator: Generator, size: Size, shape: Any, nc: Any, unit: float) -> tuple[Any, Any]:
    """Draw a gamma variable of α = shape/unit, with a Poisson index of mean μ = nc/2. Returns half the draw, which
    cannot overflow, and the E of the factor that it lacks.
    """
    square, came = _noncentral_part(generator, size, nc) if somewhere(nc) else (0.0, False)
    alpha = shape / unit + came * 0.5
    decay: Any = 0.0
    if somewhere(small := alpha < 0.5):  # from ½ on, no draw comes near underflow
        small = np.broadcast_to(small, size)
        decay = np.zeros(size)
        alpha = alpha + small
        decay[small] = generator.standard_exponential(np.count_nonzero(small))
    half = generator.standard_gamma(alpha, size) * 0.5
    square *= 0.25
    half += square
    return half, decay


def _quotient(factors: list[Any], divisors: list[Any], exponent: Any) -> Any:
    """Times e to the exponent, with no overflow or underflow on the way."""
    if not somewhere(exponent):
        with suppress(FloatingPointError), np.errstate(over="raise", under="raise"):
            return reduce(truediv, divisors, reduce(mul, factors))
    twos = np.clip(exponent / log(2), -1e4, 1e4)
    whole = np.rint(twos).astype(np.intc)
    value = np.exp2(twos - whole)
    for fraction, power in map(np.frexp, factors):
        value, whole = value * fraction, whole + power
    for fraction, power in map(np.frexp, divisors):
        value, whole = value / fraction, whole - power
    return np.ldexp(value, whole)


def _valid(rows: Doubles) -> tuple[Any, Doubles]:
    """Return a factor that is 1, or NaN for bad shapes; and the rows with the bad shapes replaced."""
    valid = (rows[0] > 0) & (rows[-2] > 0) & (rows[-1] >= 0)
    return (np.where(valid, 1, np.nan), np.where(valid, rows, 1)) if somewhere(~valid) else (1.0, rows)


def _pair(generator: Generator, size: Size, rows: Doubles, unit: float) -> tuple[Doubles, Doubles, Any]:
    """Draw both gamma variables. Returns them, and the exponent that their ratio lacks."""
    first, second, nc = rows
    x, x_decay = _gamma(generator, size, first, nc, unit)
    y, y_decay = _gamma(generator, size, second, 0, unit)
    if not (somewhere(x_decay) or somewhere(y_decay)):
        return x, y, 0.0
    least = np.minimum(np.minimum(first, second), 1)
    return x, y, unit * (y_decay * (least / second) - x_decay * (least / first)) / least


def _ncx2(generator: Generator, size: Size, rows: Doubles) -> Any:
    valid, (df, nc) = _valid(rows)
    x, decay = _gamma(generator, size, df, nc, 2)
    return _quotient([x, 4 * valid], [], -2 * decay / df)


def _ncf(generator: Generator, size: Size, rows: Doubles) -> Any:
    """Draw F. With infinite degrees of freedom, a chi-square variable over them is 1, if nc is finite."""
    valid, rows = _valid(rows)
    x, y, exponent = _pair(generator, size, rows, 2)
    dfn, dfd, nc = rows
    if somewhere((dfn == np.inf) | (dfd == np.inf)):
        x, dfn = np.where(dfn == np.inf, 0.25 + 0 * nc, x), np.where(dfn == np.inf, 1, dfn)
        y, dfd = np.where(dfd == np.inf, 0.25, y), np.where(dfd == np.inf, 1, dfd)
    return _quotient([x, dfd * valid], [y, dfn], exponent)


def _ncbeta(generator: Generator, size: Size, rows: Doubles) -> Any:
    valid, rows = _valid(rows)
    x, y, exponent = _pair(generator, size, rows, 1)
    odds = _quotient([x, valid], [y], exponent)
    return np.where(odds < 1, odds / (1 + odds), 1 - 1 / (1 + odds))


draw_ncf = Sampler("ncf_", _ncf)
draw_ncx2 = Sampler("ncx2_", _ncx2)
draw_ncbeta = Sampler("ncbeta_", _ncbeta)
