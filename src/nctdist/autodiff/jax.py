"""The functions on JAX's arrays, and NumPyro's distributions.

The work is done on the host, in double precision, through `jax.pure_callback`.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, ClassVar

from . import _laws
from ._jet import Jet as _Jet
from ._jet import extra as _extra
from ._jet import wrapper as _wrapper

with _extra("jax"):
    import jax
    import jax.numpy as jnp
    from jax.custom_derivatives import SymbolicZero
    from numpyro.distributions import Distribution, constraints
    from numpyro.distributions.util import promote_shapes, validate_sample

__all__ = ["NoncentralBeta", "NoncentralChiSquare", "NoncentralF", "NoncentralT", "wrap"]


def wrap(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function that `nctdist.value_and_grad` takes, for `jax.jit`, `vmap`, and two orders of `grad` or `jvp`."""
    return _wrapper(function, _call)


def _call(function: Callable[..., Any], *arguments: Any) -> Any:
    arrays = [jnp.asarray(argument) for argument in arguments]
    if any(jnp.iscomplexobj(array) for array in arrays):
        raise TypeError(f"the arguments of {function.__name__} must be real numbers, not complex numbers")
    return _operation(_Jet(function), jnp.result_type(*arrays, float))(*jnp.broadcast_arrays(*arrays))[0]


@cache
def _operation(jet: _Jet, dtype: Any) -> Any:
    """For arrays of one shape."""

    def compute(*arrays: Any) -> Any:
        results = [jax.ShapeDtypeStruct(arrays[0].shape, dtype)] * len(jet.terms)
        found = jax.pure_callback(partial(jet.as_type, dtype), results, *arrays, vmap_method="broadcast_all")
        return [_varying_like(arrays, result) for result in found]

    def jvp(arrays: tuple[Any, ...], tangents: tuple[Any, ...]) -> tuple[list[Any], list[Any]]:
        moving = {k: t.astype(dtype) for k, t in enumerate(tangents) if not isinstance(t, SymbolicZero)}
        extended = jet.extended(moving)
        found = dict(zip(extended.terms, _operation(extended, dtype)(*arrays), strict=True))
        changes = [sum(found[jet.derived(term, k)] * tangent for k, tangent in moving.items()) for term in jet.terms]
        return [found[term] for term in jet.terms], changes

    operation = jax.custom_jvp(jax.jit(compute))
    operation.defjvp(jvp, symbolic_zeros=True)
    return operation


def _varying_like(arrays: tuple[Any, ...], result: Any) -> Any:
    """Mark the result as differing between devices wherever one of the arrays does.

    Under `shard_map`, JAX would take it to be the same on all of them, and sum the wrong terms for a gradient.
    """
    axes = {axis for array in arrays for axis in jax.typeof(array).manual_axis_type.varying}
    return jax.lax.pcast(result, tuple(axes), to="varying") if axes else result


_JAX = _laws.Framework(_call, jnp)


class _Distribution(Distribution):  # type: ignore[misc]
    _law: ClassVar[_laws.Law]

    def __init_subclass__(cls, law: _laws.Law | None = None, **options: Any) -> None:
        if law:
            cls._law, cls.reparametrized_params = law, list(law.parameters)
            cls.arg_constraints = {name: getattr(constraints, law.condition(name)) for name in law.parameters}
        super().__init_subclass__(**options)

    def __init__(self, *parameters: Any, validate_args: bool | None) -> None:
        self.__dict__.update(zip(self._law.parameters, promote_shapes(*parameters), strict=True))
        super().__init__(jnp.broadcast_shapes(*map(jnp.shape, parameters)), validate_args=validate_args)

    def _at(self, name: str, *given: Any) -> Any:
        parameters = [getattr(self, parameter) for parameter in self._law.parameters]
        return _JAX.at(self._law, name, parameters, *map(jnp.asarray, given))

    def sample(self, key: Any, sample_shape: tuple[int, ...] = ()) -> Any:
        """Quantiles of uniform draws, and so differentiable in every parameter."""
        dtype = jnp.result_type(*(getattr(self, name) for name in self._law.parameters), float)
        uniform = jax.random.uniform(key, (*sample_shape, *self.batch_shape), dtype)
        draws, limits = self.icdf(uniform + jnp.finfo(dtype).eps / 2), jnp.finfo(dtype)  # midway between grid points
        if self._law is _laws.T:
            return draws
        return jnp.clip(draws, limits.tiny, 1 - limits.epsneg if self._law is _laws.BETA else None)

    @validate_sample  # type: ignore[untyped-decorator]
    def log_prob(self, value: Any) -> Any:
        return self._at("logpdf", value)

    def cdf(self, value: Any) -> Any:
        return self._at("cdf", value)

    def log_cdf(self, value: Any) -> Any:
        """ln P(X ≤ value), also where that probability underflows."""
        return self._at("logcdf", value)

    def log_sf(self, value: Any) -> Any:
        """ln P(X > value), likewise."""
        return self._at("logsf", value)

    def icdf(self, q: Any) -> Any:
        return self._at("ppf", q)

    @property
    def mean(self) -> Any:
        return jnp.broadcast_to(self._at("mean"), self.batch_shape)

    @property
    def variance(self) -> Any:
        return jnp.broadcast_to(self._at("var"), self.batch_shape)


class NoncentralT(_Distribution, law=_laws.T):
    """`loc` + `scale` × a noncentral t variable."""

    support = constraints.real

    def __init__(self, df: Any, nc: Any, loc: Any = 0.0, scale: Any = 1.0, *, validate_args: bool | None = None):
        super().__init__(df, nc, loc, scale, validate_args=validate_args)


class NoncentralF(_Distribution, law=_laws.F):
    """The noncentral F distribution."""

    support = constraints.positive

    def __init__(self, dfn: Any, dfd: Any, nc: Any, *, validate_args: bool | None = None):
        super().__init__(dfn, dfd, nc, validate_args=validate_args)


class NoncentralChiSquare(_Distribution, law=_laws.CHI_SQUARE):
    """The noncentral chi-square distribution."""

    support = constraints.positive

    def __init__(self, df: Any, nc: Any, *, validate_args: bool | None = None):
        super().__init__(df, nc, validate_args=validate_args)


class NoncentralBeta(_Distribution, law=_laws.BETA):
    """The noncentral beta distribution."""

    support = constraints.unit_interval

    def __init__(self, a: Any, b: Any, nc: Any, *, validate_args: bool | None = None):
        super().__init__(a, b, nc, validate_args=validate_args)
