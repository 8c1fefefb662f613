"""The series in incomplete beta functions, from sections 1, 3 and 7.1 of the paper.

With y = x²/(n + x²), the distribution function is F = Φ(−δ) + P + Q, where P is even in δ and Q is odd. Its complement
is G = 1 − F, and R = F − 2P is what is left when P is taken twice. Every sum here runs on the recurrence (7.1) and
needs about δ²/2 terms.
"""

import math
from fractions import Fraction

from ._machinery.arguments import Number, Real, count, finite, positive, proportion, require
from ._machinery.arithmetic import Context, evaluate, evaluate_all
from ._special import poisson
from ._special.beta import BetaFamily
from ._t import sums
from ._t.point import Exact, Point
from ._t.sums import EVEN, ODD, family, lower_tail, part, upper_tail

__all__ = ["beta_recursion", "cdf", "last_index", "noncentral_beta", "p", "q", "r", "sf", "start_index"]


def cdf(x: Number, df: Number, nc: Number, terms: int | None = None, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F by the defining series (1.1), or by (1.2) and (1.5) for x < 0.

    With `terms`, both series of (1.1) are cut after so many terms, and x may not be negative.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import series
    >>> nstr(series.cdf(x=5, df=10, nc=4, dps=20), 15)
    '0.718190462697233'
    """
    if terms is None:
        return Exact.read(x, df, nc).evaluate(sums.cdf, dps)
    return Exact.right_of_zero(x, df, nc, or_zero=True).evaluate(lambda at: lower_tail(at, terms), dps)


def sf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The noncentral t's upper tail G by the series (1.5), or by (1.2) and (1.1) for x < 0.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import series
    >>> nstr(series.sf(x=5, df=10, nc=4, dps=20), 15)
    '0.281809537302767'
    """
    return Exact.read(x, df, nc).reflected().evaluate(sums.cdf, dps)


def p(x: Number, df: Number, nc: Number, terms: int | None = None, *, dps: int = 50) -> Real:
    """P of (1.1), the part of the noncentral t's cdf that is even in nc, for x ≥ 0.

    It is whole, or cut after `terms` terms. By (1.10) it is half a `noncentral_beta`.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import series
    >>> nstr(series.p(x=5, df=10, nc=4, dps=20), 15)
    '0.359095231342074'
    """
    return Exact.right_of_zero(x, df, nc, or_zero=True).evaluate(lambda at: part(at, EVEN, terms), dps)


def q(x: Number, df: Number, nc: Number, terms: int | None = None, *, dps: int = 50) -> Real:
    """Q of (1.1), the part of the noncentral t's cdf that is odd in nc, for x ≥ 0.

    It is whole, or cut after `terms` terms.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import series
    >>> nstr(series.q(x=5, df=10, nc=4, dps=20), 15)
    '0.359063560113326'
    """
    return Exact.right_of_zero(x, df, nc, or_zero=True).evaluate(lambda at: part(at, ODD, terms), dps)


def r(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The remainder R = F − 2P of the noncentral t's cdf by the series (3.9), for x ≥ 0.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import series
    >>> nstr(series.r(x=5, df=10, nc=4, dps=20), 15)
    '1.30850613163096e-11'
    """
    return Exact.right_of_zero(x, df, nc, or_zero=True).mirrored().evaluate(upper_tail, dps)


def noncentral_beta(p: Number, q: Number, x: Number, y: Number, *, dps: int = 50) -> Real:
    """The noncentral beta distribution function B_{p,q}(x, y) of (1.9): noncentrality x ≥ 0, argument 0 < y < 1.

    `p` and `q` are the shapes. Returns an `mpmath.mpf`, right to `dps` digits. The equations are those of the paper
    that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import series
    >>> nstr(series.noncentral_beta(p=2, q=3, x=5, y="0.5", dps=20), 15)
    '0.322877476149081'
    """
    shape = _read_beta(p, q, y)
    mean = finite("x", x) / 2
    require(mean >= 0, f"the noncentrality x must not be negative, as {x} is")
    return evaluate(lambda ctx: _widened(ctx, *shape).poisson_sum(ctx.real(mean), EVEN, None), dps)


def beta_recursion(p: Number, q: Number, y: Number, start: int, *, dps: int = 50) -> list[Real]:
    """The list of I_y(p + j, q) for j = 0, …, `start`, by the recurrence (7.1) run backward from `start`.

    `p` and `q` are the shapes. Returns a list of `mpmath.mpf`, right to `dps` digits. The equations are those of the
    paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import series
    >>> nstr(series.beta_recursion(p=2, q=3, y="0.5", start=2, dps=20), 10)
    '[0.6875, 0.5, 0.34375]'
    """
    shape = _read_beta(p, q, y)
    last = count("start", start, least=0)
    return evaluate_all(lambda ctx: list(_widened(ctx, *shape).downward(last))[::-1], dps)


def start_index(nc: Number, eps: Number = "1e-16", *, dps: int = 50) -> Real:
    """The root j of (7.3).

    Starting the backward recursion above it leaves a relative error below `eps` in P and Q.

    `nc` is the noncentrality. Returns an `mpmath.mpf`, right to `dps` digits. The equations are those of the paper that
    `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import series
    >>> nstr(series.start_index(nc=4, dps=20), 15)
    '42.717446025614'
    """
    mean = finite("nc", nc) ** 2 / 2
    tolerance = proportion("eps", eps)

    def root(ctx: Context) -> Real:
        ctx.widen(ctx.real(1 / (1 - tolerance)))
        return poisson.start_index(ctx, ctx.real(mean), ctx.real(tolerance))

    return evaluate(root, dps)


def last_index(x: Number, df: Number, nc: Number, eps: Number = "1e-16", *, dps: int = 50) -> int:
    """The first j at which a term of P is below `eps` times the sum so far, as in (7.2): j_max of Tables 1 to 3.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an integer; `dps` is the precision
    of the search. The equations are those of the paper that `nctdist.precise` cites.

    >>> from nctdist.precise import series
    >>> series.last_index(x=5, df=10, nc=4)
    38
    """
    point = Exact.right_of_zero(x, df, nc)
    tolerance = proportion("eps", eps)
    if not point.delta:
        return 1
    # The terms of P fall faster than their weights, and those are far below eps by here.
    start = math.ceil(start_index(nc, tolerance / 4, dps=dps)) + 1

    def search(at: Point) -> int:
        terms = list(family(at, EVEN).poisson_terms(at.delta**2 / 2, EVEN, start))
        total = at.ctx.zero
        bound = at.ctx.real(tolerance)
        return next(j for j, term in enumerate(reversed(terms)) if term < bound * (total := total + term))

    return int(point.evaluate(search, dps))


def _widened(ctx: Context, p: Fraction, q: Fraction, y: Fraction) -> BetaFamily:
    ctx.widen(ctx.real(p + q) * -ctx.ln(ctx.real(y * (1 - y) / (1 + p + q))))
    return BetaFamily(ctx, p, q, y)


def _read_beta(p: Number, q: Number, y: Number) -> tuple[Fraction, Fraction, Fraction]:
    return positive("p", p), positive("q", q), proportion("y", y)
