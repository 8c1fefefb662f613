"""Where to start looking for a root.

As for the t, the erfc estimate with its first correction folded into the argument. In the terms of saddle.py,

    F ≈ Φ(r + ln(q/r)/r),      r² = −2 ln M,      q² = (t − 1)² (ν + μt + ν²/b),

both with the sign of t − 1. Plain doubles serve here. Where they overflow the estimate is NaN, and the search starts
from the guess.
"""

from math import inf, nan

from ..driver.point import Point
from ..driver.target import Target
from ..elementary.binary import clamp
from ..elementary.exponential import exp, expm1
from ..elementary.logarithm import plain_log, plain_log1p, plain_log_and_excess
from ..kinds import BETA, IN_NC, ODDS, TWO_SHAPES
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Vec, any_lane, at_least, at_most, copysign, mad, splat, sqrt, where

_ESTIMATE_FROM = 0.125  # in either order; below this the erfc estimate says less than the power laws do


@structure
class Rough:
    """A problem in plain doubles."""

    a: Vec
    b: Vec
    mu: Vec
    rho: Vec
    y: Vec
    c: Vec


@leaf
def rough_of(kind: int, point: Point) -> Rough:
    x, mu = point.x, 0.5 * point.nc
    if not kind & TWO_SHAPES:
        return Rough(0.5 * point.shape, splat(inf), mu, 0.5 * x, splat(0), splat(1))
    if kind & BETA:
        return Rough(point.shape, point.second, mu, point.second * x / (1 - x), x, 1 - x)
    a, b = (point.shape, point.second) if kind & ODDS else (0.5 * point.shape, 0.5 * point.second)
    rho = x * (b if kind & ODDS else a)
    odds = rho / b
    c = 1 / (1 + odds)
    return Rough(a, b, mu, rho, where(odds < 1, odds * c, 1 - c), c)


@leaf
def _power_laws(rough: Rough, target: Target, usual: Vec) -> Vec:
    """ρ by the forms of `_heavy_side` in ladder.py, where the probability is on a heavy side of the level stretch."""
    a, b, size = rough.a, rough.b, target.logarithm.hi
    other = plain_log1p(-exp(at_least(size, -700)))
    log_level = -(rough.mu + plain_log1p(clamp(a / b, 0, 2.0**1000)))
    left = (where(target.upper, other, size) - log_level) / a
    right = (where(target.upper, size, other) - plain_log(at_least(-expm1(at_least(log_level, -700)), 2.0**-1000))) / b
    rho = where((b < _ESTIMATE_FROM) & (right < 0), b * (a + rough.mu + 1) * exp(at_most(-right, 700)), usual)
    return where((a < _ESTIMATE_FROM) & (left < 0), exp(at_least(left, -700)) / (1 + 1 / b), rho)


@kernel
def guess(kind: int, point: Point, target: Target, score: Vec) -> Vec:
    """Take ln(X/Y) as normal, but go no further than a few e-folds."""
    rough = rough_of(kind, point)
    mean = at_least(rough.rho, rough.a) if kind & IN_NC else rough.a + rough.mu
    spread = sqrt((2 - rough.a / mean) / mean + 1 / rough.b)
    factor = exp(clamp(score * spread, -3, 2))
    if kind & IN_NC:
        return 2 * at_least(rough.rho / factor - rough.a, 0)
    rho = mean * factor
    if any_lane((rough.a < _ESTIMATE_FROM) | (rough.b < _ESTIMATE_FROM)):
        rho = _power_laws(rough, target, where(rough.a < _ESTIMATE_FROM, at_least(rho, 0.5), rho))
    return rho / (rough.b if kind & ODDS else rough.a if kind & TWO_SHAPES else splat(0.5))


@kernel
def estimate(kind: int, point: Point) -> tuple[Vec, Vec]:
    """The argument of Φ, and the derivative of r."""
    rough = rough_of(kind, point)
    a, b, mu, c = rough.a, rough.b, rough.mu, rough.c
    half, g = 0.5 * mad(mu, rough.y, a), rough.rho * c
    order = half + sqrt(mad(half, half, mu * g))
    t, lean = rough.y + g / order, order / b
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
    return where(at_most(order, b) >= _ESTIMATE_FROM, score, nan), slope
