"""Each term of a factorial, repeated or mixed design in data."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import nctdist
from nctdist._models import linear
from nctdist._models.effects.terms import analyse
from nctdist._models.effects.variance import centred, sample_share, shares
from nctdist._numerics.arguments import Array
from nctdist._studies.effects.groups import group_record, group_table, picture
from nctdist._studies.effects.request import Effect
from nctdist._studies.effects.variance import estimate
from nctdist._studies.framework.data import skipped
from nctdist._studies.framework.report import Grid, Line, Report
from nctdist._studies.framework.words import counted, figure, interval, p_value, percent
from nctdist._tables.sheets import listed, quoted

if TYPE_CHECKING:
    from nctdist._tables.pairs import Subjects
    from nctdist._tables.samples import Levels, Samples

MAX_FACTORS, MAX_CELLS = 6, 1000
_LEVEL = 0.01  # of Mauchly's test, as of the other checks on data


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


def repeated(request: Effect, subjects: "Subjects") -> Report:
    """A factor is within subjects if most subjects have several of its levels."""
    samples, noun = subjects.samples, subjects.column
    seen: dict[str, dict[Levels, float]] = {}
    for levels, group in subjects.levels.items():
        if group.repeat:
            advice = (
                f"add the column that tells those rows apart to {Effect.by}, or choose among them with {Effect.where}"
            )
            raise ValueError(f"{noun} {group.repeat}; {advice}")
        for subject, (value, _) in group.values.items():
            seen.setdefault(subject, {})[levels] = value
    factors = _factors(samples.by, subjects.levels)
    inside = [factor for factor in factors if _is_within(factor, seen, noun)]
    outside = [factor for factor in factors if factor not in inside]
    if not inside:
        raise ValueError(f"no {noun} is in more than one group, so leave out {Effect.id}")

    columns, members = _cells(inside), dict[tuple[str, ...], dict[str, list[float]]]()
    _check_full(inside, {_cell(inside, levels) for levels in subjects.levels}, "no row has")
    for subject, values in seen.items():
        if len(values) == len(columns):
            row = {_cell(inside, levels): value for levels, value in values.items()}
            members.setdefault(_cell(outside, next(iter(values))), {})[subject] = [row[column] for column in columns]
    incomplete = [subject for subject, values in seen.items() if len(values) < len(columns)]
    if len(seen) - len(incomplete) <= len(members):
        wanted = f"all {len(columns)} measurements, {listed(', '.join(column) for column in columns)}"
        raise ValueError(f"too few of column {quoted(noun)}, only {len(seen) - len(incomplete)}, have {wanted}")
    _check_full(outside, members, f"no {noun} with every measurement has")
    if incomplete:
        request.note(
            f"{counted(len(incomplete), 'subject')} without every measurement, left out: {noun} {listed(incomplete)}",
            "reading",
        )

    data = [np.array(list(members[cell].values())) for cell in _cells(outside)]
    shifted = [values - data[0].flat[0] for values in data]
    means, sizes = np.array([values.mean(0) for values in shifted]), np.array(list(map(len, data)), float)
    terms = _terms(request, outside, inside, means, sizes, np.vstack([values - values.mean(0) for values in shifted]))
    complete = set(seen) - set(incomplete)
    groups = {g.label: g.means(levels, complete) for levels, g in subjects.levels.items() if complete & {*g.values}}
    last, count = terms[-1], int(sizes.sum())
    lines: list[Line] = _sentences(request, last) if len(terms) == 1 else [_heading(request), _grid(terms)]
    roles = [
        f"{where} them: {', '.join(f.name for f in own)}"
        for own, where in ((inside, "within"), (outside, "between"))
        if own
    ]
    lines += [group_table(samples, groups), f"{counted(count, 'subject')}; {'; '.join(roles)}."]
    spherical = "; without the Greenhouse-Geisser (GG) correction, sphericity too" * (len(columns) > 2)
    lines += [
        f"Assumes normal data{' with the same covariances in every group' * bool(outside)}{spherical}.",
        *skipped(samples),
    ]
    record = {"kind": "Partial eta^2", **last, "total": count, "terms": terms} | group_record(samples, groups)
    title = lines[0] if len(terms) == 1 else f"{samples.columns[0]} by {', '.join(samples.by)}"
    return Report(record, lines, [partial(picture, request, samples, groups, title)])


def _factors(names: Sequence[str], groups: Iterable["Levels"]) -> list[_Factor]:
    """Those columns that have more than one label."""
    found = [list(dict.fromkeys(labels)) for labels in zip(*groups, strict=True)]
    factors = [_Factor(name, place, found[place]) for place, name in enumerate(names) if len(found[place]) > 1]
    if len(factors) > MAX_FACTORS or math.prod(len(factor.levels) for factor in factors) > MAX_CELLS:
        raise _NoTerms(f"the terms of a design are given for at most {MAX_FACTORS} factors and {MAX_CELLS:,} cells")
    return factors


def _cells(factors: Sequence[_Factor]) -> list[tuple[str, ...]]:
    return list(product(*(factor.levels for factor in factors)))


def _cell(factors: Sequence[_Factor], levels: "Levels") -> tuple[str, ...]:
    return tuple(levels[factor.place] for factor in factors)


def _check_full(factors: Sequence[_Factor], present: Iterable[tuple[str, ...]], nothing: str) -> None:
    have = set(present)
    if empty := [cell for cell in _cells(factors) if cell not in have]:
        first = " with ".join(f"{factor.name} {quoted(level)}" for factor, level in zip(factors, empty[0], strict=True))
        raise _NoTerms(
            f"{counted(len(empty), 'empty cell')}, so the terms cannot be told apart: {nothing} {first}; "
            f"{Effect.where} can leave out a level"
        )


def _is_within(factor: _Factor, seen: "dict[str, dict[Levels, float]]", noun: str) -> bool:
    varies = {
        subject: len({levels[factor.place] for levels in values}) > 1
        for subject, values in seen.items()
        if len(values) > 1
    }
    votes = Counter(varies.values())
    if 0 < votes[True] < votes[False]:
        odd = listed(subject for subject in varies if varies[subject])
        raise ValueError(
            f"most subjects have one {factor.name}, but {noun} {odd} has several; give each subject its own label"
        )
    return votes[True] > 0


def _terms(
    request: Effect, outside: list[_Factor], inside: list[_Factor], means: Array, sizes: Array, residuals: Array
) -> list[dict[str, Any]]:
    names, rows = [factor.name for factor in (*outside, *inside)], []
    for term in linear.terms(*([len(factor.levels) for factor in own] for own in (outside, inside))):
        name, (f, dfn, dfd, epsilon, spherical) = (
            " x ".join(names[at] for at in term.factors),
            analyse(term, means, sizes, residuals),
        )
        if math.isnan(f):
            raise ValueError(f"no variation to test {quoted(name)} against: its error is zero")
        row = {"term": name, "factors": [names[at] for at in term.factors], "within": term.is_within}
        row |= {"f": f, "dfn": dfn, "dfd": dfd, "eta_squared": sample_share(f, dfn, dfd), "epsilon": epsilon}
        for suffix, factor in ("", 1), ("_gg", epsilon):
            figures: Any = [None] * 3
            if factor:
                degrees = f, dfn * factor, dfd * factor
                limits = shares(nctdist.intervals.ncf(*degrees, **request.level), sizes.sum() * term.u * factor)
                figures = map(float, [nctdist.ncf.sf(*degrees, 0), *limits])
            row |= dict(zip((key + suffix for key in ("p", "low", "high")), figures, strict=True))
        if spherical <= _LEVEL:
            where = " x ".join(names[at] for at in term.factors if at >= len(outside))
            request.note(
                f"the contrasts of {quoted(where)} are not spherical (Mauchly, {p_value(spherical)}), so use the "
                "corrected figures",
                "assumption",
            )
        rows.append(row)
    return rows


def _heading(request: Effect) -> str:
    return f"Partial eta^2 of each term (type III), with {percent(request.confidence)} confidence limits:"


def _grid(terms: list[dict[str, Any]]) -> Grid:
    titles = {"f": "F", "p": "p", "eta_squared": "eta^2", "low": "low", "high": "high"}
    if any(term["epsilon"] for term in terms):
        titles |= {"epsilon": "epsilon", "p_gg": "GG p", "low_gg": "GG low", "high_gg": "GG high"}
    digits = {"f": 5, "p": 3, "p_gg": 3, "epsilon": 3}
    rows = [
        [
            term["term"],
            f"{term['dfn']}, {term['dfd']}",
            *("-" if term[key] is None else figure(term[key], digits.get(key, 4)) for key in titles),
        ]
        for term in terms
    ]
    return Grid([["term", "df", *titles.values()], *rows])


def _sentences(request: Effect, term: dict[str, Any]) -> list[Line]:
    lines: list[Line] = [
        estimate(request, "Partial eta^2", term["eta_squared"], (term["low"], term["high"])),
        f"F({term['dfn']}, {term['dfd']}) = {figure(term['f'], 5)}, {p_value(term['p'])}.",
    ]
    if term["epsilon"]:
        limits = interval([math.nan, term["low_gg"], term["high_gg"]], **request.level)[1]
        lines.append(
            f"With Greenhouse and Geisser's epsilon = {figure(term['epsilon'], 3)}: {p_value(term['p_gg'])}, "
            f"approximate {limits}."
        )
    return lines
