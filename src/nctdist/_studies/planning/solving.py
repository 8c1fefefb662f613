"""A test as the options describe it, and whichever of its power, size and effect they leave open."""

from abc import ABC, abstractmethod
from typing import Any, Literal, NamedTuple

from nctdist._applications.designs import Study
from nctdist._studies.layouts import CROSSOVERS, halves
from nctdist._studies.planning.options import Sized
from nctdist._studies.words import counted, figure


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
    effect: float | None  # None if it is sought
    effect_options: tuple[str, ...] = ()  # those that change nothing but the effect
    columns: tuple[str, ...] = ()  # the keys of its record that a table shows
    groups = 1
    arm, unit = "group", "observation"  # what n is the size of, and what it counts if there is one group
    has_n2 = False
    least = 2  # of n
    sizes: list[int] | None = None  # of groups that are given one by one

    def __init__(self, ask: Sized) -> None:
        self.ask = ask

    @abstractmethod
    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        """It broadcasts."""

    @abstractmethod
    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        """n and n2."""

    @abstractmethod
    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        """The test's part of the answer."""

    def lay_out(self, design: Any) -> None:
        """Take the groups of one of the t's designs."""
        self.groups = Study(design).groups
        self.arm = "sequence" if design in CROSSOVERS else "group"
        self.unit = "pair" if design == "paired" else "observation"
        self.has_n2 = self.groups == 2


class EffectTest(Test):
    """A test that is to detect an effect."""

    @abstractmethod
    def detectable(self, n: float, n2: int | None, power: float) -> float:
        """The smallest effect that has the power."""

    @abstractmethod
    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        """For a plot through this effect."""

    def certain(self, n: float, n2: int | None) -> float:
        """The effect at which a curve of power has all but reached the top."""
        return self.detectable(n, n2, 1 - (1 - self.ask.alpha) / 200)


class Plan(NamedTuple):
    test: Test
    sought: Literal["power", "size", "effect"]
    effect: float
    record: dict[str, Any]
    words: Words
    sizes: str


def solve(test: Test, *, size_for: float | None) -> Plan:
    """The size for a power, or else what the given sizes achieve."""
    ask, effect = test.ask, test.effect
    sought: Literal["power", "size", "effect"] = "effect" if effect is None else "power"
    if size_for is None:
        n, n2 = _given_sizes(test)
    else:
        assert effect is not None
        found = test.size(effect, size_for)
        sought, n, n2 = "size", int(found[0]), None if found[1] is None else int(found[1])
    if effect is None:
        assert isinstance(test, EffectTest)
        effect = test.detectable(n, n2, ask[Sized.power])
    total = round(n * test.groups) if n2 is None else int(n + n2)
    power = float(test.power(effect, n, n2))
    record, words = test.describe(effect, n, n2)
    record = {"power": power, "n": n, "n2": n2, "total": total, "target_power": size_for or ask.power} | record
    return Plan(test, sought, effect, record, words, _in_words(test, n, n2, total))


def _given_sizes(test: Test) -> tuple[float, int | None]:
    ask = test.ask
    if test.sizes:
        each, left = divmod(sum(test.sizes), test.groups)
        return each + left / test.groups if left else each, None
    if ask.total is None:
        return ask[Sized.n], ask.n if ask.n2 is None and test.has_n2 else ask.n2
    if ask.total <= test.groups > 1:
        raise ValueError(f"a total of {ask.total} is too few for {counted(test.groups, test.arm)}")
    if test.has_n2:
        return halves(ask.total)
    each, left = divmod(ask.total, test.groups)
    if left:
        ask.note(f"a total of {ask.total:,} does not divide among {test.groups} {test.arm}s; they were taken as equal")
    return ask.total / test.groups if left else each, None


def _in_words(test: Test, n: float, n2: int | None, total: int) -> str:
    if test.groups == 1:
        return counted(n, test.unit)
    each = f"{n:,} per {test.arm}" if isinstance(n, int) else f"{figure(n)} per {test.arm} on average"
    if sizes := test.sizes:
        each = f"groups of {', '.join(map(str, sizes))}"
    elif n2 not in (None, n):
        each = f"{n:,} in the first {test.arm} and {n2:,} in the second"
    return f"{each} ({total:,} in total)"
