"""The F tests. Each is a row of `MODELS`."""

import argparse
import math
import re
from collections.abc import Callable, Sequence
from functools import partial
from string import ascii_uppercase
from typing import Any

import numpy as np

import nctdist
from nctdist._cli.parsing import UsageError, forbid, need
from nctdist._cli.planning.models import Row, Setup
from nctdist._cli.report import counted, figure, note, typed

_REPEATED = {
    "within": ("within subjects", [1], "f^2*N*m*epsilon/(1 - rho)"),
    "between": ("between subjects", [0], "f^2*N*m/(1 + (m - 1)*rho)"),
    "interaction": ("interaction", [0, 1], "f^2*N*m*epsilon/(1 - rho)"),
}


def _root(f2: float) -> float:
    from nctdist._applications.arguments import nonnegative

    return math.sqrt(nonnegative("f2", f2))


def _f_of_term(args: argparse.Namespace, shape: Sequence[int], axes: Sequence[int], means: Sequence[float]) -> Any:
    """f of a main effect or an interaction, from the means of all cells or of its own levels."""
    need(args, "--means", "sd")
    own = [shape[axis] for axis in axes]
    if len(means) not in (counts := dict.fromkeys([math.prod(shape), math.prod(own)])):
        raise ValueError(
            f"--means has {counted(len(means), 'value')}, and the design needs {' or '.join(map(str, counts))}"
        )
    others = tuple(axis for axis in range(len(shape)) if axis not in axes)
    table = np.reshape(means, own) if len(means) == math.prod(own) else np.reshape(means, shape).mean(others)
    for axis in range(table.ndim):
        table = table - table.mean(axis, keepdims=True)
    table[abs(table) <= 8 * np.spacing(max(map(abs, means)))] = 0  # what rounding leaves of no effect
    return nctdist.power.f_from_means(table.ravel(), args.sd, sizes=args.sizes)


def _factors(args: argparse.Namespace) -> tuple[list[int], list[int]]:
    """The levels of each factor, and the factors that make up the effect."""
    if args.levels is None:
        forbid(args, "without --levels", "effect")
        if args.df is not None:
            forbid(args, "with --df, which does not say how the cells are laid out; give --levels", "means", "sizes")
        elif args.test == "factorial":
            raise UsageError("a factorial design needs --levels and --effect, or --groups and --df")
        if args.groups is None and not (args.means or args.sizes):
            raise UsageError("an analysis of variance needs --groups, or --levels for a factorial design")
        if args.sizes and args.groups not in (None, len(args.sizes)):
            raise ValueError(f"--sizes has {counted(len(args.sizes), 'value')}, but --groups is {args.groups}")
        return [len(args.sizes or args.means) if args.groups is None else args.groups], [0]
    forbid(args, "with --levels", "groups", "df", "sizes")
    letters = ascii_uppercase[: len(args.levels)]
    whole = args.effect == "interaction" or (args.effect is None and len(letters) == 1)
    term = letters if whole else re.sub("[X×*: ]", "", (args.effect or "").upper())
    if not term or not set(term) <= set(letters) or len(set(term)) < len(term):
        raise UsageError(f"--levels needs --effect: a factor, {' or '.join(letters)}, or an interaction such as AxB")
    return args.levels, sorted(map(letters.index, term))


def _anova(args: argparse.Namespace) -> Setup:
    from nctdist._applications.arguments import probability
    from nctdist.power._f import _anova

    if not args.covariates and (args.test == "ancova" or args.covariate_r2 is not None):
        raise UsageError("an analysis of covariance needs the number of --covariates")
    if args.covariate_r2 is not None:
        forbid(args, "with --covariate-r2, since it is on the residual SD already", "f", "f2", "eta2")
        need(args, "--covariate-r2", "means")
    elif args.covariates and args.means:
        note("--sd was taken as what the covariates leave; if it is the plain SD, give --covariate-r2 too")
    shape, axes = _factors(args)
    cells, df = math.prod(shape), math.prod(shape[axis] - 1 for axis in axes) if args.df is None else args.df
    model = _anova(cells, df, args.covariates or 0)
    kind, term, factorial = "ANCOVA" if args.covariates else "ANOVA", None, len(shape) > 1 or df < cells - 1
    name = [f"Factorial {kind}", f"{cells} cells"] if factorial else [f"One-way {kind}", f"{cells} groups"]
    if len(shape) > 1:
        term = "x".join(ascii_uppercase[axis] for axis in axes)
        name[1:] = f"{'x'.join(map(str, shape))} cells", f"{'interaction' if axes[1:] else 'main effect'} {term}"
    assumed = "independent normal errors with one SD"
    if args.covariates:
        name.append(counted(args.covariates, "covariate"))
        assumed += ", and covariates with the same means and slopes in every group"
    left = 1 if args.covariate_r2 is None else 1 - probability("--covariate-r2", args.covariate_r2)
    readers: dict[str, Callable[[Any], Any]] = {
        "f2": _root,
        "eta2": nctdist.power.f_from_eta_squared,
        "means": lambda means: _f_of_term(args, shape, axes, means) / math.sqrt(left),
    }
    convention = "f is the SD of the effect over the residual SD; noncentrality = f^2*N, with N the total"
    return Setup(model, name, convention, assumed, readers, "cell" if factorial else "group", term=term, f2_per_odds=1)


