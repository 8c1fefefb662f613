"""The machine code: the library that the build puts here, its header, and NumPy's ufuncs over it."""

from .library import CONSTANTS, FUNCTIONS, get_include, get_library, warmup

__all__ = ["CONSTANTS", "FUNCTIONS", "get_include", "get_library", "warmup"]
