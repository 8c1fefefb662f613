"""The exact two-sided tolerance factor.

Let r(x) be the half-width of the interval about x that holds the fraction `coverage` of a standard normal population.
The interval mean ± kS holds at least that much when kS > r(|mean|), so (Wald and Wolfowitz 1946)

    confidence = 2 ∫₀^∞ φ(z) P(S > r(z/√n) / k) dz.

This is solved for k; above one half, in the form for 1 − confidence, which has P(S < r/k).
"""

import numpy as np
from scipy.special import erfinv, ndtr, ndtri

from nctdist._applications.arguments import Array
from nctdist._applications.laws import SCORES, normal_density, sd_above, sd_below, sd_exceeded, sd_noise, sd_spread
from nctdist._applications.quadrature import gauss, integrate
from nctdist._applications.search import positive_root

_LAST_SCORE = 13.0  # the normal tail beyond is 1e-22 of the least possible 1 − confidence
_KNOWN_SD = 1e30  # from this df on, S is 1 to rounding
_MAX_NEWTON_STEPS = 200


def two_sided_factor(n: Array, coverage: Array, confidence: Array, df: Array) -> Array:
    """k, for arrays of one shape."""
    k = _half_width(_central_score(confidence) / np.sqrt(n), coverage)  # the answer when S = 1
    estimated = df < _KNOWN_SD
    n, coverage, confidence, df = n[estimated], coverage[estimated], confidence[estimated], df[estimated]
    guess = _half_width(1 / np.sqrt(n), coverage) / sd_exceeded(confidence, df)  # Wald and Wolfowitz's approximation
    k[estimated] = positive_root(
        _excess, guess, 0.02 / np.clip(n, 1, 1e9), (n, coverage, confidence, df), name="the factor"
    )
    return k


def _central_score(content: Array) -> Array:
    """The z with P(|Z| < z) = content."""
    return np.asarray(np.sqrt(2) * erfinv(content))


def _excess(k: Array, n: Array, coverage: Array, confidence: Array, df: Array) -> Array:
    """The relative error that k makes in the lesser of the confidence and its complement."""
    # When df is far above n the integrand has a step. At the root it lies where it would for S = 1, and its width
    # follows from dr/dx = tanh(rx).
    step = _central_score(confidence)
    width = np.sqrt(n) * k * sd_spread(df) / np.tanh(k * step / np.sqrt(n))
    edges = np.column_stack(
        [np.tile(SCORES, (len(k), 1)), step[:, None] + np.fmin(width, _LAST_SCORE)[:, None] * SCORES]
    )
    edges[width > 1, len(SCORES) :] = 0
    tail = 2 * integrate(_integrand, np.clip(edges, 0, _LAST_SCORE), sd_noise(df), (k, n, coverage, confidence, df))
    return np.asarray(tail / np.minimum(confidence, 1 - confidence) - 1)


def _integrand(z: Array, k: Array, n: Array, coverage: Array, confidence: Array, df: Array) -> Array:
    s = _half_width(z / np.sqrt(n), coverage) / k
    high = confidence[:, 0] > 0.5
    s[high], s[~high] = sd_below(s[high], df[high]), sd_above(s[~high], df[~high])
    return normal_density(z) * s


def _half_width(x: Array, coverage: Array) -> Array:
    """r(x) for x ≥ 0. The content is log-concave in r, so Newton's method climbs to the root from a lower bound."""
    start = np.maximum(_central_score(coverage), x + ndtri(coverage))
    r, x, coverage = (np.array(array).ravel() for array in np.broadcast_arrays(start, x, coverage))
    moving = np.arange(r.size)
    for _ in range(_MAX_NEWTON_STEPS):
        step = _newton_step(r[moving], x[moving], coverage[moving])
        r[moving] += step
        moving = moving[step > 1e-9 * r[moving]]  # the error left is of the order of the step squared
        if not moving.size:
            return r.reshape(np.shape(start))
    raise ArithmeticError("the half-width of a tolerance interval did not converge")


def _newton_step(r: Array, x: Array, coverage: Array) -> Array:
    near, far = ndtr(-abs(r - x)), ndtr(-r - x)
    content = np.where(r > x, 1 - near, near) - far
    narrow = r * (r + x) < 0.5  # the two tails nearly cancel
    content[narrow] = gauss(normal_density, x[narrow], r[narrow])
    lack = np.where((coverage > 0.5) & (r > x), near + far - (1 - coverage), coverage - content)
    return np.asarray(np.log1p(lack / content) * content / (normal_density(r - x) + normal_density(r + x)))
