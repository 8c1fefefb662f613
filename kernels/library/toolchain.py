"""Compiling the C and linking: by the system's compiler for this machine, and by Zig without one or for another."""

import os
import shlex
import subprocess
import sys
import tempfile
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from .platforms import BROWSER, Platform

ZIG = "ziglang==0.17.*"

_FLAGS = ["-shared", "-O2", "-std=gnu11", "-fvisibility=hidden", "-ffp-contract=off", "-fasynchronous-unwind-tables"]
_FLAGS += ["-ffreestanding", "-fno-stack-protector"]  # there is no C library
_BY_SYSTEM = {
    "linux": ["-fPIC", "-nostdlib", "-Wl,-soname,libnctdist.so", "-Wl,-z,defs", "-Wl,-z,noexecstack", "-Wl,-Bsymbolic"],
    "macos": ["-fPIC", "-mmacosx-version-min=11.0", "-Wl,-install_name,@rpath/libnctdist.dylib"],
    "windows": ["-nostdlib"],
}
# Stack probes, which Windows always has. Clang's driver passes the flag on for Linux but not for macOS.
_BY_SYSTEM["linux"] += ["-fstack-clash-protection"]
_BY_SYSTEM["macos"] += ["-Xclang", "-fstack-clash-protection"]


@cache
def system_compiler() -> list[str] | None:
    """`CC` or `cc`, if it can make a shared library. macOS has a `cc` that only offers to install one."""
    if sys.platform == "win32":
        return None
    command = shlex.split(os.environ.get("CC") or "cc")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "trial.c").write_text("#include <stdint.h>\nint64_t trial(void) { return 0; }\n")
        flags = [*_FLAGS, *_BY_SYSTEM["macos" if sys.platform == "darwin" else "linux"]]
        try:
            subprocess.run([*command, *flags, "trial.c"], cwd=folder, capture_output=True, check=True)
        except (OSError, subprocess.CalledProcessError):
            return None
    return command


def link(platform: Platform, inputs: list[Path], output: Path, portable: bool) -> None:
    """Make the library. Headers are looked for beside `output`."""
    if platform is BROWSER:
        _link_side_module(inputs, output)
        return
    command = None if portable else system_compiler()
    if command is None:
        command = [*_zig(), "cc", "-target", platform.zig, "-s", "-rtlib=none"]
    flags = [*_FLAGS, *_BY_SYSTEM[platform.name.split("-")[0]], f"-I{output.parent}"]
    subprocess.run([*command, *flags, *map(str, inputs), "-o", str(output)], check=True)


def _zig() -> list[str]:
    if find_spec("ziglang") is None:
        raise RuntimeError(f"linking needs a C compiler for the platform, or else `pip install '{ZIG}'`")
    return [sys.executable, "-m", "ziglang"]


def _link_side_module(inputs: list[Path], output: Path) -> None:
    """Make a library that Pyodide can load. Zig's driver makes none, so its Clang and its linker are run directly."""
    flags = [*(flag for flag in _FLAGS if flag != "-shared"), "-fPIC", f"-I{output.parent}"]
    flags += ["-msimd128", "-mno-extended-const"]  # Pyodide runs in browsers that lack the second
    objects = [file for file in inputs if file.suffix != ".c"]
    for source in (file for file in inputs if file.suffix == ".c"):
        objects.append(output.with_name(f"{source.name}.o"))
        command = [*_zig(), "cc", "-target", BROWSER.zig, *flags, "-c", str(source), "-o", str(objects[-1])]
        subprocess.run(command, check=True)
    options = ["--experimental-pic", "-shared", "-Bsymbolic", "--strip-all", "--fatal-warnings"]
    subprocess.run([*_zig(), "wasm-ld", *options, *map(str, objects), "-o", str(output)], check=True)
