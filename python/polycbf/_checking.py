"""The commands about runs: `simulate` makes one, and `calibrate` holds a model against one."""

import csv
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from polycbf import _engine, _files, _jvm, _keys, _logs, _options, _sensors
from polycbf._answers import Calibration, Run
from polycbf._options import Source
from polycbf._problem import Problem
from polycbf._result import summary_of, text_of
from polycbf._values import FileName, Named, frozen


def simulate(
    source: Source,
    *,
    start: Named | None = None,
    nominal: Named | None = None,
    time: float | None = None,
    period: float | None = None,
    noise: Named | None = None,
    delay: float | None = None,
    disturbance: Named | None = None,
    seed: int | None = None,
    unfiltered: bool = False,
    save_disturbances: bool = False,
    set: Mapping[Any, Any] | None = None,
    output: FileName | None = None,
) -> Run:
    """Runs the closed loop. A run illustrates, and proves nothing.

    Args:
        source: A result, or with `unfiltered` a problem. A file's name will do.
        start: Where it begins. The default is the first start, or else the middle of the set.
        nominal: The wanted inputs, as numbers or as expressions of the states and `t`.
        time: Its length in seconds. The default is 10, or 100 steps of a discrete problem.
        period: How long each input is held, in place of the problem's.
        noise: The most by which each state's reading is wrong, in place of the problem's.
        delay: The seconds from a reading until its input acts, in place of the problem's.
        disturbance: "none", "constant", "random", "worst", or a value for each disturbance.
        seed: Seeds the noise and a random disturbance.
        unfiltered: Whether to apply the nominal input, cut to its limits.
        save_disturbances: Whether to add a column for each disturbance.
        set: Other values for some of a problem's parameters.
        output: Where to save the run too, as CSV.
    """
    source = _options.opened(source)
    problem = _options.problem_of(source)
    with _engine.workspace() as work:
        table = work.path("run.csv", "the run") if output is None else _files.absolute(output)
        facts = work.run(
            "simulate",
            str(source._place(work)),
            *_options.runs(problem, start, nominal, noise, disturbance),
            *_options.flags(time=time, period=period, delay=delay, seed=seed, output=str(table)),
            *_options.switches(unfiltered=unfiltered, save_disturbances=save_disturbances),
            *_options.assignments("set", set),
        )
        return _run(table, problem, facts)


def calibrate(
    problem: Problem | FileName,
    log: FileName | Run | Mapping[Any, Any] | Any,
    *,
    fit: Sequence[Any] | None = None,
    margin: float | None = None,
    column: Mapping[Any, str] | None = None,
    gap: float | None = None,
    varying_inputs: bool = False,
    set: Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    plot: FileName | None = None,
    output: FileName | None = None,
) -> Calibration:
    """Holds a model against a recorded run, and widens its disturbances until they explain it.

    Args:
        problem: A problem, or its file.
        log: The columns `t`, the states and the inputs: a dict of arrays, a data frame, a `Run`,
            or a CSV or WPILib file. A row's input is the command given at its `t`. NaN means that
            a state was not read, or that an input stays as it was.
        fit: The parameters to fit first.
        margin: How much further than it must a widened range goes. The default is 1.2.
        column: The log's name for `t`, a state or an input, where it differs.
        gap: Nothing is checked across a longer step. The default is five times the usual one.
        varying_inputs: Whether the inputs changed between rows.
        set: Other values for some of the problem's parameters.
        time_limit: The seconds after which to stop, with the verdict so far.
        plot: Where to save a PNG of each state's error over time.
        output: Where to save the new problem too.
    """
    problem = _options.only_problem(problem, "calibrate")
    with _engine.workspace() as work:
        name = f"{problem._name}.yaml"
        new = work.path(name, "the new problem") if output is None else _files.absolute(output)
        facts = work.run(
            "calibrate",
            str(problem._place(work, None if output is None else new.parent)),
            *_options.files(log=_logs.place(log, work), plot=plot, output=new),
            *_options.each("fit", fit),
            *_options.assignments("column", column),
            *_options.assignments("set", set),
            *_options.flags(margin=margin, gap=gap, time_limit=time_limit),
            *_options.switches(varying_inputs=varying_inputs),
        )
        if not isinstance(log, str | os.PathLike):
            _logs.name_rows(facts)
        return Calibration(
            status=facts["status"],
            problem=_revised(new, problem, work) if "file" in facts else None,
            parameters={key: float(value) for key, value in facts.get("parameters", {}).items()},
            disturbances={
                key: (float(low), float(high))
                for key, (low, high) in facts.get("disturbances", {}).items()
            },
            summary=summary_of(facts),
            _text=text_of(facts),
        )


def _run(file: Path, problem: Problem, facts: dict[str, Any]) -> Run:
    with file.open(encoding="utf-8", newline="") as stream:
        names, *rows = csv.reader(stream)
    # A state may be called status too, so columns go by their places.
    last_state = len(problem.states)
    at = 1 + last_state + len(problem.inputs)
    status = np.array([row.pop(at) for row in rows])
    status.flags.writeable = False
    numbers = frozen(rows)
    columns = [*numbers.T[:at], status, *numbers.T[at:]]
    left_at = facts.get("left_at")
    return Run(
        states=problem.states,
        inputs=problem.inputs,
        t=numbers[:, 0],
        x=numbers[:, 1 : 1 + last_state],
        u=numbers[:, 1 + last_state : at],
        status=status,
        left_allowed_set=facts.get("left_allowed_set"),
        left_at=None if left_at is None else float(left_at),
        summary=summary_of(facts),
        _text=text_of(facts),
        _columns={name: columns[names.index(name)] for name in names},
    )


def _revised(file: Path, old: Problem, work: _engine.Workspace) -> Problem:
    document = work.run("problem", str(file), main=_jvm.DOCUMENTS)["problem"]
    keys = _sensors.located(document, file.parent, old._keys)
    # The user's comments are worth keeping, but not paths that start from the scratch folder.
    text = file.read_bytes() if old._text and not _sensors.sources(keys) else None
    return Problem._checked(_keys.from_text(keys), old._name, text)
