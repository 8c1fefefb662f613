"""Positive numbers beyond the range of a double. Every method returns one, so a value and its logarithm agree."""

from __future__ import annotations

from math import inf

from ..machine.compiler import kernel, structure
from ..machine.lanes import Real, Vec, mad, selectable, splat, where
from .binary import frexp, ldexp
from .exponential import reduce_by_ln2, small_expm1
from .logarithm import log, times_ln2
from .wide import Wide

_NOTHING = -1400.0  # no mantissa lifts e to this power back into range


@selectable
@structure
class Scaled:
    """mantissa × e^scale. The mantissa lies between 2⁻⁸⁰⁰ and 2⁸⁰⁰; a scale of −inf is zero."""

    mantissa: Vec
    scale: Wide


@kernel
def to_double(value: Scaled) -> Vec:
    """The nearest double, subnormal or zero if need be."""
    scale: Wide = where(value.scale.hi < _NOTHING, _NOTHING, value.scale)
    k, r = reduce_by_ln2(scale.hi)
    return ldexp(mad(small_expm1(r + scale.lo), value.mantissa, value.mantissa), k)


@kernel
def to_log(value: Scaled) -> Wide:
    """The logarithm."""
    return where(value.scale.hi == -inf, value.scale, value.scale + log(value.mantissa))


@kernel
def times(value: Scaled, factor: Real) -> Scaled:
    """The product with a positive double of any size."""
    fraction, k = frexp(splat(factor))
    return Scaled(value.mantissa * fraction, value.scale + times_ln2(k))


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
