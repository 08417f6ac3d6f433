"""DAQP beside the whole filter step, on the rows of lifted pieces."""

import daqp
import numpy as np

from peers.calls import Calls, workloads
from peers.model import Array, Model
from peers.solver import INFINITE, OPTIMAL, SETTINGS
from peers.table import Table

PROBLEMS = ("eight-integrators", "ten-springs")
PASSES = 5

# The weight of the extra variables. With less, DAQP fails on more of the calls.
WEIGHT = 1e-6


def compare() -> Table:
    table = Table(
        *("Problem, calls", "Rows", "DAQP µs", "of which the condition", "Java µs", "C µs"),
        *("DAQP / Java", "DAQP / C", "DAQP fails", "Largest difference"),
    )
    for calls in workloads(PROBLEMS):
        java, c, replayed = calls.time_each(PASSES)
        if not np.allclose(replayed, calls.answers, rtol=0, atol=1e-6):
            raise SystemExit(f"bench/compare: C and Java differ by {calls.difference(replayed)}")
        ours = [float(times.min(axis=0).mean()) for times in (java, c)]
        answers, solved, condition, membership = _solve(calls)
        whole = condition + membership
        table.add(
            *(f"{calls.problem}, {calls.kind}", str(len(calls.model.pieces[0]["rows"]))),
            *(whole, condition, *ours, *(whole / time for time in ours)),
            f"{1 - solved.mean():.0%}",
            calls.difference(np.where(solved[:, None] > 0, answers, calls.answers)),
        )
    return table


def _paired(model: Model) -> tuple[Array, Array, Array]:
    """The rows as low <= N (x, z) <= high. A row and its opposite are one, as in our filter."""
    bounds: dict[tuple[float, ...], list[float]] = {}
    for row in np.array(model.pieces[0]["rows"], dtype=float):
        opposite = bounds.get(tuple(-row[:-1]))
        if opposite is None:
            own = bounds.setdefault(tuple(row[:-1]), [-INFINITE, INFINITE])
            own[0] = max(own[0], -row[-1])
        else:
            opposite[1] = min(opposite[1], row[-1])
    low, high = np.array(list(bounds.values())).T
    return np.array(list(bounds)), low, high


def _solve(calls: Calls) -> tuple[Array, Array, float, float]:
    """The answers, which were solved, and the mean microseconds of the condition and membership."""
    model = calls.model
    normals, low, high = _paired(model)
    a, lift = np.hsplit(normals, [len(model.states)])
    inputs, extra = len(model.inputs), lift.shape[1]
    hessian = np.diag([1.0] * inputs + [WEIGHT] * extra)
    answers, solved, conditions, memberships = [], [], [], []
    for x, nominal in zip(calls.states, calls.nominals, strict=True):
        ahead = a @ (x + model.drift(x, np) / model.gain)
        answer, optimal, time = _best(
            hessian,
            np.r_[-nominal, np.zeros(extra)],
            np.c_[a @ model.gains(x, np) / model.gain, lift],
            np.r_[model.input_high, high - ahead],
            np.r_[model.input_low, low - ahead],
        )
        answers.append(answer[:inputs])
        solved.append(float(optimal))
        conditions.append(time)
        inside = _best(np.eye(extra), np.zeros(extra), lift, high - a @ x, low - a @ x)
        memberships.append(inside[2])
    means = float(np.mean(conditions)), float(np.mean(memberships))
    return np.array(answers), np.array(solved), *means


def _best(*program: Array) -> tuple[Array, bool, float]:
    """DAQP's answer, whether it is optimal, and the least microseconds that it reports."""
    arrays = [np.ascontiguousarray(array) for array in program]
    runs = [daqp.solve(*arrays, **SETTINGS) for _ in range(PASSES)]
    seconds = min(report["setup_time"] + report["solve_time"] for *_, report in runs)
    return runs[0][0], runs[0][2] == OPTIMAL, 1e6 * seconds
