"""The probability that is asked for, as the logarithm of the smaller tail."""

from math import inf, nan
from math import log as _log

from ..elementary.binary import clamp
from ..elementary.exponential import expm1
from ..elementary.logarithm import log
from ..elementary.wide import Wide, widen
from ..machine.compiler import kernel
from ..machine.lanes import Mask, Vec, where

_LOG_HALF = _log(0.5)


@kernel
def smaller_tail(given: Vec, is_logarithm: bool) -> tuple[Wide, Mask]:
    """That logarithm, NaN for what is no probability, and whether it belongs to the other tail than the one given."""
    if is_logarithm:
        other = given > _LOG_HALF
        p = -expm1(clamp(given, -1, 1))
    else:
        other = given > 0.5
        p = where(other, 1 - given, given)
    logarithm: Wide = where(p > 0, log(p), where(p == 0, -inf, nan))
    if is_logarithm:
        logarithm = where(other, logarithm, widen(given))
    return logarithm, other
