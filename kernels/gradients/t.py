"""The t's share of the gradients, in the notation of t/."""

from math import inf

from ..driver.point import Outcome, Point
from ..driver.stepping import LARGEST
from ..elementary.binary import hypot
from ..elementary.logarithm import log_and_excess
from ..elementary.vast import Vast, plain, vast
from ..elementary.wide import rounded
from ..kinds import IN_NC, SLOPE, TAIL
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Mask, Vec, any_lane, at_most, mad, splat, sqrt, where
from ..t.limits import is_normal
from ..t.model import _classify, _evaluate
from ..t.regions import reflected
from ..t.saddle import saddle_of
from .driver import REMOTE, Gradient, Model, gradients, quotient

_SHARP = 2.0**33  # if n and the depth are both beyond this, the exponent errs by 1/n, and a quotient by more: 2⁻⁶⁶n


@kernel
def _bends(kind: int, point: Point, key: Vec, density: Outcome) -> tuple[Vast, Vast]:
    """The log density's derivatives. With Mₖ of t/cylinder.py, r² = n + x² and r²Mₖ₊₂ = xδMₖ₊₁ + (n + k)Mₖ,

        ∂(ln f)/∂δ = c(xM₀/M₁ − δ),      ∂(ln f)/∂x = cδM₂/M₁ − (n + 1)x/r².

    Near x = δ both cancel. There the bend B of M₀ stands in for the quotients, by xM₁ = (δ + B)M₀.
    """
    x, n, nc = point.x, at_most(point.shape, LARGEST), point.nc
    other = _evaluate(SLOPE | IN_NC, point, key, splat(0))
    radius = hypot(x, sqrt(n))
    v, root_c, small_nc = x / radius, sqrt(n) / radius, nc / radius
    pull, c_nc = plain(quotient(other.slope, density.slope) * vast(n) / vast(radius)), nc * root_c * root_c
    in_nc = mad(v, pull, -c_nc)
    in_x = mad(c_nc, mad(v, small_nc, pull / radius), -(n + 1) * (v / radius))
    in_x = where(v * nc < -1, density.bend, in_x)  # there the recurrence cancels, and the bend does not

    near = (abs(x - nc) < 0.25 * abs(x)) & (abs(x) > 1) & (other.bend == other.bend)
    if any_lane(near):
        squares = (x - nc) / radius * (v + small_nc)
        in_nc = where(near, pull / v * mad(-small_nc, other.bend / radius, squares), in_nc)
        in_x = where(near, mad(n / x, mad(small_nc, in_nc / radius, -squares), -v / radius), in_x)
    normal = is_normal(abs(x), point.shape, nc)
    return vast(where(normal, density.bend, in_x)), vast(where(normal, other.bend, in_nc))


@leaf
def _reach(kind: int, point: Point) -> Vec:
    """n sets the width of the distribution, but hardly moves it."""
    return splat(1)


@leaf
def _is_remote(kind: int, point: Point, depth: Vec) -> Mask:
    """Two methods' exponents agree to 2⁻⁶⁶ of their terms in n. In the normal limit they are one and the same."""
    return (point.shape < inf) & (depth > where(point.shape > _SHARP, _SHARP, 0.5 * REMOTE))


@kernel
def _exponent(kind: int, point: Point) -> Gradient:
    """The derivatives of −E(s) of t/saddle.py, with s held, since E is stationary in it."""
    x, df, nc = reflected(point)
    saddle = saddle_of(x, df, nc, 0 if kind & TAIL else 1)
    s, rise, far = rounded(saddle.s), saddle.s - 1, ~(saddle.s.hi < 2.0**900)  # there s is δy/x, and may overflow
    excess = where(s < 0.5, rise - saddle.log_s, log_and_excess(vast(saddle.s), rise)[1])
    in_n = where(far, inf, mad(0.5 * rounded(rise), rounded(rise), rounded(excess)))
    gap = where(far, -nc * saddle.root_c * saddle.root_c, saddle.gap.hi)
    gap = where(point.x < 0, -gap, gap)
    return Gradient(-where(far, gap * saddle.b * saddle.root_y / x, gap * s), -in_n, splat(0), gap)


t_gradients = gradients(Model(_classify, _evaluate, _bends, _reach, _is_remote, _exponent))
