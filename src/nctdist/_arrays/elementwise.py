"""Broadcasting a function of doubles over its arguments, a chunk at a time.

The arguments are never expanded. Each chunk is copied into one small buffer, which also converts its dtype, strides and
byte order. Python regains control between chunks, which is when it sees Ctrl-C.
"""

from collections.abc import Callable, Iterator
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
    """`compute` takes an array with a row for each argument, which it may overwrite, and returns a row of results.

    The arguments are plain arrays or numbers. `Function` adds containers.
    """

    compute: Callable[[Doubles], Doubles]
    names: tuple[str, ...]
    chunk: int = CHUNK
    in_order: bool = False  # whether the chunks must be computed one after the other

    def __call__(self, *arguments: Any) -> Values:
        arrays = [real_array(argument, name) for argument, name in zip(arguments, self.names, strict=True)]
        result = np.empty(common_shape(arrays, self.names))
        self.fill(arrays, result)
        return result if result.ndim else result[()]

    def fill(self, arrays: list[NDArray[Any]], result: NDArray[Any]) -> None:
        """`result` has the arrays' common shape, and is contiguous or else a vector."""
        if result.size > self.chunk:
            work, count = partial(self._fill_chunks, arrays, result.reshape(-1)), -(-result.size // self.chunk)
            if self.in_order:
                work(iter(range(count)))
            else:
                share(work, count)
        elif result.size:
            rows = np.empty((len(arrays), *result.shape))
            with np.errstate(all="ignore"):
                for row, array in enumerate(arrays):
                    rows[row] = array
                result[...] = self.compute(rows.reshape(len(arrays), -1)).reshape(result.shape)

    def _fill_chunks(self, arrays: list[NDArray[Any]], result: Doubles, chunks: Iterator[int]) -> None:
        walker: Any = np.nditer(arrays, ["external_loop", "buffered", "ranged"], order="C", buffersize=self.chunk)
        buffer = np.empty(len(arrays) * self.chunk)
        with np.errstate(all="ignore"):
            for chunk in chunks:
                first, last = chunk * self.chunk, min((chunk + 1) * self.chunk, result.size)
                rows, filled = buffer[: len(arrays) * (last - first)].reshape(len(arrays), -1), 0
                walker.iterrange = (first, last)
                for pieces in walker:
                    for row, piece in zip(rows, pieces if len(arrays) > 1 else [pieces], strict=True):
                        row[filled : filled + piece.size] = piece
                    filled += piece.size
                result[first:last] = self.compute(rows)
