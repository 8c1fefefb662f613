"""The capability of a process against its specification limits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.effects.limits import limits, scaled_limits
from nctdist._models.layouts import Precision
from nctdist._models.processes.batches import coded
from nctdist._models.processes.subgroups import Spread, within
from nctdist._models.summary import Summary, observations, pooled_sd
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    Real,
    as_real,
    finite,
    positive,
    probability,
    quiet,
    require,
    together,
    whole,
)
from nctdist._numerics.laws import normal_above, sd_exceeded, sd_quantile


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
    subgroup: ArrayLike | None = None,
    log: bool = False,
) -> Capability:
    """The capability of a normal process against one specification limit or two.

    The SD is the overall one, as for Pp and Ppk. With `subgroup`, a label for each value or the size of successive
    subgroups, it is that within them, as for Cp and Cpk; a size of 1 takes the moving range. With `log` the process is
    lognormal, and all is on the scale of logarithms.

    `alternative` is that of the indices: "greater" bounds them from below, and so the fractions from above. The
    intervals are exact, except from a moving range, and with two limits those of `cpk` and `outside`.
    """
    values = observations("data", data)
    if log:
        values, ends = np.log(positive("data", values)), {"lower": lower, "upper": upper}
        lower, upper = (None if end is None else np.log(positive(side, end)) for side, end in ends.items())
    sample = Summary().add(values)
    spread = overall("data", sample)
    if subgroup is not None:
        size = None if np.ndim(subgroup) else int(whole("subgroup", subgroup, 1))
        spread = within(size).add(values, values if size else coded("subgroup", values, subgroup)).spread("data")
    return judge(sample, spread, lower, upper, confidence, alternative)


@quiet
def cpm(
    data: ArrayLike,
    lower: ArrayLike | None,
    upper: ArrayLike | None,
    target: ArrayLike,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Estimate:
    """Cpm = (upper − lower)/6τ, where τ² = σ² + (μ − target)², with approximate limits.

    With one limit it is that limit's distance from the target over 3τ.
    """
    sample = Summary().add(observations("data", data))
    return on_target(sample, overall("data", sample), lower, upper, target, confidence, alternative)


def overall(name: str, sample: Summary) -> Spread:
    """`name` is what to call the sample in an error."""
    return Spread(pooled_sd(name, sample), sample.n - 1)


def _specification(lower: ArrayLike | None, upper: ArrayLike | None, **others: Array) -> dict[str, Array]:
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
    """`process_capability` from a summary and a spread, whose fields may be arrays, for many processes at once."""
    ends = _specification(lower, upper, confidence=probability("confidence", confidence))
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
) -> Estimate:
    """`cpm` likewise. The limits give the mean square about the target the chi-square law with its two moments."""
    ends = _specification(
        lower, upper, target=finite("target", target), confidence=probability("confidence", confidence)
    )
    level, aim = ends.pop("confidence"), ends.pop("target")
    rooms = np.array([end - aim if side == "upper" else aim - end for side, end in ends.items()])
    require((rooms > 0).all(axis=0), "the target {} must lie inside the specification", aim)
    index, off = rooms.mean(axis=0) / (3 * spread.sd), ((aim - sample.origin) - sample.offset) / spread.sd
    df = sample.n * (1 + off**2) ** 2 / (1 + 2 * off**2)
    from_mean_square = index / np.hypot(np.sqrt(spread.df / sample.n), off)
    return _over_spread(index / np.hypot(1, off), from_mean_square, df, level, alternative)


def _over_spread(value: Array, centre: Array, df: Array, confidence: Array, alternative: Alternative) -> Estimate:
    """An index whose true value is `centre` times S."""
    low, high = limits(sd_exceeded, sd_quantile, df, confidence=confidence, alternative=alternative, least=0)
    return _estimate(value, centre * low, centre * high)


def _estimate(*parts: ArrayLike) -> Estimate:
    return Estimate(*map(as_real, parts))
