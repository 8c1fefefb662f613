"""The exact power of two one-sided tests.

In standard errors, let the true difference lie `near` inside one bound and `far` inside the other, and let the bounds
be 2h apart. Both tests reject when the estimate is more than tS inside both bounds. By inclusion and exclusion,

    power = P(the near test rejects) − P(the far test does not) + P(neither rejects).

The first two terms are noncentral t probabilities, and the third needs S > h/t. With f the density of S, and
G(s) = Φ(near − ts) − Φ(ts − far), which changes sign at h/t, Owen's (1965) difference of Q functions gives

    P(neither rejects) = −∫ f G ds above h/t,    power = ∫ f G ds below h/t.

The former serves where the subtraction is benign, and is often negligible, as always with an infinite bound. The latter
serves elsewhere. Either integrand is one smooth hump, which a single Gauss–Legendre panel resolves in everyday cases.

In the rest, condition on the distance w from the estimate to the bound that it is closer to, and integrate adaptively:

    power = Σ ∫₀ʰ φ(w − c) P(S < w/t) dw,    c = near, far.
"""

from functools import partial

import numpy as np

from nctdist._distribution.forward import cdf, sf
from nctdist._models.power.model import Numbers
from nctdist._numerics.arguments import Array, Mask
from nctdist._numerics.laws import (
    SCORES,
    normal_above,
    normal_density,
    sd_bell,
    sd_bell_near_one,
    sd_below,
    sd_height,
    sd_noise,
    sd_spread,
)
from nctdist._numerics.quadrature import gauss, in_blocks, integrate

_BLOCK = 8192
_DEPTH = 39.0  # a part that is less than the whole by this many powers of e is negligible
_MOST_NODES = 96
_NARROW_DF = 150  # from here on f is so narrow that the rounding of s would show


def both_reject(diff: Array, sd: Numbers, low: Numbers, high: Numbers, error: Array, t: Array, df: Array) -> Array:
    """The probability that an estimate of `diff` lies more than t estimated standard errors inside both bounds.

    Its true standard error is `sd`·`error`, and the estimate of that has `df` degrees of freedom. t must be positive.
    """
    return in_blocks(_both_reject, [np.asarray(arg) for arg in (diff, sd, low, high, error, t, df)], _BLOCK)


def distances(diff: Array, sd: Numbers, low: Numbers, high: Numbers, error: Array) -> tuple[Array, Array, Array]:
    """`near`, `far` and h: in standard errors, how far `diff` lies inside each bound, and half the gap between them."""
    near, far = (pick(diff - low, high - diff) / sd / error for pick in (np.minimum, np.maximum))
    return near, far, (high - low) / sd / error / 2


def _both_reject(diff: Array, sd: Array, low: Array, high: Array, error: Array, t: Array, df: Array) -> Array:
    near, far, h = distances(diff, sd, low, high, error)
    passes, fails = np.asarray(sf(t, df, near)), np.asarray(cdf(t, df, far))
    benign = fails <= passes / 2
    result = np.where(benign | ~(df > 0), passes - fails, 0)  # which is NaN where no df are left

    depth = (_DEPTH - np.log(np.where(result > 0, result, 1))) / df
    top = np.sqrt(1 + 2 * np.sqrt(depth) + 2 * depth)  # by Laurent and Massart's bound on the tail of χ²
    start, stop = np.where(benign, h / t, _bottom(near, h, t, df)), np.where(benign, top, np.minimum(h / t, top))
    pending = (df > 0) & (~benign | ((start < stop) & (fails > 0)))
    # G cancels between bounds that are close, and is steep when the truth is well outside them.
    nodes = np.where((h > 0.1) & (near > -3), _nodes(stop - start, t, df, benign), np.inf)
    easy = pending & (nodes <= _MOST_NODES)
    if easy.any():
        result[easy] += abs(_hump(*(array[easy] for array in (nodes, start, stop, near, far, t, df))))
    if (hard := pending & ~easy).any():
        result[hard] = sum(_half(c[hard], h[hard], t[hard], df[hard]) for c in (near, far))
    return np.asarray(np.minimum(result, 1))


def _bottom(near: Array, h: Array, t: Array, df: Array) -> Array:
    """The s below which f G is negligible, from bounds on the slope and curvature of its concave logarithm."""
    s = np.minimum(h / t, 1)
    slope = (df - 1) / s - df * s - t * (np.maximum(t * s - near, 0) + 1)
    curvature, depth = df + (df - 1) / (s * s), _DEPTH + 3  # the margin is for the zero of G
    return np.asarray(np.maximum(s - (np.sqrt(slope * slope + 2 * curvature * depth) - slope) / curvature, 0))


def _nodes(length: Array, t: Array, df: Array, benign: Mask) -> Array:
    """The nodes that a hump needs. The counts were fitted to the adaptive integral, and the tests hold them to it."""
    nodes = 1.7 * length * np.sqrt(2 * df + t * t) + np.where(benign, 8, 14)
    rough = np.where(df == np.rint(df), 1, np.maximum(13 / df, 1) ** 1.5)  # f has the factor s^(df − 1)
    return np.asarray(8 * np.ceil(np.where(benign, nodes, np.maximum(nodes, 24) * rough) / 8))


def _hump(nodes: Array, start: Array, stop: Array, near: Array, far: Array, t: Array, df: Array) -> Array:
    """∫ f G ds, by one panel."""
    origin = ((df >= _NARROW_DF) & (start >= 0.6) & (stop <= 1.6)).astype(float)
    start, stop, near, far = start - origin, stop - origin, near - t * origin, far - t * origin
    result, kinds = np.empty_like(df), nodes + origin
    for kind in np.unique(kinds):
        (count, narrow), these = divmod(int(kind), 2), kinds == kind
        a, b, *args = (array[these] for array in (start, stop, near, far, t, df))
        result[these] = gauss(partial(_hump_at, narrow=bool(narrow)), (a + b) / 2, (b - a) / 2, args, 2 * count)
    return result * sd_height(df)


def _hump_at(s: Array, near: Array, far: Array, t: Array, df: Array, *, narrow: bool) -> Array:
    """f G, up to the factor `sd_height`. If `narrow`, s is measured from 1, and `near` and `far` from t."""
    density = sd_bell_near_one(s, df) / (1 + s) if narrow else sd_bell(s, df) / s
    return np.asarray(density * (normal_above(t * s - near) - normal_above(far - t * s)))


def _half(c: Array, h: Array, t: Array, df: Array) -> Array:
    """One term of the adaptive sum: the probability of success with the estimate closer to the bound at c."""
    # Measured from the point of [0, h] where φ is largest, neither w nor w − c is lost to a large c.
    origin = np.clip(c, 0, h)
    peak = c - origin
    start, stop = np.maximum(-origin, SCORES[0]), np.minimum(h - origin, SCORES[-1])
    bell = peak[:, None] + SCORES
    step = (t - origin)[:, None] + (t * sd_spread(df))[:, None] * SCORES
    edges = np.clip(np.column_stack([start, stop, bell, step]), start[:, None], stop[:, None])
    return integrate(_integrand, edges, sd_noise(df), (origin, peak, t, df))


def _integrand(v: Array, origin: Array, peak: Array, t: Array, df: Array) -> Array:
    return normal_density(v - peak) * sd_below(abs(origin + v) / t, df)  # rounding may take w below zero
