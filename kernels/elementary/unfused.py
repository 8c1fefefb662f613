"""What the build puts in place of `fma` for a CPU that has none."""

from math import inf

from ..machine.compiler import leaf
from ..machine.lanes import Vec, upper_half, where
from .wide import exact_sum


@leaf
def unfused(a: Vec, b: Vec, c: Vec) -> Vec:
    """ab + c by Dekker's product. It is exact where that is a double, and otherwise rounds as if once, but for ties."""
    a_high, b_high, product = upper_half(a), upper_half(b), a * b
    a_low, b_low, total = a - a_high, b - b_high, exact_sum(product, c)
    rest = total.lo + ((((a_high * b_high - product) + a_high * b_low) + a_low * b_high) + a_low * b_low)
    return where(abs(rest) < inf, total.hi + rest, total.hi)
