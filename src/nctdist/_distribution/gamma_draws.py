"""Random draws of the chi-square, F and the beta, from the two gamma variables of kernels/beta/.

A gamma variable of shape α < 1 underflows long before a ratio of two does. It equals one of shape α + 1 times
exp(−E/α), with E exponential, and that factor is applied last.
"""

from math import log

import numpy as np

from .._arrays.convert import Doubles
from .sampler import Generator, Sampler


def _gamma(generator: Generator, shape: Doubles, nc: Doubles, unit: float) -> tuple[Doubles, Doubles]:
    """For α = shape/unit and a Poisson index of mean μ = nc/2: half the draw, which cannot overflow, and E.

    The index counts the events of a Poisson process up to the time μ. If the first comes at t < μ, the variable has the
    shape α + 1 and the mean index μ − t, and so is a central one of shape α + ½ plus half the square of a normal one.
    """
    alpha, square = shape / unit, np.zeros_like(nc)
    if nc.any():
        rest = nc - 2 * generator.standard_exponential(nc.shape)
        z, root = generator.standard_normal(nc.shape), np.sqrt(rest)
        exact = np.where(rest < np.inf, rest + z * (z + 2 * root), rest)  # a far root's rounding would be a bias
        square = np.where(rest > 0, np.where(rest > 1e3, exact, (z + root) ** 2), 0)
        alpha = alpha + 0.5 * (rest > 0)
    small, decay = alpha < 0.5, np.zeros_like(nc)  # from ½ on, no draw comes near underflow
    decay[small] = generator.standard_exponential(np.count_nonzero(small))
    return generator.standard_gamma(alpha + small) / 2 + square / 4, decay


def _quotient(factors: list[Doubles], divisors: list[Doubles], exponent: Doubles) -> Doubles:
    """Times e to the exponent, with no overflow or underflow on the way."""
    twos = np.clip(exponent / log(2), -1e4, 1e4)
    whole = np.rint(twos).astype(np.intc)
    value = np.exp2(twos - whole)
    for fraction, power in map(np.frexp, factors):
        value, whole = value * fraction, whole + power
    for fraction, power in map(np.frexp, divisors):
        value, whole = value / fraction, whole - power
    return np.asarray(np.ldexp(value, whole))


def _valid(rows: Doubles) -> Doubles:
    """1, or NaN for bad shapes, which are replaced."""
    valid = (rows[:-1] > 0).all(axis=0) & (rows[-1] >= 0)
    rows[:, ~valid] = 1
    return np.where(valid, 1, np.nan)


def _pair(generator: Generator, rows: Doubles, unit: float) -> tuple[Doubles, Doubles, Doubles]:
    """Both variables, and the exponent that their ratio lacks."""
    valid, (first, second, nc) = _valid(rows), rows
    (x, x_decay), (y, y_decay) = _gamma(generator, first, nc, unit), _gamma(generator, second, np.zeros_like(nc), unit)
    least = np.minimum(np.minimum(first, second), 1)
    return x * valid, y, unit * (y_decay * (least / second) - x_decay * (least / first)) / least


def _ncx2(generator: Generator, rows: Doubles) -> Doubles:
    valid, (df, nc) = _valid(rows), rows
    x, decay = _gamma(generator, df, nc, 2)
    return _quotient([x, 4 * valid], [], -2 * decay / df)


def _ncf(generator: Generator, rows: Doubles) -> Doubles:
    """With infinite degrees of freedom, a chi-square variable over them is 1, if nc is finite."""
    (x, y, exponent), (dfn, dfd, nc) = _pair(generator, rows, 2), rows
    x, dfn = np.where(dfn == np.inf, 0.25 + 0 * nc, x), np.where(dfn == np.inf, 1, dfn)
    y, dfd = np.where(dfd == np.inf, 0.25, y), np.where(dfd == np.inf, 1, dfd)
    return _quotient([x, dfd], [y, dfn], exponent)


def _ncbeta(generator: Generator, rows: Doubles) -> Doubles:
    x, y, exponent = _pair(generator, rows, 1)
    odds = _quotient([x], [y], exponent)
    return np.where(odds < 1, odds / (1 + odds), 1 - 1 / (1 + odds))


draw_ncf, draw_ncx2, draw_ncbeta = Sampler("ncf_", _ncf), Sampler("ncx2_", _ncx2), Sampler("ncbeta_", _ncbeta)
