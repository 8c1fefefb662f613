"""The adapter for JAX and NumPyro."""

import pickle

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
    significant_studies,
    slope_of_mean,
    true_chi,
    true_log_sf,
    true_truncation,
)
from docstrings import check_examples
from numpy.testing import assert_allclose, assert_array_equal
from reference import module_of
from scipy import stats

import nctdist

ours = adapter("jax")

import jax  # noqa: E402
import jax.numpy as jnp  # noqa: E402
import numpyro  # noqa: E402
from jax.sharding import AxisType  # noqa: E402
from jax.test_util import check_grads  # noqa: E402
from numpyro import distributions  # noqa: E402

from nctdist.autodiff import _jax  # noqa: E402

jax.config.update("jax_enable_x64", True)
jax.config.update("jax_num_cpu_devices", 2)


@each_function
def test_the_checker_of_jax_passes(law, name):
    function, arguments = case(law, name)
    assert_array_equal(ours.wrap(function)(*arguments), function(*arguments))
    check_grads(ours.wrap(function), arguments, order=2, eps=1e-6)


def test_jit_vmap_and_broadcasting_give_the_bits_of_the_kernels():
    x, df = np.array([[-1.0], [2.0]]), np.array([3.0, 8, 20])
    expected = nctdist.value_and_grad(nctdist.logsf, x, df, 1.5)[1]
    gradient = jax.grad(ours.wrap(nctdist.logsf), (0, 1, 2))
    batched = jax.jit(jax.vmap(jax.vmap(gradient, (None, 0, None)), (0, None, None)))
    assert_array_equal(batched(x[:, 0], df, 1.5), expected)
    summed = jax.grad(lambda df: ours.wrap(nctdist.logsf)(x, nc=1.5, df=df).sum())(df)
    assert_allclose(summed, expected.df.sum(axis=0), rtol=1e-15)
    assert ours.wrap(nctdist.cdf)(jnp.zeros((0, 1)), df, 1).shape == (0, 3)


def compiled_text(function, *arguments):
    return jax.jit(function).lower(*arguments).as_text()


@each_function
def test_a_gradient_is_one_call_of_the_library_and_none_of_python(law, name):
    function, arguments = case(law, name)
    both = jax.value_and_grad(lambda arguments: ours.wrap(function)(*arguments).sum())
    assert compiled_text(both, arguments).count("custom_call @nctdist") == 1
    assert "callback" not in compiled_text(both, arguments)
    assert_array_equal(jax.jit(both)(arguments)[1], nctdist.value_and_grad(function, *arguments)[1])


@pytest.fixture
def without_handler(monkeypatch):
    """As with a version of XLA that refuses it."""

    def refuse(*arguments, **options):
        raise jax.errors.JaxRuntimeError("incompatible with the framework's API version")

    monkeypatch.setattr(jax.ffi, "register_ffi_target", refuse)
    for _ in range(2):
        _jax._has_handler.cache_clear()
        _jax.operation.cache_clear()
        if jax.ffi.register_ffi_target is refuse:
            yield
            monkeypatch.undo()


def test_the_callback_gives_the_same_bits(without_handler):
    x, gradient = np.linspace(-1, 3, 5), jax.vmap(jax.grad(ours.wrap(nctdist.logsf), (0, 1, 2)), (0, None, None))
    assert "callback" in compiled_text(gradient, x, 3.0, 1.5)
    assert_array_equal(gradient(x, 3.0, 1.5), nctdist.value_and_grad(nctdist.logsf, x, 3, 1.5)[1])


def test_another_device_calls_back():
    lowered = jax.jit(ours.wrap(nctdist.cdf)).trace(1.0, 2.0, 3.0)
    assert "pure_callback" in str(lowered.jaxpr)
    assert "platform_index" in str(lowered.jaxpr)


