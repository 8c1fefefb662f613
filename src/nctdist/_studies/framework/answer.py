"""A question as a Python function, and the `Answer` that it returns."""

import inspect
import warnings
from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING, Any, ParamSpec

from nctdist._messages import as_keyword, spell
from nctdist._studies import QUESTIONS, load
from nctdist._studies.framework.options import AnyOption, Options, UsageError
from nctdist._studies.framework.report import Grid, Report, plain, sentence
from nctdist._studies.framework.words import explained, figure, printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

P = ParamSpec("P")


class StudyWarning(UserWarning):
    """A note on an answer: something that was assumed, or that may not be what was meant.

    To make every note an error:

    >>> import warnings
    >>> from nctdist import studies
    >>> with warnings.catch_warnings(action="error", category=studies.StudyWarning):
    ...     studies.sample_size(d=1, power=0.2)
    Traceback (most recent call last):
    nctdist.studies.StudyWarning: `power` 0.2 is unusually low; did you mean 0.8?
    """


class Answer:
    """The answer to a question. It prints as the command's does, and each key of `to_dict()` is an attribute.

    >>> from nctdist import studies
    >>> answer = studies.sample_size(d=0.5)
    >>> answer.n, answer.to_dict()["total"]
    (64, 128)
    """

    notes: list[str]
    """Remarks on what was assumed, or may not be what was meant."""
    note_kinds: list[str]
    """For each note, "option", "reading", "assumption" or "approximation"."""

    def __init__(self, report: Report) -> None:
        self._report = report
        safe = {key: value for key, value in report.record.items() if key not in report.cautions}
        vars(self).update(plain(safe) | report.notes.spelled(as_keyword))

    def __getattr__(self, key: str) -> Any:
        """A key that is easily mistaken for another is given with a warning. The others are plain attributes."""
        report = vars(self).get("_report")
        if report is None or key not in report.cautions:
            raise AttributeError(f"this answer has no key {key!r}", name=key, obj=self)
        warnings.warn(report.cautions[key], StudyWarning, stacklevel=2)
        return plain(report.record[key])

    def to_dict(self) -> Any:
        """What the command prints with `--json`, with infinities as floats. For `table` that is a list of rows."""
        return self._report.json(as_keyword)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw what the command's `--plot` does, on the axes `ax` or in a new figure, and return the axes."""
        from nctdist._studies.framework.drawing import draw

        drawn: Axes = draw(self._report.picture(), ax)
        return drawn

    def __repr__(self) -> str:
        return self._report.text()

    def _repr_html_(self) -> str:
        lines = self._report.lines
        parts = [line.html() if isinstance(line, Grid) else f"<p>{escape(sentence(line))}</p>" for line in lines]
        if not any(isinstance(line, Grid) for line in lines):
            figures = {key: value for key, value in vars(self).items() if type(value) in (int, float)}
            shown = [figure(value, 6) if isinstance(value, float) else f"{value:,}" for value in figures.values()]
            parts.append(f"<div style='overflow-x: auto'>{Grid([list(figures), shown]).html()}</div>")
        parts += [f"<p><strong>Note:</strong> {escape(printable(note))}</p>" for note in self.notes]
        return f"<div>{''.join(parts)}</div>"

    def __getstate__(self) -> dict[str, Any]:
        from nctdist._studies.framework.stored import as_data

        return as_data(self._report)

    def __setstate__(self, state: dict[str, Any]) -> None:
        from nctdist._studies.framework.stored import from_data

        Answer.__init__(self, from_data(state))


def function(name: str, options: Callable[P, Options], example: str) -> Callable[P, Answer]:
    """The question of that name as a function, whose keywords are its `options`. The `example` ends its docstring."""
    question = load(name)
    offered = sorted(question.offered, key=lambda option: option.name != "data")
    takes_data = question.takes_data

    def call(*data: Any, **keywords: Any) -> Answer:
        if data and (not takes_data or len(data) > 1 or "data" in keywords):
            which = "all but the data" if takes_data else "its options"
            raise TypeError(f"{call.__name__}() takes {which} by keyword")
        try:
            report = question.answer(question.options(**({"data": data[0]} if data else {}), **keywords))
        except (ValueError, TypeError, ArithmeticError) as error:
            raise _in_keywords(error) from None
        except OSError as error:
            raise ValueError(explained(error)) from error
        answer = Answer(report)
        for note in answer.notes:
            warnings.warn(note, StudyWarning, stacklevel=2)
        return answer

    vars(call)["__signature__"] = inspect.Signature(list(map(_parameter, offered)), return_annotation=Answer)
    call.__name__ = call.__qualname__ = name.replace("-", "_")
    paragraphs = [
        f"Compute {QUESTIONS[name].summary}.",
        question.details,
        "\n".join(f"{option.name}\n    {option.described}" for option in offered),
        "Returns an `Answer`, which prints as sentences and has each figure as an attribute.",
        inspect.cleandoc(example),
    ]
    call.__doc__ = spell("\n\n".join(paragraphs), as_keyword)
    return call


def _in_keywords(error: Exception) -> BaseException:
    """The error with its options spelled as keywords. Unless it is surely the caller's, it keeps its traceback."""
    kind = TypeError if isinstance(error, TypeError) else ValueError
    spelled = kind(spell(str(error), as_keyword))
    return spelled if isinstance(error, UsageError) else spelled.with_traceback(error.__traceback__)


def _parameter(option: AnyOption) -> inspect.Parameter:
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD if option.name == "data" else inspect.Parameter.KEYWORD_ONLY
    default = None if option.confirmable else option.default
    return inspect.Parameter(option.name, kind, default=default, annotation=option.accepts)
