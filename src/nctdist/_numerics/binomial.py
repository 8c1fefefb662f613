"""Sums over binomial counts, many at once. Their chances are values of our own central beta."""

import numpy as np
from numpy.typing import NDArray

from nctdist import ncbeta
from nctdist._numerics.arguments import Array

_REACH, _MARGIN = 8.6, 25  # by Bernstein's inequality, under 1e-16 lies beyond so many SDs and so many counts more
_TIE = 1e-9  # a count that is on the edge of acceptance, to rounding, is accepted


def mass(k: Array, n: Array, p: Array | float) -> Array:
    """P(X = k), where X counts the successes in n trials that each have the probability p."""
    return np.asarray(ncbeta.pdf(p, k + 1, n - k + 1, 0.0) / (n + 1))


def below(k: Array, n: Array, p: Array | float) -> Array:
    """P(X < k), for any whole k."""
    inside = np.clip(k, 1, np.maximum(n, 1))
    return np.where(k <= 0, 0, np.where(k > n, 1, ncbeta.sf(p, inside, n - inside + 1, 0.0)))


def beyond(k: Array, n: Array, p: Array | float) -> Array:
    """P(X > k)."""
    inside = np.clip(k + 1, 1, np.maximum(n, 1))
    return np.where(k >= n, 0, np.where(k < 0, 1, ncbeta.cdf(p, inside, n - inside + 1, 0.0)))


def within(centre: Array, reach: Array, n: Array) -> tuple[Array, Array]:
    """The least and the greatest count that lie so near the centre. The least is greater if there is none."""
    return np.maximum(np.ceil(centre - reach - _TIE), 0), np.minimum(np.floor(centre + reach + _TIE), n)


def likely(n: Array, p: Array | float) -> tuple[Array, Array]:
    """The least and the greatest count that a sum has to include."""
    return within(n * p, _REACH * np.sqrt(n * p * (1 - p)) + _MARGIN, n)


def ranges(low: Array, high: Array) -> tuple[NDArray[np.intp], Array]:
    """Every count of every range, with the index of the range that it is from."""
    lengths = np.maximum(high - low + 1, 0).astype(np.intp)
    owner = np.repeat(np.arange(lengths.size), lengths)
    return owner, low[owner] + (np.arange(owner.size) - (np.cumsum(lengths) - lengths)[owner])
