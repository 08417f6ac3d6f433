"""The constraints that a projection in many variables holds with equality.

Unlike polycbf_active_set, it keeps axes only for their span, so that few constraints
cost little.
"""

import math
import operator
from typing import TYPE_CHECKING

if TYPE_CHECKING or not __package__:
    from polycbf_rows import Vector
else:
    from .polycbf_rows import Vector

# A normal with so small a share of its length outside the span lies in it.
DEPENDENT = 1e-14
# Below this share, rounding in what is left of a normal calls for a second pass.
SHORT = 0.25


def dot(a: Vector, b: Vector) -> float:
    """Returns the sum of products, over the length of the shorter."""
    total: float = sum(map(operator.mul, a, b))
    return total


def plus(a: Vector, factor: float, b: Vector) -> list[float]:
    """Returns a + factor b, over the length of the shorter."""
    return [x + factor * y for x, y in zip(a, b)]


class ThinActiveSet:
    """It moves a point, from where it starts, to the nearest that meets them all."""

    def __init__(self, start: list[float]) -> None:
        self.point = start
        # Orthonormal.
        self._axes: list[list[float]] = []
        # Each normal's coordinates along the axes.
        self._triangle: list[list[float]] = []
        self._multipliers: list[float] = []

    def add(self, normal: list[float], shortfall: float) -> bool:
        """Moves onto a constraint, dropping those that stop pushing on the way.

        Returns false if it contradicts the active ones.
        """
        least = DEPENDENT * DEPENDENT * dot(normal, normal)
        rest, column = self._express(normal)
        multiplier = 0.0
        # Every round but the last drops a constraint.
        while True:
            square = dot(rest, rest)
            free = len(column) < len(rest) and square > least
            step = shortfall / square if free else math.inf
            blocking = -1
            shares = self._shares(column)
            for k in reversed(range(len(shares))):
                if shares[k] > 0 and self._multipliers[k] < step * shares[k]:
                    step, blocking = self._multipliers[k] / shares[k], k
            if not math.isfinite(step):
                return False
            if free:
                self.point = plus(self.point, step, rest)
                shortfall = max(shortfall - step * square, 0.0)
            left = plus(self._multipliers, -step, shares)
            self._multipliers = [max(value, 0.0) for value in left]
            multiplier += step
            if blocking < 0:
                break
            rest = self._drop(blocking, rest, column)
        length = math.sqrt(square)
        self._axes.append([entry / length for entry in rest])
        self._triangle.append([*column, length])
        self._multipliers.append(multiplier)
        return True

    def _express(self, rest: list[float]) -> tuple[list[float], list[float]]:
        """Returns what is left of a normal beside the axes, and its coordinates."""
        column = [0.0] * len(self._axes)
        for _ in range(2):
            before = dot(rest, rest)
            for k, axis in enumerate(self._axes):
                along = dot(axis, rest)
                column[k] += along
                rest = plus(rest, -along, axis)
            if dot(rest, rest) > SHORT * SHORT * before:
                break
        return rest, column

    def _shares(self, column: list[float]) -> list[float]:
        """Returns how much of each active normal these coordinates hold."""
        shares = list(column)
        for k in reversed(range(len(shares))):
            shares[k] /= self._triangle[k][k]
            shares[:k] = plus(shares[:k], -shares[k], self._triangle[k])
        return shares

    def _drop(self, index: int, rest: list[float], added: list[float]) -> list[float]:
        """Updates the coordinates of the normal being added, and returns its rest."""
        del self._triangle[index], self._multipliers[index]
        axes = self._axes
        for k in range(index, len(self._triangle)):
            a, b = self._triangle[k][k : k + 2]
            length = math.hypot(a, b)
            cos, sin = a / length, b / length
            for column in (*self._triangle[k:], added):
                x, y = column[k : k + 2]
                column[k : k + 2] = cos * x + sin * y, cos * y - sin * x
            self._triangle[k].pop()
            pairs = list(zip(axes[k], axes[k + 1]))
            axes[k] = [cos * x + sin * y for x, y in pairs]
            axes[k + 1] = [cos * y - sin * x for x, y in pairs]
        return plus(rest, added.pop(), axes.pop())
