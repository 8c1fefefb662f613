"""The groups in data, as JSON, as a table and as a picture."""

from typing import TYPE_CHECKING, Any

from nctdist._studies.effects.request import Effect
from nctdist._studies.framework import pictures
from nctdist._studies.framework.report import Grid
from nctdist._studies.framework.words import figure

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples


def group_record(samples: "Samples", groups: "dict[str, Sample]") -> dict[str, Any]:
    summaries = {label: sample.summary for label, sample in groups.items()}
    rows = [{"group": label, "n": s.n, "mean": s.mean, "sd": s.sd} for label, s in summaries.items()]
    return {"groups": rows, "unit": samples.unit or None, "empty_cells": samples.empty_cells}


def group_table(samples: "Samples", groups: "dict[str, Sample]") -> Grid:
    rows = [
        [g["group"], f"{g['n']:,}", figure(g["mean"], 5, resolving=g["sd"]), "-" if g["n"] == 1 else figure(g["sd"])]
        for g in group_record(samples, groups)["groups"]
    ]
    return Grid([[", ".join(samples.by), "n", "mean", "SD"], *rows])


def picture(request: Effect, samples: "Samples", groups: "dict[str, Sample]", headline: object) -> pictures.Picture:
    lines = {"mean": [[sample.summary.mean] for sample in groups.values()]}
    if len(groups) == 1:
        lines["no effect"] = [[request.mu or 0.0]]
    strips, ylabel = {label: [sample] for label, sample in groups.items()}, "" if request.versus else samples.columns[0]
    return pictures.strips(
        strips, lines, title=str(headline).removesuffix("."), xlabel=", ".join(samples.by), ylabel=ylabel
    )
