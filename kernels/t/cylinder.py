"""The derivatives of F, which by (2.12) and (2.13) are parabolic cylinder functions.

With Aₙ of (2.3), let Mₖ = (2Aₙ/√(2π)) ∫ s^(n + k − 1) exp(−(xs − δ)²/2 − ns²/2) ds. Then ∂F/∂x = M₁ and
∂F/∂δ = −M₀. The integrand is positive, and its shape depends on b = δ√y and the order ν = n + k alone:

    Mₖ ∝ e^(−λ) c^(ν/2) W(b),      W(b) = ∫ u^(ν − 1) exp(bu − u²/2) du.

Each method also gives the bend: ∂(ln M₁)/∂x or ∂(ln M₀)/∂δ.
"""

from math import nan

from ..driver.point import Outcome, of_slope
from ..elementary.binary import hypot, nearest_integer
from ..elementary.constants import INVERSE_ROOT_PI, INVERSE_ROOT_TWO_PI, ROOT_TWO_PI
from ..elementary.convergence import MOST_TERMS, Linear, linear, matters, product_unbiased, unless_capped
from ..elementary.exponential import exp, exp_remainder
from ..elementary.scaled import Scaled, plus, times
from ..elementary.special import gamma_ratio, poisson_peak
from ..elementary.vast import plain, vast
from ..elementary.wide import Wide, exact_sum, half_square, times_power
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, any_lane, at_least, at_most, lanes_if, mad, splat, sqrt, where
from .angle import angle_of
from .limits import normal_density
from .saddle import Saddle, saddle_of
from .series import STRIDE, growth

_LEAST_ORDER = 12  # for b < 0 the integrand falls only as sᵛ to the left, so a smaller order is first raised to this
_CROWDED_BELOW = 2.0**-4  # in n; above this the origin weighs less than 1e-19
_DEPTH = 36.5  # the last node on each side is the first with an exponent below minus this


@leaf
def _kummer_sums(line: Linear, odd: Vec, weighed: bool) -> tuple[Vec, Vec, Vec, Vec, Vec]:
    """The even series from 1 and the odd; if `weighed`, both with each term times its power of b; and the terms."""
    evens, odds, even_moment, odd_moment = splat(1), odd, splat(0), odd
    even, terms, live = evens, splat(2), lanes_if(True)
    for first in range(0, 2 * MOST_TERMS, STRIDE):
        more_even, more_odd, for_even, for_odd = splat(-0.0), splat(-0.0), splat(-0.0), splat(-0.0)
        for i in range(0, STRIDE, 2):
            even, odd = even * growth(line, first, i), odd * growth(line, first, i + 1)
            for_even, for_odd = for_even + more_even, for_odd + more_odd
            more_even, more_odd = more_even + even, more_odd + odd
        evens, odds = where(live, evens + more_even, evens), where(live, odds + more_odd, odds)
        if weighed:
            power = terms + (STRIDE - 2)
            even_moment = where(live, mad(more_even, power, mad(for_even, -2, even_moment)), even_moment)
            odd_moment = where(live, mad(more_odd, power + 1, mad(for_odd, -2, odd_moment)), odd_moment)
        terms = where(live, terms + STRIDE, terms)
        live &= matters(even, evens) | matters(abs(odd), abs(odds))  # for tiny ν the even terms dip before they rise
        if not any_lane(live):
            break
    return unless_capped(evens, live), odds, even_moment, odd_moment, terms


@kernel
def cylinder_series(x: Vec, df: Vec, nc: Vec, k: int, with_bend: bool) -> Outcome:
    """Mₖ by expanding exp(xδs): two Kummer series in ζ, of which the second has the sign of δ."""
    angle, lam, half_order = angle_of(x, df), half_square(nc), times_power(exact_sum(df, k), 0.5)
    zeta, ratio, bend = lam * angle.y, gamma_ratio(0.5 * df), splat(nan)
    line, odd = linear(zeta, zeta * half_order), nc * sqrt(2 * angle.y.hi)
    sums = _kummer_sums(line, odd, True) if with_bend else _kummer_sums(line, odd, False)
    evens, odds, even_moment, odd_moment, terms = sums
    if k == 0:
        total = mad(0.5 * df * ratio, odds, evens)
        if with_bend:
            bend = mad(0.5 * df * ratio, odd_moment, even_moment) / (total * nc) - nc
        total *= INVERSE_ROOT_TWO_PI
    else:
        total = mad(ratio, evens, odds)
        if with_bend:
            bend = mad(mad(ratio, even_moment, odd_moment) / total, plain(angle.c), -(df + 1) * angle.y.hi) / x
        total *= 0.5 * INVERSE_ROOT_PI * sqrt(df)
    return of_slope(Scaled(total, -(lam + angle.xi * half_order)), bend, terms)


