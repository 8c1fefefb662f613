"""The moments of F, the chi-square and the beta, against raw moments in enough digits to outlast their cancellation."""

import mpmath as mp
import numpy as np
import pytest
from numpy import inf, nan
from numpy.testing import assert_array_equal

from nctdist import ncbeta, ncf, ncx2, stats

NAMES = ("mean", "var", "skew", "kurtosis")


def first_four(law, *shapes):
    return [getattr(law, name)(*shapes) for name in NAMES]


def raw_ncx2(k, df, nc):
    return sum(mp.binomial(k, i) * nc**i * mp.fprod(df + 2 * j for j in range(i, k)) for i in range(k + 1))


def raw_ncf(k, dfn, dfd, nc):
    if dfd <= 2 * k:
        return mp.nan
    return raw_ncx2(k, dfn, nc) / dfn**k / mp.fprod(1 - 2 * j / dfd for j in range(1, k + 1))


def mean_reciprocal(s, mu):
    """E 1/(s + j), which is M(1, s + 1, −μ)/s; for large μ, in powers of μ or 1/μ, or in the moments of j."""
    if mu < 20 * mp.mp.dps:
        total, weight, j = 0, mp.exp(-mu), 0
        while j <= mu or weight > mp.eps * total * min(s, 1):
            total, weight, j = total + weight / (s + j), weight * mu / (j + 1), j + 1
        return total
    if s < mu / 4 or s > 4 * mu:
        total, term, n = 0, 1 / max(s, mu), 1
        while abs(term) > mp.eps * total:
            total, term, n = total + term, term * ((n - s) / mu if s < mu else -mu / (s + n)), n + 1
        return total
    size, terms = s + mu, [mp.mpf(1), mp.mpf(0)]
    while abs(terms[-1]) + abs(terms[-2]) > mp.eps:
        n = len(terms)
        terms.append(mu * mp.fsum(mp.binomial(n - 1, i) * terms[i] / (-size) ** (n - i) for i in range(n - 1)))
    return mp.fsum(terms) / size


def raw_ncbeta(order, a, b, nc):
    """Orders 1 to `order`. Given j, the kth is (a + j)ₖ/(a + b + j)ₖ, here in partial fractions."""
    means = [mean_reciprocal(a + b + i, nc / 2) for i in range(order)]

    def residue(k, i):
        return mp.fprod(j - i - b for j in range(k)) / mp.fprod(j - i for j in range(k) if j != i)

    return [1 + mp.fsum(residue(k, i) * means[i] for i in range(k)) for k in range(1, order + 1)]


