"""Which method gives a point's density, or its derivative in δ."""

from ..driver.block import Points, Results, gather_points, load_points, scatter_results
from ..driver.schedule import next_vector, sort_key, sort_points
from ..kinds import NORMAL, REMOTE
from ..machine.compiler import kernel, leaf
from ..machine.lanes import LANES, Vec, splat, sqrt, where
from ..machine.memory import load_places, new_indices, store
from .cylinder import cylinder_integral, cylinder_series
from .limits import is_normal, is_remote, normal_density, remote_value
from .regions import SERIES_UP_TO, position_of
from .series import no_parameters, parameters_of

INTEGRAL, SERIES = REMOTE + 1, REMOTE + 2
IN_NC, IN_X = 0, 1  # −∂F/∂δ and ∂F/∂x, as the power of S in the integrand

_ALTERNATING_UP_TO = 1 / 32  # in ζ(a + 1); for δ < 0 the series cancels by exp(4√(ζ(a + 1))), here one bit


@leaf
def _classify(x: Vec, df: Vec, nc: Vec) -> Vec:
    """The sort key."""
    position = position_of(x, df, nc)
    integral = (position.peak > SERIES_UP_TO) | ((nc < 0) & (position.zeta * (0.5 * df + 1) > _ALTERNATING_UP_TO))
    nodes = where(nc < 0, 4 + 50 / sqrt(df + 12), 0)
    key = where(integral, sort_key(INTEGRAL, nodes), sort_key(SERIES, 2 * sqrt(position.peak)))
    key = where(is_remote(x, df, nc), sort_key(REMOTE, 0), key)
    return where(is_normal(x, df, nc), sort_key(NORMAL, 0), key)


@kernel
def compute_density(points: Points, power: int, results: Results) -> None:
    """Fill in the results for a block; `power` is `IN_X` or `IN_NC`."""
    for start in range(0, points.count, LANES):
        x, df, nc, _ = load_points(points, start)
        store(results.key, start, _classify(x, df, nc))

    order, ends = new_indices(), new_indices()
    sort_points(results.key, points.count, order, ends)
    start, parameters = 0, no_parameters()
    while start < points.count:
        method, stop = next_vector(results.key, order, ends, start)
        places = load_places(order, start, stop)
        x, df, nc = gather_points(points, places)
        if method == NORMAL:
            value, terms = normal_density(x, df, nc), splat(1)
        elif method == REMOTE:
            value, terms = remote_value(x, df, nc), splat(1)
        elif method == INTEGRAL:
            value, terms = cylinder_integral(x, df, nc, power)
        else:
            parameters = parameters_of(df, nc, parameters)
            value, terms = cylinder_series(x, nc, power, parameters)
        scatter_results(results, places, value, terms)
        start = stop
