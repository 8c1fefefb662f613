"""The asymptotic expansions of sections 4 to 6 of the paper, to any number of terms.

A result is the truncated expansion, right to `dps` digits. How near that is to F, G or R depends on the arguments and
on `terms`: most of the expansions diverge. The terms are k = 0, …, `terms` − 1, except in `large_df`, where they start
at k = 1. All but `large_df` need x > 0 and nc > 0. The coefficients are in `coefficients`.

The two whose names start with `beta` are for the noncentral beta distribution, and take the arguments of `ncbeta.cdf`.
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import accumulate
from operator import mul

from ._family.mixture import Mixture, Parameters
from ._machinery.arguments import Number, Real, count, positive, proportion, require
from ._machinery.arithmetic import Context, confirm
from ._machinery.power_series import Series
from ._special.gamma import lower_gamma, upper_gamma
from ._special.normal import normal_cdf, normal_density
from ._special.poisson import poisson_weight
from ._t import recurrences, sums
from ._t.point import Exact, Point
from ._t.saddle import Saddle, about_saddle

__all__ = [
    "beta_incomplete_gamma",
    "beta_incomplete_gamma_complement",
    "elementary",
    "incomplete_gamma",
    "incomplete_gamma_complement",
    "large_df",
    "large_nc",
    "remainder",
    "remainder_large_nc",
    "uniform",
    "uniform_complement",
]


def large_nc(x: Number, df: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F by (4.2): twice the series for P, plus `remainder_large_nc`.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0 and nc > 0. Returns the sum
    of `terms` terms as an `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that
    `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.large_nc(x=50, df=10, nc=50, terms=3, dps=20), 15)
    '0.440841641433724'
    """

    def formula(p: Point, length: int) -> Real:
        return p.ctx.total([2 * sums.part(p, sums.EVEN), _watson(p, length)])

    return _expand(Exact.first_quadrant(x, df, nc), formula, terms, dps)


def remainder_large_nc(x: Number, df: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The remainder R = F − 2P of the noncentral t's cdf for large ζ = δ²y/2, by Watson's lemma on (3.11).

    The first term is the one in (4.2).

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0 and nc > 0. Returns the sum
    of `terms` terms as an `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that
    `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.remainder_large_nc(x=50, df=10, nc=50, terms=3, dps=20), 15)
    '1.04334139545144e-571'
    """
    return _expand(Exact.first_quadrant(x, df, nc), _watson, terms, dps)


def elementary(x: Number, df: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F for large ζ by (5.1), with y away from 0 and 1.

    For even df it terminates, and then equals F − R.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0 and nc > 0. Returns the sum
    of `terms` terms as an `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that
    `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.elementary(x=50, df=10, nc=50, terms=3, dps=20), 15)
    '0.399737474989898'
    """

    def formula(p: Point, length: int) -> Real:
        ctx = p.ctx
        a = p.n / 2
        powers = _products((a - k) / p.zeta for k in range(1, length))
        series = ctx.fdot(recurrences.elementary(p.n, p.y, p.one_minus_y, length), powers)
        return p.prefactor() * ctx.exp(p.zeta) * p.zeta ** (a - 1) * ctx.rgamma(a) * series

    return _expand(Exact.first_quadrant(x, df, nc), formula, terms, dps)


def incomplete_gamma(x: Number, df: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F for large ζ by (5.9), uniformly as y → 1.

    It terminates at F − R for even df, and at F + R for odd df.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0 and nc > 0. Returns the sum
    of `terms` terms as an `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that
    `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.incomplete_gamma(x=50, df=10, nc=50, terms=3, dps=20), 15)
    '0.44084162447308'
    """
    return _in_gamma_functions(_twice_p(Exact.first_quadrant(x, df, nc)), terms, dps, upper=True)


def incomplete_gamma_complement(x: Number, df: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F for large ζ by (5.10), which is 1 minus an expansion of G.

    It needs x² > df, unless df is an odd integer.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0 and nc > 0. Returns the sum
    of `terms` terms as an `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that
    `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.incomplete_gamma_complement(x=50, df=10, nc=50, terms=3, dps=20), 15)
    '0.440842037614556'
    """
    point = Exact.first_quadrant(x, df, nc)
    require(
        point.x**2 > point.n or point.n % 2 == 1,
        f"(5.10) diverges unless x**2 > df or df is an odd integer, and here x = {x} and df = {df}",
    )
    return _in_gamma_functions(_twice_p(point), terms, dps, upper=False)


