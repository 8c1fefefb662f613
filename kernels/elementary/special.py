"""The normal tail and the gamma functions, each scaled so that it varies slowly."""

from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, any_lane, at_most, mad, polynomial, splat, sqrt, where
from .constants import (
    GAMMA_RATIO,
    GAMMA_RATIO_PIVOT,
    LOG_GAMMA,
    MILLS,
    MILLS_PIVOT,
    ROOT_TWO_PI,
    STIRLING,
    STIRLING_FROM,
)
from .logarithm import log
from .scaled import Scaled
from .wide import widen


@kernel
def mills(z: Vec) -> Vec:
    """e^(z²/2) Φ(−z) for finite z ≥ 0. It is exactly ½ at 0."""
    t = z / (z + MILLS_PIVOT)
    return mad(t, polynomial(t - 0.5, MILLS), 1) / mad(z, ROOT_TWO_PI, 2)


@kernel
def gamma_ratio(a: Vec) -> Vec:
    """Γ(a + ½)/Γ(a + 1) for a ≥ 0."""
    t = 1 / (a + GAMMA_RATIO_PIVOT)
    return sqrt(mad(t, polynomial(t - 0.5 / GAMMA_RATIO_PIVOT, GAMMA_RATIO), 1) * (a + 1)) / (a + 0.5)


@leaf
def log_gamma_1p(a: Vec) -> Vec:
    """ln Γ(1 + a) for 0 ≤ a ≤ 1, with full relative accuracy at both zeros."""
    return a * (a - 1) * polynomial(a - 0.5, LOG_GAMMA)


@kernel
def inverse_factorial(a: Vec) -> Scaled:
    """1/Γ(1 + a) for 0 ≤ a ≤ STIRLING_FROM."""
    product = splat(1)
    for _ in range(STIRLING_FROM):
        product = where(a > 1, product * a, product)
        a = where(a > 1, a - 1, a)
    return Scaled(1 / product, widen(-log_gamma_1p(a)))


@kernel
def poisson_peak(a: Vec) -> Scaled:
    """aᵃe⁻ᵃ/Γ(1 + a) for a ≥ 0; in the paper's terms 1/(√(2πa) Γ*(a)), by (6.13)."""
    inverse = 1 / a
    peak = Scaled(1 / (ROOT_TWO_PI * sqrt(a)), widen(-inverse * polynomial(inverse * inverse, STIRLING)))
    small = a < STIRLING_FROM
    if any_lane(small):
        a = at_most(a, STIRLING_FROM)
        factor = inverse_factorial(a)
        peak = where(small, Scaled(factor.mantissa, factor.scale + (log(where(a > 0, a, 1)) - 1) * a), peak)
    return peak
