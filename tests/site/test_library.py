"""The wasm32 library, in the worker that the page uses."""

import platform
from base64 import b64decode, b64encode
from pathlib import Path

import numpy as np
import pytest
import reference
from numpy.testing import assert_array_equal

import nctdist
from nctdist._arrays.function import FUNCTIONS, compiled
from nctdist._native.library import LIBRARY

ERRORS = """
import json, sys
sys.path.append("/checkout/tools")
from reference import COLUMNS, INVERSES, errors_of, read
json.dumps({{
    f"{{name}} in {{region}}": errors_of({law!r}, name, columns).tolist()
    for region, columns in read({law!r}).items()
    for name in COLUMNS + INVERSES
}})
"""
VALUES = """
import base64, json, numpy, nctdist
from nctdist._arrays.function import compiled
points = numpy.frombuffer(base64.b64decode({points!r})).reshape({rows}, -1)
json.dumps(base64.b64encode(numpy.asarray({expression}).tobytes()).decode())
"""


def in_browser(visit, expression, points):
    code = VALUES.format(points=b64encode(points.tobytes()), rows=len(points), expression=expression)
    return np.frombuffer(b64decode(visit.run(code)))


@pytest.fixture
def baseline():
    """The one native variant that has no fused multiply-add either."""
    usual = LIBRARY.nctdist_variant()
    if platform.machine().lower() not in ("x86_64", "amd64") or not LIBRARY.nctdist_use_variant(b"baseline"):
        pytest.skip("this needs the baseline variant of x86-64")
    yield
    LIBRARY.nctdist_use_variant(usual)


@pytest.mark.parametrize("law", reference.SHAPES)
def test_reference_values(started, law):
    files = {
        "/checkout/tools/reference.py": Path(reference.__file__).read_text(encoding="utf-8"),
        f"/checkout/tests/reference/{law}.csv": (reference.FOLDER / f"{law}.csv").read_text(encoding="utf-8"),
    }
    errors = started.run(ERRORS.format(law=law), files)
    assert len(errors) == len(reference.read(law)) * len(reference.COLUMNS + reference.INVERSES)
    for where, found in errors.items():
        assert max(found, default=0) <= 5e-15, where


def test_every_function_gives_the_bits_of_the_baseline(started, baseline, wild):
    for name, (arguments, chunk) in FUNCTIONS.items():
        count = min(chunk // 4, 600)
        points = np.array([wild.positive()[:count] for _ in arguments])
        points[0, ::2] = wild.rng.random(count // 2) * (-1 if arguments[0].startswith("log") else 1)
        assert_array_equal(in_browser(started, f"compiled({name!r})(*points)", points), compiled(name)(*points), name)


@pytest.mark.parametrize(
    "expression",
    [
        "[nctdist.cdf(x, 7, 2) for x in points[0, :50].tolist()]",  # the shortcut for plain numbers
        "nctdist.ncf.sf(points[0, ::-3], [[3], [4]], 20, 5).ravel()",  # the ufunc, with strides
        "nctdist.ncx2.cdf(points[0].repeat(100), 3, 4)[::100]",  # many chunks, and no threads to share them
        "nctdist.value_and_grad(nctdist.logpdf, points[0], 7, 2)[1][1]",
    ],
)
def test_every_way_in_works_with_32_bit_addresses(started, baseline, wild, expression):
    points = wild.rng.random((1, 3000)) * 9
    assert_array_equal(in_browser(started, expression, points), eval(expression))


def test_a_table(started, wild):
    points = wild.rng.random((1, 3000))
    found = in_browser(started, "nctdist.ncx2.tabulate(3, 4).ppf(points[0])", points)
    assert found == pytest.approx(nctdist.ncx2.ppf(points[0], 3, 4), rel=1e-14, abs=0)
