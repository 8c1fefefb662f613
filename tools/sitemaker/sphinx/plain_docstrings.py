"""An extension of Sphinx that shows docstrings as `help()` does. They are plain text, and not reStructuredText.

A docstring has paragraphs, in which only `code` is marked; examples, after >>>; indented formulas; and lists of terms,
each with its meaning indented under it. Any other sign, as in |x| or G*Power, stands for itself.
"""

import re
from itertools import groupby
from typing import Any


def as_rst(lines: list[str]) -> list[str]:
    """The lines of a docstring in reStructuredText."""
    converted = []
    for has_text, group in groupby(lines, key=lambda line: bool(line.strip())):
        if has_text:
            converted += [*_paragraph(list(group)), ""]
    return converted


def _paragraph(lines: list[str]) -> list[str]:
    if lines[0].lstrip().startswith(">>>"):
        return lines
    if lines[0].startswith(" "):
        return ["::", "", *lines]
    return _escaped("\n".join(lines)).split("\n")


def _escaped(text: str) -> str:
    """A backslash and a space stand for nothing, and let code touch the letter beside it."""
    pieces = re.split(r"`([^`]+)`", text)
    pieces[::2] = [re.sub(r"[\\*|_`:]", r"\\\g<0>", prose) for prose in pieces[::2]]
    pieces[1::2] = [rf"\ ``{code}``\ " for code in pieces[1::2]]
    return re.sub(r"(?m)\\ $", "", "".join(pieces))


def setup(app: Any) -> dict[str, bool]:
    """Sphinx calls this."""

    def convert(app: Any, kind: str, name: str, value: object, options: Any, lines: list[str]) -> None:
        lines[:] = as_rst(lines)

    app.connect("autodoc-process-docstring", convert)
    return {"parallel_read_safe": True}
