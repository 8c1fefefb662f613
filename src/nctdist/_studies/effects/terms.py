"""Each term of a factorial, repeated or mixed design in data."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from nctdist import intervals, ncf
from nctdist._models import linear
from nctdist._models.effects.terms import analyse
from nctdist._models.effects.variance import centred, omega_squared, sample_share, shares
from nctdist._numerics.arguments import Array
from nctdist._studies.effects import doubts
from nctdist._studies.effects.groups import group_record, group_table, picture
from nctdist._studies.effects.request import Effect
from nctdist._studies.effects.wording import BY_CHANCE, estimate, limits_alone, note_if_outside
from nctdist._studies.framework.report import Column, Grid, Line, Preamble, Report
from nctdist._studies.framework.used import disclose
from nctdist._studies.framework.words import both, counted, figure, p_value, percent
from nctdist._tables.ledger import Reason
from nctdist._tables.sheets import listed, quoted

if TYPE_CHECKING:
    from nctdist._tables.pairs import Subjects
    from nctdist._tables.samples import Levels, Samples

MAX_FACTORS = 6
MAX_CELLS = 1000
_LEVEL = 0.01  # of Mauchly's test, as of the other checks on data

_Cell: TypeAlias = tuple[str, ...]  # a level of each of some factors
_Seen: TypeAlias = "dict[str, dict[Levels, float]]"  # the values of each subject


class _Factor(NamedTuple):
    name: str
    place: int  # among the labels of a group
    levels: list[str]


class _NoTerms(ValueError):
    """The groups are not the cells of a crossed design that can be analysed."""


def between(request: Effect, samples: "Samples") -> Report:
    """What to add to the one-way analysis of crossed columns, which stands even where they have no terms."""
    groups = {sample.levels: sample.summary for sample in samples.groups}
    try:
        factors = _factors(samples.by, groups)
        cells = {_cell(factors, levels): summary for levels, summary in groups.items()}
        _check_full(factors, cells, "no row has")
    except _NoTerms as error:
        request.note(f"{error}; eta^2 is that of all the groups together", "assumption")
        return Report({"terms": None}, [])
    summaries = [cells[cell] for cell in _cells(factors)]
    means, sizes = centred(summaries)
    terms = _terms(request, factors, [], means[:, None], sizes, np.array([[summary.norm] for summary in summaries]))
    return Report({"terms": terms}, [f"That is all the groups together. {_heading(request)}", _grid(terms)])


def design_of(subjects: "Subjects", count: int, within: Sequence[str], between: Sequence[str]) -> str:
    """The sentence that states a design with repeated measures, before its results."""
    roles = [counted(count, "subject"), f"within them: {', '.join(within)}"]
    if between:
        roles.append(f"between them: {', '.join(between)}")
    source = f"Their rows are matched by column {quoted(subjects.column)}."
    if subjects.per_row > 1:
        source = f"Each row is one subject, measured in {both(subjects.samples.columns)}."
    return f"{'; '.join(roles)}. {source}"


def repeated(request: Effect, subjects: "Subjects") -> Report:
    """The answer for subjects with several measurements. A factor is within them if most have several of its levels."""
    samples = subjects.samples
    seen = _by_subject(subjects)
    factors = _factors(samples.by, subjects.levels)
    inside = [factor for factor in factors if _is_within(factor, seen, subjects.column)]
    outside = [factor for factor in factors if factor not in inside]
    if not inside:
        raise ValueError(f"no {subjects.column} is in more than one group, so leave out {Effect.id}")
    _check_full(inside, {_cell(inside, levels) for levels in subjects.levels}, "no row has")
    members = _complete(request, subjects, seen, outside, inside)
    data = [np.array(list(members[cell].values())) for cell in _cells(outside)]
    if subjects.per_row == 1 and not request.paired:
        _note_strangers(request, subjects.column, seen, inside, data)

    shifted = [values - data[0].flat[0] for values in data]
    means = np.array([values.mean(0) for values in shifted])
    sizes = np.array(list(map(len, data)), float)
    terms = _terms(request, outside, inside, means, sizes, np.vstack([values - values.mean(0) for values in shifted]))

    complete = {subject for own in members.values() for subject in own}
    groups = {
        group.label: group.means(levels, complete)
        for levels, group in subjects.levels.items()
        if not complete.isdisjoint(group.values)
    }
    roles = {"within": [factor.name for factor in inside], "between": [factor.name for factor in outside]}
    results: list[Line] = _sentences(request, terms[0]) if len(terms) == 1 else [_heading(request), _grid(terms)]
    assumed = "Assumes normal data with the same covariances in every group" if outside else "Assumes normal data"
    if len(_cells(inside)) > 2:
        assumed += "; without the Greenhouse-Geisser (GG) correction, sphericity too"
    lines = [
        Preamble(design_of(subjects, len(complete), **roles)),
        *results,
        group_table(samples, groups),
        assumed + ".",
    ]
    record = {"kind": "Partial eta^2", **terms[-1], "total": len(complete), "terms": terms} | group_record(groups)
    title = str(results[0]) if len(terms) == 1 else f"{', '.join(samples.columns)} by {', '.join(samples.by)}"
    report = Report(record, lines, [partial(picture, request, samples, groups, title)])
    rows = sum(values.size for values in data) // subjects.per_row
    return disclose(report, samples, rows, subjects=len(complete), **roles)


def _by_subject(subjects: "Subjects") -> _Seen:
    seen: _Seen = {}
    for levels, group in subjects.levels.items():
        if group.repeat:
            raise doubts.repeated_subject(subjects, group.repeat)
        for subject, (value, _) in group.values.items():
            seen.setdefault(subject, {})[levels] = value
    return seen


def _complete(
    request: Effect, subjects: "Subjects", seen: _Seen, outside: Sequence[_Factor], inside: Sequence[_Factor]
) -> dict[_Cell, dict[str, list[float]]]:
    """For each cell between subjects, those who have every measurement, with these in order. Others are left out."""
    noun, columns = subjects.column, _cells(inside)
    members: dict[_Cell, dict[str, list[float]]] = {}
    incomplete = []
    for subject, values in seen.items():
        if len(values) < len(columns):
            incomplete.append(subject)
            continue
        row = {_cell(inside, levels): value for levels, value in values.items()}
        members.setdefault(_cell(outside, next(iter(values))), {})[subject] = [row[column] for column in columns]
    if len(seen) - len(incomplete) <= len(members):
        wanted = f"all {len(columns)} measurements, {listed(', '.join(column) for column in columns)}"
        raise ValueError(f"too few of column {quoted(noun)}, only {len(seen) - len(incomplete)}, have {wanted}")
    _check_full(outside, members, f"no {noun} with every measurement has")
    if incomplete:
        subjects.samples.ledger.leave(Reason.incomplete_subject, sum(len(seen[subject]) for subject in incomplete))
        left_out = f"{counted(len(incomplete), 'subject')} without every measurement, left out"
        request.note(f"{left_out}: {noun} {listed(incomplete)}", "reading")
    return members


def _note_strangers(request: Effect, noun: str, seen: _Seen, inside: Sequence[_Factor], data: Sequence[Array]) -> None:
    """See for each factor within subjects whether it may rather be between them."""
    shape = [len(factor.levels) for factor in inside]
    for axis, factor in enumerate(inside):
        groups = [
            np.moveaxis(values.reshape(-1, *shape), axis + 1, 1).reshape(len(values), shape[axis], -1)
            for values in data
        ]
        labels = [
            [subject for subject, values in seen.items() if any(levels[factor.place] == level for levels in values)]
            for level in factor.levels
        ]
        doubts.note_strangers(request, noun, factor.name, groups, doubts.counts_if_restarted(labels))


def _factors(names: Sequence[str], groups: Iterable["Levels"]) -> list[_Factor]:
    """Those columns that have more than one label."""
    found = [list(dict.fromkeys(labels)) for labels in zip(*groups, strict=True)]
    factors = [_Factor(name, place, found[place]) for place, name in enumerate(names) if len(found[place]) > 1]
    if len(factors) > MAX_FACTORS or math.prod(len(factor.levels) for factor in factors) > MAX_CELLS:
        raise _NoTerms(f"the terms of a design are given for at most {MAX_FACTORS} factors and {MAX_CELLS:,} cells")
    return factors


def _cells(factors: Sequence[_Factor]) -> list[_Cell]:
    return list(product(*(factor.levels for factor in factors)))


def _cell(factors: Sequence[_Factor], levels: "Levels") -> _Cell:
    return tuple(levels[factor.place] for factor in factors)


def _check_full(factors: Sequence[_Factor], present: Iterable[_Cell], nothing: str) -> None:
    have = set(present)
    if empty := [cell for cell in _cells(factors) if cell not in have]:
        first = " with ".join(f"{factor.name} {quoted(level)}" for factor, level in zip(factors, empty[0], strict=True))
        raise _NoTerms(
            f"{counted(len(empty), 'empty cell')}, so the terms cannot be told apart: {nothing} {first}; "
            f"{Effect.where} can leave out a level"
        )


def _is_within(factor: _Factor, seen: _Seen, noun: str) -> bool:
    varies = {
        subject: len({levels[factor.place] for levels in values}) > 1
        for subject, values in seen.items()
        if len(values) > 1
    }
    votes = Counter(varies.values())
    if 0 < votes[True] < votes[False]:
        odd = listed(subject for subject in varies if varies[subject])
        raise ValueError(
            f"most subjects have one {factor.name}, but {noun} {odd} has several; give each subject its own label, or "
            f"{Effect.between(factor.name)} if labels count only within each {factor.name}"
        )
    return votes[True] > 0


def _terms(
    request: Effect, outside: list[_Factor], inside: list[_Factor], means: Array, sizes: Array, residuals: Array
) -> list[dict[str, Any]]:
    """The key `terms`, from the cells' sizes and means and the errors about those."""
    names = [factor.name for factor in (*outside, *inside)]
    rows = []
    for term in linear.terms(*([len(factor.levels) for factor in own] for own in (outside, inside))):
        factors = [names[at] for at in term.factors]
        f, dfn, dfd, epsilon, spherical = analyse(term, means, sizes, residuals)
        if math.isnan(f):
            raise ValueError(f"no variation to test {quoted(' x '.join(factors))} against: its error is zero")
        total = float(sizes.sum()) * term.u
        row: dict[str, Any] = {"term": " x ".join(factors), "factors": factors, "within": term.is_within}
        row |= {"f": f, "dfn": dfn, "dfd": dfd, "eta_squared": sample_share(f, dfn, dfd), "epsilon": epsilon}
        row["omega_squared"] = omega_squared(f, dfn, total)
        row["p"], row["low"], row["high"] = _test(request, f, dfn, dfd, total)
        corrected = _test(request, f, dfn * epsilon, dfd * epsilon, total * epsilon) if epsilon else [None] * 3
        row["p_gg"], row["low_gg"], row["high_gg"] = corrected
        if spherical <= _LEVEL:
            where = " x ".join(names[at] for at in term.factors if at >= len(outside))
            finding = f"the contrasts of {quoted(where)} are not spherical (Mauchly, {p_value(spherical)})"
            request.note(f"{finding}, so use the corrected figures", "assumption")
        rows.append(row)
    for row in [row for row in rows if not row["low"] <= row["eta_squared"] <= row["high"]][:1]:
        bias = f"{BY_CHANCE}; omega^2 = {figure(row['omega_squared'])} estimates what the limits are for"
        note_if_outside(request, f"eta^2 of {quoted(row['term'])}", row["eta_squared"], (row["low"], row["high"]), bias)
    return rows


