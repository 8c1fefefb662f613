"""The functions on PyTensor's variables, and PyMC's distributions."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import _laws
from ._jet import Jet as _Jet
from ._jet import extra as _extra
from ._jet import wrapper as _wrapper

with _extra("pymc"):
    import pytensor
    import pytensor.tensor as pt
    from pymc.distributions.continuous import Continuous, PositiveContinuous, UnitContinuous
    from pymc.distributions.dist_math import check_icdf_parameters, check_icdf_value, check_parameters
    from pymc.distributions.shape_utils import rv_size_is_none
    from pytensor.graph import Apply, Op
    from pytensor.graph.rewriting.basic import GraphRewriter
    from pytensor.tensor.random.op import RandomVariable

__all__ = ["NoncentralBeta", "NoncentralChiSquare", "NoncentralF", "NoncentralT", "wrap"]


def wrap(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function that `nctdist.value_and_grad` takes, for two orders of `pytensor.grad` or `Rop`."""
    return _wrapper(function, _call)


def _call(function: Callable[..., Any], *arguments: Any) -> Any:
    """The dtype is the widest float among the arguments, where a Python number adapts; with none it is `floatX`."""
    tensors = [pt.constant(a, dtype="float64") if type(a) in (int, float) else pt.as_tensor(a) for a in arguments]
    if any(tensor.dtype.startswith("complex") for tensor in tensors):
        raise TypeError(f"the arguments of {function.__name__} must be real numbers, not complex numbers")
    typed = (tensor for tensor, given in zip(tensors, arguments, strict=True) if type(given) not in (int, float))
    dtypes = [tensor.dtype for tensor in typed if tensor.dtype.startswith("float")] or [pytensor.config.floatX]
    return _Term(_Jet(function), np.result_type(*dtypes).name)(*pt.broadcast_arrays(*tensors))


class _Term(Op):  # type: ignore[misc]
    """A `Jet` of one term, for arrays of one shape. So PyTensor drops each derivative that it has no use for."""

    __props__ = ("jet", "dtype")

    def __init__(self, jet: _Jet, dtype: str) -> None:
        self.jet, self.dtype = jet, dtype

    def __str__(self) -> str:
        return f"nctdist.{self.jet.label}" + "".join(f"_{k}" for k in self.jet.terms[0])

    def make_node(self, *inputs: Any) -> Any:
        return Apply(self, inputs, [inputs[0].type.clone(dtype=self.dtype)()])

    def perform(self, node: Any, inputs: Sequence[Any], outputs: list[list[Any]]) -> None:
        (outputs[0][0],) = self.jet.as_type(self.dtype, *inputs)

    def infer_shape(self, graph: Any, node: Any, shapes: list[Any]) -> list[Any]:
        return shapes[:1]

    def _derivative(self, place: int, inputs: Sequence[Any]) -> Any:
        term = self.jet.derived(self.jet.terms[0], place)
        return _Term(_Jet(self.jet.function, (term,)), self.dtype)(*inputs)

    def L_op(self, inputs: Sequence[Any], outputs: Any, cotangents: Sequence[Any]) -> list[Any]:
        return [cotangents[0] * self._derivative(k, inputs) for k in range(len(inputs))]

    def R_op(self, inputs: Sequence[Any], tangents: Sequence[Any]) -> list[Any]:
        return [sum(t * self._derivative(k, inputs) for k, t in enumerate(tangents) if t is not None)]


class _ForJax(GraphRewriter):  # type: ignore[misc]
    """Teaches PyTensor's JAX back end our operation only once a graph is compiled for it, since that loads JAX."""

    def apply(self, graph: Any) -> None:
        from pytensor.link.jax.dispatch import jax_funcify

        @jax_funcify.register(_Term)  # type: ignore[untyped-decorator]
        def convert(op: _Term, **_: Any) -> Callable[..., Any]:
            from .jax import _operation

            return lambda *arrays: _operation(op.jet, np.dtype(op.dtype))(*arrays)[0]


pytensor.compile.optdb.register("nctdist_for_jax", _ForJax(), "jax", position=100)
_PYTENSOR = _laws.Framework(_call, pt)


