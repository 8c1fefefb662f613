"""Writes reference.json: the applications' results by mpmath, from formulas that the package does not use.

Every probability of a t is an integral against the density of S = √(χ²/df), and those of F and chi-square are Poisson
mixtures. The package's own answer serves only as the starting point of a root.
Run `python tests/applications/make_reference.py`; it takes a few minutes.
"""

import itertools
import json
from pathlib import Path

import mpmath as mp

import nctdist

SCORES = (-40, -30, -22, -16, -12, -8, -5, -2, 0, 2, 5, 8, 12, 16, 22, 30, 40)
RULE = "gauss-legendre"


def density(df):
    constant = mp.log(2) + df / 2 * mp.log(df / 2) - mp.loggamma(df / 2)
    return lambda s: mp.exp(constant + (df - 1) * mp.log(s) - df * s * s / 2)


def bulk(df):
    return [1 + score / mp.sqrt(2 * df) for score in SCORES]


def integral(f, cuts, start, stop):
    edges = [start, *sorted({cut for cut in cuts if start < cut < stop}), stop]
    scale = max(f(edge) for edge in [*edges[1:-1], (edges[0] + edges[1]) / 2])  # mpmath's tolerance is absolute
    return scale * mp.quad(lambda s: f(s) / scale, edges) if scale else scale


def upper_tail(t, df, nc):
    f = density(df)
    return integral(lambda s: f(s) * mp.ncdf(nc - t * s), bulk(df) + [(nc + z) / t for z in SCORES], 0, mp.inf)


def root(f, near):
    """Secant steps from a start that is good to many digits."""
    x0, x1 = mp.mpf(near) * (1 + mp.mpf("1e-12")), mp.mpf(near)
    f0 = f(x0)
    while abs(x1 - x0) > 1e-19 * abs(x1):
        f1 = f(x1)
        x0, x1, f0 = x1, x1 - f1 * (x1 - x0) / (f1 - f0), f1
    return x1


def score(p):
    return mp.sqrt(2) * mp.erfinv(2 * mp.mpf(p) - 1)


def critical(alpha, df):
    return root(lambda t: upper_tail(t, df, 0) - alpha, nctdist.isf(float(alpha), float(df), 0))


def layout(n, n2, design, sd_ratio=None):
    """The degrees of freedom, and the standard error over the standard deviation."""
    n, n2 = mp.mpf(n), mp.mpf(n2 or n)
    if design in ("one-sample", "paired"):
        return n - 1, mp.sqrt(1 / n)
    if sd_ratio:
        a, b = 1 / n, mp.mpf(sd_ratio) ** 2 / n2
        return (a + b) ** 2 / (a * a / (n - 1) + b * b / (n2 - 1)), mp.sqrt(a + b)
    replicates = {  # PowerTOST's table of known designs
        "2x2x3": (2 * (n + n2) - 3, 3 * (1 / n + 1 / n2) / 8),
        "2x2x4": (3 * (n + n2) - 4, (1 / n + 1 / n2) / 4),
        "2x3x3": (2 * 3 * n - 3, 3 / n / 6),
    }
    df, variance = replicates.get(design, (n + n2 - 2, (1 / n + 1 / n2) / (2 if design == "crossover" else 1)))
    return df, mp.sqrt(variance)


def ttest(d, n, n2=None, alpha=0.05, design="two-sample", alternative="two-sided", sd_ratio=None, sd_df=None):
    df, error = layout(n, n2, design, sd_ratio)
    if sd_df:
        return expected_f_power(1, df, (d / error) ** 2, alpha, sd_df)
    signs = {"two-sided": (1, -1), "greater": (1,), "less": (-1,)}[alternative]
    t = critical(mp.mpf(alpha) / len(signs), df)
    return sum(upper_tail(t, df, sign * d / error) for sign in signs)


def ttest_effect(n, power, **options):
    return root(lambda d: ttest(d, n, **options) - power, nctdist.power.ttest_effect(n, power, **options))


def tost(diff, sd, n, bounds, n2=None, alpha=0.05, design="two-sample", sd_df=None):
    df, error = layout(n, n2, design)
    t, f = critical(mp.mpf(alpha), df), density(df)
    a, b = ((mp.mpf(bound) - diff) / (sd * error) for bound in bounds)
    if a + b > 0:
        a, b = -b, -a
    if sd_df:
        return expected_tost(a, b, t, f, density(mp.mpf(sd_df)))
    cuts = bulk(df) + [(b + z) / t for z in SCORES] + [(z - a) / t for z in SCORES]
    stop = (b - a) / (2 * t)
    cuts += [min(stop, 1) * (1 - mp.mpf(2) ** -j) for j in range(1, 14)]
    return integral(lambda s: f(s) * (mp.ncdf(b - t * s) - mp.ncdf(a + t * s)), cuts, 0, stop)


