"""The asymptotic expansions: their truncation errors at the paper's points, and their limits as the terms grow."""

import pytest
from precise.definitions import defining_series, error, mp, saddle

from nctdist import precise
from nctdist.precise import expansions, integrals, ncbeta, series


def table(expansion, terms, df, nc, errors):
    return [(expansion, (x, df, nc), terms, expected) for x, expected in errors.items()]


def trapezoidal(x, df, nc, nodes, dps):
    return integrals.trapezoidal_cdf(x, df, nc, "0.075", "-3.975", mp.mpf("0.075") * (nodes - 54), dps=dps)


# approximation/F − 1 in exact arithmetic, from a separate implementation of the paper's formulas
TRUNCATION_ERRORS = [
    *table(expansions.elementary, 11, "10.3", 20, {5: -3.232e-16, 8: -3.966e-13, 11: -1.184e-10}),
    *table(expansions.elementary, 11, "10.3", 20, {14: -1.078e-8, 17: -4.111e-7, 20: -8.218e-6}),
    *table(expansions.incomplete_gamma, 6, "10.3", 20, {5: -9.498e-15, 8: -2.681e-15, 11: -1.523e-15}),
    *table(expansions.incomplete_gamma, 6, "10.3", 20, {14: -1.019e-15, 17: -6.997e-16, 20: -4.722e-16}),
    *table(expansions.large_df, 6, 1000, 10, {1: -3.038e-16, 2.5: -3.064e-12, 5: 1.520e-11}),
    *table(expansions.large_df, 6, 1000, 10, {7.5: 1.653e-12, 10: -2.050e-11, 12.5: 6.252e-11}),
    (expansions.uniform, (50, 100, 75), 3, -6.276e-9),
    (expansions.uniform, (50, 100, 75), 6, -1.515e-14),
    (expansions.uniform, (500, 100, 510), 1, 5.613e-6),
    (expansions.uniform, (500, 100, 510), 3, -7.499e-10),
    (expansions.uniform, (500, 100, 510), 6, -4.813e-15),
    (expansions.uniform, (100, 1000, 105), 3, -6.973e-13),
    (expansions.uniform, (100, 1000, 105), 6, -3.415e-21),
    (expansions.uniform, (1000, 1000, 1010), 1, 1.956e-7),
    (expansions.uniform, (1000, 1000, 1010), 3, -2.619e-13),
    (expansions.uniform, (1000, 1000, 1010), 6, -1.668e-21),
    (series.cdf, (5, 10, 7.5), 73, -4.106e-18),
    (series.cdf, (15, 510, 17.5), 251, -2.721e-30),
    (trapezoidal, (1, 10, 5), 72, -7.215e-19),
]


@pytest.mark.parametrize(("expansion", "point", "terms", "expected"), TRUNCATION_ERRORS)
def test_truncation_errors_at_the_papers_points(expansion, point, terms, expected):
    found = mp.convert(expansion(*point, terms, dps=34)) / precise.cdf(*point, dps=34) - 1
    assert abs(found / expected - 1) < 0.001


@pytest.mark.parametrize(
    ("expansion", "exact", "point", "terms"),
    [
        (expansions.elementary, series.cdf, (3, 10.3, 30), 40),
        (expansions.incomplete_gamma, series.cdf, (25, 10.3, 30), 40),
        (expansions.incomplete_gamma_complement, series.cdf, (40, 10.3, 30), 40),
        (expansions.incomplete_gamma_complement, precise.cdf, (40, 2.5, 400), 40),
        (expansions.remainder_large_nc, integrals.laplace_r, (5, 3.3, 30), 40),
        (expansions.large_nc, series.cdf, (30, 3.3, 12), 20),
        (expansions.large_df, series.cdf, (-1.3, 10000.5, 0.4), 15),
        (expansions.uniform, series.cdf, (20, 1000.5, 30), 20),
        (expansions.uniform, series.cdf, (35, 1000.5, 30), 20),
        (expansions.uniform_complement, series.sf, (90, 1000.5, 30), 20),
        (expansions.remainder, integrals.laplace_r, (30, 1000.5, 30), 20),
    ],
)
def test_many_terms_give_many_digits(expansion, exact, point, terms):
    assert error(expansion(*point, terms), mp.convert(exact(*point, dps=42))) < 1e-40


