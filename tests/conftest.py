"""Shared fixtures. NCTDIST_TEST_EFFORT multiplies the number of random inputs, and NCTDIST_TEST_SEED changes them."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from nctdist._native.library import LIBRARY, VARIANTS


class Wild:
    """Doubles of every size, with the moderate ones well represented."""

    def __init__(self):
        self.rng = np.random.default_rng(int(os.environ.get("NCTDIST_TEST_SEED", 0)))
        self.count = 50_000 * int(os.environ.get("NCTDIST_TEST_EFFORT", 1))

    def positive(self):
        reach = self.rng.choice([1.5, 4, 20, 330], self.count)
        return 10.0 ** np.clip(self.rng.uniform(-1, 1, self.count) * reach, -323.3, 308.25)

    def signed(self):
        return self.positive() * self.rng.choice([-1, 1], self.count)

    def points(self):
        """x, df and nc. Some x lie near nc and some near √df, where the methods do their work at any scale."""
        df, nc, kind = self.positive(), self.signed(), self.rng.random(self.count)
        near_nc = nc * (1 - 10 ** self.rng.uniform(-16, 0, self.count))
        near_root = np.sqrt(df) * self.rng.standard_cauchy(self.count)
        return np.select([kind < 0.2, kind < 0.35], [near_nc, near_root], self.signed()), df, nc


@pytest.fixture
def wild():
    return Wild()


@pytest.fixture
def samples(tmp_path, monkeypatch):
    """Runs the test in a folder that has a copy of the manual's sample files."""
    monkeypatch.chdir(shutil.copytree(Path(__file__).parents[1] / "docs" / "samples", tmp_path / "samples"))


@pytest.fixture
def landmarks():
    """Positive doubles at which something overflows, underflows or switches."""
    top = np.finfo(float).max
    small = [5e-324, 1e-323, 1e-310, 2.3e-308, 1e-300, 1e-162, 1e-154, 1e-100, 1e-30, 1e-3, 0.3, 0.6]
    large = [2.0**31, 5e9, 2.0**50, 1e19, 2.0**140, 1e100, 1.3e154, 1.9e154, 1e300, top / 2, top, np.inf]
    return np.array([*small, 1, 2, 9.99, 10, 38, 1e5, *large])


@pytest.fixture(params=VARIANTS)
def variant(request):
    """Runs the test on each variant of the machine code."""
    usual = LIBRARY.nctdist_variant()
    if not LIBRARY.nctdist_use_variant(request.param.encode()):
        pytest.skip(f"this CPU or this build lacks {request.param}")
    yield request.param
    LIBRARY.nctdist_use_variant(usual)
