"""The safety filter, which runs the C export's solver."""

from __future__ import annotations

import base64
import enum
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polycbf import _engine
from polycbf._errors import BadInput
from polycbf._native import Kernel
from polycbf._values import Floats, Named


class Status(str, enum.Enum):
    """What a filter did. Each equals its name in lower case. Only the first two are guaranteed."""

    __module__ = "polycbf"

    PASSED = "passed"
    """The nominal input was safe, and is returned bit for bit."""
    CORRECTED = "corrected"
    """The nearest safe input is returned."""
    RECOVERING = "recovering"
    """The state is outside the set, or past an open side."""
    INFEASIBLE = "infeasible"
    """No input meets the barrier condition. The set is not proved."""
    INVALID = "invalid"
    """A value was not finite, so the fallback took the nominal input's place."""

    def __str__(self) -> str:
        return self.value

    def __repr__(self) -> str:
        return repr(self.value)


_STATUSES = tuple(Status)
_WORDS = np.array([status.value for status in Status])


@dataclass(frozen=True)
class Tables:
    """All that a filter is made from. Each state and input has its range, by name."""

    numbers: bytes
    states: dict[str, tuple[float, float]]
    inputs: dict[str, tuple[float, float]]


def read_tables(*results: Path, allow_unproved: bool) -> list[Tables]:
    """Has Java derive the filters of some result files."""
    answer = _engine.run(
        "any" if allow_unproved else "proved",
        *map(str, results),
        main="org.polycbf.cli.bridge.FilterTables",
    )
    return [
        Tables(base64.b64decode(each["numbers"]), _ranges(each["states"]), _ranges(each["inputs"]))
        for each in answer["filters"]
    ]


def _ranges(ranges: list[Any]) -> dict[str, tuple[float, float]]:
    return {name: (float(low), float(high)) for name, low, high in ranges}


class Filter(Kernel):
    """Corrects a controller's commands. Get one from `Result.filter`.

    `safe, status = guard(state, nominal)` gives the input nearest the nominal one that keeps the
    state in the set, and a `Status`. Whatever the status, the input is finite and within its
    limits. Values are in the problem's units, and in the order of `states` and `inputs`. A dict, a
    named tuple, or a pandas series or data frame is read by name.

    With a state in each row, `safe` has an input in each row, and `status` is an array of the
    statuses' names. One state, or one nominal input, may stand for all the rows. Other threads run
    while a batch is filtered.

    An array of the wrong shape raises `BadInput`. A NaN gives the status `invalid`.

    If the problem has a `delay`, the filter remembers the inputs that it has returned, apart for
    each row. Call it exactly once a period, apply every answer, and `reset` it when a loop starts
    again. Only a filter with no delay may be shared by threads. A copy or a pickle has the same
    memory, and goes on by itself.
    """

    __module__ = "polycbf"

    def __init__(self, tables: Tables) -> None:
        try:
            super().__init__(
                np.frombuffer(tables.numbers, "<f8").astype(float).tobytes(), _STATUSES
            )
        except ValueError as cause:
            raise BadInput(f"no filter can be made: {cause}") from None
        self._tables = tables
        self._memories: Floats | None = None

    if TYPE_CHECKING:

        def __call__(self, state: Named, nominal: Named) -> tuple[Floats, Any]: ...

    @property
    def states(self) -> tuple[str, ...]:
        """The states' names, in the order in which the filter takes them."""
        return tuple(self._tables.states)

    @property
    def inputs(self) -> tuple[str, ...]:
        """The inputs' names, in the order in which the filter takes and returns them."""
        return tuple(self._tables.inputs)

    def margin(self, state: Named) -> Any:
        """How deep a state lies in the set, in half-widths of the states' ranges.

        It is negative outside, and NaN for a state that is not finite. A batch of states gives an
        array, and one state a float.
        """
        rows, batch = _rows(state, self._tables.states, "state")
        margins = self._margins(rows)
        return margins if batch else float(margins[0])

    def reset(self, rows: ArrayLike | None = None) -> None:
        """Forgets the inputs returned so far, and takes those on their way to be the fallback.

        `rows`, a mask or indices, picks the loops of a batch that start again. With no delay this
        does nothing.
        """
        if rows is None:
            self._memories = None
        elif self._memories is not None and np.size(rows) > 0:
            try:
                self._memories[np.asarray(rows)] = 0
            except IndexError as cause:
                raise BadInput(f"rows: {cause}") from None

    def _apply(self, state: Named, nominal: Named) -> tuple[Floats, Any]:
        """Answers every call that the kernel does not answer by itself."""
        states, many_states = _rows(state, self._tables.states, "state")
        nominals, many_nominals = _rows(nominal, self._tables.inputs, "nominal input")
        if many_states and many_nominals and len(states) != len(nominals):
            raise BadInput(f"there are {len(states)} states, but {len(nominals)} nominal inputs")
        loops = len(states if many_states else nominals)
        safe, codes = self._apply_rows(states, nominals, self._memories_of(loops))
        if many_states or many_nominals:
            return safe, _WORDS.take(codes)
        return safe[0], _STATUSES[codes[0]]

    # What Python calls it when an argument is missing.
    _apply.__qualname__ = "Filter.__call__"

    def _memories_of(self, loops: int) -> Floats | None:
        if self._memories is None:
            if self._memory_width() > 0:
                self._memories = np.zeros((loops, self._memory_width()))
        elif len(self._memories) != loops:
            raise BadInput(
                f"with a delay each row is a loop of its own, and the filter remembers "
                f"{len(self._memories)}, not {loops}. Call reset() first, or make another filter"
            )
        return self._memories

    def __reduce__(self) -> tuple[Any, ...]:
        memories = None if self._memories is None else self._memories.copy()
        return Filter, (self._tables,), {"_memories": memories}

    def __repr__(self) -> str:
        return f"Filter(states={self.states}, inputs={self.inputs})"


