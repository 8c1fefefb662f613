"""What a design provides: its options and rules as data, and a `Study` that is built from their values.

A study holds models and says things of them. It solves nothing.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nctdist._models.power.model import Model, Sizes
from nctdist._models.significance import Test
from nctdist._numerics.simulation import Chance
from nctdist._studies.framework.options import AnyOption
from nctdist._studies.framework.rules import Case, Condition, OneOf, Rule
from nctdist._studies.framework.words import typed
from nctdist._studies.planning.shared import Shared, WithSD
from nctdist._studies.planning.sizes import Groups


class Textbook(NamedTuple):
    """The formula that other programs use for a study, where it is not the truth."""

    model: Model
    flaw: str  # completes "the textbook formula ..."
    is_default: bool = False


class Rival(NamedTuple):
    """Another model that the person may have meant. A note gives its figures if they differ much."""

    model: Model
    circumstance: str  # "if the predictors are observed"
    advice: str


class Description(NamedTuple):
    """A study in words and figures. The lists are of phrases, of which a table of plans shows those that all share."""

    record: dict[str, Any]
    name: list[str]  # the test, its sides and its level
    goal: str  # "a difference of 5", which follows the study's verb
    details: list[str]
    assumed: list[str]  # whole sentences


class SmallCounts(NamedTuple):
    """Where expected counts are small: the least of them, and how often the test really rejects a true null."""

    least: float
    level: Chance


class Axis(NamedTuple):
    """The effect as a plot shows it."""

    label: str
    symbol: str
    span: Sequence[float]  # effects that the plot must reach
    shown: Callable[[Any], Any] = np.asarray  # from effects to their positions
    effect_at: Callable[[Any], Any] = np.asarray  # and back

    def scaled(self, factor: float) -> "Axis":
        """The axis on which an effect's position is `factor` times the effect."""
        return self._replace(shown=lambda effect: effect * factor, effect_at=lambda x: x / factor)


class Study(ABC):
    """A design with all its numbers but its sizes. Its `effect` is in its models' terms, or None if it is sought."""

    model: Model  # the truth, as far as the options settle it
    textbook: Textbook | None = None
    unsettled = ""  # why the model is only an approximation, if the options do not settle the truth
    rival: Rival | None = None

    effect: float | None
    groups = Groups()

    size_is = ""  # what a first line must add to the size, lest it be taken for the answer to another question
    verb = "detect"
    measure = "power"  # the key of the chance of success
    columns: tuple[str, ...] = ()  # the keys of its record that a table of plans shows

    def __init__(self, request: WithSD) -> None:
        self.request = request

    @abstractmethod
    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        """The study's own part of an answer."""

    @abstractmethod
    def require_reach(self, target: float) -> None:
        """Before a search for a size, refuse a study that no size would give the target power."""

    def note_doubts(self) -> None:
        """Before its power is computed at a given size, remark on a study that cannot succeed but by chance."""
        return None

    def small_counts(self, effect: float, sizes: Sizes) -> SmallCounts | None:
        """The real level of a test of counts, where some are expected to be small."""
        return None

    def require_above_alpha(self, target: float) -> None:
        """Refuse a target that chance alone would reach."""
        if target <= (alpha := self.request.alpha):
            raise ValueError(f"{WithSD.power(target)} must exceed {WithSD.alpha(alpha)}, which chance alone achieves")


class EffectStudy(Study):
    """A study that is to detect an effect by a test of significance."""

    request: Shared
    formula: Model  # a quick one, exact or not, whose statistic is `statistic`
    forms: Sequence[AnyOption]  # the options that give the effect
    scales: Sequence[AnyOption] = ()  # other options that change nothing but the effect
    way_out = ""  # what to add to the error when the effect is the null's

    @abstractmethod
    def statistic(self, effect: float, sizes: Sizes) -> Test:
        """The law of the test's statistic, or the nearest that has a name."""

    @abstractmethod
    def axis(self, effect: float, sizes: Sizes, certain: Callable[[], float]) -> Axis:
        """The axis of a plot through this effect. `certain` finds the effect whose power is all but 1."""

    def require_reach(self, target: float) -> None:
        self.require_above_alpha(target)
        given = next(option for option in self.forms if self.request.has(option))
        if self.effect == self.model.effects[0]:
            problem = f"{given} gives no effect to detect, so the power equals alpha at every sample size"
            raise ValueError(problem + self.way_out)
        if self._is_opposed():
            side = Shared.alternative(self.request.alternative)
            raise ValueError(f"{given} points away from {side}, so the power stays below alpha")

    def note_doubts(self) -> None:
        if self._is_opposed():
            side = Shared.alternative(self.request.alternative)
            self.request.note(f"{side} tests for an effect of the other sign, so the power is below alpha")

    def _is_opposed(self) -> bool:
        """Whether the test is one-sided, and looks on the other side of the null from the effect."""
        if self.effect is None or self.request.alternative == "two-sided":
            return False
        null, farthest = self.model.effects
        return bool(self.effect != null and (self.effect > null) != (farthest > null))

    def side_and_level(self) -> list[str]:
        """The phrases that end the name of a test that may be one-sided."""
        side = self.request.alternative
        return [side if side == "two-sided" else f"one-sided ({side})", f"alpha = {typed(self.request.alpha)}"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Design:
    """One design of `power` and `sample-size`: when it applies, what it takes, and how its study is built."""

    title: str
    when: Condition
    build: Callable[[Any], Study]
    effects: Sequence[AnyOption]  # the forms in which the effect can be given
    takes: Sequence[AnyOption]  # its other options, but for those of every plan
    example: str  # in the command's words, without a size
    size: str  # a size for that example
    rules: Sequence[Rule] = ()

    def case(self, *, sized: bool) -> Case:
        """The design as a case of a question that takes a size, or of one that finds it."""
        example = f"{self.example} {self.size}" if sized else self.example
        rules = (OneOf("the effect", *self.effects), *self.rules)
        return Case(self.title, self.when, (*self.effects, *self.takes), example, rules)
