"""The mean of a probability over a chi-square or beta variable on which it depends.

Random predictors, random covariates, an estimated SD, a sample correlation and Welch's test each have a noncentral tail
once one such variable is known. The integral runs over the variable's normal score z, where every law is the same
bell, whatever its degrees of freedom.

The integrand is analytic, so the trapezoidal rule converges geometrically, and a few dozen nodes usually do. Where the
probability is nearly a step in z, or so small that it lies far out in the bell, adaptive quadrature takes over.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nctdist import ncf, ncx2
from nctdist._numerics.arguments import Array
from nctdist._numerics.laws import normal_above, normal_density, sd_noise
from nctdist._numerics.progress import pause
from nctdist._numerics.quadrature import in_blocks, integrate

_BLOCK = 2**10
_LAST_SCORE = 8.75  # beyond this, on both sides together, lies 2e-18 of the bell
_LEAST_BY_TRAPEZOIDS = 0.002  # so that what lies beyond is under 1e-15 of the result
_SPACINGS = (1 / 4, 1 / 8, 1 / 16)
_COARSE_ERROR = 1e-9  # allowed to the rule on every other node; that of the whole rule is about its square

_EDGES = np.array([0.0, 3.0, 9.0, 37.0])  # the last is where the tail of the normal is about to lose digits
_SLACK = 100  # a panel is halved once more after it agrees to so many times the noise, which gains far more


def over_chi2(function: Callable[..., Array], df: Array, *args: NDArray[Any]) -> Array:
    """The mean of `function(X, *args)` for X ~ χ²(df), for each element of the broadcast arguments."""
    return _average(function, ncx2, [df], args)


def over_beta(function: Callable[..., Array], df: Array, df2: Array, *args: NDArray[Any]) -> Array:
    """The mean of `function(B, 1 − B, *args)`, where B is the share of χ²(df) in its sum with χ²(df2)."""

    def of_f(f: Array, odds: Array, *args: Array) -> Array:
        return function(1 / (1 + 1 / (f * odds)), 1 / (1 + f * odds), *args)

    return _average(of_f, ncf, [df, df2], [np.asarray(df / df2), *args])


def _average(function: Callable[..., Array], law: Any, shapes: Sequence[Array], args: Sequence[NDArray[Any]]) -> Array:
    def both_sides(tail: Array, *columns: Array) -> Array:
        """The sum of the function's values at the two quantiles that have this tail beyond them."""
        own, rest = columns[: len(shapes)], columns[len(shapes) :]
        values = function(np.hstack([law.ppf(tail, *own, 0.0), law.isf(tail, *own, 0.0)]), *rest)
        return np.asarray(values[:, : tail.shape[-1]] + values[:, tail.shape[-1] :])

    def integrand(z: Array, *columns: Array) -> Array:
        return normal_density(z) * both_sides(normal_above(z), *columns)

    def block(*values: Array) -> Array:
        pause()
        mean, rough = _by_trapezoids(both_sides, values)
        if rough.size:
            values = tuple(value[rough] for value in values)
            noise = _SLACK * sd_noise(np.maximum.reduce(values[: len(shapes)]))
            mean[rough] = integrate(integrand, np.tile(_EDGES, (rough.size, 1)), noise, values)
        return mean

    return np.asarray(np.minimum(in_blocks(block, [*shapes, *args], _BLOCK), 1))


def _by_trapezoids(both_sides: Callable[..., Array], values: Sequence[Array]) -> tuple[Array, NDArray[np.intp]]:
    """The means, and the positions of those that the rule cannot vouch for."""
    mean = np.empty(values[0].size)
    pending = np.arange(mean.size)
    for spacing in _SPACINGS:
        tails, weights = _nodes(spacing)
        if spacing == _SPACINGS[0]:
            terms = weights * both_sides(tails, *(value[:, None] for value in values))
            coarse, mean[:] = 2 * terms[:, ::2].sum(axis=1), terms.sum(axis=1)
        else:  # only every other node is new
            terms = weights[1::2] * both_sides(tails[1::2], *(value[pending, None] for value in values))
            coarse = mean[pending]
            mean[pending] = coarse / 2 + terms.sum(axis=1)
        fine = mean[pending]
        pending = pending[(abs(fine - coarse) > _COARSE_ERROR * fine) & (fine >= _LEAST_BY_TRAPEZOIDS)]
        if not pending.size:
            break
    return mean, np.union1d(pending, np.flatnonzero(mean < _LEAST_BY_TRAPEZOIDS))


@cache
def _nodes(spacing: float) -> tuple[Array, Array]:
    """The normal tails beyond evenly spaced scores from 0 up, and their weights. The one at 0 is met on both sides."""
    z = np.arange(0, _LAST_SCORE + spacing / 2, spacing)
    return normal_above(z), spacing * normal_density(z) * np.where(z > 0, 1, 0.5)
