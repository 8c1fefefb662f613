"""Whichever of a test's power, size and effect the options leave open, and what really happens with that plan."""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np

from nctdist._messages import option
from nctdist._models.layouts import second_size
from nctdist._studies.framework.arrangements import halves
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.words import counted, typed
from nctdist._studies.planning.design import EffectTest, Test, Words, total_of
from nctdist._studies.planning.shared import Shared, Sized

Sought: TypeAlias = Literal["power", "size", "effect"]

MAX_ROWS = 10_000
MAX_ACTUAL_ROWS, MAX_COSTLY_ROWS = 500, 50  # with an integral in each, and with a long sum or a simulation
GAP = 0.01  # in power, beyond which the textbook's is not let stand alone

_ROUNDING = 1 - 1e-14  # n may be a total divided by the number of groups


@dataclass(frozen=True, eq=False, repr=False)
class Point:
    """A study with all its numbers."""

    test: Test
    effect: float
    n: float
    n2: int | None
    power: float

    @classmethod
    def at(cls, test: Test, effect: float, n: float, n2: int | None) -> "Point":
        power = test.power(effect, n, n2)
        return cls(test, effect, n, n2, power if isinstance(power, float) else float(power))

    @property
    def sizes(self) -> list[float]:
        counts = self.test.counts(self.n, self.n2)
        return [self.n] if counts is None else list(map(int, counts))

    @property
    def total(self) -> int:
        return total_of(self.sizes, self.test.groups)

    @property
    def error(self) -> float | None:
        """The standard error of the power, if that was simulated."""
        return getattr(self.power, "error", None)

    def in_words(self) -> str:
        return self.test.in_words(self.sizes)


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    sought: Sought
    target: float | None
    stated: Point
    actual: Point | None  # the same study, with its real power
    needed: Point | None  # the size or the effect that really has the target power
    level: tuple[float, float] | None
    enrolled: list[int] | None
    record: dict[str, Any]
    words: Words

    @property
    def test(self) -> Test:
        return self.stated.test

    @property
    def misleads(self) -> bool:
        return self.actual is not None and abs(float(self.actual.power) - float(self.stated.power)) > GAP


def solve(test: Test, *, sought: Sought, target: float | None) -> Plan:
    request = test.request
    if target is not None and target <= request.alpha and test.measure == "power":
        raise ValueError(f"{Sized.power(target)} must exceed {Sized.alpha(request.alpha)}, which chance alone achieves")
    test, truth = _choose(test)
    stated = _find(test, sought, target)
    actual = needed = stated if truth is test else None
    if truth is not None and truth is not test:
        actual = Point.at(truth, stated.effect, stated.n, stated.n2)
        with suppress(ValueError):  # where no size is enough in truth
            needed = None if sought == "power" else _find(truth, sought, target)
    level = truth.level(stated.effect, stated.n, stated.n2) if truth else None
    enrolled = (
        None
        if request.dropout is None
        else [math.ceil(Fraction(n) / (1 - Fraction(typed(request.dropout)))) for n in stated.sizes]
    )

    own, words = test.describe(stated.effect, stated.n, stated.n2)
    record: dict[str, Any] = {
        "power": None,
        test.measure: float(stated.power),
        "n": stated.n,
        "n2": stated.n2,
        "total": stated.total,
    }
    record |= {"target_power": target if test.measure == "power" else None}
    record |= {"actual_power": float(actual.power) if actual and test.measure == "power" else None}
    if sought == "size":
        record |= {f"actual_{key}": needed and getattr(needed, key) for key in ("n", "n2", "total")}
    record |= {
        "exact": truth is test,
        "standard_error": actual and actual.error,
        "actual_alpha": level and float(level[1]),
    }
    if len(stated.sizes) > 1 and not test.has_n2:
        record["sizes"] = stated.sizes
    if enrolled:
        record |= {"dropout": request.dropout, "enrol": min(enrolled) if "sizes" in record else enrolled[0]}
        record |= {"enrol2": enrolled[1] if test.has_n2 else None, "enrol_total": total_of(enrolled, test.groups)}
    return Plan(sought, target, stated, actual, needed, level, enrolled, record | own, words)


