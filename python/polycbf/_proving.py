"""The commands that prove something: `learn`, `verify`, `bound` and `sweep`."""

import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from polycbf import _documents, _engine, _files, _keys, _options, _sensors, _values
from polycbf._answers import Ceiling, SweepPoint
from polycbf._errors import BadInput, warn_of_backup
from polycbf._options import Source
from polycbf._problem import Problem, Shape
from polycbf._result import Result, collect, summary_of, text_of
from polycbf._values import FileName, Named

Method = Literal["auto", "paper"]


def learn(
    problem: Problem | FileName,
    *,
    shape: Shape | None = None,
    pieces: int | None = None,
    facets: int | None = None,
    start: Named | None = None,
    from_: Result | FileName | None = None,
    method: Method | None = None,
    samples: int | None = None,
    set: Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    output: FileName | None = None,
    progress: bool | None = None,
) -> Result:
    """Learns a safe set and proves it. Finding none is no error, so check the result's `status`.

    Ctrl-C returns the best set proved so far. If there is none yet, or if it is pressed twice, it
    raises `KeyboardInterrupt` as usual.

    Args:
        problem: A problem, or its file.
        shape: The kind of set. The default is the problem's, or else "any": whatever is largest.
            With `from_` or the paper's method, it is as for the command.
        pieces: The most pieces in the set. More can reach round obstacles. The default is 1.
        facets: The most facets in a piece.
        start: A state that the set must hold, or several, in place of the problem's.
        from_: An earlier result to start from.
        method: "paper" is the method of docs/paper.md.
        samples: About how many states that method's grid has.
        set: Other values for some of the problem's parameters.
        time_limit: The seconds after which to stop, with the best set proved so far.
        seed: Seeds all random choices. The default is 0.
        threads: The result does not depend on it. The default is one for each core.
        output: Where to save the result too.
        progress: Whether to show it. By default, a terminal or a notebook does.
    """
    problem = _options.only_problem(problem, "learn")
    with _engine.workspace() as work:
        saved = _result_file(work, output)
        facts = work.run(
            "learn",
            str(problem._place(work, None if output is None else saved.parent)),
            *_learning(work, problem, shape, start, from_, method, set),
            *_options.flags(pieces=pieces, facets=facets, samples=samples, seed=seed),
            *_options.flags(threads=threads, time_limit=time_limit, output=str(saved)),
            progress=progress,
            keeps_best=True,
        )
        if work.interrupted and facts["status"] != "proved":
            raise KeyboardInterrupt
        return _collect(saved, problem, facts)


def verify(
    source: Source,
    *,
    barrier: Mapping[str, Any] | Result | FileName | None = None,
    set: Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    smt: FileName | None = None,
    output: FileName | None = None,
) -> Result:
    """Proves a result again from nothing, or proves a set from elsewhere for a problem.

    Args:
        source: A result, or with `barrier` a problem. A file's name will do.
        barrier: `{"A": A, "b": b}` for the polytope `A @ x + b >= 0`, or `{"h": [...]}` for the
            states at which no expression is negative. It may also be a result, or a file.
        set: Other values for some of the problem's parameters.
        time_limit: The seconds after which to answer "undecided".
        smt: Where to write the claim's negation as SMT-LIB, for a second opinion.
        output: Where to save the result too.
    """
    source = _options.opened(source)
    with _engine.workspace() as work:
        saved = _result_file(work, output)
        facts = work.run(
            "verify",
            str(source._place(work, None if output is None else saved.parent)),
            *_options.files(barrier=_barrier(work, barrier), smt=smt, output=saved),
            *_options.assignments("set", set),
            *_options.flags(time_limit=time_limit),
        )
        return _collect(saved, _options.problem_of(source), facts)


