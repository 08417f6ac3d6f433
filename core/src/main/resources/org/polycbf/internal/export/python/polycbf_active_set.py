"""The constraints c + G u >= 0 that a projection holds with equality."""

import math
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING or not __package__:
    from polycbf_ieee import divide
    from polycbf_rows import ROUNDING, Vector, clamp, row_noise, row_value
else:
    from .polycbf_ieee import divide
    from .polycbf_rows import ROUNDING, Vector, clamp, row_noise, row_value

# A sum this much smaller than its terms is zero. The test does not depend on units.
CANCELLED = 1e-13
# Each refinement gains about 15 digits, so this many serve the farthest target.
REFINEMENTS = 24


def _clean_sum(a: float, b: float) -> float:
    """Adds, with an exact zero where only rounding error would be left."""
    total = a + b
    return 0.0 if abs(total) < ROUNDING * abs(a) else total


def _turn(cos: float, sin: float, x: float, y: float) -> tuple[float, float]:
    return _clean_sum(cos * x, sin * y), _clean_sum(cos * y, -sin * x)


class ActiveSet:
    """A point, the constraints that hold it, and their factors.

    The axes are orthonormal in the weighted distance. The first of them span the
    active normals, whose coordinates form a triangle; moving along the others keeps
    them all. Moving variable j by reach[j] is a distance of one.
    """

    def __init__(self, point: Vector, reach: Vector) -> None:
        self.point = list(point)
        self._axes = [[0.0] * len(point) for _ in point]
        for k, axis in enumerate(self._axes):
            axis[k] = reach[k]
        self._constraints: list[Vector] = []
        self._triangle: list[list[float]] = []
        # The caller's name for each constraint.
        self.labels: list[int] = []
        self.multipliers: list[float] = []

    def add(self, label: int, constraint: Vector) -> bool:
        """Moves the point onto a violated constraint, dropping those that stop pushing.

        Returns False if it contradicts the active ones.
        """
        multiplier = 0.0
        # Every round but the last drops a constraint.
        while True:
            size = len(self._constraints)
            column = self._express(constraint)
            height = column[size] if size < len(column) else 0.0
            move = 0.0 if height == 0 else -row_value(constraint, self.point) / height
            step = math.inf if height == 0 else move / height
            blocking = -1
            rates = [0.0] * size
            for k in reversed(range(size)):
                total = column[k]
                for i in range(k + 1, size):
                    total = _clean_sum(total, -self._triangle[i][k] * rates[i])
                rates[k] = divide(total, self._triangle[k][k])
                if rates[k] > 0 and self.multipliers[k] < step * rates[k]:
                    step = self.multipliers[k] / rates[k]
                    move = step * height
                    blocking = k
            if blocking < 0 and height == 0:
                return False
            if height != 0:
                self._advance(size, move)
            self.multipliers = [
                clamp(old - step * rate, 0.0, sys.float_info.max)
                for old, rate in zip(self.multipliers, rates)
            ]
            multiplier += step
            if blocking < 0:
                self._constraints.append(constraint)
                self._triangle.append(column)
                self.labels.append(label)
                self.multipliers.append(multiplier)
                self._refine()
                return True
            self._drop(blocking)

    def add_limit(self, variable: int, limit: float) -> bool:
        """Like add, for a limit on one variable. Its label is -1 - variable."""
        side = -1.0 if self.point[variable] > limit else 1.0
        bound = [-side * limit] + [0.0] * len(self.point)
        bound[1 + variable] = side
        return self.add(-1 - variable, bound)

    def _express(self, constraint: Vector) -> list[float]:
        """Finds a normal's coordinates, turning the free axes so that one has any."""
        column = []
        for axis in self._axes:
            total = terms = 0.0
            for gain, entry in zip(constraint[1:], axis):
                total += gain * entry
                terms += abs(gain * entry)
            column.append(total if abs(total) > CANCELLED * terms else 0.0)
        for k in reversed(range(len(self._constraints), len(column) - 1)):
            self._rotate(k, [column])
        return column

    def _drop(self, index: int) -> None:
        del self._constraints[index], self._triangle[index]
        del self.labels[index], self.multipliers[index]
        for k in range(index, len(self._triangle)):
            self._rotate(k, self._triangle[k:])

    def _rotate(self, k: int, columns: list[list[float]]) -> None:
        """Turns axes k and k + 1 to zero entry k + 1 of the first column."""
        a, b = columns[0][k], columns[0][k + 1]
        if b == 0:
            return
        square = a * a + b * b
        length = math.sqrt(square) if 1e-280 < square < 1e280 else math.hypot(a, b)
        cos, sin = a / length, b / length
        columns[0][k], columns[0][k + 1] = length, 0.0
        for column in columns[1:]:
            column[k], column[k + 1] = _turn(cos, sin, column[k], column[k + 1])
        first, second = self._axes[k], self._axes[k + 1]
        for j in range(len(first)):
            first[j], second[j] = _turn(cos, sin, first[j], second[j])

    def _refine(self) -> None:
        """Puts the point back on the constraints, which a long step misses."""
        for _ in range(REFINEMENTS):
            gaps = [-row_value(row, self.point) for row in self._constraints]
            noises = [row_noise(row, self.point) for row in self._constraints]
            if all(abs(gap) <= noise / 8 for gap, noise in zip(gaps, noises)):
                return
            for k, column in enumerate(self._triangle):
                for i in range(k):
                    gaps[k] -= column[i] * gaps[i]
                gaps[k] = divide(gaps[k], column[k])
                self._advance(k, gaps[k])

    def _advance(self, axis: int, distance: float) -> None:
        for j, entry in enumerate(self._axes[axis]):
            self.point[j] = _clean_sum(self.point[j], distance * entry)
