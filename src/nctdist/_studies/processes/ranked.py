"""Tolerance limits from the ranks of the values, all of which are held."""

from collections import defaultdict
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._models.processes.coverage import Side, at_rank, ranks
from nctdist._numerics.arguments import Array
from nctdist._studies.framework.options import Request
from nctdist._studies.framework.words import chance, percent, typed

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels, Piece, Sample


class Ranking:
    """A non-detect lies below its detection limit or, if it states none, below every value that was detected."""

    def __init__(self, coverage: float, confidence: float, side: Side) -> None:
        self._coverage, self._confidence, self._side = coverage, confidence, side
        self._values: defaultdict[Levels, list[Array]] = defaultdict(list)
        self._detection_limits: defaultdict[Levels, list[float]] = defaultdict(list)
        self._ranks: dict[int, tuple[float, float, float]] = {}  # by size
        self._short: list[tuple[int, str]] = []  # the groups that are too small, with their sizes

    def add(self, piece: "Piece") -> None:
        self._values[piece.sample.levels].append(piece.values)
        self._detection_limits[piece.sample.levels] += piece.detection_limits.tolist()

    def prepare(self) -> None:
        """Find the ranks of all the groups at once."""
        sizes = sorted({sum(map(len, parts)) + len(self._detection_limits[key]) for key, parts in self._values.items()})
        n, coverage, confidence = np.broadcast_arrays(np.array(sizes, float), self._coverage, self._confidence)
        found = ranks(n, coverage, confidence, self._side)
        self._ranks = dict(zip(sizes, zip(*(part.tolist() for part in found), strict=True), strict=True))

    def described(self, parts: "list[Sample]") -> dict[str, Any]:
        summary, low = parts[0].summary, len(self._detection_limits[parts[0].levels])
        moments = {"mean": None, "sd": None} if low else {"mean": summary.mean, "sd": summary.sd}
        unknown = dict.fromkeys(["low", "high", "k", "rank", "achieved_confidence"])
        return unknown | {"n": summary.n + low, **moments, "non_detects": low}

    def limits(self, name: str, parts: "list[Sample]") -> dict[str, Any]:
        sample, values = self.described(parts), np.sort(np.concatenate(self._values[parts[0].levels]))
        rank, achieved, least = self._ranks[sample["n"]]
        if sample["n"] < 2:
            raise ValueError(f"too few values in {name} for a limit: {sample['n']}")
        if rank > values.size:
            raise ValueError(f"the limit of {name} would be one of its non-detects, whose values are not known")
        low, high = map(float, at_rank(values, np.array(rank), self._side))
        if (highest := max(self._detection_limits[parts[0].levels], default=high)) > high:
            problem = f"a non-detect in {name} is only known to be below {typed(highest)}, so its rank is not known"
            raise ValueError(f"{problem} against the limit that the others would give, {typed(high)}")
        self._short += [(sample["n"], name)] * (sample["n"] < least)
        return sample | {"low": low, "high": high, "rank": int(rank), "achieved_confidence": achieved}

    def note_shortfall(self, request: Request) -> None:
        if self._short:
            n, name = min(self._short)
            _, achieved, least = self._ranks[n]
            others = f" ({len(self._short):,} groups fall short)" * (len(self._short) > 1)
            request.note(
                f"with {n:,} values in {name}, even the most extreme gives only {chance(achieved)} confidence; "
                f"{percent(self._confidence)} needs {least:,.0f} values{others}",
                "assumption",
            )
