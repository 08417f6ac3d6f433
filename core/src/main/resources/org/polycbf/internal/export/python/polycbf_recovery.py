"""Decides what to give up when no input meets all the rows c + G u >= 0.

Rows come in ranks. Rank by rank, it raises the lowest row as far as it goes, up to
zero, then the lowest of the rest, and so on. A row that has had its turn is settled: it
is shifted so that zero is the level it got, and binds all later turns. Each turn that
ends below zero fixes the input along one more direction, so there are at most as many
of those as inputs.
"""

import enum
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING or not __package__:
    from polycbf_ieee import maximum
    from polycbf_margin import MarginSearch
    from polycbf_rows import Condition, Vector
    from polycbf_span import Span
else:
    from .polycbf_ieee import maximum
    from .polycbf_margin import MarginSearch
    from .polycbf_rows import Condition, Vector
    from .polycbf_span import Span

# An input is not spent on a row that it moves by only this share of both its shortfall
# and the most that any input moves any row.
NEGLIGIBLE = 1e-9
# The room that gives settled rows an interior, relative to their terms.
ROOM = 1e-12


class Rank(enum.Enum):
    """The order in which rows get their turn."""

    # A limit on the inputs together.
    LIMIT = 0
    # The state meets the facet, and some input can keep it.
    KEEPABLE = 1
    # The state meets it, but nears it too fast for any input.
    SLIPPING = 2
    # The state has crossed it.
    BROKEN = 3


def settle(
    condition: Condition, ranks: Sequence[Rank]
) -> tuple[Condition, list[float]]:
    """Returns the settled rows, and an input that meets them.

    The limits are finite for each input that a row uses, and may close to a point.
    """
    recovery = _Recovery(condition, ranks)
    for rank in Rank:
        recovery.raise_rank(rank)
    return recovery.condition, recovery.u


class _Recovery:
    def __init__(self, condition: Condition, ranks: Sequence[Rank]) -> None:
        self.u = condition.limit([0.0] * len(condition.low))
        self._rows = [list(row) for row in condition.rows]
        self._ranks = list(ranks)
        self._low = list(condition.low)
        self._high = list(condition.high)
        self._settled = 0
        # It shares these lists, and so follows their changes.
        self.condition = Condition(
            self._rows, self._low, self._high, condition.tolerance
        )
        swings = (
            abs(gain) * (high - low)
            for row in self._rows
            for gain, low, high in zip(row[1:], self._low, self._high)
            if gain
        )
        widest = max(swings, default=0.0)
        for row in self._rows:
            self._drop_negligible(row, widest)
        self._fixed = Span(self.condition.units())

    def raise_rank(self, rank: Rank) -> None:
        """Settles the rows of one rank."""
        end = self._settled
        for r in range(self._settled, len(self._rows)):
            if self._ranks[r] is rank:
                self._swap(r, end)
                end += 1
        last = False
        while True:
            for r in range(self._settled, end):
                if last or self._fixed.holds(self._rows[r]):
                    self._shift(self._rows[r])
                    self._swap(r, self._settled)
                    self._settled += 1
            if self._settled == end:
                return
            condition = self.condition._replace(rows=self._rows[:end])
            search = MarginSearch(condition, self._settled, 0.0, self.u)
            margin = search.run()
            self.u = search.best_input
            last = not (margin < 0 and self._fix(search.binding()))

    def _drop_negligible(self, row: list[float], widest: float) -> None:
        worthwhile = min(widest, -self.condition.highest(row))
        for j, (low, high) in enumerate(zip(self._low, self._high)):
            if abs(row[1 + j]) * (high - low) <= NEGLIGIBLE * worthwhile:
                row[0] += row[1 + j] * self.u[j]
                row[1 + j] = 0.0

    def _fix(self, binding: list[int]) -> bool:
        """Every input that does as well meets these with equality.

        Returns whether that fixes one more direction.
        """
        grew = False
        for label in binding:
            row = self._rows[label] if label >= 0 else self._pin(label)
            grew |= self._fixed.add(row)
        return grew

    def _pin(self, label: int) -> Vector:
        """Closes an input's limits where it is, and returns their row."""
        j = -1 - label
        self._low[j] = self._high[j] = self.u[j]
        return [0.0, *(float(k == j) for k in range(len(self.u)))]

    def _shift(self, row: list[float]) -> None:
        """Lifts a row until the input meets it, with a little room for rounding."""
        push = size = 0.0
        for gain, entry in zip(row[1:], self.u):
            push += gain * entry
            size += abs(gain * entry)
        row[0] = maximum(row[0], ROOM * size - push)

    def _swap(self, a: int, b: int) -> None:
        self._rows[a], self._rows[b] = self._rows[b], self._rows[a]
        self._ranks[a], self._ranks[b] = self._ranks[b], self._ranks[a]
