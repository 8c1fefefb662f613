"""The Bayes factor of a t statistic, with a Cauchy prior on the true d (Rouder, Speckman, Sun, Morey and Iverson,
2009).

It is the noncentral density at t, averaged over the prior, over the central one. Each sign of d is integrated apart,
and in logarithms about its own greatest value, so that neither strong evidence nor a one-sided test against the data
overflows or cancels.
"""

import numpy as np

from nctdist._distribution.forward import logpdf
from nctdist._models.layouts import Precision
from nctdist._numerics.arguments import Alternative, Array
from nctdist._numerics.laws import SCORES
from nctdist._numerics.quadrature import in_blocks, integrate

USUAL_SCALE = 0.5**0.5

_BLOCK = 512
_STEPS = 24  # panels in geometric progression, from the prior's own scale out to the end of the likelihood


def log_factor(t: Array, precision: Precision, scale: Array, alternative: Alternative) -> Array:
    """The natural logarithm of the evidence for an effect over none. `scale` is that of the prior on d."""
    df, of_nc = precision.df, scale / precision.error

    def one_sided(sign: int) -> Array:
        return in_blocks(_log_positive, [sign * t, df, of_nc], _BLOCK)

    if alternative == "two-sided":
        return np.asarray(np.logaddexp(one_sided(1), one_sided(-1)) - np.log(2))
    return one_sided(1 if alternative == "greater" else -1)


def _log_positive(t: Array, df: Array, scale: Array) -> Array:
    """The logarithm of the factor for a half-Cauchy prior, of that scale, on a positive noncentrality."""
    peak = np.maximum(t, 0)
    width = np.hypot(1, peak / np.sqrt(2 * df))  # of the likelihood
    bell = np.maximum(peak[:, None] + width[:, None] * SCORES, 0)
    nearest = np.minimum(scale, 1 / np.sqrt(df)) / 4  # against the data, the likelihood falls at a rate of up to √df
    edges = np.column_stack([np.zeros(t.size), bell, np.geomspace(nearest, bell[:, -1], _STEPS, axis=1)])
    top = _log_integrand(edges, t[:, None], df[:, None], scale[:, None]).max(axis=1)

    def integrand(nc: Array, t: Array, df: Array, scale: Array, top: Array) -> Array:
        return np.asarray(np.exp(_log_integrand(nc, t, df, scale) - top))

    noise = 1e-13 + 1e-14 * (abs(top) + peak / width)  # from rounding the logarithm, and the noncentrality
    return np.asarray(np.log(integrate(integrand, edges, noise, (t, df, scale, top))) + top - logpdf(t, df, 0.0))


def _log_integrand(nc: Array, t: Array, df: Array, scale: Array) -> Array:
    return np.asarray(logpdf(t, df, nc) + np.log(2 / np.pi / scale) - 2 * np.log(np.hypot(1, nc / scale)))
