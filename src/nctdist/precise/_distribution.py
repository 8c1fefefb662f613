"""The distribution to any number of digits: the limits in closed form, and everything else by quadrature of (2.3)."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from . import _chi
from ._arguments import Number, Real, extended, require
from ._arithmetic import Context, evaluate
from ._normal import normal_cdf, normal_density
from ._point import Exact, Point

Extended: TypeAlias = Fraction | float


def cdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The distribution function F = P(T ≤ x), right to `dps` significant digits however small it is.

    Raises `ValueError` for NaN, for `df <= 0`, and where `x` and `nc` are the same infinity.
    """
    return _dispatch(*_read(x, df, nc), _chi.lower_tail, normal_cdf, dps)


def sf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The upper tail G = P(T > x), right to `dps` significant digits however small it is. See `cdf`."""
    t, n, delta = _read(x, df, nc)
    return _dispatch(-t, n, -delta, _chi.lower_tail, normal_cdf, dps)


def pdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The density ∂F/∂x, right to `dps` significant digits. See `cdf`."""
    return _dispatch(*_read(x, df, nc), _chi.density, normal_density, dps)


def dcdf_dnc(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative ∂F/∂δ, which is negative, right to `dps` significant digits. See `cdf`."""
    return _dispatch(*_read(x, df, nc), _chi.nc_derivative, lambda ctx, u: -normal_density(ctx, u), dps)


def _read(x: Number, df: Number, nc: Number) -> tuple[Extended, Extended, Extended]:
    t, n, delta = extended("x", x), extended("df", df), extended("nc", nc)
    require(n > 0, f"df must be positive, not {df}")
    require(not t == delta in (-math.inf, math.inf), f"there is no limit where x and nc are both {x}")
    return t, n, delta


def _dispatch(
    x: Extended,
    n: Extended,
    delta: Extended,
    general: Callable[[Point], Real],
    normal: Callable[[Context, Real], Real],
    dps: int,
) -> Real:
    """`general` at a finite point. With any argument infinite S no longer matters, which leaves `normal` at x − δ."""
    if not (isinstance(x, Fraction) and isinstance(delta, Fraction)):
        return evaluate(lambda ctx: normal(ctx, ctx.inf if x > delta else -ctx.inf), dps)
    if not isinstance(n, Fraction):
        return evaluate(lambda ctx: normal(ctx, _standardized(ctx, x - delta)), dps)
    return Exact(x, n, delta).evaluate(general, dps)


def _standardized(ctx: Context, u: Fraction) -> Real:
    ctx.widen(ctx.real(u**2))
    return ctx.real(u)
