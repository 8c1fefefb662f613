"""A function's value with its derivatives. The kernels give those of the tails and densities; an inverse's follow."""

from collections import namedtuple
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.containers import is_container
from .._arrays.convert import PLAIN, Doubles, Values, without_unit
from .._arrays.elementwise import Elementwise
from .._arrays.function import MAKERS, Function, compiled, named
from .._native import CONSTANTS, FUNCTIONS, ufuncs

_PREFIXES = {  # of the library's names, by the module that defines the function
    **dict.fromkeys(("nctdist._distribution.forward", "nctdist._distribution.inverse"), ""),
    **{f"nctdist.{name}": f"{name}_" for name in ("ncf", "ncx2", "ncbeta")},
}
_CHUNK = CONSTANTS["GRADIENT_CHUNK"]
_FORWARD = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf")
_INVERTED = {  # the logarithm of the tail that each solves
    **dict.fromkeys(("ppf", "ilogcdf", "nc_from_cdf"), "logcdf"),
    **dict.fromkeys(("isf", "ilogsf", "nc_from_sf"), "logsf"),
}
_RISING = ("ppf", "ilogcdf", "nc_from_sf")  # with their probability


def value_and_grad(
    function: Callable[..., Values], *arguments: ArrayLike, wrt: str | Iterable[str] | None = None
) -> tuple[Values, Any]:
    """`function(*arguments)`, and a named tuple of its derivatives in those arguments.

    The function is a tail, a density, one of their logarithms, or an inverse in x or `nc`, of any of the four
    distributions. `wrt` names the arguments whose derivatives are wanted; the others are None and cost nothing.
    Each derivative has the shape and the container of the value, and is NaN where that is.
    """
    own = differentiable(function)
    if len(arguments) != len(own.names):
        raise TypeError(f"{own.label} takes {len(own.names)} arguments ({', '.join(own.names)}), not {len(arguments)}")
    places = own.places(wrt)
    if not PLAIN.issuperset(map(type, arguments)):
        arguments = tuple(map(without_unit, arguments, own.names))
    if any(map(is_container, arguments)):  # these take one result at a time, and may compute it much later
        value, found = function(*arguments), [named(f"{own.prefix}{own.name}_d{k}")(*arguments) for k in places]
    else:
        value, *found = own(places, *arguments)
    return value, _gradient(own.names, tuple(map(dict(zip(places, found, strict=True)).get, range(len(own.names)))))


class Differentiable:
    """One function, on plain arrays."""

    def __init__(self, prefix: str, name: str) -> None:
        self.prefix, self.name, self.label = prefix, name, prefix.replace("_", ".") + name
        self.names = tuple(FUNCTIONS[prefix + name][0])
        self._gradient = ufuncs.function_named(f"{prefix}{_INVERTED.get(name, name)}_grad")
        self.is_inverse, count = name in _INVERTED, len(self.names)
        # Where each argument stands among those of the tail, with an inverse's root in place of its probability.
        self.order = [count - 1, *range(count - 1)] if name.startswith("nc") else list(range(count))

    def sibling(self, name: str) -> "Differentiable":
        """Another function of the same distribution."""
        return _named(self.prefix, name)

    @property
    def tail(self) -> "Differentiable":
        """The logarithm that an inverse solves."""
        return self.sibling(_INVERTED[self.name])

    def places(self, wrt: str | Iterable[str] | None) -> tuple[int, ...]:
        """The positions of the arguments so named."""
        wanted = self.names if wrt is None else (wrt,) if isinstance(wrt, str) else tuple(wrt)
        for name in wanted:
            if name not in self.names:
                raise ValueError(f"{self.label} has no argument {name!r}: wrt takes {', '.join(self.names)}")
        return tuple(place for place, name in enumerate(self.names) if name in wanted)

    def __call__(self, places: tuple[int, ...], *arguments: Any) -> list[Values]:
        """The value, and the derivatives in these arguments."""
        elementwise = Elementwise(partial(self.of_rows, places), self.names, _CHUNK)
        return elementwise.several(1 + len(places), *arguments)

    def of_rows(self, places: tuple[int, ...], rows: Doubles) -> list[Doubles]:
        """The same, as `Elementwise` asks for it."""
        work = np.empty((len(rows) + 1, rows.shape[1]))
        if self.is_inverse:
            return self._of_inverse(places, rows, work)
        work[:-1] = rows
        ufuncs.run_gradient(self._gradient, sum(1 << k for k in places), work)
        return [work[0], *(work[k + 1] for k in places)]

    def _of_inverse(self, places: tuple[int, ...], rows: Doubles, work: Doubles) -> list[Doubles]:
        """At the root u, ln F(u, θ) = ln p. So du = (d ln p − ∂(ln F)/∂θ dθ)/(∂(ln F)/∂u)."""
        given, order = rows[0].copy(), self.order
        root = ufuncs.run(ufuncs.function_named(self.prefix + self.name), rows)
        if not places:
            return [root]
        work[order] = rows
        ufuncs.run_gradient(self._gradient, sum(1 << order[k] for k in {0, *places}), work)
        slope = np.where(np.isinf(root), 0, work[order[0] + 1])

        def in_probability() -> Doubles:
            size = 1 / np.abs(slope if "log" in self.name else slope * given)
            if order[0] == 0 and (ends := (slope == 0) | (given == 0)).any():  # where ln F tells nothing
                density = compiled(f"{self.prefix}pdf")(*rows[:, ends])
                size[ends] = np.where(
                    density == 0, np.inf, (np.exp(given[ends]) if "log" in self.name else 1) / density
                )
            size[np.isinf(root)] = np.inf
            return size if self.name in _RISING else -size

        def in_other(k: int) -> Doubles:
            own = work[order[k] + 1]
            return np.where((own == 0) | np.isinf(slope) | np.isinf(root), 0, -own / slope)

        return [root, *(in_other(k) if k else in_probability() for k in places)]


def differentiable(function: Callable[..., Values]) -> Differentiable:
    prefix, name = _PREFIXES.get(getattr(function, "__module__", "")), getattr(function, "__name__", "")
    if prefix is None or name not in (*_FORWARD, *_INVERTED):
        raise TypeError(
            f"there are no derivatives of {function!r}: pass one of {', '.join((*_FORWARD, *_INVERTED))}, "
            "from nctdist, nctdist.ncf, nctdist.ncx2 or nctdist.ncbeta"
        )
    return _named(prefix, name)


@cache
def _named(prefix: str, name: str) -> Differentiable:
    return Differentiable(prefix, name)


def _derivative(prefix: str, name: str, place: int) -> Function:
    """One alone, for containers."""
    own = _named(prefix, name)
    return Function(f"{prefix}{name}_d{place}", lambda rows: own.of_rows((place,), rows)[1], own.names, _CHUNK)


MAKERS.update(
    (f"{prefix}{name}_d{place}", partial(_derivative, prefix, name, place))
    for prefix in set(_PREFIXES.values())
    for name in (*_FORWARD, *_INVERTED)
    for place in range(len(FUNCTIONS[prefix + name][0]))
)


@cache
def _tuple_of(names: tuple[str, ...]) -> Any:
    def reduce(self: tuple[Values, ...]) -> tuple[Any, ...]:
        return _gradient, (names, tuple(self))

    return type("Gradient", (namedtuple("Gradient", names),), {"__slots__": (), "__reduce__": reduce})


def _gradient(names: tuple[str, ...], derivatives: tuple[Values, ...]) -> Any:
    """Pickles name this."""
    return _tuple_of(names)(*derivatives)
