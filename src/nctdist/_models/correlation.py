"""The correlation r of n pairs from a bivariate normal law whose own is ρ. Both are kept as Fisher's z = atanh r.

Given the sum of squares S² ~ χ²(n − 1) of one variable, r√((n − 2)/(1 − r²)) = sinh z · √(n − 2) is a noncentral t
with n − 2 degrees of freedom and the noncentrality ρS/√(1 − ρ²).
"""

import numpy as np
from numpy.typing import ArrayLike

from nctdist._distribution.forward import sf
from nctdist._models.significance import SIGNS, critical_t
from nctdist._numerics.arguments import Alternative, Array, real, require
from nctdist._numerics.averages import over_chi2
from nctdist._numerics.laws import normal_score
from nctdist._numerics.roots import real_root

LEAST_PAIRS = 3


def as_z(name: str, value: ArrayLike) -> Array:
    """Fisher's z of a correlation, which is checked first. `name` is what an error calls it."""
    r = real(name, value)
    require(abs(r) < 1, f"{name} must lie strictly between -1 and 1, not {{}}", r)
    return np.asarray(np.arctanh(r))


def above(z: Array, n: Array, true: Array) -> Array:
    """The probability that Fisher's z of the correlation of `n` pairs exceeds `z`, when the population's is `true`."""

    def given(squares: Array, t: Array, df: Array, slope: Array) -> Array:
        return np.asarray(sf(t, df, slope * np.sqrt(squares)))

    return over_chi2(given, n - 1, np.sinh(z) * np.sqrt(n - 2), n - 2, np.sinh(true))


def spread(n: Array) -> Array:
    """The usual approximation to the SD of a sample's z."""
    return np.asarray(1 / np.sqrt(np.maximum(n - 3, 1)))


def true_from_above(p: Array, z: Array, n: Array) -> Array:
    """The population's z under which that of a sample exceeds `z` with the probability `p`."""

    def excess(true: Array, p: Array, z: Array, n: Array) -> Array:
        return above(z, n, true) / p - 1

    return real_root(excess, z - normal_score(p) * spread(n), spread(n) / 8, (p, z, n), name="the correlation")


def critical(alpha: Array, n: Array, null: Array) -> Array:
    """The z that is exceeded with the chance alpha. For a null of 0 it is that of the usual t test."""
    usual = np.arcsinh(critical_t(n - 2, alpha, "greater") / np.sqrt(n - 2))

    def excess(z: Array, alpha: Array, n: Array, null: Array) -> Array:
        return above(z, n, null) / alpha - 1

    if not null.any():
        return np.asarray(usual + null)
    guess = usual + null + np.tanh(null) / (2 * (n - 1))  # z is biased by about that
    return real_root(excess, guess, spread(n) / n, (alpha, n, null), name="the critical value")


def edges(n: Array, null: Array, alpha: Array, alternative: Alternative) -> list[tuple[int, Array]]:
    """For each tail of the test, which are equal: its sign, and the critical value of z times that sign."""
    signs = SIGNS[alternative]
    return [(sign, critical(alpha / len(signs), n, sign * null)) for sign in signs]
