"""Tolerance limits, and their verdict against a specification."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist import tolerance
from nctdist._messages import option
from nctdist._models.processes.batches import analyse
from nctdist._models.processes.coverage import about
from nctdist._models.summary import pooled_sd
from nctdist._numerics.arguments import size
from nctdist._studies.framework.data import DATA, each_group, named_groups, read, refusals
from nctdist._studies.framework.options import OptionError
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Report
from nctdist._studies.framework.rules import Absent, Bars, Case, Either, Needs
from nctdist._studies.framework.used import disclose
from nctdist._studies.framework.words import figure, typed
from nctdist._studies.processes.limits import ranked, wording
from nctdist._studies.processes.limits.picture import picture
from nctdist._studies.processes.limits.request import Tolerance

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels, Sample, Samples

_LARGEST_LOG_MEAN = 20  # that is likely: values of 5e8
_LARGEST_LOG_SD = 3  # or values that are spread over five decades


def _answer(request: Tolerance) -> Report:
    _check_sides(request)
    if request.data is not None:
        report = _measured(request)
    else:
        report = ranked.planned(request) if request.nonparametric else _reported(request)
    report.record |= {name: getattr(request, name) for name in ("coverage", "confidence", "log", "nonparametric")}
    report.record |= {"side": request.sides, "lsl": request.lsl, "usl": request.usl}
    return report


def _check_sides(request: Tolerance) -> None:
    request.check_limits()
    if request.batch is not None and request.sides == "both":
        cause = f"{Tolerance.side('both')}" if request.side else f"both {Tolerance.lsl} and {Tolerance.usl}"
        raise OptionError(
            f"{Tolerance.batch} cannot be used with {cause}, since its method is one-sided", Tolerance.batch
        )
    if len(request.tested) < len(request.ends):
        other = Tolerance.usl if request.sides == "lower" else Tolerance.lsl
        problem = f"{Tolerance.side(request.side)} gives no limit to compare with {other}"
        if not request.tested:
            raise OptionError(f"{problem}; leave it out", Tolerance.side)
        request.note(f"{problem}, which was not tested", advice="leave it out to test both")


def _record(n: int, mean: float | None, sd: float | None) -> dict[str, Any]:
    return {"low": None, "high": None, "k": None, "n": n, "mean": mean, "sd": sd}


def _add_limits(request: Tolerance, samples: list[dict[str, Any]]) -> None:
    """Give each sample its factor, and its limits if it has a mean. An analysis of its batches is used up."""
    sizes = sorted({sample[key] for sample in samples for key in ("n", "batches") if key in sample})
    sides: Any = 2 if request.sides == "both" else 1
    factors = tolerance.factor(sizes, request.coverage, request.confidence, sides=sides, df=request.df)
    factor_of = dict(zip(sizes, np.ravel(factors).tolist(), strict=True))
    for sample in samples:
        k = factor_of[sample["n"]]
        if (analysis := sample.pop("analysis", None)) is not None:
            k = analysis.factor(k, factor_of[analysis.batches])
        sample["k"] = k
        if sample["mean"] is not None:
            limits = about(sample["mean"], k * sample["sd"], side=request.sides, log=request.log)
            sample["low"], sample["high"] = map(float, limits)


def _passes(request: Tolerance, sample: dict[str, Any]) -> bool | None:
    """Whether a sample shows that the specification is met. Limits by rank that lack the confidence do not."""
    if not request.tested:
        return None
    if sample["low"] is None or wording.falls_short(request, sample):
        return False
    return not wording.breaches(request, sample)


def _reported(request: Tolerance) -> Report:
    n = request[Tolerance.n]
    size(str(Tolerance.n), n, least=2 if request.df is None else 1)
    if request.log and ((request.mean or 0) > _LARGEST_LOG_MEAN or (request.sd or 0) > _LARGEST_LOG_SD):
        request.note(
            f"with {Tolerance.log}, {Tolerance.mean} and {Tolerance.sd} are those of the natural logarithms, but "
            "these look like the data's own"
        )
    sample = _record(n, request.mean, request.sd)
    _add_limits(request, [sample])
    sample["passes"] = _passes(request, sample)
    lines = wording.factor(request, sample) if request.mean is None else wording.single(request, sample)
    pooled = "" if request.df is None else f"; the SD has df = {typed(request.df)}"
    record = sample | {"df": n - 1 if request.df is None else request.df}
    return Report(record, [*lines, f"{wording.assumed(request)}{pooled}."])


def _measured(request: Tolerance) -> Report:
    from nctdist._studies.processes.assumptions import Checker

    ranking = ranked.Ranking(request)
    batched = request.batch is not None
    data = read(
        request,
        request.stack or [request.column],
        [request[Tolerance.batch]] if batched else [],
        arrangement="stacked",
        visit=ranking.add if request.nonparametric else lambda piece: None,
        percent=request.in_percent,
        log=request.log,
        apart=len(request.factors),
        non_detects=request.nonparametric and request.sides == "upper" and not request.stack,
    )
    request.check_unit(data.unit)
    by = data.by[:-1] if batched else data.by
    named = named_groups(data, by)
    if request.nonparametric:
        estimates, problems = each_group(named, ranking.limits)
        ranking.note_shortfall()
    else:
        estimates, problems = each_group(named, partial(_estimate, batched=batched))
        _add_limits(request, list(estimates.values()))
    described = ranking.described if request.nonparametric else partial(_described, batched=batched)
    samples = {levels: estimates.get(levels) or described(parts) for levels, (_, parts) in named.items()}
    for sample in samples.values():
        sample["passes"] = _passes(request, sample)
    checker = Checker(data.factors, "limit", log=request.log, batched=batched, any_shape=request.nonparametric)
    checker.check(request, dict(named[levels] for levels in estimates))
    _note_negative(request, data, estimates)

    column = ", ".join(data.columns)
    if by:
        report = _of_groups(request, by, samples, problems)
        report.lines = [*wording.several(request, column, data.unit, by, samples), *refusals("limit", named, problems)]
    else:
        report = Report(samples[()].copy(), wording.single(request, samples[()], column, data.unit))
    report.record |= {"column": column, "batch": data.by[-1] if batched else None}
    report.lines.append(f"{wording.assumed(request)}.")
    report.pictures = [partial(picture, request, data, named, samples, checker.differing)]
    return disclose(report, data, data.rows if request.stack else sum(sample["n"] for sample in samples.values()))


def _of_groups(
    request: Tolerance, by: list[str], samples: "dict[Levels, dict[str, Any]]", problems: "dict[Levels, str]"
) -> Report:
    groups = [
        {"group": ", ".join(levels), "levels": dict(zip(by, levels, strict=True))}
        | sample
        | {"problem": problems.get(levels)}
        for levels, sample in samples.items()
    ]
    passes = all(sample["passes"] for sample in samples.values()) if request.tested else None
    return Report({"groups": groups, "by": ", ".join(by), "passes": passes}, [])


def _described(parts: "list[Sample]", *, batched: bool) -> dict[str, Any]:
    """The record of a group that has no limits yet."""
    sample = _record(sum(part.summary.n for part in parts), parts[0].summary.mean, parts[0].summary.sd)
    return sample | {"batches": len(parts)} if batched else sample


def _estimate(name: str, parts: "list[Sample]", *, batched: bool) -> dict[str, Any]:
    """A group's size, mean and SD, from its batches or its one sample."""
    sample = _described(parts, batched=batched)
    if batched:
        analysis = analyse(name, [part.summary for part in parts])
        return sample | {"mean": analysis.mean, "sd": analysis.sd, "analysis": analysis}
    pooled_sd(name, parts[0].summary)
    return sample


