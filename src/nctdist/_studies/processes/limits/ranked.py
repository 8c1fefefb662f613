"""Tolerance limits from the ranks of the values, all of which are held; and the size that such limits need."""

import math
from collections import defaultdict
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._models.processes.coverage import at_rank, least_size, rank_coverage, ranks
from nctdist._numerics.arguments import Array
from nctdist._numerics.search import TOO_LARGE
from nctdist._studies.framework.report import Line, Report
from nctdist._studies.framework.words import chance, counted, percent, typed
from nctdist._studies.processes.limits import wording
from nctdist._studies.processes.limits.request import ENDS, Tolerance

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels, Piece, Sample

_EXTREMES = {"lower": "the lowest value", "upper": "the highest value", "both": "the range of the values"}


class Ranking:
    """Gathers the values of each group, and takes its limits from them.

    A non-detect lies below its detection limit or, if it states none, below every value that was detected.
    """

    def __init__(self, request: Tolerance) -> None:
        self._request = request
        self._values: defaultdict[Levels, list[Array]] = defaultdict(list)
        self._detection_limits: defaultdict[Levels, list[float]] = defaultdict(list)
        self._short: list[tuple[int, str]] = []  # the groups that are too small, with their sizes

    def add(self, piece: "Piece") -> None:
        """Take in more of a group's values."""
        self._values[piece.sample.levels].append(piece.values)
        self._detection_limits[piece.sample.levels] += piece.detection_limits.tolist()

    @cached_property
    def _ranks(self) -> dict[int, tuple[float, float, float]]:
        """The fields of `Ranks` for each size of group, found all at once."""
        request = self._request
        sizes = sorted({sum(map(len, parts)) + len(self._detection_limits[key]) for key, parts in self._values.items()})
        n, coverage, confidence = np.broadcast_arrays(np.array(sizes, float), request.coverage, request.confidence)
        found = ranks(n, coverage, confidence, request.sides)
        return dict(zip(sizes, zip(*(part.tolist() for part in found), strict=True), strict=True))

    def described(self, parts: "list[Sample]") -> dict[str, Any]:
        """The record of a group, without limits."""
        summary, non_detects = parts[0].summary, len(self._detection_limits[parts[0].levels])
        moments = {"mean": None, "sd": None} if non_detects else {"mean": summary.mean, "sd": summary.sd}
        unknown = dict.fromkeys(["low", "high", "k", "rank", "achieved_confidence"])
        return unknown | {"n": summary.n + non_detects, **moments, "non_detects": non_detects}

    def limits(self, name: str, parts: "list[Sample]") -> dict[str, Any]:
        """The record of a group, with its limits. `name` is what an error calls it."""
        sample = self.described(parts)
        values = np.sort(np.concatenate(self._values[parts[0].levels]))
        rank, achieved, least = self._ranks[sample["n"]]
        if sample["n"] < 2:
            raise ValueError(f"too few values in {name} for a limit: {sample['n']}")
        if rank > values.size:
            raise ValueError(f"the limit of {name} would be one of its non-detects, whose values are not known")
        low, high = map(float, at_rank(values, np.array(rank), self._request.sides))
        if (highest := max(self._detection_limits[parts[0].levels], default=high)) > high:
            problem = f"a non-detect in {name} is only known to be below {typed(highest)}, so its rank is not known"
            raise ValueError(f"{problem} against the limit that the others would give, {typed(high)}")
        if sample["n"] < least:
            self._short.append((sample["n"], name))
        return sample | {"low": low, "high": high, "rank": int(rank), "achieved_confidence": achieved}

    def note_shortfall(self) -> None:
        """Remark on the smallest group, if it is too small for the confidence."""
        if not self._short:
            return
        n, name = min(self._short)
        _, achieved, least = self._ranks[n]
        others = f" ({len(self._short):,} groups fall short)" if len(self._short) > 1 else ""
        self._request.note(
            f"with {n:,} values in {name}, even the most extreme gives only {chance(achieved)} confidence; "
            f"{percent(self._request.confidence)} needs {least:,.0f} values{others}",
            "assumption",
        )


def planned(request: Tolerance) -> Report:
    """Without data: the least size for the claim, or what a sample of the given size can claim."""
    side = request.sides
    coverage = np.array(request.coverage)
    confidence = np.array(request.confidence)
    least = float(least_size(np.array(1.0), coverage, confidence, side))
    if math.isinf(least):
        raise ValueError(f"{Tolerance.coverage} is out of reach: {TOO_LARGE}")
    n = int(least) if request.n is None else request.n
    if n < len(ENDS[side]):
        raise ValueError(f"{Tolerance.n} must be at least {len(ENDS[side])}")
    rank, achieved, _ = map(float, ranks(np.array(float(n)), coverage, confidence, side))
    held = float(rank_coverage(np.array(rank), np.array(float(n)), confidence, side))
    limit = (
        _EXTREMES[side]
        if rank == 1
        else f"the {'values' if side == 'both' else 'value'} of rank {wording.rank(request, int(rank))}"
    )
    claim = f"{percent(request.coverage)} coverage with {percent(request.confidence)} confidence"
    if request.n is None:
        what = {"lower": "a lower limit", "upper": "an upper limit", "both": "an interval"}[side]
        headline = f"Sample size: {counted(n, 'value')}, for {what} by rank."
    elif n < least:
        headline = f"{counted(n, 'value')} cannot claim {claim}, which needs {least:,.0f}."
    else:
        headline = f"{counted(n, 'value')} can claim {claim}, by {limit}."
    lines: list[Line] = [
        headline,
        wording.promise(request, limit, confidence=chance(achieved)),
    ]
    if request.n is not None:
        lines.append(f"With {percent(request.confidence)} confidence, at least {chance(held)} does.")
    if request.tested and n >= least:
        lines.append(f"The sample passes if {limit} meets {' and '.join(request.ends_in_words)}.")
    record = dict.fromkeys(["low", "high", "k", "mean", "sd", "passes"]) | {
        "n": n,
        "least_n": int(least),
        "rank": int(rank),
    }
    record |= {"achieved_confidence": achieved, "achieved_coverage": held}
    return Report(record, [*lines, f"{wording.assumed(request)}."])
