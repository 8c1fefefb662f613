"""What `pm.Truncated` makes of our distributions.

PyMC's own version works with the cdf and its inverse, and so has no digits left far out in the upper tail.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pytensor
import pytensor.tensor as pt
from pymc.distributions.dist_math import check_icdf_value, check_parameters
from pymc.distributions.distribution import _support_point
from pymc.distributions.shape_utils import change_dist_size, rv_size_is_none
from pymc.distributions.truncated import TruncatedRV, _truncated
from pymc.logprob.abstract import _icdf, _logccdf, _logcdf, _logprob

from ._bounds import Bounds
from ._pymc_laws import at, checked
from ._pytensor_draws import Draws


class TruncatedDraws(TruncatedRV):  # type: ignore[misc]
    """Its inputs are those of PyMC's class: the generator, the size, the base's parameters, and the two bounds."""


def _bound(variable: Any, absent: float) -> Any:
    """None for a bound that is known to be absent, which halves the work."""
    if isinstance(variable, pt.TensorConstant) and np.all(variable.data == absent):
        return None
    return variable.astype(pytensor.config.floatX)


def _truncated_at(base: Draws, name: str, given: Any, inputs: Sequence[Any]) -> Any:
    _, _, *parameters, lower, upper = inputs
    of_base = partial(at, base.law, parameters)
    given = pt.as_tensor(given).astype(pytensor.config.floatX)
    bounds = Bounds(pt, of_base, _bound(lower, -np.inf), _bound(upper, np.inf))
    value = of_base(name, given) if bounds.low is bounds.high is None else bounds.truncated(name, given)
    return pt.broadcast_arrays(value, lower, upper)[0]


def _checked_at(name: str, op: TruncatedDraws, given: Any, /, *inputs: Any, **options: Any) -> Any:
    _, _, *parameters, lower, upper = inputs
    value = _truncated_at(op.base_rv_op, name, given, inputs)
    value = checked(op.base_rv_op.law, parameters, check_icdf_value(value, given) if name == "ppf" else value, name)
    return check_parameters(value, pt.le(lower, upper), msg="lower_bound <= upper_bound")


@_truncated.register(Draws)  # type: ignore[untyped-decorator]
def _truncate(op: Draws, lower: Any, upper: Any, size: Any, *inputs: Any) -> Any:
    """The variable is the quantile of a uniform one."""
    base = op.make_node(*inputs).default_output()
    lower = pt.as_tensor(-np.inf if lower is None else lower)
    upper = pt.as_tensor(np.inf if upper is None else upper)
    size = None if size is None else pt.as_tensor(size, dtype="int64", ndim=1)
    base = change_dist_size(base, pt.broadcast_shape(base, lower, upper) if rv_size_is_none(size) else size)

    rng, *others = base.owner.inputs  # a new generator, which `change_dist_size` made
    outer = [rng, *others, lower, upper]
    inner = [variable.type() for variable in outer]
    node = pt.random.uniform.make_node(inner[0], op.make_node(*inner[:-2]).default_output().shape, 0.0, 1.0)
    next_rng, uniform = node.outputs
    draws = _truncated_at(op, "ppf", uniform, inner)
    truncated = TruncatedDraws(base_rv_op=op, inputs=inner, outputs=[draws, next_rng], ndim_supp=0, max_n_steps=1)
    return truncated(*outer)


@_logprob.register(TruncatedDraws)  # type: ignore[untyped-decorator]
def _log_density(op: TruncatedDraws, values: Sequence[Any], *inputs: Any, **_: Any) -> Any:
    return _checked_at("logpdf", op, *values, *inputs)


@_support_point.register(TruncatedDraws)  # type: ignore[untyped-decorator]
def _median(op: TruncatedDraws, variable: Any, *inputs: Any) -> Any:
    return pt.full(inputs[1], _truncated_at(op.base_rv_op, "ppf", 0.5, inputs))


_logcdf.register(TruncatedDraws, partial(_checked_at, "logcdf"))
_logccdf.register(TruncatedDraws, partial(_checked_at, "logsf"))
_icdf.register(TruncatedDraws, partial(_checked_at, "ppf"))
