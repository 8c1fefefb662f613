"""The adapter for PyTorch."""

import copy
import io
import itertools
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
    framework,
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

ours = adapter("torch")

import torch  # noqa: E402
from torch.func import grad, jacfwd, jacrev, vmap  # noqa: E402
from torch.fx.experimental.proxy_tensor import make_fx  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore:`torch.jit.script:DeprecationWarning")  # forward mode calls it


def doubles(*values):
    return [torch.tensor(value, dtype=torch.float64, requires_grad=True) for value in values]


@each_function
def test_the_checkers_of_torch_pass(law, name):
    function, arguments = case(law, name)
    wrapped, tensors = ours.wrap(function), doubles(*arguments)
    assert_array_equal(wrapped(*tensors).detach(), function(*arguments))
    assert torch.autograd.gradcheck(wrapped, tensors, check_forward_ad=True, check_batched_grad=True)
    assert torch.autograd.gradgradcheck(wrapped, tensors, check_fwd_over_rev=True, check_batched_grad=True)


def test_vmap_and_broadcasting_give_the_bits_of_the_kernels():
    x, df, nc = doubles([[-1.0], [2.0]], [3.0, 8, 20], 1.5)
    expected = nctdist.value_and_grad(nctdist.logsf, [[-1], [2]], [3, 8, 20], 1.5)[1]
    batched = vmap(vmap(grad(ours.wrap(nctdist.logsf), (0, 1, 2)), (None, 0, None)), (0, None, None))
    assert_array_equal(torch.stack(batched(x[:, 0], df, nc)).detach(), expected)
    ours.wrap(nctdist.logsf)(x, nc=1.5, df=df).sum().backward()
    assert_allclose(df.grad, expected.df.sum(axis=0), rtol=1e-15)
    assert_array_equal(vmap(ours.wrap(nctdist.cdf), (1, None, None))(x.detach(), 3, 1), nctdist.cdf([[-1, 2]], 3, 1))
    assert ours.wrap(nctdist.cdf)(torch.zeros(0, 1), df, 1).shape == (0, 3)


def test_every_order_of_modes_gives_one_hessian_and_refuses_a_third_derivative():
    def function(point):
        return ours.wrap(nctdist.ncx2.logpdf)(*point**2)

    (point,) = doubles([1.5, 2.0, 1.25])
    expected = torch.autograd.functional.hessian(function, point)
    assert expected.abs().min() > 0.01
    for outer, inner in itertools.product([jacfwd, jacrev], repeat=2):
        assert_allclose(outer(inner(function))(point).detach(), expected, rtol=1e-13)
        for third in jacfwd, jacrev:
            with pytest.raises(NotImplementedError, match=r"derivatives of ncx2\.logpdf, but no third"):
                third(outer(inner(function)))(point)


def test_single_precision_is_computed_in_double():
    nc = torch.tensor([8.0], requires_grad=True)
    value = ours.wrap(nctdist.logcdf)(-30.1, torch.tensor(1000), nc)
    value.backward()
    expected, gradient = nctdist.value_and_grad(nctdist.logcdf, -30.1, 1000, 8)
    assert value.dtype == nc.grad.dtype == torch.float32
    assert (value.item(), nc.grad.item()) == (np.float32(expected), np.float32(gradient.nc))
    assert ours.wrap(nctdist.cdf)(np.ones(2), 3, nc).dtype == torch.float64
    with pytest.raises(TypeError, match="complex"):
        ours.wrap(nctdist.cdf)(1j, 2, 3)


@each_law
def test_distributions(law):
    own, shapes, kind = module_of(law), SHAPES[law], getattr(ours, CLASSES[law])
    x, variable = own.ppf(LEVELS, *shapes), kind(*torch.tensor(shapes, dtype=torch.float64))
    variable = pickle.loads(pickle.dumps(copy.deepcopy(variable)))
    for method, name in {"log_prob": "logpdf", "cdf": "cdf", "log_cdf": "logcdf", "log_sf": "logsf"}.items():
        assert_array_equal(getattr(variable, method)(torch.tensor(x)), getattr(own, name)(x, *shapes))
    assert_array_equal(variable.icdf(torch.tensor(LEVELS)), x)
    assert (variable.mean, variable.variance) == (own.mean(*shapes), own.var(*shapes))
    draws = kind(torch.tensor([[1], [2]]), *shapes[1:]).expand((2, 3)).sample((5,))
    assert (draws.shape, draws.dtype) == ((5, 2, 3), torch.float32)
    with pytest.raises(ValueError, match="GreaterThan"):
        kind(-1.0, *shapes[1:], validate_args=True)

    torch.manual_seed(1)
    parameters = doubles(*shapes)
    draws = kind(*parameters).rsample((20_000,))
    assert stats.kstest(draws.detach().numpy(), own.cdf, shapes).pvalue > 0.001
    assert_allclose(torch.autograd.grad(draws.mean(), parameters), slope_of_mean(law), rtol=0.1)
    assert_allclose(torch.autograd.grad(kind(*parameters).mean, parameters), slope_of_mean(law), rtol=1e-8)


def test_draws_stay_inside_the_support_in_single_precision():
    torch.manual_seed(0)
    variable = ours.NoncentralBeta(0.01, 0.01, 1.0)
    assert variable.log_prob(variable.sample((1000,))).isfinite().all()


def test_location_and_scale():
    parameters = doubles(5, 1, 2, 3)
    variable, frozen, x = ours.NoncentralT(*parameters), nctdist.stats.nct(5, 1, loc=2, scale=3), doubles(4)[0]
    found = torch.stack([variable.log_prob(x), variable.cdf(x), variable.icdf(0.2), variable.mean, variable.variance])
    assert_allclose(found.detach(), [frozen.logpdf(4), frozen.cdf(4), frozen.ppf(0.2), frozen.mean(), frozen.var()])
    assert_array_equal(torch.autograd.grad(variable.cdf(x * torch.inf), parameters), 0)


class Likelihood(torch.nn.Module):
    X = (-1.0, 0.5, 4.0)

    def forward(self, nc):
        base = ours.NoncentralT(5, nc, validate_args=False)
        x = torch.tensor(self.X, dtype=torch.float64)
        return base.log_prob(x).sum() + ours.wrap(nctdist.logcdf)(x, 5, nc).sum()


def saved_and_loaded(program):
    file = io.BytesIO()
    torch.export.save(program, file)
    file.seek(0)
    return torch.export.load(file).module()


@pytest.mark.parametrize(
    "trace",
    [
        lambda module, nc: make_fx(module)(nc),
        lambda module, nc: saved_and_loaded(torch.export.export(module, (nc,))),
        lambda module, nc: torch.compile(module, fullgraph=True, backend="aot_eager"),
    ],
    ids=["make_fx", "export", "compile"],
)
def test_a_trace_holds_the_operation_and_not_its_result(trace):
    first, second = doubles(1, 2)
    traced = trace(Likelihood(), first)
    parts = [nctdist.value_and_grad(function, Likelihood.X, 5, 2) for function in (nctdist.logpdf, nctdist.logcdf)]
    value, slope = sum(value.sum() for value, _ in parts), sum(gradient.nc.sum() for _, gradient in parts)
    traced(first)
    assert_allclose([traced(second).item(), *torch.autograd.grad(traced(second), second)], [value, slope], rtol=1e-14)
    if isinstance(traced, torch.fx.GraphModule):
        assert_allclose([derivative(traced)(second).item() for derivative in (jacfwd, jacrev)], slope, rtol=1e-14)


def test_the_checker_of_operations_passes():
    torch.library.opcheck(torch.ops.nctdist.jet, ("ncx2_logcdf", [-1, -1, 2, -1], doubles([1, 2], [3, 4], [5, 6])))


def test_an_infinite_slope_at_an_end_does_not_make_a_gradient_nan():
    for derivative in jacfwd, jacrev:
        assert derivative(lambda s: ours.wrap(nctdist.ncx2.cdf)(0 / s, 1, 2))(torch.tensor(2.0)) == 0


def test_pickles_and_the_released_arguments():
    assert pickle.loads(pickle.dumps(ours.wrap(nctdist.cdf)))(*doubles(1), 10**10, 2) == nctdist.cdf(1, 1e10, 2)
    variable = ours.NoncentralChiSquare(*doubles(3, 4), False)  # `validate_args`
    assert variable.cdf(-1) == 0
    del variable.scale  # as the last release stored it
    assert pickle.loads(pickle.dumps(variable)).log_prob(2) == nctdist.ncx2.logpdf(2, 3, 4)


def test_the_scaled_chi_square_and_the_chi():
    assert ours.NoncentralChiSquare(*doubles(3, 4, 0.5)).cdf(1) == nctdist.ncx2.cdf(2, 3, 4)
    for point in CHI_POINTS:
        x, *parameters = doubles(*point)
        density = ours.NoncentralChi(*parameters).log_prob(x)
        assert_allclose([density.item(), *torch.autograd.grad(density, parameters[2])], true_chi(*point), rtol=1e-12)
    ends = ours.NoncentralChi(torch.tensor([0.5, 1, 2]), 2, validate_args=False)
    assert_allclose(ends.log_prob(torch.tensor([[0], [-1], [torch.inf]])), CHI_AT_ENDS, rtol=1e-6)


@each_truncation
def test_truncation(law, shapes, low, high, x):
    *density, below = true_truncation(law, shapes, low, high, x)
    parameters = doubles(*shapes)
    variable = ours.Truncated(getattr(ours, CLASSES[law])(*parameters), low, high)
    found = variable.log_prob(x)
    assert_allclose([found.item(), *torch.autograd.grad(found, parameters[-1])], density, rtol=1e-10)
    assert_allclose([variable.cdf(x).item(), variable.icdf(below).item()], [below, x], rtol=1e-11)

    torch.manual_seed(1)
    draws = variable.expand((2,)).sample((1000,)).ravel()
    assert stats.kstest(variable.cdf(draws).detach(), "uniform").pvalue > 0.001
    assert variable.support.check(torch.distributions.biject_to(variable.support)(torch.tensor(0.3)))


def test_draws_and_bounds_are_differentiable():
    def functions(nc, low):
        torch.manual_seed(0)
        variable = ours.Truncated(ours.NoncentralT(6, nc, 1, 2), low, [9, np.inf])
        return variable.rsample(), variable.log_prob(8), variable.log_cdf(8)

    assert torch.autograd.gradcheck(functions, doubles(-1, 4))


def test_censoring_holds_far_out():
    nc = torch.tensor(0.0, requires_grad=True)
    density = ours.Censored(ours.NoncentralT(30, nc), high=8).log_prob(8)
    assert density.dtype == torch.float32
    assert_allclose([density.item(), *torch.autograd.grad(density, nc)], true_log_sf(8, 30, 0), rtol=1e-6)
    with pytest.raises(ValueError, match="support"):
        ours.Censored(ours.NoncentralT(30, nc), high=8, validate_args=True).log_prob(9)
    with pytest.raises(ValueError, match="needs low < high"):
        ours.Censored(ours.NoncentralT(30, nc), 8, 8, validate_args=True)


def test_pyro_draws_from_the_classes_and_fits_them():
    pyro = framework("pyro")
    x = torch.tensor(nctdist.rvs(8, 3, 400, rng=1), dtype=torch.float32)

    def model(data=None):
        nc = pyro.sample("nc", ours.NoncentralChi(2.0, 2.0))
        with pyro.plate("data", 400):
            return pyro.sample("x", ours.Censored(ours.NoncentralT(8, nc), high=4), obs=data)

    pyro.set_rng_seed(1)
    assert model().shape == (400,)
    assert ours.NoncentralF(torch.ones(3), 9, 4).to_event(1).log_prob(torch.ones(3)).shape == ()
    guide = pyro.infer.autoguide.AutoDelta(model)
    fit = pyro.infer.SVI(model, guide, pyro.optim.Adam({"lr": 0.03}), pyro.infer.Trace_ELBO())
    for _ in range(120):
        fit.step(x.clamp(max=4))
    assert abs(guide.median()["nc"] - 3) < 0.2


def test_docstrings():
    check_examples(ours.__name__)
