"""Scalar functions for use inside your own `numba.njit` code. They also work from plain Python, even without Numba.

Those here are the t's; `jit.ncf`, `jit.ncx2` and `jit.ncbeta` have the same for the other distributions.

The caller gets a call to nctdist's own machine code, not a copy of it. So it compiles quickly, its options (such as
`fastmath`) cannot touch the result, and if it is cached it still calls the installed release.
"""

from .._arrays.scalars import C as _C
from .._arrays.scalars import jitable as _jitable
from . import ncbeta, ncf, ncx2

__all__ = ["cdf", "isf", "logcdf", "logpdf", "logsf", "ncbeta", "ncf", "ncx2", "pdf", "ppf", "sf"]


@_jitable
def cdf(x: float, df: float, nc: float) -> float:
    """The probability that a noncentral t variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.cdf`.

    >>> from nctdist import jit
    >>> round(jit.cdf(1, df=10, nc=2), 8)
    0.15851506
    """
    return _C.cdf(x, df, nc)


@_jitable
def sf(x: float, df: float, nc: float) -> float:
    """The probability that a noncentral t variable is above `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.sf`.

    >>> from nctdist import jit
    >>> round(jit.sf(1, df=10, nc=2), 8)
    0.84148494
    """
    return _C.sf(x, df, nc)


@_jitable
def logcdf(x: float, df: float, nc: float) -> float:
    """The logarithm of the probability that a noncentral t variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.logcdf`.

    >>> from nctdist import jit
    >>> round(jit.logcdf(1, df=10, nc=2), 8)
    -1.84190568
    """
    return _C.logcdf(x, df, nc)


@_jitable
def logsf(x: float, df: float, nc: float) -> float:
    """The logarithm of the probability that a noncentral t variable is above `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.logsf`.

    >>> from nctdist import jit
    >>> round(jit.logsf(1, df=10, nc=2), 8)
    -0.17258716
    """
    return _C.logsf(x, df, nc)


@_jitable
def pdf(x: float, df: float, nc: float) -> float:
    """The density of the noncentral t distribution at `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.pdf`.

    >>> from nctdist import jit
    >>> round(jit.pdf(1, df=10, nc=2), 8)
    0.24137187
    """
    return _C.pdf(x, df, nc)


@_jitable
def logpdf(x: float, df: float, nc: float) -> float:
    """The logarithm of the density of the noncentral t distribution at `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.logpdf`.

    >>> from nctdist import jit
    >>> round(jit.logpdf(1, df=10, nc=2), 8)
    -1.42141652
    """
    return _C.logpdf(x, df, nc)


@_jitable
def ppf(p: float, df: float, nc: float) -> float:
    """The quantile of the noncentral t distribution: the x that has the probability `p` at or below it.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ppf`.

    >>> from nctdist import jit
    >>> round(jit.ppf(0.025, df=10, nc=2), 8)
    0.04096566
    """
    return _C.ppf(p, df, nc)


@_jitable
def isf(q: float, df: float, nc: float) -> float:
    """The upper quantile of the noncentral t distribution: the x that has the probability `q` above it.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.isf`.

    >>> from nctdist import jit
    >>> round(jit.isf(0.025, df=10, nc=2), 8)
    4.95783563
    """
    return _C.isf(q, df, nc)
