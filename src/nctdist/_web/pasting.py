"""Cells from a spreadsheet, pasted into a grid. They are used whole, and the person is told how; or refused."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeAlias

from nctdist._studies.framework.words import both, counted
from nctdist._web.fields import number_in
from nctdist._web.grids import MAX_CELLS, BoxGrid, GridShape, Headings
from nctdist._web.screen import Screen, Shown
from nctdist._web.state import State

Block: TypeAlias = list[list[str]]
Placed: TypeAlias = dict[tuple[int, int], str]  # texts by their rows and columns in the grid

_FIGURE = re.compile(r"[-+−]?[\d.,]*\d%?")
_DECIMAL_COMMA = re.compile(r"[-+−]?\d*,\d+%?")
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2},\d{3}")


class Refused(Exception):
    """The reason why a paste cannot be used whole."""


def paste(screen: Screen, state: State, one: Shown, key: str, text: str) -> str:
    """Put the pasted text into a grid, whose cell `key` has the cursor. Returns a sentence on what was done."""
    grid, layout = one.field, one.layout
    assert isinstance(grid, BoxGrid)
    assert layout
    done: list[str] = []
    block = _with_points(_without_headings(_cells(text), done), done)
    counts: dict[str, int] = {}
    if layout.triangle:
        placed = _in_triangle(block, len(layout.rows.names), done)
    else:
        cursor = next((place for place in layout.places if grid.key(layout, *place) == key), (0, 0))
        placed = _in_rectangle(block, layout, cursor, counts, done)
    for name, count in counts.items():
        state.put(name, str(count))
        done.append(f"“{screen.shown[name].label}” is now {count}")
    if (after := screen.with_state(state).shown.get(grid.name)) is None or after.layout is None:
        raise Refused(f"a grid has at most {MAX_CELLS} boxes")
    state.put(grid.name, "")  # a grid whose bare name is in the state shows no example, at any size
    for cell in after.cells:
        if state.origins.get(cell.key) == "example":  # converted from the example, so it gives way too
            state.put(cell.key, "", "carried")
    for place, value in placed.items():
        state.put(grid.key(after.layout, *place), value)
    return "; ".join([f"{counted(len(placed), 'value')} pasted", *done]) + "."


def _separator(lines: Sequence[str], text: str) -> str:
    """The pattern that parts the cells of a line: tabs, as a spreadsheet has; else semicolons; else spaces."""
    for mark in "\t;":
        if mark in text:
            return mark
    is_one_column = len(lines) > 1 and all(len(_FIGURE.findall(line)) <= 1 for line in lines)
    return "\n" if is_one_column else r",?\s+"  # no line holds the first, so a heading with spaces stays one cell


def _cells(text: str) -> Block:
    """The pasted text as a rectangle of cells, without any row or column that is wholly empty."""
    lines = [line if "\t" in text else line.strip() for line in text.splitlines() if line.strip()]
    between = _separator(lines, text)
    rows = [[cell.strip() for cell in re.split(between, line)] for line in lines]
    if not rows:
        raise Refused("the text is empty")
    if (width := max(map(len, rows))) * len(rows) > 4 * MAX_CELLS:
        raise Refused(f"a grid has at most {MAX_CELLS} boxes")
    columns = zip(*(row + [""] * (width - len(row)) for row in rows), strict=True)
    return _turned([list(column) for column in columns if any(column)] or [[""]])


def _turned(block: Block) -> Block:
    return [list(column) for column in zip(*block, strict=True)]


def _is_number(cell: str) -> bool:
    try:
        number_in(cell.replace(",", "."))
    except ValueError:
        return False
    return True


def _are_names(cells: Sequence[str]) -> bool:
    return any(cells) and not any(map(_is_number, cells))


def _has_empty_corner(block: Block) -> bool:
    """Whether only the first cell of the first row and column is empty. Those are then headings, even if numbers."""
    top, left = block[0], [row[0] for row in block]
    return min(len(top), len(left)) > 2 and not top[0] and all(top[1:]) and all(left[1:])


def _without_headings(block: Block, done: list[str]) -> Block:
    """The block without a first row, and a first column, of names. Any other text is refused."""
    left_out = []
    has_corner = _has_empty_corner(block)
    if has_corner or (len(block) > 1 and _are_names(block[0])):
        block = block[1:]
        left_out.append("first row")
    if has_corner or (len(block[0]) > 1 and _are_names([row[0] for row in block])):
        block = [row[1:] for row in block]
        left_out.append("first column")
    if left_out:
        done.append(f"the names in the {both(left_out)} were left out")
    if stray := next((cell for row in block for cell in row if cell and not _is_number(cell)), None):
        raise Refused(f"{stray!r:.40} is not a number")
    return block


def _with_points(block: Block, done: list[str]) -> Block:
    """The block with points for its decimal commas, if that is surely what they are."""
    with_commas = [cell for row in block for cell in row if "," in cell]
    if not with_commas:
        return block
    has_points = any("." in cell for row in block for cell in row)
    if has_points or not all(map(_DECIMAL_COMMA.fullmatch, with_commas)) or all(map(_THOUSANDS.fullmatch, with_commas)):
        raise Refused(f"the comma in {with_commas[0]!r:.40} may be a decimal mark or may set off thousands")
    done.append("the commas were read as decimal marks")
    return [[cell.replace(",", ".") for cell in row] for row in block]


def _in_rectangle(
    block: Block, layout: GridShape, cursor: tuple[int, int], counts: dict[str, int], done: list[str]
) -> Placed:
    """Where each value goes. If the grid must change its size, `counts` gets the fields that set it."""
    if not all(map(all, block)):
        raise Refused("some of the cells are empty")
    shape, pasted = (len(layout.rows.names), len(layout.columns.names)), (len(block), len(block[0]))
    values = [cell for row in block for cell in row]
    if len(values) == 1:
        return {cursor: values[0]}
    if pasted == shape:
        return _from_corner(block)
    if pasted == shape[::-1]:
        done.append("its rows became the columns, to fit the grid")
        return _from_corner(_turned(block))
    if 1 in pasted and 1 in shape:
        _resize(layout.columns if shape[0] == 1 else layout.rows, len(values), counts, pasted, shape)
        return _from_corner([values] if shape[0] == 1 else _turned([values]))
    if 1 in pasted:
        return _one_line(values, pasted[0] == 1, layout, cursor, done)
    for line, rest, which in (block[0], block[1:], "row"), (_turned(block)[0], _turned(block)[1:], "column"):
        if _may_be_headings(line) and sorted([len(rest), len(line)]) == sorted(shape):
            raise Refused(
                f"its first {which} may be headings, since the rest fits the grid; copy it without that {which}, or if "
                "those are values, change the design above it first"
            )
    _resize(layout.rows, pasted[0], counts, pasted, shape)
    _resize(layout.columns, pasted[1], counts, pasted, shape)
    return _from_corner(block)


def _may_be_headings(cells: Sequence[str]) -> bool:
    """Whether they are whole numbers that rise, as weeks, doses and the numbers of groups do."""
    return all(map(str.isdecimal, cells)) and all(int(a) < int(b) for a, b in pairwise(cells))


def _from_corner(block: Block) -> Placed:
    return {(row, column): cell for row, cells in enumerate(block) for column, cell in enumerate(cells)}


def _resize(axis: Headings, size: int, counts: dict[str, int], pasted: tuple[int, int], shape: tuple[int, int]) -> None:
    if size == len(axis.names):
        return
    if axis.counter is None:
        raise Refused(f"it has {_shape(pasted)}, and the grid has {_shape(shape)}; change the design above it first")
    counts[axis.counter] = size


def _shape(shape: tuple[int, int]) -> str:
    return f"{counted(shape[0], 'row')} and {counted(shape[1], 'column')}"


def _one_line(values: list[str], is_row: bool, layout: GridShape, cursor: tuple[int, int], done: list[str]) -> Placed:
    """One row or column of values in a grid of several: all of its cells, or the row or column of the cursor."""
    rows, columns = layout.rows.names, layout.columns.names
    if len(values) == len(rows) * len(columns):
        done.append("they fill the grid row by row")
        return dict(zip(layout.places, values, strict=True))
    if len(values) == len(columns) and (is_row or len(values) != len(rows)):
        done.append(f"they fill the row of {rows[cursor[0]]}")
        return {(cursor[0], column): value for column, value in enumerate(values)}
    if len(values) == len(rows):
        done.append(f"they fill the column of {columns[cursor[1]]}")
        return {(row, cursor[1]): value for row, value in enumerate(values)}
    raise Refused(
        f"{len(values)} values fill neither a row, a column nor the whole of a grid with "
        f"{_shape((len(rows), len(columns)))}; change the design above it first"
    )


def _in_triangle(block: Block, size: int, done: list[str]) -> Placed:
    """Correlations, from a whole matrix, from either triangle with or without its ones, or from a list."""
    pairs = [(row, column) for row in range(size) for column in range(row + 1, size)]
    rows = [[cell for cell in row if cell] for row in block if any(row)]
    lengths = list(map(len, rows))
    if 1 in (len(block), len(block[0])) and sum(lengths) == len(pairs):
        done.append("they fill the triangle row by row")
        return dict(zip(pairs, (cell for row in rows for cell in row), strict=True))
    if lengths == [size] * size:
        if any(not math.isclose(number_in(rows[i][j]), number_in(rows[j][i])) for i, j in pairs):
            raise Refused("the matrix is not symmetric")
        rows = [row[index:] for index, row in enumerate(rows)]
        lengths = list(map(len, rows))
    is_lower = lengths == list(range(1, len(rows) + 1))
    if not (is_lower or lengths == list(range(len(rows), 0, -1))) or len(rows) not in (size - 1, size):
        raise Refused(
            f"{size} measurements need a matrix of {size} by {size}, or one of its triangles, and this is neither; "
            "if there are more or fewer, change the design above it first"
        )
    diagonal = len(rows) == size
    if diagonal and any(number_in(row[-1 if is_lower else 0]) != 1 for row in rows):
        raise Refused(f"its diagonal is not all ones, so it is not of the correlations of {size} measurements")
    if not is_lower:
        return {(i, j): rows[i][j - i - (not diagonal)] for i, j in pairs}
    done.append("the lower triangle was turned to fit")
    return {(i, j): rows[j - (not diagonal)][i] for i, j in pairs}
