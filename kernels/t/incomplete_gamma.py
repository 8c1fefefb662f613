"""The expansions (5.9) and (5.10) in incomplete gamma functions, for large ζ and small n.

With η = n/x² and w = ηζ = λc,

    F ~ y^(a − ½) Σ binom(a − ½, k) ηᵏ Q(a − k, w),      G ~ y^(a − ½) Σ binom(a − ½, k) ηᵏ P(a − k, w).

For ζ ≥ 45 the terms fall as k!/ζᵏ to below 2e-18. One function is computed and the rest follow from
P(a − 1, w) − P(a, w) = w^(a − 1) e^(−w)/Γ(a), run in whichever direction is stable.

F also holds Φ(−δ), which is beyond all orders of the expansion but not negligible beside it once n is tiny.
"""

from ..elementary.binary import frexp, ldexp
from ..elementary.convergence import MOST_TERMS, extend_fraction, fraction_value, matters, start_fraction, unless_capped
from ..elementary.exponential import exp, expm1
from ..elementary.logarithm import log, times_ln2
from ..elementary.scaled import Scaled, plus, times
from ..elementary.special import inverse_factorial, log_gamma_1p
from ..elementary.wide import Wide, exact_product, half_square
from ..machine.compiler import kernel, structure
from ..machine.lanes import Mask, Real, Vec, any_lane, at_least, at_most, lanes_if, mad, splat, where
from .angle import angle_of
from .limits import normal_tail

_TERMS = 28  # 28!/45²⁸ is 2e-17, and the binomial takes off a factor of ten
_UPWARD_FROM = 12.0  # in w; running the order upward multiplies an error by k!/wᵏ, at most 1 from here on
_SERIES_TO = 1.0  # in w; there the series of Q has lost three bits and the continued fraction takes 100 levels


@structure
class _Gamma:
    a: Vec
    w: Vec
    log_w: Vec
    eta: Vec
    inverse_zeta: Vec
    front: Scaled  # y^(a − ½) wᵃe⁻ʷ/Γ(a + 1)


@kernel
def _gamma_of(x: Vec, df: Vec, nc: Vec) -> _Gamma:
    a, y = 0.5 * df, angle_of(x, df).y
    x_fraction, x_power = frexp(x)
    df_fraction, df_power = frexp(df)
    nc_fraction, nc_power = frexp(nc)
    fraction = half_square(nc_fraction) * df_fraction * y / exact_product(x_fraction, x_fraction)
    power = 2 * (nc_power - x_power) + df_power
    w, log_w = Wide(ldexp(fraction.hi, power), ldexp(fraction.lo, power)), log(fraction) + times_ln2(power)
    factor, log_y = inverse_factorial(a), log(y)
    front = Scaled(factor.mantissa, factor.scale + (log_w + log_y) * a - log_y * 0.5 - w)
    return _Gamma(a, w.hi, log_w.hi, df / x / x, 2 / nc / nc / y.hi, front)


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
def _exponential_integral(p: Vec, w: Vec, live: Mask) -> Vec:
    """eʷ Eₚ(w) = eʷ w^(p − 1) Γ(1 − p, w), by Legendre's continued fraction."""
    fraction = start_fraction(w + p, live)
    for k in range(1, MOST_TERMS):
        fraction = extend_fraction(fraction, k * (p + (k - 1)), w + (p + 2 * k))
        if not any_lane(fraction.live):
            break
    return fraction_value(fraction)


@kernel
def _upward(gamma: _Gamma, live: Mask) -> Vec:
    """(5.9) by Horner's rule from its last term, for any η."""
    inverse_w = 1 / gamma.w
    integral = total = _exponential_integral((_TERMS + 1) - gamma.a, gamma.w, live)
    for k in range(_TERMS, 0, -1):
        order = gamma.a - k
        integral = mad(order, integral, 1) * inverse_w
        total = mad(total, (order + 0.5) * order * gamma.inverse_zeta * (1 / k), integral)
    return total


@kernel
def _small_argument(gamma: _Gamma) -> Vec:
    """eʷ w⁻ᵃ Γ(a, w) for a ≤ 1 and w ≤ `_SERIES_TO`, with the pole of Γ(a) cancelled beforehand."""
    a = at_least(gamma.a, 2.0**-100)  # the limit is reached long before
    total = splat(0)
    for k in range(18, 0, -1):  # 1/(19 · 19!) is 4e-19
        total = (1 / (a + k) - total) * gamma.w * (1 / k)
    return exp(gamma.w) * (expm1(log_gamma_1p(a) - a * gamma.log_w) / a + total)


@kernel
def lower_gamma(x: Vec, df: Vec, nc: Vec) -> tuple[Scaled, Vec]:
    """F by (5.9), for ζ ≥ 45 and a ≤ 5, where F is not close to 1."""
    gamma = _gamma_of(x, df, nc)
    small, large = (gamma.w <= _SERIES_TO) & (gamma.a <= 1), gamma.w >= _UPWARD_FROM
    start = _exponential_integral(1 - gamma.a, gamma.w, ~(small | large))
    if any_lane(small):
        start = where(small, _small_argument(gamma), start)
    total, terms = _downward(gamma, start, -1, ~large)
    if any_lane(large):
        total, terms = where(large, _upward(gamma, large), total), where(large, _TERMS + 1, terms)
    expansion = times(Scaled(0.5 * total * gamma.front.mantissa, gamma.front.scale), df)
    return plus(expansion, normal_tail(0, df, at_most(nc, 2.0**500))), terms


@kernel
def upper_gamma(x: Vec, df: Vec, nc: Vec) -> tuple[Scaled, Vec]:
    """G by (5.10), for ζ ≥ 45 and w < a ≤ 5."""
    gamma = _gamma_of(x, df, nc)
    start = splat(1)
    for k in range(28, 0, -1):  # Kummer's series (5.13); 5²⁹/(6)₂₉ is 8e-17, and the sum is then 3.2
        start = mad(start, gamma.w / (gamma.a + k), 1)
    total, terms = _downward(gamma, start, gamma.a, lanes_if(True))
    return Scaled(total * gamma.front.mantissa, gamma.front.scale), terms
