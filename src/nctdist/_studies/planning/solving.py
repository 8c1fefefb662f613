"""Whichever of a study's power, size and effect a request leaves open, and what really happens with that plan."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np

from nctdist._models.pearson import TooManyCounts
from nctdist._models.power import solver
from nctdist._models.power.allocation import SecondGroup
from nctdist._models.power.difference import Difference
from nctdist._models.power.estimated import with_estimated_sd
from nctdist._models.power.model import Cost, Model, OneSD
from nctdist._models.power.wrappers import Wrapper
from nctdist._numerics.search import LARGEST_SIZE, TOO_LARGE
from nctdist._numerics.simulation import Chance
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.words import chance, figure
from nctdist._studies.planning.shared import WithSD
from nctdist._studies.planning.sizes import Size, given_size, sought_allocation
from nctdist._studies.planning.study import Description, EffectStudy, SmallCounts, Study

Sought: TypeAlias = Literal["power", "size", "effect"]

MAX_ROWS = {Cost.FORMULA: 10_000, Cost.INTEGRAL: 500, Cost.LONG: 50}  # of a table of plans
GAP = 0.01  # in power, beyond which one model's is not let stand without the other's


@dataclass(frozen=True, eq=False, repr=False)
class Scenario:
    """A study with all its numbers, and its power by one model."""

    model: Model
    effect: float
    size: Size

    @cached_property
    def chance(self) -> Chance:
        return self.model.chance(np.array(self.effect), self.size.arrays)

    @property
    def power(self) -> float:
        return self.chance.value

    def by(self, model: Model) -> "Scenario":
        """The same study under another model."""
        return Scenario(model, self.effect, self.size)


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """One plan: a study with its size, its effect and its power, both as they are stated and as they really are."""

    study: Study
    sought: Sought
    target: float | None
    plain: Model  # the model of `stated`, before any allowance for an estimated SD
    stated: Scenario
    actual: Scenario | None  # the same study with its real power, if that is known
    needed: Scenario | None  # the size or the effect that really has the target power

    @property
    def is_exact(self) -> bool:
        return self.actual is self.stated

    @property
    def misleads(self) -> bool:
        """Whether the stated power is so far from the real one that the answer must give both."""
        return self.actual is not None and abs(self.actual.power - self.stated.power) > GAP

    @property
    def by_textbook(self) -> bool:
        return self.study.textbook is not None and self.plain is self.study.textbook.model

    @cached_property
    def description(self) -> Description:
        return self.study.describe(self.stated.effect, self.stated.size.arrays, self.by_textbook)

    @cached_property
    def small_counts(self) -> SmallCounts | None:
        return self.study.small_counts(self.stated.effect, self.stated.size.arrays) if self.actual else None

    @property
    def enrolled(self) -> list[int] | None:
        dropout = self.study.request.dropout
        return None if dropout is None else self.stated.size.before_losing(dropout)

    @cached_property
    def record(self) -> dict[str, Any]:
        """The keys of the answer."""
        study, request = self.study, self.study.request
        of_power = study.measure == "power"
        record: dict[str, Any] = {"power": None, study.measure: self.stated.power, **self._sizes(self.stated)}
        record["target_power"] = self.target if of_power else None
        record["actual_power"] = self.actual.power if self.actual and of_power else None
        if self.sought == "size":
            record |= {f"actual_{key}": value for key, value in self._sizes(self.needed).items()}
        record["exact"] = self.is_exact
        record["standard_error"] = self.actual.chance.error if self.actual else None
        record["actual_alpha"] = self.small_counts.level.value if self.small_counts else None
        if len(self.stated.size.counts) > 1 and not study.groups.has_n2:
            record["sizes"] = list(self.stated.size.counts)
        if enrolled := self.enrolled:
            record |= {"dropout": request.dropout, "enrol": min(enrolled) if "sizes" in record else enrolled[0]}
            record["enrol2"] = enrolled[1] if study.groups.has_n2 else None
            record["enrol_total"] = study.groups.total(enrolled)
        return record | self._of_estimated_sd() | self.description.record

    def _sizes(self, point: Scenario | None) -> dict[str, Any]:
        if point is None:
            return dict.fromkeys(["n", "n2", "total"])
        groups, (n, counts) = self.study.groups, point.size
        return {"n": n, "n2": counts[1] if groups.has_n2 else None, "total": groups.total(counts)}

    def _of_estimated_sd(self) -> dict[str, Any]:
        request, measure = self.study.request, self.study.measure
        if request.sd_df is None:
            return {}
        record = {"sd_df": request.sd_df, f"{measure}_at_sd": self.stated.by(self.plain).power}
        if measure != "power":
            return record
        expected = self.stated if request.assurance is None else self.stated.by(_estimated(self.plain, request.sd_df))
        return record | {"assurance": request.assurance, "expected_power": expected.power}


def solve(study: Study, sought: Sought, target: float | None) -> Solution:
    """The plan for a study. A size that is sought without a target is that of a precision at face value."""
    if sought == "power":
        study.note_doubts()
    elif sought == "effect":
        study.require_above_alpha(study.request[WithSD.power])
    elif target is not None:
        study.require_reach(target)
    plain, truth = _choose(study)
    try:
        stated = _find(study, plain, sought, target)
        stated.chance  # noqa: B018 (so that a sum that is too long fails here)
    except TooManyCounts as error:
        raise ValueError(
            "the exact sum for two rates ends at n*p*(1 - p) = 1e7, "
            f"and this plan would take it to n = {error.n:,.0f}; "
            f"{WithSD.textbook(True)} gives the normal formula, which is accurate at such sizes"
        ) from None
    if truth is plain:
        return Solution(study, sought, target, plain, stated, stated, stated)
    actual = needed = None
    if truth is not None:
        with suppress(TooManyCounts):
            point = stated.by(_as_asked(study, truth))
            point.chance  # noqa: B018
            actual = point
        with suppress(ValueError):  # where no size is enough in truth
            needed = None if sought == "power" or actual is None else _find(study, truth, sought, target)
    return Solution(study, sought, target, plain, stated, actual, needed)


def _choose(study: Study) -> tuple[Model, Model | None]:
    """The model that gives the answer, and the one that gives the truth if that is to be had."""
    request, textbook = study.request, study.textbook
    rows = math.prod(map(len, request.varied.values()))
    most = MAX_ROWS[_as_asked(study, study.model).cost]
    if rows > most and (textbook is None or request.exact or rows > MAX_ROWS[_as_asked(study, textbook.model).cost]):
        raise UsageError(f"these values make a table of {rows:,} rows, and the most for an exact power is {most:,}")
    if study.unsettled and request.exact:
        request.note(f"the power is the textbook's approximation, since {study.unsettled}", "approximation")
    if textbook is None:
        return study.model, None if study.unsettled else study.model
    if rows > most:
        finding = (
            f"the actual power is left out of a table of over {most} rows, and the textbook formula {textbook.flaw}"
        )
        request.note(finding, "approximation")
        return textbook.model, None
    by_textbook = request.textbook or (textbook.is_default and not request.exact)
    return textbook.model if by_textbook else study.model, study.model


def _as_asked(study: Study, model: Model) -> Model:
    """The model, with the allowance for an estimated SD if the request has one."""
    request = study.request
    if request.sd_df is None:
        return model
    return _estimated(model, request.sd_df, request.assurance if study.measure == "power" else None)


def _estimated(model: Model, df: float, assurance: float | None = None) -> Model:
    assert isinstance(model, OneSD)
    return with_estimated_sd(model, np.array(df), assurance)


def _find(study: Study, plain: Model, sought: Sought, target: float | None) -> Scenario:
    model = _as_asked(study, plain)
    if sought == "size":
        assert study.effect is not None
        if target is None:
            return Scenario(model, study.effect, _least_size(study, _at_face_value(plain), 0.5))
        return Scenario(model, study.effect, _least_size(study, model, target))
    size = given_size(study.request, study.groups, float(model.least))
    if study.effect is not None:
        return Scenario(model, study.effect, size)
    assert target is not None
    _require_within_reach(Scenario(model, float(model.effects[1]), size), target)
    return Scenario(model, float(solver.effect(model, size.arrays, np.array(target))), size)


def _at_face_value(model: Model) -> Model:
    while isinstance(model, Wrapper):
        model = model.model
    assert isinstance(model, Difference)
    return model.at_face_value()


def _least_size(study: Study, model: Model, target: float) -> Size:
    allocation, effect = sought_allocation(study.request, study.groups), np.array(study.effect)
    n = float(solver.size(model, effect, np.array(target), allocation))
    if n * study.groups.count <= LARGEST_SIZE:
        return Size.allocated(allocation, n)
    if isinstance(allocation, SecondGroup):
        limit = float(model.power(effect, allocation.sizes(np.array(LARGEST_SIZE))))
        raise ValueError(
            f"{WithSD.n} is too small: no second group is large enough for n = {study.request.n:,}, since as it grows "
            f"the {study.measure} tends to {chance(limit)}"
        )
    forms = study.forms if isinstance(study, EffectStudy) else ()
    culprit = next((str(option) for option in forms if study.request.has(option)), "this plan")
    raise ValueError(f"{culprit} is out of reach: {TOO_LARGE}")


def _require_within_reach(farthest: Scenario, target: float) -> None:
    """Where the effect is bounded, as a rate is, even the farthest one may fall short."""
    if math.isfinite(farthest.effect) and farthest.power <= target:
        best = f"a second rate of {figure(farthest.effect)} has {chance(farthest.power)}"
        raise ValueError(f"{WithSD.power} is out of reach: {best}")


def rival_figures(solution: Solution) -> tuple[float, Size | None] | None:
    """The power under the study's rival model, and the size that it needs if one was sought; unless it is close."""
    study = solution.study
    if (
        study.rival is None
        or abs((power := solution.stated.by(study.rival.model).power) - solution.stated.power) <= GAP
    ):
        return None
    needs_size = solution.sought == "size" and solution.target is not None
    return power, _find(study, study.rival.model, "size", solution.target).size if needs_size else None
