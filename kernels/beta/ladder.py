"""Which method gives a point's tail and slopes. docs/methods.md has the map."""

from ..driver.point import Outcome, Point, dispatcher
from ..driver.schedule import sort_key
from ..driver.stepping import LARGEST
from ..elementary.binary import binade, nearest_integer
from ..elementary.incomplete import SLOW_BELOW
from ..elementary.scaled import times
from ..elementary.vast import Vast, magnitude, moderate, plain, vast, vast_unless
from ..kinds import BETA, IN_NC, MARCUM, MODERATE, SLOPE, TAIL, TWO_SHAPES
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, lanes_if, mad, sqrt, where
from .edges import edge, is_edge
from .kummer import by_kummer, kummer_share, suits_kummer
from .loop import by_loop
from .problem import Rough, is_moderate, order_of, problem_of, rough_of
from .series import by_series, is_simple

EDGE, LOOP, UPPER_SERIES, LOWER_SERIES, KUMMER = range(5)  # the last gives no tail
METHODS = (  # their names and equations, for `explain`
    ("end of the support", ""),
    ("loop integral", "(6.19)"),
    ("complementary series", "(1.9)"),
    ("series", "(1.9)"),
)

# In the order ν. Up to here the series' rounding errors stay near 2e-15. From here on the loop's integrand has fallen
# to e⁻⁴⁰ before it levels off.
SERIES_UP_TO = 50.0
CHI_SQUARE_UP_TO = 160.0  # its terms are cheaper and its argument exact, so only μt need be within the limit above
_HEAVY_BELOW = 0.5  # with a smaller shape, the median can be far from ρ = a + μ


@leaf
def _fall(shape: Vec, size: Vast) -> Vec:
    """About 1 + ln(size^−shape), for a size below 1."""
    return mad(-0.7 * shape, at_most(magnitude(size), 0), 1)


@kernel
def _exactly(kind: int, point: Point) -> tuple[Vec, Mask]:
    """The order, and whether to compute G, where `Rough` cannot tell: if a shape is small, or ρ overflows.

    A small shape leaves the cdf nearly level over many decades, at P = w₀b/(a + b). To the left of that stretch
    F ≈ P(y(b + 2))ᵃ, and to the right G ≈ (1 − P)(c(a + μ + 2))ᵇ. Where either is over a half, take the other.
    """
    problem = problem_of(kind, point)
    a, b, mu, g = plain(problem.a), plain(problem.b), plain(problem.mu), at_most(plain(problem.g), LARGEST)
    upper = (problem.g - problem.c * (problem.a + problem.mu)).fraction.hi > 0
    level = 1 / ((1 + mu) * (1 + plain(problem.a / problem.b)))
    left = (a < _HEAVY_BELOW) & (2 * level > _fall(a, problem.g + problem.y * 2))
    right = (b < _HEAVY_BELOW) & (2 * (1 - level) >= _fall(b, problem.c * (problem.a + problem.mu + 2)))
    return order_of(a, mu, plain(problem.y), g), left | (upper & ~right)


@leaf
def _grade(kind: int, rough: Rough, peak: Vec, upper: Mask) -> Vec:
    """A fit to the work of a series. It affects the speed alone."""
    if not kind & TAIL:
        return 4 * sqrt(at_least(peak, 0)) + 0.3 * peak
    y, root = rough.y, sqrt(where(upper | (rough.c < SLOW_BELOW), rough.mu, rough.g))
    below: Vec = where(rough.c < SLOW_BELOW, 39 + root, at_most(0.22 * peak + 2.3 * root + 61 * y * y * y, 38))

    # For a small g the central tail takes longer than the upper sum, unless a whole a ends its fraction early.
    reach = (rough.g + y) * (1 + y)
    central = (reach < 8) & (rough.a != nearest_integer(rough.a))
    return where(upper, where(central, 47 - 2 * reach, 0.17 * peak + 2.4 * root), below)


@kernel
def classify(kind: int, point: Point) -> tuple[Vec, Vec]:
    """The sort key, and 1 where G is the tail to compute."""
    rough = rough_of(kind, point)
    a, b, y, g = rough.a, rough.b, rough.y, rough.g
    order, upper = order_of(a, rough.mu, y, g), rough.rho > a + rough.mu
    unsure = (a < _HEAVY_BELOW) | (b < _HEAVY_BELOW) | (rough.rho == LARGEST)
    if any_lane(unsure):
        its_order, its_upper = _exactly(kind, point)
        order, upper = where(unsure, its_order, order), (unsure & its_upper) | (upper & ~unsure)

    short = order <= SERIES_UP_TO
    if is_simple(kind):
        short = (order <= CHI_SQUARE_UP_TO) & (order - a <= SERIES_UP_TO)
    method: Vec = where(upper & lanes_if(kind & TAIL != 0), UPPER_SERIES, LOWER_SERIES)
    grade = _grade(kind, rough, order - a, upper)
    if any_lane(~short):
        method, grade = (
            where(short, method, LOOP),
            where(short, grade, where(b < 2, where(upper, 46, 47), 120 / (b + 1))),
        )
        if kind & TWO_SHAPES and not kind & TAIL:
            brief = ~short & suits_kummer(rough)
            method, grade = where(brief, KUMMER, method), where(brief, 47 + binade(kummer_share(rough)), grade)
    return sort_key(where(is_edge(kind, point), EDGE, method), grade), where(upper, 1, 0)


@leaf
def _solve(method: int, kind: int, point: Point, upper: Vec) -> Outcome:
    problem = problem_of(kind, point)
    if method == LOOP:
        outcome = by_loop(kind, problem, upper > 0)
    elif kind & TWO_SHAPES and method == KUMMER:
        outcome = by_kummer(kind, problem)
    else:
        outcome = by_series(kind, problem, method == UPPER_SERIES)
    if not kind & SLOPE:
        return outcome
    x = vast_unless(kind & MODERATE != 0, point.x)
    if kind & MARCUM:  # ρ and μ are half the squares of its arguments
        factor = vast(point.nc) if kind & IN_NC else moderate(2) / x
        return Outcome(outcome.tail, outcome.upper, times(outcome.slope, factor), outcome.bend, outcome.terms)
    per = moderate(2) if kind & IN_NC else problem.y * problem.c if kind & BETA else x
    return Outcome(outcome.tail, outcome.upper, times(outcome.slope, moderate(1) / per), outcome.bend, outcome.terms)


@kernel
def _run(method: int, kind: int, point: Point, upper: Vec) -> Outcome:
    """The methods are compiled three times, each knowing some flags of the kind. All three give the same bits."""
    if method == EDGE:
        return edge(kind, point)
    if kind & MARCUM or not is_moderate(point):
        return _solve(method, kind & ~MODERATE, point, upper)
    if kind & TWO_SHAPES:
        return _solve(method, kind & ~MARCUM | TWO_SHAPES | MODERATE, point, upper)
    return _solve(method, kind & ~(MARCUM | TWO_SHAPES | BETA) | MODERATE, point, upper)


evaluate = dispatcher(_run)
