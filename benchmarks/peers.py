"""nctdist, SciPy and R's C library behind one set of names and argument orders."""

import ctypes
import ctypes.util
from collections.abc import Callable

import numba
import numpy as np
from reference import SHAPES, module_of
from scipy import special, stats

Functions = dict[str, Callable[..., np.ndarray]]
NAMES = ("cdf", "sf", "pdf", "ppf", "nc_from_cdf")

_UFUNCS: dict[str, Functions] = {
    "nct": {
        "cdf": lambda x, df, nc: special.nctdtr(df, nc, x),
        "ppf": lambda p, df, nc: special.nctdtrit(df, nc, p),
        "nc_from_cdf": lambda p, x, df: special.nctdtrinc(df, p, x),
    },
    "ncf": {
        "cdf": lambda x, dfn, dfd, nc: special.ncfdtr(dfn, dfd, nc, x),
        "ppf": lambda p, dfn, dfd, nc: special.ncfdtri(dfn, dfd, nc, p),
        "nc_from_cdf": lambda p, x, dfn, dfd: special.ncfdtrinc(dfn, dfd, p, x),
    },
    "ncx2": {
        "cdf": special.chndtr,
        "ppf": special.chndtrix,
        "nc_from_cdf": lambda p, x, df: special.chndtrinc(x, df, p),
    },
}
_IN_R = {"nct": "nt", "ncf": "nf", "ncx2": "nchisq", "ncbeta": "nbeta"}


def _r(path: str, law: str) -> Functions:
    """Each in a compiled loop, so that only R's own time counts. R has no inverse in nc."""
    library, arity = ctypes.CDLL(path), len(SHAPES[law]) + 2

    def looped(prefix: str, *flags: int) -> Callable[..., np.ndarray]:
        function = library[prefix + _IN_R[law]]
        function.restype, function.argtypes = ctypes.c_double, [ctypes.c_double] * arity + [ctypes.c_int] * len(flags)
        if arity == 3:
            return numba.vectorize(lambda first, shape, nc: function(first, shape, nc, *flags))
        return numba.vectorize(lambda first, shape, second, nc: function(first, shape, second, nc, *flags))

    return {"cdf": looped("p", 1, 0), "sf": looped("p", 0, 0), "pdf": looped("d", 0), "ppf": looped("q", 1, 0)}


def libraries(law: str) -> dict[str, Functions]:
    """SciPy is at its fastest, by a ufunc where it has one. R is there if Debian's r-mathlib, or its like, is."""
    found = {"nctdist": {name: getattr(module_of(law), name) for name in NAMES}, "SciPy": {}}
    if law in _UFUNCS:
        found["SciPy"] = _UFUNCS[law] | {"sf": getattr(stats, law).sf, "pdf": getattr(stats, law).pdf}
    if path := ctypes.util.find_library("Rmath"):
        found["R"] = _r(path, law)
    return found
