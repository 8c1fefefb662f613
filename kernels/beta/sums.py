"""The sums of series.py, each over its first term. If `simple`, y and the low parts of g and μ are 0.

Division is what a term would cost most, so the four terms of a stride are put over one denominator.
"""

from fractions import Fraction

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
from ..elementary.incomplete import SLOW_BELOW
from ..elementary.vast import Vast, narrow, plain
from ..elementary.wide import Wide
from ..machine.compiler import leaf, structure
from ..machine.lanes import Vec, any_lane, at_most, fma, lanes_if, mad, splat, where
from ..machine.memory import constant_row
from .problem import Problem

_STRIDE = 4  # terms between tests
_INDICES = range(1, MOST_TERMS + _STRIDE + 2)
_NUMBERS = constant_row([0, *_INDICES])
_RECIPROCALS = constant_row([1, *reciprocals(j + 1 for j in _INDICES)])
_SHARES = constant_row([0, *reciprocals(Fraction(j + 1, j) for j in _INDICES)])
_HUGE = 2.0**1000  # in g; beyond this the exponent is all that can be seen of the result
_COARSE = 2.0**12  # adding it rounds to a multiple of 2⁻⁴⁰


@structure
class Recurrence:
    """The jth term holds j times any rounding error that all steps share, so the low part of every constant is kept."""

    a: Vec
    coarse: Vec  # a, rounded so that adding j is exact
    mu: Wide
    of_step: Linear  # (a + j + 1) Tⱼ₊₁/Tⱼ
    of_both: Linear  # μ times that
    step: Vec  # T₁/T₀


@leaf
def recurrence_of(problem: Problem, offset: Vast, step: Vast) -> Recurrence:
    """`offset` is g + ya."""
    a, mu, y = plain(problem.a), problem.mu, problem.y
    of_step, of_both = linear(narrow(y), narrow(offset)), linear(narrow(mu * y), narrow(mu * offset))
    return Recurrence(a, (a + _COARSE) - _COARSE, narrow(mu), of_step, of_both, at_most(plain(step), _HUGE))


@leaf
def _carried(i: int) -> int:
    """The steps whose low parts go into the ith of a stride."""
    return _STRIDE if i == 2 else 0


@leaf
def _growth(series: Recurrence, simple: bool, first: int, i: int) -> Vec:
    """(a + j + 1) wⱼ₊₁Tⱼ₊₁/(wⱼTⱼ), at j = `first` + i."""
    if simple:
        return product_carrying(series.of_both.offset, _RECIPROCALS()[first + i], _carried(i))
    return line_carrying(series.of_both, _SHARES()[first + i], _RECIPROCALS()[first + i], _carried(i))


@leaf
def _divisor(series: Recurrence, j: int) -> Vec:
    return series.a + _NUMBERS()[j + 1]


@leaf
def _denominator(series: Recurrence, first: int) -> tuple[Vec, Vec]:
    """The product of a stride's divisors, unbiased; and that of the middle two, which is that of the others plus 2."""
    least, most = series.coarse + _NUMBERS()[first + 1], series.coarse + _NUMBERS()[first + _STRIDE]
    rest = series.a - series.coarse
    outer = fma(least, most, rest * (least + most))
    return outer * (outer + 2), outer + 2


@leaf
def _next_products(series: Recurrence, simple: bool, first: int, product: Vec) -> tuple[Vec, Vec, Vec, Vec]:
    """From wⱼTⱼ at j = `first`, the four that follow."""
    one = _growth(series, simple, first, 0)
    two = one * _growth(series, simple, first, 1)
    three = two * _growth(series, simple, first, 2)
    four = three * _growth(series, simple, first, 3)
    denominator, middle = _denominator(series, first)
    unit = product / denominator
    third_unit = unit * _divisor(series, first + 3)
    return one * middle * third_unit, two * _divisor(series, first + 2) * third_unit, three * third_unit, four * unit


@leaf
def _stepped(series: Recurrence, simple: bool, first: int, i: int, term: Vec, newest: Vec) -> Vec:
    """term × (a + j + 1) Tⱼ₊₁/Tⱼ + newest."""
    y, offset, j, steps = series.of_step.slope, series.of_step.offset, _NUMBERS()[first + i], _carried(i)
    if simple:
        return mad(term, offset.hi, newest)
    rest = fma(y.hi, j, mad(y.lo * steps, j, offset.lo * steps)) if steps else y.hi * j
    return fma(term, offset.hi, mad(term, rest, newest))


@leaf
def lower_sum(series: Recurrence, simple: bool, c: Vec) -> tuple[Vec, Vec, Vec]:
    """F/(w₀T₀) and its terms. For y near 1 it stops once the weights are spent, and also gives the last term."""
    zeta, newest = series.of_both.slope.hi, series.step * series.mu.hi
    term, slow = series.step + newest, c < SLOW_BELOW
    total, terms, last, live = 1 + term, splat(1), splat(0), lanes_if(True)
    for first in range(1, MOST_TERMS, _STRIDE):
        more = splat(0)
        for i in range(_STRIDE):
            newest *= _growth(series, simple, first, i)
            term = _stepped(series, simple, first, i, term, newest)
            more = mad(more, _divisor(series, first + i), term) if i else term
        unit = 1 / _denominator(series, first)[0]
        term, newest = term * unit, newest * unit
        total, terms = where(live, mad(more, unit, total), total), where(live, terms + _STRIDE, terms)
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
        more, products = splat(-0.0), _next_products(series, simple, first, newest)
        for i in range(_STRIDE):
            inverse = _RECIPROCALS()[first + i]
            of_weight = product_carrying(series.mu, inverse, 0 if simple else _carried(i))
            term, newest = mad(term, of_weight, newest * inverse), products[i]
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
        one, two, three, term = _next_products(series, simple, first, term)
        from_three = three + term
        from_two = two + from_three
        more = one + from_two
        more_moment = mad(more, _NUMBERS()[first + 1], from_two + (from_three + term))
        total, moment = where(live, total + more, total), where(live, moment + more_moment, moment)
        terms = where(live, terms + _STRIDE, terms)
        live &= matters(term, total)
        if not any_lane(live):
            break
    return unless_capped(total, live), moment, terms
