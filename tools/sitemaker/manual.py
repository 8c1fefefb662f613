"""The manual: the README and docs/ as they stand, and a reference, made into pages by Sphinx with MyST and Furo.

Nothing in the Markdown is written for Sphinx. A copy of it is laid out here, and gets its contents from the README's
table of the pages.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from . import HERE, ROOT, BuildError, reference

_MOVED = {"docs/": "", "../README.md": "index.md", "samples/)": "samples/index.md)"}  # how a link starts, in the copy
_OF_NO_USE = (".buildinfo", "objects.inv", "**/*.map")


def write(folder: Path, scratch: Path) -> None:
    """Write the manual in `folder`, working in `scratch`. A broken link, or any other warning, stops the build."""
    source = scratch / "manual"
    shutil.copytree(ROOT / "docs", source)
    pages = {page.stem for page in source.glob("*.md")}
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    contents = _contents("Manual", in_order(pages, readme)) + _contents("Reference", reference.write(source))
    (source / "index.md").write_text(readme + contents, encoding="utf-8")
    _copy_linked_files(readme, source)
    _list_samples(source)
    for page in source.glob("*.md"):
        text = page.read_text(encoding="utf-8")
        for old, new in _MOVED.items():
            text = text.replace(f"]({old}", f"]({new}")
        page.write_text(text, encoding="utf-8")

    options = ["--quiet", "--fail-on-warning", "--conf-dir", HERE / "sphinx", "--doctree-dir", scratch / "doctrees"]
    if subprocess.run([sys.executable, "-m", "sphinx", *options, source, folder]).returncode:
        raise BuildError("Sphinx found faults in the manual; they are listed above")
    for pattern in _OF_NO_USE:
        for file in list(folder.glob(pattern)):
            file.unlink()


def in_order(pages: set[str], readme: str) -> list[str]:
    """The pages as the README last names them, which is in its table of them all."""
    if unlisted := sorted(page for page in pages if f"](docs/{page}.md)" not in readme):
        raise BuildError(f"README.md has no link to docs/{unlisted[0]}.md, so the manual has no place for that page")
    return sorted(pages, key=lambda page: readme.rindex(f"](docs/{page}.md)"))


def _contents(caption: str, pages: list[str]) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```", ""])


def _copy_linked_files(readme: str, source: Path) -> None:
    """Put the files that the README links to beside itself, such as the licence, where its copy will find them."""
    for name in re.findall(r"\]\(([\w.-]+)\)", readme):
        shutil.copyfile(ROOT / name, source / name)


def _list_samples(source: Path) -> None:
    """Give the links to the folder of samples a page to lead to, since a host need not list a folder."""
    links = [f"- [{file.name}]({file.name})" for file in sorted((source / "samples").iterdir())]
    head = ["---", "orphan: true", "---", "# Sample files", "", "The manual's examples read these files.", ""]
    (source / "samples/index.md").write_text("\n".join([*head, *links, ""]), encoding="utf-8")
