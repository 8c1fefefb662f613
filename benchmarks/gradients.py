"""The cost of derivatives in values, and of `fit` beside SciPy's."""

import statistics
from collections.abc import Callable
from functools import partial

import numpy as np
from pages import table
from race import TITLES
from reference import module_of, points_of, read
from scipy import stats
from throughput import processor_time

import nctdist

FITS = [  # the distribution, its true shapes, the size of a sample, and what is held fixed
    ("nct", (5, 1.5), 1000, {}),
    ("nct", (5, 1.5), 10_000, {}),
    ("ncf", (4, 9, 6), 1000, {"floc": 0, "fscale": 1}),
    ("ncx2", (3, 8), 1000, {"floc": 0, "fscale": 1}),
    ("ncx2", (30, 350), 40, {"floc": 0}),  # a ridge, which takes several starts
]
SAMPLES = 7


def ratios(first: Callable[[], object], *others: Callable[[], object], repeats: int) -> list[float]:
    """Each other's processor time over the first's, timed in turn."""
    runs = [[processor_time(call) for call in (first, *others)] for _ in range(repeats)]
    least = np.min(runs, axis=0)
    return list(least[1:] / least[0])


def costs(law: str, name: str) -> list[str]:
    function, regions = getattr(module_of(law), name), {}
    for region, columns in read(law).items():
        if region not in ("extreme", "boundaries", "two_peaks"):
            point = [np.resize(column, 16_000) for column in points_of(columns)]
            calls = (partial(nctdist.value_and_grad, function, *point, wrt=wrt) for wrt in (("x", "nc"), None))
            regions[region] = ratios(partial(function, *point), *calls, repeats=9)
    worst = np.max(list(regions.values()), axis=0)
    return [f"{usual:.1f}, {most:.1f}" for usual, most in zip(regions["everyday"], worst, strict=True)]


def fit(law: str, shapes: tuple[float, ...], size: int, fixed: dict[str, float]) -> list[str]:
    ours, theirs = getattr(nctdist.stats, law), getattr(stats, law)
    samples = (theirs.rvs(*shapes, size=size, random_state=seed) for seed in range(1, SAMPLES + 1))
    found = [ratios(*(partial(own.fit, data, **fixed) for own in (ours, theirs)), repeats=2)[0] for data in samples]
    call = f"`{law}.fit(data{''.join(f', {key}={value}' for key, value in fixed.items())})`"
    return [call, str(shapes), f"{size:,}", *(f"{pick(found):.1f}" for pick in (min, statistics.median, max))]


def sections() -> dict[str, str]:
    names = ("logpdf", "logcdf")
    header = ["", *(f"`{name}`, {wanted}" for name in names for wanted in ("x and `nc`", "all"))]
    rows = [[title, *(cell for name in names for cell in costs(law, name))] for law, title in TITLES.items()]
    fits = table(["Call", "True shapes", "Data", "Least ratio", "Median", "Greatest"], [fit(*case) for case in FITS])
    return {"gradients": table(header, rows), "fits": fits}
