"""The library's functions. A row here gives a C function, a ufunc, and what `nctdist.jit` needs.

A name is that of the Python function, with `_` for a dot. The C function has `nctdist_` before it, and is promised for
ever; a name that starts with `_` gets none.
"""

from collections.abc import Callable
from typing import NamedTuple

from . import entries, table
from .beta.ladder import METHODS as BETA_METHODS
from .kinds import (
    BETA,
    CHAINED,
    CHI,
    IN_NC,
    IN_SECOND,
    LOGARITHM,
    MARCUM,
    METHOD,
    ODDS,
    ORDER,
    SLOPE,
    STUDENT,
    TAIL,
    TERMS,
    TWO_SHAPES,
    UPPER,
    WANTED,
)
from .machine.memory import Row
from .machine.width import MOST_LANES
from .t.tails import METHODS as T_METHODS
from .table.fit import fit
from .table.lookup import look_up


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


_T, _BETA = (Entry(kernel, chunk=16_384, few=16) for kernel in (entries.t_forward, entries.beta_forward))
_T_ROOT, _BETA_ROOT = (Entry(kernel, chunk=4096, few=16) for kernel in (entries.t_root, entries.beta_root))
_NORMAL = Entry(entries.normal_forward, chunk=65_536, few=0)
_T_SHAPE = Entry(entries.t_shape, chunk=1024, few=16)
_BETA_SHAPE = Entry(entries.beta_shape, chunk=128, few=16)
_MOMENT, _SUMMED_MOMENT = (Entry(entries.moment, chunk, few=0) for chunk in (32_768, 4096))


def _distribution(prefix: str, shapes: str, forward: Entry, root: Entry, law: int, law_in_x: int) -> list[Export]:
    """The rows that all four distributions have."""
    at = f"x {shapes} nc"
    given = f"x {shapes}"
    rows: list[tuple[str, str, Entry, int, str]] = [
        ("cdf", at, forward, law | TAIL, "P(X <= x)"),
        ("sf", at, forward, law | TAIL | UPPER, "P(X > x)"),
        ("logcdf", at, forward, law | TAIL | LOGARITHM, "ln P(X <= x)"),
        ("logsf", at, forward, law | TAIL | LOGARITHM | UPPER, "ln P(X > x)"),
        ("pdf", at, forward, law | SLOPE, "The density"),
        ("logpdf", at, forward, law | SLOPE | LOGARITHM, "The logarithm of the density"),
        ("dcdf_dnc", at, forward, law | SLOPE | IN_NC, "The derivative of cdf in nc"),
        ("ppf", f"p {shapes} nc", root, law_in_x, "The x at which cdf is p"),
        ("isf", f"q {shapes} nc", root, law_in_x | UPPER, "The x at which sf is q"),
        ("ilogcdf", f"logp {shapes} nc", root, law_in_x | LOGARITHM, "The x at which logcdf is logp"),
        ("ilogsf", f"logq {shapes} nc", root, law_in_x | LOGARITHM | UPPER, "The x at which logsf is logq"),
        ("nc_from_cdf", f"p {given}", root, law | IN_NC, "The nc at which cdf is p"),
        ("nc_from_sf", f"q {given}", root, law | IN_NC | UPPER, "The nc at which sf is q"),
    ]
    family = law if prefix else STUDENT
    moments = {"mean": "mean", "var": "variance", "skew": "skewness", "kurtosis": "excess kurtosis"}
    moment = _SUMMED_MOMENT if family & BETA else _MOMENT
    for order, (name, meaning) in enumerate(moments.items(), start=1):
        rows.append((name, f"{shapes} nc", moment, family | order * ORDER, f"The {meaning}, or NaN if there is none"))
    return [
        *(Export(prefix + row[0], *row[1:]) for row in rows),
        Export(f"_{prefix}method", at, forward, law | TAIL | METHOD, "Which method gives the tail"),
        Export(f"_{prefix}terms", at, forward, law | TAIL | TERMS, "How many terms it takes"),
        Export(f"_{prefix}logvar", f"{shapes} nc", moment, family | 2 * ORDER | LOGARITHM, "For the entropy"),
    ]


