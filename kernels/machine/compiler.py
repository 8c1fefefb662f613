"""Decorators that hand annotated Python to Numba.

A kernel's annotations are its one signature, and a narrower argument (a float for a `Vec`) is widened at the call.
Kernels are callable from compiled code only.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, dataclass_transform, get_args, get_origin, get_type_hints

from numba.core import cgutils, types
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, make_attribute_wrapper, models, register_model

from .translate import call, register

T = TypeVar("T")
Function = TypeVar("Function", bound=Callable[..., Any])
Lowering = Callable[[Any, Any, Any, Any], Any]  # Numba's (context, builder, signature, arguments) -> LLVM value

_NUMBA_TYPES: dict[Any, Any] = {float: types.float64, int: types.int64, bool: types.boolean, type(None): types.none}
_SIGNATURES: dict[Any, list[Any]] = {}
STRUCTURES: dict[type, dict[str, Any]] = {}  # their fields


class _OwnType(types.Type):  # type: ignore[misc]
    """A type of ours. A value of a `narrower` type may stand in for it."""

    narrower: tuple[type, ...] = ()

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, self.narrower) else None


def new_type(cls: type, model: type) -> Any:
    """Give the Python class a Numba type with this data model."""
    kind = type(f"{cls.__name__}Type", (_OwnType,), {})
    register_model(kind)(model)
    _NUMBA_TYPES[cls] = kind(f"nctdist.{cls.__name__}")
    return _NUMBA_TYPES[cls]


def alias_type(cls: type, kind: Any) -> None:
    """Let the Python class stand for one of Numba's own types in annotations."""
    _NUMBA_TYPES[cls] = kind


def numba_type(hint: Any) -> Any:
    """The type that an annotation stands for. A union stands for its first member, to which the rest widen."""
    if get_origin(hint) is tuple:
        return types.Tuple([numba_type(member) for member in get_args(hint)])
    return numba_type(get_args(hint)[0]) if get_origin(hint) else _NUMBA_TYPES[hint]


def signature_of(function: Callable[..., Any], owner: type | None = None) -> Any:
    """The signature that a function's annotations spell; `owner` is the class of a method."""
    hints = get_type_hints(function, localns={owner.__name__: owner} if owner else None)
    result = numba_type(hints.pop("return"))
    return result(*map(numba_type, [*([owner] if owner else []), *hints.values()]))


def _accepts(context: Any, signature: Any, given: Any) -> bool:
    return len(given) == len(signature.args) and all(
        context.can_convert(have, want) in (Conversion.exact, Conversion.promote, Conversion.safe)
        or (isinstance(have, types.Integer) and want == types.float64)
        for have, want in zip(given, signature.args, strict=True)
    )


def _declare(key: Any, choose: Callable[[Any, Any], Any]) -> None:
    class Template(AbstractTemplate):  # type: ignore[misc]
        def generic(self, given: Any, keywords: Any) -> Any:
            return None if keywords else choose(self.context, given)

    Template.key = key
    infer_global(key, types.Function(Template))


def define(key: Any, signature: Any, lowering: Lowering) -> None:
    """Add a case to a function or operator. The first case that accepts the arguments is taken."""
    lower_builtin(key, *signature.args)(lowering)
    if key not in _SIGNATURES:
        cases = _SIGNATURES[key] = []
        shared = getattr(key, "__module__", "") in ("_operator", "builtins")  # leave float + float to Numba

        def choose(context: Any, given: Any) -> Any:
            if shared and not any(isinstance(kind, _OwnType) for kind in given):
                return None
            return next((case for case in cases if _accepts(context, case, given)), None)

        _declare(key, choose)
    _SIGNATURES[key].append(signature)


def define_operator(name: str, signature: Any, lowering: Lowering) -> None:
    """Define `operator.<name>` and its augmented assignment."""
    for key in (f"__{name}__", f"__i{name}__"):
        if hasattr(operator, key):
            define(abs if name == "abs" else getattr(operator, key), signature, lowering)


def _lowering(function: Callable[..., Any], signature: Any, inline: bool) -> Lowering:
    callee = register(function, signature, inline)
    return lambda context, builder, _, arguments: call(context, builder, callee, arguments)


def kernel(function: Function) -> Function:
    """Make a function callable from compiled code. Kernels never raise."""
    signature = signature_of(function)
    define(function, signature, _lowering(function, signature, inline=False))
    return function


def leaf(function: Function) -> Function:
    """A kernel that is small or hot enough to be inlined everywhere."""
    signature = signature_of(function)
    define(function, signature, _lowering(function, signature, inline=True))
    return function


def primitive(*arguments: Any, returns: type[T]) -> Callable[[Callable[..., Any]], Callable[..., T]]:
    """Define a function by the LLVM instructions that `emit(builder, *values)` writes."""

    def decorate(emit: Callable[..., Any]) -> Callable[..., T]:
        def lower(context: Any, builder: Any, _: Any, values: Any) -> Any:
            result = emit(builder, *values)
            return context.get_dummy_value() if result is None else result

        define(emit, numba_type(returns)(*map(numba_type, arguments)), lower)
        return emit

    return decorate


@dataclass_transform(frozen_default=True)
def structure(cls: type[T]) -> type[T]:
    """Make a class of annotated fields an immutable value in compiled code, with its arithmetic operators."""
    fields = STRUCTURES[cls] = {name: numba_type(hint) for name, hint in get_type_hints(cls).items()}

    class Model(models.StructModel):  # type: ignore[misc]
        def __init__(self, manager: Any, kind: Any) -> None:
            super().__init__(manager, kind, list(fields.items()))

    kind = new_type(cls, Model)
    for name in fields:
        make_attribute_wrapper(type(kind), name, name)
    define(cls, kind(*fields.values()), lambda _, builder, __, values: cgutils.make_anonymous_struct(builder, values))

    for name in ("neg", "add", "sub", "mul", "truediv"):
        if method := vars(cls).get(f"__{name}__"):
            signature = signature_of(method, cls)
            define_operator(name, signature, _lowering(method, signature, inline=True))
        if method := vars(cls).get(f"__r{name}__"):
            signature = signature_of(method, cls)
            reflected = signature.return_type(*signature.args[::-1])
            define_operator(name, reflected, _swapped(_lowering(method, signature, inline=True)))
    return dataclass(frozen=True)(cls)


def _swapped(lowering: Lowering) -> Lowering:
    return lambda context, builder, signature, values: lowering(context, builder, signature, values[::-1])
