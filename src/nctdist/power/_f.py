"""F tests: analysis of variance and of covariance, repeated measures, and regression."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._applications.arguments import Array, Count, Real, quiet, real, require, together, whole
from nctdist._applications.planning import Model
from nctdist._applications.repeated import Effect, error_variance, occasions
from nctdist._applications.significance import FTest

_ERROR_DF = " to leave a degree of freedom for error"


class FSize(NamedTuple):
    """The size for an F test, and what it achieves."""

    n: Count
    """In each group or cell."""
    total: Count
    power: Real
    dfn: Real
    dfd: Real
    nc: Real
    critical: Real


@quiet
def anova(
    f: ArrayLike,
    n: ArrayLike,
    groups: ArrayLike,
    *,
    df: ArrayLike | None = None,
    covariates: ArrayLike = 0,
    alpha: ArrayLike = 0.05,
) -> Real:
    """The power of an analysis of variance with `n` in each of `groups` groups or cells.

    Cohen's `f` is the standard deviation of the effect over that of the residuals. `df` is that of the effect in a
    factorial design, and otherwise `groups` − 1. `covariates` are taken to have the same means in every group.
    """
    return _anova(groups, df, covariates).power(f, n, alpha)


@quiet
def anova_size(
    f: ArrayLike,
    power: ArrayLike,
    groups: ArrayLike,
    *,
    df: ArrayLike | None = None,
    covariates: ArrayLike = 0,
    alpha: ArrayLike = 0.05,
) -> FSize:
    """The smallest `n` in each group or cell at which `anova` reaches `power`."""
    return FSize(*_anova(groups, df, covariates).size(f, power, alpha))


@quiet
def anova_effect(
    n: ArrayLike,
    power: ArrayLike,
    groups: ArrayLike,
    *,
    df: ArrayLike | None = None,
    covariates: ArrayLike = 0,
    alpha: ArrayLike = 0.05,
) -> Real:
    """The smallest `f` at which `anova` reaches `power`."""
    return _anova(groups, df, covariates).effect(n, power, alpha)


@quiet
def repeated(
    f: ArrayLike,
    n: ArrayLike,
    groups: ArrayLike,
    measurements: ArrayLike,
    *,
    effect: Effect = "within",
    correlation: ArrayLike = 0.5,
    sphericity: ArrayLike = 1,
    alpha: ArrayLike = 0.05,
) -> Real:
    """The power of a repeated-measures analysis with `n` subjects in each of `groups` groups.

    `effect` is "within" subjects, "between" them, or their "interaction". `f` is its standard deviation over that of
    one measurement, as in G*Power's default. `correlation` is the mean one between a subject's measurements. With
    `sphericity`, Box's ε, below 1, the power is an approximation to that of the corrected test.
    """
    return _repeated(groups, measurements, effect, correlation, sphericity).power(f, n, alpha)


@quiet
def repeated_size(
    f: ArrayLike,
    power: ArrayLike,
    groups: ArrayLike,
    measurements: ArrayLike,
    *,
    effect: Effect = "within",
    correlation: ArrayLike = 0.5,
    sphericity: ArrayLike = 1,
    alpha: ArrayLike = 0.05,
) -> FSize:
    """The smallest number of subjects in each group at which `repeated` reaches `power`."""
    return FSize(*_repeated(groups, measurements, effect, correlation, sphericity).size(f, power, alpha))


@quiet
def repeated_effect(
    n: ArrayLike,
    power: ArrayLike,
    groups: ArrayLike,
    measurements: ArrayLike,
    *,
    effect: Effect = "within",
    correlation: ArrayLike = 0.5,
    sphericity: ArrayLike = 1,
    alpha: ArrayLike = 0.05,
) -> Real:
    """The smallest `f` at which `repeated` reaches `power`."""
    return _repeated(groups, measurements, effect, correlation, sphericity).effect(n, power, alpha)


@quiet
def regression(
    f2: ArrayLike, n: ArrayLike, tested: ArrayLike, predictors: ArrayLike | None = None, *, alpha: ArrayLike = 0.05
) -> Real:
    """The power of the test of `tested` coefficients in a regression on `predictors` fixed ones and an intercept.

    `predictors` defaults to `tested`. `f2` is the R² that the tested ones add, over 1 − R² of the full model, and the
    noncentrality is `f2` · `n`.
    """
    return _regression(tested, predictors).power(f2, n, alpha)


@quiet
def regression_size(
    f2: ArrayLike, power: ArrayLike, tested: ArrayLike, predictors: ArrayLike | None = None, *, alpha: ArrayLike = 0.05
) -> FSize:
    """The smallest `n` at which `regression` reaches `power`."""
    return FSize(*_regression(tested, predictors).size(f2, power, alpha))


@quiet
def regression_effect(
    n: ArrayLike, power: ArrayLike, tested: ArrayLike, predictors: ArrayLike | None = None, *, alpha: ArrayLike = 0.05
) -> Real:
    """The smallest `f2` at which `regression` reaches `power`."""
    return _regression(tested, predictors).effect(n, power, alpha)


def _anova(groups: ArrayLike, df: ArrayLike | None, covariates: ArrayLike) -> Model:
    groups, covariates = whole("groups", groups, 2), whole("covariates", covariates, 0)
    df = groups - 1 if df is None else whole("df", df, 1)
    parameters = {"groups": groups, "df": df, "covariates": covariates}
    together(**parameters)
    require(df < groups, "df = {} is too many for groups = {}, which counts all the cells of the design", df, groups)
    return Model("f", _anova_test, parameters, 1 + (covariates + 1) / groups, _ERROR_DF, groups)


def _anova_test(f: Array, n: Array, alpha: Array, groups: Array, df: Array, covariates: Array) -> FTest:
    return FTest(f * f * n * groups, alpha, df, (n - 1) * groups - covariates)


def _repeated(
    groups: ArrayLike, measurements: ArrayLike, effect: Effect, correlation: ArrayLike, sphericity: ArrayLike
) -> Model:
    m, correlation = occasions(effect, measurements, correlation)
    groups, sphericity = whole("groups", groups, 1), real("sphericity", sphericity)
    parameters = {"groups": groups, "measurements": m, "correlation": correlation, "sphericity": sphericity}
    together(**parameters)
    require((groups > 1) | (effect == "within"), f"the effect {effect!r} compares groups, and needs at least 2")
    message = "sphericity must lie between {} and 1 for {} measurements, not {}"
    require((sphericity >= 1 / (m - 1)) & (sphericity <= 1), message, 1 / (m - 1), m, sphericity)
    return Model("f", partial(_repeated_test, effect), parameters, 1 + 1 / groups, _ERROR_DF, groups)


def _repeated_test(
    effect: Effect, f: Array, n: Array, alpha: Array, groups: Array, m: Array, correlation: Array, sphericity: Array
) -> FTest:
    nc, subjects = f * f * n * groups * m / error_variance(effect, m, correlation), (n - 1) * groups
    if effect == "between":  # a test of the subjects' means, on which sphericity has no bearing
        return FTest(nc * np.ones_like(sphericity), alpha, groups - 1, subjects)
    contrasts = (m - 1) * sphericity
    return FTest(nc * sphericity, alpha, contrasts * (1 if effect == "within" else groups - 1), contrasts * subjects)


def _regression(tested: ArrayLike, predictors: ArrayLike | None) -> Model:
    tested = whole("tested", tested, 1)
    predictors = tested if predictors is None else whole("predictors", predictors, 1)
    parameters = {"tested": tested, "predictors": predictors}
    together(**parameters)
    require(tested <= predictors, "tested = {} exceeds predictors = {}, which includes them", tested, predictors)
    return Model("f2", _regression_test, parameters, predictors + 2, _ERROR_DF, squared=False)


def _regression_test(f2: Array, n: Array, alpha: Array, tested: Array, predictors: Array) -> FTest:
    return FTest(f2 * n, alpha, tested, n - predictors - 1)
