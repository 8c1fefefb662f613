"""Making NumPyro's own censored distributions hold far out, when one of ours is their base.

They take the logarithm of a clipped `cdf`, or of 1 − `cdf`, so beyond the clip their density is flat and its gradient
0. They offer a base no way to do better. So `log_prob` of each is replaced by one that hands on any other base as it
is.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

import jax.numpy as jnp
from numpyro import distributions
from numpyro.distributions.util import validate_sample

from ._bounds import Bounds


def _left(censored: Any, value: Any) -> Any:
    return jnp.where(censored.censored, censored.base_dist.log_cdf(value), censored.base_dist.log_prob(value))


def _right(censored: Any, value: Any) -> Any:
    return jnp.where(censored.censored, censored.base_dist.log_sf(value), censored.base_dist.log_prob(value))


def _interval(censored: Any, value: Any) -> Any:
    """The value is a pair of bounds. If both sides are censored, the variable lies outside them."""
    base = censored.base_dist
    left = censored.left_censored
    right = censored.right_censored
    low, high = jnp.moveaxis(jnp.asarray(value), -1, 0)
    low, high = jnp.where(left & ~right, -jnp.inf, low), jnp.where(right & ~left, jnp.inf, high)
    exact = jnp.isclose(low, high) & ~left & ~right
    within = jnp.where(exact, base._at("logpdf", low), Bounds(jnp, base._at, low, high).log_mass())
    tails = (jnp.where(left & right, base._at(name, bound), 0) for name, bound in (("logcdf", low), ("logsf", high)))
    return jnp.where(left & right, jnp.logaddexp(*tails), within)


def _replace_log_prob(kind: Any, ours: type, formula: Callable[[Any, Any], Any]) -> None:
    theirs = kind.log_prob
    checked = validate_sample(formula)

    @wraps(theirs)
    def log_prob(self: Any, value: Any) -> Any:
        return checked(self, value) if isinstance(self.base_dist, ours) else theirs(self, value)

    kind.log_prob = log_prob


def use_log_tails(ours: type) -> None:
    """Have NumPyro's three censored distributions use the logarithms of the tails, for a base of this class."""
    _replace_log_prob(distributions.LeftCensoredDistribution, ours, _left)
    _replace_log_prob(distributions.RightCensoredDistribution, ours, _right)
    _replace_log_prob(distributions.IntervalCensoredDistribution, ours, _interval)
