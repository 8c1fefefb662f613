"""A `Jet` as an operation of JAX.

On the CPU, compiled code calls the library directly, by the handler in kernels/library/xla.c. It calls back to Python
on other devices, for second derivatives, for arrays that are worth several threads, and if XLA refuses the handler.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.custom_derivatives import SymbolicZero

from .._arrays.threads import get_num_threads
from .._native.library import LIBRARY
from ._jet import Jet, refuse_complex
from ._laws import Framework

_TARGET = "nctdist"
_THREADS_FROM = 65_536  # points: then even the cheapest function takes several times as long as a callback


def as_array(argument: Any) -> Any:
    """A JAX array. An integer from outside JAX may be beyond its 32 bits, and so becomes a float."""
    if isinstance(argument, int | np.integer):
        return jnp.asarray(float(argument))
    if isinstance(argument, list | tuple | np.ndarray) and not _holds_jax(argument):
        argument = np.asarray(argument)
        if argument.dtype.kind in "iu" and argument.size and np.abs(argument).max() >= 2**31:
            argument = argument.astype(float)
    return jnp.asarray(argument)


def _holds_jax(argument: Any) -> bool:
    return any(isinstance(leaf, jax.Array) for leaf in jax.tree.leaves(argument))


def call(function: Callable[..., Any], *arguments: Any) -> Any:
    """The function's value, in the dtype that JAX's own arithmetic would give."""
    arrays = [as_array(argument) for argument in arguments]
    refuse_complex(function, any(map(jnp.iscomplexobj, arrays)))
    broadcast = zip(arrays, jnp.broadcast_arrays(*arrays), strict=True)
    operands = [array.reshape(()) if array.size == 1 and full.size != 1 else full for array, full in broadcast]
    return operation(Jet(function), jnp.result_type(*arrays, float))(*operands)[0]


@cache
def operation(jet: Jet, dtype: Any) -> Any:
    """The jet as a differentiable function, which returns a list with an array for each term.

    Its arguments are arrays of one shape, or scalars. The handler repeats those itself, which saves XLA a step for
    each.
    """

    def compute(*arrays: Any) -> list[Any]:
        on_host = partial(_on_host, jet, dtype)
        if jet.is_native and not _is_worth_threads(_widest(arrays)) and _has_handler():
            found = jax.lax.platform_dependent(*arrays, cpu=partial(_natively, jet, dtype), default=on_host)
        else:
            found = on_host(*arrays)
        return [_spread_like(arrays, result) for result in found]

    def jvp(arrays: tuple[Any, ...], tangents: tuple[Any, ...]) -> tuple[list[Any], list[Any]]:
        moving = {k: t.astype(dtype) for k, t in enumerate(tangents) if not isinstance(t, SymbolicZero)}
        extended = jet.extended(moving)
        found = dict(zip(extended.terms, operation(extended, dtype)(*arrays), strict=True))
        changes = [sum(found[jet.derived(term, k)] * tangent for k, tangent in moving.items()) for term in jet.terms]
        return [found[term] for term in jet.terms], changes

    differentiable = jax.custom_jvp(jax.jit(compute))
    differentiable.defjvp(jvp, symbolic_zeros=True)
    return differentiable


def _widest(arrays: tuple[Any, ...]) -> Any:
    return max(arrays, key=jnp.ndim)


def _is_worth_threads(array: Any) -> bool:
    return isinstance(array.size, int) and array.size >= _THREADS_FROM and get_num_threads() > 1


@cache
def _has_handler() -> bool:
    """Register the handler. Only once the CPU's back end has started does XLA say at once whether it accepts it."""
    try:
        jax.devices("cpu")
        jax.ffi.register_ffi_target(_TARGET, jax.ffi.pycapsule(LIBRARY.nctdist__xla_handler), platform="cpu")
    except RuntimeError:
        return False
    return True


def _natively(jet: Jet, dtype: Any, *arrays: Any) -> list[Any]:
    """The handler takes single and double precision."""
    name, wanted = jet.own.request(jet.places)
    floats = [array if array.dtype in (np.float32, np.float64) else array.astype(float) for array in arrays]
    result = jax.ShapeDtypeStruct(_widest(arrays).shape, jnp.promote_types(dtype, np.float32))
    handler = jax.ffi.ffi_call(_TARGET, [result] * (1 + len(jet.places)), vmap_method="broadcast_all")
    found = jet.by_term(handler(*floats, function=name, wanted=np.int32(wanted)))
    return [found[term].astype(dtype) for term in jet.terms]


def _on_host(jet: Jet, dtype: Any, *arrays: Any) -> list[Any]:
    arrays = tuple(jnp.broadcast_arrays(*arrays))
    results = [jax.ShapeDtypeStruct(arrays[0].shape, dtype)] * len(jet.terms)
    return list(jax.pure_callback(partial(jet.as_type, dtype), results, *arrays, vmap_method="broadcast_all"))


def _spread_like(arrays: tuple[Any, ...], result: Any) -> Any:
    """Give the result the arrays' division among devices, which a foreign call does not pass on.

    Under `shard_map`, JAX would take it to be the same on all of them, and sum the wrong terms for a gradient.
    """
    sharding = jax.typeof(_widest(arrays)).sharding
    if any(sharding.spec):
        result = jax.sharding.reshard(result, sharding)
    axes = {axis for array in arrays for axis in jax.typeof(array).manual_axis_type.varying}
    return jax.lax.pcast(result, tuple(axes), to="varying") if axes else result


JAX = Framework(call, jnp)


def uniform(key: Any, shape: tuple[int, ...], dtype: Any) -> Any:
    """Uniform draws for a quantile: midway between the points of JAX's grid, so that none is 0."""
    return jax.random.uniform(key, shape, dtype) + jnp.finfo(dtype).eps / 2
