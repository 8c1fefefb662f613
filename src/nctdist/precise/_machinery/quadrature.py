"""Quadrature to a relative tolerance, for real and complex integrands: adaptive Clenshaw–Curtis, but for a plain bell.

The panel with the largest error doubles its order, reusing every node, until it is better halved. Its error is taken
to be its whole difference from the rule of half the order, with no extrapolation. The rule includes a panel's ends,
so a cliff cannot hide between the last node and the end, as it can from a Gauss rule.
"""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias

from .arguments import Complex, Real
from .arithmetic import Context, too_slow

Integrand: TypeAlias = Callable[[Real], Complex]

FIRST_ORDER = 16
LAST_ORDER = 2048  # the weights cost its square
MOST_REFINEMENTS = 2000
MOST_AFFORDABLE_BITS = 600  # of cancellation: the cost grows like the cube of the precision
MOST_DOUBLINGS = 50_000  # enough to get from the smallest width that the arguments allow to the largest distance
BELL_MARGIN = 8  # added to the depth in choosing a trapezoidal step, so that the first one nearly always passes
MOST_NODES_A_BIT = 20
MOST_HALVINGS = 5


def integrate(ctx: Context, f: Integrand, cuts: Iterable[Real]) -> Complex:
    """The integral of a smooth f from the least to the greatest of `cuts`, which are the first panels' ends."""
    ctx.limit_cancellation(MOST_AFFORDABLE_BITS)
    panels = [_Panel(ctx, f, a, b) for a, b in pairwise(sorted(set(map(ctx.convert, cuts))))]
    for _ in range(MOST_REFINEMENTS):
        size = ctx.fsum(panel.size for panel in panels)
        if ctx.fsum(panel.error for panel in panels) <= ctx.tolerance * size:
            return ctx.remnant(ctx.fsum(panel.value for panel in panels), size)
        worst = max(panels, key=lambda panel: panel.error)
        if worst.is_worth_doubling():
            worst.double()
        else:
            panels.remove(worst)
            panels += [_Panel(ctx, f, worst.a, worst.middle), _Panel(ctx, f, worst.middle, worst.b)]
    raise too_slow("the quadrature")


def integrate_line(
    ctx: Context,
    f: Integrand,
    centre: Real,
    width: Real,
    *,
    decay: Real = 1,
    marks: Iterable[Real] = (),
    envelope: Integrand | None = None,
) -> Complex:
    """The integral over the real line of an f with one hump, or with an `envelope` that has one and bounds |f|.

    `centre` is a point on the hump, and f changes little within `width` of it. The left tail may be as long as that of
    exp(decay·s). `marks` are places where f changes its character; they save the work of finding them.
    """
    hump = envelope or f
    floor = abs(hump(centre)) * ctx.tolerance * min(1, width * decay)
    long_tail = decay < 1 and abs(hump(centre - 1 / decay)) > floor
    low, high = _edge(hump, centre, -1 / decay if long_tail else -width, floor), _edge(hump, centre, width, floor)
    return integrate(ctx, f, [low, centre, high, *(mark for mark in marks if low < mark < high)])


def integrate_ray(ctx: Context, f: Integrand, width: Real, *, decay: Real = 1) -> Complex:
    """The integral over [0, ∞) of an f that changes little within `width` of 0 and ends like exp(−decay·s) or faster.

    |f| may rise again after a dip, by up to the rounding bits of the context.
    """
    floor = ctx.ldexp(abs(f(ctx.zero)), -ctx.result_prec) * min(1, width * decay)
    return integrate(ctx, f, [0, _edge(f, ctx.zero, width, floor)])


