"""Coordinates for `loc` and `scale`.

A likelihood is often nearly level along a ridge on which the shapes change, and those two change with them so as to
keep the distribution where the data are. So they are measured from where the shapes would put them. A free end of the
support is measured by the logarithm of its gap from the nearest datum, which keeps the data inside.
"""

from typing import Any

import numpy as np

from .likelihood import Likelihood

_LEAST_GAP = 64  # in units of the datum's last place
_LEAST_SCALE = -25.0  # the logarithm of the t's, over its usual size


class Placement:
    """The coordinates of `loc` and `scale`, u and v. Each of the three kinds of support has its own."""

    def __init__(self, likelihood: Likelihood, loc: float | None, scale: float | None) -> None:
        """A parameter that is free is None."""
        self.fixed_loc = loc
        self.fixed_scale = scale
        self.lowest = likelihood.lowest
        self.highest = likelihood.highest
        sample = likelihood.sample
        below, self.middle, self.above = sample[[sample.size // 4, sample.size // 2, sample.size * 3 // 4]]
        self.spread = self.above - below or np.ptp(sample) or 1.0

    def placed(self, shapes: Any, u: Any, v: Any) -> tuple[Any, Any]:
        """`loc` and `scale`. The coordinate of one that is fixed is ignored."""
        raise NotImplementedError

    def coordinates(self, shapes: Any, loc: float, scale: float) -> tuple[float, float]:
        """The inverse of `placed`."""
        raise NotImplementedError

    def least(self) -> tuple[float, float]:
        """The u and the v at which the distribution has closed in on a datum, or −inf if it cannot."""
        raise NotImplementedError

    def most(self) -> tuple[float, float]:
        """The u and the v at which it has closed in on a datum from the other side, or inf if it cannot."""
        return np.inf, np.inf

    def _least_gap(self, size: float) -> float:
        """The coordinate of an end of the support that all but touches a datum of this size."""
        return float(np.log(max(_LEAST_GAP * np.spacing(size) / self.spread, 2.0**-500)))


class OnLine(Placement):
    """The t, whose centre is near nc."""

    def _usual_scale(self, shapes: Any) -> Any:
        df, nc = shapes
        variance = 1 + nc * nc / (2 * df + 2)
        if self.fixed_loc is None:
            return self.spread / np.sqrt(variance)
        return np.hypot(self.middle - self.fixed_loc, self.spread) / np.sqrt(nc * nc + variance)

    def placed(self, shapes: Any, u: Any, v: Any) -> tuple[Any, Any]:
        scale = self._usual_scale(shapes) * np.exp(v) if self.fixed_scale is None else self.fixed_scale
        return self.middle + self.spread * u - scale * shapes[-1] if self.fixed_loc is None else self.fixed_loc, scale

    def coordinates(self, shapes: Any, loc: float, scale: float) -> tuple[float, float]:
        return (loc + scale * shapes[-1] - self.middle) / self.spread, np.log(scale / self._usual_scale(shapes))

    def least(self) -> tuple[float, float]:
        return -np.inf, _LEAST_SCALE


class OnHalfLine(Placement):
    """The chi-square, whose size is near df + nc; and F, whose size is near that over dfn."""

    def _usual_scale(self, shapes: Any, loc: Any) -> Any:
        size = shapes[0] + shapes[-1] if len(shapes) == 2 else 1 + shapes[-1] / shapes[0]
        return (self.above - loc) / size

    def placed(self, shapes: Any, u: Any, v: Any) -> tuple[Any, Any]:
        loc = self.lowest - self.spread * np.exp(u) if self.fixed_loc is None else self.fixed_loc
        return loc, self._usual_scale(shapes, loc) * np.exp(v) if self.fixed_scale is None else self.fixed_scale

    def coordinates(self, shapes: Any, loc: float, scale: float) -> tuple[float, float]:
        return np.log((self.lowest - loc) / self.spread), np.log(scale / self._usual_scale(shapes, loc))

    def least(self) -> tuple[float, float]:
        return self._least_gap(abs(self.lowest)), -np.inf


class OnInterval(Placement):
    """The beta. If its scale is fixed, the two gaps share what room that leaves."""

    @property
    def _room(self) -> float:
        return np.inf if self.fixed_scale is None else self.fixed_scale - (self.highest - self.lowest)

    def placed(self, shapes: Any, u: Any, v: Any) -> tuple[Any, Any]:
        gap = self.spread * np.exp(u)
        loc = self.lowest - gap / (1 + gap * (1 / self._room)) if self.fixed_loc is None else self.fixed_loc
        return loc, self.highest - loc + self.spread * np.exp(v) if self.fixed_scale is None else self.fixed_scale

    def coordinates(self, shapes: Any, loc: float, scale: float) -> tuple[float, float]:
        below, above = self.lowest - loc, loc + scale - self.highest
        return np.log(below / (1 - below / self._room) / self.spread), np.log(above / self.spread)

    def least(self) -> tuple[float, float]:
        return self._least_gap(abs(self.lowest)), self._least_gap(abs(self.lowest) + abs(self.highest))

    def most(self) -> tuple[float, float]:
        """With the scale fixed, a large u leaves a gap above the data of room²/(spread × eᵘ)."""
        if not 0 < self._room < np.inf:
            return super().most()
        lower, upper = self.least()
        return max(lower, 2 * np.log(self._room / self.spread) - upper), np.inf
