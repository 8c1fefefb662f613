"""Gauss–Legendre quadrature of many positive integrands at once.

SciPy's adaptive rules either take one integrand at a time or judge convergence by a heuristic that depends on the
scale. Here each integral is refined on panels of its own to a relative tolerance, however small it is.
"""

from collections.abc import Callable, Sequence
from decimal import Context, Decimal, localcontext
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nctdist._numerics.arguments import Array

_TOLERANCE = 1e-15  # of the whole integral, for each panel
_MAX_HALVINGS = 100
_BATCH = 512  # integrals refined together, which bounds the memory


def in_blocks(function: Callable[..., Array], arrays: Sequence[NDArray[Any]], size: int) -> Array:
    """An elementwise function of one-dimensional arrays, on so few elements at a time that memory stays flat."""
    arrays = np.broadcast_arrays(*arrays)
    result = np.empty(arrays[0].shape)
    for start in range(0, result.size, size):
        part = slice(start, start + size)
        result.reshape(-1)[part] = function(*(array.flat[part] for array in arrays))
    return result


def gauss(
    integrand: Callable[..., Array], middle: Array, radius: Array, args: Sequence[Array] = (), count: int = 12
) -> Array:
    """One panel of `count` nodes, an even number, for each element of the one-dimensional arguments."""
    nodes, weights = _rule(count)
    values = integrand(middle[:, None] + radius[:, None] * nodes, *(arg[:, None] for arg in args))
    return np.asarray(radius * (values * weights).sum(axis=1))


@cache
def _rule(count: int) -> tuple[Array, Array]:
    """NumPy's outer weights are off by up to 1e-12, so its nodes take Newton steps in more digits."""
    with localcontext(Context(prec=32)):
        x = np.array([Decimal(node) for node in np.polynomial.legendre.leggauss(count)[0][count // 2 :]])
        for _ in range(2):
            before, legendre = x**0, x
            for k in range(1, count):
                before, legendre = legendre, ((2 * k + 1) * x * legendre - k * before) / (k + 1)
            slope = count * (before - x * legendre) / (1 - x * x)
            x = x - legendre / slope
        nodes, weights = x.astype(float), (2 / ((1 - x * x) * slope * slope)).astype(float)
    return np.append(-nodes[::-1], nodes), np.append(weights[::-1], weights)


def integrate(integrand: Callable[..., Array], edges: Array, noise: Array, args: Sequence[Array]) -> Array:
    """∫ integrand(x, *args) dx from the least to the greatest of each row of `edges`.

    The edges between must mark every feature too narrow for a panel's nodes to notice. `noise` is the relative
    rounding error of the integrand's values, below which halving a panel gains nothing.
    """
    result = np.empty(len(edges))
    for start in range(0, len(edges), _BATCH):
        part = slice(start, start + _BATCH)
        result[part] = _refine(integrand, np.sort(edges[part]), noise[part], [arg[part] for arg in args])
    return result


def _refine(integrand: Callable[..., Array], edges: Array, noise: Array, args: Sequence[Array]) -> Array:
    count = len(edges)
    owner, panel = np.nonzero(np.diff(edges) > 0)
    left, right = edges[owner, panel], edges[owner, panel + 1]

    def panels() -> Array:
        return gauss(integrand, (left + right) / 2, (right - left) / 2, [arg[owner] for arg in args])

    total, coarse = np.zeros(count), panels()
    for _ in range(_MAX_HALVINGS):
        if not owner.size:
            return total
        middle = (left + right) / 2
        left, right, owner = np.append(left, middle), np.append(middle, right), np.tile(owner, 2)
        halves = panels()
        fine, whose = halves.reshape(2, -1).sum(axis=0), owner[: coarse.size]
        estimate = total + np.bincount(whose, fine, count)
        allowed = np.maximum(_TOLERANCE * estimate[whose], noise[whose] * fine) + np.finfo(float).tiny
        rough = abs(fine - coarse) > allowed
        total += np.bincount(whose[~rough], fine[~rough], count)
        again = np.tile(rough, 2)
        left, right, owner, coarse = left[again], right[again], owner[again], halves[again]
    raise ArithmeticError("an integral did not converge")
