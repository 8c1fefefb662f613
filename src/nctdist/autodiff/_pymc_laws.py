"""A distribution's functions as PyMC wants them: in `floatX`, and with their parameters checked."""

from collections.abc import Callable, Sequence
from typing import Any

import pytensor
import pytensor.tensor as pt
from pymc.distributions.dist_math import check_icdf_parameters, check_icdf_value, check_parameters
from pymc.distributions.shape_utils import rv_size_is_none

from ._laws import Law
from ._pytensor import PYTENSOR

_TESTS = {"positive": (pt.gt, ">"), "nonnegative": (pt.ge, ">=")}


def at(law: Law, parameters: Sequence[Any], name: str, given: Any) -> Any:
    """The function so named. PyTensor holds a constant such as 1.5 in single precision, but not the result."""
    given, *parameters = (pt.as_tensor(a).astype(pytensor.config.floatX) for a in (given, *parameters))
    return PYTENSOR.at(law, parameters, name, given)


def checked(law: Law, parameters: Sequence[Any], value: Any, name: str) -> Any:
    """The value of the function so named, with PyMC's check that the parameters are in range."""
    conditions = []
    words = []
    for label, parameter in zip(law.parameters, parameters, strict=False):
        if law.condition(label) in _TESTS:
            test, sign = _TESTS[law.condition(label)]
            conditions.append(test(parameter, 0))
            words.append(f"{label} {sign} 0")
    check = check_icdf_parameters if name == "ppf" else check_parameters
    return check(value, *conditions, msg=", ".join(words))


def methods(law: Law) -> tuple[Callable[..., Any], ...]:
    """logp, logcdf, logccdf, icdf and support_point. PyMC looks for them in each class's own body."""

    def logarithm(name: str) -> Callable[..., Any]:
        return lambda value, *parameters: checked(law, parameters, at(law, parameters, name, value), name)

    def icdf(value: Any, *parameters: Any) -> Any:
        return checked(law, parameters, check_icdf_value(at(law, parameters, "ppf", value), value), "ppf")

    def support_point(rv: Any, size: Any, *parameters: Any) -> Any:
        median = at(law, parameters, "ppf", 0.5)
        return median if rv_size_is_none(size) else pt.full(size, median)

    return logarithm("logpdf"), logarithm("logcdf"), logarithm("logsf"), icdf, support_point
