"""The functions on PyTorch's tensors, and classes for `torch.distributions`.

The work is done on the CPU, in double precision. The result goes back to the device of the arguments.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, ClassVar

from . import _laws
from ._jet import Jet as _Jet
from ._jet import extra as _extra
from ._jet import wrapper as _wrapper

with _extra("torch"):
    import torch
    from torch.distributions import Distribution, constraints
    from torch.distributions.utils import broadcast_all

__all__ = ["NoncentralBeta", "NoncentralChiSquare", "NoncentralF", "NoncentralT", "wrap"]


def wrap(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function that `nctdist.value_and_grad` takes, for two orders of autograd and of `torch.func`, and `vmap`."""
    return _wrapper(function, _call)


def _call(function: Callable[..., Any], *arguments: Any) -> Any:
    """The dtype follows PyTorch's rules, by which a Python number adapts to the tensors. It is not rounded first."""
    if torch.compiler.is_compiling():  # it cannot trace into the library
        return torch.compiler.disable(_call)(function, *arguments)
    given: list[Any] = [a if isinstance(a, int | float) else torch.as_tensor(a) for a in arguments]
    tensors = [a for a in given if torch.is_tensor(a)]
    if any(tensor.is_complex() for tensor in tensors):
        raise TypeError(f"the arguments of {function.__name__} must be real numbers, not complex numbers")
    floats = [tensor for tensor in tensors if tensor.is_floating_point()]
    dtypes = [tensor.dtype for tensor in floats if tensor.ndim] or [tensor.dtype for tensor in floats]
    dtype = reduce(torch.promote_types, dtypes) if dtypes else torch.get_default_dtype()
    device = next((tensor.device for tensor in tensors if tensor.device.type != "cpu"), "cpu")
    doubles = [
        a.cpu().double() if torch.is_tensor(a) else torch.tensor(a, dtype=torch.float64, device="cpu") for a in given
    ]
    return _Operation.apply(_Jet(function), *torch.broadcast_tensors(*doubles))[0].to(dtype).to(device)


class _Operation(torch.autograd.Function):  # type: ignore[misc]
    """A `Jet`, for doubles of one shape."""

    @staticmethod
    def forward(jet: _Jet, *tensors: Any) -> tuple[Any, ...]:
        return tuple(map(torch.from_numpy, jet(*(tensor.numpy(force=True) for tensor in tensors))))

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: Any) -> None:
        ctx.jet, *tensors = inputs
        ctx.set_materialize_grads(False)
        ctx.save_for_backward(*tensors)
        ctx.save_for_forward(*tensors)

    @staticmethod
    def backward(ctx: Any, *cotangents: Any) -> tuple[Any, ...]:
        given = {term: c for term, c in zip(ctx.jet.terms, cotangents, strict=True) if c is not None}
        places = [k for k, needed in enumerate(ctx.needs_input_grad[1:]) if needed and given]
        found = _derivatives(ctx, list(given), places)
        totals = {k: sum(found[term, k] * cotangent for term, cotangent in given.items()) for k in places}
        return None, *map(totals.get, range(len(ctx.saved_tensors)))

    @staticmethod
    def jvp(ctx: Any, _: None, *tangents: Any) -> tuple[Any, ...]:
        moving = {k: tangent for k, tangent in enumerate(tangents) if tangent is not None}
        found = _derivatives(ctx, ctx.jet.terms, list(moving))
        return tuple(_Dot.apply(*(f for k, t in moving.items() for f in (found[term, k], t))) for term in ctx.jet.terms)

    @staticmethod
    def vmap(info: Any, axes: tuple[int | None, ...], jet: _Jet, *tensors: Any) -> tuple[Any, int]:
        return _Operation.apply(jet, *_batched(axes[1:], tensors)), 0


def _derivatives(ctx: Any, terms: Any, places: list[int]) -> dict[Any, Any]:
    """The derivative of each term in each of those arguments."""
    wanted = {(term, k): ctx.jet.derived(term, k) for term in terms for k in places}
    jet = _Jet(ctx.jet.function, tuple(sorted(set(wanted.values()))))
    found = dict(zip(jet.terms, _Operation.apply(jet, *ctx.saved_tensors) if wanted else (), strict=True))
    return {key: found[term] for key, term in wanted.items()}


def _batched(axes: tuple[int | None, ...], tensors: tuple[Any, ...]) -> Any:
    """Each with the batch as its first axis."""
    moved = (t.unsqueeze(0) if axis is None else t.movedim(axis, 0) for t, axis in zip(tensors, axes, strict=True))
    return torch.broadcast_tensors(*moved)


