"""Positive numbers beyond the range of a double. Every method returns one, so a value and its logarithm agree."""

from __future__ import annotations

from math import inf

from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Vec, any_lane, mad, selectable, splat, where
from .binary import clamp, ldexp
from .exponential import reduce_by_ln2, small_expm1
from .logarithm import log, times_ln2
from .vast import Vast, vast
from .wide import Wide, rounded, widen

_OUT_OF_RANGE = 1400.0  # no mantissa brings e to this power, or its inverse, back into range


@selectable
@structure
class Scaled:
    """mantissa × e^scale. The mantissa lies between 2⁻⁸⁰⁰ and 2⁸⁰⁰; the scale may be infinite."""

    mantissa: Vec
    scale: Wide


@kernel
def to_double(value: Scaled) -> Vec:
    """The nearest double, subnormal or zero if need be."""
    k, r = reduce_by_ln2(clamp(value.scale.hi, -_OUT_OF_RANGE, _OUT_OF_RANGE))
    r += where(abs(value.scale.hi) < _OUT_OF_RANGE, value.scale.lo, 0)
    return ldexp(mad(small_expm1(r), value.mantissa, value.mantissa), k)


@kernel
def to_log(value: Scaled) -> Wide:
    """The logarithm."""
    return where(abs(value.scale.hi) == inf, widen(value.scale.hi), value.scale + log(vast(value.mantissa)))


@leaf
def times(value: Scaled, factor: Vast) -> Scaled:
    """The product with a positive number."""
    scale = value.scale
    if any_lane(factor.power != 0):
        scale = where((factor.power != 0) & (scale.hi > -inf), scale + times_ln2(factor.power), scale)
    return Scaled(value.mantissa * rounded(factor.fraction), scale)


@kernel
def plus(left: Scaled, right: Scaled) -> Scaled:
    """The sum, for finite scales."""
    first = left.scale.hi >= right.scale.hi
    large, small = where(first, left, right), where(first, right, left)
    return Scaled(large.mantissa + to_double(Scaled(small.mantissa, small.scale - large.scale)), large.scale)


@kernel
def exp_wide(exponent: Wide) -> Vec:
    """e to a double-double power that does not overflow."""
    return to_double(Scaled(splat(1), exponent))
