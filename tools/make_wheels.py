"""Build the sdist and the wheels for others into dist/, all on this machine:  python tools/make_wheels.py [PLATFORM …]

It needs the `wheels` extra. Zig links them. auditwheel must agree with each Linux wheel's tag.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

from kernels.library.platforms import PLATFORMS  # noqa: E402


def build(kind: str, **variables: str) -> None:
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", kind], cwd=ROOT, env=os.environ | variables, check=True
    )


def audit(wheel: Path) -> None:
    report = subprocess.check_output([sys.executable, "-m", "auditwheel", "show", wheel], text=True)
    print(report)
    found = re.search(r'platform\s+tag:\s+"manylinux_2_(\d+)_', report)
    if not found or int(found[1]) > 17:
        sys.exit(f"{wheel.name} is not manylinux_2_17")


if __name__ == "__main__":
    names = sys.argv[1:] or list(PLATFORMS)
    if unknown := set(names) - set(PLATFORMS):
        sys.exit(f"the platforms are {', '.join(PLATFORMS)}, not {', '.join(unknown)}")
    build("--sdist")
    for name in names:
        build("--wheel", NCTDIST_PLATFORM=name)
        if name.startswith("linux") and sys.platform == "linux":
            audit(max((ROOT / "dist").glob(f"*{name.removeprefix('linux-')}.musl*.whl"), key=os.path.getmtime))
