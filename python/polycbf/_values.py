"""Turns what Python users write into the numbers, text, lists and tables of a problem file."""

import math
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polycbf import _symbolic
from polycbf._errors import BadInput

FileName: TypeAlias = str | os.PathLike[str]
Floats: TypeAlias = NDArray[np.float64]

# A value for each of some names: a mapping, or a sequence in the problem's order.
Named: TypeAlias = Mapping[Any, Any] | Sequence[Any] | ArrayLike


def plain(value: Any, key: str) -> Any:
    """Returns a copy made of dicts, lists, text and numbers. Errors call the value `key`."""
    if _symbolic.is_symbolic(value):
        return plain(_symbolic.plain(value, key), key)
    if isinstance(value, np.generic | numbers.Number | str | None):
        return _scalar(value, key)
    if hasattr(value, "keys"):
        return {name: plain(item, f"{key}[{name!r}]") for name, item in table(value, key).items()}
    if hasattr(value, "__array__"):
        return plain(np.asanyarray(value).tolist(), key)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [plain(item, f"{key}[{k}]") for k, item in enumerate(value)]
    advice = ". A proof needs a formula: write it as text, or with SymPy" if callable(value) else ""
    if hasattr(value, "A") and hasattr(value, "B"):
        advice = ". Give its matrices as A and B. If it is discrete, add discrete=True and a period"
    raise BadInput(f"{key}: cannot use a value of type {type(value).__name__}{advice}")


def table(value: Any, key: str) -> dict[str, Any]:
    """Returns a mapping with its keys, which may be symbols, as text."""
    entries = {}
    for symbol, item in dict(value).items():
        name = text(symbol, key)
        if name in entries:
            raise BadInput(f"{key}: {name!r} is given twice")
        entries[name] = item
    return entries


def text(value: Any, key: str) -> str:
    """Returns one number, name or expression. A float reads back as the same double."""
    single = plain(value, key)
    if not isinstance(single, str | int | float):
        raise BadInput(f"{key}: expected one number, name or expression, but found {single!r}")
    return str(single)


def named(value: Any, names: Sequence[str], key: str) -> Any:
    """Gives the items of a plain list their names. Anything else is returned as it is."""
    if not isinstance(value, list):
        return value
    if len(value) != len(names):
        wanted = ", ".join(names)
        raise BadInput(f"{key}: expected a value for each of [{wanted}], but found {len(value)}")
    return dict(zip(names, value, strict=True))


def starts(value: Any, states: Sequence[str]) -> Any:
    """Names the values of one plain state, or of each in a list."""
    if isinstance(value, list) and all(isinstance(item, list | dict) for item in value):
        return [named(item, states, f"start[{k}]") for k, item in enumerate(value)]
    return named(value, states, "start")


def frozen(values: ArrayLike) -> Floats:
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array


def _scalar(value: Any, key: str) -> bool | int | float | str | None:
    if value is None:
        return None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, str | numbers.Rational | Decimal):
        return str(value)
    if not isinstance(value, float | np.floating) or math.isnan(value):
        raise BadInput(f"{key}: expected a real number, but found {value}")
    return float(value) if float(value) == value else str(value)
