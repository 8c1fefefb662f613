import pytest

from nctdist._native.library import LIBRARY, VARIANTS


@pytest.fixture(params=VARIANTS)
def variant(request):
    """Runs the test on each variant of the machine code."""
    usual = LIBRARY.nctdist_variant()
    if not LIBRARY.nctdist_use_variant(request.param.encode()):
        pytest.skip(f"this CPU or this build lacks {request.param}")
    yield request.param
    LIBRARY.nctdist_use_variant(usual)
