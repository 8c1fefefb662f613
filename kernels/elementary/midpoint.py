"""The midpoint rule beside a simple pole."""

from ..machine.compiler import kernel
from ..machine.lanes import Vec, at_most
from .binary import clamp
from .exponential import exp
from .wide import Wide


@kernel
def pole_shortfall(decay: Vec, exponent: Wide) -> Vec:
    """By how much the sum falls short of the integral, in units of exp(−`exponent`).

    For a pole of residue 1 at a distance d from the path and a step h, that is exactly 1/(1 + exp(`decay`)), where
    `decay` = 2πd/h. It counts only if the pole is felt: the rule's error is least on the line where the integrand's
    logarithm grows as fast as 2π/h, and a pole beyond that line plays no part.
    """
    decay = at_most(decay, 700)
    return exp(clamp((exponent - decay).hi, -200, 200)) / (1 + exp(-decay))
