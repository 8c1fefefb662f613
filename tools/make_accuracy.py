"""Write the table of docs/accuracy.md from the tests' reference values:  python tools/make_accuracy.py"""

import numpy as np
from make_reference import inverse_errors, read, relative_error
from pages import fill, table
from regions import DESCRIPTIONS

import nctdist

FORWARD = (("cdf", "sf"), ("pdf", "dcdf_dnc"), ("logcdf", "logsf", "logpdf"))
INVERSE = (("ppf", "isf", "ilogcdf", "ilogsf"), ("nc_from_cdf", "nc_from_sf"))
EXTRA = {"boundaries": "both sides of every switch between methods", "two_peaks": "df near exp(-nc²/2), down to 5e-324"}


def summary(errors: list[np.ndarray]) -> str:
    joined = np.concatenate(errors) * 1e16
    return f"{np.median(joined):.1f}, {joined.max():.0f}" if joined.size else "none usable"


def row(region: str, columns: dict[str, np.ndarray]) -> list[str]:
    points = columns["x"], columns["df"], columns["nc"]
    cells = [summary([relative_error(getattr(nctdist, f)(*points), columns[f]) for f in names]) for names in FORWARD]
    cells += [summary([inverse_errors(getattr(nctdist, f), f, columns) for f in names]) for names in INVERSE]
    return [f"`{region}`", (DESCRIPTIONS | EXTRA)[region], str(points[0].size), *cells]


if __name__ == "__main__":
    header = ["Region", "Inputs", "Points", "Tails", "Derivatives", "Logarithms", "Roots in x", "Roots in nc"]
    text = table(header, [row(*item) for item in read().items()])
    fill("accuracy.md", {"errors": text})
    print(text)