def beta_incomplete_gamma(x: Number, a: Number, b: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The noncentral beta's cdf by the expansion (5.9).

    That is x^(a+b−1) Σ C(a + b − 1, k) η^k Q(b − k, ηζ), with η = (1 − x)/x and ζ = nc·x/2. It holds for large ζ,
    uniformly as x → 1. For an integer b it is exact with b terms.

    `x` is the point, `a` and `b` are the shapes, and `nc` is the noncentrality. Returns the sum of `terms` terms as an
    `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.beta_incomplete_gamma(x="0.9", a=2, b=3, nc=50, terms=3, dps=20), 15)
    '0.444561065859725'
    """
    return _in_gamma_functions(_read_beta(x, a, b, nc), terms, dps, upper=True)


def beta_incomplete_gamma_complement(x: Number, a: Number, b: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The noncentral beta's cdf by the expansion (5.10).

    That is 1 minus the sum of `beta_incomplete_gamma` with P for Q. It needs x > ½, unless a + b is an integer.

    `x` is the point, `a` and `b` are the shapes, and `nc` is the noncentrality. Returns the sum of `terms` terms as an
    `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.beta_incomplete_gamma_complement(x="0.9", a=2, b=3, nc=50, terms=3, dps=20), 15)
    '0.448261065859725'
    """
    beta = _read_beta(x, a, b, nc)
    require(
        2 * beta.y > 1 or (beta.a + beta.b) % 1 == 0,
        f"(5.10) diverges unless x > 1/2 or a + b is an integer, and here x = {x}, a = {a} and b = {b}",
    )
    return _in_gamma_functions(beta, terms, dps, upper=False)


def large_df(x: Number, df: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F for large df by (6.3), with x and nc bounded and of either sign.

    The terms are k = 1, …, `terms`.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns the sum of `terms` terms as an
    `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.large_df(x=1, df=1000, nc=2, terms=3, dps=20), 15)
    '0.158655238819629'
    """

    def formula(p: Point, length: int) -> Real:
        ctx = p.ctx
        u = p.ctx.real(p.exact.x - p.exact.delta)
        series = _in_powers_of_n(p, recurrences.large_df(p.x, p.delta, length + 1))
        return ctx.total([normal_cdf(ctx, u), 2 * p.x * normal_density(ctx, u) * series])

    point = Exact.read(x, df, nc)
    # Unlike the others, this exponent grows with x².
    return _expand(point, formula, terms, dps, extra_bits=math.ceil(point.x**2).bit_length())


def uniform(x: Number, df: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F for large df by twice (6.22), with x and nc of the order of √df or more, and
    uniformly through x = nc.

    Do not add R: the expansion approaches F itself. With one term it is (6.33).

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0 and nc > 0. Returns the sum
    of `terms` terms as an `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that
    `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.uniform(x=10, df=100, nc=9, terms=3, dps=20), 15)
    '0.786865796336832'
    """
    return about_saddle(x, df, nc, lambda saddle, length: [_uniform(saddle, length, sign=1)], terms, dps)[0]


def uniform_complement(x: Number, df: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The noncentral t's upper tail G for large df by (6.32): 1 − `uniform`, without the cancellation where x > nc.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0 and nc > 0. Returns the sum
    of `terms` terms as an `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that
    `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.uniform_complement(x=10, df=100, nc=9, terms=3, dps=20), 15)
    '0.213134203663168'
    """
    return about_saddle(x, df, nc, lambda saddle, length: [_uniform(saddle, length, sign=-1)], terms, dps)[0]


def remainder(x: Number, df: Number, nc: Number, terms: int, *, dps: int = 50) -> Real:
    """The remainder R = F − 2P of the noncentral t's cdf for large df by (6.35), with x and nc of the order of √df.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0 and nc > 0. Returns the sum
    of `terms` terms as an `mpmath.mpf`, right to `dps` digits of that sum. The equations are those of the paper that
    `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import expansions
    >>> nstr(expansions.remainder(x=10, df=100, nc=9, terms=3, dps=20), 15)
    '1.46021796144018e-58'
    """
    return about_saddle(x, df, nc, lambda saddle, length: [_remainder(saddle, length)], terms, dps)[0]


