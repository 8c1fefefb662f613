"""The exponential function, real and complex, to about one unit in the last place."""

from ..machine.compiler import leaf
from ..machine.lanes import Real, Vec, mad, negated_if_odd, polynomial
from .binary import ROUNDER, two_to
from .complex import Complex
from .constants import COSINE, EXP_REMAINDER, LN2_HEAD, LN2_TAIL, LOG2_E, PI_HEAD, PI_TAIL, SINC


@leaf
def exp_remainder(r: Vec) -> Vec:
    """(eʳ − 1 − r)/r² for |r| ≤ ½ ln 2."""
    return polynomial(r, EXP_REMAINDER)


@leaf
def reduce_by_ln2(x: Vec) -> tuple[Vec, Vec]:
    """The integer k and |r| ≤ ½ ln 2 with x = k ln 2 + r."""
    k = mad(x, LOG2_E, ROUNDER) - ROUNDER
    return k, mad(k, -LN2_TAIL, mad(k, -LN2_HEAD, x))


@leaf
def small_expm1(r: Vec) -> Vec:
    """eʳ − 1 for |r| ≤ ½ ln 2."""
    return mad(r * r, exp_remainder(r), r)


@leaf
def exp(x: Vec) -> Vec:
    """eˣ for |x| ≤ 708. The range is the caller's to keep: this is the inner loop of every quadrature."""
    k, r = reduce_by_ln2(x)
    power = two_to(k)
    return mad(small_expm1(r), power, power)


@leaf
def expm1(x: Vec) -> Vec:
    """eˣ − 1 for |x| ≤ 708."""
    k, r = reduce_by_ln2(x)
    power = two_to(k)
    return mad(small_expm1(r), power, power - 1)


@leaf
def _polar(size: Real, angle: Vec) -> Complex:
    """size × exp(i angle) for a moderate angle."""
    shifted = mad(angle, 1 / PI_HEAD, ROUNDER)
    turns = shifted - ROUNDER
    angle = mad(turns, -PI_TAIL, mad(turns, -PI_HEAD, angle))
    square = angle * angle
    return negated_if_odd(size, shifted) * Complex(polynomial(square, COSINE), angle * polynomial(square, SINC))


@leaf
def complex_exp(z: Complex) -> Complex:
    """eᶻ for |Re z| ≤ 708 and moderate Im z."""
    return _polar(exp(z.re), z.im)


@leaf
def complex_expm1(z: Complex) -> Complex:
    """eᶻ − 1, likewise."""
    rise, half = expm1(z.re), _polar(1, 0.5 * z.im)
    return rise + mad(rise, 2, 2) * half.im * Complex(-half.im, half.re)
