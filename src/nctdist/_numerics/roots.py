"""The roots of many monotone functions at once, from a guess at each and with no bracket given.

A bracket grows from the guess on both sides until the sign changes. It is then narrowed by the method of Chandrupatla
(1997): inverse quadratic interpolation where the three latest points show that to be safe, and bisection elsewhere.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nctdist._numerics.arguments import Array, quiet, require

Excess = Callable[..., Array]

_GROWTH = 4  # of a bracket's reach, at each step
_MAX_WIDENINGS = 40
_MAX_NARROWINGS = 400  # bisection alone takes the widest bracket to rounding in half as many
_EPSILON = float(np.finfo(float).eps)


@quiet
def real_root(
    excess: Excess, guess: Array | float, spread: Array | float, args: Sequence[NDArray[Any]], *, name: str
) -> Array:
    """The x at which the monotone function `excess(x, *args)` is zero, for each element of the broadcast arguments.

    `spread` is the likely error of the guess. If there is no root, a ValueError says so, and calls it `name`.
    """
    shape = np.broadcast_shapes(np.shape(guess), np.shape(spread), *map(np.shape, args))
    guess, spread, *args = (np.broadcast_to(array, shape).ravel() for array in (guess, spread, *args))

    def evaluate(x: Array, problems: NDArray[np.intp]) -> Array:
        return np.asarray(excess(x, *(arg[problems] for arg in args)))

    root = _narrow(evaluate, *_bracket(evaluate, guess, spread)).reshape(shape)
    require(~np.isnan(root), f"{name} is beyond the reach of double precision")
    return root


def positive_root(
    excess: Excess, guess: Array, spread: Array | float, args: Sequence[NDArray[Any]], *, name: str
) -> Array:
    """As `real_root`, for a root that is positive. `spread` is the likely relative error of the guess."""

    def in_logs(u: Array, guess: Array, *args: Array) -> Array:
        return excess(guess * np.exp(u), *args)

    return np.asarray(guess * np.exp(real_root(in_logs, 0.0, spread, (guess, *args), name=name)))


def _bracket(evaluate: Excess, guess: Array, spread: Array) -> tuple[Array, Array]:
    """Two rows of points between which the sign changes, and the values there. They are NaN where none was found."""
    sides = np.array([[-1.0], [1.0]])
    problems = np.arange(guess.size)
    ends, heights = np.full((2, 2, guess.size), np.nan)
    points = guess + sides * spread
    values = evaluate(points.ravel(), np.tile(problems, 2)).reshape(2, -1)
    earlier, earlier_values = points[::-1], values[::-1]  # at first, each side's inner end is the other side
    for step in range(1, _MAX_WIDENINGS + 1):
        crossed = np.sign(values) * np.sign(earlier_values) <= 0
        for side, found in enumerate(crossed):
            ends[:, problems[found]] = earlier[side, found], points[side, found]
            heights[:, problems[found]] = earlier_values[side, found], values[side, found]
        still = ~crossed.any(axis=0) & ~np.isnan(values).all(axis=0)
        if not still.any():
            break
        problems, earlier, earlier_values = problems[still], points[:, still], values[:, still]
        points = guess[problems] + sides * spread[problems] * float(_GROWTH) ** step
        # A side is given up once its value is NaN, or clearly further from zero than that of the other side.
        hopeful = ~np.isnan(earlier_values) & ~(abs(earlier_values) > (1 + 1e-6) * abs(earlier_values[::-1]))
        points, values = np.where(hopeful, points, earlier), earlier_values.copy()
        values[hopeful] = evaluate(points[hopeful], np.broadcast_to(problems, hopeful.shape)[hopeful])
    return ends, heights


def _narrow(evaluate: Excess, ends: Array, heights: Array) -> Array:
    """The root in each bracket. Of the three points kept, a is the latest, b has the other sign, and c is beyond a."""
    root = np.full(ends.shape[1], np.nan)
    problems = np.flatnonzero(~np.isnan(ends[0]))
    (a, b), (fa, fb) = ends[:, problems], heights[:, problems]
    fraction = fa / (fa - fb)  # of the way from a to b; the first step is the secant's
    fraction = np.where((fraction > 0) & (fraction < 1), fraction, 0.5)
    for _ in range(_MAX_NARROWINGS):
        best = np.where(abs(fa) < abs(fb), a, b)
        least = _EPSILON * (2 * abs(best) + 0.5) / abs(b - a)  # the smallest step that rounding would not undo
        done = (least >= 0.5) | (fa == 0) | (fb == 0)
        root[problems[done]] = best[done]
        going = ~done & ~np.isnan(fa)
        if not going.any():
            break
        problems, a, b, fa, fb, fraction, least = (array[going] for array in (problems, a, b, fa, fb, fraction, least))
        x = a + np.clip(fraction, least, 1 - least) * (b - a)
        fx = evaluate(x, problems)
        same = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        along, rise = (a - b) / (c - b), (fa - fb) / (fc - fb)
        safe = (rise * rise < along) & ((1 - rise) ** 2 < 1 - along)
        quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        fraction = np.where(safe, quadratic, 0.5)
    return root
