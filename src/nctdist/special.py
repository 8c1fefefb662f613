"""The noncentral t functions of `scipy.special`, with its names and argument orders.

They take a ufunc's keywords, such as `dtype`, `casting` and `order`. The result is float64 unless another is asked for.
"""

from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from ._arrays.convert import Values
from ._arrays.function import compiled, named

__all__ = ["nctdtr", "nctdtridf", "nctdtrinc", "nctdtrit"]


def _like_a_ufunc(name: str) -> Callable[..., Values]:
    plain, general = compiled(name), named(name)

    def call(arguments: tuple[Any, ...], out: Any, where: Any, options: dict[str, Any]) -> Values:
        if isinstance(out, tuple):
            (out,) = out
        if out is not None:  # without it, `where` would only leave holes
            options |= {"out": out} if where is True else {"out": out, "where": where}
        return general(*arguments, **options) if options else plain(*arguments)

    return call


_cdf, _ppf, _nc_from_cdf, _df_from_cdf = map(_like_a_ufunc, ("cdf", "ppf", "nc_from_cdf", "df_from_cdf"))


def nctdtr(
    df: ArrayLike, nc: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The cdf at t."""
    return _cdf((t, df, nc), out, where, options)


def nctdtrit(
    df: ArrayLike, nc: ArrayLike, p: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The t at which the cdf is p."""
    return _ppf((p, df, nc), out, where, options)


def nctdtrinc(
    df: ArrayLike, p: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The noncentrality at which the cdf at t is p."""
    return _nc_from_cdf((p, t, df), out, where, options)


def nctdtridf(
    p: ArrayLike, nc: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The largest df at which the cdf at t is p; NaN if there is none."""
    return _df_from_cdf((p, t, nc), out, where, options)
