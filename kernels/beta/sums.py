"""The sums of series.py, each over its first term. Every one is compiled twice, for either value of `simple`."""

from ..elementary.convergence import MOST_TERMS, matters, product_unbiased, reciprocals, unless_capped
from ..elementary.incomplete import SLOW_BELOW
from ..elementary.vast import Vast, narrow, plain
from ..elementary.wide import Wide, normalised
from ..machine.compiler import leaf, structure
from ..machine.lanes import Vec, any_lane, at_most, fma, lanes_if, mad, splat, where
from ..machine.memory import constant_row
from .problem import Problem

_STRIDE = 4  # terms between tests
_RECIPROCALS = constant_row(reciprocals(range(1, MOST_TERMS + _STRIDE + 2)))
_NUMBERS = constant_row(range(MOST_TERMS + _STRIDE + 2))
_HUGE = 2.0**1000  # in g; beyond this the exponent is all that can be seen of the result
_COARSE = 2.0**12  # adding it rounds to a multiple of 2⁻⁴⁰


@structure
class Recurrence:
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
def recurrence_of(problem: Problem, step: Vast) -> Recurrence:
    a, kappa = plain(problem.a), narrow(problem.g - problem.y)
    coarse, kappa = (a + _COARSE) - _COARSE, where(kappa.hi < _HUGE, kappa, _HUGE)
    mu, y = narrow(problem.mu), normalised(narrow(problem.y))
    return Recurrence(coarse, mu, y, kappa, kappa.hi * (coarse - a), at_most(plain(step), _HUGE))


@leaf
def _ratios(series: Recurrence, simple: bool, j: int) -> tuple[Vec, Vec, Vec]:
    """Tⱼ₊₁/Tⱼ less the high part of y; wⱼ₊₁/wⱼ; and wⱼ₊₁Tⱼ₊₁/(wⱼTⱼ). If `simple`, y and the low parts are 0."""
    inverse = 1 / (series.a + _NUMBERS()[j + 1])
    if simple:
        of_step, of_weight = inverse * mad(series.drift, inverse, series.kappa.hi), series.mu.hi * _RECIPROCALS()[j]
        return of_step, of_weight, of_step * of_weight
    low = mad(mad(series.drift, inverse, series.kappa.lo), inverse, series.y.lo)
    of_step, of_weight = fma(series.kappa.hi, inverse, low), product_unbiased(series.mu, _RECIPROCALS()[j])
    return of_step, of_weight, fma(of_weight, series.y.hi, of_weight * of_step)


@leaf
def lower_sum(series: Recurrence, simple: bool, c: Vec) -> tuple[Vec, Vec, Vec]:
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
def upper_sum(series: Recurrence, simple: bool) -> tuple[Vec, Vec]:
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
def slope_sums(series: Recurrence, simple: bool) -> tuple[Vec, Vec, Vec]:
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
