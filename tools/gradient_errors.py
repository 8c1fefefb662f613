"""Errors against the reference derivatives. Run it to write the table in docs/gradients.md."""

from collections import defaultdict

import numpy as np
import reference
from pages import fill, table
from reference import SHAPES, Columns, module_of

import nctdist

FOLDER = reference.FOLDER / "gradients"


def names_of(law: str) -> tuple[str, ...]:
    return "x", *SHAPES[law], "nc"


def errors_of(law: str, columns: Columns, plain: bool = False) -> Columns:
    """For each reference column, the error relative to the derivative and, unless `plain`, its usual size.

    A derivative can pass through zero. The usual size is 1/θ for a shape θ; for the density, add that of the tail's.
    """
    own = module_of(law)
    point = [columns[name] for name in names_of(law)]
    errors = {}
    lower, upper, density = (nctdist.value_and_grad(f, *point)[1] for f in (own.logcdf, own.logsf, own.logpdf))
    for k, name in enumerate(names_of(law)):
        usual = 1 / columns[name] if name in SHAPES[law] else 0
        for key, found in (f"tail_{name}", np.where(columns["upper"], upper[k], lower[k])), (f"pdf_{name}", density[k]):
            size = abs(columns[key]) + (0 if plain else usual)
            errors[key] = abs(found - columns[key]) / size
            usual = size
    return errors


def _table() -> str:
    groups = defaultdict(list)
    count = 0
    for law in SHAPES:
        for region, columns in reference.read(law, FOLDER).items():
            if region == "remote":
                continue
            count += columns["x"].size
            scaled = errors_of(law, columns)
            plain = errors_of(law, columns, plain=True)
            for key in scaled:
                of, name = key.split("_")
                group = groups[of, "degrees of freedom" if name in SHAPES[law] else f"`{name}`"]
                group.append((scaled[key], plain[key], plain[key] if region == "everyday" else np.empty(0)))

    def cells(errors: np.ndarray) -> str:
        return ", ".join(f"{value:.0e}" for value in np.quantile(errors, [0.5, 0.9, 1]))

    titles = {"tail": "the smaller tail", "pdf": "the density"}
    rows = [
        [titles[of], name, *(cells(np.concatenate(errors)) for errors in zip(*group, strict=True))]
        for (of, name), group in sorted(groups.items(), reverse=True)
    ]
    return table(["Logarithm of", "In", f"Scaled, {count} points", "Plain", "Plain, `everyday` alone"], rows)


if __name__ == "__main__":
    fill("gradients.md", {"errors": _table()})
    print(_table())
