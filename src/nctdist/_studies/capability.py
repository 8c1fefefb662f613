"""The capability of a process."""

import math
from functools import partial
from typing import Any

from nctdist._applications.arguments import Alternative, opposite
from nctdist._applications.summary import Summary
from nctdist._studies import kinds, pictures
from nctdist._studies.data import DATA, Data, each_group, named_groups, read, skipped
from nctdist._studies.options import File, One, Option, Spelled, alternative, confidence, plot
from nctdist._studies.question import Question
from nctdist._studies.report import Grid, Line, Report
from nctdist._studies.rules import Absent, Case, Needs
from nctdist._studies.words import chance, figure, interval, percent, typed
from nctdist.intervals._process import capability_of

_OF_TWO_LIMITS = {"cp": "Cp", "cpl": "Cpl", "cpu": "Cpu", "below": "ppm below", "above": "ppm above"}
_IMPLAUSIBLE = 30  # an index this large suggests limits in another unit


class _InPercent(float):
    """A limit such as 95%, which is 95 in the unit of a column whose cells end in %."""


def _limit(value: object) -> float:
    in_percent = isinstance(value, str) and value.endswith("%")
    return _InPercent(kinds.number(str(value)[:-1])) if in_percent else kinds.number(value)


class Capability(Data):
    lsl: Spelled[float | None] = Option(
        kinds.Kind(_limit), "Lower limit (LSL)", "lower specification limit", aliases="LSL lower"
    )
    usl: Spelled[float | None] = Option(
        kinds.Kind(_limit), "Upper limit (USL)", "upper specification limit", aliases="USL upper"
    )
    confidence: Spelled[float] = confidence()
    alternative: One[Alternative] = alternative(
        "greater gives the least that each index can be, and the most that each fraction can"
    )
    n: One[int | None] = Option(kinds.SIZE, "Sample size", "sample size, in place of data")
    mean: One[float | None] = Option(kinds.FINITE, "Mean", "sample mean")
    sd: One[float | None] = Option(kinds.POSITIVE, "SD", "sample standard deviation")
    plot: File = plot("the data with the limits")


def _check_unit(ask: Capability, unit: str) -> None:
    if unit != "%" and _InPercent in (type(ask.lsl), type(ask.usl)):
        raise ValueError("a limit with % needs a file whose cells end in %; type it on the scale of the values")


def _answer(ask: Capability) -> Report:
    limits = [limit for limit in (ask.lsl, ask.usl) if limit is not None]
    if not all(map(math.isfinite, limits)) or (len(limits) == 2 and limits[0] >= limits[1]):
        raise ValueError(
            f"the limits must be finite, and {Capability.lsl} below {Capability.usl}; leave out one that does not exist"
        )
    report = _reported(ask) if ask.data is None else _measured(ask, limits)
    report.record |= {"lsl": ask.lsl, "usl": ask.usl, "confidence": ask.confidence, "alternative": ask.alternative}
    return report


def _judge(ask: Capability, name: str, sample: Summary) -> dict[str, Any]:
    found = capability_of(name, sample, ask.lsl, ask.usl, ask.confidence, ask.alternative)
    if not 0 < found.cpk.value < _IMPLAUSIBLE:
        where = "far inside" if found.cpk.value > 0 else "not inside"
        ask.note(
            f"the mean of {name} is {where} the specification; are the limits on the right sides, and in its units?"
        )
    return {key: value._asdict() if hasattr(value, "low") else value for key, value in found._asdict().items()}


def _figures(found: dict[str, Any], key: str) -> list[str]:
    """An estimate and its limits, with a fraction in parts per million."""
    return [figure(value * (1 if key.startswith("cp") else 1e6)) for value in found[key].values()]


def _single(ask: Capability, found: dict[str, Any], subject: str = "") -> list[Line]:
    rough = "" if found["cp"] is None else "approximate "
    index, limits = interval(found["cpk"].values(), ask.confidence, ask.alternative)
    parts = map(float, _figures(found, "outside"))  # or the upper limit would get the decimals of the lower
    ppm, ppm_limits = interval(parts, ask.confidence, opposite(ask.alternative))
    rows = [[label, *_figures(found, key)] for key, label in _OF_TWO_LIMITS.items() if rough]
    return [
        f"Cpk = {index}{subject}, {rough}{limits}.",
        f"Out of specification: {chance(found['outside']['value'])} or {ppm} ppm, {rough}{ppm_limits} ppm.",
        f"n = {found['n']:,}, mean = {figure(found['mean'], 5, resolving=found['sd'])}, SD = {figure(found['sd'])}.",
        *([Grid([["exact limits", "estimate", "low", "high"], *rows])] if rows else []),
    ]


