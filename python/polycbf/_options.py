"""Turns keywords into a command's arguments. Each is one word, so no value can be an option."""

import re
from collections.abc import Sequence
from typing import Any, TypeAlias

from polycbf import _files, _symbolic, _values
from polycbf._errors import BadInput
from polycbf._problem import Problem
from polycbf._result import Result, load
from polycbf._values import FileName

Source: TypeAlias = Problem | Result | FileName


def opened(source: Source) -> Problem | Result:
    """Reads a file that may hold a problem or a result."""
    if isinstance(source, Problem | Result):
        return source
    if not isinstance(source, str) and not hasattr(source, "__fspath__"):
        kind = type(source).__name__
        raise BadInput(f"expected a Problem, a Result or a file's name, not a value of type {kind}")
    text = _files.content(_files.absolute(source)) or b""
    return load(source) if re.search(rb'"(format|pieces)"\s*:', text) else Problem.read(source)


def only_problem(source: Source, command: str) -> Problem:
    problem = opened(source)
    if isinstance(problem, Result):
        raise BadInput(f"this is a result, and {command} needs a problem, such as result.problem")
    return problem


def problem_of(source: Problem | Result) -> Problem:
    return source.problem if isinstance(source, Result) else source


def flags(**values: Any) -> list[str]:
    """Writes `time_limit=5` as `--time-limit=5`, and leaves out what is None."""
    return [
        f"{_flag(key)}={_values.text(value, key)}"
        for key, value in values.items()
        if value is not None
    ]


def switches(**values: bool) -> list[str]:
    return [_flag(key) for key, value in values.items() if value]


def files(**values: FileName | None) -> list[str]:
    return [
        f"{_flag(key)}={_files.absolute(value, key)}"
        for key, value in values.items()
        if value is not None
    ]


def each(key: str, values: Any) -> list[str]:
    """Repeats a flag for one name or expression, or for each in a sequence."""
    items = _values.plain(values, key)
    if items is None:
        return []
    return [
        f"{_flag(key)}={_values.text(item, key)}"
        for item in (items if isinstance(items, list) else [items])
    ]


def assignments(key: str, values: Any, names: Sequence[str] | None = None) -> list[str]:
    """Repeats a flag for each name with its value. With `names`, a sequence will do too."""
    return each(key, pairs(key, values, names))


def pairs(key: str, values: Any, names: Sequence[str] | None = None) -> list[str]:
    table = _values.plain(values, key)
    if names is not None:
        single = len(names) == 1 and isinstance(table, int | float | str) and "=" not in str(table)
        table = _values.named([table] if single else table, names, key)
    if table is None or isinstance(table, str):
        return [table] if table else []
    if not isinstance(table, dict):
        raise BadInput(f"{key}: expected a dict from names to values, but found {table!r}")
    return [f"{name}={_values.text(item, f'{key}[{name!r}]')}" for name, item in table.items()]


def starts(values: Any, problem: Problem) -> list[str]:
    states = _values.starts(_values.plain(values, "start"), problem.states)
    if states is None:
        return []
    return [
        "--start=" + ",".join(pairs("start", state, problem.states))
        for state in (states if isinstance(states, list) else [states])
    ]


def runs(problem: Problem, start: Any, nominal: Any, noise: Any, disturbance: Any) -> list[str]:
    """Returns the flags of closed-loop runs that name the problem's variables."""
    if callable(nominal) and not _symbolic.is_symbolic(nominal):
        raise BadInput(
            "nominal: a Python function cannot run here. Write the controller as text or with"
            " SymPy, or call result.filter() in a loop of your own"
        )
    if disturbance is not None and not isinstance(disturbance, str):
        names = list(problem.get("disturbances", ()))
        disturbance = ",".join(pairs("disturbance", disturbance, names)) or None
    return [
        *starts(start, problem),
        *assignments("nominal", nominal, problem.inputs),
        *assignments("noise", noise, problem.states),
        *flags(disturbance=disturbance),
    ]


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")
