"""The functions on JAX's arrays, and NumPyro's distributions.

The work is done on the CPU, in double precision. The result has the dtype that JAX's own arithmetic would give.
"""

from collections.abc import Callable
from typing import Any

from . import _laws
from ._bounds import Bounds as _Bounds
from ._bounds import check_bounds as _check_bounds
from ._jet import Wrapped as _Wrapped
from ._jet import extra as _extra

with _extra("jax"):
    import jax
    import jax.numpy as jnp
    from numpyro.distributions import Distribution, ExpandedDistribution, constraints
    from numpyro.distributions.util import promote_shapes, validate_sample

    from . import _jax, _numpyro

__all__ = [
    "Censored",
    "NoncentralBeta",
    "NoncentralChi",
    "NoncentralChiSquare",
    "NoncentralF",
    "NoncentralT",
    "Truncated",
    "wrap",
]


def wrap(function: Callable[..., Any]) -> Callable[..., Any]:
    """Make one of nctdist's functions into a function of JAX's arrays.

    `function` is any that `nctdist.value_and_grad` takes. The result has the same arguments, pickles, and works under
    `jax.jit`, `vmap`, `shard_map`, and two orders of `grad` or `jvp`.

    >>> import jax
    >>> import nctdist
    >>> from nctdist.autodiff.jax import wrap
    >>> slope = jax.grad(wrap(nctdist.logcdf), argnums=2)(1.0, 10.0, 45.0)
    >>> print(f"{slope:.4f}")
    -40.7395
    """
    return _Wrapped(wrap, _jax.call, function)


class _Functions(_laws.Tails):
    """What a distribution and its expansion both have."""

    def icdf(self, q: Any) -> Any:
        """The value at which `cdf` is `q`."""
        return self._at("ppf", q)


class _Expanded(_Functions, ExpandedDistribution):  # type: ignore[misc]
    """What `expand` and a plate make of a distribution. NumPyro's own class has no tails."""

    @property
    def _law(self) -> Any:
        return self.base_dist._law

    def _at(self, name: str, value: Any) -> Any:
        found = self.base_dist._at(name, value)
        return jnp.broadcast_to(found, jnp.broadcast_shapes(found.shape, self.batch_shape))

    def expand(self, batch_shape: tuple[int, ...]) -> Any:
        return _Expanded(self, tuple(batch_shape))


class _Variable(_Functions, Distribution):  # type: ignore[misc]
    _law: Any

    @validate_sample  # type: ignore[untyped-decorator]
    def log_prob(self, value: Any) -> Any:
        """The logarithm of the density at `value`."""
        return self._at("logpdf", value)

    def sample(self, key: Any, sample_shape: tuple[int, ...] = ()) -> Any:
        """Draws of the shape `sample_shape + batch_shape`. They are quantiles, differentiable in every parameter."""
        dtype = jnp.result_type(*jax.tree.leaves(self), float)
        draws = self.icdf(_jax.uniform(key, (*sample_shape, *self.batch_shape), dtype))
        return jnp.clip(draws, *self._law.inside(jnp.finfo(dtype)))

    def expand(self, batch_shape: tuple[int, ...]) -> Any:
        """The same distribution, broadcast to a larger batch shape."""
        return self if tuple(batch_shape) == self.batch_shape else _Expanded(self, tuple(batch_shape))


def _parameter(given: Any) -> Any:
    """An integer becomes a float, so that it can pass through `jit` however large it is."""
    return float(given) if type(given) in (int, float) else _jax.as_array(given)


class _Distribution(_Variable):
    def __init_subclass__(cls, law: _laws.Law | None = None, **options: Any) -> None:
        if law:
            cls._law = law
            cls.reparametrized_params = list(law.parameters)
            cls.arg_constraints = {name: getattr(constraints, law.condition(name)) for name in law.parameters}
        super().__init_subclass__(**options)

    def __init__(self, *parameters: Any, validate_args: bool | None) -> None:
        parameters = tuple(map(_parameter, parameters))
        self.__dict__.update(zip(self._law.parameters, promote_shapes(*parameters), strict=True))
        super().__init__(jnp.broadcast_shapes(*map(jnp.shape, parameters)), validate_args=validate_args)

    def _at(self, name: str, *given: Any) -> Any:
        parameters = [getattr(self, parameter) for parameter in self._law.parameters]
        return _jax.JAX.at(self._law, parameters, name, *map(_jax.as_array, given))

    @property
    def mean(self) -> Any:
        """The mean, or NaN if there is none."""
        return jnp.broadcast_to(self._at("mean"), self.batch_shape)

    @property
    def variance(self) -> Any:
        """The variance, or NaN if there is none."""
        return jnp.broadcast_to(self._at("var"), self.batch_shape)


class NoncentralT(_Distribution, law=_laws.T):
    """NumPyro's distribution of `loc` + `scale` × a noncentral t variable.

    `df` is the degrees of freedom and `nc` the noncentrality. All four broadcast, and are differentiable.

    >>> from nctdist.autodiff.jax import NoncentralT
    >>> print(f"{NoncentralT(df=30, nc=0).log_sf(8):.4f}")
    -19.5813
    """

    support = constraints.real

    def __init__(self, df: Any, nc: Any, loc: Any = 0.0, scale: Any = 1.0, *, validate_args: bool | None = None):
        super().__init__(df, nc, loc, scale, validate_args=validate_args)