def integrate_bell(ctx: Context, f: Integrand, clearance: float) -> Real:
    """The integral of Re f over [0, ∞), by the trapezoidal rule, for an f(−v) = conj f(v) that is like exp(−v²/2).

    f has to be analytic within `clearance` of the real axis. The error then squares when the step is halved, so the
    rule on every other node need only have half the digits. It stops at the first node where f is negligible.
    """
    ctx.limit_cancellation(MOST_AFFORDABLE_BITS)
    strip = min(clearance, math.sqrt(ctx.depth))
    step = ctx.mpf(2 * math.pi * strip / (ctx.depth + strip**2 + BELL_MARGIN))
    samples = [f(ctx.zero) / 2, f(step)]
    floor = ctx.tolerance * max(map(abs, samples)) / 4
    while abs(samples[-1]) > floor:
        if len(samples) > MOST_NODES_A_BIT * ctx.goal:
            raise too_slow("the integral")
        samples.append(f(step * len(samples)))
    size = step * ctx.fsum(samples, absolute=True)
    total = ctx.fsum(samples).real
    coarse = 2 * step * ctx.fsum(samples[::2]).real
    for halvings in range(MOST_HALVINGS):
        if abs(step * total - coarse) <= ctx.sqrt(ctx.tolerance) * size:
            return ctx.remnant(step * total, size)
        coarse = step * total
        step = step / 2
        total += ctx.fsum(f(step * k).real for k in range(1, len(samples) << (halvings + 1), 2))
    raise too_slow("the quadrature")


def _edge(f: Integrand, centre: Real, step: Real, floor: Real) -> Real:
    """A point in the direction of `step` where f has fallen to `floor`, at most an eighth farther than need be."""
    for _ in range(MOST_DOUBLINGS):
        step *= 2
        if abs(f(centre + step)) <= floor:
            return next(s for k in range(9, 17) if abs(f(s := centre + step * k / 16)) <= floor)
    raise too_slow("the integral")


class _Panel:
    """An interval, the integrand at its Chebyshev points, and the integrals of f and |f| that they give."""

    def __init__(self, ctx: Context, f: Integrand, a: Real, b: Real) -> None:
        self.ctx = ctx
        self.f = f
        self.a = a
        self.b = b
        self.middle = (a + b) / 2
        self.radius = (b - a) / 2
        self.order = FIRST_ORDER // 2
        self.samples = [self._sample(node) for node in self._rule()[0]]
        self.value = self.radius * ctx.fdot(self._rule()[1], self.samples)
        self.double()

    def _sample(self, node: Real) -> Complex:
        # Measured from the nearer end, or the end 0 of a panel [−1e300, 0] would be lost to rounding.
        end, offset = (self.b, node - 1) if node > 0 else (self.a, node + 1)
        return self.f(end + self.radius * offset)

    def _rule(self) -> tuple[list[Real], list[Real]]:
        return _clenshaw_curtis(self.order, 64 * (self.ctx.result_prec // 64 + 1))

    def double(self) -> None:
        self.order *= 2
        nodes, weights = self._rule()
        self.samples = [self._sample(node) if k % 2 else self.samples[k // 2] for k, node in enumerate(nodes)]
        coarse = self.value
        self.value = self.radius * self.ctx.fdot(weights, self.samples)
        self.size = self.radius * self.ctx.fdot(weights, map(abs, self.samples))
        self.error = abs(self.value - coarse)

    def is_worth_doubling(self) -> bool:
        """Whether the rule has gained a bit for every eight nodes, and still has under two nodes a bit sought."""
        has_room = self.order < min(2 * self.ctx.goal, LAST_ORDER)
        return has_room and bool(self.error * 2 ** (self.order // 8 - 2) < self.size)


@lru_cache(maxsize=64)
def _clenshaw_curtis(order: int, prec: int) -> tuple[list[Real], list[Real]]:
    """The nodes cos(kπ/order) and their weights on [−1, 1], for an even order."""
    ctx = Context()
    ctx.prec = prec
    half = order // 2
    cosines = [ctx.cospi(ctx.mpf(k) / order) for k in range(2 * order)]
    # The integrals of the Chebyshev polynomials T_2j, with the first and last halved as in a cosine transform.
    moments = [ctx.mpf(1 if j in (0, half) else 2) / (1 - 4 * j * j) for j in range(half + 1)]
    weights = [
        ctx.fdot(moments, (cosines[2 * j * k % (2 * order)] for j in range(half + 1))) * (2 if k else 1) / order
        for k in range(half + 1)
    ]
    return cosines[: order + 1], weights + weights[-2::-1]
