"""Finds the input that meets a condition best.

    max t  such that  c + G u >= t for every row,  low <= u <= high,  t <= CAP

It projects a point of very large t onto these constraints, which solves the linear
program and picks its optimum of least norm (Mangasarian, 1984). The margin is measured
at the input that is returned, so the iteration limit can make it too low, not too high.
"""

import math
import sys

from polycbf_active_set import ActiveSet
from polycbf_ieee import minimum
from polycbf_rows import ROUNDING, Condition, Vector, finite, row_noise, row_value

# A margin that is good enough. It is positive, so the safest input has some to lend.
CAP = 1.0
# How high the projected point lies, in units of the problem's size.
HEIGHT = 1e13
# How often it may be raised for an optimum that lies far out.
ATTEMPTS = 4


def widest_margin(condition: Condition) -> tuple[list[float], float]:
    """Returns an input within the limits, and the lesser of CAP and its least row."""
    search = _Search(condition)
    if -math.inf < search.best < CAP:
        search.run()
    return search.best_input, minimum(CAP, search.best)


class _Search:
    def __init__(self, condition: Condition) -> None:
        self._condition = condition
        self._origin = condition.limit([0.0] * len(condition.low))
        # The move of each input that changes no row by more than one.
        self._reach = []
        for j, (low, high) in enumerate(zip(condition.low, condition.high)):
            gain = condition.largest_gain(j) if low < high else 0.0
            self._reach.append(0.0 if gain < sys.float_info.min else 1 / gain)
        self._worst_row: Vector = ()
        self._best_noise = 0.0
        self.best_input = self._origin
        self.best = self._scan(self._origin)

    def run(self) -> None:
        first_row = self._worst_row
        size = abs(self.best) + min(CAP - self.best, 1.0)
        height = HEIGHT * size
        for _ in range(ATTEMPTS):
            point = self._project(first_row, self.best + height)
            ends = zip(point, self._origin, self._reach)
            moves = [(end - start) / reach for end, start, reach in ends if reach > 0]
            # The pull toward the origin costs about distance^2 / height at most.
            needed = HEIGHT * sum(move * move for move in moves) / size
            if self.best >= CAP or not needed > 1e3 * height:
                break
            height = needed

    def _project(self, first_row: Vector, height: float) -> Vector:
        """Projects the origin, raised to this height, and keeps the best input seen."""
        inputs = len(self._origin)
        active = ActiveSet([*self._origin, height], [*self._reach, 1.0])
        point = active.point
        # Aiming a hair above the cap lets the result reach it despite rounding.
        top = CAP + 64 * ROUNDING * (CAP + abs(self.best))
        moved = height <= top or active.add_limit(inputs, top)
        moved = moved and active.add([*first_row, -1.0])
        for _ in range(50 + 40 * inputs):
            if not (moved and finite(point)):
                break
            j = self._condition.farthest_out(point, self._reach)
            if j >= 0:
                moved = active.add_limit(j, self._condition.limit(point)[j])
            elif self._measure(point):
                return point
            else:
                moved = active.add([*self._worst_row, -1.0])
        if finite(point):
            self._measure(point)
        return point

    def _measure(self, point: Vector) -> bool:
        """Keeps the point if it is the best so far, and returns whether it is final."""
        trial = self._condition.limit(point)
        margin = self._scan(trial)
        noise = row_noise(self._worst_row, trial) + ROUNDING * abs(point[-1])
        done = margin >= CAP or margin >= point[-1] - noise
        # The final point wins a tie, since an earlier one may lie needlessly far out.
        tied = done and margin >= self.best - self._best_noise - noise
        if margin > self.best or tied:
            self.best, self._best_noise, self.best_input = margin, noise, trial
        return done or math.isnan(margin)

    def _scan(self, u: Vector) -> float:
        """Returns the least row at u, and notes which it is."""
        least = math.inf
        for row in self._condition.rows:
            value = row_value(row, u)
            if math.isnan(value):
                return value
            if value < least:
                least, self._worst_row = value, row
        return least