def expected_tost(a, b, t, f, pilot):
    """The plain double integral, over the pilot's SD u and the study's own s. It suits a few dozen df of each."""

    def given(u):
        stop = min((b - a) * u / (2 * t), 4)
        inside = mp.linspace(0, stop, 5)
        return mp.quad(lambda s: f(s) * (mp.ncdf(b * u - t * s) - mp.ncdf(a * u + t * s)), inside, method=RULE)

    with mp.workdps(20):
        return mp.quad(lambda u: pilot(u) * given(u), [0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 8], method=RULE)


def bisected(f, low, high):
    """The root of a rising function: a few halvings, and then mpmath's bracketing solver."""
    for _ in range(12):
        middle = (low + high) / 2
        low, high = (middle, high) if f(middle) < 0 else (low, middle)
    return mp.findroot(f, (low, high), solver="anderson", verify=False)


def factor(n, coverage, confidence, sides=1, df=None):
    near = nctdist.tolerance.factor(n, coverage, confidence, sides=sides, df=df)
    df, root_n = mp.mpf(df or n - 1), mp.sqrt(n)
    if sides == 1:
        return root(lambda k: 1 - upper_tail(k * root_n, df, score(coverage) * root_n) - confidence, near)
    f, least, widths = density(df), score((1 + mp.mpf(coverage)) / 2), {}

    def excess(x, r):
        return mp.ncdf(r - x) - mp.ncdf(-r - x) - coverage

    def half_width(x):
        if x not in widths:
            widths[x] = bisected(
                lambda r: excess(x, r), max(least * 0.99, x + score(coverage) - 0.01), x + least * 1.01
            )
        return widths[x]

    # With S = r(x)/k the interval succeeds when the mean is within x of the centre, and dr/dx = tanh(rx).
    def integrand(x, k):
        r = half_width(x)
        return f(r / k) * mp.tanh(r * x) / k * mp.erf(root_n * x / mp.sqrt(2))

    offsets = [bisected(lambda x, r=near * s: -excess(x, r), 0, near * s + 10) for s in bulk(df) if near * s > least]
    cuts = offsets + [mp.mpf(2) ** j / root_n for j in range(-1, 40)]
    return root(lambda k: integral(lambda x: integrand(x, k), cuts, 0, max(offsets)) - confidence, near)


def nc(t, df, confidence):
    low, high = nctdist.intervals.nc(t, df, confidence=confidence)
    tail, t, df = (1 - mp.mpf(confidence)) / 2, mp.mpf(t), mp.mpf(df)
    return [root(lambda x: upper_tail(t, df, x) - tail, low), root(lambda x: upper_tail(-t, df, -x) - tail, high)]


def acceptance(defective, n, k):
    return upper_tail(k * mp.sqrt(n), mp.mpf(n - 1), -score(defective) * mp.sqrt(n))


def mixture(nc, central):
    mean = mp.mpf(nc) / 2
    reach = 14 * mp.sqrt(mean) + 60 if mean else 1
    terms = range(max(int(mean - reach), 0), int(mean + reach))
    return mp.fsum(mp.exp(-mean) * mean**j / mp.factorial(j) * central(j) for j in terms)


def f_tail(x, dfn, dfd, nc):
    x, dfn, dfd = map(mp.mpf, (x, dfn, dfd))
    return mixture(nc, lambda j: 1 - mp.betainc(dfn / 2 + j, dfd / 2, 0, dfn * x / (dfd + dfn * x), regularized=True))


def chi2_tail(x, df, nc):
    return mixture(nc, lambda j: mp.gammainc(mp.mpf(df) / 2 + j, mp.mpf(x) / 2, regularized=True))


def f_power(dfn, dfd, nc, alpha):
    near = nctdist.ncf.isf(alpha, float(dfn), float(dfd), 0)
    return f_tail(root(lambda x: f_tail(x, dfn, dfd, 0) - alpha, near), dfn, dfd, nc)


