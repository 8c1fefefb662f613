"""The expected power of two one-sided tests, when the SD of the plan is an estimate s on m degrees of freedom.

The notation is that of `equivalence`, with the distances in standard errors at s. Let U = s/σ, which is distributed as
√(χ²(m)/m), and let R = S/U, so that R² has the F law on ν and m degrees of freedom. Both tests reject when

    tR − far < Z/U < near − tR.

Given R, the sum of squares U²(m + νR²) is a chi-square on m + ν degrees of freedom. So Z/U is Student's t on m + ν,
over c = √((m + ν)/(m + νR²)). With T the distribution function of that t,

    expected power = E[T(c(near − tR)) − T(c(tR − far))],    over R < h/t.

That is one integral, where averaging the power over σ would be two. It runs over ln R.
"""

import numpy as np

from nctdist import ncf
from nctdist._distribution.forward import cdf
from nctdist._models.power.equivalence import distances
from nctdist._models.power.model import Numbers
from nctdist._numerics.arguments import Array
from nctdist._numerics.laws import sd_noise
from nctdist._numerics.progress import pause
from nctdist._numerics.quadrature import in_blocks, integrate

_BLOCK = 512
_TAILS = np.array([1e-18, 1e-3])  # of R, at which its bell is cut into panels; what lies beyond the first is negligible
_STEP = np.array([-9.0, 0.0, 9.0])  # the values of Student's t at which its step is cut likewise
_LEAST_SQUARE = 1e-300  # of R


def both_reject_on_average(
    diff: Array, sd: Numbers, low: Numbers, high: Numbers, error: Array, t: Array, df: Array, sd_df: Numbers
) -> Array:
    """The mean of `equivalence.both_reject` over the true SD, of which `sd` is an estimate on `sd_df` df."""
    arguments = *distances(diff, sd, low, high, error), t, df, sd_df
    return in_blocks(_of_block, [np.asarray(argument, float) for argument in arguments], _BLOCK)


def _of_block(near: Array, far: Array, h: Array, t: Array, df: Array, sd_df: Array) -> Array:
    pause()
    result = np.full(df.size, np.nan)
    sound = df > 0
    near, far, h, t, df, sd_df = (array[sound] for array in (near, far, h, t, df, sd_df))
    # The two values of T cancel between bounds that are close, and the more so the farther the truth is outside them.
    noise = sd_noise(np.minimum(df, sd_df)) * (1 + (1 + np.minimum(near, 0) ** 2) / h)
    edges = _edges(*(array[:, None] for array in (near, h, t, df, sd_df)))
    result[sound] = np.clip(integrate(_integrand, edges, noise, (near, far, t, df, sd_df)), 0, 1)
    return result


def _edges(near: Array, h: Array, t: Array, df: Array, sd_df: Array) -> Array:
    """For each problem, a row of the values of ln R between which the integrand is smooth."""
    last = (h / t) ** 2
    lower = ncf.ppf(_TAILS * ncf.cdf(last, df, sd_df, 0.0), df, sd_df, 0.0)
    upper = ncf.isf(_TAILS, df, sd_df, 0.0)
    step = np.maximum(near + _STEP / _scale((near / t) ** 2, df, sd_df), 0) / t
    squares = np.hstack([lower, upper, np.ones_like(last), step * step])
    squares = np.clip(squares, lower[:, :1], np.minimum(last, upper[:, :1]))
    return np.asarray(np.log(np.maximum(squares, _LEAST_SQUARE)) / 2)


def _scale(square: Array, df: Array, sd_df: Array) -> Array:
    """The factor c, from R²."""
    return np.asarray(np.sqrt((sd_df + df) / (sd_df + df * square)))


def _integrand(log_ratio: Array, near: Array, far: Array, t: Array, df: Array, sd_df: Array) -> Array:
    ratio = np.exp(log_ratio)
    square = ratio * ratio
    scale, pooled = _scale(square, df, sd_df), df + sd_df
    inside = cdf(scale * (near - t * ratio), pooled, 0.0) - cdf(scale * (t * ratio - far), pooled, 0.0)
    return np.asarray(2 * square * ncf.pdf(square, df, sd_df, 0.0) * abs(inside))
