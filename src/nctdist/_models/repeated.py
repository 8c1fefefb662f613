"""What the correlation between a subject's m measurements does to the error of each effect."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from nctdist._numerics.arguments import Array, choice, real, require, together, whole

Effect: TypeAlias = Literal["within", "between", "interaction"]


def occasions(effect: Effect, measurements: ArrayLike, correlation: ArrayLike) -> tuple[Array, Array]:
    """The number of measurements and their correlation, checked."""
    choice("effect", effect, Effect)
    m, correlation = whole("measurements", measurements, 2), real("correlation", correlation)
    together(measurements=m, correlation=correlation)
    least = -1 / (m - 1)
    possible = (least <= correlation) & (correlation <= 1) & (error_variance(effect, m, correlation) > 0)
    require(possible, "correlation must lie between {} and 1 for {} measurements, not {}", least, m, correlation)
    return m, correlation


def error_variance(effect: Effect, m: Array, correlation: Array) -> Array:
    """The expected mean square for error, over the variance of one measurement."""
    return 1 + (m - 1) * correlation if effect == "between" else 1 - correlation


def sd_of_cluster_means(size: Array, icc: Array) -> Array:
    """The SD of the mean of a cluster of that size, over the SD of one subject. `icc` is the correlation within it."""
    return np.asarray(np.sqrt(error_variance("between", size, icc) / size))
