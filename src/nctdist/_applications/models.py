"""The F and chi-square tests, each as a function of its effect and its size."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from nctdist._applications.arguments import Array, nonnegative, positive, real, require, together, whole
from nctdist._applications.planning import Model
from nctdist._applications.repeated import Effect, error_variance, occasions
from nctdist._applications.significance import ChiSquareTest, FTest

_ERROR_DF = " to leave a degree of freedom for error"


def anova_model(groups: ArrayLike, df: ArrayLike | None, covariates: ArrayLike) -> Model:
    groups, covariates = whole("groups", groups, 2), whole("covariates", covariates, 0)
    df = groups - 1 if df is None else whole("df", df, 1)
    parameters = {"groups": groups, "df": df, "covariates": covariates}
    together(**parameters)
    require(df < groups, "df = {} is too many for groups = {}, which counts all the cells of the design", df, groups)
    return Model("f", _anova_test, parameters, 1 + (covariates + 1) / groups, _ERROR_DF, groups)


def _anova_test(f: Array, n: Array, alpha: Array, groups: Array, df: Array, covariates: Array) -> FTest:
    return FTest(f * f * n * groups, alpha, df, (n - 1) * groups - covariates)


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
        return FTest(nc * np.ones_like(sphericity), alpha, groups - 1, subjects)
    contrasts = (m - 1) * sphericity
    return FTest(nc * sphericity, alpha, contrasts * (1 if effect == "within" else groups - 1), contrasts * subjects)


def regression_model(tested: ArrayLike, predictors: ArrayLike | None) -> Model:
    tested = whole("tested", tested, 1)
    predictors = tested if predictors is None else whole("predictors", predictors, 1)
    parameters = {"tested": tested, "predictors": predictors}
    together(**parameters)
    require(tested <= predictors, "tested = {} exceeds predictors = {}, which includes them", tested, predictors)
    return Model("f2", _regression_test, parameters, predictors + 2, _ERROR_DF, squared=False)


def _regression_test(f2: Array, n: Array, alpha: Array, tested: Array, predictors: Array) -> FTest:
    return FTest(f2 * n, alpha, tested, n - predictors - 1)


def counts_model(df: ArrayLike) -> Model:
    return Model("w", _counts_test, {"df": positive("df", df)}, np.array(1.0))


def _counts_test(w: Array, n: Array, alpha: Array, df: Array) -> ChiSquareTest:
    return ChiSquareTest(w * w * n, alpha, df)


def fit_model(df: ArrayLike, null: ArrayLike) -> Model:
    return Model("rmsea", _fit_test, {"df": positive("df", df), "null": nonnegative("null", null)}, np.array(2.0))


def _fit_test(rmsea: Array, n: Array, alpha: Array, df: Array, null: Array) -> ChiSquareTest:
    return ChiSquareTest(rmsea * rmsea * (n - 1) * df, alpha, df, null * null * (n - 1) * df)
