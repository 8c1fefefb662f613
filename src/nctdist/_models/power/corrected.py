"""The F test of a term within subjects under Greenhouse and Geisser's correction, whose power is simulated."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from nctdist import ncf
from nctdist._models.linear import sphericity
from nctdist._models.power.anova import LinearTest
from nctdist._models.power.estimated import EstimatedSD
from nctdist._models.power.model import Cost, Model, Numbers, OneSD, Sizes
from nctdist._numerics.arguments import Array, Mask
from nctdist._numerics.simulation import Chance, simulate

MAX_MEASUREMENTS = 30


class PrincipalAxes(NamedTuple):
    """The contrasts among the measurements, turned so that they are independent."""

    variances: Array  # over that of one measurement
    squares: Array  # the term's sum of squares along each, on any scale


@dataclass(frozen=True, eq=False, repr=False)
class CorrectedTest(OneSD):
    """The test as it is run on data, with ε estimated from them. `formula` is the same test with ε known.

    Its numbers are those of one problem, although the effect and the size may be arrays.
    """

    formula: LinearTest
    axes: PrincipalAxes
    sd_df: float | None = None  # if the SD is an estimate, each trial draws what it really is
    target: float | None = None  # with which the power is only to be compared

    def power(self, effect: Array, sizes: Sizes) -> Array:
        effects, ns = np.broadcast_arrays(effect, sizes[0])
        powers = [self.chance(one, (n,)).value for one, n in zip(effects.ravel(), ns.ravel(), strict=True)]
        return np.reshape(powers, effects.shape)

    def chance(self, effect: Array, sizes: Sizes) -> Chance:
        """In place of raw data, a trial draws the estimates and, by Bartlett's decomposition, the matrix of errors."""
        variances, pattern = self.axes
        q, residual = (round(float(df)) for df in self.degrees(sizes))
        squares = self.formula.noncentrality(effect, sizes) * self.formula.error * pattern / pattern.sum()
        u = variances.size
        rank = min(variances.size, residual)
        sds = np.sqrt(variances)
        lower, diagonal = np.tril_indices(u, -1, rank), np.arange(rank)

        def trials(rng: "np.random.Generator", runs: int) -> Mask:
            scale = 1.0 if self.sd_df is None else np.sqrt(rng.chisquare(self.sd_df, (runs, 1)) / self.sd_df)
            hypothesis = ((sds * rng.standard_normal((runs, u)) + scale * np.sqrt(squares)) ** 2).sum(1)
            if q > 1:
                hypothesis += rng.chisquare(q - 1, (runs, u)) @ variances
            root = np.zeros((runs, u, rank))
            root[:, *lower] = rng.standard_normal((runs, lower[0].size)) * sds[lower[0]]
            root[:, diagonal, diagonal] = np.sqrt(rng.chisquare(residual - diagonal, (runs, rank))) * sds[:rank]
            errors = root @ root.transpose(0, 2, 1)
            f, contrasts = hypothesis / q / (np.einsum("...ii", errors) / residual), u * sphericity(errors)
            return np.asarray(ncf.sf(f, q * contrasts, residual * contrasts, 0.0) < self.formula.alpha)

        return simulate(trials, self.target)

    def compared_with(self, target: Array) -> Model:
        return replace(self, target=target.item())

    def with_estimated_sd(self, df: Array) -> Model:
        return replace(self, sd_df=float(df))

    def rescaled(self, factor: Array) -> "CorrectedTest":
        return replace(self, formula=self.formula.rescaled(factor))

    def degrees(self, sizes: Sizes) -> tuple[Numbers, Array]:
        return self.formula.degrees(sizes)

    @property
    def least(self) -> Numbers:
        return self.formula.least

    @property
    def cost(self) -> Cost:
        return Cost.LONG

    @property
    def simpler(self) -> Model:
        return self.formula if self.sd_df is None else EstimatedSD(self.formula, self.sd_df)
