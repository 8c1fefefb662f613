"""The coefficients of sections 4, 5 and 6.1. They are rational in their arguments, which may be fractions or `mpf`."""

from .._machinery import power_series as ps
from .._machinery.arguments import Real
from .._machinery.power_series import Series


def binomials(exponent: Real, length: int) -> Series:
    """The series of (1 + t)^exponent, as in (5.4)."""
    result = [exponent**0]
    for k in range(1, length):
        result.append(result[-1] * (exponent - (k - 1)) / k)
    return result


def watson(n: Real, y: Real, length: int) -> Series:
    """The series of (1 + t)^(−n/2) / (1 + yt), to which Watson's lemma is applied in (3.11)."""
    return _over_linear(binomials(-n / 2, length), 1, y)


def elementary(n: Real, y: Real, one_minus_y: Real, length: int) -> Series:
    """c_k of (5.2), by (5.3)."""
    return _over_linear(binomials((n - 1) / 2, length), one_minus_y, -y)


def stirling(one: Real, length: int) -> Series:
    """a_k of (6.15), in the number type of `one`. They are what Laplace's method makes of (6.2) with E = 1."""
    t = _chi_map(one, length)
    return [2 * a for a in ps.gaussian_moments(ps.quotient(ps.derivative(t), t), 2)]


def large_df_unscaled(x: Real, delta: Real, length: int) -> Series:
    """b_k of (6.11), from f(w) of (6.6)."""
    t = _chi_map(x**0, length)
    slope = ps.derivative(t)
    # dE/dt = B exp(xδt − x²t²/2), with the exponent measured from its value at t = 1.
    exponent = [x * (delta * linear - x * square / 2) for linear, square in zip(t, ps.product(t, t), strict=True)]
    rise = ps.antiderivative(ps.product(ps.exponential(exponent), slope))
    return ps.gaussian_moments(ps.quotient(ps.product(rise, slope), t), 2)


def large_df(x: Real, delta: Real, length: int) -> Series:
    """c_k of (6.3), by (6.16)."""
    reciprocal = [-a if k % 2 else a for k, a in enumerate(stirling(x**0, length))]
    return ps.product(reciprocal, large_df_unscaled(x, delta, length))


def _chi_map(one: Real, length: int) -> Series:
    """t(w) of (6.7), far enough for `length` powers of 1/n. With t = 1 + u, (6.5) gives (4u + 2u²)u′ = w(1 + u)."""
    return [one, *ps.saddle_inverse(one / 2, (4, 2), (1, 0), 2 * length)[1:]]


def _over_linear(a: Series, constant: Real, slope: Real) -> Series:
    """a(t) / (constant + slope·t)."""
    result = [a[0] / constant]
    for coefficient in a[1:]:
        result.append((coefficient - slope * result[-1]) / constant)
    return result
