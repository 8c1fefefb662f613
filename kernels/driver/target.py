"""The probability that is asked for, as the logarithm of the smaller tail."""

from math import inf, nan
from math import log as _log
from math import sqrt as _sqrt

from ..elementary.binary import clamp
from ..elementary.constants import NORMAL_SCORE, ROOT_TWO_PI
from ..elementary.exponential import expm1
from ..elementary.logarithm import log, plain_log
from ..elementary.special import mills
from ..elementary.vast import vast
from ..elementary.wide import Wide, normalised, widen
from ..kinds import LOGARITHM, UPPER
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, lanes_if, mad, polynomial, splat, sqrt, where

_LN2 = _log(2)
_ROOT_TWO, _MEDIAN = _sqrt(2), _sqrt(2 * _LN2)
_ACCURACY = 2.0**-48  # of a computed tail


@structure
class Target:
    logarithm: Wide  # NaN for what is no probability
    upper: Mask
    noise: Vec  # a logarithm that misses by this much is within the rounding of what was given
    floor: Vec  # and so is one below this, if that was 1


@kernel
def target_of(kind: int, given: Vec) -> Target:
    if kind & LOGARITHM:
        other, noise, floor = given > -_LN2, splat(_ACCURACY), splat(-inf)
        p = -expm1(clamp(given, -1, 1))
    else:
        other = given > 0.5
        p = where(other, 1 - given, given)
        noise, floor = _ACCURACY + where(other & (p > 0), 2.0**-53 / p, 0), where(given == 1, -53 * _LN2, splat(-inf))
    logarithm: Wide = where(p > 0, normalised(log(vast(p))), where(p == 0, -inf, nan))
    if kind & LOGARITHM:
        logarithm = where(other, logarithm, widen(given))
    return Target(logarithm, other ^ lanes_if(kind & UPPER != 0), noise, floor)


@leaf
def miss_of(found: Wide, target: Target) -> Vec:
    """The logarithm found less that wanted. Equal infinities agree."""
    wanted = target.logarithm
    return where(found.hi == wanted.hi, 0, found.hi - wanted.hi) + (found.lo - wanted.lo)


@leaf
def score_of(target: Target) -> Vec:
    """The normal variate with the same tail, to about 0.001."""
    depth = -target.logarithm.hi
    w = _ROOT_TWO * sqrt(depth)
    size = (depth - _LN2) / (0.5 * (w + _MEDIAN)) * mad(polynomial(1 / w, NORMAL_SCORE), 1 / w, 1)
    return where(target.upper, size, -size)


@kernel
def refined(score: Vec, target: Target) -> Vec:
    """`score_of` after a step of Newton's method, to within 5e-7."""
    size = abs(score)
    ratio = mills(size)
    step = (mad(-0.5 * size, size, -target.logarithm.hi) + plain_log(ratio)) * (ROOT_TWO_PI * ratio)
    return where(target.upper, size + step, -(size + step))
