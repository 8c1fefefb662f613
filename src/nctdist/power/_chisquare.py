"""Chi-square tests: of counts, and of the fit of a structural equation model."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from nctdist._models.power.models import counts_model, fit_model
from nctdist._numerics.arguments import Count, Real, quiet


class ChiSquareSize(NamedTuple):
    """The size for a chi-square test, and what it achieves."""

    n: Count
    total: Count
    """The same as `n`."""
    power: Real
    df: Real
    nc: Real
    critical: Real


@quiet
def chisquare(w: ArrayLike, n: ArrayLike, df: ArrayLike, *, alpha: ArrayLike = 0.05) -> Real:
    """The large-sample power of Pearson's test on `n` observations in all, for Cohen's effect `w`."""
    return counts_model(df).power(w, n, alpha)


@quiet
def chisquare_size(w: ArrayLike, power: ArrayLike, df: ArrayLike, *, alpha: ArrayLike = 0.05) -> ChiSquareSize:
    """The smallest `n` at which `chisquare` reaches `power`."""
    return ChiSquareSize(*counts_model(df).size(w, power, alpha))


@quiet
def chisquare_effect(n: ArrayLike, power: ArrayLike, df: ArrayLike, *, alpha: ArrayLike = 0.05) -> Real:
    """The smallest `w` at which `chisquare` reaches `power`."""
    return counts_model(df).effect(n, power, alpha)


@quiet
def rmsea(rmsea: ArrayLike, n: ArrayLike, df: ArrayLike, *, null: ArrayLike = 0.05, alpha: ArrayLike = 0.05) -> Real:
    """The large-sample power to reject an RMSEA of `null` when the true one is `rmsea`.

    Above `null` this is the test of close fit, or with `null=0` of exact fit. Below it is the test of not-close fit.
    """
    return fit_model(df, null).power(rmsea, n, alpha)


@quiet
def rmsea_size(
    rmsea: ArrayLike, power: ArrayLike, df: ArrayLike, *, null: ArrayLike = 0.05, alpha: ArrayLike = 0.05
) -> ChiSquareSize:
    """The smallest `n` at which `rmsea` reaches `power`."""
    return ChiSquareSize(*fit_model(df, null).size(rmsea, power, alpha))
