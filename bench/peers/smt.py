"""z3 on the claim that `verify --smt` writes, beside the prover."""

import time

import z3

from peers import ours
from peers.table import Table, figure, progress

PROBLEMS = ("jet-engine", "triple-integrator")

# Seconds after which z3 counts as having given up.
PATIENCE = 60

# The claim has a quantifier, and these are the tactics that z3 has for one.
TACTICS = {
    "qsat": ["qsat"],
    "qe": ["simplify", "qe", "smt"],
    "qe2": ["simplify", "qe2", "smt"],
}


def compare() -> Table:
    table = Table(
        *("Problem", "`verify` s", "Warm s", "z3 s", "With its best tactic s"),
        *("z3's best / `verify`", "z3's best / warm"),
    )
    for name in PROBLEMS:
        result = ours.result(name)
        script = ours.RESULTS / f"{name}.smt2"
        ours.run("verify", result, "--smt", script)
        whole = ours.median("verify", result).seconds
        warm = ours.warm("verify", result)
        claim = script.read_text(encoding="utf-8")
        plain = _seconds(z3.SolverFor("NRA"), claim)
        tactics = {
            t: _seconds(z3.Then("skip", *steps).solver(), claim) for t, steps in TACTICS.items()
        }
        progress(f"{name}: {tactics}")
        best = min(plain, *tactics.values())
        above = "over " if best == PATIENCE else ""
        table.add(
            *(name, whole, warm, _shown(plain), _shown(min(tactics.values()))),
            *(above + figure(best / whole), above + figure(best / warm)),
        )
    return table


def _seconds(solver: z3.Solver, claim: str) -> float:
    """Times the check alone, and not the reading of the claim."""
    solver.set(timeout=1000 * PATIENCE)
    solver.from_string(claim)
    started = time.perf_counter()
    answer = solver.check()
    seconds = time.perf_counter() - started
    if answer == z3.sat:
        raise SystemExit(f"bench/compare: z3 refutes a proved claim at {solver.model()}")
    return min(seconds, PATIENCE) if answer == z3.unsat else PATIENCE


def _shown(seconds: float) -> str:
    return "gives up" if seconds == PATIENCE else figure(seconds)
