"""`fit` by the likelihood's gradient.

SciPy's `fit` reads the arguments, finds the start and checks the result. Only its optimiser is replaced. The simplex
search still has its turn wherever the gradient finds no clear maximum: on a ridge, with few data, or with a poor fit.
"""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, stats

import nctdist

from .._arrays.convert import Doubles
from .gradients import differentiable
from .scipy_forms import Continuous, Law

_MOST_TRIALS = 50
_LONGEST = 1.0  # step in any coordinate
_NEAR = 0.1  # from this gain on, the updates know more of the curvature than the scores do
_SETTLED = 1e-14  # the gain still to be had, for each datum: a few rounding errors of the log likelihood
# A maximum is clear if the data fix every parameter and the distribution fits them. In simulated samples, the simplex
# found a higher one only where the information was below 0.004 in some direction, or the distance above 0.16.
_INFORMED = 0.02
_WELL_FITTED = 0.05  # in Kolmogorov's distance, beyond its median in a true model
_KNEE = 30.0  # in the degrees of freedom; from here on the likelihood is smoother in 1/df than in ln df
_NUDGE = 2.0**-17


class _Coordinate(NamedTuple):
    """Of order 1, and with a bound wherever the parameter has a limit that data may favour."""

    of: Callable[[float], float]
    parameter: Callable[[float], float]
    least: float = -np.inf


_LOGARITHM = _Coordinate(np.log, np.exp)
_SIGNED = _Coordinate(np.arcsinh, np.sinh)
_FROM_ZERO = _Coordinate(np.log1p, np.expm1, 0.0)
_TO_INFINITY = _Coordinate(lambda df: np.log1p(_KNEE / df), lambda u: _KNEE / np.expm1(u), 2.0**-60)


class _Likelihood:
    """As a function of the free parameters' coordinates."""

    def __init__(self, law: Law, data: Doubles, start: Doubles, free: list[int]) -> None:
        self._functions, self._data, self._start, self._free = law.functions, data, start, free
        self._density, self._nc = differentiable(law.functions.logpdf), len(start) - 3
        *_, loc, scale = start
        shape = _TO_INFINITY if law.least_nc < 0 or "dfd" in law.typical else _LOGARITHM
        every = [shape] * self._nc + [_SIGNED if law.least_nc < 0 else _FROM_ZERO]
        every += [_Coordinate(lambda value: (value - loc) / scale, lambda u: loc + scale * u), _LOGARITHM]
        self._coordinates = [every[k] for k in free]
        self.least = np.array([coordinate.least for coordinate in self._coordinates])
        self.first = np.maximum([every[k].of(start[k]) for k in free], self.least)

    def parameters(self, point: Doubles) -> Doubles:
        """The shapes, nc, loc and scale."""
        values = self._start.copy()
        values[self._free] = [coordinate.parameter(u) for coordinate, u in zip(self._coordinates, point, strict=True)]
        return values

    def at(self, point: Doubles) -> tuple[float, Doubles]:
        """The log likelihood, and the scores: the derivative of each datum's term, in a row for each coordinate.

        A shape's is a short difference. That has digits enough at a quarter of the cost, and holds at 1/df = 0.
        """
        *shapes, loc, scale = values = self.parameters(point)
        z, rows = (self._data - loc) / scale, []
        terms, in_z, in_nc = self._density((0, self._nc + 1), z, *shapes)
        nc, ahead = shapes[-1], [self.parameters(point + k * _NUDGE) for k in (1, 2)]
        for k in self._free:
            if k < self._nc:
                near, far = (self._functions.logpdf(z, *shapes[:k], by[k], *shapes[k + 1 :]) - terms for by in ahead)
                rows.append((2 * near - far / 2) / _NUDGE)
            elif k == self._nc:
                rows.append(in_nc * (np.hypot(nc, 1) if self._functions is nctdist else nc + 1))
            else:
                rows.append(in_z * (-self._start[-1] / scale) if k == len(values) - 2 else -(z * in_z + 1))
        total, scores = terms.sum() - z.size * np.log(scale), np.array(rows)
        return total if np.isfinite(total + np.vdot(scores, scores)) else -np.inf, scores

    def distance(self, point: Doubles) -> float:
        """Kolmogorov's, from the data to the distribution."""
        *shapes, loc, scale = self.parameters(point)
        below = self._functions.cdf((np.sort(self._data) - loc) / scale, *shapes)
        return float(np.abs(below - (np.arange(below.size) + 0.5) / below.size).max() + 0.5 / below.size)


