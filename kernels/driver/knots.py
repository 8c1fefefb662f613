"""The misses at a few values of a shape, and what they say of the roots between them."""

from ..elementary.binary import clamp
from ..elementary.logarithm import plain_log_and_excess
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, selectable, where


@selectable
@structure
class Knot:
    n: Vec
    miss: Vec


@leaf
def may_touch(before: Knot, least: Knot, after: Knot, noise: Vec) -> Mask:
    """Whether a local minimum could reach zero between its neighbours: a parabola's dip, eight times over."""
    lowest = (least.miss < before.miss) & (least.miss <= after.miss)
    return lowest & (least.miss - noise < before.miss + after.miss - 2 * least.miss)


@kernel
def distance(start: Vec, end: Vec) -> Vec:
    """ln(end/start), or less if that is out of range."""
    ratio = clamp(end / start, 2.0**-1000, 2.0**1000)
    return plain_log_and_excess(ratio, (end - start) / start)[0]


@leaf
def interpolated(newest: Knot, other: Knot, dropped: Knot, back: Vec) -> Vec:
    """The share of the way to the other end of the bracket at which to try next, by Chandrupatla's rule.

    That is inverse quadratic interpolation where the three knots make it monotone, and otherwise a half. `back` is
    the share at which the dropped knot lies.
    """
    a, b, c = newest.miss, other.miss, dropped.miss
    place, height = 1 / (1 - back), (a - b) / (c - b)
    smooth = (height * height < place) & ((1 - height) * (1 - height) < 1 - place)
    return where(smooth, a / (b - c) * (c / (b - a) - back * b / (c - a)), 0.5)
