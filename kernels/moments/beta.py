"""The beta's moments, as a Poisson mixture.

Given the index j, B is a beta variable of shapes a + j and b. Its moments Mₖ about p = (a + r)/s, which is its mean at
a likely index r, follow from an integration by parts. With s = a + b + r and q = 1 − p,

    (a + b + j + k) Mₖ₊₁ = (q(j − r) + k(q − p)) Mₖ + kpq Mₖ₋₁.

They are averaged over j term by term for small μ = nc/2, and by Gauss's rule for the Poisson weights for large. The
excess kurtosis is of order 1/N, where N is the lesser of a + μ and b, so it costs log N digits of the
double-doubles. Beyond N = 2⁵¹ only its leading term counts, and a, b and μ are scaled down together.
"""

from math import inf, nan

from numpy.polynomial.hermite_e import hermegauss

from ..driver.point import Point
from ..elementary.binary import nearest_integer
from ..elementary.vast import Vast, halved, magnitude, moderate, narrow, plain, vast, vast_sqrt
from ..elementary.wide import Wide, widen
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, selectable, sqrt, where
from ..machine.memory import constant_row

GAUSS_FROM = 1024.0  # in μ. Until e^−μ is far below the least a + b, the term j = 0 can outweigh the rest.
_NODES, _NEWTON_STEPS = 14, 6
_hermite_zeros = constant_row(hermegauss(_NODES)[0].round(4).tolist())
_LEADING_TERM_FROM = 51.0  # in log₂ N


@structure
class _Centre:
    least: Vast  # a + b
    q: Vast
    tilt: Vast  # q − p
    pq: Vast


@selectable
@structure
class _Sums:
    """The sums of the weights times M₀ to M₄."""

    m0: Vast
    m1: Vast
    m2: Vast
    m3: Vast
    m4: Vast


@kernel
def _plus_product(total: Vast, left: Vast, right: Vast) -> Vast:
    """total + left × right, with its fraction back at a moderate size, which a long chain of products needs."""
    total = total + left * right
    fraction = vast(total.fraction)
    return Vast(fraction.fraction, fraction.power + total.power)


@leaf
def _product(left: Vast, right: Vast) -> Vast:
    return _plus_product(Vast(widen(0), left.power + right.power), left, right)


@kernel
def _with_term(sums: _Sums, centre: _Centre, weight: Vast, j: Vast, offset: Vast) -> _Sums:
    """`offset` is j − r. The sums move up by one place at each step, and so come round."""
    size, lean = centre.least + j, centre.q * offset
    link, before, moment = moderate(0), moderate(0), weight
    for _ in range(5):
        sums = _Sums(sums.m1, sums.m2, sums.m3, sums.m4, sums.m0 + moment)
        before, moment = moment, _plus_product(link * before, lean, moment) / size
        size, lean, link = size + 1, lean + centre.tilt, link + centre.pq
    return sums


@leaf
def _no_sums() -> _Sums:
    return _Sums(moderate(0), moderate(0), moderate(0), moderate(0), moderate(0))


@leaf
def _last_index(mu: Vec) -> Vec:
    """The weights beyond it add to less than 1e-38."""
    return mu + 14 * sqrt(mu) + 24


@leaf
def length_of(point: Point) -> Vec:
    """A sort key: about the number of terms, over 32."""
    return where((point.nc > 0) & (point.nc < 2 * GAUSS_FROM), nearest_integer(_last_index(0.5 * point.nc) / 32), 0)


@kernel
def _term_by_term(centre: _Centre, mu: Vast, r: Vec, wanted: Mask) -> _Sums:
    sums, weight, last, j = _no_sums(), moderate(1), where(wanted, _last_index(plain(mu)), -1), 0.0
    while any_lane(last >= j):
        sums = _with_term(sums, centre, where(last >= j, weight, moderate(0)), moderate(j), moderate(j - r))
        j += 1
        weight = _product(weight, mu / j)
    return sums


@kernel
def _node(start: Vec, skewness: Wide) -> tuple[Wide, Wide]:
    """A zero of Charlier's polynomial in (j − μ)/√μ, by Newton's method, and its weight but for a constant factor."""
    x, inverse_weight = widen(start), widen(1)
    for _ in range(_NEWTON_STEPS):
        before, value, slope_before, slope, factor = widen(0), widen(1), widen(0), widen(0), x
        for k in range(_NODES):
            slope_before, slope = slope, factor * slope + value - slope_before * k
            before, value, factor = value, factor * value - before * k, factor - skewness
        x, inverse_weight = x - value.hi / slope.hi, before * slope
    return x, widen(2.0**40) / inverse_weight


@kernel
def _by_gauss(centre: _Centre, mu: Vast) -> _Sums:
    sums, sd = _no_sums(), vast_sqrt(mu)
    skewness = narrow(moderate(1) / sd)
    for i in range(_NODES):
        zero = _hermite_zeros()[i]
        x, weight = _node(skewness.hi * ((zero * zero + 2 * (_NODES - 1)) / 6) + zero, skewness)
        sums = _with_term(sums, centre, moderate(weight), _plus_product(mu, sd, moderate(x)), sd * x)
    return sums


@kernel
def _cumulant(order: int, sums: _Sums, p: Vast) -> Vast:
    """The cumulant of this order; for the orders 3 and 4, standardised."""
    shift = sums.m1 / sums.m0
    if order == 1:
        return p + shift
    m2, m3, m4 = sums.m2 / sums.m0, sums.m3 / sums.m0, sums.m4 / sums.m0
    variance = _plus_product(m2, -shift, shift)
    if order == 2:
        return variance
    third = _plus_product(m3, -shift, _plus_product(m2, variance, moderate(2)))
    if order == 3:
        return third / (variance * vast_sqrt(variance))
    fourth = _plus_product(_plus_product(m4, -shift, _plus_product(m3, third, moderate(3))), m2 * -3, variance)
    return fourth / (variance * variance)


@kernel
def beta_moment(order: int, point: Point) -> Vast:
    opposed = (point.second == inf) & ((point.shape == inf) | (point.nc == inf))
    valid = (point.shape > 0) & (point.second > 0) & (point.nc >= 0) & ~opposed
    a, b, mu = vast(point.shape), vast(point.second), halved(vast(point.nc))
    beyond = at_least(at_most(magnitude(a + mu), magnitude(b)) - _LEADING_TERM_FROM, 0)
    shrink = Vast(widen(1), -beyond)
    a, b, mu = a * shrink, b * shrink, mu * shrink

    rough = plain(mu)
    large, mode = rough >= GAUSS_FROM, nearest_integer(rough)
    left = a + where(large, mu, moderate(mode))
    s = left + b
    p, q = left / s, b / s
    centre, sums = _Centre(a + b, q, (b - left) / s, p * q), _no_sums()
    if any_lane(valid & large):
        sums = _by_gauss(centre, mu)
    sums = where(large, sums, _term_by_term(centre, mu, mode, valid & ~large))

    value = _cumulant(order, sums, p)
    if order > 1:
        value = value * (vast_sqrt(shrink) if order == 3 else shrink)
    return where(valid, value, moderate(nan))
