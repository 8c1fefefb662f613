"""The integrals along the real axis, from sections 2, 3 and 7.2 of the paper.

Each function is named for its integrand and for what it gives: `cdf` is F, `sf` is G, and `p`, `q` and `r` are the
P, Q and R of `series`.
"""

import math
from fractions import Fraction

from ._machinery.arguments import Number, Real, finite, positive, require
from ._machinery.quadrature import integrate_line, integrate_ray
from ._special.gamma import upper_gamma
from ._special.normal import normal_cdf, normal_density
from ._t import chi, cylinder, laplace
from ._t.point import Exact, Point

__all__ = [
    "erf_cdf",
    "erfc_cdf",
    "erfc_integrand",
    "erfc_sf",
    "incomplete_gamma_cdf",
    "kummer_p",
    "kummer_p_reflected",
    "kummer_q",
    "kummer_q_reflected",
    "laplace_r",
    "parabolic_cylinder_dcdf_dnc",
    "parabolic_cylinder_pdf",
    "trapezoidal_cdf",
]

_MOST_NODES = 10_000_000
_GRID_SLACK = Fraction(1, 10**6)  # of a step: floats such as 0.075 miss the last node by a rounding error


def kummer_p(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """P, the part of the noncentral t's cdf that is even in nc, by the first integral of (2.1), over [0, y], for x > 0.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.kummer_p(x=5, df=10, nc=4, dps=20), 15)
    '0.359095231342074'
    """
    return Exact.right_of_zero(x, df, nc).evaluate(lambda p: _kummer_p(p, above=False), dps)


def kummer_p_reflected(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """P, the part of the noncentral t's cdf that is even in nc, by the second integral of (2.1), over [0, 1 − y], for x
    > 0.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.kummer_p_reflected(x=5, df=10, nc=4, dps=20), 15)
    '0.359095231342074'
    """
    return Exact.right_of_zero(x, df, nc).evaluate(lambda p: p.ctx.total([0.5, -_kummer_p(p, above=True)]), dps)


def kummer_q(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """Q, the part of the noncentral t's cdf that is odd in nc, by the third integral of (2.1), over [0, y], for x > 0.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.kummer_q(x=5, df=10, nc=4, dps=20), 15)
    '0.359063560113326'
    """
    return Exact.right_of_zero(x, df, nc).evaluate(lambda p: _kummer_q(p, above=False), dps)


def kummer_q_reflected(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """Q, the part of the noncentral t's cdf that is odd in nc, by the fourth integral of (2.1), over [0, 1 − y], for x
    > 0.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.kummer_q_reflected(x=5, df=10, nc=4, dps=20), 15)
    '0.359063560113326'
    """

    def formula(p: Point) -> Real:
        return p.ctx.total([p.ctx.erf(p.delta / p.ctx.sqrt(2)) / 2, -_kummer_q(p, above=True)])

    return Exact.right_of_zero(x, df, nc).evaluate(formula, dps)


def erfc_cdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F by the erfc integral (2.3), which holds for x of either sign.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.erfc_cdf(x=5, df=10, nc=4, dps=20), 15)
    '0.718190462697233'
    """
    return Exact.read(x, df, nc).evaluate(chi.lower_tail, dps)


def erfc_integrand(x: Number, df: Number, nc: Number, t: Number, *, dps: int = 50) -> Real:
    """The integrand of (2.3) at t > 0, with the factor A_n: the curve of Figure 2, under which the area is F.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.erfc_integrand(x=5, df=10, nc=4, t=1, dps=20), 15)
    '1.47628549660647'
    """
    node = positive("t", t)

    def formula(p: Point) -> Real:
        at = p.ctx.real(node)
        return chi.weighted(p, chi.conditional_cdf(p))(p.ctx.ln(at)) / at

    # The exponents grow with t², which the point knows nothing of.
    point = Exact.read(x, df, nc)
    return point.evaluate(formula, dps, extra_bits=math.ceil((point.n + point.x**2) * node**2).bit_length())


def erfc_sf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The noncentral t's upper tail G by the erfc integral in the first line of (2.10), for x of either sign.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.erfc_sf(x=5, df=10, nc=4, dps=20), 15)
    '0.281809537302767'
    """
    return Exact.read(x, df, nc).reflected().evaluate(chi.lower_tail, dps)


def erf_cdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F by the erf integral in the second line of (2.10), for x of either sign.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.erf_cdf(x=5, df=10, nc=4, dps=20), 15)
    '0.718190462697233'
    """
    return Exact.read(x, df, nc).evaluate(lambda p: p.ctx.total([0.5, -chi.central_deviation(p)]), dps)


def incomplete_gamma_cdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F by Witkovský's integral (2.4) of the incomplete gamma function, for x > 0.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.incomplete_gamma_cdf(x=5, df=10, nc=4, dps=20), 15)
    '0.718190462697233'
    """

    def formula(p: Point) -> Real:
        ctx = p.ctx

        def integrand(log_s: Real) -> Real:
            s = ctx.exp(log_s)
            return s * normal_density(ctx, s - p.delta) * upper_gamma(ctx, p.n / 2, p.n / 2 * (s / p.x) ** 2)

        # The peak of s φ(s − δ), unless the incomplete gamma function cuts it off sooner.
        peak = min((p.delta + ctx.sqrt(p.delta**2 + 4)) / 2, p.x * chi.gaussian_peak(p, p.n + 1))
        return normal_cdf(ctx, -p.delta) + integrate_line(ctx, integrand, ctx.ln(peak), ctx.sqrt(_finest_scale(p)))

    return Exact.right_of_zero(x, df, nc).evaluate(formula, dps)


def parabolic_cylinder_pdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The noncentral t's density ∂F/∂x by the first line of (2.12).

    With √y given the sign of x, it holds for x of either sign.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.parabolic_cylinder_pdf(x=5, df=10, nc=4, dps=20), 15)
    '0.201959828145457'
    """
    return Exact.read(x, df, nc).evaluate(cylinder.density, dps)


def parabolic_cylinder_dcdf_dnc(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative ∂F/∂δ of the noncentral t's cdf in nc, by the second line of (2.12).

    With √y given the sign of x, it holds for x of either sign.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.parabolic_cylinder_dcdf_dnc(x=5, df=10, nc=4, dps=20), 15)
    '-0.231011870852547'
    """
    return Exact.read(x, df, nc).evaluate(cylinder.nc_derivative, dps)


