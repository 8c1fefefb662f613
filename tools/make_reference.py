"""Write the tests' reference values:  python tools/make_reference.py [nct ncf ncx2 ncbeta] [--seed N] [--folder F]

The values come from `nctdist.precise`, which is mpmath throughout and shares no code with the kernels. Besides its
regions, a table has pairs of points on either side of every boundary between methods. Run this again after moving
one; it takes some minutes.
"""

import argparse
import csv
import sys
from pathlib import Path

import boundaries
import mpmath as mp
from reference import COLUMNS, FOLDER, SHAPES, module_of
from regions import SAMPLERS

from nctdist import precise

DIGITS = 20
POINTS = {"nct": 300, "ncf": 150, "ncx2": 150, "ncbeta": 150}  # for each region


def values(law: str, point: boundaries.Point) -> list[str]:
    functions = module_of(law, precise)
    lower, upper, density, slope = (
        getattr(functions, name)(*point, dps=DIGITS + 2) for name in ("cdf", "sf", "pdf", "dcdf_dnc")
    )
    with mp.workdps(DIGITS + 10):
        if abs(lower + upper - 1) > 10.0**-DIGITS:
            raise ArithmeticError(f"the tails do not sum to 1 at {point}")
        logs = [mp.log(own) if own < other else mp.log1p(-other) for own, other in ((lower, upper), (upper, lower))]
        row = (lower, upper, density, *logs, mp.log(density), slope)
        return [mp.nstr(value, DIGITS) if abs(value) > mp.mpf("1e-400") else "0" for value in row]


def write(law: str, seed: int, folder: Path) -> None:
    sampler = SAMPLERS[law](seed, POINTS[law])
    regions = {name: list(zip(*getattr(sampler, name)(), strict=True)) for name in sampler.descriptions()}
    if law == "nct":
        regions |= {"boundaries": list(boundaries.of_t(seed)), "two_peaks": list(boundaries.two_peaks(seed))}
    else:
        regions["boundaries"] = list(boundaries.of_beta(law, seed))
    rows = [("region", "x", *SHAPES[law], "nc", *COLUMNS)]
    for name, points in regions.items():
        print(f"{law} {name}: {len(points)} points", file=sys.stderr)
        rows += [(name, *map(repr, point), *values(law, point)) for point in (tuple(map(float, p)) for p in points)]
    with (folder / f"{law}.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("laws", nargs="*", default=list(SHAPES))
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--folder", type=Path, default=FOLDER)
    args = parser.parse_args()
    for law in args.laws:
        write(law, args.seed, args.folder)
