"""The differential entropy, for the SciPy adapters.

It is −E ln pdf, integrated over probability, so that the location and width of the peak do not matter. There are two
integrals, one from each end. They meet where, for small shapes, a spike at 0 gives way to the rest of the density.
"""

from collections.abc import Callable
from functools import cache, wraps
from math import inf, log, pi
from sys import float_info

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.convert import Doubles, Values
from .._arrays.function import compiled
from .functions import Functions

_T = Functions("")
_F = Functions("ncf_")
_COARSEST, _FINEST = 3, 10  # steps of the tanh-sinh rule, as powers of ½
_SETTLED = 1e-12  # a change this small leaves a far smaller error, since each halving nearly doubles the digits
_NEARLY_NORMAL = 1e-8  # the next terms of the expansion about the normal are of the order of its square


@cache
def _rule(level: int) -> tuple[Doubles, Doubles]:
    """The nodes in (0, 1) that this level adds, and their weights. The first level has two rows, as if it were two."""
    t = np.arange(-3.5, 3.5, 0.5**level).reshape(-1, 2).T[int(level > _COARSEST) :]
    odds = np.exp(pi * np.sinh(t))
    return odds / (1 + odds), pi * np.cosh(t) * odds / (1 + odds) ** 2


def _integral(integrand: Callable[[Doubles], Doubles], mass: float) -> float:
    """From 0 to `mass`. SciPy's `tanhsinh` would take several times as long as the integrand."""
    if mass == 0:
        return 0.0
    total = weight = mean = 0.0
    for level in range(_COARSEST, _FINEST + 1):
        nodes, weights = _rule(level)
        values = integrand(np.clip(mass * nodes.ravel(), float_info.min, 1 - float_info.epsilon / 2))
        for row, row_weights in zip(values.reshape(nodes.shape), weights, strict=True):
            total = total + row @ row_weights
            weight = weight + row_weights.sum()
            last = mean
            mean = total / weight
        if not mass * abs(mean - last) > _SETTLED * max(mass * abs(mean), 1):
            break
    return mass * mean


def _surprise(law: Functions, upper: bool, power: float, shapes: tuple[float, ...], q: Doubles) -> tuple[Values, ...]:
    """−ln pdf and ln x at a quantile x > 0. Beyond the normal doubles the tail goes on as this power of x."""
    root, log_tail = (law.isf, law.logsf) if upper else (law.ppf, law.logcdf)
    x = root(q, *shapes)
    last = np.clip(x, float_info.min, float_info.max)
    beyond = x > last if upper else x < last
    fall = np.where(beyond, np.log(q) - log_tail(last, *shapes), 0) if beyond.any() else 0.0
    return fall / power - fall - law.logpdf(last, *shapes), np.log(last) + fall / power


def _entropy_of(prefix: str) -> Callable[[Callable[..., float]], Callable[..., Values]]:
    """Let a function of floats take arrays. Where rounding x would blur a narrow peak, the moments give the result."""
    law = Functions(prefix)
    log_var = compiled(f"_{prefix}logvar")

    def decorate(integrated: Callable[..., float]) -> Callable[..., Values]:
        def at(shapes: tuple[float, ...]) -> float:
            skew = law.skew(*shapes)
            if skew * skew + abs(law.kurtosis(*shapes)) < _NEARLY_NORMAL:
                return float(0.5 * (log_var(*shapes) + log(2 * pi) + 1) - skew * skew / 12)
            return integrated(*shapes)

        @wraps(integrated)
        def over_arrays(*shapes: ArrayLike) -> Values:
            points = np.broadcast(*(np.asarray(shape, float) for shape in shapes))
            with np.errstate(all="ignore"):
                return np.reshape([at(point) for point in points], points.shape)[()]

        return over_arrays

    return decorate


@_entropy_of("")
def entropy(df: float, nc: float) -> float:
    """The entropy of the t."""

    def side(delta: float) -> float:
        return _integral(lambda q: _surprise(_T, True, -df, (df, delta), q)[0], _T.sf(0.0, df, delta))

    return side(nc) + side(-nc)


def _of_f(dfn: float, dfd: float, nc: float, log_slope: Callable[[Doubles], Values]) -> float:
    """The entropy of a function of F, given the logarithm of its slope as a function of ln F."""
    shapes = (dfn, dfd, nc)
    knee = 2 / (dfn + nc + (2 + nc) * (dfn / dfd))

    def side(upper: bool, power: float, tail: Callable[..., float]) -> float:
        def integrand(q: Doubles) -> Values:
            surprise, log_x = _surprise(_F, upper, power, shapes, q)
            return surprise + log_slope(log_x)

        return _integral(integrand, tail(knee, *shapes) if dfn < 2 else 0.5)

    return side(False, dfn / 2, _F.cdf) + side(True, -dfd / 2, _F.sf)


@_entropy_of("ncf_")
def of_ncf(dfn: float, dfd: float, nc: float) -> float:
    return inf if nc == inf and dfn < inf else _of_f(dfn, dfd, nc, lambda _: 0)


@_entropy_of("ncx2_")
def of_ncx2(df: float, nc: float) -> float:
    return _of_f(df, inf, nc, lambda _: np.log(df))


@_entropy_of("ncbeta_")
def of_ncbeta(a: float, b: float, nc: float) -> float:
    """The entropy of the beta. It comes through F, since doubles do not resolve the density near 1."""
    if inf in (a, b, nc):
        return np.nan if b == inf == a + nc else -inf
    shift = np.log(a) - np.log(b)
    return _of_f(2 * a, 2 * b, nc, lambda log_x: shift - 2 * np.logaddexp(0, log_x + shift))
