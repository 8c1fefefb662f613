"""The same question as a command and as a Python call, and its answer as a paragraph and as files."""

import io
import os
import re
import shlex
from collections.abc import Sequence

import nctdist
from nctdist._messages import as_flag
from nctdist._studies.distributions.functions import DISTRIBUTIONS, FUNCTIONS
from nctdist._studies.framework import drawing
from nctdist._studies.framework.report import Grid, NoteKind, Notes, Report
from nctdist._studies.framework.words import printable, typed
from nctdist._tables.writer import open_writer
from nctdist._web.catalogue import DISTRIBUTION
from nctdist._web.form import Form

_WIDTH = 80
_ROWS_IN_WORDS = 12
_NEGATIVE = re.compile(r"-(\.?\d|inf)", re.IGNORECASE)  # what the command takes for a value, and not for a flag


def command(form: Form) -> str:
    name, values, words = form.name, {name: form.words(name) for name in form.values}, []
    if name == DISTRIBUTION:
        name = values.pop("function", ["cdf"])[0]
        first = FUNCTIONS[name.replace("-", "_")].arguments[0]
        bare = [] if first == "df" else values.pop(first)
        words += [repr(float(form.declared[first].kind.read(word))) if "%" in word else word for word in bare]
    if form.source:
        path = _path(form)
        words += [path] if form.source == "data" else [as_flag(form.source), path]
    for key, own in values.items():
        kind, flag = form.declared[key].kind, as_flag(key)
        if kind.role == "flag":
            words.append(flag)
        elif kind.shape in ("one", "repeated"):
            words += [part for word in own for part in ([f"{flag}={word}"] if _is_flag(word) else [flag, word])]
        else:  # a label's spaces do not count, and keep it from being taken for a flag
            words += [flag, *(f" {word}" if _is_flag(word) else word for word in own)]
    return " ".join(["nctdist", name, *map(_quoted, words)])


def _is_flag(word: str) -> bool:
    return word.startswith("-") and not _NEGATIVE.match(word)


def _path(form: Form) -> str:
    name = form.file or form.sample or ""
    return f"./{name}" if name.startswith("-") else name


def _quoted(word: str) -> str:
    """For this computer's shell, which on Windows is taken to be PowerShell."""
    if os.name != "nt":
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w.%+:=/-]+", word) else "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"


def python(form: Form) -> str:
    if form.name == DISTRIBUTION:
        ask = form.ask(None)
        values = [f"{name}={_numbers(ask.varied.get(name) or [ask.given[name]])}" for name in ask.arguments]
        function = f"nctdist{DISTRIBUTIONS[ask.dist].module}.{ask.called}"
        if FUNCTIONS[ask.called].results and ask.varied:  # it takes one point at a time
            first, values[0] = values[0].partition("=")[2], "x"
            return f"import nctdist\n\nfor x in {first}:\n    print({function}({', '.join(values)}))"
        return f"import nctdist\n\nprint({function}({', '.join(values)}))"
    arguments = [f"{name}={_literal(form, name)}" for name in form.values]
    if form.source:
        arguments.insert(0, f"{form.source}={_path(form)!r}".removeprefix("data="))
    opening, inside = f"answer = studies.{form.name.replace('-', '_')}(", ", ".join(arguments)
    if len(opening + inside) >= _WIDTH:
        inside = "".join(f"\n    {argument}," for argument in arguments) + "\n"
    return f"from nctdist import studies\n\n{opening}{inside})\nprint(answer)"


def _numbers(values: Sequence[float]) -> str:
    texts = list(map(typed, values))
    texts = [f"float({text!r})" if "inf" in text else text for text in texts]
    return texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"


def _literal(form: Form, name: str) -> str:
    kind = form.declared[name].kind
    if kind.role == "flag":
        return "True"
    plain = re.compile(r"-?((0|[1-9][0-9]*)(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
    items = [word if kind.role == "number" and plain.fullmatch(word) else repr(word) for word in form.words(name)]
    return items[0] if len(items) == 1 else f"[{', '.join(items)}]"


def paragraph(lines: Sequence[str | Grid], notes: Sequence[tuple[str, NoteKind]]) -> str:
    """The answer with its convention, the notes that bear on its truth, and the version."""
    sentences = [_in_words(line) if isinstance(line, Grid) else line for line in lines]
    sentences += [f"Note: {text}" for text, kind in notes if kind in ("assumption", "approximation")]
    sentences.append(f"Computed with nctdist {nctdist.__version__}")
    return printable(" ".join(text if text.endswith((".", "?")) else f"{text}." for text in sentences))


def _in_words(grid: Grid) -> str:
    (subject, *heading), *rows = grid.rows
    if len(rows) > _ROWS_IN_WORDS:
        return f"The results are in a table of {len(rows):,} rows"
    told = (f"{first} ({', '.join(map(' = '.join, zip(heading, rest, strict=True)))})" for first, *rest in rows)
    return f"{subject[:1].upper() + subject[1:] if len(subject) > 2 else subject}: {'; '.join(told)}"


def saved(report: Report, format: str, index: int) -> bytes:
    """One of the answer's tables, or of its pictures as `plot` would draw it."""
    if format == "csv":
        return _csv(report, index)
    file = io.BytesIO()
    drawing.render(report.pictures[index](), file, "png" if format == "png" else "svg", Notes())
    return file.getvalue()


def _csv(report: Report, index: int) -> bytes:
    """A table of the answer, with the mark that tells Excel of UTF-8. Text that starts like a formula stays text."""
    if (text := report.listing) is None:
        rows, file = [line for line in report.lines if isinstance(line, Grid)][index].rows, io.StringIO()
        with open_writer(file, delimiter=",", mark=".", marked=False) as write:
            write(list(zip(*rows, strict=True)))
        text = file.getvalue()
    return text.encode("utf-8-sig")
