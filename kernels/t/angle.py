"""The variable of the incomplete beta functions in (1.1): y = x²/(n + x²)."""

from ..elementary.binary import clamp, frexp, two_to
from ..elementary.logarithm import log1p, times_ln2
from ..elementary.wide import Wide, exact_product, times_power, widen
from ..machine.compiler import kernel, structure
from ..machine.lanes import Vec, at_least

_RANGE = 400  # y and c stop at 2⁻⁴⁰⁰, where no method can tell them from 0; ln c does not


@structure
class Angle:
    """y and c = 1 − y, the squared cosine and sine of the angle at which (x, √n) lies, and ξ = −ln c."""

    y: Wide
    c: Vec
    xi: Wide


@kernel
def angle_of(x: Vec, df: Vec) -> Angle:
    """For x ≥ 0 and df > 0 of any size."""
    x_fraction, x_power = frexp(x)
    df_fraction, df_power = frexp(df)
    power = 2 * x_power - df_power
    odds = times_power(exact_product(x_fraction, x_fraction) / df_fraction, two_to(clamp(power, -_RANGE, _RANGE)))
    c = widen(1) / (odds + 1)
    return Angle(odds * c, c.hi, log1p(odds) + times_ln2(at_least(power - _RANGE, 0)))
