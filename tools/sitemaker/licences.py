"""The site's licences/ folder: the licence of all that it carries, and a page that lists them."""

import re
import sys
import sysconfig
import zipfile
from html import escape
from pathlib import Path

import nctdist

from . import ROOT, BuildError
from .html import document
from .pinned import PYODIDE, PYODIDE_LICENCE, PYTHON, WHEELS, Pin, fetched

_LICENCE_FILE = re.compile(r"[^/]+\.dist-info/(licenses/.+|LICEN[CS]E[^/]*)")
_BODY = """\
<h1>Licences</h1>
<p>This site carries the software below, and asks nothing of any other host. <a href="../">Open the page</a>.</p>
<ul>
{items}
</ul>
<p>Parts that the page never uses are left out, and some Python is compiled to bytecode. Nothing else is changed.
Pyodide’s source, with the notices of the libraries that are built into it, is at
<a href="https://github.com/pyodide/pyodide">github.com/pyodide/pyodide</a>.</p>
"""


def write(folder: Path) -> None:
    """Write a text file for each package, and index.html."""
    folder.mkdir(parents=True)
    own = Pin("nctdist", nctdist.__version__, "The page, the studies and the distributions", "BSD-3-Clause", "")
    python = Pin("python", PYTHON, "The language and its library, within Pyodide", "PSF-2.0", "")
    texts = {
        own: (ROOT / "LICENSE").read_bytes(),
        PYODIDE: _texts_in(PYODIDE_LICENCE),
        python: _python_licence(),
        **{wheel: _texts_in(wheel) for wheel in WHEELS},
    }
    items = []
    for pin, text in texts.items():
        (folder / f"{pin.name}.txt").write_bytes(text)
        link = f'<a href="{pin.name}.txt">{escape(pin.licence)}</a>'
        items.append(f"<li><strong>{pin.name} {pin.version}</strong>. {escape(pin.purpose)}. {link}</li>")
    (folder / "index.html").write_bytes(document("Licences", _BODY.format(items="\n".join(items)), root="../"))


def _texts_in(wheel: Pin) -> bytes:
    """All the licences that a wheel has. If there are several, each stands under its path."""
    with zipfile.ZipFile(fetched(wheel)) as archive:
        files = [entry for entry in archive.infolist() if _LICENCE_FILE.fullmatch(entry.filename) and entry.file_size]
        if not files:
            raise BuildError(f"the wheel of {wheel.name} {wheel.version} has no licence in its .dist-info folder")
        if len(files) == 1:
            return archive.read(files[0])
        return b"\n\n".join(b"==== %b ====\n\n%b" % (file.filename.encode(), archive.read(file)) for file in files)


def _python_licence() -> bytes:
    """Pyodide lacks the text, so it is that of the Python which runs the build."""
    for folder in sysconfig.get_path("stdlib"), sys.base_prefix:
        if (file := Path(folder, "LICENSE.txt")).is_file():
            return file.read_bytes()
    raise BuildError("this Python has no LICENSE.txt, which the site must carry; build with another Python")
