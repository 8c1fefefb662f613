"""All that the page asks of Python: one function, from a request in JSON to the parts of its reply.

A request has an `address`, and may have `edits` to make to its form, the `preview` that an earlier reply gave of the
file, the `shell` to quote a command for, and the index of a table to `save`. The parts come in this order:

home | form                       at once
progress ...                      during long work
problems | saved | answer         and after an answer, each `picture`
failure                           in place of any of them, after a fault of the program
"""

import threading
import time
from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from typing import Any, TypeAlias

import nctdist
from nctdist._studies.framework.report import Report
from nctdist._studies.framework.words import FORESEEN, explained
from nctdist._web import catalogue, edits, files, previews, problems, shown, takeaway
from nctdist._web.edits import Remark
from nctdist._web.fields import Known
from nctdist._web.previews import Preview
from nctdist._web.screen import Screen

MAX_FILE = 100 * 2**20
TOO_LARGE = (
    f"The page reads files of up to {MAX_FILE // 2**20} MiB, and this one is larger. "
    "The command and the Python call have no such limit."
)

Send: TypeAlias = Callable[[dict[str, Any]], None]

_KEYS = {"address": str, "edits": list, "preview": dict, "shell": str, "save": int}
_QUIET = 0.15  # seconds between reports of progress
_UNPACKING = threading.Lock()  # a workbook's cannot be interrupted, so they take turns, and most stale ones never start
_ZIP, _OLE = b"PK", b"\xd0\xcf"  # how workbooks begin


def check(request: object) -> None:
    """Refuse what is no request, with a ValueError."""
    if not isinstance(request, dict) or not isinstance(request.get("address"), str):
        raise ValueError("a request is an object with an address")
    for key, value in request.items():
        if value is not None and not isinstance(value, _KEYS.get(key, ())):
            raise ValueError(f"{key!r:.40} is not a part of a request, or has the wrong type")
    for edit in request.get("edits") or ():
        edits.check(edit)
    try:
        Preview(**request.get("preview") or {"name": "", "how": []})
    except TypeError:
        raise ValueError("the preview is not one that a reply gave") from None


def respond(request: Mapping[str, Any], content: bytes | None, send: Send) -> None:
    """`content` is that of the person's file. `send` takes each part, or an empty one, and may raise to cancel."""
    try:
        with _UNPACKING if content and content.startswith((_ZIP, _OLE)) else nullcontext():
            send({})
            _Call(request, content, send).run()
    except Exception as error:
        send({"failure": f"nctdist failed: {explained(error)}"})


class _Call:
    """One request, while it is answered."""

    def __init__(self, request: Mapping[str, Any], content: bytes | None, send: Send) -> None:
        self.request = request
        self.content = content
        self.send = send
        self.due = time.monotonic() + _QUIET

    def run(self) -> None:
        about = {"version": nctdist.__version__, "limit": MAX_FILE, "tooLarge": TOO_LARGE}
        if (found := catalogue.opened(self.request["address"])) is None:
            self.send({"home": catalogue.listing(), "about": about})
            return
        state, strays = found
        remarks = [Remark("", text) for text in strays]
        screen = Screen.of(catalogue.form_of(state), state)
        for edit in self.request.get("edits") or ():
            state, more = edits.edited(screen, edit, self._figures)
            screen = Screen.of(catalogue.form_of(state), state)
            remarks += more
        if (content := self._content(screen)) is not None:
            earlier = self.request.get("preview")
            screen = Screen.of(screen.form, state, previews.look(screen, content, earlier and Preview(**earlier)))
        self.send({"form": shown.form(screen, remarks), "about": about})
        self._answer(screen)

    def _answer(self, screen: Screen) -> None:
        found = problems.of_file(screen) or problems.of_fields(screen)
        if not found:
            try:
                report = self._report(screen)
            except (TypeError, *FORESEEN) as error:
                found = [problems.of_error(screen, error)]
        if found:
            self.send({"problems": [shown.problem(screen, problem) for problem in found]})
        elif (index := self.request.get("save")) is not None:
            self.send({"saved": takeaway.table(screen, report, index)})
        else:
            self.send({"answer": shown.answer(screen, report, windows=self.request.get("shell") == "windows")})
            for index in range(len(report.pictures)):
                self.send({"picture": shown.picture(screen, report, index)})

    def _content(self, screen: Screen) -> bytes | None:
        """That of the file which the screen names. The person's own is never looked for by its name."""
        if screen.source is None:
            return None
        return self.content if screen.state.file else files.sample(screen.source.cells[0].text)

    def _report(self, screen: Screen) -> Report:
        keywords = screen.keywords()
        if (source := screen.source) and (content := self._content(screen)) is not None:
            keywords[source.field.gives or ""] = previews.opened(source.cells[0].text, content)
        request = screen.question.options(**keywords)
        request.progress = lambda count, fraction: self._progress(count if source else None, fraction)
        return screen.question.answer(request)

    def _progress(self, rows: int | None, fraction: float | None) -> None:
        if is_late := time.monotonic() >= self.due:
            self.due = time.monotonic() + _QUIET
        self.send({"progress": {"rows": rows, "fraction": fraction}} if is_late else {})

    def _figures(self, screen: Screen) -> list[Known]:
        """The options and the figures of each row of a screen's answer; or, if it has none, the options alone."""
        known: dict[str, Any] = {}
        for name, value in screen.keywords().items():
            with suppress(TypeError, *FORESEEN):
                request = screen.question.options(**{name: value})
                known |= {} if request.varied else request.given
        with suppress(TypeError, *FORESEEN):
            if not (screen.source or problems.of_fields(screen)):
                record = self._report(screen).record
                rows = ({**row, **row.get("given", {})} for row in record.get("rows", [record]))
                return [known | {key: value for key, value in row.items() if value is not None} for row in rows]
        return [known]
