"""How wide the confidence interval for d will be. It grows with the size of the observed d."""

import numpy as np

from nctdist._models.effects.limits import scaled_limits
from nctdist._models.layouts import Precision, Study
from nctdist._models.significance import t_power
from nctdist._numerics.arguments import Array, Mask
from nctdist._numerics.search import positive_root, smallest_size


def width(observed: Array, precision: Precision, confidence: Array) -> Array:
    low, high = scaled_limits(observed, precision, confidence, "two-sided")
    return high - low


def assurance(d: Array, most: Array, precision: Precision, confidence: Array) -> Array:
    """The chance that it is at most so wide, when the true effect is d."""
    d, most, df, error, confidence = np.broadcast_arrays(d, most, *precision, confidence)

    def excess(observed: Array, most: Array, df: Array, error: Array, confidence: Array) -> Array:
        return width(observed, Precision(df, error), confidence) / most - 1

    args, chance = [most, df, error, confidence], np.zeros(d.shape)
    if (can := excess(np.zeros(d.shape), *args) < 0).any():
        largest = positive_root(excess, (abs(d) + error)[can], 0.1, [arg[can] for arg in args], name="the width")
        chance[can] = 1 - t_power(largest / error[can], df[can], (d / error)[can], "two-sided")
    return chance


def size(study: Study, d: Array, most: Array, ratio: Array, confidence: Array, sure: Array | None) -> Array:
    """The least n at which it is that narrow: for an observed d, or with the chance `sure` for a true one."""

    def suffices(n: Array, d: Array, most: Array, ratio: Array, confidence: Array, *sure: Array) -> Mask:
        precision = study.precision(*study.allocate(n, ratio))
        return assurance(d, most, precision, confidence) >= sure[0] if sure else width(d, precision, confidence) <= most

    least, args = np.full(d.shape, 2.0), [d, most, ratio, confidence]
    n = smallest_size(suffices, least, args)
    return n if sure is None else smallest_size(suffices, least, [*args, sure], n)