def textbook(law, *shapes):
    with mp.workdps(60 + 10 * int(max(abs(np.log10(shape)) for shape in shapes if 0 < shape < inf))):
        shapes = list(map(mp.mpf, shapes))
        raw = raw_ncf if law is ncf else raw_ncx2
        m1, m2, m3, m4 = raw_ncbeta(4, *shapes) if law is ncbeta else (raw(k, *shapes) for k in (1, 2, 3, 4))
        var = m2 - m1**2
        skew = (m3 - 3 * m1 * m2 + 2 * m1**3) / var**1.5
        return [float(v) for v in (m1, var, skew, (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / var**2 - 3)]


def assert_right(law, *shapes):
    assert first_four(law, *shapes) == pytest.approx(textbook(law, *shapes), rel=1e-14, abs=1e-322, nan_ok=True), shapes


@pytest.mark.parametrize("nc", [0, 5e-324, 1e-30, 3, 1e12, 1.7e308])
@pytest.mark.parametrize("df", [5e-324, 1e-100, 0.3, 7, 1e9, 1.7e308])
def test_chi_square_and_f(df, nc):
    assert_right(ncx2, df, nc)
    for dfd in (2, 2 + 1e-15, 4 + 1e-9, 6.5, 8, 8 + 1e-14, 30, 1e15, 1e300, inf):
        assert_right(ncf, df, dfd, nc)


@pytest.mark.parametrize("nc", [0, 1e-40, 0.7, 30, 2047.9, 2048, 1e5, 1e15, 3e16, 1e40])
def test_beta(nc):
    for a, b in [(1e-30, 1e-20), (1e-9, 3), (0.5, 0.1), (2, 30), (400, 1e-8), (3, 1e14), (1e15, 7e15), (1e30, 2e18)]:
        assert_right(ncbeta, a, b, nc)


@pytest.mark.parametrize(
    "shapes", [(5e-324, 1e-323, 1), (1e-300, 1e-300, 1400), (1e-300, 1e-100, 1e-50), (1.7e308, 1e307, 1.7e308)]
)
def test_beta_at_the_ends_of_the_doubles(shapes):
    assert_right(ncbeta, *shapes)


def test_limits_and_bad_shapes():
    assert first_four(ncf, inf, inf, 3) == [1, 0, 0, 0]
    assert first_four(ncx2, inf, 3) == first_four(ncx2, 3, inf) == [inf, inf, 0, 0]
    assert first_four(ncf, inf, 10, 3) == pytest.approx(textbook(ncf, 1e30, 10, 3), rel=1e-15)
    assert first_four(ncf, 3, 10, inf) == pytest.approx([inf, inf, *textbook(ncf, 3, 10, 1e30)[2:]], rel=1e-15)
    assert first_four(ncbeta, inf, 4, 3) == first_four(ncbeta, 3, 4, inf) == [1, 0, -1, 1.5]
    assert first_four(ncbeta, 2, inf, 3) == pytest.approx([0, 0, *textbook(ncx2, 4, 3)[2:]], rel=1e-15)
    assert ncbeta.skew(3.3, 3.3, 0) == 0
    assert np.isnan(first_four(ncx2, [0, -1, nan, 1, 1], [1, 1, 1, -1, nan])).all()
    for law in (ncf, ncbeta):
        assert np.isnan(first_four(law, [0, nan, 9, 9, 9, 9], [9, 9, 0, nan, 9, 9], [1, 1, 1, 1, -1, nan])).all()
    assert np.isnan(
        [first_four(ncf, inf, 9, inf), first_four(ncbeta, inf, inf, 1), first_four(ncbeta, 1, inf, inf)]
    ).all()


def test_they_exist_everywhere_they_should(wild, variant):
    first, second, nc = (wild.positive()[::25] for _ in range(3))
    for order, name in enumerate(NAMES, start=1):
        assert_array_equal(np.isnan(getattr(ncf, name)(first, second, nc)), second <= 2 * order)
        assert (getattr(ncx2, name)(first, nc) >= 0).all()
    mean, var, skew, kurtosis = found = np.array(first_four(ncbeta, first, second, nc))
    assert ((mean >= 0) & (mean <= 1) & (var >= 0) & (var <= 0.25)).all()
    assert (np.sqrt(kurtosis + 2 + 1e-14) >= np.minimum(abs(skew), 1e154) * (1 - 1e-14)).all()  # Pearson's inequality
    assert_array_equal(found[:, :100].T, [first_four(ncbeta, *point) for point in np.c_[first, second, nc][:100]])


@pytest.mark.parametrize("k", [0, 1, 3, 5, 12, 40])
@pytest.mark.parametrize("nc", [0, 0.01, 9, 75, 1e5, 1e40])
def test_raw_moments(k, nc):
    with mp.workdps(200):
        first, second, exact = mp.mpf(0.3), mp.mpf(90), mp.mpf(nc)
        true = raw_ncx2(k, first, exact), raw_ncf(k, first, second, exact), [1, *raw_ncbeta(k, first, second, exact)][k]
    found = stats.ncx2.moment(k, 0.3, nc), stats.ncf.moment(k, 0.3, 90, nc), stats.ncbeta.moment(k, 0.3, 90, nc)
    assert found == pytest.approx(tuple(map(float, true)), rel=1e-14, abs=0)
    assert np.isnan(stats.ncf.moment(5, 3, 10, nc))
