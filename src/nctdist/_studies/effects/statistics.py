"""Effects from a reported statistic: an F, an R², a chi-square, a CV, or a t with its df alone."""

import math
from collections.abc import Sequence

import numpy as np

from nctdist import intervals, ncx2, power
from nctdist._models.effects import variance
from nctdist._numerics.arguments import positive, size
from nctdist._studies.effects.request import Effect
from nctdist._studies.effects.variance import explained, noncentrality
from nctdist._studies.effects.wording import estimate, note_if_outside
from nctdist._studies.framework.kinds import Percent
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Hint, Line, Report
from nctdist._studies.framework.words import figure, p_value, percent, typed

_CHANCE_ASSOCIATION = "chance alone gives any sample some association, which the limits allow for"


def _total(request: Effect) -> int | None:
    """The size, which here can only be the total, however it is typed."""
    return request.n if request.total is None else request.total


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
    """The answer from an F statistic, or from the η² or R² that stands for one."""
    n, f = _total(request), request.f
    dfn, dfd = _two_dfs(request, n)
    if f is None:
        share = request[Effect.r2] if request.eta2 is None else request.eta2
        f = float(power.f2_from_r_squared(share) * dfd / dfn)
    elif 0 < f < 0.6:
        request.note(f"{Effect.f(f)} was taken for the F statistic, not for Cohen's f", is_of_name=True)
    if request.random:
        return _random(request, "R^2" if n in (None, dfn + dfd + 1) else "Partial R^2", f, dfn, dfd, n)
    if request.measurements is not None:
        return _within(request, f, dfn, dfd, request[request.size_option()], request.measurements)
    if n is not None:
        _check_total(request, dfn, dfd, n)
    of_regression = request.has(Effect.r2, Effect.predictors)
    total = dfn + dfd + 1 if n is None else n
    report = explained(request, "R^2" if of_regression else "Partial eta^2", f, dfn, dfd, total)
    basis = f"The limits are nc/(nc + N), with N = {total:,.15g}"
    if n is None:
        basis += " as in a one-way design or a whole regression"
    fixed = "predictors" if of_regression else "groups or predictors"
    report.lines += [f"{basis}.", f"Assumes independent normal errors with one SD, and fixed {fixed}."]
    if n is None:
        report.lines.append(Hint("For another design, give its size."))
    if of_regression and dfn % 1 == 0:
        _note_random(request, report.record, dfn, dfd)
    return report


def _note_random(request: Effect, fixed: dict[str, float], dfn: float, dfd: float) -> None:
    low, high = map(float, intervals.r_squared(fixed["eta_squared"], dfn + dfd + 1, dfn, **request.level))
    if max(abs(low - fixed["low"]), abs(high - fixed["high"])) > 0.01:
        request.note(
            f"if the predictors were observed rather than fixed by design, the limits are {figure(low)} and "
            f"{figure(high)}",
            "assumption",
            f"{Effect.random(True)} gives those",
        )


def _fits_within(dfn: float, dfd: float, subjects: float, contrasts: int) -> bool:
    """Whether these can be the df of an effect with so many contrasts within subjects, in some number of groups."""
    groups, q = subjects - dfd / contrasts, dfn / contrasts
    return groups % 1 == 0 and q % 1 == 0 and 1 <= groups <= subjects / 2 and q <= max(groups - 1, 1)


def _check_total(request: Effect, dfn: float, dfd: float, n: int) -> None:
    """`n` counts observations, and the df may show that it should have counted subjects, or did."""
    given = request.size_option()
    contrasts = range(int(min(dfn, 100)), 0, -1)
    if n < dfn + dfd:
        fits = next((u + 1 for u in contrasts if _fits_within(dfn, dfd, n, u)), None)
        raise ValueError(
            f"{given(n)} is too few for these df, since it counts all the observations; if it counts subjects, and the "
            f"effect is within them, give {Effect.measurements(fits)}"
        )
    if m := next((u + 1 for u in contrasts if _fits_within(dfn, dfd, n / (u + 1), u)), None):
        request.note(
            f"these df are those of {n // m:,} subjects measured {m} times",
            advice="if that is the design, this interval is wrong, "
            f"so give {given(n // m)} and {Effect.measurements(m)}",
        )


