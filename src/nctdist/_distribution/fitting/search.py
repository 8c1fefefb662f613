"""From several starts to the greatest likelihood, or to a warning that says why there is none.

Where an end of the support is free, small shapes can put an infinite spike of the density on the outermost datum. So
there is no greatest likelihood, and what is wanted is the greatest that owes nothing to such a spike.
"""

import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import optimize

from ..._arrays.convert import Doubles
from ..scipy_forms import Law
from .chart import Chart
from .climb import FULL, ROUGH, Summit, climb
from .likelihood import Likelihood

# A maximum is clear if the data fix every parameter and the distribution fits them. Only then is one climb enough.
_INFORMED = 2.0  # the least information in any direction. In simulated samples, 0.9 could still hide a higher maximum.
_WELL_FITTED = 0.05  # the most that `misfit` may be
_FINALISTS = 2  # of the rough climbs from other starts
_FOR_LONE_SPIKE = 8.0  # it also frees the rest of the fit from its datum, which in simulated samples was worth up to 6
_MOST_RESTARTS = 6
_REACHED, _STILL_RISING = 1e-5, 1e-2  # gains in the log likelihood, by a new climb from the best point

_NOT_FINITE = (
    "fit found no parameters that give these data a finite likelihood: is one at or beyond an end of the support?"
)
_ONLY_LOCAL = (
    "fit found a local maximum, but the likelihood grows without limit as an end of the support nears a datum. "
    "Give floc, and for the beta fscale, to prevent that."
)
_UNSETTLED = "fit stopped while the likelihood was still rising. Give it a start or a scale, or fix a parameter."
_SPIKE = (
    "the likelihood has no maximum: it grows without limit as {}, and fit has stopped there. Give {} to prevent that."
)


def _other_shapes(law: Law) -> Iterator[tuple[float, ...]]:
    """Starts on either side of each ridge: the skew of the t, and for the others whether df or nc gives the size."""
    if law.least_nc < 0:
        yield from ((1.5, 0), (4, 4), (4, -4), (60, 10), (60, -10))
        return
    for first, nc in (1.5, 0), (30, 0), (1, 5), (3, 100):
        yield from [(first, nc)] if len(law.typical) == 2 else [(first, 2, nc), (first, 40, nc)]


def _warn(message: str) -> None:
    warnings.warn(message, optimize.OptimizeWarning, stacklevel=5)  # past `optimise`, and both SciPy's `fit` and ours


def _summits(law: Law, chart: Chart, first: Summit, simplex: Doubles) -> list[Summit]:
    """The first climb, one from the result of SciPy's simplex search, and some from other shapes. The best is last."""

    def merit(summit: Summit) -> float:
        if summit.value == -np.inf:
            return summit.value
        spikes = chart.spikes(summit.point)
        return summit.value - spikes.worth - _FOR_LONE_SPIKE * spikes.lone

    starts = sorted({tuple(chart.start_at(shapes)) for shapes in _other_shapes(law)})
    rough = sorted((climb(chart, np.array(start), ROUGH) for start in starts), key=merit)
    points = [chart.point_of(simplex), *(summit.point for summit in rough[-_FINALISTS:])]
    return sorted([*rough[:-_FINALISTS], *(climb(chart, point, FULL) for point in points), first], key=merit)


def _restarted(chart: Chart, best: Summit) -> tuple[Summit, float]:
    """Climb afresh until that gains nothing, since a poor estimate of the curvature can end a climb.

    Returns the last summit, and what its climb gained.
    """
    for _ in range(_MOST_RESTARTS):
        before = best.value
        best = climb(chart, best.point, FULL)
        if best.value - before < _REACHED:
            break
    return best, best.value - before


def optimise(law: Law, fixed: list[Any], loss: Callable[..., float], start: Any, args: tuple[Any], disp: int) -> Any:
    """An optimiser as `fit` calls it. `fixed` has None for each parameter that is free, and `start` has those alone."""
    free = [k for k, value in enumerate(fixed) if value is None]
    values = iter(start)
    parameters = np.hstack([next(values) if value is None else value for value in fixed], dtype=float)
    likelihood = Likelihood(law, args[0])
    with np.errstate(all="ignore"):
        chart = Chart(law, likelihood, parameters.copy(), free)
        first = climb(chart, chart.point_of(parameters), FULL)
        # With only the scale fixed, nc sets the width of the t, and either sign of it may give a maximum.
        slides = [value is None for value in fixed[-3:]] == [True, True, False]
        inside = not chart.collapsed(first.point) and np.all(first.point < chart.most)
        if first.information > _INFORMED and inside and not slides:
            found = chart.parameters(first.point)
            if likelihood.misfit(found) < _WELL_FITTED:
                return found[free]

        parameters[free] = optimize.fmin(loss, start, args=args, disp=disp)
        *others, best = _summits(law, chart, first, parameters)
        if best.value == -np.inf:
            if np.isfinite(loss(parameters[free], *args)):  # if not, a fixed parameter is out of range; SciPy says so
                _warn(_NOT_FINITE)
            return parameters[free]

        best, gain = _restarted(chart, best)
        if name := chart.collapsed(best.point):
            cause = "the scale shrinks onto a datum" if law.least_nc < 0 else "an end of the support nears a datum"
            _warn(_SPIKE.format(cause, f"f{name}"))
        elif any(other.value > best.value + _STILL_RISING and not chart.spikes(other.point).lone for other in others):
            _warn(_ONLY_LOCAL)
        elif max(gain, chart.held_back(best.point)) > _STILL_RISING:
            _warn(_UNSETTLED)
        return chart.parameters(best.point)[free]
