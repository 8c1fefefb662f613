"""Which method gives a point's tail and slopes. docs/methods.md has the map."""

from ..driver.point import Outcome, Point, dispatcher
from ..driver.schedule import sort_key
from ..driver.stepping import LARGEST
from ..elementary.scaled import times
from ..elementary.vast import Vast, magnitude, moderate, plain, vast
from ..kinds import BETA, IN_NC, SLOPE, TAIL, TWO_SHAPES
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, mad, sqrt, where
from .edges import edge, is_edge
from .loop import by_loop
from .problem import order_of, problem_of, rough_of
from .series import by_series, is_simple

EDGE, LOOP, UPPER_SERIES, LOWER_SERIES = range(4)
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

    # The second argument of each key is a fit to the method's count of terms. It affects the speed alone.
    length = 2 * sqrt(at_least(order - a, 0))
    key = sort_key(LOWER_SERIES, length)
    if kind & TAIL:
        if kind & TWO_SHAPES:
            below, above = 0.25 * length + 1.8 * sqrt(g) + 14 * at_most(y, 0.58), 0.7 * length + 1.4 * sqrt(rough.mu)
        else:  # for a small g the central tail takes longer than the upper sum
            below, above = 0.3 * length + 0.9 * sqrt(g), where(g < 6, 0.5 * g - 0.5, 0.9 * length + 3)
        key = where(upper, sort_key(UPPER_SERIES, above), sort_key(LOWER_SERIES, below))
    short = order <= SERIES_UP_TO
    if is_simple(kind):
        short = (order <= CHI_SQUARE_UP_TO) & (order - a <= SERIES_UP_TO)
    key = where(short, key, sort_key(LOOP, where(b < 2, where(upper, 14, 15), 40 / (b + 1) + 1)))
    return where(is_edge(kind, point), sort_key(EDGE, 0), key), where(upper, 1, 0)


@leaf
def _run(method: int, kind: int, point: Point, upper: Vec) -> Outcome:
    if method == EDGE:
        return edge(kind, point)
    problem = problem_of(kind, point)
    outcome = by_loop(kind, problem, upper > 0) if method == LOOP else by_series(kind, problem, method == UPPER_SERIES)
    if not kind & SLOPE:
        return outcome
    per = moderate(2) if kind & IN_NC else problem.y * problem.c if kind & BETA else vast(point.x)
    return Outcome(outcome.tail, outcome.upper, times(outcome.slope, moderate(1) / per), outcome.bend, outcome.terms)


evaluate = dispatcher(_run)
