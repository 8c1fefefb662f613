"""The number of lanes, left open until a variant is assembled.

Numba takes three times as long as LLVM, so it runs once for all variants. It writes vectors of `WIDTH` lanes, and
`with_lanes` then changes the text. That code is valid as it stands, which is how tests call a kernel by `numba.njit`.
"""

import re
from typing import cast

from numba.core import types

WIDTH = 3  # that of no other vector
MOST_LANES = 16
MASK_BITS = 63  # for each lane of a mask, and left open likewise


class _Lanes:
    """An integer in compiled code. To Python it is no number, so that no constant can be derived from the wrong one."""

    _numba_type_ = types.int64

    def __repr__(self) -> str:
        return f"add (i64 {WIDTH}, i64 0)"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | float):
            raise TypeError("LANES is known only in compiled code")  # which also keeps Numba from pruning a branch
        return self is other

    __hash__ = object.__hash__


LANES = cast(int, _Lanes())


def _every_other(first: int, lanes: int) -> str:
    """The order of lanes in `even_lanes` or `odd_lanes`."""
    return f"<{', '.join(f'i32 {lane}' for lane in range(first, 2 * lanes, 2))}>"


def with_lanes(code: str, lanes: int) -> str:
    """LLVM code as llvmlite prints it, for this many lanes."""
    assert lanes <= MOST_LANES
    code = re.sub(rf"<((?:double|i\d+) [^,<>]+)(?:, \1){{{WIDTH - 1}}}>", r"splat (\1)", code)
    for first in (0, 1):
        code = code.replace(_every_other(first, WIDTH), _every_other(first, lanes))
    code = re.sub(rf"(?<=\.v){WIDTH}(?=f64|i64|i1\b|p0)", str(lanes), code)
    return code.replace(f"<{WIDTH} x ", f"<{lanes} x ").replace(repr(LANES), str(lanes))


def with_masks(code: str, in_registers: bool) -> str:
    """A lane of a mask is one bit where the CPU has registers for masks, and elsewhere is as wide as a double."""
    if in_registers:
        code = re.sub(r'call <\d+ x double> @"llvm.arithmetic.fence[^(]*\((.*)\)', r"freeze \1", code)
    else:
        code = re.sub(rf"= trunc (?=.* to (<\d+ x )?i{MASK_BITS}\b)", "= bitcast ", code)
    return re.sub(rf"\bi{MASK_BITS}\b", "i1" if in_registers else "i64", code)
