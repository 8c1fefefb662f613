"""Where to start looking for a root.

As for the t, the erfc estimate with its first correction folded into the argument. In the terms of saddle.py,

    F ≈ Φ(r + ln(q/r)/r),      r² = −2 ln M,      q² = (t − 1)² (ν + μt + ν²/b),

both with the sign of t − 1. Plain doubles serve here. Where they overflow the estimate is NaN, and the search starts
from the guess.
"""

from math import inf, nan

from ..driver.level import LEVEL_BELOW, both_tails, inverse_e1, log_complement
from ..driver.point import Point
from ..driver.target import Target
from ..elementary.binary import clamp
from ..elementary.exponential import exp
from ..elementary.logarithm import plain_log, plain_log1p, plain_log_and_excess
from ..kinds import IN_NC, ODDS, TWO_SHAPES
from ..machine.compiler import kernel
from ..machine.lanes import Vec, any_lane, at_least, at_most, copysign, lanes_if, mad, splat, sqrt, where
from .problem import Rough, order_of, rough_of


@kernel
def _level_guess(kind: int, rough: Rough, target: Target, usual: Vec) -> Vec:
    """μ or ρ. Left of the level P = w₀b/(a + b), F ≈ P exp(−aE₁(g + y)); right of it, G ≈ (1 − P) exp(−bE₁(cν))."""
    a, b, (lower, upper) = rough.a, rough.b, both_tails(target)
    log_share = -plain_log1p(clamp(a / b, 0, 2.0**1000))
    if kind & IN_NC:
        of_first = mad(a, plain_log(clamp((rough.g + rough.y) / (a + 1), 2.0**-1000, 1)), log_share - lower)
        return at_least(where(b < LEVEL_BELOW, inverse_e1(-upper / b) / rough.c - a, usual), of_first)
    left, right = (log_share - rough.mu - lower) / a, (log_complement(log_share - rough.mu) - upper) / b
    c = inverse_e1(right) / (a + rough.mu + 0.5)
    rho = where(b < LEVEL_BELOW, b * at_least(1 - c, 1 / (rough.mu + 4)) / at_most(c, 1), at_least(usual, 0.5))
    rho = where(left > 0, inverse_e1(left) / (1 + 0.56 / b), rho)

    # P itself, to rounding, fits every x of the beta. Only next to 1 is the density large enough to claim it.
    level = abs(where(target.upper, right * b, left * a)) < 2.0**-50 * (32 - target.logarithm.hi)
    return where(lanes_if(kind & ODDS != 0) & (b < LEVEL_BELOW) & level, 2.0**53 * b, rho)


@kernel
def guess(kind: int, point: Point, target: Target, score: Vec) -> Vec:
    """Take ln(X/Y) as normal, but go no further than a few e-folds."""
    rough = rough_of(kind, point)
    mean = at_least(rough.rho, rough.a) if kind & IN_NC else rough.a + rough.mu
    factor = exp(clamp(score * sqrt((2 - rough.a / mean) / mean + 1 / rough.b), -3, 2))
    usual = at_least(rough.rho / factor - rough.a, 0) if kind & IN_NC else mean * factor
    level = (rough.a < (0.5 if kind & IN_NC else LEVEL_BELOW)) | (rough.b < LEVEL_BELOW)
    if any_lane(level):
        usual = where(level, _level_guess(kind, rough, target, usual), usual)
    return usual / (rough.b if kind & ODDS else rough.a if kind & TWO_SHAPES and not kind & IN_NC else splat(0.5))


@kernel
def estimate(kind: int, point: Point) -> tuple[Vec, Vec]:
    """The argument of Φ, and the derivative of r."""
    rough = rough_of(kind, point)
    a, b, mu, c = rough.a, rough.b, rough.mu, rough.c
    order = order_of(a, mu, rough.y, rough.g)
    t, lean = rough.y + rough.g / order, order / b
    curvature = mad(mu, t, mad(order, lean, order))
    rise = c * (rough.rho - (a + mu)) / mad(mu, c, order)
    m = copysign(at_least(abs(rise), 2.0**-23 / sqrt(curvature)), rise)  # ln(q/r)/r loses its digits on the way to 0

    exponent = mad(mu * m, m, a * plain_log_and_excess(t, m)[1])
    if kind & TWO_SHAPES:
        exponent += where(b < inf, b * plain_log_and_excess(mad(c, lean, c), -m * lean)[1], 0)
    r = copysign(sqrt(2 * exponent), m)
    rate = m / r
    score = mad(r, rise / m, 0.5 * plain_log(rate * rate * curvature) / r)
    slope = -0.5 * rate if kind & IN_NC else rate * order / point.x
    return where(at_most(order, b) >= LEVEL_BELOW, score, nan), slope
