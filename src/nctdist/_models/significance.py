"""Significance tests, each described by its degrees of freedom and noncentrality, as checked arrays that broadcast.

A critical value has only the shape of what it depends on, so a grid over the effect does not repeat it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nctdist import ncf, ncx2
from nctdist._arrays.convert import Values
from nctdist._distribution.forward import cdf, sf
from nctdist._distribution.inverse import isf, nc_from_sf
from nctdist._numerics.arguments import Alternative, Array
from nctdist._numerics.roots import positive_root

SIGNS = {"two-sided": (1, -1), "greater": (1,), "less": (-1,)}  # of the tails in which a test rejects


@dataclass(frozen=True, eq=False, repr=False)
class Test(ABC):
    """A test at the level `alpha`, whose statistic has the noncentrality `nc` when the effect is there."""

    nc: Array
    alpha: Array

    @property
    @abstractmethod
    def degrees(self) -> tuple[Array, ...]:
        """The degrees of freedom."""

    @cached_property
    @abstractmethod
    def critical(self) -> Array:
        """The value beyond which the test rejects."""

    @abstractmethod
    def power(self) -> Array:
        """The probability that the test rejects."""

    @abstractmethod
    def nc_for(self, power: Array) -> Array:
        """The noncentrality that would give that power."""


@dataclass(frozen=True, eq=False, repr=False)
class TTest(Test):
    """A t test, or with infinite `df` a z test."""

    df: Array
    alternative: Alternative

    @property
    def degrees(self) -> tuple[Array, ...]:
        return (self.df,)

    @cached_property
    def critical(self) -> Array:
        return critical_t(self.df, self.alpha, self.alternative)

    def power(self) -> Array:
        return t_power(self.critical, self.df, self.nc, self.alternative)

    def nc_for(self, power: Array) -> Array:
        sign = -1 if self.alternative == "less" else 1
        near = np.asarray(sign * nc_from_sf(power, sign * self.critical, self.df))
        if self.alternative != "two-sided":
            return near
        return positive_root(_two_tailed_excess, near, 1e-4, (power, self.critical, self.df), name="the effect")


@dataclass(frozen=True, eq=False, repr=False)
class FTest(Test):
    """An F test, which rejects in the upper tail."""

    dfn: Array
    dfd: Array

    @property
    def degrees(self) -> tuple[Array, ...]:
        return self.dfn, self.dfd

    @cached_property
    def critical(self) -> Array:
        return np.asarray(ncf.isf(self.alpha, self.dfn, self.dfd, 0.0))

    def power(self) -> Array:
        return np.asarray(ncf.sf(self.critical, self.dfn, self.dfd, self.nc))

    def nc_for(self, power: Array) -> Array:
        return np.asarray(ncf.nc_from_sf(power, self.critical, self.dfn, self.dfd))


@dataclass(frozen=True, eq=False, repr=False)
class ChiSquareTest(Test):
    """The test that the noncentrality is `null`, in the tail on the side of the true one."""

    df: Array
    null: Array | float = 0.0

    @property
    def degrees(self) -> tuple[Array, ...]:
        return (self.df,)

    @cached_property
    def critical(self) -> Array:
        return self._by_side(ncx2.ppf, ncx2.isf, self.alpha, self.df, self.null)

    def power(self) -> Array:
        return self._by_side(ncx2.cdf, ncx2.sf, self.critical, self.df, self.nc)

    def nc_for(self, power: Array) -> Array:
        return self._by_side(ncx2.nc_from_cdf, ncx2.nc_from_sf, power, self.critical, self.df)

    def _by_side(self, lower: Callable[..., Values], upper: Callable[..., Values], *args: Array | float) -> Array:
        below = self.nc < self.null
        if below.all() or not below.any():
            return np.asarray((lower if below.any() else upper)(*args))
        return np.where(below, np.asarray(lower(*args)), np.asarray(upper(*args)))


def one_tail(alpha: Array, alternative: Alternative) -> Array:
    """The part of alpha that lies in each tail of a test."""
    return alpha / 2 if alternative == "two-sided" else alpha


def critical_t(df: Array, alpha: Array, alternative: Alternative) -> Array:
    """The critical value of a t test. It is negative for "less", and counts with both signs for "two-sided"."""
    t = np.asarray(isf(one_tail(alpha, alternative), df, 0.0))
    return -t if alternative == "less" else t


def t_power(t: Array, df: Array, nc: Array, alternative: Alternative) -> Array:
    """The probability that a t statistic with this df and noncentrality lies beyond the critical value t."""
    if alternative == "two-sided":
        return np.asarray(np.minimum(sf(t, df, nc) + cdf(-t, df, nc), 1))
    return np.asarray(sf(t, df, nc) if alternative == "greater" else cdf(t, df, nc))


def _two_tailed_excess(nc: Array, power: Array, t: Array, df: Array) -> Array:
    near = np.where(power > 0.5, (1 - power) - cdf(t, df, nc), sf(t, df, nc) - power)
    return np.asarray((near + cdf(-t, df, nc)) / power)
