"""Finds the input that meets a condition best.

    max t  such that  c + G u >= t for every row,  low <= u <= high,  t <= cap

It projects a point of very large t onto these constraints, which solves the linear
program and picks its optimum of least norm (Mangasarian, 1984). The margin is measured
at the input that is returned, so the iteration limit can make it too low, not too high.
"""

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING or not __package__:
    from polycbf_active_set import ActiveSet
    from polycbf_ieee import minimum
    from polycbf_rows import ROUNDING, Condition, Vector, finite, row_noise, row_value
else:
    from .polycbf_active_set import ActiveSet
    from .polycbf_ieee import minimum
    from .polycbf_rows import ROUNDING, Condition, Vector, finite, row_noise, row_value

# How high the projected point lies, in units of the problem's size.
HEIGHT = 1e13
# How often it may be raised for an optimum that lies far out.
ATTEMPTS = 4
# A multiplier below this share of the height may come from the pull toward the origin.
BINDING = 1e-9


def widest_margin(condition: Condition) -> tuple[list[float], float]:
    """Returns the best input within the limits, and its margin."""
    origin = condition.limit([0.0] * len(condition.low))
    # A positive cap leaves that input some margin to lend.
    search = MarginSearch(condition, 0, 1.0, origin)
    margin = search.run()
    return search.best_input, margin


class MarginSearch:
    """Raises the rows from index hard on toward a cap of zero or more.

    Those before it stay at zero or more. The origin must meet them and the limits.
    """

    def __init__(
        self, condition: Condition, hard: int, cap: float, origin: list[float]
    ) -> None:
        self._condition = condition
        self._hard = hard
        self._cap = cap
        self._origin = origin
        self._reach = condition.units()
        self._active = ActiveSet((), ())
        self._height = 0.0
        self._worst_row = 0
        self._best_noise = 0.0
        self._best = self._scan(origin)
        self.best_input = origin

    def run(self) -> float:
        """Returns the lesser of the cap and the least raised row at the best input."""
        if not -math.inf < self._best < self._cap:
            return minimum(self._cap, self._best)
        first_row = self._worst_row
        size = abs(self._best) + min(self._cap - self._best, 1.0)
        needed = HEIGHT * size
        for _ in range(ATTEMPTS):
            self._height = needed
            self._project(first_row)
            ends = zip(self._active.point, self._origin, self._reach)
            moves = [(end - start) / reach for end, start, reach in ends if reach > 0]
            # The pull toward the origin costs about distance^2 / height at most.
            needed = HEIGHT * sum(move * move for move in moves) / size
            if self._best >= self._cap or not needed > 1e3 * self._height:
                break
        return minimum(self._cap, self._best)

    def binding(self) -> list[int]:
        """Lists what holds the margin down: a row's index, or -1 - j for a limit."""
        # The cap is the last variable's limit, and does not count.
        reach = [*self._reach, 0.0]
        return [
            label
            for label, force in zip(self._active.labels, self._active.multipliers)
            if force * (1 if label >= 0 else reach[-1 - label]) > BINDING * self._height
        ]

    def _project(self, first_row: int) -> None:
        """Projects the origin, raised by the height, and keeps the best input seen."""
        inputs = len(self._origin)
        start = [*self._origin, self._best + self._height]
        active = self._active = ActiveSet(start, [*self._reach, 1.0])
        point = active.point
        # Aiming a hair above the cap lets the result reach it despite rounding.
        top = self._cap + 64 * ROUNDING * (self._cap + abs(self._best))
        moved = point[-1] <= top or active.add_limit(inputs, top)
        moved = moved and self._add_row(first_row)
        for _ in range(50 + 40 * inputs):
            if not (moved and finite(point)):
                break
            trial = self._condition.limit(point)
            j = self._condition.farthest_out(point, self._reach)
            if j >= 0:
                moved = active.add_limit(j, trial[j])
                continue
            broken = self._broken_row(trial)
            if broken < 0 and self._measure(trial, point[-1]):
                return
            moved = self._add_row(self._worst_row if broken < 0 else broken)
        trial = self._condition.limit(point)
        if finite(point) and self._broken_row(trial) < 0:
            self._measure(trial, point[-1])

    def _add_row(self, r: int) -> bool:
        slope = 0.0 if r < self._hard else -1.0
        return self._active.add(r, [*self._condition.rows[r], slope])

    def _broken_row(self, u: Vector) -> int:
        """Returns the hard row that an input breaks most, or -1."""
        worst, least = -1, 0.0
        for r, row in enumerate(self._condition.rows[: self._hard]):
            value = row_value(row, u)
            if value < least and -value > row_noise(row, u):
                worst, least = r, value
        return worst

    def _measure(self, trial: list[float], level: float) -> bool:
        """Keeps the input if it is the best so far, and returns whether it is final."""
        margin = self._scan(trial)
        worst = self._condition.rows[self._worst_row]
        noise = row_noise(worst, trial) + ROUNDING * abs(level)
        done = margin >= self._cap or margin >= level - noise
        # The final point wins a tie, since an earlier one may lie needlessly far out.
        # Hard rows can leave so little room that the noise is large, so not with those.
        tied = done and margin >= self._best - self._best_noise - noise
        if margin > self._best or (tied and self._hard == 0):
            self._best, self._best_noise, self.best_input = margin, noise, trial
        return done or math.isnan(margin)

    def _scan(self, u: Vector) -> float:
        """Returns the least row at u, but for the hard ones, and notes which it is."""
        least = math.inf
        for r, row in enumerate(self._condition.rows[self._hard :], self._hard):
            value = row_value(row, u)
            if math.isnan(value):
                return value
            if value < least:
                least, self._worst_row = value, r
        return least
