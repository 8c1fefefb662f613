"""The defining series (1.9), for a small order ν, arranged so that every term is positive.

With Poisson weights wⱼ and Tⱼ = I_y(a + j, b) − I_y(a + j + 1, b), for which Tⱼ₊₁ = Tⱼ (g + y(a + j))/(a + j + 1),

    F = Σ Tⱼ (w₀ + … + wⱼ),      G = I_c(b, a) + Σ wⱼ (T₀ + … + Tⱼ₋₁),
    −∂F/∂μ = Σ wⱼTⱼ,             ρ ∂F/∂ρ = Σ wⱼTⱼ (a + j).

The terms peak at j = ν − a. Only products of w with T are formed, since each factor alone can overflow.
"""

from math import e, nan

from ..driver.point import Outcome
from ..elementary.constants import INVERSE_ROOT_TWO_PI
from ..elementary.convergence import MOST_TERMS, matters, product_unbiased, reciprocals, unless_capped
from ..elementary.exponential import exp
from ..elementary.incomplete import SLOW_BELOW, incomplete_beta, incomplete_gamma, remainder
from ..elementary.logarithm import log, vast_log_and_excess
from ..elementary.scaled import Scaled, times
from ..elementary.special import log_gamma_star
from ..elementary.vast import Vast, moderate, narrow, plain, vast
from ..elementary.wide import Wide, normalised, or_infinity, widen
from ..kinds import IN_NC, MARCUM, SLOPE, TAIL, TWO_SHAPES
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Vec, any_lane, at_most, fma, lanes_if, mad, splat, sqrt, where
from ..machine.memory import constant_row
from .problem import Problem

_STRIDE = 4  # terms between tests
_RECIPROCALS = constant_row(reciprocals(range(1, MOST_TERMS + _STRIDE + 2)))
_NUMBERS = constant_row(range(MOST_TERMS + _STRIDE + 2))
_HUGE = 2.0**1000  # in g; beyond this the exponent is all that can be seen of the result
_COARSE = 2.0**12  # adding it rounds to a multiple of 2⁻⁴⁰


@structure
class _Series:
    """From j = 1 on, Tⱼ₊₁/Tⱼ is taken as y + κ/(a + j + 1), with κ = g − y.

    The jth term holds j times any rounding error that all steps share, so the low part of every constant is kept.
    """

    a: Vec  # rounded, so that adding j is exact
    mu: Wide
    y: Wide
    kappa: Wide
    drift: Vec  # −κ times what was rounded off a
    step: Vec  # T₁/T₀


@leaf
def _front(kind: int, problem: Problem, a: Vec, raised: Vast, offset: Vast) -> tuple[Scaled, Vast]:
    """T₀ as the binomial probability yᵃcᵇ Γ(1 + a + b)/(Γ(1 + a) Γ(1 + b)), and b/(a + b).

    Stirling's formula at 1 + a, 1 + b and 1 + a + b gathers all that is large into two logarithms.
    """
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
def _ratios(series: _Series, simple: bool, j: int) -> tuple[Vec, Vec, Vec]:
    """Tⱼ₊₁/Tⱼ less the high part of y; wⱼ₊₁/wⱼ; and wⱼ₊₁Tⱼ₊₁/(wⱼTⱼ). If `simple`, y and the low parts are 0."""
    inverse = 1 / (series.a + _NUMBERS()[j + 1])
    if simple:
        of_step, of_weight = inverse * mad(series.drift, inverse, series.kappa.hi), series.mu.hi * _RECIPROCALS()[j]
        return of_step, of_weight, of_step * of_weight
    low = mad(mad(series.drift, inverse, series.kappa.lo), inverse, series.y.lo)
    of_step, of_weight = fma(series.kappa.hi, inverse, low), product_unbiased(series.mu, _RECIPROCALS()[j])
    return of_step, of_weight, fma(of_weight, series.y.hi, of_weight * of_step)


@leaf
def _lower_sum(series: _Series, simple: bool, c: Vec) -> tuple[Vec, Vec, Vec]:
    """F/(w₀T₀) and its terms. For y near 1 it stops once the weights are spent, and also gives the last term."""
    zeta, newest = series.mu.hi * series.y.hi, series.step * series.mu.hi
    term, slow = series.step + newest, c < SLOW_BELOW
    total, terms, last, live = 1 + term, splat(1), splat(0), lanes_if(True)
    for first in range(1, MOST_TERMS, _STRIDE):
        more = splat(-0.0)
        for j in range(first, first + _STRIDE):
            of_step, _, of_both = _ratios(series, simple, j)
            newest *= of_both
            term = mad(term, of_step, newest) if simple else fma(term, series.y.hi, mad(term, of_step, newest))
            more += term
        total, terms = where(live, total + more, total), where(live, terms + _STRIDE, terms)
        early = lanes_if(not simple) & (terms < zeta)  # for tiny a and b the terms dip before they rise
        live &= early | matters(term, c * total)  # what is left is about term/c
        if not simple and any_lane(slow):
            handed_over = live & slow & ~(early | matters(newest, term))
            last, live = where(handed_over, term, last), live ^ handed_over
        if not any_lane(live):
            break
    return unless_capped(total, live), terms, last


