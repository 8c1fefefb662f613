"""Which method gives a point's density, or its derivative in δ."""

from math import nan

from ..driver.point import Outcome, Point, dispatcher, of_slope
from ..driver.schedule import sort_key
from ..kinds import IN_NC, NO_BEND
from ..machine.compiler import kernel
from ..machine.lanes import Vec, at_least, splat, sqrt, where
from .cylinder import cylinder_integral, cylinder_series
from .limits import is_normal, is_remote, normal_density, remote_value
from .regions import SERIES_UP_TO, position_of, reflected

NORMAL, REMOTE, INTEGRAL, SERIES = range(4)

_ALTERNATING_UP_TO = 1 / 32  # in ζ(a + 1); for δ < 0 the series cancels by exp(4√(ζ(a + 1))), here one bit


@kernel
def classify_density(point: Point) -> Vec:
    """The sort key."""
    x, df, nc = reflected(point)
    position = position_of(x, df, nc)
    integral = (position.peak > SERIES_UP_TO) | ((nc < 0) & (position.zeta * (0.5 * df + 1) > _ALTERNATING_UP_TO))
    method: Vec = where(is_remote(x, df, nc), REMOTE, where(integral, INTEGRAL, SERIES))
    root = sqrt(where(integral, df + 12, position.peak))
    grade: Vec = where(integral, where(nc < 0, at_least(30 - root, 1), 0), root * (3 + 0.4 * root))
    return sort_key(where(is_normal(x, df, nc), NORMAL, method), grade)


@kernel
def _run(method: int, kind: int, point: Point, upper: Vec) -> Outcome:
    x, df, nc = reflected(point)
    power = 0 if kind & IN_NC else 1  # of S in the integrand
    if method == NORMAL:
        outcome = of_slope(normal_density(x, df, nc), nc - x if power else x - nc, splat(1))
    elif method == REMOTE:
        outcome = of_slope(remote_value(x, df, nc), splat(nan), splat(1))
    elif method == INTEGRAL:
        outcome = cylinder_integral(x, df, nc, power)
    else:
        outcome = cylinder_series(x, df, nc, power, not kind & NO_BEND)
    return of_slope(outcome.slope, where(point.x < 0, -outcome.bend, outcome.bend), outcome.terms)


evaluate_density = dispatcher(_run)
