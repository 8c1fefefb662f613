"""The saddle point of M(s) = E exp(s(X − ρY/b)) = (1 − s)⁻ᵃ exp(μs/(1 − s)) (1 + ρs/b)⁻ᵇ.

Given the tail, X is near t(a + μt) and Y near bu, with t = 1/(1 − s) and u = 1/(1 + ρs/b). The order ν = a + μt solves
a quadratic, and with L(m) = m − ln(1 + m) the exponent is a sum of positive terms:

    ν = ½(a + ζ) + √(¼(a + ζ)² + μg),      −ln M = aL(t − 1) + μ(t − 1)² + bL(u − 1).

Both t and u, and their differences from 1, are products and sums of positive numbers and of `gap_of`. So they keep
their digits near 1 and near 0 alike.
"""

from ..elementary.logarithm import vast_log_and_excess
from ..elementary.vast import Vast, halved, moderate, narrow, plain, vast_sqrt
from ..elementary.wide import Wide, or_infinity, widen
from ..machine.compiler import leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, where
from .problem import Problem

# For a smaller b the saddle is too near the branch point u = ∞, and the path crosses where that of this b would.
LEAST_ORDER = 2.0


@structure
class Saddle:
    raised: Mask  # where b is below `LEAST_ORDER`
    b: Vast  # at least that
    order: Vast  # ν
    peak: Vast  # μt
    t_rise: Vast  # t − 1
    u_rise: Vast
    log_u: Vec
    exponent: Wide  # −ln M, with the true b; infinite if it overflows


@leaf
def saddle_of(problem: Problem, gap: Vast) -> Saddle:
    a, b, mu, y, c, g = problem.a, problem.b, problem.mu, problem.y, problem.c, problem.g
    raised = plain(b) < LEAST_ORDER
    if any_lane(raised):
        b, g = where(raised, moderate(LEAST_ORDER), b), where(raised, y * LEAST_ORDER, g)
        gap = where(raised, g - c * (a + mu), gap)
    half = halved(a + mu * y)
    order = half + vast_sqrt(half * half + mu * g)
    t, t_rise, orders = y + g / order, gap / (order + mu * c), order / b
    u_rise = -(t_rise * orders)

    _, of_t = vast_log_and_excess(t, t_rise)
    log_u, of_u = vast_log_and_excess(c * (orders + 1), u_rise)
    exponent = narrow(a * of_t + mu * t_rise * t_rise + b * of_u)
    if any_lane(raised):
        exponent = where(raised, exponent + (widen(LEAST_ORDER) - narrow(problem.b)) * narrow(log_u), exponent)
    return Saddle(raised, b, order, mu * t, t_rise, u_rise, plain(log_u), or_infinity(exponent))