class _Draws(RandomVariable):  # type: ignore[misc]
    """PyMC finds a distribution by the class of its operation, so each needs a subclass."""

    law: _laws.Law
    dtype = "floatX"

    def __init_subclass__(cls) -> None:
        cls._print_name = cls.name, rf"\operatorname{{{cls.name}}}"
        cls.signature = ",".join(["()"] * len(cls.law.parameters)) + "->()"

    @classmethod
    def rng_fn(cls, rng: np.random.Generator, *arguments: Any) -> Any:
        *parameters, size = arguments
        if cls.law is not _laws.T:
            return cls.law.functions.rvs(*parameters, size=size, rng=rng)
        df, nc, loc, scale = np.broadcast_arrays(*parameters)
        return cls.law.functions.rvs(df, nc, size=size, rng=rng) * scale + loc


def _conditions(law: _laws.Law, parameters: Sequence[Any]) -> tuple[list[Any], str]:
    tests = {"positive": (pt.gt, ">"), "nonnegative": (pt.ge, ">=")}
    bounded = [
        (n, p, *tests[law.condition(n)])
        for n, p in zip(law.parameters, parameters, strict=True)
        if law.condition(n) in tests
    ]
    return [test(p, 0) for _, p, test, _ in bounded], ", ".join(f"{name} {sign} 0" for name, _, _, sign in bounded)


def _methods(law: _laws.Law) -> tuple[Callable[..., Any], ...]:
    """logp, logcdf, logccdf, icdf and support_point. PyMC looks for them in each class's own body."""

    def at(name: str, value: Any, parameters: Sequence[Any]) -> Any:
        # PyTensor holds a constant such as 1.5 in single precision, which must not make the result single.
        value, *parameters = (pt.as_tensor(a).astype(pytensor.config.floatX) for a in (value, *parameters))
        return _PYTENSOR.at(law, name, parameters, value)

    def logarithm(name: str) -> Callable[..., Any]:
        def method(value: Any, *parameters: Any) -> Any:
            conditions, message = _conditions(law, parameters)
            return check_parameters(at(name, value, parameters), *conditions, msg=message)

        return method

    def icdf(value: Any, *parameters: Any) -> Any:
        conditions, message = _conditions(law, parameters)
        return check_icdf_parameters(check_icdf_value(at("ppf", value, parameters), value), *conditions, msg=message)

    def support_point(rv: Any, size: Any, *parameters: Any) -> Any:
        median = at("ppf", 0.5, parameters)
        return median if rv_size_is_none(size) else pt.full(size, median)

    return *map(logarithm, ("logpdf", "logcdf", "logsf")), icdf, support_point


class _TDraws(_Draws):
    law, name = _laws.T, "NoncentralT"


class _FDraws(_Draws):
    law, name = _laws.F, "NoncentralF"


class _ChiSquareDraws(_Draws):
    law, name = _laws.CHI_SQUARE, "NoncentralChiSquare"


class _BetaDraws(_Draws):
    law, name = _laws.BETA, "NoncentralBeta"


class NoncentralT(Continuous):  # type: ignore[misc]
    """`loc` + `scale` × a noncentral t variable."""

    rv_op = _TDraws()
    logp, logcdf, logccdf, icdf, support_point = _methods(_laws.T)

    @classmethod
    def dist(cls, df: Any, nc: Any, loc: Any = 0.0, scale: Any = 1.0, **options: Any) -> Any:
        return super().dist([df, nc, loc, scale], **options)


class NoncentralF(PositiveContinuous):  # type: ignore[misc]
    """The noncentral F distribution."""

    rv_op = _FDraws()
    logp, logcdf, logccdf, icdf, support_point = _methods(_laws.F)

    @classmethod
    def dist(cls, dfn: Any, dfd: Any, nc: Any, **options: Any) -> Any:
        return super().dist([dfn, dfd, nc], **options)


class NoncentralChiSquare(PositiveContinuous):  # type: ignore[misc]
    """The noncentral chi-square distribution."""

    rv_op = _ChiSquareDraws()
    logp, logcdf, logccdf, icdf, support_point = _methods(_laws.CHI_SQUARE)

    @classmethod
    def dist(cls, df: Any, nc: Any, **options: Any) -> Any:
        return super().dist([df, nc], **options)


class NoncentralBeta(UnitContinuous):  # type: ignore[misc]
    """The noncentral beta distribution."""

    rv_op = _BetaDraws()
    logp, logcdf, logccdf, icdf, support_point = _methods(_laws.BETA)

    @classmethod
    def dist(cls, a: Any, b: Any, nc: Any, **options: Any) -> Any:
        return super().dist([a, b, nc], **options)
