"""Double-double arithmetic.

A tail can be as small as e⁻⁷⁴⁵ and still be a double, so sixteen digits of it take nineteen of its exponent.
"""

from __future__ import annotations

from math import inf
from typing import Any

from numba.core import cgutils, types
from numba.extending import lower_cast

from ..machine.compiler import leaf, numba_type, structure
from ..machine.lanes import Real, Vec, fma, mad, selectable, splat, where


@selectable
@structure
class Wide:
    """The unevaluated sum hi + lo. An operation errs by about 2⁻¹⁰⁴ of its larger operand; overflow gives NaN."""

    hi: Vec
    lo: Vec

    def __neg__(self) -> Wide:
        return Wide(-self.hi, -self.lo)

    def __add__(self, other: Wide | Real) -> Wide:
        other = widen(other)
        head = exact_sum(self.hi, other.hi)
        return _normalised(head.hi, head.lo + (self.lo + other.lo))

    def __sub__(self, other: Wide | Real) -> Wide:
        return self + -other

    def __mul__(self, other: Wide | Real) -> Wide:
        other = widen(other)
        head = exact_product(self.hi, other.hi)
        return _normalised(head.hi, mad(self.hi, other.lo, mad(self.lo, other.hi, head.lo)))

    def __truediv__(self, other: Wide | Real) -> Wide:
        other = widen(other)
        inverse = 1 / other.hi
        head = self.hi * inverse
        rest = fma(-head, other.hi, self.hi) + mad(-head, other.lo, self.lo)
        return _normalised(head, rest * inverse)


_WIDE, _VEC = numba_type(Wide), numba_type(Vec)
type(_WIDE).narrower = (type(_VEC), *_VEC.narrower)


@lower_cast(_VEC, _WIDE)  # type: ignore[untyped-decorator]
@lower_cast(types.Number, _WIDE)  # type: ignore[untyped-decorator]
def _widen(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    nothing = context.cast(builder, context.get_constant(types.float64, -0.0), types.float64, _VEC)  # x + −0 folds away
    return cgutils.make_anonymous_struct(builder, [context.cast(builder, value, source, _VEC), nothing])


@leaf
def _normalised(large: Vec, small: Vec) -> Wide:
    total = large + small
    return Wide(total, small - (total - large))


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
def or_infinity(value: Wide) -> Wide:
    """Infinity for a positive result whose computation overflowed."""
    return where(value.hi < inf, value, inf)
