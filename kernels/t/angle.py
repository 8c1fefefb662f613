"""The variable of the incomplete beta functions in (1.1): y = x²/(n + x²)."""

from ..elementary.logarithm import log_and_excess
from ..elementary.vast import Vast, narrow, vast
from ..elementary.wide import Wide, normalised
from ..machine.compiler import kernel, structure
from ..machine.lanes import Vec


@structure
class Angle:
    """y and c = 1 − y, the squared cosine and sine of the angle at which (x, √n) lies, and ξ = −ln c."""

    y: Wide
    c: Vast
    xi: Wide


@kernel
def angle_of(x: Vec, df: Vec) -> Angle:
    """The `Angle` of a point, for x ≥ 0 and df > 0 of any size."""
    size, n = vast(x), vast(df)
    square = size * size
    total = square + n
    y, c = narrow(square / total), n / total
    return Angle(normalised(y), c, normalised(-log_and_excess(c, -y)[0]))
