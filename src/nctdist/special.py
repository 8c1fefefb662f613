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
    """The probability that a noncentral t variable is at most `t`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast, in the order of
    `scipy.special.nctdtr`, and `out`, `where` and the other keywords are a ufunc's. The result is float64 unless
    `dtype` asks for another.

    >>> from nctdist.special import nctdtr
    >>> nctdtr(df=10, nc=2, t=[1, 3])
    array([0.15851506, 0.779172  ])
    """
    return _call("cdf", (t, df, nc), out, where, options)


def nctdtrit(
    df: ArrayLike, nc: ArrayLike, p: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The quantile of the noncentral t distribution: the t that has the probability `p` at or below it.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast, in the order of
    `scipy.special.nctdtrit`, and `out`, `where` and the other keywords are a ufunc's. The result is float64 unless
    `dtype` asks for another.

    >>> from nctdist.special import nctdtrit
    >>> nctdtrit(df=10, nc=2, p=[0.025, 0.975])
    array([0.04096566, 4.95783563])
    """
    return _call("ppf", (p, df, nc), out, where, options)


def nctdtrinc(
    df: ArrayLike, p: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The noncentrality at which a noncentral t variable is at most `t` with the probability `p`.

    `df` is the degrees of freedom. The arguments broadcast, in the order of `scipy.special.nctdtrinc`, and `out`,
    `where` and the other keywords are a ufunc's. The result is float64 unless `dtype` asks for another.

    >>> from nctdist.special import nctdtrinc
    >>> nctdtrinc(df=10, p=[0.5, 0.1], t=3)
    array([2.91801061, 4.46821842])
    """
    return _call("nc_from_cdf", (p, t, df), out, where, options)


def nctdtridf(
    p: ArrayLike, nc: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The largest df at which a noncentral t variable is at most `t` with the probability `p`.

    It is NaN if there is none. `nc` is the noncentrality. The arguments broadcast, in the order of
    `scipy.special.nctdtridf`, and `out`, `where` and the other keywords are a ufunc's. The result is float64 unless
    `dtype` asks for another.

    >>> from nctdist.special import nctdtridf
    >>> nctdtridf(p=[0.75, 0.8], nc=2, t=3)
    array([ 6.32752498, 15.83881472])
    """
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
    """The probability that a noncentral F variable is at most `f`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments broadcast, in the order of `scipy.special.ncfdtr`, and `out`, `where` and the other keywords are a
    ufunc's. The result is float64 unless `dtype` asks for another.

    >>> from nctdist.special import ncfdtr
    >>> ncfdtr(dfn=3, dfd=20, nc=4, f=[1, 3])
    array([0.20494063, 0.68394919])
    """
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
    """The quantile of the noncentral F distribution: the f that has the probability `p` at or below it.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments broadcast, in the order of `scipy.special.ncfdtri`, and `out`, `where` and the other keywords are a
    ufunc's. The result is float64 unless `dtype` asks for another.

    >>> from nctdist.special import ncfdtri
    >>> ncfdtri(dfn=3, dfd=20, nc=4, p=[0.025, 0.975])
    array([0.24519039, 7.88811276])
    """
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
    """The noncentrality at which a noncentral F variable is at most `f` with the probability `p`.

    It is NaN if there is none. `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator. The
    arguments broadcast, in the order of `scipy.special.ncfdtrinc`, and `out`, `where` and the other keywords are a
    ufunc's. The result is float64 unless `dtype` asks for another.

    >>> from nctdist.special import ncfdtrinc
    >>> ncfdtrinc(dfn=3, dfd=20, p=[0.5, 0.1], f=3)
    array([ 6.69868231, 16.82087587])
    """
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
    """The largest dfn at which a noncentral F variable is at most `f` with the probability `p`.

    It is NaN if there is none. `dfd` is the degrees of freedom of the denominator. `nc` is the noncentrality. The
    arguments broadcast, in the order of `scipy.special.ncfdtridfn`, and `out`, `where` and the other keywords are a
    ufunc's. The result is float64 unless `dtype` asks for another.

    >>> from nctdist.special import ncfdtridfn
    >>> ncfdtridfn(p=[0.6, 0.7], dfd=20, nc=4, f=3)
    array([2.24929319, 3.17302767])
    """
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
    """The largest dfd at which a noncentral F variable is at most `f` with the probability `p`.

    It is NaN if there is none. `dfn` is the degrees of freedom of the numerator. `nc` is the noncentrality. The
    arguments broadcast, in the order of `scipy.special.ncfdtridfd`, and `out`, `where` and the other keywords are a
    ufunc's. The result is float64 unless `dtype` asks for another.

    >>> from nctdist.special import ncfdtridfd
    >>> ncfdtridfd(dfn=3, p=[0.6, 0.7], nc=4, f=3)
    array([ 4.59941212, 37.63181655])
    """
    return _call("ncf_dfd_from_cdf", (p, f, dfn, nc), out, where, options)


def chndtr(
    x: ArrayLike, df: ArrayLike, nc: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The probability that a noncentral chi-square variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast, in the order of
    `scipy.special.chndtr`, and `out`, `where` and the other keywords are a ufunc's. The result is float64 unless
    `dtype` asks for another.

    >>> from nctdist.special import chndtr
    >>> chndtr(x=[2, 10], df=3, nc=4)
    array([0.11125437, 0.775922  ])
    """
    return _call("ncx2_cdf", (x, df, nc), out, where, options)


def chndtrix(
    p: ArrayLike, df: ArrayLike, nc: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The quantile of the noncentral chi-square distribution: the x that has the probability `p` at or below it.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast, in the order of
    `scipy.special.chndtrix`, and `out`, `where` and the other keywords are a ufunc's. The result is float64 unless
    `dtype` asks for another.

    >>> from nctdist.special import chndtrix
    >>> chndtrix(p=[0.025, 0.975], df=3, nc=4)
    array([ 0.75516889, 18.47416584])
    """
    return _call("ncx2_ppf", (p, df, nc), out, where, options)


def chndtrinc(
    x: ArrayLike, df: ArrayLike, p: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The noncentrality at which a noncentral chi-square variable is at most `x` with the probability `p`.

    It is NaN if there is none. `df` is the degrees of freedom. The arguments broadcast, in the order of
    `scipy.special.chndtrinc`, and `out`, `where` and the other keywords are a ufunc's. The result is float64 unless
    `dtype` asks for another.

    >>> from nctdist.special import chndtrinc
    >>> chndtrinc(x=10, df=3, p=[0.5, 0.1])
    array([ 7.96006402, 17.35014676])
    """
    return _call("ncx2_nc_from_cdf", (p, x, df), out, where, options)


def chndtridf(
    x: ArrayLike, p: ArrayLike, nc: ArrayLike, out: Any = None, *, where: ArrayLike = True, **options: Any
) -> Values:
    """The df at which a noncentral chi-square variable is at most `x` with the probability `p`.

    It is NaN if there is none. `nc` is the noncentrality. The arguments broadcast, in the order of
    `scipy.special.chndtridf`, and `out`, `where` and the other keywords are a ufunc's. The result is float64 unless
    `dtype` asks for another.

    >>> from nctdist.special import chndtridf
    >>> chndtridf(x=10, p=[0.5, 0.1], nc=4)
    array([ 6.84846425, 13.79813384])
    """
    return _call("ncx2_df_from_cdf", (p, x, nc), out, where, options)
