"""`Vec`: one double for each of `LANES` points, held in vector registers.

A formula is written once, as if for one point, and every operation in it is a vector instruction; nothing is left to
an auto-vectoriser. A branch becomes `where`, and a loop runs while `any_lane` is live. A lane that has finished must
be left exactly as it is, so that no value depends on its neighbours.

The arithmetic is IEEE, in the order written: only `fma` and `mad` fuse.
"""

from collections.abc import Callable
from functools import reduce
from typing import TYPE_CHECKING, Any, TypeVar

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, lower_cast, models

from .compiler import STRUCTURES, define, define_operator, new_type, numba_type, primitive
from .width import LANES as LANES
from .width import MASK_BITS, MOST_LANES, WIDTH

T = TypeVar("T")

DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)
MASKS = ir.VectorType(ir.IntType(MASK_BITS), WIDTH)
BITS = ir.VectorType(ir.IntType(1), WIDTH)


class Mask:
    """One truth value a lane."""

    if TYPE_CHECKING:

        def __and__(self, other: "Mask") -> "Mask": ...
        def __or__(self, other: "Mask") -> "Mask": ...
        def __xor__(self, other: "Mask") -> "Mask": ...
        def __invert__(self) -> "Mask": ...


class Vec:
    """One double a lane."""

    if TYPE_CHECKING:

        def __add__(self, other: "Real") -> "Vec": ...
        def __radd__(self, other: float) -> "Vec": ...
        def __sub__(self, other: "Real") -> "Vec": ...
        def __rsub__(self, other: float) -> "Vec": ...
        def __mul__(self, other: "Real") -> "Vec": ...
        def __rmul__(self, other: float) -> "Vec": ...
        def __truediv__(self, other: "Real") -> "Vec": ...
        def __rtruediv__(self, other: float) -> "Vec": ...
        def __neg__(self) -> "Vec": ...
        def __abs__(self) -> "Vec": ...
        def __lt__(self, other: "Real") -> Mask: ...
        def __le__(self, other: "Real") -> Mask: ...
        def __gt__(self, other: "Real") -> Mask: ...
        def __ge__(self, other: "Real") -> Mask: ...
        def __eq__(self, other: "Real") -> Mask: ...  # type: ignore[override]
        def __ne__(self, other: "Real") -> Mask: ...  # type: ignore[override]


Real = Vec | float


def vector_type(cls: type, layout: ir.VectorType) -> Any:
    """Give the Python class a Numba type that is held as this LLVM vector."""

    class Model(models.PrimitiveModel):  # type: ignore[misc]
        def __init__(self, manager: Any, kind: Any) -> None:
            super().__init__(manager, kind, layout)

    return new_type(cls, Model)


_MASK, _VEC = vector_type(Mask, MASKS), vector_type(Vec, DOUBLES)
type(_VEC).narrower = (types.Float, types.Integer)


def repeat(builder: Any, value: Any) -> Any:
    """Emit a vector with this value in every lane."""
    vector = ir.VectorType(value.type, WIDTH)(ir.Undefined)
    first = builder.insert_element(vector, value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, vector, ir.VectorType(ir.IntType(32), WIDTH)(None))


def call_llvm(builder: Any, name: str, result: Any, *values: Any) -> Any:
    """Emit a call to one of LLVM's own functions."""
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}"), values)


