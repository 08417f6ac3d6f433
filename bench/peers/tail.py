"""The slowest steps of a filter in many states, inside its set and outside."""

from dataclasses import replace

import numpy as np

from peers.calls import workloads
from peers.table import Table

PROBLEMS = ("quadrotor",)
PASSES = 5

# How many times as far from the middle of the calls the states outside are.
OUTSIDE = 1.25


def compare() -> Table:
    table = Table(
        *("Problem, states", "Language", "Median µs", "99.9% µs"),
        *("Most µs", "99.9% µs with the machine's pauses"),
    )
    for calls in workloads(PROBLEMS):
        if calls.kind != "all":
            continue
        middle = calls.states.mean(axis=0)
        beyond = replace(calls, states=middle + OUTSIDE * (calls.states - middle))
        for where, some in (("inside", calls), ("mostly outside", beyond)):
            java, c, _ = some.time_each(PASSES)
            for language, times in (("Java", java), ("C", c)):
                best = np.percentile(times.min(axis=0), [50, 99.9, 100])
                raw = float(np.percentile(times, 99.9))
                table.add(f"{calls.problem}, {where}", language, *map(float, best), raw)
    return table
