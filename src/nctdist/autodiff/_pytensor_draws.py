"""The distributions as random variables of PyTensor."""

from typing import Any

import numpy as np
from pytensor.tensor.random.op import RandomVariable

from . import _laws


class Draws(RandomVariable):  # type: ignore[misc]
    """The draws of `rvs`. PyMC finds a distribution by the class of its operation, so each needs a subclass."""

    law: _laws.Law
    dtype = "floatX"

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.name = cls.law.name
        cls._print_name = cls.name, rf"\operatorname{{{cls.name}}}"
        cls.signature = ",".join("()" for _ in cls.law.parameters) + "->()"

    @classmethod
    def rng_fn(cls, rng: np.random.Generator, *arguments: Any) -> Any:
        *parameters, size = arguments
        shapes, loc, scale = cls.law.split(np.broadcast_arrays(*parameters))
        if cls.law is _laws.CHI:
            df, nc = shapes
            standard = np.sqrt(cls.law.functions.rvs(df, np.square(nc, dtype=float), size=size, rng=rng))
        else:
            standard = cls.law.functions.rvs(*shapes, size=size, rng=rng)
        return _laws.placed(standard, loc, scale)
