"""The noncentral chi-square distribution, for compiled code."""

from .._arrays.scalars import C as _C
from .._arrays.scalars import jitable as _jitable

__all__ = ["cdf", "isf", "logcdf", "logpdf", "logsf", "pdf", "ppf", "sf"]


@_jitable
def cdf(x: float, df: float, nc: float) -> float:
    """The probability that a noncentral chi-square variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncx2.cdf`.

    >>> from nctdist import jit
    >>> round(jit.ncx2.cdf(2, df=3, nc=4), 8)
    0.11125437
    """
    return _C.ncx2_cdf(x, df, nc)


@_jitable
def sf(x: float, df: float, nc: float) -> float:
    """The probability that a noncentral chi-square variable is above `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncx2.sf`.

    >>> from nctdist import jit
    >>> round(jit.ncx2.sf(2, df=3, nc=4), 8)
    0.88874563
    """
    return _C.ncx2_sf(x, df, nc)


@_jitable
def logcdf(x: float, df: float, nc: float) -> float:
    """The logarithm of the probability that a noncentral chi-square variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncx2.logcdf`.

    >>> from nctdist import jit
    >>> round(jit.ncx2.logcdf(2, df=3, nc=4), 8)
    -2.19593604
    """
    return _C.ncx2_logcdf(x, df, nc)


@_jitable
def logsf(x: float, df: float, nc: float) -> float:
    """The logarithm of the probability that a noncentral chi-square variable is above `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncx2.logsf`.

    >>> from nctdist import jit
    >>> round(jit.ncx2.logsf(2, df=3, nc=4), 8)
    -0.11794422
    """
    return _C.ncx2_logsf(x, df, nc)


@_jitable
def pdf(x: float, df: float, nc: float) -> float:
    """The density of the noncentral chi-square distribution at `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncx2.pdf`.

    >>> from nctdist import jit
    >>> round(jit.ncx2.pdf(2, df=3, nc=4), 8)
    0.08371766
    """
    return _C.ncx2_pdf(x, df, nc)


@_jitable
def logpdf(x: float, df: float, nc: float) -> float:
    """The logarithm of the density of the noncentral chi-square distribution at `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncx2.logpdf`.

    >>> from nctdist import jit
    >>> round(jit.ncx2.logpdf(2, df=3, nc=4), 8)
    -2.48030538
    """
    return _C.ncx2_logpdf(x, df, nc)


@_jitable
def ppf(p: float, df: float, nc: float) -> float:
    """The quantile of the noncentral chi-square distribution: the x that has the probability `p` at or below it.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncx2.ppf`.

    >>> from nctdist import jit
    >>> round(jit.ncx2.ppf(0.025, df=3, nc=4), 8)
    0.75516889
    """
    return _C.ncx2_ppf(p, df, nc)


@_jitable
def isf(q: float, df: float, nc: float) -> float:
    """The upper quantile of the noncentral chi-square distribution: the x that has the probability `q` above it.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncx2.isf`.

    >>> from nctdist import jit
    >>> round(jit.ncx2.isf(0.025, df=3, nc=4), 8)
    18.47416584
    """
    return _C.ncx2_isf(q, df, nc)
