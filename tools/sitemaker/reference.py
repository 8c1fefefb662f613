"""The manual's reference: a page for each public module, which Sphinx fills from the docstrings."""

from pathlib import Path

from . import ROOT

_PAGE = """\
{name}
{rule}

.. automodule:: {name}
   :members:
"""


def public_modules() -> list[str]:
    """The names of the modules that have no underscore before any part."""
    paths = (file.relative_to(ROOT / "src").with_suffix("") for file in (ROOT / "src/nctdist").rglob("*.py"))
    names = (".".join(path.parts).removesuffix(".__init__") for path in paths)
    return sorted(name for name in names if "._" not in name)


def write(source: Path) -> list[str]:
    """Write the pages under reference/, and return those that the contents list. A package lists its own modules."""
    (source / "reference").mkdir()
    names = public_modules()
    for name in names:
        text = _PAGE.format(name=name, rule="=" * len(name))
        if name != "nctdist" and (modules := [other for other in names if other.startswith(f"{name}.")]):
            text += "\n.. toctree::\n   :maxdepth: 1\n\n" + "".join(f"   {module}\n" for module in modules)
        (source / f"reference/{name}.rst").write_text(text, encoding="utf-8")
    return [f"reference/{name}" for name in names if name.count(".") < 2]
