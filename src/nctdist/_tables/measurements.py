"""The numbers of a table's measured columns, and what the cells around them say: totals, codes, units and flags."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from nctdist._messages import option
from nctdist._numerics.arguments import Array, Mask
from nctdist._tables.layout import extent
from nctdist._tables.numbers import NON_DETECTS, NumberColumn
from nctdist._tables.qualifiers import flags_in, is_unit
from nctdist._tables.reader import Table
from nctdist._tables.sheets import Chunk, cell_at, listed, quoted, tidy
from nctdist._tables.summaries import Watch

_USUAL_CODES = [-9, *(sign * code for sign in (-1, 1) for code in (99, 99.9, 999, 999.9, 9999, 99999, 999999))]
_BESIDE = 1, -1, 2, 3  # where a column of units or flags stands, from the values that it is about


class Measurements:
    """Yields each chunk with its columns of finite numbers, in which NaN is an empty cell or a non-detect."""

    def __init__(self, table: Table, *, log: bool, apart: int = 0, non_detects: bool = False) -> None:
        self._table, self._log, self._apart, self._note = table, log, apart, table.settings.note
        self._readers = {index: table.number_column(index) for index in table.indexes}
        self._first = self._readers[table.indexes[0]]
        self._first.detection_limits = {} if non_detects else None
        used = [*table.indexes, *table.label_indexes]
        self._own = extent(table.header, table.head, used)
        unused = [index for index in self._own if index not in used]
        near = [index for step in _BESIDE if (index := table.indexes[0] + step) in unused]
        labels = {index: {tidy(cell_at(cells, index)) for _, cells in table.head} for index in near}
        self._flags = {index: flags for index in near if (flags := flags_in(table.name(index), labels[index]))}
        self._units = next((at for at in near if any(labels[at]) and _are_units(labels[at] - {""})), None)
        self.unused = [at for at in unused if table.name(at) and at != self._units and at not in self._flags]
        self.unit, self.empty_cells, self.marked_missing = "", 0, 0
        self._unit_of: dict[tuple[str, ...], str] = {}  # by group
        self._doubts: dict[str, str] = {}  # the first of each kind

    def __iter__(self) -> Iterator[tuple[Chunk, list[Array]]]:
        table, readers = self._table, self._readers
        watched = () if table.settings.all_rows else readers
        watches = {index: Watch(index, [at for at in self._own if at != index], self._note) for index in watched}
        for chunk in table.chunks():
            if len(self._own) < len(table.header):  # a block beside the table may be longer than it
                chunk = chunk.select(list(map(any, zip(*(chunk.columns[at] for at in self._own), strict=True))))
            if not chunk.rows:
                continue
            columns = {index: self._finite(reader, chunk, index) for index, reader in readers.items()}
            self._see_flags(chunk, columns[table.indexes[0]])
            for index, watch in watches.items():
                watch.see(chunk, columns[index])
            self._see_units(chunk, ~np.isnan(columns[table.indexes[0]]))
            self.empty_cells += int(np.isnan(list(columns.values())).sum()) - len(self._first.detection_limits or ())
            yield chunk, list(columns.values())
        if len(table.header) == 1 or table.sheet.last_row:  # here an empty cell or an error makes an empty row
            self.empty_cells += table.blank_rows * len(readers)
        for watch in watches.values():
            watch.finish()
        if skipped := max(reader.low_missing for reader in readers.values()):
            self._note(f"{quoted(skipped)} was skipped as missing, but is a non-detect: {NON_DETECTS}")
        for doubt in self._doubts.values():
            self._note(doubt)
        units = {reader.unit or reader.heading: reader.name for reader in readers.values() if reader.unit is not None}
        if len(units) > 1:
            found = " and ".join(f"{unit or 'none'} in {quoted(name)}" for unit, name in units.items())
            raise ValueError(f"the columns have different units: {found}")
        self.unit = next(iter(units), "")
        self.marked_missing = sum(reader.marked_missing for reader in readers.values())

    def detection_limits(self, rows: NDArray[np.intp]) -> Array:
        """Those of the non-detects among some rows of the latest chunk."""
        limits = self._first.detection_limits
        return np.array([limits[row] for row in rows.tolist() if row in limits] if limits else [])

    def _finite(self, reader: NumberColumn, chunk: Chunk, index: int) -> Array:
        cells = chunk.columns[index]
        values = reader.read(cells, chunk.rows)
        not_positive = self._log & (values <= 0), f"is not positive, as {option('log')} needs"
        for wrong, problem in (np.isinf(values), "is not finite"), not_positive:
            if wrong.any():
                first = int(wrong.argmax())
                raise reader.error(chunk.rows[first], cells[first], problem)
        for code in map("{:g}".format, _likely_codes(values[~np.isnan(values)])[:1]):
            advice = f"if it marks none, give {option('missing', code)}"
            self._doubts.setdefault("code", f"{code} was used as a measurement; {advice}")
        return values

    def _see_units(self, chunk: Chunk, present: Mask) -> None:
        if self._units is None or "units" in self._doubts:
            return
        columns = [chunk.columns[index] for index in (self._units, *self._table.label_indexes[: self._apart])]
        for cell, *levels in dict.fromkeys(zip(*Chunk((), columns).select(present.tolist()).columns, strict=True)):
            if (unit := tidy(cell)) and _plain(other := self._unit_of.setdefault(tuple(levels), unit)) != _plain(unit):
                found = f"column {quoted(self._table.name(self._units))} has mixed units, {listed([other, unit])}"
                advice = f"convert the values to one, or choose one with {option('where')}"
                self._doubts.setdefault("units", f"{found}, but the values were taken as they stand; {advice}")

    def _see_flags(self, chunk: Chunk, values: Array) -> None:
        for index, flags in self._flags.items():
            cells = chunk.columns[index]
            if not (found := {cell for cell in set(cells) if flags.fullmatch(cell.strip())}):
                continue
            for at in (at for at, cell in enumerate(cells) if cell in found and not np.isnan(values[at])):
                if self._first.detection_limits is None:
                    flagged = f"the values flagged {quoted(cells[at])} in column {quoted(self._table.name(index))}"
                    self._doubts["flags"] = f"{flagged} were used as measured, but look like non-detects: {NON_DETECTS}"
                    break
                self._first.detection_limits[chunk.rows[at]], values[at] = values[at], np.nan


def _are_units(labels: set[str]) -> bool:
    """Capitals alone, such as M, L and S, are more often something else, and so are S1 and S2 or g2 and g3."""
    stems = {label.rstrip("0123456789") for label in labels}
    is_code = len(stems) == 1 < len(labels) or all(map(re.compile(r"[A-Z]+\d?|.1?").fullmatch, labels))
    return 4 * sum(map(is_unit, labels)) >= 3 * len(labels) and not is_code


def _plain(unit: str) -> str:
    return unit.casefold().replace("μ", "u").replace(" ", "")


def _likely_codes(values: Array) -> Sequence[float]:
    """Values such as -999 that lie far from all the others."""
    usual = np.isin(values, _USUAL_CODES)
    if (others := values[~usual]).size < 3:
        return []
    low, high = float(others.min()), float(others.max())
    reach = max(3 * (high - low), abs(low), abs(high))
    return [code for code in values[usual].tolist() if not low - reach <= code <= high + reach or code < -9 < 0 <= low]
