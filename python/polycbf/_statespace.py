"""Takes the matrices, the names and the time step of a python-control system."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from polycbf import _values
from polycbf._errors import BadInput


def is_system(value: object) -> bool:
    return hasattr(value, "input_labels") and hasattr(value, "dt")


def expand(keys: dict[str, Any]) -> dict[str, Any]:
    """Returns the keys with matrices in place of the system under `dynamics`."""
    keys = dict(keys)
    system = keys.pop("dynamics")
    if not hasattr(system, "A"):
        kind = type(system).__name__
        raise BadInput(f"dynamics: expected a StateSpace system, as control.ss makes, not a {kind}")
    if keys.keys() & {"A", "B", "E"}:
        raise BadInput("dynamics: a system has its own matrices, so leave out A, B and E")

    states = _name(keys, "states", system.state_labels)
    inputs = _name(keys, "inputs", system.input_labels)
    disturbances = _name(keys, "disturbances", system.input_labels[len(inputs) :])
    rows = _places(states, system.state_labels, "states")
    columns = _places(inputs + disturbances, system.input_labels, "inputs")
    keys["A"] = np.asarray(system.A)[np.ix_(rows, rows)]
    for key, chosen in (("B", columns[: len(inputs)]), ("E", columns[len(inputs) :])):
        if chosen:
            keys[key] = np.asarray(system.B)[np.ix_(rows, chosen)]
    return keys | _time(system.dt, keys)


def _name(keys: dict[str, Any], key: str, labels: Sequence[str]) -> list[str]:
    """Names the ranges under a key by the system's labels, unless they have names."""
    ranges = _values.plain(keys.get(key, {}), key)
    if isinstance(ranges, list):
        names = [_spelling(label) for label in labels[: len(ranges)]]
        ranges = keys[key] = _values.named(ranges, names, key)
    return list(ranges) if isinstance(ranges, dict) else []


def _places(names: list[str], labels: Sequence[str], kind: str) -> list[int]:
    """Matches by name, or in order where the labels are only numbers such as x[0]."""
    spelt = [_spelling(label) for label in labels]
    if sorted(names) == sorted(spelt):
        return [spelt.index(name) for name in names]
    if len(names) == len(labels) and all(re.fullmatch(r".*[xu]\[\d+]", label) for label in labels):
        return list(range(len(names)))
    raise BadInput(f"dynamics: the system's {kind} are {spelt}, but ranges are given for {names}")


def _spelling(label: str) -> str:
    return re.sub(r"\W", "_", re.sub(r"\[(\d+)]", r"\1", label))


def _time(step: Any, keys: dict[str, Any]) -> dict[str, Any]:
    if step is None:
        if "discrete" not in keys:
            raise BadInput("dynamics: the system's dt is None, so give discrete=True or False")
        return {}
    own: dict[str, Any] = {"discrete": bool(step)}
    if step and step is not True:
        own["period"] = step
    for key, value in own.items():
        if keys.get(key, value) != value:
            raise BadInput(f"{key}: it is {keys[key]}, but the system's dt is {step}")
    return own if step else {}
