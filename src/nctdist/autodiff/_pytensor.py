"""A `Jet` as an operation of PyTensor, versions 2 and 3."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

import numpy as np
import pytensor
import pytensor.tensor as pt
from pytensor.compile import optdb
from pytensor.gradient import DisconnectedType, disconnected_type
from pytensor.graph import Apply, Op
from pytensor.graph.rewriting.basic import GraphRewriter
from pytensor.link.numba.dispatch.basic import register_funcify_and_cache_key

from ._jet import Jet, refuse_complex
from ._laws import Framework
from ._pytensor_numba import HideDraws, compile_terms


def call(function: Callable[..., Any], *arguments: Any) -> Any:
    """The dtype is the widest float among the arguments, where a Python number adapts; with none it is `floatX`."""
    tensors = [
        pt.constant(float(a), dtype="float64") if type(a) in (int, float) else pt.as_tensor(a) for a in arguments
    ]
    refuse_complex(function, any(tensor.dtype.startswith("complex") for tensor in tensors))
    typed = (tensor for tensor, given in zip(tensors, arguments, strict=True) if type(given) not in (int, float))
    dtypes = [tensor.dtype for tensor in typed if tensor.dtype.startswith("float")] or [pytensor.config.floatX]
    return Terms(Jet(function), np.result_type(*dtypes).name)(*pt.broadcast_arrays(*tensors))


PYTENSOR = Framework(call, pt)


def _is_connected(variable: Any) -> bool:
    return variable is not None and not isinstance(variable.type, DisconnectedType)


class Terms(Op):  # type: ignore[misc]
    """A `Jet`, for arrays of one shape, with an output for each term.

    A graph is built with one term to a node, so that PyTensor drops each derivative that it has no use for. Those that
    are left are joined as it is compiled.
    """

    __props__ = ("jet", "dtype")

    def __init__(self, jet: Jet, dtype: str) -> None:
        self.jet = jet
        self.dtype = dtype

    def __str__(self) -> str:
        names = self.jet.own.names
        terms = ("".join(f"d_{names[k]}" for k in term) or "value" for term in self.jet.terms)
        return f"nctdist.{self.jet.own.label}{{{', '.join(terms)}}}"

    def make_node(self, *inputs: Any) -> Any:
        return Apply(self, inputs, [inputs[0].type.clone(dtype=self.dtype)() for _ in self.jet.terms])

    def perform(self, node: Any, inputs: Sequence[Any], outputs: list[list[Any]]) -> None:
        for output, found in zip(outputs, self.jet.as_type(self.dtype, *inputs), strict=True):
            output[0] = found

    def infer_shape(self, *given: Any) -> list[Any]:
        """Version 2 passes the graph first. The shapes of the inputs come last in both."""
        return [given[-1][0] for _ in self.jet.terms]

    def _derivative(self, term: tuple[int, ...], place: int, inputs: Sequence[Any]) -> Any:
        return Terms(Jet(self.jet.function, (self.jet.derived(term, place),)), self.dtype)(*inputs)

    def pullback(self, inputs: Sequence[Any], outputs: Any, cotangents: Sequence[Any]) -> list[Any]:
        given = [(term, c) for term, c in zip(self.jet.terms, cotangents, strict=True) if _is_connected(c)]
        return [sum(c * self._derivative(term, k, inputs) for term, c in given) for k in range(len(inputs))]

    def pushforward(self, inputs: Sequence[Any], outputs: Any, tangents: Sequence[Any]) -> list[Any]:
        moving = [(k, tangent) for k, tangent in enumerate(tangents) if _is_connected(tangent)]
        if not moving:
            return [disconnected_type() for _ in self.jet.terms]
        return [sum(t * self._derivative(term, k, inputs) for k, t in moving) for term in self.jet.terms]

    if not hasattr(Op, "pullback"):  # their names in version 2, of which version 3 warns
        L_op = pullback

        def R_op(self, inputs: Sequence[Any], tangents: Sequence[Any]) -> list[Any]:
            return [change if _is_connected(change) else None for change in self.pushforward(inputs, None, tangents)]


class _JoinTerms(GraphRewriter):  # type: ignore[misc]
    """Makes one node, and so one call of the library, of all the terms of a function at the same arguments."""

    def apply(self, graph: Any) -> None:
        while nodes := self._siblings(graph):
            first = nodes[0]
            terms = tuple(sorted({term for node in nodes for term in node.op.jet.terms}))
            joined = Terms(Jet(first.op.jet.function, terms), first.op.dtype).make_node(*first.inputs)
            for node in nodes:
                for term, output in zip(node.op.jet.terms, node.outputs, strict=True):
                    graph.replace(output, joined.outputs[terms.index(term)], reason="nctdist_join_terms")

    @staticmethod
    def _siblings(graph: Any) -> list[Any]:
        """Some nodes that can be joined, if there are any."""
        groups = defaultdict(list)
        for node in graph.toposort():
            if isinstance(node.op, Terms):
                groups[node.op.jet.function, node.op.dtype, node.op.jet.is_native, *node.inputs].append(node)
        return next((nodes for nodes in groups.values() if len(nodes) > 1), [])


class _LoadForJax(GraphRewriter):  # type: ignore[misc]
    """Teaches the JAX back end our operations only once a graph is compiled for it, since that loads JAX."""

    def apply(self, graph: Any) -> None:
        import_module(f"{__package__}._pytensor_jax")


register_funcify_and_cache_key(Terms)(compile_terms)
# After equal arguments have been merged, at 49, and before operations are made to work in place, from 49.5.
optdb.register("nctdist_join_terms", _JoinTerms(), "fast_run", position=49.05)
optdb.register("nctdist_for_numba", HideDraws(), "numba", position=99)  # Numba's own treatment of them comes at 100
optdb.register("nctdist_for_jax", _LoadForJax(), "jax", position=100)
