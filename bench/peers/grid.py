"""hj_reachability's viability kernel on a grid, between `learn` and `bound`."""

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
from peers.table import Table, progress, rounded_up

# Each problem's finest grid, in points per axis: the most that takes a few minutes.
FINEST = {"triple-integrator": 101, "cart-pole": 31, "circling-car": 161}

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
        model = Model(ours.result(name))
        n = len(model.states)
        states = np.random.default_rng(0).uniform(model.low, model.high, (SAMPLES, n))
        finest = _solve(model, most, states)
        kernels = (_solve(model, points, states) for points in range(5, most, 2))
        coarsest = next((k for k in kernels if k.volume >= learned.volume), finest)
        doomed = ~finest.holds
        outside = f"{np.mean(doomed[model.holds(states)]):.1%}"
        table.add(f"{name}, `learn`", learned.volume, learned.seconds, "", outside)
        if name not in ours.OPTIONS:
            table.add("the same, warm", "", ours.warm("learn", ours.example(name)), "", "")
        for label, kernel in ("coarsest", coarsest), ("finest", finest):
            table.add(
                *(f"{label} grid, {kernel.points}^{n}", kernel.volume, kernel.seconds),
                *(kernel.seconds / learned.seconds, f"{np.mean(doomed[kernel.holds]):.1%}"),
            )
        bound = ours.ceiling(name)
        table.add("ceiling, `bound`", rounded_up(bound.summary["ceiling"]), bound.seconds, "", "")
    return table


def _solve(model: Model, points: int, states: NDArray[np.float64]) -> Kernel:
    """Finds which of the states can stay allowed. Only the solver's steps are timed."""
    centre, half = (model.low + model.high) / 2, (model.high - model.low) / 2
    wraps = np.isin(model.states, model.problem.get("wrap", []))
    reach = np.where(wraps, 1, REACH) * half
    grid = hj.Grid.from_lattice_parameters_and_boundary_conditions(
        hj.sets.Box(centre - reach, centre + reach),
        (points,) * len(centre),
        periodic_dims=tuple(np.flatnonzero(wraps).tolist()),
    )
    settings = hj.SolverSettings.with_accuracy(
        "very_high", hamiltonian_postprocessor=hj.solver.backwards_reachable_tube
    )
    dynamics = _Dynamics(model)

    def back(values: Any, span: float) -> Any:
        stepped = hj.step(settings, dynamics, grid, 0.0, values, -span, progress_bar=False)
        return stepped.block_until_ready()

    values = jnp.min((1 - jnp.abs((grid.states - centre) / half))[..., ~wraps], axis=-1)
    for block in model.problem.get("avoid", []):
        values = jnp.minimum(values, _outside(block, model, grid.states))
    back(values, 1e-6)  # Compiles.
    # An angle's axis stops one point short of the seam, where its first value repeats.
    axes = [
        np.r_[axis, high] if wrapped else np.array(axis)
        for axis, high, wrapped in zip(grid.coordinate_vectors, model.high, wraps, strict=True)
    ]
    seams = [(0, int(wrapped)) for wrapped in wraps]
    before, share, seconds = np.inf, 1.0, 0.0
    while share < (1 - SETTLED) * before:
        started = time.perf_counter()
        values = back(values, STEP)
        seconds += time.perf_counter() - started
        closed = np.pad(np.array(values), seams, mode="wrap")
        holds = RegularGridInterpolator(axes, closed, bounds_error=False)(states) >= 0
        before, share = share, float(np.mean(holds))
    volume = share * float(np.prod(2 * half))
    progress(f"{points} points an axis: {volume:.3f} in {seconds:.3f} s")
    return Kernel(points, holds, volume, seconds)


def _outside(block: dict[str, list[float]], model: Model, states: Any) -> Any:
    """How far states are outside a box that is to be avoided, in half-widths."""
    gaps = []
    for name, (low, high) in block.items():
        i = model.states.index(name)
        gap = jnp.maximum(low - states[..., i], states[..., i] - high)
        gaps.append(2 * gap / (model.high[i] - model.low[i]))
    return jnp.max(jnp.stack(gaps), axis=0)
