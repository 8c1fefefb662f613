"""Tolerance limits."""

import math
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from nctdist import tolerance
from nctdist._models.processes.batches import analyse
from nctdist._models.processes.coverage import about
from nctdist._models.summary import pooled_sd
from nctdist._studies.framework import kinds, pictures
from nctdist._studies.framework.data import DATA, Data, each_group, factors, named_groups, read, refusals, skipped
from nctdist._studies.framework.options import File, One, Option, Spelled, confidence, level, plot
from nctdist._studies.framework.pictures import ANSWER, NEUTRAL, Layer, Panel
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Grid, Line, Report
from nctdist._studies.framework.rules import Among, Bars, Case, Needs
from nctdist._studies.framework.words import chance, counted, figure, percent, typed
from nctdist._studies.processes.charts import axis
from nctdist._studies.processes.ranked import Ranking

if TYPE_CHECKING:
    from nctdist._numerics.arguments import Array
    from nctdist._tables.samples import Levels, Sample, Samples

_ENDS = {"lower": ("low",), "upper": ("high",), "both": ("low", "high")}
_TITLES = {"lower": "Lower tolerance limit", "upper": "Upper tolerance limit", "both": "Tolerance interval"}
_WHERE = {"lower": "above", "upper": "below", "both": "within"}
_COUNTED_FROM = {"lower": "the lowest", "upper": "the highest", "both": "either end"}
_MOST_TAGGED = 8  # groups whose limits are written out in a picture
_FORMULAS = {"lower": "mean - k*SD", "upper": "mean + k*SD", "both": "mean +/- k*SD"}
_LARGEST_LOG_MEAN, _LARGEST_LOG_SD = 20, 3  # that are likely: values of 5e8, or spread over five decades


class Tolerance(Data):
    batch: One[str | None] = Option(kinds.COLUMN, "allow for variation between these, by ANOVA as in CMH-17")
    coverage: Spelled[float] = level("fraction of the population to hold", 0.9)
    confidence: Spelled[float] = confidence()
    side: One[Literal["lower", "upper", "both"]] = Option(
        kinds.choice(
            list(_ENDS), {"two-sided": "both", "2": "both"}, refused=kinds.vague("one-sided 1", "lower or upper")
        ),
        "which limits",
        default="lower",
    )
    log: One[bool] = Option(kinds.FLAG, "the data are lognormal")
    nonparametric: One[bool] = Option(
        kinds.FLAG, "assume no distribution: the limits are values of the sample, chosen by rank"
    )
    n: One[int | None] = Option(kinds.WHOLE, "sample size, in place of data")
    mean: One[float | None] = Option(kinds.FINITE, "sample mean; of natural logarithms if the data are lognormal")
    sd: One[float | None] = Option(kinds.POSITIVE, "sample standard deviation, on the scale of the mean")
    df: One[float | None] = Option(kinds.NUMBER, "those of the SD, if not n - 1")
    plot: File = plot("the data with their limits")


def _answer(request: Tolerance) -> Report:
    report = _reported(request) if request.data is None else _measured(request)
    report.record |= {
        "coverage": request.coverage,
        "confidence": request.confidence,
        "side": request.side,
        "log": request.log,
    }
    report.record["nonparametric"] = request.nonparametric
    return report


def _with_limits(request: Tolerance, samples: list[dict[str, Any]]) -> None:
    """Give each sample its factor, and its limits if it has a mean. An analysis of its batches is used up."""
    sizes = sorted({sample[size] for sample in samples for size in ("n", "batches") if size in sample})
    factors = tolerance.factor(
        sizes, request.coverage, request.confidence, sides=2 if request.side == "both" else 1, df=request.df
    )
    factor_of = dict(zip(sizes, np.ravel(factors).tolist(), strict=True))
    for sample in samples:
        k, analysis = factor_of[sample["n"]], sample.pop("analysis", None)
        sample["k"] = k = k if analysis is None else analysis.factor(k, factor_of[analysis.batches])
        if sample["mean"] is not None:
            limits = about(sample["mean"], k * sample["sd"], side=request.side, log=request.log)
            sample["low"], sample["high"] = map(float, limits)


