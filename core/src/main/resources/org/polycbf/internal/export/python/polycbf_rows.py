"""Arithmetic on rows c + G u, each stored with c first."""

import math
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING or not __package__:
    from polycbf_ieee import divide
else:
    from .polycbf_ieee import divide

Vector = Sequence[float]

# A generous bound on the rounding error of a row's value, relative to its terms.
ROUNDING = 4e-15
# How far outside a scaled facet a state may be and count as inside, in half-widths.
FORGIVEN = 1e-9


def clamp(value: float, low: float, high: float) -> float:
    """Leaves a NaN as it is."""
    return min(max(value, low), high)


def finite(values: Vector) -> bool:
    return all(map(math.isfinite, values))


def affine(slopes: Vector, offset: float, x: Vector) -> float:
    """Returns offset + slopes.x, summed in order. Surplus slopes are ignored."""
    for slope, entry in zip(slopes, x):
        offset += slope * entry
    return offset


def row_value(row: Vector, u: Vector) -> float:
    return affine(row[1:], row[0], u)


def row_noise(row: Vector, u: Vector) -> float:
    """Returns a bound on the rounding error in row_value."""
    return ROUNDING * sum((abs(g * v) for g, v in zip(row[1:], u)), abs(row[0]))


def sure_value(row: Vector, u: Vector) -> float:
    """Returns row_value, less the rounding error of inputs that cancel each other.

    Far enough out, that error would make any rows seem met.
    """
    total = row[0]
    excess = -abs(total)
    for j, entry in enumerate(u):
        term = row[1 + j] * entry
        total += term
        excess += abs(term)
    return total - ROUNDING * excess if len(u) > 1 and excess > 0 else total


class Condition(NamedTuple):
    """Find u such that each row c + G u >= 0, and low <= u <= high."""

    rows: Sequence[Vector]
    low: Vector
    high: Vector
    # How far below zero a row may be and still count as met.
    tolerance: float

    def limit(self, u: Vector) -> list[float]:
        """Returns the nearest input within the limits."""
        return list(map(clamp, u, self.low, self.high))

    def largest_gain(self, j: int) -> float:
        """Returns the largest size of an input's coefficient."""
        return max((abs(row[1 + j]) for row in self.rows), default=0.0)

    def units(self) -> list[float]:
        """Returns the move of each input that changes no row by more than one."""
        units = []
        for j, (low, high) in enumerate(zip(self.low, self.high)):
            gain = self.largest_gain(j) if low < high else 0.0
            units.append(0.0 if gain < sys.float_info.min else 1 / gain)
        return units

    def highest(self, row: Vector) -> float:
        """Returns the most that a row comes to within the limits."""
        total = row[0]
        for slope, low, high in zip(row[1:], self.low, self.high):
            total += slope * (high if slope > 0 else low) if slope else 0.0
        return total

    def farthest_out(self, u: Vector, reach: Vector) -> int:
        """Returns the input that lies farthest beyond its limits, or -1."""
        worst, farthest = -1, 0.0
        for j, limited in enumerate(self.limit(u)):
            excess = abs(u[j] - limited)
            if excess > ROUNDING * abs(u[j]) and excess >= farthest * reach[j]:
                worst, farthest = j, divide(excess, reach[j])
        return worst

    def is_met(self, u: Vector, level: float) -> bool:
        """Returns whether u is finite and no row is below the level there."""
        return all(sure_value(row, u) >= level for row in self.rows) and finite(u)

    def is_met_but_for_rounding(self, u: Vector) -> bool:
        """Rows with no interior cannot be met more finely than they are rounded."""
        return all(
            sure_value(row, u) >= -min(self.tolerance + 2 * row_noise(row, u), FORGIVEN)
            for row in self.rows
        )
