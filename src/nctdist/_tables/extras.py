"""Libraries that only some commands need."""

from importlib import import_module
from typing import Any


def import_extra(module: str, *, extra: str, purpose: str) -> Any:
    """The module, or a ValueError that says which `extra` to install for that `purpose`."""
    try:
        return import_module(module)
    except ModuleNotFoundError:
        library = module.partition(".")[0].replace("_", "-")
        raise ValueError(f'{purpose} needs {library}: run pip install ".[{extra}]" in the nctdist checkout') from None
