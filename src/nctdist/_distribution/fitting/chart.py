"""Coordinates of order 1 for the free parameters, and the likelihood as a function of them."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..._arrays.convert import Doubles
from ..scipy_forms import Law
from .likelihood import Likelihood, Spikes
from .placement import OnHalfLine, OnInterval, OnLine

_KNEE = 30.0  # in the degrees of freedom; from here on the likelihood is smoother in 1/df than in ln df
_FARTHEST = 20.0  # in a logarithm. By then a limit is reached, and beyond it `loc` and `scale` would lose their digits.
_NUDGE = 2.0**-17


class _Coordinate(NamedTuple):
    """For one shape."""

    of: Callable[[Any], Any]
    shape: Callable[[Any], Any]
    least: float
    most: float = _FARTHEST


_LOGARITHM = _Coordinate(np.log, np.exp, -_FARTHEST, 2 * _FARTHEST)
_SIGNED = _Coordinate(np.arcsinh, np.sinh, -_FARTHEST)
_FROM_ZERO = _Coordinate(np.log1p, np.expm1, 0.0, 2 * _FARTHEST)
_TO_INFINITY = _Coordinate(lambda df: np.log1p(_KNEE / df), lambda u: _KNEE / np.expm1(u), 2.0**-60)


class Chart:
    """`given` has the shapes, nc, loc and scale, of which those at the places `free` are to be fitted.

    A *point* has a coordinate for each of those, between its bounds in `least` and `most`.
    """

    def __init__(self, law: Law, likelihood: Likelihood, given: Doubles, free: list[int]) -> None:
        self._likelihood = likelihood
        self._given = given
        self._free = free
        self._names = (*law.typical, "loc", "scale")
        bottom, top = law.support
        loc, scale = (None if k in free else given[k] for k in range(len(given) - 2, len(given)))
        kind = OnLine if bottom < 0 else OnHalfLine if top == np.inf else OnInterval
        self._placement = kind(likelihood, loc, scale)

        # As `Likelihood.spikes` takes them.
        self._free_ends = []
        if bottom == 0 and loc is None:
            self._free_ends.append(1)
        if top == 1 and (loc is None or scale is None):
            self._free_ends.append(-1)

        positive = _TO_INFINITY if bottom < 0 or "dfd" in law.typical else _LOGARITHM
        every = [positive for _ in law.typical]
        every[-1] = _SIGNED if bottom < 0 else _FROM_ZERO
        self._shapes = {k: coordinate for k, coordinate in enumerate(every) if k in free}
        self.least = np.array([*(coordinate.least for coordinate in every), *self._placement.least()])[free]
        self.most = np.array([*(coordinate.most for coordinate in every), *self._placement.most()])[free]

    def parameters(self, point: Any) -> Any:
        """The shapes, nc, loc and scale. `point` may be complex, and may have a column for each of several points."""
        values = np.empty((len(self._given), *point.shape[1:]), point.dtype)
        values.T[...] = self._given
        values[self._free] = point
        for k, coordinate in self._shapes.items():
            values[k] = coordinate.shape(values[k])
        values[-2], values[-1] = self._placement.placed(values[:-2], values[-2], values[-1])
        return values

    def point_of(self, parameters: Doubles) -> Doubles:
        """The inverse of `parameters`, kept within the bounds. It is NaN if a datum is outside the support."""
        *shapes, loc, scale = parameters
        every = np.append(self._of_shapes(shapes), self._placement.coordinates(shapes, loc, scale))
        point: Doubles = np.clip(every[self._free], self.least, self.most)
        return point

    def _of_shapes(self, shapes: Any) -> list[float]:
        return [self._shapes[k].of(shape) if k in self._shapes else shape for k, shape in enumerate(shapes)]

    def spikes(self, point: Doubles) -> Spikes:
        """Those at the ends of the support that are free."""
        return self._likelihood.spikes(self.parameters(point), self._free_ends)

    def collapsed(self, point: Doubles) -> str | None:
        """The name of `loc` or `scale`, if it has closed the distribution in on a datum."""
        at_bound = (self._names[k] for k in np.compress(self._at_bound(point), self._free))
        return next((name for name in at_bound if name in ("loc", "scale")), None)

    def _at_bound(self, point: Doubles) -> Any:
        """Whether each coordinate is at one of its bounds."""
        return (point <= self.least) | (point >= self.most)

    def held_back(self, point: Doubles) -> float:
        """The greatest slope of the log likelihood in a shape that is as far out as the chart goes."""
        slopes = self.at(point)[1].sum(axis=1)
        far_out = abs(point) >= _FARTHEST  # unlike nc = 0 or df = ∞, which are true bounds
        return float(abs(slopes[self._at_bound(point) & far_out]).max(initial=0))

    def start_at(self, shapes: tuple[float, ...]) -> Doubles:
        """The point with those of these shapes that are free, and the distribution near the data."""
        point: Doubles = np.append(self._of_shapes(shapes), [0, 0])[self._free]
        return point

    def at(self, point: Doubles) -> tuple[float, Doubles]:
        """The log likelihood, and the scores: the derivative of each datum's term, in a row for each coordinate.

        The score of a degree of freedom is a short difference. That has digits enough at a quarter of the cost, and
        holds at 1/df = 0. The chart's own derivatives are the imaginary parts after a tiny imaginary step.
        """
        nudged = self.parameters(point[:, None] + 2.0**-200 * 1j * np.eye(point.size))
        parameters = self.parameters(point)
        rates = nudged[-3:].imag * 2.0**200
        if not parameters[-1] > 0:
            return -np.inf, np.empty((point.size, 0))
        rates[-1] /= parameters[-1]
        terms, *slopes = self._likelihood.terms(parameters, slopes=True)
        scores = rates.T @ np.array(slopes)
        for row, (k, coordinate) in enumerate(self._shapes.items()):
            if self._names[k] != "nc":
                shapes = coordinate.shape(point[row] + _NUDGE * np.array([1, 2]))
                moved = ([*parameters[:k], shape, *parameters[k + 1 :]] for shape in shapes)
                near, far = (self._likelihood.terms(there, slopes=False)[0] - terms for there in moved)
                scores[row] += (2 * near - far / 2) / _NUDGE
        total = terms.sum()
        return total if np.isfinite(total + np.vdot(scores, scores)) else -np.inf, scores
