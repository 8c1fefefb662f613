"""The slopes for large ζ, where a few terms do what takes the loop integral up to 37 nodes.

The sums of series.py are Kummer functions: −∂F/∂μ = w₀T₀ M(a + b, a + 1, ζ) and ρ ∂F/∂ρ = aw₀T₀ M(a + b, a, ζ). Their
expansion for a large argument is, with w = μc, and k = 1 for the first and 0 for the second,

    (y^(a + b) wᵇe⁻ʷ/(Γ(b) ζᵏ)) Σ (1 − a − b)ⱼ (k − b)ⱼ/(j! ζʲ).

What that leaves out is of the order of Γ(a + b) ζ^(k − a − 2b) e^(−ζ) beside it.
"""

from math import nan

from ..driver.point import Outcome, of_slope
from ..elementary.convergence import MOST_TERMS, matters, unless_capped
from ..elementary.logarithm import log, vast_log_and_excess
from ..elementary.scaled import Scaled, times
from ..elementary.special import poisson_peak
from ..elementary.vast import moderate, narrow, plain
from ..elementary.wide import or_infinity
from ..kinds import IN_NC
from ..machine.compiler import leaf
from ..machine.lanes import Mask, Vec, any_lane, lanes_if, splat, where
from .problem import Problem, Rough

LEAST_SUM = 2.0**-4  # of a and b; with ζ > 50, what is left out is then below 1e-18
MOST_B = 256.0  # ln w is good to 2⁻⁶³, and is multiplied by b


@leaf
def kummer_share(rough: Rough) -> Vec:
    """At most 1 where the terms peak by the third, and fall to 1e-17 within thirty."""
    return 0.5 * (rough.b + 10) * (rough.a + rough.b + 10) / (rough.mu * rough.y)


@leaf
def suits_kummer(rough: Rough) -> Mask:
    return (kummer_share(rough) < 1) & (rough.a + rough.b >= LEAST_SUM) & (rough.b <= MOST_B)


@leaf
def by_kummer(kind: int, problem: Problem) -> Outcome:
    both, b, zeta, w = problem.a + problem.b, plain(problem.b), problem.mu * problem.y, problem.mu * problem.c
    first, second, inverse = plain(both) - 1, b - (1.0 if kind & IN_NC else 0.0), plain(moderate(1) / zeta)
    term, rest, terms, live = splat(1), splat(0), splat(1), lanes_if(True)
    for j in range(MOST_TERMS):
        term *= (first - j) * inverse * ((second - j) * (1 / (j + 1)))
        rest, terms = where(live, rest + term, rest), where(live, terms + 1, terms)
        live &= matters(abs(term), 1 + rest)
        if not any_lane(live):
            break

    peak, of_y = poisson_peak(b), narrow(both * vast_log_and_excess(problem.y, -problem.c)[0])
    exponent = or_infinity(narrow(w) - of_y - (log(w / problem.b) + 1) * b - peak.scale)
    value = Scaled(peak.mantissa * unless_capped(1 + rest, live), -exponent)
    return of_slope(times(value, problem.b / zeta if kind & IN_NC else problem.b), splat(nan), terms)
