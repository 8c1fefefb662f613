"""What a design provides: its options and rules as data, and a `Test` that is built from their values."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from nctdist._models import significance
from nctdist._models.layouts import EquivalenceDesign, Study
from nctdist._studies.framework.arrangements import CROSSOVERS
from nctdist._studies.framework.options import AnyOption
from nctdist._studies.framework.rules import Case, Condition, OneOf, Rule
from nctdist._studies.framework.words import counted, either, figure
from nctdist._studies.planning.shared import Shared, Sized


class Words(NamedTuple):
    """Lists are of phrases, of which a table of answers shows those that hold for all."""

    test: list[str]
    aim: str  # "detect d = 0.5"
    details: list[str]
    assumed: list[str]  # sentences


class Axis(NamedTuple):
    """The effect as a plot shows it."""

    label: str
    symbol: str
    span: tuple[float, ...]  # effects that it must reach
    scale: float = 1.0


class Test(ABC):
    """A study, with its effect unless that is sought. Its power is the textbook's, and its `truth`'s the real one."""

    effect: float | None
    effect_options: tuple[str, ...] = ()  # those that change nothing but the effect
    columns: tuple[str, ...] = ()  # the keys of its record that a table shows
    measure = "power"  # what the chance of success is called

    groups = 1
    arm, unit = "group", "observation"  # what n is the size of, and what it counts if there is one group
    has_n2 = False
    least: float = 2  # of n, in equal groups
    fewest = 1  # in either of two

    flaw = ""  # what the textbook formula gets wrong, if anything
    unsettled = ""  # why the options do not settle the real power, if they do not
    released = True  # whether a release answered this by the formula, which must then stay the default
    actual = False  # whether this is the `truth` of a test with a flaw
    costly = False  # whether the real power is a long sum or a simulation
    toothed = False  # whether it is saw-toothed in n

    def __init__(self, request: Sized) -> None:
        self.request = request

    @abstractmethod
    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        """It broadcasts."""

    @abstractmethod
    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        """n and n2."""

    @abstractmethod
    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        """The test's part of the answer."""

    def truth(self) -> Self | None:
        if self.unsettled or not self.flaw:
            return None if self.unsettled else self
        other = copy.copy(self)
        other.actual = True
        return other

    def level(self, effect: float, n: float, n2: int | None) -> tuple[float, float] | None:
        """Where expected counts are small: the least of them, and how often the test rejects a true null."""
        return None

    def remark(self, effect: float, n: float, target: float | None) -> str | None:
        """A note on the plan that was found."""
        return None

    def counts(self, n: Any, n2: Any) -> Any:
        """The sizes of the groups along a last axis, or None if they are all n."""
        return None if n2 is None else np.stack(np.broadcast_arrays(n, n2), -1)

    def lay_out(self, design: EquivalenceDesign) -> None:
        """Take the groups of one of the t's designs."""
        self.groups = Study(design).groups
        self.arm = "sequence" if design in CROSSOVERS else "group"
        self.unit = "pair" if design == "paired" else "observation"
        self.has_n2 = self.groups == 2
        self.least = 1.5 if self.has_n2 else 2  # a pooled variance can do with groups of 1 and 2

    def in_words(self, sizes: Sequence[float]) -> str:
        """`sizes` has one for each group, or one for all alike."""
        n, total = sizes[0], total_of(sizes, self.groups)
        if self.groups == 1:
            return counted(n, self.unit)
        each = f"{n:,} per {self.arm}" if isinstance(n, int) else f"{figure(n)} per {self.arm} on average"
        if len(sizes) > 1 and not self.has_n2:
            each = f"groups of {', '.join(map(str, sizes))}"
        elif sizes[-1] != n:
            each = f"{n:,} in the first {self.arm} and {sizes[1]:,} in the second"
        return f"{each} ({total:,} in total)"


def total_of(sizes: Sequence[float], groups: int) -> int:
    return round(sum(sizes) if len(sizes) > 1 else sizes[0] * groups)


class EffectTest(Test):
    """A test that is to detect an effect."""

    null = 0.0  # the effect under the null hypothesis
    way_out = ""  # what to add to the error when the effect is that

    @abstractmethod
    def statistic(self, effect: Any, n: Any, n2: Any) -> significance.Test:
        """The law of its statistic, or the nearest that has a name."""

    @abstractmethod
    def detectable(self, n: float, n2: int | None, power: float) -> float:
        """The smallest effect that has the power."""

    @abstractmethod
    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        """For a plot through this effect."""

    def certain(self, n: float, n2: int | None) -> float:
        """The effect at which a curve of power has all but reached the top."""
        textbook = copy.copy(self)
        textbook.actual = False
        return textbook.detectable(n, n2, 1 - (1 - self.request.alpha) / 200)


def sides(request: Shared) -> list[str]:
    return ["two-sided" if request.alternative == "two-sided" else f"one-sided ({request.alternative})"]


def pointwise(power: Callable[..., float], *args: Any) -> Any:
    """A function of numbers over arrays. A lone result keeps its class, and so its standard error."""
    return np.vectorize(power, otypes=[float])(*args) if any(map(np.ndim, args)) else power(*args)


class Design:
    """`effects` are the forms in which the effect can be given. The `example` lacks only a size, such as `size`."""

    def __init__(
        self,
        title: str,
        when: Condition,
        build: Callable[[Any], Test],
        effects: Sequence[AnyOption],
        takes: Sequence[AnyOption],
        example: str,
        size: str | None,
        rules: Sequence[Rule] = (),
        labels: Mapping[AnyOption, str] = {},
    ) -> None:
        self.build, self.effects, self.size = build, effects, size
        self._case = title, when, (*effects, *takes), example, (OneOf("the effect", *effects), *rules), labels

    def case(self, *, sized: bool) -> Case:
        title, when, takes, example, rules, labels = self._case
        return Case(title, when, takes, f"{example} {self.size}" if sized else example, rules, labels)

    @property
    def forms(self) -> str:
        return either(list(map(str, self.effects)))
