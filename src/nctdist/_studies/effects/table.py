"""The d of each row of means, standard deviations and sizes."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist import intervals
from nctdist._studies.effects.differences import equivalence, kind_of
from nctdist._studies.effects.options import Effect
from nctdist._studies.functions import Argument
from nctdist._studies.options import UsageError
from nctdist._studies.report import Report
from nctdist._studies.words import percent
from nctdist._tables.cells import Chunk, fold, listed, quoted
from nctdist._tables.summary_words import SPECIFICATION, statistic_named

if TYPE_CHECKING:
    from nctdist._applications.arguments import Mask
    from nctdist._tables.reader import Table

_LARGEST_D = 10  # that is likely
_FINITE = Argument("", "finite", np.isfinite)
_SPREAD = Argument("", "positive", lambda sd: (sd > 0) & np.isfinite(sd))
_SIZE = Argument("", "a whole number of 2 or more", lambda n: (n >= 2) & (n % 1 == 0))
_DOMAINS = {"mean": _FINITE, "sd": _SPREAD, "n": _SIZE, "mean2": _FINITE, "sd2": _SPREAD, "n2": _SIZE}
_DOMAINS["correlation"] = Argument("", "at least -1 and below 1", lambda r: (r >= -1) & (r < 1))


def _names(stems: str, endings: str) -> tuple[str, ...]:
    return tuple(stem + ending for ending in endings.split(",") for stem in stems.split())


_FIRST, _SECOND = (
    "1,1i,.e,_e,_t,_exp,_treat,_treated,_treatment,",
    "2,2i,.c,_c,_ctrl,_control",
)  # as in metafor and meta
_NAMES = {
    name + suffix: _names(stems, endings)
    for suffix, endings in (("", _FIRST), ("2", _SECOND))
    for name, stems in (("mean", "m mean"), ("sd", "sd"), ("n", "n"))
} | {"correlation": ("r", "ri", "correlation")}


def _doubts(table: "Table", chunk: Chunk, values: Mapping[str, Any]) -> "dict[str, Mask]":
    """The rows that may be no study, or whose columns may not be the ones meant."""
    labels = [column for index, column in enumerate(chunk.columns) if index not in table.indexes]
    labelled = [any(map(_names_a_summary, cells)) for cells in zip(*labels, strict=True)] if labels else False
    sizes = np.array([values[name] for name in ("n", "n2") if name in values])
    summed = (2 * sizes == np.nancumsum(sizes, axis=1)).all(axis=0) & (np.arange(len(chunk.rows)) > 1)
    doubts = {
        "the label or the sizes of a total, taken as one more study": summed | labelled,
        f"a d beyond {_LARGEST_D}; is a value a missing code, or an SD a standard error?": np.abs(values["d"])
        > _LARGEST_D,
    }
    used, every = [table.name(index) for index in table.indexes], np.ones(len(chunk.rows), bool)
    paired, bare = "n2" not in values, [bool(re.fullmatch("m|mean|sd|n", fold(name))) for name in used[:3]]
    if any(bare[: 3 - paired]) and not (all(bare[: 3 - paired]) and used[3].endswith("2")):
        doubts[f"the first group read from {listed(used[:3])}; {Effect.columns} names others"] = every
    unused = {fold(name): name for index, name in enumerate(table.header) if index not in table.indexes}
    if name := next(
        (unused[key] for key in map(fold, _NAMES["n2" if paired else "correlation"]) if key in unused), None
    ):
        taken = "pairs" if paired else f"independent groups; see {Effect.paired}"
        doubts[f"column {quoted(name)} left unused, taken as {taken}"] = every
    return doubts


def _names_a_summary(label: str) -> bool:
    name, plain = statistic_named(label) or ("", False)
    return name == "sum" or (plain and name != SPECIFICATION)


def studies(ask: Effect) -> Report:
    from nctdist._studies.tabulation import Formula, tabulate

    standardizer, kind = kind_of(ask, "paired" if ask.pairs else "two-sample")
    constants = {} if ask.correlation is None else {"correlation": ask.correlation}
    if constants and not _DOMAINS["correlation"].allows(ask.correlation):
        raise ValueError(f"{Effect.correlation} must be {_DOMAINS['correlation'].domain}")
    arguments = [name for name in _NAMES if name not in ("n2" if ask.pairs else "correlation", *constants)]
    if ask.columns and len(ask.columns) != len(arguments):
        raise UsageError(f"{Effect.columns} must name those of {', '.join(arguments)}, in that order")
    columns = (
        dict(zip(arguments, ask.columns, strict=True)) if ask.columns else {name: _NAMES[name] for name in arguments}
    )
    sides = {"two-sided": "two-sided", "greater": "lower limit", "less": "upper limit"}[ask.alternative]
    words = {
        "kind": kind.name,
        "interval": f"{'exact' if kind.exact else 'approximate'} {percent(ask.confidence)} {sides}",
    }
    numbers = ["d", "g", "low", "high", *(["p_equivalence"] if ask.bounds else [])]
    how: dict[str, Any] = {"standardizer": standardizer, "confidence": ask.confidence, "alternative": ask.alternative}

    def compute(values: Mapping[str, Any]) -> list[list[Any]]:
        with np.errstate(invalid="ignore"):
            sound = np.logical_and.reduce([_DOMAINS[name].allows(values[name]) for name in arguments])
        rows: dict[str, Any] = {name: values[name][sound] for name in arguments} | constants
        found = intervals.effect_size_from_stats(**rows, mu=ask.mu or 0, **how)
        results = np.full((len(numbers), sound.size), np.nan)
        results[:, sound] = [
            *found[:4],
            *([equivalence(ask, found.d, rows["n"], rows.get("n2")).p] if ask.bounds else []),
        ]
        return [*results.tolist(), *([word] * sound.size for word in words.values())]

    measured = "mean", "sd", "mean2", "sd2"
    return tabulate(ask, Formula(columns, constants, _DOMAINS, [*numbers, *words], compute, measured, _doubts))
