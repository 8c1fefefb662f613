"""Notes on data that clearly break what a tolerance limit or a capability index assumes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from nctdist._messages import option
from nctdist._models import checks
from nctdist._models.processes.subgroups import Spread
from nctdist._numerics.arguments import Array
from nctdist._studies.framework.data import gather
from nctdist._studies.framework.labels import batches_in, is_yes_or_no, p_below
from nctdist._studies.framework.options import Request
from nctdist._studies.framework.words import typed
from nctdist._tables.samples import MAX_KEPT_GROUPS, Sample
from nctdist._tables.sheets import listed

_LEVEL = 0.01  # of each kind of test, shared among the groups, so that sound data seldom draw a note
_ORDER_SHARE = 0.25  # of that level for drift, which is plain when it matters
_FEW_BATCHES = 5
_NO_CHARTS = "nctdist has no control charts, but R's qcc does"
_NO_WEIBULL = "nctdist fits no Weibull, but SciPy does"


@dataclass
class Checker:
    """`factors` are the names of the unused columns. `within` has the short-term spread of each population."""

    factors: Sequence[str]
    of_limit: bool  # or else of a capability index
    log: bool = False
    batched: bool = False
    any_shape: bool = False
    within: Mapping[str, Spread] = field(default_factory=dict)
    differing: dict[str, int] = field(default_factory=dict)  # for a population, the factor whose batches differ most

    def check(self, request: Request, populations: Mapping[str, Sequence[Sample]]) -> None:
        """Each is under the name that a note is to call it. Its samples are its batches, or it has one."""
        checked = {name: samples for name, samples in populations.items() if all(sample.keeps for sample in samples)}
        level = _LEVEL / max(len(checked), 1)
        doubts = [
            (kind, name, text) for name, parts in checked.items() for kind, text in self._doubts(name, parts, level)
        ]
        notes = gather(doubts)
        if len(checked) < len(populations):
            notes.append(f"assumptions were not checked beyond the first {MAX_KEPT_GROUPS:,} groups or batches")
        if self.batched and (fewest := min(map(len, populations.values()))) < _FEW_BATCHES:
            notes.append(
                f"with {fewest} batches the limit can be very wide of the data; the method is meant for five or more"
            )
        for note in notes:
            request.note(note, "assumption")

    def _doubts(self, name: str, samples: Sequence[Sample], level: float) -> Iterator[tuple[str, str]]:
        step = checks.resolution(np.concatenate([sample.points for sample in samples]))
        values = [_as_analysed(sample.points, step, log=self.log) for sample in samples]
        # Batches, drift or an outlier also spoil the shape, and are the more useful thing to hear.
        mixed = None if self.batched else next(self._mixture(name, samples[0], values[0], level), None)
        if mixed:
            yield mixed
        if self.any_shape:
            return
        if not self.log and is_yes_or_no(samples):
            yield "two values", f"{name} has only two values, like a yes or a no, so a normal law does not describe it"
            return
        p, value, row = min(extreme for sample in samples for extreme in _extremes(sample, step, log=self.log))
        if outlier := p <= level / len(samples):
            among = f"its batch of {name}" if self.batched else name
            test = f"maximum normed residual, {p_below(p)}"
            yield "outlier", f"{typed(value)} in row {row} is an outlier in {among} ({test}); check it"
        residuals = [(part - part.mean()) * math.sqrt(part.size / (part.size - 1)) for part in values if part.size > 2]
        if residuals and not mixed and (p := checks.normal(np.concatenate(residuals))) <= level:
            positive = not self.log and not self.batched and samples[0].lowest[0] > 0
            fits = positive and checks.normal(_as_analysed(samples[0].points, step, log=True)) > 0.05
            if fits or not outlier or samples[0].summary.n >= 30:
                yield "shape", self._shape(name, p, fits_log=fits)
        if self.batched and (p := checks.equal_spreads(values)) <= level:
            test = f"Levene, {p_below(p)}"
            yield (
                "spread",
                f"the batches of {name} differ in spread ({test}), which the ANOVA method does not allow for",
            )

    @property
    def _result(self) -> str:
        return "limit" if self.of_limit else "answer"

    def _mixture(self, name: str, sample: Sample, values: Array, level: float) -> Iterator[tuple[str, str]]:
        """The signs that the values are not of one steady population, the most telling first."""
        spread, steps = self.within.get(name), np.diff(sample.points)
        is_sorted = steps.size > 6 and (steps.min() >= 0 or steps.max() <= 0)
        if is_sorted and spread:
            yield "sorted", f"the values of {name} are sorted, so the spread within their subgroups means nothing"
        splits = {
            at: batches for at, cells in enumerate(sample.factors) if (batches := batches_in(cells, sample.points))
        }
        chances = {at: checks.same_population([values[rows] for rows in found]) for at, found in splits.items()}
        if differing := sorted((at for at, p in chances.items() if p <= level / len(chances)), key=chances.__getitem__):
            self.differing[name] = differing[0]
            others = (
                ["batch"] * (self.of_limit and not self.any_shape)
                + ["by"]
                + ["subgroup"] * (not self.of_limit and not spread)
            )
            columns = f"column{'s' * (len(differing) > 1)} {listed((self.factors[at] for at in differing), 3)}"
            problem = f"the values of {name} differ between the batches or levels in {columns}"
            test = f"k-sample Anderson-Darling, {p_below(chances[differing[0]])}"
            advice = f"give {'such a' if differing[1:] else 'that'} column to {' or '.join(map(option, others))}"
            yield "batches", f"{problem} ({test}), so one pooled {self._result} is unsafe; {advice}"
        potential = f"the process is not stable, and Cpk is only what it could do if it were; {_NO_CHARTS}"
        if spread and spread.scale == 1:
            if (p := checks.equal_subgroups(sample.summary, spread)) <= level * _ORDER_SHARE:
                yield "order", f"the subgroups of {name} differ (F test, {p_below(p)}), so {potential}"
        elif not is_sorted and (p := checks.steady(values)) <= level * _ORDER_SHARE:
            advice = f"the {self._result} may not hold for what comes next"
            advice += "" if self.of_limit else f"; {option('subgroup_size', 1)} gives the short-term Cpk"
            drift = f"the values of {name} drift or shift with the order of the rows ({p_below(p)})"
            yield "order", f"{drift}, so {potential if spread else advice}"

    def _shape(self, name: str, p: float, *, fits_log: bool) -> str:
        free = f"{option('nonparametric', True)} assumes no shape" if self.of_limit else "compare the fraction observed"
        advice = (
            f"; they fit {option('log', True)}" if fits_log else "" if self.batched else f"; {free} ({_NO_WEIBULL})"
        )
        problem = (
            f"the values of {name} are not {'lognormal' if self.log else 'normal'} (Anderson-Darling, {p_below(p)})"
        )
        return f"{problem}, so the {self._result} may not hold{advice}"


def _as_analysed(points: Array, step: float, *, log: bool) -> Array:
    return np.log(checks.unrounded(points, min(step, points.min()))) if log else checks.unrounded(points, step)


def _extremes(sample: Sample, step: float, *, log: bool) -> Iterator[tuple[float, float, int]]:
    """The p-value, the value and the row of the lowest and the highest."""
    for value, row in sample.lowest, sample.highest:
        extreme, its_step = (math.log(value), step / value) if log else (value, step)
        yield checks.no_outlier(sample.summary, extreme, its_step), value, row