def test_long_arrays_get_threads_and_others_several_blocks(monkeypatch):
    monkeypatch.setenv("NCTDIST_NUM_THREADS", "2")
    for size, threaded in (2500, False), (70_000, True):
        x, nc = np.linspace(-1, 3, size), np.array([0.5, 1, 2])
        each = jax.vmap(ours.wrap(nctdist.pdf), (None, None, 0))
        assert ("callback" in compiled_text(each, x, 3.0, nc)) == threaded
        assert_array_equal(each(x, 3.0, nc), nctdist.pdf(x, 3, nc[:, None]))


@pytest.mark.parametrize(
    ("name", "arguments"),
    [("cdf_", (1.0, 2.0, 3.0)), ("cdf", (1.0, 2.0)), ("cdf", (1, 2, 3)), ("cdf", np.ones((3, 2)))],
)
def test_the_handler_refuses_a_call_that_is_not_ours(name, arguments):
    assert _jax._has_handler()
    call = jax.ffi.ffi_call("nctdist", jax.ShapeDtypeStruct((3,), float))
    with pytest.raises((jax.errors.JaxRuntimeError, ValueError), match="nctdist has no function"):
        call(*map(jnp.asarray, arguments), function=name, wanted=np.int32(0)).block_until_ready()


@pytest.mark.parametrize("axis_type", [AxisType.Auto, AxisType.Explicit])
def test_the_gradient_under_shard_map_is_that_on_one_device(axis_type):
    def total(nc, x):
        return ours.wrap(nctdist.logpdf)(x, 5.0, nc).sum()

    x, mesh = np.linspace(-1, 3, 8), jax.make_mesh((2,), ("data",), (axis_type,))
    first, second = nctdist.value_and_grad(nctdist.logpdf, x, 5, 1)[1].nc.sum(), jax.hessian(total)(1.0, x)
    with jax.set_mesh(mesh):
        shared = jax.device_put(x, jax.P("data"))
        mapped = jax.shard_map(
            lambda nc, x: jax.lax.psum(total(nc, x), "data"), in_specs=(jax.P(), jax.P("data")), out_specs=jax.P()
        )
        for function in mapped, jax.jit(mapped), jax.jit(total):
            assert_allclose(jax.grad(function)(1.0, shared), first, rtol=1e-14)
            assert_allclose(jax.grad(jax.grad(function))(1.0, shared), second, rtol=1e-14)


@pytest.mark.parametrize("x64", [False, True])
def test_single_precision_is_computed_in_double(x64):
    with jax.enable_x64(x64):
        value, slope = jax.value_and_grad(ours.wrap(nctdist.logcdf), 2)(jnp.float32(-30), 1000, jnp.float32(8))
        assert ours.wrap(nctdist.cdf)(jnp.bfloat16(1), jnp.int8(3), True) == jnp.bfloat16(nctdist.cdf(1, 3, 1))
    expected, gradient = nctdist.value_and_grad(nctdist.logcdf, -30, 1000, 8)
    assert value.dtype == slope.dtype == np.float32
    assert (value, slope) == (np.float32(expected), np.float32(gradient.nc))


@pytest.mark.parametrize("df", [10**10, np.int64(10**10), np.array([10**10]), [10**10]])
def test_an_integer_beyond_32_bits(df):
    with jax.enable_x64(False):
        assert ours.wrap(nctdist.cdf)(1, df, 1.5) == np.float32(nctdist.cdf(1, 1e10, 1.5))
        assert jax.jit(lambda variable: variable.cdf(1))(ours.NoncentralT(df, 1.5)) == np.float32(
            nctdist.cdf(1, 1e10, 1.5)
        )


