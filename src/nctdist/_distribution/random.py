"""Random draws."""

import sys
from collections.abc import Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.containers import computed, is_container, through_container
from .._arrays.convert import Doubles, Values, common_shape, real_array, without_unit
from .._arrays.elementwise import Elementwise
from .._arrays.function import vectorised
from .inverse import ppf

Generator: TypeAlias = "np.random.Generator | np.random.RandomState"

_NAMES = ("df", "nc")


def rvs(df: ArrayLike, nc: ArrayLike, size: int | Sequence[int] | None = None, *, rng: Any = None) -> Values:
    """Draw from the distribution.

    `rng` is anything that `numpy.random.default_rng` takes, and the same seed gives the same draws. `size` is the shape
    of the result, to which `df` and `nc` must broadcast; by default it is theirs. A draw beyond the largest double, as
    is common for tiny `df`, is ±inf.
    """
    return draw(df, nc, size, np.random.default_rng(rng))


def draw(df: Any, nc: Any, size: Any, generator: Generator) -> Values:
    """`rvs` from a generator of either of NumPy's kinds."""
    df, nc = map(without_unit, (df, nc), _NAMES)
    if size is None:
        return _sample(generator, df, nc)
    df, nc = computed(df), computed(nc)
    arrays = [real_array(df, "df"), real_array(nc, "nc")]
    shape = common_shape(arrays, _NAMES)
    try:
        arrays = [np.broadcast_to(array, size) for array in arrays]
    except ValueError:
        raise ValueError(f"size {size} is not a shape to which df and nc, of shape {shape}, broadcast") from None
    # Labels do not stretch to another shape, but masks do.
    return _dressed(_sample(generator, *arrays), *(a if isinstance(a, np.ndarray) else 0 for a in (df, nc)))


def _sample(generator: Generator, df: Any, nc: Any) -> Values:
    """Each block of a Dask array needs a stream of its own, so it inverts Dask's own uniform draws."""
    dask = sys.modules.get("dask.array")
    if dask and any(isinstance(argument, dask.Array) for argument in (df, nc)):
        template = dask.asarray(df) + dask.asarray(nc)
        lazy = dask.random.default_rng(int.from_bytes(generator.bytes(16)))
        return ppf(lazy.random(template.shape, chunks=template.chunks), df, nc)
    if (labelled := through_container(partial(_sample, generator), (df, nc), _NAMES)) is not None:
        return labelled
    draws = Elementwise(partial(_draws, generator), _NAMES, in_order=True)(df, nc)
    return _dressed(draws, *(0 if hasattr(argument, "__dask_graph__") else argument for argument in (df, nc)))


def _dressed(draws: Values, df: Any, nc: Any) -> Values:
    """The draws in the parameters' container, with their masks."""
    return _first(draws, df, nc) if is_container(df) or is_container(nc) else draws


@vectorised("first", "draws", *_NAMES)
def _first(rows: Doubles) -> Doubles:
    return rows[0, :]


def _draws(generator: Generator, rows: Doubles) -> Doubles:
    """(Z + δ)/S, where aS² is a gamma variable of shape a = n/2.

    For a < 1 that variable underflows long before T overflows. It equals one of shape a + 1 times exp(−E/a), with E
    exponential, and the second factor is applied last, in parts that stay in range.
    """
    df, nc = rows
    n = np.where(df > 0, np.minimum(df, 1e300), 1)
    small = n < 2
    numerator = generator.standard_normal(n.shape) + nc
    values: Doubles = numerator / np.sqrt(2 * generator.standard_gamma(0.5 * n + small)) * np.sqrt(n)
    third = np.exp(generator.standard_exponential(np.count_nonzero(small)) / n[small] / 3)
    values[small] = values[small] * third * third * third
    return np.where(df > 0, values, np.nan)
