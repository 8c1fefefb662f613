"""A correlation, as it was reported or from two columns of numbers."""

import math
from functools import partial
from typing import TYPE_CHECKING

from nctdist import intervals
from nctdist._distribution.forward import sf
from nctdist._models import correlation as law
from nctdist._numerics.arguments import size
from nctdist._studies.effects.groups import group_record, group_table
from nctdist._studies.effects.request import Effect
from nctdist._studies.effects.wording import estimate, note_if_outside
from nctdist._studies.framework import pictures
from nctdist._studies.framework.data import reading
from nctdist._studies.framework.labels import is_yes_or_no
from nctdist._studies.framework.report import Line, Report
from nctdist._studies.framework.used import disclose
from nctdist._studies.framework.words import figure, p_value
from nctdist._tables.sheets import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Samples


def reported(request: Effect) -> Report:
    """The answer from a correlation and its size."""
    r, n = request[Effect.correlation], request[request.size_option()]
    law.as_z(str(Effect.correlation), r)
    size(str(Effect.n), n, law.LEAST_PAIRS)
    return _report(request, r, n, "Correlation r", [])


def measured(request: Effect) -> Report:
    """The answer from the rows that have a number in both of two columns."""
    from nctdist._tables.pairs import read_correlation

    samples, r = read_correlation(request.data, request.column, request[Effect.versus], reading(request))
    names = " and ".join(map(quoted, samples.columns))
    if (n := samples.rows) < law.LEAST_PAIRS:
        raise ValueError(f"a correlation needs {law.LEAST_PAIRS} rows with both {names}, and there are {n}")
    for sample in samples.groups:
        if not sample.summary.norm:
            raise ValueError(f"no variation in column {quoted(sample.label)}, so it has no correlation")
        if is_yes_or_no([sample]):
            request.note(
                f"column {quoted(sample.label)} has only two values, so these limits for normal pairs do not hold",
                "assumption",
                f"to compare its two groups, give it to {Effect.by}",
            )
    if abs(r) > 1 - 1e-15:
        raise ValueError(f"{names} lie on one straight line, so their correlation is {r:.0f} and has no limits")
    groups = {sample.label: sample for sample in samples.groups}
    report = _report(
        request, r, n, f"Correlation of {' and '.join(samples.columns)}: r", [group_table(samples, groups)]
    )
    report.record |= group_record(groups)
    report.pictures = [partial(_picture, samples, str(report.lines[0]))]
    return disclose(report, samples, n)


def _report(request: Effect, r: float, n: int, name: str, details: list[Line]) -> Report:
    t = math.sinh(math.atanh(r)) * math.sqrt(n - 2)
    low, high = map(float, intervals.correlation(r, n, **request.level))
    if request.alternative == "two-sided":
        p = 2 * float(sf(abs(t), n - 2, 0))
    else:
        p = float(sf(t if request.alternative == "greater" else -t, n - 2, 0))
    note_if_outside(request, "the sample's r", r, (low, high))
    lines = [
        estimate(request, name, r, (low, high)),
        f"{n:,} pairs; t({n - 2}) = {figure(t)}, {p_value(p)}.",
        *details,
        "Assumes independent pairs from a bivariate normal population.",
    ]
    return Report({"kind": "r", "r": r, "low": low, "high": high, "n": n, "t": t, "df": n - 2, "p": p}, lines)


def _picture(samples: "Samples", title: str) -> pictures.Picture:
    x, y = samples.groups
    label = pictures.SELECTION if pictures.thinned([x]) else None
    panel = pictures.Panel([pictures.Layer("dots", x.points, y.points, label)], x.label, y.label)
    return pictures.Picture(title.removesuffix(".").replace(": ", "\n", 1), [panel])
