"""The defining series (1.1) and (1.5), arranged so that for δ > 0 every term is positive.

Over α = ½, 1, 3/2, … let w(α) = e^(−λ) (δ/√2)^(2α − 1)/Γ(α + ½). Then

    F = Φ(−δ) + ½ Σ w(α) I(α),      G = ½ Σ w(α) (1 − I(α)),      I(α) = I_y(α, a).

The orders fall into two chains, from ½ and from 1, along which I(α) − I(α + 1) = T(α), with

    T(α + 1) = T(α) y (α + a)/(α + 1),      w(α + 1) = w(α) λ/(α + ½).

The terms peak at α = ζt₀. Only products of w with T or I are formed, since each factor alone can overflow.
For δ < 0 the second chain changes sign, so the series serves only where that chain is small.
"""

from math import inf

from ..elementary.constants import INVERSE_ROOT_PI, INVERSE_ROOT_TWO_PI
from ..elementary.convergence import MOST_TERMS, matters, product_unbiased, unless_capped
from ..elementary.exponential import expm1
from ..elementary.scaled import Scaled, exp_wide
from ..elementary.special import gamma_ratio, mills
from ..elementary.wide import Wide, half_square
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Vec, any_lane, fma, lanes_if, mad, splat, sqrt, where
from .angle import Angle, angle_of
from .student import beta_fraction, student_body, student_tails

_SLOW_BELOW = 0.35  # for a smaller c, the continued fraction is quicker than summing T(α) to the end


@structure
class Parameters:
    """What the series need of df and nc alone, so that points that share those can share the work."""

    df: Vec
    size: Vec  # |δ|
    ratio: Vec  # Γ(a + ½)/Γ(a + 1)
    mills: Vec  # e^λ Φ(−|δ|)


@leaf
def no_parameters() -> Parameters:
    """A start for `parameters_of` that matches no point."""
    return Parameters(splat(inf), splat(inf), splat(0), splat(0))


@leaf
def parameters_of(df: Vec, nc: Vec, last: Parameters) -> Parameters:
    """Keep those of the last vector if they are the same."""
    if any_lane((df != last.df) | (abs(nc) != last.size)):
        return Parameters(df, abs(nc), gamma_ratio(0.5 * df), mills(abs(nc)))
    return last


@structure
class _Series:
    a: Vec
    angle: Angle
    lam: Wide
    zeta: Wide
    zeta_a: Wide
    log_c_a: Wide  # ln cᵃ
    first_step: Vec  # T(½)/cᵃ
    second_step: Vec  # T(1)/cᵃ
    second_weight: Vec  # w(1)/w(½)


@kernel
def _series_of(x: Vec, nc: Vec, parameters: Parameters) -> _Series:
    a, angle, lam = 0.5 * parameters.df, angle_of(x, parameters.df), half_square(nc)
    zeta = lam * angle.y
    first_step = parameters.df * parameters.ratio * INVERSE_ROOT_PI * sqrt(angle.y.hi)
    return _Series(
        a, angle, lam, zeta, zeta * a, angle.xi * -a, first_step, a * angle.y.hi, 2 * INVERSE_ROOT_TWO_PI * nc
    )


@leaf
def growth(slope: Wide, offset: Wide, order: float, divisor: float) -> Vec:
    """(slope × order + offset)/divisor, unbiased as in `product_unbiased`."""
    inverse, share = 1 / divisor, order / divisor
    return mad(offset.hi, inverse, fma(slope.hi, share, mad(slope.lo, share, offset.lo * inverse)))