def _within(request: Effect, f: float, dfn: float, dfd: float, subjects: int, m: int) -> Report:
    epsilon = 1.0
    if dfn % 1 or dfd % 1:  # corrected for sphericity. Their ratio is (subjects − groups)/q, with q = 1 or groups − 1.
        if_crossed = (subjects + dfd / dfn) / (1 + dfd / dfn)
        if_plain = subjects - dfd / dfn
        groups = max(round(if_crossed if dfn > m - 1 or if_plain > subjects / 2 else if_plain), 1)
        epsilon = min(dfd / max((subjects - groups) * (m - 1), 1), 1)
        finding = f"the df were taken as corrected for sphericity, by epsilon = {figure(epsilon, 2)}"
        request.note(finding, "approximation")
    elif not _fits_within(dfn, dfd, subjects, m - 1):
        raise ValueError(
            f"df of {typed(dfn)} and {typed(dfd)} are not those of {subjects:,} subjects with {m} "
            f"{Effect.measurements}: the size counts subjects, and the measurements are one more than the df of the "
            f"factors within them; for an effect between subjects, leave out {Effect.measurements}"
        )
    report = explained(request, "Partial eta^2", f, dfn, dfd, subjects * (m - 1) * epsilon)
    report.record |= {"total": subjects, "measurements": m}
    size = "N*(m - 1)*epsilon" if epsilon < 1 else "N*(m - 1)"
    data = "normal data with sphericity" if m > 2 and epsilon == 1 else "normal data"
    report.lines += [
        f"The limits are nc/(nc + {size}), with N = {subjects:,} subjects and m = {m} measurements.",
        f"Assumes an effect within subjects, in {data}.",
    ]
    return report


def _random(request: Effect, name: str, f: float, dfn: float, dfd: float, n: int | None) -> Report:
    if dfn % 1:
        raise ValueError(f"with {Effect.random} the first {Effect.df} counts predictors, and must be whole")
    limits = intervals.r_squared(variance.sample_share(f, dfn, dfd), dfn + dfd + 1, dfn, **request.level)
    report = explained(request, name, f, dfn, dfd, n or dfn + dfd + 1, limits)
    report.record["random"] = True
    report.lines.append("Assumes independent observations, with jointly normal outcome and predictors.")
    return report


def _chi2(request: Effect, chi2: float, df: float, n: int | None) -> tuple[intervals.Interval, Report]:
    """The limits for the noncentrality of a chi-square, and the part of an answer that any use of it has."""
    limits, p = intervals.ncx2(chi2, df, **request.level), float(ncx2.sf(chi2, df, 0))
    nc, line = noncentrality(request, f"Chi-square({typed(df)}) = {figure(chi2, 5)}, {p_value(p)}", limits)
    record = {"kind": "noncentrality", **limits._asdict(), "chi2": chi2, "df": df, "p": p, **nc, "total": n}
    if n is not None:
        record["w"], record["w_low"], record["w_high"] = np.sqrt(
            np.array([chi2, *limits]) / size(str(Effect.n), n)
        ).tolist()
    return limits, Report(record, [line])


def association(request: Effect, chi2: float, n: int, shape: Sequence[int]) -> Report:
    """Cramér's V, from the chi-square of a table of that shape with `n` subjects."""
    ends, report = _chi2(request, chi2, (shape[0] - 1) * (shape[1] - 1), n)
    v, low, high = map(float, variance.associations([np.float64(chi2), *ends], n, min(shape)))
    note_if_outside(request, "the sample's V", v, (low, high), _CHANCE_ASSOCIATION)
    report.record |= {"kind": "Cramer's V", "cramers_v": v, "low": low, "high": high, "levels": list(shape)}
    assumed = f"Assumes a large sample of independent subjects, here {n:,}; there is no continuity correction."
    report.lines = [estimate(request, "Cramer's V", v, (low, high), exact=False), *report.lines, assumed]
    return report