@leaf
def _upper_sum(series: _Series, simple: bool) -> tuple[Vec, Vec]:
    """(G − I_c(b, a))/(w₁T₀), and its terms."""
    term, newest, total, terms, live = splat(1), series.step * series.mu.hi, splat(1), splat(1), lanes_if(True)
    for first in range(1, MOST_TERMS, _STRIDE):
        more = splat(-0.0)
        for j in range(first, first + _STRIDE):
            _, of_weight, of_both = _ratios(series, simple, j)
            term, newest = mad(term, of_weight, newest * _RECIPROCALS()[j]), newest * of_both
            more += term
        total, terms = where(live, total + more, total), where(live, terms + _STRIDE, terms)
        live &= matters(mad(newest, _RECIPROCALS()[first + _STRIDE], term * of_weight), total)
        if not any_lane(live):
            break
    return unless_capped(total, live), terms


@leaf
def _slope_sums(series: _Series, simple: bool) -> tuple[Vec, Vec, Vec]:
    """Σ wⱼTⱼ and Σ jwⱼTⱼ from j = 1, over w₁T₁; and the terms."""
    term, total, moment, terms, live = splat(1), splat(1), splat(1), splat(1), lanes_if(True)
    for first in range(1, MOST_TERMS, _STRIDE):
        more, more_moment = splat(-0.0), splat(-0.0)
        for j in range(first, first + _STRIDE):
            term *= _ratios(series, simple, j)[2]
            more, more_moment = more + term, mad(term, _NUMBERS()[j + 1], more_moment)
        total, moment = where(live, total + more, total), where(live, moment + more_moment, moment)
        terms = where(live, terms + _STRIDE, terms)
        live &= matters(term, total)
        if not any_lane(live):
            break
    return unless_capped(total, live), moment, terms


@kernel
def series(kind: int, problem: Problem, upper: bool) -> Outcome:
    """G if `upper`, and else F, provided that it is not the much larger of the two."""
    a, mu, raised, offset = plain(problem.a), narrow(problem.mu), problem.a + 1, problem.g
    if kind & TWO_SHAPES:
        offset += problem.y * problem.a
    front, share = _front(kind, problem, a, raised, offset)
    start = Scaled(front.mantissa, -or_infinity(mu - front.scale))
    step, coarse, kappa = offset / raised, (a + _COARSE) - _COARSE, narrow(problem.g - problem.y)
    kappa = where(kappa.hi < _HUGE, kappa, _HUGE)
    sums = _Series(
        coarse, mu, normalised(narrow(problem.y)), kappa, kappa.hi * (coarse - a), at_most(plain(step), _HUGE)
    )
    simple = not kind & (TWO_SHAPES | MARCUM)  # each sum is compiled once for either value
    tail, slope, bend, terms = start, start, splat(nan), splat(0)

    if kind & TAIL and upper:
        total, terms = _upper_sum(sums, True) if simple else _upper_sum(sums, False)
        weight = exp(-mu.hi) * (1 - mu.lo) * total
        if kind & TWO_SHAPES:
            v, first = problem.g + problem.y, problem.a + problem.a / problem.b
            central, levels = incomplete_beta(plain(problem.b), a, plain(problem.c), v, lanes_if(True))
        else:
            (central, levels), first = incomplete_gamma(a, problem.g), problem.a
        central_part = first * vast(central)
        tail = times(
            Scaled(front.mantissa, -or_infinity(-front.scale)), share * (central_part + problem.mu * vast(weight))
        )
        terms += levels
    elif kind & TAIL:
        total, terms, last = _lower_sum(sums, True, splat(1)) if simple else _lower_sum(sums, False, plain(problem.c))
        if any_lane(last > 0):
            more, levels = remainder(a + terms, plain(problem.b), sums.y.hi, problem.c, last > 0)
            total, terms = where(last > 0, mad(last, more, total), total), terms + levels
        tail = times(Scaled(start.mantissa * total, start.scale), share)

    if kind & SLOPE:
        total, moment, terms = _slope_sums(sums, True) if simple else _slope_sums(sums, False)
        in_mu = problem.mu * step * total + 1
        if kind & IN_NC:
            slope, bend = times(start, share * in_mu), plain(step) * moment / plain(in_mu) - 1
        else:
            in_rho = problem.a * in_mu + problem.mu * step * moment
            slope = times(start, share * in_rho)
            if kind & TAIL:
                g = plain(problem.g)
                bend = mad(plain(problem.c), mad(mu.hi, mad(g, plain(in_mu) / plain(in_rho), sums.y.hi), a), -g)
    return Outcome(tail, splat(1.0 if upper else 0.0), slope, bend, terms)
