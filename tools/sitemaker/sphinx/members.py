"""An extension of Sphinx for the three kinds of public name that its autodoc would describe badly.

- A named tuple's fields are described by the strings under them in its source. Autodoc looks for those in the public
  module, which only imports the class, and then says "Alias for field number 0".
- A class built on a framework's has the arguments of our own `__init__`, and not those of the framework's stand-in.
- An instance, such as `stats.nct`, would be left out. It gets its class's docstring, without SciPy's boilerplate.
"""

import inspect
import sys
from collections import namedtuple
from typing import Any

from plain_docstrings import as_rst
from sphinx.pycode import ModuleAnalyzer
from sphinx.util.inspect import stringify_signature

_FIELD = type(namedtuple("Any", "field").field)
_BOILERPLATE = "%(before_notes)s"


def _is_ours(value: object) -> bool:
    return str(getattr(value, "__module__", "")).partition(".")[0] == "nctdist"


def _described_fields(cls: type) -> list[str]:
    """The lines of a list of terms, with each field that the source describes."""
    lines = []
    for name, module in list(sys.modules.items()):
        if name.startswith("nctdist.") and vars(module).get(cls.__name__) is cls:
            for (owner, field), text in ModuleAnalyzer.for_module(name).find_attr_docs().items():
                if owner == cls.__name__:
                    lines += [f"`{field}`", *(f"    {line}" for line in text if line)]
    return lines


def _add_fields(app: Any, kind: str, name: str, value: Any, options: Any, lines: list[str]) -> None:
    if kind == "class" and issubclass(value, tuple):
        lines += ["", *_described_fields(value)]


def _add_instances(app: Any, kind: str, name: str, module: Any, options: Any, lines: list[str]) -> None:
    for public in getattr(module, "__all__", ()) if kind == "module" else ():
        if _is_ours(cls := type(getattr(module, public))):
            text = inspect.cleandoc(cls.__doc__).partition(_BOILERPLATE)[0]
            lines += [f".. py:data:: {public}", "", *(f"   {line}" for line in as_rst(text.splitlines()))]


def _sign(app: Any, kind: str, name: str, value: Any, *_: object) -> tuple[str, None] | None:
    if kind != "class" or issubclass(value, tuple):
        return None
    if not _is_ours(value.__init__):
        return "", None
    _self, *parameters = inspect.signature(value.__init__).parameters.values()
    return stringify_signature(inspect.Signature(parameters), show_annotation=False), None


def _skip(app: Any, kind: str, name: str, value: object, would_skip: bool, options: Any) -> bool | None:
    return isinstance(value, _FIELD) or None


def setup(app: Any) -> dict[str, bool]:
    """Sphinx calls this. The lines of a docstring become reStructuredText at the default priority, which is 500."""
    app.connect("autodoc-process-docstring", _add_fields, priority=0)
    app.connect("autodoc-process-docstring", _add_instances, priority=999)
    app.connect("autodoc-process-signature", _sign)
    app.connect("autodoc-skip-member", _skip)
    return {"parallel_read_safe": True}
