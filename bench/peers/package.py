"""The Python package's filter: one call beside NumPy's clip, and a batch beside the Java filter."""

import time
from collections.abc import Callable

import numpy as np

from peers import ours
from peers.calls import PROBLEMS, Calls, workloads
from peers.table import Table

# The machine changes its speed for seconds at a time, so the sides take turns.
TURNS = 4
PASSES = 50
BATCH = 10_000


def compare() -> Table:
    table = Table(
        *("Problem, calls", "One call µs", "np.clip µs", "call / clip"),
        *("In a batch µs", "Java µs", "batch / Java", "Largest difference"),
    )
    for calls in workloads(("double-integrator", *PROBLEMS)):
        guard = ours.python_filter(calls.problem)
        turns = [
            (one_call(calls), _clip(calls), _in_a_batch(calls), calls.time("step").java)
            for _ in range(TURNS)
        ]
        single, clip, batch, java = map(min, zip(*turns, strict=True))
        table.add(
            *(f"{calls.problem}, {calls.kind}", single, clip, single / clip),
            *(batch, java, batch / java, calls.difference(guard(calls.states, calls.nominals)[0])),
        )
    return table


def one_call(calls: Calls) -> float:
    """The mean microseconds of a call from a Python loop, with the loop's own time."""
    guard = ours.python_filter(calls.problem)
    pairs = list(zip(calls.states, calls.nominals, strict=True))

    def loop() -> None:
        for state, nominal in pairs:
            guard(state, nominal)

    return _best(loop) / len(pairs)


def _clip(calls: Calls) -> float:
    nominals, low, high = list(calls.nominals), calls.model.input_low, calls.model.input_high

    def loop() -> None:
        for nominal in nominals:
            np.clip(nominal, low, high)

    return _best(loop) / len(nominals)


def _in_a_batch(calls: Calls) -> float:
    guard = ours.python_filter(calls.problem)
    rows = np.arange(BATCH) % len(calls.states)
    states, nominals = calls.states[rows], calls.nominals[rows]
    return _best(lambda: guard(states, nominals)) / BATCH


def _best(job: Callable[[], object]) -> float:
    """The microseconds of the fastest pass."""
    seconds = []
    for _ in range(PASSES):
        started = time.perf_counter()
        job()
        seconds.append(time.perf_counter() - started)
    return 1e6 * min(seconds)
