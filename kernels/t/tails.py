"""Which method gives a point's tail.

After reflection to x ≥ 0, one tail is computed: the smaller, or at any rate one below about ¾. The other tail and both
logarithms follow from it. docs/methods.md has the map.
"""

from ..driver.block import Points, Results, gather_points, load_points, load_result, scatter_results
from ..driver.schedule import next_vector, sort_key, sort_points
from ..elementary.binary import binade
from ..elementary.logarithm import log1p
from ..elementary.scaled import to_double, to_log
from ..elementary.wide import Wide
from ..kinds import LAPLACE, LOOP, LOWER_GAMMA, LOWER_SERIES, NORMAL, REMOTE, THIN_SERIES, UPPER_GAMMA, UPPER_SERIES
from ..machine.compiler import kernel, leaf
from ..machine.lanes import LANES, Mask, Vec, any_lane, at_most, splat, sqrt, where
from ..machine.memory import load, load_places, new_indices, store
from .incomplete_gamma import lower_gamma, upper_gamma
from .laplace import LAPLACE_FROM, laplace
from .limits import is_normal, is_remote, normal_tail, remote_value
from .loop import LOOP_FROM_DF, loop
from .regions import SERIES_UP_TO, position_of
from .series import lower_series, no_parameters, parameters_of, thin_series, upper_series
from .student import THIN_BELOW

_SLIGHT_NC = 0.6  # up to here G ≤ Φ(δ) is below ¾; for δ < 0, here the two series cancel about equally, by two bits


@leaf
def _classify(x: Vec, df: Vec, nc: Vec) -> tuple[Vec, Mask]:
    """The sort key, and whether the method gives G. Each line of the ladder overrides those above it."""
    position = position_of(x, df, nc)
    a, negative, large = 0.5 * df, nc < 0, position.peak > SERIES_UP_TO
    sharpness = position.zeta * (a + 0.5)
    normal, remote = is_normal(x, df, nc) | (x == 0), is_remote(x, df, nc)

    # The median is near δ, unless S is mostly near 0. Then G is about Φ(δ) times the ath power of `spread`.
    heavy, spread = a < 0.5, position.c * (0.5 * nc * nc + 1)
    if any_lane(heavy):
        ratio = nc / (x + sqrt(df))  # for when λ overflows or c underflows
        spread = where(nc > 2.0**100, df * ratio * ratio * 0.5, spread)
    upper = (x > nc) & (normal | remote | ~heavy | (nc <= _SLIGHT_NC) | (a * binade(at_most(spread, 1)) < -1))

    # The second argument of each key is a fit to the method's count of terms. It affects the speed alone.
    length = 2 * sqrt(position.peak)
    nodes = 4.5 + (2.3 + (0.2 - 0.6 * a) * binade(at_most(sharpness, 64))) / (a + 0.5)
    key = sort_key(LOWER_SERIES, 0.7 * length + 7.5 * at_most(1 - position.c, 0.65))
    key = where(~negative & heavy & (spread <= THIN_BELOW), sort_key(THIN_SERIES, length), key)
    key = where(upper & (nc >= -_SLIGHT_NC), sort_key(UPPER_SERIES, length), key)
    key = where(large, sort_key(where(upper, UPPER_GAMMA, LOWER_GAMMA), 3 * sqrt(spread)), key)
    key = where(large & (df >= LOOP_FROM_DF), sort_key(LOOP, 160 / df), key)
    key = where(negative & (sharpness >= LAPLACE_FROM), sort_key(LAPLACE, nodes), key)
    key = where(remote, sort_key(REMOTE, 0), key)
    key = where(normal, sort_key(NORMAL, 0), key)
    return key, upper


@kernel
def compute_tails(points: Points, results: Results) -> None:
    """Fill in the results for a block."""
    for start in range(0, points.count, LANES):
        x, df, nc, mirrored = load_points(points, start)
        key, upper = _classify(x, df, nc)
        store(results.key, start, key)
        store(results.upper, start, where(upper ^ mirrored, 1, 0))

    order, ends = new_indices(), new_indices()
    sort_points(results.key, points.count, order, ends)
    start, parameters = 0, no_parameters()
    while start < points.count:
        method, stop = next_vector(results.key, order, ends, start)
        places = load_places(order, start, stop)
        x, df, nc = gather_points(points, places)
        if method >= UPPER_SERIES:
            parameters = parameters_of(df, nc, parameters)

        if method == NORMAL:
            value, terms = normal_tail(x, df, nc), splat(1)
        elif method == REMOTE:
            value, terms = remote_value(x, df, nc), splat(1)
        elif method == LAPLACE:
            value, terms = laplace(x, df, nc)
        elif method == LOOP:
            value, terms = loop(x, df, nc)
        elif method == LOWER_GAMMA:
            value, terms = lower_gamma(x, df, nc)
        elif method == UPPER_GAMMA:
            value, terms = upper_gamma(x, df, nc)
        elif method == UPPER_SERIES:
            value, terms = upper_series(x, nc, parameters)
        elif method == THIN_SERIES:
            value, terms = thin_series(x, nc, parameters)
        else:
            value, terms = lower_series(x, nc, parameters)
        scatter_results(results, places, value, terms)
        start = stop


@leaf
def _was_computed(results: Results, start: int, count: int, upper: Mask) -> Mask:
    return (load(results.upper, start, count) == 0) ^ upper


@leaf
def tail(results: Results, start: int, count: int, upper: Mask) -> Vec:
    """G in the lanes marked `upper` and F in the others, for the vector at `start`."""
    value = to_double(load_result(results, start, count))
    return where(_was_computed(results, start, count, upper), value, 1 - value)


@kernel
def log_tail(results: Results, start: int, count: int, upper: Mask) -> Wide:
    """The logarithm of `tail`."""
    value, computed = load_result(results, start, count), _was_computed(results, start, count, upper)
    logarithm = to_log(value)
    if any_lane(~computed):
        logarithm = where(computed, logarithm, log1p(-to_double(value)))
    return logarithm
