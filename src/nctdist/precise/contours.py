"""The contour integrals of section 3 of the paper, integrated numerically in the complex plane. All need x > 0.

Each function is named for its path and for what it gives: `cdf` is F, `sf` is G, `p`, `q` and `r` are the P, Q and R
of `series`, and `h` is H = P + R. With τ = 1/t and w = δ√(yτ/2), the integrands differ only in a factor: 1 for P and
H, erf(w) for Q, erfc(w) for R, and erfc(−w) for F and G.
"""

import math
from collections.abc import Callable
from typing import Literal, TypeAlias

from ._machinery.arguments import Complex, Number, Real, require
from ._machinery.paths import Path, circle, contour_integral, hyperbola, vertical_line
from ._special.normal import normal_cdf
from ._t import laplace
from ._t.point import Exact, Point

__all__ = ["hankel_cdf", "hankel_h", "line_p", "line_q", "line_r", "loop_cdf", "loop_p", "loop_q", "loop_r", "loop_sf"]

_Factor: TypeAlias = Callable[[Complex], Complex]
_Side: TypeAlias = Literal["right", "left"]


def line_p(x: Number, df: Number, nc: Number, *, side: _Side = "right", dps: int = 50) -> Real:
    """P, the part of the noncentral t's cdf that is even in nc, by (3.2), on a vertical line to the `"right"` of the
    pole at t = y (its first form) or to the `"left"`.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.line_p(x=5, df=10, nc=4, dps=20), 15)
    '0.359095231342074'
    """
    left = _is_left(side)
    return _evaluate(x, df, nc, dps, lambda p: p.ctx.total([0.5 if left else 0, _line(p, _one, left=left)]))


