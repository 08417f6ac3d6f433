"""hj_reachability's viability kernel on a grid, beside `learn`."""

import time
from dataclasses import dataclass
from typing import Any

import hj_reachability as hj
import jax.numpy as jnp
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import RegularGridInterpolator

from peers import ours
from peers.model import Model
from peers.table import Table, progress

# Each problem's finest grid, in points per axis: the most that takes a few minutes.
FINEST = {"triple-integrator": 101, "cart-pole": 31}

# The grid reaches past the state box, so that the value has room to turn negative.
REACH = 1.2

# Time runs backward in such steps until one takes less than this share of the volume.
STEP = 0.5
SETTLED = 0.002

SAMPLES = 200_000


@dataclass(frozen=True)
class Kernel:
    points: int
    holds: NDArray[np.bool_]
    volume: float
    seconds: float


class _Dynamics(hj.ControlAndDisturbanceAffineDynamics):  # type: ignore[misc]
    def __init__(self, model: Model) -> None:
        inputs = hj.sets.Box(jnp.array(model.input_low), jnp.array(model.input_high))
        super().__init__("max", "min", inputs, hj.sets.Box(jnp.zeros(0), jnp.zeros(0)))
        self.model = model

    def open_loop_dynamics(self, state: Any, _time: Any) -> Any:
        return self.model.drift(state, jnp)

    def control_jacobian(self, state: Any, _time: Any) -> Any:
        return self.model.gains(state, jnp)

    def disturbance_jacobian(self, state: Any, _time: Any) -> Any:
        return jnp.zeros((len(state), 0))


def compare() -> Table:
    table = Table("Problem, method", "Volume", "Seconds", "Its time / ours", "Outside the finest")
    for name, most in FINEST.items():
        learned = ours.learn(name, runs=3)
        warm = ours.warm("learn", ours.example(name))
        model = Model(ours.result(name))
        n = len(model.states)
        states = np.random.default_rng(0).uniform(model.low, model.high, (SAMPLES, n))
        finest = _solve(model, most, states)
        kernels = (_solve(model, points, states) for points in range(5, most, 2))
        coarsest = next((k for k in kernels if k.volume >= learned.volume), finest)
        doomed = ~finest.holds
        outside = f"{np.mean(doomed[np.all(states @ model.a.T + model.b >= 0, axis=1)]):.1%}"
        table.add(f"{name}, `learn`", learned.volume, learned.seconds, "", outside)
        table.add("the same, warm", "", warm, "", "")
        for label, kernel in ("coarsest", coarsest), ("finest", finest):
            table.add(
                *(f"{label} grid, {kernel.points}^{n}", kernel.volume, kernel.seconds),
                *(kernel.seconds / learned.seconds, f"{np.mean(doomed[kernel.holds]):.1%}"),
            )
    return table


def _solve(model: Model, points: int, states: NDArray[np.float64]) -> Kernel:
    """Finds which of the states can stay in the box. Only the solver's steps are timed."""
    centre, half = (model.low + model.high) / 2, (model.high - model.low) / 2
    grid = hj.Grid.from_lattice_parameters_and_boundary_conditions(
        hj.sets.Box(centre - REACH * half, centre + REACH * half), (points,) * len(centre)
    )
    settings = hj.SolverSettings.with_accuracy(
        "very_high", hamiltonian_postprocessor=hj.solver.backwards_reachable_tube
    )
    dynamics = _Dynamics(model)

    def back(values: Any, span: float) -> Any:
        stepped = hj.step(settings, dynamics, grid, 0.0, values, -span, progress_bar=False)
        return stepped.block_until_ready()

    values = jnp.min(1 - jnp.abs((grid.states - centre) / half), axis=-1)
    back(values, 1e-6)  # Compiles.
    axes = [np.array(axis) for axis in grid.coordinate_vectors]
    before, share, seconds = np.inf, 1.0, 0.0
    while share < (1 - SETTLED) * before:
        started = time.perf_counter()
        values = back(values, STEP)
        seconds += time.perf_counter() - started
        holds = RegularGridInterpolator(axes, np.array(values))(states) >= 0
        before, share = share, float(np.mean(holds))
    volume = share * float(np.prod(2 * half))
    progress(f"{points} points an axis: {volume:.3f} in {seconds:.3f} s")
    return Kernel(points, holds, volume, seconds)
