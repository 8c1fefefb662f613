"""How subjects are laid out in groups or sequences, and what that means for the estimate of one difference."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from nctdist._numerics.arguments import Array, require, size, together

Design: TypeAlias = Literal["two-sample", "one-sample", "paired"]
TDesign: TypeAlias = Literal[Design, "crossover"]
EquivalenceDesign: TypeAlias = Literal[TDesign, "parallel", "2x2", "2x2x3", "2x2x4", "2x3x3"]


class Precision(NamedTuple):
    """How well a mean or a difference is estimated."""

    df: Array  # of the standard deviation
    error: Array  # the standard error of the estimate, in units of the standard deviation


class Layout(NamedTuple):
    """With N subjects in groups or sequences of nᵢ, df is `repeats`·N − `fitted`, and the variance Σ(1/nᵢ)/`gain`."""

    groups: int
    repeats: int
    fitted: int
    gain: float

    def precision(self, n: Array, n2: Array | None = None) -> Precision:
        """The precision with `n` subjects in each group or, in a layout of two, with `n2` in the second."""
        if self.groups != 2:
            return Precision(self.repeats * self.groups * n - self.fitted, 1 / np.sqrt(n * self.gain / self.groups))
        n2 = n if n2 is None else n2
        error = np.hypot(1 / np.sqrt(n), 1 / np.sqrt(n2)) / np.sqrt(self.gain)
        return Precision(self.repeats * (n + n2) - self.fitted, error)


ONE_SAMPLE = Layout(groups=1, repeats=1, fitted=1, gain=1)
TWO_SAMPLES = Layout(groups=2, repeats=1, fitted=2, gain=1)

LAYOUTS = {
    **dict.fromkeys(["one-sample", "paired"], ONE_SAMPLE),
    **dict.fromkeys(["two-sample", "parallel"], TWO_SAMPLES),
    **dict.fromkeys(["crossover", "2x2"], Layout(groups=2, repeats=1, fitted=2, gain=2)),  # TR, RT
    "2x2x3": Layout(groups=2, repeats=2, fitted=3, gain=8 / 3),  # TRT, RTR
    "2x2x4": Layout(groups=2, repeats=3, fitted=4, gain=4),  # TRTR, RTRT
    "2x3x3": Layout(groups=3, repeats=2, fitted=3, gain=6),  # TRR, RTR, RRT
}


def require_two_groups(design: EquivalenceDesign, name: str) -> None:
    """Refuse the argument of that name, which describes a second group, unless the design has just two."""
    if (groups := LAYOUTS[design].groups) != 2:
        has = "none" if groups == 1 else f"{groups} sequences of n each"
        raise ValueError(f"{name} describes a second group, and the {design} design has {has}")


def checked_sizes(
    design: EquivalenceDesign, n: ArrayLike, n2: ArrayLike | None, *, each_has_sd: bool = False
) -> dict[str, Array]:
    """A caller's `n`, and `n2` if there is one, by name. A pooled SD can do with a lone observation in one group."""
    if n2 is None:
        return {"n": size("n", n)}
    require_two_groups(design, "n2")
    least = 2 if each_has_sd else 1
    sizes = {"n": size("n", n, least), "n2": size("n2", n2, least)}
    total = np.add(*together(**sizes))
    require(total >= 3, "n + n2 must be at least 3, not {}", total)
    return sizes


def precision_of(n: ArrayLike, n2: ArrayLike | None = None) -> Precision:
    """The precision of the mean of one sample, or with `n2` of the difference between two. The sizes are checked."""
    design: Design = "one-sample" if n2 is None else "two-sample"
    return LAYOUTS[design].precision(*checked_sizes(design, n, n2).values())


def pooled(norms: ArrayLike, sizes: ArrayLike) -> Array:
    """The SD within groups that run along the last axis, from the norm of each one's deviations from its mean."""
    return np.asarray(np.hypot.reduce(norms, -1) / np.sqrt((np.asarray(sizes) - 1).sum(-1)))


def satterthwaite(first: Array, df: Array, second: Array, df2: Array) -> Precision:
    """The root of the summed squares of two independent estimates of spread, and its approximate df."""
    both = np.hypot(first, second)
    return Precision(1 / ((first / both) ** 4 / df + (second / both) ** 4 / df2), both)


def sd_of_differences(sd: Array | float, sd2: Array | float, r: Array | float) -> Array:
    """The SD of the difference between two measurements that have these SDs and the correlation `r`."""
    return np.asarray(np.hypot(sd - sd2, np.sqrt(2 * (1 - r) * sd) * np.sqrt(sd2)))