def expected_f_power(dfn, dfd, nc, alpha, sd_df):
    """A Poisson mixture whose mean is itself a multiple of a chi-square has negative binomial weights."""
    dfn, dfd, shape = mp.mpf(dfn), mp.mpf(dfd), mp.mpf(sd_df) / 2
    x = root(lambda x: f_tail(x, dfn, dfd, 0) - alpha, nctdist.ncf.isf(alpha, float(dfn), float(dfd), 0))
    share, at = nc / (nc + sd_df), dfn * x / (dfd + dfn * x)
    weight, missed = (1 - share) ** shape, 0
    for j in itertools.count():
        below = mp.betainc(dfn / 2 + j, dfd / 2, 0, at, regularized=True)
        missed += weight * below
        weight *= share * (shape + j) / (j + 1)
        if below < 1e-25:
            return 1 - missed


def hotelling(distance, n, outcomes, design="two-sample"):
    df, error = layout(n, None, design)
    return f_power(outcomes, df - outcomes + 1, (distance / error) ** 2, 0.05)


def verification(mean, sd, n, lower, upper=None, coverage=0.9, confidence=0.95):
    k, root_n, df = factor(n, coverage, confidence, 1 if upper is None else 2), mp.sqrt(n), mp.mpf(n - 1)
    below = (mean - mp.mpf(lower)) / sd
    if upper is None:
        return upper_tail(k * root_n, df, below * root_n)
    above, f = (upper - mp.mpf(mean)) / sd, density(df)

    def leaves_room(s):
        return mp.ncdf((above - k * s) * root_n) - mp.ncdf((k * s - below) * root_n)

    return integral(lambda s: f(s) * leaves_room(s), bulk(df), 0, (below + above) / (2 * k))


def log_bayes_factor(t, n, n2=None, prior_scale=0.5**0.5):
    """Rouder and others' integral over the variance g of a normal prior, which has no noncentral density in it."""
    df, error = layout(n, n2, "two-sample" if n2 else "one-sample")
    t, r2 = mp.mpf(t), mp.mpf(prior_scale) ** 2

    def integrand(log_g):
        g = mp.exp(log_g)
        spread = 1 + g * r2 / error**2
        ratio = (1 + t * t / df) / (1 + t * t / (spread * df))
        return ratio ** ((df + 1) / 2) * mp.exp(-1 / (2 * g)) / mp.sqrt(2 * mp.pi * g * spread)

    return mp.log(integral(integrand, [j / 2 for j in range(-12, 60)], -8, 120))


def difference(diff, sd, n, n2):
    df, error = layout(n, n2, "two-sample")
    reach = critical((1 - mp.mpf(0.95)) / 2, df) * error * sd
    return [diff - reach, diff + reach]


def two_limits(n, k, lower, upper):
    def outside(distance):
        x = (1 - distance * mp.sqrt(n) / (n - 1)) / 2
        return mp.betainc(mp.mpf(n) / 2 - 1, mp.mpf(n) / 2 - 1, 0, x, regularized=True)

    centred = root(lambda distance: 2 * outside(distance) / outside(k) - 1, k + 0.2)
    return [outside(k), (mp.mpf(upper) - lower) / (2 * centred)]


def chi2_power(df, nc, null, above):
    near = nctdist.ncx2.isf(float(above), df, float(null))
    return chi2_tail(root(lambda x: chi2_tail(x, df, null) - above, near), df, nc)


def anova(f, n, groups, df=None, covariates=0, alpha=0.05, sd_df=None):
    total = mp.mpf(n) * groups
    if sd_df:
        return expected_f_power(groups - 1, total - groups, total * f * f, alpha, sd_df)
    return f_power(df or groups - 1, total - groups - covariates, total * f * f, alpha)


def anova_effect(n, power, **options):
    return root(lambda f: anova(f, n, **options) - power, nctdist.power.anova_effect(n, power, **options))


def repeated(f, n, groups, measurements, effect, correlation, sphericity=1):
    total, m, rho = mp.mpf(n) * groups, measurements, mp.mpf(correlation)
    if effect == "between":
        return anova(f / mp.sqrt((1 + (m - 1) * rho) / m), n, groups)
    df = (m - 1) * mp.mpf(sphericity)
    dfn = df if effect == "within" else df * (groups - 1)
    return f_power(dfn, df * (total - groups), total * m * f * f * sphericity / (1 - rho), 0.05)


def regression(f2, n, tested, predictors):
    return f_power(tested, n - predictors - 1, mp.mpf(f2) * n, 0.05)


def chisquare(w, n, df, alpha=0.05):
    return chi2_power(df, mp.mpf(w) ** 2 * n, 0, alpha)


def chisquare_effect(n, power, df):
    return root(lambda w: chisquare(w, n, df) - power, nctdist.power.chisquare_effect(n, power, df))


