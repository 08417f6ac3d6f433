"""The benchmark's seeded calls to a filter, and polycbf's time on them in Java and in C."""

import json
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import numpy as np

from peers import ours
from peers.model import Array, Model
from peers.table import progress

PROBLEMS = ("jet-engine", "cart-pole", "platoon")
CURVED = ("unicycle", "five-robots")

# Every time, a peer's too, is the best of several tries, which leaves out the machine's pauses.
JMH = ("-bm", "avgt", "-wi", "1", "-w", "2s", "-i", "100", "-r", "10ms", "-foe", "true")


@dataclass(frozen=True)
class Times:
    """The mean microseconds of a call, and of one reading of the clock."""

    java: float
    c: float
    clock: float


@dataclass(frozen=True)
class Calls:
    """Each array has an entry for each call. The answers are the Java filter's."""

    problem: str
    kind: str
    model: Model
    states: Array
    nominals: Array
    rows: Array
    answers: Array

    def difference(self, answers: Array) -> str:
        """The most by which any input differs from ours."""
        return f"{np.abs(answers - self.answers).max():.0e}"

    def time(self, job: Literal["step", "solve"]) -> Times:
        """Times the whole filter on the states, or its solver alone on the rows."""
        with TemporaryDirectory() as name:
            folder = Path(name)
            self.states.tofile(folder / "states")
            self.nominals.tofile(folder / "nominals")
            self.rows.tofile(folder / "rows")
            return Times(self._time_java(job, folder), *self._time_c(job, folder))

    def time_each(self, passes: int) -> tuple[Array, Array, Array]:
        """The microseconds of each whole step in each pass, in Java and in C; and C's answers."""
        with TemporaryDirectory() as name:
            folder = Path(name)
            self.states.tofile(folder / "states")
            self.nominals.tofile(folder / "nominals")
            ours.java("org.polycbf.bench.CallTimes", ours.result(self.problem), folder, str(passes))
            java = np.fromfile(folder / "times").reshape(passes, -1)
            self._replay(folder, "each", str(len(self.states)), str(passes))
            c = np.fromfile(folder / "times").reshape(passes, -1)
            return java, c, np.fromfile(folder / "replayed").reshape(self.answers.shape)

    def _time_java(self, job: str, folder: Path) -> float:
        report = folder / "jmh.json"
        ours.java(
            *("org.openjdk.jmh.Main", f"FilterBenchmark.{job}", *JMH),
            *("-p", f"file={ours.result(self.problem)}", "-p", f"folder={folder}"),
            *("-v", "SILENT", "-rf", "json", "-rff", report),
        )
        return float(min(json.loads(report.read_bytes())[0]["primaryMetric"]["rawData"][0]))

    def _replay(self, folder: Path, *arguments: str) -> bytes:
        ours.run("export", ours.result(self.problem), "--to=c", "--name=timed", "-o", folder / "c")
        driver = Path(__file__).with_name("replay.c").resolve()
        flags = ["-O2", "-Wall", "-Wextra", "-Werror", "-include", "c/timed_filter.c"]
        subprocess.run(["gcc", *flags, str(driver), "-lm", "-o", "replay"], cwd=folder, check=True)
        return subprocess.check_output(["./replay", *arguments], cwd=folder)

    def _time_c(self, job: str, folder: Path) -> tuple[float, float]:
        printed = self._replay(folder, job, str(len(self.states)))
        replayed = np.fromfile(folder / "replayed").reshape(self.answers.shape)
        if not np.allclose(replayed, self.answers, rtol=0, atol=1e-9):
            raise SystemExit(f"bench/compare: C and Java differ by {self.difference(replayed)}")
        call, clock = map(float, printed.split())
        return call, clock


def workloads(problems: Sequence[str] = PROBLEMS) -> Iterator[Calls]:
    """For each problem, all its calls, and then those alone that the filter corrects."""
    for problem in problems:
        progress(f"Timing {problem}")
        model = Model(ours.result(problem))
        with TemporaryDirectory() as folder:
            ours.java("org.polycbf.bench.Workload", ours.result(problem), folder)
            states = np.fromfile(Path(folder, "states")).reshape(-1, len(model.states))
            nominals = np.fromfile(Path(folder, "nominals")).reshape(len(states), -1)
            answers = np.fromfile(Path(folder, "answers")).reshape(nominals.shape)
        arrays = states, nominals, _rows(model, states), answers
        corrected = (answers != nominals).any(axis=1)
        yield Calls(problem, "all", model, *arrays)
        yield Calls(problem, "corrected", model, *(array[corrected] for array in arrays))


def scaled_facets(model: Model) -> tuple[Array, Array]:
    """A and b, with each row of unit length in the state box scaled to [-1, 1]."""
    lengths = np.linalg.norm(model.a * (model.high - model.low) / 2, axis=1)
    return model.a / lengths[:, None], model.b / lengths


def _rows(model: Model, states: Array) -> Array:
    """The condition c + G u >= 0 at each state, with c first, by none of polycbf's code."""
    if "A" not in model.pieces[0]:
        # Only the whole step is timed.
        return np.zeros((len(states), 0))
    a, b = scaled_facets(model)
    rows = np.array([a @ np.c_[model.drift(x, np), model.gains(x, np)] for x in states])
    rows[:, :, 0] += model.gain * (states @ a.T + b)
    return rows
