"""All that the page asks of Python: one function, from a request in JSON to the parts of its reply.

A request has an `address` to open, or the `state` of a form and some `edits` to it. `last` has the figures of the last
answer, `width` the room for a picture, and `save` may ask for a picture or a table as a file. The parts come in order:

home | form                       at once
progress ...                      during long work
problems | saved | answer         and after an answer, each `picture`
"""

import io
import threading
import time
from base64 import b64encode
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from typing import Any

import nctdist
from nctdist._studies.framework.data import Reading, reading
from nctdist._studies.framework.report import Report
from nctdist._studies.framework.words import explained, printable
from nctdist._tables.reader import preview
from nctdist._web import addresses, answers, catalogue, editing, fields, files, takeaway, unknowns
from nctdist._web.form import Form

MAX_FILE = 100 * 2**20
TOO_LARGE = (
    f"The page reads files of up to {MAX_FILE // 2**20} MiB, and this one is larger. "
    "The command and the Python call have no such limit."
)

Send = Callable[[dict[str, Any]], None]

_QUIET = 0.15  # seconds between reports of progress
_CELL_SHOWN = 60  # characters
# Pictures take turns, and so do workbooks, whose unpacking cannot be interrupted. Most of what is stale never starts.
_DRAWING, _UNPACKING = threading.Lock(), threading.Lock()


def respond(request: Mapping[str, Any], content: bytes | None, send: Send) -> None:
    """`content` is that of the user's file. `send` takes each part, or an empty one, and may raise to cancel."""
    about = {"version": nctdist.__version__, "limit": MAX_FILE, "tooLarge": TOO_LARGE}
    remarks: list[str] = []
    if "state" in request:
        form = Form(**request["state"])
    else:
        path, _, query = request["address"].partition("?")
        if catalogue.located(path) is None:
            send({"home": catalogue.listing(), "about": about})
            return
        form, remarks = addresses.opened(path, query)
    for edit in request.get("edits", ()):
        form = editing.edited(form, edit, request.get("last", {}))
    if content is None and form.file:
        form.file = form.preview = None
    if form.sample:
        content = files.sample(form.sample)
    if content is not None and form.source:
        _look_at(form, content)
    send(
        {
            "form": fields.described(form) | {"remarks": [fields.sentence(form, text) for text in remarks]},
            "about": about,
        }
    )

    if problems := form.read()[1]:
        send({"problems": [fields.problem(form, message, name) for name, message in problems.items()]})
        return
    try:
        with _UNPACKING if form.preview and form.preview.get("sheets") else nullcontext():
            send({})
            report = _ask(form, content, send)
        saved = request.get("save") and takeaway.saved(report, **request["save"])
    except (ValueError, TypeError, ArithmeticError, OSError, MemoryError) as error:
        message = str(error) if isinstance(error, TypeError) else explained(error)
        send({"problems": [fields.problem(form, message)]})
        return
    if saved:
        send({"saved": b64encode(saved).decode()})
        return
    send({"answer": answers.shown(form, report)})
    for index in range(len(report.pictures)):
        with _DRAWING:
            send({})
            picture = answers.pictured(form, report, index, request.get("width", 0), lambda: send({}))
        send({"picture": picture | {"index": index}})


def _opened(form: Form, content: bytes) -> io.BytesIO:
    file = io.BytesIO(content)
    file.name = printable(form.file or form.sample or "")  # for messages
    return file


def _look_at(form: Form, content: bytes) -> None:
    """Read the first rows, if the file is new or is to be read in another way."""
    how = {name: cells for name, cells in form.values.items() if name in Reading.declared and name != "where"}
    if form.preview and form.preview["how"] == how:
        return
    new = form.preview is None
    try:
        options = reading(Reading(**{name: form.keyword(name) for name in how}))
        found = preview(_opened(form, content), options)
    except (ValueError, TypeError):  # asking the question will say why
        form.preview = {"how": how, "header": [], "rows": []}
        return
    rows = [[printable(cell[:_CELL_SHOWN]) for cell in row] for row in found.rows]
    form.preview = found._asdict() | {"how": how, "rows": rows}
    if new and form.file:
        editing.keep_columns(form, found.header)


def _ask(form: Form, content: bytes | None, send: Send) -> Report:
    due = time.monotonic() + _QUIET

    def progress(count: int, fraction: float | None) -> None:
        nonlocal due
        if late := time.monotonic() >= due:
            due = time.monotonic() + _QUIET
        send({"progress": {"rows": count if form.source else None, "fraction": fraction}} if late else {})

    unknowns.require(form)
    ask = form.ask(None if content is None else _opened(form, content))
    ask.progress = progress
    return form.question.answer(ask)
