"""A function's value with its derivatives. The kernels compute them all, in kernels/gradients/."""

from collections import namedtuple
from collections.abc import Callable, Iterable
from functools import cache, partial
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.containers import is_container
from .._arrays.convert import PLAIN, Doubles, Values, without_unit
from .._arrays.elementwise import Elementwise
from .._arrays.function import MAKERS, Function, named
from .._native import CONSTANTS, FUNCTIONS, ufuncs
from .functions import MODULES

_MODULES = MODULES | {"_chi_": "nctdist._distribution.chi"}
_PREFIXES = {module: prefix for prefix, module in _MODULES.items()}  # by the module that defines a function
_PREFIXES |= {f"nctdist._distribution.{module}": "" for module in ("forward", "inverse", "moments")}
_CHUNK = CONSTANTS["GRADIENT_CHUNK"]
_DIFFERENTIABLE = frozenset(CONSTANTS["DIFFERENTIABLE"])


def value_and_grad(
    function: Callable[..., Values], *arguments: ArrayLike, wrt: str | Iterable[str] | None = None
) -> tuple[Values, Any]:
    """Return `function(*arguments)`, and a named tuple of its derivatives in those arguments.

    The function is a tail, a density, one of their logarithms, an inverse in x or `nc`, `mean` or `var`, of any of the
    four distributions; or `ncx2.marcum_q`. `wrt` names the arguments whose derivatives are wanted; the others are None
    and cost nothing. Each derivative has the shape and the container of the value, and is NaN where that is.

    >>> import nctdist
    >>> value, gradient = nctdist.value_and_grad(nctdist.cdf, [1, 3], 10, 2, wrt="nc")
    >>> gradient
    Gradient(x=None, df=None, nc=array([-0.23596231, -0.25001305]))
    """
    own = differentiable(function)
    if len(arguments) != len(own.names):
        raise TypeError(f"{own.label} takes {len(own.names)} arguments ({', '.join(own.names)}), not {len(arguments)}")
    places = own.places(wrt)
    if not PLAIN.issuperset(map(type, arguments)):
        arguments = tuple(map(without_unit, arguments, own.names))
    if any(map(is_container, arguments)):  # these take one result at a time, and may compute it much later
        value = function(*arguments)
        found = [named(f"{own.key}_d{k}")(*arguments) for k in places]
    else:
        value, *found = own(places, *arguments)
    return value, _gradient(own.names, tuple(map(dict(zip(places, found, strict=True)).get, range(len(own.names)))))


class Differentiable:
    """One function with its derivatives, on plain arrays.

    If it is `chained`, its derivatives are for a chain rule, which would turn an infinite one into NaN. A slope that is
    infinite at an end of the domain is then 0, as it is from outside.
    """

    def __init__(self, key: str, chained: bool) -> None:
        self.key = key  # its name in the library
        self.prefix = max(filter(key.startswith, _MODULES), key=len)
        self.name = key.removeprefix(self.prefix)
        self.label = self.prefix.lstrip("_").replace("_", ".") + self.name
        self.names = tuple(FUNCTIONS[key][0])
        self._chained = chained

    def sibling(self, name: str) -> "Differentiable":
        """Another function of the same distribution."""
        return _named(self.prefix + name, self._chained)

    def places(self, wrt: str | Iterable[str] | None) -> tuple[int, ...]:
        """The positions of the arguments so named."""
        wanted = self.names if wrt is None else (wrt,) if isinstance(wrt, str) else tuple(wrt)
        for name in wanted:
            if name not in self.names:
                raise ValueError(f"{self.label} has no argument {name!r}: wrt takes {', '.join(self.names)}")
        return tuple(place for place, name in enumerate(self.names) if name in wanted)

    def request(self, places: tuple[int, ...]) -> tuple[str, int]:
        """The row of kernels/exports.py that gives the value and these derivatives, and the bits that ask for them."""
        if not places:
            return self.key, 0
        return f"{self.key}_grad", sum(1 << k for k in places) | (CONSTANTS["CHAINED"] if self._chained else 0)

    def __call__(self, places: tuple[int, ...], *arguments: Any) -> list[Values]:
        """The value, and the derivatives in the arguments at these places."""
        elementwise = Elementwise(partial(self.of_rows, places), self.names, _CHUNK)
        return elementwise.several(1 + len(places), *arguments)

    def of_rows(self, places: tuple[int, ...], rows: Doubles) -> list[Doubles]:
        """The value and the derivatives at these places, of an array with a row for each argument."""
        name, wanted = self.request(places)
        work = np.empty((len(rows) + 1, rows.shape[1]))
        work[:-1] = rows
        ufuncs.run_gradient(ufuncs.function_named(name), wanted, work)
        return [work[0], *(work[k + 1] for k in places)]


def key_of(function: Callable[..., Values]) -> str:
    """The library's name for a public function. Raises TypeError if that has no derivatives."""
    prefix = _PREFIXES.get(getattr(function, "__module__", ""))
    key = f"{prefix}{getattr(function, '__name__', '')}"
    if key not in _DIFFERENTIABLE:
        known = (key.removeprefix("ncf_") for key in CONSTANTS["DIFFERENTIABLE"] if key.startswith("ncf_"))
        raise TypeError(
            f"there are no derivatives of {function!r}: pass one of {', '.join(known)}, "
            "from nctdist, nctdist.ncf, nctdist.ncx2 or nctdist.ncbeta; or nctdist.ncx2.marcum_q"
        )
    return key


def function_of(key: str) -> Callable[..., Values]:
    """The public function that has this name in the library."""
    own = _named(key, False)
    function: Callable[..., Values] = getattr(import_module(_MODULES[own.prefix]), own.name)
    return function


def differentiable(function: Callable[..., Values], chained: bool = False) -> Differentiable:
    """The `Differentiable` of a public function. Raises TypeError if that has no derivatives."""
    return _named(key_of(function), chained)


_named = cache(Differentiable)


def _derivative(key: str, place: int) -> Function:
    """One derivative as a function of its own, since a container takes one result at a time."""
    own = _named(key, False)
    return Function(f"{key}_d{place}", lambda rows: own.of_rows((place,), rows)[1], own.names, _CHUNK)


MAKERS.update(
    (f"{key}_d{place}", partial(_derivative, key, place))
    for key in _DIFFERENTIABLE
    for place in range(len(FUNCTIONS[key][0]))
)


@cache
def _tuple_of(names: tuple[str, ...]) -> Any:
    def reduce(self: tuple[Values, ...]) -> tuple[Any, ...]:
        return _gradient, (names, tuple(self))

    return type("Gradient", (namedtuple("Gradient", names),), {"__slots__": (), "__reduce__": reduce})


def _gradient(names: tuple[str, ...], derivatives: tuple[Values, ...]) -> Any:
    """Make the named tuple of derivatives. Pickles hold this function's name."""
    return _tuple_of(names)(*derivatives)
