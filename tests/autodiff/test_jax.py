"""The adapter for JAX and NumPyro."""

import numpy as np
import pytest
from autodiff.cases import (
    CLASSES,
    LEVELS,
    SHAPES,
    adapter,
    case,
    each_function,
    each_law,
    example,
    significant_studies,
    slope_of_mean,
)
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
    jax.config.update("jax_enable_x64", x64)
    try:
        value, slope = jax.value_and_grad(ours.wrap(nctdist.logcdf), 2)(jnp.float32(-30), 1000, jnp.float32(8))
    finally:
        jax.config.update("jax_enable_x64", True)
    expected, gradient = nctdist.value_and_grad(nctdist.logcdf, -30, 1000, 8)
    assert value.dtype == slope.dtype == np.float32
    assert (value, slope) == (np.float32(expected), np.float32(gradient.nc))


def test_a_third_derivative_is_refused():
    second = jax.hessian(ours.wrap(nctdist.ncx2.cdf))
    for third in jax.grad, jax.jacfwd:
        with pytest.raises(NotImplementedError, match=r"derivatives of ncx2\.cdf, but no third"):
            third(second)(1.0, 2.0, 3.0)
    with pytest.raises(NotImplementedError, match="mean or variance"):
        jax.grad(lambda nc: ours.NoncentralT(5, nc).mean)(1.0)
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


def test_location_and_scale():
    variable, frozen = ours.NoncentralT(5, 1, loc=2, scale=3), nctdist.stats.nct(5, 1, loc=2, scale=3)
    found = variable.log_prob(4.0), variable.cdf(4.0), variable.icdf(0.2), variable.mean, variable.variance
    assert_allclose(found, [frozen.logpdf(4), frozen.cdf(4), frozen.ppf(0.2), frozen.mean(), frozen.var()], rtol=1e-14)
    assert_array_equal(jax.grad(lambda p: ours.NoncentralT(*p).cdf(jnp.inf))(jnp.array([5.0, 1, 2, 3])), 0)


def test_censoring():
    def density(nc):
        return numpyro.distributions.RightCensoredDistribution(ours.NoncentralF(3, 9, nc), True).log_prob(2.0)

    value, gradient = nctdist.value_and_grad(nctdist.ncf.logsf, 2, 3, 9, 4)
    assert_allclose(jax.value_and_grad(density)(4.0), (value, gradient.nc), rtol=1e-13)


def test_nuts_on_significant_results():
    t, df, root, critical = significant_studies()

    def model():
        studies = ours.NoncentralT(df, root * numpyro.sample("d", numpyro.distributions.Normal()))
        numpyro.sample("t", studies, obs=t)
        numpyro.factor("selection", -studies.log_sf(critical))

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
