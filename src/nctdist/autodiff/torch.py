"""The functions on PyTorch's tensors, and classes for `torch.distributions` and Pyro.

The work is done on the CPU, in double precision. The result goes back to the device of the arguments.
"""

from collections.abc import Callable
from typing import Any, ClassVar

from . import _laws
from ._bounds import Bounds as _Bounds
from ._bounds import check_bounds as _check_bounds
from ._jet import Wrapped as _Wrapped
from ._jet import extra as _extra

with _extra("torch"):
    import torch
    from torch.distributions import Distribution, constraints
    from torch.distributions.utils import broadcast_all

    from . import _torch

try:
    from pyro.distributions.torch_distribution import TorchDistributionMixin as _ForPyro
except ImportError:
    _ForPyro = object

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
    """Make one of nctdist's functions into a function of PyTorch's tensors.

    `function` is any that `nctdist.value_and_grad` takes. The result has the same arguments, pickles, and works under
    two orders of autograd or of `torch.func`, and under `vmap`, `torch.compile`, `make_fx` and `torch.export`.

    >>> import torch
    >>> import nctdist
    >>> from nctdist.autodiff.torch import wrap
    >>> nc = torch.tensor(45.0, requires_grad=True)
    >>> wrap(nctdist.logcdf)(1, 10, nc).backward()
    >>> nc.grad
    tensor(-40.7395)
    """
    return _Wrapped(wrap, _torch.call, function)


class _Variable(_laws.Tails, Distribution, _ForPyro):  # type: ignore[misc]
    """The methods that all the classes have, each from `_at(name, value)` with the name that nctdist gives it."""

    has_rsample = True
    _law: Any
    _like: Any  # a tensor of the distribution's dtype and device

    def _mapped(self, change: Callable[[Any], Any], new: Any = None) -> Any:
        """A copy with this change made to each of its tensors, and no validation."""
        raise NotImplementedError

    def _as_tensor(self, value: Any) -> Any:
        if torch.is_tensor(value):
            return value
        return torch.as_tensor(value, dtype=self._like.dtype, device=self._like.device)

    def _of_value(self, name: str, value: Any) -> Any:
        value = self._as_tensor(value)
        if self._validate_args:
            self._validate_sample(value)
        return self._at(name, value)

    def expand(self, batch_shape: Any, _instance: Any = None) -> Any:
        """The same distribution, broadcast to a larger batch shape."""
        new = self._mapped(lambda tensor: tensor.expand(batch_shape), _instance)
        new._validate_args = self._validate_args
        return new

    def rsample(self, sample_shape: Any = ()) -> Any:
        """Draws of the shape `sample_shape + batch_shape`. They are quantiles, differentiable in every parameter."""
        uniform = torch.rand((*sample_shape, *self.batch_shape), dtype=torch.float64, device="cpu").clamp(min=2.0**-54)
        draws = self._mapped(lambda tensor: tensor.cpu().double())._at("ppf", uniform).to(self._like)
        least, greatest = self._law.inside(torch.finfo(draws.dtype))
        return draws if least is None else draws.clamp(least, greatest)

    def log_prob(self, value: Any) -> Any:
        """The logarithm of the density at `value`."""
        return self._of_value("logpdf", value)

    def icdf(self, value: Any) -> Any:
        """The x at which `cdf` is `value`."""
        return self._at("ppf", value)


