"""Whether a plan accepts a lot, from the measurements of its sample or from their mean and SD."""

import math
from collections import Counter
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._models.processes.lots import LEAST_FOR_TWO_LIMITS, estimated_fraction, passes_two_limits
from nctdist._models.summary import Summary, pooled_sd
from nctdist._studies.framework import pictures
from nctdist._studies.framework.data import each_group, named_groups, read, refusals
from nctdist._studies.framework.report import Column, Grid, Line, Report
from nctdist._studies.framework.used import disclose
from nctdist._studies.framework.words import both, counted, figure
from nctdist._studies.processes.lots import plans
from nctdist._studies.processes.lots.request import Inspection

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels, Piece, Sample, Samples

_SIDES = {"q_low": "above LSL", "q_high": "below USL"}


def _plan(request: Inspection) -> tuple[int | None, float]:
    """The plan's n, if that is known, and its k."""
    return (request.n, request.k) if request.k is not None else plans.smallest(request)


def _judge(request: Inspection, sample: Summary, k: float) -> dict[str, Any]:
    """The record of one lot. `q_low` and `q_high` are how many SDs its mean lies inside each limit."""
    record = plans.record_of(request, sample.n, k) | {"mean": sample.mean, "sd": sample.sd}
    record["q_low"] = None if request.lsl is None else (sample.origin - request.lsl + sample.offset) / sample.sd
    record["q_high"] = None if request.usl is None else (request.usl - sample.origin - sample.offset) / sample.sd
    distances = np.array([record[key] for key in _SIDES if record[key] is not None])
    n = np.array(float(sample.n))
    known = sample.n >= LEAST_FOR_TWO_LIMITS
    record["estimated_fraction"] = min(float(estimated_fraction(distances, n).sum()), 1.0) if known else None
    accept = (
        passes_two_limits(distances[0], distances[-1], n, np.array(k)) if request.has_two_limits else distances[0] >= k
    )
    return record | {"accept": bool(accept)}


def _sentences(request: Inspection, lot: dict[str, Any]) -> list[Line]:
    distances = {where: lot[key] for key, where in _SIDES.items() if lot[key] is not None}
    nearest = min(distances.values())
    gap = 100 * abs(nearest - lot["k"])  # so that a close call shows the digits that decide it
    where = both([f"{figure(q, resolving=gap)} SDs {side}" for side, q in distances.items()])
    reason = f"its mean lies {where}, and the plan asks for k = {figure(lot['k'], 6)}"
    facts = f"n = {lot['n']:,}, mean = {figure(lot['mean'], 5, resolving=lot['sd'])}, SD = {figure(lot['sd'])}"
    if request.has_two_limits:
        facts += f" (the most allowed is {figure(lot['max_sd'], 5)})"
        if nearest >= lot["k"] or lot["estimated_fraction"] > lot["m"]:
            outside, most = 100 * lot["estimated_fraction"], 100 * lot["m"]
            gap = 100 * abs(outside - most)
            reason = (
                f"its estimated fraction outside the limits is {figure(outside, resolving=gap)}%, and the plan allows "
                f"M = {figure(most, resolving=gap)}%"
            )
            facts += f"; the mean lies {where}, and k = {figure(lot['k'], 6)}"
    return [f"{'Accept' if lot['accept'] else 'Reject'} the lot: {reason}.", f"{facts}.", *plans.risks(request, lot)]


def _assumed(request: Inspection) -> str:
    return f"{', '.join(request.ends_in_words)}. {plans.assumed(request)}"


def _note_size(request: Inspection, sizes: set[int], planned: int | None) -> None:
    if planned is not None and (others := sorted(sizes - {planned})):
        request.note(
            f"the plan is for n = {planned:,}, but a sample has {others[0]:,}, so its risks are not the plan's",
            "assumption",
        )


def reported(request: Inspection) -> Report:
    """The verdict from a size, a mean and an SD."""
    n, mean, sd = request[Inspection.n], request[Inspection.mean], request[Inspection.sd]
    planned, k = _plan(request)
    _note_size(request, {n}, planned)
    lot = _judge(request, Summary(n, mean, 0, sd * math.sqrt(n - 1)), k) | {"sd": sd, "observed": None}
    return Report(lot, [*_sentences(request, lot), _assumed(request)], [partial(plans.picture, request, lot)])


