"""Every function against the tables of reference values."""

from fractions import Fraction

import make_constants
import numpy as np
import pytest
from reference import COLUMNS, INVERSES, SHAPES, errors_of, module_of, points_of, read, relative_error

import nctdist

TABLES = {(law, region): columns for law in SHAPES for region, columns in read(law).items()}


@pytest.mark.parametrize(("law", "region"), TABLES)
def test_forward(law, region):
    for name in COLUMNS:
        errors = errors_of(law, name, TABLES[law, region])
        assert errors.max() <= 5e-15, (name, [column[errors.argmax()] for column in points_of(TABLES[law, region])])
        assert np.median(errors) <= 4e-16, name


@pytest.mark.parametrize(("law", "region"), TABLES)
def test_inverse(law, region):
    for name in INVERSES:
        assert np.all(errors_of(law, name, TABLES[law, region]) <= 5e-15), name


def test_constants_are_those_the_generator_writes():
    assert make_constants.TARGET.read_text(encoding="utf-8") == make_constants.source()


@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("sf", (16.45194257927332, 123704160.5298321, 9.586992598408571)),  # the loop's step, on its steeper side
        ("dcdf_dnc", (9.726438708364793, 1.1838625233553343e-24, 9.643565581682829)),  # terms that dip, then rise
        ("cdf", (9.432350502040243e-157, 3.34453451707e-313, 0.630992970924847)),  # subnormal terms
        ("cdf", (15203411.53489551, 0.04003822830393047, 8.854584028700184)),  # 120 steps with y = 1 to rounding
        ("cdf", (1e-100, 5e-324, 10.0)),
        ("cdf", (35.3779890627292, 5.554958799893157e-271, 34.9054301472788)),  # Φ(−δ) outweighs the expansion
        ("pdf", (1.7976931348623157e308, 3.0, 1.7976931348623157e308)),
    ],
)
def test_hard_points(name, point):
    true = float(getattr(nctdist.precise, name)(*point, dps=20))
    assert relative_error(getattr(nctdist, name)(*point), true) <= 5e-15


@pytest.mark.parametrize(
    ("law", "name", "point"),
    [
        ("ncbeta", "cdf", (0.1045863279292262, 1.5e-9, 74.13611494726631, 778.0181042741597)),  # the loop's step
        ("ncx2", "cdf", (1.3e-131, 0.25, 0.0002)),  # a small shape, yet the lower tail is the smaller
        ("ncf", "cdf", (3.6e21, 1.3603214717911616e-05, 0.04136056986968722, 59.6)),  # a + j rounds alike for many j
        ("ncf", "cdf", (31.0, 3.0, 2.0, 95.0)),  # b = 1, where the terms' ratio is y alone
        ("ncf", "sf", (1.0, 1e300, 1e301, 3e150)),  # only nc lifts the mean above x
        ("ncf", "cdf", (1.0, 5e-324, 1.5e-323, 100.0)),  # half of either df is no double
        ("ncx2", "pdf", (1e-320, 5e-324, 5e-324)),
        ("ncx2", "sf", (2e40, 2e40, 3e20)),
        ("ncbeta", "cdf", (0.25, 2.0**130, 3 * 2.0**130, 1.1e21)),
    ],
)
def test_hard_points_of_the_relatives(law, name, point):
    true = float(getattr(module_of(law, nctdist.precise), name)(*point, dps=20))
    assert relative_error(getattr(module_of(law), name)(*point), true) <= 5e-15


@pytest.mark.parametrize(
    ("m", "a", "b"), [(1, 0.1, 30.1), (2.5, 9.1, 10.3), (0.2, 1e9 / 3, 1e9 / 3 + 7), (40, 3.3, 0.7)]
)
def test_marcum_q_squares_its_arguments_exactly(m, a, b):
    true = float(nctdist.precise.ncx2.sf(Fraction(b) ** 2, 2 * m, Fraction(a) ** 2, dps=20))
    assert relative_error(nctdist.ncx2.marcum_q(m, a, b), true) <= 5e-15
