"""The differential entropy, for the SciPy adapters."""

from sys import float_info

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import tanhsinh

from .._arrays.convert import Doubles, Values
from .forward import logpdf, logsf, sf
from .inverse import isf


def entropy(df: ArrayLike, nc: ArrayLike) -> Values:
    """−E ln pdf(T), integrated over probability, so that the location and width of the peak do not matter.

    Each sign of T has its own integral, since for small df the density has a spike at 0.
    """
    df, nc = np.broadcast_arrays(np.asarray(df, float), np.asarray(nc, float))
    total = 0
    for side in (nc, -nc):
        mass = sf(0, df, side)
        total += mass * tanhsinh(_surprise, 0, 1, args=(mass, df, side), atol=1e-15, rtol=1e-14).integral
    return total


def _surprise(share: Doubles, mass: Doubles, df: Doubles, nc: Doubles) -> Doubles:
    """−ln pdf at an upper quantile. Past the largest double the tail goes on as x⁻ⁿ and the density as x⁻ⁿ⁻¹."""
    q = np.maximum(share * mass, float_info.min)
    x = np.maximum(isf(q, df, nc), 0)
    last = np.minimum(x, float_info.max)
    with np.errstate(all="ignore"):
        beyond = np.where(x > last, (logsf(last, df, nc) - np.log(q)) * (1 + 1 / df), 0)
    return np.asarray(beyond - logpdf(last, df, nc))
