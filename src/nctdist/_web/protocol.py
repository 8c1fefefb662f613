"""An answer as one paragraph that can go into a protocol or a report as it is."""

from collections.abc import Sequence
from itertools import takewhile

import nctdist
from nctdist._messages import options_in
from nctdist._studies.framework.report import NO_VALUE, Grid, Hint, Report, sentence
from nctdist._studies.framework.words import both, capitalised, counted, printable

_ROWS_IN_WORDS = 12


def paragraph(report: Report, preface: str) -> str:
    """The results, what they assume, any finding that bears on their truth, and the version. It has no advice."""
    lines = [line for line in report.protocol or report.lines if not isinstance(line, Hint)]
    sentences = [preface, *(_in_words(line) if isinstance(line, Grid) else sentence(line) for line in lines)]
    sentences += [_without_advice(note.finding) for note in report.notes if note.kind != "option"]
    sentences.append(f"Computed with nctdist {nctdist.__version__}")
    text = " ".join(text if text.endswith((".", "?")) else f"{text.removesuffix(':')}." for text in sentences if text)
    return printable(text.replace("^2", "²").replace("+/-", "±"))


def _without_advice(finding: str) -> str:
    """A finding as far as its first clause that names an option."""
    text = "; ".join(takewhile(lambda clause: not options_in(clause), finding.split("; ")))
    return capitalised(text) if text.partition(" ")[0].isalpha() else text


def _is_given(cell: str) -> bool:
    return cell not in ("", NO_VALUE, "nan")


def _answer_columns(grid: Grid) -> Sequence[int]:
    """The positions of the columns that hold what was asked for. A table that marks none has it in its last."""
    return grid.answer or [len(grid.rows[0]) - 1]


def _in_words(grid: Grid) -> str:
    heading, *rows = grid.rows
    if len(rows) > _ROWS_IN_WORDS:
        return _ranges(grid)
    if all(_number(row[0]) is not None for row in rows):
        return _of_settings(grid)
    told = "; ".join(f"{row[0]} ({_figures(heading[1:], row[1:]) or 'no result'})" for row in rows)
    return f"{capitalised(heading[0]) or 'Data'}: {told}"


def _of_settings(grid: Grid) -> str:
    """A table whose rows have no names, but settings that lead to their answers. What all share is said once."""
    heading, *rows = grid.rows
    answers = _answer_columns(grid)
    alike = [at for at in range(len(heading)) if at not in answers and len({row[at] for row in rows}) == 1]
    before = [at for at in range(min(answers)) if at not in alike]
    after = [at for at in range(min(answers), len(heading)) if at not in alike]

    def said(row: Sequence[str], columns: Sequence[int]) -> str:
        return _figures([heading[at] for at in columns], [row[at] for at in columns])

    cases = "; ".join(
        f"for {said(row, before)}: {said(row, after) or 'no result'}".removeprefix("for : ") for row in rows
    )
    return capitalised(cases) + (f". Throughout, {said(rows[0], alike)}" if said(rows[0], alike) else "")


def _figures(titles: Sequence[str], cells: Sequence[str]) -> str:
    return ", ".join(f"{title} = {cell}" for title, cell in zip(titles, cells, strict=True) if _is_given(cell))


def _ranges(grid: Grid) -> str:
    """A long table by the least and the greatest of its answers, each with the row that it is in."""
    heading, *rows = grid.rows
    answers = _answer_columns(grid)
    varied = [at for at in range(min(answers)) if len({row[at] for row in rows}) > 1][:3]
    parts = []
    for column in answers:
        cells = grid.values[column] if grid.values else [row[column] for row in rows]
        if numbers := [
            (number, row) for cell, row in zip(cells, rows, strict=False) if (number := _number(cell)) is not None
        ]:
            low, high = (_at(extreme(numbers)[1], column, heading, varied) for extreme in (min, max))
            parts.append(f"{heading[column]} runs from {low} to {high}")
    opening = f"over the {counted(len(rows), 'row')} of the table"
    return capitalised(f"{opening}, {both(parts)}" if parts else f"{opening}, there is no result")


def _number(cell: object) -> float | None:
    try:
        number = float(cell.replace(",", "").removesuffix("%") if isinstance(cell, str) else cell)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return None
    return number if number == number else None


def _at(row: Sequence[str], column: int, heading: Sequence[str], varied: Sequence[int]) -> str:
    where = ", ".join(f"{heading[at]} {row[at]}".strip() for at in varied if _is_given(row[at]))
    return f"{row[column]} ({where})" if where else row[column]
