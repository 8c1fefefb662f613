"""The incomplete beta functions that start and end the series. All have a = n/2 as one parameter."""

from math import log as _log

from ..elementary.constants import INVERSE_ROOT_PI, STUDENT
from ..elementary.convergence import MOST_TERMS, extend_fraction, fraction_value, start_fraction
from ..elementary.exponential import exp, expm1
from ..elementary.logarithm import log1p
from ..elementary.special import gamma_ratio, log_gamma_1p, mills
from ..machine.compiler import kernel
from ..machine.lanes import Mask, Vec, any_lane, at_most, mad, splat, sqrt
from .angle import Angle

_RAISE = 8  # with the coefficients of STUDENT, enough for 3e-18 at every a and ξ
_LN4 = _log(4)

THIN_BELOW = 0.25  # student_body needs c at most this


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

    terms = splat(1)
    for k in range(_RAISE - 1, 0, -1):
        terms = mad(terms, mad(-0.5 / (a + k), angle.c, angle.c), 1)
    return mad(terms, INVERSE_ROOT_PI * ratio * sqrt(angle.y.hi), integral)


@kernel
def student_body(a: Vec, angle: Angle) -> Vec:
    """I_y(½, a), which is of order a, for a ≤ ½ and c ≤ `THIN_BELOW`: from the logarithm of its complement's series."""
    total = splat(0)
    for k in range(26, 0, -1):  # (¼)²⁶/26^(3/2) is 2e-18
        total = (total + 1 / (a + k)) * angle.c * (1 - 0.5 / k)
    log_ratio = log_gamma_1p(2 * a) - 2 * log_gamma_1p(a) - _LN4 * a  # by the duplication formula
    return -expm1(log1p(a * total).hi + mad(-a, angle.xi.hi, log_ratio))


@kernel
def beta_fraction(order: Vec, a: Vec, angle: Angle, live: Mask) -> tuple[Vec, Vec]:
    """I_y(α, a) over the first term of its series, for α = `order` ≥ a y/c, and the number of levels taken.

    It equals ₂F₁(1 − a, 1; α + 1; −y/c)/c. This is the even part of Gauss's continued fraction for that, which takes
    about 100/(cα) levels.
    """
    odds = angle.y.hi / angle.c
    odd = odds * (1 - a) / (order + 1)
    fraction = start_fraction(1 + odd, live)
    for k in range(1, MOST_TERMS):
        j = order + 2 * k
        common = odds / ((j - 1) * j * (j + 1))
        even = common * k * (order + a + (k - 1)) * (j + 1)
        link = odd * even
        odd = common * ((k + 1) - a) * (order + k) * (j - 1)
        fraction = extend_fraction(fraction, link, 1 + even + odd)
        if not any_lane(fraction.live):
            break
    return fraction_value(fraction) / angle.c, fraction.terms
