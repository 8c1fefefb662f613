"""F tests: analysis of variance and of covariance, repeated measures, and regression."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.power.anova import LinearTest
from nctdist._models.power.calls import after_pilot, pilot
from nctdist._models.power.hotelling import MultivariateTest
from nctdist._models.power.regression import FixedPredictors, RandomPredictors
from nctdist._models.power.wrappers import RandomCovariates
from nctdist._models.repeated import Effect, error_variance, occasions
from nctdist._numerics.arguments import Array, Count, Real, probability, quiet, real, require, together, whole
from nctdist.power._equal_groups import EqualGroups

_ERROR_DF = " to leave a degree of freedom for error"


class FSize(NamedTuple):
    """The size for an F test, and what it achieves. `anova_size` and its like return it.

    >>> from nctdist import power
    >>> size = power.anova_size(0.25, 0.8, 3)
    >>> size.n, size.total, float(size.dfd)
    (53, 159, 156.0)
    """

    n: Count
    """The size of each group or cell."""
    total: Count
    power: Real
    """The power at that size."""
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
    random: bool = False,
    alpha: ArrayLike = 0.05,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> Real:
    """The power of an analysis of variance at the level `alpha`, with `n` in each of `groups` groups or cells.

    Cohen's `f` is the standard deviation of the effect over that of the residuals. `df` is that of the effect in a
    factorial design, and otherwise `groups` − 1. `covariates` are taken to have the same means in every group or, with
    `random`, to be normal, with the subjects assigned at random.

    If the SD in `f` is an estimate on `sd_df` degrees of freedom, the result is the expected power. With `assurance`
    it is instead the power that is reached or exceeded with that probability.

    >>> from nctdist import power
    >>> power.anova(0.25, [30, 53], 3).round(4)
    array([0.5396, 0.8049])
    """
    return _anova(groups, df, covariates, random, alpha, pilot(sd_df, assurance)).power(f, n)


@quiet
def anova_size(
    f: ArrayLike,
    power: ArrayLike,
    groups: ArrayLike,
    *,
    df: ArrayLike | None = None,
    covariates: ArrayLike = 0,
    random: bool = False,
    alpha: ArrayLike = 0.05,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> FSize:
    """The smallest size of each of `groups` groups or cells that has the `power` to detect Cohen's `f`, as an `FSize`.

    The other arguments are those of `anova`.

    >>> from nctdist import power
    >>> power.anova_size(0.25, 0.8, [2, 3, 4]).n
    array([64, 53, 45])
    """
    return FSize(*_anova(groups, df, covariates, random, alpha, pilot(sd_df, assurance)).size(f, power))


@quiet
def anova_effect(
    n: ArrayLike,
    power: ArrayLike,
    groups: ArrayLike,
    *,
    df: ArrayLike | None = None,
    covariates: ArrayLike = 0,
    random: bool = False,
    alpha: ArrayLike = 0.05,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> Real:
    """The smallest Cohen's f that `groups` groups of `n` have the `power` to detect.

    The other arguments are those of `anova`.

    >>> from nctdist import power
    >>> print(power.anova_effect(20, 0.8, 3).round(4))
    0.4115
    """
    return _anova(groups, df, covariates, random, alpha, pilot(sd_df, assurance)).effect(n, power)


def _anova(
    groups: ArrayLike,
    df: ArrayLike | None,
    covariates: ArrayLike,
    random: bool,
    alpha: ArrayLike,
    of_pilot: dict[str, Array],
) -> EqualGroups:
    groups, covariates = whole("groups", groups, 2), whole("covariates", covariates, 0)
    df = groups - 1 if df is None else whole("df", df, 1)
    given = {"alpha": probability("alpha", alpha), "groups": groups, "df": df, "covariates": covariates} | of_pilot
    together(**given)
    require(df < groups, "df = {} is too many for groups = {}, which counts all the cells of the design", df, groups)
    formula = LinearTest(given["alpha"], groups, df, covariates)
    model = RandomCovariates(formula, covariates) if random and covariates.any() else formula
    return EqualGroups("f", formula, after_pilot(model, given), given, _ERROR_DF)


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
    multivariate: bool = False,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> Real:
    """The power of a repeated-measures analysis, with `n` subjects in each of `groups` groups, each with
    `measurements`.

    `effect` is "within" subjects, "between" them, or their "interaction". `f` is its standard deviation over that of
    one measurement, as in G*Power's default. `correlation` is the mean one between a subject's measurements. With
    `sphericity`, Box's ε, below 1, the power is an approximation to that of the corrected test. With `multivariate`
    the test is Hotelling's, for an effect within subjects or an interaction of two groups. `alpha` is the level of the
    test, and `sd_df` and `assurance` are as for `anova`.

    >>> from nctdist import power
    >>> print(power.repeated(0.25, 10, 2, 4, effect="interaction", correlation=0.6).round(4))
    0.8273
    """
    study = _repeated(
        groups, measurements, effect, correlation, sphericity, alpha, multivariate, pilot(sd_df, assurance)
    )
    return study.power(f, n)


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
    multivariate: bool = False,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> FSize:
    """The smallest number of subjects in each group that has the `power` to detect Cohen's `f`, as an `FSize`.

    The other arguments are those of `repeated`.

    >>> from nctdist import power
    >>> power.repeated_size(0.25, 0.8, 1, 3).n
    28
    """
    study = _repeated(
        groups, measurements, effect, correlation, sphericity, alpha, multivariate, pilot(sd_df, assurance)
    )
    return FSize(*study.size(f, power))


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
    multivariate: bool = False,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> Real:
    """The smallest Cohen's f that `n` subjects in each group have the `power` to detect.

    The other arguments are those of `repeated`.

    >>> from nctdist import power
    >>> print(power.repeated_effect(20, 0.8, 1, 3).round(4))
    0.2949
    """
    study = _repeated(
        groups, measurements, effect, correlation, sphericity, alpha, multivariate, pilot(sd_df, assurance)
    )
    return study.effect(n, power)


def _repeated(
    groups: ArrayLike,
    measurements: ArrayLike,
    effect: Effect,
    correlation: ArrayLike,
    sphericity: ArrayLike,
    alpha: ArrayLike,
    multivariate: bool,
    of_pilot: dict[str, Array],
) -> EqualGroups:
    m, correlation = occasions(effect, measurements, correlation)
    groups = whole("groups", groups, 1)
    epsilon = real("sphericity", sphericity)
    alpha = probability("alpha", alpha)
    given = {"alpha": alpha, "groups": groups, "measurements": m, "correlation": correlation, "sphericity": epsilon}
    together(**given, **of_pilot)
    require((groups > 1) | (effect == "within"), f"the effect {effect!r} compares groups, and needs at least 2")
    message = "sphericity must lie between {} and 1 for {} measurements, not {}"
    require((epsilon >= 1 / (m - 1)) & (epsilon <= 1), message, 1 / (m - 1), m, epsilon)
    q = np.ones_like(groups) if effect == "within" else groups - 1
    if effect == "between":  # a test of the subjects' means, on which sphericity has no bearing
        u, epsilon = np.ones_like(m), np.ones_like(epsilon)
    else:
        u = m - 1
    if multivariate := multivariate and effect != "between":
        require(q == 1, "the multivariate test of an interaction is for 2 groups, not {}", groups)
        require(epsilon == 1, "the multivariate test has no correction, so sphericity must be 1, not {}", epsilon)
    kind = MultivariateTest if multivariate else LinearTest
    error = error_variance(effect, m, correlation)
    formula = kind(alpha, groups, q, measurements=m, u=u, error=error, epsilon=epsilon)
    return EqualGroups("f", formula, after_pilot(formula, of_pilot), given | of_pilot, _ERROR_DF)


@quiet
def regression(
    f2: ArrayLike,
    n: ArrayLike,
    tested: ArrayLike,
    predictors: ArrayLike | None = None,
    *,
    random: bool = False,
    alpha: ArrayLike = 0.05,
) -> Real:
    """The power of the test of `tested` coefficients, in a regression of `n` observations on `predictors` fixed ones.

    `predictors` does not count the intercept, and defaults to `tested`. `f2` is the R² that the tested ones add, over
    1 − R² of the full model, and the noncentrality is `f2` · `n`. With `random`, the predictors are instead jointly
    normal. `alpha` is the level of the test.

    >>> from nctdist import power
    >>> print(power.regression(0.15, 50, 2, 6).round(4))
    0.6549
    """
    return _regression(tested, predictors, random, alpha).power(f2, n)


@quiet
def regression_size(
    f2: ArrayLike,
    power: ArrayLike,
    tested: ArrayLike,
    predictors: ArrayLike | None = None,
    *,
    random: bool = False,
    alpha: ArrayLike = 0.05,
) -> FSize:
    """The smallest number of observations that has the `power` to detect Cohen's `f2`, as an `FSize`.

    The other arguments are those of `regression`.

    >>> from nctdist import power
    >>> power.regression_size(0.15, 0.8, 3).n
    77
    """
    return FSize(*_regression(tested, predictors, random, alpha).size(f2, power))


@quiet
def regression_effect(
    n: ArrayLike,
    power: ArrayLike,
    tested: ArrayLike,
    predictors: ArrayLike | None = None,
    *,
    random: bool = False,
    alpha: ArrayLike = 0.05,
) -> Real:
    """The smallest Cohen's f² that `n` observations have the `power` to detect.

    The other arguments are those of `regression`.

    >>> from nctdist import power
    >>> print(power.regression_effect(100, 0.8, 3).round(4))
    0.1136
    """
    return _regression(tested, predictors, random, alpha).effect(n, power)


def _regression(tested: ArrayLike, predictors: ArrayLike | None, random: bool, alpha: ArrayLike) -> EqualGroups:
    tested = whole("tested", tested, 1)
    predictors = tested if predictors is None else whole("predictors", predictors, 1)
    given = {"alpha": probability("alpha", alpha), "tested": tested, "predictors": predictors}
    together(**given)
    require(tested <= predictors, "tested = {} exceeds predictors = {}, which includes them", tested, predictors)
    formula = FixedPredictors(**given)
    return EqualGroups("f2", formula, RandomPredictors(formula) if random else formula, given, _ERROR_DF)
