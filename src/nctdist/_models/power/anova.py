"""The test of one term of the linear model, in any analysis of variance or of covariance."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from nctdist._models.linear import spread_between
from nctdist._models.power.model import Numbers, OneSD, Sizes, Tested, direction
from nctdist._models.significance import FTest, Test, TTest
from nctdist._numerics.arguments import Alternative, Array


class Pattern(NamedTuple):
    """The shape of a one-way effect, which decides how much unequal groups add to it or take from it."""

    means: Array  # of the groups, on any scale
    contrast: Array | None = None  # the weights, if one contrast among them is tested

    def tilt(self, sizes: Sizes) -> Numbers:
        """Cohen's f in groups of these sizes, over f in equal ones."""
        if len(sizes) == 1 or not (equal := spread_between(self.means, np.array(1.0), self.contrast)):
            return 1.0
        counts = np.stack(np.broadcast_arrays(*sizes), -1)
        return np.asarray(spread_between(self.means, counts / counts.mean(-1, keepdims=True), self.contrast) / equal)


@dataclass(frozen=True, eq=False, repr=False)
class LinearTest(Tested, OneSD):
    """The F test of a term or, if it is one-sided, the t test of a term that has one degree of freedom.

    The effect is Cohen's f: the root mean square of the term over all the cells, in units of one measurement's SD, and
    as it would be in equal groups. It has a sign only in a one-sided test. The `covariates` are taken to have the same
    means in every group. With `epsilon` below 1 the power is the usual approximation to that of a corrected test.
    """

    alpha: Numbers
    groups: Numbers
    q: Numbers  # the contrasts among the groups
    covariates: Numbers = 0
    measurements: Numbers = 1
    u: Numbers = 1  # the contrasts among the measurements
    error: Numbers = 1.0  # the variance of one of those, of length 1, over that of one measurement
    epsilon: Numbers = 1.0
    pattern: Pattern | None = None
    alternative: Alternative = "two-sided"
    sd: Numbers = 1.0  # the true SD, over the one that f is in

    def total(self, sizes: Sizes) -> Array:
        """The number of subjects."""
        return np.asarray(sizes[0] * self.groups if len(sizes) == 1 else sum(sizes))

    def tilt(self, sizes: Sizes) -> Numbers:
        """Cohen's f in groups of these sizes, over f in equal ones."""
        return 1.0 if self.pattern is None else self.pattern.tilt(sizes)

    def degrees(self, sizes: Sizes) -> tuple[Numbers, Array]:
        return self.q, self.total(sizes) - (self.groups + self.covariates)

    def noncentrality(self, effect: Array, sizes: Sizes) -> Array:
        """The term's sum of squares over the variance of its error."""
        f = effect * (self.tilt(sizes) / self.sd)
        return np.asarray(f * f * self.total(sizes) * (self.measurements / self.error))

    def test(self, effect: Array, sizes: Sizes) -> Test:
        nc, alpha = self.noncentrality(effect, sizes), np.asarray(self.alpha)
        residual = self.degrees(sizes)[1]
        if self.alternative != "two-sided":
            return TTest(np.sign(effect) * np.sqrt(nc), alpha, residual, self.alternative)
        dfn, dfd = np.asarray(self.q * self.u * self.epsilon), residual * (self.u * self.epsilon)
        return FTest(nc * self.epsilon, alpha, dfn, dfd)

    def effect_guess(self, sizes: Sizes, target: Array) -> Array | None:
        if self.alternative == "two-sided":
            return super().effect_guess(sizes, target)
        unit = self.test(np.array(1.0), sizes)
        return unit.nc_for(target) / unit.nc

    def rescaled(self, factor: Array) -> "LinearTest":
        return replace(self, sd=self.sd * factor)

    @property
    def least(self) -> Numbers:
        return 1 + (self.covariates + 1) / self.groups

    @property
    def effects(self) -> tuple[Numbers, Numbers]:
        return 0.0, direction(self.alternative)
