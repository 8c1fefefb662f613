"""Where the table is on a sheet: its header below any titles, and its columns by name."""

from collections.abc import Sequence
from difflib import get_close_matches

from nctdist._tables.cells import Row, cell_at, fold, listed, quoted, tidy
from nctdist._tables.numbers import is_number


def find_header(head: Sequence[Row], names: Sequence[str]) -> int | None:
    """The position of the row that has all the names. A title can have them too, so the last one above the numbers."""
    wanted = {fold(name) for name in names}
    found, columns = None, list[int]()
    for position, (_, cells) in enumerate(head):
        folded = [fold(cell) for cell in cells]
        if wanted <= set(folded):
            found, columns = position, [index for index, name in enumerate(folded) if name in wanted]
        elif any(is_number(cell_at(cells, index)) for index in columns):
            break
    return found


def likely_header(head: Sequence[Row]) -> int | None:
    """With no names to go by: the fullest row of text that is not below the table's first full row of numbers."""
    filled = [sum(bool(cell.strip()) for cell in cells) for _, cells in head]
    numeric = [any(map(is_number, cells)) for _, cells in head]
    data = [position for position, has_number in enumerate(numeric) if has_number]
    usual = sorted(filled[position] for position in data)[len(data) // 2] if data else 0
    end = next((position for position in data if filled[position] >= usual and position), len(head))
    if not data:
        return max(range(end), key=filled.__getitem__, default=None)
    texts = [position for position in reversed(range(end)) if not numeric[position]]
    return max(texts, key=filled.__getitem__, default=None)


def number_columns(head: Sequence[Row], header: int) -> list[str]:
    """The names of the columns that hold mostly numbers."""
    names = []
    for index, name in enumerate(head[header][1]):
        cells = [cell for _, row in head[header + 1 :] if (cell := cell_at(row, index)).strip()]
        if fold(name) and cells and 2 * sum(map(is_number, cells)) >= len(cells):
            names.append(tidy(name))
    return names


def column_index(header: Sequence[str], name: str) -> int:
    matches = [index for index, cell in enumerate(header) if fold(cell) == fold(name)]
    exact = [index for index in matches if tidy(header[index]) == tidy(name)]
    if len(exact or matches) > 1:
        numbers = " and ".join(str(index + 1) for index in matches)
        raise ValueError(f"columns {numbers} share the name {quoted(name)}; rename all but one")
    return (exact or matches)[0]


def why_not_found(head: Sequence[Row], names: Sequence[str]) -> str:
    partial = [position for name in names if (position := find_header(head, [name])) is not None]
    header = max(partial) if partial else likely_header(head)
    if header is None:
        return "there is no row of column names above the numbers"
    columns = {fold(cell): tidy(cell) for cell in head[header][1] if cell.strip()}
    absent = [name for name in names if fold(name) not in columns]
    close = [key for key in columns if key.startswith(fold(absent[0]))] or get_close_matches(
        fold(absent[0]), columns, 1
    )
    hint = f" (did you mean {quoted(columns[close[0]])}?)" if close else ""
    return f"there is no column {' or '.join(map(quoted, absent))}{hint}; the columns are {listed(columns.values())}"
