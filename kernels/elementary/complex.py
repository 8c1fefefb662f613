"""Complex arithmetic for operands of moderate size. A real operand goes on the left."""

from __future__ import annotations

from collections.abc import Callable

from ..machine.compiler import leaf, structure
from ..machine.lanes import Real, Vec, mad, selectable, splat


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
def norm(z: Complex) -> Vec:
    """|z|²."""
    return mad(z.re, z.re, z.im * z.im)


def atanh_excess(terms: int) -> Callable[[Complex], Complex]:
    """atanh(r)/r − 1 from r², by this many terms of its series."""
    first, second, *rest = (1 / (2 * k + 1) for k in range(terms, 0, -1))
    others = tuple(rest)

    @leaf
    def series(square: Complex) -> Complex:
        """Knuth's two-term recurrence for a real polynomial at a complex point."""
        twice_re, minus_norm = 2 * square.re, -norm(square)
        higher, high = splat(first), mad(twice_re, first, second)
        for coefficient in others:
            higher, high = high, mad(twice_re, high, mad(minus_norm, higher, coefficient))
        return Complex(mad(high, square.re, minus_norm * higher), high * square.im)

    return series
