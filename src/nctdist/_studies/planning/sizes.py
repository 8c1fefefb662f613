"""The sizes of a study: as a request gives them, as it has them allocated, and in words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from nctdist._messages import option
from nctdist._models.layouts import LAYOUTS
from nctdist._models.power.allocation import Allocation, Equal, InRatio, SecondGroup, Weighted
from nctdist._models.power.model import ROUNDING, Sizes
from nctdist._studies.framework.arrangements import CROSSOVERS, halves
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.words import counted, figure, typed
from nctdist._studies.planning.shared import Sized


@dataclass(frozen=True)
class Groups:
    """What a study's sizes count. In the methods, `counts` has one size for each group, or one for all alike."""

    count: int = 1
    arm: str = "group"  # what n is the size of
    unit: str = "observation"  # what n counts
    has_n2: bool = False  # whether there are two, whose sizes are n and n2
    fewest: int = 1  # in either of those
    cluster: int | None = None  # the subjects in each unit, if those are clusters

    @classmethod
    def arranged(cls, design: str) -> "Groups":
        """The groups or sequences of one of the t's designs."""
        count = LAYOUTS[design].groups
        arm = "sequence" if design in CROSSOVERS else "group"
        return cls(count, arm, "pair" if design == "paired" else "observation", has_n2=count == 2)

    def total(self, counts: Sequence[float]) -> int:
        return round(sum(counts) if len(counts) > 1 else counts[0] * self.count)

    def in_words(self, counts: Sequence[float]) -> str:
        n, total = counts[0], self.total(counts)
        if self.count == 1:
            return counted(n, self.unit)
        if self.cluster:
            arms = "per arm" if n == counts[1] else f"in the first arm and {counts[1]:,} in the second"
            whole = f"{total:,} clusters and {total * self.cluster:,} subjects in total"
            return f"{counted(n, 'cluster')} of {self.cluster:,} {arms} ({whole})"
        if len(counts) > 1 and not self.has_n2:
            each = f"groups of {', '.join(map(str, counts))}"
        elif counts[-1] != n:
            each = f"{n:,} in the first {self.arm} and {counts[1]:,} in the second"
        else:
            each = f"{n:,} per {self.arm}" if isinstance(n, int) else f"{figure(n)} per {self.arm} on average"
        return f"{each} ({total:,} in total)"


class Size(NamedTuple):
    """The sizes of one study."""

    n: float  # of each group, of the first of two, of the smallest of an allocation, or the mean of listed sizes
    counts: Sequence[float]  # one for each group, or one for all alike

    @classmethod
    def allocated(cls, allocation: Allocation, n: float) -> "Size":
        counts = [int(count) for count in allocation.sizes(np.array(float(n)))]
        return cls(counts[0] if isinstance(allocation, SecondGroup) else int(n), counts)

    @property
    def arrays(self) -> Sizes:
        """The sizes as a model takes them."""
        return tuple(np.array(float(count)) for count in self.counts)

    def before_losing(self, share: float) -> list[int]:
        """How many to enrol in each group, so that these are left when that share has dropped out."""
        return [math.ceil(Fraction(count) / (1 - Fraction(typed(share)))) for count in self.counts]


def allocation_of(request: Sized, groups: Groups) -> Allocation:
    """How a size that is sought, or given as n, is to become the sizes of all the groups."""
    if weights := request.given.get("allocation"):
        return Weighted(tuple(weights))
    if groups.has_n2:
        return InRatio(request.ratio)
    if request.has(Sized.ratio):
        raise UsageError(f"{Sized.ratio} is for a design with two groups")
    return Equal()


def sought_allocation(request: Sized, groups: Groups) -> Allocation:
    """The allocation for a search. A size that is given as well fixes the first of two groups."""
    if request.n is None:
        return allocation_of(request, groups)
    if not groups.has_n2:
        raise UsageError(
            f"{Sized.n} cannot be used when the size is sought, unless it fixes the first of two groups; the question "
            "of power takes a size"
        )
    if request.n < 2:
        raise ValueError(f"{Sized.n} is too small: a first group that is fixed needs at least 2")
    return SecondGroup(request.n)


def given_size(request: Sized, groups: Groups, least: float) -> Size:
    """The sizes that a request gives. `least` is what the model needs in each group, on average."""
    given = option(next(name for name in ("sizes", "total", "n2", "n") if name in request.given))
    listed = request.given.get("sizes")
    total = sum(listed) if listed else request.total
    if total is not None and groups.count > 1 and total <= groups.count:
        raise ValueError(f"{given}: a total of {total} is too few for {counted(groups.count, groups.arm)}")
    size = _from_n(request, groups) if total is None else _from_total(request, groups, total)
    if listed:
        size = size._replace(counts=listed)
    if groups.has_n2 and min(size.counts) < groups.fewest:
        smaller = Sized.n if total is None and (request.n2 is None or size.n <= request.n2) else given
        raise ValueError(f"{smaller} is too small: this test needs at least {groups.fewest} in each {groups.arm}")
    if np.mean(size.counts) < least * ROUNDING:
        needed = (
            math.ceil(least * ROUNDING) if total is None else f"{math.ceil(least * groups.count * ROUNDING)} in all"
        )
        raise ValueError(f"{given} is too small: this test needs at least {needed}")
    return size


def _from_n(request: Sized, groups: Groups) -> Size:
    n = request[Sized.n]
    if request.has(Sized.ratio) or "allocation" in request.given:
        return Size.allocated(allocation_of(request, groups), n)
    return Size(n, [n, n if request.n2 is None else request.n2] if groups.has_n2 else [n])


def _from_total(request: Sized, groups: Groups, total: int) -> Size:
    if isinstance(allocation_of(request, groups), InRatio):
        first = round(total / (1 + request.ratio)) if request.has(Sized.ratio) else halves(total)[0]
        return Size(first, [first, total - first])
    each, left = divmod(total, groups.count)
    if left and request.total:
        request.note(
            f"a total of {total:,} does not divide among {groups.count} {groups.arm}s; they were taken as equal"
        )
    n = total / groups.count if left else each
    return Size(n, [n])