def bound(
    source: Source,
    *,
    set: Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Ceiling:
    """Proves a ceiling on the volume of every safe set, and holds a result against it.

    More time gives a lower ceiling, and the default `time_limit` is 20 seconds. Ctrl-C returns
    the lowest so far. The other keywords are as for `learn`.
    """
    source = _options.opened(source)
    with _engine.workspace() as work:
        facts = work.run(
            "bound",
            str(source._place(work)),
            *_options.assignments("set", set),
            *_options.flags(time_limit=time_limit, seed=seed, threads=threads),
            progress=progress,
            keeps_best=True,
        )
        if work.interrupted and "ceiling" not in facts:
            raise KeyboardInterrupt
    share = facts.get("share_of_ceiling")
    return Ceiling(
        ceiling=float(facts.get("ceiling", math.inf)),
        ceiling_proved=facts.get("ceiling_proved", False),
        share_of_ceiling=None if share is None else float(share),
        summary=summary_of(facts),
        _text=text_of(facts),
    )


def sweep(
    problem: Problem | FileName,
    vary: Mapping[Any, Any],
    *,
    output: FileName | None = None,
    shape: Shape | None = None,
    pieces: int | None = None,
    facets: int | None = None,
    start: Named | None = None,
    from_: Result | FileName | None = None,
    method: Method | None = None,
    samples: int | None = None,
    set: Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> list[SweepPoint]:
    """Learns for every combination of some parameters' values. The last one changes fastest.

    Args:
        problem: A problem, or its file.
        vary: For each parameter, its values.
        output: A folder in which to keep the results, a table and a picture. A sweep that was
            stopped resumes from it.

    The other keywords are as for `learn`, and apply to each point.
    """
    problem = _options.only_problem(problem, "sweep")
    with _engine.workspace() as work:
        folder = work.path("sweep", "the sweep") if output is None else _files.absolute(output)
        if _sensors.arrays(problem._keys):
            with _files.writing(folder):
                folder.mkdir(parents=True, exist_ok=True)
        facts = work.run(
            "sweep",
            str(problem._place(work, folder)),
            *_varied(vary),
            *_learning(work, problem, shape, start, from_, method, set),
            *_options.flags(pieces=pieces, facets=facets, samples=samples, seed=seed),
            *_options.flags(threads=threads, time_limit=time_limit, output=str(folder)),
            progress=progress,
        )
        return [
            SweepPoint(
                values=_keys.from_text(point["values"]),
                status=point["status"],
                volume=float(point["volume"]),
                reason=work.reword(point.get("reason", "")),
                result=collect(Path(point["file"]), problem, {}) if "file" in point else None,
            )
            for point in facts["points"]
        ]


def _learning(
    work: _engine.Workspace,
    problem: Problem,
    shape: Shape | None,
    start: Named | None,
    earlier: Result | FileName | None,
    method: Method | None,
    parameters: Mapping[Any, Any] | None,
) -> list[str]:
    free = "shape" not in problem and earlier is None and str(method).lower() != "paper"
    return [
        *_options.flags(shape="any" if shape is None and free else shape, method=method),
        *_options.starts(start, problem),
        *_options.files(
            **{"from": earlier._place(work) if isinstance(earlier, Result) else earlier}
        ),
        *_options.assignments("set", parameters),
    ]


def _varied(vary: Mapping[Any, Any]) -> list[str]:
    table = _values.plain(vary, "vary")
    if not isinstance(table, dict) or not all(isinstance(row, list) for row in table.values()):
        raise BadInput("vary: expected a dict with a list of values for each parameter")
    return [
        f"--vary={name}=" + ",".join(_values.text(value, f"vary[{name!r}]") for value in values)
        for name, values in table.items()
    ]


def _barrier(
    work: _engine.Workspace, barrier: Mapping[str, Any] | Result | FileName | None
) -> FileName | None:
    if isinstance(barrier, Result):
        return barrier._place(work)
    if not isinstance(barrier, Mapping | str | os.PathLike | None):
        raise BadInput('barrier: expected {"A": A, "b": b} or {"h": [...]}, a result or a file')
    if not isinstance(barrier, Mapping):
        return barrier
    text, lines = _documents.as_lines(_values.plain(barrier, "barrier"))
    file = work.path(
        "barrier.json", "barrier", {k: f"barrier {key}" for k, key in lines.items()}.get
    )
    file.write_bytes(text.encode())
    return file


def _result_file(work: _engine.Workspace, output: FileName | None) -> Path:
    if output is None:
        return work.path("result.json", "the result")
    return _files.absolute(output, "output")


def _collect(file: Path, problem: Problem, facts: dict[str, Any]) -> Result:
    if "file" not in facts:
        raise TimeoutError("time ran out while the files were read. Give a longer time_limit.")
    if "backup" in facts:
        warn_of_backup(file, facts["backup"])
    return collect(file, problem, facts)
