"""The paper's definitions, written plainly with mpmath's own special functions, for the tests to compare with."""

from functools import cache
from types import SimpleNamespace

import mpmath

mp = mpmath.MPContext()
mp.dps = 90


def error(value, expected):
    """The relative error of a result of `nctdist.precise`."""
    assert type(value) is mpmath.mpf
    return abs(mp.convert(value) / expected - 1)


@cache
def defining_series(x, df, nc):
    """F, G, P, Q, R and H from (1.1), every incomplete beta function computed apart, to 70 decimals."""
    x, n, delta = map(mp.mpf, (x, df, nc))
    y, mean = x**2 / (n + x**2), delta**2 / 2

    def half_sum(offset):
        total, j = 0, 0
        while (weight := mp.exp(-mean) * mean**j / mp.gamma(j + offset + 1)) > 1e-70 or j < mean:
            total += weight * mp.betainc(j + offset + 0.5, n / 2, 0, y, regularized=True)
            j += 1
        return total / 2

    p, q = half_sum(0), delta / mp.sqrt(2) * half_sum(0.5)
    cdf = mp.ncdf(-delta) + p + q
    return SimpleNamespace(cdf=cdf, sf=1 - cdf, p=p, q=q, r=cdf - 2 * p, h=cdf - p)


def saddle(x, df, nc):
    """The symbols of section 6.2, by (6.19) to (6.21) and (6.36)."""
    x, n, delta = map(mp.mpf, (x, df, nc))
    y = x**2 / (n + x**2)
    z = y * delta**2 / n
    root = mp.sqrt(z * (z + 4))
    t0, tp = (z + root) / (2 * z), (root - z) / (2 * z)

    def phi(t):
        return z * t + mp.ln(t) - mp.ln(t - 1)

    eta = mp.sign(1 / y - t0) * mp.sqrt(abs(phi(1 / y) - phi(t0)))
    return SimpleNamespace(y=y, z=z, rho=1 / y, t0=t0, tp=tp, t1=mp.sqrt(2 / (z * root)), eta=eta, phi=phi)