def _choose(test: Test) -> tuple[Test, Test | None]:
    """The test that gives the answer, and the one that gives the truth."""
    request, truth = test.request, test.truth()
    exact, rows = request.has(Shared.exact) or not test.released, math.prod(map(len, request.varied.values()))
    most = MAX_COSTLY_ROWS if test.costly else MAX_ACTUAL_ROWS if test.flaw or not test.released else MAX_ROWS
    if truth is not None and rows > most:
        if exact or truth is test:
            raise UsageError(f"these values make a table of {rows:,} rows, and the most for an exact power is {most:,}")
        request.note(
            f"the actual power is left out of a table of over {most} rows; the formula {test.flaw}", "approximation"
        )
        return test, None
    if truth is None and request.has(Shared.exact):
        request.note(f"the power is the textbook's approximation, since {test.unsettled}", "approximation")
    return truth if exact and truth else test, truth


def _find(test: Test, sought: Sought, target: float | None) -> Point:
    test.request.progress(0, None)
    if sought == "size":
        assert test.effect is not None
        _check_facing(test, test.effect)
        if test.request.has(Sized.ratio) and test.request.ratio != 1 and not test.has_n2:
            raise UsageError(f"{Sized.ratio} is for a design with two groups")
        try:
            n, n2 = test.size(test.effect, target or 0)
        except ValueError as error:
            if test.request.n is None:
                raise
            raise ValueError(f"{Sized.n} is too small: {error}") from None
        return Point.at(test, test.effect, int(n), None if n2 is None else int(n2))
    n, n2 = _given_sizes(test)
    if test.effect is not None:
        return Point.at(test, test.effect, n, n2)
    assert isinstance(test, EffectTest)
    return Point.at(test, test.detectable(n, n2, test.request[Sized.power]), n, n2)


def _check_facing(test: Test, effect: float) -> None:
    if isinstance(test, EffectTest):
        given = next(option(name) for name in test.effect_options if name in test.request.given)
        if effect == test.null:
            raise ValueError(
                f"{given} gives no effect to detect, so the power equals alpha at every sample size{test.way_out}"
            )
        if side := opposed(test, effect):
            raise ValueError(f"{given} points away from {Shared.alternative(side)}, so the power stays below alpha")


def opposed(test: EffectTest, effect: float) -> str | None:
    """The alternative, if it is for an effect of the other sign."""
    side = test.request.given.get("alternative")
    return side if {"less": effect > test.null, "greater": effect < test.null}.get(side or "") else None


def _given_sizes(test: Test) -> tuple[float, int | None]:
    request, uneven = test.request, test.request.has(Sized.ratio)
    total = sum(request.given["sizes"]) if "sizes" in request.given else request.total
    n: float
    if total is None:
        n = request[Sized.n]
        n2 = int(second_size(np.array(n), np.array(request.ratio))) if uneven else request.n2
        n2 = request.n if n2 is None and test.has_n2 else n2
    elif total <= test.groups > 1:
        raise ValueError(f"{_size_option(request)}: a total of {total} is too few for {counted(test.groups, test.arm)}")
    elif test.has_n2:
        n, n2 = (first := round(total / (1 + request.ratio)), total - first) if uneven else halves(total)
    else:
        (each, left), n2 = divmod(total, test.groups), None
        n = total / test.groups if left else each
        if left and request.total:
            request.note(
                f"a total of {total:,} does not divide among {test.groups} {test.arm}s; they were taken as equal"
            )
    if n2 is not None and min(n, n2) < test.fewest:
        given = Sized.n2 if n2 < n and request.n2 is not None else Sized.n if total is None else Sized.total
        raise ValueError(f"{given} is too small: this test needs at least {test.fewest} in each {test.arm}")
    if (n if n2 is None else (n + n2) / 2) < test.least * _ROUNDING:
        least = math.ceil(test.least * (1 if total is None else test.groups) * _ROUNDING)
        raise ValueError(
            f"{_size_option(request)} is too small: this test needs at least {least}{' in all' * (total is not None)}"
        )
    if isinstance(test, EffectTest) and test.effect is not None and (side := opposed(test, test.effect)):
        request.note(f"{Shared.alternative(side)} tests for an effect of the other sign, so the power is below alpha")
    return n, n2


def _size_option(request: Sized) -> str:
    return next(option(name) for name in ("sizes", "total", "n2", "n") if name in request.given)