def test_an_infinite_slope_at_an_end_does_not_make_a_gradient_nan():
    for derivative in jax.grad, jax.jacfwd:
        assert derivative(lambda s: ours.wrap(nctdist.ncx2.cdf)(0 / s, 1, 2))(2.0) == 0
        assert derivative(lambda s: ours.wrap(nctdist.ncbeta.logcdf)(1 + 0 * s, 2, 0.5, 2))(2.0) == 0
        assert derivative(lambda s: ours.wrap(nctdist.ncx2.ppf)(0 * s, 3, 2))(2.0) == 0
    assert jax.grad(ours.wrap(nctdist.ncx2.cdf))(0.0, 2, 0) == 0.5  # a finite one stays


def test_pickles():
    wrapped = pickle.loads(pickle.dumps(ours.wrap(nctdist.ncf.sf)))
    assert (wrapped.__name__, wrapped(2, 3, 9, nc=4)) == ("sf", nctdist.ncf.sf(2, 3, 9, 4))
    variable = ours.NoncentralChiSquare(3, 4)
    del variable.scale  # as the last release stored it
    assert pickle.loads(pickle.dumps(variable)).cdf(2) == nctdist.ncx2.cdf(2, 3, 4)
    assert pickle.loads(pickle.dumps(ours.Truncated(ours.NoncentralT(5, 0), 0))).cdf(np.inf) == 1


def test_a_third_derivative_is_refused():
    second = jax.hessian(ours.wrap(nctdist.ncx2.cdf))
    for third in jax.grad, jax.jacfwd:
        with pytest.raises(NotImplementedError, match=r"derivatives of ncx2\.cdf, but no third"):
            third(second)(1.0, 2.0, 3.0)
    with pytest.raises(TypeError, match="complex"):
        ours.wrap(nctdist.cdf)(1j, 2, 3)


@each_law
def test_distributions(law):
    own, shapes, kind = module_of(law), SHAPES[law], getattr(ours, CLASSES[law])
    x, variable = own.ppf(LEVELS, *shapes), kind(*shapes, validate_args=True)
    for method, name in {"log_prob": "logpdf", "cdf": "cdf", "log_cdf": "logcdf", "log_sf": "logsf"}.items():
        assert_array_equal(jax.jit(lambda v, m=method: getattr(v, m)(x))(variable), getattr(own, name)(x, *shapes))
    assert_array_equal(variable.icdf(LEVELS), x)
    assert (variable.mean, variable.variance) == (own.mean(*shapes), own.var(*shapes))
    assert kind(np.ones((2, 1)), *shapes[1:]).expand((2, 3)).sample(jax.random.key(0), (5,)).shape == (5, 2, 3)
    assert jax.vmap(lambda first: kind(first, *shapes[1:]))(jnp.ones(3)).log_prob(x).shape == (3,)
    with pytest.raises(ValueError, match="invalid"):
        kind(-1.0, *shapes[1:], validate_args=True)

    def draws(*shapes):
        return kind(*shapes).sample(jax.random.key(1), (20_000,))

    assert stats.kstest(draws(*shapes), own.cdf, shapes).pvalue > 0.001
    slopes = jax.grad(lambda shapes: draws(*shapes).mean())(shapes)
    assert_allclose(slopes, slope_of_mean(law), rtol=0.1)
    assert_allclose(jax.grad(lambda shapes: kind(*shapes).mean)(shapes), slope_of_mean(law), rtol=1e-8)
    assert_array_equal(variable.expand((2, 1)).expand((2, 3)).log_sf(x), [own.logsf(x, *shapes)] * 2)


def test_location_and_scale():
    variable, frozen = ours.NoncentralT(5, 1, loc=2, scale=3), nctdist.stats.nct(5, 1, loc=2, scale=3)
    found = variable.log_prob(4.0), variable.cdf(4.0), variable.icdf(0.2), variable.mean, variable.variance
    assert_allclose(found, [frozen.logpdf(4), frozen.cdf(4), frozen.ppf(0.2), frozen.mean(), frozen.var()], rtol=1e-14)
    assert_array_equal(jax.grad(lambda p: ours.NoncentralT(*p).cdf(jnp.inf))(jnp.array([5.0, 1, 2, 3])), 0)


