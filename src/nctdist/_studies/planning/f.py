"""The F tests. Each is a row of `MODELS`."""

import math
import re
from collections.abc import Callable, Sequence
from functools import partial
from string import ascii_uppercase
from typing import Any

import numpy as np

import nctdist
from nctdist._applications.arguments import nonnegative, probability
from nctdist._applications.models import anova_model, regression_model, repeated_model
from nctdist._studies import kinds
from nctdist._studies.options import Each, EachSpelled, Many, One, Option, UsageError
from nctdist._studies.planning.models import Row, Setup
from nctdist._studies.planning.options import Shared
from nctdist._studies.rules import Absent, Among, Bars, Needs
from nctdist._studies.words import counted, figure, typed

_TERMS = {"within-between": "interaction", "time": "within"}
_REPEATED = {
    "within": ("within subjects", [1], "f^2*N*m*epsilon/(1 - rho)"),
    "between": ("between subjects", [0], "f^2*N*m/(1 + (m - 1)*rho)"),
    "interaction": ("interaction", [0, 1], "f^2*N*m*epsilon/(1 - rho)"),
}


def _term(value: object) -> str:
    word = kinds.label(value).strip()
    plain = re.sub("[ _.]", "-", word.lower())
    return plain if plain in ("within", "between", "interaction") else _TERMS.get(plain, word)


class FOptions(Shared, section="anova, factorial, ancova, repeated and regression"):
    means: Many[float] = Option(kinds.FINITE.listed, "Means", "the true mean of each group or cell, row by row")
    groups: Each[int | None] = Option(
        kinds.COUNT.several, "Groups", "number of groups, or of all the cells", aliases="k cells"
    )
    sizes: Many[int] = Option(kinds.COUNT.listed, "Sizes", "of unequal groups in a one-way design")
    effect: One[str | None] = Option(
        kinds.Kind(_term, "WHICH", "text"),
        "Effect to test",
        "A, B, AxB ...; or within, between or interaction",
        aliases="term",
    )
    covariates: Each[int | None] = Option(kinds.WHOLE.several, "Covariates", "their number")
    covariate_r2: EachSpelled[float | None] = Option(
        kinds.SHARE.several,
        "R squared of the covariates",
        "the share of the variance about the means that they explain",
    )
    measurements: Each[int | None] = Option(kinds.SIZE.several, "Measurements", "how many of each subject", aliases="m")
    sphericity: Each[float | None] = Option(
        kinds.NUMBER.several, "Sphericity", "the correction for nonsphericity; 1 by default", aliases="epsilon"
    )
    r2: EachSpelled[float | None] = Option(
        kinds.SHARE.several, "R squared", "R^2, or what the tested predictors add to it", aliases="r-squared"
    )
    r2_full: EachSpelled[float | None] = Option(
        kinds.SHARE.several, "R squared of the full model", "R^2 with all the predictors"
    )
    predictors: Each[int | None] = Option(kinds.COUNT.several, "Predictors", "their number, without the intercept")
    tested: Each[int | None] = Option(
        kinds.COUNT.several, "Predictors tested", "how many of them are tested; by default all", aliases="u"
    )


F = FOptions


def _root(f2: float) -> float:
    return math.sqrt(nonnegative("f2", f2))


def _f_of_term(ask: Any, shape: Sequence[int], axes: Sequence[int], means: Sequence[float]) -> Any:
    """f of a main effect or an interaction, from the means of all cells or of its own levels."""
    own = [shape[axis] for axis in axes]
    if len(means) not in (counts := dict.fromkeys([math.prod(shape), math.prod(own)])):
        raise ValueError(
            f"{F.means} has {counted(len(means), 'value')}, and the design needs {' or '.join(map(str, counts))}"
        )
    others = tuple(axis for axis in range(len(shape)) if axis not in axes)
    table = np.reshape(means, own) if len(means) == math.prod(own) else np.reshape(means, shape).mean(others)
    for axis in range(table.ndim):
        table = table - table.mean(axis, keepdims=True)
    table[abs(table) <= 8 * np.spacing(max(map(abs, means)))] = 0  # what rounding leaves of no effect
    return nctdist.power.f_from_means(table.ravel(), ask.sd, sizes=ask.sizes)