@lower_cast(types.Number, _VEC)  # type: ignore[untyped-decorator]
def _widen(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return repeat(builder, context.cast(builder, value, source, types.float64))


def _elementwise(name: str) -> Callable[..., Any]:
    return lambda builder, *values: call_llvm(builder, f"{name}.v{WIDTH}f64", DOUBLES, *values)


def _operator(name: str, signature: Any, emit: Callable[..., Any]) -> None:
    define_operator(name, signature, lambda _, builder, __, values: emit(builder, *values))


def _as_mask(builder: Any, bits: Any) -> Any:
    """Without the fence LLVM narrows a mask that is as wide as a `Vec`, and packs and unpacks it at every use."""
    wide = builder.bitcast(builder.sext(bits, INTEGERS), DOUBLES)
    fenced = call_llvm(builder, f"arithmetic.fence.v{WIDTH}f64", DOUBLES, wide)
    return builder.trunc(builder.bitcast(fenced, INTEGERS), MASKS)


def _as_bits(builder: Any, mask: Any) -> Any:
    return builder.icmp_signed("<", mask, MASKS(0))


def _comparison(symbol: str) -> Callable[..., Any]:
    compare = ir.IRBuilder.fcmp_unordered if symbol == "!=" else ir.IRBuilder.fcmp_ordered
    return lambda builder, left, right: _as_mask(builder, compare(builder, symbol, left, right))


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _operator(_name, _VEC(_VEC, _VEC), getattr(ir.IRBuilder, _instruction))
for _name, _symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}.items():
    _operator(_name, _MASK(_VEC, _VEC), _comparison(_symbol))
for _name, _instruction in {"and": "and_", "or": "or_", "xor": "xor"}.items():
    _operator(_name, _MASK(_MASK, _MASK), getattr(ir.IRBuilder, _instruction))
_operator("invert", _MASK(_MASK), lambda builder, mask: builder.xor(mask, MASKS(-1)))
_operator("neg", _VEC(_VEC), ir.IRBuilder.fneg)
_operator("abs", _VEC(_VEC), _elementwise("fabs"))

sqrt = primitive(Vec, returns=Vec)(_elementwise("sqrt"))
copysign = primitive(Vec, Vec, returns=Vec)(_elementwise("copysign"))
fma = primitive(Vec, Vec, Vec, returns=Vec)(_elementwise("fma"))  # ab + c with one rounding; see unfused.py
mad = primitive(Vec, Vec, Vec, returns=Vec)(_elementwise("fmuladd"))  # ab + c, fused where the CPU can


@primitive(Vec, returns=Vec)
def splat(builder: Any, value: Any) -> Any:
    """A number in every lane."""
    return value


@primitive(bool, returns=Mask)
def lanes_if(builder: Any, truth: Any) -> Any:
    """A truth value in every lane."""
    return repeat(builder, builder.trunc(builder.sext(truth, INTEGERS.element), MASKS.element))


@primitive(Vec, Vec, returns=Vec)
def at_least(builder: Any, value: Any, bound: Any) -> Any:
    """The larger of the two; NaN in `value` passes through."""
    return builder.select(builder.fcmp_ordered(">", bound, value), bound, value)


@primitive(Vec, Vec, returns=Vec)
def at_most(builder: Any, value: Any, bound: Any) -> Any:
    """The smaller of the two; NaN in `value` passes through."""
    return builder.select(builder.fcmp_ordered("<", bound, value), bound, value)


@primitive(Mask, returns=bool)
def any_lane(builder: Any, mask: Any) -> Any:
    """Whether the mask holds in some lane."""
    return call_llvm(builder, f"vector.reduce.or.v{WIDTH}i1", ir.IntType(1), _as_bits(builder, mask))


@primitive(Vec, returns=float)
def first_lane(builder: Any, value: Any) -> Any:
    """The value in lane 0."""
    return builder.extract_element(value, ir.IntType(32)(0))


@primitive(Mask, Vec, returns=float)
def first_where(builder: Any, mask: Any, value: Any) -> Any:
    """The value in the first lane of a mask that is not empty."""
    lanes = builder.select(
        _as_bits(builder, mask), call_llvm(builder, f"stepvector.v{WIDTH}i64", INTEGERS), INTEGERS(MOST_LANES)
    )
    return builder.extract_element(
        value, call_llvm(builder, f"vector.reduce.smin.v{WIDTH}i64", INTEGERS.element, lanes)
    )


@primitive(Vec, returns=Vec)
def exponent_field(builder: Any, value: Any) -> Any:
    """2⁵² plus the biased exponent of a positive double."""
    field = builder.lshr(builder.bitcast(value, INTEGERS), INTEGERS(52))
    return builder.bitcast(builder.or_(field, builder.bitcast(DOUBLES(2.0**52), INTEGERS)), DOUBLES)


