"""Solving for the degrees of freedom.

F runs from Φ(−δ) at n = 0 to Φ(x − δ) at n = ∞, but not monotonically, so the largest root has to be looked for. The
scan comes down from the top by factors of two and zooms in on each crossing, and on each dip that might hide two. Here
the lanes are different n for one point.
"""

from math import inf, nan

from ..driver.block import Points, new_results
from ..driver.stepping import LARGEST
from ..driver.target import smaller_tail
from ..elementary.binary import binade, clamp, hypot, ldexp
from ..elementary.logarithm import log
from ..elementary.scaled import Scaled, times, to_double
from ..elementary.wide import Wide
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import LANES, Mask, Vec, at_most, first_lane, splat, where
from ..machine.memory import Row, load, new_row, store
from .tails import compute_tails, log_tail

_KNOTS = 16
_ROUNDS = 16  # each narrows ln(high/low) at least sevenfold
_LINEAR = 1 + 2.0**-30  # across a cell this narrow, interpolation is exact to rounding
_SMALLEST = 5e-324


@structure
class _Problem:
    x: float
    nc: float
    wanted: Wide
    upper: Mask
    sign: float  # makes the miss positive at n = ∞
    noise: float  # a miss this small is within the rounding of p


@kernel
def _misses(problem: _Problem, knots: Row, count: int, misses: Row) -> None:
    """How far the logarithm of the tail is from that wanted, at each n."""
    x, nc, results = new_row(), new_row(), new_results()
    for i in range(count):
        x[i], nc[i] = problem.x, problem.nc
    compute_tails(Points(x, knots, nc, count), results)
    for start in range(0, count, LANES):
        found, wanted = log_tail(results, start, count, problem.upper), problem.wanted
        miss: Vec = where(found.hi == wanted.hi, 0, found.hi - wanted.hi) + (found.lo - wanted.lo)
        store(misses, start, problem.sign * miss)


@leaf
def _may_touch(before: float, miss: float, after: float, noise: float) -> bool:
    """Whether a local minimum on the grid could reach zero between its knots: a parabola's dip, eight times over."""
    return (miss < before) & (miss <= after) & (miss - noise < before + after - 2 * miss)


@kernel
def _zoom(problem: _Problem, high: float, low: float) -> float:
    """The largest root between the two, or NaN. The miss is positive at `high` and has at most one minimum between."""
    knots, misses, least = new_row(), new_row(), 1
    for _ in range(_ROUNDS):
        span = log(low) - log(high)
        for i in range(_KNOTS):
            knots[i] = i / (_KNOTS - 1)
        for start in range(0, _KNOTS, LANES):
            store(knots, start, to_double(times(Scaled(splat(1), span * load(knots, start, _KNOTS)), high)))
        knots[0], knots[_KNOTS - 1] = high, low
        _misses(problem, knots, _KNOTS, misses)

        least = 1
        for i in range(1, _KNOTS):
            if (misses[least] > 0) & (misses[i] < misses[least]):
                least = i
        high, before, miss = knots[least - 1], misses[least - 1], misses[least]
        if miss <= 0:
            low = knots[least]
            if high <= low * _LINEAR:
                return low + (high - low) * (miss / (miss - before)) if miss > -inf else high
        elif (least == _KNOTS - 1) or not _may_touch(before, miss, misses[least + 1], problem.noise):
            break
        else:
            low = knots[least + 1]
    return knots[least] if misses[least] <= problem.noise else nan


@kernel
def solve_df(p: float, x: float, nc: float) -> float:
    """The largest n at which F = p: infinite if that is the limit, and NaN if there is none."""
    wanted, upper = smaller_tail(splat(p), False)
    noise = 2.0**-49 + (2.0**-53 * p / (1 - p) if p < 1 else 0.0)
    knots, misses = new_row(), new_row()
    knots[0], knots[1] = inf, LARGEST
    _misses(_Problem(x, nc, wanted, upper, 1.0, noise), knots, 2, misses)
    if (abs(misses[0]) <= noise) | (misses[0] * misses[1] <= 0):
        return inf
    if not abs(misses[0]) < inf and (p == 0 or p == 1 or abs(x) == inf or abs(nc) == inf or misses[0] != misses[0]):
        return nan
    problem = _Problem(x, nc, wanted, upper, 1.0 if misses[0] > 0 else -1.0, noise)

    # F turns only where n is near 1, x² or x²/δ², or as far out as its term in 1/n can be matched by that in 1/n².
    size, distance = binade(hypot(splat(x), 1)), binade(hypot(0.5 * x - 0.5 * nc, 1))
    power = first_lane(clamp(30 + 2 * (size + distance), 0, 1023))
    last = first_lane(at_most(2 * (binade(splat(abs(x))) - binade(hypot(splat(nc), 1))), 0)) - 14

    higher, high, before, latest = LARGEST, LARGEST, inf, abs(misses[1])
    nearly = nan  # the first n that meets p within its rounding; F can level off there without crossing
    while high > _SMALLEST:
        for i in range(_KNOTS):
            knots[i] = power - i if power - i >= last else -1074.0
        for start in range(0, _KNOTS, LANES):
            store(knots, start, ldexp(splat(1), clamp(load(knots, start, _KNOTS), -1074, 1023)))
        _misses(problem, knots, _KNOTS, misses)
        for i in range(_KNOTS):
            if misses[i] <= 0:
                return _zoom(problem, high, knots[i])
            if (higher > high) & _may_touch(before, latest, misses[i], noise):
                root = _zoom(problem, higher, knots[i])
                if root == root:
                    return root
            if (misses[i] <= noise) & (nearly != nearly):
                nearly = knots[i]
            higher, high, before, latest = high, knots[i], latest, misses[i]
        power -= _KNOTS
    return nearly
