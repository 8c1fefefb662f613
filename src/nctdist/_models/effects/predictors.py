"""The F statistic of a regression whose predictors are jointly normal with its outcome.

Given the predictors' spread in the sample, which is a chi-square on dfn + dfd degrees of freedom, F is noncentral, with
f² times that chi-square for its noncentrality.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from nctdist._numerics.arguments import Array
from nctdist._numerics.averages import over_chi2
from nctdist._numerics.roots import positive_root


def random_f(tail: Callable[..., Any], f: Array, dfn: Array, dfd: Array, f2: Array) -> Array:
    """A tail of the statistic at `f`, when the true effect is `f2`. `tail` is `ncf.cdf` or `ncf.sf`."""

    def given(squares: Array, f: Array, dfn: Array, dfd: Array, f2: Array) -> Array:
        return np.asarray(tail(f, dfn, dfd, f2 * squares))

    return over_chi2(given, dfn + dfd, f, dfn, dfd, f2)


def random_f2_from(
    tail: Callable[..., Any], inverse: Callable[..., Any], p: Array, f: Array, dfn: Array, dfd: Array
) -> Array:
    """The f² at which that tail is p. It is NaN or 0 just where `inverse`, the same for fixed predictors, is."""

    def excess(f2: Array, p: Array, f: Array, dfn: Array, dfd: Array) -> Array:
        return random_f(tail, f, dfn, dfd, f2) / p - 1

    f2 = np.array(inverse(p, f, dfn, dfd) / (dfn + dfd))
    if (found := f2 > 0).any():
        args = [arg[found] for arg in np.broadcast_arrays(p, f, dfn, dfd)]
        f2[found] = positive_root(excess, f2[found], 0.1, args, name="the limit")
    return f2
