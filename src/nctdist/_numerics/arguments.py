"""Arguments in and results out: conversion to float64, checks that name the culprit, and broadcasting."""

import warnings
from collections.abc import Callable
from numbers import Number
from typing import Any, Literal, ParamSpec, TypeAlias, TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nctdist._arrays.convert import without_unit

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Real: TypeAlias = np.float64 | Array
Count: TypeAlias = int | NDArray[np.int64]
Alternative: TypeAlias = Literal["two-sided", "less", "greater"]

P = ParamSpec("P")
R = TypeVar("R")


def quiet(function: Callable[P, R]) -> Callable[P, R]:
    """Let overflow, underflow and division by zero give their limits without a warning."""
    return np.errstate(all="ignore")(function)


def publish(package: dict[str, Any]) -> None:
    """Make a package the home of the names that it exports, so that pickles hold none of its private modules."""
    for name in package["__all__"]:
        package[name].__module__ = package["__name__"]


def require(holds: Mask | np.bool_, message: str, *values: Array | float) -> None:
    """Raise ValueError unless `holds` everywhere. Each {} in the message takes one of `values` at the first failure."""
    if holds.all():
        return
    index = tuple(map(int, np.unravel_index(holds.argmin(), holds.shape)))
    shown = (repr(float(np.broadcast_to(value, holds.shape)[index])).removesuffix(".0") for value in values)
    place = f" (at index {', '.join(map(str, index))})" if holds.size > 1 else ""
    raise ValueError(message.format(*shown) + place)


def real(name: str, value: ArrayLike) -> Array:
    """The value as a float64 array, which may hold infinities but nothing missing."""
    try:
        value = without_unit(value, name)
    except TypeError as refusal:  # measurements may well have a unit, but nothing here converts one to another
        warnings.warn(f"{refusal}. The unit is ignored, so give every argument in the same one", stacklevel=3)
        value = getattr(value, "magnitude", value)
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "iufO" or (array.dtype == object and not all(map(_is_number, array.flat))):
            raise TypeError
        array = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a real number or an array of them, not {value!r:.60}") from None
    masked = np.ma.getmask(value) if np.ma.isMaskedArray(value) else np.False_
    require(~(np.isnan(array) | masked), f"{name} has a missing value, NaN or masked")
    return array


def _is_number(item: object) -> bool:
    return isinstance(item, Number)


def finite(name: str, value: ArrayLike) -> Array:
    """The value as an array of finite numbers. Here and below, `name` is what an error calls it."""
    array = real(name, value)
    require(np.isfinite(array), f"{name} must be finite, not {{}}", array)
    return array


def positive(name: str, value: ArrayLike, *, infinite: bool = False) -> Array:
    """The value as an array of positive numbers, which must be finite unless `infinite` is set."""
    array = real(name, value) if infinite else finite(name, value)
    require(array > 0, f"{name} must be positive, not {{}}", array)
    return array


def nonnegative(name: str, value: ArrayLike) -> Array:
    """The value as an array of finite numbers, none below zero."""
    array = finite(name, value)
    require(array >= 0, f"{name} must not be negative, but is {{}}", array)
    return array


def size(name: str, value: ArrayLike, least: int = 2) -> Array:
    """A number of observations. It need not be whole: effective sizes and smooth curves have their uses."""
    array = finite(name, value)
    require(array >= least, f"{name} must be at least {least}, not {{}}", array)
    return array


def whole(name: str, value: ArrayLike, least: int) -> Array:
    """The value as an array of whole numbers, none below `least`."""
    array = size(name, value, least)
    require(array == np.rint(array), f"{name} must be a whole number, not {{}}", array)
    return array


def probability(name: str, value: ArrayLike, *, closed: bool = False) -> Array:
    """The value as an array of fractions strictly between 0 and 1 or, if `closed`, from 0 to 1."""
    array = real(name, value)
    percentage = (array > 1) & (array < 100)
    hint = np.round(array / 100, 14)
    require(~percentage, f"{name} must be a fraction between 0 and 1, not {{}}: did you mean {{}}?", array, hint)
    inside = (array >= 0) & (array <= 1) if closed else (array > 0) & (array < 1)
    require(inside, f"{name} must lie {'' if closed else 'strictly '}between 0 and 1, not {{}}", array)
    return array


def part(name: str, value: ArrayLike, left: str = "nobody") -> Array:
    """A fraction that may be none but not all, which would leave what `left` says."""
    array = probability(name, value, closed=True)
    require(array < 1, f"{name} must be below 1, which would leave {left}")
    return array


def share(name: str, value: ArrayLike) -> Array:
    """The value as an array of shares of the variance, which may be none of it but not all."""
    return part(name, value, "no error")


def correlation(name: str, value: ArrayLike) -> Array:
    """The value as an array of numbers from −1 to 1."""
    array = real(name, value)
    require(abs(array) <= 1, f"{name} must lie between -1 and 1, not {{}}", array)
    return array


def contrast(name: str, value: ArrayLike) -> Array:
    """Weights along the last axis that add up to zero."""
    weights = np.atleast_1d(finite(name, value))
    total, scale = weights.sum(-1), abs(weights).sum(-1)
    require(scale > 0, f"{name} must not be all zero")
    require(
        abs(total) <= 1e-9 * scale,
        f"{name} must add up to 0, not {{}}; whole numbers such as 2 -1 -1 do best",
        total.round(9),
    )
    return weights


def equivalence_test(
    bounds: tuple[ArrayLike, ArrayLike], alpha: ArrayLike, name: str = "bounds", level: str = "alpha"
) -> dict[str, Array]:
    """The bounds and the level of two one-sided tests, by name. `name` and `level` are what an error calls them."""
    try:
        low, high = bounds
    except (TypeError, ValueError):
        raise ValueError(f"bounds must be a pair (low, high), not {bounds!r:.60}") from None
    low, high = together(low=real("bounds", low), high=real("bounds", high))
    require(low < high, f"{name} must be (low, high) with low < high, not ({{}}, {{}})", low, high)
    require(np.isfinite(low) | np.isfinite(high), f"{name} are both infinite, which leaves nothing to test")
    alpha = probability("alpha", alpha)
    require(alpha < 0.5, f"{level} is the level of each one-sided test and must be below 0.5, not {{}}", alpha)
    return {"low": low, "high": high, "alpha": alpha}


def opposite(alternative: Alternative) -> Alternative:
    """The alternative for a quantity that falls as another rises."""
    choice("alternative", alternative, Alternative)
    return "less" if alternative == "greater" else "greater" if alternative == "less" else alternative


def choice(name: str, value: object, literal: object) -> None:
    """Check a value against the members of a `Literal` type."""
    options = get_args(literal)
    if np.ndim(np.asarray(value, dtype=object)) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")


def together(**arrays: Array) -> tuple[Array, ...]:
    """The arrays broadcast to one shape."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise ValueError(f"the shapes do not broadcast together: {shapes}") from None


def as_real(value: ArrayLike) -> Real:
    """A result: `numpy.float64` for scalar arguments, else an array of its own."""
    return np.array(value, dtype=np.float64)[()]


def as_count(value: Array) -> Count:
    """A result that is a size: an `int` for scalar arguments, else an array of integers."""
    return value.astype(np.int64) if np.ndim(value) else int(value)
