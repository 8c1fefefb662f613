"""The `_grad` functions of the C header."""

import ctypes
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from reference import SHAPES, module_of

import nctdist

LIBRARY = ctypes.CDLL(nctdist.get_library())


def pointer(array):
    return ctypes.c_void_p(None if array is None else array.ctypes.data)


@pytest.mark.parametrize("law", SHAPES)
@pytest.mark.parametrize("name", ["logcdf", "logsf", "logpdf"])
def test_c_gives_the_bits_of_python(law, name):
    symbol = f"nctdist_{name}_grad" if law == "nct" else f"nctdist_{law}_{name}_grad"
    assert f" {symbol}_array(" in Path(nctdist.get_include(), "nctdist.h").read_text()
    x, rest = np.linspace(-0.1, 0.9, 4000), np.arange(2.0, 3 + len(SHAPES[law]))
    value, gradient = nctdist.value_and_grad(getattr(module_of(law), name), x[::2], *rest)

    results = [np.full(2001, 7.0) for _ in range(rest.size + 2)]
    results[2] = None
    steps = [(x, 2), *((rest[k:], 0) for k in range(rest.size))]
    arguments = [part for array, step in steps for part in (pointer(array), ctypes.c_ssize_t(step))]
    LIBRARY[f"{symbol}_array"](ctypes.c_size_t(2000), *arguments, *map(pointer, results))
    for found, expected in zip(results, (value, *gradient), strict=True):
        if found is not None:
            assert_array_equal(found, [*expected, 7])

    one, found = LIBRARY[symbol], np.full(len(gradient), 7.0)
    one.restype, wanted = ctypes.c_double, [None, *(found[k:] for k in range(1, found.size))]
    assert one(*map(ctypes.c_double, (x[1000], *rest)), *map(pointer, wanted)) == value[500]
    assert_array_equal(found, [7, *np.array(gradient)[1:, 500]])
