"""The groups in data, as JSON, as a table and as a picture."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from nctdist._studies.effects.request import Effect
from nctdist._studies.framework import pictures
from nctdist._studies.framework.report import NO_VALUE, Grid
from nctdist._studies.framework.words import figure

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples


def group_record(groups: "Mapping[str, Sample]") -> dict[str, Any]:
    """The key `groups` of an answer."""
    summaries = {label: sample.summary for label, sample in groups.items()}
    return {"groups": [{"group": label, "n": s.n, "mean": s.mean, "sd": s.sd} for label, s in summaries.items()]}


def group_table(samples: "Samples", groups: "Mapping[str, Sample]") -> Grid:
    """The size, mean and SD of each group."""
    records = group_record(groups)["groups"]
    rows = [
        [
            one["group"],
            f"{one['n']:,}",
            figure(one["mean"], 5, resolving=one["sd"]),
            NO_VALUE if one["n"] == 1 else figure(one["sd"]),
        ]
        for one in records
    ]
    return Grid.of_records([", ".join(samples.by), "n", "mean", "SD"], rows, [list(one.values()) for one in records])


def picture(request: Effect, samples: "Samples", groups: "Mapping[str, Sample]", title: str) -> pictures.Picture:
    """The values of each group, with its mean."""
    lines = {"mean": [[sample.summary.mean] for sample in groups.values()]}
    if len(groups) == 1:
        lines["no effect"] = [[request.mu or 0.0]]
    return pictures.strips(
        {label: [sample] for label, sample in groups.items()},
        lines,
        title=title.removesuffix("."),
        xlabel=", ".join(samples.by),
        ylabel=pictures.axis(samples.columns[0] if len(samples.columns) == 1 else "value", samples.unit),
    )
