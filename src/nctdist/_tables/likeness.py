"""What the cells of a column are usually like, so that one can be told to belong there or not."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from nctdist._tables.numbers import is_datum, rough_value
from nctdist._tables.sheets import tidy

_DIGITS = re.compile(r"\d+")
_DECIMALS = re.compile(r"(?<![\d.,])-?\d+[.,]\d+(?![.,]?\d)")  # unlike a year, or a date
_FRACTION = re.compile(r"[.,](\d+)\D*$")
_RARE = 0.05  # the share of a column's cells that a shape may have, and still be foreign to it


def shape(cell: str) -> str:
    """A cell with each run of digits as one nought, so that S9 and S10 are alike, and 9.5 and 10 are not."""
    return _DIGITS.sub("0", cell.strip())


class Usual:
    """The usual cell of a column, judged by some of its cells."""

    def __init__(self, cells: Iterable[str]) -> None:
        self._cells = [tidy(cell) for cell in cells]
        self._labels = Counter(filter(None, self._cells))

    @cached_property
    def values(self) -> list[float]:
        """Those of the cells that are numbers, in rising order."""
        found = ((rough_value(label), count) for label, count in self._labels.items())
        return sorted(value for value, count in found if value is not None for _ in range(count))

    @cached_property
    def decimals(self) -> set[int]:
        """How many decimals the numbers are written with, but for a very few."""
        counts = Counter(len(match[1]) if (match := _FRACTION.search(cell)) else 0 for cell in self._cells if cell)
        return {places for places, count in counts.items() if count > _RARE * counts.total()}

    @cached_property
    def _shapes(self) -> Counter[str]:
        return Counter(map(shape, self._cells))

    @cached_property
    def is_numeric(self) -> bool:
        """Whether at least half of the cells are numbers, not counting those that are empty or marked as missing."""
        texts = sum(count for label, count in self._labels.items() if not is_datum(label))
        return len(self.values) >= max(texts, 1)

    @property
    def is_measured(self) -> bool:
        """Whether most of the cells are numbers, counting the empty ones."""
        return 2 * len(self.values) > len(self._cells)

    @property
    def are_whole(self) -> bool:
        """Whether all of the numbers are whole."""
        return all(value.is_integer() for value in self.values)

    @property
    def is_regular(self) -> bool:
        """Whether the labels recur or follow a pattern, so that one that does neither is none of them."""
        patterned = any("0" in form and 2 * count > len(self._cells) for form, count in self._shapes.items())
        return patterned or 0 < 2 * len(self._labels) <= self._labels.total()

    def spans(self, value: float | None, slack: float = 1) -> bool:
        """Whether a value lies within the range of the column's, widened on each side by `slack` times itself."""
        if value is None or not self.values:
            return False
        low, high = self.values[0], self.values[-1]
        return low - slack * (high - low) <= value <= high + slack * (high - low)

    def fits(self, cell: str) -> bool:
        """Whether a cell from another row could be one more of the column's."""
        if self.is_numeric:
            return self.spans(rough_value(cell))
        form = shape(tidy(cell))
        return tidy(cell) in self._labels or ("0" in form and 2 * self._shapes[form] > len(self._cells))

    def has_shape(self, cell: str) -> bool:
        """Whether more than a very few of the column's cells are written as this one is."""
        return self._shapes[shape(tidy(cell))] > _RARE * len(self._cells)

    def is_in(self, text: str) -> bool:
        """Whether a text holds a number with decimals that is written like the column's, and lies among them."""
        return any(self.spans(rough_value(part)) and self.has_shape(part) for part in _DECIMALS.findall(text))

    def is_longer(self, cell: str) -> bool:
        """Whether a cell is plainly longer than any of the column's."""
        return len(tidy(cell)) > max(map(len, self._cells), default=0) + 1
