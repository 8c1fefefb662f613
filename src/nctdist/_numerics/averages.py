"""The mean of a probability over a chi-square or F variable on which it depends.

Random predictors, random covariates, a sample correlation and Welch's test each have a noncentral tail once one such
variable is known. The integral runs over its normal score, where every law is the same bell, whatever its df.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from nctdist import ncf, ncx2
from nctdist._numerics.arguments import Array
from nctdist._numerics.laws import normal_above, normal_density, sd_noise
from nctdist._numerics.quadrature import in_blocks, integrate

_EDGES = np.array([0.0, 3.0, 9.0, 37.0])  # the last is where the tail of the normal is about to lose digits
_SLACK = 100  # a panel is halved once more after it agrees to so many times the noise, which gains far more


def over_chi2(function: Callable[..., Array], df: Array, *args: Array) -> Array:
    """E function(X, *args) for X ~ χ²(df)."""
    return _average(function, ncx2, [df], args)


def over_beta(function: Callable[..., Array], df: Array, df2: Array, *args: Array) -> Array:
    """E function(B, 1 − B, *args), where B is the share of the first in the sum of two chi-squares."""

    def of_f(f: Array, odds: Array, *args: Array) -> Array:
        return function(1 / (1 + 1 / (f * odds)), 1 / (1 + f * odds), *args)

    return _average(of_f, ncf, [df, df2], [df / df2, *args])


def _average(function: Callable[..., Array], law: Any, shapes: Sequence[Array], args: Sequence[Array]) -> Array:
    def both_tails(z: Array, *values: Array) -> Array:
        tail, own, rest = normal_above(z), values[: len(shapes)], values[len(shapes) :]
        low, high = (function(inverse(tail, *own, 0.0), *rest) for inverse in (law.ppf, law.isf))
        return np.asarray(normal_density(z) * (low + high))

    def block(*values: Array) -> Array:
        noise = _SLACK * sd_noise(np.maximum.reduce(values[: len(shapes)]))
        return integrate(both_tails, np.tile(_EDGES, (noise.size, 1)), noise, values)

    return np.asarray(np.minimum(in_blocks(block, [*shapes, *args], 2**12), 1))