def test_the_scaled_chi_square():
    variable, frozen = ours.NoncentralChiSquare(3, 4, 0.5), nctdist.stats.ncx2(3, 4, scale=0.5)
    found = variable.log_prob(4.0), variable.cdf(4.0), variable.icdf(0.2), variable.mean, variable.variance
    assert_allclose(found, [frozen.logpdf(4), frozen.cdf(4), frozen.ppf(0.2), frozen.mean(), frozen.var()], rtol=1e-14)


def test_the_chi():
    density = jax.jit(jax.value_and_grad(lambda x, *parameters: ours.NoncentralChi(*parameters).log_prob(x), 3))
    for point in CHI_POINTS:
        assert_allclose(density(*point), true_chi(*point), rtol=1e-12)
    ends = ours.NoncentralChi(jnp.array([0.5, 1, 2]), 2, validate_args=False)
    assert_allclose(ends.log_prob(jnp.array([[0], [-1], [jnp.inf]])), CHI_AT_ENDS, rtol=1e-14)
    assert_array_equal(ends.cdf(jnp.array([-1, 0, jnp.inf])), [0, 0, 1])

    rice = ours.NoncentralChi(2, 3, 0.5)
    lengths = 0.5 * np.hypot(*np.random.default_rng(1).normal([[3], [0]], size=(2, 20_000)))
    assert stats.kstest(lengths, rice.cdf).pvalue > 0.001
    assert stats.ks_2samp(lengths, rice.sample(jax.random.key(1), (20_000,))).pvalue > 0.001
    assert_allclose([rice.mean, rice.variance], [lengths.mean(), lengths.var()], rtol=0.03)


@each_truncation
def test_truncation(law, shapes, low, high, x):
    def truncated(nc):
        return ours.Truncated(getattr(ours, CLASSES[law])(*shapes[:-1], nc), low, high)

    *density, below = true_truncation(law, shapes, low, high, x)
    variable = truncated(shapes[-1])
    assert_allclose(jax.jit(jax.value_and_grad(lambda nc: truncated(nc).log_prob(x)))(shapes[-1]), density, rtol=1e-10)
    found = jax.jit(lambda own: (own.cdf(x), -jnp.expm1(own.log_sf(x)), own.icdf(below)))(variable)
    assert_allclose(found, [below, below, x], rtol=1e-11)
    draws = jax.jit(lambda own: own.sample(jax.random.key(1), (2000,)))(variable)
    assert variable.support(draws).all()
    assert stats.kstest(draws, jax.jit(variable.cdf)).pvalue > 0.001


def test_draws_and_bounds_are_differentiable():
    def functions(nc, low):
        variable = ours.Truncated(ours.NoncentralT(6, nc, 1, 2), low, jnp.array([9, jnp.inf]))
        return variable.sample(jax.random.key(0)), variable.log_prob(8.0), variable.log_cdf(8.0)

    check_grads(jax.jit(functions), (-1.0, 4.0), order=1, eps=1e-6)


def test_bounds_are_checked():
    base = ours.NoncentralF(3, 9, 4)
    with pytest.raises(TypeError, match="not Normal"):
        ours.Truncated(distributions.Normal(), 0)
    with pytest.raises(ValueError, match="needs low or high"):
        ours.Censored(base)
    with pytest.raises(ValueError, match="needs low < high"):
        ours.Truncated(base, 2, 1, validate_args=True)
    variable = ours.Truncated(base.expand((3,)), high=2, validate_args=False)
    assert_array_equal(variable.log_prob(jnp.array([-1, 2.5, jnp.inf])), -np.inf)
    assert_array_equal(variable.cdf(jnp.array([-1, 0, 2.5])), [0, 0, 1])
    assert_array_equal(variable.icdf(jnp.array([0, -0.5, 1.5])), [0, np.nan, np.nan])
    assert (variable.support.lower_bound, variable.support.upper_bound) == (0, 2)


