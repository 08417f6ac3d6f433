"""cbfpy beside the whole filter step: from a state and a nominal input to the safe input."""

import os
import time
from collections.abc import Callable
from typing import Any

# What cbfpy advises for a CPU. The libraries read these when they are imported.
os.environ["JAX_PLATFORMS"] = "cpu"
os.environ["JAX_ENABLE_X64"] = "1"
os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false"
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import jax
import jax.numpy as jnp
import numpy as np
from cbfpy import CBF, CBFConfig

from peers.calls import CURVED, PROBLEMS, Calls, scaled_facets, workloads
from peers.model import Array, Model
from peers.package import one_call
from peers.table import Table

PASSES = 5
BATCH = 256

# The faster of its two solvers, at the tolerance of its examples. At the default penalties it
# gives up the condition on some of these calls.
SETTINGS = {
    "backend": "elastiqp",
    "solver_tol": 1e-6,
    "cbf_relaxation_penalty": 1e6,
    "control_relaxation_penalty": 1e7,
}


def compare() -> Table:
    table = Table(
        *("Problem, calls", "cbfpy µs", "with no Python", "Python µs", "Java µs", "C µs"),
        *("cbfpy / Python", "cbfpy / Java", "cbfpy / C", "Largest difference"),
    )
    for calls in workloads(PROBLEMS + CURVED):
        times = calls.time("step")
        before = one_call(calls)
        answers, called, looped = _filter(calls)
        python = min(before, one_call(calls))
        table.add(
            *(f"{calls.problem}, {calls.kind}", called, looped, python, times.java, times.c),
            *(called / python, called / times.java, called / times.c, calls.difference(answers)),
        )
    return table


def _filter(calls: Calls) -> tuple[Array, float, float]:
    """The answers, and a step's mean microseconds: called from Python, and in a compiled loop."""
    cbf = CBF.from_config(_config(calls.model))
    step = jax.jit(lambda state, nominal: cbf.safety_filter(state, nominal))
    loop = jax.jit(lambda *batch: jax.lax.map(lambda call: step(*call), batch))
    pairs = list(zip(calls.states, calls.nominals, strict=True))
    batches = [
        (calls.states[k : k + BATCH], calls.nominals[k : k + BATCH])
        for k in range(0, len(pairs), BATCH)
    ]
    answers = np.array([step(*pair) for pair in pairs])
    return answers, _time(step, pairs) / len(pairs), _time(loop, batches) / len(pairs)


def _time(function: Callable[..., Any], arguments: list[tuple[Array, Array]]) -> float:
    """The microseconds of all these calls, each at its best, and none with a copy to the device."""
    placed = jax.device_put(arguments)
    best = np.full(len(placed), np.inf)
    for _ in range(PASSES):
        for k, (state, nominal) in enumerate(placed):
            started = time.perf_counter()
            function(state, nominal).block_until_ready()
            seconds = time.perf_counter() - started
            best[k] = min(best[k], seconds)
    return 1e6 * float(best.sum())


def _config(model: Model) -> Any:
    class Config(CBFConfig):  # type: ignore[misc]
        def f(self, z: Any) -> Any:
            return model.drift(z, jnp)

        def g(self, z: Any) -> Any:
            slopes = jax.jacfwd(lambda u: jnp.array(model.rates(z, u, jnp)))
            return slopes(jnp.zeros(len(model.inputs)))

        def h_1(self, z: Any) -> Any:
            if model.curved:
                return jnp.array(model.heights(z, jnp))
            a, b = scaled_facets(model)
            return jnp.dot(a, z) + b

        def alpha(self, h: Any) -> Any:
            return model.gain * h

    return Config(
        len(model.states), len(model.inputs), model.input_low, model.input_high, **SETTINGS
    )
