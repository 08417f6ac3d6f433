"""A curved piece: the states of a polytope, its hull, where no curved row is negative.

Its condition is the guards of those rows. The hull only says which states are inside.
"""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING or not __package__:
    from polycbf_coordinates import coordinates
    from polycbf_ieee import minimum
    from polycbf_piece import (
        FAINT,
        LARGEST_PULL,
        Demand,
        Piece,
        PieceRows,
        Terms,
        table,
    )
    from polycbf_recovery import Rank
    from polycbf_rows import FORGIVEN, Condition, Vector, finite
else:
    from .polycbf_coordinates import coordinates
    from .polycbf_ieee import minimum
    from .polycbf_piece import (
        FAINT,
        LARGEST_PULL,
        Demand,
        Piece,
        PieceRows,
        Terms,
        table,
    )
    from .polycbf_recovery import Rank
    from .polycbf_rows import FORGIVEN, Condition, Vector, finite

# The share of the tolerance that a correction may use. With a margin of zero no input
# wins back what a correction gives away, so that must be no more than rounding.
FINE = 1e-3


class CurvedPiece(NamedTuple):
    """Text is a table with a row on each line."""

    hull: Piece
    # What brings each curved row to about its distance from zero, in half-widths.
    scales: str
    # For each guard c + G u >= 0: its curved row, and then the inputs that it names.
    guards: str
    # For each curved row, it gives the height and how wrong noise can make that.
    heights: Callable[[Vector], Vector]
    # For each guard, it gives c and then G for the inputs that it names.
    guard_terms: Callable[[Vector], Vector]


class CurvedRows:
    """A curved piece, ready for use as PieceRows is."""

    def __init__(self, piece: CurvedPiece, half_widths: Vector) -> None:
        self._piece = piece
        self._hull = PieceRows(piece.hull, half_widths)
        self._angles = table(piece.hull.angles)
        self._low = [row[0] for row in table(piece.hull.limits)]
        self._high = [row[1] for row in table(piece.hull.limits)]
        self._scales = [row[0] for row in table(piece.scales)]
        self._guards = [list(map(int, row)) for row in table(piece.guards)]

    def is_near(self, x: Vector) -> bool:
        return self._hull.is_near(x)

    def depth(self, x: Vector) -> float:
        heights = self._piece.heights(coordinates(self._angles, x))[::2]
        return min(self._hull.depth(x), self._least(heights))

    def may_hold(self, x: Vector) -> bool:
        return self._hull.may_hold(x) and self._least(self._outer(x)) >= -FORGIVEN

    def distance(self, x: Vector) -> float:
        """To that from the hull, adds what the worst curved row has over its worst."""
        beyond = min(self._hull.depth(x, outer=True), 0.0) - self._least(self._outer(x))
        return self._hull.distance(x) + (beyond if beyond > 0 else 0.0)

    def demand(self, x: Vector, _: Terms, alpha: Callable[[float], float]) -> Demand:
        heights = self._outer(x)
        tolerance = self._piece.hull.tolerance
        rows, owners, fastest = self._rows(x)
        if not finite(heights):
            rows = [[math.nan]]
        condition = Condition(rows, self._low, self._high, FINE * tolerance)
        met = [h * scale >= -FORGIVEN for h, scale in zip(heights, self._scales)]

        def rounding() -> float:
            """With a margin of zero, no input makes up for a height below zero."""
            forgiven = [r for r, h in enumerate(heights) if h < 0 and met[r]]
            owed = max([0.0, *(self._scales[r] * alpha(-heights[r]) for r in forgiven)])
            return max(tolerance, FORGIVEN * fastest) + 2 * owed

        def ranks() -> list[Rank]:
            floor = -rounding()
            ranked = [Rank.KEEPABLE if each else Rank.BROKEN for each in met]
            for row, r in zip(rows, owners):
                if ranked[r] is Rank.KEEPABLE and condition.highest(row) < floor:
                    ranked[r] = Rank.SLIPPING
            return [ranked[r] for r in owners]

        limit_scale = max(fastest, tolerance / FORGIVEN, FAINT)
        return Demand(condition, tolerance, ranks, rounding, lambda: limit_scale)

    def _rows(self, x: Vector) -> tuple[list[Vector], list[int], float]:
        """Returns the guards that some input breaks, and the curved row of each.

        Last comes the most that any guard comes to in size, up to one.
        """
        terms = iter(self._piece.guard_terms(coordinates(self._angles, x)))
        rows: list[Vector] = []
        owners = []
        fastest = 0.0
        for owner, *inputs in self._guards:
            scale = self._scales[owner]
            least = most = next(terms)
            row = [minimum(least * scale, LARGEST_PULL)] + [0.0] * len(self._low)
            for j, slope in zip(inputs, terms):
                row[1 + j] = slope * scale
                if slope:
                    least += slope * (self._low[j] if slope > 0 else self._high[j])
                    most += slope * (self._high[j] if slope > 0 else self._low[j])
            fastest = min(1.0, max(fastest, most * scale, -least * scale))
            if not least > 0:
                rows.append(row)
                owners.append(owner)
        return rows, owners, fastest

    def _outer(self, x: Vector) -> Vector:
        """Returns the most that each curved row may be at the true state."""
        terms = self._piece.heights(coordinates(self._angles, x))
        return [height + doubt for height, doubt in zip(terms[::2], terms[1::2])]

    def _least(self, heights: Vector) -> float:
        scaled = (height * scale for height, scale in zip(heights, self._scales))
        return min(scaled) if finite(heights) else -math.inf
