"""The filter for a union of pieces h(x) >= 0, of any shape.

Of those that hold the state, it uses the one that allows the nearest input with
h' + alpha(h) >= 0 for every disturbance, or with its condition for a period if it has
one, within the joint limits. Where no input does, polycbf_recovery decides what to
give up.
"""

from __future__ import annotations

import enum
import math
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING or not __package__:
    from polycbf_coordinates import coordinates
    from polycbf_corrector import accepts, correct, nearer, recover
    from polycbf_curve import Curve
    from polycbf_curved import CurvedPiece, CurvedRows
    from polycbf_lifted import LiftedCall, LiftedPiece, LiftedRows
    from polycbf_limits import enforce_limits, limit_rows, meets_limits, with_limits
    from polycbf_piece import PASSES, Demand, Piece, PieceRows, Terms, table
    from polycbf_recovery import Rank
    from polycbf_rows import FORGIVEN, Condition, Vector, clamp, finite
else:
    from .polycbf_coordinates import coordinates
    from .polycbf_corrector import accepts, correct, nearer, recover
    from .polycbf_curve import Curve
    from .polycbf_curved import CurvedPiece, CurvedRows
    from .polycbf_lifted import LiftedCall, LiftedPiece, LiftedRows
    from .polycbf_limits import enforce_limits, limit_rows, meets_limits, with_limits
    from .polycbf_piece import PASSES, Demand, Piece, PieceRows, Terms, table
    from .polycbf_recovery import Rank
    from .polycbf_rows import FORGIVEN, Condition, Vector, clamp, finite


class Status(enum.Enum):
    """What a filter did. The guarantee covers only the first two."""

    # The nominal input was safe, and is returned bit for bit.
    PASSED = "passed"
    # The nearest safe input is returned.
    CORRECTED = "corrected"
    # The state is outside the set, or past an open side.
    RECOVERING = "recovering"
    # No input meets the condition. The set is not proved.
    INFEASIBLE = "infeasible"
    # A value was missing or not finite, so the fallback took the nominal one's place.
    INVALID = "invalid"


def read(values: Iterable[float], count: int) -> list[float] | None:
    """Returns so many finite numbers, or None if these are anything else."""
    try:
        numbers = [float(value) for value in values]
    except (OverflowError, TypeError, ValueError):
        return None
    return numbers if len(numbers) == count and finite(numbers) else None


class Model(NamedTuple):
    """What a filter is made of. Text is a table with a row on each line."""

    # Each state's half-width.
    states: str
    # Each input's low and high limit, weight and fallback, after its function.
    inputs: str
    # Each row of the joint limits: the place of its first quantity, and its weights.
    limits: str
    # The place, the turn and the middle of each state that wraps.
    angles: str
    # For each open side: its state; its end; one over the half-width, negative at a
    # high side; and the noise in half-widths.
    sides: str
    pieces: Sequence[Piece | CurvedPiece | LiftedPiece]
    # The functions that inputs go through.
    curves: Sequence[Curve]
    corners: int
    spreads: int
    # For each corner and each state i, it gives f_i and then row i of g, where
    # x' = f + g u. Each quantity follows in the same form, and then each spread.
    dynamics: Callable[[Vector], Vector]
    # It is odd and increasing.
    alpha: Callable[[float], float]