class _Dot(torch.autograd.Function):  # type: ignore[misc]
    """ab + cd + …. In a `jvp`, PyTorch's own operations drop an outer tangent, which makes a second derivative 0."""

    @staticmethod
    def forward(*factors: Any) -> Any:
        return sum(left * right for left, right in zip(factors[::2], factors[1::2], strict=True))

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: Any) -> None:
        ctx.save_for_backward(*inputs)
        ctx.save_for_forward(*inputs)

    @staticmethod
    def backward(ctx: Any, cotangent: Any) -> tuple[Any, ...]:
        return tuple(cotangent * ctx.saved_tensors[k ^ 1] for k in range(len(ctx.saved_tensors)))

    @staticmethod
    def jvp(ctx: Any, *tangents: Any) -> Any:
        return _Dot.apply(*(f for k, tangent in enumerate(tangents) for f in (ctx.saved_tensors[k ^ 1], tangent)))

    @staticmethod
    def vmap(info: Any, axes: tuple[int | None, ...], *factors: Any) -> tuple[Any, int]:
        return _Dot.apply(*_batched(axes, factors)), 0


_TORCH = _laws.Framework(_call, torch)


class _Distribution(Distribution):  # type: ignore[misc]
    _law: ClassVar[_laws.Law]
    has_rsample = True

    def __init_subclass__(cls, law: _laws.Law | None = None, **options: Any) -> None:
        if law:
            cls._law = law
            cls.arg_constraints = {name: getattr(constraints, law.condition(name)) for name in law.parameters}
        super().__init_subclass__(**options)

    def __init__(self, *parameters: Any, validate_args: bool | None) -> None:
        parameters = tuple(p if isinstance(p, int | float) else torch.as_tensor(p) for p in parameters)
        dtypes = [p.dtype for p in parameters if torch.is_tensor(p) and p.is_floating_point()]
        dtype = reduce(torch.promote_types, dtypes) if dtypes else torch.get_default_dtype()
        tensors = broadcast_all(*(p.to(dtype) if torch.is_tensor(p) else p for p in parameters))  # df may be integers
        self.__dict__.update(zip(self._law.parameters, tensors, strict=True))
        super().__init__(tensors[0].shape, validate_args=validate_args)

    def _parameters(self) -> list[Any]:
        return [getattr(self, name) for name in self._law.parameters]

    def _at(self, name: str, *given: Any) -> Any:
        return _TORCH.at(self._law, name, self._parameters(), *given)

    def _of_value(self, name: str, value: Any) -> Any:
        value = value if torch.is_tensor(value) else torch.as_tensor(value, dtype=self.nc.dtype, device=self.nc.device)
        if self._validate_args:
            self._validate_sample(value)
        return self._at(name, value)

    def expand(self, batch_shape: Any, _instance: Any = None) -> Any:
        new = object.__new__(type(self)) if _instance is None else _instance
        _Distribution.__init__(new, *(p.expand(batch_shape) for p in self._parameters()), validate_args=False)
        new._validate_args = self._validate_args
        return new

    def rsample(self, sample_shape: Any = ()) -> Any:
        """Quantiles of uniform draws, and so differentiable in every parameter."""
        parameters, limits = [p.cpu().double() for p in self._parameters()], torch.finfo(self.nc.dtype)
        uniform = torch.rand((*sample_shape, *self.batch_shape), dtype=torch.float64, device="cpu").clamp(min=2.0**-54)
        draws = _TORCH.at(self._law, "ppf", parameters, uniform).to(self.nc)
        if self._law is _laws.T:
            return draws
        return draws.clamp(limits.tiny, 1 - limits.eps / 2 if self._law is _laws.BETA else None)

    def log_prob(self, value: Any) -> Any:
        return self._of_value("logpdf", value)

    def cdf(self, value: Any) -> Any:
        return self._of_value("cdf", value)

    def log_cdf(self, value: Any) -> Any:
        """ln P(X ≤ value), also where that probability underflows."""
        return self._of_value("logcdf", value)

    def log_sf(self, value: Any) -> Any:
        """ln P(X > value), likewise."""
        return self._of_value("logsf", value)

    def icdf(self, value: Any) -> Any:
        return self._at("ppf", value)

    @property
    def mean(self) -> Any:
        return self._at("mean")

    @property
    def variance(self) -> Any:
        return self._at("var")


class NoncentralT(_Distribution, law=_laws.T):
    """`loc` + `scale` × a noncentral t variable."""

    support = constraints.real

    def __init__(self, df: Any, nc: Any, loc: Any = 0.0, scale: Any = 1.0, validate_args: bool | None = None):
        super().__init__(df, nc, loc, scale, validate_args=validate_args)


class NoncentralF(_Distribution, law=_laws.F):
    """The noncentral F distribution."""

    support = constraints.nonnegative

    def __init__(self, dfn: Any, dfd: Any, nc: Any, validate_args: bool | None = None):
        super().__init__(dfn, dfd, nc, validate_args=validate_args)


class NoncentralChiSquare(_Distribution, law=_laws.CHI_SQUARE):
    """The noncentral chi-square distribution."""

    support = constraints.nonnegative

    def __init__(self, df: Any, nc: Any, validate_args: bool | None = None):
        super().__init__(df, nc, validate_args=validate_args)


class NoncentralBeta(_Distribution, law=_laws.BETA):
    """The noncentral beta distribution."""

    support = constraints.unit_interval

    def __init__(self, a: Any, b: Any, nc: Any, validate_args: bool | None = None):
        super().__init__(a, b, nc, validate_args=validate_args)