def _factors(ask: Any) -> tuple[list[int], list[int]]:
    """The levels of each factor, and the factors that make up the effect."""
    if ask.levels is None:
        if ask.df is None and ask.test == "factorial":
            raise UsageError(f"a factorial design needs {F.levels} and {F.effect}, or {F.groups} and {F.df}")
        if ask.groups is None and not (ask.means or ask.sizes):
            raise UsageError(f"an analysis of variance needs {F.groups}, or {F.levels} for a factorial design")
        if ask.sizes and ask.groups not in (None, len(ask.sizes)):
            raise ValueError(f"{F.sizes} has {counted(len(ask.sizes), 'value')}, but {F.groups} is {ask.groups}")
        return [len(ask.sizes or ask.means) if ask.groups is None else ask.groups], [0]
    letters = ascii_uppercase[: len(ask.levels)]
    whole = ask.effect == "interaction" or (ask.effect is None and len(letters) == 1)
    term = letters if whole else re.sub("[X×*: ]", "", (ask.effect or "").upper())
    if not term or not set(term) <= set(letters) or len(set(term)) < len(term):
        raise UsageError(
            f"{F.levels} needs {F.effect}: a factor, {' or '.join(letters)}, or an interaction such as AxB"
        )
    return ask.levels, sorted(map(letters.index, term))


def _anova(ask: Any) -> Setup:
    if not ask.covariates and (ask.test == "ancova" or ask.covariate_r2 is not None):
        raise UsageError(f"an analysis of covariance needs the number of {F.covariates}")
    if ask.covariate_r2 is None and ask.covariates and ask.means:
        ask.note(f"{F.sd} was taken as what the covariates leave; if it is the plain SD, give {F.covariate_r2} too")
    if ask.sizes and len(ask.sizes) != len(ask.means or ask.sizes):
        raise ValueError(f"{F.sizes} must have a size for each group")
    if not ask.sizes and len(ask.varied.get("n", ())) == len(ask.means or [0]):
        ask.note(f"each value of {F.n} is a study with equal groups; the groups of one study are {F.sizes}")
    shape, axes = _factors(ask)
    cells, df = math.prod(shape), math.prod(shape[axis] - 1 for axis in axes) if ask.df is None else ask.df
    model = anova_model(cells, df, ask.covariates or 0)
    kind, term, factorial = "ANCOVA" if ask.covariates else "ANOVA", None, len(shape) > 1 or df < cells - 1
    name = [f"Factorial {kind}", f"{cells} cells"] if factorial else [f"One-way {kind}", f"{cells} groups"]
    if len(shape) > 1:
        term = "x".join(ascii_uppercase[axis] for axis in axes)
        name[1:] = f"{'x'.join(map(str, shape))} cells", f"{'interaction' if axes[1:] else 'main effect'} {term}"
    assumed = "independent normal errors with one SD"
    if ask.covariates:
        name.append(counted(ask.covariates, "covariate"))
        assumed += ", and covariates with the same means and slopes in every group"
    left = 1 if ask.covariate_r2 is None else 1 - probability(f"{F.covariate_r2}", ask.covariate_r2)
    readers: dict[str, Callable[[Any], Any]] = {
        "f2": _root,
        "eta2": nctdist.power.f_from_eta_squared,
        "means": lambda means: _f_of_term(ask, shape, axes, means) / math.sqrt(left),
    }
    convention = "f is the SD of the effect over the residual SD; noncentrality = f^2*N, with N the total"
    return Setup(model, name, convention, assumed, readers, "cell" if factorial else "group", term=term, f2_per_odds=1)


