"""Broadcasting a function of doubles over its arguments, a chunk at a time.

The arguments are never expanded. Each chunk is copied into one small buffer, which also converts its dtype, strides and
byte order. Python regains control between chunks, which is when it sees Ctrl-C.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .convert import Doubles, Values, common_shape, real_array
from .threads import share

CHUNK = 16_384  # points: a millisecond or more of work, in a buffer that stays in cache


@dataclass(frozen=True)
class Elementwise:
    """`compute` takes an array with a row for each argument, which it may overwrite, and returns a row of results,
    or for `several` a sequence of such rows.

    The arguments are plain arrays or numbers. `Function` adds containers.
    """

    compute: Callable[[Doubles], Any]
    names: tuple[str, ...]
    chunk: int = CHUNK
    in_order: bool = False  # whether the chunks must be computed one after the other

    def __call__(self, *arguments: Any) -> Values:
        return self.several(1, *arguments)[0]

    def several(self, count: int, *arguments: Any) -> list[Values]:
        arrays = [real_array(argument, name) for argument, name in zip(arguments, self.names, strict=True)]
        shape = common_shape(arrays, self.names)
        results = [np.empty(shape) for _ in range(count)]
        self.fill(arrays, *results)
        return results if shape else [result[()] for result in results]

    def fill(self, arrays: list[NDArray[Any]], *results: NDArray[Any]) -> None:
        """Each result has the arrays' common shape, and is contiguous or else a vector."""
        size = results[0].size
        shape = results[0].shape
        if size > self.chunk:
            work = partial(self._fill_chunks, arrays, [result.reshape(-1) for result in results])
            count = -(-size // self.chunk)
            if self.in_order:
                work(iter(range(count)))
            else:
                share(work, count)
        elif size:
            rows = np.empty((len(arrays), *shape))
            with np.errstate(all="ignore"):
                for row, array in enumerate(arrays):
                    rows[row] = array
                for result, found in zip(results, self._rows(rows.reshape(len(arrays), -1)), strict=True):
                    result[...] = found.reshape(shape)

    def _rows(self, rows: Doubles) -> Sequence[Doubles]:
        found = self.compute(rows)
        return [found] if isinstance(found, np.ndarray) else found

    def _fill_chunks(self, arrays: list[NDArray[Any]], results: list[Doubles], chunks: Iterator[int]) -> None:
        walker: Any = np.nditer(arrays, ["external_loop", "buffered", "ranged"], order="C", buffersize=self.chunk)
        buffer = np.empty(len(arrays) * self.chunk)
        with np.errstate(all="ignore"):
            for chunk in chunks:
                first, last = chunk * self.chunk, min((chunk + 1) * self.chunk, results[0].size)
                rows = buffer[: len(arrays) * (last - first)].reshape(len(arrays), -1)
                filled = 0
                walker.iterrange = (first, last)
                for pieces in walker:
                    for row, piece in zip(rows, pieces if len(arrays) > 1 else [pieces], strict=True):
                        row[filled : filled + piece.size] = piece
                    filled += piece.size
                for result, found in zip(results, self._rows(rows), strict=True):
                    result[first:last] = found