def _sample(n: int, mean: float | None, sd: float | None) -> dict[str, Any]:
    return {"low": None, "high": None, "k": None, "n": n, "mean": mean, "sd": sd}


def _reported(request: Tolerance) -> Report:
    n = request[Tolerance.n]
    if (
        request.log
        and request.mean is not None
        and request.sd
        and (request.mean > _LARGEST_LOG_MEAN or request.sd > _LARGEST_LOG_SD)
    ):
        request.note(
            f"with {Tolerance.log}, {Tolerance.mean} and {Tolerance.sd} are those of the natural logarithms, but "
            "these look like the data's own"
        )
    sample = _sample(n, request.mean, request.sd)
    _with_limits(request, [sample])
    pooled = "" if request.df is None else f"; the SD has df = {typed(request.df)}"
    headline = f"Tolerance factor: k = {figure(sample['k'], 6)} for n = {n:,}"
    lines = (
        [headline, _promise(request, _FORMULAS[request.side])] if request.mean is None else _single(request, sample, "")
    )
    return Report(
        sample | {"df": n - 1 if request.df is None else request.df}, [*lines, _assumed(request) + pooled + "."]
    )


def _measured(request: Tolerance) -> Report:
    from nctdist._studies.processes.assumptions import Checker

    ranking = Ranking(request.coverage, request.confidence, request.side)
    how: dict[str, Any] = (
        {"visit": ranking.add, "non_detects": request.side == "upper"} if request.nonparametric else {}
    )
    data = read(
        request,
        [request.column],
        [] if request.batch is None else [request.batch],
        log=request.log,
        apart=len(factors(request)),
        **how,
    )
    column, by, batch = data.columns[0], data.by, None
    if request.batch is not None:
        *by, batch = by
    named, batched = named_groups(data, by), batch is not None
    if request.nonparametric:
        ranking.prepare()
    estimates, problems = each_group(
        named, ranking.limits if request.nonparametric else partial(_estimate, batched=batched)
    )
    described = ranking.described if request.nonparametric else partial(_described, batched=batched)
    samples = {levels: estimates.get(levels) or described(parts) for levels, (_, parts) in named.items()}
    if request.nonparametric:
        ranking.note_shortfall(request)
    else:
        _with_limits(request, list(estimates.values()))
    checker = Checker(data.factors, of_limit=True, log=request.log, batched=batched, any_shape=request.nonparametric)
    checker.check(request, dict(named[levels] for levels in estimates))
    unit = data.unit if data.unit in ("", "%") else f" {data.unit}"
    record: dict[str, Any]
    lines: list[Line]
    if by:
        rows = [
            {
                "group": ", ".join(levels),
                "levels": dict(zip(by, levels, strict=True)),
                **sample,
                "problem": problems.get(levels),
            }
            for levels, sample in samples.items()
        ]
        record = {"groups": rows, "by": ", ".join(by)}
        lines = [
            f"{_TITLES[request.side]}s for {column}{data.unit and ', in '}{data.unit}",
            _table(request, by, samples),
        ]
        lines += [
            _promise(
                request,
                "its limits" if request.side == "both" else "its limit",
                "each population",
                "that" * request.nonparametric,
            )
        ]
        lines += refusals("limit", named, problems)
    else:
        record, lines = samples[()], [*_single(request, samples[()], f" for {column}", unit)]
    record |= {"column": column, "unit": data.unit or None, "batch": batch, "empty_cells": data.empty_cells}
    picture = partial(_picture, request, data, named, samples, checker.differing)
    return Report(record, [*lines, _assumed(request) + ".", *skipped(data)], [picture])


def _described(parts: "list[Sample]", *, batched: bool) -> dict[str, Any]:
    sample = _sample(sum(part.summary.n for part in parts), parts[0].summary.mean, parts[0].summary.sd)
    return sample | {"batches": len(parts)} if batched else sample


