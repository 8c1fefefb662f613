"""Gradients inside JAX and PyMC, by the native call and by way of Python.

It needs the `jax` and `pymc` extras, and nutpie. Each measurement has a process of its own, since the frameworks start
threads and change global settings.
"""

import sys
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from multiprocessing import get_context
from typing import Any

import numpy as np
from pages import table
from variants import on_each, side_by_side

import nctdist
from nctdist._native import ufuncs

DATA = nctdist.rvs(6, 1.5, 100, rng=1)
NEEDED = ("jax", "numpyro", "pymc", "nutpie")
ROUTES = ("native", "python", "student")
ROUNDS = 7
Run = Callable[[], int]  # does some work, and returns how many gradients that took


def rates(runs: list[Run]) -> list[float]:
    """The most gradients a second of each, run in turn."""

    def rate(run: Run) -> float:
        start = time.perf_counter()
        return run() / (time.perf_counter() - start)

    return list(np.max([[rate(run) for run in runs] for _ in range(ROUNDS)], axis=0))


def _route_jax(route: str) -> None:
    import jax

    from nctdist.autodiff import _jax

    jax.config.update("jax_enable_x64", True)
    _jax.operation.cache_clear()
    if route == "python":
        _jax._has_handler = lambda: False


def _numpyro_run(free_df: bool, route: str) -> Run:
    import jax
    import numpyro
    from numpyro import distributions

    from nctdist.autodiff.jax import NoncentralT

    def model() -> None:
        nc, scale = numpyro.sample("nc", distributions.Normal(0, 5)), numpyro.sample("scale", distributions.LogNormal())
        df = numpyro.sample("df", distributions.Gamma(2, 0.1)) if free_df else 6.0
        law = distributions.StudentT(df, nc, scale) if route == "student" else NoncentralT(df, nc, 0, scale)
        numpyro.sample("x", law, obs=DATA)

    _route_jax(route)
    info = numpyro.infer.util.initialize_model(jax.random.key(0), model)
    start, step = numpyro.infer.hmc.hmc(potential_fn=info.potential_fn)

    def advance(state: Any, _: None) -> tuple[Any, Any]:
        state = step(state)
        return state, state.num_steps

    state = start(info.param_info, num_warmup=200)
    chain = jax.jit(lambda state: jax.lax.scan(advance, state, length=1000)[1].sum()).lower(state).compile()
    return lambda: int(chain(state))


def _nutpie_run(free_df: bool, route: str) -> Run:
    import nutpie
    import pymc as pm
    from pytensor.link.numba.dispatch.basic import register_funcify_and_cache_key

    from nctdist.autodiff import _pytensor, _pytensor_numba
    from nctdist.autodiff.pymc import NoncentralT

    if route == "python":
        register_funcify_and_cache_key(_pytensor.Terms)(_pytensor_numba.compile_in_python)
    with pm.Model() as model:
        nc, scale = pm.Normal("nc", 0, 5), pm.LogNormal("scale")
        df = pm.Gamma("df", 2, 0.1) if free_df else 6.0
        if route == "student":
            pm.StudentT("x", nu=df, mu=nc, sigma=scale, observed=DATA)
        else:
            NoncentralT("x", df, nc, 0, scale, observed=DATA)
    compiled = nutpie.compile_pymc_model(model)

    def run() -> int:
        trace = nutpie.sample(compiled, draws=3000, tune=300, chains=1, seed=1, progress_bar=False)
        return int(trace.sample_stats["n_steps"].sum() + trace.warmup_sample_stats["n_steps"].sum())

    return run


def nuts(make_run: Callable[[bool, str], Run], free_df: bool) -> list[str]:
    directly, *others = (make_run(free_df, route) for route in ROUTES)
    *native, python, student = rates([*on_each(directly), *others])
    return [
        side_by_side(native, ",.0f"),
        f"{python:,.0f}",
        side_by_side(np.divide(native, python), ".1f"),
        f"{student:,.0f}",
    ]


def loop(places: tuple[int, ...]) -> list[str]:
    """A gradient inside a compiled loop, beside the library's own time for it."""
    import jax

    from nctdist.autodiff.jax import wrap

    _route_jax("native")
    count, gradient = 2000, jax.grad(lambda *point: wrap(nctdist.logpdf)(*point).sum(), places)

    def descend(_: int, nc: Any) -> Any:
        return nc + 1e-12 * sum(slope.sum() for slope in gradient(DATA + 1e-12 * nc, 6 + 1e-12 * nc, nc))

    compiled = jax.jit(lambda nc: jax.lax.fori_loop(0, count, descend, nc))
    rows, function = np.array(np.broadcast_arrays(DATA, 6, 1.5, 0)), ufuncs.function_named("logpdf_grad")

    def library(size: int) -> None:
        ufuncs.run_gradient(function, sum(1 << k for k in places), rows[:, :size].copy())

    calls = (lambda: float(compiled(1.5)), 1), (partial(library, DATA.size), count), (partial(library, 0), count)
    timers = [on_each(partial(timeit.timeit, call, number=number)) for call, number in calls]
    runs = [[[timer() for timer in row] for row in timers] for _ in range(ROUNDS)]
    in_jax, with_python, python_alone = np.min(runs, axis=0) / count * 1e6
    kernel = with_python - python_alone
    return [side_by_side(in_jax, ".1f"), side_by_side(kernel, ".1f"), side_by_side(in_jax / kernel, ".2f")]


def apart(function: Callable[..., list[str]], *arguments: Any) -> list[str]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def sections() -> dict[str, str]:
    if missing := [name for name in NEEDED if find_spec(name) is None]:
        print(f"The frameworks were not measured, for want of {', '.join(missing)}.", file=sys.stderr)
        return {}
    samplers = {
        f"NumPyro {version('numpyro')}, on JAX {version('jax')}": _numpyro_run,
        f"nutpie {version('nutpie')}, on PyMC {version('pymc')}": _nutpie_run,
    }
    models = {"`nc`, `scale`": False, "`nc`, `scale`, `df`": True}
    rows = [[name, free, *apart(nuts, samplers[name], models[free])] for name in samplers for free in models]
    loops = [[label, *apart(loop, places)] for label, places in {"x, `nc`": (0, 2), "x, `df`, `nc`": (0, 1, 2)}.items()]
    return {
        "nuts": table(["Sampler", "Free", "Native", "Through Python", "Ratio", "Student's t"], rows),
        "loop": table(["Derivatives in", "In JAX, µs", "The kernel alone, µs", "Ratio"], loops),
    }
