"""The designs of t tests: their names, and what each assumes."""

from nctdist._studies.framework.kinds import choice, vague
from nctdist._studies.framework.unsupported import UNSUPPORTED

DESIGNS = ("two-sample", "one-sample", "paired")
CROSSOVERS = {"crossover": "TR, RT", "2x2x3": "TRT, RTR", "2x2x4": "TRTR, RTRT", "2x3x3": "TRR, RTR, RRT"}

_OTHER_NAMES = {
    **dict.fromkeys(["parallel", "independent"], "two-sample"),
    **dict.fromkeys(["2x2", "2x2x2", "cross-over"], "crossover"),
    "partial-replicate": "2x3x3",
}
_VAGUE_NAMES = vague("replicate", "2x2x3, 2x2x4 or 2x3x3") | vague("full-replicate", "2x2x3 or 2x2x4")
_SPREADS = {
    "two-sample": "independent normal samples with equal SDs",
    "one-sample": "independent normal observations",
    "paired": "normal differences; the SD is that of the differences",
    **dict.fromkeys(CROSSOVERS, "normal data and no carry-over; the SD is that within subjects"),
}


ARRANGEMENT = choice((*DESIGNS, *CROSSOVERS), _OTHER_NAMES, refused=_VAGUE_NAMES | UNSUPPORTED)


def halves(total: int) -> tuple[int, int]:
    """Two sizes, as equal as can be, that add up to the total. The first is the larger."""
    return total - total // 2, total // 2


def assumptions(design: str) -> str:
    """The sentence that says what a design assumes."""
    return f"Assumes {_SPREADS[design]}."
