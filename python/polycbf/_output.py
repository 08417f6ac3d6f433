"""The commands that make something of a result: `plot`, `report` and `export`."""

from pathlib import Path
from typing import Literal

from polycbf import _engine, _options
from polycbf._result import Result
from polycbf._values import FileName, Named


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

    The keywords are as for `plot`.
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
