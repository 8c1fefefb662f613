"""Where to start looking for a root.

The paper suggests its erfc estimate (6.33) for inversion, after Theorem 6.5. With r = −η√n, and s and u as in
saddle.py, the term in c₀ can be folded into the argument:

    F ≈ Φ(r + ln(q/r)/r),      q = (xs − δ) √((u² + n)/2n).

Plain doubles serve here. Where they overflow the estimate is NaN, and the search starts from the guess.
"""

from math import nan

from ..driver.point import Point
from ..driver.target import Target
from ..elementary.binary import clamp, hypot
from ..elementary.exponential import exp
from ..elementary.logarithm import plain_log, plain_log_and_excess
from ..kinds import IN_NC
from ..machine.compiler import kernel
from ..machine.lanes import Vec, at_least, at_most, copysign, mad, sqrt, where
from .limits import NORMAL_FROM_DF

_ESTIMATE_FROM_DF = 0.25  # below this the erfc estimate says less than the power law does


@kernel
def guess(kind: int, point: Point, target: Target, score: Vec) -> Vec:
    """Share the normal score between Z and ln S by their variances; for small df, start where the power law does."""
    df, known = point.shape, point.x if kind & IN_NC else point.nc
    score, spread = -score if kind & IN_NC else score, sqrt(0.5 / df)
    balance = clamp(known * spread, -(2.0**1000), 2.0**1000)  # the standard deviation of xS over that of Z
    of_z = score / hypot(balance, 1)
    if kind & IN_NC:
        return where(df < _ESTIMATE_FROM_DF, score, mad(known, exp(clamp(of_z * balance * spread, -8, 8)), of_z))
    heavy = copysign(sqrt(df) * (abs(known) + 1), known + score)
    return where(df < _ESTIMATE_FROM_DF, heavy, (known + of_z) * exp(clamp(of_z * balance * spread, -8, 8)))


@kernel
def estimate(kind: int, point: Point) -> tuple[Vec, Vec]:
    """The argument of Φ, and the derivative of r."""
    x, n, distance = point.x, at_most(point.shape, NORMAL_FROM_DF), point.x - point.nc
    radius_squared = mad(x, x, n)
    least = 2.0**-23 * sqrt(radius_squared / n)  # ln(q/r)/r has a limit at x = δ, but loses its digits on the way
    apart = copysign(at_least(abs(distance), least), where(distance == 0, x, distance))
    half = 0.5 * x * (x - apart)
    root = sqrt(mad(half, half, n * radius_squared)) + abs(half)
    s = where(half > 0, root / radius_squared, n / root)

    lever = apart / mad(s, radius_squared, n)
    m, gap = -s * x * lever, n * (1 + s) * lever
    r = copysign(sqrt(mad(gap, gap, n * mad(m, m, 2 * plain_log_and_excess(s, m)[1]))), apart)
    rate = gap / r
    correction = 0.5 * plain_log(rate * rate * mad(0.5 * s * s, radius_squared / n, 0.5)) / r
    score = mad(r, distance / apart, where(x == 0, 0, correction))
    return where(n < _ESTIMATE_FROM_DF, nan, score), -rate if kind & IN_NC else rate * s
