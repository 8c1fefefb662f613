"""Sums of incomplete beta or gamma functions f_j with Poisson weights w_j, as in (1.1), (1.5) and (1.9).

The steps T_j = f_j − f_(j+1) have a rational ratio. In this form a recurrence such as (7.1) only ever adds positive
numbers: downward in j for f_j, and upward for 1 − f_j.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from fractions import Fraction

from .._machinery.arguments import Real
from .._machinery.arithmetic import MOST_TERMS, Context, too_slow


class Family(ABC):
    """Functions f_0, f_1, … that fall from below 1 to 0."""

    ctx: Context

    @abstractmethod
    def _tail(self, j: int, *, upper: bool) -> Real:
        """f_j, or 1 − f_j if `upper`."""

    @abstractmethod
    def _step(self, j: int) -> Real:
        """The step T_j = f_j − f_(j+1)."""

    @abstractmethod
    def _step_ratio(self, j: int) -> Real:
        """The ratio of two steps, T_j / T_(j−1)."""

    def downward(self, start: int) -> Iterator[Real]:
        """f_start, …, f_1, f_0."""
        _check_length(start)
        value = self._tail(start, upper=False)
        step = self._step(start)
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
        enough = reach(self.ctx, mean)
        return self.ctx.fsum(self.poisson_terms(mean, offset, enough if terms is None else min(terms - 1, enough)))

    def complementary_poisson_sum(self, mean: Real, offset: Fraction) -> Real:
        """Σ w_j (1 − f_j)."""
        _check_length(mean)
        ctx = self.ctx
        shift = self.ctx.real(offset)
        weight = poisson_weight(ctx, mean, shift)
        value = self._tail(0, upper=True)
        step = self._step(0)
        total = term = weight * value
        for j in range(1, MOST_TERMS):
            weight *= mean / (j + shift)
            value += step
            step *= self._step_ratio(j)
            previous = term
            term = weight * value
            total += term
            # The ratio of successive terms only falls, so once it is ½ the rest add up to less than the last.
            if 2 * term <= previous and term <= ctx.tolerance * total:
                return total
        raise too_slow("the series")

    def poisson_steps(self, mean: Real, terms: int) -> Iterator[Real]:
        """w_j T_j for j = 0, …, `terms` − 1, with no offset."""
        term = self.ctx.exp(-mean) * self._step(0)
        for j in range(1, terms + 1):
            yield term
            term *= self._step_ratio(j) * mean / j


def poisson_weight(ctx: Context, mean: Real, power: Real) -> Real:
    """The Poisson weight e^(−mean) mean^power / Γ(power + 1), for any power."""
    return ctx.exp(-mean) * mean**power * ctx.rgamma(power + 1)


def reach(ctx: Context, mean: Real) -> int:
    """An index from which the weights add up to less than the tolerance."""
    return int(ctx.ceil(start_index(ctx, mean, ctx.tolerance)))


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
