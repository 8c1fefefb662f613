"""Tolerance limits."""

import math
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from nctdist import tolerance
from nctdist._applications.batches import analyse
from nctdist._applications.coverage import about
from nctdist._applications.summary import pooled_sd
from nctdist._studies import kinds, pictures
from nctdist._studies.data import DATA, Data, each_group, named_groups, read, skipped
from nctdist._studies.options import File, One, Option, Spelled, confidence, level, plot
from nctdist._studies.question import Question
from nctdist._studies.report import Grid, Line, Report
from nctdist._studies.rules import Among, Bars, Case, Needs
from nctdist._studies.words import figure, percent, typed

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels, Sample, Samples

_ENDS = {"lower": ("low",), "upper": ("high",), "both": ("low", "high")}
_TITLES = {"lower": "Lower tolerance limit", "upper": "Upper tolerance limit", "both": "Tolerance interval"}
_WHERE = {"lower": "above", "upper": "below", "both": "within"}
_FORMULAS = {"lower": "mean - k*SD", "upper": "mean + k*SD", "both": "mean +/- k*SD"}
_LARGEST_LOG_MEAN, _LARGEST_LOG_SD = 20, 3  # that are likely: values of 5e8, or spread over five decades


class Tolerance(Data):
    batch: One[str | None] = Option(kinds.COLUMN, "Batches", "allow for variation between these, by ANOVA as in CMH-17")
    coverage: Spelled[float] = level("Coverage", "fraction of the population to hold", 0.9)
    confidence: Spelled[float] = confidence()
    side: One[Literal["lower", "upper", "both"]] = Option(
        kinds.choice(
            list(_ENDS), {"two-sided": "both", "2": "both"}, refused=kinds.vague("one-sided 1", "lower or upper")
        ),
        "Side",
        "which limits",
        default="lower",
    )
    log: One[bool] = Option(kinds.FLAG, "Lognormal", "the data are lognormal")
    n: One[int | None] = Option(kinds.WHOLE, "Sample size", "sample size, in place of data")
    mean: One[float | None] = Option(
        kinds.FINITE, "Mean", "sample mean; of natural logarithms if the data are lognormal"
    )
    sd: One[float | None] = Option(kinds.POSITIVE, "SD", "sample standard deviation, likewise")
    df: One[float | None] = Option(kinds.NUMBER, "Degrees of freedom", "those of the SD, if not n - 1")
    plot: File = plot("the data with their limits")


def _answer(ask: Tolerance) -> Report:
    report = _reported(ask) if ask.data is None else _measured(ask)
    report.record |= {"coverage": ask.coverage, "confidence": ask.confidence, "side": ask.side, "log": ask.log}
    return report


def _with_limits(ask: Tolerance, samples: list[dict[str, Any]]) -> None:
    """Give each sample its factor, and its limits if it has a mean. An analysis of its batches is used up."""
    sizes = sorted({sample[size] for sample in samples for size in ("n", "batches") if size in sample})
    factors = tolerance.factor(sizes, ask.coverage, ask.confidence, sides=2 if ask.side == "both" else 1, df=ask.df)
    factor_of = dict(zip(sizes, np.ravel(factors).tolist(), strict=True))
    for sample in samples:
        k, analysis = factor_of[sample["n"]], sample.pop("analysis", None)
        sample["k"] = k = k if analysis is None else analysis.factor(k, factor_of[analysis.batches])
        if sample["mean"] is not None:
            limits = about(sample["mean"], k * sample["sd"], side=ask.side, log=ask.log)
            sample["low"], sample["high"] = map(float, limits)


def _sample(n: int, mean: float | None, sd: float | None) -> dict[str, Any]:
    return {"low": None, "high": None, "k": None, "n": n, "mean": mean, "sd": sd}


def _reported(ask: Tolerance) -> Report:
    n = ask[Tolerance.n]
    if ask.log and ask.mean is not None and ask.sd and (ask.mean > _LARGEST_LOG_MEAN or ask.sd > _LARGEST_LOG_SD):
        ask.note(
            f"with {Tolerance.log}, {Tolerance.mean} and {Tolerance.sd} are those of the natural logarithms, but "
            "these look like the data's own"
        )
    sample = _sample(n, ask.mean, ask.sd)
    _with_limits(ask, [sample])
    pooled = "" if ask.df is None else f"; the SD has df = {typed(ask.df)}"
    headline = f"Tolerance factor: k = {figure(sample['k'], 6)} for n = {n:,}"
    lines = [headline, _promise(ask, _FORMULAS[ask.side])] if ask.mean is None else _single(ask, sample, "")
    return Report(sample | {"df": n - 1 if ask.df is None else ask.df}, [*lines, _assumed(ask) + pooled + "."])


