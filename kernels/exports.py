"""The library's functions. A row here gives a C function, a ufunc, and what `nctdist.jit` needs.

A name is that of the Python function, with `_` for a dot. The C function has `nctdist_` before it, and is promised for
ever; a name that starts with `_` gets none.
"""

from collections.abc import Callable
from typing import NamedTuple

from . import entries, kinds
from .elementary.constants import VARIANCE_REMAINDER
from .kinds import FOR_NC, LOGARITHM, UPPER
from .machine.memory import Row


class Entry(NamedTuple):
    kernel: Callable[[int, Row, int], None]
    chunk: int  # points to a thread, and between looks for Ctrl-C: a millisecond or more of work
    few: int  # up to this many points go to the narrow variant; with 0 that leaves the kernel out


class Export(NamedTuple):
    name: str
    arguments: str
    entry: Entry
    kind: int
    summary: str  # for the header


_TAILS = Entry(entries.tails, chunk=16_384, few=16)
_DENSITY = Entry(entries.density, chunk=16_384, few=16)
_ROOTS = Entry(entries.roots, chunk=4096, few=16)
_DF_ROOTS = Entry(entries.df_roots, chunk=128, few=0)  # one point fills the lanes, and can cost 2,000 tails

EXPORTS = [
    Export("cdf", "x df nc", _TAILS, kinds.CDF, "P(T <= x)"),
    Export("sf", "x df nc", _TAILS, kinds.SF, "P(T > x)"),
    Export("logcdf", "x df nc", _TAILS, kinds.LOGCDF, "ln P(T <= x)"),
    Export("logsf", "x df nc", _TAILS, kinds.LOGSF, "ln P(T > x)"),
    Export("_method", "x df nc", _TAILS, kinds.METHOD, "Which method gives the tail"),
    Export("_terms", "x df nc", _TAILS, kinds.TERMS, "How many terms it takes"),
    Export("pdf", "x df nc", _DENSITY, kinds.PDF, "The density"),
    Export("logpdf", "x df nc", _DENSITY, kinds.LOGPDF, "The logarithm of the density"),
    Export("dcdf_dnc", "x df nc", _DENSITY, kinds.DCDF_DNC, "The derivative of cdf in nc"),
    Export("ppf", "p df nc", _ROOTS, 0, "The x at which cdf is p"),
    Export("isf", "q df nc", _ROOTS, UPPER, "The x at which sf is q"),
    Export("ilogcdf", "logp df nc", _ROOTS, LOGARITHM, "The x at which logcdf is logp"),
    Export("ilogsf", "logq df nc", _ROOTS, LOGARITHM | UPPER, "The x at which logsf is logq"),
    Export("nc_from_cdf", "p x df", _ROOTS, FOR_NC, "The nc at which cdf is p"),
    Export("nc_from_sf", "q x df", _ROOTS, FOR_NC | UPPER, "The nc at which sf is q"),
    Export("df_from_cdf", "p x nc", _DF_ROOTS, 0, "The largest df at which cdf is p, or NaN if there is none"),
]

# What Python reads as `nctdist._native.CONSTANTS`.
CONSTANTS = {name: value for name, value in vars(kinds).items() if name.isupper()} | {
    "VARIANCE_REMAINDER": VARIANCE_REMAINDER
}


def entries_of(narrow: bool) -> list[Entry]:
    """The entry points that a variant holds."""
    return list(dict.fromkeys(export.entry for export in EXPORTS if export.entry.few or not narrow))
