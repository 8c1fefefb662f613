"""Hotelling's test of several outcomes at once, or of several contrasts among a subject's measurements."""

from dataclasses import dataclass

import numpy as np

from nctdist._models.layouts import Layout
from nctdist._models.power.anova import LinearTest
from nctdist._models.power.model import Numbers, Sizes, Tested
from nctdist._models.significance import FTest
from nctdist._numerics.arguments import Array


def _as_f(nc: Array, alpha: Numbers, outcomes: Numbers, residual: Array) -> FTest:
    """T² is a multiple of an F, which loses a degree of freedom for error with each outcome after the first."""
    return FTest(nc, np.asarray(alpha), np.asarray(outcomes), residual - outcomes + 1)


@dataclass(frozen=True, eq=False, repr=False)
class Hotelling(Tested):
    """One sample, pairs or two samples. The effect is Mahalanobis's distance between the mean vectors."""

    alpha: Numbers
    layout: Layout
    outcomes: Numbers

    def test(self, effect: Array, sizes: Sizes) -> FTest:
        df, error = self.layout.precision(*sizes)
        return _as_f((effect / error) ** 2, self.alpha, self.outcomes, df)

    @property
    def least(self) -> Numbers:
        return 1 + self.outcomes / self.layout.groups


class MultivariateTest(LinearTest):
    """A term within subjects that has one degree of freedom between them. It needs no sphericity.

    `error` is the variance of the contrasts along the effect: m′m / m′Σ⁻¹m, where m are their means.
    """

    def test(self, effect: Array, sizes: Sizes) -> FTest:
        return _as_f(self.noncentrality(effect, sizes), self.alpha, self.u, self.degrees(sizes)[1])

    @property
    def least(self) -> Numbers:
        return 1 + self.u / self.groups
