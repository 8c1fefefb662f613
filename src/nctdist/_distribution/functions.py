"""One distribution's share of the library's functions."""

from collections.abc import Callable

from .._arrays.convert import Values
from .._arrays.function import compiled

# The public module of each distribution, by the prefix of its functions in the library.
MODULES = {"": "nctdist", "ncf_": "nctdist.ncf", "ncx2_": "nctdist.ncx2", "ncbeta_": "nctdist.ncbeta"}


class Functions:
    """An attribute is the function with this prefix and that name. Each is made on first use, to keep imports quick."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix

    def __getattr__(self, name: str) -> Callable[..., Values]:
        if name.startswith("_"):
            raise AttributeError(name)
        function = self.__dict__[name] = compiled(self._prefix + name)
        return function
