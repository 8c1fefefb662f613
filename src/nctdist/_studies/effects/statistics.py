"""Effects from a reported statistic: an F, an R², a correlation, a chi-square, or a t with its df alone."""

import math
from collections.abc import Sequence

import numpy as np

import nctdist
from nctdist._models import correlation as law
from nctdist._models.effects import variance
from nctdist._numerics.arguments import positive, size
from nctdist._studies.effects.request import Effect
from nctdist._studies.effects.variance import estimate, explained, noncentrality
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Line, Report
from nctdist._studies.framework.words import figure, p_value, typed


def _total(request: Effect) -> int | None:
    """Here there is no size but the total, however it is typed."""
    return request.n if request.total is None else request.total


def one_df(request: Effect, statistic: str) -> float:
    if len(df := request[Effect.df]) != 1:
        raise UsageError(f"{statistic} has one {Effect.df}, not {len(df)}")
    return float(positive(str(Effect.df), df[0], infinite=True))


def _two_dfs(request: Effect, n: int | None) -> tuple[float, float]:
    if request.predictors is not None:
        if n is None or request.predictors >= n - 1:
            raise UsageError(f"{Effect.predictors} needs an {Effect.n} that is greater by 2 or more")
        return request.predictors, n - request.predictors - 1
    degrees = request.df or [df for df in (request.dfn, request.dfd) if df is not None]
    if len(degrees) != 2:
        raise UsageError(
            f"give both degrees of freedom, as in {Effect.df([3, 76])}, or for a regression {Effect.predictors} and "
            f"{Effect.n}"
        )
    dfn, dfd = map(float, positive(str(Effect.df), degrees))
    return dfn, dfd


def from_f(request: Effect) -> Report:
    """From an F statistic, or from the η² or R² that stands for one."""
    n, f = _total(request), request.f
    dfn, dfd = _two_dfs(request, n)
    if f is None:
        f = float(
            nctdist.power.f2_from_r_squared(request[Effect.r2] if request.eta2 is None else request.eta2) * dfd / dfn
        )
    elif 0 < f < 0.6:
        request.note(f"{Effect.f(f)} was taken for the F statistic, not for Cohen's f")
    name = "Partial eta^2" if request.r2 is None and request.predictors is None else "R^2"
    if request.random:
        return _random(request, "R^2" if n in (None, dfn + dfd + 1) else "Partial R^2", f, dfn, dfd, n)
    if request.measurements is not None:
        return _within(request, f, dfn, dfd, request[request.size_option()], request.measurements)
    if n is not None:
        _check_total(request, dfn, dfd, n)
    report = explained(request, name, f, dfn, dfd, dfn + dfd + 1 if n is None else n)
    guessed = " as in a one-way design or a whole regression; for another design, give its size" * (n is None)
    report.lines.append(f"The limits are nc/(nc + N), with N = {report.record['total']:,.15g}{guessed}.")
    report.lines.append(
        f"Assumes independent normal errors with one SD, and fixed {'groups or ' * (name != 'R^2')}predictors."
    )
    if name == "R^2" and dfn % 1 == 0:
        low, high = map(
            float, nctdist.intervals.r_squared(report.record["eta_squared"], dfn + dfd + 1, dfn, **request.level)
        )
        if max(abs(low - report.record["low"]), abs(high - report.record["high"])) > 0.01:
            request.note(
                f"if the predictors were observed rather than fixed by design, the limits are {figure(low)} and "
                f"{figure(high)}; {Effect.random(True)} gives those",
                "assumption",
            )
    return report


def _groups_within(dfn: float, dfd: float, subjects: float, contrasts: int) -> float | None:
    """The number of groups, if these can be the df of an effect with so many contrasts within subjects."""
    groups, q = subjects - dfd / contrasts, dfn / contrasts
    return groups if groups % 1 == q % 1 == 0 and 1 <= groups <= subjects / 2 and q <= max(groups - 1, 1) else None


