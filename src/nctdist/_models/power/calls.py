"""What the public functions share: checks on a caller's arguments, and the solver's answer or why it has none."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import LAYOUTS, EquivalenceDesign, require_two_groups
from nctdist._models.power import solver
from nctdist._models.power.allocation import Allocation, Equal, InRatio, SecondGroup
from nctdist._models.power.estimated import with_estimated_sd
from nctdist._models.power.model import Model, OneSD, Sizes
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
    require,
    together,
    whole,
)
from nctdist._numerics.search import LARGEST_SIZE, TOO_LARGE


def target(power: ArrayLike, alpha: ArrayLike) -> Array:
    """The power that is to be reached, which must exceed the level of the test."""
    power, alpha = probability("power", power), probability("alpha", alpha)
    together(power=power, alpha=alpha)
    require(power > alpha, "power = {} must exceed alpha = {}, which chance alone achieves", power, alpha)
    return power


def facing(name: str, effect: Array, alternative: Alternative) -> None:
    """Check that a large enough study would find a signed effect."""
    choice("alternative", alternative, Alternative)
    require(effect != 0, f"{name} is zero, so the power equals alpha at every sample size")
    if alternative != "two-sided":
        message = f"{name} = {{}} points away from the alternative {alternative!r}, so the power stays below alpha"
        require((effect > 0) == (alternative == "greater"), message, effect)


def pilot(sd_df: ArrayLike | None, assurance: ArrayLike | None) -> dict[str, Array]:
    """The arguments that describe an estimated SD, by name, if there are any."""
    if sd_df is None:
        if assurance is not None:
            raise ValueError("assurance needs sd_df, the degrees of freedom of the estimated SD")
        return {}
    found = {"sd_df": positive("sd_df", sd_df)}
    return found if assurance is None else found | {"assurance": probability("assurance", assurance)}


def after_pilot(model: OneSD, given: dict[str, Array]) -> Model:
    """The model, or if the arguments by name have those of `pilot`, the one that allows for an estimated SD."""
    return with_estimated_sd(model, given["sd_df"], given.get("assurance")) if "sd_df" in given else model


def allocated(design: EquivalenceDesign, ratio: ArrayLike, n: ArrayLike | None) -> tuple[Allocation, dict[str, Array]]:
    """How a design's groups are sized in a search, and by name the argument that it holds fixed."""
    ratio = positive("ratio", ratio)
    if (ratio != 1).any():
        require_two_groups(design, "ratio")
    two_groups = LAYOUTS[design].groups == 2
    if n is None:
        return InRatio(ratio) if two_groups else Equal(), {"ratio": ratio}
    if not two_groups:
        raise ValueError(f"with n given the answer is n2, which the {design} design does not take")
    require(ratio == 1, "give ratio or n, not both")
    first = whole("n", n, 2)
    return SecondGroup(first), {"n": first}


def found_sizes(model: Model, effect: Array, power: Array, allocation: Allocation, why: str, *shown: Array) -> Sizes:
    """The least sizes that have the power. If there are none, the error says `why`, with the values `shown` in it."""
    n = solver.size(model, effect, power, allocation)
    found = np.isfinite(n)
    if isinstance(allocation, SecondGroup) and not found.all():
        limit = np.round(model.power(effect, allocation.sizes(np.array(LARGEST_SIZE))), 4)
        message = "no second group is large enough for n = {}: as it grows, the power tends to {}"
        require(found, message, allocation.fixed, limit)
    require(found, f"{why}: {TOO_LARGE}", *shown)
    return tuple(np.broadcast_arrays(*allocation.sizes(n)))


def counts(sizes: Sizes) -> tuple[Count, Count | None]:
    """The fields `n` and `n2` of a result."""
    return as_count(sizes[0]), as_count(sizes[1]) if len(sizes) == 2 else None


def figures(sizes: Sizes, *values: Any) -> list[Real]:
    """Other fields of a result, each in the shape of the sizes."""
    return [as_real(np.broadcast_to(value, sizes[0].shape)) for value in values]
