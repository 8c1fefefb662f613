"""The power of a t test, and its inverses. Arguments are checked arrays of one shape."""

import numpy as np

from nctdist._applications.arguments import Alternative, Array, Mask
from nctdist._applications.designs import Study, second_size
from nctdist._applications.search import positive_root, smallest_size
from nctdist._distribution.forward import cdf, sf
from nctdist._distribution.inverse import isf, nc_from_sf


def critical_t(df: Array, alpha: Array, alternative: Alternative) -> Array:
    t = np.asarray(isf(alpha / 2 if alternative == "two-sided" else alpha, df, 0.0))
    return -t if alternative == "less" else t


def rejection(nc: Array, df: Array, alpha: Array, alternative: Alternative) -> Array:
    t = critical_t(df, alpha, alternative)
    if alternative == "two-sided":
        return np.asarray(np.minimum(sf(t, df, nc) + cdf(-t, df, nc), 1))
    return np.asarray(sf(t, df, nc) if alternative == "greater" else cdf(t, df, nc))


def noncentrality(power: Array, df: Array, alpha: Array, alternative: Alternative) -> Array:
    """The nc at which the test rejects with probability `power`."""
    if alternative == "less":
        return -noncentrality(power, df, alpha, "greater")
    t = critical_t(df, alpha, alternative)
    one_tail = np.asarray(nc_from_sf(power, t, df))
    if alternative == "greater":
        return one_tail
    return positive_root(_two_tailed_excess, one_tail, 1e-4, (power, t, df), name="the effect")


def _two_tailed_excess(nc: Array, power: Array, t: Array, df: Array) -> Array:
    near = np.where(power > 0.5, (1 - power) - cdf(t, df, nc), sf(t, df, nc) - power)
    return np.asarray((near + cdf(-t, df, nc)) / power)


def size(study: Study, alternative: Alternative, *args: Array) -> Array:
    """The least n that reaches the power, for args = (d, power, alpha, ratio, sd_ratio).

    Power rises with |nc| and with df, but Welch's df can fall as n rises, and the power with it. So the search uses a
    bound on df over all sizes from `first` to n, which is monotone in n and exact at `first`, and starts again from
    each size that the bound cannot rule out.
    """

    def may_suffice(
        n: Array, first: Array, d: Array, power: Array, alpha: Array, ratio: Array, sd_ratio: Array
    ) -> Mask:
        df, error = study.precision(n, second_size(n, ratio), sd_ratio)
        if study.welch:  # the numerator of Satterthwaite's formula is largest at `first`, its denominator least at n
            df = df * (study.precision(first, second_size(first, ratio), sd_ratio).error / error) ** 4
        return rejection(d / error, df, alpha, alternative) >= power

    first = np.full(np.shape(args[0]), 2.0)
    n = smallest_size(may_suffice, first, (first, *args))
    while study.welch and (moved := (first < n) & np.isfinite(n)).any():
        first[moved] = n[moved]
        n[moved] = smallest_size(may_suffice, first[moved], [arg[moved] for arg in (first, *args)])
    return n
