"""The one operation that each framework is taught: some derivatives of a function, on NumPy's arrays.

Differentiating a `Jet` needs another `Jet`, so one rule gives the first and second derivatives, and refuses a third.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from inspect import signature
from typing import Any

import numpy as np

from .._arrays.convert import Doubles, Values
from .._distribution.gradients import Differentiable, differentiable, key_of
from .._native import CONSTANTS
from ._second import second_derivatives

Term = tuple[int, ...]  # the arguments to differentiate in, in order: () is the value, and (0, 2) a second derivative
_FEW = CONSTANTS["GRADIENT_CHUNK"]  # up to this many points of one shape need no broadcasting and no chunks


@dataclass(frozen=True)
class Jet:
    """Some terms of one of the functions that `value_and_grad` takes. PyTensor's pickles hold these two fields."""

    function: Callable[..., Values]
    terms: tuple[Term, ...] = ((),)

    @property
    def own(self) -> Differentiable:
        return differentiable(self.function, chained=True)

    @property
    def places(self) -> tuple[int, ...]:
        """The arguments in which a first derivative is wanted, in order."""
        return tuple(sorted(term[0] for term in self.terms if len(term) == 1))

    @property
    def is_native(self) -> bool:
        """Whether one call of the library gives every term. Second derivatives take Python."""
        return all(len(term) < 2 for term in self.terms)

    def __call__(self, *arguments: Any) -> list[Doubles]:
        """Compute the jet at these arguments, and return an array for each term."""
        arrays = [np.asarray(argument) for argument in arguments]
        if self.terms == ((),):
            return [np.asarray(self.function(*arrays))]
        own = self.own
        shape = arrays[0].shape
        if arrays[0].size <= _FEW and all(array.shape == shape and array.dtype == float for array in arrays):
            rows = own.of_rows(self.places, np.array(arrays).reshape(len(arrays), -1))
            found = self.by_term(row.reshape(shape).copy() for row in rows)
        else:
            found = self.by_term(own(self.places, *arrays))
        if pairs := [(term[0], term[1]) for term in self.terms if len(term) == 2]:
            found.update(zip(pairs, second_derivatives(own, pairs, *arrays), strict=True))
        return [np.asarray(found[term]) for term in self.terms]

    def by_term(self, results: Iterable[Any]) -> dict[Term, Any]:
        """Label the library's results, which are the value and then the derivative at each of `places`."""
        return dict(zip([(), *((k,) for k in self.places)], results, strict=True))

    def as_type(self, dtype: Any, *arguments: Any) -> list[Any]:
        """Compute the jet in double precision, and return an array of this dtype for each term."""
        with np.errstate(over="ignore"):
            return [row.astype(dtype, copy=False) for row in self(*(np.asarray(a, np.float64) for a in arguments))]

    def derived(self, term: Term, place: int) -> Term:
        """The derivative of a term in one argument."""
        if len(term) == 2:
            label = self.own.label
            raise NotImplementedError(f"nctdist has the first and second derivatives of {label}, but no third")
        return tuple(sorted((*term, place)))

    def extended(self, places: Iterable[int]) -> "Jet":
        """The jet with these terms, and with their derivatives in the arguments at those places."""
        more = (self.derived(term, place) for place in places for term in self.terms)
        return Jet(self.function, tuple(sorted({*self.terms, *more})))


class Wrapped:
    """What a framework's `wrap` returns: `call(function, *arguments)` under the function's name and signature.

    It pickles as the public `wrap` and the function.
    """

    def __init__(self, wrap: Callable[..., Any], call: Callable[..., Any], function: Callable[..., Values]) -> None:
        key_of(function)  # which refuses any other function
        self._wrap = wrap
        self._call = call
        self.__wrapped__ = function  # one at a time, since `torch.compile` cannot read `functools.wraps`
        self.__name__ = function.__name__
        self.__doc__ = function.__doc__

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if named or len(arguments) != self.__wrapped__.__code__.co_argcount:
            arguments = signature(self.__wrapped__).bind(*arguments, **named).args
        return self._call(self.__wrapped__, *arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._wrap, (self.__wrapped__,)

    def __repr__(self) -> str:
        return f"{self._wrap.__module__}.wrap(nctdist.{differentiable(self.__wrapped__).label})"


def refuse_complex(function: Callable[..., Values], any_complex: bool) -> None:
    if any_complex:
        raise TypeError(f"the arguments of {function.__name__} must be real numbers, not complex numbers")


@contextmanager
def extra(name: str) -> Iterator[None]:
    """Wrap the imports of a framework, so that a missing one is named with the extra that installs it."""
    try:
        yield
    except ModuleNotFoundError as error:
        message = f"nctdist.autodiff.{name} needs {error.name}. Install nctdist with its `{name}` extra."
        raise ModuleNotFoundError(message, name=error.name) from error
