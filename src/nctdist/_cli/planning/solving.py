"""A test as the options describe it, and whichever of its power, size and effect they leave open."""

import argparse
from abc import ABC, abstractmethod
from typing import Any, Literal, NamedTuple

from nctdist._cli.parsing import forbid
from nctdist._cli.report import counted, figure, note
from nctdist._cli.studies import CROSSOVERS, halves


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

    def __init__(self, args: argparse.Namespace) -> None:
        self.args = args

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
        from nctdist._applications.designs import Study

        self.groups = Study(design).groups
        self.arm = "sequence" if design in CROSSOVERS else "group"
        self.unit = "pair" if design == "paired" else "observation"
        self.has_n2 = self.groups == 2
        if not self.has_n2:
            has = "no second group" if self.groups == 1 else "sequences of one size"
            forbid(self.args, f"with the {design} design, which has {has}", "n2")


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
        return self.detectable(n, n2, 1 - (1 - self.args.alpha) / 200)


class Plan(NamedTuple):
    test: Test
    sought: Literal["power", "size", "effect"]
    effect: float
    record: dict[str, Any]
    words: Words
    sizes: str


def solve(test: Test, *, size_for: float | None) -> Plan:
    """The size for a power, or else what the given sizes achieve."""
    args, effect = test.args, test.effect
    sought: Literal["power", "size", "effect"] = "effect" if effect is None else "power"
    if size_for is None:
        n, n2 = _given_sizes(test)
    else:
        assert effect is not None
        found = test.size(effect, size_for)
        sought, n, n2 = "size", int(found[0]), None if found[1] is None else int(found[1])
    if effect is None:
        assert isinstance(test, EffectTest)
        effect = test.detectable(n, n2, args.power)
    total = round(n * test.groups) if n2 is None else int(n + n2)
    power = float(test.power(effect, n, n2))
    record, words = test.describe(effect, n, n2)
    record = {"power": power, "n": n, "n2": n2, "total": total, "target_power": size_for or args.power} | record
    return Plan(test, sought, effect, record, words, _in_words(test, n, n2, total))


def _given_sizes(test: Test) -> tuple[float, int | None]:
    args = test.args
    if args.total is None:
        return args.n, args.n if args.n2 is None and test.has_n2 else args.n2
    forbid(args, "with --total", "n", "n2")
    if args.total <= test.groups > 1:
        raise ValueError(f"a total of {args.total} is too few for {counted(test.groups, test.arm)}")
    if test.has_n2:
        return halves(args.total)
    each, left = divmod(args.total, test.groups)
    if left and not getattr(args, "sizes", None):
        note(f"a total of {args.total:,} does not divide among {test.groups} {test.arm}s; they were taken as equal")
    return args.total / test.groups if left else each, None


def _in_words(test: Test, n: float, n2: int | None, total: int) -> str:
    if test.groups == 1:
        return counted(n, test.unit)
    each = f"{n:,} per {test.arm}" if isinstance(n, int) else f"{figure(n)} per {test.arm} on average"
    if sizes := getattr(test.args, "sizes", None):
        each = f"groups of {', '.join(map(str, sizes))}"
    elif n2 not in (None, n):
        each = f"{n:,} in the first {test.arm} and {n2:,} in the second"
    return f"{each} ({total:,} in total)"
