"""Write the tests' reference values:  python tools/make_reference.py [SEED [POINTS [FILE]]]

The values come from `nctdist.precise`, which is mpmath throughout and shares no code with the kernels. Besides the ten
regions, the table has pairs of points on either side of every boundary between methods. Run this again after moving
one; it takes some minutes.
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import mpmath as mp
import numpy as np
from regions import DESCRIPTIONS, Sampler

from kernels.elementary.incomplete import SLOW_BELOW
from kernels.t import cylinder, density, incomplete_gamma
from nctdist import precise
from nctdist._arrays.function import named

TABLE = Path(__file__).parents[1] / "tests/reference.csv"
COLUMNS = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "dcdf_dnc")
DIGITS = 20
_method = named("_method")
PAIRS = 6  # for each boundary
Point = tuple[float, float, float]


def read(path: Path = TABLE) -> dict[str, dict[str, np.ndarray]]:
    """The table, as columns of doubles for each region."""
    regions = defaultdict(list)
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            regions[row.pop("region")].append(row)
    return {name: {k: np.array([float(row[k]) for row in rows]) for k in rows[0]} for name, rows in regions.items()}


def relative_error(found: np.ndarray, true: np.ndarray) -> np.ndarray:
    """Relative to the true value, or to the least normal double below that. Equal infinities agree; NaN is infinite."""
    with np.errstate(all="ignore"):
        error = abs(found - true) / np.maximum(abs(true), sys.float_info.min)
    return np.where(found == true, 0, np.where(np.isnan(error), np.inf, error))


def inverse_errors(function: Callable[..., np.ndarray], name: str, columns: dict[str, np.ndarray]) -> np.ndarray:
    """The error of each root, over |root| plus the probability over its slope.

    The function has nctdist's arguments for that name. It is given the smaller tails that still pin their root down.
    """
    tail = "sf" if name.endswith("sf") else "cdf"
    x, df, nc, p, logp = (columns[key] for key in ("x", "df", "nc", tail, f"log{tail}"))
    with np.errstate(all="ignore"):
        root, reach, arguments, usable = x, np.exp(logp - columns["logpdf"]), (p, df, nc), p > sys.float_info.min
        if name.startswith("nc"):
            root, reach, arguments = nc, p / -columns["dcdf_dnc"], (p, x, df)
        elif name.startswith("ilog"):
            reach, arguments, usable = reach * -logp, (logp, df, nc), logp > -1e12
        usable &= (p <= 0.5) & (reach < 1e10 * abs(root))
        errors = abs(function(*(column[usable] for column in arguments)) - root[usable]) / (abs(root) + reach)[usable]
    return np.where(np.isnan(errors), np.inf, errors)


def values(point: Point) -> list[str]:
    lower, upper = precise.cdf(*point, dps=DIGITS + 2), precise.sf(*point, dps=DIGITS + 2)
    density_, slope = precise.pdf(*point, dps=DIGITS + 2), precise.dcdf_dnc(*point, dps=DIGITS + 2)
    with mp.workdps(DIGITS + 10):
        if abs(lower + upper - 1) > 10.0**-DIGITS:
            raise ArithmeticError(f"the tails do not sum to 1 at {point}")
        logs = [mp.log(own) if own < other else mp.log1p(-other) for own, other in ((lower, upper), (upper, lower))]
        row = (lower, upper, density_, *logs, mp.log(density_), slope)
        return [mp.nstr(value, DIGITS) if abs(value) > mp.mpf("1e-400") else "0" for value in row]


def dispatcher_boundaries(sampler: Sampler) -> Iterator[Point]:
    """Bisect along one argument, between points that get different methods, down to adjacent doubles."""
    found = defaultdict(int)
    wide = Sampler(sampler.rng.integers(2**32), 40_000)
    for axis in (0, 1, 2):
        x, df, nc = wide.size(1e-3, 1e3), wide.size(1e-3, 1e3), wide.either_sign(0.05, 40)
        scale = np.where(wide.uniform(0, 1) < 0.3, wide.size(1, 1e45), 1)
        near = np.array([x * scale ** wide.pick(0, 0.25), df * scale, nc * scale ** wide.pick(0, 0.25)])
        far = near.copy()
        far[axis] *= 4
        for _ in range(60):
            middle = 0.5 * (near + far)
            same = _method(*middle) == _method(*near)
            near, far = np.where(same, middle, near), np.where(same, far, middle)
        for one, other, methods in zip(near.T, far.T, np.sort([_method(*near), _method(*far)], axis=0).T, strict=True):
            if methods[0] != methods[1] and found[axis, *methods] < PAIRS // 3:
                found[axis, *methods] += 1
                yield from (tuple(one), tuple(other))


def inner_boundaries(sampler: Sampler) -> Iterator[Point]:
    """The switches inside a method, and that of the density, approached from their own formulas."""
    few = Sampler(sampler.rng.integers(2**32), PAIRS)
    df, nc, small_df, small_nc = few.size(0.01, 2), few.uniform(13, 30), few.size(0.1, 20), few.uniform(0.5, 6)
    for side in (1 - 1e-13, 1 + 1e-13):
        cases = [(df, nc, 2 * w * side / nc**2) for w in (1, incomplete_gamma._UPWARD_FROM)]
        cases.append((df, small_nc + 2, SLOW_BELOW * side))
        cases.append(
            (small_df, -small_nc, 1 - density._ALTERNATING_UP_TO * side / (small_df / 2 + 1) / (small_nc**2 / 2))
        )
        cases += [(np.full(PAIRS, (cylinder._LEAST_ORDER - k) * side), -small_nc, 0.5) for k in (0.5, 1.5)]
        for n, delta, c in cases:
            yield from zip(np.sqrt(n * (1 - c) / c), n, delta, strict=True)


def two_peaks(sampler: Sampler) -> Iterator[Point]:
    """df so small that the mass of S near 0 competes with the saddle point, down to subnormal df."""
    few = Sampler(sampler.rng.integers(2**32), 60)
    nc = few.uniform(5, 38.5)
    df = np.maximum(np.exp(-(nc**2) / 2) * few.size(1e-4, 1e4), 5e-324)
    yield from zip(np.sqrt(df) * few.size(0.5, 1e4), df, nc, strict=True)


def main(seed: int = 2026, count: int = 300, path: Path = TABLE) -> None:
    sampler = Sampler(seed, count)
    regions = {name: list(zip(*getattr(sampler, name)(), strict=True)) for name in DESCRIPTIONS}
    regions["boundaries"] = [*dispatcher_boundaries(sampler), *inner_boundaries(sampler)]
    regions["two_peaks"] = list(two_peaks(sampler))
    rows = [("region", "x", "df", "nc", *COLUMNS)]
    for name, points in regions.items():
        print(f"{name}: {len(points)} points", file=sys.stderr)
        rows += [(name, *map(repr, point), *values(point)) for point in (tuple(map(float, p)) for p in points)]
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main(*(convert(word) for convert, word in zip((int, int, Path), sys.argv[1:], strict=False)))
