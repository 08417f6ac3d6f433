"""The directions in which the input can no longer move."""

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING or not __package__:
    from polycbf_rows import Vector, affine
else:
    from .polycbf_rows import Vector, affine

# A row this near the span, relative to its length, lies in it.
PARALLEL = 1e-8


def _length(vector: Vector) -> float:
    return math.sqrt(affine(vector, 0.0, vector))


class Span:
    """An orthonormal basis, with each input measured in its unit."""

    def __init__(self, units: Vector) -> None:
        self._units = units
        self._basis: list[Vector] = []

    def holds(self, row: Vector) -> bool:
        """Tells whether a row is constant along every free direction."""
        return not self._beyond(row)

    def add(self, row: Vector) -> bool:
        """Adds a row's normal, and returns whether the span grew."""
        rest = self._beyond(row)
        if rest:
            length = _length(rest)
            self._basis.append([entry / length for entry in rest])
        return bool(rest)

    def _beyond(self, row: Vector) -> Vector:
        """Returns the part of a row's normal that is not in the span, or nothing."""
        if len(self._basis) == len(self._units):
            return ()
        rest = [gain * unit for gain, unit in zip(row[1:], self._units)]
        length = _length(rest)
        # A second pass removes the rounding error of the first.
        for direction in 2 * self._basis:
            along = affine(rest, 0.0, direction)
            rest = [entry - along * step for entry, step in zip(rest, direction)]
        return rest if _length(rest) > PARALLEL * length else ()
