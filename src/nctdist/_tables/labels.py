"""Columns of labels: merged cells, the rows that `where` selects, and the groups that rows fall into."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from functools import lru_cache
from itertools import pairwise

import numpy as np

from nctdist._messages import option
from nctdist._tables.numbers import Missing, plain_value
from nctdist._tables.settings import Condition
from nctdist._tables.sheets import Numbers, Positions, Row, Sheet, column_of, fold, listed, quoted, tidy

_REMEMBERED = 1000  # of a column's labels, to show when none is the one wanted

_tidy = lru_cache(2**14)(tidy)


class LabelColumn:
    """Reads one column, chunk by chunk, with "" for a missing label.

    A merged cell labels every row that it spans. Saved as text it leaves a label above a run of empty cells, so a
    column that is mostly such runs is read the same way. So may a column of flags be, but those follow the
    measurement, and recur or come last.
    """

    def __init__(self, name: str, index: int, sheet: Sheet, head: Sequence[Row], missing: Missing, leads: bool) -> None:
        self.name = name
        self.index = index
        self._missing = missing
        self._merged = sorted((first, last) for column, first, last in sheet.merged if column == index and first < last)
        cells = list(map(tidy, column_of(head, index)))
        labels = [cell for cell in cells if cell]
        adjacent = [above == cell for above, cell in pairwise(cells) if above and cell]
        sparse = 2 * len(labels) <= len(cells) and 2 * len(adjacent) < len(labels) and not any(adjacent)
        distinct = len(set(labels)) == len(labels) and len(labels) < len(cells)
        self.has_runs = bool((sparse or distinct) and len(set(labels)) > 1 and cells[0] and not self._merged)
        self.fills_down = self.has_runs and (leads or (distinct and not cells[-1]))
        self._last = 0, ""  # the latest cell that was not empty

    def read(self, cells: Sequence[str], rows: Positions) -> list[str]:
        """The labels in the cells of those rows."""
        cells = self.filled(cells, rows)
        if isinstance(cells, Numbers):
            values, codes = np.unique(cells.values, return_inverse=True)
            return list(map(list(map(self._label, Numbers(values))).__getitem__, codes.tolist()))
        labels = {cell: self._label(cell) for cell in set(cells)}
        return list(map(labels.__getitem__, cells))

    def _label(self, cell: str) -> str:
        return "" if self._missing.label(cell) else _tidy(cell)

    def filled(self, cells: Sequence[str], rows: Positions) -> Sequence[str]:
        """The cells of those rows, with each empty one that a label above it spans filled in."""
        return list(map(self._filled, cells, rows.tolist())) if self.fills_down or self._merged else cells

    def treatment_of_empty_cells(self) -> str:
        """What was done with the runs of empty cells, for a note."""
        done = f"stayed empty; {option('empty_labels', 'fill')} gives it the label above"
        if self.fills_down:
            done = f"was given the label above it; {option('empty_labels', 'keep')} leaves it empty"
        return f"each empty cell of column {quoted(self.name)} {done}"

    def _filled(self, cell: str, row: int) -> str:
        if cell.strip():
            self._last = row, cell
            return cell
        at = bisect_right(self._merged, (row, row))
        spanned = at and self._merged[at - 1][0] == self._last[0] and row <= self._merged[at - 1][1]
        return self._last[1] if self.fills_down or spanned else ""


class Selection:
    """The conditions on one column. A label passes if it is any of those wanted, and none of those excluded."""

    def __init__(self, name: str, conditions: Sequence[Condition]) -> None:
        self._name = name
        self._conditions = conditions
        self._unmet = set(conditions)
        self._seen: dict[str, None] = {}

    def passes(self, labels: Sequence[str]) -> list[bool]:
        """Whether each of the labels meets the conditions."""
        verdicts = {label: self._verdict(label) for label in dict.fromkeys(labels)}
        return list(map(verdicts.__getitem__, labels))

    def _verdict(self, label: str) -> bool:
        if len(self._seen) < _REMEMBERED:
            self._seen[label] = None
        met = [condition for condition in self._conditions if same_label(label, tidy(condition.value))]
        self._unmet.difference_update(met)
        return all(condition.equal for condition in met) if met else not any(c.equal for c in self._conditions)

    def finish(self, note: Callable[[str], None]) -> None:
        """After the last row, refuse a wanted label that no row has, and remark on any that nearly matched."""
        for condition in self._conditions:
            value = tidy(condition.value)
            if condition in self._unmet:
                problem = f"no row has {quoted(value)} in column {quoted(self._name)}, which has {listed(self._seen)}"
                if condition.equal:
                    raise ValueError(problem)
                note(problem)
            elif alike := [
                label for label in self._seen if _gist(label) == _gist(value) and not same_label(label, value)
            ]:
                note(f"{option('where')} took {quoted(value)} and {quoted(alike[0])} as different labels")


def same_label(label: str, value: str) -> bool:
    """Whether a label is the one wanted. 1 and 1.0 are the same, and lots 1.1 and 1.10 are not."""
    return label == value or (_whole(value) is not None and _whole(label) == _whole(value)) or _same_time(label, value)


def _whole(label: str) -> float | None:
    """The value of a label that is a whole number, and short enough for a double to tell it from the next."""
    number = plain_value(label) if sum(map(str.isdigit, label.rstrip("0"))) <= 15 else None
    return number if number is not None and number.is_integer() and abs(number) < 2**53 else None


def _same_time(label: str, value: str) -> bool:
    """Whether two labels are one moment, as are 2024-01-05 and 2024-01-05T00:00."""
    try:
        return "-" in label and "-" in value and datetime.fromisoformat(label) == datetime.fromisoformat(value)
    except ValueError:
        return False


def _gist(label: str) -> str:
    return fold(label).rstrip("0" if "." in label else "").rstrip(".")


def lookalikes(labels: Iterable[str]) -> tuple[str, str] | None:
    """Two labels that were probably meant to be one."""
    seen: dict[str, str] = {}
    return next(((other, label) for label in labels if (other := seen.setdefault(_gist(label), label)) != label), None)


def grouped(columns: Sequence[Sequence[str]]) -> Iterator[tuple[tuple[str, ...], Positions]]:
    """Each combination of labels, in order of first appearance, with the positions of its rows."""
    keys = list(zip(*columns, strict=True))
    codes = {key: code for code, key in enumerate(dict.fromkeys(keys))}
    coded = np.fromiter(map(codes.__getitem__, keys), np.intp, len(keys))
    return zip(codes, np.split(coded.argsort(kind="stable"), np.bincount(coded).cumsum()[:-1]), strict=True)
