"""Whole answers of `studies`, with their actual power: the time, and the most memory that is held."""

import time
import timeit
import tracemalloc
import warnings
from collections.abc import Callable, Iterator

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
    "Hotelling's test": {"test": "hotelling", "distance": 0.5, "outcomes": 3},
}
_MARGIN = {"sd": 10, "margin": 5}
_UNITS = {"test": "tolerance", "mean": 21, "sd": 2, "lsl": 15}
_CONTRAST = {"test": "repeated", "means": [0, 1, 2], "sd": 4, "correlation": 0.6, "contrast": [-1, 0, 1]}
WITH_ONE_SD = {
    "t test": (studies.sample_size, SIZES["t test"]),
    "Welch's test": (studies.sample_size, SIZES["Welch's test"] | {"exact": True}),
    "ANCOVA": (studies.sample_size, SIZES["ANCOVA"]),
    "Contrast within subjects": (studies.sample_size, _CONTRAST),
    "Bioequivalence in a crossover": (studies.equivalence, {"cv": 0.3, "design": "crossover"}),
    "Equivalence by Welch's test": (studies.equivalence, _MARGIN | {"sd_ratio": 2}),
    "Equivalence with a covariate": (studies.equivalence, _MARGIN | {"correlation": 0.5}),
    "Non-inferiority with a covariate": (studies.equivalence, _MARGIN | {"correlation": 0.5, "better": "higher"}),
    "Half-width": (studies.sample_size, {"sd": 9, "half_width": 3, "assurance": 0.8}),
    "Verification, one limit": (studies.sample_size, _UNITS),
    "Verification, two limits": (studies.sample_size, _UNITS | {"usl": 28}),
}
_MEANS = {"mean": 5.2, "sd": 1.1, "n": 20, "mean2": 4.6, "sd2": 1.3, "n2": 22}
_LIMITS = {"lsl": 9.95, "usl": 10.05}
RESULTS = {
    "Test of a margin": (studies.effect, _MEANS | {"margin": 1}),
    "Bayes factor": (studies.effect, {"t": 2.2, "n": 20, "n2": 20, "bayes": True}),
    "Bayes factor of t = 1,000": (studies.effect, {"t": 1000, "n": 100, "n2": 100, "bayes": True}),
    "Limits for a CV": (studies.effect, {"cv": 0.02, "n": 6}),
    "Verdict against two limits": (studies.tolerance, {"n": 40, "mean": 10, "sd": 0.01} | _LIMITS),
    "Size for limits by rank": (studies.tolerance, {"nonparametric": True, "side": "both"}),
    "Sampling plan for two limits": (studies.plan, {"aql": 0.01, "rql": 0.05} | _LIMITS),
}


def milliseconds(question: Callable[..., object], **options: object) -> float:
    """The least of three times, so that what a first call loads is not counted."""
    return 1000 * min(timeit.repeat(lambda: question(**options), timer=time.process_time, number=1, repeat=3))


def rows() -> Iterator[list[str]]:
    for name, options in SIZES.items():
        tracemalloc.start()
        answer = studies.sample_size(exact=True, **options)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        times = [
            f"{milliseconds(question, exact=True, **options, **size):,.1f}"
            for question, size in ((studies.power, {"n": answer.n}), (studies.sample_size, {}))
        ]
        yield [name, "simulated" if answer.standard_error else "exact", *times, f"{peak / 2**20:.0f}"]


def pilots() -> Iterator[list[str]]:
    for name, (question, options) in WITH_ONE_SD.items():
        plain = milliseconds(question, **options)
        estimated = [milliseconds(question, **options, sd_df=df) for df in (20, 5)]
        yield [name, f"{plain:.1f}", *(f"{spent / plain:.1f}" for spent in estimated)]


def results() -> Iterator[list[str]]:
    for name, (question, options) in RESULTS.items():
        yield [name, f"{milliseconds(question, **options):.1f}"]


def sections() -> dict[str, str]:
    studies.power(test="correlation", n=9, power=0.8)  # so that what it imports is in no peak of memory
    with warnings.catch_warnings(action="ignore", category=studies.StudyWarning):
        return {
            "plans": table(["Study", "Power is", "`power`, ms", "`sample_size`, ms", "Peak MiB"], rows()),
            "pilots": table(["Size", "Known SD, ms", "Times that with `sd_df=20`", "With `sd_df=5`"], pilots()),
            "results": table(["Answer", "Milliseconds"], results()),
        }
