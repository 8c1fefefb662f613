"""The few numbers that place a point on the map of methods, in plain doubles."""

from ..driver.point import Point
from ..machine.compiler import leaf, structure
from ..machine.lanes import Vec, at_most, sqrt, where

# In ζt₀, the index of the series' largest term. Up to here its rounding errors stay near 1e-15. From here on R, which
# the loop integral and (5.9) leave out, is below e⁻⁴⁵ of the result.
SERIES_UP_TO = 50.0


@structure
class Position:
    c: Vec
    zeta: Vec
    peak: Vec  # ζt₀


@leaf
def position_of(x: Vec, df: Vec, nc: Vec) -> Position:
    """The `Position` of a point with x ≥ 0. ζ and ζt₀ may overflow."""
    rest = at_most(df / x, 2.0**1020)
    size = x + rest
    zeta = 0.5 * (nc * (x / size)) * nc
    return Position(rest / size, zeta, 0.5 * zeta + sqrt(zeta * (0.25 * zeta + 0.5 * df)))


@leaf
def reflected(point: Point) -> tuple[Vec, Vec, Vec]:
    """x, df and nc of the mirror image with x ≥ 0, by (1.2)."""
    return abs(point.x), point.shape, where(point.x < 0, -point.nc, point.nc)
