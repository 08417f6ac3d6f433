"""A filter whose inputs act late.

It remembers those that are on their way, runs the model on through them from the
reading, and filters at the state that it predicts for when the new one acts. One step
of that run is x += map F(x, u), with the disturbances at their middle.
"""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING or not __package__:
    from polycbf_barrier import BarrierFilter, Model, Status
    from polycbf_piece import table
    from polycbf_rows import Vector, affine, finite, row_value
else:
    from .polycbf_barrier import BarrierFilter, Model, Status
    from .polycbf_piece import table
    from .polycbf_rows import Vector, affine, finite, row_value


class Prediction(NamedTuple):
    """How to predict. The maps are tables, in seconds."""

    # How many inputs are on their way at a call: the delay in periods, rounded up.
    pending: int
    # How many steps to take through each.
    steps: int
    # For the oldest input, of whose period only a part may be left.
    first_map: str
    # For the others.
    map: str


class DelayCompensator(BarrierFilter):
    """A safety filter with a memory. Use it for one loop, exactly once a period."""

    def __init__(self, model: Model, prediction: Prediction) -> None:
        super().__init__(model)
        self._steps = prediction.steps
        others = [table(prediction.map)] * (prediction.pending - 1)
        self._maps = [table(prediction.first_map), *others]
        self._pending: deque[Vector] = deque(maxlen=prediction.pending)
        self.reset()

    def _guard(
        self, x: Vector | None, wanted: list[float] | None
    ) -> tuple[list[float], Status]:
        """Filters at the predicted state, and takes the answer to be applied."""
        predicted = None if x is None else self._predict(x)
        readable = predicted is not None and finite(predicted)
        u, status = super()._guard(predicted if readable else None, wanted)
        self._pending.append(tuple(u))
        return u, status

    def reset(self) -> None:
        """Takes the inputs on their way to be the fallback, as in a new filter."""
        self._pending.extend([self._fallback] * len(self._maps))

    def _predict(self, reading: Vector) -> Vector:
        """Adds the steps up apart from the reading, so that rounding does not."""
        x = reading
        moved = [0.0] * len(x)
        for step_map, u in zip(self._maps, self._pending):
            for _ in range(self._steps):
                rates = self._rates(x, u)
                moved = [affine(row, far, rates) for row, far in zip(step_map, moved)]
                x = [value + far for value, far in zip(reading, moved)]
        return x

    def _rates(self, x: Vector, u: Vector) -> Vector:
        """They are affine in each disturbance, so the corners' mean is the middle."""
        terms = self._model.dynamics(x)
        stride = 1 + len(u)
        corners = self._model.corners
        rates = [0.0] * len(x)
        for k, at in enumerate(range(0, corners * len(x) * stride, stride)):
            rates[k % len(x)] += row_value(terms[at : at + stride], u) / corners
        return rates
