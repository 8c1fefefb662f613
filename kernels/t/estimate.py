"""Where to start looking for a root.

The paper suggests its erfc estimate (6.33) for inversion, after Theorem 6.5. With r = −η√n, and s and u as in
saddle.py, the term in c₀ can be folded into the argument:

    F ≈ Φ(r + ln(q/r)/r),      q = (xs − δ) √((u² + n)/2n).

Plain doubles serve here. Where they overflow the estimate is NaN, and the search starts from the guess.
"""

from math import nan

from ..driver.level import LEVEL_BELOW, both_tails, inverse_e1, log_complement
from ..driver.point import Point
from ..driver.target import Target
from ..elementary.binary import clamp, hypot
from ..elementary.exponential import exp
from ..elementary.logarithm import plain_log, plain_log_and_excess
from ..elementary.scaled import to_log
from ..kinds import IN_NC
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, any_lane, at_least, at_most, copysign, mad, sqrt, where
from .limits import NORMAL_FROM_DF, normal_tail


@kernel
def _level_guess(kind: int, point: Point, target: Target, score: Vec) -> Vec:
    """For small n, F is level at Φ(−δ). To the right G ≈ Φ(δ) exp(−aE₁(cλ′)), where λ′ is a typical (Z + δ)²/2."""
    df, (lower, upper) = point.shape, both_tails(target)
    if kind & IN_NC:
        w = inverse_e1(where(point.x > 0, upper, lower) / (-0.5 * df))
        size = sqrt(2 * w) * hypot(point.x / sqrt(df), 1)
        beyond = (point.x != 0) & (size > at_least(-score * copysign(1, point.x), 1))
        return where(beyond, copysign(size, point.x), -score)
    small = to_log(normal_tail(0, df, point.nc)).hi
    large = log_complement(small)
    left, right = where(point.nc < 0, large, small) - lower, where(point.nc > 0, large, small) - upper
    w, nc = inverse_e1(at_least(left, right) / (0.5 * df)), where(left > 0, -point.nc, point.nc)
    typical = where(nc > 0, mad(0.5 * nc, nc, 0.14), 0.14 / mad(nc, nc, 1))
    size = sqrt(df * typical * at_least(1 - w / (typical + 2), 0.05)) / sqrt(w)
    return where((left > 0) & (right < 0), -size, where((left < 0) & (right > 0), size, 0))


@kernel
def guess(kind: int, point: Point, target: Target, score: Vec) -> Vec:
    """Share the normal score between Z and ln S by their variances."""
    known, spread = point.x if kind & IN_NC else point.nc, sqrt(0.5 / point.shape)
    balance = clamp(known * spread, -(2.0**1000), 2.0**1000)  # the standard deviation of xS over that of Z
    of_z = (-score if kind & IN_NC else score) / hypot(balance, 1)
    factor = exp(clamp(of_z * balance * spread, -8, 8))
    usual, level = mad(known, factor, of_z) if kind & IN_NC else (known + of_z) * factor, point.shape < 2 * LEVEL_BELOW
    return where(level, _level_guess(kind, point, target, score), usual) if any_lane(level) else usual


@kernel
def estimate(kind: int, point: Point) -> tuple[Vec, Vec]:
    """The argument of Φ, and the derivative of r."""
    x, n, distance = point.x, at_most(point.shape, NORMAL_FROM_DF), point.x - point.nc
    radius = hypot(x, sqrt(n))
    least = 2.0**-23 * radius / sqrt(n)  # ln(q/r)/r has a limit at x = δ, but loses its digits on the way
    apart = copysign(at_least(abs(distance), least), where(distance == 0, x, distance))
    half = 0.5 * (x - apart) * (x / radius)
    u = sqrt(mad(half, half, n)) + abs(half)
    u = where(half > 0, u, n / u)

    s, lever = u / radius, apart / mad(u, radius, n)
    m, gap = -s * x * lever, n * (1 + s) * lever
    r = copysign(sqrt(mad(gap, gap, n * mad(m, m, 2 * plain_log_and_excess(s, m)[1]))), apart)
    rate = gap / r
    correction = 0.5 * plain_log(0.5 * mad(rate * u, rate * u / n, rate * rate)) / r
    score = mad(r, distance / apart, where(x == 0, 0, correction))
    return where(n < 2 * LEVEL_BELOW, nan, score), -rate if kind & IN_NC else rate * s


@leaf
def bounded_estimate(kind: int, point: Point) -> tuple[Vec, Vec]:
    """The argument of Φ, and a bound on its error.

    From n = ½ on, the greatest error found is 0.071√(y/n³); test_methods.py measures it. The rest of the bound covers
    rounding, here and in a score that this is compared with.
    """
    x, n, score = point.x, point.shape, estimate(kind, point)[0]
    doubt = mad(0.1, abs(x) / (n * sqrt(n * mad(x, x, n))), 2e-6 * (1 + abs(score)))
    return score, where((n >= 0.5) & (abs(x) < 2.0**20) & (abs(point.nc) < 2.0**20), doubt, nan)
