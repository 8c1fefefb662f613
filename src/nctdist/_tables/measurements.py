"""The numbers of a table's measured columns. Here it is decided which rows can be used, and why the others cannot."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nctdist._messages import option
from nctdist._numerics.arguments import Array, Mask
from nctdist._tables import beside
from nctdist._tables.columns import extent
from nctdist._tables.ledger import Reason
from nctdist._tables.numbers import NON_DETECTS, NumberColumn
from nctdist._tables.reader import Table
from nctdist._tables.sheets import Chunk, has_text, picked, quoted
from nctdist._tables.strays import Strays
from nctdist._tables.summaries import Watch

_USUAL_CODES = [-9, *(sign * code for sign in (-1, 1) for code in (99, 99.9, 999, 999.9, 9999, 99999, 999999))]
_MOST_COMPARED = 24  # other columns, by which a row of one among many measured columns is judged


@dataclass(frozen=True)
class Demands:
    """What a question needs of the measurements."""

    log: bool = False  # whether they must be positive
    whole_rows: bool = False  # whether a row needs a value in every measured column, rather than in any
    counts: bool = False  # whether they are counts, of which none may be unknown
    non_detects: bool = False  # whether those are counted, rather than refused
    one_unit: bool = True  # whether all the measured columns must have the same
    apart: int = 0  # the groups of so many of the first labels are not compared, and so may differ in unit


class Usable(NamedTuple):
    """The rows of a chunk that can be used."""

    chunk: Chunk
    values: list[Array]  # of each measured column: finite, or NaN for an empty cell or a non-detect
    limits: Array  # the detection limit of each non-detect, -inf if it states none, and NaN in any other row


class Measurements:
    """Yields the usable rows of a table, and enters the others in its ledger."""

    def __init__(self, table: Table, demands: Demands) -> None:
        self._table = table
        self._demands = demands
        self._readers = {index: table.number_column(index) for index in table.indexes}
        self._first = self._readers[table.indexes[0]]
        self._first.detection_limits = {} if demands.non_detects else None
        used = [*table.indexes, *table.label_indexes]
        self._own = extent(table.header, table.head, used)
        unused = sorted(set(self._own) - set(used))
        near = beside.near(table, unused)
        self._units = beside.Units(table, near, demands.apart)
        self._flags = beside.Flags(table, near)
        self._strays = Strays(table)
        self._code: float | None = None  # the first value that looks like a code for a missing one
        self.unused = [at for at in unused if table.name(at) and at not in (self._units.index, *self._flags.indexes)]
        self.unit = ""
        self.empty_cells = 0  # that were skipped, with the values that have no label

    def __iter__(self) -> Iterator[Usable]:
        table = self._table
        watches = {} if table.settings.all_rows else {index: self._watch(index) for index in self._readers}
        for chunk in table.chunks():
            columns = {index: self._finite(reader, chunk, index) for index, reader in self._readers.items()}
            limits = self._detection_limits(chunk, columns[table.indexes[0]])
            for index, values in columns.items():
                self._strays.see(chunk, index, values)
            for index, watch in watches.items():
                watch.see(chunk, columns[index])
            self._units.see(chunk, ~np.isnan(columns[table.indexes[0]]))
            usable = self._sift(chunk, list(columns.values()), limits)
            if usable.all():
                yield Usable(chunk, list(columns.values()), limits)
            elif usable.any():
                yield Usable(chunk.select(usable), [values[usable] for values in columns.values()], limits[usable])
        for watch in watches.values():
            watch.finish()
        self._finish()

    def _watch(self, index: int) -> Watch:
        others = self._own if len(self._readers) <= 2 else self._own[:_MOST_COMPARED]
        return Watch(index, [at for at in others if at != index], self._table.settings.note)

    def _finite(self, reader: NumberColumn, chunk: Chunk, index: int) -> Array:
        cells = chunk.columns[index]
        values = reader.read(cells, chunk.rows)
        self._refuse(reader, chunk, index, np.isinf(values), "is not finite")
        if self._demands.log:
            self._refuse(reader, chunk, index, values <= 0, f"is not positive, as {option('log')} needs")
        if self._demands.counts:
            self._refuse(reader, chunk, index, (values < 0) | (values % 1 > 0), "is not a count")
        if self._code is None:
            self._code = _likely_code(values)
        return values

    @staticmethod
    def _refuse(reader: NumberColumn, chunk: Chunk, index: int, wrong: Mask, problem: str) -> None:
        if wrong.any():
            first = int(wrong.argmax())
            raise reader.error(chunk.rows[first], chunk.columns[index][first], problem)

    def _detection_limits(self, chunk: Chunk, values: Array) -> Array:
        """Those of `Usable`. A value that is flagged as a non-detect moves there from `values`, if they are counted."""
        limits = np.full(values.size, np.nan)
        flagged = self._flags.see(chunk, values, counted=self._demands.non_detects)
        if (written := self._first.detection_limits) is not None:
            limits[np.searchsorted(chunk.rows, list(written))] = list(written.values())
            limits[flagged] = values[flagged]
            values[flagged] = np.nan
        return limits

    def _sift(self, chunk: Chunk, columns: Sequence[Array], limits: Array) -> Mask:
        """Which rows can be used. Each of the others is entered in the ledger, under the first reason that it has."""
        table = self._table
        absent = np.isnan(columns)
        absent[0] &= np.isnan(limits)
        lacking = absent.any(axis=0) if self._demands.whole_rows else absent.all(axis=0)
        labelled = np.ones(lacking.size, bool)
        for index in table.label_indexes:
            labelled &= has_text(chunk.columns[index])
        if self._demands.counts:
            unknown = "is an unknown count; write 0 if there were none"
            self._refuse(self._first, chunk, table.indexes[0], lacking & labelled, unknown)
        positions = np.flatnonzero(lacking)
        marked = np.zeros(positions.size, bool)
        for index, gaps in zip(table.indexes, absent, strict=True):
            marked |= has_text(picked(chunk.columns[index], positions)) & gaps[positions]
        outside = 0
        if positions.size and len(self._own) < len(table.header):  # a block beside the table may be longer than it
            outside = int(np.sum(~np.any([has_text(picked(chunk.columns[at], positions)) for at in self._own], axis=0)))
        unlabelled = ~lacking & ~labelled
        table.ledger.leave(Reason.beside_table, outside)
        table.ledger.leave(Reason.missing_value, int(marked.sum()))
        table.ledger.leave(Reason.empty_cell, int(np.sum(~marked)) - outside)
        table.ledger.leave(Reason.no_label, int(unlabelled.sum()))
        values_lost = unlabelled.sum() if self._demands.whole_rows else np.sum(~absent[:, unlabelled])
        self.empty_cells += int(absent.sum() + values_lost) - outside * len(columns)
        return ~lacking & labelled

    def _finish(self) -> None:
        """Give the notes that waited for the last row, and settle the unit."""
        table, readers = self._table, self._readers.values()
        if table.hides_empty_cells:
            self.empty_cells += table.blank_rows * len(readers)
        findings = [self._strays.finding, self._flags.finding, self._units.finding]
        if skipped := max(reader.low_missing for reader in readers):
            findings.append(f"{quoted(skipped)} was skipped as missing, but is a non-detect: {NON_DETECTS}")
        if self._code is not None:
            code = f"{self._code:g}"
            findings.append(f"{code} was used as a measurement; if it marks none, give {option('missing', code)}")
        for finding in filter(None, findings):
            table.settings.note(finding)
        units = {reader.unit or reader.heading: reader.name for reader in readers if reader.unit is not None}
        if len(units) > 1 and self._demands.one_unit:
            found = " and ".join(f"{unit or 'none'} in {quoted(name)}" for unit, name in units.items())
            raise ValueError(f"the columns have different units: {found}")
        self.unit = next(iter(units)) if len(units) == 1 else ""


def _likely_code(values: Array) -> float | None:
    """The first value such as -999 that lies far from all the others."""
    suspects = np.flatnonzero(abs(values) >= 9)
    usual = suspects[np.isin(values[suspects], _USUAL_CODES)]
    if not usual.size:
        return None
    others = np.delete(values, usual)
    if (others := others[~np.isnan(others)]).size < 3:
        return None
    low, high = float(others.min()), float(others.max())
    reach = max(3 * (high - low), abs(low), abs(high))
    far = (code for code in values[usual].tolist() if not low - reach <= code <= high + reach or code < -9 < 0 <= low)
    return next(far, None)