class NoncentralF(_Distribution, law=_laws.F):
    """NumPyro's distribution of a noncentral F variable.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. All
    three broadcast, and are differentiable.

    >>> from nctdist.autodiff.jax import NoncentralF
    >>> print(f"{NoncentralF(dfn=3, dfd=20, nc=4).log_prob(2):.4f}")
    -1.4012
    """

    support = constraints.positive

    def __init__(self, dfn: Any, dfd: Any, nc: Any, *, validate_args: bool | None = None):
        super().__init__(dfn, dfd, nc, validate_args=validate_args)


class NoncentralChiSquare(_Distribution, law=_laws.CHI_SQUARE):
    """NumPyro's distribution of `scale` × a noncentral chi-square variable.

    `df` is the degrees of freedom and `nc` the noncentrality. All three broadcast, and are differentiable.

    >>> from nctdist.autodiff.jax import NoncentralChiSquare
    >>> print(NoncentralChiSquare(df=3, nc=4, scale=0.5).mean)
    3.5
    """

    support = constraints.positive

    def __init__(self, df: Any, nc: Any, scale: Any = 1.0, *, validate_args: bool | None = None):
        super().__init__(df, nc, scale, validate_args=validate_args)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"scale": 1.0} | state)  # an earlier release's pickle has none


class NoncentralChi(_Distribution, law=_laws.CHI):
    """NumPyro's distribution of the length of a normal vector. With `df=2` it is Rice's distribution.

    The vector has `df` independent elements, each with the standard deviation `scale`, and `nc` is the length of its
    mean over `scale`. All three broadcast, and are differentiable.

    >>> from nctdist.autodiff.jax import NoncentralChi
    >>> print(f"{NoncentralChi(df=2, nc=3, scale=0.5).mean:.4f}")
    1.5863
    """

    support = constraints.positive

    def __init__(self, df: Any, nc: Any, scale: Any = 1.0, *, validate_args: bool | None = None):
        super().__init__(df, nc, scale, validate_args=validate_args)


class NoncentralBeta(_Distribution, law=_laws.BETA):
    """NumPyro's distribution of a noncentral beta variable.

    `a` and `b` are the shapes and `nc` is the noncentrality. All three broadcast, and are differentiable.

    >>> from nctdist.autodiff.jax import NoncentralBeta
    >>> print(f"{NoncentralBeta(a=2, b=3, nc=4).icdf(0.5):.4f}")
    0.5684
    """

    support = constraints.unit_interval

    def __init__(self, a: Any, b: Any, nc: Any, *, validate_args: bool | None = None):
        super().__init__(a, b, nc, validate_args=validate_args)


class _Bounded(_Variable):
    pytree_data_fields = ("base_dist", "low", "high")

    def __init__(self, base_dist: Any, low: Any = None, high: Any = None, *, validate_args: bool | None = None):
        inner = base_dist.base_dist if isinstance(base_dist, _Expanded) else base_dist
        allowed = _Distribution if isinstance(self, Truncated) else (_Distribution, Truncated)
        _check_bounds(self, inner, allowed, low, high)
        low, high = (None if bound is None else _jax.as_array(bound) for bound in (low, high))
        shape = jnp.broadcast_shapes(base_dist.batch_shape, *map(jnp.shape, jax.tree.leaves([low, high])))
        self.base_dist, self.low, self.high = jax.tree.map(
            lambda leaf: promote_shapes(leaf, shape=shape)[0], (base_dist, low, high)
        )
        super().__init__(shape, validate_args=validate_args)
        if self._validate_args and low is not None and high is not None:
            with jax.ensure_compile_time_eval():
                ordered = jnp.all(low < high)
            if not isinstance(ordered, jax.core.Tracer) and not ordered:
                raise ValueError(f"{type(self).__name__} needs low < high")

    @property
    def _law(self) -> Any:
        return self.base_dist._law

    @property
    def _bounds(self) -> _Bounds:
        return _Bounds(jnp, self.base_dist._at, self.low, self.high)

    def _validate_sample(self, value: Any) -> Any:
        """NumPyro would compare a NumPy value with the bounds in NumPy, and they may be traced."""
        return super()._validate_sample(_jax.as_array(value))

    @constraints.dependent_property(is_discrete=False, event_dim=0)  # type: ignore[untyped-decorator]
    def support(self) -> Any:
        low, high = self._bounds.support(self._law.support)
        if high is None:
            return constraints.greater_than_eq(low)
        return constraints.less_than_eq(high) if low is None else constraints.interval(low, high)


class Truncated(_Bounded):
    """NumPyro's distribution of a variable, given that it lies between `low` and `high`.

    `base_dist` is one of this module's five distributions. Either bound may be None, or hold infinities. It holds
    however little of the base lies between them, and its draws are differentiable, in the bounds too.

    >>> from nctdist.autodiff.jax import NoncentralT, Truncated
    >>> print(f"{Truncated(NoncentralT(10, -40), low=2, high=50).log_prob(2.1):.3f}")
    1.065
    """

    def _at(self, name: str, value: Any) -> Any:
        return self._bounds.truncated(name, _jax.as_array(value))


class Censored(_Bounded):
    """NumPyro's distribution of a variable that is recorded as `low` when below that, and as `high` when above that.

    `base_dist` is one of this module's five distributions, or a `Truncated` one. Either bound may be None, or hold
    infinities. At a bound, `log_prob` is the logarithm of the whole tail beyond it.

    >>> from nctdist.autodiff.jax import Censored, NoncentralT
    >>> print(f"{Censored(NoncentralT(30, 0), high=8).log_prob(8):.4f}")
    -19.5813
    """

    def _at(self, name: str, value: Any) -> Any:
        return self._bounds.censored(name, _jax.as_array(value))


_numpyro.use_log_tails(_Functions)
