"""Whole answers of `studies`, with their actual power: the time, and the most memory that is held."""

import time
import tracemalloc
import warnings
from collections.abc import Iterator

import numpy as np
from pages import table

from nctdist import studies

_FOUR = {"test": "repeated", "means": [0, 0.2, 0.3, 0.6], "sds": [1, 1.2, 1.5, 2]}
_TWELVE = {"test": "repeated", "means": np.linspace(0, 0.6, 12), "sds": np.linspace(1, 2, 12)}
_TABLE = [15, 10, 8, 10, 12, 11, 8, 11, 15]
SIZES = {
    "t test": {"d": 0.5},
    "Welch's test": {"d": 0.5, "sd_ratio": 2},
    "ANCOVA": {"test": "ancova", "f": 0.25, "groups": 3, "covariates": 4},
    "Random predictors": {"test": "regression", "f2": 0.15, "predictors": 5, "random": True},
    "Correlation against 0.6": {"test": "correlation", "r": 0.65, "null": 0.6},
    "Rates of 3% and 2%": {"test": "proportions", "rates": [0.03, 0.02]},
    "Four cells": {"test": "chisquare", "proportions": [0.3, 0.3, 0.2, 0.2]},
    "A 3×3 table": {"test": "chisquare", "proportions": _TABLE, "levels": "3x3"},
    "Greenhouse–Geisser, 4 measurements": _FOUR,
    "Greenhouse–Geisser, 12 measurements": _TWELVE,
}


def rows() -> Iterator[list[str]]:
    for name, options in SIZES.items():
        tracemalloc.start()
        answer = studies.sample_size(exact=True, **options)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        times = []
        for question, size in (studies.power, {"n": answer.n}), (studies.sample_size, {}):
            start = time.process_time()
            question(exact=True, **options, **size)
            times.append(f"{1000 * (time.process_time() - start):,.1f}")
        yield [name, "simulated" if answer.standard_error else "exact", *times, f"{peak / 2**20:.0f}"]


def sections() -> dict[str, str]:
    studies.power(test="correlation", n=9, power=0.8)  # loads SciPy
    with warnings.catch_warnings(action="ignore", category=studies.StudyWarning):
        return {"plans": table(["Study", "Power is", "`power`, ms", "`sample_size`, ms", "Peak MiB"], rows())}
