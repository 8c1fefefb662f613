"""The two limits in which the distribution is elementary to double precision."""

from math import inf, nan

from ..elementary.binary import clamp
from ..elementary.constants import INVERSE_ROOT_TWO_PI
from ..elementary.scaled import Scaled
from ..elementary.special import mills
from ..elementary.wide import Wide, exact_sum, half_square, or_infinity
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Mask, Real, Vec, any_lane, splat, where
from .saddle import saddle_of

NORMAL_FROM_DF = 2.0**140
_REMOTE = 2.0**63  # the logarithm of any prefactor, at most 1500, is lost in the rounding of such an exponent


@leaf
def is_normal(x: Vec, df: Vec, nc: Vec) -> Mask:
    """Whether S may be taken as 1: the exponent then changes by a relative y ≤ 2⁻⁷⁰. True of infinite and bad input."""
    finite = (x < inf) & (abs(nc) < inf) & (df > 0) & (df < inf)
    return ~finite | ((df >= NORMAL_FROM_DF) & (x * x <= 2.0**-70 * df))


@kernel
def normal_density(x: Real, df: Real, nc: Vec) -> Scaled:
    """φ(x − δ); NaN outside the domain, and where both are infinite with one sign."""
    distance = exact_sum(x, -nc)
    valid = (splat(df) > 0) & (distance.hi == distance.hi)
    scale: Wide = where(valid, -or_infinity(half_square(distance)), nan)
    return Scaled(splat(INVERSE_ROOT_TWO_PI), scale)


@kernel
def normal_tail(x: Real, df: Real, nc: Vec) -> Scaled:
    """Φ(−|x − δ|)."""
    return Scaled(mills(clamp(abs(x - nc), 0, 2.0**600)), normal_density(x, df, nc).scale)


@leaf
def is_remote(x: Vec, df: Vec, nc: Vec) -> Mask:
    """Whether the exponent alone gives the logarithm. It is below λ + 2¹¹n, which spares most points the test."""
    remote = (abs(nc) > 2.0**31) | (df > 2.0**50)
    if any_lane(remote):
        remote &= saddle_of(x, df, nc, 0).exponent.hi > _REMOTE
    return remote


@kernel
def remote_value(x: Vec, df: Vec, nc: Vec) -> Scaled:
    """exp(−nη²/2): the smaller tail and the density alike."""
    return Scaled(splat(1), -saddle_of(x, df, nc, 0).exponent)
