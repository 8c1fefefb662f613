"""Rough costs of the methods for the t, in terms of a series. `benchmarks/digits.py` shows how well they choose.

Quadrature costs much the same everywhere, and a series much the same at any precision.
"""

import math
from fractions import Fraction

from .._machinery.arithmetic import MOST_TERMS
from .point import Exact


def quadrature(dps: int) -> float:
    """Fitted from 20 to 200 digits, and capped so that no series is chosen that would not finish."""
    return min(3 * (dps + 5) ** 2, MOST_TERMS)


def tail_series(point: Exact, dps: int) -> float:
    """Two sums: (1.1) runs to the end of the Poisson weights, and (1.5), for x < 0, to twice its largest term."""
    mean = _capped(point.delta**2 / 2)
    if point.x > 0:
        # An incomplete beta function of the size of n may have to be taken from 1.
        return 2 * _length(mean, dps) + _reruns(max(0, math.log(point.n.denominator) - math.log(point.n.numerator)))
    return 2 * _length(2 * max(mean, _peak(point)), dps) + _cancellation(point)


def cylinder_series(point: Exact, dps: int) -> float:
    """The cost of the two Kummer series of (2.12)."""
    return 2 * _length(_peak(point), dps) + _cancellation(point)


def _peak(point: Exact) -> float:
    """The index of the largest term of ₁F₁(n/2; ½; ζ): the root of j² = ζ(n/2 + j)."""
    half = _capped(point.zeta / 2)
    return half + math.sqrt(half**2 + _capped(point.zeta * point.n / 2))


def _length(peak: float, dps: int) -> float:
    """Where terms that fall like Poisson weights become negligible."""
    return peak + math.sqrt(5 * dps * peak) + dps


def _cancellation(point: Exact) -> float:
    """If xδ < 0 the two sums cancel by about exp(ζ + √(8ζn))."""
    if point.x * point.delta >= 0:
        return 0
    return _reruns(_capped(point.zeta) + math.sqrt(_capped(8 * point.zeta * point.n)))


def _reruns(loss: float) -> float:
    """The cost of repeating the sums, with ever longer numbers, until they can lose a factor exp(loss)."""
    return 20 * loss * (1 + loss / 500)


def _capped(number: Fraction) -> float:
    return float(min(number, Fraction(MOST_TERMS**2)))
