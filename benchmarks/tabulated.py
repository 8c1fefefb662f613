"""`tabulate`, beside the plain functions, the normal distribution, NumPy's draws and SciPy's own table of quantiles."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from pages import table
from race import TITLES
from reference import inverse_errors, module_of
from scipy import special, stats
from scipy.stats.sampling import NumericalInversePolynomial
from throughput import processor_time
from variants import on_each, side_by_side

SIZE = 1_000_000
CASES = [("nct", (10, 2)), ("nct", (1000, 60)), ("ncf", (3, 20, 4)), ("ncx2", (3, 4)), ("ncbeta", (2, 3, 4))]
INVERTED = [case for case in CASES if hasattr(stats, case[0])]
Call = Callable[[], object]


def seconds(*calls: Call, repeats: int = 15) -> np.ndarray:
    """The least processor time of each, timed in turn."""
    runs = [[processor_time(call) for call in calls] for _ in range(repeats)]
    return np.min(runs, axis=0)


def contestants(law: str, shapes: tuple[float, ...], name: str) -> tuple[Call, Call, Call, Call]:
    """A new table, one that is already made, the plain function, and the peer."""
    own, rng = module_of(law), np.random.default_rng(1)
    made, p = own.tabulate(*shapes), rng.random(SIZE)
    if name == "rvs":
        calls = (lambda: own.tabulate(*shapes).rvs(SIZE, rng=rng)), partial(made.rvs, SIZE, rng=rng)
        return *calls, partial(own.rvs, *shapes, SIZE, rng=rng), partial(rng.noncentral_chisquare, 3, 4, SIZE)
    at = p if name == "ppf" else made.ppf(p)
    peer = partial(special.ndtri, p) if name == "ppf" else partial(special.ndtr, special.ndtri(p))
    calls = (lambda: getattr(own.tabulate(*shapes), name)(at)), partial(getattr(made, name), at)
    return *calls, partial(getattr(own, name), at, *shapes), peer


def race(law: str, shapes: tuple[float, ...], name: str) -> list[str]:
    *ours, normal = contestants(law, shapes, name)
    *times, peer = seconds(*(each for call in ours for each in on_each(call)), normal, repeats=7)
    new, made, plain = np.reshape(times, (len(ours), -1))
    making = seconds(*on_each(lambda: getattr(module_of(law).tabulate(*shapes), name)(1)))
    figures = (side_by_side(each, ".1f") for each in (making * 1e3, made / SIZE * 1e9, plain / new, peer / new))
    pays_from = np.round(making / (plain - made) * SIZE, -3)
    return [f"{TITLES[law]} {shapes}", f"`{name}`", *figures, side_by_side(pays_from, ",.0f")]


def worst_errors(ppf: Callable[[np.ndarray], np.ndarray], law: str, shapes: tuple[float, ...]) -> str:
    """Of a quantile in the lower half, by the plain cdf: from p = 0.001 on, and from 1e-15 on."""
    own, cells = module_of(law), []
    for least in 1e-3, 1e-15:
        x = own.ppf(np.geomspace(least, 0.49, 5000), *shapes)
        columns = {"x": x, **{f"shape {k}": np.full(x.size, shape) for k, shape in enumerate(shapes)}}
        columns |= {name: getattr(own, name)(x, *shapes) for name in ("cdf", "logcdf", "logpdf")}
        cells.append(f"{inverse_errors(lambda p, *_: ppf(p), 'ppf', columns).max():.0e}")
    return ", ".join(cells)


def inversions() -> Iterator[list[str]]:
    """SciPy's is given its own density and told the median, at its default resolution and near its finest."""
    p = np.random.default_rng(1).random(SIZE)
    for law, shapes in INVERTED:
        own, frozen = module_of(law), getattr(stats, law)(*shapes)
        theirs = partial(NumericalInversePolynomial, frozen, center=own.median(*shapes))
        makers = {
            "`tabulate`": partial(own.tabulate, *shapes),
            "SciPy, 1e-10": partial(theirs, u_resolution=1e-10),
            "SciPy, 1e-14": partial(theirs, u_resolution=1e-14),
        }
        with warnings.catch_warnings(action="ignore"):
            makings = seconds(*(lambda make=make: make().ppf(0.5) for make in makers.values()), repeats=1)
            made = [make() for make in makers.values()]
        uses = seconds(*(partial(each.ppf, p) for each in made), repeats=5)
        for label, each, making, use in zip(makers, made, makings, uses, strict=True):
            figures = f"{making * 1e3:,.1f}", f"{use / SIZE * 1e9:.1f}", worst_errors(each.ppf, law, shapes)
            yield [f"{TITLES[law]} {shapes}", label, *figures]


def sections() -> dict[str, str]:
    header = ["Shapes", "Function", "Making, ms", "Then ns a point", "Plain, ratio", "Peer, ratio", "Pays from, points"]
    return {
        "tables": table(header, (race(*case, name) for case in CASES for name in ("cdf", "pdf", "ppf", "rvs"))),
        "inversions": table(["Shapes", "Table", "Making, ms", "Then ns a point", "Worst errors"], inversions()),
    }
