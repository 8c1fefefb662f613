"""`nctdist equivalence`."""

import argparse
from functools import partial

from nctdist._cli import studies
from nctdist._cli.parsing import Commands, add_command, add_fraction, add_plot, forbid
from nctdist._cli.planning.showing import SEVERAL_HELP, show
from nctdist._cli.planning.solving import Plan, solve
from nctdist._cli.planning.tost import USUAL_GMR, Tost
from nctdist._cli.values import fraction, number

_USUAL_POWER = 0.8


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "equivalence",
        "the power or sample size for equivalence or non-inferiority",
        "The analysis is two one-sided t tests (TOST), and its power is exact. Give --n or --total to get the power, "
        "neither to get the sample size, or --n and --power to get that of the second group. With --sd the bounds are "
        "differences; with --cv they are ratios, and the data are analysed as logarithms. In a crossover, --n is the "
        f"size of each sequence. {SEVERAL_HELP} To test data, see effect --bounds.",
        "--diff 0 --sd 1 --bounds -0.5 0.5 --n 70",
        "--cv 0.25 --gmr 0.95 --design crossover --power 0.8",
        "--cv 30% 40% --design 2x2x4 --total 24",
        "--sd 10 --bounds -4 inf --alpha 0.025 --power 0.9",
    )
    meaning = "equivalence bounds; one may be infinite (default with --cv: 0.8 1.25)"
    parser.add_argument("--bounds", type=fraction, nargs=2, metavar=("LOW", "HIGH"), help=meaning)
    add = partial(parser.add_argument, several=True)
    add("--diff", type=number, help="the true difference (default: 0)")
    add("--sd", type=number, help="standard deviation: of differences if paired, within subjects if crossover")
    add("--gmr", "--theta0", type=fraction, help=f"the true ratio of geometric means (default: {USUAL_GMR})")
    meaning = "coefficient of variation, in place of --sd: 0.25 or 25%%; within subjects if paired or crossover"
    add("--cv", "--CV", type=fraction, help=meaning)
    add("--theta1", type=fraction, metavar="LOW", help="the lower bound for a ratio, in place of --bounds")
    add("--theta2", type=fraction, metavar="HIGH", help="the upper one; each defaults to the other's reciprocal")
    add("--d", help=argparse.SUPPRESS)
    studies.add_sizes(parser, several=True)
    add_fraction(parser, "--power --targetpower", None, f"the power to reach (default: {_USUAL_POWER})", several=True)
    studies.add_ratio(parser)
    studies.add_design(parser, (*studies.DESIGNS, *studies.CROSSOVERS))
    add_fraction(parser, "--alpha", 0.05, "level of each one-sided test", risk=True, several=True)
    add_plot(parser, "the power against the sample size")
    parser.set_defaults(run=partial(show, plan_for=_plan))


def _plan(args: argparse.Namespace) -> Plan:
    forbid(args, "here: to plan, give --diff and --sd; to test an observed d, use nctdist effect --bounds", "d")
    test = Tost(args)
    if args.n is None and args.total is None:
        forbid(args, "without --n; use --ratio", "n2")
        return solve(test, size_for=_USUAL_POWER if args.power is None else args.power)
    forbid(args, "with a size", "ratio")
    if args.total is not None or args.n2 is not None or not test.has_n2:
        forbid(args, "when every size is given", "power")
    return solve(test, size_for=args.power)
