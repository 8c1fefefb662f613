"""From an entry point's data to vectors of like points, a block at a time, and back."""

from collections.abc import Callable

from ..kinds import TWO_SHAPES
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import LANES, Vec
from ..machine.memory import BLOCK, Row, gather, load, load_places, new_indices, new_row, scatter, skip, store
from .point import Point
from .schedule import sort_points

X, SHAPE, SECOND, NC = range(4)


@structure
class Columns:
    x: Row
    shape: Row
    second: Row
    nc: Row
    result: Row
    size: int


Blockwise = Callable[[int, Columns], None]


@leaf
def _column(data: Row, size: int, place: int, first: int) -> Row:
    return skip(data, size * (0 if place == first else place + (place < first)))


@leaf
def columns_of(kind: int, data: Row, size: int, first: int) -> Columns:
    """The data hold x, the shapes and nc in that order, except that `first` comes first. An inverse has p there."""
    last = NC if kind & TWO_SHAPES else SECOND
    first = last if first == NC else first
    x, shape = _column(data, size, X, first), _column(data, size, SHAPE, first)
    return Columns(x, shape, _column(data, size, last - 1, first), _column(data, size, last, first), data, size)


def blockwise(
    plan: Callable[[int, Point], tuple[Vec, Vec]], finish: Callable[[int, Point, Vec, Vec], Vec]
) -> Blockwise:
    """`plan` gives each point a sort key and one more number. `finish` gets them in order, and gives the result."""

    @kernel
    def run(kind: int, columns: Columns) -> None:
        keys, notes, order = new_row(), new_row(), new_indices()
        for first in range(0, columns.size, BLOCK):
            count = BLOCK if columns.size - first > BLOCK else columns.size - first
            x, shape = skip(columns.x, first), skip(columns.shape, first)
            second, nc = skip(columns.second, first), skip(columns.nc, first)
            for i in range(0, count, LANES):
                point = Point(load(x, i, count), load(shape, i, count), load(second, i, count), load(nc, i, count))
                key, note = plan(kind, point)
                store(keys, i, key)
                store(notes, i, note)

            if count > 2 * LANES:
                sort_points(keys, count, order)
            else:
                for i in range(count):
                    order[i] = i
            for i in range(0, count, LANES):
                at = load_places(order, i, count)
                point = Point(gather(x, at), gather(shape, at), gather(second, at), gather(nc, at))
                scatter(skip(columns.result, first), at, finish(kind, point, gather(keys, at), gather(notes, at)))

    return run
