"""Solving for x or for δ.

Each problem is reflected by (1.2) until its tail is the smaller one and rises with the unknown: F for x, G for δ. The
search runs first on the erfc estimate and then on the tail itself. Points leave the block as they converge.
"""

from math import inf, nan

from ..elementary.binary import clamp, hypot
from ..elementary.exponential import exp
from ..elementary.scaled import Scaled, times, to_double
from ..elementary.wide import Wide, widen
from ..kinds import FOR_NC, LOGARITHM, UPPER
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import LANES, Mask, Vec, any_lane, at_most, copysign, lanes_if, splat, sqrt, where
from ..machine.memory import Indices, Places, Row, gather, load, load_places, new_indices, new_row, scatter, store
from ..t.density import IN_NC, IN_X, compute_density
from ..t.estimate import erfc_estimate, rough_score
from ..t.tails import compute_tails, log_tail
from .block import Points, load_result, new_results
from .stepping import LARGEST, Search, advance, start_search
from .target import smaller_tail

_ESTIMATE_FROM_DF = 0.25  # below this the erfc estimate says less than the power law does
_ESTIMATE_STEPS, _ESTIMATE_TOLERANCE = 8, 2.0**-4
_MOST_STEPS, _TOLERANCE = 250, 2.0**-55  # bisection alone closes any bracket in 64 steps; the cap gives NaN
_DEEP = 2.0**40  # from this depth the slope is the exponent's; the density over the tail would lose it to rounding


@structure
class _Problems:
    for_nc: bool
    known: Row  # δ when solving for x, and x when solving for δ
    df: Row
    wanted_hi: Row  # the depth, −ln p
    wanted_lo: Row
    t: Row  # the rest are the fields of `Search`
    low: Row
    high: Row
    step: Row
    slope: Row
    bend: Row


@leaf
def _unit(df: Vec, for_nc: bool) -> Vec:
    """The size of the unknown below which the tail is linear in it."""
    return splat(1) if for_nc else at_most(sqrt(df), 1)


@leaf
def _first_guess(known: Vec, df: Vec, depth: Vec, for_nc: bool) -> Vec:
    """Share the normal score between Z and ln S by their variances; for small df, start where the power law does."""
    score, spread = rough_score(depth), sqrt(0.5 / df)
    balance = clamp(known * spread, -LARGEST, LARGEST)  # the standard deviation of xS over that of Z
    of_z = score / hypot(balance, 1)
    factor = exp(clamp(-of_z * balance * spread, -8, 8))
    guess = known * factor - of_z if for_nc else (known - of_z) * factor
    heavy = -score if for_nc else copysign(sqrt(df) * (abs(known) + 1), known - score)
    return clamp(where(df < _ESTIMATE_FROM_DF, heavy, guess), -LARGEST, LARGEST)


@leaf
def _save(problems: _Problems, places: Places, search: Search) -> None:
    scatter(problems.t, places, search.t)
    scatter(problems.low, places, search.low)
    scatter(problems.high, places, search.high)
    scatter(problems.step, places, search.step)
    scatter(problems.slope, places, search.slope)
    scatter(problems.bend, places, search.bend)


@leaf
def _restore(problems: _Problems, places: Places) -> Search:
    t, low, high = gather(problems.t, places), gather(problems.low, places), gather(problems.high, places)
    step, slope, bend = gather(problems.step, places), gather(problems.slope, places), gather(problems.bend, places)
    return Search(t, low, high, step, slope, bend)


@kernel
def _estimated(t: Vec, known: Vec, df: Vec, for_nc: bool) -> tuple[Vec, Vec]:
    """The depth and the gain at t, by the erfc estimate."""
    x, nc = (known, t) if for_nc else (t, known)
    depth, slope = erfc_estimate(x, df, nc, for_nc)
    return depth, slope * (hypot(t, _unit(df, for_nc)) / depth)


