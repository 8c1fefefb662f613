"""A plan whose standard deviation is itself an estimate, as from a pilot study.

If s is an estimate on m degrees of freedom, then s/σ is S = √(χ²(m)/m). Read the other way, that is what the pilot
leaves possible of σ. It is also σ's posterior law under the usual vague prior.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from nctdist._models.power.model import Model, Numbers, OneSD, Sizes
from nctdist._models.power.wrappers import Wrapper
from nctdist._numerics.arguments import Array
from nctdist._numerics.averages import over_chi2
from nctdist._numerics.laws import sd_exceeded


@dataclass(frozen=True, eq=False, repr=False)
class EstimatedSD(Wrapper):
    """The expected power: its mean over all the values that σ may have."""

    df: Numbers

    def _law(self, sizes: Sizes) -> tuple[Callable[..., Array], tuple[Numbers, ...]]:
        return over_chi2, (self.df,)

    def _given(self, *quantity: Array) -> Model:
        (squares,) = quantity
        return self.model.rescaled(np.sqrt(self.df / np.maximum(squares, np.finfo(float).tiny)))


def assured_factor(df: Numbers, assurance: Numbers) -> Array:
    """The multiple of the estimate that σ stays below with the probability `assurance`."""
    return 1 / sd_exceeded(np.asarray(assurance), np.asarray(df))


def with_estimated_sd(model: OneSD, df: Array, assurance: Numbers | None = None) -> Model:
    """The model's expected power or, with an `assurance`, the power that it has or exceeds with that probability."""
    if assurance is not None:
        return model.rescaled(assured_factor(df, assurance))
    return model.with_estimated_sd(df) or EstimatedSD(model, df)
