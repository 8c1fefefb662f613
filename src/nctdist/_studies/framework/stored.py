"""A report as a pickle of an `Answer` holds it: plain lists, dicts, strings and numbers, with a version.

Such a pickle names no private module, so the package's files can move freely. Pickles of version 1 held the private
classes themselves, and `nctdist._released` leads their names to the stand-ins at the end of this file.
"""

import copy
from contextlib import suppress
from functools import partial
from typing import Any

from nctdist._messages import as_keyword, spell
from nctdist._studies.framework.pictures import Layer, Panel, Picture
from nctdist._studies.framework.report import Clauses, Grid, Hint, Line, Note, Notes, Preamble, Report, plain

VERSION = 2

_LINES: dict[str, Any] = {"grid": Grid, "hint": Hint, "preamble": Preamble, "clauses": Clauses}


def as_data(report: Report) -> dict[str, Any]:
    """The report as plain data. It holds the picture itself, since it cannot hold the way to make it."""
    picture = None
    with suppress(ValueError):  # there is none
        picture = report.picture().as_data()
    return {
        "version": VERSION,
        "record": plain(report.record),
        "lines": [_line_as_data(line) for line in report.lines],
        "notes": [[spell(note.text, as_keyword), note.kind] for note in report.notes],
        "listing": report.listing,
        "cautions": dict(report.cautions),
        "picture": picture,
    }


def from_data(data: dict[str, Any]) -> Report:
    """The report that `as_data` was given."""
    if data["version"] > VERSION:
        raise ValueError("this answer was stored by a later release of nctdist; upgrade to open it")
    lines = [line if isinstance(line, str) else _LINES[line["kind"]](**line["fields"]) for line in data["lines"]]
    pictures = [] if data["picture"] is None else [partial(Picture.from_data, data["picture"])]
    return Report(data["record"], lines, pictures, _notes(data["notes"]), data["listing"], data["cautions"])


def _line_as_data(line: Line) -> Any:
    if isinstance(line, str):
        return plain(line)
    kind = next(name for name, kind in _LINES.items() if isinstance(line, kind))
    return {"kind": kind, "fields": plain(line._asdict())}


def _notes(texts_and_kinds: Any) -> Notes:
    notes = Notes()
    for text, kind in texts_and_kinds:
        notes.add(Note(text, kind))
    return notes


class FirstReport(Report):
    """Version 1's report. Its picture was held by a function that copies it."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        notes = _notes(vars(state["notes"])["_kinds"].items())
        pictures = [partial(copy.copy, make()) for make in state["pictures"]]
        Report.__init__(self, state["record"], state["lines"], pictures, notes, state["delimited"])


class FirstNotes:
    """Version 1's notes, which had the kind of each text in the attribute `_kinds`."""


class FirstGrid:
    """Version 1's table. Like the next three, it makes today's object in place of one of its own."""

    def __new__(cls, rows: Any) -> Any:
        return Grid(plain(rows))


class FirstPicture:
    def __new__(cls, title: str, panels: Any) -> Any:
        return Picture(title, panels)


class FirstPanel:
    def __new__(cls, layers: Any, xlabel: str, ylabel: str, scale: Any, categories: Any, sizes: Any) -> Any:
        return Panel(layers, xlabel, ylabel, scale, categories, sizes)


class FirstLayer:
    """Version 1's layer of a picture, whose colours and styles were matplotlib's."""

    def __new__(cls, form: Any, x: Any, y: Any, label: str | None, colour: str, style: str, tags: Any) -> Any:
        roles = {"#1f6fb4": "data", "#c8401e": "answer", "#333333": "neutral", "#2a9d6f": "other"}
        styles = {"--": "dashed", ":": "dotted", "-.": "dash-dot", "s": "square", "^": "up", "D": "diamond"}
        styles |= {"v": "down", "P": "cross"}
        role = roles.get(colour) or colour.replace("C", "series-")
        return Layer(form, x, y, label, role, styles.get(style, ""), tags)


class FirstNumber(float):
    """A limit that was typed in percent."""


class FirstCell(str):
    """A cell of a workbook or a frame, which also had its value as an attribute."""
