"""The capability of a process."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import repeat
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._models.processes.capability import Estimate, judge, on_target, overall
from nctdist._models.processes.subgroups import MovingRange, Spread, Subgroups, within
from nctdist._models.summary import Summary
from nctdist._numerics.arguments import Alternative
from nctdist._studies.framework import kinds, pictures
from nctdist._studies.framework.data import (
    DATA,
    Data,
    each_group,
    factors,
    gather,
    named_groups,
    read,
    refusals,
    skipped,
)
from nctdist._studies.framework.options import File, Many, One, Option, Spelled, alternative, confidence, plot
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Report
from nctdist._studies.framework.rules import Absent, Bars, Case, Needs, OneOf
from nctdist._studies.framework.words import typed
from nctdist._studies.processes import charts
from nctdist._studies.processes.indices import wording

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels, Piece, Sample, Samples

_INDICES, _FRACTIONS = ("cp", "cpk", "cpl", "cpu"), ("below", "above", "outside")
_IMPLAUSIBLE = 30  # an index this large suggests limits in another unit


class _InPercent(float):
    """A limit such as 95%, which is 95 in the unit of a column whose cells end in %."""


def _limit(value: object) -> float:
    in_percent = isinstance(value, str) and value.endswith("%")
    return _InPercent(kinds.number(str(value)[:-1])) if in_percent else kinds.number(value)


class Capability(Data):
    lsl: Spelled[float | None] = Option(kinds.Kind(_limit), "lower specification limit", aliases="LSL lower")
    usl: Spelled[float | None] = Option(kinds.Kind(_limit), "upper specification limit", aliases="USL upper")
    target: Spelled[float | None] = Option(kinds.Kind(_limit), "the nominal value, for Cpm")
    subgroup: One[str | None] = Option(kinds.COLUMN, "the column that labels the subgroups, for Cp and Cpk")
    subgroup_size: One[int | None] = Option(
        kinds.COUNT, "each so many values in succession are a subgroup; 1 takes the moving range"
    )
    stack: Many[str] = Option(kinds.COLUMN.listed, "the columns of measurements, where each row is a subgroup")
    log: One[bool] = Option(kinds.FLAG, "the process is lognormal")
    confidence: Spelled[float] = confidence()
    alternative: One[Alternative] = alternative(
        "greater gives the least that each index can be, and the most that each fraction can"
    )
    n: One[int | None] = Option(kinds.SIZE, "sample size, in place of data")
    mean: One[float | None] = Option(kinds.FINITE, "sample mean; of natural logarithms if the process is lognormal")
    sd: One[float | None] = Option(kinds.POSITIVE, "sample standard deviation, on the scale of the mean")
    plot: File = plot("a histogram with the limits, and the values in their order,")

    @property
    def ends(self) -> dict[str, float]:
        """Those of the limits and the target that were given, by the trade's names."""
        every = {"LSL": self.lsl, "target": self.target, "USL": self.usl}
        return {name: end for name, end in every.items() if end is not None}

    @property
    def has_subgroups(self) -> bool:
        return self.has(Capability.subgroup, Capability.subgroup_size, Capability.stack)


def _answer(request: Capability) -> Report:
    ends = list(request.ends.values())
    if not all(map(math.isfinite, ends)) or (
        request.lsl is not None and request.usl is not None and request.lsl >= request.usl
    ):
        raise ValueError(
            f"the limits must be finite, and {Capability.lsl} below {Capability.usl}; leave out one that does not exist"
        )
    if ends != sorted(set(ends)):
        raise ValueError(f"{Capability.target} must lie inside the specification")
    if request.log and ends[0] <= 0:
        raise ValueError(f"with {Capability.log} the limits must be positive; leave out a lower limit of zero")
    report = _reported(request) if request.data is None else _measured(request)
    report.record |= {
        name: getattr(request, name) for name in ("lsl", "usl", "target", "log", "confidence", "alternative")
    }
    return report


def _in_percent(request: Capability) -> bool:
    return _InPercent in map(type, request.ends.values())


def _check_unit(request: Capability, unit: str) -> None:
    if unit != "%" and _in_percent(request):
        raise ValueError("a limit with % needs a file whose cells are in %; type it on the scale of the values")


def _judge(request: Capability, samples: dict[str, Summary], spreads: Sequence[Spread] = ()) -> list[dict[str, Any]]:
    """The records of all the groups, which are under their names, at once. `spreads` are those within subgroups."""
    lsl, usl, target = (
        math.log(end) if request.log and end else end for end in (request.lsl, request.usl, request.target)
    )
    every, how = (
        Summary(*np.transpose([(s.n, s.origin, s.offset, s.norm) for s in samples.values()])),
        (request.confidence, request.alternative),
    )
    total = Spread(np.array([sample.sd for sample in samples.values()]), every.n - 1)
    found = judge(every, total, lsl, usl, *how)
    columns: dict[str, Any] = {key: _estimates(getattr(found, key)) for key in (*_INDICES, *_FRACTIONS)}
    columns |= {key: [getattr(sample, key) for sample in samples.values()] for key in ("mean", "sd", "n")}
    columns["cpm"] = _estimates(None if target is None else on_target(every, total, lsl, usl, target, *how))
    columns["within"] = repeat(None)
    if spreads:
        short = judge(every, Spread(*np.transpose(spreads)), lsl, usl, *how)
        parts = {"sd": [spread.sd for spread in spreads], "df": [spread.df for spread in spreads]}
        columns["within"] = _rows(parts | {key: _estimates(getattr(short, key)) for key in _INDICES})
    doubts = [
        ("far inside" if index > 0 else "not inside", name)
        for name, index in zip(samples, np.ravel(found.cpk.value).tolist(), strict=True)
        if not 0 < index < _IMPLAUSIBLE
    ]
    advice = "are the limits on the right sides, and in its units?"
    for note in gather(
        (where, name, f"the mean of {name} is {where} the specification; {advice}") for where, name in doubts
    ):
        request.note(note)
    return _rows(columns)


