"""The options of `plan`."""

from nctdist._studies.framework.kinds import FINITE, POSITIVE, PROBABILITY, SIZE
from nctdist._studies.framework.options import File, One, Option, Spelled, level, plot
from nctdist._studies.processes.specification import Specification


class Inspection(Specification):
    """The options of `plan`."""

    aql: Spelled[float | None] = Option(PROBABILITY, "acceptable fraction defective: 0.01 or 1%")
    rql: Spelled[float | None] = Option(PROBABILITY, "rejectable fraction defective", aliases="ltpd lql lq")
    alpha: Spelled[float] = level("the risk of rejecting a lot at the AQL", 0.05, risk=True)
    beta: Spelled[float] = level("the risk of accepting a lot at the RQL", 0.1, risk=True)
    n: One[int | None] = Option(SIZE, "the sample size of an existing plan")
    k: One[float | None] = Option(FINITE, "how many SDs the mean must lie inside the limit, in an existing plan")
    mean: One[float | None] = Option(FINITE, "the mean of a lot's sample, in place of data")
    sd: One[float | None] = Option(POSITIVE, "the SD of the lot's sample")
    plot: File = plot("the operating characteristic, or with data the sample against its limits,")

    @property
    def has_two_limits(self) -> bool:
        """Whether the rule is the one on the estimated fraction outside both limits."""
        return len(self.ends) == 2
