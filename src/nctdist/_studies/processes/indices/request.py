"""The options of `capability`."""

from nctdist._numerics.arguments import Alternative
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import File, Many, One, Option, Spelled, alternative, confidence, plot
from nctdist._studies.processes.specification import LIMIT, Specification


class Assessment(Specification):
    """The options of `capability`."""

    target: Spelled[float | None] = Option(LIMIT, "the nominal value, for Cpm")
    subgroup: Many[str] = Option(
        kinds.COLUMN.repeated, "the column that labels the subgroups, for Cp and Cpk; several are crossed"
    )
    subgroup_size: One[int | None] = Option(
        kinds.COUNT, "take this many successive values as a subgroup; 1 takes the moving range"
    )
    stack: Many[str] = Option(kinds.COLUMN.listed, "the columns of measurements, where each row is a subgroup")
    log: One[bool] = Option(kinds.FLAG, "the process is lognormal")
    confidence: Spelled[float] = confidence()
    alternative: One[Alternative] = alternative(
        "greater gives the least that each index can be, and the most that each fraction can"
    )
    n: One[int | None] = Option(kinds.SIZE, "sample size, in place of data")
    mean: One[float | None] = Option(kinds.FINITE, "sample mean; of natural logarithms if the process is lognormal")
    sd: One[float | None] = Option(kinds.POSITIVE, "sample standard deviation, on the scale of the mean")
    plot: File = plot("a histogram with the limits, and the values in their order,")

    @property
    def ends(self) -> dict[str, float]:
        """Those of the limits and the target that were given, in rising order, by the trade's names."""
        every = {"LSL": self.lsl, "target": self.target, "USL": self.usl}
        return {name: end for name, end in every.items() if end is not None}

    @property
    def has_subgroups(self) -> bool:
        """Whether there is a short-term spread, for Cp and Cpk."""
        return self.has(Assessment.subgroup, Assessment.subgroup_size, Assessment.stack)
