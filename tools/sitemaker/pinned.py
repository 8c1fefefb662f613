"""What the site takes from others: each is its makers' own release, fetched by name and checked against its hash.

To move a pin, change its version and build. The build then refuses the file, and gives the hash that it found.
"""

import shutil
import subprocess
import sys
import tempfile
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from . import ROOT, BuildError

sys.path.insert(0, str(ROOT))

from kernels.library.platforms import BROWSER as PLATFORM

PYTHON = "3.14"  # that of this Pyodide. A Pyodide for another also has another wheel tag, which `PLATFORM` holds.
KEPT = ROOT / "build/site"


class Pin(NamedTuple):
    name: str
    version: str
    purpose: str
    licence: str
    sha256: str


PYODIDE = Pin(
    "pyodide",
    "314.0.8",
    "Python for the browser",
    "MPL-2.0",
    "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb",
)
WHEELS = (
    Pin(
        "numpy",
        "2.6.0rc1",  # the first that its makers have built for Pyodide
        "Arrays",
        "BSD-3-Clause and others",
        "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8",
    ),
    Pin(
        "python-calamine",
        "0.11.0",
        "Reading workbooks",
        "MIT",
        "8cb9411f6507e603e0591ee763bd2fc7450e3ebd4f679bec089d89cdefad7e59",
    ),
    Pin(
        "openpyxl",
        "3.1.5",
        "Reading a workbook that has a cell far from its table",
        "MIT",
        "5282c12b107bffeef825f4617dc029afaf41d0ea60823bbb665ef3079dc79de2",
    ),
    Pin(
        "et-xmlfile",
        "2.0.0",
        "A part of openpyxl",
        "MIT and PSF-2.0",
        "7a91720bc756843502c3b7504c77b8fe44217c85c537d85037f0f536151b2caa",
    ),
)
# Pyodide's package names its licence but lacks the text. This small one, from the same makers, has it.
PYODIDE_LICENCE = Pin(
    "micropip",
    "0.11.1",
    "The text of Pyodide's licence",
    "MPL-2.0",
    "768de165adb8e66906039d8fec4127a57f522dfdf8e6fbff877a4616941ecfd3",
)


def program(name: str) -> str:
    """The path of `node` or `npm`."""
    if not (path := shutil.which(name)):
        raise BuildError(f"there is no `{name}` on the PATH; install Node.js 20 or later, which comes with npm")
    return path


def fetched(pin: Pin) -> Path:
    """The release's archive. It is downloaded once, and kept in build/site."""
    kept = KEPT / f"{pin.name}-{pin.version}"
    if kept.is_file() and _digest(kept) == pin.sha256:
        return kept
    KEPT.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=KEPT) as folder:
        done = subprocess.run(_download(pin), cwd=folder, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise BuildError(f"{pin.name} {pin.version} could not be downloaded:\n{done.stderr.strip()}")
        (file,) = Path(folder).iterdir()
        if (found := _digest(file)) != pin.sha256:
            raise BuildError(f"{file.name} has the SHA-256 {found}, but tools/sitemaker/pinned.py asks {pin.sha256}")
        file.replace(kept)
    return kept


def _download(pin: Pin) -> list[str]:
    """The command that puts the release in the current folder, and runs none of its code."""
    if pin is PYODIDE:
        return [program("npm"), "pack", "--ignore-scripts", f"{pin.name}@{pin.version}"]
    target = ["--only-binary", ":all:", "--python-version", PYTHON, "--platform", PLATFORM.tag]
    return [sys.executable, "-m", "pip", "download", "--no-deps", *target, f"{pin.name}=={pin.version}"]


def _digest(file: Path) -> str:
    return sha256(file.read_bytes()).hexdigest()
