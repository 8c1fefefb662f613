"""`--table`: a formula applied to every row of a file."""

import argparse
import os
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, count, islice, repeat
from typing import Any, NamedTuple

import numpy as np

from nctdist._applications.arguments import Array, Mask
from nctdist._cli.functions import Argument
from nctdist._cli.measurements import reading
from nctdist._cli.parsing import UsageError
from nctdist._cli.report import counted, json_array, note
from nctdist._tables.cells import Chunk, Stored, fold
from nctdist._tables.reader import Name, Table, open_table
from nctdist._tables.writer import Column, Value, is_workbook, open_writer, text_output


class Formula(NamedTuple):
    columns: Mapping[str, Name]  # for each argument that is read
    constants: Mapping[str, float]  # the other arguments
    domains: Mapping[str, Argument]
    results: Sequence[str]
    compute: Callable[[Mapping[str, Any]], list[list[Any]]]  # a column for each result, from the arguments by name
    measured: Sequence[str] = ()  # arguments that share a unit, in which 5% is 5 and not 0.05
    doubts: Callable[[Table, Chunk, Mapping[str, Any]], Mapping[str, Mask]] | None = None  # from arguments and results


class _Chunk(NamedTuple):
    cells: Chunk
    inputs: list[Array]  # for each column read
    results: list[list[Value]]  # for each column added


def tabulate(args: argparse.Namespace, formula: Formula) -> None:
    if args.json and is_workbook(args.output):
        raise UsageError("--json cannot be written to a workbook")
    with open_table(args.table, list(formula.columns.values()), reading(args)) as table:
        for name in formula.constants:
            if fold(name) in (fold(cell) for index, cell in enumerate(table.header) if index not in table.indexes):
                raise ValueError(f"{name} is both a column and on the command line; drop one of them")
        job = _Job(formula, table)
        chunks = job.chunks()
        chunks = chain(list(islice(chunks, 1)), chunks)  # an early error comes before any output
        if args.json:
            _write_json(args, job, chunks)
        else:
            _write_table(args, job, chunks)
    for problem, rows in job.problems.items():
        note(f"{counted(rows, 'row')} with {problem} (the first is row {job.first_rows[problem]})")


class _Job:
    def __init__(self, formula: Formula, table: Table) -> None:
        self.formula, self.constants, self.results, self.table = formula, formula.constants, formula.results, table
        self.indexes = dict(zip(formula.columns, table.indexes, strict=True))
        self.readers = {
            name: table.number_column(index, fractions=name not in formula.measured)
            for name, index in self.indexes.items()
        }
        self.problems: Counter[str] = Counter()
        self.first_rows: dict[str, int] = {}

    def chunks(self) -> Iterator[_Chunk]:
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

    def _count(self, problem: str, where: Mask, numbers: Sequence[int]) -> None:
        if where.any():
            self.problems[problem] += int(where.sum())
            self.first_rows.setdefault(problem, numbers[int(where.argmax())])


def _write_json(args: argparse.Namespace, job: _Job, chunks: Iterator[_Chunk]) -> None:
    if _in_place(args):
        raise ValueError("--json would replace the table with something else; choose another --output")
    keys = ("row", *job.indexes, *job.constants, *job.results)
    constants = [repeat(value) for value in job.constants.values()]
    records = (
        dict(zip(keys, values, strict=True))
        for cells, inputs, results in chunks
        for values in zip(cells.rows, *(column.tolist() for column in inputs), *constants, *results, strict=False)
    )
    with text_output(args.output) as file:
        json_array(file, records)


def _write_table(args: argparse.Namespace, job: _Job, chunks: Iterator[_Chunk]) -> None:
    table, lines = job.table, job.table.source.lines
    if _in_place(args) and (lost := _lost(table)):
        raise ValueError(f"writing over this file would lose {lost}; choose another --output")
    marks = {reader.mark for reader in job.readers.values() if reader.mark} or {table.usual_mark}
    mark = "," if marks == {","} and lines is not None else "."
    delimiter = (table.sheet.delimiter or "").strip(" ") or (";" if mark == "," else ",")
    marked = lines is None or lines.encoding != "utf-8" or lines.assumed_western
    width = len(table.header)
    with open_writer(args.output, delimiter=delimiter, mark=mark, marked=marked) as write:
        write([[name] for name in (*table.header, *(_unused(name, table.header) for name in job.results))])
        for cells, inputs, results in chunks:
            columns: list[Column] = [*cells.columns]
            if is_workbook(args.output):  # numbers go in as numbers, however they were written
                for index, values in zip(job.indexes.values(), inputs, strict=True):
                    columns[index] = _stored(cells.columns[index], values)
            write([*columns[:width], *results, *columns[width:]])
        if _in_place(args) and table.source.assumed_western:
            raise ValueError("writing over this file could garble its text")


def _lost(table: Table) -> str | None:
    """What the file has, and the table that is written has not."""
    if table.source.lines is None:
        return "the workbook's formulas, formats and other sheets"
    if table.options.where:
        return "the rows that --where leaves out"
    if table.has_titles:
        return "the rows above the header"
    return "its layout" if table.sheet.delimiter == " " or table.sheet.rules else None


def _stored(cells: Sequence[str], values: Array) -> list[str]:
    return [Stored(cell, value) if value == value else cell for cell, value in zip(cells, values.tolist(), strict=True)]


def _in_place(args: argparse.Namespace) -> bool:
    paths = args.table, args.output
    return all(path not in (None, "-") and os.path.isfile(path) for path in paths) and os.path.samefile(*paths)


def _unused(name: str, header: list[str]) -> str:
    taken = {fold(cell) for cell in header}
    return next(new for new in chain([name], (f"{name}_{n}" for n in count(2))) if fold(new) not in taken)
