"""The noncentral beta distribution, for compiled code."""

from .._arrays.scalars import C as _C
from .._arrays.scalars import jitable as _jitable

__all__ = ["cdf", "isf", "logcdf", "logpdf", "logsf", "pdf", "ppf", "sf"]


@_jitable
def cdf(x: float, a: float, b: float, nc: float) -> float:
    """The probability that a noncentral beta variable is at most `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncbeta.cdf`.

    >>> from nctdist import jit
    >>> round(jit.ncbeta.cdf(0.25, a=2, b=3, nc=4), 8)
    0.07637414
    """
    return _C.ncbeta_cdf(x, a, b, nc)


@_jitable
def sf(x: float, a: float, b: float, nc: float) -> float:
    """The probability that a noncentral beta variable is above `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncbeta.sf`.

    >>> from nctdist import jit
    >>> round(jit.ncbeta.sf(0.25, a=2, b=3, nc=4), 8)
    0.92362586
    """
    return _C.ncbeta_sf(x, a, b, nc)


@_jitable
def logcdf(x: float, a: float, b: float, nc: float) -> float:
    """The logarithm of the probability that a noncentral beta variable is at most `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncbeta.logcdf`.

    >>> from nctdist import jit
    >>> round(jit.ncbeta.logcdf(0.25, a=2, b=3, nc=4), 8)
    -2.5721111
    """
    return _C.ncbeta_logcdf(x, a, b, nc)


@_jitable
def logsf(x: float, a: float, b: float, nc: float) -> float:
    """The logarithm of the probability that a noncentral beta variable is above `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncbeta.logsf`.

    >>> from nctdist import jit
    >>> round(jit.ncbeta.logsf(0.25, a=2, b=3, nc=4), 8)
    -0.0794482
    """
    return _C.ncbeta_logsf(x, a, b, nc)


@_jitable
def pdf(x: float, a: float, b: float, nc: float) -> float:
    """The density of the noncentral beta distribution at `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncbeta.pdf`.

    >>> from nctdist import jit
    >>> round(jit.ncbeta.pdf(0.25, a=2, b=3, nc=4), 8)
    0.70795888
    """
    return _C.ncbeta_pdf(x, a, b, nc)


@_jitable
def logpdf(x: float, a: float, b: float, nc: float) -> float:
    """The logarithm of the density of the noncentral beta distribution at `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncbeta.logpdf`.

    >>> from nctdist import jit
    >>> round(jit.ncbeta.logpdf(0.25, a=2, b=3, nc=4), 8)
    -0.34536927
    """
    return _C.ncbeta_logpdf(x, a, b, nc)


@_jitable
def ppf(p: float, a: float, b: float, nc: float) -> float:
    """The quantile of the noncentral beta distribution: the x that has the probability `p` at or below it.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncbeta.ppf`.

    >>> from nctdist import jit
    >>> round(jit.ncbeta.ppf(0.025, a=2, b=3, nc=4), 8)
    0.15315835
    """
    return _C.ncbeta_ppf(p, a, b, nc)


@_jitable
def isf(q: float, a: float, b: float, nc: float) -> float:
    """The upper quantile of the noncentral beta distribution: the x that has the probability `q` above it.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments and the result are floats, in Numba's
    compiled code or in Python. The result has the bits of `nctdist.ncbeta.isf`.

    >>> from nctdist import jit
    >>> round(jit.ncbeta.isf(0.025, a=2, b=3, nc=4), 8)
    0.88771274
    """
    return _C.ncbeta_isf(q, a, b, nc)
