"""Neighbouring methods against each other where both apply, and the code that they compile to."""

import re

import numba
import numpy as np
import pytest
from scipy.special import ndtri_exp

import nctdist
from kernels.beta.kummer import LEAST_SUM, MOST_B
from kernels.beta.ladder import SERIES_UP_TO
from kernels.beta.parabola import step_of
from kernels.beta.saddle import LEAST_ORDER
from kernels.driver.point import Point
from kernels.elementary.convergence import MOST_TERMS
from kernels.elementary.scaled import to_log
from kernels.machine.lanes import first_lane, splat
from kernels.t.cylinder import cylinder_integral, cylinder_series
from kernels.t.estimate import bounded_estimate
from kernels.t.incomplete_gamma import lower_gamma, upper_gamma
from kernels.t.laplace import LAPLACE_FROM, laplace
from kernels.t.limits import normal_tail, remote_value
from kernels.t.loop import loop
from kernels.t.series import lower_series, upper_series
from nctdist import ncbeta, precise
from nctdist._arrays.function import named

NAMES = "lower upper laplace loop lower_gamma upper_gamma normal remote series_0 series_1 integral_0 integral_1"


@numba.njit
def logarithm(method, x, df, nc):
    x, df, nc = splat(x), splat(df), splat(nc)
    if method == 0:
        value = lower_series(x, df, nc)[0]
    elif method == 1:
        value = upper_series(x, df, nc)[0]
    elif method == 2:
        value = laplace(x, df, nc)[0]
    elif method == 3:
        value = loop(x, df, nc)[0]
    elif method == 4:
        value = lower_gamma(x, df, nc)[0]
    elif method == 5:
        value = upper_gamma(x, df, nc)[0]
    elif method == 6:
        value = normal_tail(x, df, nc)
    elif method == 7:
        value = remote_value(x, df, nc)
    elif method <= 9:
        value = cylinder_series(x, df, nc, method - 8, False).slope
    else:
        value = cylinder_integral(x, df, nc, method - 10).slope
    result = to_log(value)
    return first_lane(result.hi), first_lane(result.lo)


def by(name, *point):
    return np.array(logarithm(NAMES.split().index(name), *map(float, point)))


def spread(rng, low, high):
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def near_series_limit(low_df, high_df, side):
    """Points with ζt₀ a little over 50, and x on the given side of δ."""

    def point(rng):
        df, peak, ratio = spread(rng, low_df, high_df), rng.uniform(50, 60), spread(rng, 1.01, 4) ** side
        twice_zeta = 2 * peak**2 / (peak + df / 2)
        x = np.sqrt(max(np.roots([1 / ratio**2, -twice_zeta, -twice_zeta * df])))
        return x, df, x / ratio

    return point


def near_laplace_limit(low_nc, high_nc):
    def point(rng):
        df, nc = spread(rng, 0.01, 1e4), spread(rng, low_nc, high_nc)
        y = LAPLACE_FROM * rng.uniform(1, 2) / ((df + 1) * nc**2 / 4)
        return np.sqrt(df * y / (1 - y)), df, -nc

    return point


def far_out(rng):
    return spread(rng, 1, 1e5), spread(rng, 10, 1e4), spread(rng, 1e10, 1e11)


def nearly_normal(rng):
    nc = rng.uniform(40, 100)
    return nc + rng.uniform(-30, 30), 2.0**140, nc