def _estimate(name: str, parts: "list[Sample]", *, batched: bool) -> dict[str, Any]:
    """A group's size, mean and SD, from its batches or its one sample."""
    sample = _described(parts, batched=batched)
    if batched:
        analysis = analyse(name, [part.summary for part in parts])
        return sample | {"mean": analysis.mean, "sd": analysis.sd, "analysis": analysis}
    pooled_sd(name, parts[0].summary)
    return sample


def _limits(request: Tolerance, sample: dict[str, Any]) -> list[str]:
    limits = [sample[end] for end in _ENDS[request.side]]
    if request.nonparametric or None in limits:
        return ["-" if limit is None else typed(limit) for limit in limits]
    return [figure(limit, 5, resolving=sample["sd"] * (limit if request.log else 1)) for limit in limits]


def _figures(request: Tolerance, sample: dict[str, Any]) -> dict[str, str]:
    """What stands between the size and the limits."""
    if request.nonparametric:
        rank, achieved = sample["rank"], sample["achieved_confidence"]
        return {"rank": f"{rank:,}" if rank else "-", "confidence": chance(achieved) if rank else "-"}
    mean, sd = figure(sample["mean"], 5, resolving=sample["sd"]), "-" if sample["n"] == 1 else figure(sample["sd"])
    return {"mean": mean, "SD": sd, "k": "-" if sample["k"] is None else figure(sample["k"], 5)}


def _size(sample: dict[str, Any]) -> str:
    batches = f" in {sample['batches']:,} batches" if "batches" in sample else ""
    return f"n = {sample['n']:,}{batches}" + (
        f" with {counted(low, 'non-detect')}" if (low := sample.get("non_detects")) else ""
    )


def _single(request: Tolerance, sample: dict[str, Any], subject: str, unit: str = "") -> list[str]:
    figures = _figures(request, sample)
    achieved = figures.pop("confidence", "")
    facts = ", ".join(f"{name} = {shown}" for name, shown in figures.items())
    return [
        f"{_TITLES[request.side]}{subject}: {' to '.join(limit + unit for limit in _limits(request, sample))}",
        _promise(request, "it", achieved=achieved),
        f"{_size(sample)}, {facts}{f' from {_COUNTED_FROM[request.side]}' * request.nonparametric}.",
    ]


def _table(request: Tolerance, by: list[str], samples: "dict[Levels, dict[str, Any]]") -> Grid:
    counts = ["n", *(key for key in ("batches", "non_detects") if any(one.get(key) for one in samples.values()))]
    rows = [
        [
            ", ".join(levels),
            *(f"{sample[key]:,}" for key in counts),
            *_figures(request, sample).values(),
            *_limits(request, sample),
        ]
        for levels, sample in samples.items()
    ]
    headings = [*(key.replace("_", "-") for key in counts), *_figures(request, next(iter(samples.values())))]
    return Grid([[", ".join(by), *headings, *_ENDS[request.side]], *rows])


def _promise(request: Tolerance, limit: str, population: str = "the population", achieved: str = "") -> str:
    level, where = achieved or percent(request.confidence), f"{_WHERE[request.side]} {limit}"
    return f"With {level} confidence, at least {percent(request.coverage)} of {population} lies {where}."


def _assumed(request: Tolerance) -> str:
    if request.nonparametric:
        return "Assumes a random sample, from a population of any shape"
    law, scale = ("lognormal", "; mean and SD are of natural logarithms") if request.log else ("normal", "")
    if request.batch is None:
        return f"Assumes a random sample from a {law} population{scale}"
    return f"Assumes random {law} batches of equal spread; approximate, by the ANOVA method of CMH-17{scale}"


