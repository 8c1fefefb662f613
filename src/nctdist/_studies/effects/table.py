"""The d of each study in a table: from its means with their SDs or standard errors, or from its own d."""

import re
from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._models.effects.limits import effect_from, variance_of_g
from nctdist._models.effects.standardizers import Standardized, standardize_stats
from nctdist._models.effects.units import in_units
from nctdist._models.layouts import precision_of
from nctdist._studies.effects.differences import kind_of
from nctdist._studies.effects.evidence import bayes_factors, equivalence, note_ratios
from nctdist._studies.effects.request import Effect
from nctdist._studies.framework.domains import Argument
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Report
from nctdist._studies.framework.words import percent
from nctdist._tables.sheets import Chunk, fold, listed, quoted
from nctdist._tables.summary_words import SPECIFICATION, statistic_named

if TYPE_CHECKING:
    from nctdist._numerics.arguments import Mask
    from nctdist._studies.framework.tabulation import Formula
    from nctdist._tables.reader import Table

_LARGEST_D = 10  # that is likely
_OF_MEANS = Effect.standardizer, Effect.mu, Effect.correlation, Effect.margin, Effect.standard_errors
_FINITE = Argument("", "finite", np.isfinite)
_SPREAD = Argument("", "positive", lambda sd: (sd > 0) & np.isfinite(sd))
_SIZE = Argument("", "a whole number of 2 or more", lambda n: (n >= 2) & (n % 1 == 0))
_DOMAINS = {
    **dict.fromkeys(["mean", "mean2", "d"], _FINITE),
    **dict.fromkeys(["sd", "sd2", "se", "se2"], _SPREAD),
    **dict.fromkeys(["n", "n2"], _SIZE),
    "correlation": Argument("", "at least -1 and below 1", lambda r: (r >= -1) & (r < 1)),
}


def _names(stems: str, endings: str, arms: str) -> tuple[str, ...]:
    """The usual names of a column, as in metafor, meta and RevMan: a stem with an ending, or after its arm's name."""
    after_arm = [*stems.split(), "total"] if stems == "n" else stems.split()
    ended = (stem + ending for ending in endings.split() for stem in stems.split())
    return (*ended, *(f"{arm} {stem}" for arm in arms.split() for stem in after_arm))


_FIRST = (
    "1 1i .e _e _t _exp _treat _treated _treatment _experimental _intervention",
    "experimental intervention treatment",
)
_SECOND = "2 2i .c _c _ctrl _control", "control"
_STEMS = {"mean": "m mean", "sd": "sd", "se": "se sem", "n": "n"}
_NAMES = {
    **{name: (*_names(stems, *_FIRST), *stems.split()) for name, stems in _STEMS.items()},
    **{name + "2": _names(stems, *_SECOND) for name, stems in _STEMS.items()},
    "correlation": ("r", "ri", "correlation"),
    "d": ("d", "di", "cohens d", "cohen's d", "dz"),
}
_STANDARD_ERROR = re.compile(r"(?i)(?<![a-z])(sem?(?![a-z])|(std|standard)\W*_?err)")


def _doubts(table: "Table", chunk: Chunk, values: Mapping[str, Any], *, named: bool) -> "dict[str, Mask]":
    """The rows that may be no study, or whose columns may not be the ones meant, unless those were `named`."""
    labels = [column for index, column in enumerate(chunk.columns) if index not in table.indexes]
    labelled = [any(map(_names_a_summary, cells)) for cells in zip(*labels, strict=True)] if labels else False
    sizes = np.array([values[name] for name in ("n", "n2") if name in values])
    summed = (2 * sizes == np.nancumsum(sizes, axis=1)).all(axis=0) & (np.arange(len(chunk.rows)) > 1)
    too_large = f"a d beyond {_LARGEST_D}; is a value a missing code, or an SD a standard error?"
    doubts = {
        "the label or the sizes of a total, taken as one more study": summed | labelled,
        too_large: np.abs(values["d"]) > _LARGEST_D,
    }
    every = np.ones(len(chunk.rows), bool)
    paired = "n2" not in values
    used = [table.name(index) for index in table.indexes]
    bare = [bool(re.fullmatch("m|mean|sd|sem?|n", fold(name))) for name in used[: 2 if paired else 3]]
    if not named and "mean" in values and any(bare) and not (all(bare) and used[3].endswith("2")):
        doubts[f"the first group read from {listed(used[:3])}; {Effect.columns} names others"] = every
    unused = {fold(name): name for index, name in enumerate(table.header) if index not in table.indexes}
    if telling := [unused[key] for key in map(fold, _NAMES["n2" if paired else "correlation"]) if key in unused]:
        taken = "pairs" if paired else f"independent groups; see {Effect.paired}"
        doubts[f"column {quoted(telling[0])} left unused, taken as {taken}"] = every
    return doubts


def _names_a_summary(label: str) -> bool:
    name, plain = statistic_named(label) or ("", False)
    return name == "sum" or (plain and name != SPECIFICATION)


