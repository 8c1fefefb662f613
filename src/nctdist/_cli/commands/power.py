"""`nctdist power` and `nctdist sample-size`."""

import argparse
import math
from collections.abc import Callable
from functools import partial
from typing import Any

from nctdist._cli import studies
from nctdist._cli.parsing import (
    Commands,
    Several,
    UsageError,
    add_alternative,
    add_command,
    add_fraction,
    add_plot,
    either,
    flag,
    forbid,
)
from nctdist._cli.planning import chisquare, f, t
from nctdist._cli.planning.models import ModelTest
from nctdist._cli.planning.showing import SEVERAL_HELP, show
from nctdist._cli.planning.solving import Plan, Test, solve
from nctdist._cli.report import note, typed
from nctdist._cli.values import fraction, levels, number, ratio, spelled, whole

_MODELS = f.MODELS | chisquare.MODELS
_OPTIONS = {"t": t.OPTIONS} | {name: (*row.effects, *row.others) for name, row in _MODELS.items()}
_OTHER_NAMES = {
    **dict.fromkeys(["ttest", "t-test"], "t"),
    **dict.fromkeys(["one-way", "oneway", "one-way-anova"], "anova"),
    **dict.fromkeys(["two-way", "factorial-anova"], "factorial"),
    **dict.fromkeys(["rm", "rm-anova", "rmanova", "repeated-measures", "mixed"], "repeated"),
    **dict.fromkeys(["f2", "lm", "linear-regression", "multiple-regression"], "regression"),
    **dict.fromkeys(["chi2", "chisq", "chi-square", "chi-squared", "gof"], "chisquare"),
    "sem": "rmsea",
}
_TERMS = {"within-between": "interaction", "time": "within"}


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "power",
        "the power of a t, F or chi-square test, or the smallest effect it can detect",
        f"Give the effect to get the power, or give --power to get the effect. {SEVERAL_HELP}",
        "--d 0.5 --n 20 30 40",
        "--diff 5 --sd 8 --sd2 12 --n 30 --n2 45",
        "--n 20 --power 0.8 --design paired",
        "--test anova --means 10 12 15 --sd 6 --n 20",
        "--test regression --predictors 5 --total 95 --power 0.8",
    )
    studies.add_sizes(parser, several=True)
    parser.add_argument("--sizes", type=whole, nargs="+", metavar="N", help="of unequal groups in a one-way ANOVA")
    add_fraction(parser, "--power", None, "find the smallest effect detected with this power", several=True)
    _add_test(parser, "the effect")
    parser.set_defaults(run=partial(_run, _power), ratio=None)

    parser = add_command(
        commands,
        "sample-size",
        "the sample size for a t, F or chi-square test",
        f"It is the smallest that reaches the power. {SEVERAL_HELP}",
        "--d 0.5 --power 0.8",
        "--diff 5 --sd 8 --power 0.9 --ratio 2 --alternative greater",
        "--test anova --f 0.25 --groups 4",
        "--test factorial --levels 2x3 --effect AxB --eta2 0.06",
        "--test repeated --f 0.25 --measurements 4 --correlation 0.6",
        "--test regression --r2 0.05 --r2-full 0.3 --tested 2 --predictors 6",
        "--test chisquare --w 0.3 --df 3",
        "--test rmsea --rmsea 0.08 --null 0.05 --df 20",
    )
    add_fraction(parser, "--power", 0.8, "the power to reach", several=True)
    studies.add_ratio(parser)
    parser.add_argument("--n", "--n1", type=whole, several=True, help="size of the first group, to find the second's")
    _add_test(parser, "the sample size")
    parser.set_defaults(run=partial(_run, _sample_size), n2=None, total=None, sizes=None)


