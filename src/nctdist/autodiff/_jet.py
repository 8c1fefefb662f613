"""The one operation that each framework is taught: some derivatives of a function, on NumPy's arrays.

Differentiating a `Jet` needs another `Jet`, so one rule gives the first and second derivatives, and refuses a third.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from inspect import signature
from typing import Any

import numpy as np

from .._arrays.convert import Doubles, Values
from .._distribution.gradients import differentiable
from ._second import second_derivatives

Term = tuple[int, ...]  # the arguments to differentiate in, in order: () is the value, and (0, 2) a second derivative


@dataclass(frozen=True)
class Jet:
    function: Callable[..., Values]
    terms: tuple[Term, ...] = ((),)

    def __call__(self, *arguments: Any) -> list[Doubles]:
        """An array for each term."""
        arrays = [np.asarray(argument) for argument in arguments]
        if self.terms == ((),):
            return [np.asarray(self.function(*arrays))]
        own, places = differentiable(self.function), tuple(term[0] for term in self.terms if len(term) == 1)
        found = dict(zip([(), *((k,) for k in places)], own(places, *arrays), strict=True))
        if pairs := [(term[0], term[1]) for term in self.terms if len(term) == 2]:
            found.update(zip(pairs, second_derivatives(own, pairs, *arrays), strict=True))
        return [np.asarray(found[term]) for term in self.terms]

    def as_type(self, dtype: Any, *arguments: Any) -> list[Any]:
        """The same, from and to floats of any kind."""
        with np.errstate(over="ignore"):
            return [row.astype(dtype) for row in self(*(np.asarray(a, np.float64) for a in arguments))]

    def derived(self, term: Term, place: int) -> Term:
        """The derivative of a term in one argument."""
        if self.function.__name__ in ("mean", "var"):
            raise NotImplementedError("nctdist has no derivatives of a distribution's mean or variance")
        if len(term) == 2:
            raise NotImplementedError(f"nctdist has the first and second derivatives of {self.label}, but no third")
        return tuple(sorted((*term, place)))

    @property
    def label(self) -> str:
        return differentiable(self.function).label

    def extended(self, places: Iterable[int]) -> "Jet":
        """These terms, and their derivatives in those arguments."""
        more = (self.derived(term, place) for place in places for term in self.terms)
        return Jet(self.function, tuple(sorted({*self.terms, *more})))


def wrapper(function: Callable[..., Values], call: Callable[..., Any]) -> Callable[..., Any]:
    """`call(function, *arguments)` under the function's name, taking its arguments by position or by keyword."""
    names, parameters = differentiable(function).names, signature(function)

    @wraps(function, assigned=("__name__", "__doc__"))
    def wrapped(*arguments: Any, **named: Any) -> Any:
        if named or len(arguments) != len(names):
            arguments = parameters.bind(*arguments, **named).args
        return call(function, *arguments)

    return wrapped


@contextmanager
def extra(name: str) -> Iterator[None]:
    """Around the imports of a framework."""
    try:
        yield
    except ModuleNotFoundError as error:
        message = f"nctdist.autodiff.{name} needs {error.name}. Install nctdist with its `{name}` extra."
        raise ModuleNotFoundError(message, name=error.name) from error
