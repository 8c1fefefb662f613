"""The limits of a specification, as options."""

import math
from typing import TYPE_CHECKING

import numpy as np

from nctdist._studies.framework import kinds
from nctdist._studies.framework.data import Data
from nctdist._studies.framework.options import Option, Spelled
from nctdist._studies.framework.words import typed

if TYPE_CHECKING:
    from nctdist._numerics.arguments import Array


class _InPercent(float):
    """A limit such as 95%, which is 95 in the unit of a column whose cells end in %."""


def _limit(value: object) -> float:
    in_percent = isinstance(value, str) and value.endswith("%")
    return _InPercent(kinds.number(str(value)[:-1])) if in_percent else kinds.number(value)


LIMIT = kinds.Kind(_limit)


class Specification(Data):
    """The options of a question about measurements that may have a specification to meet."""

    lsl: Spelled[float | None] = Option(LIMIT, "lower specification limit", aliases="LSL lower")
    usl: Spelled[float | None] = Option(LIMIT, "upper specification limit", aliases="USL upper")

    @property
    def ends(self) -> dict[str, float]:
        """Those of the limits that were given, in rising order, by the trade's names."""
        return {name: end for name, end in {"LSL": self.lsl, "USL": self.usl}.items() if end is not None}

    @property
    def ends_in_words(self) -> list[str]:
        """Phrases such as "LSL = 15"."""
        return [f"{name} = {typed(end)}" for name, end in self.ends.items()]

    @property
    def in_percent(self) -> bool:
        """Whether a limit was typed with a percent sign."""
        return any(isinstance(end, _InPercent) for end in self.ends.values())

    def check_limits(self) -> None:
        """Refuse limits that are not finite, or are in the wrong order."""
        reversed_order = self.lsl is not None and self.usl is not None and self.lsl >= self.usl
        if reversed_order or not all(map(math.isfinite, self.ends.values())):
            raise ValueError(
                f"the limits must be finite, and {Specification.lsl} below {Specification.usl}; "
                "leave out one that does not exist"
            )
        if self.data is None:
            self.check_unit("")

    def check_unit(self, unit: str) -> None:
        """Refuse a limit in percent, unless that is the `unit` of the values."""
        if unit != "%" and self.in_percent:
            raise ValueError("a limit with % needs a file whose cells are in %; type it on the scale of the values")

    def count_outside(self, values: "Array") -> tuple[int, int]:
        """How many of the values lie below the specification, and how many above. One on a limit is inside."""
        below = 0 if self.lsl is None else np.count_nonzero(values < self.lsl)
        above = 0 if self.usl is None else np.count_nonzero(values > self.usl)
        return int(below), int(above)
