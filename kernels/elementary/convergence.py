"""When a sum or a continued fraction stops."""

from math import nan

from ..machine.compiler import leaf, structure
from ..machine.lanes import Mask, Real, Vec, fma, mad, splat, where
from .wide import Wide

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


@structure
class Fraction:
    """1/(b₀ − a₁/(b₁ − a₂/(b₂ − …))) part way through Steed's algorithm, which sums the changes in its convergents."""

    first: Vec
    rest: Vec  # kept apart from the first term, so that many small changes add little rounding
    change: Vec
    ratio: Vec
    terms: Vec
    live: Mask


@leaf
def start_fraction(b: Vec, live: Mask) -> Fraction:
    """The first convergent, 1/b₀."""
    first = 1 / b
    return Fraction(first, splat(0), first, first, splat(0), live)


@leaf
def extend_fraction(fraction: Fraction, a: Vec, b: Vec) -> Fraction:
    """Take in one more level. Changes may shrink by as little as a fifth a level, hence the finer tolerance."""
    carried = a * fraction.ratio
    ratio = 1 / (b - carried)
    change: Vec = where(fraction.live, fraction.change * carried * ratio, 0)
    terms = where(fraction.live, fraction.terms + 1, fraction.terms)
    live = matters(abs(change), 0.25 * fraction.first)
    return Fraction(fraction.first, fraction.rest + change, change, ratio, terms, live)


@leaf
def fraction_value(fraction: Fraction) -> Vec:
    """The limit, or NaN if it was not reached."""
    return unless_capped(fraction.first + fraction.rest, fraction.live)


@leaf
def product_unbiased(value: Wide, factor: Real) -> Vec:
    """value × factor, rounded once.

    The kth term of a series holds its argument to the kth power, and so k times the argument's rounding error. Taking
    the low part into every step leaves only errors that differ from step to step, and those grow as √k.
    """
    return fma(value.hi, factor, value.lo * factor)
