"""What the F, χ² and beta distributions share: their limits, and the choice between a series and an integral."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from .._machinery.arguments import Extended, Number, Real, extended, require
from .._machinery.arithmetic import Context, evaluate
from .hankel import Hankel, least_order
from .mixture import Mixture, Parameters


class Place(ABC):
    """A distribution at one x."""

    @abstractmethod
    def tail(self, ctx: Context, *, upper: bool) -> Real: ...

    @abstractmethod
    def density(self, ctx: Context) -> Real: ...

    @abstractmethod
    def nc_derivative(self, ctx: Context) -> Real: ...

    def cdf(self, dps: int) -> Real:
        return evaluate(lambda ctx: self.tail(ctx, upper=False), dps)

    def sf(self, dps: int) -> Real:
        return evaluate(lambda ctx: self.tail(ctx, upper=True), dps)

    def pdf(self, dps: int) -> Real:
        return evaluate(self.density, dps)

    def dcdf_dnc(self, dps: int) -> Real:
        return evaluate(self.nc_derivative, dps)


@dataclass
class Inside(Place):
    """A point inside the support. `scale` is the derivative by x of ln(y/(1 − y)), or of ln w."""

    parameters: Parameters
    scale: Fraction

    def tail(self, ctx: Context, *, upper: bool) -> Real:
        return min(self._method(ctx).tail(upper=upper), ctx.one)

    def density(self, ctx: Context) -> Real:
        return self._method(ctx).density() * ctx.real(self.scale)

    def nc_derivative(self, ctx: Context) -> Real:
        return -self._method(ctx).slope() / 2

    def _method(self, ctx: Context) -> Mixture | Hankel:
        mixture = Mixture(ctx, self.parameters)
        return Hankel(mixture) if mixture.order > least_order(ctx.depth) else mixture


class Reciprocal(Inside):
    """A point of a variable that is a constant over a central χ², and so has its tails the other way round."""

    def tail(self, ctx: Context, *, upper: bool) -> Real:
        return super().tail(ctx, upper=not upper)

    def nc_derivative(self, ctx: Context) -> Real:
        return ctx.zero


@dataclass
class Beyond(Place):
    """A point with all the mass on one side of it. The density is `height`·exp(−`damping`)."""

    above: bool
    height: Extended = 0
    damping: Fraction = Fraction(0)

    def tail(self, ctx: Context, *, upper: bool) -> Real:
        return ctx.mpf(int(upper != self.above))

    def density(self, ctx: Context) -> Real:
        ctx.widen(ctx.real(self.damping))
        height = ctx.inf if isinstance(self.height, float) else ctx.real(self.height)
        return height * ctx.exp(-ctx.real(self.damping))

    def nc_derivative(self, ctx: Context) -> Real:
        return ctx.zero


def read_mean(nc: Number) -> Extended:
    """Check the caller's noncentrality, and return the Poisson mean μ, which is half of it."""
    number = extended("nc", nc)
    require(number >= 0, f"nc must not be negative, as {nc} is")
    return number / 2


def at_end(order: Extended, height: Extended) -> Extended:
    """The limit at 0 of `height`·t^(order − 1)."""
    return math.inf if order < 1 else height if order == 1 else 0


def outside(x: Extended, a: Extended, mu: Extended, height: Extended) -> Beyond:
    """The place of an x that is not inside (0, ∞), or that an infinite a or μ leaves below all the mass.

    `height` is the central density at 0 if a = 1.
    """
    require(min(x, mu) < math.inf, "there is no limit where x and nc are both inf")
    if x == 0 and isinstance(mu, Fraction):
        return Beyond(above=False, height=at_end(a, height), damping=mu)
    return Beyond(above=x == math.inf)
