"""The incomplete beta function I_y(p, q) of (1.4), and its sums with Poisson weights as in (1.1) and (1.5).

The recurrence (7.1) for f_j = I_y(p + j, q) says that the steps T_j = f_j − f_(j+1) satisfy

    (p + j) T_j = (p + j + q − 1) y T_(j−1).

In this form it only ever adds positive numbers: downward in j for f_j, and upward for 1 − f_j.
"""

from collections.abc import Iterator
from fractions import Fraction

from ._arguments import Real
from ._arithmetic import MOST_TERMS, Context, too_slow
from ._gamma import poisson_weight
from ._lentz import continued_fraction


class BetaFamily:
    """The functions f_j = I_y(p + j, q), j = 0, 1, …, for 0 < y < 1."""

    def __init__(self, ctx: Context, p: Fraction, q: Fraction, y: Fraction) -> None:
        self.ctx = ctx
        self.p, self.q, self.y, self.one_minus_y = map(ctx.real, (p, q, y, 1 - y))

    def downward(self, start: int) -> Iterator[Real]:
        """f_start, …, f_1, f_0."""
        _check_length(start)
        value, step = self._tail(start, upper=False), self._step(start)
        yield value
        for j in range(start, 0, -1):
            step /= self._step_ratio(j)
            value += step
            yield value

    def poisson_terms(self, mean: Real, offset: Fraction, start: int) -> Iterator[Real]:
        """w_j f_j for j = start, …, 0, where w_j = e^(−mean) mean^(j + offset) / Γ(j + offset + 1) and mean > 0."""
        shift = self.ctx.real(offset)
        weight = poisson_weight(self.ctx, mean, start + shift)
        for j, value in zip(range(start, -1, -1), self.downward(start), strict=True):
            yield weight * value
            weight *= (j + shift) / mean

    def poisson_sum(self, mean: Real, offset: Fraction, terms: int | None) -> Real:
        """Σ w_j f_j, whole or cut after so many terms."""
        if not mean:
            return self.ctx.zero if offset else self._tail(0, upper=False)
        # As f_j falls with j, the part of the sum that is left out is below the weights' share of their own sum.
        enough = int(self.ctx.ceil(start_index(self.ctx, mean, self.ctx.tolerance)))
        return self.ctx.fsum(self.poisson_terms(mean, offset, enough if terms is None else min(terms - 1, enough)))

    def complementary_poisson_sum(self, mean: Real, offset: Fraction) -> Real:
        """Σ w_j (1 − f_j)."""
        _check_length(mean)
        ctx, shift = self.ctx, self.ctx.real(offset)
        weight, value, step = poisson_weight(ctx, mean, shift), self._tail(0, upper=True), self._step(0)
        total = term = weight * value
        for j in range(1, MOST_TERMS):
            weight *= mean / (j + shift)
            value += step
            step *= self._step_ratio(j)
            previous, term = term, weight * value
            total += term
            # The ratio of successive terms only falls, so once it is ½ the rest add up to less than the last.
            if 2 * term <= previous and term <= ctx.tolerance * total:
                return total
        raise too_slow("the series")

    def _step(self, j: int) -> Real:
        """T_j = y^a (1 − y)^q / (a B(a, q)), where a = p + j."""
        ctx, a = self.ctx, self.p + j
        return self.y**a * self.one_minus_y**self.q * ctx.gammaprod([a + self.q], [a + 1, self.q])

    def _step_ratio(self, j: int) -> Real:
        """T_j / T_(j−1)."""
        return (self.p + (j - 1) + self.q) * self.y / (self.p + j)

    def _tail(self, j: int, *, upper: bool) -> Real:
        """f_j, or 1 − f_j if `upper`. The continued fraction is quick for one of them, and (1.6) gives the other."""
        ctx, a, b = self.ctx, self.p + j, self.q
        quick_is_upper = self.y * (b + 1) > self.one_minus_y * (a + 1)
        if quick_is_upper:
            quick = self._step(j) * a / b / _continued_fraction(ctx, b, a, self.one_minus_y)
        else:
            quick = self._step(j) / _continued_fraction(ctx, a, b, self.y)
        return quick if quick_is_upper == upper else ctx.total([1, -quick])


def start_index(ctx: Context, mean: Real, eps: Real) -> Real:
    """The root j > mean of (7.3), which is Chernoff's bound on the Poisson weights from j on, for 0 < eps < 1."""
    if not mean:
        return ctx.zero
    excess = -ctx.ln(eps) / mean
    # With j = mean·e^(1+w) the equation is w e^w = (excess − 1)/e. A small excess is near the branch point of W.
    with ctx.extraprec(max(0, -ctx.mag(excess))):
        return mean * ctx.exp(1 + ctx.lambertw((excess - 1) / ctx.e))


def _check_length(terms: Real) -> None:
    if terms > MOST_TERMS:
        raise too_slow("the series")


def _continued_fraction(ctx: Context, a: Real, b: Real, y: Real) -> Real:
    """The denominator in DLMF 8.17.22, for y ≤ (a + 1)/(a + b + 2)."""

    def numerators(m: int) -> tuple[Real, Real]:
        middle = a + 2 * m + 1
        odd = -(a + m) * (a + b + m) * y / ((a + 2 * m) * middle)
        return odd, (m + 1) * (b - (m + 1)) * y / (middle * (middle + 1))

    return continued_fraction(ctx, numerators)
