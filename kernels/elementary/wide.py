"""Double-double arithmetic.

A tail can be as small as e⁻⁷⁴⁵ and still be a double, so sixteen digits of it take nineteen of its exponent.
"""

from __future__ import annotations

from math import inf

from ..machine.compiler import leaf, structure
from ..machine.lanes import Real, Vec, fma, mad, padded_with, selectable, splat, sqrt, where


@selectable
@padded_with(-0.0)  # x + −0 folds away
@structure
class Wide:
    """The unevaluated sum hi + lo. An operation errs by about 2⁻¹⁰⁴ of its larger operand; overflow gives NaN.

    After a product or quotient, hi is that of the high parts alone, so the next operation need not wait for lo. It can
    then be a few units from `rounded`.
    """

    hi: Vec
    lo: Vec

    def __neg__(self) -> Wide:
        return Wide(-self.hi, -self.lo)

    def __add__(self, other: Wide | Real) -> Wide:
        other = widen(other)
        head = exact_sum(self.hi, other.hi)
        return ordered_sum(head.hi, head.lo + (self.lo + other.lo))

    def __sub__(self, other: Wide | Real) -> Wide:
        return self + -other

    def __mul__(self, other: Wide | Real) -> Wide:
        other = widen(other)
        head = exact_product(self.hi, other.hi)
        return Wide(head.hi, mad(self.hi, other.lo, mad(self.lo, other.hi, head.lo)))

    def __truediv__(self, other: Wide | Real) -> Wide:
        other = widen(other)
        inverse = 1 / other.hi
        head = self.hi * inverse
        rest = fma(-head, other.hi, self.hi) + mad(-head, other.lo, self.lo)
        return Wide(head, rest * inverse)


@leaf
def rounded(value: Wide) -> Vec:
    """The nearest double."""
    return value.hi + value.lo


@leaf
def widen(value: Wide | Real) -> Wide:
    """A double as a double-double."""
    return value  # type: ignore[return-value]


@leaf
def exact_sum(left: Real, right: Real) -> Wide:
    """Knuth's two-sum."""
    total = splat(left) + right
    part = total - left
    return Wide(total, (left - (total - part)) + (right - part))


@leaf
def ordered_sum(large: Real, small: Real) -> Wide:
    """Dekker's two-sum, for |large| ≥ |small| or a sum that is exact."""
    total = splat(large) + small
    return Wide(total, small - (total - large))


@leaf
def normalised(value: Wide) -> Wide:
    """The same number, with the nearest double as its hi."""
    return ordered_sum(value.hi, value.lo)


@leaf
def exact_product(left: Real, right: Real) -> Wide:
    """The product and its rounding error."""
    head = splat(left) * right
    return Wide(head, fma(left, right, -head))


@leaf
def times_power(value: Wide, power_of_two: Real) -> Wide:
    """An exact scaling."""
    return Wide(value.hi * power_of_two, value.lo * power_of_two)


@leaf
def half_square(value: Wide | Real) -> Wide:
    """value²/2, which overflows only if the result does."""
    return times_power(widen(value), 0.5) * value


@leaf
def wide_sqrt(value: Wide) -> Wide:
    """The square root of a positive value."""
    root = sqrt(value.hi)
    return Wide(root, (fma(-root, root, value.hi) + value.lo) * (0.5 / root))


@leaf
def or_infinity(value: Wide) -> Wide:
    """Infinity for a positive result whose computation overflowed."""
    return where(rounded(value) < inf, value, inf)
