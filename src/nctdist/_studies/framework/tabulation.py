"""A formula applied to every row of a table."""

import io
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, chain, count, islice, repeat
from typing import IO, Any, NamedTuple

import numpy as np

from nctdist._numerics.arguments import Array, Mask
from nctdist._studies.framework.data import Tabling, reading
from nctdist._studies.framework.domains import Argument
from nctdist._studies.framework.report import Grid, Line, Report
from nctdist._studies.framework.words import counted, figure
from nctdist._tables.reader import Name, Table, open_table
from nctdist._tables.sheets import Chunk, Positions, Stored, fold
from nctdist._tables.workbook import MAX_ROWS
from nctdist._tables.writer import TOO_LONG, Column, Value, is_workbook, open_writer

_ROWS_SHOWN = 60  # in a notebook or on the page


class Formula(NamedTuple):
    """What is computed for each row of a table, and from which of its columns."""

    columns: Mapping[str, Name]  # for each argument that is read
    constants: Mapping[str, float]  # the other arguments
    domains: Mapping[str, Argument]
    results: Sequence[str]
    compute: Callable[[Mapping[str, Any]], list[list[Any]]]  # a column for each result, from the arguments by name
    measured: Sequence[str] = ()  # arguments that share a unit, in which 5% is 5 and not 0.05
    doubts: Callable[[Table, Chunk, Mapping[str, Any]], Mapping[str, Mask]] | None = None  # from arguments and results
    chosen: "Callable[[Table], Formula] | None" = None  # the formula proper, where it depends on the columns


class _Chunk(NamedTuple):
    cells: Chunk
    inputs: list[Array]  # for each column read
    results: list[list[Value]]  # for each column added


def tabulate(request: Tabling, formula: Formula) -> Report:
    """The table with its results. If the caller has a `sink`, they stream to that, and are not in the report."""
    report = Report({"rows": []}, [], listing="")
    with open_table(request.table, list(formula.columns.values()), reading(request)) as table:
        if formula.chosen:
            formula = formula.chosen(table)
            table.indexes = [table.index(str(name)) for name in formula.columns.values()]
        table.require_rows(table.indexes)
        for name in formula.constants:
            if fold(name) in (fold(cell) for index, cell in enumerate(table.header) if index not in table.indexes):
                raise ValueError(f"{name} is both a column and given for every row; drop one of them")
        if is_workbook(request.output):
            _check_length(request, formula, table)
        job = Job(request, formula, table)
        if request.sink:
            request.sink(job)
        else:
            report = job.held()
    for problem, rows in job.problems.items():
        request.note(f"{counted(rows, 'row')} with {problem} (the first is row {job.first_rows[problem]})", "reading")
    return report


def _check_length(request: Tabling, formula: Formula, table: Table) -> None:
    """Counting rows is far quicker than writing a workbook. A stream can be read only once, and so fails late."""
    most_rows = 0
    if table.sheet.memory:
        most_rows = max(table.sheet.memory.lengths)
    elif table.source.lines and isinstance(request.table, str | os.PathLike) and os.path.isfile(request.table):
        most_rows = os.path.getsize(request.table)
    if most_rows >= MAX_ROWS:
        silent = replace(table.settings, note=lambda _: None, progress=lambda rows, fraction: None)
        with open_table(request.table, list(formula.columns.values()), silent) as again:
            too_long = any(rows >= MAX_ROWS for rows in accumulate(len(chunk.rows) for chunk in again.chunks()))
        if too_long:
            raise ValueError(TOO_LONG)


