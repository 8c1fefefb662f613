"""Study designs: what sample sizes mean for the degrees of freedom and the standard error."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from nctdist._applications.arguments import Array, positive, require, size, together

Design: TypeAlias = Literal["two-sample", "one-sample", "paired"]
EquivalenceDesign: TypeAlias = Literal[Design, "crossover"]


class Precision(NamedTuple):
    df: Array
    error: Array  # the standard error of the estimate, in units of the standard deviation


@dataclass(frozen=True)
class Study:
    """A design, and whether it is analysed by Welch's test. Unused arguments are carried as harmless ones."""

    design: EquivalenceDesign
    welch: bool = False

    @property
    def two_groups(self) -> bool:
        return self.design in ("two-sample", "crossover")

    def sizes(self, n: ArrayLike, n2: ArrayLike | None) -> tuple[Array, Array]:
        self._needs_two_groups("n2", given=n2 is not None)
        if n2 is None:
            return (size("n", n),) * 2
        least = 2 if self.welch else 1  # a pooled variance can do with a lone observation in one group
        first, second = together(n=size("n", n, least), n2=size("n2", n2, least))
        require(first + second >= 3, "n + n2 must be at least 3, not {}", first + second)
        return first, second

    def sd_ratio(self, value: ArrayLike | None) -> Array:
        self._needs_two_groups("sd_ratio", given=value is not None)
        return positive("sd_ratio", 1.0 if value is None else value)

    def ratio(self, value: ArrayLike) -> Array:
        ratio = positive("ratio", value)
        self._needs_two_groups("ratio", given=bool((ratio != 1).any()))
        return ratio

    def _needs_two_groups(self, name: str, *, given: bool) -> None:
        if given and not self.two_groups:
            raise ValueError(f"{name} describes a second group, and the {self.design} design has none")

    def precision(self, n: Array, n2: Array, sd_ratio: Array | float = 1.0) -> Precision:
        if not self.two_groups:
            return Precision(n - 1, 1 / np.sqrt(n))
        first, second = 1 / np.sqrt(n), sd_ratio / np.sqrt(n2)
        error = np.hypot(first, second)
        if self.welch:  # Satterthwaite's degrees of freedom, at the true variances
            return Precision(1 / ((first / error) ** 4 / (n - 1) + (second / error) ** 4 / (n2 - 1)), error)
        return Precision(n + n2 - 2, error / np.sqrt(2) if self.design == "crossover" else error)


def second_size(n: Array, ratio: Array) -> Array:
    """ratio · n rounded up, and at least 2. A product such as 1.1 · 50 = 55.00000000000001 counts as whole."""
    product = ratio * n
    whole = abs(product - np.rint(product)) <= 2 * np.spacing(product)
    return np.asarray(np.maximum(np.where(whole, np.rint(product), np.ceil(product)), 2))
