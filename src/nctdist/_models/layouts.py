"""Study designs: what sample sizes mean for the degrees of freedom and the standard error."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from nctdist._numerics.arguments import Array, positive, require, size, together, whole

Design: TypeAlias = Literal["two-sample", "one-sample", "paired"]
TDesign: TypeAlias = Literal[Design, "crossover"]
EquivalenceDesign: TypeAlias = Literal[TDesign, "parallel", "2x2", "2x2x3", "2x2x4", "2x3x3"]


class _Layout(NamedTuple):
    """With N subjects in groups or sequences of nᵢ, df is `repeats`·N − `fitted`, and the variance Σ(1/nᵢ)/`gain`."""

    groups: int
    repeats: int
    fitted: int
    gain: float


_LAYOUTS = {
    **dict.fromkeys(["one-sample", "paired"], _Layout(1, 1, 1, 1)),
    **dict.fromkeys(["two-sample", "parallel"], _Layout(2, 1, 2, 1)),
    **dict.fromkeys(["crossover", "2x2"], _Layout(2, 1, 2, 2)),  # TR, RT
    "2x2x3": _Layout(2, 2, 3, 8 / 3),  # TRT, RTR
    "2x2x4": _Layout(2, 3, 4, 4),  # TRTR, RTRT
    "2x3x3": _Layout(3, 2, 3, 6),  # TRR, RTR, RRT
}


class Precision(NamedTuple):
    df: Array
    error: Array  # the standard error of the estimate, in units of the standard deviation


@dataclass(frozen=True)
class Study:
    """A design, and whether it is analysed by Welch's test. Unused arguments are carried as harmless ones."""

    design: EquivalenceDesign
    welch: bool = False
    first_given: bool = False  # whether a search for a size is for that of the second group alone

    @property
    def groups(self) -> int:
        """The number of groups or sequences."""
        return _LAYOUTS[self.design].groups

    @property
    def two_groups(self) -> bool:
        return self.groups == 2

    def sizes(self, n: ArrayLike, n2: ArrayLike | None) -> tuple[Array, Array]:
        self._needs_two_groups("n2", given=n2 is not None)
        if n2 is None:
            return (size("n", n),) * 2
        least = 2 if self.welch else 1  # a pooled variance can do with a lone observation in one group
        first, second = size("n", n, least), size("n2", n2, least)
        together(n=first, n2=second)
        require(first + second >= 3, "n + n2 must be at least 3, not {}", first + second)
        return first, second

    def sd_ratio(self, value: ArrayLike | None) -> Array:
        self._needs_two_groups("sd_ratio", given=value is not None)
        return positive("sd_ratio", 1.0 if value is None else value)

    def allocation(self, ratio: ArrayLike, n: ArrayLike | None) -> dict[str, Array]:
        """What a search for a size holds fixed, by name: the ratio of the groups, or the first of them."""
        ratio = positive("ratio", ratio)
        self._needs_two_groups("ratio", given=bool((ratio != 1).any()))
        if n is None:
            return {"ratio": ratio}
        if not self.two_groups:
            raise ValueError(f"with n given the answer is n2, which the {self.design} design does not take")
        require(ratio == 1, "give ratio or n, not both")
        return {"n": whole("n", n, 2)}

    def allocate(self, sought: Array, fixed: Array) -> tuple[Array, Array]:
        """n and n2, from the size that is sought and the value of `allocation`."""
        return (fixed, sought) if self.first_given else (sought, second_size(sought, fixed))

    def _needs_two_groups(self, name: str, *, given: bool) -> None:
        if given and not self.two_groups:
            has = "none" if self.groups == 1 else f"{self.groups} sequences of n each"
            raise ValueError(f"{name} describes a second group, and the {self.design} design has {has}")

    def precision(self, n: Array, n2: Array, sd_ratio: Array | float = 1.0) -> Precision:
        groups, repeats, fitted, gain = _LAYOUTS[self.design]
        if not self.two_groups:
            return Precision(repeats * groups * n - fitted, 1 / np.sqrt(n * gain / groups))
        first, second = 1 / np.sqrt(n), sd_ratio / np.sqrt(n2)
        if self.welch:  # at the true variances
            return satterthwaite(first, n - 1, second, n2 - 1)
        return Precision(repeats * (n + n2) - fitted, np.hypot(first, second) / np.sqrt(gain))


def pooled(norms: ArrayLike, sizes: ArrayLike) -> Array:
    """The SD within groups that run along the last axis, from the norm of each one's deviations from its mean."""
    return np.asarray(np.hypot.reduce(norms, -1) / np.sqrt((np.asarray(sizes) - 1).sum(-1)))


def satterthwaite(first: Array, df: Array, second: Array, df2: Array) -> Precision:
    """The root of the summed squares of two independent estimates of spread, and its approximate df."""
    both = np.hypot(first, second)
    return Precision(1 / ((first / both) ** 4 / df + (second / both) ** 4 / df2), both)


def second_size(n: Array, ratio: Array) -> Array:
    """ratio · n rounded up, and at least 2. A product such as 1.1 · 50 = 55.00000000000001 counts as whole."""
    product = ratio * n
    whole = abs(product - np.rint(product)) <= 2 * np.spacing(product)
    return np.asarray(np.maximum(np.where(whole, np.rint(product), np.ceil(product)), 2))
