"""How learning slows with the states, on integrators whose states and inputs are within 1."""

import json
from pathlib import Path

from peers import ours
from peers.table import Table, progress

MOST_STATES = 10

# Seconds after which a run is cut short, and keeps the best set proved by then.
PATIENCE = 120


def compare() -> Table:
    table = Table("Integrators", "States", "Share of the box", "Facets", "Learn s", "Verify s")
    chains = [[n] for n in range(2, MOST_STATES + 1)]
    products = [[2] * count for count in range(2, MOST_STATES // 2 + 1)]
    products += [[3] * count for count in range(2, MOST_STATES // 3 + 1)]
    for lengths in chains + products:
        name = f"{len(lengths)} chains of {lengths[0]}" if lengths[1:] else f"chain of {lengths[0]}"
        progress(name)
        problem = _write(lengths)
        result = problem.with_suffix(".result.json")
        learned = ours.run("learn", problem, "-o", result, "--time-limit", str(PATIENCE))
        table.add(
            name + (", cut short" if learned.summary["cut_short"] else ""),
            sum(lengths),
            learned.volume / 2 ** sum(lengths),
            learned.summary["facets"],
            learned.seconds,
            ours.run("verify", result).seconds if learned.volume else "-",
        )
    return table


def _write(lengths: list[int]) -> Path:
    """Writes the problem of independent chains of these lengths, each with its own input."""
    dynamics: dict[str, str] = {}
    for chain, length in enumerate(lengths):
        names = [f"x{chain}_{k}" for k in range(length)]
        dynamics.update(zip(names, [*names[1:], f"u{chain}"], strict=True))
    problem = {
        "states": {name: [-1, 1] for name in dynamics},
        "inputs": {f"u{chain}": [-1, 1] for chain in range(len(lengths))},
        "dynamics": dynamics,
        "alpha": 20,
    }
    ours.RESULTS.mkdir(parents=True, exist_ok=True)
    file = ours.RESULTS / f"integrators-{'-'.join(map(str, lengths))}.json"
    file.write_text(json.dumps(problem), encoding="utf-8")
    return file
