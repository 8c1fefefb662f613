"""The incomplete beta function I_x(p, q) on the side of its smaller tail, and the gamma function as its limit.

With T = xᵖ(1 − x)^q/(p B(p, q)), the first term of its series, and v = (1 − x)(p + 1), what is computed is

    K = I_x(p, q)/((p + 1) T).

As p grows with v fixed, I tends to Q(q, v) and K to eᵛv^(−q) Γ(q, v). `INFINITE_ORDER` stands for that limit.
"""

from ..machine.compiler import kernel, leaf
from ..machine.lanes import Mask, Real, Vec, any_lane, at_least, at_most, mad, splat, where
from .convergence import MOST_TERMS, matters, unless_capped
from .exponential import exp, expm1
from .logarithm import log, plain_log1p
from .special import log_gamma_1p, log_gamma_slope
from .vast import Vast, plain
from .wide import rounded

INFINITE_ORDER = 2.0**200
SLOW_BELOW = 0.35  # for a smaller 1 − x, `remainder` is quicker than summing the series to its end
_END_TERMS = 18  # both 8⁻¹⁹/19 and 1/(19 · 19!) are 4e-19


@kernel
def _fraction(p: Vec, q: Vec, x: Vec, v: Vec, live: Mask) -> tuple[Vec, Vec]:
    """The even part of Gauss's continued fraction for ₂F₁(1 − q, 1; p + 1; −x/(1 − x)), in at most about 100/v levels.

    Steed's algorithm sums the changes in the convergents. They are kept apart from the first, so that many small ones
    add little rounding. They may shrink by as little as a fifth a level, hence the finer tolerance.
    """
    finite = any_lane((p < INFINITE_ORDER) | (x < 1))  # else the coefficients round to Legendre's, which are cheaper
    odd, lever = x * (1 - q), x * (p + 1)
    first = ratio = 1 / (v + odd)
    rest, change, levels, k = splat(0), first, splat(0), 0.0
    for _ in range(MOST_TERMS // 2):
        if not any_lane(live):
            break
        more = splat(-0.0)
        for _ in range(2):
            k += 1
            even, next_odd = splat(k), (k + 1) - q
            if finite:
                j = p + 2 * k
                common = lever / ((j - 1) * j * (j + 1))
                even, next_odd = even * (p + q + (k - 1)) * (j + 1) * common, next_odd * (p + k) * (j - 1) * common
            carried, odd = odd * even * ratio, next_odd
            ratio = 1 / (v + even + odd - carried)
            change *= carried * ratio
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
def incomplete_beta(p: Real, q: Vec, x: Real, v: Vast, live: Mask) -> tuple[Vec, Vec]:
    """K in the live lanes, and the terms taken. x is not far above the median, and v ≥ 1 unless q ≤ 1."""
    p, size = at_most(p, INFINITE_ORDER), at_most(plain(v), 2.0**1000)
    near = live & (size * (p + 8) <= p + 1) & (q <= 1)
    value, terms = _fraction(p, q, splat(x), size, live & ~near)
    if any_lane(near):
        value, terms = where(near, _near_the_end(p, q, v), value), where(near, _END_TERMS, terms)
    return value, terms


@kernel
def remainder(p: Vec, q: Vec, x: Vec, rest: Vast, live: Mask) -> tuple[Vec, Vec]:
    """I_x(p, q)/T − 1, the series after its first term, given `rest` = 1 − x; and the terms taken."""
    value, terms = incomplete_beta(p, q, x, rest * (p + 1), live)
    return mad(value, p + 1, -1), terms
