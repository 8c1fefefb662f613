"""G for δ < 0, which by (3.8) is the Laplace integral (3.11): positive and elementary.

With t = 1/(eˢ − 1) the power in (3.11) becomes an exponential, and

    G = (e^(−λ) √y cᵃ/2π) ∫ from 0 to ∞ of exp(−as − ζt) eˢ/(√(eˢ − 1) (eˢ − c)) ds.

In ln s this dies off double-exponentially at both ends, which is what the trapezoidal rule wants. The nodes are
s = s₀ + L(eᵛ − 1), equally spaced in v about the peak s₀. L = s₀ is the logarithmic scale; a large s₀ gets a smaller L,
since nothing lies far to its left.
"""

from math import pi

from ..elementary.convergence import MOST_TERMS, matters, unless_capped
from ..elementary.exponential import exp, expm1, small_expm1
from ..elementary.logarithm import log1p
from ..elementary.scaled import Scaled
from ..elementary.wide import half_square, normalised
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, any_lane, at_least, at_most, lanes_if, mad, splat, sqrt, where
from .angle import angle_of

LAPLACE_FROM = 1 / 128  # in ζ(a + ½); the nodes spread over ln(1/(ζ(a + ½))), and below this the series cancels little
_LONGEST_LEVER = 4.5  # that far left of the peak, ζt exceeds 45


@leaf
def _step(curvature: Vec, lever: Vec) -> Vec:
    """The step in v: for a Gaussian of this curvature, the poles at s = 2πik and a double-exponential end, in turn."""
    return 1 / sqrt(mad(curvature, 1.95, mad(lever * lever, 3.6, 17.5)))


@kernel
def laplace(x: Vec, df: Vec, nc: Vec) -> tuple[Scaled, Vec]:
    """The upper tail by the Laplace integral, for δ < 0 and ζ(a + ½) ≥ `LAPLACE_FROM`."""
    a, angle, lam = 0.5 * df, angle_of(x, df), half_square(nc)
    zeta, y = lam * angle.y, angle.y.hi
    pull = zeta.hi / (df + 1)
    m0 = pull + sqrt(pull * (pull + 2))  # eˢ − 1 where ζt(1 + t) = a + ½
    s0, zeta_t0 = log1p(m0), normalised(zeta / m0)
    lever = at_most(s0.hi, _LONGEST_LEVER)
    step = _step(lever * lever * (a + 0.5) * (1 + 2 / m0), lever)

    peak = lever * (1 + m0) / (sqrt(m0) * (m0 + y))
    total, nodes, capped = peak, splat(1), lanes_if(False)
    for direction in (1.0, -1.0):
        growth, offset, side, live = small_expm1(direction * step), splat(0), splat(0), lanes_if(True)
        last = peak
        for _ in range(MOST_TERMS):
            offset = mad(offset + lever, growth, offset)  # s − s₀
            rise = (1 + m0) * expm1(at_most(offset, 200))
            m = m0 + rise
            common = 1 / (m * (m + y))
            exponent = mad(zeta_t0.hi * rise, common * (m + y), -a * offset)
            term = exp(at_least(exponent, -200)) * ((offset + lever) * (1 + m) * sqrt(m) * common)
            side, nodes = where(live, side + term, side), where(live, nodes + 1, nodes)
            live &= matters(term * term, total * last)  # the terms fall ever faster, so the next is below term²/last
            last = term
            if not any_lane(live):
                break
        total, capped = total + side, capped | live
    mantissa = unless_capped(total, capped) * step * sqrt(y) * (0.5 / pi)
    return Scaled(mantissa, -(lam + zeta_t0 + (angle.xi + s0) * a)), nodes
