"""Points on either side of each switch in the kernels."""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from regions import Sampler

sys.path.insert(1, str(Path(__file__).parents[1]))

from kernels.beta import ladder, loop, saddle
from kernels.elementary.incomplete import SLOW_BELOW
from kernels.t import cylinder, density, incomplete_gamma
from nctdist._arrays.function import named

PAIRS = 6  # for each boundary
SIDES = (1 - 1e-13, 1 + 1e-13)
Point = tuple[float, ...]


def between_methods(law: str, near: np.ndarray) -> Iterator[Point]:
    """Bisect along each argument in turn, between points that get different methods, down to adjacent doubles."""
    method, found = named("_method" if law == "nct" else f"_{law}_method"), Counter[tuple[float, ...]]()
    for axis in range(len(near)):
        one, other = near.copy(), near.copy()
        other[axis] *= 4
        for _ in range(60):
            middle = 0.5 * (one + other)
            same = method(*middle) == method(*one)
            one, other = np.where(same, middle, one), np.where(same, other, middle)
        for first, second, methods in zip(one.T, other.T, np.sort([method(*one), method(*other)], 0).T, strict=True):
            if methods[0] != methods[1] and found[axis, *methods] < PAIRS // 3:
                found[axis, *methods] += 1
                yield from (tuple(first), tuple(second))


def of_t(seed: int) -> Iterator[Point]:
    wide, few = Sampler(seed, 40_000), Sampler(seed, PAIRS)
    x, df, nc = wide.size(1e-3, 1e3), wide.size(1e-3, 1e3), wide.either_sign(0.05, 40)
    scale = np.where(wide.uniform(0, 1) < 0.3, wide.size(1, 1e45), 1)
    yield from between_methods(
        "nct", np.array([x * scale ** wide.pick(0, 0.25), df * scale, nc * scale ** wide.pick(0, 0.25)])
    )

    df, nc, small_df, small_nc = few.size(0.01, 2), few.uniform(13, 30), few.size(0.1, 20), few.uniform(0.5, 6)
    for side in SIDES:
        cases = [(df, nc, 2 * w * side / nc**2) for w in (1, incomplete_gamma._UPWARD_FROM)]
        cases.append((df, small_nc + 2, SLOW_BELOW * side))
        cases.append((np.full(PAIRS, cylinder._CROWDED_BELOW * side), few.uniform(10, 11), 1e-3))
        cases.append(
            (small_df, -small_nc, 1 - density._ALTERNATING_UP_TO * side / (small_df / 2 + 1) / (small_nc**2 / 2))
        )
        cases += [(np.full(PAIRS, (cylinder._LEAST_ORDER - k) * side), -small_nc, 0.5) for k in (0.5, 1.5)]
        for n, delta, c in cases:
            yield from zip(np.sqrt(n * (1 - c) / c), n, delta, strict=True)


def two_peaks(seed: int) -> Iterator[Point]:
    """For the t, df so small that the mass of S near 0 competes with the saddle point, down to subnormal df."""
    few = Sampler(seed, 60)
    nc = few.uniform(5, 38.5)
    df = np.maximum(np.exp(-(nc**2) / 2) * few.size(1e-4, 1e4), 5e-324)
    yield from zip(np.sqrt(df) * few.size(0.5, 1e4), df, nc, strict=True)


def _inside_beta(few: Sampler, side: float) -> Iterator[tuple[np.ndarray | float, ...]]:
    """y, a, b and μ at the switches within a method."""
    a, mu, small, w = few.size(0.01, 20), few.size(60, 1e4), few.size(1e-3, 1), few.size(0.05, 30)
    yield 1 - w / (a + mu), a, saddle.LEAST_ORDER * side, mu
    yield 1 - w / (a + mu), a, w, mu  # a raised b changes its tail, and so its sum, at the mean
    yield 0.5, 100 * a + 60, (100 * a + 60) * side, 0  # the path changes its focus
    yield few.uniform(0.9, 1), small * loop._CROWDED_BELOW, (side - small) * loop._CROWDED_BELOW, few.uniform(55, 60)
    yield few.uniform(0.9, 1), small * 1e-24, 1e-24 * side, few.uniform(55, 60)  # the term j = 0 rivals the integral
    yield 0.5, loop._GAUSSIAN * side, loop._GAUSSIAN * side, few.size(1e28, 1e31)
    yield 1 - SLOW_BELOW * side, a, small + 1, few.uniform(5, 30)
    yield side / (a + 8), 0.3 * small, a, 0.3 * small  # the central tail leaves its continued fraction
    yield few.size(1e-6, 0.9), ladder._HEAVY_BELOW * side, a, small
    yield 1 - few.size(1e-6, 0.9), a, ladder._HEAVY_BELOW * side, small


def of_beta(law: str, seed: int) -> Iterator[Point]:
    """For the beta, F or chi-square."""
    wide = Sampler(seed, 20_000)
    shapes = [wide.size(1e-3, 400) for _ in range(1 if law == "ncx2" else 2)]
    x = wide.uniform(0, 0.25) ** wide.pick(1, 5) if law == "ncbeta" else wide.size(1e-3, 400)
    yield from between_methods(law, np.array([x, *shapes, wide.size(0.01, 400)]))
    for side in SIDES if law != "ncx2" else ():
        for case in _inside_beta(Sampler(seed, PAIRS), side):
            y, a, b, mu = np.broadcast_arrays(*case)
            point = (y, a, b, 2 * mu) if law == "ncbeta" else (b * y / (a * (1 - y)), 2 * a, 2 * b, 2 * mu)
            yield from zip(*point, strict=True)
