"""The noncentral beta and χ² distributions of large order, by the Hankel loop (3.15) with free parameters.

In the notation of `mixture`, and with the paper's τ multiplied by y,

    F = (1/2πi) ∫ τ^(a−1) e^(μ(τ−1)) K dτ/(1 − τ),    K = (τ(1 − y)/(τ − y))^b,  or exp(w/τ − w) for the χ²,

on a path that crosses the axis upward between y and the pole at 1. Right of the pole the integral is F − 1.

The path is a vertical line in r = √(τ − y), near the saddle point. On it the integrand falls before it may rise again:
by about exp(−order/3) for the central χ², which is the worst case. The loop can be closed from there by a circle about
y, on which it only falls.
"""

from collections.abc import Callable

from .._machinery.arguments import Complex, Real
from .._machinery.quadrature import integrate_bell
from .mixture import Mixture

# Distances in r, in widths of the bell. More clearance allows a longer step, but leaves more to cancel.
BRANCH_CLEARANCE = 4
POLE_CLEARANCE = 2.5
LEAST_PASSAGE = 3.5  # between the branch point and the pole, for the path to go through
USABLE_SHARE = 0.8  # of the distance to the branch point, beyond which K grows too fast


def least_order(depth: float) -> float:
    """The order from which the integrand falls well below exp(−depth), even if the pole has pushed the path aside."""
    return 4 * depth + 100


class Hankel:
    """The quantities of a `Mixture`, for an order that is large enough."""

    def __init__(self, mixture: Mixture) -> None:
        self.m = m = mixture
        self.ctx = ctx = mixture.ctx
        self.width = ctx.sqrt(m.tau / (m.order + m.mu * m.gap)) / 2
        # From here on r is measured in widths.
        self.saddle = ctx.sqrt(m.gap) / self.width
        self.pole = ctx.sqrt(m.one_minus_y) / self.width
        self.crossing = max(self.saddle, ctx.mpf(BRANCH_CLEARANCE))

    def tail(self, *, upper: bool) -> Real:
        """F, or 1 − F if `upper`. The path stays on the saddle's side of the pole if it can, for the smaller tail."""
        if left := self.pole > max(self.saddle, LEAST_PASSAGE):
            crossing = min(self.crossing, self.pole - min(POLE_CLEARANCE, self.pole / 2))
        else:
            crossing = max(self.crossing, self.pole + POLE_CLEARANCE)
        faint = self._is_faint(crossing)
        value = self._integral(lambda gap: 1 / (self.m.one_minus_y - gap), crossing, faint, abs(self.pole - crossing))
        if left or faint:
            return self.ctx.total([1, -value]) if upper else value
        return -value if upper else self.ctx.total([1, value])

    def density(self) -> Real:
        """The density in the log odds, y(1 − y) ∂F/∂y; or for the χ², w ∂F/∂w."""
        return self.m.w * self._integral(lambda gap: 1 / gap, self.crossing, False, self.ctx.inf)

    def slope(self) -> Real:
        """The derivative of the upper tail in the Poisson mean, −∂F/∂μ."""
        return self._integral(lambda _: 1, self.crossing, self._is_faint(self.crossing), self.ctx.inf)

    def _is_faint(self, crossing: Real) -> bool:
        """Whether b is so small that K is near 1, with which the integral would vanish.

        Then K − 1 takes its place. That spares the cancellation, and removes the pole.
        """
        return bool(self.m.b < 0.5 and abs(self._log_kernel((crossing * self.width) ** 2)) < 1)

    def _log_kernel(self, gap: Complex) -> Complex:
        """ln K at τ = y + `gap`."""
        m = self.m
        return m.b * self.ctx.ln((m.y + gap) * m.one_minus_y / gap) if m.y else m.w / gap - m.w

    def _integral(self, factor: Callable[[Complex], Complex], crossing: Real, faint: bool, to_pole: Real) -> Real:
        """The integral with `factor`(τ − y) in place of 1/(1 − τ)."""
        m = self.m
        ctx = self.ctx

        def integrand(v: Real) -> Complex:
            r = ctx.mpc(crossing, v) * self.width
            gap = r * r
            exponent = (m.a - 1) * ctx.ln(m.y + gap) + m.mu * (gap - m.one_minus_y)
            log_kernel = self._log_kernel(gap)
            value = ctx.exp(exponent) * ctx.expm1(log_kernel) if faint else ctx.exp(exponent + log_kernel)
            return value * factor(gap) * r

        return 2 * self.width / ctx.pi * integrate_bell(ctx, integrand, float(min(USABLE_SHARE * crossing, to_pole)))
