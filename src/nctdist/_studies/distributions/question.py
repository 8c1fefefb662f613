"""A function of one of the four distributions, at typed values or on each row of a table; and random draws."""

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._studies.distributions.functions import ARGUMENTS, DISTRIBUTIONS, FUNCTIONS, OTHER_NAMES, Distribution
from nctdist._studies.framework import kinds
from nctdist._studies.framework.data import Tabling
from nctdist._studies.framework.options import AnyOption, Each, Many, One, Option, OptionError, UsageError
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Column, Grid, Line, Report
from nctdist._studies.framework.rules import Absent, Bars, Case
from nctdist._studies.framework.words import both, figure, typed

if TYPE_CHECKING:
    from nctdist._studies.framework.pictures import Picture

ANY_PRECISION = ("cdf", "sf", "pdf")  # the functions that take `digits`
SHAPES = tuple(dict.fromkeys(shape for distribution in DISTRIBUTIONS.values() for shape in distribution.shapes))

_DRAWS_AT_ONCE = 2**20


def _argument(name: str, *, several: bool = False) -> Any:
    """An option for one of `ARGUMENTS`. It keeps its text, from which `digits` can compute."""
    argument = ARGUMENTS[name]
    kind = kinds.Kind(kinds.decimal_fraction if name in ("p", "q") else kinds.decimal, name.upper())
    return Option(kind.several if several else kind, argument.meaning, aliases=argument.aliases)


class Evaluation(Tabling):
    """The options of all the functions. The first argument of each may have several values."""

    function: One[str] = Option(kinds.choice([name.replace("_", "-") for name in FUNCTIONS]), default="cdf")
    dist: One[str] = Option(kinds.choice(list(DISTRIBUTIONS), OTHER_NAMES), "which noncentral one", default="t")
    p: Each[str | None] = _argument("p", several=True)
    q: Each[str | None] = _argument("q", several=True)
    logp: Each[str | None] = _argument("logp", several=True)
    logq: Each[str | None] = _argument("logq", several=True)
    k: Each[str | None] = _argument("k", several=True)
    x: Each[str | None] = _argument("x", several=True)
    df: One[str | None] = _argument("df")
    dfn: One[str | None] = _argument("dfn")
    dfd: One[str | None] = _argument("dfd")
    a: One[str | None] = _argument("a")
    b: One[str | None] = _argument("b")
    nc: One[str | None] = _argument("nc")
    digits: One[int | None] = Option(kinds.WHOLE, "compute N digits from the decimals as typed")
    column: Many[str] = Option(
        kinds.TEXT.named("ARG=NAME").repeated, "with a table, take an argument from a column of another name"
    )
    size: One[int] = Option(kinds.WHOLE, "how many draws", default=1)
    seed: One[int | None] = Option(kinds.WHOLE, "makes the draws repeatable")

    @property
    def called(self) -> str:
        """The function's name in the library."""
        return self.function.replace("-", "_")

    @property
    def distribution(self) -> Distribution:
        return DISTRIBUTIONS[self.dist]

    @property
    def arguments(self) -> tuple[str, ...]:
        """The names of the function's arguments, in the library's order."""
        return self.distribution.arguments(FUNCTIONS[self.called].arguments)

    @property
    def results(self) -> tuple[str, ...]:
        return FUNCTIONS[self.called].results or (self.called,)


def _typed(request: Evaluation, arguments: Sequence[str]) -> dict[str, str]:
    """Those of the arguments that were typed. Any other is refused, and so is a value outside its domain."""
    for name in request.given:
        if name not in ARGUMENTS or name in arguments:
            continue
        option = Evaluation.declared[name]
        if name not in SHAPES or "df" not in FUNCTIONS[request.called].arguments:
            raise UsageError(f"{request.called} does not take {option}")
        owners = " or ".join(dist for dist, other in DISTRIBUTIONS.items() if name in other.shapes)
        own = both([str(Evaluation.declared[shape]) for shape in request.distribution.shapes])
        raise UsageError(f"{option} belongs to {Evaluation.dist} {owners}; {Evaluation.dist(request.dist)} takes {own}")
    texts = {name: request.given[name] for name in arguments if name in request.given}
    for name, text in texts.items():  # the library would answer NaN, but a person is told why
        argument = request.distribution.domains[name]
        if not argument.allows(float(text) if request.digits is None else Decimal(text)):
            raise OptionError(f"{name} must be {argument.domain}, not {text}", Evaluation.declared[name])
    return texts


def _absent(request: Evaluation, arguments: Sequence[str]) -> list[AnyOption]:
    return [Evaluation.declared[name] for name in arguments if name not in request.given]


def _compute(request: Evaluation) -> Report:
    name, first = request.called, request.arguments[0]
    if FUNCTIONS[name].t_only and request.dist != "t":
        raise UsageError(f"{name} is for the t alone", Evaluation.dist)
    for several in request.varied:
        if several != first:
            raise UsageError(f"{Evaluation.declared[several]} takes one value here")
    points = [_typed(one, request.arguments) for one in request.each()]
    if request.table is not None:
        return _tabulate(request, points)
    if absent := _absent(request, request.arguments):
        bare = FUNCTIONS[name].bare
        wanted = both([option.name.upper() if option.name == bare else str(option) for option in absent])
        raise UsageError(f"{name} needs {wanted}, or a {Evaluation.table}", *absent)
    rows = [_at(request, point) for point in points]
    if any(isinstance(row[key], float) and math.isnan(row[key]) for row in rows for key in request.results):
        request.note("nan means that there is no such value for these arguments")
    _note_underflow(request, rows)
    listing = "".join(_line(row, request.results) + "\n" for row in rows)
    return Report({"rows": rows}, _lines(request, points, rows), [partial(_picture, request, rows)], listing=listing)


