"""The command behind bench/compare."""

import argparse
import importlib
import subprocess
import sys

COMPARISONS = {
    "paper": "learning, beside the paper's algorithm on CasADi and IPOPT",
    "grid": "the set and the ceiling, on either side of hj_reachability's grid",
    "smt": "proving, beside z3",
    "solver": "the filter's solver, beside DAQP",
    "lifted": "the whole filter step on lifted pieces, beside DAQP",
    "tail": "the slowest filter steps, beside the period of a 1 kHz loop",
    "step": "the whole filter step, beside cbfpy",
    "package": "the Python package's filter, beside NumPy's clip and the Java filter",
    "scaling": "learning and proving planes, on ever more integrators",
    "chains": "the same with any shape, beside the viability kernel",
}


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="bench/compare",
        description="Runs polycbf beside its peers. With no name, runs every comparison.",
        epilog="\n".join(f"  {name:9} {job}" for name, job in COMPARISONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="COMPARISON")
    names = parser.parse_args().names or list(COMPARISONS)
    for name in names:
        if name not in COMPARISONS:
            parser.error(f"there is no comparison {name!r}; choose from {', '.join(COMPARISONS)}")
    if len(names) > 1:
        # JAX reads its settings once, and its users want different ones.
        runs = [
            subprocess.run([sys.executable, "-B", "-m", "peers", n], check=False) for n in names
        ]
        return int(any(run.returncode for run in runs))
    table = importlib.import_module(f"peers.{names[0]}").compare()
    print(f"## {names[0]}: {COMPARISONS[names[0]]}\n\n{table}\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
