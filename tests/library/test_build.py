"""The parts of the build that could go wrong without a sign."""

import sys
from fractions import Fraction
from math import inf

import numba
import pytest

from kernels.elementary.unfused import unfused
from kernels.library.platforms import PLATFORMS
from kernels.machine.compiler import kernel
from kernels.machine.fingerprint import fingerprint
from kernels.machine.lanes import LANES, Vec, first_lane, splat
from kernels.machine.translate import kernel_of
from kernels.machine.width import WIDTH, with_lanes
from nctdist._native.library import VARIANTS

FACTOR = 2.0


@kernel
def scaled(x: Vec) -> Vec:
    return -abs(x) * FACTOR + (1 if LANES == 8 else LANES)


def shifted(by):
    @kernel
    def function(x: Vec) -> Vec:
        return scaled(x) + by

    return function


def test_the_width_is_left_open():
    code = with_lanes(kernel_of(scaled).code[0], 16)
    assert f"<{WIDTH} x" not in code
    assert "llvm.fabs.v16f64" in code
    assert "icmp eq i64" in code  # the branch on LANES is still there
    with pytest.raises(TypeError):
        2 * LANES


def test_kernels_from_one_factory_are_kept_apart():
    one, two = shifted(1.0), shifted(2.0)
    assert numba.njit(lambda: first_lane(two(splat(5)) - one(splat(5))))() == 1


def test_a_fingerprint_follows_the_constants(monkeypatch):
    before = fingerprint(kernel_of(scaled))
    assert fingerprint(kernel_of(scaled)) == before
    monkeypatch.setitem(globals(), "FACTOR", 3.0)
    assert fingerprint(kernel_of(scaled)) != before


def test_every_platform_has_a_baseline_and_the_loader_knows_every_variant():
    for platform in PLATFORMS.values():
        wide = tuple(variant.name for variant in platform.variants if not variant.narrow)
        assert wide == VARIANTS[: len(wide)]
        assert platform.variants[0].level == 0


def test_wheel_tags_are_sorted():
    for platform in PLATFORMS.values():
        assert platform.tag.split(".") == sorted(platform.tag.split("."))


def test_multiply_add_without_the_instruction(wild):
    fused = numba.njit(lambda a, b, c: first_lane(unfused(splat(a), splat(b), splat(c))))
    for a, b, other in zip(*(wild.signed()[:5000].clip(-1e140, 1e140).tolist() for _ in range(3)), strict=True):
        if abs(a * b) > 1e-280:
            product = Fraction(a) * Fraction(b)
            assert fused(a, b, -a * b) == product - Fraction(a * b)
            assert fused(a, b, other) == float(product + Fraction(other))
            assert fused(a, b, a * b / 3) == float(product + Fraction(a * b / 3))
    assert (fused(1e300, 1e300, 1), fused(sys.float_info.max, 0.5, 0)) == (inf, sys.float_info.max / 2)
