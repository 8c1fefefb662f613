"""Complex arithmetic for operands of moderate size. A real operand goes on the left."""

from __future__ import annotations

from ..machine.compiler import structure
from ..machine.lanes import Real, Vec, mad


@structure
class Complex:
    re: Vec
    im: Vec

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
        return 1 / mad(other.re, other.re, other.im * other.im) * (self * Complex(other.re, -other.im))
