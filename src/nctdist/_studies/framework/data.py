"""The options of the questions that read a table, and its columns of measurements."""

import codecs
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from nctdist._messages import option
from nctdist._studies.framework import kinds
from nctdist._studies.framework.kinds import COLUMN, FLAG, TEXT, Kind
from nctdist._studies.framework.labels import note_labels
from nctdist._studies.framework.options import File, Many, One, Option, Options
from nctdist._studies.framework.words import counted
from nctdist._tables import settings as reader
from nctdist._tables.sheets import fold, quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Arrangement, Levels, Piece, Sample, Samples

T = TypeVar("T")

_MOST_STACKED = 12  # columns without a header, that an error offers to take together
_MOST_NAMED = 3  # of the groups that share a note

FILE_HELP = "a text table or a workbook, or - for standard input"


def _encoding(name: Any) -> str:
    try:
        "".encode(name)
    except LookupError:
        raise ValueError(f"{name!r} is not a known text encoding") from None
    return codecs.lookup(name).name


class _Conditions(Kind):
    """Texts such as lot!=B, or a mapping of columns to the labels that are wanted."""

    def items(self, given: object) -> list[Any]:
        if not isinstance(given, Mapping):
            return super().items(given)
        from nctdist._tables.frames import cell_of

        conditions = []
        for column, given_values in given.items():
            if not (values := super().items(given_values)):
                raise ValueError(f"no label is given for column {quoted(kinds.label(column))}, so no row would be used")
            conditions += [reader.Condition(kinds.label(column), str(cell_of(value))) for value in values]
        return conditions


def _condition(text: object) -> reader.Condition:
    if isinstance(text, reader.Condition):
        return text
    if not (match := re.fullmatch(r"(.*?[^<>!=])(!=|==?)(.*)", kinds.label(text), re.DOTALL)):
        raise ValueError(f"{text!r} is not NAME=VALUE or NAME!=VALUE")
    return reader.Condition(match[1], match[3], equal=match[2] != "!=")


class Selecting(Options):
    """The option that chooses rows."""

    where: Option[list[reader.Condition] | None, str | Iterable[str] | Mapping[str, object] | None] = Option(
        _Conditions(_condition, "NAME=VALUE", "text", "repeated"),
        "use only the rows with this value in that column; NAME!=VALUE uses the others",
    )


class Reading(Selecting, section="reading a file (seldom needed)"):
    """The options that say how a file is written."""

    sheet: One[str | None] = Option(TEXT, "the sheet of a workbook; by default the first that has the columns")
    decimal: One[Literal["point", "comma"] | None] = Option(
        kinds.choice(list(reader.MARKS)), "the decimal mark, where 1,234 or 1.234 is ambiguous"
    )
    delimiter: One[Literal["tab", "semicolon", "pipe", "comma", "space"] | None] = Option(
        kinds.choice(list(reader.DELIMITERS)), "what stands between the cells, if it is not detected"
    )
    encoding: One[str | None] = Option(
        Kind(_encoding, "NAME", "text"), "the text's encoding, such as cp1251, if it is not detected"
    )
    missing: Many[str | float] = Option(TEXT.named("CODE").repeated, "a code, such as -999, that marks a missing value")
    empty_labels: One[Literal["fill", "keep"] | None] = Option(
        kinds.choice(["fill", "keep"]), "fill each empty label with the one above it, or keep it empty"
    )


class _Source(Options, kw_only=False):
    data: One[object] = Option(kinds.DATA, FILE_HELP)


class _Rows(Reading, section=Reading.sheet.section):
    all_rows: One[bool] = Option(FLAG, "use even the rows that look like a total, a mean or the like")


class Data(_Rows, _Source):
    """The options of a question about measurements."""

    column: One[str | None] = Option(COLUMN, "the column of measurements; by default the only column of numbers")
    by: Many[str] = Option(COLUMN.repeated, "the column that says which group each row is in; several are crossed")

    @property
    def factors(self) -> list[str]:
        """The columns that make the groups, each once."""
        return distinct(self.by or ())


class Tabling(Reading, section="a result for each row of a table"):
    """The options of a question that adds columns to a table."""

    table: One[object] = Option(kinds.DATA, FILE_HELP)
    output: File = Option(kinds.PATH, "write the table to a .csv, .tsv or .xlsx file", aliases="-o")


