"""The tables of reference values, and errors against them."""

import csv
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

import numpy as np

import nctdist

FOLDER = Path(__file__).parents[1] / "tests/reference"
SHAPES = {"nct": ("df",), "ncf": ("dfn", "dfd"), "ncx2": ("df",), "ncbeta": ("a", "b")}
COLUMNS = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "dcdf_dnc")
INVERSES = ("ppf", "isf", "ilogcdf", "ilogsf", "nc_from_cdf", "nc_from_sf")
Columns = dict[str, np.ndarray]


def module_of(law: str, package: ModuleType = nctdist) -> ModuleType:
    """The functions of a distribution, in `nctdist` or in `nctdist.precise`."""
    return package if law == "nct" else getattr(package, law)


def read(law: str = "nct", folder: Path = FOLDER) -> dict[str, Columns]:
    """A distribution's table, as columns of doubles for each region."""
    regions = defaultdict(list)
    with (folder / f"{law}.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            regions[row.pop("region")].append(row)
    return {name: {k: np.array([float(row[k]) for row in rows]) for k in rows[0]} for name, rows in regions.items()}


def points_of(columns: Columns) -> list[np.ndarray]:
    """x, the shapes and nc."""
    return [column for name, column in columns.items() if name not in COLUMNS]


def relative_error(found: np.ndarray, true: np.ndarray, least: float = sys.float_info.min) -> np.ndarray:
    """Relative to the true value, or to `least` below that. Equal infinities agree; NaN is infinite."""
    with np.errstate(all="ignore"):
        error = abs(found - true) / np.maximum(abs(true), least)
    return np.where(found == true, 0, np.where(np.isnan(error), np.inf, error))


def forward_errors(function: Callable[..., np.ndarray], name: str, columns: Columns) -> np.ndarray:
    """The log density of all but the t can cross zero, so its error is relative to at least 1."""
    least = 1 if name == "logpdf" else sys.float_info.min
    return relative_error(function(*points_of(columns)), columns[name], least)


def inverse_errors(function: Callable[..., np.ndarray], name: str, columns: Columns) -> np.ndarray:
    """The error of each root, over |root| plus the probability over its slope.

    The function has nctdist's arguments for that name. It is given the smaller tails that still pin their root down.
    """
    tail = "sf" if name.endswith("sf") else "cdf"
    (x, *shapes, nc), p, logp = points_of(columns), columns[tail], columns[f"log{tail}"]
    with np.errstate(all="ignore"):
        root, reach, arguments, usable = x, np.exp(logp - columns["logpdf"]), (p, *shapes, nc), p > sys.float_info.min
        if name.startswith("nc"):
            root, reach, arguments = nc, p / abs(columns["dcdf_dnc"]), (p, x, *shapes)
        elif name.startswith("ilog"):
            reach, arguments, usable = reach * -logp, (logp, *shapes, nc), logp > -1e12
        usable &= (p <= 0.5) & (reach / 1e10 < abs(root))
        errors = abs(function(*(column[usable] for column in arguments)) - root[usable]) / (abs(root) + reach)[usable]
    return np.where(np.isnan(errors), np.inf, errors)


def errors_of(law: str, name: str, columns: Columns) -> np.ndarray:
    """Those of one of nctdist's own functions."""
    return (forward_errors if name in COLUMNS else inverse_errors)(getattr(module_of(law), name), name, columns)
