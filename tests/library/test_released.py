"""What users stored under release 0.1.0."""

import ctypes
import pickle

import pytest

import nctdist
from nctdist._native.library import LIBRARY

FUNCTIONS = {
    "_distribution": "cdf sf pdf logcdf logsf logpdf dcdf_dnc explain Explanation",
    "_inverse": "ppf isf ilogcdf ilogsf nc_from_cdf nc_from_sf df_from_cdf",
    "_moments": "mean var skew kurtosis moment",
    "_centre": "median mode",
    "_random": "rvs",
    "_compiled": "warmup",
    "_arrays.threads": "get_num_threads set_num_threads",
}


def unpickled(module, name):
    return pickle.loads(f"cnctdist.{module}\n{name}\n.".encode())


def test_pickles_of_functions():
    for module, names in FUNCTIONS.items():
        assert all(unpickled(module, name) is getattr(nctdist, name) for name in names.split())
    assert unpickled("_entropy", "entropy")(5, 2) == nctdist.stats.nct.entropy(5, 2)
    assert unpickled("stats", "_NoncentralT") is type(nctdist.stats.nct)


@pytest.mark.parametrize(
    ("entry", "names"), [("tails", "cdf sf logcdf logsf"), ("density", "pdf logpdf"), ("roots", "ppf isf")]
)
def test_what_a_cached_numba_function_does(entry, names):
    """It calls `bind` as it loads, and then the symbol, with an array's fields spread out as arguments."""
    unpickled("_kernels.linking", "bind")(entry)
    symbol = ctypes.CFUNCTYPE(ctypes.c_int32, *[ctypes.c_void_p] * 10)((f"nctdist_{entry}", LIBRARY))
    for kind, name in enumerate(names.split()):
        data = (ctypes.c_double * 3)(0.25, 7, 2)
        assert symbol(None, None, kind, None, None, 3, 8, data, 3, 8) == 0
        assert data[0] == getattr(nctdist, name)(0.25, 7, 2)