READING = tuple(Reading.declared.values())
DATA = tuple(Data.declared.values())


def reading(request: Reading) -> reader.Settings:
    """What the reader is told of a request."""
    given = {name: value for name, value in request.given.items() if name in _Rows.declared}
    return reader.Settings(partial(request.note, kind="reading"), progress=request.progress, **given)


def read(
    request: Data,
    columns: Sequence[str | None],
    within: Sequence[str] = (),
    *,
    arrangement: "Arrangement" = "apart",
    subgroups: Sequence[str] = (),
    visit: "Callable[[Piece], None]" = lambda piece: None,
    percent: bool = False,
    **demands: Any,
) -> "Samples":
    """The samples in the data, split by the request's factors and then by the columns `within`.

    `percent` is that of the reader's settings, `demands` are fields of its `Demands`, and the rest go to
    `read_samples`.
    """
    from nctdist._tables.columns import WhichColumn, position_in
    from nctdist._tables.measurements import Demands
    from nctdist._tables.samples import read_samples

    try:
        samples = read_samples(
            request.data,
            columns,
            [*request.factors, *within],
            replace(reading(request), percent=percent),
            Demands(whole_rows=arrangement == "paired", **demands),
            arrangement=arrangement,
            subgroups=subgroups,
            visit=visit,
        )
    except WhichColumn as error:
        numbers = [at + 1 for name in error.columns if (at := position_in(name)) is not None]
        if arrangement == "stacked" and 1 < len(numbers) <= _MOST_STACKED:
            error.args = (f"{error}; or {option('stack', numbers)} to use them all",)
        raise
    note_labels(request, samples, (sample.levels for sample in samples.groups))
    return samples


def distinct(names: Iterable[str]) -> list[str]:
    """The names of columns, without any that is another spelling of one before it."""
    return list({fold(name): name for name in names}.values())


def named_groups(data: "Samples", by: Sequence[str]) -> "dict[Levels, tuple[str, list[Sample]]]":
    """For each level of `by`, which are the first of the data's factors: what a message calls it, and its samples."""
    groups: dict[Levels, tuple[str, list[Sample]]] = {}
    for part in data.groups:
        levels = part.levels[: len(by)]
        name = ", ".join(f"{column} {quoted(level)}" for column, level in zip(by, levels, strict=True))
        name = name or f"column {quoted(', '.join(data.columns))}"
        groups.setdefault(levels, (name, []))[1].append(part)
    return groups


def each_group(
    groups: "Mapping[Levels, tuple[str, list[Sample]]]", judge: "Callable[[str, list[Sample]], T]"
) -> "tuple[dict[Levels, T], dict[Levels, str]]":
    """What `judge` makes of each of the `named_groups`, and the problems of those that it refuses, if not all."""
    found, problems = {}, {}
    for levels, (name, parts) in groups.items():
        try:
            found[levels] = judge(name, parts)
        except ValueError as error:
            problems[levels] = str(error)
    if not found:
        raise ValueError(next(iter(problems.values())))
    return found, problems


def gather(remarks: Iterable[tuple[object, str, str]]) -> list[str]:
    """From the kind, the group's name and the text of each remark: the first of each kind, naming the other groups."""
    alike: dict[object, list[tuple[str, str]]] = {}
    for kind, name, text in remarks:
        alike.setdefault(kind, []).append((name, text))
    gathered = []
    for (_, text), *others in alike.values():
        names = "; ".join(name for name, _ in others[:_MOST_NAMED])
        if len(others) > _MOST_NAMED:
            names += f"; and {counted(len(others) - _MOST_NAMED, 'more group')}"
        gathered.append(f"{text} (likewise {names})" if others else text)
    return gathered


def refusals(what: str, groups: "Mapping[Levels, tuple[str, object]]", problems: "Mapping[Levels, str]") -> list[str]:
    """A line for each kind of the problems that `each_group` found."""
    named = ((groups[levels][0], problem) for levels, problem in problems.items())
    return [
        f"No {what}: {text}." for text in gather((problem.replace(name, ""), name, problem) for name, problem in named)
    ]
