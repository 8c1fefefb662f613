"""Calling an entry point from other compiled code, by a symbol that is bound when the caller is compiled or loaded.

Users' cached functions refer to `bind` and to the symbols by name, so those names must stay.
"""

import inspect
from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

from llvmlite import binding
from numba.core import cgutils, types
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin
from numba.np.arrayobj import populate_array

from .machine.cache import SIGNATURE

Function = TypeVar("Function", bound=Callable[..., Any])

_SCALAR = types.float64(types.float64, types.float64, types.float64)


@cache
def bind(entry: str) -> str:
    """Make the entry point ready, and return the symbol that now leads to it."""
    from .entries import ENTRIES

    symbol = f"nctdist_{entry}"
    binding.add_symbol(symbol, ENTRIES[entry].address())
    return symbol


def expose(function: Function, entry: str, kind: int) -> Function:
    """In compiled code, let a Python function of three reals stand for one of an entry point's functions."""
    parameters = inspect.signature(function)

    class Template(AbstractTemplate):  # type: ignore[misc]
        key = staticmethod(function)

        def generic(self, given: Any, keywords: Any) -> Any:
            kinds = parameters.bind(*given, **keywords).args
            real = all(isinstance(kind, types.Float | types.Integer | types.Boolean) for kind in kinds)
            return _SCALAR.replace(pysig=parameters) if real else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        context.active_code_library._reload_init.add(partial(bind, entry))
        space = cgutils.alloca_once(builder, values[0].type, size=3)
        for i, value in enumerate(values):
            builder.store(value, cgutils.gep(builder, space, i))
        data = context.make_array(SIGNATURE.args[1])(context, builder)
        populate_array(data, space, [cgutils.intp_t(3)], [cgutils.intp_t(8)], 8, meminfo=None)
        layout = context.call_conv.get_function_type(SIGNATURE.return_type, SIGNATURE.args)
        callee = cgutils.get_or_insert_function(builder.module, layout, bind(entry))
        arguments = [context.get_constant(types.int64, kind), data._getvalue()]
        context.call_conv.call_function(builder, callee, SIGNATURE.return_type, SIGNATURE.args, arguments)
        return builder.load(space)

    infer_global(function, types.Function(Template))
    lower_builtin(function, *_SCALAR.args)(lower)
    cpu_target.typing_context.refresh()  # `nctdist.jit` may be loading in the middle of its caller's compilation
    return function
