"""Searches with no fixed brackets, for many problems at once."""

from collections.abc import Callable, Sequence

import numpy as np

from nctdist._applications.arguments import Array, Mask, require

LARGEST_SIZE = 2.0**53  # doubles count in ones up to here
TOO_LARGE = "it would take more than 9e15 observations"


def smallest_size(suffices: Callable[..., Mask], start: Array, args: Sequence[Array]) -> Array:
    """The least integer n ≥ start with suffices(n, *args), or infinity if there is none up to LARGEST_SIZE.

    Every n beyond the answer must suffice too. The stride doubles until one does, and bisection finishes.
    """
    fails, works = np.array(start - 1), np.full(np.shape(start), np.inf)
    while (unsettled := (works - fails > 1) & (fails < LARGEST_SIZE)).any():
        trial = np.where(np.isinf(works), 2 * fails - start + 2, fails + np.floor((works - fails) / 2))
        trial = np.minimum(trial[unsettled], LARGEST_SIZE)
        enough = suffices(trial, *(arg[unsettled] for arg in args))
        works[unsettled] = np.where(enough, trial, works[unsettled])
        fails[unsettled] = np.where(enough, fails[unsettled], trial)
    return works


def positive_root(
    excess: Callable[..., Array], guess: Array, spread: Array | float, args: Sequence[Array], *, name: str
) -> Array:
    """The x > 0 where the monotone excess(x, *args) vanishes. `spread` is the likely relative error of the guess."""
    from scipy.optimize.elementwise import bracket_root, find_root

    def in_logs(u: Array, guess: Array, *args: Array) -> Array:
        return excess(guess * np.exp(u), *args)

    bracket = bracket_root(in_logs, -spread, spread, args=(guess, *args), factor=4, maxiter=40).bracket
    root = find_root(in_logs, bracket, args=(guess, *args), tolerances={"xatol": np.finfo(float).eps, "fatol": 0})
    require(np.asarray(root.success), f"{name} is beyond the reach of double precision")
    return np.asarray(guess * np.exp(root.x))
