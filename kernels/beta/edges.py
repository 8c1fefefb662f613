"""Arguments outside the domain, and x at or beyond an end of the support."""

from math import inf, nan

from ..driver.point import Outcome, Point
from ..elementary.constants import ROOT_TWO_PI
from ..elementary.scaled import Scaled, times
from ..elementary.vast import halved, moderate, vast
from ..elementary.wide import widen
from ..kinds import BETA, IN_NC, MARCUM, ODDS, TWO_SHAPES
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Mask, at_least, lanes_if, splat, sqrt, where

_HUGE = 2.0**200


@leaf
def _top(kind: int) -> float:
    return 1.0 if kind & BETA else inf


@leaf
def _is_valid(kind: int, point: Point) -> Mask:
    """Where two infinite arguments pull opposite ways there is no limit."""
    valid, boundless = (point.shape > 0) & (point.second > 0) & (point.nc >= 0), point.nc == inf
    if kind & (BETA | ODDS):
        return valid & (point.x == point.x) & ~((point.second == inf) & (boundless | (point.shape == inf)))
    if kind & TWO_SHAPES:
        return valid & (point.x == point.x) & ~(boundless & ((point.x == inf) | (point.shape == inf)))
    return (
        valid & (point.x >= (0.0 if kind & MARCUM else -inf)) & ~((point.x == inf) & (boundless | (point.shape == inf)))
    )


@leaf
def _far_apart(kind: int, point: Point) -> tuple[Mask, Mask]:
    """Whether Marcum's b is far below the distribution, or far above. Its squares can then be beyond any method."""
    if not kind & MARCUM:
        return lanes_if(False), lanes_if(False)
    centre = at_least(point.nc, sqrt(point.shape))  # within a factor of 2; the standard deviation is below 1
    return (centre > _HUGE) & (centre < inf) & (point.x < 0.25 * centre), (point.x > _HUGE) & (0.25 * point.x > centre)


@leaf
def is_edge(kind: int, point: Point) -> Mask:
    below, above = _far_apart(kind, point)
    return ~(_is_valid(kind, point) & (point.x > 0) & (point.x < _top(kind))) | below | above


@kernel
def edge(kind: int, point: Point) -> Outcome:
    """The tail beyond x is 0. At an end the density is its limit: 0 or infinite, unless the shape there is 1."""
    nothing = where(_is_valid(kind, point), splat(-inf), nan)
    upper = (point.x > 0) & ~_far_apart(kind, point)[0]
    shape, unit, level = point.shape, 2.0, moderate(1.0 if kind & TWO_SHAPES else 0.5)
    if kind & BETA:
        shape, unit = where(upper, point.second, point.shape), 1.0
        level = where(upper, vast(point.shape) + halved(vast(point.nc)), vast(point.second))
    decay = where(upper, 0, -0.5 * point.nc)
    if kind & MARCUM:  # of the order ½, it is the length of one normal variable
        unit, level, decay = 0.5, moderate(2 / ROOT_TWO_PI), decay * point.nc
    scale = where(shape == unit, decay, where((shape < unit) & (decay > -inf), inf, nothing))
    at_an_end = (nothing < 0) & ((point.x == 0) | ((point.x == _top(kind)) & (point.x < inf)))
    zero, density = Scaled(splat(1), widen(nothing)), Scaled(splat(1), widen(where(at_an_end, scale, nothing)))
    density = where(at_an_end & (shape == unit), times(density, level), density)
    if kind & BETA:  # `level` has only a finite stand-in for infinity
        boundless = where(upper, at_least(point.shape, point.nc), point.second) == inf
        density = where(at_an_end & (shape == unit) & boundless & (decay > -inf), Scaled(splat(1), widen(inf)), density)
    return Outcome(zero, where(upper, 1, 0), zero if kind & IN_NC else density, splat(nan), splat(0))
