"""Draws, moments and the central distributions, each beside the nearest thing in NumPy or SciPy."""

import timeit
from collections.abc import Iterator
from functools import partial

import numpy as np
import scipy.stats
from pages import table
from scipy import special
from variants import on_each, side_by_side

import nctdist

SIZE = 100_000
PAIRS = [  # ours and theirs; the capitals are arrays
    ("rvs(10, 2, SIZE, rng=rng)", "scipy.stats.nct.rvs(10, 2, size=SIZE, random_state=rng)"),
    ("ncf.rvs(3, 20, 4, SIZE, rng=rng)", "rng.noncentral_f(3, 20, 4, SIZE)"),
    ("ncx2.rvs(3, 4, SIZE, rng=rng)", "rng.noncentral_chisquare(3, 4, SIZE)"),
    ("ncx2.rvs(3, 4, rng=rng)", "scipy.stats.ncx2.rvs(3, 4, random_state=rng)"),
    ("stats.nct.stats(N, X, moments='mvsk')", "scipy.stats.nct.stats(N, X, moments='mvsk')"),
    ("stats.ncx2.stats(N, X, moments='mvsk')", "scipy.stats.ncx2.stats(N, X, moments='mvsk')"),
    ("cdf(X, N, 0)", "special.stdtr(N, X)"),
    ("ppf(P, N, 0)", "special.stdtrit(N, P)"),
    ("ncf.cdf(X, M, N, 0)", "special.fdtr(M, N, X)"),
    ("ncf.ppf(P, M, N, 0)", "special.fdtri(M, N, P)"),
    ("ncx2.cdf(X, M, 0)", "special.chdtr(M, X)"),
    ("ncx2.isf(P, M, 0)", "special.chdtri(M, P)"),
    ("ncbeta.cdf(P, M, N, 0)", "special.betainc(M, N, P)"),
    ("ncbeta.ppf(P, M, N, 0)", "special.betaincinv(M, N, P)"),
]
_RANGES = {"X": (0, 5), "P": (0, 1), "M": (1, 10), "N": (5, 100)}


def rows() -> Iterator[list[str]]:
    rng = np.random.default_rng(1)
    names = {name: getattr(nctdist, name) for name in ("rvs", "cdf", "ppf", "ncf", "ncx2", "ncbeta", "stats")}
    names |= {name: rng.uniform(*ends, SIZE) for name, ends in _RANGES.items()}
    names |= {"rng": rng, "scipy": scipy, "special": special, "SIZE": SIZE}
    for call, peer in PAIRS:
        # Each runs twice in a row, or the first variant alone would find the caches cold.
        timers = [partial(timeit.repeat, code, globals=names, number=1, repeat=2) for code in (call, peer)]
        runs = [[min(timer()) for timer in (*on_each(timers[0]), timers[1])] for _ in range(8)]
        *ours, theirs = np.min(runs, axis=0) * 1e9 / np.shape(eval(call, names) + np.zeros(1))[-1]
        ratios = side_by_side(theirs / np.array(ours), ".1f")
        yield [f"`{call}`", side_by_side(ours, ",.0f"), f"`{peer.partition('(')[0]}`", ratios]


def sections() -> dict[str, str]:
    return {"nearest": table(["Call", "ns a point", "Peer", "Ratio"], rows())}
