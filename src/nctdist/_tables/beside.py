"""What the columns next to the measurements may say of them: their units, or that some are only limits."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from nctdist._messages import option
from nctdist._numerics.arguments import Array, Mask
from nctdist._tables.numbers import CENSORED_FITS, NON_DETECTS
from nctdist._tables.qualifiers import flags_in, is_unit
from nctdist._tables.reader import Table
from nctdist._tables.sheets import Chunk, column_of, listed, quoted, tidy

_STEPS = 1, -1, 2, 3  # where a column of units or flags stands, from the values that it is about
_CODE = re.compile(r"[A-Z]+\d?|.1?")
_UNIT_HEADING = re.compile(r"(?i)(.*[\W_])?units?")
_LEAST_ALIKE = 3  # flagged values, for their being equal to mean something
_LEAST_DIFFERENT = 5  # values among the others


def near(table: Table, unused: Sequence[int]) -> dict[int, set[str]]:
    """The unused columns next to the first one of measurements, nearest first, each with the labels at its top."""
    indexes = [index for step in _STEPS if (index := table.indexes[0] + step) in unused]
    return {index: set(map(tidy, column_of(table.head, index))) for index in indexes}


class Units:
    """Finds a column of units, and sees that each group has one. The first `apart` labels' groups may differ."""

    def __init__(self, table: Table, columns: dict[int, set[str]], apart: int) -> None:
        self._table = table
        self._labels = table.label_indexes[:apart]
        self._unit_of: dict[tuple[str, ...], str] = {}  # by group
        self.index = next((at for at, labels in columns.items() if _are_units(table.name(at), labels - {""})), None)
        self.finding: str | None = None

    def see(self, chunk: Chunk, present: Mask) -> None:
        """Look at the rows of a chunk that have a value."""
        if self.index is None or self.finding:
            return
        cells = Chunk(chunk.rows, [chunk.columns[index] for index in (self.index, *self._labels)]).select(present)
        for cell, *levels in dict.fromkeys(zip(*cells.columns, strict=True)):
            if (unit := tidy(cell)) and _plain(other := self._unit_of.setdefault(tuple(levels), unit)) != _plain(unit):
                self.finding = (
                    f"column {quoted(self._table.name(self.index))} has mixed units, {listed([other, unit])}, but the "
                    f"values were taken as they stand; convert the values to one, or choose one with {option('where')}"
                )
                return


def _are_units(name: str, labels: set[str]) -> bool:
    """Known units, or any few words in a column that calls them units.

    Capitals alone, such as M, L and S, are more often something else, and so are S1 and S2 or g2 and g3.
    """
    stems = {label.rstrip("0123456789") for label in labels}
    if (len(stems) == 1 and len(labels) > 1) or all(map(_CODE.fullmatch, labels)):
        return False
    if _UNIT_HEADING.fullmatch(name) and len(labels) <= 4 and not any(label[0].isdigit() for label in labels):
        return name.lower().endswith("s") or not all(label.istitle() and len(label) > 4 for label in labels)
    return 4 * sum(map(is_unit, labels)) >= 3 * len(labels)


def _plain(unit: str) -> str:
    return unit.casefold().replace("μ", "u").replace("µ", "u").replace(" ", "")


class Flags:
    """Finds the columns that flag values as non-detects: by a laboratory's codes, or by the values that they flag."""

    def __init__(self, table: Table, columns: dict[int, set[str]]) -> None:
        self._table = table
        self._tests: dict[int, Callable[[str], object]] = {}
        self._unknown: list[int] = []  # columns with two labels, which the first chunk's values will judge
        for index, labels in columns.items():
            if pattern := flags_in(table.name(index), labels):
                self._tests[index] = pattern.fullmatch
            elif len(labels) == 2:
                self._unknown.append(index)
        self.indexes = list(self._tests)
        self.finding: str | None = None

    def see(self, chunk: Chunk, values: Array, *, counted: bool) -> Mask:
        """Which of a chunk's values are flagged as non-detects. Unless they are `counted`, that is a finding."""
        while self._unknown:
            self._judge(chunk, self._unknown.pop(), values)
        flagged = np.zeros(values.size, bool)
        for index, test in self._tests.items():
            cells = chunk.columns[index]
            if found := {cell for cell in set(cells) if test(tidy(cell))}:
                own = np.fromiter((cell in found for cell in cells), bool, values.size) & ~np.isnan(values)
                flagged |= own
                if own.any() and not counted:
                    self._find(index, cells[int(own.argmax())], f"look like non-detects: {NON_DETECTS}")
        return flagged

    def _judge(self, chunk: Chunk, index: int, values: Array) -> None:
        """A limit of detection is the same for many rows, and lies below the values that were measured."""
        labels = np.array([tidy(cell) for cell in chunk.columns[index]], object)
        present = ~np.isnan(values)
        for label in set(labels[present]) if len(set(labels)) == 2 else ():
            own, others = values[present & (labels == label)], values[present & (labels != label)]
            if not _are_limits(own, others):
                continue
            if own.min() > 0 and (own.max() <= others.min() or _recur_below(own, others)):
                self._tests[index] = label.__eq__
            elif own.min() == own.max() and own.min() >= others.max():
                problem = f"are all alike and the highest, as censored values are; {CENSORED_FITS}"
                self._find(index, label, problem)

    def _find(self, index: int, label: str, problem: str) -> None:
        flagged = f"flagged {quoted(label)}" if label.strip() else "with an empty cell"
        column = quoted(self._table.name(index))
        self.finding = self.finding or f"the values {flagged} in column {column} were used as measured, but {problem}"


def _are_limits(own: Array, others: Array) -> bool:
    """Whether some values are a few that recur, where the others vary freely."""
    different = np.unique(others).size
    alike = own.size >= 2 and np.unique(own).size <= max(min(own.size // _LEAST_ALIKE, 3), 1)
    telling = own.size >= _LEAST_ALIKE or different == others.size
    return alike and telling and different >= max(_LEAST_DIFFERENT, min(others.size / 3, 30))


def _recur_below(own: Array, others: Array) -> bool:
    """Whether there are several limits, which are low, and which no measured value equals."""
    return bool(own.min() <= others.min() and own.max() < np.median(others) and not np.isin(others, own).any())