def measured(request: Inspection) -> Report:
    """The verdict on the one lot in the data, or on each of its groups."""
    from nctdist._studies.processes.assumptions import Checker

    outside: Counter[Levels] = Counter()

    def count(piece: "Piece") -> None:
        outside[piece.sample.levels] += sum(request.count_outside(piece.values))

    def judge(name: str, parts: "list[Sample]") -> dict[str, Any]:
        (sample,) = parts
        pooled_sd(name, sample.summary)
        return _judge(request, sample.summary, k) | {"observed": outside[sample.levels]}

    planned, k = _plan(request)
    data = read(request, [request.column], visit=count, percent=request.in_percent, apart=len(request.factors))
    request.check_unit(data.unit)
    named = named_groups(data, data.by)
    lots, problems = each_group(named, judge)
    _note_size(request, {lot["n"] for lot in lots.values()}, planned)
    Checker(data.factors, "verdict").check(request, dict(named[levels] for levels in lots))
    if data.by:
        groups = [
            {"group": sample.label, "levels": dict(zip(data.by, levels, strict=True))}
            | lots.get(levels, {"n": sample.summary.n, "accept": None})
            | {"problem": problems.get(levels)}
            for levels, (_, (sample,)) in named.items()
        ]
        record = {"groups": groups, "by": ", ".join(data.by), "k": k, "lsl": request.lsl, "usl": request.usl}
        report = Report(record | {"accept": all(one["accept"] for one in groups)}, _table(request, data, groups, k))
        report.lines += refusals("verdict", named, problems)
    else:
        report = Report(lot := lots[()], _sentences(request, lot))
        report.lines.append(f"Observed out of specification: {lot['observed']:,} of {lot['n']:,}.")
    report.record["column"] = data.columns[0]
    report.lines.append(_assumed(request))
    report.pictures = [partial(_picture, request, data, str(report.lines[0]))]
    return disclose(report, data, sum(sample.summary.n for sample in data.groups))


def _table(request: Inspection, data: "Samples", groups: list[dict[str, Any]], k: float) -> list[Line]:
    lots = [group for group in groups if group["problem"] is None]
    columns = [
        Column(", ".join(data.by), [lot["group"] for lot in lots]),
        Column("n", [lot["n"] for lot in lots]),
        Column("mean", [lot["mean"] for lot in lots], partial(figure, digits=5, resolving=lots[0]["sd"])),
        Column("SD", [lot["sd"] for lot in lots]),
        *(
            Column(f"SDs {side}", [lot[key] for lot in lots])
            for key, side in _SIDES.items()
            if lots[0][key] is not None
        ),
    ]
    if request.has_two_limits:
        for title, key in ("outside", "estimated_fraction"), ("M", "m"):
            columns.append(Column(title, [lot[key] for lot in lots], lambda share: f"{figure(100 * share)}%"))
    columns.append(Column("observed", [lot["observed"] for lot in lots]))
    columns.append(Column("verdict", ["accept" if lot["accept"] else "reject" for lot in lots], is_answer=True))
    accepted = sum(lot["accept"] for lot in lots)
    return [
        f"Accept {accepted:,} of {counted(len(groups), 'lot')}, by k = {figure(k, 6)}.",
        Grid.of(columns),
        "Observed is the number of values out of specification.",
    ]


def _picture(request: Inspection, data: "Samples", headline: str) -> pictures.Picture:
    strips = {sample.label if data.by else "": [sample] for sample in data.groups}
    picture = pictures.strips(
        strips,
        {"mean": [[sample.summary.mean] for sample in data.groups]},
        title=headline.removesuffix("."),
        xlabel=", ".join(data.by),
        ylabel=pictures.axis(data.columns[0], data.unit),
    )
    ends = list(request.ends.values())
    limits = pictures.Layer("levels", (), ends, "specification", pictures.ANSWER, tags=request.ends_in_words)
    (panel,) = picture.panels
    return picture._replace(panels=[panel._replace(layers=[*panel.layers, limits])])