def _check_total(request: Effect, dfn: float, dfd: float, n: int) -> None:
    """`n` counts observations, and the df may show that it should have counted subjects, or did."""
    given, most = request.size_option(), int(min(dfn, 100))
    if n < dfn + dfd:
        fits = next((u + 1 for u in range(most, 0, -1) if _groups_within(dfn, dfd, n, u)), None)
        raise ValueError(
            f"{given(n)} is too few for these df, since it counts all the observations; if it counts subjects, and the "
            f"effect is within them, give {Effect.measurements(fits)}"
        )
    if m := next((u + 1 for u in range(most, 0, -1) if _groups_within(dfn, dfd, n / (u + 1), u)), None):
        request.note(
            f"these df are those of {n // m:,} subjects measured {m} times; if that is the design, this interval is "
            f"wrong, so give {given(n // m)} and {Effect.measurements(m)}"
        )


def _within(request: Effect, f: float, dfn: float, dfd: float, subjects: int, m: int) -> Report:
    epsilon = 1.0
    if dfn % 1 or dfd % 1:  # corrected for sphericity. Their ratio is (subjects − groups)/q, with q = 1 or groups − 1.
        crossed, plain = (subjects + dfd / dfn) / (1 + dfd / dfn), subjects - dfd / dfn
        groups = max(round(crossed if dfn > m - 1 or plain > subjects / 2 else plain), 1)
        epsilon = min(dfd / max((subjects - groups) * (m - 1), 1), 1)
        request.note(
            f"the df were taken as corrected for sphericity, by epsilon = {figure(epsilon, 2)}", "approximation"
        )
    elif not _groups_within(dfn, dfd, subjects, m - 1):
        raise ValueError(
            f"df of {typed(dfn)} and {typed(dfd)} are not those of {subjects:,} subjects with {m} "
            f"{Effect.measurements}: the size counts subjects, and the measurements are one more than the df of the "
            f"factors within them; for an effect between subjects, leave out {Effect.measurements}"
        )
    report = explained(request, "Partial eta^2", f, dfn, dfd, subjects * (m - 1) * epsilon)
    report.record |= {"total": subjects, "measurements": m}
    report.lines.append(
        f"The limits are nc/(nc + N*(m - 1){'*epsilon' * (epsilon < 1)}), with N = {subjects:,} subjects and m = {m} "
        "measurements."
    )
    report.lines.append(
        f"Assumes an effect within subjects, in normal data{' with sphericity' * (m > 2 and epsilon == 1)}."
    )
    return report


def _random(request: Effect, name: str, f: float, dfn: float, dfd: float, n: int | None) -> Report:
    if dfn % 1:
        raise ValueError(f"with {Effect.random} the first {Effect.df} counts predictors, and must be whole")
    share = variance.sample_share(f, dfn, dfd)
    limits = nctdist.intervals.r_squared(share, dfn + dfd + 1, dfn, **request.level)
    report = explained(request, name, f, dfn, dfd, n or dfn + dfd + 1, limits)
    report.record["random"] = True
    report.lines.append("Assumes independent observations, with jointly normal outcome and predictors.")
    return report


def from_r(request: Effect) -> Report:
    r, n = request[Effect.correlation], request[request.size_option()]
    t = math.sinh(law.as_z(str(Effect.correlation), r)) * math.sqrt(size(str(Effect.n), n, law.LEAST_PAIRS) - 2)
    limits, side = (
        nctdist.intervals.correlation(r, n, **request.level),
        {"two-sided": abs(t), "greater": t, "less": -t}[request.alternative],
    )
    p = float(nctdist.sf(side, n - 2, 0)) * (2 if request.alternative == "two-sided" else 1)
    record = {"kind": "r", "r": r, **limits._asdict(), "n": n, "t": t, "df": n - 2, "p": p}
    lines: list[Line] = [
        estimate(request, "Correlation r", r, limits),
        f"{n:,} pairs; t({n - 2}) = {figure(t)}, {p_value(p)}.",
    ]
    return Report(record, [*lines, "Assumes independent pairs from a bivariate normal population."])


