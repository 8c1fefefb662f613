"""Control of the working precision.

Each call computes in an mpmath context of its own, so neither the global precision nor another thread is involved.
A formula truncates its sums and integrals at `tolerance`, and adds terms that may cancel with `total`, which counts
the bits lost. `evaluate` repeats the formula with more bits to spare until they cover that loss.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

import mpmath

from .arguments import Complex, Real, count

EXTRA_DIGITS = 2  # carried beyond those asked for, so that a result prints rounded the right way
ROUNDING_BITS = 24  # absorb the rounding errors of a million operations
FIRST_SPARE_BITS = 12
MOST_SPARE_BITS = 20_000
MOST_TERMS = 1_000_000  # the defining series needs about δ²/2, so this allows it |δ| up to 1400

_CANCELS = "this formula cancels too heavily at these arguments to give the digits asked for"


class Context(mpmath.MPContext):  # type: ignore[misc]
    """An mpmath context that aims at a relative error of 2^−goal and keeps account of cancellation."""

    def aim(self, bits: int, spare: int) -> None:
        """Start afresh, for a result of so many bits, with `spare` more that cancellation may take."""
        self.goal = goal = bits + spare
        self.spare = spare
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

    def limit_cancellation(self, most_spare: int) -> None:
        """Give up if cancellation has driven the precision higher than a method can afford."""
        if self.spare > most_spare:
            raise ArithmeticError(_CANCELS)

    def foresee_cancellation(self, exponent: Real) -> None:
        """Give up at once, and not after many long runs, if terms will cancel by more than exp(exponent)."""
        if exponent > MOST_SPARE_BITS * math.log(2):
            raise ArithmeticError(_CANCELS)


def too_slow(what: str) -> ArithmeticError:
    """The error for a loop that has reached its cap."""
    return ArithmeticError(f"{what} converges too slowly at these arguments to give the digits asked for")


def evaluate(formula: Callable[[Context], Real], dps: int) -> Real:
    """The value of a formula to `dps` digits, given that it reports its cancellation to the context."""
    return evaluate_all(lambda ctx: [formula(ctx)], dps)[0]


def evaluate_all(formula: Callable[[Context], Sequence[Real]], dps: int) -> list[Real]:
    """The values of a formula that has several, each right to `dps` digits."""
    ctx = Context()
    bits = _bits(dps)
    return _export(_cover_losses(ctx, formula, bits, FIRST_SPARE_BITS), bits)


def confirm(formula: Callable[[Context], Sequence[Real]], dps: int) -> list[Real]:
    """The values, none of them zero, of a formula whose cancellation is too diffuse to count.

    The precision rises until two runs agree.
    """
    ctx = Context()
    bits = _bits(dps)
    coarse = _cover_losses(ctx, formula, bits, FIRST_SPARE_BITS)
    while True:
        fine = _cover_losses(ctx, formula, bits, 2 * ctx.spare + ROUNDING_BITS)
        if all(ctx.ldexp(abs(new - old), bits) < abs(new) for new, old in zip(fine, coarse, strict=True)):
            return _export(fine, bits)
        coarse = fine


def rounded(numbers: Sequence[Fraction], dps: int) -> list[Real]:
    """Round each of some exact numbers to `dps` digits."""
    return evaluate_all(lambda ctx: [ctx.real(number) for number in numbers], dps)


def _cover_losses(ctx: Context, formula: Callable[[Context], Sequence[Real]], bits: int, spare: int) -> Sequence[Real]:
    while True:
        ctx.aim(bits, spare)
        ctx.limit_cancellation(MOST_SPARE_BITS)
        try:
            values = formula(ctx)
        except ctx.NoConvergence as error:
            raise too_slow("a hypergeometric series") from error
        if ctx.lost <= spare:
            return values
        spare = max(ctx.lost + FIRST_SPARE_BITS, 2 * spare)


def _bits(dps: int) -> int:
    return math.ceil((count("dps", dps) + EXTRA_DIGITS) * math.log2(10))


def _export(values: Sequence[Real], bits: int) -> list[Real]:
    """Values as ordinary `mpmath.mpf` of so many bits, whatever the global precision."""
    return [mpmath.mpf(value, prec=bits, rounding="n") for value in values]
