"""Student's t, with which the complementary series starts, at a fixed cost."""

from ..elementary.constants import INVERSE_ROOT_PI, STUDENT
from ..elementary.exponential import exp
from ..elementary.special import gamma_ratio, mills
from ..elementary.vast import plain
from ..machine.compiler import kernel
from ..machine.lanes import Vec, at_most, mad, splat, sqrt
from .angle import Angle

_RAISE = 8  # with the coefficients of STUDENT, enough for 3e-18 at every a and ξ


@kernel
def student_tails(a: Vec, angle: Angle, ratio: Vec) -> Vec:
    """I_c(a, ½)/cᵃ: both tails of Student's t. `ratio` is Γ(a + ½)/Γ(a + 1).

    The recurrence in a gives `_RAISE` positive terms. What is left is, with A = a + `_RAISE` and T = A − ¼,

        I_c(A, ½) = Γ(A + ½)/(√π Γ(A)) ∫ from ξ to ∞ of e^(−Ts) (2 sinh(s/2))^(−½) ds,

    and the Taylor series of the last factor turns it into incomplete gamma functions of order ½, 5/2, … Where ξ is too
    large for that series, c to the power `_RAISE` has made the integral negligible.
    """
    xi, raised = at_most(angle.xi.hi, 6), a + _RAISE
    rate = raised - 0.25
    inverse = 1 / rate
    moment = 2 * mills(sqrt(2 * rate * xi)) * sqrt(inverse)  # e^(Tξ) Γ(j + ½, Tξ)/(√π T^(j + ½)), from j = 0
    power, order, expansion = INVERSE_ROOT_PI * sqrt(xi), 0.5, splat(0)
    leading = moment
    for coefficient in STUDENT:
        for _ in range(2):
            moment = mad(moment, order, power) * inverse
            power, order = power * xi, order + 1
        expansion = mad(moment, coefficient, expansion)
    integral = (leading + expansion) * raised * gamma_ratio(raised) * exp((0.25 - _RAISE) * xi)

    terms, c = splat(1), plain(angle.c)
    for k in range(_RAISE - 1, 0, -1):
        terms = mad(terms, mad(-0.5 / (a + k), c, c), 1)
    return mad(terms, INVERSE_ROOT_PI * ratio * sqrt(angle.y.hi), integral)
