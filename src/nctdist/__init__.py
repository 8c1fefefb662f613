"""The noncentral t-distribution, to full precision for every input; and in `ncf`, `ncx2` and `ncbeta` its relatives.

The methods are those of A. Gil, J. Segura and N. M. Temme, "New asymptotic representations of the noncentral
t-distribution". Submodules load on first use.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _released  # noqa: F401
from ._arrays.threads import get_num_threads, set_num_threads
from ._distribution.centre import median, mode
from ._distribution.forward import Explanation, cdf, dcdf_dnc, explain, logcdf, logpdf, logsf, pdf, sf
from ._distribution.gradients import value_and_grad
from ._distribution.inverse import df_from_cdf, ilogcdf, ilogsf, isf, nc_from_cdf, nc_from_sf, ppf
from ._distribution.moments import kurtosis, mean, moment, skew, var
from ._distribution.random import rvs
from ._distribution.tabulation.table import Table, tabulate
from ._native import get_include, get_library, warmup

if _TYPE_CHECKING:
    from . import (  # noqa: F401
        autodiff,
        intervals,
        jit,
        ncbeta,
        ncf,
        ncx2,
        power,
        precise,
        sampling,
        special,
        stats,
        studies,
        tolerance,
    )

__all__ = [
    "Explanation",
    "Table",
    "cdf",
    "dcdf_dnc",
    "df_from_cdf",
    "explain",
    "get_include",
    "get_library",
    "get_num_threads",
    "ilogcdf",
    "ilogsf",
    "isf",
    "kurtosis",
    "logcdf",
    "logpdf",
    "logsf",
    "mean",
    "median",
    "mode",
    "moment",
    "nc_from_cdf",
    "nc_from_sf",
    "pdf",
    "ppf",
    "rvs",
    "set_num_threads",
    "sf",
    "skew",
    "tabulate",
    "value_and_grad",
    "var",
    "warmup",
]
__version__ = "0.4.0"

_SUBMODULES = (
    "autodiff",
    "intervals",
    "jit",
    "ncbeta",
    "ncf",
    "ncx2",
    "power",
    "precise",
    "sampling",
    "special",
    "stats",
    "studies",
    "tolerance",
)


def __getattr__(name: str) -> object:
    if name in _SUBMODULES:
        return _import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_SUBMODULES})
