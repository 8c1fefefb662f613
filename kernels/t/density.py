"""Which method gives a point's density, or its derivative in δ."""

from math import nan

from ..driver.point import Outcome, Point, dispatcher, of_slope
from ..driver.schedule import sort_key
from ..kinds import IN_NC
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, splat, sqrt, where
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
    nodes = where(nc < 0, 4 + 50 / sqrt(df + 12), 0)
    key = where(integral, sort_key(INTEGRAL, nodes), sort_key(SERIES, 2 * sqrt(position.peak)))
    key = where(is_remote(x, df, nc), sort_key(REMOTE, 0), key)
    return where(is_normal(x, df, nc), sort_key(NORMAL, 0), key)


@leaf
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
        outcome = cylinder_series(x, df, nc, power)
    return of_slope(outcome.slope, where(point.x < 0, -outcome.bend, outcome.bend), outcome.terms)


evaluate_density = dispatcher(_run)
