"""The exact two-sided tolerance factor.

Let r(x) be the half-width of the interval about x that holds the fraction `coverage` of a standard normal population.
The interval mean ± kS holds at least that much when kS > r(|mean|), so (Wald and Wolfowitz 1946)

    confidence = 2 ∫₀^∞ φ(z) P(S > r(z/√n) / k) dz.

This is solved for k; above one half, in the form for 1 − confidence, which has P(S < r/k).

The integrand is even and analytic, so the trapezoidal rule converges geometrically, and its nodes and their half-widths
serve for every k. Where df is so far above n that the integrand is nearly a step, adaptive quadrature takes over.
"""

import numpy as np

from nctdist._models.processes.half_width import half_width
from nctdist._numerics.arguments import Array
from nctdist._numerics.laws import (
    SCORES,
    central_score,
    normal_density,
    sd_above,
    sd_bell,
    sd_below,
    sd_exceeded,
    sd_height,
    sd_noise,
    sd_spread,
)
from nctdist._numerics.quadrature import in_blocks, integrate
from nctdist._numerics.roots import positive_root

_LAST_SCORE = 13.0  # the normal tail beyond is 1e-22 of the least possible 1 − confidence
_KNOWN_SD = 1e30  # from this df on, S is 1 to rounding
_BLOCK = 512
_MOST_NODES = 512
_MAX_HALLEY_STEPS = 8
_COARSE_ERROR = 1e-11  # allowed to the rule on every other node; that of the whole rule is about its square


def two_sided_factor(n: Array, coverage: Array, confidence: Array, df: Array) -> Array:
    """k, for arrays that broadcast."""
    return in_blocks(_factor, (n, coverage, confidence, df), _BLOCK)


def _factor(n: Array, coverage: Array, confidence: Array, df: Array) -> Array:
    known = df >= _KNOWN_SD
    # The answer when S = 1, and otherwise Wald and Wolfowitz's approximation.
    k = half_width(np.where(known, central_score(confidence), 1) / np.sqrt(n), coverage)
    k[~known] /= sd_exceeded(confidence[~known], df[~known])
    problem, pending = (n, coverage, confidence, df), ~known

    last = np.sqrt(74 - 2 * np.log(np.minimum(confidence, 1 - confidence)))  # φ has fallen to e⁻³⁷ of the integral
    # The spacing must resolve φ, the step, and the poles of dr/dx = tanh(rx).
    spacing = 0.4 / np.sqrt(1 + _step_width(k, n, confidence, df) ** -2 + 4 * (1 + central_score(coverage) ** 2) / n)
    while (trying := pending & (last / spacing < _MOST_NODES)).any():
        found = _by_trapezoids(*(array[trying] for array in (spacing, last, k, *problem)))
        pending[trying] = np.isnan(found)
        k[trying] = np.where(np.isnan(found), k[trying], found)
        spacing /= 2
    if pending.any():
        spread, args = 0.02 / np.clip(n[pending], 1, 1e9), [array[pending] for array in problem]
        k[pending] = positive_root(_excess, k[pending], spread, args, name="the factor")
    return k


def _step_width(k: Array, n: Array, confidence: Array, df: Array) -> Array:
    """When df is far above n the integrand has a step. At the root it lies where it would for S = 1."""
    z = np.hypot(central_score(confidence), np.sqrt(n * sd_spread(df) / 2))  # nearer 0, r is flat but bends
    return np.asarray(np.sqrt(n) * k * sd_spread(df) / np.tanh(k * z / np.sqrt(n)))


def _tail(s: Array, confidence: Array, df: Array) -> Array:
    """The tail of S in the integral for the lesser of the confidence and its complement, by rows."""
    high, tail = confidence > 0.5, np.empty_like(s)
    tail[high], tail[~high] = sd_below(s[high], df[high]), sd_above(s[~high], df[~high])
    return tail


def _by_trapezoids(
    spacing: Array, last: Array, k: Array, n: Array, coverage: Array, confidence: Array, df: Array
) -> Array:
    """k by Halley's method on the logarithms of k and of the integral; NaN where that or the rule falls short."""
    counts = np.ceil(last / spacing).astype(int) + 1
    owner = np.repeat(np.arange(k.size), counts)
    index = np.arange(owner.size) - (np.cumsum(counts) - counts)[owner]
    z = index * spacing[owner]
    r, weight = half_width(z / np.sqrt(n)[owner], coverage, owner), normal_density(z) * np.where(index, 2, 1)
    target, alternating = np.minimum(confidence, 1 - confidence) / spacing, 1 - 2.0 * (index & 1)
    height, found = np.where(confidence > 0.5, -1, 1) * sd_height(df), np.full(k.size, np.nan)
    for _ in range(_MAX_HALLEY_STEPS):
        s, dfs = r / k[owner], df[owner]
        terms, slopes = weight * _tail(s, confidence[owner], dfs), weight * sd_bell(s, dfs)
        total, coarse_error, slope, bend = (
            np.bincount(owner, part, k.size) for part in (terms, terms * alternating, slopes, slopes * (s * s - 1))
        )
        excess, rate = np.log(total / target), height * slope / total
        step = -excess / (rate - excess * (df * bend / slope - rate) / 2)
        k = k + k * np.expm1(step)
        settled = abs(step) < np.maximum(3e-6 / (1 + np.sqrt(df)), np.finfo(float).eps)  # the error left is cubic
        resolved = settled & (abs(coarse_error) < np.maximum(_COARSE_ERROR, sd_noise(df)) * total)
        found[resolved] = k[resolved]
        moving = (~settled & np.isfinite(step))[owner]
        if not moving.any():
            break
        owner, r, weight, alternating = owner[moving], r[moving], weight[moving], alternating[moving]
    return found


def _excess(k: Array, n: Array, coverage: Array, confidence: Array, df: Array) -> Array:
    """The relative error that k makes in the lesser of the confidence and its complement."""
    step, width = central_score(confidence), _step_width(k, n, confidence, df)
    edges = np.column_stack(
        [np.tile(SCORES, (len(k), 1)), step[:, None] + np.fmin(width, _LAST_SCORE)[:, None] * SCORES]
    )
    edges[width > 1, len(SCORES) :] = 0
    tail = 2 * integrate(_integrand, np.clip(edges, 0, _LAST_SCORE), sd_noise(df), (k, n, coverage, confidence, df))
    return np.asarray(tail / np.minimum(confidence, 1 - confidence) - 1)


def _integrand(z: Array, k: Array, n: Array, coverage: Array, confidence: Array, df: Array) -> Array:
    return normal_density(z) * _tail(half_width(z / np.sqrt(n), coverage) / k, confidence[:, 0], df)
