"""The defining series (1.1) and (1.5), arranged so that for δ > 0 every term is positive.

Over α = ½, 1, 3/2, … let w(α) = e^(−λ) (δ/√2)^(2α − 1)/Γ(α + ½). Then

    F = Φ(−δ) + ½ Σ w(α) I(α),      G = ½ Σ w(α) (1 − I(α)),      I(α) = I_y(α, a).

The orders fall into two chains, from ½ and from 1, along which I(α) − I(α + 1) = T(α), with

    T(α + 1) = T(α) y (α + a)/(α + 1),      w(α + 1) = w(α) λ/(α + ½).

The terms peak at α = ζt₀. Only products of w with T or I are formed, since each factor alone can overflow.
For δ < 0 the second chain changes sign, so the series serves only where that chain is small.
"""

from ..elementary.constants import INVERSE_ROOT_PI, INVERSE_ROOT_TWO_PI
from ..elementary.convergence import MOST_TERMS, matters, product_unbiased, unless_capped
from ..elementary.incomplete import SLOW_BELOW, remainder
from ..elementary.scaled import Scaled, exp_wide
from ..elementary.special import gamma_ratio, mills
from ..elementary.vast import plain
from ..elementary.wide import Wide, half_square
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Vec, any_lane, fma, lanes_if, mad, splat, sqrt, where
from ..machine.memory import constant_row
from .angle import Angle, angle_of
from .student import student_tails

STRIDE = 6  # terms between tests, half of them in each chain

# The divisors of the recurrences, indexed by 2α.
_ORDERS = [i / 2 for i in range(2 * MOST_TERMS + STRIDE + 1)]
_WEIGHT = constant_row([1 / (order + 0.5) for order in _ORDERS])
_STEP, _STEP_SHARE = (constant_row([order**k / (order + 1) for order in _ORDERS]) for k in (0, 1))
_BOTH, _BOTH_SHARE = (constant_row([order**k / ((order + 1) * (order + 0.5)) for order in _ORDERS]) for k in (0, 1))


@structure
class Linear:
    """slope × α + offset."""

    slope: Wide
    offset: Wide


@structure
class _Series:
    a: Vec
    angle: Angle
    ratio: Vec  # Γ(a + ½)/Γ(a + 1)
    lam: Wide
    both: Linear  # ζ(α + a)
    log_c_a: Wide  # ln cᵃ
    first_step: Vec  # T(½)/cᵃ
    second_step: Vec  # T(1)/cᵃ
    second_weight: Vec  # w(1)/w(½)


@kernel
def _series_of(x: Vec, df: Vec, nc: Vec) -> _Series:
    a, ratio, angle, lam = 0.5 * df, gamma_ratio(0.5 * df), angle_of(x, df), half_square(nc)
    zeta, y, weight = lam * angle.y, angle.y.hi, 2 * INVERSE_ROOT_TWO_PI * nc
    first_step = df * ratio * INVERSE_ROOT_PI * sqrt(y)
    return _Series(a, angle, ratio, lam, Linear(zeta, zeta * a), angle.xi * -a, first_step, a * y, weight)


@leaf
def _quotient(line: Linear, inverse: float, share: float) -> Vec:
    """The line at α = share/inverse, times `inverse`; unbiased as in `product_unbiased`."""
    low = mad(line.slope.lo, share, line.offset.lo * inverse)
    return mad(line.offset.hi, inverse, fma(line.slope.hi, share, low))


@leaf
def growth(line: Linear, twice_order: int) -> Vec:
    """The line at α, over (α + ½)(α + 1)."""
    return _quotient(line, _BOTH()[twice_order], _BOTH_SHARE()[twice_order])


@kernel
def upper_series(x: Vec, df: Vec, nc: Vec) -> tuple[Scaled, Vec]:
    """G by (1.5): 1 − I(α) starts from Student's t and from cᵃ, and rises by T(α)."""
    series = _series_of(x, df, nc)
    even, even_step = student_tails(series.a, series.angle, series.ratio), series.first_step
    odd, odd_step = series.second_weight, series.second_weight * series.second_step
    total, terms, live = even + odd, splat(0), lanes_if(True)
    for first in range(1, 2 * MOST_TERMS, STRIDE):
        more = splat(-0.0)
        for i in range(first, first + STRIDE, 2):
            even = (even + even_step) * product_unbiased(series.lam, _WEIGHT()[i])
            odd = (odd + odd_step) * product_unbiased(series.lam, _WEIGHT()[i + 1])
            even_step, odd_step = even_step * growth(series.both, i), odd_step * growth(series.both, i + 1)
            more += even + odd
        total, terms = where(live, total + more, total), where(live, terms + STRIDE, terms)
        live &= matters(even + even_step + abs(odd + odd_step), total)
        if not any_lane(live):
            break
    return Scaled(unless_capped(0.5 * total, live), series.log_c_a - series.lam), terms


@kernel
def lower_series(x: Vec, df: Vec, nc: Vec) -> tuple[Scaled, Vec]:
    """By (1.1): F for δ ≥ 0, and G = Φ(δ) − ½ Σ for δ < 0.

    The two sums are exchanged, to Σ T(α) W(α), where W is the running sum of w. Once W has stopped growing, what
    remains is W I(α), which for y near 1 is quicker to find afresh.
    """
    series = _series_of(x, df, nc)
    y, c = series.angle.y, plain(series.angle.c)
    even = new_even = series.first_step
    odd = new_odd = series.second_step * series.second_weight
    line, slow, total, terms, live = Linear(y, y * series.a), c < SLOW_BELOW, even + odd, splat(0), lanes_if(True)
    last_even, last_odd = splat(0), splat(0)
    for first in range(1, 2 * MOST_TERMS, STRIDE):
        more = splat(-0.0)
        for i in range(first, first + STRIDE, 2):
            new_even, new_odd = new_even * growth(series.both, i), new_odd * growth(series.both, i + 1)
            even = mad(even, _quotient(line, _STEP()[i], _STEP_SHARE()[i]), new_even)
            odd = mad(odd, _quotient(line, _STEP()[i + 1], _STEP_SHARE()[i + 1]), new_odd)
            more += even + odd
        total, terms = where(live, total + more, total), where(live, terms + STRIDE, terms)
        live &= matters(even + abs(odd), c * total)  # what is left is about these terms over c
        if any_lane(slow):
            handed_over = live & slow & ~matters(new_even + new_odd, even + odd)
            last_even, last_odd = where(handed_over, even, last_even), where(handed_over, odd, last_odd)
            live ^= handed_over
        if not any_lane(live):
            break

    rest = last_even > 0
    if any_lane(rest):
        of_even, even_levels = remainder(0.5 * terms + 0.5, series.a, y.hi, series.angle.c, rest)
        of_odd, odd_levels = remainder(0.5 * terms + 1, series.a, y.hi, series.angle.c, rest)
        total = where(rest, total + mad(last_even, of_even, last_odd * of_odd), total)
        terms += even_levels + odd_levels
    factor = where(nc < 0, splat(-0.5), 0.5) * exp_wide(series.log_c_a)
    return Scaled(mad(factor, unless_capped(total, live), mills(abs(nc))), -series.lam), terms
