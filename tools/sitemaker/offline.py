"""The service worker: browser/offline.js, after a list of the site's files and a digest of them all."""

import json
from hashlib import sha256
from pathlib import Path

from . import BROWSER

_NAME = "offline.js"
_FIRST_LINE = "// The static site of nctdist.\n"


def write(site: Path) -> None:
    """Write it, last of all. A browser fetches the site again when this file changes, so any change must reach it."""
    names = sorted(path.relative_to(site).as_posix() for path in site.rglob("*") if path.is_file())
    digests = [(name, sha256((site / name).read_bytes()).hexdigest()) for name in names]
    version = sha256(repr(digests).encode()).hexdigest()[:16]
    head = f"{_FIRST_LINE}const VERSION = {json.dumps(version)};\nconst FILES = {json.dumps(names, indent=2)};\n\n"
    (site / _NAME).write_bytes(head.encode() + (BROWSER / _NAME).read_bytes())


def built_files(folder: Path) -> list[Path]:
    """The files that a build wrote in this folder, by its service worker's list; or none, if it is not a site."""
    script = folder / _NAME
    if not (script.is_file() and script.read_bytes().startswith(_FIRST_LINE.encode())):
        return []
    names = json.loads(script.read_text(encoding="utf-8").partition("const FILES = ")[2].partition(";\n")[0])
    return [*(folder / name for name in names), script]
