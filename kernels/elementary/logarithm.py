"""The logarithm in double-double, to a relative 2⁻⁶³ or better."""

from ..machine.compiler import kernel, leaf
from ..machine.lanes import Real, Vec, polynomial, splat, where
from .binary import binade, ldexp
from .constants import ATANH_REMAINDER, LN2_HEAD, LN2_TAIL, TWO_THIRDS, TWO_THIRDS_TAIL
from .wide import Wide, exact_sum, widen


@leaf
def times_ln2(k: Vec) -> Wide:
    """k ln 2 for an integer |k| < 2²⁰."""
    return exact_sum(k * LN2_HEAD, k * LN2_TAIL)


@kernel
def log_and_excess(s: Wide, m: Wide) -> tuple[Wide, Wide]:
    """ln s and m − ln s, given both s > 0 and m = s − 1. Neither cancels near s = 1.

    With s = 2ᵏ(1 + f) and r = f/(2 + f), ln(1 + f) = 2 atanh r, and f − ln(1 + f) = fr − r³(⅔ + ⅖r² + …).
    """
    k = binade(s.hi)
    f = where(k == 0, m, exact_sum(ldexp(s.hi, -k) - 1, ldexp(s.lo, -k)))
    r = f / (f + 2)
    square = r * r
    series = Wide(splat(TWO_THIRDS), splat(TWO_THIRDS_TAIL)) + square.hi * polynomial(square.hi, ATANH_REMAINDER)
    excess = r * (f - square * series)
    logarithm = times_ln2(k) + (f - excess)
    return logarithm, where(k == 0, excess, m - logarithm)


@leaf
def log(s: Wide | Real) -> Wide:
    """ln s for finite s > 0."""
    return log_and_excess(widen(s), widen(s) - 1)[0]


@leaf
def log1p(m: Wide | Real) -> Wide:
    """ln(1 + m) for finite m > −1."""
    return log_and_excess(widen(m) + 1, widen(m))[0]