@kernel
def _rising_chain(series: _Series, order: float, start: Vec, step: Vec) -> tuple[Vec, Vec]:
    """Σ w(α) J(α)/w(order), where J starts at `start` and J(α + 1) − J(α) starts at `step` and goes as T(α)."""
    term, total, terms, live = start, start, splat(0), lanes_if(True)
    for _ in range(MOST_TERMS // 2):
        for _ in range(2):
            term = (term + step) * product_unbiased(series.lam, 1 / (order + 0.5))
            step *= growth(series.zeta, series.zeta_a, order, (order + 1) * (order + 0.5))
            total += term
            order += 1
        terms = where(live, terms + 2, terms)
        live = matters(abs(term) + abs(step), total)
        if not any_lane(live):
            break
        term, step = where(live, term, 0), where(live, step, 0)
    return unless_capped(total, live), terms


@kernel
def _both_rising(series: _Series, first: Vec, second: Vec, step_scale: Vec) -> tuple[Vec, Vec]:
    even, even_terms = _rising_chain(series, 0.5, first, step_scale * series.first_step)
    odd, odd_terms = _rising_chain(series, 1.0, second, step_scale * series.second_step)
    return 0.5 * mad(series.second_weight, odd, even), even_terms + odd_terms


@kernel
def upper_series(x: Vec, nc: Vec, parameters: Parameters) -> tuple[Scaled, Vec]:
    """G by (1.5): 1 − I(α) starts from Student's t and from cᵃ, and rises."""
    series = _series_of(x, nc, parameters)
    total, terms = _both_rising(series, student_tails(series.a, series.angle, parameters.ratio), splat(1), splat(1))
    return Scaled(total, series.log_c_a - series.lam), terms


@kernel
def thin_series(x: Vec, nc: Vec, parameters: Parameters) -> tuple[Scaled, Vec]:
    """F by (1.1) for δ ≥ 0, a < ½ and c(λ + 1) ≤ ¼, where each I(α) is of order a.

    I(α) falls by subtraction, but only as ln(1/(cα)), so it keeps all but three bits.
    """
    series = _series_of(x, nc, parameters)
    first, second = student_body(series.a, series.angle), -expm1(series.log_c_a.hi)
    total, terms = _both_rising(series, first, second, -exp_wide(series.log_c_a))
    return Scaled(parameters.mills + total, -series.lam), terms


@kernel
def _cumulative_chain(series: _Series, order: float, start: Vec) -> tuple[Vec, Vec]:
    """Σ w(α) I(α)/w(order) with the two sums exchanged: Σ T(α) W(α), where W is the running sum of w.

    Once W has stopped growing, what remains is W I(α), a continued fraction.
    """
    angle, first_order = series.angle, order
    y_a, slow = angle.y * series.a, angle.c < _SLOW_BELOW
    term, newest, total, terms, last, live = start, start, start, splat(0), splat(0), lanes_if(True)
    for _ in range(MOST_TERMS // 2):
        for _ in range(2):
            newest *= growth(series.zeta, series.zeta_a, order, (order + 1) * (order + 0.5))
            term = mad(term, growth(angle.y, y_a, order, order + 1), newest)
            total += term
            order += 1
        terms = where(live, terms + 2, terms)
        live = matters(term, angle.c * total)  # what is left is about term/c
        handed_over = live & slow & ~matters(newest, term)
        last = where(handed_over, term, last)
        live ^= handed_over
        if not any_lane(live):
            break
        term, newest = where(live, term, 0), where(live, newest, 0)
    if any_lane(last > 0):
        fraction, levels = beta_fraction(terms + first_order, series.a, angle, last > 0)
        total, terms = where(last > 0, mad(last, fraction - 1, total), total), terms + levels
    return unless_capped(total, live), terms


@kernel
def lower_series(x: Vec, nc: Vec, parameters: Parameters) -> tuple[Scaled, Vec]:
    """By (1.1): F for δ ≥ 0, and G = Φ(δ) − ½ Σ for δ < 0."""
    series = _series_of(x, nc, parameters)
    even, even_terms = _cumulative_chain(series, 0.5, series.first_step)
    odd, odd_terms = _cumulative_chain(series, 1.0, series.second_step)
    factor = where(nc < 0, splat(-0.5), 0.5) * exp_wide(series.log_c_a)
    total = mad(factor, mad(series.second_weight, odd, even), parameters.mills)
    return Scaled(total, -series.lam), even_terms + odd_terms