def _measured(ask: Tolerance) -> Report:
    from nctdist._studies.assumptions import note_doubts

    data = read(ask, [ask.column], [] if ask.batch is None else [ask.batch], log=ask.log, apart=len(ask.by or ()))
    column, by, batch = data.columns[0], data.by, None
    if ask.batch is not None:
        *by, batch = by
    named = named_groups(data, by)
    estimates, problems = each_group(named, partial(_estimate, batched=batch is not None))
    _with_limits(ask, list(estimates.values()))
    samples = {
        levels: estimates.get(levels) or _described(parts, batched=batch is not None)
        for levels, (_, parts) in named.items()
    }
    note_doubts(ask, dict(named[levels] for levels in estimates), data.factors, batch=batch, log=ask.log)
    groups = {", ".join(levels) or column: parts for levels, (_, parts) in named.items()}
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
        lines = [f"{_TITLES[ask.side]}s for {column}{data.unit and ', in '}{data.unit}", _table(ask, by, samples)]
        lines += [_promise(ask, "its limits" if ask.side == "both" else "its limit", "each population")]
        lines += [f"No limit: {problem}." for problem in problems.values()]
    else:
        record, lines = samples[()], [*_single(ask, samples[()], f" for {column}", unit)]
    record |= {"column": column, "unit": data.unit or None, "batch": batch, "empty_cells": data.empty_cells}
    return Report(
        record, [*lines, _assumed(ask) + ".", *skipped(data)], [partial(_picture, ask, data, by, groups, samples)]
    )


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


def _figures(ask: Tolerance, sample: dict[str, Any]) -> list[str]:
    """The mean, the SD, k and each limit."""
    mean, sd = figure(sample["mean"], 5, resolving=sample["sd"]), figure(sample["sd"])
    if sample["k"] is None:
        return [mean, "-" if sample["n"] == 1 else sd, "-", *("-" for _ in _ENDS[ask.side])]
    limits = [sample[end] for end in _ENDS[ask.side]]
    shown = [figure(limit, 5, resolving=sample["sd"] * (limit if ask.log else 1)) for limit in limits]
    return [mean, sd, figure(sample["k"], 5), *shown]


def _single(ask: Tolerance, sample: dict[str, Any], subject: str, unit: str = "") -> list[str]:
    mean, sd, k, *limits = _figures(ask, sample)
    batches = f" in {sample['batches']:,} batches" if "batches" in sample else ""
    return [
        f"{_TITLES[ask.side]}{subject}: {' to '.join(limit + unit for limit in limits)}",
        _promise(ask, "it"),
        f"n = {sample['n']:,}{batches}, mean = {mean}, SD = {sd}, k = {k}.",
    ]


def _table(ask: Tolerance, by: list[str], samples: "dict[Levels, dict[str, Any]]") -> Grid:
    counts = ["n"] if ask.batch is None else ["n", "batches"]
    rows = [
        [", ".join(levels), *(f"{sample[count]:,}" for count in counts), *_figures(ask, sample)]
        for levels, sample in samples.items()
    ]
    return Grid([[", ".join(by), *counts, "mean", "SD", "k", *_ENDS[ask.side]], *rows])


def _promise(ask: Tolerance, limit: str, population: str = "the population") -> str:
    where = f"{_WHERE[ask.side]} {limit}"
    return f"With {percent(ask.confidence)} confidence, at least {percent(ask.coverage)} of {population} lies {where}."


def _assumed(ask: Tolerance) -> str:
    law, scale = ("lognormal", "; mean and SD are of natural logarithms") if ask.log else ("normal", "")
    if ask.batch is None:
        return f"Assumes a random sample from a {law} population{scale}"
    return f"Assumes random {law} batches of equal spread; approximate, by the ANOVA method of CMH-17{scale}"


def _picture(
    ask: Tolerance,
    data: "Samples",
    by: list[str],
    groups: "dict[str, list[Sample]]",
    samples: "dict[Levels, dict[str, Any]]",
) -> pictures.Picture:
    centres = [[math.exp(sample["mean"]) if ask.log else sample["mean"]] for sample in samples.values()]
    limits = [[sample[end] for end in _ENDS[ask.side] if sample["k"] is not None] for sample in samples.values()]
    lines = {"geometric mean" if ask.log else "mean": centres, _TITLES[ask.side].lower(): limits}
    title = f"{_TITLES[ask.side]}: {percent(ask.coverage)} coverage, {percent(ask.confidence)} confidence"
    return pictures.strips(groups, lines, title=title, xlabel=", ".join(by), ylabel=data.columns[0], log=ask.log)


TOLERANCE = Question(
    Tolerance,
    _answer,
    "They hold at least the stated fraction of the population, with the stated confidence. The defaults are those of a "
    f"B-basis value, and {Tolerance.coverage(0.99)} that of an A-basis one. A note says if the data clearly are not "
    "normal, hold an outlier or differ between batches; silence does not prove them fit for design. Without data, "
    f"{Tolerance.n} gives the factor k alone.",
    cases=[
        Case(
            "From data",
            Tolerance.data,
            [*DATA, Tolerance.batch, Tolerance.plot],
            "strength.csv --column strength --batch lot",
            [Bars(Among(Tolerance.side, "both"), Tolerance.batch, why=", since its method is one-sided")],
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
    ],
    lacking=f"give {Tolerance.data}, or else {Tolerance.n} alone or with both {Tolerance.mean} and {Tolerance.sd}",
)
