"""`plan`: a sampling plan by variables, the risks of an existing one, or its verdict on a lot."""

from functools import partial

from nctdist._studies.framework.data import DATA
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Report
from nctdist._studies.framework.rules import Absent, Bars, Case, Either, Needs, Rule
from nctdist._studies.processes.lots import plans, verdict
from nctdist._studies.processes.lots.request import Inspection


def _answer(request: Inspection) -> Report:
    request.check_limits()
    plans.check_levels(request)
    if request.data is not None:
        return verdict.measured(request)
    if request.mean is not None:
        return verdict.reported(request)
    n, k = plans.smallest(request) if request.k is None else (request[Inspection.n], request.k)
    plan = plans.record_of(request, n, k)
    lines = [*plans.rule(request, plan), *plans.risks(request, plan), plans.assumed(request)]
    return Report(plan, lines, [partial(plans.picture, request, plan)])


_LEVELS = Inspection.aql, Inspection.rql
_RISKS = Inspection.alpha, Inspection.beta
_OF_A_VERDICT: list[Rule] = [
    Needs(
        (),
        Inspection.lsl,
        Inspection.usl,
        any_of=True,
        say=f"a verdict needs {Inspection.lsl}, {Inspection.usl} or both",
    ),
    Needs(
        Absent(Inspection.aql),
        Inspection.k,
        say=f"a verdict needs the plan's {Inspection.k}, or the {Inspection.aql} and {Inspection.rql} that set it",
    ),
    Bars(Inspection.k, *_RISKS, why=", which settles the risks"),
]

PLAN = Question(
    Inspection,
    _answer,
    "It is the smallest that meets both risks, for an unknown standard deviation. With "
    f"{Inspection.n} and {Inspection.k}, the risks of that plan are reported instead. With both {Inspection.lsl} and "
    f"{Inspection.usl}, the rule is on the estimated fraction outside them. With data, or a {Inspection.mean} and "
    f"{Inspection.sd}, the answer is whether the lot is accepted.",
    cases=[
        Case(
            "The verdict on a lot, from data",
            Inspection.data,
            [*DATA, Inspection.n, Inspection.k, *_RISKS],
            "shafts.csv --column diameter --k 1.95 --lsl 9.95 --usl 10.05",
            [*_OF_A_VERDICT, Bars(Absent(Inspection.k), Inspection.n, why=", since the plan is found with its size")],
        ),
        Case(
            "The verdict on a lot, from its mean and SD",
            Either(Inspection.mean, Inspection.sd),
            [Inspection.n, Inspection.k, *_RISKS],
            "--n 55 --mean 10.01 --sd 0.015 --k 1.95 --usl 10.05",
            [
                Needs(Either(Inspection.mean, Inspection.sd), Inspection.n, Inspection.mean, Inspection.sd),
                *_OF_A_VERDICT,
            ],
        ),
        Case(
            "Judge an existing plan",
            Either(Inspection.n, Inspection.k),
            [],
            "--n 50 --k 1.93 --aql 0.01 --rql 0.05",
            [
                Needs(
                    (), Inspection.n, Inspection.k, say=f"an existing plan needs both {Inspection.n} and {Inspection.k}"
                ),
                Needs(
                    (Absent(Inspection.lsl), Absent(Inspection.usl)),
                    *_LEVELS,
                    say=f"give {Inspection.aql} and {Inspection.rql}",
                ),
            ],
        ),
        Case("Find a plan", Absent(Inspection.n), _RISKS, "--aql 1% --rql 5%", [Needs((), *_LEVELS)]),
    ],
    rules=[Needs(Either(*_LEVELS), *_LEVELS)],
    examples=["--aql 0.5% --rql 3% --alpha 0.05 --beta 0.05", "--aql 1% --rql 5% --lsl 9.95 --usl 10.05"],
)
