"""Write the page and the manual as a folder that any file server can serve:  python tools/make_site.py FOLDER

It needs the `site` extra, and Node.js with npm. docs/site.md describes the site, and tools/sitemaker/ makes it.
"""

import argparse
import shutil
import subprocess
import tempfile
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from sitemaker import ROOT, BuildError, offline

_NEEDED = ("nctdist", "furo", "myst_parser", "numba", "sphinx", "ziglang")


def _require_installation() -> None:
    """The site is made from both the checkout's files and the imported nctdist, so the two must be one."""
    remedy = f'run pip install -e ".[site]" in {ROOT}'
    if lacking := [name for name in _NEEDED if not find_spec(name)]:
        raise BuildError(f"{lacking[0]} is not installed; {remedy}")
    if not Path(find_spec("nctdist").origin).resolve().is_relative_to(ROOT / "src"):
        raise BuildError(f"the nctdist that is installed is not this checkout itself; {remedy}")


def remove_site(folder: Path) -> None:
    """Remove what an earlier build wrote, and nothing that has been put beside it, such as .git or a CNAME."""
    files = offline.built_files(folder)
    for file in files:
        file.unlink(missing_ok=True)
    inner = {parent for file in files for parent in file.parents if folder in parent.parents}
    for parent in sorted(inner, reverse=True):
        with suppress(OSError):  # it is not empty
            parent.rmdir()


def make(folder: Path) -> None:
    """Build the site, and put it in the place of an earlier one. A build that fails leaves that as it was."""
    is_free = not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))
    if not is_free and not offline.built_files(folder):
        raise BuildError(f"{folder} is in use, and not by an earlier site; name a folder that is new or empty")
    _require_installation()
    from sitemaker import licences, manual, page, runtime  # which import nctdist

    with tempfile.TemporaryDirectory(prefix="nctdist-site-") as scratch:
        site = Path(scratch, "site")
        licences.write(site / "licences")  # first, since it downloads all that is pinned
        manual.write(site / "manual", Path(scratch))
        runtime.write(site / "python", Path(scratch))
        page.write(site)
        offline.write(site)
        (site / ".nojekyll").touch()  # or GitHub Pages would leave out the manual's folders that start with _
        remove_site(folder)
        shutil.copytree(site, folder, dirs_exist_ok=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="where to write the site")
    target = parser.parse_args().folder
    try:
        make(target)
    except (BuildError, OSError, subprocess.CalledProcessError) as error:
        parser.exit(1, f"The site was not built: {error}\n")
    print(f"The site is in {target}. To try it: python -m http.server --bind 127.0.0.1 --directory {target}")
