"""Timing the same call on each variant of the machine code, and showing the figures side by side."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial

from nctdist._native.library import LIBRARY

_USUAL = LIBRARY.nctdist_variant().decode()
COMPARED = ("avx512", "avx2") if _USUAL == "avx512" else (_USUAL,)  # many CPUs lack the first


@contextmanager
def using(variant: str) -> Iterator[bool]:
    """Use this variant within the block. The block is given whether this CPU and this build have it."""
    try:
        yield bool(LIBRARY.nctdist_use_variant(variant.encode()))
    finally:
        LIBRARY.nctdist_use_variant(_USUAL.encode())


def _call_on(variant: str, call: Callable[[], object]) -> object:
    with using(variant):
        return call()


def on_each(call: Callable[[], object]) -> list[Callable[[], object]]:
    """The call on each of the compared variants. The switch costs microseconds, so the call should be far longer."""
    return [partial(_call_on, variant, call) for variant in COMPARED]


def side_by_side(figures: Iterable[float], style: str) -> str:
    """A table's cell with a figure for each of the compared variants, in the style of `format`."""
    return " / ".join(format(figure, style) for figure in figures)