class _Distribution(_Variable):
    def __init_subclass__(cls, law: _laws.Law | None = None, **options: Any) -> None:
        if law:
            cls._law = law
            cls.arg_constraints = {name: getattr(constraints, law.condition(name)) for name in law.parameters}
        super().__init_subclass__(**options)

    def __init__(self, *parameters: Any, validate_args: bool | None) -> None:
        parameters = tuple(map(_torch.number_or_tensor, parameters))
        dtype = _torch.common_dtype([p for p in parameters if torch.is_tensor(p) and p.is_floating_point()])
        tensors = broadcast_all(*(p.to(dtype) if torch.is_tensor(p) else float(p) for p in parameters))
        for name, tensor in zip(self._law.parameters, tensors, strict=True):
            setattr(self, name, tensor)
        super().__init__(tensors[0].shape, validate_args=validate_args)

    @property
    def _like(self) -> Any:
        return self.nc

    def _parameters(self) -> list[Any]:
        return [getattr(self, name) for name in self._law.parameters]

    def _at(self, name: str, *given: Any) -> Any:
        return _torch.TORCH.at(self._law, self._parameters(), name, *given)

    def _mapped(self, change: Callable[[Any], Any], new: Any = None) -> Any:
        new = object.__new__(type(self)) if new is None else new
        _Distribution.__init__(new, *map(change, self._parameters()), validate_args=False)
        return new

    @property
    def mean(self) -> Any:
        """The mean, or NaN if there is none."""
        return self._at("mean")

    @property
    def variance(self) -> Any:
        """The variance, or NaN if there is none."""
        return self._at("var")


class NoncentralT(_Distribution, law=_laws.T):
    """PyTorch's distribution of `loc` + `scale` × a noncentral t variable.

    `df` is the degrees of freedom and `nc` the noncentrality. All four broadcast, and are differentiable.

    >>> from nctdist.autodiff.torch import NoncentralT
    >>> NoncentralT(df=30, nc=0).log_sf(8)
    tensor(-19.5813)
    """

    support = constraints.real

    def __init__(self, df: Any, nc: Any, loc: Any = 0.0, scale: Any = 1.0, validate_args: bool | None = None):
        super().__init__(df, nc, loc, scale, validate_args=validate_args)


class NoncentralF(_Distribution, law=_laws.F):
    """PyTorch's distribution of a noncentral F variable.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. All
    three broadcast, and are differentiable.

    >>> from nctdist.autodiff.torch import NoncentralF
    >>> NoncentralF(dfn=3, dfd=20, nc=4).log_prob(2)
    tensor(-1.4012)
    """

    support = constraints.nonnegative

    def __init__(self, dfn: Any, dfd: Any, nc: Any, validate_args: bool | None = None):
        super().__init__(dfn, dfd, nc, validate_args=validate_args)


class NoncentralChiSquare(_Distribution, law=_laws.CHI_SQUARE):
    """PyTorch's distribution of `scale` × a noncentral chi-square variable.

    `df` is the degrees of freedom and `nc` the noncentrality. All three broadcast, and are differentiable. A third
    argument of True, False or None stands for `validate_args`.

    >>> from nctdist.autodiff.torch import NoncentralChiSquare
    >>> NoncentralChiSquare(df=3, nc=4, scale=0.5).mean
    tensor(3.5000)
    """

    support = constraints.nonnegative

    def __init__(self, df: Any, nc: Any, scale: Any = 1.0, validate_args: bool | None = None):
        if scale is None or isinstance(scale, bool):  # an earlier release had `validate_args` in this place
            validate_args = scale
            scale = 1.0
        super().__init__(df, nc, scale, validate_args=validate_args)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"scale": torch.ones_like(state["nc"])} | state)  # an earlier release's pickle has none


class NoncentralChi(_Distribution, law=_laws.CHI):
    """PyTorch's distribution of the length of a normal vector. With `df=2` it is Rice's distribution.

    The vector has `df` independent elements, each with the standard deviation `scale`, and `nc` is the length of its
    mean over `scale`. All three broadcast, and are differentiable.

    >>> from nctdist.autodiff.torch import NoncentralChi
    >>> NoncentralChi(df=2, nc=3, scale=0.5).mean
    tensor(1.5863)
    """

    support = constraints.nonnegative

    def __init__(self, df: Any, nc: Any, scale: Any = 1.0, validate_args: bool | None = None):
        super().__init__(df, nc, scale, validate_args=validate_args)


