"""A screen's question as a command and as a Python call, and the tables of its answer as files."""

import io
import re
import shlex
import shutil
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from nctdist._messages import as_flag
from nctdist._studies.distributions.functions import DISTRIBUTIONS, FUNCTIONS
from nctdist._studies.framework import kinds
from nctdist._studies.framework.report import Grid, Report
from nctdist._studies.framework.saving import save_grid
from nctdist._studies.framework.words import typed
from nctdist._web.questions import DISTRIBUTION
from nctdist._web.screen import Screen

_WIDTH = 80
_NEGATIVE = re.compile(r"-(\.?\d|inf)", re.IGNORECASE)  # what the command takes for a value, and not for a flag
_LITERAL = re.compile(r"-?((0|[1-9][0-9]*)(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]+)?")


@cache
def _program() -> list[str]:
    """The words that start this installation's command in any terminal, whose environment may not be the active one."""
    is_everywhere = sys.prefix == sys.base_prefix and shutil.which("nctdist")
    if sys.platform == "emscripten" or is_everywhere:
        return ["nctdist"]
    script = shutil.which("nctdist", path=Path(sys.executable).parent)
    return [script] if script else [sys.executable, "-m", "nctdist"]


def _given(screen: Screen) -> dict[str, list[str]]:
    """The screen's options, without a choice that is at its default and so says nothing."""
    words = screen.words()

    def is_idle(name: str) -> bool:
        one = screen.declared(name)
        return one.kind.role == "choice" and not one.confirmable and words[name] == [one.default]

    return {name: own for name, own in words.items() if not is_idle(name)}


def command(screen: Screen, *, windows: bool) -> str:
    """The command, quoted for a POSIX shell or for PowerShell."""
    name, given, words = screen.question_name, _given(screen), []
    if name == DISTRIBUTION:
        name = given.pop("function", ["cdf"])[0]
        bare = FUNCTIONS[name.replace("-", "_")].bare
        words += [kinds.decimal_fraction(word) for word in given.pop(bare or "", [])]
    if source := screen.source:
        words += [_path(screen)] if source.field.gives == "data" else [as_flag(source.field.gives or ""), _path(screen)]
    for key, own in given.items():
        kind, flag = screen.declared(key).kind, as_flag(key)
        if kind.role == "flag":
            words.append(flag)
        elif kind.shape in ("one", "repeated"):
            for word in own:
                words += [f"{flag}={word}"] if _is_flag(word) else [flag, word]
        elif kind is kinds.LEVELS:
            words += [flag, "x".join(own)]
        else:  # a label's spaces do not count, and keep it from being taken for a flag
            words += [flag, *(f" {word}" if _is_flag(word) else word for word in own)]
    line = " ".join(map(_for_powershell if windows else shlex.quote, [*_program(), name, *words]))
    return f"& {line}" if windows and line.startswith("'") else line


def _is_flag(word: str) -> bool:
    return word.startswith("-") and not _NEGATIVE.match(word)


def _path(screen: Screen) -> str:
    assert screen.source
    name = screen.source.cells[0].text
    return f"./{name}" if name.startswith("-") else name


def _for_powershell(word: str) -> str:
    return word if re.fullmatch(r"[\w.%+:=/\\-]+", word) else "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"


def python(screen: Screen) -> str:
    """A program that prints the answer."""
    if screen.question_name == DISTRIBUTION:
        return _of_distribution(screen)
    arguments = [f"{name}={_literal(screen, name, words)}" for name, words in _given(screen).items()]
    if source := screen.source:
        arguments.insert(0, f"{source.field.gives}={_path(screen)!r}".removeprefix("data="))
    opening, inside = f"answer = studies.{screen.question_name.replace('-', '_')}(", ", ".join(arguments)
    if len(opening + inside) >= _WIDTH:
        inside = "".join(f"\n    {argument}," for argument in arguments) + "\n"
    return f"from nctdist import studies\n\n{opening}{inside})\nprint(answer)"


def _of_distribution(screen: Screen) -> str:
    request = screen.question.options(**screen.keywords())
    values = {name: _numbers(request.varied.get(name) or [request.given[name]]) for name in request.arguments}
    function, loop = f"nctdist{DISTRIBUTIONS[request.dist].module}.{request.called}", ""
    if FUNCTIONS[request.called].results and request.varied:  # it takes one point at a time
        loop, values["x"] = f"for x in {values['x']}:\n    ", "x"
    return f"import nctdist\n\n{loop}print({function}({', '.join(map('='.join, values.items()))}))"


def _numbers(values: Sequence[str]) -> str:
    texts = [typed(float(value)) for value in values]
    texts = [f"float({text!r})" if "inf" in text else text for text in texts]
    return texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"


def _literal(screen: Screen, name: str, words: list[str]) -> str:
    role = screen.declared(name).kind.role
    if role == "flag":
        return "True"
    items = [word if role == "number" and _LITERAL.fullmatch(word) else repr(word) for word in words]
    return items[0] if len(items) == 1 else f"[{', '.join(items)}]"


def table(screen: Screen, report: Report, index: int) -> str:
    """One of the answer's tables as CSV, with every digit. Text that starts like a formula stays text."""
    if screen.source and report.listing is not None:
        return report.listing
    file = io.StringIO()
    save_grid([line for line in report.lines if isinstance(line, Grid)][index], file)
    return file.getvalue()
