"""Build the library, by default for this checkout."""

import argparse
import os
from pathlib import Path
from subprocess import CalledProcessError

from .library.platforms import PLATFORMS, this_platform

parser = argparse.ArgumentParser(prog="python -m kernels", description=__doc__)
parser.add_argument("variants", nargs="*", help="such as avx2, or `all`; by default, all that this CPU can run")
parser.add_argument("--platform", choices=PLATFORMS, help="build all variants for this platform, with Zig")
parser.add_argument("--output", type=Path, default=Path(__file__).parents[1] / "src/nctdist/_native", metavar="FOLDER")
args = parser.parse_args()

# Numba reads its settings on import. Neither the user's nor this CPU may reach the code.
for name in [name for name in os.environ if name.startswith("NUMBA_")]:
    del os.environ[name]
os.environ.update(NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="", NUMBA_DISABLE_INTEL_SVML="1")

from .library.build import build, runnable  # noqa: E402

try:
    platform = PLATFORMS[args.platform] if args.platform else this_platform()
    if args.variants and args.variants != ["all"]:
        variants = sorted({platform.variant(name) for name in args.variants}, key=platform.variants.index)
    else:
        variants = list(platform.variants) if args.variants or args.platform else runnable(platform)
    build(platform, variants, args.output, portable=bool(args.platform))
except (CalledProcessError, RuntimeError, ValueError) as error:
    parser.exit(1, f"{error}\n")
