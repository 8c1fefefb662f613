"""When a sum stops, and how its terms are kept from drifting."""

from collections.abc import Iterable
from fractions import Fraction
from math import nan

from ..machine.compiler import leaf, structure
from ..machine.lanes import Mask, Real, Vec, fma, mad, where
from .wide import Wide, normalised

_NEGLIGIBLE = 2.0**-56  # a term this far below the sum ends it: an eighth of a rounding error
MOST_TERMS = 400  # twice what the longest loop needs


@leaf
def matters(term: Vec, total: Vec) -> Mask:
    """Whether a sum must go on. A subnormal term, as from a subnormal n, can round to itself for ever."""
    return term > mad(abs(total), _NEGLIGIBLE, 2.0**-1000)


@leaf
def unless_capped(value: Vec, live: Mask) -> Vec:
    """NaN in the lanes that were still running when their loop reached its cap."""
    return where(live, nan, value)


@leaf
def product_unbiased(value: Wide, factor: Real) -> Vec:
    """value × factor, rounded once.

    The kth term of a series holds its argument to the kth power, and so k times the argument's rounding error. Taking
    the low part into every step leaves only errors that differ from step to step, and those grow as √k.
    """
    return fma(value.hi, factor, value.lo * factor)


@leaf
def product_carrying(value: Wide, factor: Real, steps: int) -> Vec:
    """value × factor, rounded once, with the low part for this many steps.

    One step in the middle of a few may take it for all of them, and the others none. No error then builds up either.
    """
    return product_unbiased(Wide(value.hi, value.lo * steps), factor) if steps else value.hi * factor


@structure
class Linear:
    """slope × index + offset."""

    slope: Wide
    offset: Wide


@leaf
def linear(slope: Wide, offset: Wide) -> Linear:
    return Linear(normalised(slope), normalised(offset))


@leaf
def line_carrying(line: Linear, share: float, inverse: float, steps: int) -> Vec:
    """The line over a divisor, given the index and 1 over that; with the low parts as in `product_carrying`."""
    if not steps:
        return mad(line.offset.hi, inverse, line.slope.hi * share)
    low = mad(line.slope.lo * steps, share, line.offset.lo * steps * inverse)
    return mad(line.offset.hi, inverse, fma(line.slope.hi, share, low))


def reciprocals(divisors: Iterable[int | Fraction]) -> list[float]:
    """1/d for each, rounded so that the errors of a running product cancel. Those of 1/1 … 1/60 would add to 8e-16."""
    found, drift = [], Fraction(1)
    for divisor in map(Fraction, divisors):
        found.append(float(1 / (divisor * drift)))
        drift = (drift * divisor * Fraction(found[-1])).limit_denominator(2**80)
    return found
