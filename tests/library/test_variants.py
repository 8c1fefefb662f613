"""Every variant of the machine code that this CPU can run."""

import ctypes
import ctypes.util
import platform

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from reference import COLUMNS, INVERSES, SHAPES, errors_of, read

import nctdist
from nctdist._arrays.function import FUNCTIONS, compiled, named


@pytest.mark.parametrize("law", SHAPES)
def test_reference_values(law, variant):
    for region in read(law).values():
        for name in COLUMNS + INVERSES:
            assert np.all(errors_of(law, name, region) <= 5e-15), name


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_way_in_gives_the_same_bits(name, variant, wild):
    """A few points go to the narrow variant, a vector takes the shortcut, and the ufunc walks any strides."""
    arguments, chunk = FUNCTIONS[name]
    count = min(chunk // 4, 600)
    points = np.array([wild.positive()[:count] for _ in arguments])
    points[0, ::2] = wild.rng.random(count // 2) * (-1 if arguments[0].startswith("log") else 1)
    function, expected = compiled(name), compiled(name)(*points)
    assert_array_equal([function(*point) for point in points.T.tolist()], expected)
    assert_array_equal(np.concatenate([function(*some) for some in np.array_split(points, count // 3, 1)]), expected)
    assert_array_equal(named(name).ufunc(*points[:, ::-1]), expected[::-1])


@pytest.mark.skipif(platform.machine() != "x86_64" or platform.system() != "Linux", reason="names a rounding mode")
def test_the_callers_rounding_mode_is_ignored_and_kept(variant):
    libm, upward, x = ctypes.CDLL(ctypes.util.find_library("m")), 0x800, np.linspace(-5, 9, 100)
    expected, tiny = nctdist.cdf(x, 7, 2), 1e-30
    libm.fesetround(upward)
    try:
        found, rounded_up = nctdist.cdf(x, 7, 2), 1 + tiny
    finally:
        libm.fesetround(0)
    assert_array_equal(found, expected)
    assert rounded_up > 1
