"""`--dist`: every command serves the F, chi-square and beta as it does the t."""

from pathlib import Path

import mpmath
import pytest

from nctdist import ncbeta, ncf, ncx2
from nctdist._studies.distributions.functions import FUNCTIONS

FAMILY = {"f": (ncf, {"dfn": 3, "dfd": 11}), "chi2": (ncx2, {"df": 3}), "beta": (ncbeta, {"a": 2, "b": 3.5})}
VALUES = {"x": 0.5, "nc": 1.5, "p": 0.01, "q": 0.99, "logp": -3, "logq": -4}


@pytest.mark.parametrize("dist", FAMILY)
@pytest.mark.parametrize("name", [name for name, function in FUNCTIONS.items() if not function.t_only])
def test_typed_and_from_a_table(run, dist, name):
    (module, shapes), (first, *_) = FAMILY[dist], FUNCTIONS[name].arguments
    given = {key: VALUES[key] for key in FUNCTIONS[name].arguments if key != "df"} | shapes
    value = getattr(module, name)(**given)
    expected = given | (value._asdict() if name == "explain" else {name: value})
    words = [str(value) if key == first != "df" else f"--{key} {value}" for key, value in given.items()]
    assert run.json(f"{name} --dist {dist} {' '.join(words)}") == [expected]
    Path("a.csv").write_text(f"{','.join(given)}\n{','.join(map(str, given.values()))}\n")
    assert run.json(f"{name} --dist {dist} --table a.csv") == [{"row": 2} | expected]


@pytest.mark.parametrize("dist", FAMILY)
def test_draws(run, dist):
    module, shapes = FAMILY[dist]
    options = " ".join(f"--{key} {value}" for key, value in reversed(shapes.items()))
    expected = module.rvs(*shapes.values(), 2, 4, rng=7).tolist()
    assert run.json(f"rvs --dist {dist} --nc 2 {options} --size 4 --seed 7") == expected


def test_digits(run):
    with mpmath.workdps(60):
        x = mpmath.mpf("0.1")
        for options, exact in [
            ("chi2 --df 2 --nc 0", 1 - mpmath.exp(-x / 2)),
            ("F --df1 2 --df2 2 --ncp 0", x / (1 + x)),
            ("beta --a 2 --b 1 --nc 3", x**2 * mpmath.exp(1.5 * (x - 1))),
        ]:
            assert run(f"cdf 0.1 --digits 40 --dist {options}").strip() == mpmath.nstr(exact, 40, strip_zeros=False)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cdf 1 --dfn 3 --dfd 9 --nc 1", "--dfn belongs to --dist f; --dist t takes --df"),
        ("cdf 1 --dist f --df 3 --dfn 3 --dfd 9 --nc 1", "--df belongs to --dist t or chi2"),
        ("cdf --dist chi2 --table points.csv --a 3", "--a belongs to --dist beta"),
        ("rvs --dist beta --a 1 --b 2 --df 3 --nc 1", "--df belongs to"),
        ("rvs --dist f --dfn 3 --nc 1", "needs --dfd"),
        ("cdf 1 --dist chi2 --df 3 --nc -1", "nc must be zero or positive"),
        ("mode --dist chi2 --df 3 --nc 1", "is for the t alone"),
    ],
)
def test_errors(run, line, message):
    assert message in run.error(line)