def _expand(point: Exact, formula: Callable[[Point, int], Real], terms: int, dps: int, extra_bits: int = 0) -> Real:
    length = count("terms", terms)
    return point.confirm(lambda p: [formula(p, length)], dps, extra_bits)[0]


def _watson(p: Point, length: int) -> Real:
    ctx = p.ctx
    a = (p.n + 1) / 2
    powers = _products((a + k) / p.zeta for k in range(length - 1))
    series = ctx.fdot(recurrences.watson(p.n, p.y, length), powers)
    return p.prefactor() * ctx.gamma(a) / (2 * ctx.pi * p.zeta**a) * series


def _read_beta(x: Number, a: Number, b: Number, nc: Number) -> Parameters:
    return Parameters.of_beta(proportion("x", x), positive("a", a), positive("b", b), positive("nc", nc) / 2)


def _twice_p(point: Exact) -> Parameters:
    """The noncentral beta distribution of (1.10)."""
    return Parameters.of_beta(point.y, Fraction(1, 2), point.n / 2, point.delta**2 / 2)


def _in_gamma_functions(beta: Parameters, terms: int, dps: int, *, upper: bool) -> Real:
    """(5.9) if `upper`, or else (5.10)."""
    length = count("terms", terms)
    # Two runs would agree on the wrong value if both rounded b or a + b to an integer at which the sum terminates.
    extra_bits = (beta.a.denominator * beta.b.denominator).bit_length()

    def formula(ctx: Context) -> list[Real]:
        total = _gamma_sum(Mixture(ctx, beta, extra_bits), length, upper=upper)
        return [total if upper else ctx.total([1, -total])]

    return confirm(formula, dps)[0]


def _gamma_sum(m: Mixture, length: int, *, upper: bool) -> Real:
    """The sum in (5.9) if `upper`, or else that in (5.10), with the power of y before it."""
    ctx = m.ctx
    b = m.b
    eta = m.one_minus_y / m.y
    power = m.ctx.real(m.exact.a + m.exact.b - 1)
    w = m.mu * m.one_minus_y
    # P(b − 1, w) − P(b, w) = w^(b−1) e^(−w) / Γ(b), which also carries P and Q = 1 − P to negative orders.
    first_step = poisson_weight(ctx, w, b) * b / w
    steps = _products(((b - k) / w for k in range(1, length)), -first_step if upper else first_step)
    gammas = accumulate(steps, initial=(upper_gamma if upper else lower_gamma)(ctx, b, w))
    weights = (binomial * eta**k for k, binomial in enumerate(recurrences.binomials(power, length)))
    return m.y**power * ctx.fdot(zip(weights, gammas, strict=False))


def _uniform(saddle: Saddle, length: int, *, sign: int) -> Real:
    """Twice (6.22) for a `sign` of 1, and (6.32) for −1."""
    p = saddle.p
    ctx = saddle.ctx
    u = saddle.eta * ctx.sqrt(p.n)
    correction = normal_density(ctx, u) / ctx.sqrt(p.n) * _in_powers_of_n(p, saddle.uniform(length))
    return ctx.total([normal_cdf(ctx, -sign * u), sign * correction])


def _remainder(saddle: Saddle, length: int) -> Real:
    p = saddle.p
    ctx = saddle.ctx
    psi = p.z * saddle.tp + ctx.log1p(1 / saddle.tp)
    series = _in_powers_of_n(p, saddle.remainder(length))
    return p.prefactor() * ctx.exp(-p.n * psi / 2) / ctx.sqrt(2 * ctx.pi * p.n) * series


def _in_powers_of_n(p: Point, coefficients: Series) -> Real:
    return p.ctx.fsum(coefficient / p.n**k for k, coefficient in enumerate(coefficients))


def _products(factors: Iterable[Real], first: Real = 1) -> Series:
    """`first`, and its products with one, two, … of the factors."""
    return list(accumulate(factors, mul, initial=first))