def _add_test(parser: argparse.ArgumentParser, axis: str) -> None:
    parser.usage = "%(prog)s [--test TEST] OPTION ..."
    word = spelled(list(_OPTIONS), _OTHER_NAMES, vague={"f": "anova, repeated or regression"})
    parser.add_argument("--test", type=word, choices=_OPTIONS, default="t", help="(default: t)")
    add_fraction(parser, "--alpha --sig-level", 0.05, "significance level", risk=True, several=True)
    add_plot(parser, f"the power against {axis}")

    def add(options: str, kind: Callable[[str], Any], meaning: str, **how: Any) -> None:
        usual: dict[str, Any] = {"metavar": "N" if kind is whole else "X", "several": "nargs" not in how}
        group.add_argument(*options.split(), type=kind, help=meaning, **usual | how)

    group = parser.add_argument_group("t")
    add("--d", number, "the true effect, in standard deviations (Cohen's d)")
    add("--diff --delta", number, "the true difference, in the units of --sd")
    add("--sd", number, "standard deviation: of the first group, of paired differences, or about each of --means")
    add("--sd2", number, "that of the second group; selects Welch's test")
    add("--sd-ratio", ratio, "the same as a multiple of the first")
    studies.add_design(group, studies.DESIGNS)
    add_alternative(group, "the direction of the effect that is tested for")

    group = parser.add_argument_group("anova, factorial, ancova and repeated")
    add("--f", number, "the true effect, as Cohen's f", doubt=_huge("f", 1.5, "is it an F statistic?"))
    add("--f2", number, "or as its square", doubt=_huge("f^2", 2, "is it a percentage?"))
    add("--eta2 --eta-squared --partial-eta2 --partial-r2", fraction, "or as a partial eta^2: 0.06 or 6%%")
    add("--means", number, "or as the mean of each group or cell, row by row, with --sd", nargs="+")
    add("--groups --k --cells", whole, "number of groups, or of all the cells")
    add("--df --df1 --dfn", whole, "degrees of freedom: of a factorial effect, a chi-square test or a model")
    add("--levels", levels, "of each factor, as in 2x3, in place of --groups and --df", nargs="+", metavar="AxB")
    term = spelled(("within", "between", "interaction"), _TERMS)
    add("--effect --term", term, "A, B, AxB ...; or within, between or interaction", several=False, metavar="WHICH")
    add("--covariates", whole, "their number")
    add("--covariate-r2", fraction, "the share of the variance about --means that they explain")
    add("--measurements --m", whole, "how many of each subject")
    add("--correlation --corr --rho", number, "between them (default: 0.5)")
    add("--sphericity --epsilon", number, "the correction for nonsphericity (default: 1)")

    group = parser.add_argument_group("regression (also --f2, --f or --partial-r2)")
    add("--r2 --r-squared", fraction, "R^2, or what the tested predictors add to it")
    add("--r2-full", fraction, "R^2 with all the predictors")
    add("--predictors", whole, "their number, without the intercept")
    add("--tested --u", whole, "how many of them are tested (default: all)")

    group = parser.add_argument_group("chisquare and rmsea (also --df, or --levels for a table)")
    add("--w", number, "the true effect, as Cohen's w", doubt=_huge("w", 1.5, "is it a chi-square statistic?"))
    add("--cramers-v", number, "or as Cramer's V, with --levels")
    add("--proportions --p1", fraction, "or as the share or count of each cell, row by row", nargs="+")
    add(
        "--null-proportions --p0",
        fraction,
        "the same if there is no effect (default: equal, or independent)",
        nargs="+",
    )
    add("--rmsea", fraction, "the true RMSEA")
    add("--null --rmsea0", fraction, "the one that is to be rejected (default: 0.05)")


def _huge(symbol: str, least: float, question: str) -> Callable[[float], str | None]:
    return lambda value: f"{typed(value)} is a huge value of Cohen's {symbol}; {question}" if value >= least else None


def _run(plan_for: Callable[[argparse.Namespace], Plan], args: argparse.Namespace) -> None:
    for name, actions in args.typed.items():
        if name not in _OPTIONS[args.test] and (owners := [test for test in _OPTIONS if name in _OPTIONS[test]]):
            raise UsageError(f"{actions[-1].option_strings[0]} is for --test {either(owners)}, not {args.test}")
    if args.levels is not None:
        args.levels = [count for word in args.levels for count in word]
        if min(args.levels) < 2:
            raise ValueError("each of --levels must be at least 2")
    if args.sizes is not None:
        forbid(args, "with --sizes", "n", "total")
        if min(args.sizes) < 1 or len(args.sizes) != len(args.means or args.sizes):
            raise ValueError("--sizes must have a positive size for each group")
        args.total = sum(args.sizes)
    elif "sizes" in _OPTIONS[args.test] and isinstance(args.n, Several) and len(args.n) == len(args.means or ()):
        note("each value of --n is a study with equal groups; the groups of one study are --sizes")
    if isinstance(args.sd, Several) and len(args.sd) == len(args.means or ()):
        note("each value of --sd is a study in which all groups have that SD; for one study, give their pooled SD")
    show(args, plan_for)


def _test(args: argparse.Namespace) -> tuple[Test, str]:
    """The test, and the ways to give its effect."""
    for name in ("sd", "sd2"):
        if (sd := getattr(args, name)) is not None and not 0 < sd < math.inf:
            raise ValueError(f"--{name} must be positive and finite, not {typed(sd)}")
    if args.test == "t":
        return t.TTest(args), t.EFFECTS
    return ModelTest(args, _MODELS[args.test]), either([flag(name) for name in _MODELS[args.test].effects])


def _power(args: argparse.Namespace) -> Plan:
    if args.n is None and args.total is None:
        raise UsageError("give the size, as --n or --total; nctdist sample-size finds it")
    test, effects = _test(args)
    if (test.effect is None) == (args.power is None):
        raise UsageError(f"give either the effect ({effects}) or --power")
    return solve(test, size_for=None)


def _sample_size(args: argparse.Namespace) -> Plan:
    if args.test != "t":
        forbid(args, f"with --test {args.test}, whose groups are equal; nctdist power takes a size", "n")
    test, effects = _test(args)
    if test.effect is None:
        raise UsageError(f"give the effect: {effects}")
    if args.n is not None:
        forbid(args, "with --n", "ratio")
    return solve(test, size_for=args.power)
