"""Which method gives a point's tail.

After reflection to x ≥ 0, one tail is computed: the smaller, or at any rate one below about ¾. The other tail and both
logarithms follow from it. docs/methods.md has the map.
"""

from ..driver.point import Outcome, Point, dispatcher, of_tail
from ..driver.schedule import sort_key
from ..elementary.binary import binade, normal_binade
from ..elementary.incomplete import SLOW_BELOW
from ..machine.compiler import kernel
from ..machine.lanes import Vec, any_lane, at_most, splat, sqrt, where
from .incomplete_gamma import lower_gamma, upper_gamma
from .laplace import LAPLACE_FROM, laplace
from .limits import is_normal, is_remote, normal_tail, remote_value
from .loop import LOOP_FROM_DF, loop
from .regions import SERIES_UP_TO, position_of, reflected
from .series import lower_series, upper_series

NORMAL, REMOTE, LAPLACE, LOOP, LOWER_GAMMA, UPPER_GAMMA, UPPER_SERIES, LOWER_SERIES = range(8)
METHODS = (  # their names and equations, for `explain`
    ("normal limit", "(6.3)"),
    ("saddle-point exponent", "(6.21)"),
    ("Laplace integral", "(3.11)"),
    ("loop integral", "(6.19)"),
    ("incomplete gamma expansion", "(5.9)"),
    ("complementary incomplete gamma expansion", "(5.10)"),
    ("complementary series", "(1.5)"),
    ("series", "(1.1)"),
)

_SLIGHT_NC = 0.6  # up to here G ≤ Φ(δ) is below ¾; for δ < 0, here the two series cancel about equally, by two bits


@kernel
def classify_tail(point: Point) -> tuple[Vec, Vec]:
    """The sort key, and 1 where the method gives G. Each line of the ladder overrides those above it."""
    x, df, nc = reflected(point)
    position = position_of(x, df, nc)
    a, negative, large = 0.5 * df, nc < 0, position.peak > SERIES_UP_TO
    sharpness = position.zeta * (a + 0.5)
    normal, remote = is_normal(x, df, nc) | (x == 0), is_remote(x, df, nc)

    # The median is near δ, unless S is mostly near 0. Then G is about Φ(δ) times the ath power of `spread`.
    heavy, spread = a < 0.5, position.c * (0.5 * nc * nc + 1)
    upper = x > nc
    if any_lane(heavy):
        ratio = nc / (x + sqrt(df))  # for when λ overflows or c underflows
        spread = where(nc > 2.0**100, df * ratio * ratio * 0.5, spread)
        upper &= normal | remote | ~heavy | (nc <= _SLIGHT_NC) | (a * binade(at_most(spread, 1)) < -1)

    # Each grade is a fit to the method's count of terms. It affects the speed alone.
    y, complementary = 1 - position.c, upper & (nc >= -_SLIGHT_NC)
    to_the_end = at_most(0.22 * position.peak + 1.8 * x + y * (10 + 44 * y * y), 35)
    grade: Vec = where(position.c < SLOW_BELOW, 36 + abs(nc), to_the_end)
    method: Vec = where(complementary, UPPER_SERIES, LOWER_SERIES)
    grade = where(complementary, 0.25 * position.peak + 2.5 * abs(nc), grade)
    if any_lane(large):
        method = where(large, where(df >= LOOP_FROM_DF, LOOP, where(upper, UPPER_GAMMA, LOWER_GAMMA)), method)
        grade = where(large, where(df >= LOOP_FROM_DF, 160 / df, 3 * sqrt(spread)), grade)
    sharp = negative & (sharpness >= LAPLACE_FROM)
    nodes = 13 + (7 + (0.6 - 1.8 * a) * normal_binade(at_most(sharpness, 64))) / (a + 0.5)
    method, grade = where(sharp, LAPLACE, method), where(sharp, nodes, grade)
    key = sort_key(where(normal, NORMAL, where(remote, REMOTE, method)), grade)
    return key, where(upper ^ (point.x < 0), 1, 0)


@kernel
def _run(method: int, kind: int, point: Point, upper: Vec) -> Outcome:
    x, df, nc = reflected(point)
    if method == NORMAL:
        value, terms = normal_tail(x, df, nc), splat(1)
    elif method == REMOTE:
        value, terms = remote_value(x, df, nc), splat(1)
    elif method == LAPLACE:
        value, terms = laplace(x, df, nc)
    elif method == LOOP:
        value, terms = loop(x, df, nc)
    elif method == LOWER_GAMMA:
        value, terms = lower_gamma(x, df, nc)
    elif method == UPPER_GAMMA:
        value, terms = upper_gamma(x, df, nc)
    elif method == UPPER_SERIES:
        value, terms = upper_series(x, df, nc)
    else:
        value, terms = lower_series(x, df, nc)
    return of_tail(value, upper, terms)


evaluate_tail = dispatcher(_run)