def _note_underflow(request: Evaluation, rows: Sequence[Mapping[str, Any]]) -> None:
    """Remark on a tail or a density that is shown as 0, and is not."""
    name = request.called
    for row in rows if name in ANY_PRECISION and request.digits is None else ():
        if row[name] == 0:
            log = float(request.distribution.function(f"log{name}")(*(row[key] for key in request.arguments)))
            if math.isfinite(log):
                finding = f"at x = {typed(row['x'])} the {name} is not 0, but too small for a double"
                request.note(f"{finding}: its natural logarithm, log{name}, is {figure(log, 8)}", "approximation")
                return


def _at(request: Evaluation, point: Mapping[str, str]) -> dict[str, Any]:
    """The arguments and the results at one point."""
    if request.digits is not None:
        return {**point, request.called: _precisely(request, list(point.values()), request.digits)}
    arguments = {name: float(text) for name, text in point.items()}
    found = request.distribution.function(request.called)(*arguments.values())
    if several := FUNCTIONS[request.called].results:
        return arguments | dict(zip(several, found, strict=True))
    return arguments | {request.called: float(found)}


def _precisely(request: Evaluation, texts: Sequence[str], digits: int) -> str:
    if digits < 1:
        raise UsageError(f"{Evaluation.digits} must be at least 1")
    import mpmath

    function = request.distribution.function(request.called, "nctdist.precise")
    numbers = [text if Decimal(text).is_finite() else float(text) for text in texts]
    return str(mpmath.nstr(function(*numbers, dps=digits), digits, strip_zeros=False))


def _line(row: Mapping[str, object], results: Sequence[str]) -> str:
    return str(row[results[0]]) if len(results) == 1 else "; ".join(f"{name}: {row[name]}" for name in results)


def _lines(request: Evaluation, points: Sequence[Mapping[str, str]], rows: Sequence[Mapping[str, Any]]) -> list[Line]:
    """The answer in words, for a front end that does not want bare numbers."""
    fixed = ", ".join(f"{name} = {text}" for name, text in points[0].items() if name not in request.varied)
    meaning = f"{request.distribution.title} with {fixed}: {FUNCTIONS[request.called].summary}."
    if not request.varied:
        return ["; ".join(f"{name} = {rows[0][name]}" for name in request.results), meaning]
    first = request.arguments[0]
    results = [Column(name, [row[name] for row in rows], str, is_answer=True) for name in request.results]
    return [Grid.of([Column(first, [point[first] for point in points]), *results]), meaning]


def _picture(request: Evaluation, rows: Sequence[Mapping[str, Any]]) -> "Picture":
    from nctdist._studies.distributions.density import picture

    return picture(request.distribution, request.called, rows)


def _tabulate(request: Evaluation, points: Sequence[Mapping[str, str]]) -> Report:
    from nctdist._studies.framework.tabulation import Formula, tabulate

    if len(points) > 1:
        raise UsageError(f"at most one value can be typed with {Evaluation.table}, where it serves every row")
    function = request.distribution.function(request.called)

    def compute(values: Mapping[str, Any]) -> list[list[Any]]:
        ordered = [values[name] for name in request.arguments]
        if FUNCTIONS[request.called].results:  # it takes one point at a time
            return list(map(list, zip(*(function(*point) for point in np.broadcast(*ordered)), strict=True)))
        return [function(*ordered).tolist()]

    constants = {name: float(text) for name, text in points[0].items()}
    return tabulate(
        request, Formula(_columns(request), constants, request.distribution.domains, request.results, compute)
    )


def _columns(request: Evaluation) -> dict[str, str]:
    """The name of the column for each argument that was not typed."""
    columns = {option.name: option.name for option in _absent(request, request.arguments)}
    named = set()
    for text in request.column or ():
        argument, equals, column = text.partition("=")
        if not equals:
            argument, column = request.arguments[0], text
        if argument not in columns:
            left = ", ".join(columns) or "none"
            raise UsageError(f"{Evaluation.column(text)}: the arguments left to read are {left}")
        if argument in named:
            request.note(f"{Evaluation.column} names more than one column for {argument}, and only the last counts")
        named.add(argument)
        columns[argument] = column
    if not columns:
        raise UsageError(f"every argument was typed, which leaves nothing to read from {Evaluation.table}")
    return columns


def draws(request: Evaluation) -> Iterator[list[float]]:
    """The random draws that a request asks for, a block at a time. The request is checked before the first."""
    arguments = request.distribution.arguments(("df", "nc"))
    shapes = list(map(float, _typed(request, arguments).values()))
    if absent := _absent(request, arguments):
        raise UsageError(f"rvs needs {both(list(map(str, absent)))}", *absent)
    draw, rng = request.distribution.function("rvs"), np.random.default_rng(request.seed)
    sizes = (min(_DRAWS_AT_ONCE, request.size - start) for start in range(0, request.size, _DRAWS_AT_ONCE))
    return (np.asarray(draw(*shapes, size, rng=rng)).tolist() for size in sizes)


DISTRIBUTION = Question(
    Evaluation,
    _compute,
    f"One line is printed for each value. With {Evaluation.table}, the arguments come from columns of the same names.",
    cases=[Case("Any function", (), [], "")],
    rules=[
        Bars(Evaluation.table, Evaluation.digits),
        Bars(Absent(Evaluation.table), Evaluation.column, *Tabling.declared.values()),
    ],
)
