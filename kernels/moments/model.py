"""The moments as the driver sees them."""

from ..driver.blocks import blockwise
from ..driver.point import Point
from ..kinds import BETA, ORDER, STUDENT, TWO_SHAPES
from ..machine.compiler import leaf
from ..machine.lanes import Vec, splat
from .beta import beta_moment, length_of
from .f import f_moment
from .t import t_moment


@leaf
def _plan(kind: int, point: Point) -> tuple[Vec, Vec]:
    return length_of(point) if kind & BETA else splat(0), splat(0)


@leaf
def _finish(kind: int, point: Point, key: Vec, note: Vec) -> Vec:
    order = kind // ORDER
    if kind & STUDENT:
        return t_moment(order, point.shape, point.nc)
    return beta_moment(order, point) if kind & BETA else f_moment(order, kind & TWO_SHAPES != 0, point)


moments = blockwise(_plan, _finish)
