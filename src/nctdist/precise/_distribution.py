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
    """The distribution function F = P(T ≤ x), right to `dps` significant digits however small it is.

    Infinite arguments give the limit. NaN, `df <= 0`, or the same infinity for `x` and `nc`, raises `ValueError`.
    """
    return _dispatch(_TAIL, *_read(x, df, nc), dps)


def sf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The upper tail G = P(T > x), right to `dps` significant digits however small it is. See `cdf`."""
    t, n, delta = _read(x, df, nc)
    return _dispatch(_TAIL, -t, n, -delta, dps)


def pdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The density ∂F/∂x, right to `dps` significant digits. See `cdf`."""
    return _dispatch(_DENSITY, *_read(x, df, nc), dps)


def dcdf_dnc(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative ∂F/∂δ, which is negative, right to `dps` significant digits. See `cdf`."""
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
