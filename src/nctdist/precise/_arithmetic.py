"""Control of the working precision.

Each call computes in an mpmath context of its own, so neither the global precision nor another thread is involved.
A formula truncates its sums and integrals at `tolerance`, and adds terms that may cancel with `total`, which counts
the bits lost. `evaluate` repeats the formula with more bits to spare until they cover that loss.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

import mpmath

from ._arguments import Complex, Real, count

EXTRA_DIGITS = 2  # carried beyond those asked for, so that a result prints rounded the right way
ROUNDING_BITS = 24  # absorb the rounding errors of a million operations
FIRST_SPARE_BITS = 12
MOST_SPARE_BITS = 20_000


class Context(mpmath.MPContext):  # type: ignore[misc]
    """An mpmath context that aims at a relative error of 2^−goal and keeps account of cancellation."""

    def aim(self, goal: int) -> None:
        """Start afresh, with nothing lost."""
        self.goal = goal
        self.lost = 0
        self.prec = self.result_prec = goal + ROUNDING_BITS
        self.tolerance = self.ldexp(1, -goal)
        self.depth = goal * math.log(2)  # the tolerance is exp(−depth)

    def widen(self, exponent: Real) -> None:
        """Add the bits that an exponent of this size needs: its absolute error is a relative error in the result."""
        self.prec = self.result_prec + self.mag(1 + exponent)

    def real(self, number: Fraction | int) -> Real:
        """An exact number, rounded to the working precision."""
        return self.fdiv(number.numerator, number.denominator)

    def total(self, terms: Iterable[Complex]) -> Complex:
        """The sum of terms that may cancel."""
        terms = list(terms)
        return self.remnant(self.fsum(terms), self.fsum(terms, absolute=True))

    def remnant(self, value: Complex, size: Real) -> Complex:
        """Note that `value` is what cancellation has left of quantities as large as `size`, and return it."""
        if size > 2 * abs(value):
            self.lost += min(self.mag(size) - self.mag(value), self.goal) if value else self.goal
        return value


def too_slow(what: str) -> ArithmeticError:
    """The error for a loop that has reached its cap."""
    return ArithmeticError(f"{what} converges too slowly at these arguments to give the digits asked for")


def evaluate(formula: Callable[[Context], Real], dps: int) -> Real:
    """The value of a formula to `dps` digits, given that it reports its cancellation to the context."""
    bits = _bits(dps)
    return _export(_covering_losses(lambda ctx: [formula(ctx)], bits)[0], bits)


def confirm(formula: Callable[[Context], Sequence[Real]], dps: int) -> list[Real]:
    """The values of a formula whose cancellation is too diffuse to count: two precisions must agree on them."""
    bits, spare = _bits(dps), FIRST_SPARE_BITS
    coarse = _covering_losses(formula, bits + spare)
    while True:
        spare = _more_than(2 * spare + ROUNDING_BITS)
        fine = _covering_losses(formula, bits + spare)
        if all(abs(new - old) * 2**bits <= abs(new) for new, old in zip(fine, coarse, strict=True)):
            return [_export(value, bits) for value in fine]
        coarse = fine


def rounded(numbers: Iterable[Fraction], dps: int) -> list[Real]:
    """Exact numbers to `dps` digits."""
    ctx, bits = Context(), _bits(dps)
    ctx.aim(bits)
    return [_export(ctx.real(number), bits) for number in numbers]


def _covering_losses(formula: Callable[[Context], Sequence[Real]], bits: int) -> Sequence[Real]:
    ctx, spare = Context(), FIRST_SPARE_BITS
    while True:
        ctx.aim(bits + spare)
        values = formula(ctx)
        if ctx.lost <= spare:
            return values
        spare = _more_than(ctx.lost)


def _more_than(spare: int) -> int:
    if spare > MOST_SPARE_BITS:
        raise ArithmeticError(
            f"the terms of this formula cancel by more than {MOST_SPARE_BITS} bits at these arguments"
        )
    return spare + FIRST_SPARE_BITS


def _bits(dps: int) -> int:
    return math.ceil((count("dps", dps) + EXTRA_DIGITS) * math.log2(10))


def _export(value: Real, bits: int) -> Real:
    """A value as an ordinary `mpmath.mpf` of so many bits, whatever the global precision."""
    return mpmath.mpf(value, prec=bits, rounding="n")
