"""The value of a table at each of a row of points."""

from math import nan

from ..kinds import TAIL, UPPER
from ..machine.compiler import kernel, leaf
from ..machine.lanes import LANES, Vec, any_lane, at_most, even_lanes, lanes_if, mad, odd_lanes, splat, where
from ..machine.memory import (
    Indices,
    Row,
    copy_four,
    indices_at,
    leading_bits,
    load_whole,
    room_for_doubles,
    room_for_indices,
    row_at,
    skip,
    store,
    store_places,
)
from ..machine.width import MOST_LANES
from . import CELL_BITS, RECORD

BATCH = 256  # the most points in a call
_CELL_OF_ONE = 1023 << CELL_BITS  # the leading bits of the least key
_new_cells, _new_fields = room_for_indices(BATCH), room_for_doubles(4 * MOST_LANES)


@leaf
def _key(axis: Row, x: Vec) -> Vec:
    """The axis holds the centre, the last key, the greatest value, and four numbers for each side."""
    centre, last = axis[0], axis[1]
    left = x < centre
    first, end = where(left, splat(axis[3]), axis[7]), where(left, splat(axis[4]), axis[8])
    slope, offset = where(left, splat(axis[5]), axis[9]), where(left, splat(axis[6]), axis[10])
    key = first + abs(x - centre) / mad(x - end, slope, offset)
    return where((key >= 1) & (key < last), key, last)


@leaf
def _unzipped(front: Vec, back: Vec) -> tuple[Vec, Vec]:
    return even_lanes(front, back), odd_lanes(front, back)


@leaf
def _four_fields(pieces: Row, directory: Indices, cells: Indices, i: int) -> tuple[Vec, Vec, Vec, Vec]:
    """The first four doubles of each lane's record. To copy and transpose them is far quicker than to gather them."""
    fields = _new_fields()
    for lane in range(LANES):
        copy_four(skip(fields, 4 * lane), skip(pieces, directory[cells[i + lane] - _CELL_OF_ONE]))
    even, odd = _unzipped(load_whole(fields, 0), load_whole(fields, LANES))
    later_even, later_odd = _unzipped(load_whole(fields, 2 * LANES), load_whole(fields, 3 * LANES))
    first, third = _unzipped(even, later_even)
    second, fourth = _unzipped(odd, later_odd)
    return first, second, third, fourth


@leaf
def _polynomial(pieces: Row, directory: Indices, cells: Indices, i: int, x: Vec) -> Vec:
    middle, inverse_radius, a, b = _four_fields(pieces, directory, cells, i)
    t = (x - middle) * inverse_radius
    total = mad(a, t, b)
    for field in range(4, RECORD, 4):
        a, b, c, d = _four_fields(skip(pieces, field), directory, cells, i)
        total = mad(mad(mad(mad(total, t, a), t, b), t, c), t, d)
    return where(abs(t) <= 1, total, nan)


@leaf
def _tail(kind: int, signed: Vec) -> Vec:
    """One table serves both tails. It holds the lower where that is the smaller, and elsewhere minus the upper."""
    wanted = -signed if kind & UPPER else signed
    return where(wanted < 0, 1 + wanted, wanted)


@kernel
def look_up(kind: int, data: Row, size: int) -> None:
    """`data` is a `Request` of library/table.c: five addresses, and room to say whether any result is NaN.

    Both rows have room for whole vectors. A masked load would keep the CPU from fetching the points ahead of time.
    """
    axis, directory, pieces = row_at(data, 0), indices_at(data, 1), row_at(data, 2)
    points, results = row_at(data, 3), row_at(data, 4)
    cells, missed, greatest = _new_cells(), lanes_if(False), axis[2]
    for i in range(0, size, LANES):
        store_places(cells, i, leading_bits(_key(axis, load_whole(points, i)), 12 + CELL_BITS))
    for i in range(0, size, LANES):
        value = _polynomial(pieces, directory, cells, i, load_whole(points, i))
        store(results, i, _tail(kind, value) if kind & TAIL else at_most(value, greatest))
        missed |= value != value
    data[5] = any_lane(missed)
