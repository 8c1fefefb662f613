"""Private names that users' files hold, from release 0.1.0. They must resolve for ever.

A pickle names the module in which a function or class was then defined, and `stats._NoncentralT`. A cached Numba
function names `bind`, and calls the symbols of kernels/library/released.c.
"""

import sys
from importlib import import_module
from types import ModuleType

_MOVED = {  # the module then: the module now, and its names
    "_distribution": ("_distribution.forward", "cdf sf pdf logcdf logsf logpdf dcdf_dnc explain Explanation"),
    "_inverse": ("_distribution.inverse", "ppf isf ilogcdf ilogsf nc_from_cdf nc_from_sf df_from_cdf"),
    "_moments": ("_distribution.moments", "mean var skew kurtosis moment"),
    "_centre": ("_distribution.centre", "median mode"),
    "_random": ("_distribution.random", "rvs"),
    "_entropy": ("_distribution.entropy", "entropy"),
    "_compiled": ("_native", "warmup"),
    "_kernels": ("_released", ""),
    "_kernels.linking": ("_released", "bind"),
}


def bind(entry: str) -> None:
    """Numba calls this as it loads such a function. Its symbols have been in place since the library was loaded."""


def _forward(then: str, now: str, names: str) -> None:
    def find(name: str) -> object:
        if name not in names.split():
            raise AttributeError(f"module 'nctdist.{then}' has no attribute {name!r}")
        return getattr(import_module(f"nctdist.{now}"), name)

    vars(sys.modules.setdefault(f"nctdist.{then}", ModuleType(f"nctdist.{then}")))["__getattr__"] = find


import_module("nctdist._distribution")  # still a real package, which a stand-in must not hide
for _then, (_now, _names) in _MOVED.items():
    _forward(_then, _now, _names)
