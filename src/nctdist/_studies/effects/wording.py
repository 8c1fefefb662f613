"""An estimate and its limits in a sentence."""

import math
from collections.abc import Iterable

from nctdist._studies.effects.request import Effect
from nctdist._studies.framework.words import interval

BY_CHANCE = "chance alone explains some of any sample's variance"


def estimate(request: Effect, name: str, value: float, limits: Iterable[float], *, exact: bool = True) -> str:
    """A sentence such as "Cohen's d = 0.9, 95% confidence interval 0.2 to 1.7."."""
    shown, words = interval([value, *limits], **request.level)
    return f"{name} = {shown}, {words}." if exact else f"{name} = {shown}, approximate {words}."


def limits_alone(request: Effect, limits: Iterable[float]) -> str:
    """Words such as "95% confidence interval 0.2 to 1.7"."""
    return interval([math.nan, *limits], **request.level)[1]


def note_if_outside(request: Effect, what: str, value: float, limits: Iterable[float], bias: str = "") -> None:
    """Say why an estimate lies outside its own limits. `bias` is why it tends to be too high, if it does."""
    low, high = limits
    if value > high and bias:
        request.note(f"{what} lies above its interval, since {bias}", "approximation")
    elif value > high or value < low:
        request.note(
            f"{what} lies outside its interval, which is centred on the true value that would make it the median, and "
            "is too narrow to reach it at this confidence",
            "approximation",
        )
