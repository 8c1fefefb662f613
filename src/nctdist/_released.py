"""Private names that users' files hold. They must resolve for ever.

A pickle of release 0.1.0 names the module in which a function or class was then defined, and `stats._NoncentralT`. A
cached Numba function of that release names `bind`, and calls the symbols of kernels/library/released.c. A pickled
`Answer` of release 0.3.0 names the classes of its report.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType

_STORED = "_studies.framework.stored"
_MOVED = {  # the module then: the module now, and its names, as old=new if they have changed
    "_distribution": ("_distribution.forward", "cdf sf pdf logcdf logsf logpdf dcdf_dnc explain Explanation"),
    "_inverse": ("_distribution.inverse", "ppf isf ilogcdf ilogsf nc_from_cdf nc_from_sf df_from_cdf"),
    "_moments": ("_distribution.moments", "mean var skew kurtosis moment"),
    "_centre": ("_distribution.centre", "median mode"),
    "_random": ("_distribution.random", "rvs"),
    "_entropy": ("_distribution.entropy", "entropy"),
    "_compiled": ("_native", "warmup"),
    "_kernels": ("_released", ""),
    "_kernels.linking": ("_released", "bind"),
    "_studies.report": (_STORED, "Report=FirstReport Notes=FirstNotes Grid=FirstGrid"),
    "_studies.pictures": (_STORED, "Picture=FirstPicture Panel=FirstPanel Layer=FirstLayer"),
    "_studies.processes.capability": (_STORED, "_InPercent=FirstNumber"),
    "_tables.cells": (_STORED, "Stored=FirstCell Unsaved=FirstCell"),
}


def bind(entry: str) -> None:
    """Numba calls this as it loads such a function. Its symbols have been in place since the library was loaded."""


def _finder(then: str, now: str, names: str) -> Callable[[str], object]:
    """A module's `__getattr__`, which finds the names that it had where they are now."""
    renamed = {name.partition("=")[0]: name.rpartition("=")[2] for name in names.split()}

    def find(name: str) -> object:
        if name not in renamed:
            raise AttributeError(f"module 'nctdist.{then}' has no attribute {name!r}")
        return getattr(import_module(f"nctdist.{now}"), renamed[name])

    return find


import_module("nctdist._distribution")  # still a real package, which a stand-in must not hide
for _then, (_now, _names) in _MOVED.items():
    _module = sys.modules.setdefault(f"nctdist.{_then}", ModuleType(f"nctdist.{_then}"))
    vars(_module)["__getattr__"] = _finder(_then, _now, _names)
