"""A distribution in both of SciPy's forms. Nothing here reaches SciPy's own noncentral distributions."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from math import inf, log
from types import ModuleType
from typing import Any, ClassVar

import numpy as np
from scipy import stats
from scipy.stats._distn_infrastructure import _ShapeInfo

from .._arrays.convert import Values
from .sampler import Sampler, somewhere

_NUMBERS = frozenset((float, int, np.float64))
_MOMENTS = {"m": "mean", "v": "var", "s": "skew", "k": "kurtosis"}


@dataclass(frozen=True)
class Law:
    """What the adapters need to know. The last shape is nc, and the others are positive."""

    functions: ModuleType
    typical: dict[str, tuple[float, float]]  # a range for each shape
    least_nc: float
    support: tuple[float, float]
    draw: Sampler
    moment: Callable[..., Values]
    entropy: Callable[..., Values]

    def in_order(self, shapes: tuple[Any, ...], named: dict[str, Any]) -> tuple[Any, ...]:
        """SciPy's older kind passes shapes by position, and the newer by name."""
        return shapes or tuple(named[name] for name in self.typical)


def _is_plain(shape: Any) -> bool:
    return type(shape) in _NUMBERS or (type(shape) is np.ndarray and shape.dtype.kind in "iuf")


def _hook(name: str) -> Any:
    """A method that calls our function of this name. It is a true one, since `make_distribution` rebinds it."""
    return lambda self, *arguments, **shapes: getattr(self._law.functions, name)(*arguments, **shapes)


def _quick(name: str, at_point: Callable[..., float]) -> Any:
    """A public method that skips SciPy's arrays and masks for plain numbers. Those take far longer than a tail.

    `at_point(self, hook, x, loc, scale)` gives NaN for whatever SciPy must decide.
    """
    general = getattr(stats.rv_continuous, name)

    @wraps(general)
    def method(self: Any, *arguments: Any, **options: Any) -> Values:
        if arguments and _NUMBERS.issuperset(map(type, (*arguments, *options.values()))):
            shapes, loc, scale = self._parse_args(*arguments[1:], **options)
            if scale > 0:
                value = at_point(self, lambda x: getattr(self, f"_{name}")(x, *shapes), arguments[0], loc, scale)
                if value == value:
                    return value
        return general(self, *arguments, **options)

    return method


def _forward(name: str, rescale: Callable[[float, float], float] = lambda value, scale: value) -> Any:
    def at_point(self: Any, hook: Callable[[float], float], x: float, loc: float, scale: float) -> float:
        z = (x - loc) / scale
        return rescale(hook(z), scale) if self.a < z < self.b else np.nan

    return _quick(name, at_point)


def _inverse(name: str) -> Any:
    return _quick(name, lambda self, hook, p, loc, scale: hook(p) * scale + loc if 0 < p < 1 else np.nan)