def rmsea(rmsea, n, df, null=0.05):
    nc, null_nc = (mp.mpf(value) ** 2 * (n - 1) * df for value in (rmsea, null))
    return chi2_power(df, nc, null_nc, 0.05) if rmsea > null else 1 - chi2_power(df, nc, null_nc, 1 - mp.mpf(0.05))


def nc_interval(tail, near):
    half = (1 - mp.mpf(0.95)) / 2
    ends = zip((half, 1 - half), near, strict=True)
    return [0 if tail(0) > p else root(lambda nc, p=p: tail(nc) - p, start) for p, start in ends]


def ncx2(chi2, df):
    return nc_interval(lambda nc: chi2_tail(chi2, df, nc), nctdist.intervals.ncx2(chi2, df))


def eta_squared(f, dfn, dfd, n=None):
    ends = nc_interval(lambda nc: f_tail(f, dfn, dfd, nc), nctdist.intervals.ncf(f, dfn, dfd))
    return [mp.mpf(nc) / (nc + (n or dfn + dfd + 1)) for nc in ends]


def equivalence(d, n, n2, bounds):
    df, error = layout(n, n2, "two-sample")
    low, high = upper_tail(d / error, df, bounds[0] / error), upper_tail(-d / error, df, -bounds[1] / error)
    return [mp.mpf(max(low, high) < 0.05), max(low, high), low, high, *(end * error for end in nc(d / error, df, 0.9))]


