"""Adaptive Gauss–Legendre quadrature of many positive integrands at once.

SciPy's adaptive rules either take one integrand at a time or judge convergence by a heuristic that depends on the
scale. Here each integral is refined on panels of its own to a relative tolerance, however small it is.
"""

from collections.abc import Callable, Sequence

import numpy as np

from nctdist._applications.arguments import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_TOLERANCE = 1e-15  # of the whole integral, for each panel
_MAX_HALVINGS = 100
_BATCH = 512  # integrals refined together, which bounds the memory


def gauss(integrand: Callable[..., Array], middle: Array, radius: Array, args: Sequence[Array] = ()) -> Array:
    """One Gauss–Legendre panel for each element of the one-dimensional arguments."""
    values = integrand(middle[:, None] + radius[:, None] * _NODES, *(arg[:, None] for arg in args))
    return np.asarray(radius * (values * _WEIGHTS).sum(axis=1))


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
