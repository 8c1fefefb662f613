"""Totals, means and the like among the data, which would otherwise pass for measurements.

A row is a summary if its value is a statistic of other rows (all those above it, those since the last break, or those
that share one of its labels), and either its label says so or the match is too unlikely to be chance. A label that is
nothing but such a word also counts without a match, where it stands apart from the data.
"""

import copy
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

import numpy as np

from nctdist._messages import option
from nctdist._models.summary import Summary
from nctdist._numerics.arguments import Array, Mask, quiet
from nctdist._tables.sheets import Chunk, Numbers, Positions, quoted, tidy
from nctdist._tables.summary_words import SPECIFICATION, is_only_a_statistic, statistic_named

_TELLING = ("mean", "SD", "sum")  # the others are too easily met by chance to count without a label
_NOUGHTS = str.maketrans("123456789", "0" * 9)
_NOT_NUMERIC = str.maketrans("", "", "0123456789.,-")

_FOOTER = 8  # the most rows that a summary has
_REACH = 1000  # rows over which a subtotal is looked for
_UNROUNDED = 11  # digits, beyond which the values were not rounded, and one with more stands out no more than another
_TRIED = 12  # rows, or labels, of a chunk
_REFUSED, _NOTED = 1e-4, 5e-3  # how many matches as good a column of measurements may be expected to have
_LABEL = 0.1  # the same for a match that a label foretold
_BARE = 0.2  # the weight of a row that lacks a label, since few tables have one
_ADVICE = f"remove such rows, or give {option('all_rows', True)} if it is a measurement"


@dataclass
class _Use:
    """The first row whose name is only that of a statistic, and how many have it."""

    row: int
    text: str
    unlike: bool  # whether the other names have a number, or are empty
    count: int = 0


class Watch:
    """Watches a column go by. `others` are the other columns of its table."""

    def __init__(self, index: int, others: Sequence[int], note: Callable[[str], None]) -> None:
        self._index = index
        self._others = others
        self._note = note
        self._rows: _Rows | None = None
        self._earlier = Summary()
        self._uses: dict[str, _Use] = {}
        self._first_row: float = math.inf  # of the data
        self._last_row = 0
        self._doubts: list[tuple[float, str]] = []

    @quiet
    def see(self, chunk: Chunk, values: Array) -> None:
        """Look at a chunk, whose `values` in this column have NaN where a cell has none."""
        present = ~np.isnan(values)
        if not present.any():
            return
        chunk, values = Chunk(chunk.rows, [chunk.columns[at] for at in self._others]).select(present), values[present]
        columns = dict(zip(self._others, chunk.columns, strict=True))
        before = self._rows.values[-_REACH:] if self._rows else values[:0]
        rows = self._rows = _Rows(chunk.rows, columns, values, copy.copy(self._earlier), before)
        self._judge_labels(rows)
        steps = abs(np.diff(values, prepend=values[0]))
        odd = np.flatnonzero(rows.peers < values.size / 3)
        self._judge_values(rows, [*odd[rows.peers[odd].argsort(kind="stable")][:_TRIED], int(steps.argmax())])
        self._earlier.add(values)
        if (data := np.flatnonzero(rows.is_data)).size:
            self._first_row = min(self._first_row, chunk.rows[data[0]])
            self._last_row = chunk.rows[data[-1]]

    def _judge_labels(self, rows: "_Rows") -> None:
        vague: dict[int, tuple[str, str]] = {}  # by position; one word is no proof, but two statistics in a row are
        for shape, (index, positions, unlike) in rows.labelled.items():
            (name, plain), first = statistic_named(shape) or ("", False), positions[0]
            use = _Use(rows.numbers[first], tidy(rows.columns[index][first]), unlike)
            if only := index < self._index and is_only_a_statistic(use.text):
                self._uses.setdefault(shape, use).count += len(positions)
            alone = only and len(positions) == 1
            tried = positions[:_FOOTER]
            chances = list(takewhile(bool, (rows.agreement(at, name, 1 if alone else 2) for at in tried)))
            if len(chances) < len(tried):
                continue
            vague[first], chance = (name, _labelled(use)), math.prod(chances)
            beside = {vague[at][0] for at in (first - 1, first + 1) if at in vague} - {name}
            if alone or chance < (_LABEL if plain else _REFUSED) or beside:
                raise ValueError(f"{vague.get(first - 1, vague[first])[1]}; {_ADVICE}")
            if chance < 4 * _NOTED or first == rows.values.size - 1:
                self._doubts.append((0, f"{_labelled(use)}; if it is one, remove it"))

    def _judge_values(self, rows: "_Rows", suspects: Sequence[int]) -> None:
        """Try each as one of a few summaries in succession."""
        suspects = [at for at in suspects if rows.peers[at] * rows.chance(at) < 1]  # or no match could be telling
        for start in sorted({start for at in suspects for start in range(max(at - 3, 0), at + 1)}):
            blocks = list(rows.blocks(start, least=3))
            for found in (dict(rows.run(start, statistics)) for statistics in blocks):
                found = {at: name for at, name in found.items() if name in _TELLING}
                if not found or (len(found) == 1 and start not in found):
                    continue
                expected = len(blocks) * rows.peers[list(found)].min() * math.prod(map(rows.chance, found))
                numbers, names = " and ".join(str(rows.numbers[at]) for at in found), " and ".join(found.values())
                if len(found) > 1 and (expected := expected * (max(found) - start + 1)) < _REFUSED:
                    raise ValueError(
                        f"rows {numbers} are the {names} of rows above, and look like a summary; {_ADVICE}"
                    )
                one = f"row {numbers} equals the {names} of the rows above; if it is a summary, remove it"
                many = f"rows {numbers} are the {names} of rows above; if they are a summary, remove them"
                if expected < _NOTED:
                    self._doubts.append((expected, many if len(found) > 1 else one))

    @quiet
    def finish(self) -> None:
        """After the last row, judge that row and the labels.

        A name that recurs may be a category, such as a grade of "average".
        """
        if rows := self._rows:
            rows.peers[-2:] = np.minimum(rows.peers[-2:], [2, 1][-rows.values.size :])
            self._judge_values(rows, [rows.values.size - 1])
        for use in self._uses.values():
            if use.count == 1 and (use.unlike or not self._first_row < use.row < self._last_row):
                raise ValueError(f"{_labelled(use)}; {_ADVICE}")
            if use.count == 1 or use.unlike or statistic_named(use.text) == (SPECIFICATION, True):
                used = f"the rows labelled {quoted(use.text)} were used as measurements; if they are not, remove them"
                self._doubts.append((-1, used))
        if self._doubts:
            self._note(min(self._doubts, key=lambda doubt: doubt[0])[1])


