"""A point (x, n, δ) and the quantities that the paper derives from it, exactly and at the working precision."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from .._machinery.arguments import Number, Real, finite, positive, require
from .._machinery.arithmetic import Context, confirm, evaluate


class Exact(NamedTuple):
    """The arguments as fractions. Conditions are tested on these, and whatever is rational is formed from them."""

    x: Fraction
    n: Fraction
    delta: Fraction

    @classmethod
    def read(cls, x: Number, df: Number, nc: Number) -> Exact:
        """Read the caller's arguments as a point, which may be any finite one."""
        return cls(finite("x", x), positive("df", df), finite("nc", nc))

    @classmethod
    def right_of_zero(cls, x: Number, df: Number, nc: Number, *, or_zero: bool = False) -> Exact:
        """A point with x > 0, as most of the paper needs, or with x ≥ 0."""
        point = cls.read(x, df, nc)
        require(
            point.x > 0 or (or_zero and point.x == 0),
            f"this formula needs x {'>=' if or_zero else '>'} 0, not {x}; F(x; nc) = G(-x; -nc) reflects a negative x",
        )
        return point

    @classmethod
    def first_quadrant(cls, x: Number, df: Number, nc: Number, *, or_central: bool = False) -> Exact:
        """A point with x > 0 and δ > 0, or δ ≥ 0: for the formulas that are even in δ although their subject is not."""
        point = cls.right_of_zero(x, df, nc)
        require(
            point.delta > 0 or (or_central and point.delta == 0),
            f"this formula needs nc {'>=' if or_central else '>'} 0, not {nc}",
        )
        return point

    def reflected(self) -> Exact:
        """The point (−x, n, −δ), at which F and G change places, by (1.2)."""
        return Exact(-self.x, self.n, -self.delta)

    def mirrored(self) -> Exact:
        """The point (x, n, −δ), at which G and R change places, by (3.8)."""
        return Exact(self.x, self.n, -self.delta)

    @property
    def y(self) -> Fraction:
        """y = x²/(n + x²), from (1.1)."""
        return self.x**2 / (self.n + self.x**2)

    @property
    def zeta(self) -> Fraction:
        """ζ = δ²y/2, from (5.11)."""
        return self.delta**2 * self.y / 2

    @property
    def z(self) -> Fraction:
        """z = δ²y/n, from (6.19)."""
        return 2 * self.zeta / self.n

    def evaluate(self, formula: Callable[[Point], Real], dps: int, extra_bits: int = 0) -> Real:
        """The value of a formula here, to `dps` digits."""
        return evaluate(lambda ctx: formula(Point(ctx, self, extra_bits)), dps)

    def confirm(self, formula: Callable[[Point], Sequence[Real]], dps: int, extra_bits: int = 0) -> list[Real]:
        """The values of a formula here, on which two precisions agree to `dps` digits."""
        # Both runs would agree on the wrong value if both rounded n to an integer at which an expansion terminates.
        extra_bits += self.n.denominator.bit_length()
        return confirm(lambda ctx: formula(Point(ctx, self, extra_bits)), dps)


class Point:
    """An `Exact` point in floating point, at a precision wide enough for exponents as large as δ² + n ln(n + x²)."""

    def __init__(self, ctx: Context, exact: Exact, extra_bits: int = 0) -> None:
        x, n, delta = map(ctx.real, exact)
        ctx.widen(delta**2 + n * (1 + abs(ctx.ln(n)) + ctx.ln(1 + x**2)))
        ctx.prec += extra_bits
        self.ctx = ctx
        self.exact = exact
        self.x, self.n, self.delta = map(ctx.real, exact)
        self.y = ctx.real(exact.y)
        self.one_minus_y = ctx.real(1 - exact.y)
        self.zeta = ctx.real(exact.zeta)
        self.z = ctx.real(exact.z)

    def prefactor(self) -> Real:
        """e^(−δ²/2) √y (1 − y)^(n/2), which stands before the integrals of section 3 and their expansions."""
        return self.ctx.exp(-(self.delta**2) / 2) * self.ctx.sqrt(self.y) * self.one_minus_y ** (self.n / 2)

    def log_a(self) -> Real:
        """ln A_n, where A_n = (n/2)^(n/2) / Γ(n/2), from (2.3)."""
        return self.n / 2 * self.ctx.ln(self.n / 2) - self.ctx.loggamma(self.n / 2)
