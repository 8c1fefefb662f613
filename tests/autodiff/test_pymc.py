"""The adapter for PyTensor and PyMC."""

import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from autodiff.cases import (
    CHI_AT_ENDS,
    CHI_POINTS,
    CLASSES,
    LEVELS,
    SHAPES,
    adapter,
    case,
    each_function,
    each_law,
    each_truncation,
    example,
    framework,
    true_chi,
    true_log_sf,
    true_truncation,
)
from docstrings import check_examples
from numpy.testing import assert_allclose, assert_array_equal
from reference import module_of
from scipy import stats

import nctdist
from nctdist.autodiff._jet import Jet

ours = adapter("pymc")

import pymc as pm  # noqa: E402
import pytensor  # noqa: E402
import pytensor.tensor as pt  # noqa: E402
from pymc.distributions.distribution import support_point  # noqa: E402
from pytensor.gradient import hessian, verify_grad  # noqa: E402
from pytensor.graph import vectorize_graph  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore:PyTensor could not link to a BLAS")


@pytest.fixture
def uncompiled():
    """The default back end runs a C compiler for every new graph."""
    with pytensor.config.change_flags(mode="FAST_COMPILE", cxx=""):
        yield


@each_function
def test_the_checker_of_pytensor_passes(law, name, uncompiled):
    function, arguments = case(law, name)
    wrapped, options = ours.wrap(function), {"rng": np.random.default_rng(0), "n_tests": 1, "rel_tol": 1e-4}
    assert_array_equal(wrapped(*arguments).eval(), function(*arguments))
    verify_grad(wrapped, arguments, **options)
    verify_grad(lambda *inputs: sum(pytensor.grad(wrapped(*inputs).sum(), inputs)), arguments, **options)


@pytest.mark.parametrize("mode", ["CVM", "NUMBA", "JAX"])
def test_each_back_end_gives_the_bits_of_the_kernels(mode):
    if mode == "JAX":
        adapter("jax")
    x, df = pt.dcol(), pt.dvector()
    value = ours.wrap(nctdist.logsf)(x, nc=1.1, df=df)
    slope = pytensor.grad(value.sum(), df)
    compiled = pytensor.function([x, df], [value, slope, pytensor.grad(slope.sum(), df)], mode=mode)
    found = (pickle.loads(pickle.dumps(compiled)) if mode == "CVM" else compiled)([[-1], [2]], [3, 8, 20])
    expected, gradient = nctdist.value_and_grad(nctdist.logsf, [[-1], [2]], [3, 8, 20], 1.1)
    assert_array_equal(found[0], expected)
    assert_allclose(found[1], gradient.df.sum(axis=0), rtol=1e-15)
    assert_allclose(found[2], Jet(nctdist.logsf, ((1, 1),))([[-1], [2]], [3, 8, 20], 1.1)[0].sum(axis=0), rtol=1e-15)


def test_numba_takes_any_rank_layout_and_dtype():
    nc, x, df = pt.fscalar(), pt.fmatrix(), pt.lscalar()
    cdf = ours.wrap(nctdist.cdf)
    compiled = pytensor.function([nc, x, df], [pytensor.grad(cdf(1, df, nc), nc), cdf(x.T, df, nc)], mode="NUMBA")
    points = np.arange(6, dtype="f").reshape(2, 3)
    slope, values = compiled(1.5, points, 10**10)
    assert slope == np.float32(nctdist.dcdf_dnc(1, 1e10, 1.5))
    assert_array_equal(values, nctdist.cdf(points.T, 1e10, 1.5).astype("f"), strict=True)


def test_numba_needs_no_python_and_its_cache_serves_another_process(tmp_path):
    code = """
import nctdist, pytensor
from nctdist.autodiff import _jet
from nctdist.autodiff.pymc import wrap
_jet.Jet.__call__ = None
nc = pytensor.tensor.dscalar()
print(pytensor.function([nc], pytensor.grad(wrap(nctdist.cdf)(1, 5, nc), nc), mode="NUMBA")(2))
"""
    environment = os.environ | {"PYTENSOR_FLAGS": f"base_compiledir={tmp_path.as_posix()},cxx="}
    for _ in range(2):
        printed = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
        assert float(printed) == nctdist.dcdf_dnc(1, 5, 2)
    assert list(tmp_path.rglob("*terms*.nbc"))


