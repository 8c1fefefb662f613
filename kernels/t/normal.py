"""The upper tail of the standard normal distribution, which the studies' integrals need at every node.

It has the bits of the t's `sf` at df = ∞ and nc = 0, but spends nothing on choosing a method.
"""

from ..driver.blocks import blockwise
from ..driver.point import Point
from ..elementary.scaled import to_double
from ..machine.compiler import leaf
from ..machine.lanes import Vec, splat, where
from .limits import NORMAL_FROM_DF, normal_tail


@leaf
def _all_alike(kind: int, point: Point) -> tuple[Vec, Vec]:
    return splat(0), splat(0)


@leaf
def _upper_tail(kind: int, point: Point, key: Vec, note: Vec) -> Vec:
    smaller = to_double(normal_tail(point.x, splat(NORMAL_FROM_DF), splat(0)))
    return where(point.x > 0, smaller, 1 - smaller)


normal_upper_tails = blockwise(_all_alike, _upper_tail)
