"""The files that a problem's sensor entries name, and arrays that stand in for such files."""

import hashlib
import itertools
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from polycbf import _files
from polycbf._errors import BadInput
from polycbf._values import Floats

KINDS = ("points", "map", "scan", "samples")


@dataclass(frozen=True)
class SensorData:
    """A sensor file that is held in memory until a problem or a result is saved."""

    name: str
    content: bytes = field(repr=False)

    @staticmethod
    def of(kind: str, suffix: str, content: bytes) -> "SensorData":
        """The name follows from the content, because a result's digest covers it."""
        return SensorData(f"{kind}-{hashlib.sha256(content).hexdigest()[:12]}{suffix}", content)

    def store(self, folder: Path) -> Path:
        """Saves this in a folder, or in one below it if another file has taken the name."""
        spares = (folder / f"polycbf-data-{k}" / self.name for k in itertools.count(1))
        file = folder / self.name
        while os.path.lexists(file):
            if _files.content(file) == self.content:
                return file
            file = next(spares)
        if file.parent != folder:
            with _files.writing(file):
                file.parent.mkdir(exist_ok=True)
        _files.write(file, self.content)
        return file


def source(value: Any, kind: str, states: Sequence[str], key: str) -> Path | SensorData:
    """Returns the file that a user's value names, or else one that holds the value."""
    if isinstance(value, SensorData):
        return value
    if isinstance(value, str | os.PathLike) or kind == "map":
        return _files.absolute(value, key)
    if kind == "points":
        return _cloud(_columns(value, ("x", "y", "z"), 2, key))
    names = states if kind == "samples" else ("angle", "range")
    rows = _columns(value, names, len(names), key).tolist()
    lines = [",".join(names), *(",".join(map(repr, row)) for row in rows), ""]
    return SensorData.of(kind, ".csv", "\n".join(lines).encode())


def sources(document: dict[str, Any]) -> list[Any]:
    return [entry[kind] for entry, kind in entries(document)]


def arrays(document: dict[str, Any]) -> list[SensorData]:
    return [data for data in sources(document) if isinstance(data, SensorData)]


def with_sources(document: dict[str, Any], change: Callable[[Any], object]) -> dict[str, Any]:
    """Returns a problem's keys with something else in place of each sensor's file."""
    copy = dict(document)
    for key in document.keys() & {"avoid", "within"}:
        value = document[key]
        copy[key] = [_copy(item) for item in value] if isinstance(value, list) else _copy(value)
    for entry, kind in entries(copy):
        entry[kind] = change(entry[kind])
    return copy


def stored(file: Path | SensorData, folder: Path) -> Path:
    return file.store(folder) if isinstance(file, SensorData) else file


def located(document: dict[str, Any], folder: Path, given: dict[str, Any]) -> dict[str, Any]:
    """Returns the keys of a file in a folder, with sensor files that outlast that folder.

    `given` has the keys that the file was made from, whose arrays are taken over.
    """
    held = {data.name: data for data in arrays(given)}

    def locate(name: str) -> Path | SensorData:
        file = folder / name
        return held.get(file.name) or Path(os.path.realpath(file.parent)) / file.name

    return with_sources(document, locate)


def _copy(entry: Any) -> Any:
    return dict(entry) if isinstance(entry, dict) else entry


def entries(document: dict[str, Any]) -> Iterator[tuple[dict[str, Any], str]]:
    avoid = document.get("avoid")
    for entry in [*(avoid if isinstance(avoid, list) else [avoid]), document.get("within")]:
        if isinstance(entry, dict):
            for kind in KINDS:
                if entry.get(kind) and isinstance(entry[kind], str | Path | SensorData):
                    yield entry, kind


def _columns(value: Any, names: Sequence[str], least: int, key: str) -> Floats:
    """Takes the columns by name if they have names, and else in order."""
    fields = getattr(getattr(value, "dtype", None), "names", None)
    fields = list(value.keys()) if hasattr(value, "keys") else fields
    wanted = f"{key}: expected a file's name, or an array with the columns {', '.join(names)}"
    try:
        if fields is not None and any(isinstance(name, str) for name in fields):
            present = [*names[:least], *(name for name in names[least:] if name in fields)]
            value = np.ma.column_stack([np.ravel(value[name]) for name in present])
        array = np.ma.filled(np.ma.asarray(value).astype(np.float64, casting="same_kind"), np.nan)
    except (KeyError, TypeError, ValueError):
        raise BadInput(wanted) from None
    if array.ndim != 2 or not least <= array.shape[1] <= len(names):
        raise BadInput(f"{wanted}, but its shape is {array.shape}")
    return np.asarray(array, dtype=np.float64)


def _cloud(points: Floats) -> SensorData:
    """Binary PLY keeps every digit, and is quick for millions of points."""
    header = [
        "ply",
        "format binary_little_endian 1.0",
        f"element vertex {len(points)}",
        *(f"property double {axis}" for axis in "xyz"[: points.shape[1]]),
        "end_header\n",
    ]
    content = "\n".join(header).encode() + points.astype("<f8").tobytes()
    return SensorData.of("points", ".ply", content)