def laplace_r(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The remainder R = F − 2P of the noncentral t's cdf by the Laplace integral (3.11), for x > 0 and nc ≥ 0.

    By (3.8) it is also G at −nc.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.laplace_r(x=5, df=10, nc=4, dps=20), 15)
    '1.30850613163096e-11'
    """
    return Exact.first_quadrant(x, df, nc, or_central=True).evaluate(laplace.remainder, dps)


def trapezoidal_cdf(
    x: Number, df: Number, nc: Number, step: Number, start: Number, stop: Number, *, dps: int = 50
) -> Real:
    """The trapezoidal rule for F in (7.4), on the nodes s = `start`, `start + step`, … up to and including `stop`.

    It is the rule for the whole line, cut short, so every node has the weight `step`. The sum is right to `dps` digits;
    how near it is to F depends on the nodes.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. Returns an `mpmath.mpf`, right to `dps`
    digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import integrals
    >>> nstr(integrals.trapezoidal_cdf(x=5, df=10, nc=4, step="0.1", start=-3, stop=2, dps=20), 15)
    '0.718190462697474'
    """
    h, first, last = positive("step", step), finite("start", start), finite("stop", stop)
    require(first <= last, f"start must not be above stop, as {start} is above {stop}")
    require(last <= 1000, f"stop is a value of s = ln t and must be at most 1000, not {stop}")
    nodes = math.floor((last - first) / h + _GRID_SLACK) + 1
    require(nodes <= _MOST_NODES, f"a step of {step} makes more than {_MOST_NODES} nodes")

    def formula(p: Point) -> Real:
        integrand = chi.weighted(p, chi.conditional_cdf(p))
        return p.ctx.real(h) * p.ctx.fsum(integrand(p.ctx.real(first + k * h)) for k in range(nodes))

    # At worst the first node is the largest term, and its exponent is of the size of ns, or of (n + x²)e^(2s).
    point = Exact.read(x, df, nc)
    exponent = (point.n + point.x**2) * (abs(first) + 8 ** max(0, math.ceil(first)))
    return point.evaluate(formula, dps, extra_bits=math.ceil(exponent).bit_length())


def _kummer_p(p: Point, *, above: bool) -> Real:
    return _kummer(p, 0.5, 0.5, above=above) / (2 * p.ctx.beta(0.5, p.n / 2))


def _kummer_q(p: Point, *, above: bool) -> Real:
    return _kummer(p, 1, 1.5, above=above) * p.delta * p.n / (2 * p.ctx.sqrt(2 * p.ctx.pi))


def _kummer(p: Point, a: float, c: float, *, above: bool) -> Real:
    """e^(−δ²/2) ∫ t^(a−1) (1 − t)^(n/2−1) ₁F₁(n/2 + a; c; δ²t/2) dt over [0, y], or over [y, 1] if `above`.

    The variable is the distance from y in ln(t/(1 − t)), which sends both singular ends to infinity.
    """
    ctx = p.ctx
    mean = p.delta**2 / 2

    def integrand(distance: Real) -> Real:
        odds = p.x**2 / p.n * ctx.exp(distance if above else -distance)
        t = odds / (1 + odds)
        return t**a * (1 + odds) ** (-p.n / 2) * ctx.hyp1f1(p.n / 2 + a, c, mean * t)

    return ctx.exp(-mean) * integrate_ray(ctx, integrand, _finest_scale(p), decay=p.n / 2 if above else a)


def _finest_scale(p: Point) -> Real:
    """The reciprocal of a bound on how fast the exponents change with the logarithm of the variable."""
    return 1 / (1 + p.n + p.delta**2)
