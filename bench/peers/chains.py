"""Time, memory and the share of the kernel, on chains of ever more coupled states."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from peers import kernel, ours
from peers.model import Array
from peers.table import Table, progress

STATES = (2, 4, 6, 8, 12, 16, 20, 24, 30)

# The seconds for which the kernel's estimate holds an input.
STEP = 0.25


@dataclass(frozen=True)
class Chain:
    """The model x' = A x + B u, with every state and input within 1."""

    name: str
    a: Array
    b: Array
    horizon: float

    def problem(self) -> dict[str, object]:
        n, m = self.b.shape
        return {
            "states": {f"x{i + 1}": [-1, 1] for i in range(n)},
            "inputs": {f"u{j + 1}": [-1, 1] for j in range(m)},
            "A": self.a.tolist(),
            "B": self.b.tolist(),
            "alpha": 20,
            "shape": "any",
        }


def chains() -> Iterator[Chain]:
    for n in STATES:
        yield Chain("integrators", np.eye(n, k=1), np.eye(n)[:, -1:], 1.5 * n)
    for n in STATES:
        # Each mass has its position, and then its speed.
        masses = np.eye(n // 2)
        springs = np.eye(n // 2, k=1) + np.eye(n // 2, k=-1) - 2 * masses
        a = np.kron(masses, np.eye(2, k=1)) + np.kron(springs, np.eye(2, k=-1))
        yield Chain("springs", a, np.eye(n)[:, 1::2] / 2, 3)


def compare() -> Table:
    table = Table(
        *("Chain", "States", "Volume", "Kernel", "Share", "Rows", "Extra variables"),
        *("Learn CPU s", "Peak MB", "Verify CPU s"),
    )
    ours.RESULTS.mkdir(parents=True, exist_ok=True)
    for chain in chains():
        n = len(chain.a)
        progress(f"{chain.name} in {n} states")
        problem = ours.RESULTS / f"chain-of-{chain.name}-{n}.json"
        problem.write_text(json.dumps(chain.problem()), encoding="utf-8")
        result = problem.with_suffix(".result.json")
        learned = ours.run("learn", problem, "-o", result)
        verified = ours.run("verify", result)
        largest = kernel.volume(chain.a, chain.b, STEP, chain.horizon)
        table.add(
            *(chain.name, n, verified.volume, largest, verified.volume / largest),
            *(learned.summary["facets"], learned.summary.get("extra_variables", "-")),
            *(learned.cpu_seconds, learned.megabytes, verified.cpu_seconds),
        )
    return table
