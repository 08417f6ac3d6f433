"""A lifted piece: the states at which some z meets every row low <= a y + B z <= high.

It finds its own input. Its rows that name no extra variable are a plain polytope around
it, its hull, whose condition serves only where no input meets its own.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING or not __package__:
    from polycbf_ieee import divide
    from polycbf_lifted_solver import LiftedSolver, LiftedTable, Stage
    from polycbf_limits import meets_limits
    from polycbf_piece import FAINT, PASSES, Demand, Piece, PieceRows, Terms, table
    from polycbf_recovery import Rank
    from polycbf_rows import (
        FORGIVEN,
        ROUNDING,
        Condition,
        Vector,
        clamp,
        finite,
        row_value,
    )
    from polycbf_thin_active_set import dot, plus
else:
    from .polycbf_ieee import divide
    from .polycbf_lifted_solver import LiftedSolver, LiftedTable, Stage
    from .polycbf_limits import meets_limits
    from .polycbf_piece import FAINT, PASSES, Demand, Piece, PieceRows, Terms, table
    from .polycbf_recovery import Rank
    from .polycbf_rows import (
        FORGIVEN,
        ROUNDING,
        Condition,
        Vector,
        clamp,
        finite,
        row_value,
    )
    from .polycbf_thin_active_set import dot, plus

# The scale of a variable that counts so much that z has next to no weight beside it.
HEAVY = 1e-6
# Likewise for the depth, where less will do.
DEEP = 1e-4
# How far short a correction may leave a row, as a share of the piece's size.
CORRECTING = 5e-12
# And a nominal input that passes.
PASSING = 5e-11
# And a state that counts as inside, beyond what is forgiven.
HOLDING = 1e-10
# With no margin, no input wins back what a state was forgiven. The best may miss by so
# much.
OWED = 8 * FORGIVEN
# A correction this short may have been made only to keep z near its start.
SLIGHT = 300.0
# A state that is more sizes of the piece away is taken to be only so far.
FAR = 1e3
# Likewise for a wanted input.
FARTHEST = 1e7


class LiftedPiece(NamedTuple):
    """Its tables, in coordinates in which it is about round, and of about unit size.

    Stage 0 is the piece itself, with y = frame (x - centre). Each later stage is a part
    of the condition, which has its own z and adds map F to y, with the disturbances at
    their middle. Its bounds pay for the disturbances and the margins.
    """

    hull: Piece
    # How many variables z has.
    extra: int
    # Each with a, B, what a depth of one half-width takes off it, and then the low and
    # high bound for each stage.
    rows: str
    # For each state, a row of the frame and then the centre.
    frame: str
    # The rows of one map after another, from stage 1 on.
    maps: str


class LiftedRows:
    """A piece, ready for use. States are finite, and terms are the model's there."""

    def __init__(self, piece: LiftedPiece, half_widths: Vector) -> None:
        n = len(half_widths)
        self._hull = PieceRows(piece.hull, half_widths)
        self._frame = table(piece.frame)
        maps = table(piece.maps)
        self.maps = [maps[at : at + n] for at in range(0, len(maps), n)]
        self.table = LiftedTable(table(piece.rows), n, piece.extra)
        self.low = [row[0] for row in table(piece.hull.limits)]
        self.high = [row[1] for row in table(piece.hull.limits)]

    def is_near(self, x: Vector) -> bool:
        return self._hull.is_near(x)

    def locate(self, x: Vector) -> list[float]:
        """Returns a state in the frame."""
        offsets = [value - row[-1] for value, row in zip(x, self._frame)]
        return [dot(row, offsets) for row in self._frame]

    def depth(self, x: Vector) -> float:
        """Returns the least scaled row, for the best z."""
        most, here = self._hull.depth(x), self.locate(x)
        if not all(abs(y) < FAR for y in here):
            return min(most, -1.0)
        top = [min(most, FAR) + 1, DEEP]
        stage = Stage(0, [*([y, 0.0] for y in here), top])
        tolerance = CORRECTING * max(1.0, *map(abs, here))
        w, solved = LiftedSolver(self.table).solve([stage], [], tolerance)
        return min(most, row_value(top, w)) if solved else -math.inf

    def may_hold(self, x: Vector) -> bool:
        if not self._hull.may_hold(x):
            return False
        stage = Stage(0, [[y] for y in (*self.locate(x), -FORGIVEN)])
        return LiftedSolver(self.table).solve([stage], [], HOLDING)[1]

    def distance(self, x: Vector) -> float:
        """Returns the distance from the hull, and what the other rows add."""
        beyond = min(self._hull.depth(x), 0.0) - self.depth(x)
        return self._hull.distance(x) + (beyond if beyond > 0 else 0.0)

    def demand(
        self, x: Vector, terms: Terms, alpha: Callable[[float], float]
    ) -> Demand:
        """Returns the hull's, but only facets that are met, and an input can keep."""
        whole = self._hull.demand(x, terms, alpha)
        rows = [
            row
            for row, rank in zip(whole.condition.rows, whole.ranks())
            if rank is Rank.KEEPABLE or not finite(row)
        ]
        return whole._replace(
            condition=whole.condition._replace(rows=rows),
            ranks=lambda: [Rank.KEEPABLE] * len(rows),
        )