def test_a_density_and_its_gradient_are_one_call():
    with pm.Model() as model:
        parameters = pm.Gamma("df", 2, 0.1), pm.Normal("nc"), pm.Normal("loc"), pm.LogNormal("scale")
        ours.NoncentralT("x", *parameters, observed=[1, 2, 3])
    mode = pytensor.compile.mode.Mode("py", "fast_run")
    with pytensor.config.change_flags(cxx=""):
        graph = pm.pytensorf.compile(model.value_vars, [model.logp(), model.dlogp()], mode=mode).maker.fgraph
    calls = [str(node.op) for node in graph.apply_nodes if "nctdist" in str(node.op)]
    assert calls == ["nctdist.logpdf{value, d_x, d_df, d_nc}"]


@pytest.mark.filterwarnings("ignore:The RandomType SharedVariables")  # of any random variable under JAX
@pytest.mark.parametrize("mode", ["NUMBA", "JAX"])
def test_each_back_end_draws(mode):
    if mode == "JAX":
        adapter("jax")
    base = ours.NoncentralChi.dist(2, 3, 0.5, shape=2000)
    variables = [base, pm.Truncated.dist(ours.NoncentralT.dist(5, -40), lower=2, shape=2000)]
    draw = pm.pytensorf.compile([], variables, mode=mode, random_seed=1)
    (lengths, far), (again, _) = draw(), draw()
    assert stats.kstest(np.square(2 * lengths), nctdist.ncx2.cdf, (2, 9)).pvalue > 0.001
    assert stats.kstest(np.exp(nctdist.logsf(far, 5, -40) - nctdist.logsf(2, 5, -40)), "uniform").pvalue > 0.001
    assert not np.isin(again, lengths).any()


@pytest.mark.parametrize("mode", ["FAST_COMPILE", "NUMBA"])
def test_a_generator_gives_the_draws_of_rvs(mode):
    generator = pytensor.shared(np.random.default_rng(1))
    variable = ours.NoncentralChiSquare.dist(3, 4, size=3, rng=generator)
    draw, same = (
        pytensor.function([], variable, updates={generator: variable.owner.outputs[0]}, mode=mode),
        np.random.default_rng(1),
    )
    for _ in range(2):
        assert_array_equal(draw(), nctdist.ncx2.rvs(3, 4, 3, rng=same))


def test_forward_mode_and_vectorising(uncompiled):
    nc, many = pt.dscalar(), pt.dvector()
    value, expected = ours.wrap(nctdist.cdf)(1, 5, nc), nctdist.value_and_grad(nctdist.cdf, 1, 5, [2, 3])
    for own in False, True:
        if hasattr(pytensor.gradient, "pushforward"):
            change = pytensor.gradient.pushforward(value, nc, np.float64(2), use_op_pushforward=own)
        else:
            change = pytensor.gradient.Rop(value, nc, np.float64(2), use_op_rop_implementation=own)
        assert change.eval({nc: 2}) == 2 * expected[1].nc[0]
    assert_array_equal(vectorize_graph(value, {nc: many}).eval({many: [2, 3]}), expected[0])


def test_single_precision_is_computed_in_double(uncompiled):
    nc = pt.fscalar()
    value = ours.wrap(nctdist.logcdf)(-30.1, 1000, nc)
    expected, gradient = nctdist.value_and_grad(nctdist.logcdf, -30.1, 1000, 8)
    assert value.dtype == pytensor.grad(value, nc).dtype == "float32"
    assert value.eval({nc: 8}) == np.float32(expected)
    assert pytensor.grad(value, nc).eval({nc: 8}) == np.float32(gradient.nc)
    assert ours.wrap(nctdist.cdf)(1.5, 2, 3).dtype == "float64"


