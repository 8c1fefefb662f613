"""The tests of a linear model's terms, from its cells' sizes and means and the errors about them."""

import math
from typing import NamedTuple

import numpy as np

from nctdist import ncx2
from nctdist._models.linear import Term, departures, sphericity
from nctdist._numerics.arguments import Array


class TermTest(NamedTuple):
    """The F test of one term."""

    f: float
    dfn: int
    dfd: int
    epsilon: float | None  # Greenhouse and Geisser's, where the term has several contrasts within subjects
    spherical: float  # the p of Mauchly's test


def analyse(term: Term, means: Array, sizes: Array, residuals: Array) -> TermTest:
    """The test of a term. `means` is groups by measurements, and R = `residuals` has the error matrix R′R."""
    among_groups, among_measurements = term.among_groups(), term.among_measurements()
    scores = residuals @ among_measurements
    df = int(sizes.sum()) - len(sizes)
    u = term.u
    scale = abs(scores).max()
    if scale <= 8 * np.spacing(abs(residuals).max()) * math.sqrt(term.measurements):
        return TermTest(math.nan, term.q * u, df * u, None, 1)
    errors = (scores / scale).T @ (scores / scale)
    hypothesis = departures(among_groups, among_groups @ means @ among_measurements / scale, sizes).sum()
    f = float(hypothesis / term.q / (np.trace(errors) / df))
    return TermTest(f, term.q * u, df * u, float(sphericity(errors)) if u > 1 else None, _mauchly(errors, df))


def _mauchly(errors: Array, df: int) -> float:
    if not 1 < (u := len(errors)) <= df:
        return 1
    log_w = np.linalg.slogdet(errors * u / np.trace(errors))[1]
    return float(ncx2.sf(-(df - (2 * u * u + u + 2) / (6 * u)) * log_w, u * (u + 1) / 2 - 1, 0.0))
