"""The defining series (1.1) and (1.5), arranged so that for δ > 0 every term is positive.

Over α = ½, 1, 3/2, … let w(α) = e^(−λ) (δ/√2)^(2α − 1)/Γ(α + ½). Then

    F = Φ(−δ) + ½ Σ w(α) I(α),      G = ½ Σ w(α) (1 − I(α)),      I(α) = I_y(α, a).

The orders fall into two chains, from ½ and from 1, along which I(α) − I(α + 1) = T(α), with

    T(α + 1) = T(α) y (α + a)/(α + 1),      w(α + 1) = w(α) λ/(α + ½).

The terms peak at α = ζt₀. Only products of w with T or I are formed, since each factor alone can overflow.
For δ < 0 the second chain changes sign, so the series serves only where that chain is small.
"""

from collections.abc import Callable
from fractions import Fraction

from ..elementary.constants import INVERSE_ROOT_PI, INVERSE_ROOT_TWO_PI
from ..elementary.convergence import (
    MOST_TERMS,
    Linear,
    line_carrying,
    linear,
    matters,
    product_carrying,
    reciprocals,
    unless_capped,
)
from ..elementary.incomplete import SLOW_BELOW, remainder
from ..elementary.scaled import Scaled, exp_wide
from ..elementary.special import gamma_ratio, mills
from ..elementary.vast import plain
from ..elementary.wide import Wide, exact_sum, half_square, normalised
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Vec, any_lane, fma, lanes_if, mad, splat, sqrt, where
from ..machine.memory import constant_row
from .angle import Angle, angle_of
from .student import student_tails

STRIDE = 6  # terms between tests, half of them in each chain


def _inverses(divisor: Callable[[Fraction], Fraction]) -> list[float]:
    """1/divisor(α) from α = ½ on, along the two chains in turn."""
    chains = (reciprocals(divisor(Fraction(i, 2)) for i in range(k, 2 * (MOST_TERMS + STRIDE), 2)) for k in (1, 2))
    return [inverse for pair in zip(*chains, strict=False) for inverse in pair]


# The factors of the recurrences, indexed by 2α.
_HALF = Fraction(1, 2)
_WEIGHT = constant_row([2, *_inverses(lambda alpha: alpha + _HALF)])
_STEP = constant_row([1, *_inverses(lambda alpha: alpha + 1)])
_BOTH = constant_row([2, *_inverses(lambda alpha: (alpha + _HALF) * (alpha + 1))])
_BOTH_TIMES_ALPHA = constant_row([0, *_inverses(lambda alpha: (alpha + _HALF) * (alpha + 1) / alpha)])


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
    return _Series(a, angle, ratio, lam, linear(zeta, zeta * a), angle.xi * -a, first_step, a * y, weight)


@leaf
def _carried(i: int) -> int:
    """The steps whose low parts go into the ith term of a stride: the middle one of each chain takes them all."""
    return STRIDE // 2 if i // 2 == STRIDE // 4 else 0


@leaf
def growth(line: Linear, first: int, i: int) -> Vec:
    """The line at α, over (α + ½)(α + 1), where 2α is the ith index of the stride from `first`."""
    return line_carrying(line, _BOTH_TIMES_ALPHA()[first + i], _BOTH()[first + i], _carried(i))


@kernel
def upper_series(x: Vec, df: Vec, nc: Vec) -> tuple[Scaled, Vec]:
    """G by (1.5): 1 − I(α) starts from Student's t and from cᵃ, and rises by T(α)."""
    series = _series_of(x, df, nc)
    even, even_step = student_tails(series.a, series.angle, series.ratio), series.first_step
    odd, odd_step = series.second_weight, series.second_weight * series.second_step
    total, terms, live = even + odd, splat(0), lanes_if(True)
    for first in range(1, 2 * MOST_TERMS, STRIDE):
        more = splat(-0.0)
        for i in range(0, STRIDE, 2):
            even = (even + even_step) * product_carrying(series.lam, _WEIGHT()[first + i], _carried(i))
            odd = (odd + odd_step) * product_carrying(series.lam, _WEIGHT()[first + i + 1], _carried(i))
            even_step *= growth(series.both, first, i)
            odd_step *= growth(series.both, first, i + 1)
            more += even + odd
        total, terms = where(live, total + more, total), where(live, terms + STRIDE, terms)
        live &= matters(even + even_step + abs(odd + odd_step), total)
        if not any_lane(live):
            break
    return Scaled(unless_capped(0.5 * total, live), series.log_c_a - series.lam), terms


@leaf
def _stepped(term: Vec, y: Wide, kappa: Wide, first: int, i: int, newest: Vec) -> Vec:
    """term × T(α + 1)/T(α) + newest. That ratio is y + κ/(α + 1), with κ = y(a − 1)."""
    inverse, steps = _STEP()[first + i], _carried(i)
    rest = fma(kappa.hi, inverse, mad(kappa.lo * steps, inverse, y.lo * steps)) if steps else kappa.hi * inverse
    return fma(term, y.hi, mad(term, rest, newest))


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
    kappa, slow = normalised(y * exact_sum(series.a, -1)), c < SLOW_BELOW
    total, terms, live, last_even, last_odd = even + odd, splat(0), lanes_if(True), splat(0), splat(0)
    for first in range(1, 2 * MOST_TERMS, STRIDE):
        more = splat(-0.0)
        for i in range(0, STRIDE, 2):
            new_even, new_odd = new_even * growth(series.both, first, i), new_odd * growth(series.both, first, i + 1)
            even, odd = _stepped(even, y, kappa, first, i, new_even), _stepped(odd, y, kappa, first, i + 1, new_odd)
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
