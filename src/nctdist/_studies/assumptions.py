"""Notes on data that clearly break what a tolerance limit or a capability index assumes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from nctdist._applications import checks
from nctdist._applications.arguments import Array
from nctdist._messages import option
from nctdist._studies.options import Asking
from nctdist._studies.words import counted, typed
from nctdist._tables.cells import quoted
from nctdist._tables.labels import grouped
from nctdist._tables.samples import MAX_KEPT_GROUPS, Sample

_LEVEL = 0.01  # of each kind of test, shared among the groups, so that sound data seldom draw a note
_FEW_BATCHES = 5
_MOST_NOTES = 6


def note_doubts(
    ask: Asking,
    populations: Mapping[str, Sequence[Sample]],
    factors: Sequence[str],
    *,
    batch: str | None = None,
    log: bool = False,
    of_limit: bool = True,
) -> None:
    """Check each population, under the name that a note is to call it. Its samples are its batches, or it has one.

    `of_limit` is whether the answer is a tolerance limit, whose question has `batch` and `log` to advise.
    """
    note = partial(ask.note, kind="assumption")
    checked = {name: samples for name, samples in populations.items() if all(sample.keeps for sample in samples)}
    doubts = [
        doubt
        for name, samples in checked.items()
        for doubt in _doubts(name, samples, factors, _LEVEL / len(checked), batch=batch, log=log, of_limit=of_limit)
    ]
    for doubt in doubts[:_MOST_NOTES]:
        note(doubt)
    if len(doubts) > _MOST_NOTES:
        note(
            f"{counted(len(doubts) - _MOST_NOTES, 'more doubt')} of these kinds; {option('where')} shows those of one "
            "group"
        )
    if len(checked) < len(populations):
        note(f"assumptions were not checked beyond the first {MAX_KEPT_GROUPS:,} groups or batches")
    fewest = min(map(len, populations.values()))
    if batch is not None and fewest < _FEW_BATCHES:
        note(f"with {fewest} batches the limit can be very wide of the data; the method is meant for five or more")


def _doubts(
    name: str,
    samples: Sequence[Sample],
    factors: Sequence[str],
    level: float,
    *,
    batch: str | None,
    log: bool,
    of_limit: bool,
) -> Iterator[str]:
    result, remedy = ("limit", f"{option('batch')} or {option('by')}") if of_limit else ("answer", f"{option('by')}")
    step = checks.resolution(np.concatenate([sample.points for sample in samples]))
    values = [_as_analysed(sample.points, step, log=log) for sample in samples]
    explained = False  # batches or an outlier also spoil the shape, and are the more useful thing to hear
    for index, factor in enumerate(factors if batch is None else ()):
        batches = [values[0][where] for (label,), where in grouped([samples[0].factors[index].tolist()]) if label]
        if (p := checks.same_population(batches)) <= max(level / len(factors), checks.SMALLEST_BATCH_P):
            explained = True
            yield (
                f"the values of {name} differ between the batches or levels in column {quoted(factor)} (k-sample "
                f"Anderson-Darling, {_shown(p)}), so one pooled {result} is unsafe; give that column to {remedy}"
            )
    p, value, row = min(extreme for sample in samples for extreme in _extremes(sample, step, log=log))
    if p <= level / len(samples):
        explained = explained or samples[0].summary.n < 30
        among = name if batch is None else f"its batch of {name}"
        yield f"{typed(value)} in row {row} is an outlier in {among} (maximum normed residual, {_shown(p)}); check it"
    residuals = [(part - part.mean()) * math.sqrt(part.size / (part.size - 1)) for part in values if part.size > 2]
    if residuals and not explained and (p := checks.normal(np.concatenate(residuals))) <= level:
        positive = of_limit and not log and all(sample.lowest[0] > 0 for sample in samples)
        fits = positive and batch is None and checks.normal(_as_analysed(samples[0].points, step, log=True)) > 0.05
        yield (
            f"the values of {name} are not {'lognormal' if log else 'normal'} (Anderson-Darling, {_shown(p)}), so the "
            f"{result} may not hold" + (f"; they fit {option('log')}" if fits else "")
        )
    if (p := checks.equal_spreads(values)) <= level:
        yield f"the batches of {name} differ in spread (Levene, {_shown(p)}), which the ANOVA method does not allow for"


def _as_analysed(points: Array, step: float, *, log: bool) -> Array:
    return np.log(checks.unrounded(points, min(step, points.min()))) if log else checks.unrounded(points, step)


def _extremes(sample: Sample, step: float, *, log: bool) -> Iterator[tuple[float, float, int]]:
    """The p-value, the value and the row of the lowest and the highest."""
    for value, row in sample.lowest, sample.highest:
        extreme, its_step = (math.log(value), step / value) if log else (value, step)
        yield checks.no_outlier(sample.summary, extreme, its_step), value, row


def _shown(p: float) -> str:
    return "p < 0.001" if p <= 0.001 else f"p = {p:.3f}"
