"""The options that set a margin, which a plan for equivalence and the test of its result share."""

import math
from collections.abc import Sequence
from typing import Literal

from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import AnyOption, Many, One, Option, Options, UsageError
from nctdist._studies.framework.words import typed


class Margins(Options, section="equivalence and non-inferiority"):
    margin: Many[float] = Option(
        kinds.NUMBER.named("M").listed, "the margin in the data's units: M for bounds of -M and M, or LOW HIGH"
    )
    better: One[Literal["higher", "lower"] | None] = Option(
        kinds.choice(
            ["higher", "lower"], {"greater": "higher", "larger": "higher", "less": "lower", "smaller": "lower"}
        ),
        "which values are better; asks for non-inferiority, with only the bound on the worse side",
    )

    def margin_bounds(self) -> list[float]:
        """The two bounds that the margin stands for, before `worse_side` drops one."""
        values = self[Margins.margin]
        if len(values) > 2:
            raise UsageError(f"{Margins.margin} takes one value, or a low and a high one, not {len(values)}")
        if len(values) == 2:
            if not values[0] < values[1] or all(map(math.isinf, values)):
                raise ValueError(f"{Margins.margin} must be a low bound and then a higher one, not both infinite")
            return values
        if not 0 < values[0] < math.inf:
            raise ValueError(
                f"{Margins.margin} is a distance from no difference, so it must be positive and finite, not "
                f"{typed(values[0])}; {Margins.better} says on which side it lies"
            )
        return [-values[0], values[0]]

    def worse_side(self, bounds: Sequence[float], floor: float = -math.inf) -> list[float]:
        """The bounds, without the one on the better side if there is such a side. `floor` stands for no lower bound."""
        low, high = bounds
        kept = [floor if self.better == "lower" else low, math.inf if self.better == "higher" else high]
        if self.better and kept == [floor, math.inf]:
            raise ValueError(f"{Margins.better(self.better)} keeps only the bound on the other side, and there is none")
        return kept

    def note_level(self, low: float, high: float, alpha: AnyOption) -> None:
        """Remark on a level `alpha` of the tests of these bounds that is not the usual one."""
        if math.isfinite(high - low) and getattr(self, alpha.name) == 0.1:
            self.note(
                f"{alpha(0.1)} for each test matches an 80% interval", advice=f"the usual 90% interval is {alpha(0.05)}"
            )
        if math.isinf(high - low) and self.assumes(alpha):
            self.note("alpha is 0.05, one-sided", advice=f"non-inferiority trials usually take {alpha(0.025)}")


def are_like_ratios(low: float, high: float) -> bool:
    """Whether two bounds lie on either side of 1, as those of a ratio do, and not on either side of 0."""
    return 0 < low < 1 < high < math.inf


def claim(bounds: Sequence[float], floor: float = -math.inf) -> str:
    """Where the true value is to lie, as in "between -1 and 1" or "above -4". `floor` stands for no lower bound."""
    low, high = bounds
    if low == floor:
        return f"below {typed(high)}"
    return f"above {typed(low)}" if high == math.inf else f"between {typed(low)} and {typed(high)}"
