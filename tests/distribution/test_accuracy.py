"""Every function against the table of reference values."""

import make_constants
import numpy as np
import pytest
from make_reference import COLUMNS, inverse_errors, read, relative_error

import nctdist

TABLE = read()


@pytest.mark.parametrize("region", TABLE)
@pytest.mark.parametrize("name", COLUMNS)
def test_forward(name, region):
    columns = TABLE[region]
    points = columns["x"], columns["df"], columns["nc"]
    errors = relative_error(getattr(nctdist, name)(*points), columns[name])
    assert errors.max() <= 5e-15, f"worst at {[column[errors.argmax()] for column in points]}"
    assert np.median(errors) <= 4e-16


@pytest.mark.parametrize("region", TABLE)
@pytest.mark.parametrize("name", ["ppf", "isf", "ilogcdf", "ilogsf", "nc_from_cdf", "nc_from_sf"])
def test_inverse(name, region):
    assert np.all(inverse_errors(getattr(nctdist, name), name, TABLE[region]) <= 5e-15)


def test_constants_are_those_the_generator_writes():
    assert make_constants.TARGET.read_text(encoding="utf-8") == make_constants.source()


@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("sf", (16.45194257927332, 123704160.5298321, 9.586992598408571)),  # the loop's step, on its steeper side
        ("dcdf_dnc", (9.726438708364793, 1.1838625233553343e-24, 9.643565581682829)),  # terms that dip, then rise
        ("cdf", (9.432350502040243e-157, 3.34453451707e-313, 0.630992970924847)),  # subnormal terms
        ("cdf", (1e-100, 5e-324, 10.0)),
        ("cdf", (35.3779890627292, 5.554958799893157e-271, 34.9054301472788)),  # Φ(−δ) outweighs the expansion
        ("pdf", (1.7976931348623157e308, 3.0, 1.7976931348623157e308)),
    ],
)
def test_hard_points(name, point):
    true = float(getattr(nctdist.precise, name)(*point, dps=20))
    assert relative_error(getattr(nctdist, name)(*point), true) <= 5e-15
