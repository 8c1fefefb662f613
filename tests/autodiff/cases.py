"""What the tests of the three frameworks share."""

import os
import re
import warnings
from fractions import Fraction
from functools import cache
from importlib import import_module
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from reference import module_of

import nctdist
from nctdist import precise

SHAPES = {"nct": (6.5, -1.25), "ncf": (3.5, 11.0, 4.0), "ncx2": (2.5, 6.0), "ncbeta": (2.5, 4.0, 3.0)}  # and nc
CLASSES = {"nct": "NoncentralT", "ncf": "NoncentralF", "ncx2": "NoncentralChiSquare", "ncbeta": "NoncentralBeta"}
FUNCTIONS = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf", "nc_from_cdf", "nc_from_sf")
LEVELS = np.array([0.02, 0.3, 0.7])

each_law = pytest.mark.parametrize("law", SHAPES)
# The adapters treat all functions alike, so each is tried with one distribution.
each_function = pytest.mark.parametrize(
    ("law", "name"),
    [*zip([*SHAPES] * 3, FUNCTIONS, strict=False), ("ncx2", "marcum_q"), ("nct", "var"), ("ncbeta", "mean")],
)
# A distribution, its shapes, two bounds and an x between them. In all but the first, the cdf is 0 or 1 in doubles.
each_truncation = pytest.mark.parametrize(
    ("law", "shapes", "low", "high", "x"),
    [
        ("ncbeta", (2.0, 3.0, 4.0), 0.25, 0.75, 0.5),
        ("nct", (10.0, -40.0), 2.0, 50.0, 2.125),
        ("nct", (10.0, 45.0), None, 1.0, 0.9921875),
        ("ncx2", (3.0, 4.0), 2000.0, None, 2001.0),
        ("ncf", (3.0, 20.0, 3000.0), 0.5, 1.0, 0.9921875),
    ],
)


def framework(module):
    """Import a module. Without it a test skips, unless NCTDIST_TEST_ALL is set."""
    with warnings.catch_warnings(action="ignore"):  # the frameworks' own, as they load
        try:
            return import_module(module)
        except ModuleNotFoundError as error:
            if os.environ.get("NCTDIST_TEST_ALL"):
                raise
            pytest.skip(str(error), allow_module_level=True)


def adapter(name):
    return framework(f"nctdist.autodiff.{name}")


def case(law, name):
    """A function, and three points for it."""
    own, shapes = module_of(law), SHAPES[law]
    x = own.ppf(LEVELS, *shapes)
    arguments = (LEVELS, *shapes) if name in ("ppf", "isf") else (x, *shapes)
    if name.startswith("nc"):
        arguments = (LEVELS if name == "nc_from_cdf" else 1 - LEVELS, x, *shapes[:-1])
    elif name in ("mean", "var"):
        arguments = (*shapes[:-1], shapes[-1] + LEVELS)
    elif name == "marcum_q":
        arguments = (*shapes, np.sqrt(x) + 3)
    return getattr(own, name), [np.array(a) for a in np.broadcast_arrays(*arguments)]


def slope_of_mean(law):
    """The derivatives of the mean in the shapes and nc, from its formula."""
    point, mean = np.array(SHAPES[law]), module_of(law).mean
    return [(mean(*point + step) - mean(*point - step)) / 2e-5 for step in 1e-5 * np.eye(point.size)]


def with_slope(function, at):
    """A function of mpmath's numbers and its derivative, as floats."""
    step = Fraction(1, 2**60)
    with mp.workdps(45):
        value, moved = function(Fraction(at)), function(Fraction(at) + step)
        return float(value), float((moved - value) * 2**60)


@cache
def true_truncation(law, shapes, low, high, x):
    """The log density at x and its derivative in nc; and the cdf at x."""
    own = module_of(law, precise)

    def mass(start, end, nc):
        upper = start is not None and module_of(law).cdf(start, *shapes) > 0.5
        tail = own.sf if upper else own.cdf
        first, second = (0 if bound is None else tail(bound, *shapes[:-1], nc, dps=40) for bound in (start, end))
        return abs(second - first)

    density = with_slope(lambda nc: mp.log(own.pdf(x, *shapes[:-1], nc, dps=40) / mass(low, high, nc)), shapes[-1])
    with mp.workdps(45):
        return *density, float(mass(low, x, shapes[-1]) / mass(low, high, shapes[-1]))


def true_log_sf(x, df, nc):
    """Of the t, with its derivative in nc."""
    return with_slope(lambda nc: mp.log(precise.sf(x, df, nc, dps=40)), nc)


def true_chi(x, df, nc, scale):
    """The log density of the noncentral chi by its Bessel function, and the derivative of that in the scale."""

    def logarithm(scale):
        scale = mp.mpf(scale.numerator) / scale.denominator
        z = x / scale
        bessel = mp.besseli(df / 2 - 1, nc * z) * (nc * z) ** (1 - df / 2)
        return mp.log(z ** (df - 1) * bessel / scale) - (z * z + nc * nc) / 2

    return with_slope(logarithm, scale)


# x, df, nc and the scale; and the log density at the end of the support and beyond it, for df = 0.5, 1 and 2.
CHI_POINTS = [(2.0, 2.0, 3.0, 0.5), (0.25, 0.5, 1.0, 4.0), (1e-200, 3.0, 1.0, 1.0), (1000.5, 2.0, 1000.0, 1.0)]
CHI_AT_ENDS = [[np.inf, np.log(2 / np.pi) / 2 - 2, -np.inf], [-np.inf] * 3, [-np.inf] * 3]  # at 0, −1 and inf; nc = 2


@cache
def example(heading):
    """Runs the code under that heading of the manual, and gives its variables."""
    page = (Path(__file__).parents[2] / "docs/gradients.md").read_text(encoding="utf-8")
    blocks, variables = (
        re.findall(r"(?ms)^```python\n(.*?)^```", page.split(f"## {heading}\n")[1].split("\n## ")[0]),
        {},
    )
    assert blocks
    exec("\n".join(blocks), variables)
    return variables


def significant_studies():
    """As in the manual's first example: t, df, √(n/2) and the critical value."""
    rng = np.random.default_rng(3)
    n = rng.integers(10, 60, 400)
    df, root = 2.0 * n - 2, np.sqrt(n / 2)
    t, critical = nctdist.rvs(df, 0.3 * root, rng=rng), nctdist.isf(0.025, df, 0)
    return [column[t > critical] for column in (t, df, root, critical)]
