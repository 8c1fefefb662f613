"""The erfc estimate (6.33) of a tail, cheap enough to iterate on before the exact tail is touched.

The paper suggests it for inversion after Theorem 6.5. With r = −η√n, the term in c₀ can be folded into the argument:

    F ≈ Φ(r + ln(q/r)/r),      q = (xs − δ) √((u² + n)/2n).
"""

from math import pi
from math import sqrt as _sqrt

from ..driver.block import reflected
from ..elementary.binary import clamp, hypot
from ..elementary.constants import INVERSE_ROOT_TWO_PI
from ..elementary.logarithm import log, log1p
from ..elementary.scaled import Scaled, to_double
from ..elementary.special import mills
from ..elementary.wide import widen
from ..machine.compiler import kernel
from ..machine.lanes import Vec, at_most, copysign, mad, sqrt, where
from .limits import is_normal
from .saddle import saddle_of

_ROOT_TWO = _sqrt(2)


@kernel
def rough_score(depth: Vec) -> Vec:
    """z ≥ 0 with Φ(−z) ≈ exp(−depth), for depth ≥ ln 2, to about 0.1."""
    half_square = depth - 0.5 * log(mad(at_most(depth, 2.0**1000), 4 * pi, 4 - 4 * pi * 0.693)).hi
    return sqrt(abs(half_square)) * _ROOT_TWO


@kernel
def erfc_estimate(x: Vec, df: Vec, nc: Vec, for_nc: bool) -> tuple[Vec, Vec]:
    """−ln F and ∂(ln F)/∂x, or with `for_nc` −ln G and ∂(ln G)/∂δ. The slope leaves out the change in ln(q/r)/r."""
    normal, distance = is_normal(abs(x), df, nc), x - nc
    x, df, nc = reflected(x, df, nc)
    saddle = saddle_of(x, df, nc, 0)
    r = where(normal, abs(distance), 2 * sqrt(0.5 * saddle.exponent.hi))
    spread: Vec = where(normal, 1, hypot(saddle.u / sqrt(df), 1) / _ROOT_TWO)
    plain = normal | (r < 2.0**-20)  # q/r → 1 at x = δ
    rate = where(plain, 1 / spread, abs(saddle.gap.hi) / r)
    correction: Vec = where(plain, 0, log(clamp(rate * spread, 2.0**-1000, 2.0**1000)).hi / r)
    if for_nc:
        distance = -distance
    else:
        rate *= where(normal, 1, saddle.s.hi)

    z = copysign(1, distance) * (r + correction)
    ratio, exponent = mills(abs(z)), 0.5 * z * z
    density = INVERSE_ROOT_TWO_PI * to_double(Scaled(rate, widen(-exponent)))
    other = to_double(Scaled(ratio, widen(-exponent)))
    depth = where(z < 0, exponent - log(ratio).hi, -log1p(-other).hi)
    return depth, where(z < 0, INVERSE_ROOT_TWO_PI * rate / ratio, density / (1 - other))
