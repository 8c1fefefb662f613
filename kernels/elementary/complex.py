"""Complex arithmetic for operands of moderate size. A real operand goes on the left."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from ..machine.compiler import leaf, structure
from ..machine.lanes import Real, Vec, any_lane, mad, selectable, splat, where


@selectable
@structure
class Complex:
    re: Vec
    im: Vec

    def __add__(self, other: Complex) -> Complex:
        return Complex(self.re + other.re, self.im + other.im)

    def __sub__(self, other: Complex) -> Complex:
        return Complex(self.re - other.re, self.im - other.im)

    def __radd__(self, real: Real) -> Complex:
        return Complex(real + self.re, self.im)

    def __rsub__(self, real: Real) -> Complex:
        return Complex(real - self.re, -self.im)

    def __mul__(self, other: Complex) -> Complex:
        return Complex(mad(self.re, other.re, -self.im * other.im), mad(self.re, other.im, self.im * other.re))

    def __rmul__(self, real: Real) -> Complex:
        return Complex(real * self.re, real * self.im)

    def __truediv__(self, other: Complex) -> Complex:
        return 1 / norm(other) * (self * Complex(other.re, -other.im))

    def __rtruediv__(self, real: Real) -> Complex:
        return real / norm(self) * Complex(self.re, -self.im)


@leaf
def squared(z: Complex) -> Complex:
    return Complex((z.re - z.im) * (z.re + z.im), (z.re + z.re) * z.im)


@leaf
def norm(z: Complex) -> Vec:
    """|z|²."""
    return mad(z.re, z.re, z.im * z.im)


_Recurrence = Callable[[Vec, Vec], tuple[Vec, Vec]]


def _last_terms(first: int, last: int) -> _Recurrence:
    highest, next_highest, *rest = (1 / (2 * k + 1) for k in range(last, first - 1, -1))
    coefficients = tuple(rest)

    @leaf
    def terms(twice_re: Vec, minus_norm: Vec) -> tuple[Vec, Vec]:
        higher, high = splat(highest), mad(twice_re, highest, next_highest)
        for coefficient in coefficients:
            higher, high = high, mad(twice_re, high, mad(minus_norm, higher, coefficient))
        return higher, high

    return terms


def _earlier_terms(first: int, last: int, later: _Recurrence) -> _Recurrence:
    """The later terms count only in lanes where they pass 2⁻⁶⁰ of r, and mostly no lane needs them."""
    coefficients = tuple(1 / (2 * k + 1) for k in range(last, first - 1, -1))
    least_norm = (2.0**-60 * (2 * last + 3)) ** (4 / (2 * last + 1))

    @leaf
    def terms(twice_re: Vec, minus_norm: Vec) -> tuple[Vec, Vec]:
        higher, high, large = splat(0), splat(0), minus_norm < -least_norm
        if any_lane(large):
            higher, high = later(twice_re, minus_norm)
            higher, high = where(large, higher, 0), where(large, high, 0)
        for coefficient in coefficients:
            higher, high = high, mad(twice_re, high, mad(minus_norm, higher, coefficient))
        return higher, high

    return terms


def atanh_excess(*lengths: int) -> Callable[[Complex], Complex]:
    """atanh(r)/r − 1 from r², by as few terms of its series as will do, of these rising numbers."""
    *earlier, last = ((before + 1, length) for before, length in pairwise((0, *lengths)))
    terms = _last_terms(*last)
    for run in reversed(earlier):
        terms = _earlier_terms(*run, terms)

    @leaf
    def series(square: Complex) -> Complex:
        """Knuth's two-term recurrence for a real polynomial at a complex point."""
        minus_norm = -norm(square)
        higher, high = terms(square.re + square.re, minus_norm)
        return Complex(mad(high, square.re, minus_norm * higher), high * square.im)

    return series
