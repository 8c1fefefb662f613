"""Effects as people have them, turned into those that the tests take."""

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.linear import spread_between, swept
from nctdist._models.repeated import Effect, error_variance, occasions, sd_of_cluster_means
from nctdist._numerics.arguments import (
    Real,
    as_real,
    contrast,
    finite,
    nonnegative,
    positive,
    probability,
    quiet,
    require,
    share,
    size,
    together,
)


@quiet
def f_from_means(means: ArrayLike, sd: ArrayLike, *, sizes: ArrayLike | None = None, interaction: bool = False) -> Real:
    """Cohen's f of the `means` along the last axis, for a standard deviation `sd` within each group.

    For groups of unequal `sizes`, the `n` that goes with this f is their mean. With `interaction`, the last two axes
    are a table of cell means, and f is that of what its rows and columns leave unexplained.

    >>> from nctdist import power
    >>> print(power.f_from_means([10, 12, 15], 6).round(4))
    0.3425
    """
    means, axes = finite("means", means), (-2, -1) if interaction else (-1,)
    if means.ndim < len(axes) or min(means.shape[axis] for axis in axes) < 2:
        needed = "a table of at least 2 rows and 2 columns" if interaction else "at least 2 values"
        raise ValueError(f"means must have {needed}, not shape {means.shape}")
    if interaction and sizes is not None:
        raise ValueError("sizes cannot be given for an interaction, whose cells are taken to be equal")
    means, weights = together(means=means, sizes=positive("sizes", 1 if sizes is None else sizes))
    if interaction:
        spread = np.hypot.reduce(np.hypot.reduce(swept(means, axes), -1), -1)
    else:
        spread = spread_between(means, weights)
    spread = spread / np.sqrt(weights.sum(axes))
    return as_real(np.divide(*together(means=spread, sd=positive("sd", sd))))


@quiet
def f_from_contrast(means: ArrayLike, weights: ArrayLike, sd: ArrayLike, *, sizes: ArrayLike | None = None) -> Real:
    """Cohen's f of one contrast among the `means` along the last axis, for `anova` with `df=1`.

    For groups of unequal `sizes`, the `n` that goes with this f is their mean. The `weights` of the contrast add up
    to zero, and `sd` is the standard deviation within each group.

    >>> from nctdist import power
    >>> print(power.f_from_contrast([10, 12, 15], [-1, 0, 1], 6).round(4))
    0.3402
    """
    means, weights, sizes = together(
        means=finite("means", means),
        weights=contrast("weights", weights),
        sizes=positive("sizes", 1 if sizes is None else sizes),
    )
    gap = spread_between(means, sizes, weights) / np.sqrt(sizes.sum(-1))
    return as_real(np.divide(*together(means=gap, sd=positive("sd", sd))))


@quiet
def d_of_clusters(d: ArrayLike, cluster_size: ArrayLike, icc: ArrayLike) -> Real:
    """The effect on the means of clusters, for `ttest` with `n` clusters in an arm, from `d` over the total SD.

    Each cluster has `cluster_size` subjects, and `icc` is the correlation between any two of them.

    >>> from nctdist import power
    >>> print(power.d_of_clusters(0.4, 20, 0.05).round(4))
    1.281
    """
    d, m, icc = together(
        d=finite("d", d), cluster_size=size("cluster_size", cluster_size, 1), icc=probability("icc", icc, closed=True)
    )
    return as_real(d / sd_of_cluster_means(m, icc))


@quiet
def f_from_eta_squared(
    eta_squared: ArrayLike,
    *,
    measurements: ArrayLike | None = None,
    effect: Effect = "within",
    correlation: ArrayLike = 0.5,
) -> Real:
    """Cohen's f of a partial η², which is √(η²/(1 − η²)).

    The partial η² that a repeated-measures analysis reports has the correlation in it already. Give `measurements`, and
    the `effect` and `correlation` that `repeated` will get, to take it out again.

    >>> from nctdist import power
    >>> print(power.f_from_eta_squared(0.06).round(4))
    0.2526
    """
    part = share("eta_squared", eta_squared)
    f2 = part / (1 - part)
    if measurements is not None:
        m, correlation = occasions(effect, measurements, correlation)
        together(eta_squared=part, measurements=m, correlation=correlation)
        f2 = f2 * error_variance(effect, m, correlation) * (1 if effect == "between" else m - 1) / m
    return as_real(np.sqrt(f2))


@quiet
def f2_from_r_squared(r_squared: ArrayLike, full: ArrayLike | None = None) -> Real:
    """Cohen's f² of the `r_squared` that the tested predictors add, in a model whose R² is then `full`.

    Without `full`, the tested predictors are all that the model has.

    >>> from nctdist import power
    >>> print(power.f2_from_r_squared(0.05, 0.3).round(4))
    0.0714
    """
    added = share("r_squared", r_squared)
    added, full = together(r_squared=added, full=added if full is None else share("full", full))
    require(added <= full, "r_squared = {} exceeds full = {}, which includes it", added, full)
    return as_real(added / (1 - full))


@quiet
def w_from_proportions(proportions: ArrayLike, null: ArrayLike | None = None) -> Real:
    """Cohen's w of the true `proportions` of all cells against those of the `null` hypothesis. Counts do as well.

    `null` defaults to equal proportions for a list, and to independence for a table.

    >>> from nctdist import power
    >>> print(power.w_from_proportions([45, 30, 25]).round(4))
    0.255
    """
    true = nonnegative("proportions", proportions)
    if true.ndim not in (1, 2) or min(true.shape) < 2:
        raise ValueError(f"proportions must be a list or a table, of at least 2 each way, not of shape {true.shape}")
    if null is not None:
        null = positive("null", null)
        if null.shape != true.shape:
            raise ValueError(f"null must have the shape of proportions, {true.shape}, not {null.shape}")
    else:
        null = np.outer(true.sum(1), true.sum(0)) if true.ndim == 2 else np.full(true.shape, true.sum())
        require(null > 0, "proportions has a row or a column of nothing but zeros")
    require(true.sum() > 0, "proportions are all zero")
    true, null = true / true.sum(), null / null.sum()
    return as_real(np.sqrt(((true - null) ** 2 / null).sum()))
