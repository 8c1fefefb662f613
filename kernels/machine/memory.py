"""Rows of numbers for a block of points, and moving them in and out of vectors.

Rows live on the stack, so kernels allocate nothing and share nothing between threads.
"""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from llvmlite import ir
from numba.core import cgutils, types

from .compiler import alias_type, primitive
from .lanes import BITS, DOUBLES, INTEGERS, Vec, call_llvm, repeat, vector_type
from .width import MOST_LANES, WIDTH

# Points sorted together. More would fill each method's vectors better, but every function must run on a thread with
# 128 KiB of stack, and a block takes seven rows.
BLOCK = 1024


class Row:
    """A pointer to doubles."""

    if TYPE_CHECKING:

        def __getitem__(self, index: int) -> float: ...
        def __setitem__(self, index: int, value: float) -> None: ...


class Indices:
    """A pointer to integers."""

    if TYPE_CHECKING:

        def __getitem__(self, index: int) -> int: ...
        def __setitem__(self, index: int, value: int) -> None: ...


class Places:
    """One position in a row for each lane."""


alias_type(Row, types.CPointer(types.float64))
alias_type(Indices, types.CPointer(types.int64))
vector_type(Places, INTEGERS)

_ALIGNMENT = ir.IntType(32)(8)
_EVERY_LANE = BITS(1)


def _on_stack(builder: Any, element: Any, count: int) -> Any:
    with builder.goto_entry_block():
        space = builder.alloca(element, count)
        space.align = 64
    return space


def _vector_at(builder: Any, row: Any, start: Any, layout: Any) -> Any:
    return builder.bitcast(builder.gep(row, [start]), layout.as_pointer())


def _load(builder: Any, row: Any, start: Any, stop: Any, layout: Any) -> Any:
    """Lanes past `stop` repeat the first, so they hold a valid point and add no work; their memory is not read."""
    lane = call_llvm(builder, f"stepvector.v{WIDTH}i64", INTEGERS)
    inside = builder.icmp_signed("<", lane, repeat(builder, builder.sub(stop, start)))
    first = repeat(builder, builder.load(builder.gep(row, [start])))
    name = f"masked.load.v{WIDTH}{'f64' if layout == DOUBLES else 'i64'}.p0"
    return call_llvm(builder, name, layout, _vector_at(builder, row, start, layout), _ALIGNMENT, inside, first)


def _addresses(builder: Any, row: Any, places: Any) -> Any:
    offsets = builder.shl(places, INTEGERS(3))
    addresses = builder.add(repeat(builder, builder.ptrtoint(row, cgutils.intp_t)), offsets)
    return builder.inttoptr(addresses, ir.VectorType(row.type, WIDTH))


def room_for_doubles(count: int) -> Callable[[], Row]:
    """A function that gives room for this many doubles, until its caller returns."""
    return primitive(returns=Row)(lambda builder: _on_stack(builder, DOUBLES.element, count))


def room_for_indices(count: int) -> Callable[[], Indices]:
    """A function that gives room for this many integers, until its caller returns."""
    return primitive(returns=Indices)(lambda builder: _on_stack(builder, INTEGERS.element, count))


new_row = room_for_doubles(BLOCK + MOST_LANES)  # so that a whole vector can be stored at the last point of a block
new_indices = room_for_indices(BLOCK)


def constant_row(values: Iterable[float]) -> Callable[[], Row]:
    """A function that gives a row of these numbers."""
    numbers = tuple(values)

    @primitive(returns=Row)
    def row(builder: Any) -> Any:
        array = ir.ArrayType(DOUBLES.element, len(numbers))(list(numbers))
        return builder.bitcast(cgutils.global_constant(builder, "row", array), DOUBLES.element.as_pointer())

    return row


@primitive(Row, int, returns=Row)
def skip(builder: Any, row: Any, count: Any) -> Any:
    """The row that starts `count` further on."""
    return builder.gep(row, [count])


def _address_at(builder: Any, row: Any, place: Any, element: Any) -> Any:
    address = builder.bitcast(builder.load(builder.gep(row, [place])), INTEGERS.element)
    return builder.inttoptr(address, element.as_pointer())


@primitive(Row, int, returns=Row)
def row_at(builder: Any, row: Any, place: Any) -> Any:
    """The row whose address stands at this place, as an integer of 64 bits."""
    return _address_at(builder, row, place, DOUBLES.element)


@primitive(Row, int, returns=Indices)
def indices_at(builder: Any, row: Any, place: Any) -> Any:
    """The integers whose address stands at this place, as an integer of 64 bits."""
    return _address_at(builder, row, place, INTEGERS.element)


@primitive(Row, Row, returns=type(None))
def copy_four(builder: Any, target: Any, source: Any) -> None:
    """Copy four doubles, as one vector."""
    four = ir.VectorType(DOUBLES.element, 4).as_pointer()
    builder.store(builder.load(builder.bitcast(source, four), align=8), builder.bitcast(target, four), align=8)


@primitive(Row, int, returns=Vec)
def load_whole(builder: Any, row: Any, start: Any) -> Any:
    """The vector at `start` of a row that holds all of it."""
    return builder.load(_vector_at(builder, row, start, DOUBLES), align=8)


@primitive(Row, int, int, returns=Vec)
def load(builder: Any, row: Any, start: Any, stop: Any) -> Any:
    """The vector at `start` of a row that ends at `stop`."""
    return _load(builder, row, start, stop, DOUBLES)


@primitive(Indices, int, int, returns=Places)
def load_places(builder: Any, indices: Any, start: Any, stop: Any) -> Any:
    """The vector at `start` of a list of positions that ends at `stop`."""
    return _load(builder, indices, start, stop, INTEGERS)


@primitive(Row, int, Vec, returns=type(None))
def store(builder: Any, row: Any, start: Any, value: Any) -> None:
    """Write a whole vector into a row that has room for it."""
    builder.store(value, _vector_at(builder, row, start, DOUBLES), align=8)


@primitive(Indices, int, Places, returns=type(None))
def store_places(builder: Any, indices: Any, start: Any, places: Any) -> None:
    """Write a whole vector of positions into a list that has room for it."""
    builder.store(places, _vector_at(builder, indices, start, INTEGERS), align=8)


@primitive(Vec, int, returns=Places)
def leading_bits(builder: Any, value: Any, count: Any) -> Any:
    """That many of each double's first bits, as a position. The sign and the exponent are the first twelve."""
    return builder.lshr(builder.bitcast(value, INTEGERS), repeat(builder, builder.sub(count.type(64), count)))


@primitive(Row, Places, returns=Vec)
def gather(builder: Any, row: Any, places: Any) -> Any:
    """The values at these positions."""
    addresses = _addresses(builder, row, places)
    name = f"masked.gather.v{WIDTH}f64.v{WIDTH}p0"
    return call_llvm(builder, name, DOUBLES, addresses, _ALIGNMENT, _EVERY_LANE, DOUBLES(None))


@primitive(Row, Places, Vec, returns=type(None))
def scatter(builder: Any, row: Any, places: Any, value: Any) -> None:
    """Write the values to these positions."""
    name = f"masked.scatter.v{WIDTH}f64.v{WIDTH}p0"
    call_llvm(builder, name, ir.VoidType(), value, _addresses(builder, row, places), _ALIGNMENT, _EVERY_LANE)
