"""The public class, and how its functions treat their argument.

Nothing here takes a lock, so a fork inherits none. Threads that race for a function's first use each make its table,
with the same bits, and one of them is kept.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.containers import is_container, through_container
from ..._arrays.convert import PLAIN, Doubles, Values, real_array, without_unit
from ..._arrays.elementwise import CHUNK, Elementwise
from ..._arrays.function import MAKERS, Function, named
from ..._arrays.threads import share
from ..._native import CONSTANTS, FUNCTIONS, ufuncs
from ..._native.lookup import Lookup
from ..functions import MODULES
from .pieces import make
from .targets import DEPTH, TARGETS, Distribution

_CHUNK = CONSTANTS["TABLE_CHUNK"]


class Table:
    """One distribution with fixed shapes, whose functions are read from tables of polynomials.

    Get one from `nctdist.tabulate`, or from `tabulate` of `nctdist.ncf`, `nctdist.ncx2` or `nctdist.ncbeta`. Its values
    are right to 1e-14, like those of the plain functions, but their last digit may differ. Each function makes its
    table on first use. The object is immutable, may be shared among threads, and pickles as its shapes.

    >>> import nctdist
    >>> table = nctdist.tabulate(df=10, nc=2)
    >>> table
    nctdist.tabulate(df=10.0, nc=2.0)
    """

    __slots__ = ("__weakref__", "_distribution", "_lookups", "_shortcuts", "_tables")

    def __init__(self, distribution: Distribution) -> None:
        self._distribution = distribution
        self._tables: dict[object, tuple[Any, ...]] = {}  # by what they hold
        self._lookups: dict[str, Lookup] = {}  # by the function's name
        self._shortcuts: dict[str, Callable[[Any], Values]] = {}  # likewise

    def cdf(self, x: ArrayLike) -> Values:
        """The probability of a value of at most `x`, in the shape and the container of `x`.

        >>> import nctdist
        >>> nctdist.tabulate(10, 2).cdf([1, 2, 3])
        array([0.15851506, 0.48097315, 0.779172  ])
        """
        return self._at("cdf", x)

    def sf(self, x: ArrayLike) -> Values:
        """The probability of a value above `x`, however small it is, in the shape and the container of `x`.

        >>> import nctdist
        >>> nctdist.tabulate(10, 2).sf([3, 100])
        array([2.20828001e-01, 3.17971205e-14])
        """
        return self._at("sf", x)

    def pdf(self, x: ArrayLike) -> Values:
        """The density at `x`, in the shape and the container of `x`.

        >>> import nctdist
        >>> nctdist.tabulate(10, 2).pdf([1, 2, 3])
        array([0.24137187, 0.35564363, 0.219731  ])
        """
        return self._at("pdf", x)

    def ppf(self, p: ArrayLike) -> Values:
        """The x at which `cdf` is `p`, in the shape and the container of `p`. It is NaN for `p` outside [0, 1].

        >>> import nctdist
        >>> nctdist.tabulate(10, 2).ppf([0.025, 0.975])
        array([0.04096566, 4.95783563])
        """
        return self._at("ppf", p)

    def isf(self, q: ArrayLike) -> Values:
        """The x at which `sf` is `q`, in the shape and the container of `q`. It is NaN for `q` outside [0, 1].

        >>> import nctdist
        >>> nctdist.tabulate(10, 2).isf([0.025, 1e-10])
        array([ 4.95783563, 44.54525952])
        """
        return self._at("isf", q)

    def rvs(self, size: int | Sequence[int] | None = None, *, rng: Any = None) -> Values:
        """Random draws: an array of the shape `size`, or one number if that is None.

        `rng` is anything that `numpy.random.default_rng` takes. Each draw is `ppf` of one uniform number from its
        `random`, so the draws are not those that the plain `rvs` gives for the same seed.

        >>> import nctdist
        >>> nctdist.tabulate(10, 2).rvs(3, rng=1)
        array([2.08728123, 4.36557342, 0.93873995])
        """
        generator = np.random.default_rng(rng)
        if size is None:
            return self.ppf(max(generator.random(), DEPTH))
        draws = np.empty(size)
        lookup = self._lookup("ppf")
        flat = draws.reshape(-1)
        buffer = np.empty(min(flat.size, CHUNK))
        for first in range(0, flat.size, CHUNK):
            uniform = generator.random(out=buffer[: flat.size - first])
            if uniform.min() == 0:  # its quantile may be infinite
                uniform[uniform == 0] = DEPTH
            lookup.fill(uniform, flat[first : first + CHUNK])
        return draws if draws.ndim else draws[()]

    def __repr__(self) -> str:
        prefix, shapes = self._distribution
        given = ", ".join(f"{name}={value!r}" for name, value in zip(_shape_names(prefix), shapes, strict=True))
        return f"{MODULES[prefix]}.tabulate({given})"

    def __reduce__(self) -> tuple[Any, ...]:
        prefix, shapes = self._distribution
        return import_module(MODULES[prefix]).tabulate, shapes

    def __eq__(self, other: object) -> bool:
        return self._distribution == other._distribution if isinstance(other, Table) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._distribution)

    def _at(self, name: str, given: Any) -> Values:
        if type(given) not in PLAIN:
            label = self._label(name)
            given = without_unit(given, label)
            if is_container(given):
                prefix, shapes = self._distribution
                found = through_container(getattr(self, name), (given,), (label,))
                return named(f"{prefix}table_{name}")(given, *shapes) if found is None else found
        if name not in self._shortcuts:
            lookup = self._lookup(name)
            otherwise = partial(_of_array, lookup, self._label(name))
            self._shortcuts[name] = ufuncs.shortcut("table", lookup.address, _CHUNK, otherwise)
        return self._shortcuts[name](given)

    def _label(self, name: str) -> str:
        """The name of a function's argument."""
        return FUNCTIONS[self._distribution.prefix + name][0][0]

    def _lookup(self, name: str) -> Lookup:
        if name not in self._lookups:
            reader, target_of = TARGETS[name]
            if target_of not in self._tables:
                with np.errstate(all="ignore"):
                    self._tables.setdefault(target_of, make(target_of(self._distribution)))
            prefix, shapes = self._distribution
            self._lookups.setdefault(name, Lookup(reader, self._tables[target_of], prefix + name, shapes))
        return self._lookups[name]


