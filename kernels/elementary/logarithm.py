"""The logarithm: in double-double to a relative 2⁻⁶³ or better, and in plain doubles.

Each form takes both s > 0 and m = s − 1, and gives ln s and the excess m − ln s, so neither cancels near s = 1. With
s = 2ᵏ(1 + f) and r = f/(2 + f), ln(1 + f) = 2 atanh r, and f − ln(1 + f) = fr − r³(⅔ + ⅖r² + …).
"""

from ..machine.compiler import kernel, leaf
from ..machine.lanes import Real, Vec, any_lane, mad, polynomial, where
from .binary import normal_binade, two_to
from .constants import ATANH_REMAINDER, LN2_HEAD, LN2_TAIL, TWO_THIRDS, TWO_THIRDS_TAIL
from .vast import Vast, halved, moderate, narrow, vast
from .wide import Wide, ordered_sum, rounded, widen


@leaf
def times_ln2(k: Vec) -> Wide:
    """k ln 2 for an integer |k| < 2²⁰."""
    return ordered_sum(k * LN2_HEAD, k * LN2_TAIL)


@leaf
def _plus_smaller(large: Wide | Real, small: Wide) -> Wide:
    """A sum that cannot cancel, for half the work."""
    large = widen(large)
    head = ordered_sum(large.hi, small.hi)
    return Wide(head.hi, head.lo + (large.lo + small.lo))


@kernel
def log_and_excess(s: Vast, m: Wide) -> tuple[Wide, Wide]:
    """m may have overflowed, if the excess is not wanted."""
    k = normal_binade(s.fraction.hi)
    unit, k = two_to(-k), k + s.power
    f = where(k == 0, m, Wide(mad(s.fraction.hi, unit, -1), s.fraction.lo * unit))
    r = f / _plus_smaller(2, f)
    square = r * r
    nearest = rounded(square)
    series = ordered_sum(TWO_THIRDS, nearest * polynomial(nearest, ATANH_REMAINDER))
    excess = r * _plus_smaller(f, -(square * Wide(series.hi, series.lo + TWO_THIRDS_TAIL)))
    logarithm = _plus_smaller(times_ln2(k), _plus_smaller(f, -excess))
    return logarithm, where(k == 0, excess, m - logarithm)


@leaf
def log(s: Vast) -> Wide:
    """ln s."""
    return log_and_excess(s, narrow(s) - 1)[0]


@leaf
def log1p(m: Wide | Real) -> Wide:
    """ln(1 + m) for finite m > −1."""
    return log_and_excess(vast(widen(m) + 1), widen(m))[0]


@leaf
def vast_log_and_excess(s: Vast, m: Vast) -> tuple[Vast, Vast]:
    """ln s and m − ln s, for an m that may be far below the least double."""
    logarithm, excess, near = m, halved(m * m), narrow(m)
    sizeable = abs(near.hi) > 2.0**-70
    if any_lane(sizeable):
        of_near = log_and_excess(s, near)
        logarithm, excess = where(sizeable, moderate(of_near[0]), logarithm), where(sizeable, vast(of_near[1]), excess)
    return logarithm, excess


@leaf
def plain_log_and_excess(s: Vec, m: Vec) -> tuple[Vec, Vec]:
    """ln s and m − ln s in plain doubles, for s between 2⁻¹⁰²¹ and 2¹⁰²²."""
    k = normal_binade(s)
    f = where(k == 0, m, mad(s, two_to(-k), -1))
    r = f / (f + 2)
    square = r * r
    excess = r * mad(-square, mad(square, polynomial(square, ATANH_REMAINDER), TWO_THIRDS), f)
    logarithm = mad(k, LN2_HEAD, f - mad(k, -LN2_TAIL, excess))
    return logarithm, where(k == 0, excess, m - logarithm)


@kernel
def plain_log(s: Vec) -> Vec:
    return plain_log_and_excess(s, s - 1)[0]


@kernel
def plain_log1p(m: Vec) -> Vec:
    return plain_log_and_excess(1 + m, m)[0]
