"""The incomplete beta function I_x(p, q) on the side of its smaller tail, and the gamma function as its limit.

With T = xᵖ(1 − x)^q/(p B(p, q)), the first term of its series, and v = (1 − x)(p + 1), what is computed is

    K = I_x(p, q)/((p + 1) T).

As p grows with v fixed, I tends to Q(q, v) and K to eᵛv^(−q) Γ(q, v).
"""

from ..machine.compiler import kernel, leaf
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, lanes_if, mad, splat, where
from .convergence import MOST_TERMS, matters, unless_capped
from .exponential import exp, expm1
from .logarithm import log, plain_log1p
from .special import log_gamma_1p, log_gamma_slope
from .vast import Vast, plain
from .wide import rounded

_INFINITE_ORDER = 2.0**200  # the limit is reached by this p
SLOW_BELOW = 0.35  # for a smaller 1 − x, `remainder` is quicker than summing the series to its end
_END_TERMS = 18  # both 8⁻¹⁹/19 and 1/(19 · 19!) are 4e-19


@leaf
def _fraction(limit: bool, p: Vec, q: Vec, x: Vec, v: Vec, live: Mask) -> tuple[Vec, Vec]:
    """The even part of Gauss's continued fraction for ₂F₁(1 − q, 1; p + 1; −x/(1 − x)), in at most about 100/v levels.

    Steed's algorithm sums the changes in the convergents. They are kept apart from the first, so that many small ones
    add little rounding. They may shrink by as little as a fifth a level, hence the finer tolerance. In the `limit` it
    is Legendre's fraction.
    """
    odd, lever, base = x * (1 - q), x * (p + 1), (v - q) + 1
    first = ratio = 1 / (base if limit else v + odd)
    rest, change, levels, k = splat(0), first, splat(0), 0.0
    for _ in range(MOST_TERMS // 2):
        if not any_lane(live):
            break
        more = splat(-0.0)
        for _ in range(2):
            k += 1
            if limit:
                link, level = k * (k - q), base + 2 * k
            else:
                j = p + 2 * k
                common = lever / ((j - 1) * j * (j + 1))
                even = k * (p + q + (k - 1)) * (j + 1) * common
                link, odd = odd * even, ((k + 1) - q) * (p + k) * (j - 1) * common
                level = v + even + odd
            last, ratio = ratio, 1 / mad(-link, ratio, level)
            change *= link * last * ratio
            more += change
        rest, levels = where(live, rest + more, rest), where(live, levels + 2, levels)
        live &= matters(abs(change), 0.25 * first)
    return unless_capped(first + rest, live), levels


@kernel
def _near_the_end(p: Vec, q: Vec, v: Vast) -> Vec:
    """From the series of the complement, I_(1 − x)(q, p), with the 1 cancelled beforehand. Up to three bits go."""
    q, rest = at_least(q, 2.0**-100), plain(v) / (p + 1)  # the limit in q is reached long before
    total = splat(0)
    for k in range(_END_TERMS, 0, -1):
        total = (total + 1 / (q + k)) * (rest * (k - p) * (1 / k))
    slope = rounded(log(v * (1 + q / (p + 1)))) + (log_gamma_slope(p + 1, q) - log_gamma_1p(q))
    head = expm1(at_most(-q * slope, 700)) / q
    return mad(p, head - total, mad(q, head, 1)) * exp(-p * plain_log1p(-rest)) / (p + 1)


@leaf
def _either(limit: bool, p: Vec, q: Vec, x: Vec, v: Vast, live: Mask) -> tuple[Vec, Vec]:
    size = at_most(plain(v), 2.0**1000)
    near = live & (size * (p + 8) <= p + 1) & (q <= 1)
    value, terms = _fraction(limit, p, q, x, size, live & ~near)
    if any_lane(near):
        value, terms = where(near, _near_the_end(p, q, v), value), where(near, _END_TERMS, terms)
    return value, terms


@kernel
def incomplete_beta(p: Vec, q: Vec, x: Vec, v: Vast, live: Mask) -> tuple[Vec, Vec]:
    """K in the live lanes, and the terms taken. x is not far above the median, and v ≥ 1 unless q ≤ 1."""
    return _either(False, at_most(p, _INFINITE_ORDER), q, x, v, live)


@kernel
def incomplete_gamma(q: Vec, v: Vast) -> tuple[Vec, Vec]:
    """The limit of K, likewise."""
    return _either(True, splat(_INFINITE_ORDER), q, splat(1), v, lanes_if(True))


@kernel
def remainder(p: Vec, q: Vec, x: Vec, rest: Vast, live: Mask) -> tuple[Vec, Vec]:
    """I_x(p, q)/T − 1, the series after its first term, given `rest` = 1 − x; and the terms taken."""
    value, terms = incomplete_beta(p, q, x, rest * (p + 1), live)
    return mad(value, p + 1, -1), terms
