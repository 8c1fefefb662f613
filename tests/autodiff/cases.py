"""What the tests of the three frameworks share."""

import os
import re
import warnings
from functools import cache
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from reference import module_of

import nctdist

SHAPES = {"nct": (6.5, -1.25), "ncf": (3.5, 11.0, 4.0), "ncx2": (2.5, 6.0), "ncbeta": (2.5, 4.0, 3.0)}  # and nc
CLASSES = {"nct": "NoncentralT", "ncf": "NoncentralF", "ncx2": "NoncentralChiSquare", "ncbeta": "NoncentralBeta"}
FUNCTIONS = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf", "nc_from_cdf", "nc_from_sf")
LEVELS = np.array([0.02, 0.3, 0.7])

each_law = pytest.mark.parametrize("law", SHAPES)
# The adapters treat all functions alike, so each is tried with one distribution.
each_function = pytest.mark.parametrize(("law", "name"), list(zip([*SHAPES] * 3, FUNCTIONS, strict=False)))


def adapter(name):
    """That of a framework. Without the framework its tests skip, unless NCTDIST_TEST_ALL is set."""
    with warnings.catch_warnings(action="ignore"):  # the frameworks' own, as they load
        try:
            return import_module(f"nctdist.autodiff.{name}")
        except ModuleNotFoundError as error:
            if os.environ.get("NCTDIST_TEST_ALL"):
                raise
            pytest.skip(str(error), allow_module_level=True)


def case(law, name):
    """A function, and three points for it."""
    own, shapes = module_of(law), SHAPES[law]
    x = own.ppf(LEVELS, *shapes)
    arguments = (LEVELS, *shapes) if name in ("ppf", "isf") else (x, *shapes)
    if name.startswith("nc"):
        arguments = (LEVELS if name == "nc_from_cdf" else 1 - LEVELS, x, *shapes[:-1])
    return getattr(own, name), [np.array(a) for a in np.broadcast_arrays(*arguments)]


def slope_of_mean(law):
    """The derivatives of the mean in the shapes and nc, from its formula."""
    point, mean = np.array(SHAPES[law]), module_of(law).mean
    return [(mean(*point + step) - mean(*point - step)) / 2e-5 for step in 1e-5 * np.eye(point.size)]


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
