"""Two rates, compared by Pearson's test."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from nctdist._models.power.allocation import InRatio
from nctdist._models.power.calls import facing, found_sizes, target
from nctdist._models.power.counts import CountedRates
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    Count,
    Real,
    as_count,
    as_real,
    choice,
    positive,
    probability,
    quiet,
    require,
    together,
    whole,
)


class ProportionsSize(NamedTuple):
    """The sizes for a test of two rates, and the power that they achieve. `proportions_size` returns it.

    >>> from nctdist import power
    >>> n, n2, achieved = power.proportions_size(0.3, 0.15, 0.8, ratio=2)
    >>> n, n2, round(float(achieved), 4)
    (87, 174, 0.8017)
    """

    n: Count
    n2: Count
    power: Real


@quiet
def proportions(
    p: ArrayLike,
    p2: ArrayLike,
    n: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two-sided",
) -> Real:
    """The exact power of Pearson's test at the level `alpha`, on groups of `n` and `n2` whose rates are `p` and `p2`.

    There is no continuity correction. `n2` defaults to `n`. The alternative "greater" is that `p` exceeds `p2`.

    >>> from nctdist import power
    >>> power.proportions(0.3, 0.15, [60, 119]).round(4)
    array([0.5142, 0.8016])
    """
    sizes = {"n": whole("n", n, 1), "n2": whole("n2", n if n2 is None else n2, 1)}
    p, p2, n, n2, alpha = together(**_rates(p, p2), **sizes, alpha=_level(alpha, alternative))
    return as_real(CountedRates(alpha, p, alternative).power(p2, (n, n2)))


@quiet
def proportions_size(
    p: ArrayLike,
    p2: ArrayLike,
    power: ArrayLike,
    *,
    ratio: ArrayLike = 1,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two-sided",
) -> ProportionsSize:
    """The smallest sizes from which the power to tell the rates `p` and `p2` apart stays at or above `power`.

    The second group has `ratio` times as many as the first, rounded up. Power is saw-toothed in the size, so some
    smaller ones may reach the target too, though their successors fall short. The other arguments are those of
    `proportions`. Returns a `ProportionsSize`.

    >>> from nctdist import power
    >>> power.proportions_size(0.3, 0.15, 0.8).n
    119
    """
    alpha = _level(alpha, alternative)
    p, p2, power, ratio, alpha = together(
        **_rates(p, p2), power=target(power, alpha), ratio=positive("ratio", ratio), alpha=alpha
    )
    facing("p - p2", p - p2, alternative)
    model = CountedRates(alpha, p, alternative)
    n, n2 = found_sizes(model, p2, power, InRatio(ratio), "p = {} and p2 = {} are too close to tell apart", p, p2)
    return ProportionsSize(as_count(n), as_count(n2), as_real(model.power(p2, (n, n2))))


def _rates(p: ArrayLike, p2: ArrayLike) -> dict[str, Array]:
    return {"p": probability("p", p, closed=True), "p2": probability("p2", p2, closed=True)}


def _level(value: ArrayLike, alternative: Alternative) -> Array:
    choice("alternative", alternative, Alternative)
    alpha = probability("alpha", value)
    require((alpha < 0.5) | (alternative == "two-sided"), "a one-sided alpha must be below 0.5, not {}", alpha)
    return alpha