def _step(curvature: Doubles, gradient: Doubles, bounded: Any) -> Doubles:
    """Newton's, in the coordinates that it would not push past a bound on which they stand."""
    held = bounded & (gradient <= 0)
    while True:
        system = np.where(held | held[:, None], np.eye(held.size), curvature)
        try:
            step: Doubles = np.linalg.solve(system, np.where(held, 0, gradient))
        except np.linalg.LinAlgError:  # as with fewer data than parameters
            return np.zeros_like(gradient)
        if not (stuck := bounded & (step < 0) & ~held).any():
            return step
        held |= stuck


def _climb(likelihood: _Likelihood) -> tuple[Doubles, bool]:
    """The highest point found, and whether it is a clear maximum.

    The scores' covariance estimates the curvature (Berndt, Hall, Hall and Hausman), and BFGS updates correct it.
    """
    point, least = likelihood.first, likelihood.least
    value, scores = likelihood.at(point)
    gradient, curvature, tolerance = scores.sum(axis=1), scores @ scores.T, _SETTLED * scores.shape[1]
    step, gain = None, np.inf
    for _ in range(_MOST_TRIALS if value > -np.inf else 0):
        if step is None:
            step = _step(curvature, gradient, point <= least)
            if (gain := gradient @ step) <= tolerance:
                return point, np.linalg.eigvalsh(scores @ scores.T)[0] > _INFORMED
            step /= max(1, np.abs(step).max() / _LONGEST, *(-step / (point - least))[step < 0])
        moved = np.where(point + step < least + _NUDGE**2, least, point + step)
        higher, scores = likelihood.at(moved)
        if higher < value + 0.1 * (gradient @ step) - tolerance:
            step /= 3
            continue
        point, value, fall, gradient = moved, higher, gradient - scores.sum(axis=1), scores.sum(axis=1)
        if gain > _NEAR or fall @ step <= 0:
            curvature = scores @ scores.T
        if fall @ step > 0 and step @ (pushed := curvature @ step) > 0:
            curvature += np.outer(fall, fall) / (fall @ step) - np.outer(pushed, pushed) / (pushed @ step)
        step = None
    return point, False


def _optimise(
    law: Law, fixed: list[Any], loss: Callable[..., float], start: Any, args: tuple[Doubles], disp: int
) -> Doubles:
    """An optimiser as `fit` calls it. `fixed` has None for each parameter that is free."""
    free, values = [k for k, value in enumerate(fixed) if value is None], iter(start)
    first = np.hstack([next(values) if value is None else value for value in fixed], dtype=float)
    likelihood = _Likelihood(law, args[0].astype(float), first, free)
    with np.errstate(all="ignore"):
        point, clear = _climb(likelihood)
        found = likelihood.parameters(point)[free]
        if clear and likelihood.distance(point) < _WELL_FITTED + 0.8 / np.sqrt(args[0].size):
            return found
    simplex: Doubles = optimize.fmin(loss, start, args=args, disp=disp)
    return found if loss(found, *args) < loss(simplex, *args) else simplex


class Fitted(Continuous):
    """SciPy's older kind, with that optimiser for the maximum likelihood of data that are not censored."""

    @wraps(stats.rv_continuous.fit)
    def fit(self, data: Any, *starts: Any, **options: Any) -> Any:
        usual = "optimizer" not in options and options.get("method", "mle").lower() == "mle"
        # If an end of the support can move up to a datum, the likelihood has no maximum.
        regular = (self.a == -np.inf or "floc" in options) and (self.b == np.inf or "fscale" in options)
        if usual and regular and not isinstance(data, stats.CensoredData):
            keys = [(f"f{k}", f"f{name}", f"fix_{name}") for k, name in enumerate(self._law.typical)]
            fixed = [next((options[key] for key in own if key in options), None) for own in keys]
            options["optimizer"] = partial(_optimise, self._law, [*fixed, options.get("floc"), options.get("fscale")])
        return super().fit(data, *starts, **options)
