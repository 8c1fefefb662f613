"""The incomplete gamma function ratios P(a, w) and Q(a, w) of (2.5), for a > 0 and w > 0, each to relative accuracy.

mpmath's `gammainc` can spend minutes on a divergent series when a and w are both tiny.
"""

from .._machinery.arguments import Real
from .._machinery.arithmetic import Context
from .._machinery.lentz import continued_fraction
from .kummer import kummer
from .poisson import Family, poisson_weight


class GammaFamily(Family):
    """The functions f_j = P(a + j, w), j = 0, 1, …."""

    def __init__(self, ctx: Context, a: Real, w: Real) -> None:
        self.ctx = ctx
        self.a = a
        self.w = w

    def _tail(self, j: int, *, upper: bool) -> Real:
        return (upper_gamma if upper else lower_gamma)(self.ctx, self.a + j, self.w)

    def _step(self, j: int) -> Real:
        return poisson_weight(self.ctx, self.w, self.a + j)

    def _step_ratio(self, j: int) -> Real:
        return self.w / (self.a + j)


def lower_gamma(ctx: Context, a: Real, w: Real) -> Real:
    """The regularised lower incomplete gamma function P(a, w)."""
    return 1 - _upper_by_fraction(ctx, a, w) if _is_far_out(ctx, a, w) else _lower_by_series(ctx, a, w)


def upper_gamma(ctx: Context, a: Real, w: Real) -> Real:
    """The regularised upper incomplete gamma function Q(a, w)."""
    if _is_far_out(ctx, a, w):
        return _upper_by_fraction(ctx, a, w)
    # Short of there, Q is more than min(1, a) times the tolerance.
    with ctx.extraprec(ctx.goal + max(0, -ctx.mag(a))):
        return 1 - _lower_by_series(ctx, a, w)


def _is_far_out(ctx: Context, a: Real, w: Real) -> bool:
    """Whether w is so far above a that the continued fraction is the quicker."""
    return bool(w > a + ctx.depth / 4 + ctx.sqrt(a * ctx.depth / 4))


def _lower_by_series(ctx: Context, a: Real, w: Real) -> Real:
    """P(a, w) by the series (5.13), to the full working precision."""
    return poisson_weight(ctx, w, a) * kummer(ctx, 1, a + 1, w)


def _upper_by_fraction(ctx: Context, a: Real, w: Real) -> Real:
    """Q(a, w) by the continued fraction of DLMF 8.9.2."""
    return poisson_weight(ctx, w, a) * a / w / continued_fraction(ctx, lambda m: ((m + 1 - a) / w, (m + 1) / w))
