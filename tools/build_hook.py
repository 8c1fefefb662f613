"""Hatchling's hook: compile the kernels into the wheel, or into the checkout for an editable install.

A wheel gets every variant, so it never depends on the CPU that built it. NCTDIST_PLATFORM makes one for others.
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

sys.path.insert(0, str(Path(__file__).parents[1]))

from kernels.library.platforms import PLATFORMS, this_platform
from kernels.library.toolchain import ZIG, system_compiler

TARGET = os.environ.get("NCTDIST_PLATFORM")


class Hook(BuildHookInterface):
    def dependencies(self) -> list[str]:
        return [] if not TARGET and system_compiler() else [ZIG]

    def initialize(self, version: str, build_data: dict) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        command = [sys.executable, "-m", "kernels"]
        if version != "editable":
            command += ["all", "--output", self.scratch.name, *(["--platform", TARGET] if TARGET else [])]
        # The folder is named, since under PYTHONSAFEPATH the current one is not searched. pip may have set a path too.
        path = os.pathsep.join(filter(None, [self.root, os.environ.get("PYTHONPATH")]))
        subprocess.run(command, env=os.environ | {"PYTHONPATH": path}, cwd=self.root, check=True)

        files = {str(file): f"nctdist/_native/{file.name}" for file in Path(self.scratch.name).iterdir()}
        build_data["force_include"].update(files)
        build_data.update(pure_python=False, tag=f"py3-none-{_tag()}")

    def finalize(self, version: str, build_data: dict, artifact_path: str) -> None:
        self.scratch.cleanup()


def _tag() -> str:
    """Only what Zig links is known to be manylinux."""
    if TARGET:
        return PLATFORMS[TARGET].tag
    return sysconfig.get_platform().replace("-", "_") if sys.platform == "linux" else this_platform().tag
