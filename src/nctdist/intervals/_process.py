"""The capability of a process against its specification limits."""

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.processes.batches import coded
from nctdist._models.processes.capability import Capability, Estimate, judge, on_target, overall
from nctdist._models.processes.subgroups import within
from nctdist._models.summary import Summary, observations
from nctdist._numerics.arguments import (
    Alternative,
    positive,
    quiet,
    whole,
)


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
    """The capability of a normal process, from a sample of `data`, against a `lower` limit, an `upper` one or both.

    The SD is the overall one, as for Pp and Ppk. With `subgroup`, a label for each value or the size of successive
    subgroups, it is that within them, as for Cp and Cpk; a size of 1 takes the moving range. With `log` the process is
    lognormal, and all is on the scale of logarithms.

    `alternative` is that of the indices: "greater" bounds them from below, and so the fractions from above. The
    intervals are exact, except from a moving range, and with two limits those of `cpk` and `outside`. They have the
    given `confidence`. Returns a `Capability`.

    >>> from nctdist import intervals
    >>> found = intervals.process_capability([9.9, 10.1, 10.0, 10.2, 9.8], 9, 11)
    >>> print(f"{found.cpk.value:.3f}, from {found.cpk.low:.3f} to {found.cpk.high:.3f}")
    2.108, from 0.696 to 3.544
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

    With one limit it is that limit's distance from the target over 3τ. μ and σ are estimated from the `data`.
    Returns an `Estimate`.

    >>> from nctdist import intervals
    >>> print(intervals.cpm([9.9, 10.1, 10.0, 10.2, 9.8], 9, 11, 10.1).value.round(3))
    1.782
    """
    sample = Summary().add(observations("data", data))
    return on_target(sample, overall("data", sample), lower, upper, target, confidence, alternative)