def in_order(values: Any, names: dict[str, Any], what: str) -> Any:
    """Puts labelled values in the order of the names, and returns any others as they are."""
    if isinstance(values, tuple) and hasattr(values, "_asdict"):
        fields = values._asdict()
        return in_order(fields, names, what) if fields.keys() & names else values
    if isinstance(values, np.ndarray | np.void):
        labels = values.dtype.names
    else:
        labels = values.keys() if hasattr(values, "keys") else None
    if labels is None:
        return values
    found = {str(getattr(label, "name", label)): label for label in labels}
    missing = [name for name in names if name not in found]
    if len(missing) == len(names) and (hasattr(values, "__array__") or not names):
        # Labels such as 0 and 1 say nothing of the order.
        return values if names else []
    if missing:
        raise BadInput(f"the {what} has no {', '.join(missing)}. It has {list(found)}")
    columns = [_filled(values[found[name]], what) for name in names]
    try:
        return np.stack(np.broadcast_arrays(*columns), axis=-1)
    except ValueError:
        shapes = {name: column.shape for name, column in zip(names, columns, strict=True)}
        raise BadInput(f"the {what} has columns of different shapes: {shapes}") from None


def _filled(values: Any, what: str) -> NDArray[Any]:
    """Returns an array of real numbers, with NaN for those that are masked."""
    try:
        array = np.asarray(values)
    except ValueError as cause:
        raise BadInput(f"the {what} is not an array of numbers: {cause}") from None
    if array.dtype.kind not in "fiub":
        raise BadInput(f"the {what} must be an array of real numbers, not of {array.dtype.name}")
    if np.ma.isMaskedArray(values):
        return np.where(np.ma.getmaskarray(values), np.nan, array)
    return array


def _rows(values: Named, names: dict[str, Any], what: str) -> tuple[Floats, bool]:
    """Returns a table of doubles with a column for each name, and whether it was given as one."""
    array = _filled(in_order(values, names, what), what)
    width = len(names)
    if array.ndim > 2 or (array.shape[-1] if array.ndim else 1) != width:
        raise BadInput(
            f"the {what} has the shape {array.shape}. It must be ({width},) for "
            f"{', '.join(names) or 'no values'}, or (N, {width}) for a batch"
        )
    batch = array.ndim == 2
    table = np.ascontiguousarray(array if batch else array.reshape(1, width), float)
    return (table if table.flags.aligned else table.copy()), batch
