"""The capability of a process."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import repeat
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._models.processes.capability import Estimate, judge, on_target, overall
from nctdist._models.processes.subgroups import MovingRange, Spread, Subgroups, within
from nctdist._models.summary import Summary
from nctdist._studies.framework.data import DATA, distinct, each_group, gather, named_groups, read, refusals
from nctdist._studies.framework.pictures import Picture
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Preamble, Report
from nctdist._studies.framework.rules import Absent, Bars, Case, Needs, OneOf
from nctdist._studies.framework.used import disclose
from nctdist._studies.framework.words import typed
from nctdist._studies.processes.indices import charts, wording
from nctdist._studies.processes.indices.request import Assessment

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels, Piece, Sample, Samples

_INDICES = {"cp": "pp", "cpk": "ppk", "cpl": "ppl", "cpu": "ppu"}  # those on the overall SD have both keys
_FRACTIONS = "below", "above", "outside"
_IMPLAUSIBLE = 30  # an index this large suggests limits in another unit


def _answer(request: Assessment) -> Report:
    request.check_limits()
    ends = list(request.ends.values())
    if ends != sorted(set(ends)):
        raise ValueError(f"{Assessment.target} must lie inside the specification")
    if request.log and ends[0] <= 0:
        raise ValueError(f"with {Assessment.log} the limits must be positive; leave out a lower limit of zero")
    report = _reported(request) if request.data is None else _measured(request)
    for name in "lsl", "usl", "target", "log", "confidence", "alternative":
        report.record[name] = getattr(request, name)
    if report.record.get("within"):
        report.cautions = {
            key: f"`{key}` is on the overall SD, and so is the {other.title()} of this answer, "
            f"which `{other}` also has; "
            f"its {key.title()} is `within[{key!r}]`"
            for key, other in _INDICES.items()
        }
    return report


def _judge(request: Assessment, samples: Mapping[str, Summary], spreads: Sequence[Spread] = ()) -> list[dict[str, Any]]:
    """The records of all the groups, which are under their names, at once. `spreads` are those within subgroups."""
    lsl, usl, target = (
        math.log(end) if request.log and end else end for end in (request.lsl, request.usl, request.target)
    )
    level = request.confidence, request.alternative
    every = Summary(*np.transpose([(one.n, one.origin, one.offset, one.norm) for one in samples.values()]))
    total = Spread(np.array([sample.sd for sample in samples.values()]), every.n - 1)
    found = judge(every, total, lsl, usl, *level)
    columns: dict[str, Iterable[Any]] = {key: _estimates(getattr(found, key)) for key in (*_INDICES, *_FRACTIONS)}
    columns |= {other: _estimates(getattr(found, key)) for key, other in _INDICES.items()}
    columns |= {key: [getattr(sample, key) for sample in samples.values()] for key in ("mean", "sd", "n")}
    for key, nearer in ("cpm", False), ("cpm_star", True):
        columns[key] = _estimates(
            None if target is None else on_target(every, total, lsl, usl, target, *level, nearer=nearer)
        )
    columns["within"] = repeat(None)
    if spreads:
        short = judge(every, Spread(*np.transpose(spreads)), lsl, usl, *level)
        parts: dict[str, Iterable[Any]] = {"sd": [one.sd for one in spreads], "df": [one.df for one in spreads]}
        columns["within"] = _rows(parts | {key: _estimates(getattr(short, key)) for key in _INDICES})
    _note_misplaced(request, dict(zip(samples, np.ravel(found.cpk.value).tolist(), strict=True)))
    return _rows(columns)


def _note_misplaced(request: Assessment, indices: Mapping[str, float]) -> None:
    advice = "are the limits on the right sides, and in its units?"
    remarks = []
    for name, index in indices.items():
        if not 0 < index < _IMPLAUSIBLE:
            where = "far inside" if index > 0 else "not inside"
            remarks.append((where, name, f"the mean of {name} is {where} the specification; {advice}"))
    for note in gather(remarks):
        request.note(note)


def _estimates(estimate: Estimate | None) -> Iterable[Any]:
    """For each group, the record of its estimate."""
    return repeat(None) if estimate is None else _rows({key: part.tolist() for key, part in estimate._asdict().items()})


def _rows(columns: Mapping[str, Iterable[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=False)]


def _reported(request: Assessment) -> Report:
    n, mean, sd = request[Assessment.n], request[Assessment.mean], request[Assessment.sd]
    (found,) = _judge(request, {"the sample": Summary(n, mean, 0, sd * math.sqrt(n - 1))})
    found["observed"] = None
    return Report(found, [*wording.single(request, found), *wording.assumed(request)])


class _Tally:
    """What a summary lacks: the values that are out of specification, and the spread within subgroups."""

    def __init__(self, request: Assessment) -> None:
        self._request = request
        self._within: defaultdict[Levels, MovingRange | Subgroups] = defaultdict(partial(within, request.subgroup_size))
        self._below: Counter[Levels] = Counter()
        self._above: Counter[Levels] = Counter()

    def add(self, piece: "Piece") -> None:
        """Take in more of a group's values."""
        request, levels = self._request, piece.sample.levels
        below, above = request.count_outside(piece.values)
        self._below[levels] += below
        self._above[levels] += above
        if request.has_subgroups:
            self._within[levels].add(np.log(piece.values) if request.log else piece.values, piece.subgroups)

    def spread(self, name: str, parts: "list[Sample]") -> Spread | None:
        """A group's spread within its subgroups, if it has any. A group that can have no indices is refused."""
        overall(name, parts[0].summary)
        return self._within[parts[0].levels].spread(name) if self._request.has_subgroups else None

    def sizes(self) -> Counter[int]:
        """How many subgroups there are of each size, in all the groups."""
        return sum((one.sizes() for one in self._within.values()), Counter[int]())

    def observed(self, sample: "Sample") -> dict[str, Any]:
        """A group's key `observed`."""
        below, above, n = self._below[sample.levels], self._above[sample.levels], sample.summary.n
        return {
            "below": None if self._request.lsl is None else below / n,
            "above": None if self._request.usl is None else above / n,
            "outside": (below + above) / n,
            "count": below + above,
        }


