"""The second derivatives that the adapters share. These need no framework."""

import subprocess
import sys
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement

import mpmath as mp
import numpy as np
import pytest
from autodiff.cases import case, each_function
from numpy.testing import assert_allclose, assert_array_equal
from reference import module_of

import nctdist
from nctdist import precise
from nctdist.autodiff._jet import Jet


def hessian(function, *point):
    pairs = tuple(combinations_with_replacement(range(len(point)), 2))
    return dict(zip(pairs, Jet(function, pairs)(*point), strict=True))


@pytest.mark.parametrize(
    ("law", "name", "point"),
    [
        ("nct", "pdf", (0.0, 3.0, 0.5)),
        ("nct", "cdf", (-0.001, 1.5, 30.0)),
        ("nct", "cdf", (2.0, 40.0, 300.0)),
        ("nct", "sf", (1001.0, 1e6, 1000.0)),
        ("ncf", "sf", (30.0, 3.0, 20.0, 0.0)),
        ("ncx2", "pdf", (1e-9, 0.5, 1e-4)),
        ("ncx2", "sf", (5000.0, 3.0, 0.0)),
        ("ncx2", "pdf", (1e8, 1e8, 20.0)),
        ("ncbeta", "sf", (1 - 1e-9, 2.0, 0.5, 12.0)),
    ],
)
def test_against_high_precision(law, name, point):
    """An entry can be 0, so its error is relative to the diagonal too. None shows below the slopes' rounding."""
    steps = [Fraction(abs(value) or 1) / 2**60 for value in point]

    @cache
    def logarithm(*moves):
        moved = (Fraction(value) + moves.count(k) * steps[k] for k, value in enumerate(point))
        return mp.log(getattr(module_of(law, precise), name)(*moved, dps=55))

    found = hessian(getattr(module_of(law), f"log{name}"), *point)
    with mp.workdps(60):
        changes = {(i, j): logarithm(i, j) - logarithm(i) - logarithm(j) + logarithm() for i, j in found}
    true = {(i, j): float(change) / float(steps[i] * steps[j]) for (i, j), change in changes.items()}
    first = nctdist.value_and_grad(getattr(module_of(law), f"log{name}"), *point)[1]
    for i, j in found:
        size = abs(true[i, j]) + abs(true[i, i] * true[j, j]) ** 0.5
        assert abs(found[i, j] - true[i, j]) <= 1e-7 * size + 1e-12 * abs(first[i] * first[j]), (i, j)


@each_function
def test_each_function_has_the_slopes_of_its_gradient(law, name):
    function, arguments = case(law, name)
    for (i, j), found in hessian(function, *arguments).items():
        step = np.zeros_like(arguments)
        step[j] = 1e-5 * arguments[j]
        high, low = (nctdist.value_and_grad(function, *arguments + sign * step)[1][i] for sign in (1, -1))
        assert_allclose(found, (high - low) / (2 * step[j]), rtol=1e-5, atol=1e-8)


def test_limits_of_marcum_q_and_the_moments():
    """Q₁(0, b) is exp(−b²/2), and the t's mean is linear in nc."""
    found = hessian(nctdist.ncx2.marcum_q, 1, 0, np.array([0, 2]))
    assert_allclose([found[2, 2], found[1, 1]], [[-1, 3 * np.exp(-2)], [0, 2 * np.exp(-2)]], rtol=1e-7)
    assert_array_equal(list(hessian(nctdist.mean, np.inf, 3).values()), 0)
    assert np.isnan(list(hessian(nctdist.ncf.var, 3, [4, -1], 0).values())).all()


def test_limits_and_bad_arguments():
    assert_allclose(list(hessian(nctdist.logpdf, 1, np.inf, 3).values()), [-1, 0, 1, 0, 0, -1], rtol=1e-12)
    assert_array_equal(list(hessian(nctdist.ncx2.logsf, [-1, np.inf], 2, 3).values()), 0)
    assert np.isnan(list(hessian(nctdist.ncx2.ppf, [0.5, 2], [-1, 2], 3).values())).all()
    assert np.isnan(list(hessian(nctdist.cdf, [np.nan, 2], [1, 0], 3).values())).all()


@pytest.mark.parametrize("name", ["jax", "torch", "pymc"])
def test_a_missing_framework_is_named_with_its_extra(name):
    code = f"""
import sys, nctdist.autodiff
assert not {{"jax", "torch", "pymc", "pytensor"}} & set(sys.modules)
sys.modules.update(jax=None, torch=None, pytensor=None)
nctdist.autodiff.{name}
"""
    complaint = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    assert complaint.endswith(f"Install nctdist with its `{name}` extra.\n")
