"""Totals, means and the like among the data, which would otherwise pass for measurements.

A row is suspected if its label names a statistic or it stands out from the others. It is refused if its value is that
statistic of rows above it: all of them, those since the last break, or those that share one of its labels; or if it is
so labelled and stands apart from the data. Evidence that could be chance gives a note.
"""

import copy
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from nctdist._applications.arguments import Array, Mask, quiet
from nctdist._applications.summary import Summary
from nctdist._messages import option
from nctdist._tables.cells import Chunk, quoted, tidy
from nctdist._tables.summary_words import SPECIFICATION, is_only_a_statistic, statistic_named

_TELLING = ("mean", "SD", "sum")  # the others are too easily met by chance to count without a label
_NOUGHTS = str.maketrans("123456789", "0" * 9)
_NOT_NUMERIC = str.maketrans("", "", "0123456789.,-")

_FOOTER = 8  # the most rows that a summary has
_REACH = 1000  # rows over which a subtotal is looked for
_TRIED = 24  # rows, or labels, of a chunk
_JUMP = 6  # times the median step between values, which is four standard deviations of a step in normal data
_FAR = 1e-3  # the chance that is granted to a value far from the data
_REFUSED, _NOTED = 5e-5, 0.025  # chances below which a match with no label counts
_ADVICE = f"remove such rows, or give {option('all_rows', True)} if it is a measurement"


@dataclass
class _Use:
    """The first row with a label, and how many have it."""

    row: int
    text: str
    leads: bool  # whether it stands to the left of the value, as a row's name does and a comment does not
    bare: bool  # whether the other labels have a number, and this has none
    count: int = 0


class Watch:
    """Watches a column go by."""

    def __init__(self, index: int, note: Callable[[str], None]) -> None:
        self._index, self._note = index, note
        self._earlier = Summary()
        self._uses: dict[str, _Use] = {}
        self._first_row, self._last_row = math.inf, 0  # of the data
        self._doubt: str | None = None

    @quiet
    def see(self, chunk: Chunk, values: Array) -> None:
        present = ~np.isnan(values)
        if not present.all():
            chunk, values = chunk.select(present.tolist()), values[present]
        if not values.size:
            return
        rows = _Rows(chunk, self._index, values, self._earlier)
        self._judge_labelled(rows)
        for position in rows.suspects(first=not self._earlier.n):
            self._judge(rows, position)
        self._earlier.add(values)
        if (data := np.flatnonzero(rows.is_data)).size:
            self._first_row, self._last_row = min(self._first_row, chunk.rows[data[0]]), chunk.rows[data[-1]]

    def _judge_labelled(self, rows: "_Rows") -> None:
        vague: dict[int, str] = {}  # by position; one such word is no proof, but two in succession are
        for shape, (index, positions) in rows.labelled.items():
            (name, plain), first = statistic_named(shape) or ("", False), positions[0]
            use = _Use(rows.numbers[first], tidy(rows.columns[index][first]), index < self._index, rows.bare[first])
            known = shape in self._uses
            if plain:
                self._uses.setdefault(shape, use).count += len(positions)
            if known or not all(rows.is_statistic(at, name, least=1 if plain else 3) for at in positions[:_FOOTER]):
                continue
            vague[first] = _labelled(use)
            if plain or first - 1 in vague or first + 1 in vague:
                raise ValueError(f"{vague.get(first - 1, vague[first])}; {_ADVICE}")
            if rows.values[first] not in rows.values[:first] or first == rows.values.size - 1:
                self._doubt = self._doubt or f"{vague[first]}; if it is one, remove it"

    def _judge(self, rows: "_Rows", position: int) -> None:
        """Try the row as one of a few summaries in succession."""
        for start in range(position, max(position - 4, 2), -1):
            for block, statistics in rows.blocks(start, least=3):
                found = {at: name for at, name in rows.run(start, statistics) if name in _TELLING}
                chances = {at: rows.chance(at, block, statistics) for at in found}
                if position not in found or not (rows.is_odd(position) or chances[position] == _FAR):
                    continue
                chance, numbers = math.prod(chances.values()), " and ".join(str(rows.numbers[at]) for at in found)
                if len(found) > 1 and chance < _NOTED**2:
                    problem = f"rows {numbers} are the {' and '.join(found.values())} of rows above"
                    if chance < _REFUSED and (_FAR in chances.values() or all(map(rows.is_odd, found))):
                        raise ValueError(f"{problem}, and look like a summary; {_ADVICE}")
                    self._doubt = f"{problem}; if they are a summary, remove them"
                elif start == position and chances[position] < _NOTED and rows.values[position] not in block:
                    problem = f"row {rows.numbers[position]} equals the {found[position]} of the rows above"
                    self._doubt = self._doubt or f"{problem}; if it is a summary, remove it"

    def finish(self) -> None:
        """A label that is used once is refused. One that recurs may be a category, such as a grade of "average"."""
        for use in self._uses.values():
            unlike = (use.bare or use.row < self._first_row) and is_only_a_statistic(use.text)
            if use.count == 1 and use.leads and (unlike or use.row > self._last_row):
                raise ValueError(f"{_labelled(use)}; {_ADVICE}")
        if labels := [use.text for use in self._uses.values()]:
            self._note(f"the rows labelled {quoted(labels[0])} were used as measurements; if they are not, remove them")
        elif self._doubt:
            self._note(self._doubt)


