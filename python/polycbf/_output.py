"""The commands that make something of a result: `plot`, `report` and `export`."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from polycbf import _drawing, _engine, _options, _values
from polycbf._errors import BadInput
from polycbf._options import Source
from polycbf._result import Result
from polycbf._values import FileName, Named

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(
    source: Source,
    output: FileName | None = None,
    *,
    ax: "Axes | None" = None,
    axes: Sequence[Any] | None = None,
    at: Named | None = None,
    whole: bool = False,
    ceiling: bool | float = False,
    body: str | Sequence[Any] | None = None,
    radius: float | None = None,
    start: Named | None = None,
    nominal: Named | None = None,
    time: float | None = None,
    period: float | None = None,
    noise: Named | None = None,
    delay: float | None = None,
    disturbance: Named | None = None,
    seed: int | None = None,
    set: Mapping[Any, Any] | None = None,
    progress: bool | None = None,
) -> Any:
    """Draws the set, the obstacles, the vector field, and runs with and without the filter.

    With `output` it saves a PNG, needs no Matplotlib, and returns the path. Otherwise it draws with
    Matplotlib in the states' own units, and returns the axes.

    Args:
        source: A result, or a problem before learning. A file's name will do.
        output: The PNG to write.
        ax: The Matplotlib axes to draw on. The default is those of a new figure.
        axes: The two states to draw.
        at: Where to slice the other states. The default is the counterexample or the first start.
        whole: Whether to show the whole state box, however small the set is on a map.
        ceiling: Whether to run `bound` and show the states that are lost, or for how many seconds.
        body: In place of a slice, a robot at a point or an arm through several: "x, y", or
            "0, 0; cos(a), sin(a)". A list has several bodies.
        radius: That of a disc round each body's last point.
        start: Where a run begins, or several. `[]` draws no runs.

    The other keywords are as for `simulate`.
    """
    if output is None:
        _drawing.check()
    elif ax is not None:
        raise BadInput("give output or ax, but not both. To save axes, use ax.figure.savefig")
    if hasattr(axes, "plot") or hasattr(output, "plot"):
        raise BadInput("give Matplotlib's axes by their keyword, as in plot(result, ax=ax)")
    if ax is not None and not hasattr(ax, "plot"):
        kind = type(ax).__name__
        raise BadInput(f"ax: expected one of Matplotlib's axes, not a value of type {kind}")
    source = _options.opened(source)
    problem = _options.problem_of(source)
    start = _values.plain(start, "start")
    with _engine.workspace() as work:
        file = work.path("layers.json", "the picture") if output is None else output
        work.run(
            "plot",
            str(source._place(work)),
            *_options.each("axes", axes),
            *_options.assignments("at", at, problem.states),
            *_options.switches(whole=whole),
            *_ceiling(ceiling),
            *_options.each("body", body),
            *_options.runs(problem, start, nominal, noise, disturbance),
            *_options.flags(radius=radius, time=time, period=period, delay=delay, seed=seed),
            *_options.assignments("set", set),
            *_options.files(output=file),
            progress=progress,
            java_options=[
                f"-Dpolycbf.layers={output is None}",
                f"-Dpolycbf.noRuns={start == []}",
            ],
        )
        if output is not None:
            return Path(output)
        return _drawing.draw(json.loads(Path(file).read_bytes()), ax)


def report(
    result: Result | FileName,
    output: FileName,
    *,
    ceiling: bool | float = False,
    start: Named | None = None,
    nominal: Named | None = None,
    time: float | None = None,
    period: float | None = None,
    noise: Named | None = None,
    delay: float | None = None,
    disturbance: Named | None = None,
    seed: int | None = None,
    progress: bool | None = None,
) -> Path:
    """Writes one HTML page about a result, proved or not, and returns its path.

    The keywords are as for `plot`, but the page always has runs.
    """
    source = _options.opened(result)
    with _engine.workspace() as work:
        work.run(
            "report",
            str(source._place(work)),
            *_ceiling(ceiling),
            *_options.runs(_options.problem_of(source), start, nominal, noise, disturbance),
            *_options.flags(time=time, period=period, delay=delay, seed=seed),
            *_options.files(output=output),
            progress=progress,
        )
    return Path(output)


def export(
    result: Result | FileName,
    output: FileName,
    *,
    to: Literal["c", "python", "java"],
    name: str | None = None,
    package: str | None = None,
    allow_unproved: bool = False,
) -> list[Path]:
    """Writes the filter as source code with no dependencies, and returns the files.

    Args:
        result: A proved result, or its file.
        output: The folder. Only files that `export` wrote, and nobody edited, are replaced.
        to: The language.
        name: "arm" gives `arm_filter`, or `ArmFilter` in Java. The default is the name of the
            problem's or result's file, or else "model".
        package: The Java package.
        allow_unproved: Whether to export a set that is not proved.
    """
    source = _options.opened(result)
    with _engine.workspace() as work:
        facts = work.run(
            "export",
            str(source._place(work)),
            *_options.flags(to=to, name=name, package=package),
            *_options.switches(allow_unproved=allow_unproved),
            *_options.files(output=output),
        )
    return [Path(output, file) for file in facts["files"]]


def _ceiling(seconds: bool | float) -> list[str]:
    if isinstance(seconds, bool):
        return _options.switches(ceiling=seconds)
    return _options.flags(ceiling=seconds)
