"""The defining series (1.9), for a small order ν, arranged so that every term is positive.

With Poisson weights wⱼ and Tⱼ = I_y(a + j, b) − I_y(a + j + 1, b), for which Tⱼ₊₁ = Tⱼ (g + y(a + j))/(a + j + 1),

    F = Σ Tⱼ (w₀ + … + wⱼ),      G = I_c(b, a) + Σ wⱼ (T₀ + … + Tⱼ₋₁),
    −∂F/∂μ = Σ wⱼTⱼ,             ρ ∂F/∂ρ = Σ wⱼTⱼ (a + j).

The terms peak at j = ν − a. Only products of w with T are formed, since each factor alone can overflow.
"""

from math import e, nan

from ..driver.point import Outcome
from ..elementary.constants import INVERSE_ROOT_TWO_PI
from ..elementary.exponential import exp
from ..elementary.incomplete import incomplete_beta, incomplete_gamma, remainder
from ..elementary.logarithm import log, vast_log_and_excess
from ..elementary.scaled import Scaled, times
from ..elementary.special import log_gamma_star
from ..elementary.vast import Vast, moderate, narrow, plain, vast
from ..elementary.wide import or_infinity, widen
from ..kinds import IN_NC, MARCUM, SLOPE, TAIL, TWO_SHAPES
from ..machine.compiler import leaf
from ..machine.lanes import Vec, any_lane, lanes_if, mad, splat, sqrt, where
from .problem import Problem
from .sums import Recurrence, lower_sum, recurrence_of, slope_sums, upper_sum


@leaf
def _front(kind: int, problem: Problem, raised: Vast, offset: Vast) -> tuple[Scaled, Vast]:
    """T₀ as the binomial probability yᵃcᵇ Γ(1 + a + b)/(Γ(1 + a) Γ(1 + b)), and b/(a + b).

    Stirling's formula at 1 + a, 1 + b and 1 + a + b gathers all that is large into two logarithms.
    """
    a = plain(problem.a)
    exponent, stars = log((offset + problem.y) / raised) * a, log_gamma_star(a + 1)
    if kind & TWO_SHAPES:
        b, spread = problem.b, problem.a / (problem.b + 1)
        logarithm, _ = vast_log_and_excess(problem.c * (spread + 1), problem.c * spread - problem.y)
        far, share, square = narrow(b * logarithm), b / (b + problem.a), (plain(spread) + 1) / (a + 1)
        stars += log_gamma_star(plain(b) + 1) - log_gamma_star(plain(b) + (a + 1))
    else:
        far, share, square = widen(a) - narrow(problem.g), moderate(1), 1 / (a + 1)
    return Scaled(e * INVERSE_ROOT_TWO_PI * sqrt(square), exponent + far - stars), share


@leaf
def is_simple(kind: int) -> bool:
    """Whether this is the chi-square in its own arguments, for which y and the low parts are 0."""
    return not kind & (TWO_SHAPES | MARCUM)


@leaf
def _lower(kind: int, problem: Problem, series: Recurrence) -> tuple[Vec, Vec]:
    """F/(w₀T₀), and the terms."""
    if is_simple(kind):
        total, terms, _ = lower_sum(series, True, splat(1))
        return total, terms
    total, terms, last = lower_sum(series, False, plain(problem.c))
    if any_lane(last > 0):
        more, levels = remainder(plain(problem.a) + terms, plain(problem.b), plain(problem.y), problem.c, last > 0)
        total, terms = where(last > 0, mad(last, more, total), total), terms + levels
    return total, terms


@leaf
def _upper(kind: int, problem: Problem, series: Recurrence) -> tuple[Vast, Vec]:
    """G/T₀, and the terms."""
    total, terms = upper_sum(series, True) if is_simple(kind) else upper_sum(series, False)
    a, first = plain(problem.a), problem.a
    if kind & TWO_SHAPES:
        central, levels = incomplete_beta(plain(problem.b), a, plain(problem.c), problem.g + problem.y, lanes_if(True))
        first += problem.a / problem.b
    else:
        central, levels = incomplete_gamma(a, problem.g)
    return first * vast(central) + problem.mu * vast(exp(-series.mu.hi) * (1 - series.mu.lo) * total), terms + levels


@leaf
def _slope(kind: int, problem: Problem, series: Recurrence, step: Vast) -> tuple[Vast, Vec, Vec]:
    """The slope over w₀T₀, the bend, and the terms."""
    total, moment, terms = slope_sums(series, True) if is_simple(kind) else slope_sums(series, False)
    in_mu = problem.mu * step * total + 1
    if kind & IN_NC:
        return in_mu, plain(step) * moment / plain(in_mu) - 1, terms
    in_rho, bend = problem.a * in_mu + problem.mu * step * moment, splat(nan)
    if kind & TAIL:  # by the equations in model.py
        g, ratio = plain(problem.g), plain(in_mu) / plain(in_rho)
        bend = mad(plain(problem.c), mad(series.mu.hi, mad(g, ratio, plain(problem.y)), plain(problem.a)), -g)
    return in_rho, bend, terms


@leaf
def by_series(kind: int, problem: Problem, upper: bool) -> Outcome:
    """G if `upper`, and else F, provided that it is not the much larger of the two."""
    raised, offset = problem.a + 1, problem.g
    if kind & TWO_SHAPES:
        offset += problem.y * problem.a
    (front, share), step = _front(kind, problem, raised, offset), offset / raised
    series = recurrence_of(problem, offset, step)
    tail = slope = first = Scaled(front.mantissa, -or_infinity(series.mu - front.scale))  # w₀T₀/share
    bend, terms = splat(nan), splat(0)
    if kind & TAIL and upper:
        factor, terms = _upper(kind, problem, series)
        tail = times(Scaled(front.mantissa, -or_infinity(-front.scale)), share * factor)
    elif kind & TAIL:
        total, terms = _lower(kind, problem, series)
        tail = times(Scaled(first.mantissa * total, first.scale), share)
    if kind & SLOPE:
        factor, bend, terms = _slope(kind, problem, series, step)
        slope = times(first, share * factor)
    return Outcome(tail, splat(1.0 if upper else 0.0), slope, bend, terms)
