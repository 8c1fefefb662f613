"""Write the tables of docs/accuracy.md from the tests' reference values:  python tools/make_accuracy.py"""

import numpy as np
from pages import fill, table
from reference import Columns, errors_of, read
from regions import SAMPLERS

GROUPS = {
    "Tails": ("cdf", "sf"),
    "Derivatives": ("pdf", "dcdf_dnc"),
    "Logarithms": ("logcdf", "logsf", "logpdf"),
    "Roots in x": ("ppf", "isf", "ilogcdf", "ilogsf"),
    "Roots in nc": ("nc_from_cdf", "nc_from_sf"),
}
EXTRA = {"boundaries": "both sides of every switch", "two_peaks": "df near exp(-nc²/2), down to 5e-324"}


def summary(errors: list[np.ndarray]) -> str:
    joined = np.concatenate(errors) * 1e16
    return f"{np.median(joined):.1f}, {joined.max():.0f}" if joined.size else "none usable"


def row(law: str, region: str, columns: Columns) -> list[str]:
    cells = [summary([errors_of(law, name, columns) for name in names]) for names in GROUPS.values()]
    return [f"`{region}`", (SAMPLERS[law].descriptions() | EXTRA)[region], str(columns["x"].size), *cells]


if __name__ == "__main__":
    header = ["Region", "Inputs", "Points", *GROUPS]
    tables = {law: table(header, [row(law, *item) for item in read(law).items()]) for law in SAMPLERS}
    fill("accuracy.md", tables)
    print(*tables.values(), sep="\n\n")
