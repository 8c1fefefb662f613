"""What the frameworks' distribution classes share: the parameters, and the t's location and scale."""

from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any, NamedTuple

import nctdist


class Law(NamedTuple):
    functions: ModuleType
    parameters: tuple[str, ...]

    def condition(self, name: str) -> str:
        """What a parameter must be, in the word that both NumPyro and PyTorch use."""
        if name == "loc" or (name == "nc" and self is T):
            return "real"
        return "nonnegative" if name == "nc" else "positive"


T: Law = Law(nctdist, ("df", "nc", "loc", "scale"))
F: Law = Law(nctdist.ncf, ("dfn", "dfd", "nc"))
CHI_SQUARE: Law = Law(nctdist.ncx2, ("df", "nc"))
BETA: Law = Law(nctdist.ncbeta, ("a", "b", "nc"))


class Framework(NamedTuple):
    call: Callable[..., Any]  # one of our functions, on the framework's arrays
    arrays: Any  # its `where`, `isinf` and `log`

    def at(self, law: Law, name: str, parameters: Sequence[Any], *given: Any) -> Any:
        """The function so named, of what is given: an x, a probability, or for a moment nothing."""
        function = getattr(law.functions, name)
        if law is not T:
            return self.call(function, *given, *parameters)
        *shapes, loc, scale = parameters
        if name == "var":
            return self.call(function, *shapes) * scale**2
        if name in ("mean", "ppf"):
            return self.call(function, *given, *shapes) * scale + loc

        # An infinite x, as for a bound that is absent, would make the derivative in the scale 0 × ∞.
        (x,), where = given, self.arrays.where
        infinite = self.arrays.isinf(x)
        value = self.call(function, where(infinite, x, (where(infinite, 0, x) - loc) / scale), *shapes)
        return value - self.arrays.log(scale) if name == "logpdf" else value
