"""Starting a search where a shape is small.

A gamma variable of small shape a exceeds w with the chance 1 − exp(−aE₁(w)), nearly. So a cdf is level over many
decades, and no normal estimate helps; but how far a probability is from that level tells the size of w.
"""

from ..elementary.binary import clamp
from ..elementary.exponential import exp, expm1
from ..elementary.logarithm import plain_log, plain_log1p
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, at_least, where
from .target import Target

LEVEL_BELOW = 0.125  # in the shape; from here on the erfc estimates say more


@kernel
def log_complement(logarithm: Vec) -> Vec:
    """ln(1 − p) from ln p, as far as doubles reach."""
    near = plain_log(at_least(-expm1(at_least(logarithm, -1)), 2.0**-1000))
    return where(logarithm > -1, near, plain_log1p(-exp(at_least(logarithm, -700))))


@leaf
def both_tails(target: Target) -> tuple[Vec, Vec]:
    """The logarithms of the lower and the upper tail wanted."""
    own, other = target.logarithm.hi, log_complement(target.logarithm.hi)
    return where(target.upper, other, own), where(target.upper, own, other)


@kernel
def inverse_e1(z: Vec) -> Vec:
    """The w with E₁(w) = z: within 25%, and closer towards either end."""
    return plain_log1p(0.5615 / expm1(clamp(z, 2.0**-1000, 700)))
