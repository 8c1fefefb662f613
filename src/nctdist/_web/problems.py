"""Why a screen has no answer, and the cell at which to say so."""

from collections.abc import Iterator
from typing import NamedTuple

from nctdist._messages import option, options_in
from nctdist._studies.framework.options import OptionError
from nctdist._studies.framework.words import explained
from nctdist._web.fields import Box, Cell
from nctdist._web.grids import MAX_CELLS
from nctdist._web.screen import OF_ONE_FILE, Screen, Shown


class Problem(NamedTuple):
    """The message may hold the marks of options. `key` is the cell at fault, if any is."""

    message: str
    key: str | None = None


def of_file(screen: Screen) -> list[Problem]:
    """What keeps the screen's file from being read at all."""
    if screen.source is None or (screen.preview and not screen.preview.error):
        return []
    cell = screen.source.cells[0]
    if screen.preview:
        return [Problem(screen.preview.error, cell.key)]
    if screen.state.file:
        return [Problem(f"A link does not hold its file. Choose {cell.text} again, or another", cell.key)]
    return [Problem("Choose a file, or paste some cells", cell.key)]


def of_fields(screen: Screen) -> list[Problem]:
    """The first problem of each field that is empty, does not fit, or cannot be read."""
    found: dict[str | None, Problem] = {}
    for one in screen.shown.values():
        if problem := next(_of_field(screen, one), None):
            found.setdefault(problem.key, problem)
    return list(found.values())


def of_error(screen: Screen, error: Exception) -> Problem:
    """A question's error, at the field that it lies with. One that names only a file's settings is at the file."""
    message = str(error) if isinstance(error, TypeError) else explained(error)
    names = [*(error.options if isinstance(error, OptionError) else ()), *options_in(message)]
    one = next(
        (one for name in names if name not in OF_ONE_FILE for one in screen.giving(name) if one.cells), screen.source
    )
    return Problem(message, one.cells[0].key if one else None)


def _of_field(screen: Screen, one: Shown) -> Iterator[Problem]:
    field = one.field
    if one.lacks:
        need = f"give one whole number, of 2 or more, that leaves “{one.label}” at most {MAX_CELLS} boxes"
        yield Problem(f"“{screen.shown[one.lacks].label}”: {need}", one.lacks)
        return
    yield from (Problem(f"“{one.label}”: {cell.problem}", cell.key) for cell in one.cells if cell.problem)
    if empty := field.lacking(one.cells):
        need = "fill in every box" if one.layout else "give a value" if empty.choices is None else "choose one"
        yield Problem(f"“{one.label}”: {need}", empty.key)
    if isinstance(field, Box) and field.or_else and not (screen.text(field.or_else) or screen.text(field.name)):
        yield Problem(f"Give “{screen.shown[field.or_else].label}”, “{one.label}” or both", field.or_else)
    for cell, word in screen.values(one):
        if message := _why_unreadable(screen, one, cell, word):
            yield Problem(message, cell.key)


def _why_unreadable(screen: Screen, one: Shown, cell: Cell, word: str) -> str:
    """What the option finds wrong with one value, if anything."""
    name = one.field.gives or ""
    kind = screen.declared(name).kind
    if kind.role == "flag":
        return ""
    is_part = bool(one.layout) or one.field.place is not None  # of its option, whose other values are in other cells
    where = f"“{one.label}”, {cell.label}" if one.layout else f"“{one.label}”"
    try:
        values = list(map(kind.read, kind.items(word)))
    except (ValueError, TypeError) as error:
        return f"{where}: {error}"
    if is_part and len(values) > 1:
        return f"{where}: give one value here"
    try:
        for value in values:
            if kind.check:
                kind.check(where if is_part else option(name), value)
    except (ValueError, ArithmeticError) as error:
        return str(error)
    return ""
