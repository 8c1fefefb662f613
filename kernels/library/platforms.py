"""The systems that the library is built for, and the variants of the kernels that each gets."""

import sys
import sysconfig
from collections.abc import Callable
from platform import machine
from typing import Any, NamedTuple


class Variant(NamedTuple):
    name: str
    cpu: str  # LLVM's name
    lanes: int  # two registers' worth, so that one half works while the other waits for a result; one if narrow
    level: int  # what `cpu_level` in core.c must find
    narrow: bool = False  # for a few points, beside a wide variant that gives the same bits

    def symbol(self, kernel: Callable[..., Any]) -> str:
        return f"nctdist_{self.name}_{kernel.__name__}"


class Platform(NamedTuple):
    name: str
    triple: str  # LLVM's
    zig: str  # the same for Zig's linker
    tag: str  # of a wheel for others
    file: str
    variants: tuple[Variant, ...]  # the least first

    def variant(self, name: str) -> Variant:
        for variant in self.variants:
            if variant.name == name:
                return variant
        raise ValueError(f"{self.name} has the variants {', '.join(v.name for v in self.variants)}, not {name!r}")


_X86 = (
    Variant("baseline", "x86-64", 4, level=0),
    Variant("narrow", "x86-64-v3", 4, level=1, narrow=True),
    Variant("avx2", "x86-64-v3", 8, level=1),
    Variant("avx512", "x86-64-v4", 16, level=2),
)
_ARM = (Variant("baseline", "generic", 4, level=0),)
_WASM = (Variant("baseline", "generic", 4, level=0),)  # with SIMD, which emit.py asks for


def _linux(cpu: str, variants: tuple[Variant, ...]) -> Platform:
    tag = f"manylinux2014_{cpu}.manylinux_2_17_{cpu}.musllinux_1_1_{cpu}"  # it uses no C library, so either will do
    return Platform(f"linux-{cpu}", f"{cpu}-unknown-linux-gnu", f"{cpu}-linux-gnu", tag, "libnctdist.so", variants)


def _macos(cpu: str, zig: str, variants: tuple[Variant, ...]) -> Platform:
    tag = f"macosx_11_0_{cpu}"
    return Platform(f"macos-{cpu}", f"{cpu}-apple-macosx11.0", f"{zig}-macos.11.0", tag, "libnctdist.dylib", variants)


# Pyodide, the Python of the static site. It loads the library as a "side module", which shares its memory.
BROWSER = Platform(
    "emscripten-wasm32",
    "wasm32-unknown-emscripten",
    "wasm32-emscripten",
    "pyemscripten_2026_0_wasm32",
    "libnctdist.so",
    _WASM,
)

PLATFORMS = {
    platform.name: platform
    for platform in (
        _linux("x86_64", _X86),
        _linux("aarch64", _ARM),
        _macos("x86_64", "x86_64", _X86),
        _macos("arm64", "aarch64", _ARM),
        Platform("windows-amd64", "x86_64-w64-windows-gnu", "x86_64-windows-gnu", "win_amd64", "nctdist.dll", _X86),
        BROWSER,
    )
}


def this_platform() -> Platform:
    """The platform of the running Python."""
    if sys.platform == "win32":
        name = sysconfig.get_platform().replace("win-", "windows-")  # `machine` sees through emulation there
    else:
        name = f"{sys.platform.replace('darwin', 'macos')}-{machine()}"
    if name not in PLATFORMS or sys.maxsize < 2**32:
        raise RuntimeError(f"nctdist builds for a 64-bit Python on {', '.join(PLATFORMS)}, and this is {name}")
    return PLATFORMS[name]
