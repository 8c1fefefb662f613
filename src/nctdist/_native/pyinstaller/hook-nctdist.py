"""No import leads PyInstaller to the library or its header."""

from pathlib import Path

from nctdist import get_include, get_library

binaries = [(get_library(), "nctdist/_native")]
datas = [(str(Path(get_include(), "nctdist.h")), "nctdist/_native")]
