"""A question as a Python function, and what it returns."""

import copy
import inspect
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from html import escape
from typing import TYPE_CHECKING, Any, ParamSpec

from nctdist._messages import as_keyword, spell
from nctdist._studies import QUESTIONS, load
from nctdist._studies.options import Options
from nctdist._studies.report import Grid, Report, plain
from nctdist._studies.words import explained, figure, printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

P = ParamSpec("P")


class StudyWarning(UserWarning):
    """A note on an answer: something that was assumed, or that may not be what was meant."""


class Answer:
    """The answer to a question. It prints as the command's does, and each key of `to_dict()` is an attribute."""

    notes: list[str]
    note_kinds: list[str]
    """For each note, "option", "reading", "assumption" or "approximation"."""

    def __init__(self, report: Report) -> None:
        self._report = report
        vars(self).update(plain(report.record) | report.notes.spelled(as_keyword))

    if TYPE_CHECKING:

        def __getattr__(self, key: str) -> Any: ...

    def to_dict(self) -> Any:
        """What the command prints with `--json`, with infinities as floats. For `table` that is a list of rows."""
        return self._report.json(as_keyword)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw what the command's `--plot` does, on `ax` or in a new figure, and return the axes."""
        from nctdist._studies.drawing import draw

        drawn: Axes = draw(self._report.picture(), ax)
        return drawn

    def __repr__(self) -> str:
        return self._report.text()

    def _repr_html_(self) -> str:
        lines = self._report.lines
        parts = [line.html() if isinstance(line, Grid) else f"<p>{escape(printable(line))}</p>" for line in lines]
        if not any(isinstance(line, Grid) for line in lines):
            figures = {key: value for key, value in vars(self).items() if type(value) in (int, float)}
            shown = [figure(value, 6) if isinstance(value, float) else f"{value:,}" for value in figures.values()]
            parts.append(f"<div style='overflow-x: auto'>{Grid([list(figures), shown]).html()}</div>")
        parts += [f"<p><strong>Note:</strong> {escape(printable(note))}</p>" for note in self.notes]
        return f"<div>{''.join(parts)}</div>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the picture, since it cannot hold the way to make it."""
        pictures = []
        with suppress(ValueError):
            pictures.append(partial(copy.copy, self._report.picture()))
        return Answer, (replace(self._report, record=plain(self._report.record), pictures=pictures),)


def function(name: str, options: Callable[P, Options]) -> Callable[P, Answer]:
    """The question of that name, with the keywords of its class of options."""
    question = load(name)
    declared = {one.name: one for one in question.offered}
    first = [key for key in declared if key == "data"]

    def call(*data: Any, **keywords: Any) -> Answer:
        if len(data) > len(first) or (data and "data" in keywords):
            raise TypeError(f"{call.__name__}() takes {'all but the data' if first else 'its options'} by keyword")
        try:
            report = question.ask(question.options(**dict(zip(first, data, strict=False)), **keywords))
        except (ValueError, TypeError, ArithmeticError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(spell(str(error), as_keyword)) from None
        except OSError as error:
            raise ValueError(explained(error)) from error
        answer = Answer(report)
        for note in answer.notes:
            warnings.warn(note, StudyWarning, stacklevel=2)
        return answer

    ordered = [declared[key] for key in dict.fromkeys([*first, *declared])]
    by_place, by_name = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY
    parameters = [
        inspect.Parameter(
            one.name, by_place if one.name in first else by_name, default=one.default, annotation=one.accepts
        )
        for one in ordered
    ]
    vars(call)["__signature__"] = inspect.Signature(parameters, return_annotation=Answer)
    call.__name__ = call.__qualname__ = name.replace("-", "_")
    opening = f"Compute {QUESTIONS[name].summary}.\n\n{question.details}\n\n"
    call.__doc__ = spell(opening + "\n".join(f"{one.name}\n    {one.described}" for one in ordered), as_keyword)
    return call
