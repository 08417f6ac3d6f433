"""Projects onto a lifted piece, by the dual active-set method of Goldfarb and Idnani.

    min |w - aim|^2 + sum_j |z_j - start_j|^2  such that  c + G w >= 0  for each limit,
    low_j + t_j length <= a y_j + B z_j <= high_j - t_j length  for each stage and row

The caller gives y and the depth t as rows c + G w, and weighs the free variables w by
scaling them. A sweep over the rows cuts them into as many blocks as a row has entries,
and shortlists the worst of each. The projection then works through that list.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING or not __package__:
    from polycbf_piece import FAINT
    from polycbf_rows import Vector, row_noise
    from polycbf_thin_active_set import ThinActiveSet, dot, plus
else:
    from .polycbf_piece import FAINT
    from .polycbf_rows import Vector, row_noise
    from .polycbf_thin_active_set import ThinActiveSet, dot, plus

# For each variable and one more, the most constraints that a solve adds.
ITERATIONS = 100
# The piece is of about unit size, so a z that has to go this far has left it.
LOST = 1e11
# Rounding must not swallow a short way after a long one.
FURTHER = 1 + 1e-14


class Row(NamedTuple):
    # a, and then B.
    normal: Vector
    # What a depth of one half-width takes off it.
    length: float
    # The low and high bound in each stage.
    bounds: list[tuple[float, float]]
    # The tightest of those.
    low: float
    high: float
    # One over the normal's length.
    reach: float


class LiftedTable:
    """The rows of a piece, with what tells when each must be read again."""

    def __init__(self, rows: list[Vector], states: int, extra: int) -> None:
        self.states = states
        self.extra = extra
        width = states + extra
        self.rows = []
        for row in rows:
            normal, lows, highs = row[:width], row[width + 1 :: 2], row[width + 2 :: 2]
            reach = 1 / max(math.sqrt(dot(normal, normal)), FAINT)
            bounds = list(zip(lows, highs))
            tightest = max(lows), min(highs)
            self.rows.append(Row(normal, row[width], bounds, *tightest, reach))
        self.first_due = [min(-row.low, row.high) * row.reach for row in self.rows]
        # The most that a unit of depth takes off a row, as a way along its normal.
        self.steepest = max(row.length * row.reach for row in self.rows)


class Stage(NamedTuple):
    # Which of the rows' bounds apply.
    number: int
    # Rows c + G w: one for each entry of y, and then t.
    map: list[list[float]]


class LiftedSolver:
    """It serves one call. Each solve starts from the z of the last that succeeded."""

    def __init__(self, table: LiftedTable) -> None:
        self._table = table
        self._starts = [[0.0] * table.extra]
        # How far the sweeps may travel in all before each row could fall short.
        self._due = list(table.first_due)
        self._last_swept = [0.0] * (table.states + table.extra + 1)
        self._travelled = 0.0

    def solve(
        self,
        stages: list[Stage],
        limits: Sequence[Vector],
        tolerance: float,
        aim: Vector = (),
    ) -> tuple[list[float], bool]:
        """Returns w, and whether it leaves no row or limit short by the tolerance."""
        states, extra = self._table.states, self._table.extra
        free = len(stages[0].map[0]) - 1
        starts = (self._starts + self._starts[-1:] * len(stages))[: len(stages)]
        w = list(aim) or [0.0] * free
        active = ThinActiveSet(w + [z for start in starts for z in start])
        size = len(active.point)
        listed: list[tuple[int, Row]] = []
        for _ in range(ITERATIONS * (size + 1)):
            w = active.point[:free]
            point = [1.0, *w]
            places = []
            for s, stage in enumerate(stages):
                *y, depth = (dot(row, point) for row in stage.map)
                z = active.point[free + s * extra : free + (s + 1) * extra]
                places.append([*y, *z, depth])
            if not all(dot(place, place) < LOST * LOST for place in places):
                break
            # Limits go first, since they cost so little to check.
            short = [
                (shortfall, row)
                for row in limits
                if (shortfall := -dot(row, point)) > tolerance
                and shortfall > tolerance + row_noise(row, w)
            ]
            if short:
                shortfall, limit = max(short, key=lambda pair: pair[0])
                normal = [*limit[1:], *[0.0] * (size - free)]
            else:
                broken = _broken(listed, stages, places, tolerance)
                if not broken:
                    listed = self._sweep(stages, places, tolerance)
                    broken = _broken(listed, stages, places, tolerance)
                if not broken:
                    self._starts = [place[states:-1] for place in places]
                    return w, True
                listed = [(s, row) for _, _, s, row in broken]
                shortfall, side, s, row = max(broken, key=lambda entry: entry[0])
                normal = self._normal(stages, s, row, side)
            if not active.add(normal, shortfall):
                break
        return active.point[:free], False

    def _normal(
        self, stages: list[Stage], s: int, row: Row, side: float
    ) -> list[float]:
        states, extra = self._table.states, self._table.extra
        *y, depth = stages[s].map
        normal = [-row.length * entry for entry in depth]
        for a, entries in zip(row.normal, y):
            normal = plus(normal, side * a, entries)
        lift = [side * entry for entry in row.normal[states:]]
        before, after = s * extra, (len(stages) - 1 - s) * extra
        return normal[1:] + [0.0] * before + lift + [0.0] * after

    def _sweep(
        self, stages: list[Stage], places: list[list[float]], tolerance: float
    ) -> list[tuple[int, Row]]:
        """Reads a row only if the way since it was last read could use up its slack."""
        rows, due = self._table.rows, self._due
        block = (len(rows) - 1) // (self._table.states + self._table.extra) + 1
        listed = []
        for s, (stage, place) in enumerate(zip(stages, places)):
            *way, deeper = plus(place, -1.0, self._last_swept)
            length = math.sqrt(dot(way, way)) + self._table.steepest * abs(deeper)
            self._last_swept = place
            self._travelled = travelled = (self._travelled + length) * FURTHER
            worst: dict[int, tuple[float, Row]] = {}
            for r in [r for r, limit in enumerate(due) if limit <= travelled]:
                row = rows[r]
                value, taken = dot(row.normal, place), place[-1] * row.length
                slack = min(value - row.low, row.high - value) - taken
                due[r] = travelled + slack * row.reach
                if slack < -tolerance:
                    low, high = row.bounds[stage.number]
                    shortfall = max(low - value, value - high) + taken
                    if shortfall > worst.get(r // block, (tolerance,))[0]:
                        worst[r // block] = shortfall, row
            listed += [(s, row) for _, row in worst.values()]
        return listed


def _broken(
    listed: list[tuple[int, Row]],
    stages: list[Stage],
    places: list[list[float]],
    tolerance: float,
) -> list[tuple[float, float, int, Row]]:
    """Returns the listed rows that fall short, each after its shortfall and side."""
    broken = []
    for s, row in listed:
        low, high = row.bounds[stages[s].number]
        value = dot(row.normal, places[s])
        shortfall = max(low - value, value - high) + places[s][-1] * row.length
        if shortfall > tolerance:
            side = 1.0 if low - value > value - high else -1.0
            broken.append((shortfall, side, s, row))
    return broken