def _labelled(use: _Use) -> str:
    what = "a specification" if statistic_named(use.text) == (SPECIFICATION, True) else "a summary of other rows"
    return f"row {use.row} is labelled {quoted(use.text)} and looks like {what}"


def _decimals(value: float) -> int:
    """Those of 0.19000000000000006 are two: the rest is a program's rounding."""
    return max(0, -int(Decimal(f"{value:.13g}").normalize().as_tuple().exponent))


class _Rows:
    """The rows of a chunk that have a value. `earlier` sums up the chunks above, and `before` ends the last."""

    def __init__(
        self, numbers: Positions, columns: dict[int, Sequence[str]], values: Array, earlier: Summary, before: Array
    ) -> None:
        self.numbers = numbers
        self.columns = columns
        self.values = values
        self._earlier = earlier
        self._before = before
        self.labelled: dict[str, tuple[int, list[int], bool]] = {}  # by label, with noughts for digits
        self.is_data: Mask = np.ones(values.size, bool)
        self.peers = np.full(values.size, float(values.size + earlier.n))  # how many rows stand out as much as each
        self._after_gap = np.diff(numbers, prepend=numbers[0]) > 1
        self._decimals = int(np.median([_decimals(value) for value in values[: 2 * _TRIED]]))
        finer = abs(values.round(min(self._decimals, 300)) - values) > 1e-13 * abs(values)
        marks = [(self._after_gap, 1.0)]
        if np.median(abs(values[: 2 * _TRIED])) < 10.0 ** (_UNROUNDED - self._decimals):
            marks.append((finer, 1.0))
        bare = [rows for index, cells in columns.items() if (rows := self._scan(index, cells)).any()]
        for rows, weight in [*marks, *((rows, _BARE * len(bare)) for rows in bare)]:
            self.peers[rows] = np.minimum(self.peers[rows], weight * rows.sum())

    def _scan(self, index: int, column: Sequence[str]) -> Mask:
        """Record the labels that name a statistic. Return the rows without the label or number that most have."""
        if isinstance(column, Numbers):
            empty = np.isnan(column.values)
            return np.asarray(empty & (2 * empty.sum() <= empty.size))
        if all(column) and not "".join(column).translate(_NOT_NUMERIC):
            return np.zeros(0, bool)
        shapes = "\x1f".join(column).translate(_NOUGHTS).split("\x1f")
        if len(shapes) != len(column):  # a cell holds that separator
            shapes = [cell.translate(_NOUGHTS) for cell in column]
        counts = Counter(shapes)
        fullness = {shape: bool(shape.strip()) + ("0" in shape) for shape in counts}
        levels = np.array([fullness[shape] for shape in (shapes if len(set(fullness.values())) > 1 else counts)])
        usual = np.median(levels)
        for shape, count in counts.items():
            name, plain = statistic_named(shape) or ("", False)
            is_group = (4 if name == SPECIFICATION else 1 if plain else 2) * count > max(len(column), 4)
            if name and not is_group and len(self.labelled) < 2 * _TRIED:
                positions = [position for position, other in enumerate(shapes) if other == shape]
                self.labelled.setdefault(shape, (index, positions, bool(usual != fullness[shape])))
                self.is_data[positions] = False
        return np.asarray(levels < usual)

    def blocks(self, end: int, *, least: int) -> Iterator[dict[str, list[float]]]:
        """The statistics of each set of values above `end` that a row there might summarise."""
        above = np.flatnonzero(self.is_data[:end])
        near = above[-_REACH:]
        breaks = np.flatnonzero((np.diff(near) > 1) | self._after_gap[near[1:]])
        choices = [above, near[breaks[-1] + 1 :] if breaks.size else above]
        for column in list(self.columns.values())[:_FOOTER] if near.size else ():
            cells = column.values if isinstance(column, Numbers) else column
            labels = np.array(cells[near[0] : end], object)[near - near[0]]
            choices += [near[labels == label] for label in {cells[end], labels[-1]}]
        for positions in {choice.tobytes(): choice for choice in reversed(choices)}.values():
            start = copy.copy(self._earlier) if positions is above else Summary()
            if start.n + positions.size >= least:
                yield _statistics(self.values[positions], start)

    def chance(self, position: int) -> float:
        """The chance that a measurement comes out as this row's value, from how many others equal it or lie near it."""
        value = self.values[position]
        step = 10.0 ** -min(max(_decimals(value), self._decimals), 300)
        gaps = np.sort(abs(np.append(self._before, np.delete(self.values, position)) - value))
        if not (near := math.ceil(math.sqrt(gaps.size))):
            return 1.0
        return float(max(near * step / max(2 * gaps[near - 1], step), np.sum(gaps == 0)) / gaps.size)

    def agreement(self, position: int, name: str, least: int) -> float:
        """If the value is that statistic of some rows above, the chance that it would be so anyway; else 0."""
        value, decimals = self.values[position], min(self._decimals, 1)
        agrees = [_equal(value, found.get(name, []), decimals) for found in self.blocks(position, least=least)]
        repeats = value == self.values[position - 1]  # as in a sorted column, where each is the greatest so far
        return 0.0 if not any(agrees) else 1.0 if repeats else min(self.chance(position) * len(agrees), 1)

    def run(self, start: int, statistics: dict[str, list[float]]) -> Iterator[tuple[int, str]]:
        """The rows from `start` on, for as long as each is another of the statistics."""
        left = dict(statistics)
        for position, value in enumerate(self.values[start : start + _FOOTER], start):
            name = next((name for name in left if _equal(value, left[name], self._decimals)), None)
            if name is None:
                return
            del left[name]
            yield position, name


def _equal(value: float, exact: Sequence[float], decimals: int) -> bool:
    """Whether the value is one of those, rounded to its own decimals or at least so many."""
    rounding = 0.501 * 10.0 ** -max(_decimals(value), decimals)
    return any(math.isclose(value, number, rel_tol=1e-9, abs_tol=rounding) for number in exact)


def _statistics(values: Array, earlier: Summary) -> dict[str, list[float]]:
    summary = earlier.add(values)
    low, median, high = (values.min(), float(np.median(values)), values.max()) if values.size else [math.nan] * 3
    n, mean, sd = summary.n, np.float64(summary.mean), np.float64(summary.sd)
    return {
        "mean": [mean],
        "SD": [sd, summary.norm / math.sqrt(n)],
        "sum": [n * mean],
        "count": [n],
        "minimum": [low],
        "maximum": [high],
        "median": [median],
        "range": [high - low],
        "variance": [sd * sd],
        "standard error": [sd / math.sqrt(n)],
        "CV": [sd / mean, 100 * sd / mean],
    }
