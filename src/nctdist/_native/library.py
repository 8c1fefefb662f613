"""Loading the library. That happens on import and takes no lock, so no thread or fork ever meets it half done."""

import ctypes
import json
import os
import platform
import sys
import zlib
from pathlib import Path
from typing import Any

_FOLDER = Path(__file__).parent
_FILE = _FOLDER / {"win32": "nctdist.dll", "darwin": "libnctdist.dylib"}.get(sys.platform, "libnctdist.so")
_VARIABLE = "NCTDIST_VARIANT"
VARIANTS = ("baseline", "avx2", "avx512")


def _checkout() -> Path | None:
    """The source tree, if the package is running from one."""
    root = _FOLDER.parent.parent.parent
    return root if _FOLDER.parent.parent.name == "src" and (root / "kernels/exports.py").exists() else None


def _remedy(root: Path | None) -> str:
    if root:
        return f'Build it with `python -m kernels` or `pip install -e .` in "{root}".'
    if getattr(sys, "frozen", False):
        return f"Have the tool that froze this application put {_FILE.name} in nctdist/_native."
    if not _FOLDER.is_dir():
        return "No library can be loaded from inside a zip archive: unpack it, or install nctdist outside it."
    return "Reinstall nctdist."


def _why_not(error: Exception, root: Path | None) -> str:
    """The cause, and what to do about it. The system's own words are often only that a file was not found."""
    if not _FILE.is_file():
        return f"there is no such file. {_remedy(root)}"
    if not os.access(_FILE, os.R_OK):
        return "this user may not read it."
    if hasattr(os, "ST_NOEXEC") and os.statvfs(_FILE).f_flag & os.ST_NOEXEC:
        return "its file system is mounted noexec. Install nctdist on another."
    python = f"{8 * ctypes.sizeof(ctypes.c_void_p)}-bit Python on {platform.machine()}"
    return f"{error}. It may be damaged, blocked by a security policy, or not for a {python}. {_remedy(root)}"


def _load() -> tuple[ctypes.CDLL, dict[str, Any]]:
    root = _checkout()
    try:
        # Global, so that a cached Numba function finds the symbols whether or not `nctdist.jit` has been imported.
        library = ctypes.CDLL(str(_FILE), ctypes.RTLD_GLOBAL)
        library.nctdist__manifest.restype = library.nctdist_variant.restype = ctypes.c_char_p
    except (OSError, AttributeError) as error:  # the second is for a library that is not ours
        message = f'nctdist cannot load its library "{_FILE}": {_why_not(error, root)}'
        raise ImportError(message, name=__package__, path=str(_FILE)) from None
    manifest = json.loads(library.nctdist__manifest())
    for name, checksum in manifest["sources"].items():
        if root and not ((root / name).exists() and zlib.crc32((root / name).read_bytes()) == checksum):
            raise ImportError(f"nctdist's library is older than {name}. {_remedy(root)}")
    return library, manifest


def _limit_variant() -> None:
    """The variable names the most that may be used, so that one setting serves unlike machines."""
    if most := os.environ.get(_VARIABLE, "").strip().lower():
        if most not in VARIANTS:
            raise ValueError(f"{_VARIABLE} must be one of {', '.join(VARIANTS)}, not {most!r}")
        if not any(LIBRARY.nctdist_use_variant(name.encode()) for name in VARIANTS[VARIANTS.index(most) :: -1]):
            raise ValueError(f"{_VARIABLE} is {most}, but this library was built without that variant")


LIBRARY, _manifest = _load()
FUNCTIONS: dict[str, tuple[list[str], int]] = _manifest["functions"]  # the names of the arguments, and the chunk
CONSTANTS: dict[str, Any] = _manifest["constants"]
_limit_variant()


def get_include() -> str:
    """Return the path of the directory that holds nctdist's C header, as a string.

    >>> import os, nctdist
    >>> "nctdist.h" in os.listdir(nctdist.get_include())
    True
    """
    return str(_FOLDER)


def get_library() -> str:
    """Return the path of the shared library that nctdist's C header describes, as a string.

    >>> import ctypes, nctdist
    >>> ctypes.CDLL(nctdist.get_library()).nctdist_use_variant(b"no such variant")
    0
    """
    return str(_FILE)


def warmup() -> Path | None:
    """Return the directory that holds the machine code. There is nothing to warm up, since nothing is compiled.

    >>> import nctdist
    >>> nctdist.warmup().is_dir()
    True
    """
    return _FOLDER
