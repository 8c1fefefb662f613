"""Finishing a root from one evaluation nearby, by the tail's Taylor series.

Every slope here is a power times a Kummer or cylinder function. So in a suitable variable τ, zero at the point that
was evaluated, there is a system with polynomial coefficients

    σF′ = f,      σf′ = Af + σh,      σh′ = Cf + Dh,      σ(0) = 1.

From the tail, its slope and its bend, each further term of the series then costs some twenty operations.
"""

from ..elementary.binary import clamp
from ..elementary.exponential import expm1
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_most, mad, splat, sqrt, where
from .stepping import TOLERANCE

_MOST_TERMS = 24
_STIFFEST = 3.0  # the other solution may grow by e to this power; rounding in the start grows with it


@structure
class Cubic:
    """The coefficients of a cubic; or the last four terms of a series, newest first."""

    c0: Vec
    c1: Vec
    c2: Vec
    c3: Vec


@structure
class System:
    lever: Vec  # the derivative of the unknown in τ, at 0
    curve: Vec  # that of ln(σ × lever)
    bend: Vec  # f′/f at 0
    sigma: Cubic  # only D has a cubic term
    a: Cubic
    c: Cubic
    d: Cubic


@leaf
def cubic(c0: Vec | float, c1: Vec | float, c2: Vec | float, c3: Vec | float) -> Cubic:
    return Cubic(splat(c0), splat(c1), splat(c2), splat(c3))


@leaf
def _rescaled(p: Cubic, unit: Vec, factor: Vec) -> Cubic:
    """factor × p(unit × τ)."""
    square = factor * unit * unit
    return Cubic(p.c0 * factor, p.c1 * (factor * unit), p.c2 * square, p.c3 * square * unit)


@leaf
def _pushed(term: Vec, terms: Cubic) -> Cubic:
    return Cubic(term, terms.c0, terms.c1, terms.c2)


@leaf
def _product(p: Cubic, terms: Cubic, rest: Vec | float) -> Vec:
    """The newest term of a quadratic times a series, plus `rest`."""
    return mad(p.c0, terms.c0, mad(p.c1, terms.c1, mad(p.c2, terms.c2, rest)))


@leaf
def _over(sigma: Cubic, term: Vec, quotient: Cubic) -> Cubic:
    """Take one more term into a series' quotient by σ."""
    return _pushed(mad(-sigma.c1, quotient.c0, mad(-sigma.c2, quotient.c1, term)), quotient)


@kernel
def taylor_root(system: System, miss: Vec, slope: Vec, size: Vec, live: Mask) -> tuple[Vec, Mask]:
    """The τ at which ln F has fallen by `miss`, and where that is sure. `slope` is F′/F, and `size` is |unknown|.

    The series is summed at Halley's step, with three derivatives, and that step is then mended by reversion.
    """
    newton = -miss / slope
    step = newton / mad(0.5 * newton, system.bend - system.sigma.c1 - slope, 1)
    stiffness = abs(system.a.c0) + abs(system.d.c0) + sqrt(abs(system.c.c0))
    tried = live & (abs(miss) < 1) & (stiffness * abs(step) < _STIFFEST) & (abs(step * system.curve) < 0.5)
    if not any_lane(tried):
        return step, tried

    sigma, a = _rescaled(system.sigma, step, splat(1)), _rescaled(system.a, step, step)
    c, d = _rescaled(system.c, step, step * step), _rescaled(system.d, step, step)
    f, h = cubic(1, 0, 0, 0), cubic((system.bend - system.a.c0) * step, 0, 0, 0)
    rate, f_rest, h_rest = f, cubic(0, 0, 0, 0), cubic(0, 0, 0, 0)
    rise, first, second, third = splat(0), splat(1), splat(0), splat(0)
    tolerance = at_most(TOLERANCE * (1 / abs(slope) + size / system.lever) / abs(step), 2.0**-20)
    live, k = tried, 0.0
    for _ in range(_MOST_TERMS):
        k += 1
        f_rest = _over(sigma, _product(a, f, 0), f_rest)
        h_rest = _over(sigma, _product(d, h, _product(c, f, d.c3 * h.c3)), h_rest)
        f, h = _pushed((f_rest.c0 + h.c0) * (1 / k), f), _pushed(h_rest.c0 * (1 / k), h)
        last, rate = rate.c0, _over(sigma, f.c0, rate)
        term: Vec = where(live, rate.c0, 0)
        rise, first = mad(term, 1 / (k + 1), rise), first + term
        second, third = mad(term, k, second), mad(term, k * (k - 1), third)
        live &= abs(last) + abs(term) + abs(h.c0) > k * tolerance
        if not any_lane(live):
            break

    inverse = 1 / first
    short = ((expm1(clamp(-miss, -1, 1)) / (slope * step) - 1) - rise) * inverse
    second, third = second * inverse, third * inverse
    mended = short * mad(short, mad(short, mad(0.5 * second, second, third * (-1 / 6)), -0.5 * second), 1)
    reach = abs(short) * (abs(second) + sqrt(abs(third)) + abs(sigma.c1))
    return mad(step, mended, step), tried & ~live & (abs(short) * reach * reach * reach < tolerance)
