"""Problems and results that tests share, since each start of Java takes time."""

import os
import tempfile
from pathlib import Path

import pytest

import polycbf

os.environ["MPLBACKEND"] = "agg"
# Most runs here are over before the optimising compiler could pay for itself.
os.environ.setdefault("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")


@pytest.fixture(scope="session")
def root():
    """The repository, whether or not the package under test is the one in it."""
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def cart_problem():
    return polycbf.Problem(
        parameters={"most": 1},
        states={"p": (-1, 1), "v": (-2, 2)},
        inputs={"a": ("-most", "most")},
        dynamics={"p": "v", "v": "a"},
        period=0.02,
    )


@pytest.fixture(scope="session")
def cart(cart_problem):
    """The largest safe set of this double integrator has the area 16/3."""
    return polycbf.learn(cart_problem)


@pytest.fixture(scope="session")
def slider_problem():
    """A problem that is proved at once."""
    return polycbf.Problem(
        parameters={"wall": 1},
        states={"x": (-1, 2)},
        inputs={"u": (-1, 1)},
        dynamics={"x": "u"},
        require="x <= wall",
        alpha=10,
    )


@pytest.fixture(scope="session")
def slider(slider_problem):
    """The proved set from -1 to 0.5."""
    return polycbf.verify(slider_problem, barrier={"A": [[1], [-1]], "b": [1, 0.5]})


@pytest.fixture(scope="session")
def refuted(slider_problem):
    """A set that reaches to 1.5, past the wall."""
    return polycbf.verify(slider_problem, barrier={"A": [[1], [-1]], "b": [1, 1.5]})


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """The folder for temporary files, which must be empty again after the test."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    yield folder
    assert not list(folder.iterdir())
