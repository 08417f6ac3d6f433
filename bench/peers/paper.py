"""Liang and Lo's Algorithm 1 on their own solvers, beside `learn`."""

import json
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import casadi
import numpy as np
from scipy.optimize import linprog
from scipy.spatial import ConvexHull, HalfspaceIntersection

from peers import ours
from peers.model import Array, Model
from peers.table import Table, progress

PROBLEM = "jet-engine"
SAMPLES = 200
QUIET: dict[str, Any] = {"print_time": False, "ipopt.print_level": 0, "ipopt.sb": "yes"}

# A solver leaves rows on the walls a rounding error outside them. That is not held against it.
FORGIVEN = 1e-6


@dataclass(frozen=True)
class Iterate:
    a: Array
    b: Array
    feasible: bool
    seconds: float


def compare() -> Table:
    learned = ours.learn(PROBLEM)
    model = Model(ours.result(PROBLEM))
    started = time.perf_counter()
    iterates = list(_iterates(model))
    whole = time.perf_counter() - started
    seconds = sum(iterate.seconds for iterate in iterates)
    progress(f"{len(iterates)} programs: {seconds:.1f} s in IPOPT, {whole:.1f} s with set-up")
    area = _largest_sound([iterate for iterate in iterates if iterate.feasible])
    table = Table(
        "Problem", "Our area", "Its sound area", "Times larger", "Our s", "Its s", "Times faster"
    )
    table.add(
        PROBLEM,
        learned.volume,
        area,
        learned.volume / area if area else "-",
        learned.seconds,
        seconds,
        seconds / learned.seconds,
    )
    return table


def _iterates(model: Model) -> Iterator[Iterate]:
    visited = []
    for state in _breadth_first(model):
        visited.append(state)
        if np.linalg.matrix_rank(np.array(visited) - visited[0]) == len(state):
            yield _solve(model, np.array(visited))


def _breadth_first(model: Model) -> Iterator[Array]:
    """The allowed states of a grid through the first start, of about SAMPLES states."""
    n = len(model.states)
    start = np.array([model.problem["start"][0][name] for name in model.states])
    trials = np.random.default_rng(0).uniform(model.low, model.high, (10_000, n))
    share = np.mean([_allowed(model, x) for x in trials])
    spacing = (model.high - model.low) * (share / SAMPLES) ** (1 / n)
    moves = np.vstack([np.eye(n, dtype=int), -np.eye(n, dtype=int)])
    queue = deque([(0,) * n])
    seen = set(queue)
    while queue:
        node = np.array(queue.popleft())
        yield start + spacing * node
        for neighbour in node + moves:
            if tuple(neighbour) not in seen and _allowed(model, start + spacing * neighbour):
                seen.add(tuple(neighbour))
                queue.append(tuple(neighbour))


def _allowed(model: Model, x: Array) -> bool:
    state = dict(zip(model.states, x, strict=True))
    return bool(np.all((model.low <= x) & (x <= model.high))) and not any(
        all(low <= state[name] <= high for name, (low, high) in box.items())
        for box in model.problem["avoid"]
    )


def _solve(model: Model, samples: Array) -> Iterate:
    """The paper's program from the samples' hull. Only IPOPT's own run is timed."""
    guess = -ConvexHull(samples).equations
    count, n = samples.shape
    rows = casadi.SX.sym("rows", len(guess), n + 1)
    u = casadi.SX.sym("u", len(model.inputs), count)
    a, b = rows[:, :n], rows[:, n]
    h = a @ samples.T + casadi.repmat(b, 1, count)
    rates = [casadi.vertcat(*model.rates(x, u[:, k], casadi)) for k, x in enumerate(samples)]
    held = casadi.vertcat(casadi.vec(h), casadi.vec(a @ casadi.horzcat(*rates) + model.gain * h))
    # As printed, the program is solved by A = 0 and b = 0.
    lengths = casadi.sum2(a**2) - 1
    program = {
        "x": casadi.vertcat(casadi.vec(rows), casadi.vec(u)),
        "f": casadi.sum1(casadi.vec(h)),
        "g": casadi.vertcat(lengths, held),
    }
    solver = casadi.nlpsol("program", "ipopt", program, QUIET)
    free = np.full(guess.size, np.inf)
    started = time.perf_counter()
    answer = solver(
        x0=np.concatenate([guess.ravel(order="F"), np.zeros(u.numel())]),
        lbx=np.concatenate([-free, np.tile(model.input_low, count)]),
        ubx=np.concatenate([free, np.tile(model.input_high, count)]),
        lbg=0,
        ubg=np.concatenate([np.zeros(len(guess)), np.full(held.numel(), np.inf)]),
    )
    seconds = time.perf_counter() - started
    found = np.array(answer["x"])[: guess.size].reshape(guess.shape, order="F")
    return Iterate(found[:, :n], found[:, n] - FORGIVEN, solver.stats()["success"], seconds)


def _largest_sound(iterates: list[Iterate]) -> float:
    """The volume of the largest iterate that `verify` proves."""
    barrier = ours.RESULTS / "iterate.json"
    distinct = {round(_volume(iterate), 6): iterate for iterate in iterates}
    for _, iterate in sorted(distinct.items(), reverse=True):
        barrier.write_text(json.dumps({"A": iterate.a.tolist(), "b": iterate.b.tolist()}))
        verdict = ours.run("verify", ours.example(PROBLEM), "--barrier", barrier)
        if verdict.volume:
            return verdict.volume
    return 0.0


def _volume(iterate: Iterate) -> float:
    n = iterate.a.shape[1]
    ball = np.column_stack([-iterate.a, np.ones(len(iterate.b))])
    centre = linprog([0] * n + [-1], ball, iterate.b, bounds=(None, None)).x
    if centre is None:
        return np.inf
    corners = HalfspaceIntersection(-np.column_stack([iterate.a, iterate.b]), centre[:n])
    return float(ConvexHull(corners.intersections).volume)
