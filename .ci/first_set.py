"""A newcomer's first program. It needs no extra, and no program but those that pip installed."""

import shutil
from pathlib import Path

import numpy as np

import polycbf

assert not any(map(shutil.which, ["java", "mvn", "cc", "gcc"]))

problem = polycbf.Problem(
    states={"p": (-1, 1), "v": (-2, 2)},
    inputs={"a": (-1, 1)},
    dynamics={"p": "v", "v": "a"},
    period=0.02,
)
result = polycbf.learn(problem)
assert result.status == "proved"
assert result.volume > 5

guard = result.filter()
u, status = guard([0.75, 0.69], [1.0])
assert status == "corrected"
assert u[0] < 0

starts = result.sample(100, seed=0)
_, statuses = guard(starts, np.ones((100, 1)))
assert set(statuses) <= {"passed", "corrected"}

result.save("cart.result.json")
assert polycbf.load("cart.result.json").volume == result.volume

polycbf.report(result, "cart.html")
assert Path("cart.html").stat().st_size > 0