def line_q(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """Q, the part of the noncentral t's cdf that is odd in nc, by (3.3), on a vertical line to the right of the pole at
    t = y.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.line_q(x=5, df=10, nc=4, dps=20), 15)
    '0.359063560113326'
    """
    return _evaluate(x, df, nc, dps, lambda p: _line(p, p.ctx.erf, left=False))


def line_r(x: Number, df: Number, nc: Number, *, side: _Side = "right", dps: int = 50) -> Real:
    """The remainder R = F − 2P of the noncentral t's cdf by (3.6), on a vertical line to the `"right"` of the pole at t
    = y (its first form) or to the `"left"`.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.line_r(x=5, df=10, nc=4, dps=20), 15)
    '1.30850613163096e-11'
    """
    left = _is_left(side)

    def formula(p: Point) -> Real:
        return p.ctx.total([0 if left else normal_cdf(p.ctx, -p.delta), -_line(p, p.ctx.erfc, left=left)])

    return _evaluate(x, df, nc, dps, formula)


def loop_p(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """P, the part of the noncentral t's cdf that is even in nc, by (3.13), on a circle from the origin around τ = 1.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.loop_p(x=5, df=10, nc=4, dps=20), 15)
    '0.359095231342074'
    """
    return _evaluate(x, df, nc, dps, lambda p: _loop(p, _one))


def loop_q(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """Q, the part of the noncentral t's cdf that is odd in nc, by (3.13), on a circle from the origin around τ = 1.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.loop_q(x=5, df=10, nc=4, dps=20), 15)
    '0.359063560113326'
    """
    return _evaluate(x, df, nc, dps, lambda p: _loop(p, p.ctx.erf))


def loop_r(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The remainder R = F − 2P of the noncentral t's cdf by (3.13), on a circle from the origin around τ = 1.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.loop_r(x=5, df=10, nc=4, dps=20), 15)
    '1.30850613163096e-11'
    """
    return _evaluate(x, df, nc, dps, lambda p: p.ctx.total([normal_cdf(p.ctx, -p.delta), -_loop(p, p.ctx.erfc)]))


def loop_cdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F by the first integral of (3.14), on a circle from the origin around τ = 1.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.loop_cdf(x=5, df=10, nc=4, dps=20), 15)
    '0.718190462697233'
    """

    def formula(p: Point) -> Real:
        return p.ctx.total([normal_cdf(p.ctx, -p.delta), _loop(p, lambda w: p.ctx.erfc(-w))])

    return _evaluate(x, df, nc, dps, formula)


def loop_sf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The noncentral t's upper tail G by the second integral of (3.14), on a circle from the origin around both τ = 1
    and the pole at τ = 1/y.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.loop_sf(x=5, df=10, nc=4, dps=20), 15)
    '0.281809537302767'
    """
    return _evaluate(x, df, nc, dps, lambda p: -_loop(p, lambda w: p.ctx.erfc(-w), around_pole=True))


def hankel_h(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """H = F − P, the noncentral t's cdf less its even part, by (3.15), on a path from infinity around τ = 1 and back,
    for nc ≥ 0.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.hankel_h(x=5, df=10, nc=4, dps=20), 15)
    '0.359095231355159'
    """
    point = Exact.first_quadrant(x, df, nc, or_central=True)
    return _evaluate_at(point, dps, lambda p: _loop(p, _one, hyperbola))


def hankel_cdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The noncentral t's lower tail F = 2H − R of (3.16), with H from (3.15) and R from (3.11), for nc ≥ 0.

    `x` is the point, `df` the degrees of freedom and `nc` the noncentrality. It needs x > 0. Returns an `mpmath.mpf`,
    right to `dps` digits. The equations are those of the paper that `nctdist.precise` cites.

    >>> from mpmath import nstr
    >>> from nctdist.precise import contours
    >>> nstr(contours.hankel_cdf(x=5, df=10, nc=4, dps=20), 15)
    '0.718190462697233'
    """
    point = Exact.first_quadrant(x, df, nc, or_central=True)
    return _evaluate_at(point, dps, lambda p: p.ctx.total([2 * _loop(p, _one, hyperbola), -laplace.remainder(p)]))


def _evaluate(x: Number, df: Number, nc: Number, dps: int, formula: Callable[[Point], Real]) -> Real:
    return _evaluate_at(Exact.right_of_zero(x, df, nc), dps, formula)


def _evaluate_at(point: Exact, dps: int, formula: Callable[[Point], Real]) -> Real:
    # The paths pass between y and 1, which may agree in many bits.
    return point.evaluate(formula, dps, extra_bits=math.ceil(1 / (1 - point.y)).bit_length())


def _line(p: Point, factor: _Factor, *, left: bool) -> Real:
    """The integral in the first line of (3.2), with `factor` and the constants before it, on either side of y."""
    ctx = p.ctx
    scale = p.delta * p.ctx.sqrt(p.y / 2)

    def integrand(t: Complex) -> Complex:
        root = ctx.sqrt(t)
        return ctx.exp(p.zeta / t - p.n / 2 * ctx.ln(1 - t)) * factor(scale / root) / (root * (t - p.y))

    return p.prefactor() / 2 * contour_integral(ctx, integrand, vertical_line, *((0, p.y) if left else (p.y, 1)))


def _loop(p: Point, factor: _Factor, path: Path = circle, *, around_pole: bool = False) -> Real:
    """The integral in the first line of (3.13), with `factor` and the constants before it."""
    ctx = p.ctx
    scale = p.delta * p.ctx.sqrt(p.y / 2)
    pole = 1 / p.y

    def integrand(tau: Complex) -> Complex:
        root = ctx.sqrt(tau)
        return ctx.exp(p.zeta * tau + p.n / 2 * ctx.ln(tau / (tau - 1))) * factor(scale * root) / root / (1 - p.y * tau)

    return p.prefactor() / 2 * contour_integral(ctx, integrand, path, *((pole, ctx.inf) if around_pole else (1, pole)))


def _one(_: Complex) -> int:
    return 1


def _is_left(side: str) -> bool:
    require(side in ("right", "left"), f"side must be 'right' or 'left', not {side!r}")
    return side == "left"
