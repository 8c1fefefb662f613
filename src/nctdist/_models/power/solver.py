"""The size or the effect at which a model has a given power.

The solver knows no design. It may start from a model's guess, but every answer is settled by `Model.power` alone, so a
model that wraps another is solved as rightly as a plain one.
"""

from functools import reduce

import numpy as np
from numpy.typing import NDArray

from nctdist._models.power.allocation import Allocation
from nctdist._models.power.model import Model, Sizes
from nctdist._numerics.arguments import Array, Mask, quiet, require
from nctdist._numerics.roots import positive_root
from nctdist._numerics.search import LARGEST_SIZE, lasting_size, smallest_size

_ROUNDING = 2e-14  # of a power; a guess that is as near the target as this cannot be bettered
_GUESS_ERROR = 0.1  # the likely relative error of any other guess at an effect


@quiet
def size(model: Model, effect: Array, target: Array, allocation: Allocation) -> Array:
    """The least n at which the power reaches the target, or infinity where none does.

    The arguments broadcast, and `allocation` says what n is the size of. If the power is saw-toothed, the answer is
    the first n from which it does not fall back below the target.
    """
    shape = np.broadcast_shapes(model.shape, allocation.shape, np.shape(effect), np.shape(target))
    effect, target = (np.broadcast_to(array, shape).ravel() for array in (effect, target))
    model, allocation = model.flattened(shape), allocation.flattened(shape)
    n = _size(model, effect, target, allocation)
    return np.where(reduce(np.maximum, allocation.sizes(n)) <= LARGEST_SIZE, n, np.inf).reshape(shape)


def _size(model: Model, effect: Array, target: Array, allocation: Allocation) -> Array:
    first = np.broadcast_to(allocation.first(model.least), effect.shape).copy()
    guess = model.size_guess(effect, target, allocation)
    if guess is None and model.simpler is not None:
        guess = _size(model.simpler, effect, target, allocation)
    guess = first if guess is None else np.where(np.isfinite(guess), guess, first)
    if model.is_toothed:
        problems = map(np.array, range(effect.size))
        return np.array(
            [_lasting(model.taken(i), effect[i], target[i], allocation.taken(i), first[i], guess[i]) for i in problems]
        )
    if model.envelope(allocation.sizes(first)) is None:
        return _crossing(model, effect, target, allocation, first, guess)

    # No size suffices before the envelope's does. That one suffices too if it is where the envelope touches the power.
    n, moved = first.copy(), np.arange(effect.size)
    while moved.size:
        own = allocation.taken(moved)
        envelope = model.taken(moved).envelope(own.sizes(first[moved]))
        assert envelope is not None
        n[moved] = _crossing(envelope, effect[moved], target[moved], own, first[moved], first[moved])
        moved = np.flatnonzero((first < n) & np.isfinite(n))
        first[moved] = n[moved]
    return n


def _crossing(model: Model, effect: Array, target: Array, allocation: Allocation, first: Array, guess: Array) -> Array:
    """The least n from `first` on, for a power that stays at or above the target once it has reached it."""

    def suffices(n: Array, problems: NDArray[np.intp]) -> Mask:
        own = model.taken(problems).compared_with(target[problems])
        return own.power(effect[problems], allocation.taken(problems).sizes(n)) >= target[problems]

    return smallest_size(suffices, first, [np.arange(effect.size)], guess)


def _lasting(model: Model, effect: Array, target: Array, allocation: Allocation, first: float, guess: float) -> float:
    """The size for one problem whose power is saw-toothed."""
    quick = model.compared_with(target)
    return lasting_size(
        lambda n: quick.power(effect, allocation.sizes(n)),
        float(target),
        guess,
        first,
        lambda n: model.terms(allocation.sizes(np.array(n))),
    )


@quiet
def effect(model: Model, sizes: Sizes, target: Array) -> Array:
    """The effect nearest to the null hypothesis at which the power is the target. The arguments broadcast."""
    shape = np.broadcast_shapes(model.shape, np.shape(target), *map(np.shape, sizes))
    found = np.broadcast_to(_effect_guess(model, sizes, target), shape).copy()
    require(np.isfinite(found), "the effect is beyond the reach of double precision")
    inexact = np.flatnonzero(abs(model.power(found, sizes) - target) > _ROUNDING * target)
    if inexact.size:
        guess, target, *own = (np.broadcast_to(array, shape).flat[inexact] for array in (found, target, *sizes))
        found.flat[inexact] = _root(model.flattened(shape).taken(inexact), tuple(own), target, guess)
    return found


def _effect_guess(model: Model, sizes: Sizes, target: Array) -> Array:
    if (guess := model.effect_guess(sizes, target)) is not None:
        return guess
    if model.simpler is not None:
        return _effect_guess(model.simpler, sizes, target)
    return _effect_at(model, 1 / np.sqrt(sizes[0]))


def _root(model: Model, sizes: Sizes, target: Array, guess: Array) -> Array:
    def excess(distance: Array, problems: NDArray[np.intp]) -> Array:
        own = model.taken(problems)
        return own.power(_effect_at(own, distance), tuple(n[problems] for n in sizes)) - target[problems]

    null, farthest = model.effects
    distance = abs(guess - null) / np.where(np.isinf(farthest), 1, abs(farthest - guess))
    return _effect_at(model, positive_root(excess, distance, _GUESS_ERROR, [np.arange(guess.size)], name="the effect"))


def _effect_at(model: Model, distance: Array) -> Array:
    """The effect at a distance from the null, which runs from 0 to infinity even where the effect is bounded."""
    null, farthest = model.effects
    bounded = (farthest - null) / (1 + 1 / distance)
    return np.asarray(null + np.where(np.isinf(farthest), np.sign(farthest) * distance, bounded))
