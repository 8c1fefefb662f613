"""The log likelihood of a sample, and its scores: the derivatives of each datum's term."""

from collections.abc import Sequence
from math import log
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from ..._arrays.convert import Doubles
from ..gradients import differentiable
from ..scipy_forms import Law


class Spikes(NamedTuple):
    """Where the density is higher at the outermost datum than at the next."""

    worth: float  # what the log likelihood owes to that
    lone: int  # how many of them stand apart from the distribution's peak, as one can be made to for any data


class Likelihood:
    """Of an array of data, or of SciPy's `CensoredData`. The parameters are the shapes, nc, loc and scale."""

    def __init__(self, law: Law, data: Any) -> None:
        self._law = law
        if isinstance(data, stats.CensoredData):
            self._exact = data._uncensored
            self._low = np.concatenate([np.full(data._left.size, -np.inf), data._right, data._interval[:, 0]])
            self._high = np.concatenate([data._left, np.full(data._right.size, np.inf), data._interval[:, 1]])
            self.sample = np.sort(data._uncensor())  # a value near each datum
        else:
            self._exact = self.sample = np.sort(data.astype(float))
            self._low = self._high = np.empty(0)
        # The support must reach below the first of these and above the second.
        self.lowest = np.append(self._exact, self._high).min(initial=self.sample[-1])
        self.highest = np.append(self._exact, self._low).max(initial=self.sample[0])

    def terms(self, parameters: Sequence[Any], slopes: bool) -> Doubles:
        """A row with the term of each datum; and if `slopes`, rows with its derivatives in nc, loc and ln(scale)."""
        rows = self._logarithm("logpdf", self._exact, parameters, slopes)
        rows[0] -= log(parameters[-1])
        if slopes:
            rows[-1] -= 1
        return np.hstack([rows, self._censored(parameters, slopes)]) if self._low.size else rows

    def _logarithm(self, name: str, x: Doubles, parameters: Sequence[Any], slopes: bool) -> Doubles:
        """The rows of `terms` for one function of the standardised data."""
        *shapes, loc, scale = parameters
        function = getattr(self._law.functions, name)
        z = (x - loc) / scale
        if not slopes:
            return np.array(function(z, *shapes), ndmin=2)
        value, in_z, in_nc = differentiable(function)((0, len(shapes)), z, *shapes)
        return np.array([value, in_nc, in_z / -scale, np.where(in_z == 0, 0, -z * in_z)])

    def _censored(self, parameters: Sequence[Any], slopes: bool) -> Doubles:
        """The logarithm of the mass between each pair of bounds, as the difference of the two smaller tails."""
        below_low, below_high, above_low, above_high = (
            self._logarithm(name, bound, parameters, slopes)
            for name in ("logcdf", "logsf")
            for bound in (self._low, self._high)
        )
        upper = below_low[0] > above_high[0]
        larger, smaller = np.where(upper, above_low, below_high), np.where(upper, above_high, below_low)
        kept = -np.expm1(smaller[0] - larger[0])
        return np.vstack([larger[0] + np.log(kept), (larger[1:] - (1 - kept) * smaller[1:]) / kept])

    def spikes(self, parameters: Sequence[Any], ends: Sequence[int]) -> Spikes:
        """Those at these ends of the data: 1 for the lower, and −1 for the upper."""
        worth = 0.0
        lone = 0
        for direction in ends:
            values, counts = np.unique(direction * self._exact, return_counts=True)
            values *= direction
            if values.size > 2 and values[0] == (self.lowest if direction > 0 else self.highest):
                outer, inner, *others = self._logarithm("logpdf", values, parameters, slopes=False)[0]
                if outer > inner:
                    worth += counts[0] * (outer - inner)
                    lone += inner < max(others)
        return Spikes(worth, lone)

    def misfit(self, parameters: Sequence[Any]) -> float:
        """Kolmogorov's distance from the data to the distribution, less its median in a true model. Censored: inf."""
        if self._low.size:
            return np.inf
        *shapes, loc, scale = parameters
        below = self._law.functions.cdf((self._exact - loc) / scale, *shapes)
        count = self._exact.size
        return float(np.abs(below - (np.arange(count) + 0.5) / count).max() + 0.5 / count - 0.8 / np.sqrt(count))
