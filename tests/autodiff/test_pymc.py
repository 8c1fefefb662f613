"""The adapter for PyTensor and PyMC."""

import pickle

import numpy as np
import pytest
from autodiff.cases import CLASSES, LEVELS, SHAPES, adapter, case, each_function, each_law, example
from numpy.testing import assert_allclose, assert_array_equal
from reference import module_of
from scipy import stats

import nctdist

ours = adapter("pymc")

import pymc as pm  # noqa: E402
import pytensor  # noqa: E402
import pytensor.tensor as pt  # noqa: E402
from pymc.distributions.distribution import support_point  # noqa: E402
from pytensor.gradient import Rop, hessian, verify_grad  # noqa: E402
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


@pytest.mark.filterwarnings("ignore:Numba will use object mode")
@pytest.mark.parametrize("mode", [None, "NUMBA", "JAX"])
def test_each_back_end_gives_the_bits_of_the_kernels(mode):
    if mode == "JAX":
        adapter("jax")
    x, df = pt.dcol(), pt.dvector()
    value = ours.wrap(nctdist.logsf)(x, nc=1.1, df=df)
    compiled = pytensor.function([x, df], [value, pytensor.grad(value.sum(), df)], mode=mode)
    found = (compiled if mode else pickle.loads(pickle.dumps(compiled)))([[-1], [2]], [3, 8, 20])
    expected, gradient = nctdist.value_and_grad(nctdist.logsf, [[-1], [2]], [3, 8, 20], 1.1)
    assert_array_equal(found[0], expected)
    assert_allclose(found[1], gradient.df.sum(axis=0), rtol=1e-15)


def test_forward_mode_and_vectorising(uncompiled):
    nc, many = pt.dscalar(), pt.dvector()
    value, expected = ours.wrap(nctdist.cdf)(1, 5, nc), nctdist.value_and_grad(nctdist.cdf, 1, 5, [2, 3])
    for own in False, True:
        assert Rop(value, nc, np.float64(2), use_op_rop_implementation=own).eval({nc: 2}) == 2 * expected[1].nc[0]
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


def test_the_manual_recovers_an_effect_from_significant_results():
    found = example("A meta-analysis of significant results")
    d = found["trace"].posterior["d"]
    assert not found["trace"].sample_stats["diverging"].any()
    assert abs(d.mean() - 0.3) < 2 * d.std() < 0.1
    assert (found["t"].size, round((found["t"] / found["root"]).mean(), 2)) == (129, 0.61)
    assert_allclose([d.mean(), d.std()], [0.29, 0.04], atol=0.01)
