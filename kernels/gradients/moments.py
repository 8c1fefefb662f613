"""The derivatives of the mean and the variance, in the notation of moments/.

Those of the t, F and the chi-square have closed forms, whose terms have one sign. The beta's moments are
double-doubles, so a short difference of them keeps all the digits of a double.
"""

from math import inf

from ..driver.point import Point
from ..driver.stepping import LARGEST, SMALLEST
from ..elementary.constants import VARIANCE_REMAINDER
from ..elementary.vast import Vast, moderate, plain, vast
from ..kinds import BETA, CHI, STUDENT, TWO_SHAPES, WANTED
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, at_least, at_most, polynomial, splat, where
from ..moments.beta import GAUSS_FROM, beta_moment
from ..moments.chi import chi_moment
from ..moments.f import f_moment
from ..moments.model import order_of, plan
from ..moments.t import rho_and_alpha, t_moment
from .driver import Gradient, with_derivatives

_REMAINDER_SLOPE = tuple(k * term for k, term in enumerate(VARIANCE_REMAINDER))[1:]
_SHARE = 2.0**-28  # of the distance to a pole. A difference of order 2 errs by its square, and by 2⁻¹⁰⁰ over it.


@kernel
def _half_and_fall(n: Vec) -> tuple[Vec, Vec]:
    """(n − 2) Var V, which is ½ + α, and −n² dα/dn."""
    rho, alpha = rho_and_alpha(n)
    return 0.5 + alpha, 0.875 + (2 * rho + polynomial(1 / n - 0.25, _REMAINDER_SLOPE) / n) / n


@leaf
def _of_t(order: int, point: Point, value: Vast) -> Gradient:
    """The mean is δ√(1 − (½ + α(n + 2))/(n + 2)) n/(n − 1), and the variance (n + δ²(½ + α(n)))/(n − 2)."""
    n, nc = at_most(point.shape, LARGEST), vast(point.nc)
    if order == 1:
        half, fall = _half_and_fall(n + 2)
        growth = 0.5 * (half + fall / (n + 2)) / (n + 2 - half) * (n / (n + 2))
        in_n = vast(plain(value)) * vast(growth - 1 / (n - 1)) / vast(n)
        return Gradient(splat(0), plain(in_n), splat(0), plain(t_moment(1, n, splat(1))))
    half, fall = _half_and_fall(n)
    excess = vast(point.shape - 2)
    in_n = -(nc * nc * (half + fall * ((n - 2) / n) / n) + 2) / (excess * excess)
    return Gradient(splat(0), plain(in_n), splat(0), plain(nc * (2 * half) / excess))


@leaf
def _of_f(order: int, point: Point, value: Vast) -> Gradient:
    """With r = λ/m and k = n/(n − 2), the mean is k(1 + r), and the variance is

    2k²((1 + r)² + (1 + 2r)(n − 2)/m)/(n − 4).
    """
    m, n = vast(point.shape), at_most(point.second, LARGEST)
    r, k, less_two = vast(point.nc) / m, n / (n - 2), vast(point.second - 2)
    if order == 1:
        in_m, in_n, in_nc = -(r * k / m), -((r + 1) * 2 / (less_two * less_two)), moderate(k) / m
    else:
        less_four, factor = vast(point.second - 4), 2 * k * k
        mixed, own = (r + 1) * 2 / less_four, moderate((n - 2) / (n - 4)) / m
        in_m, in_nc = -((mixed * r + own * (r * 4 + 1)) * factor / m), (mixed + own * 2) * factor / m
        of_pole = ((r + 1) * (r + 1) + (r * 4 + 2) / m) * factor / (less_four * less_four)
        in_n = -(value * 4 / (vast(point.second) * less_two) + of_pole)
    return Gradient(splat(0), plain(in_m), plain(in_n), plain(in_nc))


@kernel
def _difference(order: int, point: Point, value: Vast, place: int, distance: Vec) -> Vec:
    """The slope of the beta's moment in argument `place`, from two more points on the side away from the poles."""
    given = point.shape if place == 0 else point.second if place == 1 else point.nc
    step = at_least(_SHARE * at_most(distance, LARGEST), SMALLEST)
    step = where(given + 2 * step < inf, step, -step)
    nearer, slope = moderate(0), moderate(0)
    for multiple in range(1, 3):
        moved = given + multiple * step
        a, b = moved if place == 0 else point.shape, moved if place == 1 else point.second
        offset = vast(moved - given)
        quotient = (beta_moment(order, Point(a, a, b, moved if place == 2 else point.nc)) - value) / offset
        slope = slope - (quotient - slope) * nearer / (offset - nearer) if multiple == 2 else quotient
        nearer = offset
    return plain(slope)


@leaf
def _of_beta(kind: int, point: Point, value: Vast) -> Gradient:
    """The term of index j has a pole at a + b = −j. For a large μ, only j near μ counts."""
    order, both, mu = order_of(kind), point.shape + point.second, 0.5 * point.nc
    distance = both + where(mu >= GAUSS_FROM, mu, splat(0))
    in_a = _difference(order, point, value, 0, distance) if kind & WANTED else splat(0)
    in_b = _difference(order, point, value, 1, distance) if kind & 2 * WANTED else splat(0)
    in_nc = _difference(order, point, value, 2, 1 + both + mu) if kind & 4 * WANTED else splat(0)
    return Gradient(splat(0), in_a, in_b, in_nc)


@kernel
def _finish(kind: int, point: Point, key: Vec, note: Vec) -> tuple[Vec, Gradient]:
    order = order_of(kind)
    if kind & CHI:
        moment = chi_moment(order, point.shape, point.nc)
        value, found = moment.value, Gradient(splat(0), moment.in_df, splat(0), moment.in_nc)
    elif kind & STUDENT:
        exact = t_moment(order, point.shape, point.nc)
        value, found = plain(exact), _of_t(order, point, exact)
    elif kind & BETA:
        exact = beta_moment(order, point)
        value, found = plain(exact), _of_beta(kind, point, exact)
    elif kind & TWO_SHAPES:
        exact = f_moment(order, True, False, point)
        value, found = plain(exact), _of_f(order, point, exact)
    else:  # the chi-square's are df + nc and 2 df + 4 nc
        value = plain(f_moment(order, False, False, point))
        found = Gradient(splat(0), splat(order), splat(0), splat(order * order))

    finite = abs(value) < inf
    in_shape = where(finite & (point.shape < inf), found.shape, splat(0))
    in_second = where(finite & (point.second < inf), found.second, splat(0))
    return value, Gradient(splat(0), in_shape, in_second, where(finite & (abs(point.nc) < inf), found.nc, splat(0)))


moment_gradients = with_derivatives(plan, _finish)
