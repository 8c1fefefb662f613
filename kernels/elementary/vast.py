"""Double-doubles of any size.

Products of three arguments run from 1e-970 to 1e925, and half of a subnormal df is no double. With an exponent of its
own, a formula holds for every input as it stands. Moderate numbers keep the exponent 0, and pay one test an operation.
"""

from __future__ import annotations

from math import inf

from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Real, Vec, any_lane, at_least, copysign, padded_with, selectable, splat, where
from .binary import binade, ldexp, nearest_integer, normal_binade, two_to
from .wide import Wide, rounded, times_power, wide_sqrt, widen

_MODERATE = 2.0**48  # so that a product of twenty fractions stays in range
_INFINITE = 20_000.0  # the power of two that stands for infinity: beyond any product of finite arguments


@selectable
@padded_with(0.0)
@structure
class Vast:
    """fraction × 2^power. A narrower operand is taken as it is, so pass one of unknown size through `vast`."""

    fraction: Wide
    power: Vec

    def __neg__(self) -> Vast:
        return Vast(-self.fraction, self.power)

    def __add__(self, other: Vast | Wide | Real) -> Vast:
        left, right = self, moderate(other)
        if any_lane(left.power != right.power):
            left, right = _aligned(left, right)
        return Vast(left.fraction + right.fraction, left.power)

    def __sub__(self, other: Vast | Wide | Real) -> Vast:
        return self + -other

    def __mul__(self, other: Vast | Wide | Real) -> Vast:
        other = moderate(other)
        return Vast(self.fraction * other.fraction, self.power + other.power)

    def __truediv__(self, other: Vast | Wide | Real) -> Vast:
        other = moderate(other)
        return Vast(self.fraction / other.fraction, self.power - other.power)


@leaf
def moderate(value: Vast | Wide | Real) -> Vast:
    """A number that is known to need no exponent."""
    return value  # type: ignore[return-value]


@kernel
def _shifted(value: Wide, power: Vec) -> Wide:
    return Wide(ldexp(value.hi, power), ldexp(value.lo, power))


@kernel
def _aligned(left: Vast, right: Vast) -> tuple[Vast, Vast]:
    """Both with the greater of their powers. That of a zero does not count."""
    power = where(left.fraction.hi == 0, right.power, at_least(left.power, right.power))
    power = where(right.fraction.hi == 0, left.power, power)
    return (
        Vast(_shifted(left.fraction, left.power - power), power),
        Vast(_shifted(right.fraction, right.power - power), power),
    )


@leaf
def is_immoderate(value: Vec) -> Mask:
    return (abs(value) > _MODERATE) | ((abs(value) < 1 / _MODERATE) & (value != 0))


@leaf
def vast(value: Wide | Real) -> Vast:
    """A number of any size, infinity included."""
    fraction, power, size = widen(value), splat(0), abs(widen(value).hi)
    immoderate = is_immoderate(size)
    if any_lane(immoderate):
        power = where(immoderate, binade(size), 0)
        fraction = where(size == inf, widen(copysign(1, fraction.hi)), _shifted(fraction, -power))
        power = where(size == inf, _INFINITE, power)
    return Vast(fraction, power)


@leaf
def vast_unless(known: bool, value: Vec) -> Vast:
    """If the number is known to be moderate, the compiler can drop the exponents from all that is made of it."""
    return moderate(value) if known else vast(value)


@leaf
def narrow(value: Vast) -> Wide:
    """The value as a double-double, which may underflow or overflow."""
    return _shifted(value.fraction, value.power) if any_lane(value.power != 0) else value.fraction


@leaf
def plain(value: Vast) -> Vec:
    """The value as a double, which may underflow or overflow."""
    nearest = rounded(value.fraction)
    return _shifted(widen(nearest), value.power).hi if any_lane(value.power != 0) else nearest


@leaf
def magnitude(value: Vast) -> Vec:
    """The integer nearest to log₂ of a positive value."""
    return normal_binade(value.fraction.hi) + value.power


@leaf
def halved(value: Vast) -> Vast:
    return Vast(times_power(value.fraction, 0.5), value.power)


@leaf
def parts(value: Vast) -> tuple[Vast, Vast]:
    """The high and the low double of a value."""
    return Vast(widen(value.fraction.hi), value.power), Vast(widen(value.fraction.lo), value.power)


@leaf
def vast_sqrt(value: Vast) -> Vast:
    """The square root of a positive value."""
    half = nearest_integer(0.5 * value.power)
    return Vast(wide_sqrt(times_power(value.fraction, two_to(value.power - 2 * half))), half)
