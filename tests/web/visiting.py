"""The page's one function, used as the page uses it, but without a server or a browser."""

import contextlib
import io
import json
import re
import warnings
from pathlib import Path
from urllib.parse import parse_qs

from nctdist._web.api import check, respond

SAMPLES = Path(__file__).parents[2] / "docs/samples"


class _Enough(BaseException):
    pass


class Visit:
    """One tab: its history, its files, and the last reply. Unless it wants `pictures`, it stops at the answer."""

    def __init__(self, address, *, pictures=False):
        self.history, self.files, self.wants_pictures = [address], {}, pictures
        self.reload()

    def call(self, **request):
        self.parts, self.pictures = {}, []

        def send(part):
            part = json.loads(json.dumps(part, allow_nan=False))
            self.parts.update(part)
            if "picture" in part:
                self.pictures.append(part["picture"])
            if "answer" in part and not self.wants_pictures:
                raise _Enough

        request["address"] = self.history[-1]
        names = [*parse_qs(self.history[-1].partition("?")[2]).get("_file", [None])]
        names += [edit["file"] for edit in request.get("edits", ()) if "file" in edit]
        check(request)
        with contextlib.suppress(_Enough):
            respond(request, self.files.get(names[-1]), send)
        assert "failure" not in self.parts, self.parts["failure"]
        self.form, self.answer, self.problems = self.parts["form"], self.parts.get("answer"), self.parts.get("problems")
        self.fields = {field["name"]: field for section in self.form["sections"] for field in section["fields"]}
        self.cells = {cell["key"]: cell for field in self.fields.values() for cell in field["cells"]}
        self.texts = {key: cell["text"] for key, cell in self.cells.items()}
        self.told = " ".join(remark["text"] for remark in self.form["remarks"])
        self.history[-1] = self.form["address"]
        return self

    def edit(self, edit, *, step=False):
        if step:
            self.history.append(self.history[-1])
        return self.call(edits=[edit])

    def type(self, key, text):
        field = next(field for field in self.fields.values() if any(cell["key"] == key for cell in field["cells"]))
        return self.edit({"set": key, "to": text}, step=field["isStep"])

    def set(self, **texts):
        for name, text in texts.items():
            self.type(self.fields[name]["cells"][0]["key"], text)
        return self

    def paste(self, key, text):
        return self.edit({"paste": key, "text": text}, step=True)

    def upload(self, name, content):
        self.files[name] = content
        return self.edit({"file": name}, step=name != self.form["file"])

    def back(self):
        self.history.pop()
        return self.reload()

    def reload(self):
        return self.call()

    def saved(self, index=0):
        return self.call(save=index).parts["saved"]

    def grid(self, name):
        return " ".join(cell["text"] or "_" for cell in self.fields[name]["cells"])

    @property
    def headline(self):
        assert self.answer, self.problems
        return next(line.get("text", "a table") for line in self.answer["lines"] if line.get("kind") != "design")

    def words(self):
        assert self.answer, self.problems
        parts = ([line["text"]] if "text" in line else map(" ".join, line["rows"]) for line in self.answer["lines"])
        return " ".join(text for part in parts for text in part).split()


def run_python(program):
    """What the Python that the page offers prints, and its `answer` if it has one."""
    printed, names = io.StringIO(), {}
    with contextlib.redirect_stdout(printed), warnings.catch_warnings(action="ignore"):
        exec(program, names)
    return printed.getvalue(), names.get("answer")


def numbers(text):
    return re.findall(r"-?\d[\d,]*\.?\d*(?:e-?\d+)?", text)
