"""The parts of the build that could go wrong without a sign."""

import sys
from fractions import Fraction
from math import inf

import numba
import pytest
from named_cpu import CPU

from kernels.elementary.unfused import unfused
from kernels.library.platforms import PLATFORMS
from kernels.machine import emit
from kernels.machine.compiler import kernel
from kernels.machine.encodable import require_encodable
from kernels.machine.fingerprint import fingerprint
from kernels.machine.lanes import LANES, Vec, even_lanes, first_lane, splat
from kernels.machine.memory import Row, load_whole, store
from kernels.machine.translate import KERNELS, kernel_of, with_callees
from kernels.machine.width import WIDTH, with_lanes
from nctdist._native.library import VARIANTS

FACTOR = 2.0


@kernel
def scaled(x: Vec) -> Vec:
    return -abs(x) * FACTOR + (1 if LANES == 8 else LANES)


@kernel
def unzip(kind: int, data: Row, size: int) -> None:
    store(data, 0, even_lanes(load_whole(data, 0), load_whole(data, LANES)))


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


def test_a_shuffle_follows_the_width():
    assert "<i32 0, i32 2, i32 4, i32 6>" in with_lanes(kernel_of(unzip).code[0], 4)


def test_numba_compiles_for_a_named_cpu():
    function = numba.njit(lambda: 1)
    assert function() == 1
    assert function.targetctx.codegen().magic_tuple()[1:] == (CPU, "")


@pytest.mark.parametrize(
    "line",
    [
        "vmovmskpd\t%ymm16, %eax",
        "vmovmskps %xmm31, %r8d",
        "vpmovmskb %ymm20, %ecx",
        "vblendvpd %ymm1, %ymm17, %ymm2, %ymm3",
    ],
)
def test_an_instruction_with_no_encoding_is_refused(line):
    with pytest.raises(RuntimeError, match=f"miscompiled.*{line.split()[0]} %"):
        require_encodable(f"\tvaddpd %zmm1, %zmm2, %zmm3\n\t{line}\n\tretq\n")
    require_encodable("\tvmovmskpd %ymm15, %eax # %ymm16\n\tvmovdqa64 %ymm16, %ymm1\n\tvpandq %ymm17, %ymm1, %ymm2\n")


def test_the_build_checks_the_code_that_has_those_registers(monkeypatch):
    seen, names = [], [kernel_of(function).name for function in (unzip, unfused)]
    monkeypatch.setattr(emit, "require_encodable", seen.append)
    code = {name: KERNELS[name].code for name in with_callees(names, lambda name: KERNELS[name].code)}
    for platform in "linux-x86_64", "windows-amd64", "macos-x86_64":
        variant = PLATFORMS[platform].variant("avx512")
        emit.object_code(code, PLATFORMS[platform].triple, variant.cpu, variant.lanes, {"unzip": names[0]}, names[1])
        assert "%zmm" in seen.pop()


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
