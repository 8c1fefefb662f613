"""Models that are made from another, whose power is exact only once some random quantity is known.

Each wrapper averages the power of the inner model over that quantity. It works for any inner model of its kind, and so
for any claim.
"""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from nctdist._models.power.difference import Difference, Satterthwaite, WelchGivenVariances
from nctdist._models.power.model import Cost, Model, Numbers, OneSD, Sizes
from nctdist._numerics.arguments import Array
from nctdist._numerics.averages import over_beta


@dataclass(frozen=True, eq=False, repr=False)
class Wrapper(OneSD):
    """The mean of the power of `model` over a random quantity."""

    model: OneSD

    @abstractmethod
    def _law(self, sizes: Sizes) -> tuple[Callable[..., Array], tuple[Numbers, ...]]:
        """The function of `averages` that runs over the quantity, and the degrees of freedom that it takes."""

    @abstractmethod
    def _given(self, *quantity: Array) -> Model:
        """The inner model, once the quantity is known."""

    def power(self, effect: Array, sizes: Sizes) -> Array:
        average, degrees = self._law(sizes)
        shape = np.broadcast_shapes(self.shape, np.shape(effect), *map(np.shape, sizes))
        flat = self.flattened(shape)
        effect, *every = (np.broadcast_to(array, shape).ravel() for array in (effect, *sizes))

        def given(*args: Any) -> Array:
            *quantity, problems = args
            return flat.taken(problems)._given(*quantity).power(effect[problems], tuple(n[problems] for n in every))

        return average(given, *(np.asarray(df, float) for df in degrees), np.arange(effect.size).reshape(shape))

    def rescaled(self, factor: Array) -> Self:
        return replace(self, model=self.model.rescaled(factor))

    def with_estimated_sd(self, df: Array) -> Model | None:
        inner = self.model.with_estimated_sd(df)
        return replace(self, model=inner) if isinstance(inner, OneSD) else None

    def degrees(self, sizes: Sizes) -> tuple[Numbers, Array]:
        return self.model.degrees(sizes)

    @property
    def least(self) -> Numbers:
        return self.model.least

    @property
    def effects(self) -> tuple[Numbers, Numbers]:
        return self.model.effects

    @property
    def cost(self) -> Cost:
        return Cost(min(self.model.cost + 1, Cost.LONG))

    @property
    def simpler(self) -> Model:
        """This wrapper about a simpler inner model if there is one, and otherwise the inner model alone."""
        inner = self.model.simpler
        return replace(self, model=inner) if isinstance(inner, OneSD) else self.model


@dataclass(frozen=True, eq=False, repr=False)
class RandomCovariates(Wrapper):
    """Normal covariates, whose means differ by chance between randomised groups.

    Adjusting for that multiplies the variance of the estimate by 1/B. With q degrees of freedom tested, ν for error and
    P covariates, B has the beta law with shapes (q + ν)/2 and P/2.
    """

    covariates: Numbers

    def _law(self, sizes: Sizes) -> tuple[Callable[..., Array], tuple[Numbers, ...]]:
        tested, residual = self.model.degrees(sizes)
        return over_beta, (tested + residual, np.maximum(self.covariates, 1))

    def _given(self, *quantity: Array) -> Model:
        kept, _ = quantity
        return self.model.rescaled(np.where(np.greater(self.covariates, 0), 1 / np.sqrt(kept), 1))


@dataclass(frozen=True, eq=False, repr=False)
class RandomVariances(Wrapper):
    """Welch's analysis as it is really done, with degrees of freedom that come from the samples' own variances."""

    model: Difference  # whose estimator is Satterthwaite's

    def _law(self, sizes: Sizes) -> tuple[Callable[..., Array], tuple[Numbers, ...]]:
        return over_beta, (sizes[0] - 1, sizes[-1] - 1)

    def _given(self, *quantity: Array) -> Model:
        assert isinstance(self.model.estimator, Satterthwaite)
        return replace(self.model, estimator=WelchGivenVariances(self.model.estimator.sd_ratio, *quantity))
