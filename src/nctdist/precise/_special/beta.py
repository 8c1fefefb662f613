"""The incomplete beta function I_y(p, q) of (1.4).

The recurrence (7.1) for f_j = I_y(p + j, q) says that the steps T_j = f_j − f_(j+1) satisfy

    (p + j) T_j = (p + j + q − 1) y T_(j−1).
"""

from fractions import Fraction

from .._machinery.arguments import Real
from .._machinery.arithmetic import Context
from .._machinery.lentz import continued_fraction
from .poisson import Family


class BetaFamily(Family):
    """The functions f_j = I_y(p + j, q), j = 0, 1, …, for 0 < y < 1."""

    def __init__(self, ctx: Context, p: Fraction, q: Fraction, y: Fraction) -> None:
        self.ctx = ctx
        self.p, self.q, self.y, self.one_minus_y = map(ctx.real, (p, q, y, 1 - y))

    def _step(self, j: int) -> Real:
        """T_j = y^a (1 − y)^q / (a B(a, q)), where a = p + j."""
        ctx = self.ctx
        a = self.p + j
        return self.y**a * self.one_minus_y**self.q * ctx.gammaprod([a + self.q], [a + 1, self.q])

    def _step_ratio(self, j: int) -> Real:
        return (self.p + (j - 1) + self.q) * self.y / (self.p + j)

    def _tail(self, j: int, *, upper: bool) -> Real:
        """The continued fraction is quick for one of f_j and 1 − f_j, and (1.6) gives the other."""
        ctx = self.ctx
        a = self.p + j
        b = self.q
        quick_is_upper = self.y * (b + 1) > self.one_minus_y * (a + 1)
        if quick_is_upper:
            quick = self._step(j) * a / b / _continued_fraction(ctx, b, a, self.one_minus_y)
        else:
            quick = self._step(j) / _continued_fraction(ctx, a, b, self.y)
        # With p or q near 1e-300, the first run leaves only rounding error, and the sums need that to be positive.
        return quick if quick_is_upper == upper else abs(ctx.total([1, -quick]))


def _continued_fraction(ctx: Context, a: Real, b: Real, y: Real) -> Real:
    """The denominator in DLMF 8.17.22, for y ≤ (a + 1)/(a + b + 2)."""

    def numerators(m: int) -> tuple[Real, Real]:
        middle = a + 2 * m + 1
        odd = -(a + m) * (a + b + m) * y / ((a + 2 * m) * middle)
        return odd, (m + 1) * (b - (m + 1)) * y / (middle * (middle + 1))

    return continued_fraction(ctx, numerators)
