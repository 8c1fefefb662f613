"""Student's t, with which the complementary series starts, at a fixed cost."""

from math import prod

from ..elementary.constants import INVERSE_ROOT_PI, INVERSE_ROOT_TWO_PI, STUDENT
from ..elementary.exponential import exp
from ..elementary.special import mills
from ..elementary.vast import plain
from ..machine.compiler import kernel
from ..machine.lanes import Vec, at_most, mad, splat, sqrt
from .angle import Angle

_RAISE = 8  # with the coefficients of STUDENT, enough for 3e-18 at every a and ξ

# From the last j down to 1: the order 2j − ½; Γ(2j + ½)/√π; and the jth coefficient.
_TERMS = tuple((2 * j - 0.5, prod(k + 0.5 for k in range(2 * j)), c) for j, c in enumerate(STUDENT, 1))[::-1]


@kernel
def student_tails(a: Vec, angle: Angle, ratio: Vec) -> Vec:
    """I_c(a, ½)/cᵃ: both tails of Student's t. `ratio` is Γ(a + ½)/Γ(a + 1).

    The recurrence in a gives `_RAISE` positive terms. What is left is, with A = a + `_RAISE` and T = A − ¼,

        I_c(A, ½) = Γ(A + ½)/(√π Γ(A)) ∫ from ξ to ∞ of e^(−Ts) (2 sinh(s/2))^(−½) ds,

    and the Taylor series of the last factor turns it into incomplete gamma functions of order ½, 5/2, … Where ξ is too
    large for that series, c to the power `_RAISE` has made the integral negligible.

    Each of those functions is a multiple of the first plus elementary terms. At ξ = 0 only the multiples are left and
    I is 1, so their sum gives the gamma functions in front.
    """
    xi, rate = at_most(angle.xi.hi, 6), a + (_RAISE - 0.25)
    inverse, root = 1 / rate, sqrt(2 * rate * xi)
    square, share, multiples, elementary = inverse * inverse, xi * inverse, splat(0), splat(0)
    for order, gamma, coefficient in _TERMS:
        multiples = mad(multiples, square, gamma * coefficient)
        elementary = mad(elementary, xi * xi, multiples * (1 / gamma) * mad(square, order, share))
    rest = INVERSE_ROOT_TWO_PI * root * elementary / mad(multiples, square, 1)
    integral = mad(2, mills(root), rest) * exp((0.25 - _RAISE) * xi)

    terms, c = splat(1), plain(angle.c)
    for k in range(_RAISE - 1, 0, -1):
        terms = mad(terms, mad(-0.5 / (a + k), c, c), 1)
    return mad(terms, INVERSE_ROOT_PI * ratio * sqrt(angle.y.hi), integral)
