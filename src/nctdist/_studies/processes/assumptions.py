"""Notes on data that clearly break what a tolerance limit, a capability index or a sampling plan assumes."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np

from nctdist._messages import option
from nctdist._models import checks
from nctdist._models.processes.subgroups import Spread
from nctdist._numerics.arguments import Array
from nctdist._studies.framework.data import gather
from nctdist._studies.framework.labels import batches_in, is_yes_or_no, p_below
from nctdist._studies.framework.options import Request
from nctdist._studies.framework.words import both, typed
from nctdist._tables.samples import MAX_KEPT_GROUPS, Sample, Samples
from nctdist._tables.sheets import listed, quoted

_LEVEL = 0.01  # of each kind of test, shared among the groups, so that sound data seldom draw a note
_ORDER_SHARE = 0.25  # of that level for drift, which is plain when it matters
_FEW_BATCHES = 5
_NO_CHARTS = "nctdist has no control charts, but R's qcc does"
_NO_WEIBULL = "nctdist fits no Weibull, but SciPy does"
_UNSTABLE = "the process is not stable, and Cpk is only what it could do if it were"


class _Doubt(NamedTuple):
    kind: str  # doubts of one kind about several groups make one note
    finding: str
    advice: str = ""


@dataclass
class Checker:
    """Tests each population for the `result` that rests on it.

    `factors` are the names of the unused columns, and `within` has the short-term spread of each population.
    """

    factors: Sequence[str]
    result: Literal["limit", "index", "verdict"]
    log: bool = False
    batched: bool = False
    any_shape: bool = False
    within: Mapping[str, Spread] = field(default_factory=dict)
    differing: dict[str, int] = field(default_factory=dict)  # for a population, the factor whose batches differ most

    def check(self, request: Request, populations: Mapping[str, Sequence[Sample]]) -> None:
        """Note what is wrong with the populations, which are under their names. Each has one sample, or its batches."""
        checked = {name: samples for name, samples in populations.items() if all(sample.keeps for sample in samples)}
        level = _LEVEL / max(len(checked), 1)
        doubts = [(name, doubt) for name, parts in checked.items() for doubt in self._doubts(name, parts, level)]
        firsts = {doubt.kind: doubt for _, doubt in reversed(doubts)}
        findings = gather((doubt.kind, name, doubt.finding) for name, doubt in doubts)
        for kind, finding in zip(dict.fromkeys(doubt.kind for _, doubt in doubts), findings, strict=True):
            request.note(finding, "assumption", firsts[kind].advice)
        if len(checked) < len(populations):
            finding = f"assumptions were not checked beyond the first {MAX_KEPT_GROUPS:,} groups or batches"
            request.note(finding, "assumption")
        if self.batched and (fewest := min(map(len, populations.values()))) < _FEW_BATCHES:
            finding = f"with {fewest} batches the limit can be very wide of the data"
            request.note(f"{finding}; the method is meant for five or more", "assumption")

    def _doubts(self, name: str, samples: Sequence[Sample], level: float) -> Iterator[_Doubt]:
        step = checks.resolution(np.concatenate([sample.points for sample in samples]))
        values = [_as_analysed(sample.points, step, log=self.log) for sample in samples]
        # Batches, drift or an outlier also spoil the shape, and are the more useful thing to hear.
        if self.batched:
            mixed = self._conditions(name, samples, values, level)
        else:
            mixed = next(self._mixture(name, samples[0], values[0], level), None)
        if mixed:
            yield mixed
        if self.any_shape:
            return
        if not self.log and is_yes_or_no(samples):
            yield _Doubt(
                "two values", f"{name} has only two values, like a yes or a no, so a normal law does not describe it"
            )
            return
        p, value, row = min(extreme for sample in samples for extreme in _extremes(sample, step, log=self.log))
        if outlier := p <= level / len(samples):
            among = f"its batch of {name}" if self.batched else name
            test = f"maximum normed residual, {p_below(p)}"
            yield _Doubt("outlier", f"{typed(value)} in row {row} is an outlier in {among} ({test})", "check it")
        if not mixed and (p := _normal_within(values)) <= level:
            positive = not self.log and all(sample.lowest[0] > 0 for sample in samples)
            fits = positive and _normal_within([_as_analysed(one.points, step, log=True) for one in samples]) > 0.05
            if fits or not outlier or samples[0].summary.n >= 30:
                yield self._shape(name, p, fits_log=fits)
        if self.batched and (p := checks.equal_spreads(values)) <= level:
            finding = f"the batches of {name} differ in spread (Levene, {p_below(p)})"
            yield _Doubt("spread", f"{finding}, which the ANOVA method does not allow for")

    @property
    def _noun(self) -> str:
        return "answer" if self.result == "index" else self.result

    def _differences(
        self, name: str, cells: Sequence[Array], points: Array, values: Array, level: float
    ) -> tuple[str, list[int]]:
        """The factors between whose labels the `values` differ, the most telling first; and that in words."""
        splits = {at: batches for at, own in enumerate(cells) if (batches := batches_in(own, points))}
        chances = {at: checks.same_population([values[rows] for rows in found]) for at, found in splits.items()}
        differing = sorted((at for at, p in chances.items() if p <= level / len(chances)), key=chances.__getitem__)
        if not differing:
            return "", []
        columns = f"{'columns' if differing[1:] else 'column'} {listed((self.factors[at] for at in differing), 3)}"
        test = f"k-sample Anderson-Darling, {p_below(chances[differing[0]])}"
        problem = f"the values of {name} differ between the batches or levels in {columns} ({test})"
        return f"{problem}, so one pooled {self._noun} is unsafe", differing

    def _conditions(self, name: str, samples: Sequence[Sample], values: Sequence[Array], level: float) -> _Doubt | None:
        """Within its batches, a population may still be several: those of the conditions of a test."""
        cells = [np.concatenate(own) for own in zip(*(sample.factors for sample in samples), strict=True)]
        points = np.concatenate([sample.points for sample in samples])
        finding, differing = self._differences(
            name, cells, points, np.concatenate([own - own.mean() for own in values]), level
        )
        advice = f"if that is a set condition, give it to {option('by')} too, for a limit under each"
        return _Doubt("batches", finding, advice) if differing else None

    def _mixture(self, name: str, sample: Sample, values: Array, level: float) -> Iterator[_Doubt]:
        """The signs that the values are not of one steady population, the most telling first."""
        spread, steps = self.within.get(name), np.diff(sample.points)
        is_sorted = steps.size > 6 and (steps.min() >= 0 or steps.max() <= 0)
        if is_sorted and spread:
            yield _Doubt(
                "sorted", f"the values of {name} are sorted, so the spread within their subgroups means nothing"
            )
        finding, differing = self._differences(name, sample.factors, sample.points, values, level)
        if differing:
            self.differing[name] = differing[0]
            yield _Doubt("batches", finding, self._ways_to_split(has_subgroups=spread is not None))
        if spread and spread.scale == 1:
            if (p := checks.equal_subgroups(sample.summary, spread)) <= level * _ORDER_SHARE:
                yield _Doubt(
                    "order", f"the subgroups of {name} differ (F test, {p_below(p)}), so {_UNSTABLE}", _NO_CHARTS
                )
        elif not is_sorted and (p := checks.steady(values)) <= level * _ORDER_SHARE:
            drift = f"the values of {name} drift or shift with the order of the rows ({p_below(p)})"
            if spread:
                yield _Doubt("order", f"{drift}, so {_UNSTABLE}", _NO_CHARTS)
            else:
                advice = f"{option('subgroup_size', 1)} gives the short-term Cpk" if self.result == "index" else ""
                yield _Doubt("order", f"{drift}, so the {self._noun} may not hold for what comes next", advice)

    def _ways_to_split(self, *, has_subgroups: bool) -> str:
        """What each option would mean for a column between whose labels the values differ."""
        ways = [
            f"a column of set conditions or products goes to {option('by')}, for a separate {self._noun} under each"
        ]
        if self.result == "limit" and not self.any_shape:
            ways.append(
                f"one of random batches or lots goes to {option('batch')}, for a limit that covers those to come"
            )
        if self.result == "index" and not has_subgroups:
            ways.append(f"one of times or runs goes to {option('subgroup')}, for the short-term Cpk too")
        return ", and ".join(ways)

    def _shape(self, name: str, p: float, *, fits_log: bool) -> _Doubt:
        advice = f"compare the fraction observed ({_NO_WEIBULL})"
        if fits_log and self.result != "verdict":
            advice = f"they fit {option('log', True)}"
        elif self.result == "limit":
            advice = "" if self.batched else f"{option('nonparametric', True)} assumes no shape ({_NO_WEIBULL})"
        problem = (
            f"the values of {name} are not {'lognormal' if self.log else 'normal'} (Anderson-Darling, {p_below(p)})"
        )
        return _Doubt("shape", f"{problem}, so the {self._noun} may not hold", advice)


def _normal_within(batches: Sequence[Array]) -> float:
    """The p-value of the test of shape, on the deviations from the batches' means."""
    residuals = [(part - part.mean()) * math.sqrt(part.size / (part.size - 1)) for part in batches if part.size > 2]
    return checks.normal(np.concatenate(residuals)) if residuals else 1.0


