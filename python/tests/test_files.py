"""Problems and results, in memory and on disk."""

import dataclasses
import json
import pickle
import re
import shutil

import numpy as np
import pytest

import polycbf
from polycbf import BadInput, Problem

SQUARE = [[1, 0], [-1, 0], [0, 1], [0, -1]]


@pytest.fixture(scope="module")
def cloud():
    """A square that just clears a point of a cloud that was given as an array."""
    problem = Problem(
        states={"x": (0, 4), "y": (0, 4)},
        inputs={"vx": (-1, 1), "vy": (-1, 1)},
        dynamics=["vx", "vy"],
        avoid={
            "points": np.array([[2.25 + 1e-7, 1.5], [3, 3]]),
            "axes": ("x", "y"),
            "radius": 0.25,
        },
    )
    return polycbf.verify(problem, barrier={"A": SQUARE, "b": [0, 2, 0, 4]})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dynamics": {"p": "v", "v": "q"}}, "dynamics['v']: unknown name 'q'"),
        ({"perod": 1}, "perod: unknown key 'perod'; did you mean 'period'?"),
        ({"require": ["p <= 1", "v\n: $(x) '\"\\"]}, "require[1]: "),
    ],
)
def test_an_error_names_the_key(cart_problem, scratch, change, message):
    with pytest.raises(BadInput, match="^" + re.escape(message)):
        cart_problem.replace(**change)


def test_an_error_in_a_file_names_its_line(tmp_path):
    file = tmp_path / "bad.yaml"
    file.write_text("states: {x: [0, 1]}\n\ndynamics: {x: y}\n")
    with pytest.raises(ValueError, match=re.escape(f"{file}, line 3: unknown name 'y'")):
        Problem.read(file)


@pytest.mark.parametrize("name", ["θ 1.yaml", "saved.json"])
def test_a_problem_reads_back_as_it_was_saved(tmp_path, name):
    problem = Problem(
        parameters={"null": 0.1 + 0.2, "tiny": 1e-300, "long": "0.10000000000000000001"},
        states={"θ": (-1, "max(1, 2)"), "no": (0, 1)},
        inputs={"u": (-np.inf, np.inf)},
        dynamics={"θ": "u*null", "no": "-no"},
        discrete=False,
    )

    problem.save(tmp_path / name)

    assert Problem.read(tmp_path / name) == problem == pickle.loads(pickle.dumps(problem))
    assert [file.name for file in tmp_path.iterdir()] == [name]


def test_a_problem_does_not_change_with_its_file_or_its_values(tmp_path):
    file = tmp_path / "slider.yaml"
    text = "# Mine\nstates: {x: [0, 1]}\ninputs: {u: [-1, 1]}\ndynamics: {x: u}\n"
    file.write_text(text)
    problem = Problem.read(file)
    file.write_text("gone")
    problem["states"]["x"][1] = 5

    assert polycbf.verify(problem, barrier={"A": [[1], [-1]], "b": [0, 2]}).status == "refuted"
    problem.save(file)
    assert file.read_text() == text


def test_a_saved_problem_still_finds_its_map(root, tmp_path):
    problem = Problem.read(root / "examples" / "office-map.yaml")

    problem.save(tmp_path / "moved.yaml")

    assert Problem.read(tmp_path / "moved.yaml") == problem
    assert problem["avoid"][0]["map"] == root / "examples" / "data" / "office.yaml"


def test_a_result_keeps_every_decimal(cart, tmp_path):
    cart.save(tmp_path / "cart.json")
    loaded = pickle.loads(pickle.dumps(polycbf.load(tmp_path / "cart.json")))

    assert (loaded.status, loaded.volume, loaded.problem) == ("proved", cart.volume, cart.problem)
    assert np.array_equal(loaded.pieces[0].A, cart.pieces[0].A)
    with pytest.raises(dataclasses.FrozenInstanceError):
        loaded.status = "none"


def test_an_edited_result_is_not_proved(slider, tmp_path):
    file = tmp_path / "edited.json"
    slider.save(file)
    document = json.loads(file.read_text())
    document["pieces"][0]["b"][1] = 1.5
    file.write_text(json.dumps(document))

    edited = polycbf.load(file)

    assert edited.status == "undecided"
    assert "edited" in edited.reason
    with pytest.raises(BadInput, match=r"edited\.json"):
        polycbf.export(edited, tmp_path / "filter", to="c")


def test_a_proved_result_is_not_lost(slider, refuted, slider_problem, tmp_path):
    file, backup = tmp_path / "r.json", tmp_path / "r.json.bak"
    slider.save(file)
    proved = file.read_bytes()
    for other in (refuted, slider_problem):
        file.write_bytes(proved)
        with pytest.warns(UserWarning, match="is kept as"):
            other.save(file)
        assert backup.read_bytes() == proved != file.read_bytes()
        backup.unlink()


def test_a_folder_that_is_missing_is_bad_input(slider, cloud, tmp_path):
    for thing in (slider, slider.problem, cloud):
        with pytest.raises(BadInput, match="gone"):
            thing.save(tmp_path / "gone" / "file.json")


def test_a_cloud_arrives_in_double_precision(cloud):
    entry = cloud.problem["avoid"][0] | {"points": [[2.25 - 1e-7, 1.5]]}
    nearer = polycbf.verify(cloud.problem.replace(avoid=entry), barrier=cloud)
    assert cloud.status == "proved"
    assert nearer.status != "proved"


def test_an_array_is_saved_beside_the_result_and_replaces_no_file(cloud, tmp_path, scratch):
    folder = tmp_path / "first"
    folder.mkdir()
    cloud.problem.save(folder / "problem.yaml")
    [taken] = folder.glob("*.ply")
    taken.write_text("mine")

    pickle.loads(pickle.dumps(cloud)).save(folder / "result.json")

    assert taken.read_text() == "mine"
    moved = shutil.move(folder, tmp_path / "second")
    assert polycbf.verify(f"{moved}/result.json").status == "proved"


@pytest.mark.slow
def test_the_files_of_a_sweep_keep_their_array(cloud, tmp_path, scratch):
    problem = cloud.problem.replace(parameters={"unused": 1})

    polycbf.sweep(problem, {"unused": [1]}, output=tmp_path / "study", shape="planes")

    assert polycbf.verify(tmp_path / "study" / "unused=1.result.json").status == "proved"


@pytest.mark.parametrize("points", [np.zeros((3, 5)), np.zeros(3), [["a", "b"]], {"x": [1]}])
def test_an_array_that_is_no_cloud_is_refused(points):
    with pytest.raises(BadInput, match=re.escape("avoid[0]['points']: expected")):
        Problem(states={"x": (0, 1)}, avoid=[{"points": points}])


def test_allowed_states_may_be_an_array(slider_problem):
    problem = slider_problem.replace(within={"samples": [[0.0], [0.5]], "spacing": [0.5]})
    found = polycbf.verify(problem, barrier={"A": [[1], [-1]], "b": [0.2, 0.7]})
    assert found.status == "proved"


def test_a_missing_folder_is_named(slider_problem, tmp_path):
    with pytest.raises(polycbf.BadInput, match="absent: there is no such folder"):
        slider_problem.save(tmp_path / "absent" / "slider.yaml")