def _chi2(request: Effect, chi2: float, df: float, n: int | None) -> "tuple[nctdist.intervals.Interval, Report]":
    limits, p = nctdist.intervals.ncx2(chi2, df, **request.level), float(nctdist.ncx2.sf(chi2, df, 0))
    nc, line = noncentrality(request, f"Chi-square({typed(df)}) = {figure(chi2, 5)}, {p_value(p)}", limits)
    record = {"kind": "noncentrality", **limits._asdict(), "chi2": chi2, "df": df, "p": p, **nc, "total": n}
    if n is not None:
        record |= dict(
            zip(
                ("w", "w_low", "w_high"),
                np.sqrt(np.divide(np.array([chi2, *limits]), size(str(Effect.n), n))).tolist(),
                strict=True,
            )
        )
    return limits, Report(record, [line])


def association(request: Effect, chi2: float, n: int, shape: Sequence[int]) -> Report:
    ends, report = _chi2(request, chi2, (shape[0] - 1) * (shape[1] - 1), n)
    v, low, high = map(float, variance.associations([np.float64(chi2), *ends], n, min(shape)))
    report.record |= {"kind": "Cramer's V", "cramers_v": v, "low": low, "high": high, "levels": list(shape)}
    assumed = f"Assumes a large sample of independent subjects, here {n:,}; there is no continuity correction."
    report.lines = [estimate(request, "Cramer's V", v, (low, high), exact=False), *report.lines, assumed]
    return report


def from_chi2(request: Effect) -> Report:
    """From a chi-square statistic, or from the RMSEA that stands for one."""
    n, chi2 = _total(request), request.chi2
    if request.levels:
        return _of_table(request, request[Effect.chi2], request[request.size_option()], request.levels)
    df = float(positive(str(Effect.df), one_df(request, "a chi-square statistic")))
    if chi2 is None:
        if n is None or request[Effect.rmsea] <= 0:
            raise UsageError(
                f"{Effect.rmsea} needs {Effect.n}, and must be positive; one of 0 does not fix the {Effect.chi2} "
                "behind it"
            )
        chi2 = df * (1 + request[Effect.rmsea] ** 2 * max(n - 1, 0))
    ends, report = _chi2(request, chi2, df, n)
    record = report.record
    if n is None:
        return Report(
            record,
            [*report.lines, "Assumes a large sample. With its size, a model's RMSEA and Cohen's w are given too."],
        )
    limits, rmsea = (
        nctdist.intervals.Interval(*variance.misfits(ends, np.array(df), np.array(n))),
        math.sqrt(max(chi2 - df, 0) / (df * (n - 1))),
    )
    usual = "" if request.confidence != Effect.confidence.default else " Programs for such models print a 90% interval."
    lines: list[Line] = [
        estimate(request, "RMSEA", rmsea, limits),
        *report.lines,
        f"RMSEA is sqrt(nc/(df*(N - 1))), with N = {n:,}.{usual}",
        "Assumes a model's test of fit, in one large group of normal data.",
    ]
    if request.rmsea is None:
        lines.append(
            estimate(
                request,
                "If it is instead a test of counts, Cohen's w",
                record["w"],
                (record["w_low"], record["w_high"]),
            )
        )
    return Report(record | {"kind": "RMSEA", "rmsea": rmsea, **limits._asdict()}, lines)


def _of_table(request: Effect, chi2: float, n: int, shape: list[int]) -> Report:
    if len(shape) != 2:
        raise UsageError(f"give the rows and columns of the table, as in {Effect.levels('2x3')}")
    if request.df and request.df != [df := (shape[0] - 1) * (shape[1] - 1)]:
        raise ValueError(f"a table of {shape[0]} rows and {shape[1]} columns has {Effect.df(df)}")
    if chi2 > n * (min(shape) - 1):
        raise ValueError(
            f"{Effect.chi2} cannot exceed {n * (min(shape) - 1):,} in such a table of {n:,}; is that the total?"
        )
    return association(request, chi2, n, shape)


def from_t(request: Effect) -> Report:
    t, df = request[Effect.t], one_df(request, "a t statistic")
    limits = nctdist.intervals.nc(t, df, **request.level)
    nc, line = noncentrality(request, f"t({typed(df)}) = {typed(t)}", limits)
    record = {"kind": "noncentrality", **limits._asdict(), "t": t, "df": df, **nc}
    return Report(record, [line, "For Cohen's d, give the sizes of the groups too."])
