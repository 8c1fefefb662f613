"""The expansions (5.9) and (5.10) in incomplete gamma functions, for large ζ and small n.

With η = n/x² and w = ηζ = λc,

    F ~ y^(a − ½) Σ binom(a − ½, k) ηᵏ Q(a − k, w),      G ~ y^(a − ½) Σ binom(a − ½, k) ηᵏ P(a − k, w).

For ζ ≥ 45 the terms fall as k!/ζᵏ to below 2e-18. One function is computed and the rest follow from
P(a − 1, w) − P(a, w) = w^(a − 1) e^(−w)/Γ(a), run in whichever direction is stable.

F also holds Φ(−δ), which is beyond all orders of the expansion but not negligible beside it once n is tiny.
"""

from ..elementary.convergence import matters, unless_capped
from ..elementary.incomplete import incomplete_gamma
from ..elementary.logarithm import log
from ..elementary.scaled import Scaled, plus, times
from ..elementary.special import poisson_peak
from ..elementary.vast import Vast, halved, narrow, plain, vast
from ..machine.compiler import kernel, structure
from ..machine.lanes import Mask, Real, Vec, any_lane, at_most, lanes_if, mad, splat, sqrt, where
from .angle import angle_of
from .limits import normal_tail

_TERMS = 28  # 28!/45²⁸ is 2e-17, and the binomial takes off a factor of ten
_UPWARD_FROM = 12.0  # in w; running the order upward multiplies an error by k!/wᵏ, at most 1 from here on


@structure
class _Gamma:
    a: Vec
    w: Vast
    eta: Vec
    inverse_zeta: Vec
    front: Scaled  # y^(a − ½) wᵃe⁻ʷ/Γ(a + 1)


@kernel
def _gamma_of(x: Vec, df: Vec, nc: Vec) -> _Gamma:
    a, angle, size = 0.5 * df, angle_of(x, df), vast(nc)
    w, y, peak = halved(size * size) * angle.c, angle.y.hi, poisson_peak(a)
    scale = peak.scale + log(w * angle.y / halved(vast(df))) * a + a - narrow(w)
    return _Gamma(a, w, df / x / x, 2 / nc / nc / y, Scaled(peak.mantissa / sqrt(y), scale))


@kernel
def _downward(gamma: _Gamma, start: Vec, step: Real, live: Mask) -> tuple[Vec, Vec]:
    """The expansion of a function that is `start` at order a and changes by `step`/w on the way to a − 1.

    It needs η well below 1, since an error in `start` is carried into every term.
    """
    term, total, terms, newest = start, start, splat(1), splat(step)
    for k in range(_TERMS + 4):
        binomial = (gamma.a - (k + 0.5)) * (1 / (k + 1))
        newest *= binomial * gamma.inverse_zeta
        term = mad(term, binomial * gamma.eta, newest)
        total, terms = where(live, total + term, total), where(live, terms + 1, terms)
        live &= matters(abs(term) + abs(newest), total)
        if not any_lane(live):
            break
        newest *= gamma.a - (k + 1)
    return unless_capped(total, live), terms


@kernel
def _upward(gamma: _Gamma, integral: Vec) -> Vec:
    """(5.9) by Horner's rule from its last term, which holds this integral, for any η."""
    inverse_w, total = 1 / plain(gamma.w), integral
    for k in range(_TERMS, 0, -1):
        order = gamma.a - k
        integral = mad(order, integral, 1) * inverse_w
        total = mad(total, (order + 0.5) * order * gamma.inverse_zeta * (1 / k), integral)
    return total


@kernel
def lower_gamma(x: Vec, df: Vec, nc: Vec) -> tuple[Scaled, Vec]:
    """F by (5.9), for ζ ≥ 45 and a ≤ 5, where F is not close to 1."""
    gamma = _gamma_of(x, df, nc)
    large = plain(gamma.w) >= _UPWARD_FROM
    start, _ = incomplete_gamma(where(large, gamma.a - _TERMS, gamma.a), gamma.w)
    total, terms = _downward(gamma, start, -1, ~large)
    if any_lane(large):
        total, terms = where(large, _upward(gamma, start), total), where(large, _TERMS + 1, terms)
    expansion = times(Scaled(0.5 * total * gamma.front.mantissa, gamma.front.scale), vast(df))
    return plus(expansion, normal_tail(0, df, at_most(nc, 2.0**500))), terms


@kernel
def upper_gamma(x: Vec, df: Vec, nc: Vec) -> tuple[Scaled, Vec]:
    """G by (5.10), for ζ ≥ 45 and w < a ≤ 5."""
    gamma = _gamma_of(x, df, nc)
    start, w = splat(1), plain(gamma.w)
    for k in range(28, 0, -1):  # Kummer's series (5.13); 5²⁹/(6)₂₉ is 8e-17, and the sum is then 3.2
        start = mad(start, w / (gamma.a + k), 1)
    total, terms = _downward(gamma, start, gamma.a, lanes_if(True))
    return Scaled(total * gamma.front.mantissa, gamma.front.scale), terms
