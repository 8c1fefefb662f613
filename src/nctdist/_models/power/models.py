"""The t, F and chi-square tests, each as a function of its effect and its size."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import Study
from nctdist._models.linear import f_test
from nctdist._models.power.mixtures import RandomCovariates, RandomPredictors, Welch
from nctdist._models.power.planning import Model
from nctdist._models.repeated import Effect, error_variance, occasions
from nctdist._models.significance import ChiSquareTest, FTest, TTest
from nctdist._numerics.arguments import Alternative, Array, nonnegative, positive, real, require, together, whole

_ERROR_DF = " to leave a degree of freedom for error"


def t_test(
    study: Study, alternative: Alternative, d: Array, n: Array, n2: Array, alpha: Array, sd_ratio: Array, *, exact: bool
) -> TTest:
    df, error = study.precision(n, n2, sd_ratio)
    if exact and study.welch:
        errors = 1 / np.sqrt(n) / error, sd_ratio / np.sqrt(n2) / error
        return Welch(d / error, alpha, df, alternative, *errors, n - 1, n2 - 1)
    return TTest(d / error, alpha, df, alternative)


def anova_model(groups: ArrayLike, df: ArrayLike | None, covariates: ArrayLike, random: bool = False) -> Model:
    groups, covariates = whole("groups", groups, 2), whole("covariates", covariates, 0)
    df = groups - 1 if df is None else whole("df", df, 1)
    parameters = {"groups": groups, "df": df, "covariates": covariates}
    together(**parameters)
    require(df < groups, "df = {} is too many for groups = {}, which counts all the cells of the design", df, groups)
    return Model("f", partial(_anova_test, random), parameters, 1 + (covariates + 1) / groups, _ERROR_DF, groups)


def _anova_test(random: bool, f: Array, n: Array, alpha: Array, groups: Array, df: Array, covariates: Array) -> FTest:
    test = f_test(f * f * n * groups, alpha, df, (n - 1) * groups - covariates)
    return RandomCovariates(test.nc, alpha, test.dfn, test.dfd, covariates) if random else test


def repeated_model(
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
        return f_test(nc * np.ones_like(sphericity), alpha, groups - 1, subjects)
    return f_test(nc, alpha, np.ones_like(groups) if effect == "within" else groups - 1, subjects, m - 1, sphericity)


def regression_model(tested: ArrayLike, predictors: ArrayLike | None, random: bool = False) -> Model:
    tested = whole("tested", tested, 1)
    predictors = tested if predictors is None else whole("predictors", predictors, 1)
    parameters = {"tested": tested, "predictors": predictors}
    together(**parameters)
    require(tested <= predictors, "tested = {} exceeds predictors = {}, which includes them", tested, predictors)
    return Model("f2", partial(_regression_test, random), parameters, predictors + 2, _ERROR_DF, squared=False)


def _regression_test(random: bool, f2: Array, n: Array, alpha: Array, tested: Array, predictors: Array) -> FTest:
    test = f_test(f2 * n, alpha, tested, n - predictors - 1)
    return RandomPredictors(test.nc, alpha, test.dfn, test.dfd, n) if random else test


def counts_model(df: ArrayLike) -> Model:
    return Model("w", _counts_test, {"df": positive("df", df)}, np.array(1.0))


def _counts_test(w: Array, n: Array, alpha: Array, df: Array) -> ChiSquareTest:
    return ChiSquareTest(w * w * n, alpha, df)


def fit_model(df: ArrayLike, null: ArrayLike) -> Model:
    return Model("rmsea", _fit_test, {"df": positive("df", df), "null": nonnegative("null", null)}, np.array(2.0))


def _fit_test(rmsea: Array, n: Array, alpha: Array, df: Array, null: Array) -> ChiSquareTest:
    return ChiSquareTest(rmsea * rmsea * (n - 1) * df, alpha, df, null * null * (n - 1) * df)