class LiftedCall:
    """The search for one input, which is target + scale unit w for a free w."""

    def __init__(
        self, piece: LiftedRows, x: Vector, terms: Terms, limits: Condition
    ) -> None:
        self._piece = piece
        self._limits = limits
        self._solver = LiftedSolver(piece.table)
        # The first and the last corner lie opposite each other.
        rates = [
            [a / 2 + b / 2 for a, b in zip(first, last)]
            for first, last in zip(terms.corners[0], terms.corners[-1])
        ]
        # For each stage and each entry of y, a row c + G u.
        self._ahead = [
            [[dot(row, rate) for rate in rates] for row in rows] for rows in piece.maps
        ]
        here = piece.locate(x)
        for rows in self._ahead:
            for row, y in zip(rows, here):
                row[0] += y
        self._target = list(piece.low)
        self._units = [0.0] * len(piece.low)
        # The wanted input as a w, for the scale HEAVY.
        self._aim = [0.0] * len(piece.low)
        # How far each input moves y.
        self._gains = [math.hypot(*column) for column in zip(*self._ahead[-1])][1:]

    def correct(
        self, reach: Vector, wanted: list[float], held: bool
    ) -> tuple[list[float], float]:
        """Returns the nearest input that meets the condition, or that steers back best.

        With it comes PASSES; zero for a correction; how far a steered input misses the
        piece, which is positive; or NaN if the condition is not finite.
        """
        if not all(finite(row) for rows in self._ahead for row in rows):
            return wanted, math.nan
        self._take_aim(reach, wanted)
        # With one stage, steering finds an input that meets the condition if one does.
        w = self._project(1, 0.0, CORRECTING) if held or len(self._ahead) > 1 else None
        if w is not None:
            slight = all(abs(a - b) <= SLIGHT for a, b in zip(w, self._aim))
            if slight and meets_limits(self._limits, wanted) and self._meets(wanted, 0):
                return wanted, PASSES
            return self._input(w, HEAVY), 0.0
        last = [list(row) for row in self._ahead[-1]]
        u, shortfall = self._steer()
        self._ahead[-1] = last
        owed = held and shortfall < FAR and self._meets(u, -OWED)
        return u, 0.0 if owed else shortfall

    def _take_aim(self, reach: Vector, wanted: Vector) -> None:
        """Chooses units, a target that is near enough for rounding, and the aim."""
        low, high, gains = self._piece.low, self._piece.high, self._gains
        moving = [j for j in range(len(low)) if low[j] < high[j]]
        strongest, share = FAINT, 1.0
        for j in moving:
            gains[j] = max(gains[j], 1 / FAR / (high[j] - low[j]))
            strongest = max(strongest, gains[j] * reach[j])
            rest, far = clamp(0.0, low[j], high[j]), divide(FAR, gains[j])
            limited = clamp(wanted[j], low[j], high[j])
            self._target[j] = clamp(limited, rest - far, rest + far)
            excess = abs(wanted[j] - self._target[j])
            if excess * share * gains[j] > FARTHEST:
                share = FARTHEST / gains[j] / excess
        for j in moving:
            self._units[j] = reach[j] / strongest
            excess = share * wanted[j] - share * self._target[j]
            self._aim[j] = excess / self._units[j] / HEAVY if self._units[j] else 0.0

    def _project(
        self, first: int, depth: float, tolerance: float
    ) -> list[float] | None:
        """Returns the least w that brings the stages from the first on to a depth."""
        stages = [
            Stage(s, self._map(s, HEAVY, depth))
            for s in range(first, len(self._ahead) + 1)
        ]
        limits = self._input_rows(HEAVY)
        w, solved = self._solver.solve(stages, limits, tolerance, self._aim)
        return w if solved else None

    def _meets(self, u: list[float], depth: float) -> bool:
        """Tells whether an input is in its limits and brings each stage to a depth."""
        if list(map(clamp, u, self._piece.low, self._piece.high)) != u:
            return False
        stages = [
            Stage(s + 1, [*([row_value(row, u)] for row in rows), [depth]])
            for s, rows in enumerate(self._ahead)
        ]
        return self._solver.solve(stages, [], PASSING)[1]

    def _steer(self) -> tuple[list[float], float]:
        """Finds the least move that, with some input, brings the last stage inside.

        Returns the nearest input for which that move is enough, and the move's size.
        The move stays added to the stage.
        """
        rows, last = self._ahead[-1], len(self._ahead)
        for row in rows:
            row[0] = clamp(row[0], -FAR, FAR)
        size = max(1.0, *(abs(row[0]) for row in rows))
        moves = [
            [*row, *(HEAVY if k == i else 0.0 for k in range(len(rows)))]
            for i, row in enumerate(self._map(last, 1.0, 0.0))
        ]
        limits = [row + [0.0] * len(rows) for row in self._input_rows(1.0)]
        w, solved = self._solver.solve([Stage(last, moves)], limits, CORRECTING * size)
        if not solved:
            return self._input(w, 1.0), FAR
        move = plus([0.0] * len(rows), HEAVY, w[len(self._target) :])
        for row, part in zip(rows, move):
            row[0] += part
        room = 2 * CORRECTING * size
        nearest = self._project(last, -room, room)
        u = self._input(w, 1.0) if nearest is None else self._input(nearest, HEAVY)
        return u, max(FAINT, *map(abs, move))

    def _in_units(self, row: Vector, scale: float) -> list[float]:
        """Turns a row c + G u into one in w."""
        slopes = (g * unit * scale for g, unit in zip(row[1:], self._units))
        return [row_value(row, self._target), *slopes]

    def _map(self, stage: int, scale: float, depth: float) -> list[list[float]]:
        rows = [self._in_units(row, scale) for row in self._ahead[stage - 1]]
        return [*rows, [depth, *[0.0] * len(self._target)]]

    def _input_rows(self, scale: float) -> list[list[float]]:
        """Returns the inputs' finite limits, and the joint ones."""
        rows = []
        for j, (low, high) in enumerate(zip(self._piece.low, self._piece.high)):
            for side, limit in ((1.0, low), (-1.0, high)):
                if math.isfinite(limit) and low < high:
                    slope = side * (self._gains[j] or 1.0)
                    row = [0.0] * (1 + len(self._target))
                    row[0] = slope * (self._target[j] - limit)
                    row[1 + j] = slope * self._units[j] * scale
                    rows.append(row)
        return rows + [self._in_units(row, scale) for row in self._limits.rows]

    def _input(self, w: Vector, scale: float) -> list[float]:
        """An input that only rounding keeps off a limit is put on it."""
        u = []
        for j, (low, high) in enumerate(zip(self._piece.low, self._piece.high)):
            move = scale * self._units[j] * w[j]
            value = self._target[j] + (move if math.isfinite(move) else 0.0)
            noise = 16 * ROUNDING / self._gains[j] if self._gains[j] else 0.0
            near_high = value + noise >= high
            u.append(low if value - noise <= low else high if near_high else value)
        return u
