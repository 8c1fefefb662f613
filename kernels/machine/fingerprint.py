"""All that a kernel's LLVM code depends on, as text. In doubt the text differs, which costs only time."""

import inspect
import re
from functools import cache
from hashlib import sha256
from pathlib import Path
from uuid import uuid4

import llvmlite
import numba

from .compiler import STRUCTURES
from .translate import KERNELS, Kernel
from .width import LANES


def fingerprint(kernel: Kernel) -> str:
    """A kernel's bytecode and the values that it names. Of a callee only the signature counts."""
    code = kernel.function.__code__
    named = inspect.getclosurevars(kernel.function)
    values = {name: _describe(value) for name, value in (*named.globals.items(), *named.nonlocals.items())}
    own = code.co_code, code.co_consts, code.co_names, code.co_freevars, values
    return repr((_shared(), _describe(kernel.function), kernel.inline, own))


def _describe(value: object) -> object:
    if type(value) is tuple:
        return [_describe(item) for item in value]
    if value is LANES or value is None or isinstance(value, int | float | str):
        return repr(value)
    value = getattr(value, "__wrapped__", value)  # an intrinsic
    if inspect.isclass(value) or inspect.isroutine(value):
        known = [(kernel.name, str(kernel.signature)) for kernel in KERNELS.values() if kernel.function is value]
        cells = [_describe(cell.cell_contents) for cell in (not known and getattr(value, "__closure__", None)) or ()]
        return known or (value.__module__, value.__qualname__, cells)
    return uuid4()


@cache
def _shared() -> str:
    """The compiler, every file that extends it, and the structures with their operators."""
    texts = [file.read_bytes() for file in sorted(Path(__file__).parents[1].rglob("[!.]*.py"))]
    extensions = [text for text in texts if re.search(rb"(?m)^(from|import) (numba|llvmlite)|\bprimitive\(", text)]
    operators = [(name, str(kernel.signature)) for name, kernel in KERNELS.items() if ".__" in name]
    return sha256(
        repr((numba.__version__, llvmlite.__version__, extensions, STRUCTURES, operators)).encode()
    ).hexdigest()