@pytest.mark.parametrize("offset", ["0", "1e-200", "-1e-30", "1e-9", "0.002", "0.003", "-0.003", "0.1"])
def test_uniform_expansion_through_the_transition(offset):
    with mp.workdps(250):
        point = (30, 1000.5, 30 + mp.mpf(offset))
    assert error(expansions.uniform(*point, 20), mp.convert(series.cdf(*point, dps=42))) < 1e-40


def test_uniform_expansion_approaches_f_and_not_twice_p():
    expected = defining_series(1, 100, 1.5)
    assert expected.r > 1e-3
    assert error(expansions.uniform(1, 100, 1.5, 12), expected.cdf) < 1e-23


@pytest.mark.parametrize("terms", [3, 40])
def test_terminating_expansions_miss_by_r(terms):
    even, odd = defining_series(2, 4, 1), defining_series(2, 5, 1)
    assert error(expansions.elementary(2, 4, 1, terms), even.cdf - even.r) < 1e-51
    assert error(expansions.incomplete_gamma(2, 4, 1, terms), even.cdf - even.r) < 1e-51
    assert error(expansions.incomplete_gamma(2, 5, 1, terms), odd.cdf + odd.r) < 1e-51
    assert error(expansions.incomplete_gamma_complement(2, 5, 1, terms), odd.cdf + odd.r) < 1e-51


@pytest.mark.parametrize(
    "point", [(2, "10.3", 5), (2, "10.3", 40), (1e10, "1e-12", 1e10), (2, "4." + "0" * 69 + "1", 1)]
)
def test_a_divergent_sum_still_has_its_own_digits(point):
    with mp.workdps(200):
        x, n, delta = map(mp.mpf, point)
        y, eta = x**2 / (n + x**2), n / x**2
        gammas = [mp.gammainc(n / 2 - k, eta * y * delta**2 / 2, regularized=True) for k in range(40)]
        total = sum(mp.binomial(n / 2 - 0.5, k) * eta**k * gamma for k, gamma in enumerate(gammas))
        assert error(expansions.incomplete_gamma(*point, 40), y ** (n / 2 - 0.5) * total) < 1e-51


@pytest.mark.parametrize("terms", [1, 2, 3, 6])
@pytest.mark.parametrize(("a", "b"), [(2.3, 4.6), (0.1, 0.3)])
def test_each_term_of_the_beta_expansion_gains_a_power_of_nc(a, b, terms):
    """At a fixed ηζ = 5, so that x → 1. The complement has the same order of error."""
    for expansion in expansions.beta_incomplete_gamma, expansions.beta_incomplete_gamma_complement:
        points = [(1 - mp.mpf(10) / nc, a, b, nc) for nc in (10**5, 10**6)]
        coarse, fine = (error(expansion(*point, terms), mp.convert(ncbeta.cdf(*point))) for point in points)
        assert abs(coarse / fine / 10**terms - 1) < 0.01


def test_the_beta_expansion_improves_with_its_terms_at_a_fixed_x():
    true = mp.convert(ncbeta.cdf(0.4, 2.3, 4.6, 900))
    errors = [error(expansions.beta_incomplete_gamma(0.4, 2.3, 4.6, 900, terms), true) for terms in range(1, 31)]
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < 1e-40


def test_the_beta_expansion_is_exact_for_an_integer_b():
    true = mp.convert(ncbeta.cdf(0.2, 1.7, 4, 0.5))
    assert error(expansions.beta_incomplete_gamma(0.2, 1.7, 4, 0.5, 4), true) < 1e-51


def test_the_leading_term_of_4_2():
    y, n = saddle(5, 3.5, 6).y, mp.mpf(3.5)
    leading = mp.exp(-18) * mp.sqrt(y) * (1 - y) ** (n / 2) / (2 * mp.pi) * mp.gamma(2.25) / (18 * y) ** 2.25
    assert error(expansions.remainder_large_nc(5, 3.5, 6, 1), leading) < 1e-51
    assert error(expansions.large_nc(5, 3.5, 6, 1), 2 * defining_series(5, 3.5, 6).p + leading) < 1e-51


@pytest.mark.parametrize(
    ("expansion", "point"),
    [
        (expansions.uniform, (1e200, 1e100, 1e300)),
        (expansions.uniform, (1, 1e300, 2)),
        (expansions.elementary, (1, 2.5, 1e150)),
        (expansions.incomplete_gamma, (1e100, 1e-100, 1e100)),
    ],
)
def test_extreme_magnitudes(expansion, point):
    assert error(expansion(*point, 3, dps=25), mp.convert(precise.cdf(*point, dps=25))) < 1e-26