class NoncentralBeta(_Distribution, law=_laws.BETA):
    """PyTorch's distribution of a noncentral beta variable.

    `a` and `b` are the shapes and `nc` is the noncentrality. All three broadcast, and are differentiable.

    >>> from nctdist.autodiff.torch import NoncentralBeta
    >>> NoncentralBeta(a=2, b=3, nc=4).icdf(0.5)
    tensor(0.5684)
    """

    support = constraints.unit_interval

    def __init__(self, a: Any, b: Any, nc: Any, validate_args: bool | None = None):
        super().__init__(a, b, nc, validate_args=validate_args)


class _AtMost(constraints.less_than):  # type: ignore[misc]
    """PyTorch has no closed bound from above."""

    def check(self, value: Any) -> Any:
        return value <= self.upper_bound


for _registry in torch.distributions.biject_to, torch.distributions.transform_to:
    _registry.register(_AtMost, lambda bound, find=_registry: find(constraints.less_than(bound.upper_bound)))


class _Bounded(_Variable):
    arg_constraints: ClassVar[dict[str, Any]] = {}

    def __init__(self, base_dist: Any, low: Any = None, high: Any = None, validate_args: bool | None = None):
        allowed = _Distribution if isinstance(self, Truncated) else (_Distribution, Truncated)
        _check_bounds(self, base_dist, allowed, low, high)
        self.base_dist = base_dist
        self.low = None if low is None else self._as_tensor(low)
        self.high = None if high is None else self._as_tensor(high)
        shapes = (bound.shape for bound in (self.low, self.high) if bound is not None)
        super().__init__(torch.broadcast_shapes(base_dist.batch_shape, *shapes), validate_args=validate_args)
        if self._validate_args and self.low is not None and self.high is not None and not (self.low < self.high).all():
            raise ValueError(f"{type(self).__name__} needs low < high")

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.base_dist!r}, low={self.low}, high={self.high})"

    @property
    def _law(self) -> Any:
        return self.base_dist._law

    @property
    def _like(self) -> Any:
        return self.base_dist._like

    @property
    def _bounds(self) -> _Bounds:
        return _Bounds(torch, self.base_dist._at, self.low, self.high)

    def _mapped(self, change: Callable[[Any], Any], new: Any = None) -> Any:
        new = object.__new__(type(self)) if new is None else new
        low, high = (None if bound is None else change(bound) for bound in (self.low, self.high))
        _Bounded.__init__(new, self.base_dist._mapped(change), low, high, validate_args=False)
        return new

    @constraints.dependent_property(is_discrete=False, event_dim=0)  # type: ignore[untyped-decorator]
    def support(self) -> Any:
        low, high = self._bounds.support(self._law.support)
        if high is None:
            return constraints.greater_than_eq(low)
        return _AtMost(high) if low is None else constraints.interval(low, high)


class Truncated(_Bounded):
    """PyTorch's distribution of a variable, given that it lies between `low` and `high`.

    `base_dist` is one of this module's five distributions. Either bound may be None, or hold infinities. It holds
    however little of the base lies between them, and its draws are differentiable, in the bounds too.

    >>> from nctdist.autodiff.torch import NoncentralT, Truncated
    >>> Truncated(NoncentralT(10, -40), low=2, high=50).log_prob(2.1)
    tensor(1.0654)
    """

    def _at(self, name: str, *given: Any) -> Any:
        return self._bounds.truncated(name, *map(self._as_tensor, given))


class Censored(_Bounded):
    """PyTorch's distribution of a variable that is recorded as `low` when below that, and as `high` when above that.

    `base_dist` is one of this module's five distributions, or a `Truncated` one. Either bound may be None, or hold
    infinities. At a bound, `log_prob` is the logarithm of the whole tail beyond it.

    >>> from nctdist.autodiff.torch import Censored, NoncentralT
    >>> Censored(NoncentralT(30, 0), high=8).log_prob(8)
    tensor(-19.5813)
    """

    def _at(self, name: str, *given: Any) -> Any:
        return self._bounds.censored(name, *map(self._as_tensor, given))
