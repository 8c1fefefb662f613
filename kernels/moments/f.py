"""The moments of F, and of the chi-square, which is dfn × F with dfd = ∞.

Over its mean, F is the product of two independent variables of mean 1. The numerator's has the cumulants c, r₃c², r₄c³:

    c = 2(m + 2λ)/(m + λ)²,      r₃ = 2(1 + w)(1 − w),      r₄ = 6(1 + 2w)(1 − w)²,      w = λ/(m + 2λ),

where m is dfn and λ is nc. The kth moment of the other is 1/(d₁ … dₖ₋₁), with dₖ = 1 − kt and t = 2/(dfd − 2).
Multiplied out, each cumulant of the product is a sum of positive terms in the shares p = t/(t + c) and q = c/(t + c).
"""

from math import inf, nan

from ..driver.point import Point
from ..driver.stepping import LARGEST
from ..elementary.vast import Vast, moderate, plain, vast, vast_sqrt, vast_unless
from ..machine.compiler import leaf
from ..machine.lanes import at_most, lanes_if, splat, where


@leaf
def f_moment(order: int, is_f: bool, known: bool, point: Point) -> Vast:
    dfd = point.second if is_f else splat(inf)
    opposed = lanes_if(is_f) & (point.shape == inf) & (point.nc == inf)
    exists = (point.shape > 0) & (point.nc >= 0) & (dfd > 2 * order) & ~opposed

    m, nc = vast_unless(known, point.shape), vast_unless(known, point.nc)
    t = moderate(2) / vast(dfd - 2) if is_f else moderate(0)
    n, total = at_most(dfd, LARGEST), m + nc
    d1, d2, d3 = (n - 4) / (n - 2), (n - 6) / (n - 2), (n - 8) / (n - 2)
    wider = total + nc
    c = wider * 2 / (total * total)
    both = t + c if is_f else c
    if order <= 2:
        mean = (total / m if is_f else total) * (n / (n - 2))
        value = mean if order == 1 else mean * mean * both / d1
    else:
        p, q = (plain(t / both), plain(c / both)) if is_f else (splat(0), splat(1))
        w = plain(nc / wider)
        r3, r4 = 2 * (1 + w) * (1 - w), 6 * (1 + 2 * w) * (1 - w) * (1 - w)
        if order == 3:
            value = vast_sqrt(both * d1) * ((r3 * q * q + p * (6 * q + 4 * p)) / d2)
        else:
            cubic = p * p * (18 * p + 36 * q) + q * q * (12 * r3 * p + r4 * q)
            value = both * ((d1 * cubic + 6 * p * (1 + d3)) / (d2 * d3))
    return where(exists, value, moderate(nan))
