"""The mean and variance of the noncentral chi: the root of a chi-square variable U with k = df and λ = nc².

U has the mean m = k + λ and the Laplace transform L(t) = (1 + 2t)^(−k/2) exp(−λt/(1 + 2t)). A square root is an
integral of exponentials, so with dω = dt/(2√π t^(3/2)),

    E√U = ∫ (1 − L) dω,      √m − E√U = ∫ (L − e^(−mt)) dω.

Neither integrand cancels. In ln t they fall off as exp(−|ln t|/2) or faster, and are summed by the trapezoidal rule.
The variance is m − (E√U)², or for m > 1 the second integral times √m + E√U. The derivatives in k and λ are taken under
the integrals, in the same loop.
"""

from math import inf, nan, pi
from math import sqrt as _sqrt

from ..driver.stepping import LARGEST
from ..elementary.binary import hypot
from ..elementary.exponential import exp, expm1
from ..elementary.logarithm import plain_log_and_excess
from ..elementary.wide import Wide, rounded, widen
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Vec, at_most, selectable, splat, sqrt, where

_STEP = 3 / 16  # the integrands are analytic within π/2 of the axis; the rule errs by 1e4 exp(−π²/step) = 1e-19
_NODES = 470  # on each side, to where exp(−|ln t|/2) is 7e-20
_WEIGHT = _STEP / (2 * _sqrt(pi))
_NORMAL_FROM = 2.0**30  # in √m; from here on only the leading term in 1/m counts


@selectable
@structure
class ChiMoment:
    value: Vec
    in_df: Vec
    in_nc: Vec


@leaf
def _weighted(weight: Vec, nc: Vec, total: Wide, in_k: Wide, in_lam: Wide) -> ChiMoment:
    return ChiMoment(weight * rounded(total), weight * rounded(in_k), 2 * nc * weight * rounded(in_lam))


@kernel
def _integrals(k: Vec, nc: Vec) -> tuple[ChiMoment, ChiMoment]:
    """E√U, and its shortfall from √m."""
    lam = nc * nc
    mean, mean_in_k, mean_in_lam = widen(0), widen(0), widen(0)
    shortfall, shortfall_in_k, shortfall_in_lam = widen(0), widen(0), widen(0)
    for j in range(-_NODES, _NODES + 1):
        root = exp(splat(0.5 * _STEP * j))
        t = root * root / (1 + k + lam)
        logarithm, log_excess = plain_log_and_excess(1 + 2 * t, 2 * t)
        by_k, by_lam = 0.5 * logarithm, t / (1 + 2 * t)  # the derivatives of −ln L
        short_by_k, short_by_lam = 0.5 * log_excess, 2 * t * by_lam  # t less each of those
        depth, gap = at_most(k * by_k + lam * by_lam, 300), at_most(k * short_by_k + lam * short_by_lam, 300)

        laplace = exp(-depth) / root
        mean -= expm1(-depth) / root
        mean_in_k += by_k * laplace
        mean_in_lam += by_lam * laplace

        decay, excess = exp(-gap) * laplace, -expm1(-gap) * laplace  # e^(−mt), and L less that
        shortfall += excess
        shortfall_in_k += short_by_k * decay - by_k * excess
        shortfall_in_lam += short_by_lam * decay - by_lam * excess
    weight = _WEIGHT * sqrt(1 + k + lam)
    return (
        _weighted(weight, nc, mean, mean_in_k, mean_in_lam),
        _weighted(weight, nc, shortfall, shortfall_in_k, shortfall_in_lam),
    )


@leaf
def _variance(k: Vec, nc: Vec, size: Vec, mean: ChiMoment, shortfall: ChiMoment) -> ChiMoment:
    """`size` is √m."""
    twice, share = 2 * mean.value, shortfall.value / size
    direct = ChiMoment(k + nc * nc - mean.value * mean.value, 1 - twice * mean.in_df, 2 * nc - twice * mean.in_nc)
    product = shortfall.value * (size + mean.value)
    factored = ChiMoment(product, share + twice * shortfall.in_df, 2 * nc * share + twice * shortfall.in_nc)
    return where(size > 1, factored, direct)


@kernel
def chi_moment(order: int, df: Vec, nc: Vec) -> ChiMoment:
    """The mean for the order 1, or the variance for 2, with its derivatives."""
    size = where((df > 0) & (nc >= 0), hypot(sqrt(df), nc), nan)
    found, shortfall = _integrals(df, nc)
    cosine = where((nc == inf) & (size == inf) & (df < inf), 1, nc / size)
    limit = ChiMoment(size, 0.5 / size, cosine)
    if order == 2:
        found, share = _variance(df, nc, size, found, shortfall), cosine * cosine
        rest = at_most(df, LARGEST) / size / size  # 1 − share
        limit = ChiMoment(0.5 + 0.5 * share, -0.5 * share / size / size, cosine * rest / size)
    return where(size < _NORMAL_FROM, found, limit)
