"""Write the tests' reference derivatives:  python tools/make_gradients.py [--seed N] [--points N] [--folder F]

They are central differences of `nctdist.precise`, over so short a step that twenty digits are right. A row has the
derivatives of the logarithms of the smaller tail and of the density; all others follow from those and the values.
"""

import argparse
import csv
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import mpmath as mp
import numpy as np
from gradient_errors import FOLDER, names_of
from reference import SHAPES, module_of
from regions import SAMPLERS

from nctdist import precise

DIGITS = 20
STEP = Fraction(1, 2**90)  # relative; the narrowest distribution here has a relative width of 2⁻⁴⁰
Point = tuple[float, ...]


def derivative(law: str, name: str, point: Point, place: int) -> str:
    exact = list(map(Fraction, point))
    function = getattr(module_of(law, precise), name)
    is_nc = place == len(point) - 1
    step = STEP * (abs(exact[place]) or 1)
    ends = (step, 0 if is_nc and exact[place] == 0 else -step)  # only the t has a negative nc
    with mp.workdps(DIGITS + 40):
        high, low = (function(*exact[:place], exact[place] + by, *exact[place + 1 :], dps=DIGITS + 38) for by in ends)
        return mp.nstr(mp.log(high / low) / mp.mpf(float(ends[0] - ends[1])), DIGITS)


def remote(law: str, rng: np.random.Generator, count: int) -> Iterator[Point]:
    """Tails from exp(−1e7) to exp(−1e24), across the change to the exponent's own derivatives."""
    for _ in range(count):
        size = 10 ** rng.uniform(4, 12)
        shapes = 10 ** rng.uniform(0, rng.choice([2, 22]), len(SHAPES[law]))
        if law == "nct":
            yield rng.choice([-1, 1]) * 10 ** rng.uniform(-1, 3), *shapes, size
        else:
            yield rng.uniform(0.1, 0.9), *shapes, size**2


def write(law: str, seed: int, count: int, folder: Path) -> None:
    sampler = SAMPLERS[law](seed, count)
    names = names_of(law)
    regions = {
        name: zip(*getattr(sampler, name)(), strict=True) for name in sampler.descriptions() if name != "extreme"
    }
    if "tiny_df" in regions:  # where two parts of a tail cross, and the differences must shorten their step
        regions["tiny_df"] = zip(*SAMPLERS[law](seed, 5 * count).tiny_df(), strict=True)
    regions["remote"] = remote(law, sampler.rng, count)
    rows = [("region", *names, "upper", *(f"{of}_{name}" for of in ("tail", "pdf") for name in names))]
    for region, points in regions.items():
        print(law, region, file=sys.stderr)
        for point in (tuple(map(float, point)) for point in points):
            upper = module_of(law, precise).cdf(*point, dps=5) > 0.5
            cells = [
                derivative(law, of, point, k) for of in ("sf" if upper else "cdf", "pdf") for k in range(len(point))
            ]
            rows.append((region, *map(repr, point), int(upper), *cells))
    folder.mkdir(exist_ok=True)
    with (folder / f"{law}.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("laws", nargs="*", default=list(SHAPES))
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--points", type=int, default=20, help="for each region")
    parser.add_argument("--folder", type=Path, default=FOLDER)
    args = parser.parse_args()
    for law in args.laws:
        write(law, args.seed, args.points, args.folder)
