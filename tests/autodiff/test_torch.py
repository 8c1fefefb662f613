"""The adapter for PyTorch."""

import copy
import itertools
import pickle

import numpy as np
import pytest
from autodiff.cases import CLASSES, LEVELS, SHAPES, adapter, case, each_function, each_law, slope_of_mean
from numpy.testing import assert_allclose, assert_array_equal
from reference import module_of
from scipy import stats

import nctdist

ours = adapter("torch")

import torch  # noqa: E402
from torch.func import grad, jacfwd, jacrev, vmap  # noqa: E402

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
        kind(-1.0, *shapes[1:])

    torch.manual_seed(1)
    parameters = doubles(*shapes)
    draws = kind(*parameters).rsample((20_000,))
    assert stats.kstest(draws.detach().numpy(), own.cdf, shapes).pvalue > 0.001
    assert_allclose(torch.autograd.grad(draws.mean(), parameters), slope_of_mean(law), rtol=0.1)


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
