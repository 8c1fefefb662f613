"""The loop integral (6.19) through its saddle point, by the midpoint rule.

The substitution √t = (V + 1/V)/2 makes both √t and √(t − 1) rational, and the path is the vertical line through the
saddle V₀. Near t = 1 and far from it alike, that is a parabola about the cut. Everything is scaled to be of order 1,
however large or small the paper's z:

    g = 1 − 1/V₀,    e = 1/V₀²,    V = V₀(1 + igθ),    V² = V₀²(1 + gε),    ε = 2iθ − gθ²,    k = (2 − g)(1 + e).

With σ = ε/(k + ε), the exponent (n/2)(φ(t) − φ(t₀)) is, free of cancellation,

    Φ = 4aeσ [ ε(k(1 + e²) + ε)/(k²(1 + gε)) − (atanh(eσ)/(eσ) − 1) ].

The pole t = 1/y lies at θ = −id and has residue 1. The paper splits it off as an erfc in (6.27). Here it stays in,
and the sum is corrected for it. That needs no care at x = δ, where the expansion (6.22) needs an appendix.
"""

from math import pi

from ..elementary.complex import Complex, atanh_excess, squared
from ..elementary.convergence import MOST_TERMS, unless_capped
from ..elementary.exponential import complex_exp
from ..elementary.midpoint import pole_shortfall
from ..elementary.scaled import Scaled
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, any_lane, at_least, at_most, lanes_if, mad, splat, sqrt, where
from .saddle import saddle_of

LOOP_FROM_DF = 10  # below this the branch point t = 1 is too close to the saddle
_DEPTH = 36.0  # the last node is the first with Re Φ below minus this
_atanh_excess = atanh_excess(3, 8, 15, 24)  # |eσ| nears 1 only at nodes that weigh nothing


@leaf
def _step(curvature: Vec, g: Vec) -> Vec:
    """The step h in θ, where Φ ≈ −curvature θ².

    On the line θ = −id the rule errs by exp(Φ − 2π|d|/h). The first term brings that to e⁻⁴⁰·⁵ for a Gaussian; the
    others cover the faster growth of Φ towards the branch point, and are a fit to within 6% of the largest such h.
    """
    return 1 / sqrt(mad(curvature, 4.11, mad(sqrt(curvature), mad(g, 21, 8.5), 38)))


@kernel
def loop(x: Vec, df: Vec, nc: Vec) -> tuple[Scaled, Vec]:
    """F for x ≤ δ and G for x > δ. It needs n ≥ `LOOP_FROM_DF`, and ζt₀ large enough for R to be negligible."""
    df = at_most(df, 2.0**400)  # beyond this only x = δ comes here, and there F is ½; the curvature would overflow
    saddle = saddle_of(x, df, nc, 0)
    s, root_c = saddle.s.hi, saddle.root_c
    tangent = sqrt(df) / saddle.u  # √(1 − 1/t₀)
    root_e = sqrt(saddle.b / saddle.u) / (1 + tangent)
    e, two_less_g = root_e * root_e, 1 + root_e
    g = 2 * tangent / ((1 + tangent) * two_less_g)
    k = two_less_g * (1 + e)
    strength, lead, inverse_k2 = 2 * (df * e), k * mad(e, e, 1), 1 / (k * k)
    curvature = 4 * strength * mad(e, e, 1) * inverse_k2
    step = _step(curvature, g)

    excess = (nc - x) / x
    pole = two_less_g * (1 + root_c) * excess * (s / (s + root_c * root_c))  # its ε
    mirror = e * s * two_less_g * (1 + tangent) / (1 + root_c)  # from the pole's image under V → 1/V

    total, nodes, live = splat(0), splat(0), lanes_if(True)
    for j in range(MOST_TERMS):
        theta = (j + 0.5) * step
        epsilon = Complex(-g * theta * theta, 2 * theta)
        sigma = epsilon / (k + epsilon)
        r = e * sigma
        bracket = inverse_k2 * (epsilon * (lead + epsilon) / (1 + g * epsilon)) - _atanh_excess(squared(r))
        exponent = strength * (sigma * bracket)
        omega = two_less_g + epsilon
        weight = omega / ((pole - epsilon) * (mirror + omega))
        term = complex_exp(Complex(at_least(exponent.re, -200), exponent.im)) * weight
        total, nodes = where(live, total + term.re, total), where(live, nodes + 1, nodes)
        live &= exponent.re > -_DEPTH
        if not any_lane(live):
            break
    total *= where(x > nc, splat(-4 / pi), 4 / pi) * step * root_e / saddle.root_y

    stretch = root_e * (1 + root_c) / saddle.root_y  # 1 + gd
    frequency = 2 * pi / step
    felt = 2 * strength * abs(excess) * (1 + x / nc) < frequency * k * stretch
    shortfall: Vec = where(felt, pole_shortfall(frequency * abs(pole) / (1 + stretch), saddle.exponent), 0)
    return Scaled(unless_capped(total + shortfall, live), -saddle.exponent), nodes