def _repeated(ask: Any) -> Setup:
    term: Any
    groups, term = 1 if ask.groups is None else ask.groups, ask.effect or "within"
    if term not in _REPEATED or (groups > 1 and ask.effect is None):
        raise UsageError(f"give {F.effect} within, between or interaction")
    if not (groups == 1 and ask.means) and ask.measurements is None:
        raise UsageError(f"a repeated-measures design needs {F.measurements}")
    m = len(ask.means) if ask.measurements is None else ask.measurements
    rho, epsilon = (
        0.5 if ask.correlation is None else ask.correlation,
        1 if ask.sphericity is None else ask.sphericity,
    )
    model = repeated_model(groups, m, term, rho, epsilon)
    from_eta = partial(nctdist.power.f_from_eta_squared, measurements=m, effect=term, correlation=rho)
    if ask.eta2 is not None:
        plain = figure(float(nctdist.power.f_from_eta_squared(ask.eta2)))
        ask.note(
            f"{F.eta2} {typed(ask.eta2)} was taken as SPSS reports it, with the correlation in it already, so "
            f"{F.correlation} changes only f; G*Power's default would take it for {F.f(float(plain))}"
        )
    elif ask.correlation is None:
        ask.note(f"the correlation between measurements was taken as 0.5; it matters much, so give {F.correlation}")
    subject, axes, nc = _REPEATED[term]
    name = [
        "Repeated-measures ANOVA",
        subject,
        counted(groups, "group"),
        f"m = {m} measurements",
        f"rho = {typed(rho)}",
    ]
    name += [] if term == "between" else [f"epsilon = {typed(epsilon)}"]
    convention = f"f is over the SD of one measurement, as in G*Power's default; noncentrality = {nc}"
    assumed = "normal data with the same covariances in every group, and no dropouts"
    assumed += "; with epsilon below 1 the power is approximate" if epsilon < 1 else ""
    readers: dict[str, Callable[[Any], Any]] = {
        "f2": _root,
        "eta2": from_eta,
        "means": partial(_f_of_term, ask, [groups, m], axes),
    }
    return Setup(model, name, convention, assumed, readers, "group", "subject", term, float(from_eta(0.5)) ** 2)


def _regression(ask: Any) -> Setup:
    if ask.predictors is None:
        ask.note(f"the model was taken to have no predictors but those tested; if it has, give {F.predictors}")
    tested = ask.predictors if ask.tested is None else ask.tested
    predictors = tested if ask.predictors is None else ask.predictors
    model = regression_model(tested, predictors)
    if ask.r2_full is not None and (ask.r2 is None or tested == predictors):
        raise UsageError(f"{F.r2_full} cannot be used without {F.r2}, and more {F.predictors} than are {F.tested}")
    if ask.r2 is not None and tested < predictors and ask.r2_full is None:
        raise UsageError(f"{F.r2} is what the tested predictors add, and needs {F.r2_full}; a partial R^2 is {F.eta2}")
    if ask.f is not None:
        ask.note(f"{F.f} was squared; the effect that G*Power and pwr ask for in regression is {F.f2}")
    readers: dict[str, Callable[[Any], Any]] = {
        "f": lambda f: nonnegative("f", f) ** 2,
        "r2": lambda r2: nctdist.power.f2_from_r_squared(r2, ask.r2_full),
        "eta2": lambda share: nctdist.power.f_from_eta_squared(share) ** 2,
    }
    name = ["Regression F test", f"{tested} tested", f"{counted(predictors, 'predictor')} in all"]
    convention = "f^2 is the R^2 that the tested predictors add, over 1 - R^2 of the full model; noncentrality = f^2*N"
    assumed = "independent normal errors with one SD, and fixed predictors; random ones have somewhat less power"
    return Setup(model, name, convention, assumed, readers, f2_per_odds=1)


_F = (F.f, F.f2, F.eta2, F.means)
_MEANS = Bars(Absent(F.means), F.sd), Needs(F.means, F.sd)
_ANOVA = Row(
    _anova,
    _F,
    (F.sd, F.groups, F.df, F.levels, F.effect, F.sizes, F.covariates, F.covariate_r2),
    (
        *_MEANS,
        Bars(F.sizes, F.n, F.total),
        Bars(Absent(F.levels), F.effect),
        Bars(F.levels, F.groups, F.df, F.sizes),
        Bars(F.df, F.means, F.sizes, why=f", which does not say how the cells are laid out; give {F.levels}"),
        Bars(F.covariate_r2, F.f, F.f2, F.eta2, why=", since it is on the residual SD already"),
        Needs(F.covariate_r2, F.means),
    ),
)
MODELS = {
    "anova": _ANOVA,
    "factorial": _ANOVA,
    "ancova": _ANOVA,
    "repeated": Row(
        _repeated,
        _F,
        (F.sd, F.groups, F.measurements, F.effect, F.correlation, F.sphericity),
        (*_MEANS, Bars(Among(F.effect, "between"), F.sphericity, why=", on which it has no bearing")),
    ),
    "regression": Row(
        _regression,
        (F.f2, F.f, F.r2, F.eta2),
        (F.tested, F.predictors, F.r2_full),
        (Needs(Absent(F.tested), F.predictors, say=f"a regression needs {F.predictors}"),),
    ),
}
