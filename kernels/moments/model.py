"""The moments as the driver sees them."""

from math import inf

from ..beta.problem import is_moderate
from ..driver.blocks import blockwise
from ..driver.point import Point
from ..elementary.logarithm import log
from ..elementary.vast import plain
from ..kinds import BETA, CHI, LOGARITHM, ORDER, STUDENT, TWO_SHAPES
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, splat, where
from .beta import beta_moment, length_of
from .chi import chi_moment
from .f import f_moment
from .t import t_moment

_ONLY_FROM_INFINITY = 7000.0  # finite shapes give no such logarithm, but `Vast` has a finite stand-in for infinity


@leaf
def plan(kind: int, point: Point) -> tuple[Vec, Vec]:
    return length_of(point) if kind & BETA else splat(0), splat(0)


@leaf
def order_of(kind: int) -> int:
    return kind // ORDER % 8


@kernel
def _finish(kind: int, point: Point, key: Vec, note: Vec) -> Vec:
    order = order_of(kind)
    if kind & CHI:
        return chi_moment(order, point.shape, point.nc).value
    if kind & STUDENT:
        value = t_moment(order, point.shape, point.nc)
    elif kind & BETA:
        value = beta_moment(order, point)
    elif kind & TWO_SHAPES:
        value = f_moment(order, True, False, point)
    else:  # so little work that the exponents would be most of it
        value = f_moment(order, False, True, point) if is_moderate(point) else f_moment(order, False, False, point)
    if not kind & LOGARITHM:
        return plain(value)
    logarithm = log(value).hi
    return where(abs(logarithm) > _ONLY_FROM_INFINITY, logarithm * inf, logarithm)


moments = blockwise(plan, _finish)
