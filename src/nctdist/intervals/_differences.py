"""Standardised differences of means."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from nctdist._models.effects.limits import effect_from, equivalence_from
from nctdist._models.effects.standardizers import Standardizer, standardize_samples, standardize_stats
from nctdist._models.layouts import precision_of
from nctdist._models.summary import Summary, observations
from nctdist._numerics.arguments import (
    Alternative,
    Mask,
    Real,
    finite,
    nonnegative,
    quiet,
    real,
    require,
    size,
    together,
)


class EffectSize(NamedTuple):
    """A standardised difference of means, with confidence limits for its true value. `effect_size` returns it.

    >>> from nctdist import intervals
    >>> found = intervals.effect_size([5.1, 6.2, 5.8], [4.0, 4.9, 4.4])
    >>> print(f"d = {found.d:.3f}, g = {found.g:.3f}")
    d = 2.500, g = 1.995
    """

    d: Real
    """Cohen's estimate."""
    g: Real
    """Hedges' unbiased estimate; NaN with one degree of freedom, where none exists."""
    low: Real
    high: Real
    t: Real
    df: Real


class Equivalence(NamedTuple):
    """The outcome of two one-sided tests of a standardised difference. `equivalence` returns it.

    >>> from nctdist import intervals
    >>> intervals.equivalence(0.1, 80, 80, bounds=(-0.5, 0.5)).equivalent
    True
    """

    equivalent: bool | Mask
    p: Real
    """The greater of the next two."""
    p_low: Real
    """For the hypothesis that the true effect is at or below the lower bound."""
    p_high: Real
    low: Real
    """With `high`, the interval of confidence 1 − 2·alpha, which lies within the bounds if `equivalent`."""
    high: Real


@quiet
def effect_size(
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    mu: ArrayLike = 0,
    paired: bool = False,
    standardizer: Standardizer | None = None,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> EffectSize:
    """The effect size of raw data: mean(x) − mu, or mean(x) − mean(y) − mu, in standard deviations.

    Two samples are measured in their pooled standard deviation, and paired ones in that of their differences.
    The `standardizer` "average" is instead the root of the mean of the two variances, and "control" the standard
    deviation of `y`. Neither assumes equal variances, and with either the interval and `g` are approximate.
    Returns an `EffectSize`.

    >>> from nctdist import intervals
    >>> found = intervals.effect_size([120, 131, 142, 118], [116, 130, 135, 119], paired=True)
    >>> print(f"{found.d:.3f}, from {found.low:.3f} to {found.high:.3f}")
    0.786, from -0.405 to 1.892
    """
    x, y = observations("x", x), None if y is None else observations("y", y)
    name = "x" if y is None else "x and y"
    members = []
    if paired:
        if y is None:
            raise ValueError("paired=True needs y; differences already taken are one sample")
        if x.size != y.size:
            raise ValueError(f"paired x and y must have the same length, not {x.size} and {y.size}")
        members = [Summary().add(x), Summary().add(y)] if standardizer else []
        name, x, y = "x - y", x - y, None
    samples = [Summary().add(values) for values in (x, y) if values is not None]
    return EffectSize(
        **effect_from(standardize_samples(name, samples, mu, standardizer, members), confidence, alternative)
    )


@quiet
def effect_size_from_stats(
    mean: ArrayLike,
    sd: ArrayLike,
    n: ArrayLike,
    mean2: ArrayLike,
    sd2: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    mu: ArrayLike = 0,
    correlation: ArrayLike | None = None,
    standardizer: Standardizer | None = None,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> EffectSize:
    """The `EffectSize` of two groups, from their means, sample standard deviations and sizes. `n2` defaults to `n`.

    With the `correlation` between the two measurements, they are those of `n` pairs. `mu` and `standardizer` are as
    for `effect_size`.

    >>> from nctdist import intervals
    >>> print(intervals.effect_size_from_stats(24.1, 5.2, 40, 21.3, 4.8, 38).d.round(4))
    0.559
    """
    if correlation is not None and n2 is not None:
        raise ValueError("a correlation is that of n pairs, which have no n2")
    mean, sd, n, mean2, sd2, n2, mu, r = together(
        mean=finite("mean", mean),
        sd=nonnegative("sd", sd),
        n=size("n", n),
        mean2=finite("mean2", mean2),
        sd2=nonnegative("sd2", sd2),
        n2=size("n2", n if n2 is None else n2),
        mu=finite("mu", mu),
        correlation=real("correlation", 0 if correlation is None else correlation),
    )
    require(abs(r) <= 1, "correlation must lie between -1 and 1, not {}", r)
    paired = None if correlation is None else r
    found = standardize_stats(mean - mean2 - mu, sd, n, sd2, n2, paired, standardizer)
    return EffectSize(**effect_from(found, confidence, alternative))


@quiet
def equivalence(
    d: ArrayLike,
    n: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    bounds: tuple[ArrayLike, ArrayLike],
    alpha: ArrayLike = 0.05,
) -> Equivalence:
    """Test whether the true effect lies within `bounds`, from an observed `d` and its sizes, as for `cohens_d`.

    The bounds are in true standard deviations, so each of the two tests is an exact one with the noncentral t, at
    the level `alpha`. Returns an `Equivalence`.

    >>> from nctdist import intervals
    >>> print(intervals.equivalence(0.1, 80, 80, bounds=(-0.5, 0.5)).p.round(5))
    0.00572
    """
    precision = precision_of(n, n2)
    return Equivalence(**equivalence_from(finite("d", d), precision, bounds, alpha))
