"""DAQP beside the filter's own solver, on the same quadratic programs."""

import daqp
import numpy as np

from peers.calls import Calls, workloads
from peers.model import Array
from peers.table import Table

PASSES = 10

# What these programs do not need is off. The tolerance stays at 1e-6, looser than our 1e-9.
SETTINGS = {"eps_prox": 0, "eq_reduction": daqp.EQ_REDUCTION_OFF, "presolve": 0}
INFINITE = 1e30
OPTIMAL = 1


def compare() -> Table:
    table = Table(
        *("Problem, calls", "DAQP µs", "of which solving", "Java µs", "C µs"),
        *("DAQP / Java", "DAQP / C", "Largest difference"),
    )
    for calls in workloads():
        times = calls.time("solve")
        answers, spans = _solve(calls)
        # Each of DAQP's spans holds a reading of the clock, and ours hold none.
        set_up, solving = (max(0.0, float(span) - times.clock) for span in spans)
        whole = set_up + solving
        table.add(
            *(f"{calls.problem}, {calls.kind}", whole, solving, times.java, times.c),
            *(whole / times.java, whole / times.c, calls.difference(answers)),
        )
    return table


def _solve(calls: Calls) -> tuple[Array, Array]:
    """The answers, and the mean microseconds that DAQP reports for setting up and for solving."""
    model = calls.model
    hessian = np.eye(len(model.inputs))
    # Bounds that come before those of the rows are simple bounds on the inputs.
    upper = np.r_[model.input_high, np.full(len(model.b), INFINITE)]
    programs = [
        (hessian, -nominal, rows[:, 1:].copy(), upper, np.r_[model.input_low, -rows[:, 0]])
        for nominal, rows in zip(calls.nominals, calls.rows, strict=True)
    ]
    spans = []
    for _ in range(PASSES):
        answers, _, flags, reports = zip(
            *(daqp.solve(*program, **SETTINGS) for program in programs), strict=True
        )
        if set(flags) != {OPTIMAL}:
            raise SystemExit(f"bench/compare: DAQP's exit flags are {set(flags)}")
        spans.append([(report["setup_time"], report["solve_time"]) for report in reports])
    return np.array(answers), 1e6 * np.min(spans, axis=0).mean(axis=0)