class Job:
    """A table whose rows are computed as they are taken, to be written, turned into records, or held."""

    def __init__(self, request: Tabling, formula: Formula, table: Table) -> None:
        self.output = request.output
        paths = [
            path for path in (request.table, request.output) if isinstance(path, str | os.PathLike) and path != "-"
        ]
        self.in_place = sum(map(os.path.isfile, paths)) == 2 and os.path.samefile(*paths)
        self.formula = formula
        self.constants = formula.constants
        self.results = formula.results
        self.table = table
        self.indexes = dict(zip(formula.columns, table.indexes, strict=True))
        self.readers = {
            name: table.number_column(index, fractions=name not in formula.measured)
            for name, index in self.indexes.items()
        }
        self.problems: Counter[str] = Counter()
        self.first_rows: dict[str, int] = {}
        chunks = self._chunks()
        self.chunks: Iterable[_Chunk] = chain(list(islice(chunks, 1)), chunks)  # an early error comes before any output

    def _chunks(self) -> Iterator[_Chunk]:
        for chunk in self.table.chunks():
            numbers = chunk.rows
            arrays = {name: self.readers[name].read(chunk.columns[at], numbers) for name, at in self.indexes.items()}
            if len(units := {self.readers[name].unit or "" for name in self.formula.measured} - {""}) > 1:
                raise ValueError(f"the columns have different units: {' and '.join(sorted(units))}")
            empty = np.logical_or.reduce(np.isnan(list(arrays.values())))
            self._count("an empty cell or a missing value, left without a result", empty, numbers)
            for name, array in arrays.items():
                argument = self.formula.domains[name]
                with np.errstate(invalid="ignore"):
                    outside = ~empty & ~argument.allows(array)
                self._count(f"{name} not {argument.domain}, where the result is nan", outside, numbers)
            results = self.formula.compute({**arrays, **self.constants})
            if self.formula.doubts:
                values = arrays | dict(zip(self.results, results, strict=True))
                for doubt, where in self.formula.doubts(self.table, chunk, values).items():
                    self._count(doubt, where & ~empty, numbers)
            for position in np.flatnonzero(empty).tolist():
                for column in results:
                    column[position] = None
            yield _Chunk(chunk, list(arrays.values()), results)

    def _count(self, problem: str, where: Mask, numbers: Positions) -> None:
        if where.any():
            self.problems[problem] += int(where.sum())
            self.first_rows.setdefault(problem, int(numbers[where.argmax()]))

    def held(self) -> Report:
        """The whole table as a report, after writing it to the output if there is one."""
        self.chunks = list(self.chunks)
        text = io.StringIO()
        for target in filter(None, [self.output, text]):
            self.write(target)
        width = len(self.table.header)
        rows = (row for chunk in self.chunks for row in zip(*chunk.cells.columns[:width], *chunk.results, strict=True))
        shown = [
            [figure(cell) if isinstance(cell, float) else str(cell or "") for cell in row]
            for row in islice(rows, _ROWS_SHOWN)
        ]
        records = list(self.records())
        answer = [width + at for at, name in enumerate(self.results) if not at or name in ("low", "high")]
        lines: list[Line] = [Grid([[*self.table.header, *self.results], *shown], answer=answer)]
        if len(records) > _ROWS_SHOWN:
            lines.append(f"The first {_ROWS_SHOWN} of {len(records):,} rows.")
        return Report({"rows": records}, lines, listing=text.getvalue())

    def records(self) -> Iterator[dict[str, Any]]:
        """For each row, its number, its arguments and its results."""
        keys = ("row", *self.indexes, *self.constants, *self.results)
        constants = [repeat(value) for value in self.constants.values()]
        for cells, inputs, results in self.chunks:
            read = (column.tolist() for column in (cells.rows, *inputs))
            for values in zip(*read, *constants, *results, strict=False):
                yield dict(zip(keys, values, strict=True))

    def write(self, target: str | IO[str]) -> None:
        """Write the table with its results to a path or a stream, in the manner of the file that it came from."""
        table, lines = self.table, self.table.source.lines
        if self.in_place and (lost := _lost(table)):
            raise ValueError(f"writing over this file would lose {lost}; choose another {Tabling.output}")
        marks = {reader.mark for reader in self.readers.values() if reader.mark} or {table.usual_mark}
        mark = "," if marks == {","} and lines is not None else "."
        delimiter = (table.sheet.delimiter or "").strip(" ") or (";" if mark == "," else ",")
        marked = lines is None or lines.encoding != "utf-8" or lines.assumed_western
        width = len(table.header)
        with open_writer(target, delimiter=delimiter, mark=mark, marked=marked) as write:
            write([[name] for name in (*table.header, *(_unused(name, table.header) for name in self.results))])
            for cells, inputs, results in self.chunks:
                columns: list[Column] = list(map(list, cells.columns))
                if is_workbook(target):  # numbers go in as numbers, however they were written
                    for index, values in zip(self.indexes.values(), inputs, strict=True):
                        columns[index] = _stored(cells.columns[index], values)
                write([*columns[:width], *results, *columns[width:]])
            if self.in_place and table.source.assumed_western:
                raise ValueError("writing over this file could garble its text")


def _lost(table: Table) -> str | None:
    """What the file has, and the table that is written has not."""
    if table.source.lines is None:
        return "the workbook's formulas, formats and other sheets"
    if table.settings.where:
        return f"the rows that {Tabling.where} leaves out"
    if table.titles or table.subheads:
        return "the rows above the header"
    return "its layout" if table.sheet.delimiter == " " or table.sheet.rules else None


def _stored(cells: Sequence[str], values: Array) -> list[str]:
    return [Stored(cell, value) if value == value else cell for cell, value in zip(cells, values.tolist(), strict=True)]


def _unused(name: str, header: list[str]) -> str:
    taken = {fold(cell) for cell in header}
    return next(new for new in chain([name], (f"{name}_{n}" for n in count(2))) if fold(new) not in taken)
