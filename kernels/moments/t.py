"""The t's moments.

T = (Z + δ)V with V = 1/S independent of Z, so each cumulant of T is a polynomial in δ whose coefficients are moments
of V. The textbook formulas difference those, and lose up to three powers of n. Here the differences are taken
beforehand, in terms of the one transcendental quantity

    (n − 2) Var V = ½ + α,      α = 7/(8n) + ρ(n)/n²,

where ρ is a fitted polynomial in 1/n.
"""

from math import inf, nan

from ..driver.stepping import LARGEST
from ..elementary.binary import clamp, hypot
from ..elementary.constants import VARIANCE_REMAINDER
from ..elementary.vast import Vast, moderate, vast
from ..machine.compiler import kernel
from ..machine.lanes import Vec, at_most, polynomial, sqrt, where


@kernel
def rho_and_alpha(n: Vec) -> tuple[Vec, Vec]:
    rho = polynomial(1 / n - 0.25, VARIANCE_REMAINDER)
    return rho, (0.875 + rho / n) / n


@kernel
def t_moment(order: int, df: Vec, nc: Vec) -> Vast:
    n = at_most(where((df > order) & (nc == nc), df, nan), LARGEST)

    # E V is needed down to n = 1, and E V² − Var V cancels near n = 2, so it comes from n + 2 by Γ's recurrence.
    first = sqrt(1 - (0.5 + rho_and_alpha(n + 2)[1]) / (n + 2)) * (n / (n - 1))
    if order == 1:
        return moderate(nc * first)

    rho, alpha = rho_and_alpha(n)
    half, second = 0.5 + alpha, n / (n - 2)
    spread = where(df == inf, 0 * half, (nc if order == 2 else clamp(nc, -1e300, 1e300)) * (sqrt(half) / sqrt(n - 2)))
    if order == 2:
        return vast(spread) * vast(spread) + moderate(second)

    sd = hypot(sqrt(second), spread)
    p, q = spread / sd, 1 / sd  # δ sd(V)/sd(T) and 1/sd(T)
    pp, qq = p * p, q * q * second
    if order == 3:
        common = first * sqrt((n - 2) / (n - 3)) / (sqrt(n - 3) * sqrt(half))
        return moderate(p * common * (pp * (3 - 2 * alpha * (n - 3)) / half + 3 * qq))

    of_scale = 4 * rho / n + 2 * ((n + 12) / (n - 3)) / (n - 4) + alpha * (12 / (n - 3) - 2 - 6 * alpha)
    mixed = 12 * (n / (n - 4) / half + 1) / (n - 3)
    total = pp * pp * of_scale / (half * half) + pp * qq * mixed + 6 * qq * qq / (n - 4)
    return moderate(where(df == inf, 0 * total, total))
