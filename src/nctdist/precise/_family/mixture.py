"""The noncentral beta distribution (1.9) and its limit the χ², inside the support and with finite parameters.

Both are F = Σ w_j f_j with Poisson weights of mean μ, where f_j is I_y(a + j, b), or P(a + j, w) in the limit y → 0
with by = w. The terms peak at j = μτ, where τ > y is the saddle point of the integral in `hankel`:

    (a + μτ)(τ − y) = by.

The order a + μτ decides the method. Where it is small the series is short and its incomplete beta functions are quick,
and where it is large the integrand is a bell.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from .._machinery.arguments import Real
from .._machinery.arithmetic import Context
from .._special.beta import BetaFamily
from .._special.gamma import GammaFamily
from .._special.poisson import Family, reach

LARGEST_LOGARITHM = 2**14  # of a product of a few arguments
_WHOLE = Fraction(0)  # the offset of the weights


class Parameters(NamedTuple):
    """a, μ, y and w = by as fractions. The χ² has y = 0."""

    a: Fraction
    mu: Fraction
    y: Fraction
    w: Fraction

    @classmethod
    def of_beta(cls, y: Fraction, a: Fraction, b: Fraction, mu: Fraction) -> Parameters:
        return cls(a, mu, y, b * y)

    @property
    def b(self) -> Fraction:
        """The second shape b, which the χ² does not have."""
        return self.w / self.y


class Mixture:
    """The `Parameters` in floating point, with the saddle point, and the defining series."""

    def __init__(self, ctx: Context, exact: Parameters, extra_bits: int = 0) -> None:
        b = exact.b if exact.y else 0
        ctx.widen(ctx.real(exact.a + b + exact.mu + exact.w) * LARGEST_LOGARITHM)
        ctx.prec += extra_bits
        self.ctx = ctx
        self.exact = exact
        self.a, self.mu, self.y, self.w = map(ctx.real, exact)
        self.b = ctx.real(b) if b else ctx.inf
        self.one_minus_y = ctx.real(1 - exact.y)
        least = self.a + self.mu * self.y
        self.gap = 2 * self.w / (least + ctx.sqrt(least**2 + 4 * self.mu * self.w))  # τ − y
        self.tau = self.y + self.gap
        self.order = self.a + self.mu * self.tau

    def tail(self, *, upper: bool) -> Real:
        """The lower tail F, or 1 − F if `upper`."""
        if not upper:
            return self._family().poisson_sum(self.mu, _WHOLE, self._terms())
        if self.mu > 1 + self.order:
            # The upper tail's terms would peak far out, at μ. But τ < 1, so this is the larger tail.
            return self.ctx.total([1, -self.tail(upper=False)])
        return self._family().complementary_poisson_sum(self.mu, _WHOLE)

    def density(self) -> Real:
        """The density in the log odds, y(1 − y) ∂F/∂y; or for the χ², w ∂F/∂w."""
        steps = self._family().poisson_steps(self.mu, self._terms())
        return self.ctx.fsum((self.a + j) * step for j, step in enumerate(steps))

    def slope(self) -> Real:
        """The derivative of the upper tail in the Poisson mean, −∂F/∂μ."""
        return self.ctx.fsum(self._family().poisson_steps(self.mu, self._terms()))

    def _terms(self) -> int:
        """From the first j above μτ, the terms fall at least as fast as Poisson weights of that mean."""
        return reach(self.ctx, self.mu * self.tau) + 2

    def _family(self) -> Family:
        ctx = self.ctx
        exact = self.exact
        return BetaFamily(ctx, exact.a, exact.b, exact.y) if exact.y else GammaFamily(ctx, self.a, self.w)
