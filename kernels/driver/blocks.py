"""From an entry point's data to vectors of like points, a block at a time, and back."""

from collections.abc import Callable

from ..kinds import MARCUM, TWO_SHAPES
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import LANES, Vec, any_lane, lanes_if
from ..machine.memory import (
    BLOCK,
    Indices,
    Places,
    Row,
    gather,
    load,
    load_places,
    new_indices,
    new_row,
    scatter,
    skip,
    store,
)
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
Plan = Callable[[int, Point], tuple[Vec, Vec]]  # gives each point a sort key, and a note for later


@leaf
def _column(data: Row, size: int, place: int, first: int) -> Row:
    return skip(data, size * (0 if place == first else place + (place < first)))


@leaf
def columns_of(kind: int, data: Row, size: int, first: int) -> Columns:
    """The data hold x, the shapes and nc in that order, except that `first` comes first. An inverse has p there."""
    if kind & MARCUM:  # the order comes first, and the variate last
        return Columns(skip(data, 2 * size), data, data, skip(data, size), data, size)
    last = NC if kind & TWO_SHAPES else SECOND
    first = last if first == NC else first
    x, shape = _column(data, size, X, first), _column(data, size, SHAPE, first)
    return Columns(x, shape, _column(data, size, last - 1, first), _column(data, size, last, first), data, size)


@leaf
def block_of(columns: Columns, first: int) -> Columns:
    x, shape, second = skip(columns.x, first), skip(columns.shape, first), skip(columns.second, first)
    count = BLOCK if columns.size - first > BLOCK else columns.size - first
    return Columns(x, shape, second, skip(columns.nc, first), skip(columns.result, first), count)


@leaf
def _loaded(block: Columns, i: int) -> Point:
    x, shape, count = block.x, block.shape, block.size
    return Point(load(x, i, count), load(shape, i, count), load(block.second, i, count), load(block.nc, i, count))


@leaf
def gathered(block: Columns, at: Places) -> Point:
    return Point(gather(block.x, at), gather(block.shape, at), gather(block.second, at), gather(block.nc, at))


@leaf
def deliver(block: Columns, values: Row) -> None:
    for i in range(block.size):
        block.result[i] = values[i]


def planner(plan: Plan) -> Callable[[int, Columns, Row, Row, Indices], bool]:
    """Fill in a block's keys and notes; and, if sorting would be of use, its order. The result says whether it was."""

    @leaf
    def planned(kind: int, block: Columns, keys: Row, notes: Row, order: Indices) -> bool:
        varied = lanes_if(False)
        for i in range(0, block.size, LANES):
            key, note = plan(kind, _loaded(block, i))
            store(keys, i, key)
            store(notes, i, note)
            varied |= key != keys[0]
        if block.size <= 2 * LANES or not any_lane(varied):
            return False
        sort_points(keys, block.size, order)
        return True

    return planned


def orderer(plan: Plan) -> Callable[[int, Columns, Row, Row, Indices], None]:
    """As `planner`, but the order is always filled in. It is the block's own if sorting is of no use."""
    planned = planner(plan)

    @leaf
    def ordered(kind: int, block: Columns, keys: Row, notes: Row, order: Indices) -> None:
        if not planned(kind, block, keys, notes, order):
            for i in range(block.size):
                order[i] = i

    return ordered


def blockwise(plan: Plan, finish: Callable[[int, Point, Vec, Vec], Vec]) -> Blockwise:
    """`finish` gets the points in order, with their keys and notes, and gives the result."""
    planned = planner(plan)

    @kernel
    def run(kind: int, columns: Columns) -> None:
        keys, notes, order = new_row(), new_row(), new_indices()
        for first in range(0, columns.size, BLOCK):
            block = block_of(columns, first)
            count = block.size
            if planned(kind, block, keys, notes, order):
                for i in range(0, count, LANES):
                    at = load_places(order, i, count)
                    scatter(block.result, at, finish(kind, gathered(block, at), gather(keys, at), gather(notes, at)))
            else:
                for i in range(0, count, LANES):
                    store(notes, i, finish(kind, _loaded(block, i), load(keys, i, count), load(notes, i, count)))
                deliver(block, notes)

    return run
