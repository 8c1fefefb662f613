"""The saddle point, and the exponent that all the large-parameter methods share.

With S² a chi-square over n, the tails and the density are integrals over s of the joint density of S and the normal
variable, which is exp(−E(s)) apart from slowly varying factors:

    2E(s) = (xs − δ)² + n(s² − 1 − 2 ln s).

The least value of 2E is nη² of (6.21). An integrand with a further factor sᵏ peaks where (n + x²)s² − xδs = n + k.
E is stationary there, so a rounded s does no harm as long as E is then evaluated exactly; that is done in
double-double.
"""

from ..elementary.binary import hypot
from ..elementary.logarithm import log_and_excess
from ..elementary.vast import Vast
from ..elementary.wide import Wide, exact_product, exact_sum, half_square, or_infinity, times_power, widen
from ..machine.compiler import kernel, structure
from ..machine.lanes import Real, Vec, at_least, mad, sqrt, where

_SHIFT = 600  # an s below 2⁻⁵⁰⁰ is carried times 2⁶⁰⁰


@structure
class Saddle:
    root_y: Vec
    root_c: Vec
    b: Vec  # δ√y
    u: Vec  # s√(n + x²), the positive root of u² − bu = n + k; the paper's t₀ is u/b
    s: Wide
    log_s: Wide
    gap: Wide  # xs − δ
    exponent: Wide  # E(s), without the factor sᵏ; infinite if it overflows


@kernel
def saddle_of(x: Vec, df: Vec, nc: Vec, k: Real) -> Saddle:
    """The `Saddle` of a point, for x ≥ 0, df > 0 and nc of any finite size, and k ≥ 0."""
    order, root_df = df + k, sqrt(df)
    radius = hypot(x, root_df)
    root_y, root_c = x / radius, root_df / radius
    b = nc * root_y
    u = hypot(0.5 * b, sqrt(order)) + 0.5 * abs(b)
    u = where(b > 0, u, order / u)
    shifted = u < radius * 2.0**-500
    unit: Vec = where(shifted, 2.0**-_SHIFT, 1.0)
    lift: Vec = where(shifted, 2.0 ** (_SHIFT / 2), 1.0)  # half on each side, so that neither leaves the range
    carried = at_least(u * lift / (radius * (unit * lift)), 2.0**-1000)
    rough = carried * unit

    # Near 1 it is m = s − 1 that is given a double's precision. The gap is halved because xs can round to overflow.
    near = abs(rough - 1) < 0.25
    inverse = 1 / radius
    small = rough * mad(root_y, nc - x, k * inverse) * inverse / mad(order * inverse, inverse, rough)
    m = where(near, widen(small), exact_sum(rough, -1))
    lever = 0.5 * x * unit
    half_gap = exact_product(lever, where(near, small, carried)) + exact_sum(where(near, lever, 0), -0.5 * nc)

    # Where x² ≫ n the valley is narrower than the spacing of the doubles. Then the gap is the well-conditioned unknown:
    # take it from the stationary condition and move s to match.
    narrow = (nc > 0) & (x > root_df)
    half_inverse = 0.25 / (lever * carried)
    wanted = mad(-df * m.hi, (2 + m.hi) * half_inverse, k * half_inverse)
    nudge: Vec = where(narrow, ((wanted - half_gap.hi) - half_gap.lo) / lever, 0)
    gap = times_power(where(narrow, widen(wanted), half_gap), 2)
    m = m + nudge * unit
    s = where(near, m + 1, exact_sum(carried, nudge))

    log_s, excess = log_and_excess(Vast(s, where(shifted, -_SHIFT, 0)), m)
    exponent = half_square(gap) + times_power(m, 0.5) * df * m + excess * df
    exponent = where(rough > 2.0**900, half_square(nc * root_c), exponent)  # s may overflow though E does not
    return Saddle(root_y, root_c, b, u, times_power(s, unit), log_s, gap, or_infinity(exponent))
