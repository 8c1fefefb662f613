"""F tests: analysis of variance and of covariance, repeated measures, and regression."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from nctdist._models.power.models import anova_model, regression_model, repeated_model
from nctdist._models.repeated import Effect
from nctdist._numerics.arguments import Count, Real, quiet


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
    random: bool = False,
    alpha: ArrayLike = 0.05,
) -> Real:
    """The power of an analysis of variance with `n` in each of `groups` groups or cells.

    Cohen's `f` is the standard deviation of the effect over that of the residuals. `df` is that of the effect in a
    factorial design, and otherwise `groups` − 1. `covariates` are taken to have the same means in every group or, with
    `random`, to be normal, with the subjects assigned at random.
    """
    return anova_model(groups, df, covariates, random).power(f, n, alpha)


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
) -> FSize:
    """The smallest `n` in each group or cell at which `anova` reaches `power`."""
    return FSize(*anova_model(groups, df, covariates, random).size(f, power, alpha))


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
) -> Real:
    """The smallest `f` at which `anova` reaches `power`."""
    return anova_model(groups, df, covariates, random).effect(n, power, alpha)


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
    return repeated_model(groups, measurements, effect, correlation, sphericity).power(f, n, alpha)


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
    return FSize(*repeated_model(groups, measurements, effect, correlation, sphericity).size(f, power, alpha))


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
    return repeated_model(groups, measurements, effect, correlation, sphericity).effect(n, power, alpha)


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
    """The power of the test of `tested` coefficients in a regression on `predictors` fixed ones and an intercept.

    `predictors` defaults to `tested`. `f2` is the R² that the tested ones add, over 1 − R² of the full model, and the
    noncentrality is `f2` · `n`. With `random`, the predictors are instead jointly normal.
    """
    return regression_model(tested, predictors, random).power(f2, n, alpha)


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
    """The smallest `n` at which `regression` reaches `power`."""
    return FSize(*regression_model(tested, predictors, random).size(f2, power, alpha))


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
    """The smallest `f2` at which `regression` reaches `power`."""
    return regression_model(tested, predictors, random).effect(n, power, alpha)
