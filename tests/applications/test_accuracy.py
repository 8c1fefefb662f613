"""Against values from mpmath, which make_reference.py computes by other formulas."""

import json
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest

import nctdist

RECORDS = json.loads(Path(__file__).with_name("reference.json").read_text())


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: f"{record['function']}{record['arguments']}")
def test_reference(record):
    expected = np.array(record["value"], dtype=float)
    tolerance = 1e-14
    if record["function"] in ("power.ttest", "power.tost", "sampling.acceptance"):
        # A small probability is like exp(−z²/2), and so magnifies the rounding of t and nc by z².
        tolerance *= max(1, -np.log(expected[0]) / 5)
    got = attrgetter(record["function"])(nctdist)(**record["arguments"])
    np.testing.assert_allclose(np.ravel(got), expected, rtol=tolerance)
