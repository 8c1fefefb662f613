"""The scan of scan.py on an estimate whose error is bounded, for as long as that leaves no doubt.

An estimate costs a fifth of a tail, and mostly brackets the root. The misses here are in the normal score.
"""

from collections.abc import Callable
from math import inf

from ..elementary.constants import ROOT_TWO_PI
from ..elementary.special import mills
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, copysign, mad, splat, where
from .knots import Knot, may_touch
from .point import Point, shape_of, with_shape
from .stepping import LARGEST
from .target import refined, score_of, target_of

Estimate = Callable[[int, Point], tuple[Vec, Vec]]  # the cdf's normal score, and a bound on its error; or NaN
Reach = Callable[[int, Point], tuple[Vec, Vec]]

_MARGIN = 1.2  # the bracket reaches by this factor to each side of the estimate's root


@structure
class _Aim:
    score: Vec
    sign: Vec  # that makes the miss positive at n = ∞


@leaf
def _in_logarithm(aim: _Aim, miss: Vec) -> Vec:
    """The miss in the logarithm of the smaller tail, by that logarithm's slope half way."""
    return miss / (ROOT_TWO_PI * mills(at_least(mad(0.5 * copysign(1, aim.score) * aim.sign, miss, abs(aim.score)), 0)))


def preview(
    estimate: Estimate, reach: Reach
) -> tuple[Callable[[int, Point], tuple[Vec, Mask]], Callable[[int, Point, Vec], tuple[Knot, Knot, Mask]]]:
    @kernel
    def aim_of(kind: int, point: Point) -> tuple[_Aim, Vec]:
        """What is sought, and the least that the miss at n = ∞ can be."""
        target = target_of(kind, shape_of(kind, point))
        wanted = refined(score_of(target), target)
        score, doubt = estimate(kind, with_shape(kind, point, splat(inf)))
        return _Aim(wanted, copysign(1, score - wanted)), abs(score - wanted) - doubt

    @kernel
    def missed(kind: int, point: Point, aim: _Aim, n: Vec) -> tuple[Vec, Vec]:
        score, doubt = estimate(kind, with_shape(kind, point, n))
        return aim.sign * (score - aim.score), doubt

    @kernel
    def look_ahead(kind: int, point: Point) -> tuple[Vec, Mask]:
        """A shape with no root above twice it; and where it is close to the largest root."""
        aim, limit = aim_of(kind, point)
        live = limit > 0
        n: Vec = where(live, at_most(reach(kind, point)[1] / at_most(0.5 * limit, 0.25), LARGEST), LARGEST)
        higher = high = Knot(splat(inf), limit)
        near = live & ~live
        while any_lane(live):  # n halves each time, until the doubt is too great
            miss, doubt = missed(kind, point, aim, n)
            fall = high.miss - miss
            falls_clearly = (fall * (_MARGIN - 1) > doubt) & (miss <= doubt) & (high.n < inf)
            near |= live & falls_clearly

            # With the doubt on its side, a dip is seen wherever the true misses would show one.
            least = Knot(high.n, high.miss - 2 * doubt)
            live_on = (miss > doubt) & ~((higher.n < inf) & may_touch(higher, least, Knot(n, miss), doubt))
            root = n / mad(0.5, miss / fall, 1)  # the miss is nearly linear in 1/n
            higher, high = high, Knot(n, miss)
            n = where(live, where(live_on, 0.5 * n, where(falls_clearly, root, n)), n)
            live &= live_on
        return n, near

    @kernel
    def bracket(kind: int, point: Point, n: Vec) -> tuple[Knot, Knot, Mask]:
        """Knots below and above n, with rough misses as scan.py has them; and where their signs are sure."""
        aim, low, high = aim_of(kind, point)[0], n / _MARGIN, n * _MARGIN
        (below, its_doubt), (above, doubt) = missed(kind, point, aim, low), missed(kind, point, aim, high)
        sure = (below < -its_doubt) & (above > doubt)
        return Knot(low, _in_logarithm(aim, below)), Knot(high, _in_logarithm(aim, above)), sure

    return look_ahead, bracket
