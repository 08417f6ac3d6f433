"""Writes a log that is held in memory as a table for `calibrate`."""

import csv
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polycbf import _engine, _files, _values
from polycbf._errors import BadInput

# The line of row 0, below the header.
_FIRST_LINE = 2


def place(log: Any, work: _engine.Workspace) -> Path:
    """Returns a file for Java to read."""
    if isinstance(log, str | os.PathLike):
        return _files.absolute(log)
    columns = {name: _cells(values, f"log[{name!r}]") for name, values in _columns(log).items()}
    lengths = {name: len(cells) for name, cells in columns.items()}
    if len(set(lengths.values())) > 1:
        raise BadInput(f"log: the columns must be equally long, but their lengths are {lengths}")
    file = work.path("log.csv", "log", _row)
    with file.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows(zip(*columns.values(), strict=True))
    return file


def name_rows(facts: dict[str, Any]) -> None:
    """Makes a summary speak of the arrays' rows, and not of the lines of their table."""
    if "first" in facts:
        facts["first"]["row"] = facts["first"].pop("line") - _FIRST_LINE
    for key in facts.keys() & {"text", "reason"}:
        facts[key] = re.sub(
            r"\bline (\d+)(?!:)\b", lambda line: f"row {int(line[1]) - _FIRST_LINE}", facts[key]
        )


def _row(line: int) -> str | None:
    return f"log, row {line - _FIRST_LINE}" if line >= _FIRST_LINE else None


def _columns(log: Any) -> dict[str, Any]:
    names = getattr(getattr(log, "dtype", None), "names", None) or getattr(log, "columns", None)
    if names is None and not hasattr(log, "keys"):
        raise BadInput("log: expected a file's name, or named columns such as a dict of arrays")
    columns = {
        _values.text(name, "log"): log[name] for name in (log.keys() if names is None else names)
    }
    # A data frame often has the time for its index.
    index = getattr(getattr(log, "index", None), "name", None)
    return {index: log.index} | columns if isinstance(index, str) else columns


def _cells(values: Any, key: str) -> list[Any]:
    array: NDArray[Any] = np.asanyarray(values)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise BadInput(f"{key}: expected one value in each row, but its shape is {array.shape}")
    if array.dtype.kind in "mM" and len(array):
        array = (array - array[0]) / np.timedelta64(1, "s")
    if array.dtype.kind == "b":
        array = array.astype(int)
    if array.dtype.kind in "OU":
        return ["" if cell is None else " ".join(str(cell).split()) for cell in array.tolist()]
    return list(array.tolist())
