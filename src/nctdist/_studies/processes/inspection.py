"""An acceptance sampling plan by variables."""

from functools import partial
from typing import Any

import numpy as np

from nctdist import sampling
from nctdist._studies.framework import pictures
from nctdist._studies.framework.kinds import FINITE, PROBABILITY, SIZE, Percent
from nctdist._studies.framework.options import File, One, Option, Options, Spelled, level, plot
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Report
from nctdist._studies.framework.rules import Absent, Case, Either, Needs
from nctdist._studies.framework.words import chance, figure, percent, typed

_SELDOM_MEANT = {"aql": 0.1, "rql": 0.4}  # fractions from here up are more likely percentages from a standard's table


class Plan(Options):
    aql: Spelled[float] = Option(PROBABILITY, "acceptable fraction defective: 0.01 or 1%")
    rql: Spelled[float] = Option(PROBABILITY, "rejectable fraction", aliases="ltpd lql lq")
    alpha: Spelled[float] = level("the risk of rejecting a lot at the AQL", 0.05, risk=True)
    beta: Spelled[float] = level("the risk of accepting a lot at the RQL", 0.1, risk=True)
    n: One[int | None] = Option(SIZE, "that of an existing plan")
    k: One[float | None] = Option(FINITE, "how many SDs its mean must lie inside the limit")
    plot: File = plot("the operating characteristic")


def _answer(request: Plan) -> Report:
    if request.aql >= request.rql:
        raise ValueError(f"{Plan.aql(request.aql)} must be a smaller fraction defective than {Plan.rql(request.rql)}")
    if request.n is None or request.k is None:
        plan = sampling.plan(request.aql, request.rql, alpha=request.alpha, beta=request.beta)
    else:
        plan = sampling.assess(request.aql, request.rql, request.n, request.k)
    record = plan._asdict() | {"aql": request.aql, "rql": request.rql}
    levels = [record[name] for name in _SELDOM_MEANT if not isinstance(record[name], Percent)]
    if any(record[name] >= least and not isinstance(record[name], Percent) for name, least in _SELDOM_MEANT.items()):
        read, meant = " and ".join(map(percent, levels)), " and ".join(f"{typed(level)}%" for level in levels)
        request.note(
            f"this plan is for {read} defective; Z1.9 and ISO 3951 print levels in percent, so for those type {meant}"
        )
    n, k = f"{record['n']:,}", figure(record["k"], 6)
    lines = [
        f"Plan: measure n = {n} items; accept the lot if their mean is at least k = {k} SDs inside the limit.",
        f"Producer's risk: {chance(record['alpha'])} of lots with {percent(request.aql)} defective are rejected.",
        f"Consumer's risk: {chance(record['beta'])} of lots with {percent(request.rql)} defective are accepted.",
        "Assumes normal measurements and one specification limit; the SD is that of the sample.",
    ]
    return Report(record, [*lines], [partial(_picture, record)])


def _picture(plan: dict[str, Any]) -> pictures.Picture:
    grid = np.linspace(0, min(1.8 * plan["rql"], 1), 400)
    marks = {
        f"AQL: {chance(1 - plan['alpha'])} accepted": (100 * plan["aql"], 1 - plan["alpha"]),
        f"RQL: {chance(plan['beta'])} accepted": (100 * plan["rql"], plan["beta"]),
    }
    return pictures.curves(
        {"": pictures.Curve(100 * grid, sampling.acceptance(grid, plan["n"], plan["k"]), marks)},
        title=f"Operating characteristic: n = {plan['n']:,}, k = {figure(plan['k'], 6)}",
        xlabel="defective items in the lot (%)",
        ylabel="probability of acceptance",
    )


PLAN = Question(
    Plan,
    _answer,
    "It is the smallest that meets both risks, for one specification limit and an unknown standard deviation. "
    f"With {Plan.n} and {Plan.k}, the risks of that plan are reported instead.",
    cases=[
        Case("Find a plan", (Absent(Plan.n), Absent(Plan.k)), [Plan.alpha, Plan.beta], "--aql 1% --rql 5%"),
        Case(
            "Judge an existing plan",
            Either(Plan.n, Plan.k),
            [],
            "--n 50 --k 1.93 --aql 0.01 --rql 0.05",
            [Needs((), Plan.n, Plan.k, say=f"an existing plan needs both {Plan.n} and {Plan.k}")],
        ),
    ],
    rules=[Needs((), Plan.aql, Plan.rql)],
    examples=["--aql 0.5% --rql 3% --alpha 0.05 --beta 0.05"],
)
