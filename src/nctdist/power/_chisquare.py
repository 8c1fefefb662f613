"""Chi-square tests: of counts, and of the fit of a structural equation model."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from nctdist._models.power.counts import LargeSample
from nctdist._models.power.fit import Fit
from nctdist._numerics.arguments import Count, Real, nonnegative, positive, probability, quiet
from nctdist.power._equal_groups import EqualGroups


class ChiSquareSize(NamedTuple):
    """The size for a chi-square test, and what it achieves. `chisquare_size` and `rmsea_size` return it.

    >>> from nctdist import power
    >>> size = power.chisquare_size(0.3, 0.8, 3)
    >>> size.n, round(float(size.power), 4)
    (122, 0.8031)
    """

    n: Count
    total: Count
    """The same as `n`."""
    power: Real
    """The power at that size."""
    df: Real
    nc: Real
    critical: Real


@quiet
def chisquare(w: ArrayLike, n: ArrayLike, df: ArrayLike, *, alpha: ArrayLike = 0.05) -> Real:
    """The large-sample power of Pearson's test with `df` degrees of freedom, at the level `alpha`.

    There are `n` observations in all, and the true effect is Cohen's `w`.

    >>> from nctdist import power
    >>> print(power.chisquare(0.3, 100, 3).round(4))
    0.7113
    """
    return _counts(df, alpha).power(w, n)


@quiet
def chisquare_size(w: ArrayLike, power: ArrayLike, df: ArrayLike, *, alpha: ArrayLike = 0.05) -> ChiSquareSize:
    """The smallest number of observations that has the `power` to detect Cohen's `w`, as a `ChiSquareSize`.

    The test has `df` degrees of freedom and the level `alpha`.

    >>> from nctdist import power
    >>> power.chisquare_size([0.1, 0.3, 0.5], 0.8, 1).n
    array([785,  88,  32])
    """
    return ChiSquareSize(*_counts(df, alpha).size(w, power))


@quiet
def chisquare_effect(n: ArrayLike, power: ArrayLike, df: ArrayLike, *, alpha: ArrayLike = 0.05) -> Real:
    """The smallest Cohen's w that `n` observations have the `power` to detect.

    The test has `df` degrees of freedom and the level `alpha`.

    >>> from nctdist import power
    >>> print(power.chisquare_effect(100, 0.8, 3).round(4))
    0.3302
    """
    return _counts(df, alpha).effect(n, power)


def _counts(df: ArrayLike, alpha: ArrayLike) -> EqualGroups:
    given = {"alpha": probability("alpha", alpha), "df": positive("df", df)}
    model = LargeSample(**given)
    return EqualGroups("w", model, model, given)


@quiet
def rmsea(rmsea: ArrayLike, n: ArrayLike, df: ArrayLike, *, null: ArrayLike = 0.05, alpha: ArrayLike = 0.05) -> Real:
    """The large-sample power to reject an RMSEA of `null` at the level `alpha`, when the true one is `rmsea`.

    The model has `df` degrees of freedom, and is fitted to `n` observations. Above `null` this is the test of close
    fit, or with `null=0` of exact fit. Below it is the test of not-close fit.

    >>> from nctdist import power
    >>> print(power.rmsea(0.08, 200, 20).round(4))
    0.4544
    """
    return _fit(df, null, alpha).power(rmsea, n)


@quiet
def rmsea_size(
    rmsea: ArrayLike, power: ArrayLike, df: ArrayLike, *, null: ArrayLike = 0.05, alpha: ArrayLike = 0.05
) -> ChiSquareSize:
    """The smallest number of observations that has the `power` to reject `null`, as a `ChiSquareSize`.

    The other arguments are those of `rmsea`.

    >>> from nctdist import power
    >>> power.rmsea_size(0.08, 0.8, 20).n
    434
    """
    return ChiSquareSize(*_fit(df, null, alpha).size(rmsea, power))


@quiet
def rmsea_effect(
    n: ArrayLike, power: ArrayLike, df: ArrayLike, *, null: ArrayLike = 0.05, alpha: ArrayLike = 0.05
) -> Real:
    """The smallest RMSEA above `null` that `n` observations have the `power` to detect.

    The other arguments are those of `rmsea`.

    >>> from nctdist import power
    >>> print(power.rmsea_effect(200, 0.8, 20).round(4))
    0.0974
    """
    return _fit(df, null, alpha).effect(n, power)


def _fit(df: ArrayLike, null: ArrayLike, alpha: ArrayLike) -> EqualGroups:
    given = {"alpha": probability("alpha", alpha), "df": positive("df", df), "null": nonnegative("null", null)}
    model = Fit(**given)
    return EqualGroups("rmsea", model, model, given)
