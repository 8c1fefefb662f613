"""Tests whose statistic is noncentral only given a random quantity, over which their power is averaged.

Each extends the textbook test that takes the quantity for fixed, and keeps its df, noncentrality and critical value.
"""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from nctdist import ncf
from nctdist._models.layouts import satterthwaite
from nctdist._models.significance import FTest, TTest, critical_t, t_power
from nctdist._numerics.arguments import Array
from nctdist._numerics.averages import over_beta, over_chi2
from nctdist._numerics.search import positive_root


def _nc_for(test: Any, power: Array, guess: Array) -> Array:
    """From the textbook's, which has the same sign."""
    names = [field.name for field in fields(test) if field.name not in ("nc", "alternative")]

    def excess(factor: Array, guess: Array, power: Array, *values: Array) -> Array:
        return np.asarray(replace(test, nc=factor * guess, **dict(zip(names, values, strict=True))).power() - power)

    args = guess, power, *(getattr(test, name) for name in names)
    return guess * positive_root(excess, np.ones(guess.shape), 0.1, args, name="the effect")


@dataclass(frozen=True, eq=False, repr=False)
class RandomCovariates(FTest):
    """Normal covariates, whose means differ between randomised groups by chance. That costs a share of nc."""

    covariates: Array

    def power(self) -> Array:
        def given(kept: Array, _: Array, critical: Array, dfn: Array, dfd: Array, nc: Array) -> Array:
            return np.asarray(ncf.sf(critical, dfn, dfd, nc * kept))

        args = self.critical, self.dfn, self.dfd, self.nc
        averaged = over_beta(given, self.dfn + self.dfd, np.maximum(self.covariates, 1), *args)
        return np.where(self.covariates > 0, averaged, super().power())

    def nc_for(self, power: Array) -> Array:
        return _nc_for(self, power, super().nc_for(power))


@dataclass(frozen=True, eq=False, repr=False)
class RandomPredictors(FTest):
    """Jointly normal predictors. A chi-square, their spread in the sample, takes the place of `n` in nc = f²n."""

    n: Array

    def power(self) -> Array:
        return random_f(ncf.sf, self.critical, self.dfn, self.dfd, self.nc / self.n)

    def nc_for(self, power: Array) -> Array:
        return _nc_for(self, power, super().nc_for(power))


def random_f(tail: Any, f: Array, dfn: Array, dfd: Array, f2: Array) -> Array:
    """A tail of F, `ncf.cdf` or `ncf.sf`, when the predictors are random."""

    def given(squares: Array, f: Array, dfn: Array, dfd: Array, f2: Array) -> Array:
        return np.asarray(tail(f, dfn, dfd, f2 * squares))

    return over_chi2(given, dfn + dfd, f, dfn, dfd, f2)


def random_f2_from(tail: Any, inverse: Any, p: Array, f: Array, dfn: Array, dfd: Array) -> Array:
    """The f² at which that tail is p. It is NaN or 0 just where the `inverse` for fixed predictors is."""

    def excess(f2: Array, p: Array, f: Array, dfn: Array, dfd: Array) -> Array:
        return random_f(tail, f, dfn, dfd, f2) / p - 1

    f2 = np.array(inverse(p, f, dfn, dfd) / (dfn + dfd))
    if (found := f2 > 0).any():
        args = [arg[found] for arg in np.broadcast_arrays(p, f, dfn, dfd)]
        f2[found] = positive_root(excess, f2[found], 0.1, args, name="the limit")
    return f2


@dataclass(frozen=True, eq=False, repr=False)
class Welch(TTest):
    """Given the ratio of the sample variances it is a t test on their pooled df (Jan and Shieh, 2011)."""

    first: Array  # the standard error of each mean, over that of the difference
    second: Array
    df1: Array
    df2: Array

    def power(self) -> Array:
        def given(
            share: Array, rest: Array, first: Array, second: Array, df1: Array, df2: Array, *test: Array
        ) -> Array:
            (nc, alpha), both = test, df1 + df2
            df, error = satterthwaite(
                first * np.sqrt(share * both / df1), df1, second * np.sqrt(rest * both / df2), df2
            )
            return t_power(critical_t(df, alpha, self.alternative) * error, both, nc, self.alternative)

        return over_beta(given, self.df1, self.df2, self.first, self.second, self.df1, self.df2, self.nc, self.alpha)

    def nc_for(self, power: Array) -> Array:
        return _nc_for(self, power, super().nc_for(power))
