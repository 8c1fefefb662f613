"""nctdist, SciPy and R's C library behind one set of names and argument orders."""

import ctypes
import ctypes.util
from collections.abc import Callable

import numba
import numpy as np
from scipy import special, stats

import nctdist

Functions = dict[str, Callable[..., np.ndarray]]
NAMES = ("cdf", "sf", "pdf", "ppf", "nc_from_cdf")


def _scipy() -> Functions:
    """The ufunc where there is one, since that is SciPy at its fastest."""
    return {
        "cdf": lambda x, df, nc: special.nctdtr(df, nc, x),
        "sf": stats.nct.sf,
        "pdf": stats.nct.pdf,
        "ppf": lambda p, df, nc: special.nctdtrit(df, nc, p),
        "nc_from_cdf": lambda p, x, df: special.nctdtrinc(df, p, x),
    }


def _r(path: str) -> Functions:
    """Each in a compiled loop, so that only R's own time counts. R has no inverse in nc."""
    library = ctypes.CDLL(path)

    def looped(name: str, *flags: int) -> Callable[..., np.ndarray]:
        function = getattr(library, name)
        function.restype, function.argtypes = ctypes.c_double, [ctypes.c_double] * 3 + [ctypes.c_int] * len(flags)
        return numba.vectorize(lambda first, df, nc: function(first, df, nc, *flags))

    return {"cdf": looped("pnt", 1, 0), "sf": looped("pnt", 0, 0), "pdf": looped("dnt", 0), "ppf": looped("qnt", 1, 0)}


def libraries() -> dict[str, Functions]:
    """R is there if Debian's r-mathlib, or its like, is installed."""
    found = {"nctdist": {name: getattr(nctdist, name) for name in NAMES}, "SciPy": _scipy()}
    if path := ctypes.util.find_library("Rmath"):
        found["R"] = _r(path)
    return found
