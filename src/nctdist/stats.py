"""The distribution in both of SciPy's forms. Nothing here reaches SciPy's own noncentral t."""

from typing import Any, ClassVar

import numpy as np
from scipy import stats as _scipy
from scipy.stats._distn_infrastructure import _ShapeInfo

from ._arrays.convert import Values
from ._distribution import centre as _centre
from ._distribution import forward as _forward
from ._distribution import inverse as _inverse
from ._distribution import moments as _moments
from ._distribution.entropy import entropy as _entropy
from ._distribution.random import draw as _draw

__all__ = ["NoncentralT", "nct"]


def _hook(function: Any) -> Any:
    """A method that ignores its instance. A static one would not do: `make_distribution` rebinds what it finds."""
    return lambda self, *arguments, **shapes: function(*arguments, **shapes)


class _NoncentralT(_scipy.rv_continuous):  # type: ignore[misc]
    """A noncentral Student's t continuous random variable, in place of `scipy.stats.nct`.

    %(before_notes)s
    """

    _pdf, _logpdf = _hook(_forward.pdf), _hook(_forward.logpdf)
    _cdf, _logcdf = _hook(_forward.cdf), _hook(_forward.logcdf)
    _sf, _logsf = _hook(_forward.sf), _hook(_forward.logsf)
    _ppf, _isf = _hook(_inverse.ppf), _hook(_inverse.isf)
    _munp, _entropy = _hook(_moments.moment), _hook(_entropy)

    def _argcheck(self, df: Any, nc: Any) -> Values:
        return (df > 0) & (nc == nc)

    def _shape_info(self) -> list[Any]:
        return [
            _ShapeInfo("df", False, (0, np.inf), (False, False)),
            _ShapeInfo("nc", False, (-np.inf, np.inf), (False, False)),
        ]

    def _stats(self, df: Any, nc: Any) -> tuple[Values, ...]:
        return _moments.mean(df, nc), _moments.var(df, nc), _moments.skew(df, nc), _moments.kurtosis(df, nc)

    def _rvs(self, df: Any, nc: Any, size: Any = None, random_state: Any = None) -> Values:
        return _draw(df, nc, size, random_state)

    def _fitstart(self, data: Any, args: Any = None) -> tuple[float, ...]:
        """Match quartiles. SciPy's default matches the moments of df = 1, which has none."""
        data = data._uncensor() if isinstance(data, _scipy.CensoredData) else data
        if not np.size(data):
            raise ValueError("there are no data to fit")
        far_low, low, middle, high, far_high = np.quantile(data, [0.05, 0.25, 0.5, 0.75, 0.95])
        df, nc = args or (5.0, np.copysign(1.0, far_low + far_high - 2 * middle))
        standard = _inverse.ppf([0.25, 0.5, 0.75], df, nc)
        scale = (high - low) / (standard[2] - standard[0]) or 1.0
        return df, nc, middle - scale * standard[1], scale


nct = _NoncentralT(name="nct", shapes="df, nc")


def _formula(function: Any) -> Any:
    """SciPy copies each attribute to a class of its own, where it must still be static."""
    return staticmethod(staticmethod(function))


class _Formulas:
    __make_distribution_version__ = "1.16.0"
    parameters: ClassVar = {
        "df": {"endpoints": (0, np.inf), "inclusive": (False, True), "typical": (1, 100)},
        "nc": {"endpoints": (-np.inf, np.inf), "typical": (-10, 10)},
    }
    support: ClassVar = {"endpoints": (-np.inf, np.inf)}

    pdf, logpdf = _formula(_forward.pdf), _formula(_forward.logpdf)
    cdf, logcdf = _formula(_forward.cdf), _formula(_forward.logcdf)
    ccdf, logccdf = _formula(_forward.sf), _formula(_forward.logsf)
    icdf, ilogcdf = _formula(_inverse.ppf), _formula(_inverse.ilogcdf)
    iccdf, ilogccdf = _formula(_inverse.isf), _formula(_inverse.ilogsf)
    median, mode, entropy = _formula(_centre.median), _formula(_centre.mode), _formula(_entropy)

    def moment(self, order: int, kind: str, *, df: Any, nc: Any) -> Values:
        """Those that have a formula here; given None, SciPy derives the moment from them."""
        if kind == "raw":
            return _moments.moment(order, df, nc)
        if order not in (2, 3, 4):
            return None
        variance = _moments.var(df, nc)
        standardized = 1.0 if order == 2 else _moments.skew(df, nc) if order == 3 else _moments.kurtosis(df, nc) + 3
        return standardized * variance ** (order / 2 if kind == "central" else 0)

    def sample(self, shape: tuple[int, ...], *, rng: Any, df: Any, nc: Any) -> Values:
        return _draw(df, nc, shape, rng)


class NoncentralT(_scipy.make_distribution(_Formulas())):  # type: ignore[misc]
    """`NoncentralT(df=, nc=)`: a random variable of SciPy's newer kind, with `ccdf`, `icdf`, `sample` and arithmetic.

    As for all of those, `kurtosis()` is not the excess unless asked.
    """
