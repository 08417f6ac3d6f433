"""The compiled filter gives the closed-form answers that the library and the exports give."""

import json
import os
import pickle
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest

import polycbf
from polycbf._filter import read_tables

ROOT = Path(__file__).parents[2]
FILES = sorted((ROOT / "cli/src/test/resources/vectors").glob("*.json"))


@pytest.fixture(scope="module")
def tables():
    return dict(zip(FILES, read_tables(*FILES, allow_unproved=True), strict=True))


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    """Cubes of independent states, with an input for each, by their number."""
    files = {count: tmp_path_factory.mktemp("wide") / "cube.json" for count in (2, 3, 10, 11, 64)}
    for count, file in files.items():
        rates = {f"x{i}": f"u{i}" for i in range(count)}
        states, inputs = list(rates), list(rates.values())
        facets = np.r_[np.eye(count), -np.eye(count)].tolist()
        problem = {
            "states": {name: [-2, 2] for name in states},
            "inputs": {name: [-9, 9] for name in inputs},
            "dynamics": rates,
        }
        head = {"format": 1, "status": "undecided", "states": states, "inputs": inputs, "alpha": 2}
        piece = {"kind": "polytope", "A": facets, "b": [1] * len(facets)}
        file.write_text(json.dumps(head | {"pieces": [piece], "problem": problem}))
    return dict(zip(files, read_tables(*files.values(), allow_unproved=True), strict=True))


def number(text):
    try:
        return float(text)
    except ValueError:
        return np.nan


def cases(file, guard):
    """Reads lines as the stream format does: what cannot be read is NaN."""
    n, m = len(guard.states), len(guard.inputs)
    for question, answer in json.loads(file.read_text())["cases"]:
        values = [number(field) for field in question.replace(",", " ").split()]
        values = [np.nan] * (n + m) if len(values) > n + m else values + [np.nan] * (n + m)
        *safe, status = answer.split(",")
        yield np.array(values[:n]), np.array(values[n : n + m]), np.array(safe, float), status


def assert_agree(answer, safe, status):
    assert answer[1] == status
    tolerance = 0 if status == "passed" else 1e-7
    np.testing.assert_allclose(answer[0], safe, rtol=tolerance, atol=tolerance)


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_one_state_and_a_batch_give_the_closed_form(file, tables):
    single, batched = polycbf.Filter(tables[file]), polycbf.Filter(tables[file])
    for state, nominal, safe, status in cases(file, single):
        assert_agree(single(state, nominal), safe, status)
        # With a delay, the pickle must carry each row's inputs on their way.
        batched = pickle.loads(pickle.dumps(batched))
        for row in zip(*batched([state] * 3, [nominal] * 3), strict=True):
            assert_agree(row, safe, status)


@pytest.mark.parametrize("count", [2, 3, 10, 11, 64])
def test_any_number_of_inputs_gives_the_closed_form(count, wide):
    # Each x' = u is kept in [-1, 1] with a gain of 2, so u is cut to [-2 - 2 x, 2 - 2 x].
    x, wanted = np.random.default_rng(0).uniform(-1, 1, (2, 20, count)) * [[[1]], [[4]]]
    safe, _ = polycbf.Filter(wide[count])(x, wanted)

    np.testing.assert_allclose(safe, np.clip(wanted, -2 - 2 * x, 2 - 2 * x), atol=1e-9)


def test_damaged_tables_are_refused(tables):
    whole = tables[FILES[0]]
    for numbers in (
        b"",
        whole.numbers[:-8],
        whole.numbers + bytes(8),
        bytes(8) + whole.numbers[8:],
    ):
        with pytest.raises(polycbf.BadInput, match="damaged, or from another version"):
            polycbf.Filter(type(whole)(numbers, whole.states, whole.inputs))


FUZZ = """
import pickle, sys
import numpy as np
import _native

random = np.random.default_rng(0)
for numbers, states, inputs in pickle.load(sys.stdin.buffer):
    kernel = _native.Kernel(numbers, tuple(range(5)))
    low, high = np.array(states).T
    x = low + (high - low) * random.uniform(-0.3, 1.3, (200, len(low)))
    x[::17, 0] = np.nan
    memories = np.zeros((200, kernel._memory_width()))
    for scale in (0.1, 10, 1e300):
        safe, _ = kernel._apply_rows(x, scale * random.normal(size=(200, inputs)), memories)
        assert np.isfinite(safe).all()
    kernel._margins(x)
print("clean")
"""


@pytest.mark.slow
def test_the_c_has_no_warning_and_keeps_within_its_memory(tables, wide, tmp_path):
    if shutil.which("gcc") is None and "POLYCBF_CI" not in os.environ:
        pytest.skip("gcc is not on the PATH")
    subprocess.run(
        [
            *("gcc", "-std=c11", "-shared", "-fPIC", "-Wall", "-Wextra", "-Wshadow", "-Werror"),
            *("-fsanitize=address,undefined", "-fno-sanitize-recover=all"),
            "-DPy_LIMITED_API=0x030A0000",
            *("-isystem", sysconfig.get_paths()["include"], "-isystem", np.get_include()),
            *("-I", ROOT / "core/src/main/resources/org/polycbf/internal/export/c"),
            *(ROOT / "python/native").glob("*.c"),
            *("-lm", "-o", tmp_path / "_native.so"),
        ],
        check=True,
    )
    sanitizer = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
    filters = [
        (t.numbers, list(t.states.values()), len(t.inputs)) for t in (tables | wide).values()
    ]
    printed = subprocess.check_output(
        [sys.executable, "-c", FUZZ],
        input=pickle.dumps(filters),
        cwd=tmp_path,
        env=os.environ | {"LD_PRELOAD": sanitizer, "ASAN_OPTIONS": "detect_leaks=0"},
    )
    assert printed.strip() == b"clean"
