"""The noncentral F distribution, for compiled code."""

from .._arrays.scalars import C as _C
from .._arrays.scalars import jitable as _jitable

__all__ = ["cdf", "isf", "logcdf", "logpdf", "logsf", "pdf", "ppf", "sf"]


@_jitable
def cdf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """The probability that a noncentral F variable is at most `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments and the result are floats, in Numba's compiled code or in Python. The result has the bits of
    `nctdist.ncf.cdf`.

    >>> from nctdist import jit
    >>> round(jit.ncf.cdf(1, dfn=3, dfd=20, nc=4), 8)
    0.20494063
    """
    return _C.ncf_cdf(x, dfn, dfd, nc)


@_jitable
def sf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """The probability that a noncentral F variable is above `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments and the result are floats, in Numba's compiled code or in Python. The result has the bits of
    `nctdist.ncf.sf`.

    >>> from nctdist import jit
    >>> round(jit.ncf.sf(1, dfn=3, dfd=20, nc=4), 8)
    0.79505937
    """
    return _C.ncf_sf(x, dfn, dfd, nc)


@_jitable
def logcdf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """The logarithm of the probability that a noncentral F variable is at most `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments and the result are floats, in Numba's compiled code or in Python. The result has the bits of
    `nctdist.ncf.logcdf`.

    >>> from nctdist import jit
    >>> round(jit.ncf.logcdf(1, dfn=3, dfd=20, nc=4), 8)
    -1.58503494
    """
    return _C.ncf_logcdf(x, dfn, dfd, nc)


@_jitable
def logsf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """The logarithm of the probability that a noncentral F variable is above `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments and the result are floats, in Numba's compiled code or in Python. The result has the bits of
    `nctdist.ncf.logsf`.

    >>> from nctdist import jit
    >>> round(jit.ncf.logsf(1, dfn=3, dfd=20, nc=4), 8)
    -0.22933849
    """
    return _C.ncf_logsf(x, dfn, dfd, nc)


@_jitable
def pdf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """The density of the noncentral F distribution at `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments and the result are floats, in Numba's compiled code or in Python. The result has the bits of
    `nctdist.ncf.pdf`.

    >>> from nctdist import jit
    >>> round(jit.ncf.pdf(1, dfn=3, dfd=20, nc=4), 8)
    0.2827387
    """
    return _C.ncf_pdf(x, dfn, dfd, nc)


@_jitable
def logpdf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """The logarithm of the density of the noncentral F distribution at `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments and the result are floats, in Numba's compiled code or in Python. The result has the bits of
    `nctdist.ncf.logpdf`.

    >>> from nctdist import jit
    >>> round(jit.ncf.logpdf(1, dfn=3, dfd=20, nc=4), 8)
    -1.26323212
    """
    return _C.ncf_logpdf(x, dfn, dfd, nc)


@_jitable
def ppf(p: float, dfn: float, dfd: float, nc: float) -> float:
    """The quantile of the noncentral F distribution: the x that has the probability `p` at or below it.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments and the result are floats, in Numba's compiled code or in Python. The result has the bits of
    `nctdist.ncf.ppf`.

    >>> from nctdist import jit
    >>> round(jit.ncf.ppf(0.025, dfn=3, dfd=20, nc=4), 8)
    0.24519039
    """
    return _C.ncf_ppf(p, dfn, dfd, nc)


@_jitable
def isf(q: float, dfn: float, dfd: float, nc: float) -> float:
    """The upper quantile of the noncentral F distribution: the x that has the probability `q` above it.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments and the result are floats, in Numba's compiled code or in Python. The result has the bits of
    `nctdist.ncf.isf`.

    >>> from nctdist import jit
    >>> round(jit.ncf.isf(0.025, dfn=3, dfd=20, nc=4), 8)
    7.88811276
    """
    return _C.ncf_isf(q, dfn, dfd, nc)
