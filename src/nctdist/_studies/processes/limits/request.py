"""The options of `tolerance`."""

from typing import Literal

from nctdist._models.processes.coverage import Side
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import File, Many, One, Option, Spelled, confidence, level, plot
from nctdist._studies.processes.specification import Specification

ENDS = {"lower": ("low",), "upper": ("high",), "both": ("low", "high")}  # the keys of the limits on each side

_SIDES = kinds.choice(
    list(ENDS), {"two-sided": "both", "2": "both"}, refused=kinds.vague("one-sided 1", "lower or upper")
)


class Tolerance(Specification):
    """The options of `tolerance`."""

    batch: One[str | None] = Option(
        kinds.COLUMN, "the column of random batches, whose variation is allowed for by ANOVA as in CMH-17"
    )
    stack: Many[str] = Option(kinds.COLUMN.listed, "several columns of measurements, which are all one sample")
    coverage: Spelled[float] = level("fraction of the population to hold", 0.9, aliases="reliability")
    confidence: Spelled[float] = confidence()
    side: One[Literal["lower", "upper", "both"] | None] = Option(
        _SIDES, "which limits; by default those that the specification has, and without one the lower"
    )
    log: One[bool] = Option(kinds.FLAG, "the data are lognormal")
    nonparametric: One[bool] = Option(
        kinds.FLAG, "assume no distribution: the limits are values of the sample, chosen by rank"
    )
    n: One[int | None] = Option(kinds.WHOLE, "sample size, in place of data")
    mean: One[float | None] = Option(kinds.FINITE, "sample mean; of natural logarithms if the data are lognormal")
    sd: One[float | None] = Option(kinds.POSITIVE, "sample standard deviation, on the scale of the mean")
    df: One[float | None] = Option(kinds.NUMBER, "the degrees of freedom of the SD, if not n - 1")
    plot: File = plot("the data with their limits")

    @property
    def sides(self) -> Side:
        """The side that was asked for, or that the specification calls for."""
        if self.side is not None:
            return self.side
        if self.usl is None:
            return "lower"
        return "upper" if self.lsl is None else "both"

    @property
    def tested(self) -> dict[str, float]:
        """The limits of the specification, each under the key of the tolerance limit that has to meet it."""
        ends = {"low": self.lsl, "high": self.usl}
        return {key: end for key in ENDS[self.sides] if (end := ends[key]) is not None}