def _estimates(estimate: Estimate | None) -> Any:
    return repeat(None) if estimate is None else _rows({key: part.tolist() for key, part in estimate._asdict().items()})


def _rows(columns: dict[str, Any]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=False)]


def _reported(request: Capability) -> Report:
    _check_unit(request, "")
    n, mean, sd = request[Capability.n], request[Capability.mean], request[Capability.sd]
    (found,) = _judge(request, {"the sample": Summary(n, mean, 0, sd * math.sqrt(n - 1))})
    found["observed"] = None
    return Report(found, [*wording.single(request, found), wording.assumed(request)])


class _Tally:
    """What a summary lacks: the values that are out of specification, and the spread within subgroups."""

    def __init__(self, request: Capability) -> None:
        self._ask = request
        self.within: defaultdict[Levels, MovingRange | Subgroups] = defaultdict(partial(within, request.subgroup_size))
        self._below, self._above = Counter["Levels"](), Counter["Levels"]()

    def add(self, piece: "Piece") -> None:
        request, levels, values = self._ask, piece.sample.levels, piece.values
        self._below[levels] += 0 if request.lsl is None else int(np.count_nonzero(values < request.lsl))
        self._above[levels] += 0 if request.usl is None else int(np.count_nonzero(values > request.usl))
        if request.has_subgroups:
            self.within[levels].add(np.log(values) if request.log else values, piece.subgroups)

    def spread(self, name: str, parts: "list[Sample]") -> Spread | None:
        """That within subgroups. A group that can have no indices is refused."""
        overall(name, parts[0].summary)
        return self.within[parts[0].levels].spread(name) if self._ask.has_subgroups else None

    def observed(self, sample: "Sample") -> dict[str, Any]:
        below, above, n = self._below[sample.levels], self._above[sample.levels], sample.summary.n
        sides = {
            "below": None if self._ask.lsl is None else below / n,
            "above": None if self._ask.usl is None else above / n,
        }
        return sides | {"outside": (below + above) / n, "count": below + above}


def _measured(request: Capability) -> Report:
    from nctdist._studies.processes.assumptions import Checker

    tally = _Tally(request)
    how: dict[str, Any] = {
        "stacked": bool(request.stack),
        "subgroup": request.subgroup,
        "log": request.log,
        "apart": len(factors(request)),
    }
    data = read(request, request.stack or [request.column], percent=_in_percent(request), visit=tally.add, **how)
    _check_unit(request, data.unit)
    data.columns = [column := ", ".join(data.columns)]
    by, named = ", ".join(data.by), named_groups(data, data.by)
    spreads, problems = each_group(named, tally.spread)
    sound = dict(named[levels] for levels in spreads)
    short = {name: spread for name, spread in zip(sound, spreads.values(), strict=True) if spread}
    records = _judge(request, {name: sample.summary for name, (sample,) in sound.items()}, list(short.values()))
    for record, (sample,) in zip(records, sound.values(), strict=True):
        record["observed"] = tally.observed(sample)
    Checker(data.factors, of_limit=False, log=request.log, within=short).check(request, sound)
    if by:
        found = dict(zip(spreads, records, strict=True))
        groups = [
            {"group": sample.label, "levels": dict(zip(data.by, levels, strict=True))}
            | found.get(levels, {"n": sample.summary.n})
            | {"problem": problems.get(levels)}
            for levels, (_, (sample,)) in named.items()
        ]
        record = {"groups": groups, "by": by}
        lines = [f"Capability for {column}", *wording.table(request, by, groups), *refusals("indices", named, problems)]
    else:
        record, lines = records[0], wording.single(request, records[0], f" for {column}")
    record |= {"column": column, "unit": data.unit or None, "empty_cells": data.empty_cells}
    return Report(
        record, [*lines, wording.assumed(request), *skipped(data)], [partial(_picture, request, data, record)]
    )


def _picture(request: Capability, data: "Samples", record: dict[str, Any]) -> pictures.Picture:
    limits = {f"{name} {typed(end)}": end for name, end in request.ends.items()}
    if data.by:
        return charts.groups(data, limits, log=request.log)
    law = "lognormal" if request.log else "normal"
    spreads = {f"{law}, overall": record["sd"]} | (
        {"within subgroups": record["within"]["sd"]} if record["within"] else {}
    )
    return charts.process(data, spreads, limits, wording.title(record), log=request.log)


CAPABILITY = Question(
    Capability,
    _answer,
    "Pp and Ppk, on the overall SD, and the parts per million beyond one limit or two come with confidence intervals. "
    "With subgroups there are also Cp and Cpk, on the SD within them. A note says if the data clearly are not normal, "
    "hold an outlier, drift or differ between batches.",
    cases=[
        Case(
            "From data",
            Capability.data,
            [*DATA, Capability.subgroup, Capability.subgroup_size, Capability.stack, Capability.plot],
            "shafts.csv --column diameter --lsl 9.95 --usl 10.05",
            [
                OneOf("the subgroups", Capability.subgroup, Capability.subgroup_size, Capability.stack),
                Bars(Capability.stack, Capability.column),
            ],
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
    examples=[
        "bores.csv --column bore --subgroup hour --lsl 24.95 --usl 25.05 --target 25",
        "strength.csv --column strength --by lot --lsl 380 --alternative greater",
    ],
)
