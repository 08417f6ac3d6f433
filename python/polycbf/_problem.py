"""A problem: the system, the limits of its inputs, and the states that are allowed."""

import copy
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NoReturn

from polycbf import _documents, _engine, _files, _jvm, _keys, _sensors
from polycbf._errors import BadInput, warn_of_backup
from polycbf._values import FileName, Named

Shape = Literal["planes", "ellipsoid", "any"]


class Problem(Mapping[str, Any]):
    """A checked problem. Its keywords are the keys of the problem file, docs/problem-file.md.

        Problem(states={"p": (-1, 1), "v": (-2, 2)}, inputs={"a": (-1, 1)},
                dynamics={"p": "v", "v": "a"}, period=0.02)

    An expression is text, a number or a SymPy expression. `dynamics` may also be a python-control
    `StateSpace`, and an array may stand for a matrix or a sensor's file. A problem never changes:
    `problem["states"]` reads a key, and `replace` makes a changed copy.

    Raises:
        BadInput: naming the key that is wrong.
    """

    _keys: dict[str, Any]
    _name = "model"
    _text: bytes | None = None
    _origin: Path | None = None

    def __init__(
        self,
        *,
        parameters: Mapping[Any, Any] | None = None,
        states: Named | None = None,
        inputs: Named | None = None,
        disturbances: Named | None = None,
        define: Mapping[Any, Any] | None = None,
        dynamics: object = None,
        A: object = None,
        B: object = None,
        E: object = None,
        discrete: bool | None = None,
        wrap: Sequence[Any] | None = None,
        open: Mapping[Any, str] | None = None,
        require: object = None,
        avoid: object = None,
        within: Mapping[str, Any] | None = None,
        start: Named | None = None,
        alpha: float | str | None = None,
        period: float | str | None = None,
        noise: Named | None = None,
        delay: float | str | None = None,
        shape: Shape | None = None,
        nominal: Named | None = None,
        weights: Named | None = None,
        fallback: Named | None = None,
        **misspelt: NoReturn,
    ) -> None:
        given = {key: value for key, value in locals().items() if key not in ("self", "misspelt")}
        self._keys = _keys.from_python(given | misspelt)
        with _engine.workspace() as work:
            # Sensor files are not read yet, so a large array need not be written.
            keys = _sensors.with_sources(self._keys, lambda file: file.name)
            work.run("problem", str(self._write(work, keys)), main=_jvm.DOCUMENTS)

    @classmethod
    def read(cls, path: FileName) -> "Problem":
        """Reads a YAML or JSON problem file. Errors name the file and the line."""
        file = _files.absolute(path)
        text = _files.content(file)
        document = _engine.run("problem", str(file), main=_jvm.DOCUMENTS)["problem"]
        keys = _sensors.located(document, file.parent, {})
        problem = cls._checked(_keys.from_text(keys), name_of(file), text)
        problem._origin = file
        return problem

    @classmethod
    def _checked(cls, keys: dict[str, Any], name: str, text: bytes | None = None) -> "Problem":
        """Takes keys that Java has accepted, and perhaps the user's own text of them."""
        problem = cls.__new__(cls)
        problem._keys = {key: value for key, value in keys.items() if value is not None}
        problem._name, problem._text = name, text
        return problem

    @property
    def states(self) -> tuple[str, ...]:
        """The states' names, in the order of every vector."""
        return tuple(self._keys["states"])

    @property
    def inputs(self) -> tuple[str, ...]:
        """The inputs' names, in the order of every vector."""
        return tuple(self._keys.get("inputs", ()))

    def replace(self, **keys: Any) -> "Problem":
        """Returns a copy in which these keys have new values. `None` removes a key."""
        kept = dict(self._keys)
        if keys.get("dynamics") is not None:
            kept |= {"A": None, "B": None, "E": None}
        if keys.get("A") is not None:
            kept["dynamics"] = None
        problem = Problem(**(kept | keys))
        problem._name = self._name
        return problem

    def save(self, path: FileName) -> None:
        """Writes a problem file, whole or not at all: JSON if its name says so, and else YAML.

        Arrays that stand for sensor files are saved beside it.
        """
        file = _files.absolute(path)
        folder = Path(os.path.realpath(file.parent))
        sensors = _sensors.sources(self._keys)
        if folder / file.name in sensors:
            raise BadInput(f"{file}: it is an input too. Choose another name.")
        keys = _sensors.with_sources(
            self._keys, lambda sensor: _route(_sensors.stored(sensor, folder), folder)
        )
        if file.suffix.lower() == ".json":
            text = _documents.as_lines(keys)[0].encode()
        elif self._text and (not sensors or self._is_from(folder)):
            text = self._text
        else:
            text = _documents.as_yaml(keys).encode()
        _keep_if_proved(file)
        _files.write(file, text)

    def __getitem__(self, key: str) -> Any:
        return copy.deepcopy(self._keys[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __eq__(self, other: object) -> bool:
        """The order of the names counts, since vectors and matrices follow it."""
        return (
            isinstance(other, Problem)
            and self._keys == other._keys
            and self._order() == other._order()
        )

    def __hash__(self) -> int:
        return hash(self._order())

    def __repr__(self) -> str:
        return f"Problem({', '.join(f'{key}={value!r}' for key, value in self._keys.items())})"

    def __str__(self) -> str:
        return _documents.as_yaml(_sensors.with_sources(self._keys, lambda file: file.name)).strip()

    def _order(self) -> tuple[str, ...]:
        return (*self.states, *self.inputs, *self._keys.get("disturbances", ()))

    def _is_from(self, folder: Path) -> bool:
        return self._origin is not None and Path(os.path.realpath(self._origin.parent)) == folder

    def _place(self, work: _engine.Workspace, folder: Path | None = None) -> Path:
        """Returns a file for Java to read. Arrays go in `folder`, for an output there to name."""
        if self._origin and self._text and _files.content(self._origin) == self._text:
            return self._origin
        if self._text and not _sensors.sources(self._keys):
            # Calibrating keeps the comments of the text that it is given.
            file = work.path(f"{self._name}.yaml", "the problem")
            file.write_bytes(self._text)
            return file
        return self._write(
            work,
            _sensors.with_sources(
                self._keys, lambda file: _sensors.stored(file, folder or work.folder).as_posix()
            ),
        )

    def _write(self, work: _engine.Workspace, keys: dict[str, Any]) -> Path:
        text, lines = _documents.as_lines(keys)
        file = work.path(f"{self._name}.json", "the problem", lines.get)
        file.write_bytes(text.encode())
        return file


def name_of(file: Path) -> str:
    """Returns what titles and exports call the problem or result in a file."""
    return re.sub(r"(?i)(\.result)?\.(ya?ml|json)$", "", file.name) or "model"


def _route(file: Path, folder: Path) -> str:
    if file.drive != folder.drive:
        return file.as_posix()
    return Path(os.path.relpath(file, folder)).as_posix()


def _keep_if_proved(file: Path) -> None:
    old = _files.content(file)
    if old and re.search(rb'"status"\s*:\s*"proved"', old):
        backup = file.with_name(file.name + ".bak")
        _files.write(backup, old)
        warn_of_backup(file, backup)
