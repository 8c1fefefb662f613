"""Answer the example of every form, put bytecode in the place of each module that was loaded, and pack the packages.

rehearse.mjs runs this in Pyodide, with the site's packages as its site-packages, and runtime.py's folder as /scratch.
A form that gives no answer stops the build.
"""

import json
import py_compile
import site
import sys
import tarfile
from importlib import import_module
from pathlib import Path

import bridge

from nctdist._web import catalogue

STDLIB_ARCHIVE = next(path for path in sys.path if path.endswith(".zip"))
FOR_UNPACKING = ("compression.zstd", "gzip")  # what the worker loads before nctdist, and so is to be bytecode too


def answer_examples() -> None:
    for slug in catalogue.FORMS:
        parts: list[str] = []
        bridge.answer(json.dumps({"address": f"/{slug}", "shell": "posix"}), None, parts.append, lambda: True)
        if not any("answer" in json.loads(part) for part in parts):
            raise RuntimeError(f"the form {slug} gave no answer, but {parts[-1]}")


def compile_loaded_modules() -> None:
    for name in FOR_UNPACKING:
        import_module(name)
    for name in sorted({getattr(module, "__file__", None) or "" for module in sys.modules.values()}):
        source = Path(name.replace(STDLIB_ARCHIVE, "/scratch/stdlib"))
        if source.suffix == ".py" and source.is_file():
            timeless = py_compile.PycInvalidationMode.UNCHECKED_HASH
            py_compile.compile(str(source), f"{source}c", name, doraise=True, invalidation_mode=timeless)
            source.unlink()


def pack_packages() -> None:
    """Zstandard takes a third less room than a zip archive, and no longer to unpack. Python has it only from 3.14."""
    folder = Path(site.getsitepackages()[0])
    with tarfile.open("/scratch/packages.tar.zst", "w:zst", level=19) as archive:
        for path in sorted(filter(Path.is_file, folder.rglob("*"))):
            entry = tarfile.TarInfo(path.relative_to(folder).as_posix())  # with no date or owner
            entry.size = path.stat().st_size
            with path.open("rb") as file:
                archive.addfile(entry, file)


answer_examples()
compile_loaded_modules()
pack_packages()