def test_a_third_derivative_is_refused(uncompiled):
    point = pt.dvector()
    value = ours.wrap(nctdist.ncx2.logpdf)(point[0], point[1], point[2])
    second = hessian(value, point).eval({point: [1, 2, 3]})
    assert_array_equal(second, second.T)
    with pytest.raises(NotImplementedError, match=r"derivatives of ncx2\.logpdf, but no third"):
        pytensor.grad(pytensor.grad(pytensor.grad(value, point)[0], point)[0], point)


@each_law
def test_distributions(law, uncompiled):
    own, shapes, kind = module_of(law), SHAPES[law], getattr(ours, CLASSES[law])
    x, variable = own.ppf(LEVELS, *shapes), kind.dist(*shapes)
    for method, name in {pm.logp: "logpdf", pm.logcdf: "logcdf", pm.logccdf: "logsf"}.items():
        assert_array_equal(method(variable, x).eval(), getattr(own, name)(x, *shapes))
    assert_array_equal(pm.icdf(variable, LEVELS).eval(), x)
    assert_array_equal(support_point(kind.dist(*shapes, size=2)).eval(), [own.median(*shapes)] * 2, strict=True)
    assert pm.draw(kind.dist(np.ones((2, 1)), *shapes[1:], shape=(5, 2, 3))).shape == (5, 2, 3)
    assert pm.draw(variable).shape == ()
    assert stats.kstest(pm.draw(kind.dist(*shapes, size=5000), random_seed=1), own.cdf, shapes).pvalue > 0.001
    with pytest.raises(pm.logprob.utils.ParameterValueError, match="> 0"):
        pm.logp(kind.dist(-1, *shapes[1:]), x).eval()

    with pm.Model() as model:
        kind("free", *shapes)
    assert list(model.initial_point()) == [{"nct": "free", "ncbeta": "free_logodds__"}.get(law, "free_log__")]
    assert np.isfinite(model.compile_dlogp()(model.initial_point()))


def test_truncation_and_censoring(uncompiled):
    scale, frozen = pt.dscalar(), nctdist.stats.nct(5, 1, loc=2, scale=3)
    variable, at = ours.NoncentralT.dist(5, 1, loc=2, scale=scale), {scale: 3}
    truncated = pm.Truncated.dist(variable, lower=1, upper=np.array([6, np.inf]))
    density = pm.logp(truncated, np.array([4.0, 4.0]))
    assert_allclose(density.eval(at), frozen.logpdf(4) - np.log(frozen.cdf([6, np.inf]) - frozen.cdf(1)), rtol=1e-14)
    assert np.isfinite(pytensor.grad(density.sum(), scale).eval(at))
    censored = pm.logp(pm.Censored.dist(variable, lower=-1e4, upper=1e6), np.array([-1e4, 4, 1e6]))
    assert_allclose(censored.eval(at), [frozen.logcdf(-1e4), frozen.logpdf(4), frozen.logsf(1e6)], rtol=1e-14)

    draws = pm.draw(pm.Truncated.dist(ours.NoncentralT.dist(5, 1, 2, 3), lower=6, size=2000), random_seed=1)
    assert stats.kstest(draws, lambda x: 1 - frozen.sf(x) / frozen.sf(6)).pvalue > 0.001
    assert np.unique(pm.draw(ours.NoncentralT.dist(5, 1, loc=np.zeros(3)))).size == 3


@each_truncation
def test_truncation_holds_far_out(law, shapes, low, high, x, uncompiled):
    *density, below = true_truncation(law, shapes, low, high, x)
    nc, kind = pt.dscalar(), getattr(ours, CLASSES[law])
    variable = pm.Truncated.dist(kind.dist(*shapes[:-1], nc), low, high)
    found = [
        pm.logp(variable, x),
        pm.logcdf(variable, x),
        pm.logccdf(variable, x),
        pm.icdf(variable, np.float64(below)),
    ]
    found = pytensor.function([nc], [*found, pytensor.grad(found[0], nc)], on_unused_input="ignore")(shapes[-1])
    assert_allclose(found, [density[0], np.log(below), np.log1p(-below), x, density[1]], rtol=1e-10)

    many = pm.Truncated.dist(kind.dist(*shapes), low, high, shape=(2, 1000))
    assert stats.kstest(np.exp(pm.logcdf(many, pm.draw(many, random_seed=1)).eval().ravel()), "uniform").pvalue > 0.001
    assert_allclose(
        pm.logcdf(many, support_point(many)).eval(), np.full((2, 1000), np.log(0.5)), rtol=1e-9, strict=True
    )


