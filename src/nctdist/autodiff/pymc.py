"""The functions on PyTensor's variables, and distributions for PyMC 5 and 6.

`pm.Truncated` and `pm.Censored` take the distributions, and hold however far out in a tail the bounds are.
"""

from collections.abc import Callable
from typing import Any

from . import _laws
from ._jet import Wrapped as _Wrapped
from ._jet import extra as _extra

with _extra("pymc"):
    from pymc.distributions.continuous import Continuous, PositiveContinuous, UnitContinuous

    from . import _pymc_truncation, _pytensor  # noqa: F401
    from ._pymc_laws import methods as _methods
    from ._pytensor_draws import Draws as _Draws

__all__ = ["NoncentralBeta", "NoncentralChi", "NoncentralChiSquare", "NoncentralF", "NoncentralT", "wrap"]


def wrap(function: Callable[..., Any]) -> Callable[..., Any]:
    """Make one of nctdist's functions into a function of PyTensor's variables.

    `function` is any that `nctdist.value_and_grad` takes. The result has the same arguments, pickles, has two orders of
    derivative in either mode, and compiles for the C, Numba and JAX back ends.

    >>> import pytensor
    >>> import nctdist
    >>> from nctdist.autodiff.pymc import wrap
    >>> nc = pytensor.tensor.dscalar()
    >>> slope = pytensor.grad(wrap(nctdist.logcdf)(1, 10, nc), nc)
    >>> print(f"{slope.eval({nc: 45}):.4f}")
    -40.7395
    """
    return _Wrapped(wrap, _pytensor.call, function)


# A pickled model holds the names of the classes from here to `NoncentralT`.
_Term = _pytensor.Terms


class _TDraws(_Draws):
    law = _laws.T


class _FDraws(_Draws):
    law = _laws.F


class _ChiSquareDraws(_Draws):
    law = _laws.CHI_SQUARE


class _ChiDraws(_Draws):
    law = _laws.CHI


class _BetaDraws(_Draws):
    law = _laws.BETA


class NoncentralT(Continuous):  # type: ignore[misc]
    """PyMC's distribution of `loc` + `scale` × a noncentral t variable.

    `df` is the degrees of freedom and `nc` the noncentrality. All four broadcast, and are differentiable.

    >>> import pymc as pm
    >>> from nctdist.autodiff.pymc import NoncentralT
    >>> print(f"{pm.logp(pm.Truncated.dist(NoncentralT.dist(df=10, nc=-40), 2, 50), 2.1).eval():.4f}")
    1.0654
    """

    rv_op = _TDraws()
    logp, logcdf, logccdf, icdf, support_point = _methods(_laws.T)

    @classmethod
    def dist(cls, df: Any, nc: Any, loc: Any = 0.0, scale: Any = 1.0, **options: Any) -> Any:
        """The variable outside any model. The options, such as `shape`, are those of every PyMC distribution."""
        return super().dist([df, nc, loc, scale], **options)


class NoncentralF(PositiveContinuous):  # type: ignore[misc]
    """PyMC's distribution of a noncentral F variable.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. All
    three broadcast, and are differentiable.

    >>> import pymc as pm
    >>> from nctdist.autodiff.pymc import NoncentralF
    >>> print(f"{pm.logp(NoncentralF.dist(dfn=3, dfd=20, nc=4), 2).eval():.4f}")
    -1.4012
    """

    rv_op = _FDraws()
    logp, logcdf, logccdf, icdf, support_point = _methods(_laws.F)

    @classmethod
    def dist(cls, dfn: Any, dfd: Any, nc: Any, **options: Any) -> Any:
        """The variable outside any model. The options, such as `shape`, are those of every PyMC distribution."""
        return super().dist([dfn, dfd, nc], **options)


class NoncentralChiSquare(PositiveContinuous):  # type: ignore[misc]
    """PyMC's distribution of `scale` × a noncentral chi-square variable.

    `df` is the degrees of freedom and `nc` the noncentrality. All three broadcast, and are differentiable.

    >>> import pymc as pm
    >>> from nctdist.autodiff.pymc import NoncentralChiSquare
    >>> print(f"{pm.logcdf(NoncentralChiSquare.dist(df=3, nc=4, scale=0.5), 2).eval():.4f}")
    -1.2021
    """

    rv_op = _ChiSquareDraws()
    logp, logcdf, logccdf, icdf, support_point = _methods(_laws.CHI_SQUARE)

    @classmethod
    def dist(cls, df: Any, nc: Any, scale: Any = 1.0, **options: Any) -> Any:
        """The variable outside any model. The options, such as `shape`, are those of every PyMC distribution."""
        return super().dist([df, nc, scale], **options)


class NoncentralChi(PositiveContinuous):  # type: ignore[misc]
    """PyMC's distribution of the length of a normal vector. With `df=2` it is Rice's distribution.

    The vector has `df` independent elements, each with the standard deviation `scale`, and `nc` is the length of its
    mean over `scale`. All three broadcast, and are differentiable.

    >>> import pymc as pm
    >>> from nctdist.autodiff.pymc import NoncentralChi
    >>> print(f"{pm.logp(NoncentralChi.dist(df=2, nc=3, scale=0.5), 2).eval():.4f}")
    -0.5711
    """

    rv_op = _ChiDraws()
    logp, logcdf, logccdf, icdf, support_point = _methods(_laws.CHI)

    @classmethod
    def dist(cls, df: Any, nc: Any, scale: Any = 1.0, **options: Any) -> Any:
        """The variable outside any model. The options, such as `shape`, are those of every PyMC distribution."""
        return super().dist([df, nc, scale], **options)


class NoncentralBeta(UnitContinuous):  # type: ignore[misc]
    """PyMC's distribution of a noncentral beta variable.

    `a` and `b` are the shapes and `nc` is the noncentrality. All three broadcast, and are differentiable.

    >>> import pymc as pm
    >>> from nctdist.autodiff.pymc import NoncentralBeta
    >>> print(f"{pm.icdf(NoncentralBeta.dist(a=2, b=3, nc=4), 0.5).eval():.4f}")
    0.5684
    """

    rv_op = _BetaDraws()
    logp, logcdf, logccdf, icdf, support_point = _methods(_laws.BETA)

    @classmethod
    def dist(cls, a: Any, b: Any, nc: Any, **options: Any) -> Any:
        """The variable outside any model. The options, such as `shape`, are those of every PyMC distribution."""
        return super().dist([a, b, nc], **options)
