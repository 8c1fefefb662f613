"""The distribution to any number of digits: the choice between a limit, a series and quadrature."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from ._machinery.arguments import Extended, Number, Real, count, extended, require, shape
from ._machinery.arithmetic import Context, evaluate
from ._special.normal import normal_cdf, normal_density
from ._t import chi, cost, cylinder, sums
from ._t.point import Exact, Point


class _Methods(NamedTuple):
    """The ways to one quantity. With any argument infinite S no longer matters, which leaves `normal` at x − δ."""

    normal: Callable[[Context, Real], Real]
    series: Callable[[Point], Real]
    series_cost: Callable[[Exact, int], float]
    quadrature: Callable[[Point], Real]


_TAIL = _Methods(normal_cdf, sums.cdf, cost.tail_series, chi.lower_tail)
_DENSITY = _Methods(normal_density, cylinder.density, cost.cylinder_series, chi.density)
_NC_DERIVATIVE = _Methods(
    lambda ctx, u: -normal_density(ctx, u), cylinder.nc_derivative, cost.cylinder_series, chi.nc_derivative
)


def cdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The probability that a noncentral t variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. Each argument is one number or a decimal string, and
    is taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.cdf(1, df=10, nc=2, dps=30), 25)
    '0.158515059537711695132334'
    """
    return _dispatch(_TAIL, *_read(x, df, nc), dps)


def sf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The probability that a noncentral t variable is above `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. Each argument is one number or a decimal string, and
    is taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.sf(1, df=10, nc=2, dps=30), 25)
    '0.841484940462288304867666'
    """
    t, n, delta = _read(x, df, nc)
    return _dispatch(_TAIL, -t, n, -delta, dps)


def pdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The density of the noncentral t distribution at `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. Each argument is one number or a decimal string, and
    is taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.pdf(1, df=10, nc=2, dps=30), 25)
    '0.2413718676159751527391547'
    """
    return _dispatch(_DENSITY, *_read(x, df, nc), dps)


def dcdf_dnc(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative in `nc` of the probability that a noncentral t variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. Each argument is one number or a decimal string, and
    is taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.dcdf_dnc(1, df=10, nc=2, dps=30), 25)
    '-0.235962311664644628426631'
    """
    return _dispatch(_NC_DERIVATIVE, *_read(x, df, nc), dps)


def _read(x: Number, df: Number, nc: Number) -> tuple[Extended, Extended, Extended]:
    t, n, delta = extended("x", x), shape("df", df), extended("nc", nc)
    require(t != delta or isinstance(t, Fraction), f"there is no limit where x and nc are both {x}")
    return t, n, delta


def _dispatch(methods: _Methods, x: Extended, n: Extended, delta: Extended, dps: int) -> Real:
    if not (isinstance(x, Fraction) and isinstance(delta, Fraction)):
        return evaluate(lambda ctx: methods.normal(ctx, ctx.inf if x > delta else -ctx.inf), dps)
    if not isinstance(n, Fraction):
        return evaluate(lambda ctx: methods.normal(ctx, _standardized(ctx, x - delta)), dps)
    point = Exact(x, n, delta)
    is_short = methods.series_cost(point, count("dps", dps)) < cost.quadrature(dps)
    return point.evaluate(methods.series if is_short else methods.quadrature, dps)


def _standardized(ctx: Context, u: Fraction) -> Real:
    ctx.widen(ctx.real(u**2))
    return ctx.real(u)