def _picture(
    request: Tolerance,
    data: "Samples",
    groups: "dict[Levels, tuple[str, list[Sample]]]",
    samples: "dict[Levels, dict[str, Any]]",
    differing: dict[str, int],
) -> pictures.Picture:
    """Each group with its limits; or one population batch by batch, with its limits across them."""
    limits = [[one[end] for end in _ENDS[request.side] if one[end] is not None] for one in samples.values()]
    tags = [shown for one in samples.values() for shown in _limits(request, one) if shown != "-"]
    means = [
        [math.exp(one["mean"]) if request.log else one["mean"]] * (not request.nonparametric)
        for one in samples.values()
    ]
    name, centre = _TITLES[request.side].lower(), "geometric mean" if request.log else "mean"
    level = (
        percent(request.confidence)
        if not request.nonparametric
        else chance(min(one["achieved_confidence"] or 1 for one in samples.values()))
    )
    title = f"{_TITLES[request.side]}: {percent(request.coverage)} coverage, {level} confidence"
    if () in groups:
        xlabel, parts, sizes = _batches(data, differing.get(groups[()][0]))
        layers = pictures.dots(list(parts.values()), data.groups)
        layers += [Layer("levels", (), means[0], centre, NEUTRAL)] * (not request.nonparametric)
        layers.append(Layer("levels", (), limits[0], name, ANSWER, tags=tags))
        title, names = (
            f"{title}\n{_size(samples[()])}{', not drawn' * bool(samples[()].get('non_detects'))}",
            list(parts),
        )
    else:
        layers = pictures.dots([[part.points for part in parts] for _, parts in groups.values()], data.groups)
        layers += [pictures.dashes(means, centre, NEUTRAL)] * (not request.nonparametric)
        layers.append(pictures.dashes(limits, name, ANSWER, tags if len(groups) <= _MOST_TAGGED else ()))
        xlabel, names = ", ".join(data.by[: len(factors(request))]), list(map(", ".join, groups))
        sizes = [one["n"] for one in samples.values()]
    scale: Literal["log", "linear"] = "log" if request.log else "linear"
    return pictures.Picture(title, [Panel(layers, xlabel, axis(data.columns[0], data.unit), scale, names, sizes)])


def _batches(data: "Samples", differing: int | None) -> "tuple[str, dict[str, list[Array]], list[int]]":
    """Their column, values and sizes: of those that were named, or else of those that a check found to differ."""
    column, parts = ", ".join(data.by), {part.label if data.by else "": [part.points] for part in data.groups}
    sizes = [part.summary.n for part in data.groups] if data.by else []
    if differing is not None:
        points, labels = data.groups[0].points, data.groups[0].factors[differing]
        column, parts = data.factors[differing], {label: [points[labels == label]] for label in dict.fromkeys(labels)}
        sizes = [] if pictures.thinned(data.groups) else [values.size for (values,) in parts.values()]
    if len(parts) > pictures.MAX_STRIPS:
        return column, {"": [values for (values,) in parts.values()]}, []
    return column, parts, sizes


TOLERANCE = Question(
    Tolerance,
    _answer,
    "They hold at least the stated fraction of the population, with the stated confidence. The defaults are those of a "
    f"B-basis value, and {Tolerance.coverage(0.99)} that of an A-basis one. A note says if the data clearly are not "
    "normal, hold an outlier, drift or differ between batches; silence does not prove them fit for design. Without "
    f"data, {Tolerance.n} gives the factor k alone.",
    cases=[
        Case(
            "From data",
            Tolerance.data,
            [*DATA, Tolerance.batch, Tolerance.nonparametric, Tolerance.plot],
            "strength.csv --column strength --batch lot",
            [
                Bars(Among(Tolerance.side, "both"), Tolerance.batch, why=", since its method is one-sided"),
                Bars(Tolerance.nonparametric, Tolerance.batch, Tolerance.log),
            ],
        ),
        Case(
            "From a size, mean and SD",
            Tolerance.n,
            [Tolerance.mean, Tolerance.sd, Tolerance.df],
            "--n 30 --coverage 0.99 --mean 412 --sd 9.5",
            [Needs(Tolerance.mean, Tolerance.sd), Needs(Tolerance.sd, Tolerance.mean)],
        ),
    ],
    examples=[
        "strength.csv --column strength --coverage 0.9 --confidence 0.95",
        "strength.csv --column strength --by lot --side both",
        "wells.csv --side upper --nonparametric",
    ],
    lacking=f"give {Tolerance.data}, or else {Tolerance.n} alone or with both {Tolerance.mean} and {Tolerance.sd}",
)
