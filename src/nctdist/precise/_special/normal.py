"""The normal density φ and distribution function Φ of (1.3), with full relative accuracy at any real argument.

The argument may carry many more bits than the result needs, and all of them count in exp(−u²/2).
"""

from .._machinery.arguments import Real
from .._machinery.arithmetic import Context

ERFC_LIMIT = 1e150  # mpmath's erfc squares its argument as a double


def normal_density(ctx: Context, u: Real) -> Real:
    """The standard normal density φ(u)."""
    return ctx.exp(-u * u / 2, prec=ctx.result_prec) / ctx.sqrt(2 * ctx.pi, prec=ctx.result_prec)


def normal_cdf(ctx: Context, u: Real) -> Real:
    """The standard normal cdf Φ(u) = ½ erfc(−u/√2)."""
    if u > ERFC_LIMIT:
        return ctx.one
    if u < -ERFC_LIMIT:
        # DLMF 7.12.1. The terms alternate, so the error is below the first one left out.
        term = ctx.one
        terms = list[Real]()
        while abs(term) > ctx.tolerance:
            terms.append(term)
            term *= (1 - 2 * len(terms)) / u**2
        return normal_density(ctx, u) * ctx.fsum(terms) / -u
    argument = -u / ctx.sqrt(2)
    with ctx.workprec(ctx.result_prec):
        return ctx.erfc(argument) / 2
