"""From a way to draw on rows of doubles to `rvs`, with its sizes, labels, masks and lazy arrays."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from .._arrays.containers import computed, is_container, through_container
from .._arrays.convert import Doubles, Values, common_shape, real_array, without_unit
from .._arrays.elementwise import CHUNK, Elementwise
from .._arrays.function import Function, named

Generator: TypeAlias = "np.random.Generator | np.random.RandomState"
Size: TypeAlias = int | tuple[()]  # with (), the arithmetic is on numbers, which is far quicker than on arrays of one


def somewhere(values: Any) -> bool:
    """`numpy.any`, without its microseconds for a number."""
    return bool(values.any() if isinstance(values, np.ndarray) else values)


def _is_number(shape: Any) -> bool:
    """Whether a shape is one plain number. SciPy passes a number as an array of no dimensions."""
    if type(shape) is np.ndarray:
        return not shape.ndim and shape.dtype.kind in "iuf"
    return isinstance(shape, float) or (isinstance(shape, int | np.integer) and abs(int(shape)) < 2**63)


def _is_size(size: Any) -> bool:
    return all(type(n) in (int, np.int64) and n >= 0 for n in (size if type(size) is tuple else (size,)))


class Sampler:
    """The function `rvs` of the distribution whose functions have this prefix.

    `draws` takes a size, and a row for each shape, or just a number for each if all the draws have the same.
    """

    def __init__(self, prefix: str, draws: Callable[[Generator, Size, Doubles], Any]) -> None:
        self._ppf = named(f"{prefix}ppf")
        self._draws = draws
        self._names = self._ppf.names[1:]
        self._first = Function(f"{prefix}first", lambda rows: rows[0, :], ("draws", *self._names))

    def __call__(self, generator: Generator, size: Any, *shapes: Any) -> Values:
        if all(map(_is_number, shapes)) and (size is None or _is_size(size)):
            return self._alike(generator, () if size is None else size, np.array(shapes, float))
        shapes = tuple(map(without_unit, shapes, self._names))
        if size is None:
            return self._sample(generator, *shapes)
        shapes = tuple(map(computed, shapes))
        arrays = list(map(real_array, shapes, self._names))
        common = common_shape(arrays, self._names)
        try:
            arrays = [np.broadcast_to(array, size) for array in arrays]
        except ValueError:
            names = f"{', '.join(self._names[:-1])} and {self._names[-1]}"
            raise ValueError(f"size {size} is not a shape to which {names}, of shape {common}, broadcast") from None
        # Labels do not stretch to another shape, but masks do.
        return self._dressed(self._sample(generator, *arrays), [s if isinstance(s, np.ndarray) else 0 for s in shapes])

    def _alike(self, generator: Generator, size: Any, shapes: Doubles) -> Values:
        """Draws that all have the same shapes. They come in the chunks of `Elementwise`, on which a seed's draws
        depend.
        """
        result = np.empty(size)
        with np.errstate(all="ignore"):
            if not result.ndim:
                return np.float64(self._draws(generator, (), shapes))
            for first in range(0, result.size, CHUNK):
                part = result.reshape(-1)[first : first + CHUNK]
                part[:] = self._draws(generator, part.size, shapes)
        return result

    def _sample(self, generator: Generator, *shapes: Any) -> Values:
        """Each block of a Dask array needs a stream of its own, so it inverts Dask's own uniform draws."""
        dask = sys.modules.get("dask.array")
        if dask and any(isinstance(shape, dask.Array) for shape in shapes):
            template = sum(map(dask.asarray, shapes[1:]), dask.asarray(shapes[0]))
            lazy = dask.random.default_rng(int.from_bytes(generator.bytes(16)))
            return self._ppf(lazy.random(template.shape, chunks=template.chunks), *shapes)
        if (labelled := through_container(partial(self._sample, generator), shapes, self._names)) is not None:
            return labelled
        each = Elementwise(lambda rows: self._draws(generator, rows.shape[1], rows), self._names, in_order=True)
        return self._dressed(each(*shapes), [0 if hasattr(shape, "__dask_graph__") else shape for shape in shapes])

    def _dressed(self, draws: Values, shapes: list[Any]) -> Values:
        """The draws in the shapes' container, with their masks."""
        return self._first(draws, *shapes) if any(map(is_container, shapes)) else draws
