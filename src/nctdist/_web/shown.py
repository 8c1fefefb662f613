"""A screen, its problems, its answer and its pictures, as the page gets them in JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, TypeAlias

import numpy as np

from nctdist._studies.framework.pictures import Layer, Picture
from nctdist._studies.framework.report import Clauses, Grid, Hint, Line, Preamble, Report, sentence
from nctdist._studies.framework.words import both, explained, printable
from nctdist._web import protocol, takeaway, voice
from nctdist._web.conditions import on
from nctdist._web.edits import Remark
from nctdist._web.fields import Box, Choice, Section
from nctdist._web.problems import Problem
from nctdist._web.screen import Screen, Shown
from nctdist._web.state import name_in

Json: TypeAlias = dict[str, Any]

_ROWS_SHOWN = 200
_SMALL_PRINT: dict[type, str] = {Hint: "hint", Preamble: "design", Clauses: "details"}


def form(screen: Screen, remarks: Sequence[Remark]) -> Json:
    """The form as it is now."""
    sections = [_section(screen, section) for section in screen.form.sections]
    return {
        "slug": screen.form.slug,
        "title": screen.form.title,
        "summary": screen.form.summary,
        "address": screen.state.address,
        "sections": [section for section in sections if section["fields"]],
        "hasExample": bool(_of_example(screen)),
        "several": next((one.label for one in screen.shown.values() if _takes_several(screen, one)), ""),
        "file": screen.state.file,
        "preview": screen.preview and asdict(screen.preview),
        "remarks": [remark._asdict() | {"text": printable(remark.text)} for remark in remarks],
    }


def _of_example(screen: Screen) -> list[Shown]:
    return [one for one in screen.shown.values() if any(cell.origin == "example" for cell in one.cells)]


def _has_own_study(screen: Screen) -> bool:
    """Whether the person has typed any number of a study, shown or not, and not only a setting such as the power."""
    of_study = {field.name for field in screen.form.fields if isinstance(field, Box) and (field.example or field.found)}
    state = screen.state
    return any(text and name_in(key) in of_study and key not in state.origins for key, text in state.values.items())


def _takes_several(screen: Screen, one: Shown) -> bool:
    field = one.field
    if type(field) is not Box or field.place is not None or not field.gives or not field.several:
        return False
    return screen.declared(field.gives).kind.shape == "several"


def _section(screen: Screen, section: Section) -> Json:
    declared = [screen.placed(field) for field in section.fields]
    fields = [_field(screen, name, one) for name, one in screen.shown.items() if one.field in declared]
    return {"title": section.title, "folded": section.folded, "fields": fields}


def _field(screen: Screen, name: str, one: Shown) -> Json:
    field = one.field
    return {
        "name": name,
        "control": field.control,
        "label": one.label,
        "help": on(screen, field.help),
        "wide": field.wide,
        "optional": field.optional,
        "isStep": isinstance(field, Choice) and field.converts,
        "cells": [
            cell._asdict() | {"choices": cell.choices and [(value, printable(title)) for value, title in cell.choices]}
            for cell in one.cells
        ],
        "layout": one.layout
        and {"rows": one.layout.rows.names, "columns": one.layout.columns.names, "places": one.layout.places},
    }


def problem(screen: Screen, fault: Problem) -> Json:
    """Why there is no answer: in full, and more briefly for beside its field."""
    text = voice.sentence(screen, fault.message)
    one = screen.holding(fault.key or "")
    brief = text.removeprefix(f"“{one.label}”: ") if one else text
    return {"key": fault.key, "text": text, "brief": voice.sentence(screen, brief)}


def answer(screen: Screen, report: Report, *, windows: bool) -> Json:
    """The answer, with the ways to take it away."""
    notes = [{"text": voice.of_note(screen, note), "kind": note.kind} for note in report.notes if not note.is_of_name]
    if (examples := _of_example(screen)) and _has_own_study(screen):
        labels = both([f"“{one.label}”" for one in examples])
        notes.append({"text": f"Besides your own values, this uses the example's for {labels}", "kind": "example"})
    return {
        "lines": list(map(_line, report.lines)),
        "notes": notes,
        "pictures": len(report.pictures),
        "file": screen.source and screen.source.cells[0].text,
        "paragraph": protocol.paragraph(report, on(screen, screen.form.preface)),
        "command": takeaway.command(screen, windows=windows),
        "python": takeaway.python(screen),
    }


def _line(line: Line) -> Json:
    if not isinstance(line, Grid):
        return {"text": sentence(line), "kind": _SMALL_PRINT.get(type(line), "")}
    rows = [[printable(cell) for cell in row] for row in line.rows[: 1 + _ROWS_SHOWN]]
    return {"rows": rows, "count": len(line.rows) - 1, "answer": list(line.answer)}


def picture(screen: Screen, report: Report, index: int) -> Json:
    """One of the answer's pictures as data, or why there is none. The answer stands without it."""
    try:
        drawn: Picture = report.picture(index)
    except Exception as error:
        return {"index": index, "remark": f"No picture. {voice.sentence(screen, explained(error))}."}
    panels = [
        panel._asdict()
        | {"layers": list(map(_layer, panel.layers)), "sizes": list(map(int, panel.sizes))}
        | {key: printable(getattr(panel, key)) for key in ("xlabel", "ylabel")}
        | {"categories": list(map(printable, panel.categories))}
        for panel in drawn.panels
    ]
    return {"index": index, "title": list(map(printable, drawn.title.splitlines())), "panels": panels}


def _layer(layer: Layer) -> Json:
    """JSON has no infinity and no NaN, so each of those becomes a gap."""
    x, y = np.asarray(layer.x), np.asarray(layer.y, float)
    points = {name: np.where(np.isfinite(values), values, None).tolist() for name, values in (("x", x), ("y", y))}  # type: ignore[call-overload]
    texts = {"label": layer.label and printable(layer.label), "tags": list(map(printable, layer.tags))}
    return layer._asdict() | points | texts | {"isWhole": x.dtype.kind == "i"}
