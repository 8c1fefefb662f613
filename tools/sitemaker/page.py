"""The page: that of `nctdist serve`, with the site's host.js, its policy in a tag, and its first screen ready."""

import json
import shutil
from pathlib import Path
from typing import Any

from nctdist._web import catalogue, files
from nctdist._web.api import respond

from . import BROWSER, BuildError
from .html import POLICY_TAG, document

_OWN = ("forward.js", "host.js", "loading.css", "opened.js", "plain.css", "trusted.js")
_CHARSET = '<meta charset="utf-8">'
_HEAD_END = "</head>"
_ADDED = """\
  <link rel="stylesheet" href="static/loading.css">
  <script defer src="static/opened.js"></script>
"""
_FORWARD = """\
<p><a href="../#/{path}">Open this question</a>. It needs JavaScript.</p>
<script src="../static/forward.js"></script>
"""


def write(site: Path) -> None:
    """Write index.html, static/, samples/, and a folder for each address of `nctdist serve` that leads to its form."""
    for folder, paths in ("static", files.STATIC), ("samples", files.SAMPLES):
        (site / folder).mkdir()
        for name, path in paths.items():
            shutil.copyfile(path, site / folder / name)
    for name in _OWN:
        if name in files.STATIC and name != "host.js":
            raise BuildError(f"both the page and the site have a static/{name}; rename one")
        shutil.copyfile(BROWSER / name, site / "static" / name)
    (site / "static/home.js").write_bytes(f"export const HOME = {json.dumps(_first_screen())};\n".encode())

    index = (site / "static/index.html").replace(site / "index.html")
    text = index.read_text(encoding="utf-8")
    if _CHARSET not in text or _HEAD_END not in text:
        raise BuildError(f"the page's index.html must have {_CHARSET} and {_HEAD_END}, beside which the site adds tags")
    index.write_bytes(
        text.replace(_CHARSET, f"{_CHARSET}\n  {POLICY_TAG}").replace(_HEAD_END, _ADDED + _HEAD_END).encode()
    )

    for path in catalogue.paths():
        if (site / path).exists():
            raise BuildError(f"the page has the address /{path}, but the site needs that name for a folder of its own")
        (site / path).mkdir()
        (site / path / "index.html").write_bytes(document(path, _FORWARD.format(path=path), root="../"))


def _first_screen() -> dict[str, Any]:
    parts: list[dict[str, Any]] = []
    respond({"address": "/"}, None, parts.append)
    (home,) = filter(None, parts)
    return home