class Continuous(stats.rv_continuous):  # type: ignore[misc]
    """A distribution of SciPy's older kind, `rv_continuous`, on the functions of its `_law`."""

    _law: ClassVar[Law]

    _pdf, _logpdf, _cdf, _logcdf = map(_hook, ("pdf", "logpdf", "cdf", "logcdf"))
    _sf, _logsf, _ppf, _isf = map(_hook, ("sf", "logsf", "ppf", "isf"))

    cdf, logcdf, sf, logsf = map(_forward, ("cdf", "logcdf", "sf", "logsf"))
    pdf = _forward("pdf", lambda value, scale: value / scale)
    logpdf = _forward("logpdf", lambda value, scale: value - log(scale))
    ppf, isf = map(_inverse, ("ppf", "isf"))

    @wraps(stats.rv_continuous.stats)
    def stats(self, *arguments: Any, **options: Any) -> Values:
        shapes, loc, scale, moments = self._parse_args_stats(*arguments, **options)
        plain = _NUMBERS.issuperset(map(type, (loc, scale))) and all(map(_is_plain, shapes))
        if not (plain and scale > 0 and loc == loc and not somewhere(np.logical_not(self._argcheck(*shapes)))):
            return super().stats(*arguments, **options)
        mean, var, skew, kurtosis = self._stats(*shapes, moments=moments)
        mean = None if mean is None else mean * scale + loc
        var = None if var is None else var * scale * scale
        found = tuple(value for value in (mean, var, skew, kurtosis) if value is not None)
        return found[0] if len(found) == 1 else found

    def _argcheck(self, *shapes: Any) -> Values:
        valid = shapes[-1] >= self._law.least_nc
        for shape in shapes[:-1]:
            valid = valid & (shape > 0)
        return valid

    def _shape_info(self) -> list[Any]:
        least = self._law.least_nc
        positive = [_ShapeInfo(name, False, (0, inf), (False, False)) for name in self._law.typical if name != "nc"]
        return [*positive, _ShapeInfo("nc", False, (least, inf), (least == 0, False))]

    def _stats(self, *shapes: Any, moments: str = "mvsk", **named: Any) -> tuple[Values, ...]:
        own = self._law.functions
        shapes = self._law.in_order(shapes, named)
        return tuple(getattr(own, name)(*shapes) if key in moments else None for key, name in _MOMENTS.items())

    def _munp(self, order: int, *shapes: Any, **named: Any) -> Values:
        return self._law.moment(int(order), *self._law.in_order(shapes, named))

    def _entropy(self, *shapes: Any, **named: Any) -> Values:
        return self._law.entropy(*self._law.in_order(shapes, named))

    def _rvs(self, *shapes: Any, size: Any = None, random_state: Any = None, **named: Any) -> Values:
        return self._law.draw(random_state, size, *self._law.in_order(shapes, named))

    def _fitstart(self, data: Any, args: Any = None) -> tuple[float, ...]:
        data = data._uncensor() if isinstance(data, stats.CensoredData) else data
        if not np.size(data):
            raise ValueError("there are no data to fit")
        return self._start(data, args)

    def _start(self, data: Any, shapes: Any) -> tuple[float, ...]:
        """Just enclose the data in the support; if it has one end, match the median. SciPy's start needs moments."""
        shapes = shapes or (3.0, 10.0, 3.0)[-self.numargs :]
        least, middle, most = np.quantile(data, [0, 0.5, 1])
        if self.b < inf:
            return *shapes, least - 0.05 * (most - least), 1.1 * (most - least) or 1.0
        return *shapes, least - 0.05 * (middle - least), 1.05 * (middle - least) / self.median(*shapes) or 1.0


def random_variable(law: Law) -> Any:
    """Return a base class for the distribution as a random variable of SciPy's newer kind."""

    def formula(function: Callable[..., Values]) -> Any:
        """SciPy copies each attribute to a class of its own, where it must still be static."""
        return staticmethod(staticmethod(function))

    own = law.functions

    class _Formulas:
        __make_distribution_version__ = "1.16.0"
        parameters: ClassVar = {
            name: {"endpoints": (0, inf), "inclusive": (False, True), "typical": typical}
            for name, typical in law.typical.items()
        }
        parameters["nc"] |= {"endpoints": (law.least_nc, inf), "inclusive": (law.least_nc == 0, False)}
        support: ClassVar = {"endpoints": law.support, "inclusive": tuple(abs(end) < inf for end in law.support)}

        pdf, logpdf, cdf, logcdf = map(formula, (own.pdf, own.logpdf, own.cdf, own.logcdf))
        ccdf, logccdf, icdf, ilogcdf = map(formula, (own.sf, own.logsf, own.ppf, own.ilogcdf))
        iccdf, ilogccdf, median = map(formula, (own.isf, own.ilogsf, own.median))
        entropy = formula(lambda **named: law.entropy(*law.in_order((), named)))
        if hasattr(own, "mode"):
            mode = formula(own.mode)

        def moment(self, order: int, kind: str, **named: Any) -> Values:
            """A moment that has a formula here; or None, and SciPy then derives it from the others."""
            if kind == "raw":
                return own.mean(**named) if order == 1 else law.moment(int(order), *law.in_order((), named))
            if order not in (2, 3, 4):
                return None
            standardized = 1.0 if order == 2 else own.skew(**named) if order == 3 else own.kurtosis(**named) + 3
            return standardized * own.var(**named) ** (order / 2 if kind == "central" else 0)

        def sample(self, shape: tuple[int, ...], *, rng: Any, **named: Any) -> Values:
            return law.draw(rng, shape, *law.in_order((), named))

    return stats.make_distribution(_Formulas())