@kernel
def _start(known: Vec, df: Vec, wanted: Wide, live: Mask, for_nc: bool) -> Search:
    """A search that begins at the root of the erfc estimate."""
    search = start_search(_first_guess(known, df, wanted.hi, for_nc), splat(0))
    t, bend = search.t, search.bend
    live &= df >= _ESTIMATE_FROM_DF
    for _ in range(_ESTIMATE_STEPS):
        if not any_lane(live):
            break
        depth, gain = _estimated(search.t, known, df, for_nc)
        search, done = advance(search, _unit(df, for_nc), wanted, widen(depth), gain, _ESTIMATE_TOLERANCE)
        live &= search.t == search.t
        t, bend = where(live, search.t, t), where(live, search.bend, bend)
        live &= ~done
    return start_search(clamp(t, -LARGEST, LARGEST), bend)


@kernel
def _step_all(problems: _Problems, active: Indices, count: int) -> int:
    """Advance each active point once, drop from the list those that are done, and say how many are left."""
    for_nc, t_row, known_row, df_row, finished = problems.for_nc, new_row(), new_row(), new_row(), new_row()
    for i in range(count):
        t_row[i], known_row[i], df_row[i] = problems.t[active[i]], problems.known[active[i]], problems.df[active[i]]
    points = Points(known_row, df_row, t_row, count) if for_nc else Points(t_row, df_row, known_row, count)
    tails, densities = new_results(), new_results()
    compute_tails(points, tails)
    compute_density(points, IN_NC if for_nc else IN_X, densities)

    for start in range(0, count, LANES):
        places = load_places(active, start, count)
        search, df = _restore(problems, places), load(df_row, start, count)
        unit, depth = _unit(df, for_nc), -log_tail(tails, start, count, lanes_if(for_nc))
        density = load_result(densities, start, count)
        gain = to_double(times(Scaled(density.mantissa, density.scale + depth), hypot(search.t, unit))) / depth.hi
        if any_lane(depth.hi > _DEEP):
            gain = where(depth.hi > _DEEP, _estimated(search.t, load(known_row, start, count), df, for_nc)[1], gain)
        wanted = Wide(gather(problems.wanted_hi, places), gather(problems.wanted_lo, places))
        search, done = advance(search, unit, wanted, depth, gain, _TOLERANCE)
        _save(problems, places, search)
        store(finished, start, where(done, 1, 0))
    return _keep(active, count, finished)


@leaf
def _keep(active: Indices, count: int, finished: Row) -> int:
    kept = 0
    for i in range(count):
        active[kept] = active[i]
        kept += finished[i] == 0
    return kept


@kernel
def solve(kind: int, given: Row, second: Row, third: Row, count: int) -> None:
    """Replace the probabilities of a block by the roots. The other two rows are (df, nc), or (x, df) with `FOR_NC`."""
    for_nc, active, signs, finished = (kind & FOR_NC) != 0, new_indices(), new_row(), new_row()
    known_row, df_row = (second, third) if for_nc else (third, second)
    problems = _Problems(
        for_nc,
        new_row(),
        df_row,
        new_row(),
        new_row(),
        new_row(),
        new_row(),
        new_row(),
        new_row(),
        new_row(),
        new_row(),
    )
    for i in range(count):
        active[i] = i
    for start in range(0, count, LANES):
        logarithm, other = smaller_tail(load(given, start, count), (kind & LOGARITHM) != 0)
        sign: Vec = where(other ^ lanes_if(((kind & UPPER) != 0) != for_nc), -1, 1)
        known, df = sign * load(known_row, start, count), load(df_row, start, count)
        valid = (df > 0) & (known == known) & (logarithm.hi == logarithm.hi)
        live = valid & (logarithm.hi > -inf) & (abs(known) < inf)
        search = _start(known, df, -logarithm, live, for_nc)
        limit = where(valid, where(logarithm.hi == -inf, -inf, known), nan)
        _save(problems, load_places(active, start, count), start_search(where(live, search.t, limit), search.bend))
        store(problems.known, start, known)
        store(problems.wanted_hi, start, -logarithm.hi)
        store(problems.wanted_lo, start, -logarithm.lo)
        store(signs, start, sign)
        store(finished, start, where(live, 0, 1))

    left = _keep(active, count, finished)
    for _ in range(_MOST_STEPS):
        if left == 0:
            break
        left = _step_all(problems, active, left)
    for i in range(left):
        problems.t[active[i]] = nan
    for i in range(count):
        given[i] = signs[i] * problems.t[i] + 0.0  # never −0
