"""From one start to a maximum, by Newton's method within a radius that is trusted.

The covariance of the scores estimates the curvature (Berndt, Hall, Hall and Hausman), and BFGS updates correct it.
"""

from typing import NamedTuple

import numpy as np

from ..._arrays.convert import Doubles
from .chart import Chart

_LONGEST = 2.0  # step
_NEAR = 0.1  # from this gain on, the updates know more of the curvature than the scores do
_ROUNDING = 1e-14  # of the log likelihood, for each datum
_PATIENCE = 10  # trials


class Effort(NamedTuple):
    """When a climb ends. The gains are in the log likelihood."""

    trials: int
    promised: float  # by the next step; with 0, rounding sets the limit
    gained: float  # in the last trials, as on a ridge that has reached its limit


ROUGH = Effort(trials=40, promised=1e-3, gained=1e-2)
FULL = Effort(trials=100, promised=0, gained=1e-7)


class Summit(NamedTuple):
    point: Doubles
    value: float
    information: float  # in the direction that the data fix least; 0 unless the gradient vanished


def _covariance(scores: Doubles) -> Doubles:
    """About their mean, which far from the maximum is so large that it would make every step tiny."""
    centred = scores - scores.mean(axis=1, keepdims=True)
    covariance: Doubles = centred @ centred.T
    return covariance


def _within(curvature: Doubles, gradient: Doubles, radius: float) -> Doubles:
    """The step to the top of the quadratic, with Levenberg and Marquardt's damping to keep it near the radius."""
    bends, axes = np.linalg.eigh(curvature)
    slopes = gradient @ axes
    bends = np.maximum(abs(bends), 1e-300)
    damping = max((abs(slopes) / radius - bends).max(), 0)
    step: Doubles = axes @ (slopes / (bends + damping))
    return step


def _step(chart: Chart, point: Doubles, curvature: Doubles, gradient: Doubles, radius: float) -> Doubles:
    """In the coordinates that it would not push past a bound on which they stand, and as far as the next bound."""
    at_least, at_most = point <= chart.least, point >= chart.most
    free = ~((at_least & (gradient <= 0)) | (at_most & (gradient >= 0)))
    while True:
        step = np.zeros_like(point)
        if free.any():
            step[free] = _within(curvature[free][:, free], gradient[free], radius)
        stuck = (at_least & (step < 0)) | (at_most & (step > 0))
        if not stuck.any():
            room = np.where(step < 0, chart.least, chart.most) - point
            step /= np.fmax.reduce(step / room, initial=1)
            return step
        free &= ~stuck


def climb(chart: Chart, point: Doubles, effort: Effort) -> Summit:
    """The highest point found. Its value is −inf if the likelihood is 0 at the start."""
    value, scores = chart.at(point)
    if value == -np.inf:
        return Summit(point, value, 0)
    gradient = scores.sum(axis=1)
    curvature = _covariance(scores)
    radius = 1.0
    tolerance = _ROUNDING * scores.shape[1]
    history = [value]
    for _ in range(effort.trials):
        step = _step(chart, point, curvature, gradient, radius)
        moved = point + step
        for bound in chart.least, chart.most:
            moved = np.where(abs(moved - bound) < 2.0**-34, bound, moved)
        promised = step @ (gradient - 0.5 * curvature @ step)
        length = np.linalg.norm(step)
        if promised <= effort.promised + tolerance and np.array_equal(moved, point + step):
            return Summit(point, value, np.linalg.eigvalsh(_covariance(scores))[0] if length < radius / 2 else 0)

        higher, its_scores = chart.at(moved)
        if higher < value + 0.25 * promised - tolerance:
            radius = length / 3
        elif length > radius / 2:
            radius = min(2 * radius, _LONGEST)
        if higher >= value - tolerance:
            fall = gradient - its_scores.sum(axis=1)
            point = moved
            value = higher
            scores = its_scores
            gradient = its_scores.sum(axis=1)
            if promised > _NEAR or fall @ step <= 0:
                curvature = _covariance(scores)
            pushed = curvature @ step
            if fall @ step > 0 and step @ pushed > 0:
                curvature += np.outer(fall, fall) / (fall @ step) - np.outer(pushed, pushed) / (pushed @ step)
        history.append(value)
        if len(history) > _PATIENCE and value - history[-_PATIENCE] < effort.gained:
            break
    return Summit(point, value, 0)
