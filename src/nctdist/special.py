"""The noncentral t, F and chi-square functions of `scipy.special`, with its names and argument orders.

They take a ufunc's keywords, such as `dtype`, `casting` and `order`. The result is float64 unless another is asked for.
"""

from typing import Any

from numpy.typing import ArrayLike

from ._arrays.convert import Values
from ._arrays.function import compiled, named

__all__ = [
    "chndtr",
    "chndtridf",
    "chndtrinc",
    "chndtrix",
    "ncfdtr",
    "ncfdtri",
    "ncfdtridfd",
    "ncfdtridfn",
    "ncfdtrinc",
    "nctdtr",
    "nctdtridf",
    "nctdtrinc",
    "nctdtrit",
]


def _call(name: str, arguments: tuple[Any, ...], out: Any, where: Any, options: dict[str, Any]) -> Values:
    if isinstance(out, tuple):
        (out,) = out
    if out is not None:  # without it, `where` would only leave holes
        options |= {"out": out} if where is True else {"out": out, "where": where}
    return named(name)(*arguments, **options) if options else compiled(name)(*arguments)


def nctdtr(
    df: ArrayLike, nc: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The cdf of the t at t."""
    return _call("cdf", (t, df, nc), out, where, options)


def nctdtrit(
    df: ArrayLike, nc: ArrayLike, p: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The t at which the cdf is p."""
    return _call("ppf", (p, df, nc), out, where, options)


def nctdtrinc(
    df: ArrayLike, p: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The noncentrality at which the cdf at t is p."""
    return _call("nc_from_cdf", (p, t, df), out, where, options)


def nctdtridf(
    p: ArrayLike, nc: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The largest df at which the cdf at t is p; NaN if there is none."""
    return _call("df_from_cdf", (p, t, nc), out, where, options)


def ncfdtr(
    dfn: ArrayLike,
    dfd: ArrayLike,
    nc: ArrayLike,
    f: ArrayLike,
    out: Any = None,
    *,
    where: ArrayLike = True,
    **options: Any,
) -> Values:
    """The cdf of F at f."""
    return _call("ncf_cdf", (f, dfn, dfd, nc), out, where, options)


def ncfdtri(
    dfn: ArrayLike,
    dfd: ArrayLike,
    nc: ArrayLike,
    p: ArrayLike,
    out: Any = None,
    *,
    where: ArrayLike = True,
    **options: Any,
) -> Values:
    """The f at which the cdf is p."""
    return _call("ncf_ppf", (p, dfn, dfd, nc), out, where, options)


def ncfdtrinc(
    dfn: ArrayLike,
    dfd: ArrayLike,
    p: ArrayLike,
    f: ArrayLike,
    out: Any = None,
    *,
    where: ArrayLike = True,
    **options: Any,
) -> Values:
    """The noncentrality at which the cdf at f is p; NaN if there is none."""
    return _call("ncf_nc_from_cdf", (p, f, dfn, dfd), out, where, options)


def ncfdtridfn(
    p: ArrayLike,
    dfd: ArrayLike,
    nc: ArrayLike,
    f: ArrayLike,
    out: Any = None,
    *,
    where: ArrayLike = True,
    **options: Any,
) -> Values:
    """The largest dfn at which the cdf at f is p; NaN if there is none."""
    return _call("ncf_dfn_from_cdf", (p, f, dfd, nc), out, where, options)


def ncfdtridfd(
    dfn: ArrayLike,
    p: ArrayLike,
    nc: ArrayLike,
    f: ArrayLike,
    out: Any = None,
    *,
    where: ArrayLike = True,
    **options: Any,
) -> Values:
    """The largest dfd at which the cdf at f is p; NaN if there is none."""
    return _call("ncf_dfd_from_cdf", (p, f, dfn, nc), out, where, options)


def chndtr(
    x: ArrayLike, df: ArrayLike, nc: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The cdf of the chi-square at x."""
    return _call("ncx2_cdf", (x, df, nc), out, where, options)


def chndtrix(
    p: ArrayLike, df: ArrayLike, nc: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The x at which the cdf is p."""
    return _call("ncx2_ppf", (p, df, nc), out, where, options)


def chndtrinc(
    x: ArrayLike, df: ArrayLike, p: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The noncentrality at which the cdf at x is p; NaN if there is none."""
    return _call("ncx2_nc_from_cdf", (p, x, df), out, where, options)


def chndtridf(
    x: ArrayLike, p: ArrayLike, nc: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The df at which the cdf at x is p; NaN if there is none."""
    return _call("ncx2_df_from_cdf", (p, x, nc), out, where, options)