CASES = {
    "power.hotelling": [
        {"distance": 0.5, "n": 50, "outcomes": 3, "design": "one-sample"},
        {"distance": 2, "n": 5, "outcomes": 7},
    ],
    "power.verification": [
        {"mean": 21, "sd": 2, "n": 19, "lower": 15, "coverage": 0.95},
        {"mean": 10.25, "sd": 0.25, "n": 15, "lower": 9, "upper": 11},
    ],
    "intervals.log_bayes_factor": [
        {"t": 0.5, "n": 20, "n2": 20},
        {"t": 1000, "n": 100, "n2": 100},
        {"t": -3, "n": 2, "prior_scale": 1},
        {"t": 40, "n": 10**6},
    ],
    "intervals.difference": [{"diff": -0.75, "sd": 2.25, "n": 24, "n2": 9}],
    "sampling.two_limits": [{"n": 21, "k": 2.392, "lower": 0, "upper": 8}, {"n": 5, "k": 1.25, "lower": 1, "upper": 2}],
    "power.ttest": [
        {"d": 0.55, "n": 80, "sd_df": 22},
        {"d": 2, "n": 4, "design": "paired", "sd_df": 1},
        {"d": 0.5, "n": 20},
        {"d": 7, "n": 2},
        {"d": 7, "n": 2, "alpha": 5e-8, "design": "paired"},
        {"d": 1e-4, "n": 10**9},
        {"d": -0.3, "n": 1, "n2": 40, "alternative": "less"},
        {"d": -0.5, "n": 100, "alternative": "greater", "design": "one-sample"},
        {"d": 0.8, "n": 7, "n2": 30, "sd_ratio": 0.4},
    ],
    "power.ttest_effect": [
        {"n": 2, "power": 0.99, "alpha": 5e-8, "design": "one-sample"},
        {"n": 10**9, "power": 0.8},
        {"n": 12, "power": 0.1},
        {"n": 12, "power": 1 - 1e-12},
        {"n": 9, "n2": 5, "power": 0.9, "alternative": "less", "sd_ratio": 3},
    ],
    "power.tost": [
        {"diff": -0.05, "sd": 0.3, "n": 21, "bounds": [-0.22, 0.22], "design": "crossover", "sd_df": 28},
        {"diff": 1.25, "sd": 1, "n": 6, "bounds": [-0.5, 1], "sd_df": 3},
        {"diff": 0.1, "sd": 1, "n": 12, "bounds": [-1, 1]},
        {"diff": 0, "sd": 1, "n": 2, "bounds": [-0.2, 0.2], "design": "paired"},
        {"diff": 0, "sd": 1, "n": 2.5, "bounds": [-1, 2], "design": "one-sample"},
        {"diff": 1, "sd": 1e-6, "n": 2, "bounds": [-3, 4], "design": "paired", "alpha": 5e-8},
        {"diff": -0.05, "sd": 0.3, "n": 10, "n2": 13, "bounds": [-0.22, 0.22], "design": "crossover"},
        {"diff": 0, "sd": 1, "n": 60, "bounds": [-0.15, 0.15]},
        {"diff": 3, "sd": 1, "n": 10, "bounds": [-1, 1]},
        {"diff": 0.5, "sd": 1, "n": 5, "bounds": [0, 1e-9]},
        {"diff": 1e-5, "sd": 1, "n": 10**9, "bounds": [-8e-5, 8e-5]},
        {"diff": 0.1, "sd": 1, "n": 300, "bounds": [-0.4, 0.4]},
        {"diff": 0.02, "sd": 1, "n": 300, "bounds": [-0.15, 0.15]},
        {"diff": 0.1, "sd": 1, "n": 4.3, "bounds": [-1, 1]},
        {"diff": -0.1, "sd": 0.4, "n": 9, "n2": 12, "bounds": [-0.22, 0.22], "design": "2x2x3"},
        {"diff": -0.1, "sd": 0.4, "n": 15, "bounds": [-0.29, 0.29], "design": "2x2x4"},
        {"diff": 0.05, "sd": 0.3, "n": 4, "bounds": [-0.22, 0.22], "design": "2x3x3"},
    ],
    "power.anova": [
        {"f": 0.3, "n": 30, "groups": 4, "sd_df": 9},
        {"f": 0.4, "n": 12, "groups": 5},
        {"f": 0.002, "n": 10**6, "groups": 3},
        {"f": 5, "n": 1.5, "groups": 2, "alpha": 1e-3},
        {"f": 0.3, "n": 7, "groups": 12, "df": 6, "covariates": 2, "alpha": 1e-4},
    ],
    "power.anova_effect": [{"n": 9, "power": 0.9, "groups": 4}, {"n": 10**5, "power": 0.2, "groups": 6, "df": 2}],
    "power.repeated": [
        {"f": 0.2, "n": 11, "groups": 3, "measurements": 4, "effect": effect, "correlation": 0.6, "sphericity": 0.7}
        for effect in ("within", "between", "interaction")
    ],
    "power.regression": [{"f2": 0.15, "n": 60, "tested": 2, "predictors": 7}],
    "power.chisquare": [{"w": 0.2, "n": 150, "df": 6}, {"w": 1e-4, "n": 3 * 10**9, "df": 1, "alpha": 5e-8}],
    "power.chisquare_effect": [{"n": 80, "power": 0.99, "df": 3}],
    "power.rmsea": [
        {"rmsea": 0.08, "n": 250, "df": 30},
        {"rmsea": 0.02, "n": 250, "df": 30},
        {"rmsea": 0.05, "n": 120, "df": 8, "null": 0},
    ],
    "intervals.ncx2": [{"chi2": 85.3, "df": 24}, {"chi2": 6.7, "df": 4}],
    "intervals.eta_squared": [
        {"f": 7.5, "dfn": 2, "dfd": 40},
        {"f": 1.5, "dfn": 1, "dfd": 16, "n": 20},
        {"f": 100, "dfn": 3, "dfd": 10**4},
    ],
    "intervals.equivalence": [{"d": 0.3, "n": 60, "n2": 75, "bounds": [-0.2, 0.7]}],
    "tolerance.factor": [
        {"n": n, "coverage": coverage, "confidence": confidence, "sides": sides, "df": df}
        for sides in (1, 2)
        for n, coverage, confidence, df in [
            (2, 0.99, 0.95, None),
            (2, 0.999999, 0.999999, None),
            (10, 0.9, 0.95, None),
            (5, 0.2, 0.1, None),
            (4, 1e-6, 0.9, None),
            (300, 0.9999, 0.995, None),
            (10**9, 0.99, 0.95, None),
            (1, 0.95, 0.9, 12),
            (3, 0.95, 0.99, 10**7),
            (0.2, 0.9, 0.6, 2.5),
        ]
    ],
    "intervals.nc": [
        {"t": 2.1, "df": 1, "confidence": 0.95},
        {"t": -300, "df": 4, "confidence": 0.999999},
        {"t": 1000, "df": 10**9, "confidence": 0.5},
    ],
    "sampling.acceptance": [
        {"defective": 0.02, "n": 50, "k": 1.9},
        {"defective": 0.4, "n": 200, "k": 1.2},
        {"defective": 1e-9, "n": 2, "k": 6},
    ],
}

if __name__ == "__main__":
    mp.mp.dps = 40
    records = []
    for name, cases in CASES.items():
        for case in cases:
            value = globals()[name.partition(".")[2]](**case)
            digits = [mp.nstr(mp.mpf(part), 18) for part in (value if isinstance(value, list) else [value])]
            records.append(json.dumps({"function": name, "arguments": case, "value": digits}))
    Path(__file__).with_name("reference.json").write_text("[\n" + ",\n".join(records) + "\n]\n")