def _shape_names(prefix: str) -> list[str]:
    return FUNCTIONS[f"{prefix}cdf"][0][1:]


def tabulated(prefix: str, *given: Any) -> Table:
    """`tabulate` for the distribution whose functions have this prefix."""
    shapes = []
    for name, shape in zip(_shape_names(prefix), given, strict=True):
        array = real_array(shape, name)
        if array.ndim:
            raise TypeError(f"a table has one set of shapes, so {name} must be a scalar, not of shape {array.shape}")
        shapes.append(np.nan if np.any(getattr(shape, "mask", False)) else float(array))
    return Table(Distribution(prefix, tuple(shapes)))


def tabulate(df: float, nc: float) -> Table:
    """The noncentral t distribution with these shapes as a `nctdist.Table`, which is far faster on long arrays.

    `df` is the degrees of freedom, and `nc` is the noncentrality. They are scalars. The result has `cdf`, `sf`, `pdf`,
    `ppf`, `isf` and `rvs`, which take no shapes and are as accurate as the plain functions.

    >>> import nctdist
    >>> nctdist.tabulate(df=10, nc=2).ppf([0.025, 0.975])
    array([0.04096566, 4.95783563])
    """
    return tabulated("", df, nc)


Table.__module__ = tabulate.__module__ = "nctdist"  # so that a pickle holds a public name


def _of_array(lookup: Lookup, label: str, given: Any) -> Values:
    """For whatever the shortcut does not take: long arrays, lists, and other dtypes and layouts."""
    points = real_array(given, label)
    if points.dtype != np.float64 or not (points.flags.c_contiguous or points.ndim == 1):
        return Elementwise(lambda rows: _of_vector(lookup, rows[0]), (label,), _CHUNK)(points)
    return _of_vector(lookup, points.reshape(-1)).reshape(points.shape)[()]


def _of_vector(lookup: Lookup, points: Doubles) -> Doubles:
    results = np.empty(points.size)

    def work(chunks: Iterator[int]) -> None:
        for chunk in chunks:
            part = slice(chunk * _CHUNK, (chunk + 1) * _CHUNK)
            lookup.fill(points[part], results[part])

    if points.size > _CHUNK:
        share(work, -(-points.size // _CHUNK))
    else:
        lookup.fill(points, results)
    return results


@lru_cache(maxsize=8)
def _recent(prefix: str, shapes: bytes) -> Table:
    return tabulated(prefix, *np.frombuffer(shapes))


def _for_containers(prefix: str, name: str) -> Function:
    """For the containers that take only a ufunc, such as those of polars.

    A ufunc is never freed, so all tables share one. It gets their shapes as arguments, the same at every point.
    """

    def compute(rows: Doubles) -> Values:
        return _recent(prefix, rows[1:, 0].tobytes())._at(name, rows[0])

    return Function(f"{prefix}table_{name}", compute, tuple(FUNCTIONS[prefix + name][0]), _CHUNK)


MAKERS.update(
    (f"{prefix}table_{name}", partial(_for_containers, prefix, name)) for prefix in MODULES for name in TARGETS
)