_LARGEST = "at which cdf is p, or NaN if there is none"
EXPORTS = [
    *_distribution("", "df", _T, _T_ROOT, 0, 0),
    Export("df_from_cdf", "p x nc", _T_SHAPE, 0, f"The largest df {_LARGEST}"),
    *_distribution("ncf_", "dfn dfd", _BETA, _BETA_ROOT, TWO_SHAPES, TWO_SHAPES),
    Export("ncf_dfn_from_cdf", "p x dfd nc", _BETA_SHAPE, TWO_SHAPES, f"The largest dfn {_LARGEST}"),
    Export("ncf_dfd_from_cdf", "p x dfn nc", _BETA_SHAPE, TWO_SHAPES | IN_SECOND, f"The largest dfd {_LARGEST}"),
    *_distribution("ncx2_", "df", _BETA, _BETA_ROOT, 0, 0),
    Export("ncx2_df_from_cdf", "p x nc", _BETA_SHAPE, 0, f"The df {_LARGEST}"),
    Export("ncx2_marcum_q", "m a b", _BETA, MARCUM | TAIL | UPPER, "Marcum's Q of order m"),
    *_distribution("ncbeta_", "a b", _BETA, _BETA_ROOT, TWO_SHAPES | BETA, TWO_SHAPES | ODDS),
    Export("_chi_mean", "df nc", _SUMMED_MOMENT, CHI | ORDER, "For the frameworks' noncentral chi"),
    Export("_chi_var", "df nc", _SUMMED_MOMENT, CHI | 2 * ORDER, "For the same"),
    Export("_normal_sf", "x", _NORMAL, 0, "P(Z > x), for the studies"),
]

_GRADIENT_CHUNK = 4096
_WITH_GRADIENT = {
    _T: Entry(entries.t_gradient, _GRADIENT_CHUNK, few=16),
    _BETA: Entry(entries.beta_gradient, _GRADIENT_CHUNK, few=16),
    _T_ROOT: Entry(entries.t_root_gradient, _GRADIENT_CHUNK, few=16),
    _BETA_ROOT: Entry(entries.beta_root_gradient, _GRADIENT_CHUNK, few=16),
    **dict.fromkeys((_MOMENT, _SUMMED_MOMENT), Entry(entries.moment_gradient, _GRADIENT_CHUNK, few=0)),
}
_WITHOUT_GRADIENT = ("dcdf_dnc", "method", "terms", "skew", "kurtosis", "logvar")

# Most functions again, with their derivatives. These get no ufunc, and only `logcdf`, `logsf` and `logpdf` get C ones.
GRADIENTS = [
    Export(f"{name}_grad", arguments, _WITH_GRADIENT[entry], kind, f"{summary}, and its derivatives")
    for name, arguments, entry, kind, summary in EXPORTS
    if entry in _WITH_GRADIENT and not name.endswith(_WITHOUT_GRADIENT)
]

# For `tabulate`. These get neither a C function nor a ufunc.
_LOOK_UP = Entry(look_up, chunk=65_536, few=4)
_FIT = Entry(fit, chunk=4096, few=0)
TABLES = [
    Export("_table_value", "x", _LOOK_UP, 0, "What a table holds"),
    Export("_table_cdf", "x", _LOOK_UP, TAIL, "The lower tail, from a table of both"),
    Export("_table_sf", "x", _LOOK_UP, TAIL | UPPER, "The upper tail, from a table of both"),
    Export("_table_fit", "", _FIT, 0, "The polynomials of some pieces"),
]
EVERY_EXPORT = (*EXPORTS, *GRADIENTS, *TABLES)

# What Python reads as `nctdist._native.CONSTANTS`.
CONSTANTS = {
    "T_METHODS": T_METHODS,
    "BETA_METHODS": BETA_METHODS,
    "GRADIENT_CHUNK": _GRADIENT_CHUNK,
    "DIFFERENTIABLE": [export.name.removesuffix("_grad") for export in GRADIENTS],
    "CHAINED": CHAINED // WANTED,
    "TABLE_CHUNK": _LOOK_UP.chunk,
    "TABLE_TERMS": table.TERMS,
    "TABLE_CELL_BITS": table.CELL_BITS,
    "MOST_LANES": MOST_LANES,
}


def entries_of(narrow: bool) -> list[Entry]:
    """The entry points that a variant holds."""
    return list(dict.fromkeys(row.entry for row in EVERY_EXPORT if row.entry.few or not narrow))
