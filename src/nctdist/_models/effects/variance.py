"""The one-way analysis of variance, and the effect sizes that are functions of an F's or chi-square's noncentrality."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import pooled
from nctdist._models.linear import spread_between
from nctdist._models.summary import Summary, pooled_sd
from nctdist._numerics.arguments import Array, Real, as_real, finite, nonnegative, require, size, together


class OneWay(NamedTuple):
    """A one-way analysis of variance."""

    eta_squared: Array
    omega_squared: Array
    f: Array
    dfn: float
    dfd: Array


def sample_share(f: float, dfn: float, dfd: float) -> float:
    """The partial η², or R², that an F statistic stands for."""
    return f * dfn / (f * dfn + dfd)


def shares(ncs: Iterable[Real], n: Array | float) -> list[Real]:
    """The partial η² of each noncentrality, where the error has `n` parts: observations, or subjects' contrasts."""
    return [as_real(1 / (1 + n / nc)) for nc in ncs]


def omega_squared(f: float, dfn: float, n: float) -> float:
    """An estimate of the share that `shares` gives limits for, with most of the bias of the sample's own taken out."""
    beyond_chance = max(dfn * (f - 1), 0)
    return beyond_chance / (beyond_chance + n)


def associations(ncs: Iterable[Real], n: Array | float, fewer: Array | int) -> list[Real]:
    """Cramér's V of each noncentrality, in a table of `n` with so many rows or columns, whichever are `fewer`."""
    return [as_real(np.minimum(np.sqrt(nc / n / (fewer - 1)), 1)) for nc in ncs]


def misfits(ncs: Iterable[Real], df: Array, n: Array) -> list[Real]:
    """The RMSEA of each noncentrality, for a model with `df` degrees of freedom and a sample of `n`."""
    return [as_real(np.sqrt(nc / df / (n - 1))) for nc in ncs]


def of_stats(means: ArrayLike, sds: ArrayLike, sizes: ArrayLike) -> OneWay:
    """The analysis of groups whose means, SDs and sizes run along the last axis."""
    means, sds, sizes = together(
        means=finite("means", means), sds=nonnegative("sds", sds), sizes=size("sizes", sizes, 1)
    )
    _compares(means.shape[-1] if means.ndim else 1)
    sd = pooled(sds * np.sqrt(sizes - 1), sizes)
    require(sd > 0, "no variation within the groups: each has one value, or a standard deviation of zero")
    return _analyse(means, sizes, sd)


def of_samples(name: str, samples: Sequence[Summary]) -> OneWay:
    """The analysis of groups that are given by their summaries. `name` is what an error calls them."""
    _compares(len(samples))
    return _analyse(*centred(samples), np.array(pooled_sd(name, *samples)))


def centred(samples: Sequence[Summary]) -> tuple[Array, Array]:
    """The samples' means, less a part that they have in common; and their sizes."""
    means = np.array([(sample.origin - samples[0].origin) + sample.offset for sample in samples])
    return means, np.array([sample.n for sample in samples], dtype=float)


def _compares(groups: int) -> None:
    if groups < 2:
        raise ValueError(f"an analysis of variance compares at least 2 groups, not {groups}")


def _analyse(means: Array, sizes: Array, sd: Array) -> OneWay:
    between = (spread_between(means, sizes) / sd) ** 2
    dfn = means.shape[-1] - 1.0
    dfd = sizes.sum(-1) - dfn - 1
    return OneWay(between / (between + dfd), (between - dfn) / (between + dfd + 1), between / dfn, dfn, dfd)
