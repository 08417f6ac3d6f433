"""Samples are in the set, and have the moments that its closed form has."""

import json

import numpy as np
import pytest

import polycbf


def polytopes(folder, *pieces):
    """A result for the union of some boxes `|M x - centre| <= 1`, in states from -4 to 4."""
    names = [f"x{i}" for i in range(len(pieces[0][0]))]
    rows = [
        {"kind": "polytope", "A": [*m.tolist(), *(-m).tolist()], "b": [*(1 - c), *(1 + c)]}
        for m, c in pieces
    ]
    problem = {
        "states": {name: [-4, 4] for name in names},
        "inputs": {"u": [-1, 1]},
        "dynamics": dict.fromkeys(names, "u"),
    }
    file = folder / "set.json"
    head = {"format": 1, "status": "undecided", "states": names, "inputs": ["u"], "alpha": 1}
    file.write_text(json.dumps(head | {"pieces": rows, "problem": problem}))
    return polycbf.load(file)


def test_a_union_is_sampled_by_volume(tmp_path):
    result = polytopes(tmp_path, (np.eye(2), np.full(2, -2.0)), (2 * np.eye(2), np.full(2, 4.0)))
    states = result.sample(5000, seed=3)
    large = np.all(np.abs(states + 2) <= 1, axis=1)

    assert states.shape == (5000, 2)
    assert np.all(large | np.all(np.abs(states - 2) <= 0.5, axis=1))
    assert large.mean() == pytest.approx(0.8, abs=0.02)
    assert np.array_equal(states, result.sample(5000, seed=3))
    assert not np.array_equal(states, result.sample(5000, seed=4))
    assert result.sample(0).shape == (0, 2)
    with pytest.raises(polycbf.BadInput, match="whole number"):
        result.sample(-1)


def test_a_thin_slanted_set_in_many_states_is_filled(tmp_path):
    turn, _ = np.linalg.qr(np.random.default_rng(0).normal(size=(12, 12)))
    matrix = np.geomspace(1, 1e4, 12)[:, None] * turn
    centre = matrix @ np.full(12, 0.5)
    own = polytopes(tmp_path, (matrix, centre)).sample(2000) @ matrix.T - centre

    assert np.abs(own).max() <= 1 + 1e-9
    assert len(np.unique(own, axis=0)) == 2000
    np.testing.assert_allclose(own.mean(axis=0), 0, atol=0.1)
    np.testing.assert_allclose(own.var(axis=0), 1 / 3, atol=0.05)


def test_a_set_outside_the_ranges_has_no_samples(tmp_path):
    with pytest.raises(polycbf.BadInput, match="no state of the set was found"):
        polytopes(tmp_path, (np.eye(2), np.full(2, 9.0))).sample(1)
