"""Totals and averages below the data, which would otherwise pass for measurements."""

import math
import re
from collections import Counter, deque

import numpy as np

from nctdist._applications.arguments import Array
from nctdist._cli.report import note
from nctdist._tables.cells import Row, quoted, tidy

_FOOTER = 8  # rows at the end that may be summaries
_RECENT = 1000  # rows in which to look for other uses of a label
_SUMMARY_LABEL = re.compile(
    r"(\S+ ){0,2}((sub-?)?totals?|sum|mean|average|avg|median|minimum|maximum|st(d|andard)?\.? ?dev(iation)?"
    r"|summe|gesamt(summe|ergebnis)?|mittelwert|moyenne|somme|promedio|totale|totaal|suma|итого|合计|合計|平均)"
    r"\.?( \S+)? ?:?",
    re.IGNORECASE,
)


class Footer:
    """Watches a column go by, and then judges its last numbers."""

    def __init__(self) -> None:
        self._recent: deque[tuple[int, str]] = deque(maxlen=_RECENT)  # each row's number and its first text
        self._count, self._sum, self._last = 0, 0.0, 0.0

    def watch(self, chunk: list[Row], values: Array) -> None:
        present = np.flatnonzero(~np.isnan(values))
        for number, cells in map(chunk.__getitem__, present[-_RECENT:]):
            self._recent.append((number, next(filter(str.strip, cells))))
        if present.size:
            self._count += present.size
            self._sum += sum(values[present].tolist())
            self._last = float(values[present[-1]])

    def check(self) -> None:
        """A label that is used once is refused. One that recurs may be a category, such as a grade of "average"."""
        uses = Counter(label for _, label in self._recent)
        suspects = [row for row in list(self._recent)[-_FOOTER:] if _SUMMARY_LABEL.fullmatch(tidy(row[1]))]
        for number, label in suspects:
            if uses[label] == 1:
                problem = f"row {number} is labelled {quoted(label)} and looks like a summary of the rows above"
                raise ValueError(f"{problem}; remove such rows, or give --all-rows if it is a measurement")
        if suspects:
            note(f"the rows labelled {quoted(suspects[0][1])} were used as measurements; if they are not, remove them")
        elif self._count > 4 and self._last and math.isclose(self._sum, 2 * self._last, rel_tol=1e-9):
            note(f"row {self._recent[-1][0]} equals the sum of the rows above; if it is a total, remove it")