def _table(ask: Capability, by: str, groups: list[dict[str, Any]]) -> list[Line]:
    both = ask.lsl is not None and ask.usl is not None
    rows = [
        [
            *(found["group"], f"{found['n']:,}", figure(found["mean"], 5, resolving=found["sd"]), figure(found["sd"])),
            *(_figures(found, "cp")[:1] if both else []),
            *_figures(found, "cpk"),
            *_figures(found, "outside"),
        ]
        for found in groups
        if found["problem"] is None
    ]
    return [
        Grid([[by, "n", "mean", "SD", *["Cp"] * both, "Cpk", "low", "high", "ppm outside", "low", "high"], *rows]),
        f"Low and high are {'approximate' if both else 'exact'} {percent(ask.confidence)} confidence limits.",
        *(f"No indices: {found['problem']}." for found in groups if found["problem"]),
    ]


def _assumed(ask: Capability) -> str:
    ends = [f"{key.upper()} = {typed(limit)}" for key in ("lsl", "usl") if (limit := getattr(ask, key)) is not None]
    return f"{', '.join(ends)}. Assumes a stable, normal process; the SD is the overall one, as for Pp and Ppk."


def _reported(ask: Capability) -> Report:
    _check_unit(ask, "")
    n, mean, sd = ask[Capability.n], ask[Capability.mean], ask[Capability.sd]
    found = _judge(ask, "the sample", Summary(n, mean, 0, sd * math.sqrt(n - 1)))
    return Report(found, [*_single(ask, found), _assumed(ask)])


def _measured(ask: Capability, limits: list[float]) -> Report:
    from nctdist._studies.assumptions import note_doubts

    data = read(ask, [ask.column])
    _check_unit(ask, data.unit)
    column, by, named = data.columns[0], ", ".join(data.by), named_groups(data, data.by)
    found, problems = each_group(named, lambda name, parts: _judge(ask, name, parts[0].summary))
    note_doubts(ask, dict(named[levels] for levels in found), data.factors, of_limit=False)
    groups = [
        {"group": sample.label, "levels": dict(zip(data.by, levels, strict=True))}
        | found.get(levels, {"n": sample.summary.n})
        | {"problem": problems.get(levels)}
        for levels, (_, (sample,)) in named.items()
    ]
    record: dict[str, Any] = {"groups": groups, "by": by} if by else found[()]
    lines = [f"Capability for {column}", *_table(ask, by, groups)] if by else _single(ask, found[()], f" for {column}")
    rules = {"mean": [[sample.summary.mean] for sample in data.groups], "specification": [limits] * len(groups)}
    strips, title = {sample.label: [sample] for sample in data.groups}, str(lines[0]).removesuffix(".")
    picture = partial(pictures.strips, strips, rules, title=title, xlabel=by, ylabel=column)
    record |= {"column": column, "unit": data.unit or None, "empty_cells": data.empty_cells}
    return Report(record, [*lines, _assumed(ask), *skipped(data)], [picture])


CAPABILITY = Question(
    Capability,
    _answer,
    "Cp, Cpk and the parts per million beyond one limit or two come with confidence intervals. They are on the overall "
    "SD, and so are the indices that are also written Pp and Ppk. A note says if the data clearly are not normal, hold "
    "an outlier or differ between batches.",
    cases=[
        Case(
            "From data",
            Capability.data,
            [*DATA, Capability.plot],
            "shafts.csv --column diameter --lsl 9.95 --usl 10.05",
        ),
        Case(
            "From a size, mean and SD",
            Absent(Capability.data),
            [Capability.n, Capability.mean, Capability.sd],
            "--mean 10.01 --sd 0.01 --n 100 --usl 10.05",
            [Needs(Absent(Capability.data), Capability.mean, Capability.sd, Capability.n)],
        ),
    ],
    rules=[
        Needs(
            (),
            Capability.lsl,
            Capability.usl,
            any_of=True,
            say=f"give a specification limit: {Capability.lsl}, {Capability.usl} or both",
        )
    ],
    examples=["strength.csv --column strength --by lot --lsl 380 --alternative greater"],
)