@primitive(Vec, returns=Vec)
def from_exponent_field(builder: Any, value: Any) -> Any:
    """The power of two whose biased exponent is in the last bits of `value`."""
    return builder.bitcast(builder.shl(builder.bitcast(value, INTEGERS), INTEGERS(52)), DOUBLES)


@primitive(Vec, Vec, returns=Vec)
def negated_if_odd(builder: Any, value: Any, last_bit: Any) -> Any:
    """The value with its sign changed where the last bit of the other is set."""
    sign = builder.shl(builder.bitcast(last_bit, INTEGERS), INTEGERS(63))
    return builder.bitcast(builder.xor(builder.bitcast(value, INTEGERS), sign), DOUBLES)


@primitive(Vec, returns=Vec)
def upper_half(builder: Any, value: Any) -> Any:
    """Rounded to 26 bits, which leaves no more than 26 in the rest."""
    bits = builder.add(builder.bitcast(value, INTEGERS), INTEGERS(2**26))
    return builder.bitcast(builder.and_(bits, INTEGERS(-(2**27))), DOUBLES)


def _every_other(first: int) -> Callable[..., Any]:
    order = ir.VectorType(ir.IntType(32), WIDTH)(list(range(first, 2 * WIDTH, 2)))
    return lambda builder, front, back: builder.shuffle_vector(front, back, order)


# Of two vectors laid end to end: lanes 0, 2, 4, …, and lanes 1, 3, 5, ….
even_lanes = primitive(Vec, Vec, returns=Vec)(_every_other(0))
odd_lanes = primitive(Vec, Vec, returns=Vec)(_every_other(1))


@intrinsic  # type: ignore[untyped-decorator]
def _polynomial(context: Any, x: Any, coefficients: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def horner(x: Any, terms: list[Any]) -> Any:
            return reduce(lambda total, term: mad(builder, total, x, term), reversed(terms))

        x = values[0]
        terms = [repeat(builder, term) for term in cgutils.unpack_tuple(builder, values[1])]
        square = builder.fmul(x, x)
        return horner(x, [terms[0], horner(x, [horner(square, terms[1::2]), horner(square, terms[2::2])])])

    return _VEC(_VEC, coefficients), lower


# The constant term comes first. The odd and even terms have a Horner's rule each, so that neither waits for the other.
polynomial: Callable[[Vec, tuple[float, ...]], Vec] = _polynomial


def where(mask: Mask, yes: T | float, no: T | float) -> T:
    """Lane by lane, `yes` where the mask holds and `no` elsewhere."""
    raise TypeError("where() is for compiled code")


def _select(builder: Any, mask: Any, yes: Any, no: Any) -> Any:
    if yes.type == DOUBLES:
        return builder.select(_as_bits(builder, mask), yes, no)
    fields = zip(*(cgutils.unpack_tuple(builder, side, len(side.type.elements)) for side in (yes, no)), strict=True)
    return cgutils.make_anonymous_struct(builder, [_select(builder, mask, *pair) for pair in fields])


def selectable(cls: type[T]) -> type[T]:
    """Let `where` choose between values of this class: a `Vec`, or a structure of them."""
    kind = numba_type(cls)
    define(where, kind(_MASK, kind, kind), lambda _, builder, __, values: _select(builder, *values))
    return cls


selectable(Vec)


def padded_with(filler: float) -> Callable[[type[T]], type[T]]:
    """Let whatever can be the first field of a structure stand for the whole, with this as its second and last."""

    def decorate(cls: type[T]) -> type[T]:
        kind = numba_type(cls)
        first, _ = STRUCTURES[cls].values()
        type(kind).narrower = (type(first), *first.narrower)

        def pad(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
            return cgutils.make_anonymous_struct(
                builder, [context.cast(builder, value, source, first), DOUBLES(filler)]
            )

        for narrower in kind.narrower:
            lower_cast(narrower, kind)(pad)
        return cls

    return decorate