class BarrierFilter:
    """A safety filter. It keeps nothing between calls, so threads may share it."""

    def __init__(self, model: Model) -> None:
        half_widths = [row[0] for row in table(model.states)]
        inputs = table(model.inputs)
        self._model = model
        self._states = len(half_widths)
        self._low = [row[0] for row in inputs]
        self._high = [row[1] for row in inputs]
        self._reach = [1 / math.sqrt(row[2]) for row in inputs]
        self._fallback = [clamp(row[3], row[0], row[1]) for row in inputs]
        self._limits = table(model.limits)
        self._angles = table(model.angles)
        self._sides = table(model.sides)
        self._pieces: list[PieceRows | CurvedRows | LiftedRows] = [
            PieceRows(piece, half_widths)
            if isinstance(piece, Piece)
            else CurvedRows(piece, half_widths)
            if isinstance(piece, CurvedPiece)
            else LiftedRows(piece, half_widths)
            for piece in model.pieces
        ]

    def apply(
        self, state: Iterable[float], nominal: Iterable[float]
    ) -> tuple[list[float], Status]:
        """Returns the input nearest the nominal one that keeps the state in the set.

        Whatever the status, the input is finite and within the limits. A state or a
        nominal input of the wrong length, or that is not finite, gives INVALID.
        """
        x = read(state, self._states)
        given = read(nominal, len(self._fallback))
        u, status = self._guard_own_inputs(x, given)
        if x is None or status is Status.INVALID:
            return u, Status.INVALID
        # The reading decides, since the claim lasts until a side is really crossed.
        past = any(_depth(side, x) < -side[3] - FORGIVEN for side in self._sides)
        return u, Status.RECOVERING if past else status

    def reset(self) -> None:
        """Does nothing, since no answer depends on an earlier call."""

    def margin(self, state: Iterable[float]) -> float:
        """Returns how deep a state lies in the set, in half-widths of the state box.

        It is negative outside, and NaN if the state cannot be read.
        """
        x = read(state, self._states)
        if x is None:
            return math.nan
        depths = [piece.depth(x) for piece in self._pieces if piece.is_near(x)]
        if max(depths, default=-math.inf) < -FORGIVEN:
            # Outside the set, the nearest piece may be any.
            depths += [piece.depth(x) for piece in self._pieces if not piece.is_near(x)]
        return min([max(depths), *(_depth(side, x) for side in self._sides)])

    def _guard_own_inputs(
        self, x: Vector | None, given: list[float] | None
    ) -> tuple[list[float], Status]:
        """Takes and returns the user's own inputs."""
        own = list(given or ())
        wanted = list(own)
        for curve in self._model.curves if given else ():
            own[curve.input] = clamp(own[curve.input], curve.low, curve.high)
            wanted[curve.input] = curve.at(own[curve.input])
        u, status = self._guard(x, None if given is None else wanted)
        for curve in self._model.curves:
            j = curve.input
            kept = status is not Status.INVALID and u[j] == wanted[j]
            u[j] = own[j] if kept else curve.inverse(u[j])
        clamped = status is Status.PASSED and own != given
        return u, Status.CORRECTED if clamped else status

    def _guard(
        self, x: Vector | None, wanted: list[float] | None
    ) -> tuple[list[float], Status]:
        """Filters after the inputs' functions. What cannot be read is None."""
        if x is None:
            return self._limit_blindly(), Status.INVALID
        holding = [piece for piece in self._pieces if piece.may_hold(x)]
        terms, limits = self._evaluate(x)
        if len(limits.rows) < len(self._limits):
            wanted = None
        target = list(wanted or self._fallback)
        u, status = self._choose(holding, x, terms, limits, target)
        if status in (Status.INFEASIBLE, Status.INVALID):
            # A piece may have had no answer, or have narrowed the inputs to some that
            # break a limit.
            u = enforce_limits(limits, self._reach, u)
        if wanted is None or status is Status.INVALID:
            return u, Status.INVALID
        # Beside an edge, facets that are moved out by the error let in a little more
        # than was proved.
        if not holding or (status is Status.INFEASIBLE and self.margin(x) < -FORGIVEN):
            return u, Status.RECOVERING
        return u, status

    def _limit_blindly(self) -> list[float]:
        """With no state to go by, the limits that name none still apply."""
        if not self._limits:
            return list(self._fallback)
        _, limits = self._evaluate([math.nan] * self._states)
        return enforce_limits(limits, self._reach, list(self._fallback))

    def _evaluate(self, x: Vector) -> tuple[Terms, Condition]:
        """Returns the model's terms, and the joint limits."""
        values = self._model.dynamics(coordinates(self._angles, x))
        stride = 1 + len(self._low)
        size = len(x) * stride
        first = self._model.corners * size
        last = len(values) - self._model.spreads * len(x)
        corners = [
            [values[start + j : start + size : stride] for j in range(stride)]
            for start in range(0, first, size)
        ]
        spreads = [values[at : at + len(x)] for at in range(last, len(values), len(x))]
        limits = limit_rows(self._limits, values[first:last], self._low, self._high)
        return Terms(corners, spreads), limits

    def _nearest(self, x: Vector) -> list[PieceRows | CurvedRows | LiftedRows]:
        if len(self._pieces) == 1:
            return self._pieces
        distances = [piece.distance(x) for piece in self._pieces]
        least = min(distances)
        return [p for p, distance in zip(self._pieces, distances) if distance == least]

    def _choose(
        self,
        holding: list[PieceRows | CurvedRows | LiftedRows],
        x: Vector,
        terms: Terms,
        limits: Condition,
        wanted: list[float],
    ) -> tuple[list[float], Status]:
        """Takes the answer that falls least short, then the nearest."""
        safe, least = list(self._fallback), math.inf
        alpha = self._model.alpha
        for piece in holding or self._nearest(x):
            if isinstance(piece, LiftedRows):
                call = LiftedCall(piece, x, terms, limits)
                u, shortfall = call.correct(self._reach, wanted, held=bool(holding))
                if shortfall > 0:
                    u, rest = self._correct(piece.demand(x, terms, alpha), limits, u)
                    shortfall = shortfall if math.isfinite(rest) else math.nan
            else:
                demand = piece.demand(x, terms, alpha)
                u, shortfall = self._correct(demand, limits, wanted)
            if shortfall == PASSES:
                return wanted, Status.PASSED
            if not math.isfinite(shortfall):
                continue
            tied = shortfall == least
            if shortfall < least or (tied and nearer(self._reach, u, safe, wanted)):
                safe, least = u, shortfall
        if least == 0:
            return safe, Status.CORRECTED
        return safe, Status.INFEASIBLE if math.isfinite(least) else Status.INVALID

    def _correct(
        self, demand: Demand, limits: Condition, target: list[float]
    ) -> tuple[list[float], float]:
        """Returns the input nearest a target, and how far it falls short or PASSES."""
        condition = demand.condition
        if not all(map(finite, condition.rows)):
            return target, math.nan
        passing = condition._replace(tolerance=demand.tolerance)
        if accepts(passing, target) and meets_limits(limits, target):
            return target, PASSES
        if limits.rows:
            condition = with_limits(condition, limits, demand.limit_scale())
        u, shortfall = correct(condition, self._reach, target)
        if shortfall > 0 and math.isfinite(shortfall):
            ranks = demand.ranks() + [Rank.LIMIT] * len(limits.rows)
            u = recover(condition, ranks, self._reach, target)
            shortfall = 0.0 if shortfall <= demand.rounding() else shortfall
        return u, shortfall


def _depth(side: Vector, x: Vector) -> float:
    """Returns how far a state is from an open side, in half-widths."""
    return (x[int(side[0])] - side[1]) * side[2]