def _labelled(use: _Use) -> str:
    what = "a specification" if statistic_named(use.text) == (SPECIFICATION, True) else "a summary of other rows"
    return f"row {use.row} is labelled {quoted(use.text)} and looks like {what}"


def _decimals(value: float) -> int:
    return max(0, -int(Decimal(repr(float(value))).normalize().as_tuple().exponent))


class _Rows:
    """The rows of a chunk that have a value."""

    def __init__(self, chunk: Chunk, index: int, values: Array, earlier: Summary) -> None:
        self.numbers, self.columns, self.values, self._earlier = chunk.rows, chunk.columns, values, earlier
        self.labelled: dict[str, tuple[int, list[int]]] = {}  # by label, with noughts for digits: column and rows
        self._others = [column for at, column in enumerate(chunk.columns) if at != index]
        self.is_data: Mask = np.ones(values.size, bool)
        self.bare: Mask = np.zeros(values.size, bool)  # without the label or the serial number that most rows have
        for at, column in enumerate(chunk.columns):
            if at != index and (not all(column) or "".join(column).translate(_NOT_NUMERIC)):
                self._scan(at, column)
        self._after_gap = np.diff(chunk.rows, prepend=chunk.rows[0]) > 1
        self._usual_decimals = int(np.median([_decimals(value) for value in values[:_TRIED]]))

    def _scan(self, index: int, column: Sequence[str]) -> None:
        shapes = "\x1f".join(column).translate(_NOUGHTS).split("\x1f")
        if len(shapes) != len(column):  # a cell holds that separator
            shapes = [cell.translate(_NOUGHTS) for cell in column]
        counts = Counter(shapes)
        for shape, count in counts.items():
            if (
                (statistic := statistic_named(shape))
                and len(self.labelled) < _TRIED
                and (statistic[1] or 2 * count < len(column))
                and (statistic[0] != SPECIFICATION or 4 * count <= max(len(column), 4))  # else it names a group
            ):
                positions = [position for position, other in enumerate(shapes) if other == shape]
                self.labelled.setdefault(shape, (index, positions))
                self.is_data[positions] = False
        fullness = {shape: bool(shape.strip()) + ("0" in shape) for shape in counts}
        if len(set(fullness.values())) > 1:
            levels = np.array([fullness[shape] for shape in shapes])
            self.bare |= levels < np.median(levels)

    def suspects(self, *, first: bool) -> list[int]:
        """The rows that stand out: in a file's first chunk from its top, and in any the last and the most abrupt."""
        size, steps = self.values.size, abs(np.diff(self.values, prepend=self.values[0]))
        jumps = steps > _JUMP * np.median(steps)
        near = [*range(3, min(size, _REACH) if first else 0), *range(max(size - _FOOTER, 3), size)]
        found = [at for at in near if jumps[at] or self.is_odd(at)]
        return list(dict.fromkeys([*found[:_TRIED], *found[-3:], int(steps.argmax()), size - 1]))

    def is_odd(self, position: int) -> bool:
        """Whether a row lacks a label, is set off at the end, or has more decimals than those just above."""
        if self.bare[position] or (self._after_gap[position] and position >= self.values.size - 2):
            return True
        decimals = _decimals(self.values[position])
        return all(decimals > _decimals(value) for value in self.values[max(position - _FOOTER, 0) : position])

    def blocks(self, end: int, *, least: int) -> Iterator[tuple[Array, dict[str, list[float]]]]:
        """Each set of values above `end` that a row there might summarise, with its statistics."""
        above = np.flatnonzero(self.is_data[:end])
        near = above[-_REACH:]
        breaks = np.flatnonzero((np.diff(near) > 1) | self._after_gap[near[1:]])
        choices = [above, near[breaks[-1] + 1 :] if breaks.size else above]
        for column in self._others[:_FOOTER] if near.size else ():
            labels = [column[at] for at in near.tolist()]
            choices += [near[[other == label for other in labels]] for label in {column[end], labels[-1]}]
        for positions in {choice.tobytes(): choice for choice in reversed(choices)}.values():
            start = copy.copy(self._earlier) if positions is above else Summary()
            if positions.size and start.n + positions.size >= least:
                yield self.values[positions], _statistics(self.values[positions], start)

    def chance(self, position: int, block: Array, statistics: dict[str, list[float]]) -> float:
        """Roughly, that of one more measurement coming out as this value."""
        value = self.values[position]
        step = 10.0 ** -max(_decimals(value), self._usual_decimals)
        mean, spread, below = statistics["mean"][0], max(statistics["SD"][0], step), self.values[position:][:4]
        far = abs(value - mean) > 4 * spread and not block.min() <= value <= block.max()
        new_level = below.size == 4 and np.ptp(below) < abs(value - mean) / 2
        return _FAR if far and not new_level else max(step / (2.5 * spread), 2 * _FAR)

    def is_statistic(self, position: int, name: str, *, least: int) -> bool:
        value = self.values[position]
        return any(_equal(value, found.get(name, []), 0) for _, found in self.blocks(position, least=least))

    def run(self, start: int, statistics: dict[str, list[float]]) -> Iterator[tuple[int, str]]:
        """The rows from `start` on, for as long as each is another of the statistics."""
        left = dict(statistics)
        for position, value in enumerate(self.values[start : start + _FOOTER], start):
            name = next((name for name in left if _equal(value, left[name], self._usual_decimals)), None)
            if name is None:
                return
            del left[name]
            yield position, name


def _equal(value: float, exact: Sequence[float], decimals: int) -> bool:
    """Whether the value is one of those, rounded to its own decimals or at least so many."""
    rounding = 0.501 * 10.0 ** -max(_decimals(value), decimals)
    return any(math.isclose(value, number, rel_tol=1e-9, abs_tol=rounding) for number in exact)


def _statistics(values: Array, earlier: Summary) -> dict[str, list[float]]:
    summary, low, high = earlier.add(values), values.min(), values.max()
    n, mean, sd = summary.n, np.float64(summary.mean), np.float64(summary.sd)
    return {
        "mean": [mean],
        "SD": [sd, summary.norm / math.sqrt(n)],
        "sum": [n * mean],
        "count": [n],
        "minimum": [low],
        "maximum": [high],
        "median": [float(np.median(values))],
        "range": [high - low],
        "variance": [sd * sd],
        "standard error": [sd / math.sqrt(n)],
        "CV": [sd / mean, 100 * sd / mean],
    }
