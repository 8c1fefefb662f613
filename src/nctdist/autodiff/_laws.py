"""The distributions as the frameworks' classes have them: with a location and a scale, and the chi as a root.

The formulas are written once, on whichever framework's arrays. Both sides of a `where` are differentiated there, so the
side that is not taken is given a harmless argument.
"""

from collections.abc import Callable, Sequence
from math import inf
from types import ModuleType
from typing import Any, NamedTuple

import nctdist

from .._distribution import chi

_OF_MOMENTS = ("mean", "var")
_OF_QUANTILES = ("ppf", "ilogcdf", "ilogsf")
_POWER_LAW_BELOW = 2.0**-60  # in x/scale, the chi's density is x^(df − 1) to rounding; a float32 still holds the square


class Law(NamedTuple):
    name: str  # of the class
    functions: ModuleType
    parameters: tuple[str, ...]
    support: tuple[float, float]

    def condition(self, name: str) -> str:
        """What a parameter must be, in the word that both NumPyro and PyTorch use."""
        if name == "loc" or (name == "nc" and self is T):
            return "real"
        return "nonnegative" if name == "nc" else "positive"

    def split(self, parameters: Sequence[Any]) -> tuple[Sequence[Any], Any, Any]:
        """The shapes with nc; the location; and the scale. Those two are None where there is none.

        A PyMC model that was stored before the chi-square had a scale comes with none.
        """
        named = dict(zip(self.parameters, parameters, strict=False))
        return parameters[: self.parameters.index("nc") + 1], named.get("loc"), named.get("scale")

    def inside(self, limits: Any) -> tuple[float | None, float | None]:
        """The least and the greatest draw that a density can take, given a dtype's `finfo`; None for no limit."""
        low, high = self.support
        return limits.tiny if low == 0 else None, 1 - limits.eps / 2 if high == 1 else None


T: Law = Law("NoncentralT", nctdist, ("df", "nc", "loc", "scale"), (-inf, inf))
F: Law = Law("NoncentralF", nctdist.ncf, ("dfn", "dfd", "nc"), (0, inf))
CHI_SQUARE: Law = Law("NoncentralChiSquare", nctdist.ncx2, ("df", "nc", "scale"), (0, inf))
CHI: Law = Law("NoncentralChi", nctdist.ncx2, ("df", "nc", "scale"), (0, inf))
BETA: Law = Law("NoncentralBeta", nctdist.ncbeta, ("a", "b", "nc"), (0, 1))


def placed(standard: Any, loc: Any, scale: Any) -> Any:
    """loc + scale × the standard variable, where either may be None."""
    scaled = standard if scale is None else standard * scale
    return scaled if loc is None else scaled + loc


class Framework(NamedTuple):
    call: Callable[..., Any]  # one of our functions, on the framework's arrays
    arrays: Any  # its `where`, `isinf`, `log` and so on

    def at(self, law: Law, parameters: Sequence[Any], name: str, *given: Any) -> Any:
        """The function so named, of what is given: an x, a probability or its logarithm, or for a moment nothing."""
        shapes, loc, scale = law.split(parameters)
        if name == "var":
            return placed(self._standard(law, shapes, name), None, None if scale is None else scale**2)
        if name in (*_OF_MOMENTS, *_OF_QUANTILES):
            return placed(self._standard(law, shapes, name, *given), loc, scale)
        if scale is None:
            return self._standard(law, shapes, name, *given)

        # An infinite x, as for a bound that is absent, would make the derivative in the scale 0 × ∞.
        (x,) = given
        where = self.arrays.where
        infinite = self.arrays.isinf(x)
        finite = where(infinite, 0, x)
        value = self._standard(law, shapes, name, where(infinite, x, (finite if loc is None else finite - loc) / scale))
        return value - self.arrays.log(scale) if name == "logpdf" else value

    def _standard(self, law: Law, shapes: Sequence[Any], name: str, *given: Any) -> Any:
        """The function so named, of the distribution with the location 0 and the scale 1."""
        if law is not CHI:
            return self.call(getattr(law.functions, name), *given, *shapes)
        if name in _OF_MOMENTS:
            return self.call(getattr(chi, name), *shapes)
        df, nc = shapes
        (z,) = given
        where = self.arrays.where
        if name == "logpdf":
            return self._log_density_of_chi(z, df, nc)
        if name in _OF_QUANTILES:
            square = self.call(getattr(law.functions, name), z, df, nc * nc)
            inside = (square > 0) & (square < inf)
            return where(inside, self.arrays.sqrt(where(inside, square, 1)), square)
        inside = (z > 0) & (z < inf)
        return self.call(getattr(law.functions, name), where(inside, where(inside, z, 1) ** 2, z), df, nc * nc)

    def _log_density_of_chi(self, z: Any, df: Any, nc: Any) -> Any:
        where, log = self.arrays.where, self.arrays.log
        outside = (z <= 0) | self.arrays.isinf(z)
        inner = where(outside, _POWER_LAW_BELOW, z)
        anchor = where(inner < _POWER_LAW_BELOW, _POWER_LAW_BELOW, inner)
        value = self.call(nctdist.ncx2.logpdf, anchor * anchor, df, nc * nc) + log(2 * anchor)
        value = value + (df - 1) * log(inner / anchor)
        at_zero = where(df > 1, -inf, where(df < 1, inf, value))
        return where(outside, where(abs(z) > 0, -inf, at_zero), value)


class Tails:
    """The methods for the tails that NumPyro's and PyTorch's classes share."""

    _at: Callable[..., Any]  # the function of this name in nctdist, of what is given

    def _of_value(self, name: str, value: Any) -> Any:
        """The same for a value of the variable, which a framework may want to check."""
        return self._at(name, value)

    def cdf(self, value: Any) -> Any:
        """The probability of at most `value`."""
        return self._of_value("cdf", value)

    def log_cdf(self, value: Any) -> Any:
        """The logarithm of the probability of at most `value`, also where that probability underflows."""
        return self._of_value("logcdf", value)

    def log_sf(self, value: Any) -> Any:
        """The logarithm of the probability of more than `value`, also where that probability underflows."""
        return self._of_value("logsf", value)
