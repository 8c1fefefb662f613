"""Powers of two, for exact scaling past the range of a double. Integers are held as doubles."""

from math import sqrt as _sqrt

from ..machine.compiler import leaf
from ..machine.lanes import (
    Real,
    Vec,
    any_lane,
    at_least,
    at_most,
    exponent_field,
    from_exponent_field,
    mad,
    sqrt,
    where,
)

ROUNDER = 1.5 * 2.0**52  # adding it pushes out the fraction and leaves the integer in the last bits
_BIAS = 1023.0
_ROOT_HALF = _sqrt(0.5)


@leaf
def nearest_integer(x: Vec) -> Vec:
    """The integer nearest to x, for |x| < 2⁵¹."""
    return (x + ROUNDER) - ROUNDER


@leaf
def two_to(k: Real) -> Vec:
    """2ᵏ for an integer in [−1022, 1023]."""
    return from_exponent_field(k + (ROUNDER + _BIAS))


@leaf
def clamp(x: Vec, low: Real, high: Real) -> Vec:
    """The nearest value in [low, high]; NaN passes through."""
    return at_most(at_least(x, low), high)


@leaf
def ldexp(x: Vec, k: Vec) -> Vec:
    """x 2ᵏ for any integer k, with gradual underflow."""
    k = clamp(k, -2040, 2040)
    half = nearest_integer(0.5 * k)
    return x * two_to(half) * two_to(k - half)


@leaf
def normal_binade(x: Vec) -> Vec:
    """The integer nearest to log₂ x, for x ≥ 2⁻¹⁰²¹."""
    return exponent_field(x * _ROOT_HALF) - (2.0**52 + _BIAS - 1)


@leaf
def binade(x: Vec) -> Vec:
    """The integer nearest to log₂ x, for any x > 0. Zero gets one below all others."""
    tiny = x < 2.0**-1000
    return normal_binade(x * where(tiny, 2.0**100, 1.0)) - where(tiny, 100.0, 0.0)


@leaf
def hypot(p: Real, q: Real) -> Vec:
    """√(p² + q²) without overflow or underflow on the way."""
    size = at_least(abs(p), abs(q))
    if not any_lane((size > 2.0**400) | (size < 2.0**-400)):
        return sqrt(mad(p, p, q * q))
    unit: Vec = where(size > 2.0**400, 2.0**-600, where(size < 2.0**-400, 2.0**600, 1.0))
    back: Vec = where(size > 2.0**400, 2.0**600, where(size < 2.0**-400, 2.0**-600, 1.0))
    p, q = p * unit, q * unit
    return sqrt(mad(p, p, q * q)) * back
