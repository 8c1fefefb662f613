"""The capability of a process against its specification limits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._applications.arguments import (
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
from nctdist._applications.effects import limits
from nctdist._applications.laws import normal_above, sd_exceeded, sd_quantile
from nctdist._applications.summary import Summary, observations, pooled_sd
from nctdist.intervals._t import capability


class Estimate(NamedTuple):
    """A sample value, with confidence limits for the true one."""

    value: Real
    low: Real
    high: Real


class Capability(NamedTuple):
    """Capability indices, and fractions out of specification. One that needs a limit that was not given is None."""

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


@quiet
def process_capability(
    data: ArrayLike,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Capability:
    """The capability of a normal process against one specification limit or two, on the overall SD of `data`.

    `alternative` is that of the indices: "greater" bounds them from below, and so the fractions from above. With two
    limits, the intervals of `cpk` and `outside` are approximate. All others are exact.
    """
    return capability_of("data", Summary().add(observations("data", data)), lower, upper, confidence, alternative)


@quiet
def capability_of(
    name: str,
    sample: Summary,
    lower: ArrayLike | None,
    upper: ArrayLike | None,
    confidence: ArrayLike,
    alternative: Alternative,
) -> Capability:
    """`process_capability` from a summary. `name` is what to call it in an error."""
    given = {side: finite(side, limit) for side, limit in (("lower", lower), ("upper", upper)) if limit is not None}
    if not given:
        raise ValueError("give a lower specification limit, an upper one, or both")
    *ends, level = together(**given, confidence=probability("confidence", confidence))
    sd, n = pooled_sd(name, sample), sample.n
    indices, fractions = {}, {}
    for side, end in zip(given, ends, strict=True):
        index = ((end - sample.origin) - sample.offset) / (3 * sd if side == "upper" else -3 * sd)
        low, high = capability(index, n, confidence=level, alternative=alternative)
        indices[side] = _estimate(index, low, high)
        fractions[side] = _estimate(*(normal_above(3 * score) for score in (index, high, low)))
    cp, cpk = None, _estimate(*np.min(list(indices.values()), axis=0))
    outside = _estimate(*np.minimum(np.sum(list(fractions.values()), axis=0), 1))
    if len(ends) == 2:
        require(ends[0] < ends[1], "lower = {} must be below upper = {}", *ends)
        cp = _potential((ends[1] - ends[0]) / (6 * sd), np.array(n - 1.0), level, alternative)
        if alternative == "less":  # either side may be the one that falls short by chance, so each gets half the risk
            halved = capability_of(name, sample, lower, upper, level, "two-sided")
            cpk, outside = cpk._replace(high=halved.cpk.high), outside._replace(low=halved.outside.low)
    cpl, cpu, below, above = (found.get(side) for found in (indices, fractions) for side in ("lower", "upper"))
    return Capability(cp, cpk, cpl, cpu, below, above, outside, sample.mean, sd, n)


def _potential(cp: Array, df: Array, confidence: Array, alternative: Alternative) -> Estimate:
    """The true Cp is that of the sample times S."""
    low, high = limits(sd_exceeded, sd_quantile, df, confidence=confidence, alternative=alternative, least=0)
    return _estimate(cp, cp * low, cp * high)


def _estimate(*parts: ArrayLike) -> Estimate:
    return Estimate(*map(as_real, parts))
