"""Truncation and censoring, on whichever framework's arrays.

Everything comes from the logarithm of the smaller tail, so it holds where the probabilities underflow or round to 1.
"""

from collections.abc import Callable
from math import inf, log
from typing import Any, NamedTuple

_LOG_HALF = log(0.5)


def check_bounds(bounded: object, base: object, allowed: Any, low: Any, high: Any) -> None:
    """Raise an error unless a truncated or censored distribution has a bound, and a base of an allowed class."""
    name = type(bounded).__name__
    module = type(bounded).__module__
    if not isinstance(base, allowed):
        raise TypeError(f"{name} takes one of the noncentral distributions of {module}, not {type(base).__name__}")
    if low is None and high is None:
        raise ValueError(f"{name} needs low or high, or both")


class Bounds(NamedTuple):
    arrays: Any  # the framework's `where`, `log` and so on
    base: Callable[[str, Any], Any]  # a function of the distribution without bounds, by its name in nctdist
    low: Any  # None if there is none
    high: Any

    def support(self, of_base: tuple[float, float]) -> tuple[Any, Any]:
        """The two ends of what the bounds leave of the base's support. None stands for no end."""
        bottom, top = of_base
        low = self.low
        high = self.high
        if bottom > -inf:
            low = bottom if low is None else self.arrays.where(low < bottom, bottom, low)
        if top < inf:
            high = top if high is None else self.arrays.where(high > top, top, high)
        return low, high

    def log_mass(self) -> Any:
        """ln P(low < X ≤ high), for at least one bound."""
        if self.high is None:
            return self.base("logsf", self.low)
        if self.low is None:
            return self.base("logcdf", self.high)
        where = self.arrays.where
        below = self.base("logcdf", self.low)
        upper = below > _LOG_HALF  # both bounds are beyond the median
        larger = where(upper, self.base("logsf", self.low), self.base("logcdf", self.high))
        smaller = where(upper, self.base("logsf", self.high), below)
        empty = smaller >= larger
        return where(empty, -inf, larger + self.arrays.log(-self.arrays.expm1(where(empty, -1, smaller - larger))))

    def clipped(self, x: Any) -> Any:
        """The nearest value within the bounds."""
        if self.low is not None:
            x = self.arrays.where(x < self.low, self.low, x)
        if self.high is not None:
            x = self.arrays.where(x > self.high, self.high, x)
        return x

    def _beyond(self, x: Any, below: Any, within: Any, above: Any) -> Any:
        """One of three values, by where x lies."""
        if self.low is not None:
            within = self.arrays.where(x < self.low, below, within)
        if self.high is not None:
            within = self.arrays.where(x > self.high, above, within)
        return within

    def truncated(self, name: str, given: Any) -> Any:
        """The function so named, of X given that it lies within the bounds."""
        if name == "ppf":
            return self._truncated_quantile(given)
        if name == "cdf":
            return self.arrays.exp(self.truncated("logcdf", given))
        if name == "logpdf":
            return self._beyond(given, -inf, self.base("logpdf", given) - self.log_mass(), -inf)
        part = self._replace(high=self.clipped(given)) if name == "logcdf" else self._replace(low=self.clipped(given))
        return part.log_mass() - self.log_mass()

    def _truncated_quantile(self, p: Any) -> Any:
        """The base's lower tail there is that at `low` plus p × the mass, and its upper likewise. One is below ½."""
        arrays = self.arrays
        mass = self.log_mass()
        lower, upper = arrays.log(p) + mass, arrays.log1p(-p) + mass
        if self.low is not None:
            lower = self._log_sum(lower, self.base("logcdf", self.low))
        if self.high is not None:
            upper = self._log_sum(upper, self.base("logsf", self.high))
        root = arrays.where(
            lower < upper,
            self.base("ilogcdf", arrays.where(lower < upper, lower, _LOG_HALF)),
            self.base("ilogsf", arrays.where(lower < upper, _LOG_HALF, upper)),
        )
        return self.clipped(arrays.where(p < 0, lower, root))  # `lower` is NaN there

    def _log_sum(self, first: Any, second: Any) -> Any:
        """ln(e^first + e^second). PyTensor's `logaddexp` underflows in a graph that is not optimised."""
        where = self.arrays.where
        larger, smaller = where(second > first, second, first), where(second > first, first, second)
        return larger + self.arrays.log1p(self.arrays.exp(smaller - where(larger > -inf, larger, 0)))

    def censored(self, name: str, given: Any) -> Any:
        """The function so named, of X moved to the nearest value within the bounds. Each bound has its tail's mass."""
        where = self.arrays.where
        if name == "ppf":
            return self.clipped(self.base("ppf", given))
        value = self.base(name, given)
        if name == "logpdf":
            if self.low is not None:
                value = where(given <= self.low, self.base("logcdf", self.low), value)
            if self.high is not None:
                value = where(given >= self.high, self.base("logsf", self.high), value)
            return self._beyond(given, -inf, value, -inf)
        below, above = {"cdf": (0, 1), "logcdf": (-inf, 0), "logsf": (0, -inf)}[name]
        if self.high is not None:
            value = where(given >= self.high, above, value)
        return self._beyond(given, below, value, above)
