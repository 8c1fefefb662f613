"""The distributions for automatic differentiation: `jax` (with NumPyro), `torch` and `pymc` (with PyTensor).

Each submodule needs the extra of its name, and loads on first use. All rest on `nctdist.value_and_grad`.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from . import jax, pymc, torch  # noqa: F401


def __getattr__(name: str) -> object:
    if name in ("jax", "pymc", "torch"):
        return _import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
