"""The exact power of two one-sided tests.

In standard errors, let the true difference lie `near` inside one bound and `far` inside the other, and let the bounds
be 2h apart. Both tests reject when the estimate is more than tS inside both bounds. By inclusion and exclusion,

    power = P(the near test rejects) − P(the far test does not) + P(neither rejects).

The first two terms are noncentral t probabilities, and the third needs S > h/t. Where that is negligible and the
subtraction is benign, as always with an infinite bound, this is the answer. Otherwise condition on the distance w from
the estimate to the bound that it is closer to. That gives a sum of two positive integrals, equal to Owen's (1965)
difference of Q functions:

    power = Σ ∫₀ʰ φ(w − c) P(S < w/t) dw,    c = near, far.
"""

import numpy as np

from nctdist._applications.arguments import Array, Mask
from nctdist._applications.designs import Study
from nctdist._applications.laws import SCORES, normal_density, sd_above, sd_below, sd_noise, sd_spread
from nctdist._applications.quadrature import integrate
from nctdist._applications.search import smallest_size
from nctdist._applications.significance import critical_t
from nctdist._distribution.forward import cdf, sf

_NEGLIGIBLE = 2.0**-56


def power(study: Study, n: Array, n2: Array, diff: Array, sd: Array, low: Array, high: Array, alpha: Array) -> Array:
    """The power, for checked arrays of one shape."""
    df, error = study.precision(n, n2)
    near, far = np.sort([diff - low, high - diff], axis=0) / sd / error
    h, t = (high - low) / sd / error / 2, critical_t(df, alpha, "greater")
    return _both_reject(*map(np.ravel, (near, far, h, t, df))).reshape(np.shape(df))


def size(study: Study, target: Array, fixed: Array, *hypotheses: Array) -> Array:
    """The least size that reaches the target.

    A power of a few percent, owed to luck in S, first falls as n rises. The search tries n = 2 first and so allows for
    one such dip. With ratio < 1 there is one for each n2, and a target that low may be met by a smaller n too.
    """

    def suffices(n: Array, target: Array, fixed: Array, *hypotheses: Array) -> Mask:
        return power(study, *study.allocate(n, fixed), *hypotheses) >= target

    return smallest_size(suffices, np.full(target.shape, 2.0), (target, fixed, *hypotheses))


def _both_reject(near: Array, far: Array, h: Array, t: Array, df: Array) -> Array:
    passes, fails = sf(t, df, near), cdf(t, df, far)
    result = np.array(passes - fails)
    hard = (fails > passes / 2) | (sd_above(h / t, df) > _NEGLIGIBLE * result)
    h, t, df = h[hard], t[hard], df[hard]
    result[hard] = _half(near[hard], h, t, df) + _half(far[hard], h, t, df)
    return np.asarray(np.minimum(result, 1))


def _half(c: Array, h: Array, t: Array, df: Array) -> Array:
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
