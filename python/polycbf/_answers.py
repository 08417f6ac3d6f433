"""What the commands other than `learn` and `verify` return. `print` shows each one's summary."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from polycbf._problem import Problem
from polycbf._result import Result
from polycbf._values import Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class _Answer:
    summary: dict[str, Any] = field(repr=False)
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """Shows the summary in a notebook."""
        return {"text/plain": self._text}


@dataclass(frozen=True, eq=False, kw_only=True)
class Ceiling(_Answer):
    """A volume that no safe set of any shape, kept by any controller, can exceed.

    Attributes:
        ceiling: That volume. It is infinite if time ran out before the files were read.
        ceiling_proved: Whether the number itself is proved. In many states it is sampled.
        share_of_ceiling: A proved result's volume over the ceiling, from 0 to 1.
        summary: All that the command prints with `--json`.
    """

    ceiling: float
    ceiling_proved: bool
    share_of_ceiling: float | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Run(_Answer):
    """A simulated run, with a row for each time. `run["v"]` is a column of the command's CSV.

    Attributes:
        t: The times, in seconds.
        x: The true states, with a column for each of `states`.
        u: The commands, with a column for each of `inputs`.
        status: The filter's status in each row, or "unfiltered".
        left_allowed_set: None if it did not, as far as could be checked without a sensor file.
        left_at: When it first left, if it did.
        summary: All that the command prints with `--json`.
    """

    states: tuple[str, ...]
    inputs: tuple[str, ...]
    t: Floats = field(repr=False)
    x: Floats = field(repr=False)
    u: Floats = field(repr=False)
    status: NDArray[np.str_] = field(repr=False)
    left_allowed_set: bool | None
    left_at: float | None
    _columns: dict[str, NDArray[Any]] = field(repr=False)

    def keys(self) -> list[str]:
        """Returns the columns' names. With it, `dict(run)` makes a table."""
        return list(self._columns)

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self._columns[column]


@dataclass(frozen=True, eq=False, kw_only=True)
class Calibration(_Answer):
    """What a log has shown of a model. A log is evidence, not a proof.

    Attributes:
        status: Whether the model explains the log. With `fit`, that is the fitted model.
        problem: One that explains the log, with wider disturbances if it needs them. It is None if
            no disturbance helps, or if time ran out.
        parameters: Each finite parameter's value, fitted or not.
        disturbances: Each disturbance's range in `problem`.
        summary: All that the command prints with `--json`, such as the `first` contradiction.
    """

    status: Literal["explained", "contradicted", "undecided"]
    problem: Problem | None = field(repr=False)
    parameters: dict[str, float]
    disturbances: dict[str, tuple[float, float]]


@dataclass(frozen=True, eq=False, kw_only=True)
class SweepPoint:
    """One combination of the values in a sweep.

    Attributes:
        values: Each varied parameter's value.
        status: That of the result, or "error" if the values are bad input.
        volume: The proved volume, so 0 unless the status is "proved".
        reason: Why it is not proved.
        result: None after an error.
    """

    values: dict[str, float | str]
    status: Literal["proved", "refuted", "undecided", "none", "error"]
    volume: float
    reason: str
    result: Result | None = field(repr=False)
