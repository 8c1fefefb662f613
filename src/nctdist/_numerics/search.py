"""The least whole number that is large enough, for many problems at once and with no bracket given."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nctdist._numerics.arguments import Array, Mask

LARGEST_SIZE = 2.0**53  # doubles count in ones up to here
TOO_LARGE = "it would take more than 9e15 observations"

_TERMS_AHEAD, _FEWEST_AHEAD = 200_000, 10  # the work that goes into checking the sizes beyond an answer
_FINEST = 200  # where there is work for no more, sizes are told apart to one part in this, which simulation cannot beat


def smallest_size(
    suffices: Callable[..., Mask], start: Array, args: Sequence[NDArray[Any]], guess: ArrayLike | None = None
) -> Array:
    """The least integer n ≥ start with suffices(n, *args), or infinity if there is none up to LARGEST_SIZE.

    Every n beyond the answer must suffice too. From the guess, or the start, the stride doubles until the answer is
    passed, and bisection finishes.
    """
    fails, works = np.array(start - 1), np.full(np.shape(start), np.inf)
    first = start if guess is None else np.clip(np.rint(guess), start, LARGEST_SIZE)
    while (unsettled := (works - fails > 1) & (fails < LARGEST_SIZE)).any():
        halfway = fails + np.floor((works - fails) / 2)
        down = np.where(works <= first, np.maximum(2 * works - first - 1, halfway), halfway)
        trial = np.where(np.isinf(works), np.maximum(2 * fails - first + 2, first), down)
        trial = np.minimum(trial[unsettled], LARGEST_SIZE)
        enough = suffices(trial, *(arg[unsettled] for arg in args))
        works[unsettled] = np.where(enough, trial, works[unsettled])
        fails[unsettled] = np.where(enough, fails[unsettled], trial)
    return works


def lasting_size(
    powers: Callable[[Array], Array], target: float, guess: float, least: float, terms: Callable[[float], float]
) -> float:
    """The least size from which a saw-toothed power stays at or above the target. `terms` is the work at one size.

    Sizes are checked up to about twice the answer: all if the work allows, else the next ones and a spread of the rest.
    """
    n = float(smallest_size(lambda n: powers(n) >= target, np.array(float(least)), (), guess))
    passed = np.empty(0)
    while n < LARGEST_SIZE:
        reach, affordable = n + 20, _TERMS_AHEAD / terms(n)
        half = int(min(max(affordable, _FEWEST_AHEAD) / 2, reach))
        step = max(n // _FINEST, 1) if affordable < _FEWEST_AHEAD else 1
        ahead = n + np.append(step * np.arange(half), np.rint(np.geomspace(step * half, reach, half)))
        ahead = np.setdiff1d(ahead, passed)
        short = ahead[powers(ahead) < target] if ahead.size else ahead
        if not short.size:
            break
        n, passed = short.max() + step, np.append(passed, ahead)
    return n
