"""Two rates, compared by Pearson's test."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models import pearson
from nctdist._models.layouts import second_size
from nctdist._models.power.planning import facing, target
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
from nctdist._numerics.search import lasting_size


class ProportionsSize(NamedTuple):
    """The sizes for a test of two rates, and the power that they achieve."""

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
    """The exact power of Pearson's test, with no continuity correction, on groups with the rates `p` and `p2`.

    `n2` defaults to `n`. The alternative "greater" is that `p` exceeds `p2`.
    """
    sizes = {"n": whole("n", n, 1), "n2": whole("n2", n if n2 is None else n2, 1)}
    p, p2, n, n2, alpha = together(**_rates(p, p2), **sizes, alpha=_level(alpha, alternative))
    return as_real(pearson.two_rates(p, p2, n, n2, alpha, alternative))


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
    """The smallest `n` from which `proportions` stays at or above `power`, with `n2` = `ratio` · `n` rounded up.

    Power is saw-toothed in `n`, so some smaller sizes may reach the target too, though their successors fall short.
    """
    power, alpha = target(power, _level(alpha, alternative))
    args = p, p2, power, ratio, alpha = together(
        **_rates(p, p2), power=power, ratio=positive("ratio", ratio), alpha=alpha
    )
    facing("p - p2", p - p2, alternative)

    def search(p: Array, p2: Array, power: Array, ratio: Array, alpha: Array) -> float:
        return lasting_size(
            lambda n: pearson.two_rates(p, p2, n, second_size(n, ratio), alpha, alternative),
            float(power),
            float(pearson.normal_size(p, p2, power, ratio, alpha, alternative)),
            2,
            lambda n: float(pearson.terms_of(np.array(n), p)),
        )

    n = np.reshape([search(*map(np.array, point)) for point in np.broadcast(*args)], p.shape)
    require(np.isfinite(n), "p = {} and p2 = {} are too close to tell apart", p, p2)
    n2 = second_size(n, ratio)
    return ProportionsSize(as_count(n), as_count(n2), as_real(pearson.two_rates(p, p2, n, n2, alpha, alternative)))


def _rates(p: ArrayLike, p2: ArrayLike) -> dict[str, Array]:
    return {"p": probability("p", p, closed=True), "p2": probability("p2", p2, closed=True)}


def _level(value: ArrayLike, alternative: Alternative) -> Array:
    choice("alternative", alternative, Alternative)
    alpha = probability("alpha", value)
    require((alpha < 0.5) | (alternative == "two-sided"), "a one-sided alpha must be below 0.5, not {}", alpha)
    return alpha