def _measured(request: Assessment) -> Report:
    from nctdist._studies.processes.assumptions import Checker, note_recurring_subgroups

    tally = _Tally(request)
    data = read(
        request,
        request.stack or [request.column],
        arrangement="stacked",
        subgroups=distinct(request.subgroup or ()),
        visit=tally.add,
        percent=request.in_percent,
        log=request.log,
        apart=len(request.factors),
    )
    request.check_unit(data.unit)
    column, by = ", ".join(data.columns), ", ".join(data.by)
    named = named_groups(data, data.by)
    spreads, problems = each_group(named, tally.spread)
    sound = dict(named[levels] for levels in spreads)
    short = {name: spread for name, spread in zip(sound, spreads.values(), strict=True) if spread}
    records = _judge(request, {name: sample.summary for name, (sample,) in sound.items()}, list(short.values()))
    for record, (sample,) in zip(records, sound.values(), strict=True):
        record["observed"] = tally.observed(sample)
    if data.subgroups:
        note_recurring_subgroups(request, data)
    Checker(data.factors, "index", log=request.log, within=short).check(request, sound)
    if by:
        found = dict(zip(spreads, records, strict=True))
        groups = [
            {"group": sample.label, "levels": dict(zip(data.by, levels, strict=True))}
            | found.get(levels, {"n": sample.summary.n})
            | {"problem": problems.get(levels)}
            for levels, (_, (sample,)) in named.items()
        ]
        report = Report({"groups": groups, "by": by}, [f"Capability for {column}", *wording.table(request, by, groups)])
        report.lines += refusals("indices", named, problems)
    else:
        report = Report(records[0], wording.single(request, records[0], f" for {column}"))
    report.record["column"] = column
    report.lines += wording.assumed(request)
    report.pictures = [partial(_picture, request, data, report.record)]
    design: dict[str, Any] = {}
    if sizes := tally.sizes():
        report.lines.insert(0, Preamble(wording.subgroups(request, data.subgroups, sizes)))
        design = {"subgroups": sizes.total(), "subgroup_sizes": sorted(sizes)}
    rows = data.rows if request.stack else sum(sample.summary.n for sample in data.groups)
    return disclose(report, data, rows, **design)


def _picture(request: Assessment, data: "Samples", record: dict[str, Any]) -> Picture:
    limits = {f"{name} {typed(end)}": end for name, end in request.ends.items()}
    if data.by:
        return charts.groups(data, limits, log=request.log)
    spreads = {f"{'lognormal' if request.log else 'normal'}, overall": record["sd"]}
    if record["within"]:
        spreads["within subgroups"] = record["within"]["sd"]
    return charts.process(data, spreads, limits, wording.title(record), target=request.target, log=request.log)


CAPABILITY = Question(
    Assessment,
    _answer,
    "Pp and Ppk, on the overall SD, and the parts per million beyond one limit or two come with confidence intervals. "
    "With subgroups there are also Cp and Cpk, on the SD within them. A note says if the data clearly are not normal, "
    "hold an outlier, drift or differ between batches.",
    cases=[
        Case(
            "From data",
            Assessment.data,
            [*DATA, Assessment.subgroup, Assessment.subgroup_size, Assessment.stack, Assessment.plot],
            "shafts.csv --column diameter --lsl 9.95 --usl 10.05",
            [
                OneOf("the subgroups", Assessment.subgroup, Assessment.subgroup_size, Assessment.stack),
                Bars(Assessment.stack, Assessment.column),
            ],
        ),
        Case(
            "From a size, mean and SD",
            Absent(Assessment.data),
            [Assessment.n, Assessment.mean, Assessment.sd],
            "--mean 10.01 --sd 0.01 --n 100 --usl 10.05",
            [Needs(Absent(Assessment.data), Assessment.mean, Assessment.sd, Assessment.n)],
        ),
    ],
    rules=[
        Needs(
            (),
            Assessment.lsl,
            Assessment.usl,
            any_of=True,
            say=f"give a specification limit: {Assessment.lsl}, {Assessment.usl} or both",
        )
    ],
    examples=[
        "bores.csv --column bore --subgroup hour --lsl 24.95 --usl 25.05 --target 25",
        "strength.csv --column strength --by lot --lsl 380 --alternative greater",
    ],
)
