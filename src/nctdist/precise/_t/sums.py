"""The series (1.1) and (1.5) at a point. Except in `cdf`, x ≥ 0."""

from fractions import Fraction

from .._machinery.arguments import Real, count
from .._special.beta import BetaFamily
from .._special.normal import normal_cdf
from .point import Point

# Term j of P has the weight of j in a Poisson distribution, and term j of Q that of j + ½.
EVEN, ODD = Fraction(0), Fraction(1, 2)


def cdf(p: Point) -> Real:
    """F for x of either sign, by (1.2)."""
    return lower_tail(p) if p.x > 0 else upper_tail(Point(p.ctx, p.exact.reflected()))


def lower_tail(p: Point, terms: int | None = None) -> Real:
    """F by (1.1)."""
    return p.ctx.total([normal_cdf(p.ctx, -p.delta), part(p, EVEN, terms), part(p, ODD, terms)])


def upper_tail(p: Point) -> Real:
    """G by (1.5), its terms of even and of odd index summed apart."""
    if not p.x:
        return normal_cdf(p.ctx, p.delta)
    if p.delta < 0:
        p.ctx.foresee_cancellation(p.zeta)
    return p.ctx.total(
        _factor(p, offset) * family(p, offset).complementary_poisson_sum(p.delta**2 / 2, offset)
        for offset in (EVEN, ODD)
    )


def part(p: Point, offset: Fraction, terms: int | None = None) -> Real:
    """P of (1.1), or Q: the part of F that is even in δ, or odd."""
    length = None if terms is None else count("terms", terms)
    if not p.x:
        return p.ctx.zero
    return _factor(p, offset) * family(p, offset).poisson_sum(p.delta**2 / 2, offset, length)


def _factor(p: Point, offset: Fraction) -> Real:
    return (p.ctx.sign(p.delta) if offset == ODD else p.ctx.one) / 2


def family(p: Point, offset: Fraction) -> BetaFamily:
    """The incomplete beta functions in P or Q."""
    return BetaFamily(p.ctx, offset + Fraction(1, 2), p.exact.n / 2, p.exact.y)
