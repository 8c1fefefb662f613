"""Our operations in PyTensor's JAX back end."""

from collections.abc import Callable
from typing import Any

import jax.numpy as jnp
import numpy as np
from pytensor.link.jax.dispatch import jax_funcify
from pytensor.link.jax.dispatch.random import jax_sample_fn

from . import _jax
from ._pytensor import Terms
from ._pytensor_draws import Draws


@jax_funcify.register(Terms)  # type: ignore[untyped-decorator]
def _terms(op: Terms, **_: Any) -> Callable[..., Any]:
    operation = _jax.operation(op.jet, np.dtype(op.dtype))

    def terms(*arrays: Any) -> Any:
        found = operation(*map(jnp.asarray, arrays))
        return found if len(found) > 1 else found[0]

    return terms


@jax_sample_fn.register(Draws)  # type: ignore[untyped-decorator]
def _draws(op: Draws, node: Any) -> Callable[..., Any]:
    """By inversion, since JAX has its own generator."""

    def draws(key: Any, size: Any, dtype: Any, *parameters: Any) -> Any:
        shape = jnp.broadcast_shapes(*map(jnp.shape, parameters)) if size is None else tuple(size)
        floats = [jnp.asarray(parameter, dtype) for parameter in parameters]
        return _jax.JAX.at(op.law, floats, "ppf", _jax.uniform(key, shape, dtype))

    return draws
