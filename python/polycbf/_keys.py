"""Brings a problem's keys into the form of its file, from Python's values or from Java's text."""

import math
import os
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from polycbf import _sensors, _statespace, _symbolic, _values
from polycbf._errors import BadInput

_NUMBER = re.compile(r"-?(inf|(0|[1-9][0-9]{0,20})(\.[0-9]+)?([eE][-+]?[0-9]{1,3})?)")


def from_python(given: dict[str, Any]) -> dict[str, Any]:
    """Leaves it to Java to say what is wrong, wherever a value can be written down at all."""
    given = {key: value for key, value in given.items() if value is not None}
    if _statespace.is_system(given.get("dynamics")):
        given = _statespace.expand(given)
    keys = {
        key: value if key in ("avoid", "within", "require") else _values.plain(value, key)
        for key, value in given.items()
    }
    for key, letter in (("states", "x"), ("inputs", "u"), ("disturbances", "d")):
        if isinstance(keys.get(key), list) and all(isinstance(ends, list) for ends in keys[key]):
            keys[key] = {f"{letter}{k}": ends for k, ends in enumerate(keys[key])}
    states, inputs = (_names(keys.get(key)) for key in ("states", "inputs"))
    if states:
        _name_in_order(keys, states, inputs)
        _exact_turns(keys)
    for key in keys.keys() & {"A", "B", "E"}:
        keys[key] = _rows(keys[key], len(states))
    if "require" in keys:
        keys["require"] = _values.plain(_conditions(keys["require"], "And"), "require")
    if "avoid" in keys:
        regions = enumerate(_conditions(keys["avoid"], "Or"))
        keys["avoid"] = [_region(region, states, f"avoid[{k}]") for k, region in regions]
    if "within" in keys:
        keys["within"] = _region(keys["within"], states, "within")
    return keys


def from_text(value: Any) -> Any:
    """Turns text into a number wherever the number would be written as the same decimal."""
    if isinstance(value, dict):
        return {key: from_text(item) for key, item in value.items()}
    if isinstance(value, list):
        return [from_text(item) for item in value]
    if not isinstance(value, str):
        return value
    if not _NUMBER.fullmatch(value):
        return {"true": True, "false": False, "": None}.get(value, value)
    if value.lstrip("-").isdigit():
        return int(value)
    return float(value) if Decimal(repr(float(value))) == Decimal(value) else str(value)


def _names(ranges: Any) -> list[str]:
    return list(ranges) if isinstance(ranges, dict) else []


def _name_in_order(keys: dict[str, Any], states: list[str], inputs: list[str]) -> None:
    for key in keys.keys() & {"dynamics", "noise"}:
        keys[key] = _values.named(keys[key], states, key)
    for key in keys.keys() & {"nominal", "weights", "fallback"}:
        keys[key] = _values.named(keys[key], inputs, key)
    if "start" in keys:
        keys["start"] = _values.starts(keys["start"], states)


def _exact_turns(keys: dict[str, Any]) -> None:
    """A turn must be exact, and `math.pi` is not. In the range of an angle it can only mean pi."""
    wrapped = keys.get("wrap")
    for name, ends in keys["states"].items():
        if name in (wrapped if isinstance(wrapped, list) else [wrapped]) and isinstance(ends, list):
            keys["states"][name] = [_as_turns(end) for end in ends]


def _as_turns(end: Any) -> Any:
    if not isinstance(end, float) or not math.isfinite(end):
        return end
    halves = Fraction(end / math.pi).limit_denominator(12)
    if not halves or not math.isclose(halves * math.pi, end, rel_tol=1e-15):
        return end
    return {"1": "pi", "-1": "-pi"}.get(str(halves), f"{halves}*pi")


def _rows(matrix: Any, states: int) -> Any:
    """A flat list with an entry for each state is one column."""
    flat = isinstance(matrix, list) and not any(isinstance(row, list) for row in matrix)
    return [[entry] for entry in matrix] if flat and len(matrix) == states else matrix


def _conditions(value: Any, joint: str) -> list[Any]:
    single = isinstance(value, str) or hasattr(value, "keys") or not hasattr(value, "__iter__")
    return [
        part for item in ([value] if single else value) for part in _symbolic.parts(item, joint)
    ]


def _region(region: Any, states: list[str], key: str) -> Any:
    if _symbolic.is_symbolic(region):
        # What is avoided is the interior in any case.
        return re.sub(" ([<>]) ", r" \1= ", _values.text(region, key))
    if isinstance(region, np.ndarray) and region.ndim > 0:
        raise BadInput(
            f'{key}: give an array of points as {{"points": array, "axes": [...], "radius": r}}'
        )
    if not hasattr(region, "keys"):
        return _values.plain(region, key)
    entry = _values.table(region, key)
    for name, value in entry.items():
        is_file = isinstance(value, str | os.PathLike | _sensors.SensorData)
        if name in _sensors.KINDS and (is_file or name not in states):
            entry[name] = _sensors.source(value, name, states, f"{key}[{name!r}]")
        else:
            entry[name] = _values.plain(value, f"{key}[{name!r}]")
    return entry