@pytest.mark.parametrize(
    ("one", "other", "point"),
    [
        ("lower", "loop", near_series_limit(10, 1e6, -1)),
        ("upper", "loop", near_series_limit(10, 1e6, 1)),
        ("lower", "lower_gamma", near_series_limit(1e-9, 10, -1)),
        ("upper", "upper_gamma", near_series_limit(1, 10, 1)),
        ("loop", "lower_gamma", near_series_limit(10, 10.001, -1)),
        ("loop", "upper_gamma", near_series_limit(10, 10.001, 1)),
        ("upper", "laplace", near_laplace_limit(0.3, 0.6)),
        ("lower", "laplace", near_laplace_limit(0.6, 30)),
        ("normal", "loop", nearly_normal),
        ("series_0", "integral_0", near_series_limit(1e-30, 1e6, -1)),
        ("series_1", "integral_1", near_series_limit(1e-3, 1e6, 1)),
        ("series_0", "integral_0", near_laplace_limit(0.3, 30)),
        ("series_1", "integral_1", near_laplace_limit(0.3, 30)),
    ],
)
def test_neighbours_agree(one, other, point, wild):
    for x, df, nc in (point(wild.rng) for _ in range(wild.count // 200)):
        assert abs(sum(by(one, x, df, nc) - by(other, x, df, nc))) <= 6e-15, (x, df, nc)


def test_the_exponent_alone_gives_remote_logarithms(wild):
    for x, df, nc in (far_out(wild.rng) for _ in range(100)):
        x = min(x, np.sqrt(df))
        assert by("remote", x, df, nc)[0] == pytest.approx(by("loop", x, df, nc)[0], rel=5e-16)
        assert by("remote", x, df, -nc)[0] == pytest.approx(by("laplace", x, df, -nc)[0], rel=5e-16)


def test_the_two_series_are_complements(wild):
    for _ in range(200):
        df, nc = spread(wild.rng, 1, 1e3), wild.rng.uniform(0, 7)
        x = nc * wild.rng.uniform(0.8, 1)
        assert np.exp(by("lower", x, df, nc)[0]) + np.exp(by("upper", x, df, nc)[0]) == pytest.approx(1, abs=3e-15)


def test_reaching_a_cap_gives_nan():
    assert np.isnan(by("upper", 40, 1, 35)).all()  # the terms peak near the 600th


def test_no_sum_comes_near_its_cap(wild):
    assert named("_terms")(*wild.points()).max() < 1.3 * MOST_TERMS  # two chains, each with that cap


@numba.njit
def estimated(x, df, nc):
    score, doubt = bounded_estimate(0, Point(splat(x), splat(df), splat(df), splat(nc)))
    return first_lane(score), first_lane(doubt)


def test_the_estimate_keeps_within_its_bound(wild):
    """The scan for df passes over whatever this bound rules out."""
    x, df, nc = wild.points()
    df[::2] = 0.5 * 10 ** wild.rng.exponential(1, df[::2].size)
    score, doubt = np.array(list(map(estimated, x, df, nc))).T
    lower, upper = nctdist.logcdf(x, df, nc), nctdist.logsf(x, df, nc)
    true, bounded = np.where(lower < upper, ndtri_exp(lower), -ndtri_exp(upper)), doubt > 0
    assert bounded.mean() > 0.3
    assert 0.5 < np.max(abs(score[bounded] - true[bounded]) / doubt[bounded]) < 0.8


def test_kummers_expansion_holds_to_the_ends_of_its_reach(wild):
    rng = wild.rng
    for _ in range(wild.count // 1000):
        a, b = (rng.choice([LEAST_SUM / 2, spread(rng, 1e-3, MOST_B), MOST_B]) for _ in "ab")
        x, zeta = rng.uniform(0.01, 1), 0.5 * (b + 10) * (a + b + 10) * rng.choice([0.99, 1.01, spread(rng, 1, 1e3)])
        x = max(x, 1 - rng.uniform(0.1, 600) / zeta)
        for name in ("pdf", "dcdf_dnc"):
            found, true = (getattr(own, name)(x, a, b, 2 * zeta / x) for own in (ncbeta, precise.ncbeta))
            assert found == pytest.approx(float(true), rel=3e-15, abs=1e-300), (name, x, a, b, zeta)


def longest_step(near, shortfall, far, poisson, theta, lean):
    """By the bound exp(Φ − 2πd/h) on each side of the parabola, with a pole allowed at each branch point."""
    d, frequency = np.r_[np.geomspace(1e-3, 0.5, 300), 1 - np.geomspace(0.5, 1e-3, 200)], 0
    for v in (np.r_[d, np.linspace(1, 6, 200)], -d):
        v = v[theta * v * (2 + v) < 1]
        e = v * (2 + v)
        height = near * (e - np.log1p(e)) + shortfall * e - far * (e + np.log1p(-theta * e) / theta)
        height += poisson * e * e / (1 + lean * e) - np.log1p(np.minimum(v, 0)) - np.log1p(-theta * e)
        frequency = max(frequency, np.min((height + 38) / abs(v)))
    return 2 * np.pi / frequency


def test_the_parabolas_step_is_short_enough_and_little_shorter(wild):
    step, rng, shares = numba.njit(lambda a, b, c, d, e, f: first_lane(step_of(a, b, c, d, e, f))), wild.rng, []
    for _ in range(2000):
        order, of_a = SERIES_UP_TO * 1000 ** (rng.random() ** 3), rng.choice([0, 1, rng.random()])
        b = rng.choice([spread(rng, 0.1, 300), order * spread(rng, 0.1, 10), order * 1e6])
        if (raised := max(b, LEAST_ORDER)) <= order:
            theta = raised / order
            path = b, raised - b, raised * of_a, theta * raised * (1 - of_a), theta, -theta
        else:
            path = order * of_a, 0, order, order * (1 - of_a), order / b, 1
        shares.append(step(*map(float, path)) / longest_step(*path))
    assert max(shares) <= 1
    assert np.mean(shares) >= 0.9


def test_the_methods_are_vector_code():
    by("loop", 20, 100, 21)
    code = logarithm.inspect_llvm(logarithm.signatures[0])
    assert not re.search(r"call [^@]*@(llvm\.)?(exp(?!erimental)|log|pow|erf|sin|cos|[lt]gamma)", code)
    vector, scalar = (len(re.findall(rf"= f(?:add|sub|mul|div) {kind}", code)) for kind in (r"<\d+ x", "double"))
    assert vector > 20 * scalar  # the scalars are coefficients that all lanes share
