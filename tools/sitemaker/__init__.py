"""Making the static site, for tools/make_site.py. Each of these writes one part of it, by its function `write`.

runtime.py    python/: Pyodide, NumPy and nctdist, and the scripts that run them in a worker
page.py       index.html, static/ and samples/: the page of `nctdist serve`, with another host.js
manual.py     manual/: the README and docs/, by Sphinx; reference.py adds the docstrings
licences.py   licences/
offline.py    offline.js, the service worker that keeps all the rest in the browser

pinned.py     what the site takes from others, by version and hash
browser/      the site's own scripts
pyodide/      the Python that runs in Pyodide: in the worker, and under Node.js during the build
sphinx/       the manual's settings
"""

from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BROWSER = HERE / "browser"


class BuildError(Exception):
    """A reason why the site cannot be built, in words for the person who is building it."""