def test_the_prior_draws_of_significant_results_are_finite(uncompiled):
    df, critical = np.array([18.0, 60, 116]), nctdist.isf(0.025, [18, 60, 116], 0)
    with pm.Model():
        t = pm.Truncated("t", ours.NoncentralT.dist(df, pm.Normal("d", 0, 1) * np.sqrt(df / 4)), lower=critical)
    draws = pm.draw(t, 500, random_seed=1)
    assert (np.isfinite(draws) & (draws >= critical)).all()


def test_censoring_holds_far_out(uncompiled):
    nc = pt.dscalar()
    density = pm.logp(pm.Censored.dist(ours.NoncentralT.dist(30, nc), None, 1e20), 1e20)
    assert_allclose([density.eval({nc: 0}), pytensor.grad(density, nc).eval({nc: 0})], true_log_sf(1e20, 30, 0), 1e-13)


def test_the_scaled_chi_square_and_the_chi(uncompiled):
    assert pm.logcdf(ours.NoncentralChiSquare.dist(3, 4, 0.5), 1).eval() == nctdist.ncx2.logcdf(2, 3, 4)
    x, *parameters = inputs = pt.dscalars(4)
    density = pm.logp(ours.NoncentralChi.dist(*parameters), x)
    both = pytensor.function(inputs, [density, pytensor.grad(density, parameters[2])])
    for point in CHI_POINTS:
        assert_allclose(both(*point), true_chi(*point), rtol=1e-12)
    assert_allclose(pm.logp(ours.NoncentralChi.dist([0.5, 1, 2], 2), [[0], [-1], [np.inf]]).eval(), CHI_AT_ENDS, 1e-14)
    assert pytensor.grad(ours.wrap(nctdist.ncx2.cdf)(0 / x, 1, 2), x).eval({x: 2}) == 0


def test_pickles(uncompiled):
    assert pickle.loads(pickle.dumps(ours.wrap(nctdist.cdf)))(1, 10**10, 2).eval() == nctdist.cdf(1, 1e10, 2)
    operation = ours._ChiSquareDraws(signature="(),()->()")  # as the last release stored it, with no scale
    released = operation.make_node(pytensor.shared(np.random.default_rng()), None, 3, 4).default_output()
    assert pm.logp(pickle.loads(pickle.dumps(released)), 2).eval() == nctdist.ncx2.logpdf(2, 3, 4)
    assert pickle.loads(b"cnctdist.autodiff.pymc\n_Term\n.") is type(ours.wrap(nctdist.cdf)(1, 2, 3).owner.op)


def test_nutpie_recovers_the_parameters():
    nutpie = framework("nutpie")
    with pm.Model() as model:
        nc, scale = pm.HalfNormal("nc", 10), pm.LogNormal("scale")
        ours.NoncentralChi("x", 2, nc, scale, observed=0.5 * np.sqrt(nctdist.ncx2.rvs(2, 9, 300, rng=1)))
        pm.Deterministic("power", ours.wrap(nctdist.ncx2.mean)(2, nc**2))
    trace = nutpie.sample(nutpie.compile_pymc_model(model), draws=400, tune=300, chains=2, seed=1, progress_bar=False)
    for name, true in {"nc": 3, "scale": 0.5, "power": 11}.items():
        assert abs(trace.posterior[name].mean() - true) < 3 * trace.posterior[name].std() < true / 2


def test_the_manual_recovers_an_effect_from_significant_results():
    found = example("A meta-analysis of significant results")
    d = found["trace"].posterior["d"]
    assert not found["trace"].sample_stats["diverging"].any()
    assert abs(d.mean() - 0.3) < 2 * d.std() < 0.1
    assert (found["t"].size, round((found["t"] / found["root"]).mean(), 2)) == (129, 0.61)
    assert_allclose([d.mean(), d.std()], [0.29, 0.04], atol=0.01)


def test_docstrings(uncompiled):
    check_examples(ours.__name__)
