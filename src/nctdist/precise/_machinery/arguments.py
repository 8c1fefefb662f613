"""Reading the caller's arguments, exactly: every finite number becomes a fraction before any arithmetic is done."""

import math
import numbers
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, SupportsFloat, TypeAlias

Number: TypeAlias = SupportsFloat | str
Extended: TypeAlias = Fraction | float  # the float is ±inf
Real: TypeAlias = Any  # an mpf; mpmath has no type annotations
Complex: TypeAlias = Any  # an mpc, or an mpf

# The working precision grows with the logarithm of the arguments, so their size has to stop somewhere.
LARGEST_DECIMAL_EXPONENT = 1000


def extended(name: str, value: Number) -> Extended:
    """The exact value of an argument: a fraction, or the float ±inf."""
    number: Any = value
    if isinstance(number, str):
        try:
            number = Decimal(number)
        except InvalidOperation:
            raise ValueError(f"{name} must be a decimal number, not {value!r}") from None
    if isinstance(number, numbers.Rational):
        number = Fraction(int(number.numerator), int(number.denominator))
        _check_size(name, (number.numerator.bit_length() - number.denominator.bit_length()) * math.log10(2))
        return Fraction(number)
    if not isinstance(number, Decimal | numbers.Real):
        raise TypeError(f"{name} must be one real number or a decimal string, not {type(value).__name__}")
    if number.is_nan() if isinstance(number, Decimal) else number != number:
        raise ValueError(f"{name} must be a number, not NaN")
    if number in (-math.inf, math.inf):
        return float(number)
    return _ratio(name, number)


def _ratio(name: str, number: Any) -> Fraction:
    if not number:
        return Fraction(0)
    if hasattr(number, "_mpf_"):
        negative, mantissa, exponent, length = map(int, number._mpf_)
        _check_size(name, (exponent + length) * math.log10(2))
        return (-mantissa if negative else mantissa) * Fraction(2) ** int(exponent)
    if isinstance(number, Decimal):
        _check_size(name, number.adjusted())
    return Fraction(*number.as_integer_ratio())


def _check_size(name: str, decimal_exponent: float) -> None:
    limit = LARGEST_DECIMAL_EXPONENT
    if abs(decimal_exponent) > limit:
        raise ValueError(f"{name} must be zero or between 1e-{limit} and 1e{limit} in magnitude")


def finite(name: str, value: Number) -> Fraction:
    """The exact value of an argument that may not be infinite."""
    number = extended(name, value)
    if not isinstance(number, Fraction):
        raise ValueError(f"{name} must be finite in this formula, not {number}")
    return number


def positive(name: str, value: Number) -> Fraction:
    """The exact value of an argument that must be finite and above zero."""
    shape(name, value)
    return finite(name, value)


def shape(name: str, value: Number) -> Extended:
    """The exact value of an argument that must be above zero, and may be infinite."""
    number = extended(name, value)
    require(number > 0, f"{name} must be positive, not {value}")
    return number


def proportion(name: str, value: Number) -> Fraction:
    """The exact value of an argument that must lie inside (0, 1)."""
    number = finite(name, value)
    require(0 < number < 1, f"{name} must lie strictly between 0 and 1, not {value}")
    return number


def count(name: str, value: int, *, least: int = 1) -> int:
    """An argument that must be an integer, positive unless `least` says otherwise."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    require(value >= least, f"{name} must be at least {least}, not {value}")
    return int(value)


def require(condition: bool, message: str) -> None:
    """Refuse a call that is outside a formula's conditions."""
    if not condition:
        raise ValueError(message)
