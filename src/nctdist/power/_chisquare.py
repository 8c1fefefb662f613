"""Chi-square tests: of counts, and of the fit of a structural equation model."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._applications.arguments import Array, Count, Real, nonnegative, positive, quiet
from nctdist._applications.planning import Model
from nctdist._applications.significance import ChiSquareTest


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
    return _counts(df).power(w, n, alpha)


@quiet
def chisquare_size(w: ArrayLike, power: ArrayLike, df: ArrayLike, *, alpha: ArrayLike = 0.05) -> ChiSquareSize:
    """The smallest `n` at which `chisquare` reaches `power`."""
    return ChiSquareSize(*_counts(df).size(w, power, alpha))


@quiet
def chisquare_effect(n: ArrayLike, power: ArrayLike, df: ArrayLike, *, alpha: ArrayLike = 0.05) -> Real:
    """The smallest `w` at which `chisquare` reaches `power`."""
    return _counts(df).effect(n, power, alpha)


@quiet
def rmsea(rmsea: ArrayLike, n: ArrayLike, df: ArrayLike, *, null: ArrayLike = 0.05, alpha: ArrayLike = 0.05) -> Real:
    """The large-sample power to reject an RMSEA of `null` when the true one is `rmsea`.

    Above `null` this is the test of close fit, or with `null=0` of exact fit. Below it is the test of not-close fit.
    """
    return _fit(df, null).power(rmsea, n, alpha)


@quiet
def rmsea_size(
    rmsea: ArrayLike, power: ArrayLike, df: ArrayLike, *, null: ArrayLike = 0.05, alpha: ArrayLike = 0.05
) -> ChiSquareSize:
    """The smallest `n` at which `rmsea` reaches `power`."""
    return ChiSquareSize(*_fit(df, null).size(rmsea, power, alpha))


def _counts(df: ArrayLike) -> Model:
    return Model("w", _counts_test, {"df": positive("df", df)}, np.array(1.0))


def _counts_test(w: Array, n: Array, alpha: Array, df: Array) -> ChiSquareTest:
    return ChiSquareTest(w * w * n, alpha, df)


def _fit(df: ArrayLike, null: ArrayLike) -> Model:
    return Model("rmsea", _fit_test, {"df": positive("df", df), "null": nonnegative("null", null)}, np.array(2.0))


def _fit_test(rmsea: Array, n: Array, alpha: Array, df: Array, null: Array) -> ChiSquareTest:
    return ChiSquareTest(rmsea * rmsea * (n - 1) * df, alpha, df, null * null * (n - 1) * df)
