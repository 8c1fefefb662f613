"""Truncated power series, as lists of coefficients from the constant up. They may be fractions or `mpf`."""

from typing import TypeAlias

from .arguments import Real

Series: TypeAlias = list[Real]


def product(a: Series, b: Series) -> Series:
    """The product of two series, to the order of the shorter."""
    return [sum(a[j] * b[k - j] for j in range(k + 1)) for k in range(min(len(a), len(b)))]


def quotient(a: Series, b: Series) -> Series:
    """The series a/b, to the order of the shorter."""
    result: Series = []
    for k in range(min(len(a), len(b))):
        result.append((a[k] - sum(b[j] * result[k - j] for j in range(1, k + 1))) / b[0])
    return result


def power(a: Series, exponent: Real) -> Series:
    """The series a^exponent, by J. C. P. Miller's recurrence."""
    result = [a[0] ** exponent]
    for k in range(1, len(a)):
        result.append(sum((exponent * j - (k - j)) * a[j] * result[k - j] for j in range(1, k + 1)) / (k * a[0]))
    return result


def exponential(a: Series) -> Series:
    """The series exp(a − a_0)."""
    result = [a[0] ** 0]
    for k in range(1, len(a)):
        result.append(sum(j * a[j] * result[k - j] for j in range(1, k + 1)) / k)
    return result


def derivative(a: Series) -> Series:
    """The derivative of a series, which is one term shorter."""
    return [k * a[k] for k in range(1, len(a))]


def antiderivative(a: Series) -> Series:
    """The integral of a from 0, one term longer."""
    return [0 * a[0], *(coefficient / (k + 1) for k, coefficient in enumerate(a))]


def divided_difference(a: Series, at: Real) -> Series:
    """(a(s) − a(at))/(s − at) as a series in s, one term shorter: the partial sums of Horner's rule."""
    result = [a[-1]]
    for coefficient in a[-2:0:-1]:
        result.append(coefficient + at * result[-1])
    return result[::-1]


def gaussian_moments(a: Series, variance: int) -> Series:
    """The coefficients of n^−k in the mean of a(w), for w normal about 0 with `variance`/n: Laplace's method.

    They are (2·variance)^k (½)_k a_2k. A variance of −1 stands for a path along the imaginary axis.
    """
    result = []
    moment = 1
    for k, coefficient in enumerate(a[::2]):
        result.append(moment * coefficient)
        moment *= (2 * k + 1) * variance
    return result


def saddle_inverse(first: Real, left: tuple[Real, Real], right: tuple[Real, Real], length: int) -> Series:
    """The series u = first·s + … that solves (q₁u + q₂u²) u′ = s (p₀ + p₁u + p₂u²), to `length` ≥ 2 terms.

    `left` is (q₁, q₂) and `right` is (p₁, p₂); p₀ only fixes `first`. Differentiating any of the substitutions (6.5),
    (6.23) and (6.38) gives such an equation for u = t − (the saddle point). Its left side is (q₁u²/2 + q₂u³/3)′, and
    u_m first appears in the coefficient of s^(m+1) in u².
    """
    (q1, q2), (p1, p2) = left, right
    zero = 0 * first
    u = [zero, first]
    square = [zero, zero]
    for m in range(2, length):
        square.append(sum(u[j] * u[m - j] for j in range(1, m)))
        known_square = sum((u[j] * u[m + 1 - j] for j in range(2, m)), zero)
        cube = sum(u[j] * square[m + 1 - j] for j in range(1, m))
        forcing = (p1 * u[m - 1] + p2 * square[m - 1]) / (m + 1)
        u.append((forcing - q1 * known_square / 2 - q2 * cube / 3) / (q1 * first))
    return u
