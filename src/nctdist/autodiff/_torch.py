"""A `Jet` as an operation of PyTorch.

`torch.ops.nctdist.jet` is what tracers and exported programs hold, so its schema is a stored format. Its derivatives
are those of an autograd function. `register_autograd` would give it only reverse mode, and a tangent of 0 in the other.
"""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from typing import Any

import torch

from .._distribution.gradients import function_of, key_of
from ._jet import Jet, refuse_complex
from ._laws import Framework

_NONE = -1  # in a term that has fewer than two places


def _flattened(jet: Jet) -> list[int]:
    """The terms as the schema has them: two places for each."""
    return [place for term in jet.terms for place in (*term, _NONE, _NONE)[:2]]


@cache
def _jet_of(key: str, terms: tuple[int, ...]) -> Jet:
    pairs = zip(terms[::2], terms[1::2], strict=True)
    return Jet(function_of(key), tuple(tuple(place for place in pair if place != _NONE) for pair in pairs))


def _compute(function: str, terms: Sequence[int], arguments: Sequence[Any]) -> list[Any]:
    """The arguments are doubles of one shape, on the CPU."""
    found = _jet_of(function, tuple(terms))(*(tensor.numpy(force=True) for tensor in arguments))
    return [torch.from_numpy(array).contiguous() for array in found]


def _shapes_alone(function: str, terms: Sequence[int], arguments: Sequence[Any]) -> list[Any]:
    return [arguments[0].new_empty(arguments[0].shape) for _ in terms[::2]]


def _differentiably(function: str, terms: Sequence[int], arguments: Sequence[Any]) -> list[Any]:
    return list(_Operation.apply(_jet_of(function, tuple(terms)), *arguments))


_LIBRARY = torch.library.Library("nctdist", "FRAGMENT")
_LIBRARY.define("jet(str function, int[] terms, Tensor[] arguments) -> Tensor[]")
_LIBRARY.impl("jet", _compute, "CPU")
_LIBRARY.impl("jet", _differentiably, "Autograd")
_LIBRARY.impl("jet", _differentiably, "FuncTorchDynamicLayerFrontMode")  # under the transforms of `torch.func`
torch.library.register_fake("nctdist::jet", _shapes_alone, lib=_LIBRARY)


def number_or_tensor(given: Any) -> Any:
    return given if isinstance(given, int | float | torch.Tensor) else torch.as_tensor(given)


def call(function: Callable[..., Any], *arguments: Any) -> Any:
    """The dtype follows PyTorch's rules, by which a Python number adapts to the tensors. It is not rounded first."""
    given: list[Any] = list(map(number_or_tensor, arguments))
    tensors = [a for a in given if torch.is_tensor(a)]
    refuse_complex(function, any(tensor.is_complex() for tensor in tensors))
    floats = [tensor for tensor in tensors if tensor.is_floating_point()]
    dtype = common_dtype([tensor for tensor in floats if tensor.ndim] or floats)
    device = next((tensor.device for tensor in tensors if tensor.device.type != "cpu"), "cpu")
    doubles = [
        a.cpu().double() if torch.is_tensor(a) else torch.full((), float(a), dtype=torch.float64, device="cpu")
        for a in given
    ]
    jet = torch.ops.nctdist.jet.default if torch.compiler.is_compiling() else _differentiably  # which it would call
    (value,) = jet(key_of(function), [_NONE, _NONE], torch.broadcast_tensors(*doubles))
    return value.to(device, dtype)


def common_dtype(floats: Sequence[Any]) -> Any:
    """The dtype to which these tensors promote, or the default if there are none."""
    return reduce(torch.promote_types, [tensor.dtype for tensor in floats]) if floats else torch.get_default_dtype()


class _Operation(torch.autograd.Function):  # type: ignore[misc]
    """A `Jet`, for doubles of one shape."""

    @staticmethod
    def forward(jet: Jet, *tensors: Any) -> tuple[Any, ...]:
        with torch._C._AutoDispatchBelowAutograd():
            return tuple(torch.ops.nctdist.jet.default(key_of(jet.function), _flattened(jet), tensors))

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
    def vmap(info: Any, axes: tuple[int | None, ...], jet: Jet, *tensors: Any) -> tuple[Any, int]:
        return _Operation.apply(jet, *_batched(axes[1:], tensors)), 0


def _derivatives(ctx: Any, terms: Any, places: list[int]) -> dict[Any, Any]:
    """The derivative of each term in each of those arguments."""
    wanted = {(term, k): ctx.jet.derived(term, k) for term in terms for k in places}
    jet = Jet(ctx.jet.function, tuple(sorted(set(wanted.values()))))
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


TORCH = Framework(call, torch)
