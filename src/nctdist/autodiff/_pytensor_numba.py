"""Our operations in PyTensor's Numba back end, which nutpie uses and which is the default of PyMC 6.

A value and its first derivatives are one call of the library. Second derivatives and draws go back to Python. That is
by design, so that a seed gives the draws of `rvs`, and PyTensor's warning of it is left out.
"""

import warnings
from collections.abc import Callable, Sequence
from hashlib import sha256
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic
from pytensor.graph import Apply, Op
from pytensor.graph.rewriting.basic import GraphRewriter
from pytensor.link.numba.dispatch.basic import generate_fallback_impl, numba_njit, register_funcify_and_cache_key

from .. import __version__
from ._pytensor_draws import Draws


class _InPython(Op):  # type: ignore[misc]
    """A random variable that Numba does not know for one, and so does not try to draw from by itself."""

    __props__ = ("draws",)

    def __init__(self, draws: Draws) -> None:
        self.draws = draws
        self.destroy_map = draws.destroy_map

    def make_node(self, *inputs: Any) -> Any:
        return Apply(self, inputs, [output.type() for output in self.draws.make_node(*inputs).outputs])

    def perform(self, node: Any, inputs: Sequence[Any], outputs: list[list[Any]]) -> None:
        self.draws.perform(node, inputs, outputs)


class HideDraws(GraphRewriter):  # type: ignore[misc]
    """Puts `_InPython` in place of each of our random variables."""

    def apply(self, graph: Any) -> None:
        for node in graph.toposort():
            if isinstance(node.op, Draws):
                hidden = _InPython(node.op).make_node(*node.inputs)
                graph.replace_all(zip(node.outputs, hidden.outputs, strict=True), reason="nctdist_for_numba")


@register_funcify_and_cache_key(_InPython)  # type: ignore[untyped-decorator]
def compile_in_python(op: Any, node: Any, **options: Any) -> tuple[Callable[..., Any], None]:
    """A Numba function that has Python run the operation. It has no key, since it cannot be cached."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Numba will use object mode")
        return generate_fallback_impl(op, node, **options), None


def _caller(name: str, wanted: int) -> Any:
    """A Numba function that runs this row of kernels/exports.py on an array of rows, as `ufuncs.run_gradient` does.

    It refers to the library by symbols alone, so that PyTensor can cache the code.
    """

    @intrinsic  # type: ignore[untyped-decorator]
    def run(typing_context: Any, rows: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            symbol = f"nctdist__function_{name}"
            module = builder.module
            function = module.globals.get(symbol) or ir.GlobalVariable(module, cgutils.int8_t, symbol)
            array = context.make_array(rows)(context, builder, arguments[0])
            given = function, cgutils.int32_t(wanted), array.data, builder.extract_value(array.shape, 1)
            kind = ir.FunctionType(ir.VoidType(), [value.type for value in given])
            builder.call(cgutils.get_or_insert_function(module, kind, "nctdist__run_gradient"), given)
            return context.get_dummy_value()

        return numba.types.none(rows), emit

    return run


def compile_terms(op: Any, node: Any, **options: Any) -> tuple[Callable[..., Any], str | None]:
    """The Numba function for a node of `Terms`, and the key under which PyTensor may cache it."""
    if not op.jet.is_native:
        found: tuple[Callable[..., Any], None] = compile_in_python(op, node, **options)
        return found
    name, wanted = op.jet.own.request(op.jet.places)

    # Numba cannot loop over arrays of different types, nor build a tuple in a loop, so the function is written out.
    arguments = [f"argument{k}" for k in range(len(node.inputs))]
    results = (f"rows[{term[0] + 1 if term else 0}].astype(np.{op.dtype}).reshape(shape)" for term in op.jet.terms)
    lines = [
        f"def terms({', '.join(arguments)}):",
        "shape = np.asarray(argument0).shape",
        f"rows = np.empty(({len(arguments) + 1}, np.asarray(argument0).size))",
        *(f"fill(rows[{k}], np.asarray({argument}))" for k, argument in enumerate(arguments)),
        "run(rows)",
        f"return {', '.join(results)}",
    ]
    source = "\n    ".join(lines)
    namespace = {"np": np, "fill": _fill, "run": _caller(name, wanted)}
    exec(source, namespace)
    key = f"{__version__} {name} {wanted} {source} {[str(argument.type) for argument in node.inputs]}"
    return numba_njit(namespace["terms"]), sha256(key.encode()).hexdigest()


@numba_njit  # type: ignore[untyped-decorator]
def _fill(row: Any, array: Any) -> None:
    for i, value in enumerate(array.flat):
        row[i] = value