def from_chi2(request: Effect) -> Report:
    """The answer from a chi-square statistic, or from the RMSEA that stands for one."""
    n, chi2 = _total(request), request.chi2
    if request.levels:
        return _of_table(request, request[Effect.chi2], request[request.size_option()], request.levels)
    df = float(positive(str(Effect.df), request.one_df("a chi-square statistic")))
    if chi2 is None:
        if n is None or request[Effect.rmsea] <= 0:
            raise UsageError(
                f"{Effect.rmsea} needs {Effect.n}, and must be positive; one of 0 does not fix the {Effect.chi2} "
                "behind it"
            )
        chi2 = df * (1 + request[Effect.rmsea] ** 2 * max(n - 1, 0))
    ends, report = _chi2(request, chi2, df, n)
    if n is None:
        report.lines += ["Assumes a large sample.", Hint("With its size, a model's RMSEA and Cohen's w are given too.")]
        return report
    low, high = map(float, variance.misfits(ends, np.array(df), np.array(n)))
    rmsea = math.sqrt(max(chi2 - df, 0) / (df * (n - 1)))
    note_if_outside(request, "the sample's RMSEA", rmsea, (low, high))
    formula = f"RMSEA is sqrt(nc/(df*(N - 1))), with N = {n:,}."
    if not request.has(Effect.confidence):
        formula += " Programs for such models print a 90% interval."
    lines: list[Line] = [estimate(request, "RMSEA", rmsea, (low, high)), *report.lines, formula]
    lines.append("Assumes a model's test of fit, in one large group of normal data.")
    if request.rmsea is None:
        w, *limits = (report.record[key] for key in ("w", "w_low", "w_high"))
        sentence = estimate(request, "If it is instead a test of counts, Cohen's w", w, limits)
        above = f" It lies above that, since {_CHANCE_ASSOCIATION}." if w > limits[1] else ""
        lines.append(Hint(sentence + above))
    return Report(report.record | {"kind": "RMSEA", "rmsea": rmsea, "low": low, "high": high}, lines)


def _of_table(request: Effect, chi2: float, n: int, shape: list[int]) -> Report:
    if len(shape) != 2:
        raise UsageError(f"give the rows and columns of the table, as in {Effect.levels('2x3')}")
    if request.df and request.df != [df := (shape[0] - 1) * (shape[1] - 1)]:
        raise ValueError(f"a table of {shape[0]} rows and {shape[1]} columns has {Effect.df(df)}")
    if chi2 > (most := n * (min(shape) - 1)):
        raise ValueError(f"{Effect.chi2} cannot exceed {most:,} in such a table of {n:,}; is that the total?")
    return association(request, chi2, n, shape)


def from_t(request: Effect) -> Report:
    """The limits for the noncentrality of a t statistic, which is all that it gives without the sizes."""
    t, df = request[Effect.t], request.one_df("a t statistic")
    limits = intervals.nc(t, df, **request.level)
    nc, line = noncentrality(request, f"t({typed(df)}) = {typed(t)}", limits)
    record = {"kind": "noncentrality", **limits._asdict(), "t": t, "df": df, **nc}
    return Report(record, [line, Hint("For Cohen's d, give the sizes of the groups too.")])


def from_cv(request: Effect) -> Report:
    """The limits for a coefficient of variation."""
    cv, n = request[Effect.cv], request[request.size_option()]
    size(str(request.size_option()), n)
    if cv >= 1 and not isinstance(cv, Percent):
        request.note(f"{Effect.cv} {typed(cv)} is {percent(cv)}", advice=f"for {typed(cv)} percent, type {typed(cv)}%")
    low, high = map(float, intervals.cv(cv, n, **request.level))
    note_if_outside(request, "the sample's CV", cv, (low, high))
    if math.isinf(high) and request.alternative != "greater":
        request.note("there is no upper limit, since so small a sample cannot rule out a mean of zero", "approximation")
    ends = [f"{figure(100 * end)}%" for end in (low, high) if 0 < end < math.inf]
    limits = f"{'limits' if len(ends) == 2 else 'the limit'} {' to '.join(ends)}" if ends else "no finite limit"
    lines: list[Line] = [
        estimate(request, "Coefficient of variation", cv, (low, high)),
        f"That is {percent(cv)}, with {limits}, from {n:,} values.",
        "Assumes a random sample from a normal population with a positive mean; the CV is the SD over the mean.",
    ]
    return Report({"kind": "CV", "cv": cv, "low": low, "high": high, "n": n}, lines)
