"""The functions of the four distributions as a question, for the page. The command has its own, with tables."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from nctdist._messages import option
from nctdist._studies.distributions.functions import ARGUMENTS, DISTRIBUTIONS, FUNCTIONS, OTHER_NAMES
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Each, One, Option, Options, UsageError
from nctdist._studies.framework.pictures import ANSWER, Layer, Panel, Picture
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Grid, Line, Report
from nctdist._studies.framework.rules import Among, Bars, Case, Needs
from nctdist._studies.framework.words import either, figure, typed

_UPPER = ("sf", "logsf", "isf", "ilogsf", "nc_from_sf")
_LOWER = ("cdf", "logcdf", "ppf", "ilogcdf", "nc_from_cdf", "df_from_cdf", "median")
_GIVES = {  # the argument that a function's value is
    **dict.fromkeys(["ppf", "isf", "ilogcdf", "ilogsf", "mean", "median", "mode"], "x"),
    **{"nc_from_cdf": "nc", "nc_from_sf": "nc", "df_from_cdf": "df"},
    **{"cdf": "p", "sf": "q", "logcdf": "logp", "logsf": "logq"},
}
_EXAMPLES = {
    "t": ("Noncentral t", "--x 3 --df 10 --nc 2"),
    "f": ("Noncentral F", "--x 3.1 --dfn 2 --dfd 84 --nc 10.2"),
    "chi2": ("Noncentral chi-square", "--x 7.8 --df 3 --nc 10"),
    "beta": ("Noncentral beta", "--x 0.5 --a 3 --b 8 --nc 10"),
}
_OUT_OF_SIGHT = 0.002  # the tail at which a picture ends
_FARTHEST = 8  # interquartile ranges beyond a quartile, at which it ends in a heavy tail; twice that to reach a point


@dataclass(frozen=True, eq=False, repr=False)
class Titled(kinds.Kind):
    """A choice among names that need a few words each."""

    titles: Mapping[str, str] = field(default_factory=dict)


_TITLES = {name.replace("_", "-"): f"{function.summary}: {name}" for name, function in FUNCTIONS.items()}
_FUNCTION = Titled(**vars(kinds.choice(list(_TITLES))), titles=_TITLES)
_NUMBERS, _FRACTIONS = kinds.NUMBER.several, kinds.FRACTION.several


class Point(Options):
    dist: One[str] = Option(kinds.choice(list(DISTRIBUTIONS), OTHER_NAMES), "Distribution", "", default="t")
    function: One[str] = Option(_FUNCTION, "Compute", "", default="cdf")
    p: Each[float | None] = Option(_FRACTIONS, "Lower tail p", ARGUMENTS["p"].meaning)
    q: Each[float | None] = Option(_FRACTIONS, "Upper tail q", ARGUMENTS["q"].meaning)
    logp: Each[float | None] = Option(_NUMBERS, "Logarithm of p", ARGUMENTS["logp"].meaning)
    logq: Each[float | None] = Option(_NUMBERS, "Logarithm of q", ARGUMENTS["logq"].meaning)
    k: Each[float | None] = Option(_NUMBERS, "Order k", ARGUMENTS["k"].meaning)
    x: Each[float | None] = Option(_NUMBERS, "x", ARGUMENTS["x"].meaning)
    df: One[float | None] = Option(kinds.NUMBER, "Degrees of freedom", "any positive number; inf makes the t normal")
    dfn: One[float | None] = Option(kinds.NUMBER, "Numerator df", "any positive number", aliases="df1")
    dfd: One[float | None] = Option(kinds.NUMBER, "Denominator df", "any positive number, or inf", aliases="df2")
    a: One[float | None] = Option(kinds.NUMBER, "First shape a", "any positive number", aliases="shape1")
    b: One[float | None] = Option(kinds.NUMBER, "Second shape b", "any positive number", aliases="shape2")
    nc: One[float | None] = Option(kinds.NUMBER, "Noncentrality", "0 gives the central distribution", aliases="ncp")

    @property
    def called(self) -> str:
        return self.function.replace("-", "_")

    @property
    def arguments(self) -> tuple[str, ...]:
        return DISTRIBUTIONS[self.dist].arguments(FUNCTIONS[self.called].arguments)


def _answer(request: Point) -> Report:
    name, function, first = request.called, FUNCTIONS[request.called], request.arguments[0]
    if function.t_only and request.dist != "t":
        raise UsageError(f"{Point.function(request.function)} is for the t alone")
    for several in request.varied.keys() - {first}:
        raise UsageError(f"{option(several)} takes one value here")
    records = [_at(point) for point in request.each()]
    results = function.results or (name,)
    shown = [[str(record[key]) for key in results] for record in records]
    fixed = ", ".join(f"{key} = {typed(request.given[key])}" for key in request.arguments if key not in request.varied)
    meaning = f"{_EXAMPLES[request.dist][0]} with {fixed}: {function.summary}."
    lines: list[Line]
    if request.varied:
        rows = ([typed(record[first]), *cells] for record, cells in zip(records, shown, strict=True))
        lines = [Grid([[first, *results], *rows]), meaning]
        return Report({"rows": records}, lines, [partial(_picture, request, records)])
    lines = ["; ".join(f"{key} = {cell}" for key, cell in zip(results, shown[0], strict=True)), meaning]
    return Report(records[0], lines, [partial(_picture, request, records)])


def _at(request: Point) -> dict[str, Any]:
    distribution, point = DISTRIBUTIONS[request.dist], {key: float(request.given[key]) for key in request.arguments}
    for key, value in point.items():
        if not (argument := distribution.domains[key]).allows(value):
            raise ValueError(f"{option(key)} must be {argument.domain}, not {typed(value)}")
    found = distribution.function(request.called)(*point.values())
    if several := FUNCTIONS[request.called].results:
        return point | dict(zip(several, found, strict=True))
    if math.isnan(found):
        request.note(f"nan means that there is no such value for this {either(list(map(option, request.arguments)))}")
    return point | dict.fromkeys([request.called, _GIVES.get(request.called, request.called)], float(found))


def _picture(request: Point, records: list[dict[str, Any]]) -> Picture:
    """The density, with each x marked, and the tail shaded if there is only one."""
    distribution, first = DISTRIBUTIONS[request.dist], records[0]
    names = distribution.arguments(("df", "nc"))
    if any(record[key] != first[key] for record in records for key in names):
        raise ValueError("these values do not settle one distribution")
    shapes = [first[key] for key in names]
    ends = [_OUT_OF_SIGHT, 0.25, 0.75, 1 - _OUT_OF_SIGHT]
    low, lower, upper, high = distribution.function("ppf")(ends, *shapes).tolist()
    reach = _FARTHEST * (upper - lower)
    if not 0 < reach < math.inf:
        raise ValueError("this distribution is too narrow or too wide to draw")
    marks = [record["x"] for record in records if lower - 2 * reach < record.get("x", math.nan) < upper + 2 * reach]
    edges = np.linspace(min([max(low, lower - reach), *marks]), max([min(high, upper + reach), *marks]), 300)
    grid = np.union1d((edges[1:] + edges[:-1]) / 2, marks)  # an end may be next to a pole
    density = distribution.function("pdf")(grid, *shapes)
    layers = [Layer("line", grid, density)]
    if len(records) == len(marks) == 1 and request.called in (*_LOWER, *_UPPER):
        side, within = ("cdf", grid <= marks[0]) if request.called in _LOWER else ("sf", grid >= marks[0])
        area = figure(float(distribution.function(side)(marks[0], *shapes)))
        layers.append(Layer("area", grid[within], density[within], f"{side} = {area}"))
    if marks:
        layers.append(Layer("uprights", marks, (), f"x = {figure(marks[0])}" if len(marks) == 1 else "x", ANSWER))
    title = ", ".join([_EXAMPLES[request.dist][0], *(f"{key} = {figure(first[key])}" for key in names)])
    return Picture(title, [Panel(layers, "x", "density", "density")])


def _case(dist: str) -> Case:
    (title, example), distribution = _EXAMPLES[dist], DISTRIBUTIONS[dist]
    rules: list[Bars | Needs] = []
    every = {key for function in FUNCTIONS.values() for key in distribution.arguments(function.arguments)}
    for name, function in FUNCTIONS.items():
        chosen, own = Among(Point.function, name.replace("_", "-")), distribution.arguments(function.arguments)
        rules += [
            Bars(chosen, *(Point.declared[key] for key in sorted(every - set(own)))),
            Needs((chosen,), *(Point.declared[key] for key in own)),
        ]
    shapes = [Point.declared[key] for key in distribution.shapes]
    return Case(title, Among(Point.dist, dist), shapes, f"--dist {dist} --function cdf {example}", rules)


DISTRIBUTION = Question(
    Point,
    _answer,
    "Several values of the first argument, set off by spaces, give a table.",
    list(map(_case, DISTRIBUTIONS)),
    examples=["--p 0.95 --q 0.05 --logp -3 --logq -3 --k 2"],
)
