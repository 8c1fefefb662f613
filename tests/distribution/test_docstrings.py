"""Every public function and class of the distributions has an example, which gives what it says."""

import pytest
from docstrings import check_examples

import nctdist

FAMILIES = ["nctdist", "nctdist.jit", "nctdist.precise"]
MODULES = [*FAMILIES, *(f"{family}.{law}" for family in FAMILIES for law in ("ncf", "ncx2", "ncbeta"))]
MODULES += ["nctdist.stats", "nctdist.special"]
MODULES += [f"nctdist.precise.{name}" for name in ("series", "integrals", "contours", "expansions", "coefficients")]


@pytest.mark.parametrize("name", MODULES)
def test_examples(name):
    check_examples(name)


def test_a_name_with_no_example_fails(monkeypatch):
    monkeypatch.setattr(nctdist.ncf.sf, "__doc__", "The upper tail.")
    with pytest.raises(AssertionError, match=r"ncf\.sf has no example"):
        check_examples("nctdist.ncf")