def _test(request: Effect, f: float, dfn: float, dfd: float, total: float) -> list[float]:
    """The p-value of an F statistic, and the limits for its share of the variance."""
    limits = shares(intervals.ncf(f, dfn, dfd, **request.level), total)
    return [float(value) for value in (ncf.sf(f, dfn, dfd, 0), *limits)]


def _heading(request: Effect) -> str:
    return f"Partial eta^2 of each term (type III), with {percent(request.confidence)} confidence limits:"


def _grid(terms: list[dict[str, Any]]) -> Grid:
    titles = {"f": "F", "p": "p", "eta_squared": "eta^2", "omega_squared": "omega^2", "low": "low", "high": "high"}
    if any(term["epsilon"] for term in terms):
        titles |= {"epsilon": "epsilon", "p_gg": "GG p", "low_gg": "GG low", "high_gg": "GG high"}
    digits = {"f": 5, "p": 3, "p_gg": 3, "epsilon": 3}
    figures = [
        Column(title, [term[key] for term in terms], partial(figure, digits=digits.get(key, 4)), key == "eta_squared")
        for key, title in titles.items()
    ]
    degrees = Column("df", [f"{term['dfn']}, {term['dfd']}" for term in terms])
    return Grid.of([Column("term", [term["term"] for term in terms]), degrees, *figures])


def _sentences(request: Effect, term: dict[str, Any]) -> list[Line]:
    lines: list[Line] = [
        estimate(request, "Partial eta^2", term["eta_squared"], (term["low"], term["high"])),
        f"F({term['dfn']}, {term['dfd']}) = {figure(term['f'], 5)}, {p_value(term['p'])}. "
        f"Omega^2 = {figure(term['omega_squared'])} estimates the same share, with less bias.",
    ]
    if term["epsilon"]:
        lines.append(
            f"With Greenhouse and Geisser's epsilon = {figure(term['epsilon'], 3)}: {p_value(term['p_gg'])}, "
            f"approximate {limits_alone(request, (term['low_gg'], term['high_gg']))}."
        )
    return lines