def _repeated(args: argparse.Namespace) -> Setup:
    from nctdist.power._f import _repeated

    groups, term = 1 if args.groups is None else args.groups, args.effect or "within"
    if term not in _REPEATED or (groups > 1 and args.effect is None):
        raise UsageError("give --effect within, between or interaction")
    if not (groups == 1 and args.means):
        need(args, "a repeated-measures design", "measurements")
    m = len(args.means) if args.measurements is None else args.measurements
    rho, epsilon = (
        0.5 if args.correlation is None else args.correlation,
        1 if args.sphericity is None else args.sphericity,
    )
    if term == "between":
        forbid(args, "with --effect between, on which it has no bearing", "sphericity")
    model = _repeated(groups, m, term, rho, epsilon)  # type: ignore[arg-type]
    from_eta = partial(nctdist.power.f_from_eta_squared, measurements=m, effect=term, correlation=rho)  # type: ignore[arg-type]
    if args.eta2 is not None:
        plain = figure(float(nctdist.power.f_from_eta_squared(args.eta2)))
        note(
            f"--eta2 {typed(args.eta2)} was taken as SPSS reports it, with the correlation in it already, so "
            f"--correlation changes only f; G*Power's default would take it for --f {plain}"
        )
    elif args.correlation is None:
        note("the correlation between measurements was taken as 0.5; it matters much, so give --correlation")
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
        "means": partial(_f_of_term, args, [groups, m], axes),
    }
    return Setup(model, name, convention, assumed, readers, "group", "subject", term, float(from_eta(0.5)) ** 2)


def _regression(args: argparse.Namespace) -> Setup:
    from nctdist._applications.arguments import nonnegative
    from nctdist.power._f import _regression

    if args.tested is None:
        need(args, "a regression", "predictors")
    elif args.predictors is None:
        note("the model was taken to have no predictors but those tested; if it has, give --predictors")
    tested = args.predictors if args.tested is None else args.tested
    predictors = tested if args.predictors is None else args.predictors
    model = _regression(tested, predictors)
    if args.r2 is None or tested == predictors:
        forbid(args, "without --r2, and more --predictors than are --tested", "r2_full")
    elif args.r2_full is None:
        raise UsageError("--r2 is what the tested predictors add, and needs --r2-full; a partial R^2 is --partial-r2")
    if args.f is not None:
        note("--f was squared; the effect that G*Power and pwr ask for in regression is --f2")
    readers: dict[str, Callable[[Any], Any]] = {
        "f": lambda f: nonnegative("f", f) ** 2,
        "r2": lambda r2: nctdist.power.f2_from_r_squared(r2, args.r2_full),
        "eta2": lambda share: nctdist.power.f_from_eta_squared(share) ** 2,
    }
    name = ["Regression F test", f"{tested} tested", f"{counted(predictors, 'predictor')} in all"]
    convention = "f^2 is the R^2 that the tested predictors add, over 1 - R^2 of the full model; noncentrality = f^2*N"
    assumed = "independent normal errors with one SD, and fixed predictors; random ones have somewhat less power"
    return Setup(model, name, convention, assumed, readers, f2_per_odds=1)


_F = ("f", "f2", "eta2", "means")
_ANOVA = Row(_anova, _F, ("sd", "groups", "df", "levels", "effect", "sizes", "covariates", "covariate_r2"))
MODELS = {
    "anova": _ANOVA,
    "factorial": _ANOVA,
    "ancova": _ANOVA,
    "repeated": Row(_repeated, _F, ("sd", "groups", "measurements", "effect", "correlation", "sphericity")),
    "regression": Row(_regression, ("f2", "f", "r2", "eta2"), ("tested", "predictors", "r2_full")),
}
