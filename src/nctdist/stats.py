"""The four distributions in both of SciPy's forms.

`nct`, `ncf`, `ncx2` and `ncbeta` are instances of `rv_continuous`. The classes are random variables of the newer kind,
with `ccdf`, `icdf`, `sample` and arithmetic; as for all of those, `kurtosis()` is not the excess unless asked.
"""

from typing import Any

import numpy as np

import nctdist as _nctdist

from ._distribution import entropy as _entropy
from ._distribution import gamma_draws as _gamma
from ._distribution import raw_moments as _raw
from ._distribution.fitting import Fitted as _Fitted
from ._distribution.random import draw as _draw
from ._distribution.scipy_forms import Law as _Law
from ._distribution.scipy_forms import random_variable as _random_variable

__all__ = ["NoncentralBeta", "NoncentralChiSquare", "NoncentralF", "NoncentralT", "ncbeta", "ncf", "nct", "ncx2"]


class _NoncentralT(_Fitted):
    """A noncentral t continuous random variable, in place of `scipy.stats.nct`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The methods are those of every
    `scipy.stats.rv_continuous`.

    >>> from nctdist.stats import nct
    >>> nct(df=10, nc=2, scale=2).ppf([0.025, 0.975])
    array([0.08193131, 9.91567125])

    %(before_notes)s
    """

    _law = _Law(
        _nctdist, {"df": (1, 100), "nc": (-10, 10)}, -np.inf, (-np.inf, np.inf), _draw, _raw.of_t, _entropy.entropy
    )

    def _start(self, data: Any, shapes: Any) -> tuple[float, ...]:
        """Match quartiles, which heavy tails do not upset."""
        far_low, low, middle, high, far_high = np.quantile(data, [0.05, 0.25, 0.5, 0.75, 0.95])
        df, nc = shapes or (5.0, np.copysign(1.0, far_low + far_high - 2 * middle))
        standard = _nctdist.ppf([0.25, 0.5, 0.75], df, nc)
        scale = (high - low) / (standard[2] - standard[0]) or 1.0
        return df, nc, middle - scale * standard[1], scale


class _NoncentralF(_Fitted):
    """A noncentral F continuous random variable, in place of `scipy.stats.ncf`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    methods are those of every `scipy.stats.rv_continuous`.

    >>> from nctdist.stats import ncf
    >>> ncf(dfn=3, dfd=20, nc=4, scale=2).ppf([0.025, 0.975])
    array([ 0.49038078, 15.77622552])

    %(before_notes)s
    """

    _law = _Law(
        _nctdist.ncf,
        {"dfn": (1, 20), "dfd": (1, 100), "nc": (0, 30)},
        0,
        (0, np.inf),
        _gamma.draw_ncf,
        _raw.of_ncf,
        _entropy.of_ncf,
    )


class _NoncentralChiSquare(_Fitted):
    """A noncentral chi-square continuous random variable, in place of `scipy.stats.ncx2`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The methods are those of every
    `scipy.stats.rv_continuous`.

    >>> from nctdist.stats import ncx2
    >>> ncx2(df=3, nc=4, scale=2).ppf([0.025, 0.975])
    array([ 1.51033778, 36.94833168])

    %(before_notes)s
    """

    _law = _Law(
        _nctdist.ncx2, {"df": (1, 100), "nc": (0, 30)}, 0, (0, np.inf), _gamma.draw_ncx2, _raw.of_ncx2, _entropy.of_ncx2
    )


class _NoncentralBeta(_Fitted):
    """A noncentral beta continuous random variable.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The methods are those of every
    `scipy.stats.rv_continuous`.

    >>> from nctdist.stats import ncbeta
    >>> ncbeta(a=2, b=3, nc=4, scale=2).ppf([0.025, 0.975])
    array([0.30631671, 1.77542548])

    %(before_notes)s
    """

    _law = _Law(
        _nctdist.ncbeta,
        {"a": (0.5, 10), "b": (0.5, 50), "nc": (0, 30)},
        0,
        (0, 1),
        _gamma.draw_ncbeta,
        _raw.of_ncbeta,
        _entropy.of_ncbeta,
    )


nct = _NoncentralT(name="nct", shapes="df, nc")
ncf = _NoncentralF(a=0.0, name="ncf", shapes="dfn, dfd, nc")
ncx2 = _NoncentralChiSquare(a=0.0, name="ncx2", shapes="df, nc")
ncbeta = _NoncentralBeta(a=0.0, b=1.0, name="ncbeta", shapes="a, b, nc")


class NoncentralT(_random_variable(nct._law)):  # type: ignore[misc]
    """A noncentral t random variable, of the kind that `scipy.stats.make_distribution` makes.

    `df` is the degrees of freedom, and `nc` is the noncentrality. They are keywords, and broadcast. The object has
    SciPy's methods, such as `cdf`, `ccdf`, `icdf` and `sample`, and its arithmetic.

    >>> from nctdist.stats import NoncentralT
    >>> NoncentralT(df=10, nc=2).ccdf([1, 3])
    array([0.84148494, 0.220828  ])
    """


class NoncentralF(_random_variable(ncf._law)):  # type: ignore[misc]
    """A noncentral F random variable, of the kind that `scipy.stats.make_distribution` makes.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. They
    are keywords, and broadcast. The object has SciPy's methods, such as `cdf`, `ccdf`, `icdf` and `sample`, and its
    arithmetic.

    >>> from nctdist.stats import NoncentralF
    >>> NoncentralF(dfn=3, dfd=20, nc=4).ccdf([1, 3])
    array([0.79505937, 0.31605081])
    """


class NoncentralChiSquare(_random_variable(ncx2._law)):  # type: ignore[misc]
    """A noncentral chi-square random variable, of the kind that `scipy.stats.make_distribution` makes.

    `df` is the degrees of freedom, and `nc` is the noncentrality. They are keywords, and broadcast. The object has
    SciPy's methods, such as `cdf`, `ccdf`, `icdf` and `sample`, and its arithmetic.

    >>> from nctdist.stats import NoncentralChiSquare
    >>> NoncentralChiSquare(df=3, nc=4).ccdf([2, 10])
    array([0.88874563, 0.224078  ])
    """


class NoncentralBeta(_random_variable(ncbeta._law)):  # type: ignore[misc]
    """A noncentral beta random variable, of the kind that `scipy.stats.make_distribution` makes.

    `a` and `b` are the shapes, and `nc` is the noncentrality. They are keywords, and broadcast. The object has SciPy's
    methods, such as `cdf`, `ccdf`, `icdf` and `sample`, and its arithmetic.

    >>> from nctdist.stats import NoncentralBeta
    >>> NoncentralBeta(a=2, b=3, nc=4).ccdf([0.25, 0.75])
    array([0.92362586, 0.17638586])
    """
