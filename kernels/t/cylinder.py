"""The derivatives of F, which by (2.12) and (2.13) are parabolic cylinder functions.

With Aₙ of (2.3), let Mₖ = (2Aₙ/√(2π)) ∫ s^(n + k − 1) exp(−(xs − δ)²/2 − ns²/2) ds. Then ∂F/∂x = M₁ and
∂F/∂δ = −M₀. The integrand is positive, and its shape depends on b = δ√y and the order ν = n + k alone.
"""

from ..elementary.binary import hypot, nearest_integer
from ..elementary.constants import INVERSE_ROOT_PI, INVERSE_ROOT_TWO_PI, ROOT_TWO_PI
from ..elementary.convergence import MOST_TERMS, matters, product_unbiased, unless_capped
from ..elementary.exponential import exp, exp_remainder
from ..elementary.scaled import Scaled, plus, times
from ..elementary.special import poisson_peak
from ..elementary.wide import Wide, exact_sum, half_square, times_power
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, any_lane, at_least, at_most, lanes_if, mad, splat, sqrt, where
from .angle import angle_of
from .limits import normal_density
from .saddle import Saddle, saddle_of
from .series import Parameters, growth

_LEAST_ORDER = 12  # for b < 0 the integrand falls only as sᵛ to the left, so a smaller order is first raised to this
_DEPTH = 36.5  # the last node on each side is the first with an exponent below minus this


@kernel
def cylinder_series(x: Vec, nc: Vec, k: int, parameters: Parameters) -> tuple[Scaled, Vec]:
    """Mₖ by expanding exp(xδs): two Kummer series in ζ, of which the second has the sign of δ."""
    df, ratio = parameters.df, parameters.ratio
    angle, lam, half_order = angle_of(x, df), half_square(nc), times_power(exact_sum(df, k), 0.5)
    zeta = lam * angle.y
    offset = zeta * half_order
    shifted = offset + times_power(zeta, 0.5)
    even, odd, evens, odds, terms, live = splat(1), splat(1), splat(1), splat(1), splat(2), lanes_if(True)
    order = 0.0
    for _ in range(MOST_TERMS // 2):
        for _ in range(2):
            even *= growth(zeta, offset, order, (order + 1) * (order + 0.5))
            odd *= growth(zeta, shifted, order, (order + 1) * (order + 1.5))
            evens, odds, order = evens + even, odds + odd, order + 1
        terms = where(live, terms + 4, terms)
        live = matters(even, evens) | matters(odd, odds)  # for tiny ν the even terms dip before they rise
        if not any_lane(live):
            break
        even, odd = where(live, even, 0), where(live, odd, 0)

    odds *= nc * sqrt(2 * angle.y.hi)
    if k == 0:
        total = INVERSE_ROOT_TWO_PI * mad(0.5 * df * ratio, odds, evens)
    else:
        total = 0.5 * INVERSE_ROOT_PI * sqrt(df) * mad(ratio, evens, odds)
    return Scaled(unless_capped(total, live), -(lam + angle.xi * half_order)), terms


@leaf
def _step(skew: Vec, width: Vec) -> Vec:
    """The step in ln s, over `width`: 0.71 for a Gaussian, and less the more it is skewed."""
    return 1 / sqrt(mad(skew * width, mad(width, 48, 6.5), 1.97))


@kernel
def _trapezoids(order: Vec, u: Vec) -> tuple[Vec, Vec, Vec, Vec]:
    """∫ exp(−ν(eᵛ − 1 − v) − u²(eᵛ − 1)²/2) dv, and the same times eᵛ, in units of a width; that width; the nodes.

    eᵛ − 1 and eᵛ − 1 − v advance by addition formulas without cancellation, in units that keep them in range.
    """
    width = 1 / hypot(u, sqrt(order))
    share, half_rest = order * width * width, 0.5 * (u * width) * (u * width)
    step = _step(mad(half_rest, 2, 0.5), width)
    total, moment, nodes, capped = splat(0), splat(0), splat(1), lanes_if(False)
    for direction in (1.0, -1.0):
        first_excess = step * step * exp_remainder(direction * step * width)
        first_rise = mad(first_excess, width, direction * step)
        rise, excess, stride, live = first_rise, first_excess, first_rise * width, lanes_if(True)
        for _ in range(MOST_TERMS):
            depth = mad(half_rest * rise, rise, share * excess)
            term: Vec = where(live, exp(-at_most(depth, 200)), 0)
            total += term
            moment, nodes = where(live, mad(term, rise, moment), moment), where(live, nodes + 1, nodes)
            live &= depth < _DEPTH
            if not any_lane(live):
                break
            rise, excess = rise + mad(rise, stride, first_rise), excess + mad(rise, first_rise, first_excess)
        capped |= live
    total = unless_capped(total + 1, capped)
    return step * total, step * mad(moment, width, total), width, nodes


@kernel
def _lowered(df: Vec, nc: Vec, k: int, saddle: Saddle, steps: Vec, this: Vec, above: Vec) -> Vec:
    """(n + k) times the integral of order n + k, from those of order n + k + `steps` and the next, for b < 0.

    The recurrence is νJ(ν) = u²J(ν + 2) − buJ(ν + 1), all positive. The divisions are left to the end.
    """
    xs: Wide = saddle.gap + nc
    square, linear = xs * xs + saddle.s * df * saddle.s, xs * -nc
    divisor = splat(1)
    for j in range(_LEAST_ORDER - 1, -1, -1):
        live, order = steps > j, df + (k + j)
        below = product_unbiased(square, above) + product_unbiased(linear, this)
        this, above = where(live, below, this), where(live, this * order, above)
        if j > 0:
            divisor = where(live, divisor * order, divisor)
    return this / divisor


@kernel
def cylinder_integral(x: Vec, df: Vec, nc: Vec, k: int) -> tuple[Scaled, Vec]:
    """Mₖ by the trapezoidal rule in ln s about the peak, for b < 0 or a large bu."""
    steps: Vec = where(nc < 0, at_least(nearest_integer((_LEAST_ORDER - k) - at_most(df, 2 * _LEAST_ORDER)), 0), 0)
    saddle = saddle_of(x, df, nc, steps + k)
    total, above, width, nodes = _trapezoids(df + (steps + k), saddle.u)
    factor = df
    if any_lane(steps > 0):
        total = where(steps > 0, _lowered(df, nc, k, saddle, steps, total, above), total)
        factor = where(steps > 0, df / (df + k), df)

    peak = poisson_peak(0.5 * df)
    scale = peak.scale + times_power(saddle.log_s, k) - saddle.exponent
    value = times(times(Scaled(peak.mantissa * total / ROOT_TWO_PI, scale), factor), width)

    # For n < 1, S is so often near 0 that φ(δ) from there can outweigh the peak.
    crowded = lanes_if(k == 0) & (df < 1) & (nc > 0)
    if any_lane(crowded):
        origin = normal_density(0, df, at_most(nc, 2.0**500))
        value = where(crowded, plus(value, Scaled(origin.mantissa, origin.scale + saddle.log_s * df)), value)
    return value, nodes