@leaf
def _step(skew: Vec, width: Vec) -> Vec:
    """The step in ln s, over `width`: 0.71 for a Gaussian, and less the more it is skewed."""
    return 1 / sqrt(mad(skew * width, mad(width, 48, 6.5), 1.97))


@kernel
def _trapezoids(order: Vec, u: Vec) -> tuple[Vec, Vec, Vec, Vec]:
    """∫ exp(−ν(eᵛ − 1 − v) − u²(eᵛ − 1)²/2) dv in units of a width; the mean of eᵛ − 1; that width; the nodes.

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
    return step * total, moment * width / total, width, nodes


@kernel
def _lowered(df: Vec, nc: Vec, k: int, saddle: Saddle, steps: Vec, this: Vec, lift: Vec) -> tuple[Vec, Vec]:
    """(n + k) times the integral of order n + k and its mean of eᵛ − 1, from those of order n + k + `steps`, for b < 0.

    The recurrence is νJ(ν) = u²J(ν + 2) − buJ(ν + 1), all positive. The divisions are left to the end.
    """
    xs: Wide = saddle.gap + nc
    square, linear = xs * xs + saddle.s * df * saddle.s, xs * -nc
    divisor, above = splat(1), mad(this, lift, this)
    for j in range(_LEAST_ORDER - 1, -1, -1):
        live, order = steps > j, df + (k + j)
        below = product_unbiased(square, above) + product_unbiased(linear, this)
        this, above = where(live, below, this), where(live, this * order, above)
        if j > 0:
            divisor = where(live, divisor * order, divisor)
    return this / divisor, above / this - 1


@kernel
def cylinder_integral(x: Vec, df: Vec, nc: Vec, k: int) -> Outcome:
    """Mₖ by the trapezoidal rule in ln s about the peak, for b < 0 or a large bu."""
    steps: Vec = where(nc < 0, at_least(nearest_integer((_LEAST_ORDER - k) - at_most(df, 2 * _LEAST_ORDER)), 0), 0)
    saddle = saddle_of(x, df, nc, steps + k)
    total, lift, width, nodes = _trapezoids(df + (steps + k), saddle.u)
    factor = vast(df)
    if any_lane(steps > 0):
        lowered, its_lift = _lowered(df, nc, k, saddle, steps, total, lift)
        total, lift = where(steps > 0, lowered, total), where(steps > 0, its_lift, lift)
        factor /= vast(where(steps > 0, df + k, 1))

    peak = poisson_peak(0.5 * df)
    scale = peak.scale + times_power(saddle.log_s, k) - saddle.exponent
    value = times(Scaled(peak.mantissa * total / ROOT_TWO_PI, scale), factor * vast(width))
    if k == 0:
        xs = x * saddle.s.hi  # for large δ, xs × lift is below its own rounding error, but its limit is known
        bend = saddle.gap.hi + where(nc > 2.0**26, -1 / xs, xs * lift)
    else:
        bend = (nc * saddle.root_c) * (saddle.root_c * saddle.s.hi) * (1 + lift) - (df + 1) * saddle.root_y * (
            saddle.root_y / x
        )

    # For small n, S is so often near 0 that φ(δ) from there can outweigh the peak.
    crowded = lanes_if(k == 0) & (df < _CROWDED_BELOW) & (nc > 0)
    if any_lane(crowded):
        origin = normal_density(0, df, at_most(nc, 2.0**500))
        value = where(crowded, plus(value, Scaled(origin.mantissa, origin.scale + saddle.log_s * df)), value)
    return of_slope(value, where(crowded, nan, bend), nodes)