def _as_analysed(points: Array, step: float, *, log: bool) -> Array:
    return np.log(checks.unrounded(points, min(step, points.min()))) if log else checks.unrounded(points, step)


def _extremes(sample: Sample, step: float, *, log: bool) -> Iterator[tuple[float, float, int]]:
    """The p-value, the value and the row of the lowest and the highest."""
    for value, row in sample.lowest, sample.highest:
        extreme, its_step = (math.log(value), step / value) if log else (value, step)
        yield checks.no_outlier(sample.summary, extreme, its_step), value, row


def note_recurring_subgroups(request: Request, samples: Samples) -> None:
    """Remark if the label of a subgroup comes back, as an hour does each day, so that several were taken for one.

    Rows that are merely out of order do not draw this note: they do not come in runs of one length.
    """
    start = samples.start
    labels = list(zip(*start.by, *start.subgroups, strict=True))
    runs = [len(list(run)) for _, run in groupby(labels)]
    count = len(set(labels))
    usual, alike = Counter(runs).most_common(1)[0]
    long = sum(length for length in runs if length > 1) >= 0.9 * len(labels) and count > 2
    if len(runs) < 1.5 * count or not (long or (usual > 1 and 3 * alike >= 2 * len(runs))):
        return
    splitting = [name for name, cells in start.others.items() if _splits_runs(labels, cells, len(runs))]
    advice = f"give {option('subgroup')} each column that it takes to tell them apart"
    if splitting:
        advice = (
            "if each run is one subgroup, give "
            f"{' '.join(option('subgroup', name) for name in (splitting[0], *samples.subgroups))}"
        )
    elif len(set(runs)) == 1:
        advice = f"if each run is one subgroup, give {option('subgroup_size', usual)} in its place"
    request.note(
        f"the labels in {both(list(map(quoted, samples.subgroups)))} come back later in the file, "
        f"so that {len(runs):,} runs of rows were taken for {count:,} subgroups",
        "reading",
        advice,
    )


def _splits_runs(labels: Sequence[tuple[str, ...]], cells: Sequence[str], runs: int) -> bool:
    """Whether a column, crossed with the labels, gives each of so many runs a label of its own."""
    crossed = list(zip(labels, cells, strict=True))
    return len(set(crossed)) == runs == sum(1 for _ in groupby(crossed))