def _note_negative(request: Tolerance, data: "Samples", estimates: "dict[Levels, dict[str, Any]]") -> None:
    """A few batches that differ much can put the limit of a positive quantity below zero."""
    lowest = min(sample["low"] for sample in estimates.values())
    if request.batch is None or request.sides == "upper" or lowest > 0:
        return
    if all(part.lowest[0] > 0 for part in data.groups):
        request.note(
            f"a limit is {figure(lowest)} although every value is positive, since the batches are too few for how much "
            "they differ",
            "assumption",
            f"if {data.by[-1]} is a set condition, and not a random batch, give it to {Tolerance.by} in its place",
        )


TOLERANCE = Question(
    Tolerance,
    _answer,
    "They hold at least the stated fraction of the population, with the stated confidence. The defaults are those of a "
    f"B-basis value, and {Tolerance.coverage(0.99)} that of an A-basis one. With {Tolerance.lsl} or {Tolerance.usl}, "
    "the answer says whether they meet that specification. A note says if the data clearly are not normal, hold an "
    "outlier, drift or differ between batches; silence does not prove them fit for design. Without data, "
    f"{Tolerance.n} gives the factor k alone, and {Tolerance.nonparametric} the size that limits by rank need.",
    cases=[
        Case(
            "From data",
            Tolerance.data,
            [*DATA, Tolerance.stack, Tolerance.batch, Tolerance.nonparametric, Tolerance.plot],
            "strength.csv --column strength --batch lot",
            [Bars(Tolerance.stack, Tolerance.column)],
        ),
        Case(
            "From a size, mean and SD",
            Tolerance.n,
            [Tolerance.mean, Tolerance.sd, Tolerance.df],
            "--n 30 --coverage 0.99 --mean 412 --sd 9.5",
            [
                Needs(Either(Tolerance.mean, Tolerance.sd, Tolerance.lsl, Tolerance.usl), Tolerance.mean, Tolerance.sd),
            ],
        ),
        Case(
            "The size for limits by rank",
            (Tolerance.nonparametric, Absent(Tolerance.data)),
            [Tolerance.n],
            "--nonparametric --coverage 0.95",
        ),
    ],
    rules=[Bars(Tolerance.nonparametric, Tolerance.batch, Tolerance.log)],
    examples=[
        "strength.csv --column strength --coverage 0.9 --confidence 0.95",
        "strength.csv --column strength --by lot --side both",
        "strength.csv --column strength --coverage 0.95 --lsl 380",
        "wells.csv --side upper --nonparametric",
    ],
    lacking=f"give {Tolerance.data}; or {Tolerance.n}, alone or with both {Tolerance.mean} and {Tolerance.sd}; or "
    f"{Tolerance.nonparametric} for the size that limits by rank need. For the number of units that normal limits "
    f"need to pass, ask for the sample size with {option('test', 'tolerance')}",
)