def studies(request: Effect) -> Report:
    """The table, with the d of each study beside it."""
    from nctdist._studies.framework.tabulation import Formula, tabulate
    from nctdist._tables.columns import NoTable

    if request.correlation is not None and not _DOMAINS["correlation"].allows(request.correlation):
        raise ValueError(f"{Effect.correlation} must be {_DOMAINS['correlation'].domain}")
    if not request.columns:  # every form has a size, by which its header is found
        sized = Formula({"n": _NAMES["n"]}, {}, {}, [], lambda _: [], chosen=partial(_found, request))
        try:
            return tabulate(request, sized)
        except NoTable as error:
            raise ValueError(f"{error}; {Effect.columns} names those to use") from None
    of_means, of_d = _arguments(request)
    if len(request.columns) not in (len(of_means), len(of_d)):
        raise UsageError(
            f"{Effect.columns} must name those of {', '.join(of_means)}, or of {', '.join(of_d)}, in that order"
        )
    columns = {}
    for name, column in zip(of_means if len(request.columns) == len(of_means) else of_d, request.columns, strict=True):
        is_error = request.standard_errors or _STANDARD_ERROR.search(column)
        columns[name.replace("sd", "se") if is_error else name] = column
    return tabulate(request, _formula(request, columns))


def _arguments(request: Effect) -> tuple[list[str], list[str]]:
    """The columns that a table needs if it has means, and if it has values of d."""
    of_means = ["mean", "sd", "n", "mean2", "sd2"]
    if not request.pairs:
        return [*of_means, "n2"], ["d", "n", "n2"]
    return [*of_means, "correlation"] if request.correlation is None else of_means, ["d", "n"]


def _found(request: Effect, table: "Table") -> "Formula":
    header = {fold(name): name for name in table.header}
    have = {
        key: found[0]
        for key, names in _NAMES.items()
        if (found := [header[fold(n)] for n in names if fold(n) in header])
    }
    of_means, of_d = _arguments(request)
    of_means = [
        error if name not in have and (error := name.replace("sd", "se")) in have else name for name in of_means
    ]
    wanted = of_d if "d" in have and not set(of_means) <= set(have) else of_means
    if absent := [name for name in wanted if name not in have]:
        lacks_only_n2 = absent == ["n2"] and wanted is of_d
        pairs = f"; if its size counts one sample or pairs, give {Effect.paired}" if lacks_only_n2 else ""
        others = f"the columns are {listed(filter(None, table.header))}, and {Effect.columns} names those to use"
        raise ValueError(f"there is no column {quoted(_NAMES[absent[0]][0])}; {others}{pairs}")
    return _formula(request, {name: have[name] for name in wanted})


def _formula(request: Effect, columns: Mapping[str, str]) -> "Formula":
    from nctdist._studies.framework.tabulation import Formula

    for option in _OF_MEANS if "d" in columns else ():
        if request.has(option):
            raise UsageError(f"{option} cannot be used with a table of d, which is standardised already")
    if errors := [columns[name] for name in ("se", "se2") if name in columns]:
        request.note(
            f"each value in {listed(errors)} was taken as the standard error of a mean, and its SD as that times the "
            "root of n",
            "reading",
        )
    standardizer, kind = kind_of(request, "paired" if request.pairs else "two-sample")
    constants = {} if request.correlation is None else {"correlation": request.correlation}
    sides = {"two-sided": "two-sided", "greater": "lower limit", "less": "upper limit"}[request.alternative]
    words = {
        "kind": kind.name,
        "interval": f"{'exact' if kind.exact else 'approximate'} {percent(request.confidence)} {sides}",
    }
    results = ["g", "low", "high"] if "d" in columns else ["d", "g", "low", "high"]
    if request.bounds or request.margin:
        results.append("p_equivalence")
    results += [*words, "var_g"]
    if request.margin:
        note_ratios(request)
        results += ["diff", "diff_low", "diff_high"]
    if request.bayes:
        results += ["bayes_factor", "log_bayes_factor"]

    def compute(values: Mapping[str, Any]) -> list[list[Any]]:
        sound = np.logical_and.reduce([_DOMAINS[name].allows(values[name]) for name in columns])
        rows: dict[str, Any] = {name: values[name][sound] for name in columns} | constants
        standardized = _standardized(rows, request.mu or 0, standardizer)
        found: dict[str, Any] = effect_from(standardized, request.confidence, request.alternative)
        found["var_g"] = variance_of_g(np.asarray(found["g"]), standardized.precision.error, standardized.sd_df)
        if request.bounds or request.margin:
            found["p_equivalence"] = equivalence(request, standardized)["p"]
        if request.margin:
            found |= in_units(standardized, **request.level)
        if request.bayes:
            found |= bayes_factors(request, standardized)
        return [[words[name]] * sound.size if name in words else _spread(found[name], sound) for name in results]

    measured = [name for name in columns if name.rstrip("2") in ("mean", "sd", "se")]
    return Formula(
        columns, constants, _DOMAINS, results, compute, measured, partial(_doubts, named=bool(request.columns))
    )


def _spread(values: Any, sound: "Mask") -> list[Any]:
    """The values of the sound rows in their places, with NaN for the others."""
    column = np.full(sound.size, np.nan)
    column[sound] = values
    return list(column.tolist())


def _standardized(rows: dict[str, Any], mu: float, standardizer: Any) -> Standardized:
    n, n2 = rows["n"], rows.get("n2", rows["n"])
    if "d" in rows:
        return Standardized.exactly(rows["d"], np.array(1.0), precision_of(n, rows.get("n2")))
    sd, sd2 = (
        rows[f"sd{end}"] if f"sd{end}" in rows else rows[f"se{end}"] * np.sqrt(size)
        for end, size in (("", n), ("2", n2))
    )
    return standardize_stats(rows["mean"] - rows["mean2"] - mu, sd, n, sd2, n2, rows.get("correlation"), standardizer)
