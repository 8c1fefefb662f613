"""The capability of a normal process against its specification limits, with confidence limits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.effects.limits import limits, scaled_limits
from nctdist._models.layouts import Precision
from nctdist._models.processes.subgroups import Spread
from nctdist._models.summary import Summary, pooled_sd
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    Real,
    as_real,
    finite,
    probability,
    quiet,
    require,
    together,
)
from nctdist._numerics.laws import normal_above, sd_exceeded, sd_quantile


class Estimate(NamedTuple):
    """A sample value, with confidence limits for the true one. `cpm` returns it, and `Capability` holds several.

    >>> from nctdist import intervals
    >>> value, low, high = intervals.cpm([9.9, 10.1, 10.0, 10.2, 9.8], 9, 11, 10)
    >>> print(f"{value:.3f}, from {low:.3f} to {high:.3f}")
    2.108, from 0.961 to 3.776
    """

    value: Real
    low: Real
    high: Real


class Capability(NamedTuple):
    """Capability indices, and fractions out of specification. One that needs a limit that was not given is None.

    `process_capability` returns it.

    >>> from nctdist import intervals
    >>> found = intervals.process_capability([9.9, 10.1, 10.0, 10.2, 9.8], upper=11)
    >>> found.cp is None, round(float(found.cpk.value), 3)
    (True, 2.108)
    """

    cp: Estimate | None
    cpk: Estimate
    cpl: Estimate | None
    cpu: Estimate | None
    below: Estimate | None
    above: Estimate | None
    outside: Estimate
    mean: float
    sd: float
    n: int


def overall(name: str, sample: Summary) -> Spread:
    """The spread of all the values of a sample together. `name` is what an error calls it."""
    return Spread(pooled_sd(name, sample), sample.n - 1)


def specification(lower: ArrayLike | None, upper: ArrayLike | None, **others: Array) -> dict[str, Array]:
    """The limits that are given, by name, checked and broadcast with the `others`."""
    given = {side: finite(side, limit) for side, limit in (("lower", lower), ("upper", upper)) if limit is not None}
    if not given:
        raise ValueError("give a lower specification limit, an upper one, or both")
    found = dict(zip([*given, *others], together(**given, **others), strict=True))
    if len(given) == 2:
        require(found["lower"] < found["upper"], "lower = {} must be below upper = {}", found["lower"], found["upper"])
    return found


@quiet
def judge(
    sample: Summary,
    spread: Spread,
    lower: ArrayLike | None,
    upper: ArrayLike | None,
    confidence: ArrayLike,
    alternative: Alternative,
) -> Capability:
    """The indices of a process, from a summary and a spread whose fields may be arrays, for many processes at once."""
    ends = specification(lower, upper, confidence=probability("confidence", confidence))
    level, precision = ends.pop("confidence"), Precision(np.asarray(spread.df, float), 1 / np.sqrt(sample.n))
    indices, fractions = {}, {}
    for side, end in ends.items():
        score = finite(
            "index", ((end - sample.origin) - sample.offset) / (spread.sd if side == "upper" else -spread.sd)
        )
        low, high = scaled_limits(score / spread.scale, precision, level, alternative)
        indices[side] = _estimate(score / 3, low / 3, high / 3)
        fractions[side] = _estimate(*map(normal_above, (score, high, low)))
    cp, cpk = None, _estimate(*np.min(list(indices.values()), axis=0))
    outside = _estimate(*np.minimum(np.sum(list(fractions.values()), axis=0), 1))
    if len(ends) == 2:
        value = (ends["upper"] - ends["lower"]) / (6 * spread.sd)
        cp = _over_spread(value, value / spread.scale, precision.df, level, alternative)
        if alternative == "less":  # either side may be the one that falls short by chance, so each gets half the risk
            halved = judge(sample, spread, lower, upper, level, "two-sided")
            cpk, outside = cpk._replace(high=halved.cpk.high), outside._replace(low=halved.outside.low)
    cpl, cpu, below, above = (found.get(side) for found in (indices, fractions) for side in ("lower", "upper"))
    return Capability(cp, cpk, cpl, cpu, below, above, outside, sample.mean, spread.sd, sample.n)


@quiet
def on_target(
    sample: Summary,
    spread: Spread,
    lower: ArrayLike | None,
    upper: ArrayLike | None,
    target: ArrayLike,
    confidence: ArrayLike,
    alternative: Alternative,
    *,
    nearer: bool = False,
) -> Estimate:
    """Cpm, from the same arguments as `judge` and a target. With `nearer` it is Cpm*, which takes the nearer limit.

    The confidence limits give the mean square about the target the chi-square law that has its two moments.
    """
    ends = specification(
        lower, upper, target=finite("target", target), confidence=probability("confidence", confidence)
    )
    level, aim = ends.pop("confidence"), ends.pop("target")
    rooms = np.array([end - aim if side == "upper" else aim - end for side, end in ends.items()])
    require((rooms > 0).all(axis=0), "the target {} must lie inside the specification", aim)
    index = (rooms.min(axis=0) if nearer else rooms.mean(axis=0)) / (3 * spread.sd)
    off = ((aim - sample.origin) - sample.offset) / spread.sd
    df = sample.n * (1 + off**2) ** 2 / (1 + 2 * off**2)
    from_mean_square = index / np.hypot(np.sqrt(spread.df / sample.n), off)
    return _over_spread(index / np.hypot(1, off), from_mean_square, df, level, alternative)


def _over_spread(value: Array, centre: Array, df: Array, confidence: Array, alternative: Alternative) -> Estimate:
    """An index whose true value is `centre` times S."""
    low, high = limits(sd_exceeded, sd_quantile, df, confidence=confidence, alternative=alternative, least=0)
    return _estimate(value, centre * low, centre * high)


def _estimate(*parts: ArrayLike) -> Estimate:
    return Estimate(*map(as_real, parts))