@pytest.mark.parametrize(("x64", "x", "tolerance"), [(False, 8.0, 1e-6), (True, 8.0, 1e-14), (True, 1e20, 1e-14)])
def test_censoring_holds_far_out(x64, x, tolerance):
    """NumPyro's own classes too. By symmetry, the lower tail at −x is the upper one at x with nc reversed."""

    def densities(nc):
        base, mirrored = ours.NoncentralT(30, nc), ours.NoncentralT(30, -nc)
        return jnp.array(
            [
                ours.Censored(base, high=x).log_prob(x),
                ours.Censored(mirrored, -x, x).log_prob(-x),
                distributions.RightCensoredDistribution(base, True).log_prob(x),
                distributions.RightCensoredDistribution(base.expand((2,)), True).log_prob(x)[1],
                distributions.LeftCensoredDistribution(mirrored, True).log_prob(-x),
                distributions.IntervalCensoredDistribution(base, False, True).log_prob(jnp.array([x, jnp.inf])),
                distributions.IntervalCensoredDistribution(base, False, False).log_prob(jnp.array([x, 1e4 * x])),
                distributions.IntervalCensoredDistribution(base, True, True).log_prob(jnp.array([-1e4 * x, x])),
            ]
        )

    value, slope = true_log_sf(x, 30, 0)
    with jax.enable_x64(x64):
        assert_allclose(jax.jit(densities)(0.0), value, rtol=tolerance)
        assert_allclose(jax.jit(jax.jacrev(densities))(0.0), slope, rtol=10 * tolerance)


def test_what_is_not_censored_keeps_its_density():
    base, x = ours.NoncentralT(5, 1), jnp.array([0.5, 1, 3])
    variable = ours.Censored(base, 0, jnp.array([2, jnp.inf, 2]), validate_args=False)
    assert_array_equal(variable.log_prob(x), [*base.log_prob(x[:2]), -np.inf])
    assert_array_equal(variable.cdf(jnp.array([-1, 0, 2])), [0, base.cdf(0), 1])
    assert abs((variable.sample(jax.random.key(0), (4000,)) == 0).mean() - base.cdf(0)) < 0.02
    assert_array_equal(distributions.RightCensoredDistribution(base, False).log_prob(x), base.log_prob(x))
    exact = distributions.IntervalCensoredDistribution(base, False, False).log_prob(jnp.stack([x, x], axis=-1))
    assert_array_equal(exact, base.log_prob(x))
    assert distributions.RightCensoredDistribution(distributions.Normal(), True).log_prob(0.0) == np.log(0.5)


def test_nuts_on_significant_results():
    t, df, root, critical = significant_studies()

    def model():
        studies = ours.NoncentralT(df, root * numpyro.sample("d", distributions.Normal()))
        numpyro.deterministic("expected", studies.mean)
        with numpyro.plate("studies", t.size):
            numpyro.sample("t", ours.Truncated(studies, low=critical), obs=t)

    chain = numpyro.infer.MCMC(numpyro.infer.NUTS(model), num_warmup=200, num_samples=300, progress_bar=False)
    chain.run(jax.random.key(0))
    d = chain.get_samples()["d"]
    assert not chain.get_extra_fields()["diverging"].any()
    assert abs(d.mean() - 0.3) < 3 * d.std() < 0.2


def test_the_manual_recovers_a_cir_process():
    found = example("A CIR process, with standard errors")
    assert found["fit"].success
    assert (abs(found["estimate"] - found["truth"]) < 2 * found["errors"]).all()
    assert_allclose(found["estimate"], [0.501, 0.053, 0.102], atol=5e-4)
    assert_allclose(found["errors"], [0.102, 0.005, 0.002], atol=5e-4)


def test_docstrings():
    with jax.enable_x64(False):
        check_examples(ours.__name__)
