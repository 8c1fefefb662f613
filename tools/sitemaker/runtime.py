"""The site's python/ folder: Pyodide, an archive of the packages that it runs, and the scripts of its worker.

Compiling source takes most of Pyodide's start, but bytecode is half as large again. So the build answers every form
once, in this same Pyodide under Node.js, and ships as bytecode just the modules which that loads.
"""

import json
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

from . import BROWSER, HERE, ROOT, BuildError
from .pinned import PLATFORM, PYODIDE, WHEELS, fetched, program

# A file server may not know that a .mjs is a script, and a browser then refuses it.
_SCRIPTS = {"pyodide.mjs": "pyodide.js", "pyodide.asm.mjs": "pyodide.asm.js"}
_WORKER = ("client.js", "download.js", "start.js", "worker.js")
_DOWNLOADS = ("pyodide.asm.wasm", "python_stdlib.zip", "packages.tar.zst")

# What nothing in the worker can use, as patterns of paths.
_UNUSED_OF_PYTHON = """
    _pyrepl bdb.py curses dbm doctest.py ftplib.py imaplib.py mailbox.py multiprocessing pdb.py poplib.py pydoc.py
    smtplib.py sqlite3 unittest wsgiref xmlrpc
"""
_UNUSED_OF_PACKAGES = """
    **/tests **/*.pyi **/*.pxd **/*.a **/*.h **/*_tests.*.so *.dist-info numpy/_pyinstaller numpy/f2py numpy/testing
    numpy/random/_examples nctdist/_cli nctdist/_paper nctdist/autodiff nctdist/jit nctdist/precise
"""


def write(folder: Path, scratch: Path) -> None:
    """Write python/ in `folder`, working in `scratch`."""
    pyodide = scratch / "pyodide"
    stdlib = scratch / "stdlib"
    packages = scratch / "packages"
    _unpack_pyodide(pyodide)
    shutil.unpack_archive(pyodide / "python_stdlib.zip", stdlib)
    _gather_packages(packages)
    _remove(stdlib, _UNUSED_OF_PYTHON)
    _remove(packages, _UNUSED_OF_PACKAGES)
    _pack(stdlib, pyodide / "python_stdlib.zip")  # so that the rehearsal would miss anything that should have stayed
    _rehearse(scratch)

    folder.mkdir(parents=True)
    _pack(stdlib, folder / "python_stdlib.zip")
    shutil.copyfile(scratch / "packages.tar.zst", folder / "packages.tar.zst")
    shutil.copyfile(pyodide / "pyodide.asm.wasm", folder / "pyodide.asm.wasm")
    for own, name in _SCRIPTS.items():
        shutil.copyfile(pyodide / own, folder / name)
    for name in _WORKER:
        shutil.copyfile(BROWSER / name, folder / name)
    lock = json.loads((pyodide / "pyodide-lock.json").read_bytes())
    built = {
        "SIZES": {name: (folder / name).stat().st_size for name in _DOWNLOADS},
        "LOCK": {"info": lock["info"], "packages": {}},  # Pyodide is to know of nothing that it could fetch
    }
    lines = [f"export const {name} = {json.dumps(value)};\n" for name, value in built.items()]
    (folder / "built.js").write_bytes("".join(lines).encode())


def _unpack_pyodide(folder: Path) -> None:
    folder.mkdir()
    with tarfile.open(fetched(PYODIDE)) as archive:
        for member in archive:
            if file := archive.extractfile(member):
                (folder / Path(member.name).name).write_bytes(file.read())


def _gather_packages(folder: Path) -> None:
    """Lay out what Pyodide's site-packages will hold."""
    for wheel in WHEELS:
        shutil.unpack_archive(fetched(wheel), folder, "zip")
    native = ["__pycache__", "*nctdist.*"]  # bytecode and a library for this machine
    shutil.copytree(ROOT / "src/nctdist", folder / "nctdist", ignore=shutil.ignore_patterns(*native))
    shutil.copytree(ROOT / "docs/samples", folder / "nctdist/_web/samples")  # where a wheel has them
    shutil.copyfile(HERE / "pyodide/bridge.py", folder / "bridge.py")
    build = [sys.executable, "-m", "kernels", "--platform", PLATFORM.name, "--output", str(folder / "nctdist/_native")]
    if subprocess.run(build, cwd=ROOT).returncode:
        raise BuildError("the library could not be built for the browser; the reason is above")


def _remove(folder: Path, patterns: str) -> None:
    for pattern in patterns.split():
        for path in list(folder.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)


def _rehearse(scratch: Path) -> None:
    command = [program("node"), str(HERE / "pyodide/rehearse.mjs"), str(scratch)]
    if subprocess.run(command).returncode:
        raise BuildError("the page's Python failed under Pyodide; the reason is above")


def _pack(folder: Path, target: Path) -> None:
    """Write a zip archive whose bytes depend only on the files' names and contents."""
    with zipfile.ZipFile(target, "w") as archive:
        for name, path in sorted((path.relative_to(folder).as_posix(), path) for path in folder.rglob("*")):
            if path.is_file():
                archive.writestr(zipfile.ZipInfo(name), path.read_bytes(), zipfile.ZIP_DEFLATED, compresslevel=9)
