"""Estimates the viability kernel of x' = A x + B u, with every state and input within 1.

It is taken as the states from which inputs, each held for a step, keep the state in its box at
the end of every step up to a horizon. That set is the projection of a polytope.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.linalg import expm, solve_discrete_are

from peers import ours
from peers.model import Array


def volume(a: Array, b: Array, step: float, horizon: float) -> float:
    n = len(a)
    paths = _paths(a, b, step, round(horizon / step))
    # Orthonormal coordinates for the paths from zero keep the programs well scaled.
    free = np.linalg.qr(paths[:, n:])[0]
    least = paths[:, :n] - free @ (free.T @ paths[:, :n])
    box = np.diag(1 / np.r_[np.ones(n), np.abs(free).sum(axis=0)])
    normals = np.r_[box, np.c_[least, free]]
    both = np.stack([normals, -normals], axis=1).reshape(-1, len(box))
    with TemporaryDirectory() as folder:
        file = Path(folder, "rows")
        np.c_[both, np.ones(len(both))].tofile(file)
        printed = ours.java("org.polycbf.bench.ProjectedVolume", file, str(n), str(len(box) - n))
    return float(printed.split()[0])


def _paths(a: Array, b: Array, step: float, steps: int) -> Array:
    """Each input and later state, as affine in the start and in what is added to a regulator."""
    n, m = b.shape
    flow = expm(step * np.r_[np.c_[a, b], np.zeros((m, n + m))])
    a, b = flow[:n, :n], flow[:n, n:]
    cost = solve_discrete_are(a, b, np.eye(n), np.eye(m))
    regulator = -np.linalg.solve(np.eye(m) + b.T @ cost @ b, b.T @ cost @ a)
    variables = np.eye(n + m * steps)
    state, rows = variables[:n], []
    for added in np.split(variables[n:], steps):
        held = regulator @ state + added
        state = a @ state + b @ held
        rows += [held, state]
    return np.concatenate(rows)
