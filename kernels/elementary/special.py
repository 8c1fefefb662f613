"""The normal tail and the gamma functions, each scaled so that it varies slowly."""

from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, any_lane, at_least, mad, polynomial, splat, sqrt, where
from .constants import GAMMA_RATIO, GAMMA_RATIO_PIVOT, LOG_GAMMA, MILLS, MILLS_PIVOT, ROOT_TWO_PI, STIRLING
from .logarithm import plain_log1p, plain_log_and_excess
from .scaled import Scaled
from .wide import widen

_STIRLING_DOWNWARD = STIRLING[::-1]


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
def log_gamma_star(w: Vec) -> Vec:
    """ln Γ*(w) for w ≥ 1, where Γ(w) = √(2π/w) wʷe⁻ʷ Γ*(w) as in (6.13)."""
    t = 1 / (w + 1)
    return t * polynomial(t - 0.25, STIRLING)


@kernel
def log_gamma_slope(w: Vec, step: Vec) -> Vec:
    """(ln Γ(w + step) − ln Γ(w))/step − ln(w + step), for 1 ≤ w ≤ 2³⁰⁰ and 2⁻³⁰⁰ ≤ step ≤ 1."""
    t, next_t = 1 / (w + 1), 1 / (w + 1 + step)
    value, difference = splat(0), splat(0)
    for coefficient in _STIRLING_DOWNWARD:  # Horner's rule, with its divided difference
        value, difference = mad(value, t - 0.25, coefficient), mad(difference, next_t - 0.25, value)
    ratio = step / w
    excess = plain_log_and_excess(1 + ratio, ratio)[1] / ratio
    return -(excess + 0.5 * (1 - excess) / w + t * next_t * mad(next_t, difference, value))


@leaf
def log_gamma_1p(a: Vec) -> Vec:
    """ln Γ(1 + a)/a for 0 ≤ a ≤ 1."""
    return (a - 1) * polynomial(a - 0.5, LOG_GAMMA)


@kernel
def poisson_peak(a: Vec) -> Scaled:
    """aᵃe⁻ᵃ/Γ(1 + a) for a ≥ 0."""
    small, exponent = a < 1, splat(0)
    if any_lane(small):
        exponent = where(small, mad(-a, plain_log1p(1 / at_least(a, 2.0**-100)), 1), 0)
    w = where(small, a + 1, a)
    return Scaled(1 / (ROOT_TWO_PI * sqrt(w)), widen(exponent - log_gamma_star(w)))
