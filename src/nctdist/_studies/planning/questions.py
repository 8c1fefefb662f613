"""`power` and `sample-size`."""

from functools import partial
from typing import Literal, TypeAlias, get_args

from nctdist._studies import kinds
from nctdist._studies.options import One, Option, UsageError
from nctdist._studies.planning import chisquare, f, t
from nctdist._studies.planning.models import ModelTest
from nctdist._studies.planning.options import USUAL_POWER, Sized
from nctdist._studies.planning.showing import SEVERAL_HELP, show
from nctdist._studies.planning.solving import Plan, Test, solve
from nctdist._studies.question import Question
from nctdist._studies.rules import Among, Bars, Case, Needs, OneOf
from nctdist._studies.words import either

Name: TypeAlias = Literal["t", "anova", "factorial", "ancova", "repeated", "regression", "chisquare", "rmsea"]

_MODELS = f.MODELS | chisquare.MODELS
_OTHER_NAMES = {
    **dict.fromkeys(["ttest", "t-test"], "t"),
    **dict.fromkeys(["one-way", "oneway", "one-way-anova"], "anova"),
    **dict.fromkeys(["two-way", "factorial-anova"], "factorial"),
    **dict.fromkeys(["rm", "rm-anova", "rmanova", "repeated-measures", "mixed"], "repeated"),
    **dict.fromkeys(["f2", "lm", "linear-regression", "multiple-regression"], "regression"),
    **dict.fromkeys(["chi2", "chisq", "chi-square", "chi-squared", "gof"], "chisquare"),
    "sem": "rmsea",
}
_NAMES = kinds.choice(get_args(Name), _OTHER_NAMES, refused=kinds.vague("f", "anova, repeated or regression"))


class _Chosen(Sized):
    test: One[Name] = Option(_NAMES, "Test", "the analysis that the study will have", default="t")


class Planning(chisquare.ChiSquareOptions, f.FOptions, t.TOptions, _Chosen):
    pass


P = Planning
_EXAMPLES = {
    "anova": ("One-way ANOVA", "--means 10 12 15 --sd 6"),
    "factorial": ("Factorial ANOVA", "--levels 2x3 --effect AxB --eta2 0.06"),
    "ancova": ("ANCOVA", "--means 10 12 15 --sd 6 --covariates 1 --covariate-r2 0.4"),
    "repeated": ("Repeated measures", "--f 0.25 --measurements 4 --correlation 0.6"),
    "regression": ("Regression", "--r2 0.05 --r2-full 0.3 --tested 2 --predictors 6"),
    "chisquare": ("Chi-square test of counts", "--w 0.3 --df 3"),
    "rmsea": ("Fit of a model (RMSEA)", "--rmsea 0.08 --null 0.05 --df 20"),
}


def _cases(size: str) -> list[Case]:
    return [Case("t test", Among(P.test, "t"), t.TAKES, f"--diff 5 --sd 8{size}", t.RULES)] + [
        Case(
            _EXAMPLES[name][0],
            Among(P.test, name),
            (*row.effects, *row.others),
            f"--test {name} {_EXAMPLES[name][1]}{size}",
            (OneOf("the effect", *row.effects), *row.rules),
        )
        for name, row in _MODELS.items()
    ]


def _test(ask: Planning) -> tuple[Test, str]:
    """The test, and the ways to give its effect."""
    if len(ask.varied.get("sd", ())) == len(ask.means or [0]):
        ask.note(
            f"each value of {P.sd} is a study in which all groups have that SD; for one study, give their pooled SD"
        )
    if ask.test == "t":
        return t.TTest(ask), t.EFFECTS
    return ModelTest(ask, _MODELS[ask.test]), either(list(map(str, _MODELS[ask.test].effects)))


def _power(ask: Planning) -> Plan:
    test, effects = _test(ask)
    if (test.effect is None) == (ask.power is None):
        raise UsageError(f"give either the effect ({effects}) or {P.power}")
    return solve(test, size_for=None)


def _sample_size(ask: Planning) -> Plan:
    test, effects = _test(ask)
    if test.effect is None:
        raise UsageError(f"give the effect: {effects}")
    return solve(test, size_for=ask.power or USUAL_POWER)


POWER = Question(
    Planning,
    partial(show, plan_for=_power),
    f"Give the effect to get the power, or give {P.power} to get the effect. {SEVERAL_HELP}",
    _cases(" --n 40"),
    rules=[
        Bars((), P.ratio, why=f"here; give {P.n2}"),
        Bars(P.total, P.n, P.n2),
        Needs(
            (),
            P.n,
            P.total,
            P.sizes,
            any_of=True,
            say=f"give the size, as {P.n} or {P.total}; to find one, ask for the sample size",
        ),
    ],
    examples=["--d 0.5 --n 20 30 40", "--diff 5 --sd 8 --sd2 12 --n 30 --n2 45", "--n 20 --power 0.8 --design paired"],
)
SAMPLE_SIZE = Question(
    Planning,
    partial(show, plan_for=_sample_size),
    f"It is the smallest that reaches the power. With {P.n} it is that of the second group. {SEVERAL_HELP}",
    _cases(""),
    rules=[
        Bars((), P.n2, P.total, P.sizes, why="when the size is sought; the question of power takes a size"),
        Bars(Among(P.test, *_MODELS), P.n, why=", whose groups are equal; the question of power takes a size"),
        Bars(P.n, P.ratio),
    ],
    examples=["--d 0.5 --power 0.8", "--diff 5 --sd 8 --power 0.9 --ratio 2 --alternative greater"],
)
