"""The half-width r(x) of the interval about x that holds a given fraction of a standard normal population."""

from types import EllipsisType

import numpy as np
from numpy.typing import NDArray

from nctdist._numerics.arguments import Array
from nctdist._numerics.laws import central_score, normal_above, normal_density, normal_score
from nctdist._numerics.quadrature import gauss

_MAX_NEWTON_STEPS = 200


def half_width(x: Array, coverage: Array, owner: NDArray[np.intp] | EllipsisType = ...) -> Array:
    """r(x) for x ≥ 0. The content is log-concave in r, so Newton's method climbs to the root from a lower bound.

    Where many x share a coverage, `owner` is the index of each one's, so that its quantiles are computed only once.
    """
    least = central_score(coverage)[owner]
    bend = np.log1p(2 * np.sinh(np.minimum(least * x, 700) / 2) ** 2) / least  # dr/dx = tanh(rx) ≥ tanh(r(0) x)
    start = np.maximum(least + bend, x - normal_score(coverage)[owner])
    r, x, coverage = (np.array(array).ravel() for array in np.broadcast_arrays(start, x, coverage[owner]))
    moving = np.arange(r.size)
    for _ in range(_MAX_NEWTON_STEPS):
        step = _newton_step(r[moving], x[moving], coverage[moving])
        r[moving] += step
        moving = moving[step > 1e-9 * r[moving]]  # the error left is of the order of the step squared
        if not moving.size:
            return r.reshape(np.shape(start))
    raise ArithmeticError("the half-width of a tolerance interval did not converge")


def _newton_step(r: Array, x: Array, coverage: Array) -> Array:
    near, far = normal_above(abs(r - x)), normal_above(r + x)
    content = np.where(r > x, 1 - near, near) - far
    narrow = r * (r + x) < 0.5  # the two tails nearly cancel
    if narrow.any():
        content[narrow] = gauss(normal_density, x[narrow], r[narrow])
    lack = np.where((coverage > 0.5) & (r > x), near + far - (1 - coverage), coverage - content)
    return np.asarray(np.log1p(lack / content) * content / (normal_density(r - x) + normal_density(r + x)))
