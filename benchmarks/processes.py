"""The coverage of the limits from a moving range and of Cpm, and how often sound samples draw a note.

Run `python benchmarks/processes.py`, for docs/processes.md. The simulations are seeded.
"""

import warnings
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from nctdist import studies
from nctdist._models.processes.capability import judge, on_target
from nctdist._models.processes.subgroups import MovingRange, Spread
from nctdist._models.summary import Summary

RUNS, SAMPLES = 40_000, 3000
RNG = np.random.default_rng(0)


def moving_range() -> Iterator[float]:
    for n in 5, 10, 30, 200:
        data = RNG.normal(size=(RUNS, n))
        spread = Spread(*np.transpose([MovingRange().add(row).spread("") for row in data]))
        found = judge(Summary(n, 0, data.mean(axis=1)), spread, -1.5, 4.5, 0.95, "two-sided")
        for estimate, truth in (found.cp, 1), (found.cpl, 0.5), (found.cpu, 1.5):
            assert estimate is not None
            yield float(np.mean((estimate.low <= truth) & (truth <= estimate.high)))


def cpm() -> Iterator[float]:
    for n, off in product((5, 10, 30, 200), (0, 0.5, 1, 3)):
        data = RNG.normal(off, 1, (RUNS, n))
        sample, spread = Summary(n, 0, data.mean(axis=1)), Spread(data.std(axis=1, ddof=1), n - 1)
        found, truth = on_target(sample, spread, -6, 6, 0, 0.95, "two-sided"), 2 / np.hypot(1, off)
        yield np.mean((found.low <= truth) & (truth <= found.high))


def sound() -> dict[str, np.ndarray]:
    """Rounded normal values, beside row numbers and labels that have nothing to do with them."""
    n = RNG.choice([12, 20, 40, 100, 300])
    rows, values = np.arange(n), RNG.normal(50, 2, n).round(RNG.integers(1, 4))
    return {"row": rows + 1, "lot": rows * 4 // n, "by": RNG.choice([*"abc"], n), "arm": rows % 2, "y": values}


if __name__ == "__main__":
    for name, rates in ("moving range", list(moving_range())), ("Cpm", list(cpm())):
        print(f"{name}, n from 5 to 200: 95% limits cover {min(rates):.1%} to {max(rates):.1%}")
    warnings.simplefilter("ignore", studies.StudyWarning)
    for name, question in ("tolerance", partial(studies.tolerance)), ("effect", partial(studies.effect, by="arm")):
        noted = [bool(question(sound(), column="y").notes) for _ in range(SAMPLES)]
        print(f"{name}: {np.mean(noted):.1%} of sound samples draw a note")
