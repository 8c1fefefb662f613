"""A report as the page shows it."""

import io
import math
from collections.abc import Callable
from typing import Any

from nctdist._studies.framework import drawing
from nctdist._studies.framework.pictures import Picture
from nctdist._studies.framework.report import Grid, Line, Notes, Report, plain, sentence
from nctdist._studies.framework.words import explained, printable
from nctdist._web import fields, takeaway
from nctdist._web.form import Form

_ROWS_SHOWN = 200
_PIXELS_AN_INCH = 92  # at which a picture's text is about as large as the page's
_NARROWEST, _WIDEST, _HEIGHT = 4.2, 8.0, 3.9  # inches


def shown(form: Form, report: Report) -> dict[str, Any]:
    lines: list[Any] = [line if isinstance(line, Grid) else sentence(line) for line in _whole(report.lines)]
    figures = {key: plain(value) for key, value in report.record.items() if isinstance(value, int | float)}
    notes = [(fields.sentence(form, note.text), note.kind) for note in report.notes]
    return {
        "lines": [_table(line) if isinstance(line, Grid) else printable(line) for line in lines],
        "notes": [{"text": text, "kind": kind} for text, kind in notes],
        "figures": {key: value for key, value in figures.items() if value is not None and math.isfinite(value)},
        "pictures": len(report.pictures),
        "paragraph": takeaway.paragraph(lines, notes),
        "command": takeaway.command(form),
        "python": takeaway.python(form),
    }


def _whole(lines: list[Line]) -> list[Line]:
    """Without the breaks that a sentence has only to fit a terminal."""
    joined: list[Line] = []
    for line in lines:
        if joined and isinstance(line, str) and isinstance(joined[-1], str) and joined[-1].endswith(";"):
            joined[-1] += f" {line}"
        else:
            joined.append(line)
    return joined


def _table(grid: Grid) -> dict[str, Any]:
    rows = [[printable(cell) for cell in row] for row in grid.rows[: 1 + _ROWS_SHOWN]]
    return {"rows": rows, "count": len(grid.rows) - 1}


def pictured(form: Form, report: Report, index: int, pixels: float, pause: Callable[[], None]) -> dict[str, Any]:
    """Drawn for the width that it will have, so that its text is legible on a phone too."""
    inches, file, notes = min(max(pixels / _PIXELS_AN_INCH, _NARROWEST), _WIDEST), io.BytesIO(), Notes()
    try:
        picture = report.pictures[index]()
        stacked = len(picture.panels) - 1 if inches <= drawing.STACKING else 0
        drawing.render(picture, file, "svg", notes, (inches, _HEIGHT * (1 + 0.65 * stacked)), pause)
    except Exception as error:  # the answer stands without it
        return {"remark": f"No picture. {fields.sentence(form, explained(error))}"}
    remark = " ".join(fields.sentence(form, note.text) for note in notes)
    return {"svg": file.getvalue().decode(), "alt": _in_words(picture), "remark": remark}


def _in_words(picture: Picture) -> str:
    """For someone who cannot see it."""
    parts = [picture.title.replace("\n", ", ")]
    for panel in picture.panels:
        parts.append(f"{panel.ylabel} against {panel.xlabel}" if panel.xlabel else panel.ylabel)
        parts += [layer.label for layer in panel.layers if layer.label]
    return printable("; ".join(parts))
